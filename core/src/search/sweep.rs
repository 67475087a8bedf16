//! One sweep: branch and bound in time order, keeping a limited number of partial plans per period.
//!
//! The least slack of anything that the limit forces out is a lower bound. A sweep that forces nothing
//! out is exact.

use alloc::vec;
use alloc::vec::Vec;

use super::Run;
use super::branch::{Candidate, Descent, Harvest};
use super::layer::{self, Layer, Live, State};
use super::record::{self, Record};
use super::stage::{Priced, Stages};
use super::walk::{self, Walk};
use super::word::Word;
use crate::Number;
use crate::certificate::{Keyword, Writer};
use crate::work::{Lease, OutOfMemory, for_each};

/// Candidates for each state that may be kept. Most are dominated.
const CANDIDATES: usize = 4;

/// States this wide are worth sharing among threads, this many at a time.
const WIDE: usize = 4096;
const BATCH: usize = 8;

/// What a sweep found.
pub(super) struct Swept {
    /// No plan has less slack.
    pub floor: Number,
    /// Each period's setting in the best plan below the cap.
    pub settings: Option<Vec<Vec<u32>>>,
    /// The proof of `floor`, if one is wanted.
    pub proof: Option<Writer>,
}

pub(super) struct Sweep<'a, W> {
    run: &'a Run<'a>,
    priced: &'a Priced<'a>,
    stages: &'a Stages<'a, W>,
    /// Only plans with less slack than this are sought.
    cap: W,
    /// The most states kept after each period.
    beam: usize,
    layer: Layer<W>,
    layer_lease: Lease<'a>,
    records: Vec<Record<W>>,
    records_lease: Lease<'a>,
}

/// The working space for one candidate of a batch.
struct Trial<'h, W> {
    candidate: Option<&'h Candidate<W>>,
    state: State<W>,
    changes: Vec<W>,
    live: Live<W>,
    dominator: Option<usize>,
    work: usize,
}

impl<'a, W: Word> Sweep<'a, W> {
    pub fn new(
        run: &'a Run<'a>,
        priced: &'a Priced<'a>,
        stages: &'a Stages<'a, W>,
        cap: W,
        beam: usize,
    ) -> Result<Self, OutOfMemory> {
        let (tracks, periods) = (priced.network.tracks().len(), stages.periods.len());
        let layer_lease = run.meter.reserve(stages.bytes * tracks as u64)?;
        let records_lease = run.meter.reserve(96 * periods as u64)?;
        let mut layer = Layer::with_room_for(1);
        layer.keep(State { slack: W::ZERO, losses: vec![W::ZERO; tracks], trail: Default::default() });
        // States and leaves are numbered in 32 bits.
        let beam = beam.min(1 << 24);
        Ok(Self {
            run,
            priced,
            stages,
            cap,
            beam,
            layer,
            layer_lease,
            records: Vec::with_capacity(periods),
            records_lease,
        })
    }

    pub async fn run(mut self) -> Result<Swept, OutOfMemory> {
        let (choices, mut floor) = (self.priced.choices(), self.cap.clone());
        for period in 0..self.stages.periods.len() {
            let (mut harvest, _lease) = self.branch(period).await?;
            self.select(period, &mut harvest).await?;
            floor = harvest.least_cut.least(&floor);
        }
        let best = self.layer.states.first().map(|state| &state.slack);
        let settings = best.map(|_| record::best_settings(&self.records, choices.div_ceil(32)));
        let floor = best.into_iter().fold(floor, W::least);
        let mut proof = self.run.certify.then(Writer::default);
        if let Some(out) = &mut proof {
            let (mut parents, mut lease) = (1, self.run.meter.reserve(0)?);
            out.begin(Keyword::Search).number(&floor.number());
            for record in &self.records {
                lease.resize(2 * (out.len() + 4 * record.nodes.len() as u64))?;
                parents = record.write(parents, &floor, choices, out);
                self.run.meter.tick(0).await;
            }
        }
        Ok(Swept { floor: floor.number(), settings, proof })
    }

    /// Grows each kept state's tree of choices, and gathers the best leaves.
    async fn branch(&self, period: usize) -> Result<(Harvest<W>, Lease<'a>), OutOfMemory> {
        let (stages, choices, most) = (self.stages, self.priced.choices(), CANDIDATES * self.beam);
        let scratch = 3 * stages.bytes * (stages.periods[period].cells.len() + choices) as u64;
        let mut lease = self.run.meter.reserve(scratch)?;
        let mut harvest = Harvest::new(self.cap.clone(), self.run.certify);
        let (mut walk, mut descent) =
            (Walk::new(self.priced, &stages.periods[period], period, &stages.wall), Descent::new());
        for (parent, state) in self.layer.states.iter().enumerate() {
            walk.start(&state.losses, &state.slack);
            // Where choices are very many, the better states get the larger share of the effort.
            descent.start(&mut walk, parent, choices.saturating_mul(4 + 4 * most / (parent + 1)));
            let mut going = true;
            while going {
                going = descent.step(&mut walk, choices, &mut harvest);
                if harvest.candidates.len() >= 2 * most {
                    walk.work += 40 * most;
                    harvest.keep_best(most);
                }
                if !going || walk.work > 1000 {
                    lease.resize(scratch + harvest.bytes(stages.bytes))?;
                    self.run.meter.tick(core::mem::take(&mut walk.work) * stages.effort).await;
                }
            }
        }
        self.run.meter.count(20 * harvest.candidates.len());
        harvest.keep_best(most);
        Ok((harvest, lease))
    }

    /// Replaces the layer by the best candidates that no better one dominates.
    async fn select(&mut self, period: usize, harvest: &mut Harvest<W>) -> Result<(), OutOfMemory> {
        let (meter, stages, stage) = (self.run.meter, self.stages, &self.stages.periods[period]);
        let (gates, tracks) = (self.priced.network.gates(), self.priced.network.tracks());
        let (words, room) = (self.priced.choices().div_ceil(32), harvest.candidates.len().min(self.beam));
        let (batch, bytes) =
            (if stage.next_width < WIDE { 1 } else { BATCH }, stages.bytes * stage.next_width as u64);
        let _trials = meter.reserve(batch as u64 * (5 * bytes + stages.bytes * tracks.len() as u64))?;
        let mut lease = meter.reserve(Layer::<W>::BYTES * room as u64)?;
        let (mut next, mut links) = (Layer::with_room_for(room), Vec::new());
        let mut verdicts = vec![0; if self.run.certify { harvest.leaves as usize } else { 0 }];
        let mut trials: Vec<Trial<'_, W>> = (0..batch).map(|_| Trial::new(tracks.len())).collect();
        let (parents, cap, settings, wall) = (&self.layer.states, &self.cap, &harvest.settings, &stages.wall);
        let setting = |candidate: &Candidate<W>| &settings[candidate.leaf as usize * words..][..words];
        'filling: for candidates in harvest.candidates.chunks(batch) {
            let (trials, known) = (&mut trials[..candidates.len()], next.states.len());
            trials
                .iter_mut()
                .zip(candidates)
                .for_each(|(trial, candidate)| trial.candidate = Some(candidate));
            for_each(self.run.workers, trials, &|trial| {
                let Some(candidate) = trial.candidate else { return };
                let (parent, state) = (&parents[candidate.parent as usize], &mut trial.state);
                walk::changes(gates, tracks, stage, setting(candidate), wall, &mut trial.changes);
                stage.advance(&parent.losses, &trial.changes, wall, &mut state.losses);
                (state.slack, state.trail) =
                    (candidate.slack.clone(), layer::extend(&parent.trail, setting(candidate)));
                trial.live.list(state, stage, cap);
                trial.work = gates.slots.len() + 12 * tracks.len() + 3 * stage.next_width;
                trial.dominator = next.dominator(state, &trial.live, 0, &mut trial.work);
            });
            for (trial, candidate) in trials.iter_mut().zip(candidates) {
                let in_batch = |work| next.dominator(&trial.state, &trial.live, known, work);
                let dominator = trial
                    .dominator
                    .or_else(|| (next.states.len() > known).then(|| in_batch(&mut trial.work))?);
                meter.tick(trial.work * stages.effort).await;
                if dominator.is_none() && next.states.len() == self.beam {
                    harvest.least_cut = candidate.slack.clone().least(&harvest.least_cut);
                    break 'filling;
                }
                if let Some(verdict) = verdicts.get_mut(candidate.leaf as usize) {
                    *verdict = dominator.unwrap_or(next.states.len()) as u32 + 1;
                }
                if dominator.is_none() {
                    lease.grow(bytes)?;
                    self.records_lease.grow(8 * (1 + words as u64))?;
                    links.extend([candidate.parent].iter().chain(setting(candidate)));
                    let losses = core::mem::take(&mut trial.state.losses);
                    next.keep(State { slack: candidate.slack.clone(), losses, trail: trial.state.trail });
                }
            }
        }
        let mut record =
            Record { links, slacks: Vec::new(), nodes: harvest.nodes.take().unwrap_or_default(), verdicts };
        if self.run.certify {
            record.nodes.shrink_to_fit();
            record.slacks = next.states.iter().map(|state| state.slack.clone()).collect();
            let counted = record.nodes.len() + 4 * record.verdicts.len();
            self.records_lease.grow(counted as u64 + stages.bytes * record.slacks.len() as u64)?;
        }
        self.records.push(record);
        (self.layer, self.layer_lease) = (next, lease);
        Ok(())
    }
}

impl<W: Word> Trial<'_, W> {
    fn new(tracks: usize) -> Self {
        let state = State { slack: W::ZERO, losses: Vec::new(), trail: Default::default() };
        Self {
            candidate: None,
            state,
            changes: vec![W::ZERO; tracks],
            live: Live::new(),
            dominator: None,
            work: 0,
        }
    }
}
