//! Plans for one part: each track's shortest path at given prices, and re-planning item by item.

use alloc::vec;
use alloc::vec::Vec;

use super::walk::chosen;
use crate::Number;
use crate::cost::{Basket, OrderingCost};
use crate::model::{Network, Track};
use crate::work::{Lease, Meter, OutOfMemory};

/// The periods in which a track orders, and the cost of its lots.
#[derive(Clone, Default)]
pub(super) struct Path {
    periods: Vec<u16>,
    lots: Number,
}

/// The cheapest path when an order in a period costs `price`, or `None` where it is barred.
fn shortest(track: &Track, periods: usize, price: &dyn Fn(usize) -> Option<Number>) -> Option<Path> {
    // For each node: the least cost of reaching it, and the period of the last order on the way.
    let mut best: Vec<Option<(Number, usize)>> = vec![None; track.node(periods) + 1];
    best[0] = Some((Number::ZERO, 0));
    for period in (0..periods).filter(|&period| track.lots(period) > 0) {
        let node = track.node(period);
        let Some(paid) = best[node].as_ref().and_then(|best| Some(price(period)? + &best.0)) else {
            continue;
        };
        for (lot, best) in (0..track.lots(period)).zip(&mut best[node + 1..]) {
            let cost = track.lot(period, lot) + &paid;
            if best.as_ref().is_none_or(|best| cost <= best.0) {
                *best = Some((cost, period));
            }
        }
    }
    let (mut path, mut node) = (Path::default(), best.len() - 1);
    while node > 0 {
        let period = best[node].as_ref()?.1;
        path.lots += track.lot(period, node - track.node(period) - 1);
        path.periods.push(period as u16);
        node = track.node(period);
    }
    Some(path)
}

/// Each track's cheapest path under each period's setting of the gates, and of the items if there is a
/// `custom` function. `None` if some track has none, which is never so for a setting that a sweep found.
pub(super) async fn paths_under(
    network: &Network<'_>,
    settings: &[Vec<u32>],
    custom: bool,
    meter: &Meter,
) -> Result<Option<Vec<Path>>, OutOfMemory> {
    let gates = network.gates();
    // For each track, the gates in which it has a slot, and for each gate whether one above is open.
    let mut slots_of = vec![Vec::new(); gates.linear.len()];
    let _lease =
        meter.reserve(32 * gates.slots.len() as u64 + (settings.len() * gates.gates.len()) as u64)?;
    for (index, gate) in gates.gates.iter().enumerate() {
        gates.slots[gate.slots.clone()]
            .iter()
            .for_each(|slot| slots_of[slot.member].push((index, &slot.toll)));
    }
    let free = |setting: &Vec<u32>| {
        let mut until = 0;
        let covered = gates.gates.iter().enumerate().map(|(index, gate)| {
            until = if chosen(setting, index) { gate.end } else { until };
            index < until
        });
        covered.collect::<Vec<bool>>()
    };
    let (free, mut paths): (Vec<_>, _) =
        (settings.iter().map(free).collect(), Vec::with_capacity(slots_of.len()));
    for ((track, slots), linear) in network.tracks().iter().zip(&slots_of).zip(&gates.linear) {
        let price = |period: usize| {
            let let_in = !custom || chosen(&settings[period], gates.gates.len() + track.item());
            let mut tolls = slots.iter().filter(|slot| !free[period][slot.0]).map(|slot| slot.1.as_ref());
            tolls.try_fold(linear.at(period).clone(), |sum, toll| Some(sum + toll?)).filter(|_| let_in)
        };
        let Some(path) = shortest(track, settings.len(), &price) else { return Ok(None) };
        paths.push(path);
        meter
            .tick(
                (settings.len() * (1 + slots.len()) + track.all_lots())
                    * network.scale().footprint() as usize,
            )
            .await;
    }
    Ok(Some(paths))
}

/// A push towards another plan: for one round of re-planning, one period is barred and another's joint
/// cost is waived.
#[derive(Clone, Copy, Default)]
pub(super) struct Nudge {
    pub close: Option<usize>,
    pub open: Option<usize>,
}

/// A part's plan, with each period's order kept ready for costing.
pub(super) struct Draft<'a> {
    network: &'a Network<'a>,
    cost: &'a OrderingCost,
    meter: &'a Meter,
    paths: Vec<Path>,
    /// Each period's order, and its joint cost.
    baskets: Vec<(Basket<'a>, Number)>,
    _lease: Lease<'a>,
}

impl<'a> Draft<'a> {
    /// A draft in which no track has a path yet.
    pub fn new(
        network: &'a Network<'a>,
        cost: &'a OrderingCost,
        meter: &'a Meter,
    ) -> Result<Self, OutOfMemory> {
        let (tracks, periods) = (network.tracks().len() as u64, network.periods() as u64);
        let lease = meter.reserve(periods * (80 + cost.basket_bytes()) + tracks * (48 + 4 * periods))?;
        let baskets = vec![(cost.basket(), Number::ZERO); network.periods()];
        Ok(Self {
            network,
            cost,
            meter,
            paths: vec![Path::default(); network.tracks().len()],
            baskets,
            _lease: lease,
        })
    }

    /// The tracks of each item.
    fn items(&self) -> impl Iterator<Item = core::ops::Range<usize>> + use<'a> {
        self.network.tracks().chunk_by(|a, b| a.item() == b.item()).scan(0, |start, tracks| {
            *start += tracks.len();
            Some(*start - tracks.len()..*start)
        })
    }

    /// Whether any of these tracks orders, in each period.
    fn orders(&self, tracks: core::ops::Range<usize>) -> Vec<bool> {
        let mut orders = vec![false; self.baskets.len()];
        self.paths[tracks]
            .iter()
            .flat_map(|path| &path.periods)
            .for_each(|&period| orders[usize::from(period)] = true);
        orders
    }

    /// Takes these paths, one for each track, in place of having none.
    pub async fn adopt(&mut self, paths: Vec<Path>) {
        self.paths = paths;
        for tracks in self.items() {
            let (item, orders) = (self.network.tracks()[tracks.start].item(), self.orders(tracks));
            self.baskets
                .iter_mut()
                .zip(orders)
                .filter(|entry| entry.1)
                .for_each(|(basket, _)| basket.0.add(item));
            self.meter.tick(20 * self.baskets.len()).await;
        }
        for (period, (basket, joint)) in self.baskets.iter_mut().enumerate() {
            *joint = basket.joint(period);
            self.meter.tick(self.cost.effort()).await;
        }
    }

    /// Re-plans each item in turn, at what it adds to the others' orders. Without a nudge no step
    /// makes the plan dearer.
    pub async fn replan(&mut self, nudge: Nudge) {
        let (network, periods) = (self.network, self.baskets.len());
        for tracks in self.items() {
            let (item, before) = (network.tracks()[tracks.start].item(), self.orders(tracks.clone()));
            // What the item adds to each period's joint cost.
            let mut added = Vec::with_capacity(periods);
            for (period, (basket, joint)) in self.baskets.iter_mut().enumerate() {
                let useful = network.tracks()[tracks.clone()].iter().any(|track| track.lots(period) > 0);
                added.push(useful.then(|| basket.joint_if_toggled(period, item, before[period]) - &*joint));
                self.meter.tick(if useful { self.cost.effort() } else { tracks.len() }).await;
            }
            let price = |t: usize| {
                let joint = added[t].as_ref().filter(|_| nudge.close != Some(t))?;
                let joint = if nudge.open == Some(t) { Number::ZERO } else { joint.abs() };
                Some((joint + self.cost.setup(item, t)) * network.scale())
            };
            let prices: Vec<Option<Number>> = (0..periods).map(price).collect();
            // An item's tracks share its orders, so each pays only where no other of them orders.
            let mut users = vec![0u32; periods];
            let count = |users: &mut [u32], path: &Path, by: i32| {
                path.periods
                    .iter()
                    .for_each(|&t| users[usize::from(t)] = users[usize::from(t)].wrapping_add_signed(by));
            };
            self.paths[tracks.clone()].iter().for_each(|path| count(&mut users, path, 1));
            for (track, path) in network.tracks()[tracks.clone()].iter().zip(&mut self.paths[tracks]) {
                count(&mut users, path, -1);
                let price = |t: usize| if users[t] > 0 { Some(Number::ZERO) } else { prices[t].clone() };
                *path = shortest(track, periods, &price).unwrap_or_else(|| path.clone());
                count(&mut users, path, 1);
                self.meter.tick((periods + track.all_lots()) * network.scale().footprint() as usize).await;
            }
            for (period, (basket, joint)) in self.baskets.iter_mut().enumerate() {
                if let Some(change) = added[period].as_ref().filter(|_| before[period] != (users[period] > 0))
                {
                    if before[period] {
                        basket.remove(item)
                    } else {
                        basket.add(item)
                    }
                    *joint += change;
                }
            }
        }
    }

    /// The plan's lines, as (period, item).
    pub fn lines(&self) -> Vec<(u32, u32)> {
        let mut lines = Vec::with_capacity(self.paths.iter().map(|path| path.periods.len()).sum());
        for tracks in self.items() {
            let (item, orders) = (self.network.tracks()[tracks.start].item() as u32, self.orders(tracks));
            lines.extend((0..).zip(orders).filter(|order| order.1).map(|(period, _)| (period, item)));
        }
        self.meter.count(10 * lines.len());
        lines
    }

    /// The plan's scaled cost.
    pub fn total(&self) -> Number {
        let setups =
            self.lines().into_iter().map(|(period, item)| self.cost.setup(item as usize, period as usize));
        let ordering: Number = setups.chain(self.baskets.iter().map(|basket| &basket.1)).sum();
        ordering * self.network.scale() + self.paths.iter().map(|path| &path.lots).sum::<Number>()
    }
}

#[cfg(feature = "custom")]
impl Draft<'_> {
    pub fn periods(&self) -> usize {
        self.baskets.len()
    }

    pub fn has_order(&self, period: usize) -> bool {
        self.paths.iter().any(|path| path.periods.contains(&(period as u16)))
    }

    pub fn copy(&self) -> Result<Self, OutOfMemory> {
        let mut copy = Self::new(self.network, self.cost, self.meter)?;
        copy.paths.clone_from(&self.paths);
        copy.baskets.clone_from(&self.baskets);
        Ok(copy)
    }
}
