//! The paper's proof, checked on one instance.

pub use crate::model::trace::{
    Atom, Block, Category, Fractional, LevelSet, Pick, Ranking, Reduction, Selection, Trace, Witness,
};
