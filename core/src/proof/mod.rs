//! Certificates and their checker. Nothing here uses floats or any part of the solver.

mod tokens;
pub mod trace;

pub use tokens::{Certificate, Encoding};
