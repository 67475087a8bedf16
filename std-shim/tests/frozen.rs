//! A sample of every saved format as version 1 wrote it. Later versions must still read those that are
//! read, and write the others unchanged. Never regenerate a sample to make a test pass.

mod common;

use common::Folder;
use serde_json::Value;

fn folder() -> Folder {
    let folder = Folder::new();
    let names = "instance.toml plan.json orders.csv certificate.txt certificate.bin trace.json model.mps generated.json";
    names.split(' ').for_each(|name| folder.copy(&format!("tests/frozen/{name}")));
    folder
}

#[test]
fn saved_files_are_still_read() {
    let folder = folder();
    let plan: Value = serde_json::from_str(&folder.read("plan.json")).unwrap();
    for words in ["verify certificate.txt", "verify certificate.bin", "evaluate orders.csv"] {
        let result = folder.run(&(words.replace(' ', " instance.toml ") + " --json")).json();
        assert_eq!([&result["status"], &result["cost"]], [&plan["status"], &plan["cost"]]);
    }
    assert_eq!(folder.run("verify instance.toml trace.json --json").json()["valid"], true);
}

#[test]
fn outputs_keep_their_form() {
    let folder = folder();
    let frozen: Value = serde_json::from_str(&folder.read("plan.json")).unwrap();
    let plan = folder.run("solve instance.toml --json").json();
    for (key, value) in frozen.as_object().unwrap() {
        // These two depend on how the search goes.
        assert!(
            plan.get(key).is_some_and(|now| now == value || key == "work" || key == "lp_optimum"),
            "{key}"
        );
    }
    assert_eq!(folder.run("solve instance.toml --orders -").ok(), folder.read("orders.csv"));
    assert_eq!(folder.run("export instance.toml").ok(), folder.read("model.mps"));
    let generated = folder.run("generate perishable --items 4 --periods 8 --seed 7").ok();
    assert_eq!(generated, folder.read("generated.json"));
}
