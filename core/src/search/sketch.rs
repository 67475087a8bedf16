//! A first search of a large catalogue, on short lots alone.
//!
//! A lot is ruled out only once an extra order would save what the item costs on its own, and with
//! thousands of items to share a truck that is thousands of times what it ever pays. Lots, and with them
//! the work for each item, would grow with the catalogue. A sketch rules them out at a *ceiling* on the
//! item's price instead. Its plans are real plans, and so is its price bound as long as prices stay
//! under their ceilings. Its sweeps prove nothing.

use alloc::vec;
use alloc::vec::Vec;

use super::Run;
use crate::Number;
use crate::model::{Network, NetworkError};
use crate::prices::Prices;

/// A ceiling is this many times the item's share of its gates.
const HEADROOM: f64 = 6.0;

/// A sketch is made when the ceilings are, on the whole, below this part of the gates' costs.
const WORTHWHILE: f64 = 0.125;

impl Run<'_> {
    /// Each item's ceiling on its joint cost, or nothing if a sketch would save little. An item's share of
    /// a gate goes by what its largest demand costs to hold for a period, against that of all members.
    pub async fn ceilings(&self) -> Result<Vec<Number>, NetworkError> {
        let (instance, cost) = (self.instance, self.instance.ordering_cost());
        if cost.has_custom() || (instance.items() as f64) < 2.0 * HEADROOM / WORTHWHILE {
            return Ok(Vec::new());
        }
        let _lease = self.meter.reserve(cost.gates_bytes() + 64 * instance.items() as u64)?;
        // For each item, the largest such cost and the mean over all periods.
        let mut holding = Vec::with_capacity(instance.items());
        for item in 0..instance.items() {
            let needs = instance.needs(item).map_err(NetworkError::Infeasible)?;
            let early = needs.points().iter().filter(|need| need.first < need.last);
            let extra = early.map(|need| {
                (needs.cost(need, need.last - 1) - needs.cost(need, need.last)).to_f64().max(0.0)
            });
            let (largest, sum) =
                extra.fold((0.0f64, 0.0), |(largest, sum), extra| (largest.max(extra), sum + extra));
            holding.push((largest, sum / instance.periods() as f64));
            self.meter.tick(100 * instance.periods()).await;
        }
        let (gates, mut shares, mut whole) = (cost.gates(), vec![0.0; instance.items()], 0.0);
        for gate in gates.roots().map(|root| &gates.gates[root]) {
            let slots = &gates.slots[gate.slots.start..gate.slots_end];
            let total: f64 = slots.iter().map(|slot| holding[slot.member].1).sum();
            let dearest = gate.cost.values().iter().max().map_or(0.0, Number::to_f64);
            for slot in slots {
                // Without holding costs the ratio is not a number, and the share is the whole gate.
                let share = HEADROOM * (holding[slot.member].0 / total + 1.0 / slots.len() as f64);
                shares[slot.member] += dearest * share.min(1.0);
            }
            whole += dearest * slots.len() as f64;
            self.meter.tick(20 * slots.len()).await;
        }
        if !(whole.is_normal() && shares.iter().sum::<f64>() < WORTHWHILE * whole) {
            return Ok(Vec::new());
        }
        let unit = gates.dearest() / Number::from(1 << 30);
        let ceiling = |(item, share): (usize, &f64)| {
            gates.linear[item].at(0) - cost.setup(item, 0)
                + &unit * Number::from((share / unit.to_f64()) as i64)
        };
        Ok(shares.iter().enumerate().map(ceiling).collect())
    }

    /// How far the tracks' prices are above their scaled `ceilings`, in all. Lowering them by that much
    /// would make every lot that the sketch left out useless, and take no more than that off the bound.
    pub(super) async fn overshoot(
        &self,
        network: &Network<'_>,
        prices: &Prices<'_>,
        ceilings: &[Number],
    ) -> Number {
        let (gates, cost, mut overshoot) = (network.gates(), self.instance.ordering_cost(), Number::ZERO);
        for (period, slots) in prices.slots.iter().enumerate() {
            let mut paid: Vec<Number> = gates.linear.iter().map(|linear| linear.at(period).clone()).collect();
            gates.slots.iter().enumerate().for_each(|(index, slot)| paid[slot.member] += slots.get(index));
            for (item, track) in network.sole_tracks() {
                let allowed = cost.setup(item, period) * network.scale() + &ceilings[item];
                overshoot += (&paid[track] - allowed).max(Number::ZERO);
            }
            self.meter.tick(10 * gates.slots.len() + 40 * paid.len()).await;
        }
        overshoot
    }
}
