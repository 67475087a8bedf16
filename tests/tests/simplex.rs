//! The simplex, held to duality on degenerate and badly scaled programs.

use sjrp_core::Number;
use sjrp_core::lp::{Bounds, Program, Status};
use sjrp_core::work::{Meter, finish};
use sjrp_tests::check;
use sjrp_tests::invariants::simplex::{self, Twin, grow};

fn number(text: &str) -> Number {
    text.parse().unwrap()
}

#[test]
fn degenerate_programs_meet_their_duals_after_every_addition() {
    check(400, |u| grow(u, 36, &["1"]));
}

#[test]
fn magnitudes_that_floats_cannot_tell_apart_come_out_right() {
    check(150, |u| grow(u, 12, &["1", "0.1", "1e300", "1e-30", "340282366920938463463374607431768211457"]));
}

#[test]
fn infeasible_and_unbounded_programs_are_proved_so() {
    check(300, simplex::any_program);
}

fn dense(costs: &[&str], rows: &[(&[&str], &str)]) -> Twin {
    let mut twin = Twin::default();
    costs.iter().for_each(|cost| twin.column(number(cost), Bounds::at_least(Number::ZERO), Vec::new()));
    for (entries, most) in rows {
        twin.row(Bounds::at_most(number(most)), entries.iter().map(|entry| number(entry)).collect());
    }
    twin
}

#[test]
fn beales_cycling_example_is_solved() {
    let rows: [(&[&str], &str); 3] = [
        (&["1/4", "-60", "-1/25", "9"], "0"),
        (&["1/2", "-90", "-1/50", "3"], "0"),
        (&["0", "0", "1", "0"], "1"),
    ];
    let mut twin = dense(&["-3/4", "150", "-1/50", "6"], &rows);
    assert_eq!(twin.solve(), Status::Optimal);
    assert_eq!(twin.program.objective(), number("-1/20"));
}

#[test]
fn the_status_is_exact_at_the_edge_of_feasibility_and_of_boundedness() {
    let wedge = |most| dense(&["1", "1"], &[(&["1", "1"], most), (&["-1", "-1"], "0"), (&["-1", "0"], "0")]);
    assert_eq!(wedge("0").solve(), Status::Optimal);
    assert_eq!(wedge("-1e-200").solve(), Status::Infeasible);
    let ray = |tilt| dense(&["-1", "0"], &[(&[tilt, "1"], "1")]);
    assert_eq!(ray("1e-200").solve(), Status::Optimal);
    assert_eq!(ray("0").solve(), Status::Unbounded);
    let mut crossed = Twin::default();
    crossed.column(Number::ONE, Bounds { lower: Some(Number::ONE), upper: Some(Number::ZERO) }, Vec::new());
    assert_eq!(crossed.solve(), Status::Infeasible);
    assert_eq!(Twin::default().solve(), Status::Optimal);
}

#[test]
fn repeated_entries_add_up_and_a_low_ceiling_is_an_error() {
    let mut program = Program::new();
    let x = program.add_column(-Number::ONE, Bounds::default(), &[]);
    program.add_row(Bounds::at_most(Number::ONE), &[(x, 1.into()), (x, 2.into())]);
    assert!(finish(program.solve(&Meter::with_ceiling(64))).is_err());
    assert_eq!(finish(program.solve(&Meter::unlimited())), Ok(Status::Optimal));
    assert_eq!(program.value(x), number("1/3"));
}
