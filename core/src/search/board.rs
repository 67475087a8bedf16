//! The best plan and bound so far, where a run that is stopped at any moment can find them.

use alloc::vec;
use alloc::vec::Vec;
use core::cell::RefCell;

use crate::Number;
use crate::certificate::{Certificate, Writer};
use crate::model::{Plan, Schedule};

/// What the solver is busy with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Phase {
    /// Netting demand and making a first plan.
    #[default]
    Preparing,
    /// Raising the bound with prices.
    Pricing,
    /// Searching for cheaper plans, or for proof that there are none.
    Searching,
    /// Solving the LP relaxation exactly.
    Relaxing,
    /// Running the paper's rounding.
    Rounding,
}

/// What is known of one part, in scaled costs.
#[derive(Default)]
pub(crate) struct Found {
    /// The best plan's lines, as (period, item), and its cost.
    pub lines: Vec<(u32, u32)>,
    pub cost: Number,
    pub bound: Number,
    /// The statements that prove the bound.
    pub proof: Writer,
}

#[derive(Default)]
struct Totals {
    parts: Vec<Found>,
    /// Whether every part has a plan.
    complete: bool,
    /// 0 until the board is opened.
    scale: Number,
    cost: Number,
    bound: Number,
}

#[derive(Default)]
pub(crate) struct Board {
    totals: RefCell<Totals>,
}

impl Board {
    /// Starts with no parts, unless it has started already. Every plan pays `constant`.
    pub fn open(&self, scale: &Number, constant: &Number) {
        let totals = &mut *self.totals.borrow_mut();
        if totals.scale.is_zero() {
            (totals.scale, totals.cost, totals.bound) = (scale.clone(), constant.clone(), constant.clone());
        }
    }

    /// Changes what is known of a part, which is added if it is the next.
    pub fn update(&self, part: usize, change: impl FnOnce(&mut Found)) {
        let Totals { parts, cost, bound, .. } = &mut *self.totals.borrow_mut();
        if part == parts.len() {
            parts.push(Found::default());
        }
        *cost -= &parts[part].cost;
        *bound -= &parts[part].bound;
        change(&mut parts[part]);
        *cost += &parts[part].cost;
        *bound += &parts[part].bound;
    }

    /// Declares that every part has a plan.
    pub fn complete(&self) {
        self.totals.borrow_mut().complete = true;
    }

    pub fn cost(&self) -> Option<Number> {
        let totals = self.totals.borrow();
        totals.cost.checked_div(&totals.scale).filter(|_| totals.complete)
    }

    pub fn bound(&self) -> Number {
        let totals = self.totals.borrow();
        totals.bound.checked_div(&totals.scale).unwrap_or_default()
    }

    /// The memory of the plan and the proof, and of the proof's copy in a certificate.
    pub fn bytes(&self) -> u64 {
        self.totals.borrow().parts.iter().map(|part| 8 * part.lines.len() as u64 + 2 * part.proof.len()).sum()
    }

    pub fn schedule(&self, periods: usize) -> Option<Schedule> {
        let (totals, mut schedule) = (self.totals.borrow(), vec![Vec::new(); periods]);
        for &(period, item) in totals.parts.iter().flat_map(|part| &part.lines) {
            schedule[period as usize].push(item as usize);
        }
        totals.complete.then_some(schedule)
    }

    pub fn certificate(&self, plan: &Plan) -> Certificate {
        let totals = self.totals.borrow();
        let proofs: Vec<&Writer> = totals.parts.iter().map(|part| &part.proof).collect();
        Writer::certificate(plan, &self.bound(), &totals.scale, &proofs)
    }
}
