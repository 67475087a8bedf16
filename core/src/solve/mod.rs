//! The front door.

mod methods;
mod outcome;
mod settings;
mod solver;

use core::ops::ControlFlow;

pub use outcome::{Outcome, Progress, SolveError, Stop};
pub use settings::{Method, Settings};
pub use solver::Solver;

use crate::model::Instance;
use crate::work::{Serial, Workers};

/// The work between two calls of a watcher: about a millisecond on a desktop.
const WATCH_INTERVAL: u64 = 500_000;

/// Solves an instance until it is done or a limit in `settings` is reached.
pub fn solve(instance: &Instance, settings: &Settings) -> Result<Outcome, SolveError> {
    solve_with(instance, settings, &Serial, |_| ControlFlow::Continue(()))
}

/// The same, on the caller's `workers`. `watch` sees the progress at short intervals, and stops the run
/// by returning `Break`; that is where a clock or a signal belongs.
pub fn solve_with(
    instance: &Instance,
    settings: &Settings,
    workers: &dyn Workers,
    mut watch: impl FnMut(&Progress) -> ControlFlow<()>,
) -> Result<Outcome, SolveError> {
    let mut solver = Solver::with_workers(instance, settings, workers);
    while solver.step(WATCH_INTERVAL).is_none() && watch(&solver.progress()).is_continue() {}
    solver.finish()
}
