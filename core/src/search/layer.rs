//! The partial plans kept after one period, and dominance among them.

use alloc::vec;
use alloc::vec::Vec;

use super::stage::Stage;
use super::word::Word;
use crate::model::Group;

/// How many of its latest settings a state is filed under.
const DEPTH: usize = 6;

/// How many states are filed under one trail.
const RIVALS: usize = 4;

/// Hashes of the hub's last one, two, ... settings.
pub(super) type Trail = [u32; DEPTH];

pub(super) fn extend(trail: &Trail, setting: &[u32]) -> Trail {
    let mix = |hash: u32, word: &u32| (hash ^ word).wrapping_mul(0x9e37_79b1).rotate_left(13).wrapping_add(1);
    core::array::from_fn(|depth| {
        setting.iter().fold(depth.checked_sub(1).map_or(1, |before| trail[before]), mix)
    })
}

/// One way to have set a group's gates so far.
pub(super) struct Alternative<W> {
    /// What it adds to the state's slack.
    pub loss: W,
    /// For each of the group's tracks, what being at each node from its current one adds to that.
    pub losses: Vec<W>,
}

/// The partial plans that share the hub's settings so far.
pub(super) struct State<W> {
    /// The least of their slacks.
    pub slack: W,
    /// Each group's alternatives, by rising loss from 0.
    pub groups: Vec<Vec<Alternative<W>>>,
    pub trail: Trail,
}

impl<W: Word> State<W> {
    /// Its memory when a word takes `word` bytes.
    pub fn bytes(&self, word: u64) -> u64 {
        self.groups
            .iter()
            .flatten()
            .map(|alternative| 64 + word * (1 + alternative.losses.len() as u64))
            .sum()
    }

    /// The live nodes of each alternative of each group.
    pub fn lives(&self, stage: &Stage<W>, groups: &[Group], cap: &W) -> Vec<Vec<Live<W>>> {
        let room = cap.minus(&self.slack);
        let lives = self.groups.iter().zip(groups).map(|(alternatives, group)| {
            alternatives
                .iter()
                .map(|own| Live::new(stage, &group.tracks, &own.losses, &room.minus(&own.loss)))
                .collect()
        });
        lives.collect()
    }

    /// Whether, whichever alternatives `other` goes on from, some of these are no worse.
    fn dominates(&self, other: &Self, lives: &[Vec<Live<W>>], work: &mut usize) -> bool {
        let mut lead = other.slack.minus(&self.slack);
        for ((mine, theirs), lives) in self.groups.iter().zip(&other.groups).zip(lives) {
            // The most that answering any of their alternatives with the best of mine loses.
            let mut worst = W::ZERO;
            for (their, live) in theirs.iter().zip(lives) {
                let mut best = None;
                for own in mine {
                    let (behind, allowed) = (own.loss.minus(&their.loss), best.as_ref().unwrap_or(&lead));
                    if behind > *allowed || best.as_ref().is_some_and(|best| *best <= worst) {
                        break;
                    }
                    best = live
                        .excess(&own.losses, &allowed.minus(&behind), work)
                        .map(|more| more.plus(&behind))
                        .or(best);
                }
                let Some(best) = best else { return false };
                worst = worst.max(best);
            }
            lead = lead.minus(&worst);
        }
        true
    }
}

/// The nodes of an alternative that are still of interest: place, whether it is a track's last, and loss.
pub(super) struct Live<W>(Vec<(u32, bool, W)>);

impl<W: Word> Live<W> {
    /// The nodes of these `tracks` after `stage` that lose less than `room`.
    pub fn new(stage: &Stage<W>, tracks: &[usize], losses: &[W], room: &W) -> Self {
        let mut live = Vec::with_capacity(losses.iter().filter(|loss| *loss < room).count());
        let mut losses = (0..).zip(losses);
        for &track in tracks {
            let own =
                losses.by_ref().take(stage.cells[track].next_width.into()).filter(|(_, loss)| *loss < room);
            live.extend(own.map(|(place, loss)| (place, false, loss.clone())));
            if let Some(last) = live.last_mut() {
                last.1 = true;
            }
        }
        Self(live)
    }

    /// The sum over tracks of the most that `rival` loses more at any live node, unless that is above
    /// `allowed`.
    pub fn excess(&self, rival: &[W], allowed: &W, work: &mut usize) -> Option<W> {
        let (mut left, mut worst) = (allowed.clone(), W::ZERO);
        let fails = self.0.iter().position(|(place, last, loss)| {
            worst = rival[*place as usize].minus(loss).max(worst.clone());
            let fails = worst > left;
            if *last {
                (left, worst) = (left.minus(&worst), W::ZERO);
            }
            fails
        });
        *work += 8 + fails.unwrap_or(self.0.len());
        fails.is_none().then(|| allowed.minus(&left))
    }
}

/// Kept states, by rising slack.
///
/// A state can differ little from another only if their latest settings agree, so a new one is compared
/// only with the best few that share each length of its trail.
pub(super) struct Layer<W> {
    pub states: Vec<State<W>>,
    /// For each hash of a trail, the first states filed under it, from 1.
    buckets: Vec<[u32; RIVALS]>,
}

impl<W: Word> Layer<W> {
    /// The bytes that a state takes, its alternatives apart.
    pub const BYTES: u64 = 80 + 4 * 4 * RIVALS as u64;

    pub fn with_room_for(states: usize) -> Self {
        Self { states: Vec::with_capacity(states), buckets: vec![[0; RIVALS]; 4 * states + 1] }
    }

    fn bucket(&self, hash: u32) -> usize {
        ((u64::from(hash.wrapping_mul(0x85eb_ca6b)) * self.buckets.len() as u64) >> 32) as usize
    }

    pub fn keep(&mut self, state: State<W>) {
        for hash in state.trail {
            let bucket = self.bucket(hash);
            if let Some(free) = self.buckets[bucket].iter_mut().find(|entry| **entry == 0) {
                *free = self.states.len() as u32 + 1;
            }
        }
        self.states.push(state);
    }

    /// A kept state, from the `first` on, that is no worse than `state` whatever follows.
    pub fn dominator(
        &self,
        state: &State<W>,
        lives: &[Vec<Live<W>>],
        first: usize,
        work: &mut usize,
    ) -> Option<usize> {
        let filed = state.trail.iter().rev().flat_map(|hash| self.buckets[self.bucket(*hash)]);
        let rivals =
            filed.filter_map(|entry| (entry as usize).checked_sub(1)).chain(0..self.states.len().min(RIVALS));
        let mut tried = heapless::Vec::<usize, { (DEPTH + 1) * RIVALS }>::new();
        *work += 100;
        let mut fresh =
            rivals.filter(|rival| *rival >= first && !tried.contains(rival) && tried.push(*rival).is_ok());
        fresh.find(|&rival| self.states[rival].dominates(state, lives, work))
    }
}
