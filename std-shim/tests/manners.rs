//! Help, starters, pipes, and care with the user's files.

mod common;

use common::{Folder, Ran, SHOP, has};
use serde_json::Value;

#[test]
fn every_command_has_help_with_an_example() {
    let folder = Folder::new();
    let completions = folder.run("completions bash").ok();
    for command in ["solve", "bound", "verify", "evaluate", "export", "generate", "init", "completions"] {
        has(&folder.run(&format!("{command} --help")).ok(), &["Example", "--json"]);
        has(&completions, &[command]);
    }
}

#[test]
fn json_is_one_document_whatever_happens() {
    let folder = Folder::new();
    let commands = [
        "init",
        "init",
        "init -",
        "completions fish",
        "export shop.toml",
        "export shop.toml x.mps",
        "generate tariff",
        "generate tariff -o x.json",
        "solve missing.toml",
        "solve --no-such-flag",
        "solve shop.toml --orders -",
    ];
    for command in commands {
        let ran = folder.run(&format!("{command} --json"));
        let document: Value = serde_json::from_str(&ran.stdout).expect(command);
        assert_eq!(document["format"] == "sjrp-error/1", ran.status == Some(2), "{command}");
    }
}

#[test]
fn the_starter_solves_with_and_without_its_options() {
    let folder = Folder::new();
    folder.run("init").ok();
    assert_eq!(folder.run("solve sjrp.toml --json").json()["status"], "optimal");
    let mut starter = folder.read("sjrp.toml");
    for key in ["closed", "safety_stock", "receipts", "price"] {
        starter = starter.replace(&format!("# {key} ="), &format!("{key} ="));
    }
    assert_ne!(folder.pipe("solve - --json", &starter).json()["purchase_cost"], "0");
    folder.run("init shop.toml").fails(2, &["exists"]);
}

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = Folder::new();
    for command in
        ["solve shop.toml", "solve shop.toml --json", "solve shop.toml --orders -", "generate tariff"]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let ran = Ran::from(folder.command(command).stdout(writer).output().unwrap());
        assert_eq!((ran.status, ran.stderr.as_str()), (Some(0), ""), "{command}");
    }
}

#[test]
fn an_output_never_replaces_an_input_or_another_output() {
    let folder = Folder::new();
    std::fs::hard_link(folder.path("shop.toml"), folder.path("link")).unwrap();
    for command in [
        "solve shop.toml --orders ./shop.toml",
        "solve shop.toml --report link",
        "export shop.toml shop.toml",
    ] {
        folder.run(command).fails(2, &["is an input"]);
    }
    assert_eq!(folder.read("shop.toml"), SHOP);
    folder.write("demand.csv", "item,1,2\ntea,1,2\n");
    folder.pipe("solve - --orders demand.csv", "demand = 'demand.csv'").fails(2, &["is an input"]);
    folder.run("solve shop.toml --orders out --report ./out").fails(2, &["two outputs"]);
}

#[test]
fn an_unwritable_output_is_reported_before_solving_and_nothing_is_left() {
    let folder = Folder::new();
    // Solving this would exit 3.
    folder.write("shop.toml", SHOP.replace("shelf_life", "lead_time"));
    folder
        .run("solve shop.toml --orders ok.csv --report nowhere/r.html")
        .fails(2, &["nowhere/r.html", "folder"]);
    folder.run("solve shop.toml --certificate .").fails(2, &["directory"]);
    folder.run("solve shop.toml --orders ok.csv").fails(3, &[]);
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 1);
}
