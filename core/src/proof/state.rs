//! Partial plans, and what it means for one to dominate another.
//!
//! A plan's *slack* is its cost less the price bound: what its tracks lose against their shortest paths,
//! plus what its orders cost above their prices. No part of that is negative, so whatever has reached
//! the target can be forgotten. `None` stands for such a thing throughout.

use alloc::vec::Vec;

use crate::Number;
use crate::number::Column;

#[inline]
pub(super) fn sum(a: &Option<Number>, b: &Option<Number>) -> Option<Number> {
    Some(a.as_ref()? + b.as_ref()?)
}

#[inline]
pub(super) fn least(a: Option<Number>, b: Option<Number>) -> Option<Number> {
    match (a, b) {
        (Some(a), Some(b)) => Some(if b < a { b } else { a }),
        (a, b) => a.or(b),
    }
}

/// One way to have set a group's gates so far.
pub(super) struct Alternative {
    /// The least slack of any plan that takes it.
    pub slack: Number,
    /// The group's track i has `losses[ends[i]..ends[i + 1]]`: what being at each node from its current
    /// one adds to that slack, or -1 for `None`. Each track has a 0.
    pub ends: Vec<u32>,
    pub losses: Column,
}

impl Alternative {
    pub fn nodes(&self, track: usize) -> usize {
        (self.ends[track + 1] - self.ends[track]) as usize
    }

    #[inline]
    pub fn loss(&self, track: usize, node: usize) -> Option<Number> {
        let loss = (node < self.nodes(track)).then(|| self.losses.get(self.ends[track] as usize + node));
        loss.filter(|loss| !loss.is_negative())
    }

    pub fn bytes(&self) -> u64 {
        96 + 4 * self.ends.len() as u64 + self.losses.footprint()
    }

    /// The most by which going on from here can be dearer than from `other`, whatever follows. `None`
    /// if that is more than `allowed`.
    pub fn excess(&self, other: &Self, target: &Number, allowed: &Number) -> Option<Number> {
        let (mut excess, room) = (&self.slack - &other.slack, target - &other.slack);
        for track in 0..self.ends.len() - 1 {
            let mut worst = Number::ZERO;
            for node in 0..other.nodes(track) {
                if let Some(theirs) = other.loss(track, node).filter(|loss| *loss < room) {
                    let behind = self.loss(track, node)? - theirs;
                    if behind > worst {
                        worst = behind;
                    }
                }
            }
            excess += worst;
            if excess > *allowed {
                return None;
            }
        }
        Some(excess)
    }
}

/// The partial plans that share the hub's choices so far: any one alternative from each group.
pub(super) struct State {
    /// The least of their slacks, which each group's best alternative has.
    pub slack: Number,
    pub groups: Vec<Vec<Option<Alternative>>>,
}

impl State {
    /// Whether, whichever alternatives `other` goes on from, some of these are no dearer.
    pub fn dominates(&self, other: &Self, target: &Number) -> bool {
        let lead = &other.slack - &self.slack;
        // An excess counts the states' own slacks, so each group's is put back by `lead`.
        let mut left = lead.clone();
        for (mine, theirs) in self.groups.iter().zip(&other.groups) {
            let (allowed, mut worst) = (&left - &lead, Number::ZERO);
            for their in theirs.iter().flatten() {
                let answers = mine.iter().flatten().filter_map(|own| own.excess(their, target, &allowed));
                let Some(best) = answers.min() else { return false };
                worst = worst.max(best + &lead);
            }
            left -= worst;
        }
        !left.is_negative()
    }
}
