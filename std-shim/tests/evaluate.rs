//! `solve --orders`, and `sjrp evaluate` on those and on a planner's own orders.

mod common;

use common::{Folder, SHOP, has};

const OWN: &str = "order_period,item,quantity\n1,tea,17\n1,milk,6\n3,milk,3\n4,milk,3\n";

#[test]
fn the_own_plan_is_costed_with_its_own_quantities() {
    let folder = Folder::new();
    let result = folder.pipe("evaluate shop.toml - --json", OWN).json();
    let figures = ["ordering_cost", "holding_cost", "cost", "best_cost", "saving"].map(|key| &result[key]);
    assert_eq!(figures, ["121", "61", "182", "114", "68"]);
    has(&folder.pipe("evaluate shop.toml -", OWN).ok(), &["saves 68 (37.4%)"]);
    assert_eq!(folder.pipe("evaluate shop.toml - --json", &OWN.replace("17", "18")).json()["cost"], "190");
}

#[test]
fn the_first_stock_out_is_named() {
    let folder = Folder::new();
    folder.pipe("evaluate shop.toml -", &OWN.replace("17", "11")).fails(1, &["\"tea\", period 3", "1 short"]);
    let stale = "order_period,item,quantity\n1,tea,17\n1,milk,12\n";
    folder.pipe("evaluate shop.toml -", stale).fails(1, &["\"milk\", period 3", "3 short"]);
    folder.write("closed.toml", SHOP.replace("periods = 4", "periods = 4\nclosed = [4]"));
    folder.pipe("evaluate closed.toml -", OWN).fails(1, &["period 4", "closed"]);
    folder
        .pipe("evaluate shop.toml -", &OWN.replace("tea", "tee"))
        .fails(2, &["row 2", "did you mean \"tea\"?"]);
}

#[test]
fn orders_read_back_whatever_the_names() {
    let folder = Folder::new();
    for name in ["=SUM(A1)", "007", "a, \"b\"", "-thé ", "Total"] {
        let instance = SHOP
            .replace("\"tea\"", &format!("'{name}'"))
            .replace("periods = 4", "periods = ['+a', '1', '2', 'd']")
            .replace("[4, 2, 6, 5]", "[4, 2, '1/3', 1.125]\nstock = 4\nlead_time = 1");
        folder.write("x.toml", instance);
        let plan = folder.run("solve x.toml --orders orders.csv --json").json();
        let orders = folder.read("orders.csv");
        assert!(!orders.split([',', '\n']).any(|cell| cell.starts_with(['=', '+', '-'])), "{orders}");
        let ran = folder.run("evaluate x.toml orders.csv --json");
        assert!(!ran.stderr.contains("warning"), "{ran:?}");
        let result = ran.json();
        assert_eq!([&result["cost"], &result["status"]], [&plan["cost"], &plan["status"]], "{orders}");
    }
}
