//! `sjrp solve` and `sjrp bound`: results and exit statuses.

mod common;

use common::{Folder, SHOP, has, number};
use serde_json::{Value, json};

#[test]
fn the_table_has_orders_costs_bound_and_gap() {
    let ran = Folder::new().run("solve shop.toml");
    assert_eq!(ran.stderr, "");
    let rows =
        ["3               47  tea: 11, milk: 6", "Holding       20", "Lower bound  114", "Gap           0%"];
    has(&ran.ok(), &rows);
}

#[test]
fn the_examples_are_solved_to_optimality() {
    let folder = Folder::new();
    for name in ["grocer.toml", "maintenance.toml", "single-item.toml"] {
        folder.copy(&format!("../examples/{name}"));
        assert_eq!(folder.run(&format!("solve {name} --json")).json()["status"], "optimal");
    }
    assert_eq!(folder.run("solve single-item.toml --json").json()["cost"], "420");
    folder.copy("../examples/demand.csv");
    has(
        &folder.run("solve demand.csv --fixed 100 --setup 10 --holding 0.1").ok(),
        &["2026-01", "is optimal"],
    );
}

#[test]
fn a_table_and_three_costs_make_an_instance() {
    let (folder, table) = (Folder::new(), "item,1,2,3,4,5,6\nwidget,40,25,10,90,45,120\n");
    folder.write("demand.csv", table);
    let costs = "--fixed 100 --setup 10 --holding 1 --json";
    assert_eq!(folder.run(&format!("solve demand.csv {costs}")).json()["cost"], "420");
    assert_eq!(folder.pipe(&format!("solve - {costs}"), table).json()["cost"], "420");
    assert_eq!(folder.run(&format!("bound demand.csv {costs}")).json()["lp_optimum"], "420");
    folder.write("items.csv", "item,stock\nwidget,330\n");
    assert_eq!(
        folder.run(&format!("solve demand.csv --items items.csv {costs}")).json()["orders"],
        json!([])
    );
    folder.run("solve demand.csv").fails(2, &["--fixed", "--setup", "--holding"]);
    folder.run("solve demand.csv --fixed -1").fails(2, &["negative"]);
    folder.run("solve shop.toml --fixed 1").fails(2, &["for a demand table"]);
}

#[test]
fn the_bound_the_optimum_and_the_rounding_are_in_order() {
    let folder = Folder::new();
    folder.run("generate groups --items 6 --periods 9 -o x.json").ok();
    let [lp, best, round] = ["bound", "solve", "solve --method round"]
        .map(|words| folder.run(&format!("{words} x.json --json")).json());
    assert_eq!(lp["lp_optimum"], round["lp_optimum"]);
    assert_eq!((&round["categories"], &round["guarantee"]), (&json!(3), &json!(25)));
    assert!([&lp["lp_optimum"], &best["cost"], &round["cost"]].map(number).is_sorted());
    has(&folder.run("bound shop.toml").ok(), &["LP optimum  114"]);
}

#[test]
fn outside_the_theorem_the_reason_is_shown() {
    let folder = Folder::new();
    folder.write("dear.toml", SHOP.replace("setup = 10", "price = [1, 9, 9, 9]"));
    let (plan, reason) =
        (folder.run("solve dear.toml --json").json(), "the prices of item \"tea\" reward buying early");
    assert_eq!((&plan["guarantee"], &plan["guarantee_reason"]), (&Value::Null, &json!(reason)));
    has(&folder.run("solve dear.toml").ok(), &[reason]);
    folder.run("solve dear.toml --method round").fails(2, &[reason, "default method"]);
}

#[test]
fn an_impossible_instance_exits_3_and_no_demand_is_an_empty_plan() {
    let folder = Folder::new();
    folder.write("late.toml", SHOP.replace("shelf_life = 2", "stock = 3\nlead_time = 2"));
    for command in ["solve", "solve --method round", "bound", "export"] {
        let ran = folder
            .run(&format!("{command} late.toml --json"))
            .fails(3, &["\"milk\"", "period 2", "lead time"]);
        let document: Value = serde_json::from_str(&ran.stdout).unwrap();
        assert_eq!((&document["status"], &document["period"]), (&json!("infeasible"), &json!(2)));
    }
    let plan = folder.pipe("solve - --json --report r.html", "periods = 3\nitems = [{ name = 'a' }]").json();
    assert_eq!(
        [&plan["status"], &plan["cost"], &plan["orders"]],
        [&json!("optimal"), &json!("0"), &json!([])]
    );
}

#[test]
fn a_large_plan_fits_a_terminal_unless_all_is_asked_for() {
    let folder = Folder::new();
    folder.run("generate additive --items 300 --periods 12 -o x.json").ok();
    let short = folder.run("solve x.json --gap 5").ok();
    assert!(short.lines().count() < 30 && short.lines().all(|line| line.len() <= 100), "{short}");
    has(&folder.run("solve x.json --gap 5 --all").ok(), &["item300:"]);
}
