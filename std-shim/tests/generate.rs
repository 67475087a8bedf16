//! `sjrp generate`.

mod common;

use common::Folder;

#[test]
fn every_family_is_valid_and_feasible_at_any_size() {
    let folder = Folder::new();
    let families = ["additive", "tariff", "groups", "perishable", "intermittent", "windows", "overlapping"];
    for family in families {
        for (items, periods) in [(1, 1), (2, 8), (17, 30)] {
            let text = folder.run(&format!("generate {family} --items {items} --periods {periods}")).ok();
            let instance = sjrp::parse_instance(text.as_bytes(), family).unwrap().instance;
            assert_eq!((instance.items(), instance.periods()), (items, periods));
            assert!(instance.lot_for_lot().is_ok() && instance.guarantee().is_ok(), "{family}");
            assert!(periods < 30 || instance.has_disjoint_windows() == (family == "windows"));
        }
    }
}

#[test]
fn seeds_differ_and_sizes_are_limited() {
    let folder = Folder::new();
    assert_ne!(folder.run("generate tariff --seed 1").ok(), folder.run("generate tariff --seed 2").ok());
    folder.run("generate tariff --items 100000 --periods 5000").fails(2, &["limits"]);
}
