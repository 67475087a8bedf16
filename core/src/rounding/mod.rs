//! The approximation algorithm of Levi, Perakis and Zhang, one step at a time.

mod chains;
mod error;
mod filling;
mod levels;
mod mapping;
mod reduction;
mod sampling;
mod selection;
mod sort;
mod ties;
mod union;

pub use chains::nest;
pub use error::RoundError;
pub use filling::{Filling, water_fill};
pub use levels::rank;
pub use mapping::map_back;
pub use reduction::{keep_windows, quantiles, reduce};
pub use sampling::{expected_cost, sample};
pub use selection::select;
pub use ties::check_tie_breaking;
pub use union::unite;

pub use crate::model::trace::{Atom, Block, Fractional, LevelSet, Pick, Ranking, Reduction, Selection};
