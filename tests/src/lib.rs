//! Brute-force references and invariants, shared by the tests and the fuzz targets.

pub mod brute;
pub mod generate;
pub mod invariants;
#[cfg(feature = "proptest")]
mod property;

#[cfg(feature = "proptest")]
pub use property::check;

mod depots;
pub use depots::depots;
