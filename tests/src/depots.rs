//! Instances too large for brute force: a truck with a tariff, and a dock for each group.

use sjrp_core::Number;
use sjrp_core::cost::{Charge, Tier};
use sjrp_core::model::{Demand, Holding, Item, Spec};

/// The same instance for the same arguments, for ever: saved certificates in the tests depend on it.
/// The truck is the first charge, item i is in group i modulo `groups`, and costs are whole cents.
pub fn depots(seed: u64, items: usize, periods: usize, groups: usize) -> Spec {
    let mut state = seed;
    let mut roll = |low: i64, high: i64| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        low + (state >> 33) as i64 % (high - low + 1)
    };
    let mut spec = Spec::new(periods);
    for index in 0..items {
        let demand = (0..periods).map(|_| roll(-3, 9).max(0).into()).collect();
        let mut item = Item::new(format!("item {index}"), Demand::Quantities(demand));
        item.holding = Holding::Rate(Number::ratio(roll(20, 300), 100).into());
        (item.setup, item.group) = (roll(0, 12).into(), Some(format!("dock {}", index % groups)));
        item.weights.push(("slots".into(), roll(1, 4).into()));
        spec.items.push(item);
    }
    let mut truck = Charge::new("truck");
    (truck.fixed, truck.by) = ((roll(2, 6) * items as i64).into(), Some("slots".into()));
    truck.rates =
        vec![Tier { up_to: Some(items.into()), rate: 4.into() }, Tier { up_to: None, rate: 1.into() }];
    spec.charges.push(truck);
    for group in 0..groups {
        let mut dock = Charge::new(format!("dock {group}"));
        (dock.fixed, dock.groups) = ((roll(3, 9) * (items / groups) as i64).into(), vec![dock.name.clone()]);
        spec.charges.push(dock);
    }
    spec
}
