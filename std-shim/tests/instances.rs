//! Reading JSON and TOML instances.

mod common;

use common::{Folder, SHOP, has};
use sjrp::parse_instance;
use sjrp_core::Number;
use sjrp_core::model::{Demand, Holding, Spec};

fn spec(text: impl AsRef<[u8]>) -> Spec {
    parse_instance(text.as_ref(), "x").unwrap().instance.spec().clone()
}

#[track_caller]
fn refused(text: impl AsRef<[u8]>, says: &[&str]) {
    has(&parse_instance(text.as_ref(), "x").unwrap_err().to_string(), says);
}

/// One item over two periods, with these further keys from line 4 on.
fn item(keys: &str) -> String {
    format!("periods = 2\n[[items]]\nname = 'tea'\n{keys}")
}

#[test]
fn json_and_toml_spell_the_same_instance() {
    let json = r#"{"format": "sjrp/1", "periods": 4, "closed": null, "charges": [{"name": "van", "fixed": 3e1}],
        "items": [{"name": "t\u0065a", "demand": [4, 2.0, "6", "10/2"], "holding": 2, "setup": 10},
                  {"name": "milk", "demand": [3, 3, 3, 3], "holding": 1, "setup": 7, "shelf_life": 2}]}"#;
    assert_eq!(spec(json), spec(SHOP));
}

#[test]
fn json_punctuation_inside_a_string_is_text() {
    let names = ["a\"],", "\\", "{[:", " \\\"}", "é\n"];
    let items = names.map(|name| serde_json::json!({"name": name, "weights": {name: 1}, "windows": []}));
    let instance = serde_json::json!({"items": items, "periods": 1});
    for text in [format!("{instance}"), format!("\n {instance:#}\n")] {
        let read = spec(text).items;
        assert!(
            read.iter().map(|item| &item.name).eq(names)
                && read.iter().map(|item| &item.weights[0].0).eq(names)
        );
    }
}

#[test]
fn numbers_never_pass_through_a_float() {
    let long = "123456789012345678901234567890.000000000000000000001";
    let exact = Demand::Quantities(vec![Number::ratio(1, 10), long.parse().unwrap()]);
    assert_eq!(spec(item(&format!("demand = [0.1, {long}]"))).items[0].demand, exact);
    let json = format!(r#"{{"periods": 2, "items": [{{"name": "tea", "demand": [1e-1, {long}]}}]}}"#);
    assert_eq!(spec(json).items[0].demand, exact);
    let whole = Demand::Quantities(vec![255.into(), Number::from(10).pow(21)]);
    assert_eq!(spec(item("demand = [0xff, 1_000_000_000_000_000_000_000]")).items[0].demand, whole);
}

#[test]
fn byte_order_marks_and_utf16_are_read() {
    let text = SHOP.replace("tea", "thé");
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    assert_eq!(spec(&marked), spec(&text));
    for source in [&marked, &text] {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(spec(source.encode_utf16().flat_map(order).collect::<Vec<u8>>()), spec(&text));
        }
    }
    refused(b"periods = 1\n# caf\xe9\n", &["line 2", "save the file as UTF-8"]);
}

#[test]
fn labels_name_periods_and_defaults_fill_gaps() {
    let read = spec(
        "periods = [2026-01-05, 2026-01-12, 'third']\nclosed = ['third']\n\
         defaults = { holding = 2, lead_time = 1, weights = { a = 1, b = 2 } }\n\
         items = [{ name = 'x', windows = [[1, 2026-01-12]], weights = { b = 5 } },\n\
                  { name = 'y', holding_matrix = [[0], [inf, 0], ['inf', 1, 0]] }]",
    );
    assert_eq!(read.closed, [2]);
    assert_eq!(read.items[0].demand, Demand::Windows(vec![(0, 1)]));
    assert_eq!(read.items[0].weights, [("a".into(), 1.into()), ("b".into(), 5.into())]);
    assert_eq!([read.items[0].lead_time, read.items[1].lead_time], [0, 1]);
    assert!(
        matches!(&read.items[1].holding, Holding::Matrix(rows) if rows[2][..2] == [None, Some(Number::ONE)])
    );
}

#[test]
fn errors_name_the_place_the_key_and_the_remedy() {
    refused(item("holdng = 1"), &["x, line 4", "item \"tea\"", "did you mean `holding`?"]);
    refused(item("LeadTime = 1"), &["did you mean `lead_time`?"]);
    refused(item("demand = [1,\n-2]"), &["line 5", "`demand`, entry 2", "negative"]);
    refused(item("demand = [1, 'a']"), &["line 4", "item \"tea\", `demand`, entry 2", "not a number"]);
    refused(item("demand = [1]"), &["line 4", "1 entries for 2 periods"]);
    refused(item("holding = nan"), &["`holding`", "not a number"]);
    refused(item("holding = 1\nholding_by_age = [0]"), &["line 5", "keep one"]);
    refused(item("holding_matrix = [[0], [0, 1]]"), &["not monotone"]);
    refused(item("lead_time = 0.5"), &["`lead_time`", "whole"]);
    refused(item("windows = [[0, 1]]"), &["numbered from 1"]);
    refused(item("[[items]]\nname = 'tea'"), &["line 5", "duplicate name"]);
    refused(item("[[charges]]\nrates = [{ up_to = 1, rate = 1 }, { rate = 2 }]"), &["line 5", "rate rises"]);
    refused(item("[[charges]]\ngroups = []"), &["`groups`", "empty"]);
    refused(item("[defaults]\nsetup = -1"), &["line 5", "`setup`"]);
    refused("periods = ['a', 'a']\nitems = []", &["entry 2", "duplicate"]);
    refused(r#"{"format": "sjrp-plan/1", "cost": "1"}"#, &["`format`", "\"sjrp/1\""]);
    refused("{\n\"periods\": 1,\n}", &["line 3", "not valid JSON"]);
    refused(item("setup =\u{a0}1"), &["line 4", "no-break space"]);
    refused("{\u{201c}periods\u{201d}: 1}", &["curly quote"]);
    refused("items = []", &["`periods` is missing"]);
    refused(" \n", &["empty", "sjrp init"]);
}

#[test]
fn duplicate_keys_are_refused() {
    refused(item("setup = 1\nsetup = 2"), &["line 5", "duplicate key", "setup"]);
    refused(
        "{\"periods\": 1,\n\"items\": [{\"name\": \"a\", \"n\\u0061me\": \"b\"}]}",
        &["line 2", "duplicate key `name`"],
    );
}

#[test]
fn what_is_too_large_or_too_deep_is_refused() {
    let deep = "[".repeat(200_000) + &"]".repeat(200_000);
    refused(format!(r#"{{"periods": {deep}}}"#), &["`periods`, entry 1", "this is a list"]);
    refused(format!("periods = {deep}"), &["not valid TOML"]);
    refused(item("stock = 1e999999999"), &["`stock`", "exponent"]);
    refused("periods = 4000000000\nitems = []", &["above the limit"]);
    refused("#".repeat(sjrp::limits::TOML_BYTES + 1), &["above the limit of 4 MiB"]);
    let items = vec![r#"{"name": "a"}"#; 2000].join(",");
    refused(format!(r#"{{"periods": 5000, "items": [{items}]}}"#), &["items times periods is 10000000"]);
    refused("demand = 'demand.csv'", &["no file may be opened"]);
}

#[test]
fn tables_beside_the_instance_give_demand_and_items() {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("data")).unwrap();
    folder.write("data/demand.csv", "item;1;2;3;4\ntea;4,000;2;6;5\nmilk;3;3;3;3\n");
    folder.write("data/items.csv", "name,holding,setup,shelf_life\ntea,2,10,\nmilk,,,2\ncocoa,1,1,\n");
    let instance = "demand = 'demand.csv'\nitems = 'items.csv'\ncharges = [{ name = 'van', fixed = 30 }]\n\
                    defaults = { holding = 1, setup = 7 }\ntable = { decimal = 'comma' }\n";
    folder.write("data/shop.toml", instance);
    let ran = folder.run("solve data/shop.toml --json");
    has(&ran.stderr, &["demand.csv", "items.csv", "no row for \"cocoa\""]);
    assert_eq!(ran.json()["orders"], folder.run("solve shop.toml --json").json()["orders"]);
    let flagged = folder.run("solve data/shop.toml --json --decimal point").json();
    assert_eq!(flagged["orders"][0]["items"][0]["quantity"], "4002");
    folder.write("data/shop.toml", format!("periods = 5\n{instance}"));
    folder.run("solve data/shop.toml").fails(2, &["`periods`", "demand table has 4"]);
    folder.write("data/shop.toml", instance.replace("'comma'", "'dot'"));
    folder.run("solve data/shop.toml").fails(2, &["`table`, `decimal`", "point"]);
}
