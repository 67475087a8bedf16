//! Branching within one period: each gate open or shut, then each item in or out of a user's function.

use alloc::vec;
use alloc::vec::Vec;

use super::stage::{Priced, Stage};
use super::word::Word;
use crate::cost::Gates;
use crate::model::Track;

/// The choices of one period, one bit each: set for an open gate, or an item that is let in.
pub(super) fn chosen(setting: &[u32], choice: usize) -> bool {
    setting[choice / 32] >> (choice % 32) & 1 == 1
}

/// A period's choices, made one after another from one state, with the slack that they lead to.
pub(super) struct Walk<'a, W> {
    priced: &'a Priced<'a>,
    gates: &'a Gates,
    stage: &'a Stage<W>,
    period: usize,
    wall: &'a W,
    /// Each track's least loss without an order and with one, before any choice.
    options: Vec<(W, W)>,
    /// What the gates add to each track's price.
    changes: Vec<W>,
    /// Whether a shut gate at or before each gate bars all of its members.
    barred: Vec<bool>,
    pub setting: Vec<u32>,
    /// The least slack of any plan with the gates' choices so far.
    slack: W,
    pub work: usize,
}

impl<'a, W: Word> Walk<'a, W> {
    pub fn new(priced: &'a Priced<'a>, stage: &'a Stage<W>, period: usize, wall: &'a W) -> Self {
        let gates = priced.network.gates();
        Self {
            priced,
            gates,
            stage,
            period,
            wall,
            options: Vec::with_capacity(stage.cells.len()),
            changes: vec![W::ZERO; stage.cells.len()],
            barred: vec![false; gates.gates.len()],
            setting: vec![0; priced.choices().div_ceil(32)],
            slack: W::ZERO,
            work: 0,
        }
    }

    /// Starts over from a state.
    pub fn start(&mut self, state: &[W], slack: &W) {
        self.stage.options(state, &mut self.options);
        self.changes.fill(W::ZERO);
        self.setting.fill(0);
        self.slack = self.options.iter().fold(slack.clone(), |sum, (wait, order)| sum.plus(wait.min(order)));
        self.work += state.len() + 4 * self.options.len();
    }

    /// Whether `choice` is no choice: a gate that requires a shut one, or an item without tracks.
    pub fn is_forced(&self, choice: usize) -> bool {
        match self.gates.gates.get(choice) {
            Some(gate) => gate.requires.is_some_and(|required| !chosen(&self.setting, required)),
            None => self
                .priced
                .network
                .tracks()
                .binary_search_by_key(&(choice - self.gates.gates.len()), Track::item)
                .is_err(),
        }
    }

    /// The choice that comes after deciding `choice`.
    pub fn after(&self, choice: usize, open: bool) -> usize {
        self.gates.gates.get(choice).filter(|_| open).map_or(choice + 1, |gate| gate.end)
    }

    /// The slack that shutting and opening `choice` would each lead to.
    pub fn peek(&mut self, choice: usize) -> [W; 2] {
        let Some(gate) = self.gates.gates.get(choice).filter(|gate| gate.end == choice + 1) else {
            return [false, true].map(|open| {
                self.decide(choice, open);
                let slack = self.slack(choice + 1);
                self.undo(choice, open);
                slack
            });
        };
        let (mut shut, mut open) = (self.slack.clone(), self.slack.plus(&self.stage.costs[choice]));
        let slots = self.gates.slots[gate.slots.clone()].iter();
        let steps = self.stage.raises[gate.slots.clone()].iter().zip(&self.stage.prices[gate.slots.clone()]);
        for (slot, (raise, price)) in slots.zip(steps) {
            let (wait, order) = &self.options[slot.member];
            let order = order.plus(&self.changes[slot.member]);
            let now = wait.min(&order);
            shut = shut.plus(&order.plus(raise).least(wait).minus(now));
            open = open.plus(&order.minus(price).least(wait).minus(now));
        }
        self.work += 4 + 2 * gate.slots.len();
        [shut, open]
    }

    pub fn decide(&mut self, choice: usize, open: bool) {
        self.setting[choice / 32] |= u32::from(open) << (choice % 32);
        if let Some(gate) = self.gates.gates.get(choice) {
            let moot = gate.requires.is_some_and(|required| self.barred[required]);
            let barrier =
                self.gates.slots[gate.slots.clone()].first().is_some_and(|slot| slot.toll.is_none());
            self.barred[choice] = !open && (moot || barrier);
            self.shift(choice, open, W::plus, W::minus);
        }
    }

    /// Takes back the latest decision.
    pub fn undo(&mut self, choice: usize, open: bool) {
        self.setting[choice / 32] &= !(1 << (choice % 32));
        if choice < self.gates.gates.len() {
            self.shift(choice, open, W::minus, W::plus);
        }
    }

    #[inline]
    fn shift(&mut self, choice: usize, open: bool, add: impl Fn(&W, &W) -> W, take: impl Fn(&W, &W) -> W) {
        let gate = &self.gates.gates[choice];
        self.work += 4;
        if gate.requires.is_some_and(|required| self.barred[required]) {
            return;
        }
        let (slots, steps) = self.stage.steps(gate, open);
        let mut slack = if open { add(&self.slack, &self.stage.costs[choice]) } else { self.slack.clone() };
        for (slot, step) in self.gates.slots[slots].iter().zip(steps) {
            let ((wait, order), change) = (&self.options[slot.member], &mut self.changes[slot.member]);
            let before = order.plus(change).least(wait);
            *change = if open { take(change, step) } else { add(change, step) };
            slack = slack.plus(&order.plus(change).least(wait).minus(&before));
        }
        self.slack = slack;
        self.work += 2 * steps.len();
    }

    /// The least slack once the choices before `next` are made.
    pub fn slack(&mut self, next: usize) -> W {
        if next <= self.gates.gates.len() {
            return self.slack.clone();
        }
        let (changes, paid) = self.with_custom(next);
        let tracks = self.options.iter().zip(changes.iter().zip(&self.changes));
        tracks.fold(self.slack.plus(&paid), |slack, ((wait, order), (change, before))| {
            slack.plus(&order.plus(change).least(wait).minus(&order.plus(before).least(wait)))
        })
    }

    /// The price changes, and what is paid outright, once a user's function is counted too. Leaving
    /// items out raises the others' prices, until with every item decided they sum to the function.
    fn with_custom(&mut self, next: usize) -> (Vec<W>, W) {
        let first = self.gates.gates.len();
        let decided = |item: usize| (first + item < next).then(|| chosen(&self.setting, first + item));
        let prices = self.priced.custom_prices(self.period, |item| decided(item) == Some(false));
        let mut changes = self.changes.clone();
        for (item, track) in self.priced.network.sole_tracks().filter(|entry| decided(entry.0).is_none()) {
            changes[track] = changes[track].plus(&W::of(&prices[item]).minus(&self.stage.custom[track]));
        }
        for ((track, change), quoted) in
            self.priced.network.tracks().iter().zip(&mut changes).zip(&self.stage.custom)
        {
            if let Some(allowed) = decided(track.item()) {
                *change = if allowed { change.minus(quoted) } else { change.plus(self.wall) };
            }
        }
        let paid =
            (0..prices.len()).filter(|&item| decided(item) == Some(true)).map(|item| &prices[item]).sum();
        self.work += self.priced.custom_effort(self.period) / 8;
        (changes, W::of(&paid))
    }
}

/// Writes what a whole `setting` adds to each track's price.
pub(super) fn changes<W: Word>(
    gates: &Gates,
    tracks: &[Track],
    stage: &Stage<W>,
    setting: &[u32],
    wall: &W,
    out: &mut [W],
) {
    out.fill(W::ZERO);
    let mut choice = 0;
    while let Some(gate) = gates.gates.get(choice) {
        let open = chosen(setting, choice);
        let (slots, steps) = stage.steps(gate, open);
        for (slot, step) in gates.slots[slots].iter().zip(steps) {
            let change = &mut out[slot.member];
            *change = if open { change.minus(step) } else { change.plus(step) };
        }
        choice = if open { gate.end } else { choice + 1 };
    }
    for ((track, change), quoted) in tracks.iter().zip(out).zip(&stage.custom) {
        *change =
            if chosen(setting, choice + track.item()) { change.minus(quoted) } else { change.plus(wall) };
    }
}

impl Priced<'_> {
    /// The number of choices in each period.
    pub(super) fn choices(&self) -> usize {
        self.network.gates().gates.len()
            + if self.prices.mixes.is_empty() { 0 } else { self.instance.items() }
    }
}
