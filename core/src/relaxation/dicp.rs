//! The LP of the disjoint interval covering problem, and the tie-breaking (P2).

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use super::rounds::{Rounds, refine};
use crate::Number;
use crate::cost::{OrderingCost, Quote};
use crate::model::Network;
use crate::work::{Meter, OutOfMemory};

/// An instance of the paper's DICP: each item must be ordered within each of its windows.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Dicp {
    /// The length of the horizon.
    pub periods: usize,
    /// For each item, its disjoint windows as a first and a last period, counted from 0.
    pub windows: Vec<Vec<(usize, usize)>>,
}

/// An optimum of the DICP's LP, with the duals that prove it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DicpSolution {
    /// The paper's C*.
    pub value: Number,
    /// For each item and period, the fraction of an order. It sums to 1 over each window, and is 0
    /// outside them.
    pub z: Vec<Vec<Number>>,
    /// For each item and window, the item's least price in that window. They sum to `value`.
    pub duals: Vec<Vec<Number>>,
    /// Each period's prices, for the slots of [`OrderingCost::gates`].
    pub quotes: Vec<Quote>,
}

/// Why a [`Dicp`] was not solved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum DicpError {
    /// It does not have one list for each item, of at most 65,535 disjoint windows inside the horizon.
    Malformed,
    /// It does not fit under the memory ceiling.
    OutOfMemory(OutOfMemory),
}

impl From<OutOfMemory> for DicpError {
    fn from(error: OutOfMemory) -> Self {
        Self::OutOfMemory(error)
    }
}

impl fmt::Display for DicpError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Malformed => {
                f.write_str("give each item one list of at most 65535 disjoint windows inside the horizon")
            }
            Self::OutOfMemory(error) => error.fmt(f),
        }
    }
}

impl core::error::Error for DicpError {}

/// The first delay tried is this much finer than the proposed prices, and each next one as much again.
const SPACING: u32 = 1 << 10;

/// Solves the DICP's LP exactly, with the joint cost of period `at`, setups left out, in every period.
///
/// With `earliest`, `z` also solves the paper's (P2): of all optima it has the least sum of t z.
pub async fn solve_dicp(
    cost: &OrderingCost,
    at: usize,
    dicp: &Dicp,
    earliest: bool,
    meter: &Meter,
) -> Result<DicpSolution, DicpError> {
    let _lease = meter.reserve((dicp.periods as u64).saturating_mul(16))?;
    let kept = openings(dicp).filter(|_| dicp.windows.len() == cost.items()).ok_or(DicpError::Malformed)?;
    // The last kept period at or before this one. Orders can move back to it at no cost.
    let merged = |period: usize| kept.partition_point(|&opening| opening <= period).checked_sub(1);
    let shorten = |&(first, last): &(usize, usize)| (merged(first).unwrap_or(0), merged(last).unwrap_or(0));
    let windows = |item: usize| dicp.windows[item].iter().map(shorten).collect();
    let spacing = if earliest { SPACING } else { 1 };
    let refine = |scale| refine(cost, scale, spacing);
    let network = Box::pin(Network::of_windows(cost, at, kept.len(), &windows, &refine, meter)).await?;
    let mut rounds = Box::pin(Rounds::start(cost, &network, spacing, meter)).await?;
    Box::pin(rounds.finish()).await?;

    let (scale, slots) = (network.scale(), network.gates().slots.len());
    let value = -rounds.master.program.objective() / scale;
    let mut duals = Vec::with_capacity(cost.items());
    for item in 0..cost.items() {
        let least = |(first, last)| (first..=last).map(|period| rounds.master.price(period, item)).min();
        duals.push(
            windows(item).into_iter().map(|window| least(window).unwrap_or_default() / scale).collect(),
        );
        meter.tick(100 * kept.len()).await;
    }
    let _lease =
        meter.reserve((dicp.periods as u64).saturating_mul(48 + 16 * (slots + cost.items()) as u64))?;
    let mut quotes = Vec::with_capacity(dicp.periods);
    for period in 0..dicp.periods {
        quotes.push(merged(period).map(|period| rounds.quote(period)).unwrap_or_default());
        meter.tick(60 * (1 + slots)).await;
    }

    let mut orders = rounds.orders(cost.items()).await;
    let mut delay = Number::ONE;
    while earliest {
        // An optimum of cost + delay * (P2) that costs C* solves (P2). A small enough delay gives one.
        rounds.master.set_delay(delay.clone(), &kept);
        Box::pin(rounds.finish()).await?;
        orders = rounds.orders(cost.items()).await;
        let lateness: Number =
            orders.iter().flat_map(|z| z.iter().zip(&kept)).map(|(z, &t)| z * Number::from(t)).sum();
        if -rounds.master.program.objective() - lateness * &delay <= &value * scale {
            break;
        }
        delay /= Number::from(SPACING);
    }
    let spread = |orders: Vec<Number>| {
        let mut z = vec![Number::ZERO; dicp.periods];
        kept.iter().zip(orders).for_each(|(&period, order)| z[period] = order);
        z
    };
    Ok(DicpSolution { value, z: orders.into_iter().map(spread).collect(), duals, quotes })
}

/// The periods in which a window opens, or `None` if the windows are malformed.
fn openings(dicp: &Dicp) -> Option<Vec<usize>> {
    let (mut opens, mut owners) = (vec![false; dicp.periods], vec![usize::MAX; dicp.periods]);
    for (item, windows) in dicp.windows.iter().enumerate() {
        u16::try_from(windows.len()).ok()?;
        for &(first, last) in windows {
            let periods = owners.get_mut(first..last.checked_add(1)?)?;
            if periods.is_empty() || periods.contains(&item) {
                return None;
            }
            periods.fill(item);
            opens[first] = true;
        }
    }
    Some((0..dicp.periods).filter(|&period| opens[period]).collect())
}
