//! The plans that a planner would make without coordinating items, to measure savings against.

use alloc::vec;
use alloc::vec::Vec;

use super::{Instance, Needs, Plan, PlanError};
use crate::Number;

impl Instance {
    /// Lot-for-lot: every demand is ordered at the last moment. A window that an earlier one's order
    /// falls in gets no order of its own.
    pub fn lot_for_lot(&self) -> Result<Plan, PlanError> {
        self.item_by_item(|item, needs| {
            let windows = matches!(self.spec().items[item].demand, super::Demand::Windows(_));
            let mut periods: Vec<usize> = Vec::new();
            for need in needs.points() {
                if periods.last().is_none_or(|&last| last < if windows { need.first } else { need.last }) {
                    periods.push(need.last);
                }
            }
            periods
        })
    }

    /// Every item is planned as if it paid each order's charges alone, by Wagner and Whitin's
    /// recursion. Items that happen to meet in a period then share its charges.
    pub fn each_alone(&self) -> Result<Plan, PlanError> {
        let cost = self.ordering_cost();
        self.item_by_item(|item, needs| {
            let mut basket = cost.basket();
            basket.add(item);
            let alone = |t: usize| self.is_open(t).then(|| basket.joint(t) + cost.setup(item, t));
            wagner_whitin(needs, &(0..self.periods()).map(alone).collect::<Vec<_>>())
        })
    }

    fn item_by_item(&self, orders: impl Fn(usize, &Needs<'_>) -> Vec<usize>) -> Result<Plan, PlanError> {
        let mut schedule = vec![Vec::new(); self.periods()];
        for item in 0..self.items() {
            let needs = self.needs(item).map_err(PlanError::Infeasible)?;
            orders(item, &needs).into_iter().for_each(|period| schedule[period].push(item));
        }
        self.plan(&schedule)
    }
}

/// The cheapest order periods when each order serves a run of demand points. `fixed` is an order's cost
/// in each open period.
fn wagner_whitin(needs: &Needs<'_>, fixed: &[Option<Number>]) -> Vec<usize> {
    let points = needs.points();
    // From each point on: the least cost, the first order's period, and the first point that it leaves.
    let mut best: Vec<Option<(Number, usize, usize)>> = vec![None; points.len()];
    for (period, order) in fixed.iter().enumerate().rev() {
        let Some(mut spent) = order.clone() else { continue };
        let start = points.partition_point(|need| need.last < period);
        for (at, need) in points.iter().enumerate().skip(start).take_while(|point| point.1.first <= period) {
            let carried = needs.cost(need, period);
            // Once a point alone pays for an order of its own, no longer run is worth trying.
            let own = fixed[need.last].as_ref().map(|order| order + needs.cost(need, need.last));
            if own.is_some_and(|own| own < carried) {
                break;
            }
            spent += carried;
            let total = match best.get(at + 1) {
                None => spent.clone(),
                Some(Some(rest)) => &spent + &rest.0,
                Some(None) => continue,
            };
            if best[start].as_ref().is_none_or(|known| total < known.0) {
                best[start] = Some((total, period, at + 1));
            }
        }
    }
    let step = |at: usize| best.get(at)?.as_ref();
    core::iter::successors(step(0), |order| step(order.2)).map(|order| order.1).collect()
}
