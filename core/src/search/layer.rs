//! The partial plans kept after one period, and dominance among them.

use alloc::vec;
use alloc::vec::Vec;

use super::stage::Stage;
use super::word::Word;

/// How many of its latest settings a state is filed under.
const DEPTH: usize = 6;

/// How many states are filed under one trail.
const RIVALS: usize = 4;

/// Hashes of a state's last one, two, ... settings.
pub(super) type Trail = [u32; DEPTH];

pub(super) fn extend(trail: &Trail, setting: &[u32]) -> Trail {
    let mix = |hash: u32, word: &u32| (hash ^ word).wrapping_mul(0x9e37_79b1).rotate_left(13).wrapping_add(1);
    core::array::from_fn(|depth| {
        setting.iter().fold(depth.checked_sub(1).map_or(1, |before| trail[before]), mix)
    })
}

/// A partial plan: its slack, and for each track what being at each node from its current one adds.
pub(super) struct State<W> {
    pub slack: W,
    pub losses: Vec<W>,
    pub trail: Trail,
}

/// The nodes of a state that are still of interest: place, loss, and whether it is a track's last.
pub(super) struct Live<W>(Vec<(u32, bool, W)>);

impl<W: Word> Live<W> {
    pub fn new() -> Self {
        Self(Vec::new())
    }

    /// Lists the nodes that keep the slack of a state after `stage` below `cap`.
    pub fn list(&mut self, state: &State<W>, stage: &Stage<W>, cap: &W) {
        let (room, mut losses) = (cap.minus(&state.slack), (0..).zip(&state.losses));
        self.0.clear();
        for cell in &stage.cells {
            let live = losses.by_ref().take(cell.next_width.into()).filter(|(_, loss)| **loss < room);
            self.0.extend(live.map(|(place, loss)| (place, false, loss.clone())));
            if let Some(last) = self.0.last_mut() {
                last.1 = true;
            }
        }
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
    /// The bytes that a state takes, its losses apart.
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
        live: &Live<W>,
        first: usize,
        work: &mut usize,
    ) -> Option<usize> {
        let filed = state.trail.iter().rev().flat_map(|hash| self.buckets[self.bucket(*hash)]);
        let rivals =
            filed.filter_map(|entry| (entry as usize).checked_sub(1)).chain(0..self.states.len().min(RIVALS));
        let mut tried = heapless::Vec::<usize, { (DEPTH + 1) * RIVALS }>::new();
        *work += 100;
        rivals.filter(|rival| *rival >= first && !tried.contains(rival) && tried.push(*rival).is_ok()).find(
            |&rival| {
                let rival = &self.states[rival];
                let (mut lead, mut worst) = (state.slack.minus(&rival.slack), W::ZERO);
                let fails = live.0.iter().position(|(place, last, loss)| {
                    worst = rival.losses[*place as usize].minus(loss).max(worst.clone());
                    let fails = worst > lead;
                    if *last {
                        (lead, worst) = (lead.minus(&worst), W::ZERO);
                    }
                    fails
                });
                *work += 2 * fails.unwrap_or(live.0.len());
                fails.is_none()
            },
        )
    }
}
