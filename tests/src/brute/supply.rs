//! What holding and buying one item costs, given the periods in which it is ordered.

use sjrp_core::Number;
use sjrp_core::model::{Demand, Holding, Instance, Item, Spec};

use crate::generate::Case;

/// One item's requirements, each with what it costs from an order in each period.
pub(super) struct Supply {
    unavoidable: Number,
    offers: Vec<Vec<Option<Number>>>,
}

impl Supply {
    pub fn new(case: &Case, index: usize) -> Self {
        let (spec, item) = (&case.spec, &case.spec.items[index]);
        let periods = spec.periods;
        let perishes = (0..periods).any(|period| unit_holding(item, periods, 0, period).is_none());
        let mut supply = match &item.demand {
            Demand::Windows(windows) => {
                let inside = |&(first, last): &(usize, usize)| {
                    (0..periods)
                        .map(|period| (first..=last).contains(&period).then_some(Number::ZERO))
                        .collect()
                };
                Self { unavoidable: Number::ZERO, offers: windows.iter().map(inside).collect() }
            }
            _ if perishes && item.safety_stock.is_positive() => Self::from_core(spec, item),
            Demand::Quantities(demand) => Self::from_quantities(spec, item, demand),
            other => unreachable!("{other:?} is never generated"),
        };
        for offers in &mut supply.offers {
            spec.closed.iter().for_each(|&period| offers[period] = None);
        }
        supply
    }

    /// The least cost with orders in these periods, or `None` if they do not suffice.
    pub fn cost(&self, ordered: &dyn Fn(usize) -> bool) -> Option<Number> {
        self.offers.iter().try_fold(self.unavoidable.clone(), |total, offers| {
            let open = offers.iter().enumerate().filter(|offer| ordered(offer.0));
            Some(total + open.filter_map(|offer| offer.1.as_ref()).min()?)
        })
    }

    /// Numbers the bought units in the order of their use, and cuts that axis wherever the period in
    /// which they are due, or used, changes.
    fn from_quantities(spec: &Spec, item: &Item, demand: &[Number]) -> Self {
        let periods = spec.periods;
        let first_open = (0..periods).find(|period| !spec.closed.contains(period)).unwrap_or(periods);
        let (unavoidable, short, left) = use_given_stock(item, demand);
        let used: Vec<Number> = (1..=periods).map(|end| short[..end].iter().sum()).collect();
        let cushion = |period: usize| {
            let wanted = period >= first_open + item.lead_time && item.safety_stock > left[period];
            if wanted { &item.safety_stock - &left[period] } else { Number::ZERO }
        };
        let due: Vec<Number> = (0..periods).map(|period| &used[period] + cushion(period)).collect();
        let mut cuts: Vec<&Number> = used.iter().chain(&due).chain([const { &Number::ZERO }]).collect();
        cuts.sort();
        cuts.dedup();
        let offers = |cut: &[&Number]| {
            let reaches =
                |totals: &[Number]| totals.iter().position(|total| total >= cut[1]).unwrap_or(periods);
            let offer = |period: usize| {
                let arrival = Some(period + item.lead_time).filter(|&arrival| arrival <= reaches(&due))?;
                let unit = unit_holding(item, periods, arrival, reaches(&used))? + item.price.at(period);
                Some(unit * (cut[1] - cut[0]))
            };
            (0..periods).map(offer).collect()
        };
        Self { unavoidable, offers: cuts.windows(2).map(offers).collect() }
    }

    fn from_core(spec: &Spec, item: &Item) -> Self {
        let mut alone = Spec::new(spec.periods);
        (alone.items, alone.closed) = (vec![item.clone()], spec.closed.clone());
        let instance = Instance::new(alone).expect("the item is valid");
        let Ok(needs) = instance.needs(0) else {
            return Self { unavoidable: Number::ZERO, offers: vec![vec![None; spec.periods]] };
        };
        let offers = needs.points().iter().map(|need| {
            let offer = |period| (need.first..=need.last).contains(&period).then(|| needs.cost(need, period));
            (0..spec.periods).map(offer).collect()
        });
        Self { unavoidable: needs.unavoidable().clone(), offers: offers.collect() }
    }
}

/// Spends stock and receipts, oldest first. Returns their holding cost and, for each period, the demand
/// that they leave unmet and what is left of them at its end.
fn use_given_stock(item: &Item, demand: &[Number]) -> (Number, Vec<Number>, Vec<Number>) {
    let periods = demand.len();
    let (mut cost, mut short, mut left) = (Number::ZERO, demand.to_vec(), vec![Number::ZERO; periods]);
    let lots = [(0, &item.stock)].into_iter().chain(item.receipts.iter().enumerate());
    for (arrival, quantity) in lots {
        let (mut rest, mut last_usable) = (quantity.clone(), None);
        for period in arrival..periods {
            let Some(holding) = unit_holding(item, periods, arrival, period) else { break };
            let taken = (&rest).min(&short[period]).clone();
            cost += &taken * holding;
            short[period] -= &taken;
            rest -= taken;
            left[period] += &rest;
            last_usable = Some(period);
        }
        // What is never used is still on the shelf at the end of its last usable period.
        if let Some(last) = last_usable {
            cost += rest * unit_holding(item, last + 1, arrival, last + 1).expect("it was usable then");
        }
    }
    (cost, short, left)
}

/// The holding cost of a unit that is used in `period`, or `None` if it cannot be. With `period` equal
/// to `end`, the unit outlasts the period before.
fn unit_holding(item: &Item, end: usize, arrival: usize, period: usize) -> Option<Number> {
    let last = period.min(end - 1);
    if item.shelf_life.is_some_and(|life| last - arrival >= life) {
        return None;
    }
    match &item.holding {
        Holding::Rate(rates) => Some((arrival..period).map(|kept| rates.at(kept)).sum()),
        Holding::ByAge(totals) => totals.get(last - arrival).cloned(),
        Holding::Matrix(rows) => rows[last][arrival].clone(),
        other => unreachable!("{other:?} is never generated"),
    }
}
