//! Finding counter-examples to a user's own function.

use sjrp_core::Number;
use sjrp_core::cost::{Audit, CounterExample, Custom, Fault, JointCost};
use sjrp_core::model::{Demand, Instance, Item, Spec};

struct Formula(fn(i64, i64) -> i64);

impl JointCost for Formula {
    fn cost(&self, loads: &[Number]) -> Number {
        let load = |category: usize| loads.get(category).map_or(0, |load| load.to_i64().unwrap());
        self.0(load(0), load(1)).into()
    }
}

/// Items of these categories and weights under `formula`.
fn instance(formula: fn(i64, i64) -> i64, members: &[(usize, i64)]) -> Instance {
    let mut spec = Spec::new(1);
    spec.items =
        (0..members.len()).map(|item| Item::new(item.to_string(), Demand::Windows(vec![]))).collect();
    let members = members.iter().map(|&(category, weight)| (category, weight.into())).collect();
    Instance::with_custom(spec, Custom::new(Formula(formula), members)).unwrap()
}

/// The audit's counter-example, once it is confirmed on the instance's own costs.
fn confirmed(instance: &Instance, budget: u64) -> CounterExample {
    let Audit::Refuted(example) = instance.ordering_cost().audit(budget, 7) else { panic!("not refuted") };
    let with = |added: &[usize]| instance.ordering_cost().joint(0, &[&example.order, added].concat());
    let (first, second) = example.added.split_at(1);
    assert!(example.added.iter().all(|item| !example.order.contains(item)));
    assert!(match example.fault {
        Fault::Negative => with(first).is_negative(),
        Fault::NotMonotone => with(first) < with(&[]),
        Fault::NotSubmodular => with(&example.added) - with(second) > with(first) - with(&[]),
        _ => second.len() == 1,
    });
    example
}

const FEW: [(usize, i64); 6] = [(0, 1), (0, 2), (0, 2), (1, 1), (1, 1), (1, 5)];

fn many() -> Vec<(usize, i64)> {
    (0..60).map(|item| (item % 2, item as i64 + 1)).collect()
}

#[test]
fn a_saddle_is_sound_though_not_jointly_concave() {
    let saddle = |x, y| 1000 * (x + y) - x * y;
    assert_eq!(instance(saddle, &FEW).ordering_cost().audit(10_000, 0), Audit::Sound);
    assert_eq!(instance(saddle, &FEW).ordering_cost().audit(100, 0), Audit::Sampled);
    assert_eq!(instance(saddle, &many()).ordering_cost().audit(2_000, 0), Audit::Sampled);
}

#[test]
fn each_fault_is_found_exhaustively() {
    let fault = |formula| confirmed(&instance(formula, &FEW), 10_000).fault;
    assert_eq!(fault(|x, y| x + y - 3), Fault::Negative);
    assert_eq!(fault(|x, y| 50 + x.min(8 - x) + y), Fault::NotMonotone);
    assert_eq!(fault(|x, y| x + y + x * y), Fault::NotSubmodular);
    // Only the order of everything is dear.
    assert_eq!(fault(|x, y| x + y + i64::from(x + y == 12)), Fault::NotSubmodular);
}

#[test]
fn a_submodular_cost_with_a_convex_stretch_is_refuted() {
    // The items cost 1 and 10, and 11 together: additive, but not by their weights.
    let example = confirmed(&instance(|x, _| [0, 1, 10, 11][x as usize], &[(0, 1), (0, 2)]), 100);
    assert_eq!(example.fault, Fault::NotConcave);
    let message = example.to_string();
    assert!(message.contains("not concave") && message.contains("{1, 2} join the order {}"), "{message}");
}

#[test]
fn sampling_finds_a_second_truck_and_a_fault_in_a_corner() {
    confirmed(&instance(|x, y| 100 * ((x + y + 499) / 500), &many()), 2_000);
    confirmed(&instance(|x, y| x + y + i64::from(x > 0 && y > 0), &many()), 2_000);
}

#[test]
fn alike_items_keep_a_large_instance_exhaustive() {
    let members: Vec<_> = (0..100).map(|item| (item % 2, 1)).collect();
    assert_eq!(instance(|x, y| (x + y).min(70), &members).ordering_cost().audit(20_000, 0), Audit::Sound);
}
