//! Netting: from an item's demand, stock and receipts to the paper's demand points.

use alloc::borrow::Cow;
use alloc::collections::{BinaryHeap, VecDeque};
use alloc::vec::Vec;

use super::{Demand, Holding, Infeasible, Item, Obstacle};
use crate::Number;
use crate::cost::PerPeriod;

/// A demand point: a quantity that one new order must supply.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Need {
    /// The first open period in which that order can be placed.
    pub first: usize,
    /// The last, which is the paper's deadline d less the lead time.
    pub last: usize,
    /// The paper's q. A window has 1.
    pub quantity: Number,
    /// The period in which the units leave stock: the horizon's length if they never do.
    pub(crate) leaves: usize,
}

/// An item's demand points and what serving them costs.
#[derive(Clone, Debug)]
pub struct Needs<'i> {
    points: Vec<Need>,
    unavoidable: Number,
    item: &'i Item,
    open: &'i [bool],
    price: Cow<'i, PerPeriod>,
    keeping: Keeping<'i>,
    /// The periods, closed ones included, from which the latest point could be served.
    searched: (usize, usize),
}

/// The holding cost of one unit.
#[derive(Clone, Debug)]
enum Keeping<'i> {
    Free,
    /// The sum of the rates before each period.
    Cumulative(Vec<Number>),
    ByAge(Cow<'i, [Number]>),
    Matrix(&'i [Vec<Option<Number>>], Number),
}

impl<'i> Needs<'i> {
    pub(super) fn new(index: usize, item: &'i Item, open: &'i [bool]) -> Result<Self, Infeasible> {
        let keeping = match (&item.demand, &item.holding) {
            (Demand::Windows(_), _) => Keeping::Free,
            (_, Holding::Rate(rates)) => Keeping::cumulative(rates, open.len()),
            (_, Holding::ByAge(costs)) => Keeping::ByAge(Cow::Borrowed(costs)),
            (_, Holding::Matrix(rows)) => Keeping::Matrix(rows, Number::ONE),
        };
        let price = Cow::Borrowed(&item.price);
        let mut needs = Self {
            points: Vec::new(),
            unavoidable: Number::ZERO,
            item,
            open,
            price,
            keeping,
            searched: (0, 0),
        };
        let netted = match &item.demand {
            Demand::Quantities(demand) => needs.net(demand),
            Demand::Windows(windows) => {
                let by_deadline: BinaryHeap<_> = windows.iter().map(|&(first, last)| (last, first)).collect();
                let mut windows = by_deadline.into_sorted_vec().into_iter();
                windows.try_for_each(|(last, first)| needs.push(first, last, last, Number::ONE))
            }
        };
        netted.map_err(|(period, obstacle)| Infeasible {
            item: index,
            name: item.name.clone(),
            period,
            obstacle,
        })?;
        Ok(needs)
    }

    /// The demand points, by rising `last`.
    pub fn points(&self) -> &[Need] {
        &self.points
    }

    /// The holding cost of stock and receipts, which every plan pays.
    pub fn unavoidable(&self) -> &Number {
        &self.unavoidable
    }

    /// The holding and purchase cost of serving `need` from an order in `period`: the paper's q h(s, d).
    /// `period` must lie in `need.first..=need.last`.
    #[inline]
    pub fn cost(&self, need: &Need, period: usize) -> Number {
        &need.quantity * self.unit_cost(need, period)
    }

    #[inline]
    fn unit_cost(&self, need: &Need, period: usize) -> Number {
        self.kept(period + self.item.lead_time, need.leaves) + self.price.at(period)
    }

    /// Whether no demand point is ever cheaper to serve from an earlier order, as the paper assumes.
    pub fn later_is_cheaper(&self) -> bool {
        // Prices that never rise by more than a period's keeping costs spare the quadratic comparison.
        let ages: &[Number] = if let Keeping::ByAge(costs) = &self.keeping { costs } else { &[] };
        let keeping = ages.windows(2).map(|pair| &pair[1] - &pair[0]).min().unwrap_or_default();
        if self.price.values().windows(2).all(|pair| pair[1] <= &pair[0] + &keeping) {
            return true;
        }
        // Under rates every demand point ranks two periods alike, so each pair is compared once.
        let (by_rates, mut compared) = (matches!(self.keeping, Keeping::Cumulative(_)), 0);
        self.points.iter().all(|need| {
            let from = if by_rates {
                need.first.max(core::mem::replace(&mut compared, need.last))
            } else {
                need.first
            };
            (from..=need.last)
                .filter(|&t| self.open[t])
                .map(|t| self.unit_cost(need, t))
                .is_sorted_by(|a, b| a >= b)
        })
    }

    /// Whether some best plan serves every demand point from the latest order before it.
    pub(crate) fn latest_order_serves(&self) -> bool {
        let lasts_forever = self.item.shelf_life.is_none_or(|life| life >= self.open.len());
        (matches!(self.keeping, Keeping::Cumulative(_)) && lasts_forever) || self.later_is_cheaper()
    }

    /// Multiplies every [`cost`](Self::cost) by `factor`. With whole unit costs they are much quicker.
    pub(crate) fn scale(&mut self, factor: &Number) {
        self.price = Cow::Owned(self.price.times(factor));
        match &mut self.keeping {
            Keeping::Free => {}
            Keeping::Cumulative(costs) => costs.iter_mut().for_each(|cost| *cost *= factor),
            Keeping::ByAge(costs) => costs.to_mut().iter_mut().for_each(|cost| *cost *= factor),
            Keeping::Matrix(_, scale) => *scale *= factor,
        }
    }

    /// The holding cost of a unit from its arrival until it leaves. Only rates charge for the end of
    /// the last period.
    #[inline]
    pub(super) fn kept(&self, arrival: usize, leaves: usize) -> Number {
        let used = leaves.min(self.open.len() - 1);
        match &self.keeping {
            Keeping::Free => Number::ZERO,
            Keeping::Cumulative(before) => &before[leaves] - &before[arrival],
            Keeping::ByAge(costs) => costs[used - arrival].clone(),
            Keeping::Matrix(rows, scale) => {
                rows[used][arrival].as_ref().map_or(Number::ZERO, |cost| cost * scale)
            }
        }
    }

    /// The earliest arrival that can be used in `period`. It is past `period` if there is none.
    pub(super) fn earliest_arrival(&self, period: usize) -> usize {
        let period = period.min(self.open.len() - 1);
        let by_holding = match &self.keeping {
            Keeping::ByAge(costs) => (period + 1).saturating_sub(costs.len()),
            Keeping::Matrix(rows, _) => rows[period].partition_point(Option::is_none),
            _ => 0,
        };
        by_holding.max((period + 1).saturating_sub(self.item.shelf_life.unwrap_or(usize::MAX)))
    }

    /// The first period in which the safety stock is due.
    pub(super) fn safety_from(&self) -> usize {
        self.open
            .iter()
            .position(|&open| open)
            .map_or(usize::MAX, |first| first.saturating_add(self.item.lead_time))
    }

    /// Plays the horizon with every new unit arriving as late as it can. That fixes when each is due
    /// and when it leaves, whichever earlier order then brings it.
    fn net(&mut self, demand: &[Number]) -> Result<(), (usize, Obstacle)> {
        let (item, periods, safety_from) = (self.item, demand.len(), self.safety_from());
        self.points.reserve_exact(demand.iter().filter(|quantity| quantity.is_positive()).count());
        // Lots as (arrival, quantity), oldest first: those given, then those bought.
        let mut shelves: [VecDeque<(usize, Number)>; 2] = Default::default();
        let mut level = Number::ZERO;
        for period in 0..=periods {
            let earliest = if period == periods { usize::MAX } else { self.earliest_arrival(period) };
            let opening = (period == 0).then_some(&item.stock);
            for quantity in opening.into_iter().chain(item.receipts.get(period)).filter(|q| q.is_positive()) {
                shelves[0].push_back((period, quantity.clone()));
                level += quantity;
            }
            let mut wanted = demand.get(period).cloned().unwrap_or_default();
            for (shelf, bought) in shelves.iter_mut().zip([false, true]) {
                while let Some((arrival, left)) = shelf.front_mut() {
                    // An expired lot is thrown out after the end of its last usable period.
                    let usable = *arrival >= earliest;
                    let taken = if usable { (&wanted).min(left).clone() } else { left.clone() };
                    let aged = if usable { period } else { period.saturating_sub(1).max(*arrival) };
                    let leaves = if matches!(self.keeping, Keeping::Cumulative(_)) { period } else { aged };
                    if usable {
                        wanted -= &taken;
                    }
                    if taken.is_zero() {
                        break;
                    }
                    *left -= &taken;
                    level -= &taken;
                    if bought {
                        self.push(self.earliest_arrival(aged), *arrival, leaves, taken)?;
                    } else {
                        self.unavoidable += taken * self.kept(*arrival, leaves);
                    }
                    if left.is_zero() {
                        shelf.pop_front();
                    }
                }
            }
            if wanted.is_positive() {
                self.push(earliest, period, period, wanted)?;
            }
            if (safety_from..periods).contains(&period) && level < item.safety_stock {
                shelves[1].push_back((period, &item.safety_stock - &level));
                level = item.safety_stock.clone();
            }
        }
        Ok(())
    }

    /// Records a quantity that must arrive from `earliest` to `due`.
    fn push(
        &mut self,
        earliest: usize,
        due: usize,
        leaves: usize,
        quantity: Number,
    ) -> Result<(), (usize, Obstacle)> {
        if earliest > due {
            return Err((due, Obstacle::Forbidden));
        }
        let latest = due.checked_sub(self.item.lead_time).ok_or((due, Obstacle::LeadTime))?;
        let (mut first, mut last) = (earliest.saturating_sub(self.item.lead_time), latest);
        // The point before has often crossed the same closed periods, and they may be many.
        if let Some(before) = self.points.last() {
            first = if (self.searched.0..before.first).contains(&first) { before.first } else { first };
            let shut = last >= self.searched.1 && !self.open[self.searched.1..=last].contains(&true);
            last = if shut { before.last } else { last };
        }
        self.searched = (earliest.saturating_sub(self.item.lead_time), latest);
        let mut open = (first..=last).filter(|&period| self.open[period]);
        let first = open.next().ok_or((due, Obstacle::Closed))?;
        self.points.push(Need { first, last: open.next_back().unwrap_or(first), quantity, leaves });
        Ok(())
    }
}

impl Keeping<'_> {
    fn cumulative(rates: &PerPeriod, periods: usize) -> Self {
        let mut before = Vec::with_capacity(periods + 1);
        before.push(Number::ZERO);
        (0..periods).for_each(|period| before.push(&before[period] + rates.at(period)));
        Self::Cumulative(before)
    }
}
