//! Near-optimal prices, proposed in floats. Exact code turns them into bounds.
//!
//! The Lagrangian dual of the LP gives each track a price in each period and lets it take its own
//! shortest path. With every minimum softened at a temperature, the best prices of one period, given
//! all others, are the projection of what the tracks would pay onto the prices that the period's cost
//! admits. [`Ascent`] passes over the periods making that step while the temperature falls.
//!
//! Only IEEE addition, multiplication and division are used, so the result is the same everywhere.

mod ascent;
mod block;
mod exact;
mod mix;
mod projection;
mod soft;

pub(crate) use ascent::Ascent;
pub(crate) use exact::Prices;
