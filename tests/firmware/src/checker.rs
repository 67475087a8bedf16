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
/// The general rule for the ceiling would leave nothing of a 12 KiB heap. As measured on these sites,
/// from 10 KiB up a 32-bit checker that may free its instance stays below the ceiling, instance included.
pub fn verify(site: &Site, bytes: &mut dyn Iterator<Item = u8>) -> Result<Verified, Rejection> {
    proof::verify_owned(site.instance(), bytes.inspect(|_| board::feed_watchdog()), site.heap as u64)
}
