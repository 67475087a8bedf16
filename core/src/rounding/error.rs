//! Why a step of the rounding has no result.

use core::fmt;

use crate::model::{Infeasible, Outside};
use crate::relaxation::DicpError;
use crate::work::OutOfMemory;

/// Why a step of the rounding has no result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum RoundError {
    /// No plan exists.
    Infeasible(Infeasible),
    /// The theorem does not cover the instance.
    Outside(Outside),
    /// The step does not fit under the memory ceiling.
    OutOfMemory(OutOfMemory),
    /// An argument breaks this condition of the step. An optimum of the instance's LP never does.
    Malformed(&'static str),
    /// An item could be ordered earlier in one of its intervals at no more cost, against Property 2.
    Tie {
        /// The item's index.
        item: usize,
        /// The period that it could be moved out of.
        period: usize,
    },
}

pub(super) fn require(holds: bool, condition: &'static str) -> Result<(), RoundError> {
    if holds { Ok(()) } else { Err(RoundError::Malformed(condition)) }
}

impl From<OutOfMemory> for RoundError {
    fn from(error: OutOfMemory) -> Self {
        Self::OutOfMemory(error)
    }
}

impl From<Infeasible> for RoundError {
    fn from(error: Infeasible) -> Self {
        Self::Infeasible(error)
    }
}

impl From<DicpError> for RoundError {
    fn from(error: DicpError) -> Self {
        match error {
            DicpError::OutOfMemory(error) => error.into(),
            DicpError::Malformed => Self::Malformed("each item has disjoint intervals within the horizon"),
        }
    }
}

impl fmt::Display for RoundError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Infeasible(error) => error.fmt(f),
            Self::Outside(why) => write!(f, "the theorem does not apply, as {why}"),
            Self::OutOfMemory(error) => error.fmt(f),
            Self::Malformed(condition) => write!(f, "the rounding needs that {condition}"),
            Self::Tie { item, period } => write!(
                f,
                "item number {} could be ordered before period {} at no more cost; solve (P2) first",
                item.saturating_add(1),
                period.saturating_add(1)
            ),
        }
    }
}

impl core::error::Error for RoundError {}
