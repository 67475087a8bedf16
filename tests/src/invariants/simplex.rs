//! The simplex against duality, on degenerate and badly scaled programs.

use sjrp_core::Number;
use sjrp_core::lp::{Bounds, Column, Program, Row, Status};
use sjrp_core::work::{Meter, finish};

use crate::generate::{Dice, Unstructured};

/// A program beside a dense copy of it.
#[derive(Default)]
pub struct Twin {
    /// The program itself.
    pub program: Program,
    columns: Vec<(Column, Number, Bounds)>,
    rows: Vec<(Row, Bounds, Vec<Number>)>,
}

impl Twin {
    /// Adds a column with an entry for each row.
    pub fn column(&mut self, cost: Number, bounds: Bounds, entries: Vec<Number>) {
        let sparse: Vec<_> = self.rows.iter().map(|row| row.0).zip(entries.clone()).collect();
        self.columns.push((self.program.add_column(cost.clone(), bounds.clone(), &sparse), cost, bounds));
        self.rows.iter_mut().zip(entries).for_each(|(row, entry)| row.2.push(entry));
    }

    /// Adds a row with an entry for each column.
    pub fn row(&mut self, bounds: Bounds, entries: Vec<Number>) {
        let sparse: Vec<_> = self.columns.iter().map(|column| column.0).zip(entries.clone()).collect();
        self.rows.push((self.program.add_row(bounds.clone(), &sparse), bounds, entries));
    }

    /// Solves, and proves the status: an optimum by its duals, and any other by programs that have one.
    pub fn solve(&mut self) -> Status {
        let status = finish(self.program.solve(&Meter::unlimited())).expect("memory is unlimited");
        match status {
            Status::Optimal => self.meets_its_duals(),
            Status::Infeasible => assert!(!self.is_feasible()),
            _ => assert!(self.is_feasible() && self.has_a_ray()),
        }
        status
    }

    /// The optimum of a program that must have one.
    fn optimum(mut self) -> Number {
        assert_eq!(finish(self.program.solve(&Meter::unlimited())), Ok(Status::Optimal));
        self.meets_its_duals();
        self.program.objective()
    }

    /// Whether the rows need no help from extra columns.
    fn is_feasible(&self) -> bool {
        let mut bounds =
            self.columns.iter().map(|column| &column.2).chain(self.rows.iter().map(|row| &row.1));
        if bounds
            .any(|bounds| bounds.lower.is_some() && bounds.upper.is_some() && bounds.lower > bounds.upper)
        {
            return false;
        }
        let mut elastic = Self::default();
        self.columns.iter().for_each(|column| elastic.column(Number::ZERO, column.2.clone(), Vec::new()));
        self.rows.iter().for_each(|row| elastic.row(row.1.clone(), row.2.clone()));
        for (helped, sign) in (0..self.rows.len()).flat_map(|row| [(row, 1), (row, -1)]) {
            let entries = (0..self.rows.len()).map(|row| Number::from(sign * i32::from(row == helped)));
            elastic.column(Number::ONE, Bounds::at_least(Number::ZERO), entries.collect());
        }
        elastic.optimum().is_zero()
    }

    /// Whether the cost falls in some direction that no bound stops.
    fn has_a_ray(&self) -> bool {
        let mut cone = Self::default();
        for (_, cost, Bounds { lower, upper }) in &self.columns {
            let [lower, upper] = [lower, upper].map(|bound| Number::from(i32::from(bound.is_none())));
            cone.column(cost.clone(), Bounds { lower: Some(-lower), upper: Some(upper) }, Vec::new());
        }
        for (_, Bounds { lower, upper }, entries) in &self.rows {
            let [lower, upper] = [lower, upper].map(|bound| bound.as_ref().map(|_| Number::ZERO));
            cone.row(Bounds { lower, upper }, entries.clone());
        }
        cone.optimum().is_negative()
    }

    fn meets_its_duals(&self) {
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
    }
}

/// Grows a program that a hidden point satisfies, often tightly, and solves it as it grows.
pub fn grow(u: &mut Unstructured<'_>, additions: usize, sizes: &[&str]) {
    let draw = |u: &mut Unstructured<'_>| u.amount() * size(u, sizes) * Number::from(u.pick(&[1, -1]));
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

fn size(u: &mut Unstructured<'_>, sizes: &[&str]) -> Number {
    u.pick(sizes).parse().expect("a size is a number")
}

/// Grows a program that may have an optimum, no solution or no bound, and solves it as it grows.
pub fn any_program(u: &mut Unstructured<'_>) {
    let sizes: &[&str] =
        if u.one_in(4) { &["1", "1", "1.00000000000000000001", "1e20", "1e-12"] } else { &["1"] };
    if u.one_in(2) {
        return grow(u, if sizes.len() > 1 { 14 } else { 36 }, sizes);
    }
    let mut twin = Twin::default();
    for _ in 0..u.between(1, 12) {
        let (is_row, sides, solves) = (u.one_in(2), u.below(4), u.one_in(4));
        let mut draw = || u.amount() * size(u, sizes) * Number::from(u.pick(&[1, -1, 0]));
        let (lower, width) = (draw(), draw().abs());
        let bounds = Bounds {
            upper: (sides & 2 > 0).then(|| &lower + width),
            lower: (sides & 1 > 0).then_some(lower),
        };
        if is_row {
            twin.row(bounds, twin.columns.iter().map(|_| draw()).collect());
        } else {
            twin.column(draw(), bounds, twin.rows.iter().map(|_| draw()).collect());
        }
        if solves {
            twin.solve();
        }
    }
    twin.solve();
}
