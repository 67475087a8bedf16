//! What a control loop relies on: steps, delivery into fixed storage, and a frugal checker.

extern crate alloc;

#[allow(dead_code)]
#[path = "../firmware/src/site.rs"]
mod site;

use sjrp_core::embedded::{DeliveryError, FlatLine, heapless};
use sjrp_core::model::{Demand, Instance, Item, Plan, Spec};
use sjrp_core::proof::{verify, verify_owned};
use sjrp_core::{Method, Number, Settings, Solver, solve};
use sjrp_tests::generate::{self, Scope};

use site::Site;

fn warehouse(seed: usize) -> Instance {
    Site { items: 8, periods: 12, seed, heap: 0 }.instance()
}

/// Each demand is ordered in its own period.
fn lot_for_lot(demands: &[[&str; 2]]) -> Plan {
    let mut spec = Spec::new(2);
    for (index, demand) in demands.iter().enumerate() {
        let quantities = demand.iter().map(|text| text.parse().unwrap()).collect();
        spec.items.push(Item::new(index.to_string(), Demand::Quantities(quantities)));
    }
    let instance = Instance::new(spec).unwrap();
    instance.plan(&instance.latest_orders().unwrap()).unwrap()
}

fn flat(lines: &[FlatLine]) -> Vec<(usize, usize, i64, i64)> {
    lines.iter().map(|line| (line.period, line.item, line.numerator, line.denominator)).collect()
}

#[test]
fn a_plan_fills_a_buffer_of_exactly_its_size() {
    let mut lines = heapless::Vec::<FlatLine, 3>::new();
    lot_for_lot(&[["5", "2.5"], ["0", "1/3"]]).deliver(&mut lines).unwrap();
    assert_eq!(flat(&lines), [(0, 0, 5, 1), (1, 0, 5, 2), (1, 1, 1, 3)]);
    lot_for_lot(&[["0", "1e-18"]]).deliver(&mut lines).unwrap();
    assert_eq!(flat(&lines), [(1, 0, 1, 10i64.pow(18))]);
}

#[test]
fn a_refused_plan_leaves_the_last_one_in_the_buffer() {
    let mut lines = heapless::Vec::<FlatLine, 2>::new();
    lot_for_lot(&[["7", "0"]]).deliver(&mut lines).unwrap();
    let refusals = [
        (lot_for_lot(&[["1", "1"], ["1", "0"]]), DeliveryError::Full { needed: 3, capacity: 2 }),
        (lot_for_lot(&[["1", "0"], ["0", "1e19"]]), DeliveryError::Quantity { period: 1, item: 1 }),
        (lot_for_lot(&[["1e-19", "0"]]), DeliveryError::Quantity { period: 0, item: 0 }),
    ];
    for (plan, error) in refusals {
        assert_eq!(plan.deliver(&mut lines), Err(error));
        assert_eq!(flat(&lines), [(0, 0, 7, 1)]);
    }
}

#[test]
fn a_stepped_run_equals_an_unbroken_one() {
    for (seed, method) in (0..4).flat_map(|seed| [(seed, Method::Best), (seed, Method::Round)]) {
        let (instance, mut settings) = (warehouse(seed), Settings::default());
        (settings.method, settings.certificate, settings.trace) = (method, true, true);
        let unbroken = solve(&instance, &settings).unwrap();
        for step in [0, 997, 10_000] {
            let (mut solver, mut steps) = (Solver::new(&instance, &settings), 0);
            let mut bound = Number::ZERO;
            while solver.step(step).is_none() {
                let progress = solver.progress();
                assert!(bound <= progress.lower_bound && progress.lower_bound <= unbroken.lower_bound);
                (bound, steps) = (progress.lower_bound, steps + 1);
            }
            assert!(steps > 2, "{method:?} paused {steps} times");
            assert_eq!(solver.finish().unwrap(), unbroken, "seed {seed}, {method:?}, steps of {step}");
        }
    }
}

#[test]
fn a_checker_that_frees_its_instance_gives_the_same_verdicts() {
    let mut settings = Settings::default();
    settings.certificate = true;
    let mut rejected = 0;
    for seed in 0..100 {
        let case = generate::seeded(seed, Scope::Feasible);
        let certificate = solve(&case.instance(), &settings).unwrap().certificate.unwrap();
        let honest = certificate.as_bytes();
        assert!(verify_owned(case.instance(), honest.iter().copied(), u64::MAX).is_ok(), "seed {seed}");
        let mut damaged = honest.to_vec();
        damaged[honest.len() * 3 / 4] ^= 0x40;
        let verdict = verify(&case.instance(), damaged.clone(), u64::MAX);
        assert_eq!(verify_owned(case.instance(), damaged, u64::MAX), verdict, "seed {seed}");
        rejected += usize::from(verdict.is_err());
    }
    assert!(rejected > 50, "only {rejected} damaged certificates were rejected");
}
