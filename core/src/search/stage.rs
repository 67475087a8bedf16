//! One period in reduced costs, and how a partial plan moves through it.
//!
//! With prices fixed, every plan costs the price bound plus a *slack*: what its tracks lose against
//! their shortest paths, plus what its orders cost above their prices. No part of that is negative.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::word::Word;
use crate::Number;
use crate::cost::Gate;
use crate::model::{Instance, Network, Track};
use crate::prices::Prices;
use crate::work::{Lease, Meter, OutOfMemory};

/// An instance at fixed prices.
pub(crate) struct Priced<'a> {
    pub instance: &'a Instance,
    pub network: &'a Network<'a>,
    pub prices: &'a Prices<'a>,
    pub meter: &'a Meter,
}

/// One track in one period.
pub(super) struct Cell<W> {
    /// The nodes that a state records before and after the period, from the current one on.
    pub width: u16,
    pub next_width: u16,
    /// Where its lots start, and how many there are.
    pub start: u32,
    pub lots: u16,
    pub due: bool,
    /// What not ordering loses.
    pub wait: W,
    /// What the best lot loses.
    pub order: W,
}

pub(super) struct Stage<W> {
    pub cells: Vec<Cell<W>>,
    /// What each lot loses, track after track.
    pub lots: Vec<W>,
    pub prices: Vec<W>,
    /// What shutting a gate adds to each slot's price.
    pub raises: Vec<W>,
    pub costs: Vec<W>,
    /// Each track's price for a user's own function.
    pub custom: Vec<W>,
}

/// All periods. Every value is cut off at `wall`, which stands for "too dear to matter".
pub(super) struct Stages<'m, W> {
    pub periods: Vec<Stage<W>>,
    pub wall: W,
    /// The bytes of one word, and how many times slower than a machine word it is.
    pub bytes: u64,
    pub effort: usize,
    _lease: Lease<'m>,
}

/// Sees a period, and one track's loss by waiting, its losses by each lot, and its mixed price.
type Visit<'v> = dyn FnMut(usize, Option<Number>, &[Number], &Number) + 'v;

impl Priced<'_> {
    /// Each item's price for a user's own function once the `barred` items are left out.
    pub fn custom_prices(&self, period: usize, barred: impl Fn(usize) -> bool) -> Vec<Number> {
        let (mut prices, scale) = (vec![Number::ZERO; self.instance.items()], self.network.scale());
        if let Some(custom) =
            self.instance.ordering_cost().custom.as_ref().filter(|_| cfg!(feature = "custom"))
        {
            for (weight, order) in &self.prices.mixes[period] {
                let order: Vec<usize> = order.iter().copied().filter(|&item| !barred(item)).collect();
                let weight = weight * scale;
                prices
                    .iter_mut()
                    .zip(custom.marginals(&order))
                    .for_each(|(price, more)| *price += more * &weight);
            }
        }
        prices
    }

    /// The work of one call of [`custom_prices`](Self::custom_prices).
    pub fn custom_effort(&self, period: usize) -> usize {
        let custom = self.instance.ordering_cost().custom.as_ref();
        custom.map_or(0, |custom| custom.effort() * custom.members.len() * self.prices.mixes[period].len())
    }

    /// Finds the tracks' shortest paths, last period first, showing `visit` each track's losses in each
    /// period: that of waiting, if it can, and those of its lots. Returns the price bound.
    pub async fn shortest_paths(&self, visit: &mut Visit<'_>) -> Result<Number, OutOfMemory> {
        let (tracks, gates) = (self.network.tracks(), self.network.gates());
        let periods = self.network.periods();
        // For each track, the cost of finishing from each node, last node first.
        let nodes: u64 = tracks.iter().map(|track| track.node(periods) as u64 + 4).sum();
        let _lease = self.meter.reserve(nodes * self.network.scale().footprint())?;
        let room = |track: &Track| Vec::with_capacity(track.node(periods) + 1);
        let mut after: Vec<Vec<Number>> = tracks.iter().map(room).collect();
        after.iter_mut().for_each(|after| after.push(Number::ZERO));
        let mut losses = Vec::new();
        for period in (0..periods).rev() {
            let mut custom = vec![Number::ZERO; tracks.len()];
            if !self.prices.mixes.is_empty() {
                let prices = self.custom_prices(period, |_| false);
                self.network.sole_tracks().for_each(|(item, track)| custom[track] = prices[item].clone());
            }
            let mut paid = custom.clone();
            gates
                .slots
                .iter()
                .enumerate()
                .for_each(|(at, slot)| paid[slot.member] += self.prices.slots[period].get(at));
            let mut work = self.custom_effort(period) + 10 * gates.slots.len();
            for (index, (track, after)) in tracks.iter().zip(&mut after).enumerate() {
                let waiting = if track.node(period + 1) > track.node(period) { None } else { after.pop() };
                let paid = &paid[index] + gates.linear[index].at(period);
                let lots = after.iter().rev().zip(0..track.lots(period));
                losses.clear();
                losses.extend(lots.map(|(after, lot)| track.lot(period, lot) + &paid + after));
                // A deadline is an open period, and its own lot is never left out.
                let best = losses.iter().chain(&waiting).min().cloned().unwrap_or_default();
                losses.iter_mut().for_each(|loss| *loss -= &best);
                visit(period, waiting.map(|waiting| waiting - &best), &losses, &custom[index]);
                work += 2 * (2 + losses.len()) * best.footprint() as usize;
                after.push(best);
            }
            self.meter.tick(work).await;
        }
        Ok(after.iter().filter_map(|after| after.last()).sum())
    }

    /// A loss that no gate's opening can bring back below `cap`.
    pub fn wall(&self, cap: &Number) -> Number {
        let custom = self.instance.ordering_cost().custom.as_ref();
        let own = custom.map_or(Number::ZERO, |custom| custom.dearest() * self.network.scale());
        self.network.gates().dearest() + own + cap + Number::ONE
    }
}

impl<'m, W: Word> Stages<'m, W> {
    /// The stages for a search among plans with less slack than `cap`.
    pub async fn new(
        priced: &Priced<'m>,
        cap: &Number,
        bytes: u64,
        effort: usize,
    ) -> Result<Self, OutOfMemory> {
        let (network, wall) = (priced.network, priced.wall(cap));
        let (tracks, gates) = (network.tracks(), network.gates());
        let lots: usize = tracks.iter().map(Track::all_lots).sum();
        let words = 4 * tracks.len() + 2 * gates.slots.len() + gates.gates.len() + 16;
        let lease = priced.meter.reserve(bytes * (words as u64 * network.periods() as u64 + lots as u64))?;
        let word = |value: &Number| W::of(value.min(&wall));
        let mut periods: Vec<Stage<W>> = Vec::with_capacity(network.periods());
        for period in 0..network.periods() {
            let price = |slot: usize| priced.prices.slots[period].get(slot);
            let raise = |slot: usize| gates.slots[slot].toll.as_ref().map(|toll| toll - price(slot));
            periods.push(Stage {
                cells: Vec::with_capacity(tracks.len()),
                lots: Vec::with_capacity(tracks.iter().map(|track| track.lots(period)).sum()),
                prices: (0..gates.slots.len()).map(|slot| word(&price(slot))).collect(),
                raises: (0..gates.slots.len())
                    .map(|slot| word(raise(slot).as_ref().unwrap_or(&wall)))
                    .collect(),
                costs: gates.gates.iter().map(|gate| word(gate.cost.at(period))).collect(),
                custom: Vec::new(),
            });
            priced.meter.tick((20 * gates.slots.len() + tracks.len()) * effort).await;
        }
        let mut fill = |period: usize, wait: Option<Number>, losses: &[Number], custom: &Number| {
            let stage = &mut periods[period];
            // A lot that loses `cap` by itself is in no plan of interest.
            let losses = &losses[..losses.iter().rposition(|loss| loss < cap).map_or(0, |last| last + 1)];
            stage.lots.extend(losses.iter().map(word));
            stage.custom.extend(priced.prices.mixes.first().map(|_| word(custom)));
            stage.cells.push(Cell {
                width: 1,
                next_width: 1,
                start: (stage.lots.len() - losses.len()) as u32,
                lots: losses.len() as u16,
                due: wait.is_none(),
                wait: word(wait.as_ref().unwrap_or(&wall)),
                order: word(losses.iter().min().unwrap_or(&wall)),
            });
        };
        priced.shortest_paths(&mut fill).await?;
        let mut widths = vec![1u16; tracks.len()];
        for stage in &mut periods {
            for (cell, width) in stage.cells.iter_mut().zip(&mut widths) {
                cell.width = *width;
                *width = (cell.width.max(cell.lots + 1) - u16::from(cell.due)).max(1);
                cell.next_width = *width;
            }
        }
        Ok(Self { periods, wall: W::of(&wall), bytes, effort, _lease: lease })
    }
}

impl<W: Word> Stage<W> {
    /// The slots whose prices fall when `gate` opens, or rise when it shuts, and by how much.
    pub fn steps(&self, gate: &Gate, open: bool) -> (Range<usize>, &[W]) {
        let slots = gate.slots.start..if open { gate.slots_end } else { gate.slots.end };
        (slots.clone(), &(if open { &self.prices } else { &self.raises })[slots])
    }

    /// The losses of these `tracks` after this period, in which their prices are `changes` above their
    /// quotes. Each track's are counted from its least.
    pub fn advance(&self, tracks: &[usize], mut before: &[W], changes: &[W], wall: &W) -> Vec<W> {
        let width = tracks.iter().map(|&track| usize::from(self.cells[track].next_width)).sum();
        let mut after = vec![wall.clone(); width];
        let mut rest = &mut after[..];
        for &track in tracks {
            let (cell, losses, out);
            cell = &self.cells[track];
            (losses, before) = before.split_at(cell.width.into());
            (out, rest) = rest.split_at_mut(cell.next_width.into());
            out[0] = losses[0].plus(&cell.wait).least(wall);
            let (ahead, ordered) = (&mut out[usize::from(!cell.due)..], losses[0].plus(&changes[track]));
            ahead.iter_mut().zip(&losses[1..]).for_each(|(out, loss)| out.clone_from(loss));
            let lots = &self.lots[cell.start as usize..][..cell.lots.into()];
            ahead.iter_mut().zip(lots).for_each(|(out, lot)| *out = ordered.plus(lot).least(out));
            let least = out[1..].iter().fold(out[0].clone(), W::least);
            out.iter_mut().for_each(|out| *out = out.minus(&least).least(wall));
        }
        after
    }
}
