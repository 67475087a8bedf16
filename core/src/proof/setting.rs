//! One period's choices, and how they move a group's tracks on.

use alloc::vec::Vec;

use super::prices::Priced;
use super::state::{Alternative, least, sum};
use crate::Number;
use crate::number::Column;

/// Some of a period's choices, and what follows from them.
#[derive(Clone)]
pub(super) struct Setting {
    /// Of the choices in hand, those before this one are made.
    pub next: usize,
    /// The gates that are open and the items that are let in, in rising order.
    taken: Vec<usize>,
    /// The cost of the open gates.
    pub paid: Number,
    /// Each track's price. `None` if it is barred.
    pub prices: Vec<Option<Number>>,
}

/// A track's least loss without an order in the period, and with one before its price.
pub(super) type Options = (Option<Number>, Option<Number>);

/// The least that these `tracks` lose in all.
pub(super) fn loss(
    tracks: impl Iterator<Item = usize>,
    options: &[Options],
    setting: &Setting,
) -> Option<Number> {
    let mut losses = tracks
        .zip(options)
        .map(|(track, (without, with))| least(without.clone(), sum(with, &setting.prices[track])));
    losses.try_fold(Number::ZERO, |total, loss| Some(total + loss?))
}

/// One period. Losses are counted against each track's shortest path from its current node.
pub(super) struct Step<'a> {
    priced: &'a Priced<'a>,
    pub period: usize,
    pub target: &'a Number,
    /// No choice is made.
    pub root: Setting,
    /// Each track's options from its current node.
    best: Vec<Options>,
    /// What each of its lots loses, before the order's price.
    lots: Vec<Column>,
}

impl<'a> Step<'a> {
    #[inline(never)]
    pub fn new(priced: &'a Priced<'a>, period: usize, target: &'a Number) -> Self {
        let prices = priced.gate_prices(period).into_iter().map(Some).collect();
        let quoted = priced.track_prices(period);
        let (mut best, mut lots) = (Vec::with_capacity(quoted.len()), Vec::with_capacity(quoted.len()));
        for (track, quoted) in quoted.iter().enumerate() {
            let to_go = priced.to_go(period, track);
            let mut losses: Vec<Number> = priced.lots(period, track).map(|cost| cost - &to_go).collect();
            best.push((
                priced.waiting(period, track).map(|cost| cost - &to_go),
                losses.iter().min().cloned(),
            ));
            // A lot that loses the target at its quoted price does so whatever the gates do.
            while losses.pop_if(|loss| &*loss + quoted >= *target).is_some() {}
            lots.push(losses.into_iter().collect());
        }
        let root = Setting { next: 0, taken: Vec::new(), paid: Number::ZERO, prices };
        Self { priced, period, target, root, best, lots }
    }

    /// Whether `choice` is no choice: a gate that requires a shut one, or an item without tracks.
    pub fn is_forced(&self, setting: &Setting, choice: usize) -> bool {
        let (gates, tracks) = (&self.priced.network.gates().gates, self.priced.network.tracks());
        match gates.get(choice) {
            Some(gate) => {
                gate.requires.is_some_and(|required| setting.taken.binary_search(&required).is_err())
            }
            None => tracks.binary_search_by_key(&(choice - gates.len()), |track| track.item()).is_err(),
        }
    }

    /// Makes the next of `choices`. An open gate is paid, and waives all prices and choices beneath it.
    /// A shut one raises its own slots' prices to their tolls.
    pub fn decide(&self, setting: &mut Setting, choices: &[usize], take: bool) {
        let (gates, quoted) = (self.priced.network.gates(), &self.priced.period(self.period).slots);
        let choice = choices[setting.next];
        setting.taken.extend(take.then_some(choice));
        setting.next += 1;
        let Some(gate) = gates.gates.get(choice) else { return };
        if take {
            setting.paid += gate.cost.at(self.period);
            setting.next += gate.end - choice - 1;
        }
        for index in gate.slots.start..if take { gate.slots_end } else { gate.slots.end } {
            let (slot, free) = (&gates.slots[index], &Some(Number::ZERO));
            let price = &mut setting.prices[slot.member];
            *price = sum(price, if take { free } else { &slot.toll }).map(|price| price - quoted.get(index));
        }
    }

    /// The setting with a user's function counted, if there is one. Items let in pay their mixed price
    /// outright, and undecided ones with their order. Barring items only raises what the others add.
    pub fn with_custom(&self, setting: &Setting) -> Option<Setting> {
        let (network, first) = (self.priced.network, self.priced.network.gates().gates.len());
        let mut full = self.priced.instance.ordering_cost().has_custom().then(|| setting.clone())?;
        let taken = |item: usize| {
            (first + item < setting.next).then(|| setting.taken.binary_search(&(first + item)).is_ok())
        };
        let mixed = self.priced.mixed(self.period, &|item| taken(item) == Some(false));
        full.paid += (0..mixed.len())
            .filter(|&item| taken(item) == Some(true))
            .map(|item| &mixed[item])
            .sum::<Number>();
        for (item, track) in network.sole_tracks().filter(|entry| taken(entry.0).is_none()) {
            full.prices[track] = sum(&full.prices[track], &Some(mixed[item].clone()));
        }
        for (track, price) in network.tracks().iter().zip(&mut full.prices) {
            price.take_if(|_| taken(track.item()) == Some(false));
        }
        Some(full)
    }

    /// Each of a group's `tracks`' best options over some of its `alternatives`.
    pub fn options(&self, tracks: &[usize], alternatives: &[Option<Alternative>]) -> Vec<Options> {
        let options = tracks.iter().enumerate().map(|(place, &track)| {
            let (mut here, mut ahead) = (None, None);
            for own in alternatives.iter().flatten() {
                here = least(here, own.loss(place, 0));
                ahead = (1..own.nodes(place)).map(|node| own.loss(place, node)).fold(ahead, least);
            }
            (least(sum(&here, &self.best[track].0), ahead), sum(&here, &self.best[track].1))
        });
        options.collect()
    }

    /// What `before` becomes under a setting of all its tracks' choices, if that has this `slack`.
    pub fn advance(
        &self,
        tracks: &[usize],
        before: &Alternative,
        setting: &Setting,
        slack: Number,
    ) -> Option<Alternative> {
        let (room, mut nodes) = (self.target - &slack, Vec::new());
        let mut after = Alternative {
            slack,
            ends: Vec::with_capacity(tracks.len() + 1),
            losses: Column::with_capacity(before.losses.len()),
        };
        after.ends.push(0);
        for (place, &track) in tracks.iter().enumerate() {
            let (here, waiting) = (before.loss(place, 0), &self.best[track].0);
            let (ordered, lots) = (sum(&here, &setting.prices[track]), &self.lots[track]);
            let reach = before.nodes(place).max(ordered.as_ref().map_or(0, |_| lots.len() + 1));
            nodes.clear();
            // A deadline leaves the current node behind.
            nodes.extend(waiting.as_ref().map(|_| sum(&here, waiting)));
            for node in 1..reach {
                let by_lot = ordered
                    .as_ref()
                    .filter(|_| node <= lots.len())
                    .map(|ordered| lots.get(node - 1) + ordered);
                nodes.push(least(before.loss(place, node), by_lot));
            }
            let lowest = nodes.iter().flatten().min()?.clone();
            let ceiling = &lowest + &room;
            while nodes.pop_if(|loss| loss.as_ref().is_none_or(|loss| *loss >= ceiling)).is_some() {}
            for loss in &nodes {
                let live = loss.as_ref().filter(|loss| **loss < ceiling);
                after.losses.push(live.map_or(Number::from(-1), |loss| loss - &lowest));
            }
            after.ends.push(after.losses.len() as u32);
        }
        after.losses.shrink_to_fit();
        Some(after)
    }
}
