//! The simplex, held to duality on degenerate and badly scaled programs.

use sjrp_core::Number;
use sjrp_core::lp::{Bounds, Column, Program, Row, Status};
use sjrp_core::work::{Meter, finish};
use sjrp_tests::check;
use sjrp_tests::generate::{Dice, Unstructured};

fn number(text: &str) -> Number {
    text.parse().unwrap()
}

/// A program beside a dense copy of it.
#[derive(Default)]
struct Twin {
    program: Program,
    columns: Vec<(Column, Number, Bounds)>,
    rows: Vec<(Row, Bounds, Vec<Number>)>,
}

impl Twin {
    fn column(&mut self, cost: Number, bounds: Bounds, entries: Vec<Number>) {
        let sparse: Vec<_> = self.rows.iter().map(|row| row.0).zip(entries.clone()).collect();
        self.columns.push((self.program.add_column(cost.clone(), bounds.clone(), &sparse), cost, bounds));
        self.rows.iter_mut().zip(entries).for_each(|(row, entry)| row.2.push(entry));
    }

    fn row(&mut self, bounds: Bounds, entries: Vec<Number>) {
        let sparse: Vec<_> = self.columns.iter().map(|column| column.0).zip(entries.clone()).collect();
        self.rows.push((self.program.add_row(bounds.clone(), &sparse), bounds, entries));
    }

    /// Solves, and checks an optimum against its own duals.
    fn solve(&mut self) -> Status {
        let status = finish(self.program.solve(&Meter::unlimited())).unwrap();
        if status != Status::Optimal {
            return status;
        }
        let mut dual_objective = Number::ZERO;
        let mut hold = |value: Number, bounds: &Bounds, rate: Number| {
            assert!(bounds.lower.iter().all(|lower| *lower <= value));
            assert!(bounds.upper.iter().all(|upper| value <= *upper));
            if !rate.is_zero() {
                let bound = if rate.is_positive() { &bounds.lower } else { &bounds.upper };
                dual_objective += rate * bound.as_ref().expect("a dual has the sign of a bound");
            }
        };
        let values: Vec<Number> = self.columns.iter().map(|column| self.program.value(column.0)).collect();
        for (row, bounds, entries) in &self.rows {
            hold(entries.iter().zip(&values).map(|(a, x)| a * x).sum(), bounds, self.program.dual(*row));
        }
        for (at, (_, cost, bounds)) in self.columns.iter().enumerate() {
            let paid: Number = self.rows.iter().map(|row| &row.2[at] * self.program.dual(row.0)).sum();
            hold(values[at].clone(), bounds, cost - paid);
        }
        let objective: Number = self.columns.iter().zip(&values).map(|(column, x)| &column.1 * x).sum();
        assert_eq!((&objective, &objective), (&dual_objective, &self.program.objective()));
        status
    }
}

/// Grows a program that a hidden point satisfies, often tightly, and solves it as it grows.
fn grow(u: &mut Unstructured<'_>, additions: usize, sizes: &[&str]) {
    let draw = |u: &mut Unstructured<'_>| u.amount() * number(u.pick(sizes)) * Number::from(u.pick(&[1, -1]));
    let sparse = |u: &mut Unstructured<'_>| if u.one_in(2) { draw(u) } else { Number::ZERO };
    let (mut twin, mut point) = (Twin::default(), Vec::new());
    for _ in 0..u.between(1, additions) {
        if u.one_in(2) {
            let entries: Vec<Number> = point.iter().map(|_| sparse(u)).collect();
            let sum: Number = entries.iter().zip(&point).map(|(a, x)| a * x).sum();
            let lower = (!u.one_in(3)).then(|| &sum - sparse(u).abs());
            twin.row(Bounds { lower, upper: (!u.one_in(3)).then(|| sum + sparse(u).abs()) }, entries);
        } else {
            let value = if twin.rows.is_empty() { draw(u) } else { Number::ZERO };
            let (cost, lower, upper) = (draw(u), &value - draw(u).abs(), &value + draw(u).abs());
            // The bound towards which the cost pushes is always there.
            let lower = (cost.is_positive() || u.one_in(2)).then_some(lower);
            let upper = (cost.is_negative() || u.one_in(2)).then_some(upper);
            twin.column(cost, Bounds { lower, upper }, twin.rows.iter().map(|_| sparse(u)).collect());
            point.push(value);
        }
        if u.one_in(6) {
            assert_eq!(twin.solve(), Status::Optimal);
        }
    }
    assert_eq!(twin.solve(), Status::Optimal);
}

#[test]
fn degenerate_programs_meet_their_duals_after_every_addition() {
    check(400, |u| grow(u, 36, &["1"]));
}

#[test]
fn magnitudes_that_floats_cannot_tell_apart_come_out_right() {
    check(150, |u| grow(u, 12, &["1", "0.1", "1e300", "1e-30", "340282366920938463463374607431768211457"]));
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
