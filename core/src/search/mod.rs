//! The default method: prices for a bound, then branch and bound in time order until the bound meets
//! the best plan. `docs/search.md` explains it.

mod board;
mod branch;
mod group;
mod layer;
mod part;
mod record;
mod replan;
mod stage;
mod sweep;
mod walk;
mod word;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cell::Cell;

pub(crate) use board::Board;
pub use board::Phase;
use part::Part;

use crate::model::{Instance, Network, NetworkError};
use crate::work::{Lease, Meter, OutOfMemory, Workers};
use crate::{Number, limits};

/// A typical price is at least this many units of the scaled costs, so that rounding prices to whole
/// units costs the bound next to nothing.
const RESOLUTION: i32 = 1 << 12;

/// What every stage of a run shares.
pub(crate) struct Run<'a> {
    pub instance: &'a Instance,
    pub meter: &'a Meter,
    pub workers: &'a dyn Workers,
    pub board: &'a Board,
    pub phase: &'a Cell<Phase>,
    /// Whether to keep proofs.
    pub certify: bool,
    /// Called whenever the board improves.
    pub posted: &'a dyn Fn(),
}

/// The instance's independent parts, with whole costs.
pub(crate) struct Parts<'a> {
    networks: Vec<Network<'a>>,
    /// Every plan's cost is a multiple of this, unless a user's function may take any value.
    quantum: Option<Number>,
}

impl<'a> Run<'a> {
    /// Builds the parts, and opens the board for them.
    pub async fn parts(&self) -> Result<Parts<'a>, NetworkError> {
        let (instance, cost) = (self.instance, self.instance.ordering_cost());
        let (denominator, shared) = {
            let _lease = self.meter.reserve(cost.gates_bytes())?;
            let custom = cost.custom.as_ref().map_or(Number::ZERO, |custom| custom.dearest());
            (instance.denominator(), cost.gates().dearest() + custom)
        };
        let (typical, mut quantum) =
            (shared * &denominator / Number::from(instance.items().max(1)), Number::ONE);
        let coarse =
            |quantum: &Number| typical.is_positive() && &typical * quantum < Number::from(RESOLUTION);
        while coarse(&quantum) && quantum.bits() < limits::SCALE_BITS {
            quantum *= Number::from(2);
        }
        self.meter.tick(instance.items() * (200 + instance.periods())).await;
        let network = Box::pin(Network::build(instance, &(denominator * &quantum), self.meter)).await?;
        self.board.open(network.scale(), network.constant());
        Ok(Parts {
            networks: network.into_parts(cost.has_custom()),
            quantum: (!cost.has_custom()).then_some(quantum),
        })
    }
}

/// The search of all parts. Its results go to the board as they are found.
pub(crate) struct Search<'a> {
    parts: Vec<Part<'a>>,
    starved: Option<OutOfMemory>,
    _lease: Lease<'a>,
}

impl<'a> Search<'a> {
    /// Posts a first plan for every part.
    pub async fn new(run: &'a Run<'a>, parts: &'a Parts<'a>) -> Result<Self, OutOfMemory> {
        let _lease = run.meter.reserve(1024 * parts.networks.len() as u64)?;
        let mut search = Self { parts: Vec::with_capacity(parts.networks.len()), starved: None, _lease };
        for (index, network) in parts.networks.iter().enumerate() {
            search.parts.push(Part::new(run, index, network, parts.quantum.as_ref()).await?);
        }
        run.board.complete();
        (run.posted)();
        Ok(search)
    }

    /// Gives each unsolved part one more round. Returns whether any is worth another.
    pub async fn round(&mut self) -> bool {
        for part in self.parts.iter_mut().filter(|part| part.is_active()) {
            self.starved = Box::pin(part.round()).await.err().or(self.starved);
        }
        self.parts.iter().any(Part::is_active)
    }

    /// Why some part had to be given up, if any was.
    pub fn starved(&self) -> Option<OutOfMemory> {
        self.starved
    }
}
