//! Checking a certificate that was made elsewhere, as its bytes arrive.

use sjrp_core::model::Instance;
use sjrp_core::proof::{self, Rejection, Verified};

use crate::board::{self, log};
use crate::site::Site;

/// Verifies the certificate that the host sends.
pub fn run(site: &Site) {
    let verdict = board::measure("check", || verify(site, &site.instance(), &mut board::receive()));
    log!("host's certificate: {:?}", verdict);
}

/// The checker asks for its bytes one at a time as it goes, which is the moment to feed the watchdog.
pub fn verify(
    site: &Site,
    instance: &Instance,
    bytes: &mut dyn Iterator<Item = u8>,
) -> Result<Verified, Rejection> {
    proof::verify(instance, bytes.inspect(|_| board::feed_watchdog()), memory_limit(site))
}

/// The general rule would leave nothing of a 12 KiB heap. This ceiling comes from measuring these sites
/// on 32-bit chips, where the checker takes about two thirds of what it reserves.
fn memory_limit(site: &Site) -> u64 {
    site.heap.saturating_sub(site.instance_bytes()) as u64 * 3 / 2
}
