//! Limits and Ctrl-C: a run that stops early still has a plan and a bound, and says why it stopped.

mod common;

use common::{Folder, has, number};
use sjrp_core::Number;

fn folder() -> Folder {
    let folder = Folder::new();
    folder.run("generate groups --items 150 --periods 40 -o x.json").ok();
    folder
}

#[test]
fn each_limit_is_named() {
    let folder = folder();
    for (flag, stop) in
        [("--time-limit 0", "time_limit"), ("--work-limit 1e3", "work_limit"), ("--gap 20%", "gap")]
    {
        let plan = folder.run(&format!("solve x.json --json {flag}")).json();
        assert_eq!((plan["stop"].as_str(), plan["status"].as_str()), (Some(stop), Some("feasible")));
        assert!(number(&plan["lower_bound"]) < number(&plan["cost"]));
        assert!(stop != "gap" || number(&plan["gap_percent"]) <= Number::from(20));
    }
    has(&folder.run("solve x.json --time-limit 0").ok(), &["not proven optimal: the time limit was reached"]);
    folder.run("solve x.json --memory-limit 1K").fails(2, &["--memory-limit"]);
    folder.run("solve x.json --gap 101").fails(2, &["above 100"]);
}

#[test]
fn a_work_limit_gives_the_same_result_on_any_threads() {
    let folder = folder();
    let run = |threads: usize| {
        folder.run(&format!("solve x.json --json --work-limit 3e7 --threads {threads}")).ok()
    };
    assert_eq!(run(1), run(3));
}

#[test]
fn a_rounding_or_an_lp_that_is_cut_short_says_so() {
    let folder = folder();
    has(&folder.run("bound x.json --work-limit 1000").ok(), &["Lower bound", "cut short"]);
    let ran = folder.run("solve x.json --method round --work-limit 1000 --trace t.json --json");
    has(&ran.stderr, &["cut short", "t.json is not written"]);
    assert!(ran.json()["lp_optimum"].is_null() && !folder.path("t.json").exists());
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_prints_the_plan_so_far_with_a_valid_certificate() {
    let folder = Folder::new();
    folder.run("generate groups --items 500 --periods 200 -o x.json").ok();
    let child = folder.command("solve x.json --json --time-limit 120 --certificate c.bin").spawn().unwrap();
    let catches_interrupts = || {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        let mask = status.lines().find_map(|line| line.strip_prefix("SigCgt:")).unwrap();
        u64::from_str_radix(mask.trim(), 16).unwrap() & 2 != 0 || status.contains("zombie")
    };
    while !catches_interrupts() {
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    std::process::Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    let plan = common::Ran::from(child.wait_with_output().unwrap()).json();
    assert_eq!(plan["stop"], "interrupted");
    assert_eq!(folder.run("verify x.json c.bin --json").json()["cost"], plan["cost"]);
}
