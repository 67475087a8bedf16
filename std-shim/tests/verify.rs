//! `sjrp verify`, on certificates and traces.

mod common;

use common::{Folder, SHOP, has};
use serde_json::Value;

#[test]
fn both_encodings_verify() {
    let folder = Folder::new();
    for name in ["proof.txt", "proof.bin"] {
        folder.run(&format!("solve shop.toml --certificate {name}")).ok();
        let verified = folder.run(&format!("verify shop.toml {name} --json")).json();
        assert_eq!(
            [&verified["status"], &verified["cost"], &verified["lower_bound"]],
            ["optimal", "114", "114"]
        );
    }
    let text = folder.run("solve shop.toml --certificate -").ok();
    assert!(text.starts_with("sjrp-certificate/1") && text == folder.read("proof.txt"));
    has(&folder.pipe("verify shop.toml -", &text).ok(), &["verified", "optimal"]);
    folder.pipe("verify shop.toml -", &format!("\u{feff}{}", text.replace('\n', "\r\n"))).ok();
}

#[test]
fn a_false_cut_off_or_garbled_certificate_exits_1() {
    let folder = Folder::new();
    let text = folder.run("solve shop.toml --certificate -").ok();
    folder.pipe("verify shop.toml -", &text.replacen("114", "113", 1)).fails(1, &["rejected", "line", "114"]);
    for broken in [&text[..text.len() / 2], "", "hello", "{"] {
        let ran = folder.pipe("verify shop.toml - --json", broken).fails(1, &["rejected: standard input"]);
        assert_eq!(serde_json::from_str::<Value>(&ran.stdout).unwrap()["valid"], false);
    }
    folder.write("other.toml", SHOP.replace("fixed = 30", "fixed = 29"));
    folder.pipe("verify other.toml -", &text).fails(1, &["112"]);
}

#[test]
fn a_check_that_cannot_be_made_is_not_a_rejection() {
    let folder = Folder::new();
    folder.run("verify shop.toml missing.txt").fails(2, &["missing.txt", "cannot be read"]);
    folder.run("solve shop.toml --certificate proof.txt").ok();
    folder.run("verify shop.toml proof.txt --memory-limit 1B").fails(2, &["--memory-limit"]);
    folder.run("verify - -").fails(2, &["only once"]);
}

#[test]
fn a_trace_is_checked_by_name() {
    let folder = Folder::new();
    folder.run("solve shop.toml --trace t.json").fails(2, &["--method round"]);
    let plan = folder.run("solve shop.toml --method round --trace t.json --json").json();
    has(&folder.run("verify shop.toml t.json").ok(), &["Property 1", "Lemma 1", "within 9 times"]);
    assert_eq!(folder.run("verify shop.toml t.json --json").json()["cost"], plan["cost"]);
    let mut trace: Value = serde_json::from_str(&folder.read("t.json")).unwrap();
    trace["cost"] = "1".into();
    has(
        &folder.pipe("verify shop.toml -", &trace.to_string()).fails(1, &["rejected"]).stdout,
        &["ok  ", "FAILED"],
    );
}
