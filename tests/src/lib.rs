//! Brute-force references and invariants, shared by the tests and the fuzz targets.

pub mod brute;
pub mod generate;
