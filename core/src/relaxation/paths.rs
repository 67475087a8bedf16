//! One track's exact shortest paths at given prices.

use alloc::vec;
use alloc::vec::Vec;

use crate::Number;
use crate::lp::effort;
use crate::model::Track;
use crate::work::Meter;

/// The cheapest way to and from each node of a track. `None` where there is no way.
pub(super) struct Paths<'t> {
    track: &'t Track,
    /// What an order costs in each period.
    prices: Vec<Number>,
    pub before: Vec<Option<Number>>,
    after: Vec<Option<Number>>,
    /// For each node, the last *cut* before it: a node that every path visits. A cut ends a *stretch*.
    pub stretch: Vec<u16>,
    /// The work of one operation on the longest cost so far.
    pub effort: usize,
}

fn lower(least: &mut Option<Number>, cost: Number) {
    if least.as_ref().is_none_or(|least| cost < *least) {
        *least = Some(cost);
    }
}

impl<'t> Paths<'t> {
    /// Finds the cheapest way to each node.
    pub async fn forward(track: &'t Track, prices: Vec<Number>, meter: &Meter) -> Self {
        let nodes = track.node(prices.len()) + 1;
        let (before, stretch) = (vec![None; nodes], vec![0; nodes + 1]);
        let mut paths = Self { track, prices, before, after: Vec::new(), stretch, effort: 0 };
        paths.before[0] = Some(Number::ZERO);
        let mut farthest = 0;
        for period in 0..paths.prices.len() {
            let (node, lots) = (track.node(period), track.lots(period));
            farthest = (node + lots).max(farthest);
            if track.node(period + 1) > node {
                paths.stretch[node + 2] =
                    if farthest <= node + 1 { node as u16 + 1 } else { paths.stretch[node + 1] };
            }
            let Some(paid) = paths.before[node].as_ref().map(|cost| cost + &paths.prices[period]) else {
                continue;
            };
            for index in 0..lots {
                let cost = track.lot(period, index) + &paid;
                lower(&mut paths.before[node + 1 + index], cost);
            }
            paths.effort = effort(&paid).max(paths.effort);
            meter.tick((1 + lots) * paths.effort).await;
        }
        paths
    }

    /// Finds the cheapest way on from each node.
    pub async fn backward(&mut self, meter: &Meter) {
        self.after = vec![None; self.before.len()];
        self.after[self.before.len() - 1] = Some(Number::ZERO);
        for period in (0..self.prices.len()).rev() {
            let (node, lots) = (self.track.node(period), self.track.lots(period));
            for index in 0..lots {
                if let Some(cost) = self.finishing(period, index) {
                    lower(&mut self.after[node], cost);
                }
            }
            meter.tick((1 + lots) * self.effort).await;
        }
    }

    #[inline(never)]
    fn finishing(&self, period: usize, index: usize) -> Option<Number> {
        let rest = self.after[self.track.node(period) + 1 + index].as_ref()?;
        Some(self.track.lot(period, index) + &self.prices[period] + rest)
    }

    /// How much dearer than the best path the best one through this lot is.
    pub fn regret(&self, period: usize, index: usize) -> Option<Number> {
        let before = self.before[self.track.node(period)].as_ref()?;
        Some(self.finishing(period, index)? + before - self.after[0].as_ref()?)
    }

    /// Whether the lot is a cheapest way to the node at which it ends.
    pub fn is_tight(&self, period: usize, index: usize) -> bool {
        let node = self.track.node(period);
        let cost = self.before[node]
            .as_ref()
            .map(|cost| self.track.lot(period, index) + &self.prices[period] + cost);
        cost == self.before[node + 1 + index]
    }

    pub fn is_cut(&self, node: usize) -> bool {
        usize::from(self.stretch[node + 1]) == node
    }

    /// The cost of reaching a node from the start of its stretch.
    pub fn potential(&self, node: usize) -> Number {
        let [start, end] = [self.stretch[node].into(), node].map(|node| self.before[node].as_ref());
        start.zip(end).map_or(Number::ZERO, |(start, end)| end - start)
    }
}
