//! Exact concave curves just below `power` and `log`.

use alloc::vec::Vec;

use super::{Log, Power, Tier};
use crate::Number;

/// Tiers that lie below `power` everywhere, and within `tolerance` of it from `least` to `most`.
/// The error is a cause and a remedy.
pub(crate) fn power(
    _: &Power,
    _tolerance: &Number,
    _least: &Number,
    _most: &Number,
) -> Result<Vec<Tier>, &'static str> {
    Err("this build has no power curves")
}

/// The same for `log`.
pub(crate) fn log(
    _: &Log,
    _tolerance: &Number,
    _least: &Number,
    _most: &Number,
) -> Result<Vec<Tier>, &'static str> {
    Err("this build has no log curves")
}
