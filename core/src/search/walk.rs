//! Branching within one period: each gate open or shut, then each item in or out of a user's function.

use alloc::vec;
use alloc::vec::Vec;

use super::layer::Alternative;
use super::stage::{Priced, Stage};
use super::word::Word;
use crate::cost::Gates;
use crate::model::Track;

/// The choices of one period, one bit each: set for an open gate, or an item that is let in.
pub(super) fn chosen(setting: &[u32], choice: usize) -> bool {
    setting[choice / 32] >> (choice % 32) & 1 == 1
}

/// One period of one part.
pub(super) struct Scene<'a, W> {
    pub gates: &'a Gates,
    pub tracks: &'a [Track],
    /// The choices that belong to no group.
    pub hub: &'a [usize],
    pub period: usize,
    pub stage: &'a Stage<W>,
    pub wall: &'a W,
}

impl<W> Clone for Scene<'_, W> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<W> Copy for Scene<'_, W> {}

impl<W: Word> Scene<'_, W> {
    /// Adds what these `choices` of a `setting` add to each track's price. Returns the work.
    pub fn add_changes(&self, choices: &[usize], setting: &[u32], changes: &mut [W]) -> usize {
        let (mut place, mut work) = (0, 0);
        while let Some(gate) = choices.get(place).and_then(|&choice| self.gates.gates.get(choice)) {
            let open = chosen(setting, choices[place]);
            let (slots, steps) = self.stage.steps(gate, open);
            for (slot, step) in self.gates.slots[slots].iter().zip(steps) {
                let change = &mut changes[slot.member];
                *change = if open { change.minus(step) } else { change.plus(step) };
            }
            place += if open { gate.end - choices[place] } else { 1 };
            work += 4 + steps.len();
        }
        for ((track, change), quoted) in self.tracks.iter().zip(changes).zip(&self.stage.custom) {
            *change = if chosen(setting, place + track.item()) {
                change.minus(quoted)
            } else {
                change.plus(self.wall)
            };
        }
        work
    }
}

/// Choices made one after another from one state, with the slack that they lead to.
pub(super) struct Walk<'a, W> {
    scene: Scene<'a, W>,
    /// The way to a user's function, which only the hub's choices need.
    priced: Option<&'a Priced<'a>>,
    pub choices: &'a [usize],
    /// Each track's least loss without an order and with one, before any of these choices.
    options: Vec<(W, W)>,
    /// What they add to each track's price.
    changes: Vec<W>,
    /// Whether a shut gate at or before each gate bars all of its members.
    barred: Vec<bool>,
    pub setting: Vec<u32>,
    /// The least slack of any plan with the gates' choices so far.
    slack: W,
    pub work: usize,
}

impl<'a, W: Word> Walk<'a, W> {
    pub fn new(scene: Scene<'a, W>, priced: Option<&'a Priced<'a>>) -> Self {
        let (tracks, gates) = (scene.tracks.len(), scene.gates.gates.len());
        Self {
            scene,
            priced,
            choices: &[],
            options: vec![(W::ZERO, W::ZERO); tracks],
            changes: vec![W::ZERO; tracks],
            barred: vec![false; gates],
            setting: vec![0; gates.max(scene.hub.len()).div_ceil(32)],
            slack: W::ZERO,
            work: tracks,
        }
    }

    /// Gives these `tracks` their best options over the `alternatives`, at prices that are `changes`
    /// above their quotes. Returns the least that they lose in all.
    pub fn load(&mut self, tracks: &[usize], alternatives: &[Alternative<W>], changes: Option<&[W]>) -> W {
        let (mut start, mut sum) = (0, W::ZERO);
        for &track in tracks {
            let cell = &self.scene.stage.cells[track];
            let (mut here, mut ahead) = (self.scene.wall.clone(), self.scene.wall.clone());
            for losses in
                alternatives.iter().map(|alternative| &alternative.losses[start..][..cell.width.into()])
            {
                (here, ahead) = (here.least(&losses[0]), losses[1..].iter().fold(ahead, W::least));
            }
            let order = here.plus(&cell.order).plus(changes.map_or(&W::ZERO, |changes| &changes[track]));
            let wait = ahead.least(&here.plus(&cell.wait));
            sum = sum.plus((&wait).min(&order));
            (self.options[track], self.changes[track]) = ((wait, order), W::ZERO);
            start += usize::from(cell.width);
        }
        self.work += (start + 4 * tracks.len()) * alternatives.len();
        sum
    }

    /// Starts on `choices` for the tracks just loaded, with those of `made` behind it.
    pub fn start(&mut self, choices: &'a [usize], made: &[u32], slack: W) {
        self.setting.fill(0);
        self.setting[..made.len()].copy_from_slice(made);
        (self.choices, self.slack) = (choices, slack);
    }

    /// Whether `choice` is no choice: a gate that requires a shut one, or an item without tracks.
    pub fn is_forced(&self, choice: usize) -> bool {
        let gates = &self.scene.gates.gates;
        match gates.get(choice) {
            Some(gate) => gate.requires.is_some_and(|required| !chosen(&self.setting, required)),
            None => self.scene.tracks.binary_search_by_key(&(choice - gates.len()), Track::item).is_err(),
        }
    }

    /// The place of the choice that comes after deciding the one at `place`.
    pub fn after(&self, place: usize, open: bool) -> usize {
        let choice = self.choices[place];
        place + self.scene.gates.gates.get(choice).filter(|_| open).map_or(1, |gate| gate.end - choice)
    }

    /// The slack that shutting and opening `choice` would each lead to.
    pub fn peek(&mut self, choice: usize) -> [W; 2] {
        let Some(gate) = self.scene.gates.gates.get(choice).filter(|gate| gate.end == choice + 1) else {
            return [false, true].map(|open| {
                self.decide(choice, open);
                let slack = self.slack(choice + 1);
                self.undo(choice, open);
                slack
            });
        };
        let (mut shut, mut open) = (self.slack.clone(), self.slack.plus(&self.scene.stage.costs[choice]));
        let slots = self.scene.gates.slots[gate.slots.clone()].iter();
        let steps = self.scene.stage.raises[gate.slots.clone()]
            .iter()
            .zip(&self.scene.stage.prices[gate.slots.clone()]);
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
        if let Some(gate) = self.scene.gates.gates.get(choice) {
            let moot = gate.requires.is_some_and(|required| self.barred[required]);
            let barrier =
                self.scene.gates.slots[gate.slots.clone()].first().is_some_and(|slot| slot.toll.is_none());
            self.barred[choice] = !open && (moot || barrier);
            self.shift(choice, open, W::plus, W::minus);
        }
    }

    /// Takes back the latest decision.
    pub fn undo(&mut self, choice: usize, open: bool) {
        self.setting[choice / 32] &= !(1 << (choice % 32));
        if choice < self.scene.gates.gates.len() {
            self.shift(choice, open, W::minus, W::plus);
        }
    }

    #[inline]
    fn shift(&mut self, choice: usize, open: bool, add: impl Fn(&W, &W) -> W, take: impl Fn(&W, &W) -> W) {
        let gate = &self.scene.gates.gates[choice];
        self.work += 4;
        if gate.requires.is_some_and(|required| self.barred[required]) {
            return;
        }
        let (slots, steps) = self.scene.stage.steps(gate, open);
        let mut slack =
            if open { add(&self.slack, &self.scene.stage.costs[choice]) } else { self.slack.clone() };
        for (slot, step) in self.scene.gates.slots[slots].iter().zip(steps) {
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
        let deciding_items = cfg!(feature = "custom") && next > self.scene.gates.gates.len();
        let Some(priced) = self.priced.filter(|_| deciding_items) else {
            return self.slack.clone();
        };
        let (changes, paid) = self.with_custom(priced, next);
        let tracks = self.options.iter().zip(changes.iter().zip(&self.changes));
        tracks.fold(self.slack.plus(&paid), |slack, ((wait, order), (change, before))| {
            slack.plus(&order.plus(change).least(wait).minus(&order.plus(before).least(wait)))
        })
    }

    /// The price changes, and what is paid outright, once a user's function is counted too. Leaving
    /// items out raises the others' prices, until with every item decided they sum to the function.
    fn with_custom(&mut self, priced: &Priced<'_>, next: usize) -> (Vec<W>, W) {
        let first = self.scene.gates.gates.len();
        let decided = |item: usize| (first + item < next).then(|| chosen(&self.setting, first + item));
        let prices = priced.custom_prices(self.scene.period, |item| decided(item) == Some(false));
        let mut changes = self.changes.clone();
        for (item, track) in priced.network.sole_tracks().filter(|entry| decided(entry.0).is_none()) {
            changes[track] =
                changes[track].plus(&W::of(&prices[item]).minus(&self.scene.stage.custom[track]));
        }
        for ((track, change), quoted) in
            priced.network.tracks().iter().zip(&mut changes).zip(&self.scene.stage.custom)
        {
            if let Some(allowed) = decided(track.item()) {
                *change = if allowed { change.minus(quoted) } else { change.plus(self.scene.wall) };
            }
        }
        let paid =
            (0..prices.len()).filter(|&item| decided(item) == Some(true)).map(|item| &prices[item]).sum();
        self.work += priced.custom_effort(self.scene.period) / 8;
        (changes, W::of(&paid))
    }
}
