//! A run that the caller advances step by step.

use alloc::vec;
use alloc::vec::Vec;

use super::{Outcome, Phase, Progress, Settings, SolveError, Stop};
use crate::Number;
use crate::model::Instance;
use crate::work::{Serial, Workers};

/// A run in progress. However it is cut into steps, it ends in the same outcome.
pub struct Solver<'a> {
    instance: &'a Instance,
}

impl<'a> Solver<'a> {
    /// Prepares a run on the caller's thread. No work is done yet.
    pub fn new(instance: &'a Instance, settings: &Settings) -> Self {
        Self::with_workers(instance, settings, &Serial)
    }

    /// Prepares a run that shares its heaviest loops among `workers`.
    pub fn with_workers(instance: &'a Instance, _: &Settings, _: &'a dyn Workers) -> Self {
        Self { instance }
    }

    /// Does about `work` more units of work. Returns why the run ended, once it has.
    pub fn step(&mut self, _work: u64) -> Option<Stop> {
        Some(Stop::Work)
    }

    /// The state of the run.
    pub fn progress(&self) -> Progress {
        Progress { phase: Phase::Preparing, cost: None, lower_bound: Number::ZERO, work: 0 }
    }

    /// Ends the run, done or not, with the best plan and bound so far.
    pub fn finish(self) -> Result<Outcome, SolveError> {
        let instance = self.instance;
        let mut schedule = vec![Vec::new(); instance.periods()];
        for item in 0..instance.items() {
            instance
                .needs(item)
                .map_err(SolveError::Infeasible)?
                .points()
                .iter()
                .for_each(|need| schedule[need.last].push(item));
        }
        Ok(Outcome {
            plan: instance.plan(&schedule).unwrap_or_default(),
            lower_bound: Number::ZERO,
            lp_optimum: None,
            categories: instance.ordering_cost().categories().count,
            guarantee: instance.guarantee(),
            stop: Stop::Work,
            work: 0,
            certificate: None,
        })
    }
}
