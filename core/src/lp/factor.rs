//! The factorised basis.
//!
//! Only its kernel needs work: the basic columns in the rows that are held at a bound. Nearly all of
//! that is triangular and is solved in place, from the matrix itself. The rest is the [`Bump`].

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::bump::{Bump, Pivot};
use super::matrix::Matrix;
use super::program::{Place, Program};
use super::vector::{Bits, Scalar, Vector};
use crate::work::{Lease, Meter, OutOfMemory};

/// The order in which a basis is solved.
#[derive(Debug)]
struct Order {
    pivots: Vec<Pivot>,
    /// The pivots that belong to the bump.
    bump: Range<usize>,
    /// Each variable's place in `pivots` plus 1, or 0 if it is in none.
    ranks: Vec<u32>,
}

/// Peels off singletons. Returns the row singletons, the column singletons, and for each variable of
/// the kernel that is left, one more than its number of entries.
fn singletons(program: &Program) -> ([Vec<Pivot>; 2], Vec<u32>) {
    let Program { matrix, variables, .. } = program;
    let mut counts: Vec<u32> =
        variables.iter().map(|v| u32::from(v.is_row != (v.place == Place::Basic))).collect();
    let mut single = Vec::new();
    for variable in 0..counts.len() {
        if counts[variable] > 0 {
            counts[variable] +=
                matrix.line(variable).iter().filter(|e| counts[e.other as usize] > 0).count() as u32;
            if counts[variable] == 2 {
                single.push(variable as u32);
            }
        }
    }
    let mut peeled = [Vec::new(), Vec::new()];
    while let Some(variable) = single.pop() {
        let mut line = matrix.line(variable as usize).iter();
        let live = counts[variable as usize] == 2;
        let Some(entry) = line.find(|entry| live && counts[entry.other as usize] > 0) else { continue };
        (counts[variable as usize], counts[entry.other as usize]) = (0, 0);
        for crossing in matrix.line(entry.other as usize) {
            let count = &mut counts[crossing.other as usize];
            *count = count.saturating_sub(1);
            if *count == 2 {
                single.push(crossing.other);
            }
        }
        let is_row = variables[variable as usize].is_row;
        let (row, column) = if is_row { (variable, entry.other) } else { (entry.other, variable) };
        peeled[usize::from(!is_row)].push(Pivot { row, column, coefficient: entry.coefficient });
    }
    (peeled, counts)
}

/// A basis, ready to be solved in either direction.
#[derive(Debug)]
pub(super) struct Factor<'m, S> {
    order: Order,
    bump: Bump<S>,
    /// The pivots that the running solve has still to visit, in the order of its visits.
    due: Bits,
    /// The variables of the kernel that found no pivot. There are none unless the basis is singular.
    pub unmatched: Vec<u32>,
    /// The work of the solves, until it is taken.
    pub work: usize,
    _lease: Lease<'m>,
}

impl<'m, S: Scalar> Factor<'m, S> {
    pub async fn new(program: &Program, meter: &'m Meter) -> Result<Self, OutOfMemory> {
        let variables = program.variables.len();
        let mut lease = meter.reserve(10 * variables as u64)?;
        let ([mut pivots, last], mut ranks) = singletons(program);
        meter.tick(2 * variables + program.matrix.size()).await;
        let start = pivots.len();
        let bump = Bump::new(program, &mut ranks, &mut pivots, meter).await?;
        lease.grow(bump.footprint())?;
        let unmatched = (0..variables as u32).filter(|&variable| ranks[variable as usize] > 0).collect();
        let range = start..pivots.len();
        pivots.extend(last.into_iter().rev());
        pivots.shrink_to_fit();
        for (rank, pivot) in pivots.iter().enumerate() {
            ranks[pivot.row as usize] = rank as u32 + 1;
            ranks[pivot.column as usize] = rank as u32 + 1;
        }
        let due = Bits::new(pivots.len() + 2);
        Ok(Self { order: Order { pivots, bump: range, ranks }, bump, due, unmatched, work: 0, _lease: lease })
    }

    /// Whether the variable is a basic column or a row that is not basic.
    pub fn in_kernel(&self, variable: usize) -> bool {
        self.order.ranks[variable] > 0
    }

    /// Where a rank comes in a solve. Variables outside the kernel come at either end, and are skipped.
    #[inline]
    fn turn<const BACK: bool>(&self, rank: usize) -> usize {
        if BACK { self.order.pivots.len() + 1 - rank } else { rank }
    }

    /// Adds `times` the line of `variable` to `vector`.
    #[inline]
    pub fn scatter<const BACK: bool>(
        &mut self,
        matrix: &Matrix,
        variable: usize,
        times: &S,
        vector: &mut Vector<S>,
    ) {
        let line = matrix.line(variable);
        for entry in line {
            vector.at(entry.other as usize).add_product(S::entry(matrix, entry.coefficient), times);
            self.due.insert(self.turn::<BACK>(self.order.ranks[entry.other as usize] as usize));
        }
        self.work += (2 + line.len()) * S::WORK * times.bulk();
    }

    /// The vector's value at one variable, which the next solve will then visit.
    #[inline]
    pub fn seed<'v, const BACK: bool>(&mut self, variable: usize, vector: &'v mut Vector<S>) -> &'v mut S {
        self.due.insert(self.turn::<BACK>(self.order.ranks[variable] as usize));
        vector.at(variable)
    }

    /// Cancels what `vector` holds in the kernel's rows by adding multiples of its columns, and records
    /// each multiple at its column. With `BACK`, rows and columns swap parts and the record is negated.
    pub fn solve<const BACK: bool>(&mut self, matrix: &Matrix, vector: &mut Vector<S>) {
        let (count, mut turn, mut bumped) = (self.order.pivots.len(), 0, false);
        while let Some(next) = self.due.next(turn + 1).filter(|&next| next <= count) {
            turn = next;
            let at = self.turn::<BACK>(turn) - 1;
            if !self.order.bump.contains(&at) {
                let Pivot { row, column, coefficient } = self.order.pivots[at];
                let (from, to) = if BACK { (column, row) } else { (row, column) };
                if !vector.values[from as usize].vanishes() {
                    let times = vector.values[from as usize].cancelling(S::entry(matrix, coefficient));
                    self.apply::<BACK>(matrix, to as usize, times, vector);
                }
                vector.values[from as usize] = S::default();
            } else if !core::mem::replace(&mut bumped, true) {
                self.solve_bump::<BACK>(matrix, vector);
            }
        }
        self.due.clear();
        self.work += count / 32;
    }

    #[inline]
    fn apply<const BACK: bool>(&mut self, matrix: &Matrix, to: usize, times: S, vector: &mut Vector<S>) {
        self.scatter::<BACK>(matrix, to, &times, vector);
        *vector.at(to) = if BACK { times.negated() } else { times };
    }

    fn solve_bump<const BACK: bool>(&mut self, matrix: &Matrix, vector: &mut Vector<S>) {
        let ends = |pivot: Pivot| if BACK { (pivot.column, pivot.row) } else { (pivot.row, pivot.column) };
        let range = self.order.bump.clone();
        let mut dense = vec![S::default(); range.len()];
        for (value, &pivot) in dense.iter_mut().zip(&self.order.pivots[range.clone()]) {
            *value = core::mem::take(&mut vector.values[ends(pivot).0 as usize]);
        }
        self.work += self.bump.solve::<BACK>(&mut dense);
        for (at, times) in range.clone().zip(dense) {
            if !times.vanishes() {
                self.apply::<BACK>(matrix, ends(self.order.pivots[at]).1 as usize, times, vector);
            }
        }
        for &pivot in &self.order.pivots[range] {
            vector.values[ends(pivot).0 as usize] = S::default();
        }
    }
}
