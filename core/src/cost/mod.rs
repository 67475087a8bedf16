//! Ordering costs: the paper's K(S), its categories, and its form as a forest of truncations.

mod audit;
mod categories;
mod charge;
mod custom;
mod gates;
#[cfg(feature = "solver")]
mod oracle;
#[cfg(feature = "solver")]
mod oracle_cut;
#[cfg(feature = "solver")]
mod oracle_planes;
mod ordering;
mod quote;
#[cfg(feature = "curves")]
pub(crate) mod smooth;
mod tariff;

pub use audit::{Audit, CounterExample, Fault};
pub use categories::Categories;
pub use charge::{Charge, Log, PerPeriod, Power, Tier};
pub use custom::{Custom, JointCost};
pub use gates::{Gate, Gates, Slot};
#[cfg(feature = "solver")]
pub use oracle::Cheapest;
#[cfg(feature = "solver")]
pub(crate) use oracle::rank;
#[cfg(feature = "solver")]
pub(crate) use oracle_cut::minimum_cut;
pub(crate) use ordering::Bill;
pub use ordering::{Basket, OrderingCost};
pub use quote::Quote;
pub(crate) use tariff::Tariff;
