//! Instances and plans: validated once, then trusted. Items and periods are counted from 0.

mod baselines;
mod bills;
mod error;
mod instance;
mod ledger;
mod needs;
mod network;
mod parts;
mod plan;
mod spec;
pub(crate) mod trace;
mod validate;
#[cfg(feature = "solver")]
mod windows;

pub use error::{Infeasible, ModelError, Obstacle, Subject};
pub use instance::{Instance, Outside};
pub use ledger::{Lack, LedgerError, Purchase};
pub use needs::{Need, Needs};
pub use network::{Network, NetworkError, Track};
pub(crate) use parts::{Group, Layout};
pub use plan::{Line, Order, Plan, PlanError, Schedule};
pub use spec::{Demand, Holding, Item, Spec};
