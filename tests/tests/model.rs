//! Validation, ordering costs and the theorem's factor.

use sjrp_core::cost::{Charge, Custom, Log, PerPeriod, Power, Tier};
use sjrp_core::model::{Demand, Holding, Instance, Item, Outside, Spec};
use sjrp_core::{Number, limits};
use sjrp_tests::check;
use sjrp_tests::generate::Coverage;
use sjrp_tests::invariants::costs;

fn numbers(values: &[i32]) -> Vec<Number> {
    values.iter().map(|&value| value.into()).collect()
}

fn tiers(tiers: &[(Option<i32>, i32)]) -> Vec<Tier> {
    tiers.iter().map(|&(up_to, rate)| Tier { up_to: up_to.map(Number::from), rate: rate.into() }).collect()
}

fn of(name: &str, parts: &[&str]) -> Charge {
    let mut charge = Charge::new(name);
    charge.of = parts.iter().map(|&part| part.into()).collect();
    charge.rates = tiers(&[(Some(12), 2), (None, 1)]);
    charge
}

/// Milk and rice on one truck, over two periods.
fn grocer(change: impl FnOnce(&mut Spec)) -> Spec {
    let mut spec = Spec::new(2);
    for (name, group, slots) in [("milk", "chilled", 2), ("rice", "dry", 1)] {
        let mut item = Item::new(name, Demand::Quantities(numbers(&[1, 1])));
        (item.group, item.weights) = (Some(group.into()), vec![("slots".into(), slots.into())]);
        spec.items.push(item);
    }
    let mut truck = Charge::new("truck");
    (truck.fixed, truck.by) = (10.into(), Some("slots".into()));
    truck.rates = tiers(&[(Some(2), 3), (None, 1)]);
    spec.charges.push(truck);
    change(&mut spec);
    spec
}

/// Holds that the message starts with `start`, and goes on to a remedy.
#[track_caller]
fn refused(start: &str, change: impl FnOnce(&mut Spec)) {
    let message = Instance::new(grocer(change)).expect_err(start).to_string();
    assert!(message.starts_with(start), "{message}");
    assert!(message.contains("; ") && !message.contains(['#', '{']), "{message}");
}

#[track_caller]
fn milk_refused(start: &str, change: impl FnOnce(&mut Item)) {
    refused(&format!("item \"milk\", {start}"), |spec| change(&mut spec.items[0]));
}

#[track_caller]
fn truck_refused(start: &str, change: impl FnOnce(&mut Charge)) {
    refused(&format!("charge \"truck\", {start}"), |spec| change(&mut spec.charges[0]));
}

#[test]
fn a_bad_horizon_is_refused() {
    refused("`periods`: there are no periods", |spec| spec.periods = 0);
    refused("`periods`: 5001 periods are above the limit of 5000", |spec| spec.periods = 5_001);
    refused("`closed`, entry 2: the period is outside", |spec| spec.closed = vec![0, 2]);
    refused("`items`: 100001 items", |spec| spec.items.resize(limits::ITEMS + 1, spec.items[0].clone()));
    refused("`items`: items times periods is 5005000", |spec| {
        spec.periods = 5_000;
        spec.items.resize(1_001, spec.items[0].clone());
    });
}

#[test]
fn a_bad_item_is_refused() {
    refused("item \"milk\", `name`: duplicate name, at positions 1 and 2", |spec| {
        spec.items[1].name = "milk".into()
    });
    refused("item \"\", `name`: the name is empty", |spec| spec.items[1].name.clear());
    milk_refused("`demand`: it has 1 entries for 2", |milk| milk.demand = Demand::Quantities(numbers(&[1])));
    milk_refused("`demand`, entry 2: the number is neg", |milk| {
        milk.demand = Demand::Quantities(numbers(&[1, -1]))
    });
    milk_refused("`setup`: the number is negative", |milk| milk.setup = (-1).into());
    milk_refused("`price`: it has 0 entries", |milk| milk.price = PerPeriod::Varying(Vec::new()));
    milk_refused("`stock`: the number is negative", |milk| milk.stock = (-1).into());
    milk_refused("`stock`: this number", |milk| milk.stock = Number::from(2).pow(4_096));
    milk_refused("`safety_stock`: the number is negative", |milk| milk.safety_stock = (-1).into());
    milk_refused("`receipts`: it has 3 entries", |milk| milk.receipts = numbers(&[0, 0, 0]));
    milk_refused("`shelf_life`: 0 periods", |milk| milk.shelf_life = Some(0));
    milk_refused("`weights`, entry 1: the number is negative", |milk| milk.weights[0].1 = (-1).into());
    milk_refused("`weights`: \"slots\" is given twice", |milk| milk.weights.extend_from_within(..));
    milk_refused("`weights`: 1001 keys", |milk| milk.weights.resize(1_001, milk.weights[0].clone()));
    milk_refused("`safety_stock`: this number, or the common denominator", |milk| {
        milk.stock = Number::ratio(1, 2).pow(3_000);
        milk.safety_stock = Number::ratio(1, 3).pow(1_000);
    });
}

#[test]
fn bad_windows_are_refused() {
    milk_refused("`windows`, entry 1: a window is", |milk| milk.demand = Demand::Windows(vec![(1, 0)]));
    milk_refused("`windows`, entry 2: a window is", |milk| {
        milk.demand = Demand::Windows(vec![(0, 0), (1, 2)])
    });
    milk_refused("`windows`: 5001 windows", |milk| milk.demand = Demand::Windows(vec![(0, 0); 5_001]));
    milk_refused("`lead_time`: an item with `windows`", |milk| {
        (milk.demand, milk.lead_time) = (Demand::Windows(vec![(0, 1)]), 1);
    });
}

#[test]
fn bad_holding_is_refused() {
    let matrix =
        |last: [Option<i32>; 2]| Holding::Matrix(vec![vec![None], last.map(|h| h.map(Number::from)).into()]);
    for (start, holding) in [
        ("`holding`: the number is negative", Holding::Rate((-1).into())),
        ("`holding_by_age`: the list is empty", Holding::ByAge(Vec::new())),
        ("`holding_by_age`, entry 3: the cost falls", Holding::ByAge(numbers(&[0, 2, 1]))),
        ("`holding_matrix`: it has 0 entries", Holding::Matrix(Vec::new())),
        (
            "`holding_matrix`, entry 2: the row has 1 entries and needs 2",
            Holding::Matrix(vec![vec![None]; 2]),
        ),
        ("`holding_matrix`, entry 2: the row is not monotone", matrix([Some(1), Some(2)])),
        ("`holding_matrix`, entry 2: the row is not monotone", matrix([Some(1), None])),
        ("`holding_matrix`, entry 2: the number is negative", matrix([Some(1), Some(-1)])),
    ] {
        milk_refused(start, |milk| milk.holding = holding);
    }
}

#[test]
fn a_bad_charge_is_refused() {
    truck_refused("`fixed`: the number is negative", |truck| truck.fixed = (-1).into());
    truck_refused("`groups`: no item is in the group \"wet\"", |truck| truck.groups = vec!["wet".into()]);
    truck_refused("`items`: no item is named \"tea\"", |truck| truck.items = vec!["tea".into()]);
    truck_refused("`by`: item \"milk\" has no such key", |truck| truck.by = Some("kg".into()));
    for (start, rates) in [
        ("`rates`, entry 2: the rate rises", &[(Some(1), 1), (None, 2)][..]),
        ("`rates`, entry 1: every tier but the last", &[(Some(1), 1)]),
        ("`rates`, entry 1: every tier but the last", &[(None, 2), (None, 1)]),
        ("`rates`, entry 1: `up_to` is not above", &[(Some(0), 2), (None, 1)]),
        ("`rates`, entry 2: `up_to` is not above", &[(Some(2), 3), (Some(2), 2), (None, 1)]),
        ("`rates`, entry 1: the number is negative", &[(None, -1)]),
        ("`rates`: 1001 tiers", &[(None, 1); 1_001]),
    ] {
        truck_refused(start, |truck| truck.rates = tiers(rates));
    }
    for exponent in [0, 2] {
        let power = Power { scale: Number::ONE, exponent: exponent.into() };
        truck_refused("`power`: the exponent must be", |truck| truck.power = Some(power));
    }
    truck_refused("`log`: the knee must be", |truck| {
        truck.log = Some(Log { scale: 1.into(), knee: 0.into() })
    });
    for tolerance in [Number::ONE, Number::ratio(1, 1_000_001)] {
        truck_refused("`tolerance`: it must be below 1", |truck| truck.tolerance = tolerance);
    }
    refused("charge \"truck\", `name`: duplicate name", |spec| spec.charges.extend_from_within(..));
    refused("`charges`: 1001 charges", |spec| spec.charges.resize(1_001, Charge::new("same")));
    refused("charge \"truck\", `rates`: items times tiers comes to", |spec| {
        spec.items = (0..2_500).map(|at| Item::new(at.to_string(), Demand::Windows(Vec::new()))).collect();
        let steps: Vec<_> = (1..=1_000).map(|at| (Some(at).filter(|&at| at < 1_000), 1_000 - at)).collect();
        (spec.charges[0].by, spec.charges[0].rates) = (None, tiers(&steps));
    });
}

#[test]
fn bad_nesting_is_refused() {
    for (start, charges) in [
        ("no charge is named \"van\"", vec![of("a", &["van"])]),
        ("\"truck\" is listed in `of` twice", vec![of("b", &["truck"]), of("a", &["truck"])]),
        ("the charge is part of its own load", vec![of("a", &["a"])]),
        ("the charge is part of its own load", vec![of("a", &["b", "truck"]), of("b", &["a"])]),
    ] {
        refused(&format!("charge \"a\", `of`: {start}"), |spec| spec.charges.extend(charges));
    }
    refused("charge \"a\", `of`: the load comes from", |spec| {
        spec.charges.push(of("a", &["truck"]));
        spec.charges[1].by = Some("slots".into());
    });
    let stack = |spec: &mut Spec, levels: usize| {
        (1..levels).for_each(|at| spec.charges.push(of(&at.to_string(), &[&spec.charges[at - 1].name])));
    };
    refused("charge \"truck\", `of`: charges are nested more than 6", |spec| stack(spec, 7));
    let deepest = Instance::new(grocer(|spec| stack(spec, 6))).unwrap();
    assert_eq!(deepest.ordering_cost().total(0, &[0, 1]), (17 + 5 * 12).into());
}

#[test]
fn a_custom_function_needs_a_positive_weight_for_each_item() {
    let message = |members: Vec<(usize, Number)>| {
        let f = Coverage { members: members.clone(), cap: 1.into(), scale: 1.into(), jump: 0.into() };
        Instance::with_custom(grocer(|_| {}), Custom::new(f, members)).unwrap_err().to_string()
    };
    assert!(message(vec![(0, Number::ONE)]).contains("1 members for 2 items"));
    assert!(
        message(vec![(0, Number::ONE), (0, Number::ZERO)]).contains("entry 2: the weight is not positive")
    );
    assert!(
        message(vec![(0, Number::ONE), (usize::MAX, Number::ONE)]).contains("categories are above the limit")
    );
}

#[test]
fn the_guarantee_follows_from_the_charges_alone() {
    let guarantee = |change: fn(&mut Spec)| Instance::new(grocer(change)).unwrap().guarantee();
    assert_eq!(guarantee(|spec| spec.items[0].setup = 5.into()), Ok(9));
    let reefer = |spec: &mut Spec| {
        spec.charges.push(Charge::new("reefer"));
        (spec.charges[1].groups, spec.charges[1].fixed) = (vec!["chilled".into()], 4.into());
    };
    assert_eq!(guarantee(reefer), Ok(17));
    let lines = |spec: &mut Spec| spec.charges.push(of("per line", &[]));
    assert_eq!(guarantee(lines), Ok(17));
    let windows =
        |spec: &mut Spec| spec.items.iter_mut().for_each(|item| item.demand = Demand::Windows(vec![(0, 1)]));
    assert_eq!(guarantee(windows), Ok(4));
    let rising = |spec: &mut Spec| spec.items[1].price = PerPeriod::Varying(numbers(&[1, 2]));
    assert_eq!(guarantee(rising), Err(Outside::SpeculativePrices(1)));
    let outweighed = |spec: &mut Spec| {
        (spec.items[1].price, spec.items[1].holding) =
            (PerPeriod::Varying(numbers(&[1, 2])), Holding::Rate(1.into()));
    };
    assert_eq!(guarantee(outweighed), Ok(9));
    let varying = |spec: &mut Spec| spec.charges[0].fixed = PerPeriod::Varying(numbers(&[1, 2]));
    assert_eq!(guarantee(varying), Err(Outside::VaryingOrderingCost));
}

#[test]
fn every_form_of_the_ordering_cost_agrees_with_its_definition() {
    check(1_500, costs::forms);
}
