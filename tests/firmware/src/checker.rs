//! Checking a certificate that was made elsewhere, as its bytes arrive.

use sjrp_core::proof::{self, Rejection, Verified};

use crate::board::{self, log};
use crate::site::Site;

/// Verifies the certificate that the host sends.
pub fn run(site: &Site) {
    let verdict = board::measure("check", || verify(site, &mut board::receive()));
    log!("host's certificate: {:?}", verdict);
}

/// The checker asks for its bytes one at a time as it goes, which is the moment to feed the watchdog.
///
/// The general rule for the ceiling would leave nothing of a 12 KiB heap. This one comes from measuring
/// these sites on 32-bit chips, in heaps of 10 KiB and more.
pub fn verify(site: &Site, bytes: &mut dyn Iterator<Item = u8>) -> Result<Verified, Rejection> {
    let memory_limit = site.heap.saturating_sub(1024) as u64;
    proof::verify_owned(site.instance(), bytes.inspect(|_| board::feed_watchdog()), memory_limit)
}
