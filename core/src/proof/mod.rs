//! Certificates and their checker.
//!
//! Nothing here uses floats or any part of the solver. The checker reads the instance through
//! [`model`](crate::model) and [`cost`](crate::cost) alone, and trusts nothing in a certificate.

mod claims;
mod prices;
mod rejection;
mod search;
mod setting;
mod state;
mod statements;
pub mod trace;

pub use crate::certificate::Certificate;
pub use claims::{Verified, price_bound, verify, verify_owned};
pub use rejection::{Claim, Rejection};
