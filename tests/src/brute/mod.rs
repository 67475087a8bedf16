//! Exact answers by exhaustive search, worked out from the format's definitions.
//!
//! Nothing here uses the core's gates, lots or solver. Two things that the format leaves to the core are
//! taken from it: the knots of `power` and `log` curves, and when a perishable safety stock is renewed.

mod orders;
mod shelf;
mod supply;

use sjrp_core::Number;

use crate::generate::Case;
pub use orders::{members, order_costs};
pub use shelf::play;
use supply::Supply;

/// Whether any plan supplies `item`.
pub fn is_suppliable(case: &Case, item: usize) -> bool {
    Supply::new(case, item).cost(&|_| true).is_some()
}

/// The cost of paying for every line of `schedule` and buying the best quantities, if it is feasible.
pub fn schedule_cost(case: &Case, schedule: &[Vec<usize>]) -> Option<Number> {
    let (costs, mut total) = (order_costs(case), Number::ZERO);
    for (period, items) in schedule.iter().enumerate().filter(|entry| !entry.1.is_empty()) {
        if case.spec.closed.contains(&period) {
            return None;
        }
        total += costs.get(period)?.get(items.iter().fold(0, |set, item| set | 1 << item))?;
    }
    for item in 0..case.spec.items.len() {
        let ordered = |period: usize| schedule.get(period).is_some_and(|items| items.contains(&item));
        total += Supply::new(case, item).cost(&ordered)?;
    }
    Some(total)
}

/// The least cost of any plan, if there is one. The time is exponential in items and periods.
pub fn optimum(case: &Case) -> Option<Number> {
    let mut search = Search {
        orders: order_costs(case),
        calendars: (0..case.spec.items.len()).map(|item| calendars(case, item)).collect(),
        sets: vec![0; case.spec.periods],
        best: None,
    };
    let floors: Option<Vec<Number>> =
        search.calendars.iter().map(|options| options.first().map(|option| option.0.clone())).collect();
    search.extend(0, floors?.iter().sum());
    search.best
}

/// An item's sets of order periods with their holding and purchase costs, cheapest first. A set is left
/// out when one of its orders saves nothing, since ordering costs are monotone.
fn calendars(case: &Case, item: usize) -> Vec<(Number, Vec<usize>)> {
    let supply = Supply::new(case, item);
    let costs: Vec<Option<Number>> =
        (0..1usize << case.spec.periods).map(|set| supply.cost(&|period| set >> period & 1 == 1)).collect();
    let useful = |set: usize| members(set).iter().all(|period| costs[set ^ 1 << period] != costs[set]);
    let mut kept: Vec<_> = (0..costs.len())
        .filter_map(|set| Some((costs[set].clone().filter(|_| useful(set))?, members(set))))
        .collect();
    kept.sort();
    kept
}

struct Search {
    orders: Vec<Vec<Number>>,
    calendars: Vec<Vec<(Number, Vec<usize>)>>,
    /// The items placed so far in each period.
    sets: Vec<usize>,
    best: Option<Number>,
}

impl Search {
    /// `cost` counts the items before `item` in full, and the others' least holding and purchases.
    fn extend(&mut self, item: usize, cost: Number) {
        if self.best.as_ref().is_some_and(|best| cost >= *best) {
            return;
        }
        if item == self.calendars.len() {
            self.best = Some(cost);
            return;
        }
        let options = std::mem::take(&mut self.calendars[item]);
        for (own, periods) in &options {
            let mut cost = &cost + own - &options[0].0;
            for &period in periods {
                cost -= &self.orders[period][self.sets[period]];
                self.sets[period] ^= 1 << item;
                cost += &self.orders[period][self.sets[period]];
            }
            self.extend(item + 1, cost);
            periods.iter().for_each(|&period| self.sets[period] ^= 1 << item);
        }
        self.calendars[item] = options;
    }
}
