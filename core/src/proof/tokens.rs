//! A certificate as a stream of tokens.

use alloc::vec::Vec;

/// The two spellings of a certificate. The checker tells them apart by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Encoding {
    /// Lines of words and numbers.
    Text,
    /// The same tokens as variable-length integers.
    Binary,
}

/// A proof that a plan is feasible at a stated cost, and that no plan costs less than a stated bound.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate {
    pub(crate) bytes: Vec<u8>,
}

impl Certificate {
    /// The binary encoding.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }
}
