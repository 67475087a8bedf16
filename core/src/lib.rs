//! Exact, certified planning for the submodular joint replenishment problem.
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

pub mod limits;
pub mod number;
pub mod work;

pub mod cost;
pub mod model;

mod certificate;

#[cfg(feature = "solver")]
pub mod lp;
#[cfg(feature = "solver")]
mod prices;
#[cfg(feature = "solver")]
pub mod relaxation;
#[cfg(feature = "solver")]
pub mod rounding;
#[cfg(feature = "solver")]
mod search;

pub mod proof;
#[cfg(feature = "solver")]
mod solve;

pub use number::Number;
#[cfg(feature = "solver")]
pub use search::Phase;
#[cfg(feature = "solver")]
pub use solve::{Method, Outcome, Progress, Settings, SolveError, Solver, Stop, solve, solve_with};
