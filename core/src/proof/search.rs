//! The proof that every plan costs at least a target more than the price bound.
//!
//! A plan's *slack* is its cost less the price bound. A [`State`] stands for the choices of the periods
//! so far. The invariant: if any plan has less slack than the target, one continues a kept state. Each
//! period's trees cover all choices from all kept states, and each of their ends is either cut, as its
//! slack is already too large, or dominated by a state that is kept next.

use alloc::vec;
use alloc::vec::Vec;

use super::Claim;
use super::prices::Priced;
use crate::Number;
use crate::certificate::{Keyword, Reader};
use crate::number::Column;
use crate::work::Meter;

/// The least slack so far, and what each track adds to it by being at each node from its current one.
struct State {
    slack: Number,
    /// Track i has `losses[ends[i]..ends[i + 1]]`. A node that is out of reach, or whose loss would take
    /// the slack to the target, has -1 or no entry.
    ends: Vec<u32>,
    losses: Column,
}

impl State {
    fn nodes(&self, track: usize) -> usize {
        (self.ends[track + 1] - self.ends[track]) as usize
    }

    fn loss(&self, track: usize, node: usize) -> Option<Number> {
        let loss = (node < self.nodes(track)).then(|| self.losses.get(self.ends[track] as usize + node));
        loss.filter(|loss| !loss.is_negative())
    }

    /// Whether, whichever node each track of `other` goes on from, going on from here is no worse.
    fn dominates(&self, other: &Self) -> bool {
        let mut lead = &other.slack - &self.slack;
        for track in 0..self.ends.len() - 1 {
            let mut worst = Number::ZERO;
            for node in 0..other.nodes(track) {
                match (self.loss(track, node), other.loss(track, node)) {
                    (Some(own), Some(others)) => worst = worst.max(own - others),
                    (None, Some(_)) => return false,
                    (_, None) => {}
                }
            }
            lead -= worst;
        }
        !lead.is_negative()
    }
}

/// The first `next` choices of a period, and what follows from them.
#[derive(Clone)]
struct Setting {
    next: usize,
    /// The gates that are open and the items that are let in, in rising order.
    taken: Vec<usize>,
    /// The cost of the open gates.
    paid: Number,
    /// Each track's price. `None` if it is barred.
    prices: Vec<Option<Number>>,
}

/// One period. Losses are counted against each track's shortest path from its current node.
struct Step<'a> {
    priced: &'a Priced<'a>,
    period: usize,
    target: &'a Number,
    root: Setting,
    /// The number of gates, and then of items if there is a user's function.
    choices: usize,
    /// Each track's loss by waiting, and by its best lot before the order's price.
    best: Vec<(Option<Number>, Option<Number>)>,
}

/// For each track of a state, its least loss without an order, and with one before its price.
type Options = Vec<(Option<Number>, Option<Number>)>;

fn sum(a: &Option<Number>, b: &Option<Number>) -> Option<Number> {
    Some(a.as_ref()? + b.as_ref()?)
}

fn least(a: Option<Number>, b: Option<Number>) -> Option<Number> {
    match (a, b) {
        (Some(a), Some(b)) => Some(a.min(b)),
        (a, b) => a.or(b),
    }
}

impl<'a> Step<'a> {
    fn new(priced: &'a Priced<'a>, period: usize, target: &'a Number) -> Self {
        let prices = priced.gate_prices(period).into_iter().map(Some).collect();
        let items = if priced.instance.ordering_cost().has_custom() { priced.instance.items() } else { 0 };
        let best = (0..priced.network.tracks().len()).map(|track| {
            let loss = |cost: Number| cost - priced.to_go(period, track);
            (priced.waiting(period, track).map(loss), priced.lots(period, track).min().map(loss))
        });
        let root = Setting { next: 0, taken: Vec::new(), paid: Number::ZERO, prices };
        Self {
            priced,
            period,
            target,
            root,
            choices: priced.network.gates().gates.len() + items,
            best: best.collect(),
        }
    }

    /// Whether the next choice is no choice: a gate that requires a shut one, or an item without tracks.
    fn is_forced(&self, setting: &Setting) -> bool {
        let (gates, tracks) = (&self.priced.network.gates().gates, self.priced.network.tracks());
        match gates.get(setting.next) {
            Some(gate) => {
                gate.requires.is_some_and(|required| setting.taken.binary_search(&required).is_err())
            }
            None => tracks.binary_search_by_key(&(setting.next - gates.len()), |track| track.item()).is_err(),
        }
    }

    /// Makes the next choice. An open gate is paid and waives all prices beneath it. A shut one raises
    /// its own slots' prices to their tolls.
    fn decide(&self, setting: &mut Setting, take: bool) {
        let (gates, quoted) = (self.priced.network.gates(), &self.priced.period(self.period).slots);
        setting.taken.extend(take.then_some(setting.next));
        setting.next += 1;
        let Some(gate) = gates.gates.get(setting.next - 1) else { return };
        if take {
            setting.paid += gate.cost.at(self.period);
            setting.next = gate.end;
        }
        for index in gate.slots.start..if take { gate.slots_end } else { gate.slots.end } {
            let (slot, free) = (&gates.slots[index], &Some(Number::ZERO));
            let price = &mut setting.prices[slot.member];
            *price = sum(price, if take { free } else { &slot.toll }).map(|price| price - quoted.get(index));
        }
    }

    /// The setting with a user's function counted. Items let in pay their mixed price outright, and
    /// undecided ones with their order. Barring items only raises what the others add.
    fn with_custom(&self, setting: &Setting) -> Setting {
        let (network, mut full) = (self.priced.network, setting.clone());
        let first = network.gates().gates.len();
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
        full
    }

    fn options(&self, state: &State) -> Options {
        let options = self.best.iter().enumerate().map(|(track, (waiting, ordering))| {
            let (here, ahead) =
                (state.loss(track, 0), (1..state.nodes(track)).filter_map(|node| state.loss(track, node)));
            (least(sum(&here, waiting), ahead.min()), sum(&here, ordering))
        });
        options.collect()
    }

    /// The least slack of any plan with this setting. `None` if that is at or beyond the target.
    fn slack(&self, state: &State, options: &Options, setting: &Setting) -> Option<Number> {
        let full = self.priced.instance.ordering_cost().has_custom().then(|| self.with_custom(setting));
        let Setting { paid, prices, .. } = full.as_ref().unwrap_or(setting);
        let mut slack = &state.slack + paid;
        for ((without, with), price) in options.iter().zip(prices) {
            slack += least(without.clone(), sum(with, price))?;
        }
        (slack < *self.target).then_some(slack)
    }

    /// The state after a complete setting. `None` if its slack is at or beyond the target.
    fn advance(&self, state: &State, options: &Options, setting: &Setting) -> Option<State> {
        let slack = self.slack(state, options, setting)?;
        let full = self.priced.instance.ordering_cost().has_custom().then(|| self.with_custom(setting));
        let (room, mut nodes) = (self.target - &slack, Vec::new());
        let mut next =
            State { slack, ends: Vec::with_capacity(options.len() + 1), losses: Column::with_capacity(0) };
        next.ends.push(0);
        for (track, price) in full.as_ref().unwrap_or(setting).prices.iter().enumerate() {
            let (here, waiting) = (state.loss(track, 0), &self.best[track].0);
            let lowest = least(options[track].0.clone(), sum(&options[track].1, price))?;
            nodes.clear();
            nodes.push(sum(&here, waiting));
            nodes.extend((1..state.nodes(track)).map(|node| state.loss(track, node)));
            if let Some(ordered) = sum(&here, price).map(|cost| cost - self.priced.to_go(self.period, track))
            {
                for (node, lot) in (1..).zip(self.priced.lots(self.period, track)) {
                    nodes.resize(nodes.len().max(node + 1), None);
                    nodes[node] = least(nodes[node].take(), Some(lot + &ordered));
                }
            }
            nodes
                .iter_mut()
                .for_each(|loss| *loss = loss.take().map(|loss| loss - &lowest).filter(|loss| *loss < room));
            // A deadline leaves the current node behind.
            let live = usize::from(waiting.is_none())..=nodes.iter().rposition(Option::is_some)?;
            nodes.drain(live).for_each(|loss| next.losses.push(loss.unwrap_or(Number::from(-1))));
            next.ends.push(next.losses.len() as u32);
        }
        next.losses.shrink_to_fit();
        Some(next)
    }

    /// Reads a `keep` statement: a state of the last period, and the choices that it takes.
    fn kept(&self, states: &[State], reader: &mut Reader<'_>) -> Result<Option<State>, Claim> {
        let (parent, mut setting) =
            (&states[reader.one_of(states.len(), "a kept state's number")?], self.root.clone());
        loop {
            let taken = if reader.goes_on() {
                reader.one_of(self.choices, "a choice's number")?
            } else {
                self.choices
            };
            while setting.next < taken {
                self.decide(&mut setting, false);
            }
            match taken {
                _ if taken < setting.next => return Err(Claim::Syntax("choices in rising order")),
                _ if taken < self.choices => self.decide(&mut setting, true),
                _ => return Ok(self.advance(parent, &self.options(parent), &setting)),
            }
        }
    }

    /// Reads the `tree` of one state's choices, and checks each of its ends.
    fn tree(
        &self,
        state: &State,
        next: &[State],
        reader: &mut Reader<'_>,
        meter: &Meter,
    ) -> Result<(), Claim> {
        reader.expect(Keyword::Tree, "a `tree` for each kept state")?;
        let (options, mut pending, mut lease) =
            (self.options(state), vec![self.root.clone()], meter.reserve(0)?);
        while let Some(mut setting) = pending.pop() {
            let complete = setting.next == self.choices;
            if !complete && self.is_forced(&setting) {
                self.decide(&mut setting, false);
                pending.push(setting);
                continue;
            }
            match reader.up_to(if complete { next.len() } else { 2 }, "a code for each node of the tree")? {
                0 if self.slack(state, &options, &setting).is_some() => return Err(Claim::Cut(self.period)),
                0 => {}
                rival if complete => {
                    if self
                        .advance(state, &options, &setting)
                        .is_some_and(|own| !next[rival - 1].dominates(&own))
                    {
                        return Err(Claim::Dominance(self.period));
                    }
                }
                first => {
                    let each =
                        96 + self.target.footprint() * options.len() as u64 + 8 * setting.taken.len() as u64;
                    lease.resize(each * (pending.len() as u64 + 2))?;
                    let mut second = setting.clone();
                    self.decide(&mut second, first == 1);
                    self.decide(&mut setting, first == 2);
                    pending.extend([second, setting]);
                }
            }
        }
        Ok(())
    }
}

/// Checks a search, and returns the slack that it proves.
pub(super) fn check(priced: &Priced<'_>, reader: &mut Reader<'_>, meter: &Meter) -> Result<Number, Claim> {
    let (target, tracks) = (reader.any("a target")?, priced.network.tracks().len());
    if !priced.searchable {
        return Err(Claim::Syntax("prices within each gate's cost before a search"));
    }
    let losses = (0..tracks).map(|_| Number::ZERO).collect();
    let mut states = vec![State { slack: Number::ZERO, ends: (0..=tracks as u32).collect(), losses }];
    let mut _held = meter.reserve(0)?;
    for period in 0..priced.network.periods() {
        let (step, mut next, mut lease) = (Step::new(priced, period, &target), Vec::new(), meter.reserve(0)?);
        while reader.starts(Keyword::Keep) {
            let state = step
                .kept(&states, reader)?
                .ok_or(Claim::Syntax("only states below the target to be kept"))?;
            lease.grow(128 + 4 * tracks as u64 + state.losses.footprint())?;
            next.push(state);
        }
        states.iter().try_for_each(|state| step.tree(state, &next, reader, meter))?;
        (states, _held) = (next, lease);
    }
    // Kept states are below the target, so one that lasts to the end is a plan that contradicts it.
    if states.is_empty() { Ok(target) } else { Err(Claim::Target) }
}
