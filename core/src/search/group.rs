//! Moving a state through a period once the hub's gates are set. The groups then share nothing, so each
//! keeps its own few alternatives, and the state stands for all their combinations.

use alloc::vec;
use alloc::vec::Vec;

use super::branch::{Descent, Harvest};
use super::layer::{self, Alternative, Live, State};
use super::record::Record;
use super::walk::{Scene, Walk};
use super::word::Word;
use crate::model::Group;

/// A state after the period, and how it came about.
pub(super) struct Grown<W> {
    /// `None` if its slack reaches the cap.
    pub state: Option<State<W>>,
    /// One for each group with gates, until the cap is reached.
    pub records: Vec<Record<W>>,
    /// The least slack of anything that was cut on the way.
    pub least_cut: W,
    pub work: usize,
}

/// What growing a state needs. It is shared among threads.
pub(super) struct Grower<'a, W> {
    pub scene: Scene<'a, W>,
    pub groups: &'a [Group],
    pub cap: &'a W,
    /// The most alternatives that a group keeps.
    pub beam: usize,
    pub certify: bool,
}

impl<W: Word> Grower<'_, W> {
    /// Grows `parent` under a `setting` of the hub, whose `slack` leaves the groups' gates priced.
    pub fn grow(&self, parent: &State<W>, setting: &[u32], slack: &W) -> Grown<W> {
        let scene = self.scene;
        let mut changes = vec![W::ZERO; scene.tracks.len()];
        scene.add_changes(scene.hub, setting, &mut changes);
        let work = scene.gates.slots.len() + 12 * changes.len() + 100;
        let mut grown = Grown { state: None, records: Vec::new(), least_cut: self.cap.clone(), work };
        let (mut slack, mut groups, mut walk) = (slack.clone(), Vec::with_capacity(self.groups.len()), None);
        for (group, before) in self.groups.iter().zip(&parent.groups) {
            let after = if group.gates.is_empty() {
                let losses = scene.stage.advance(&group.tracks, &before[0].losses, &changes, scene.wall);
                grown.work += 2 * losses.len();
                vec![Alternative { loss: W::ZERO, losses }]
            } else {
                let walk = walk.get_or_insert_with(|| Walk::new(scene, None));
                let mut harvest = self.branch(walk, group, before, (setting, &changes), &slack);
                grown.work += core::mem::take(&mut walk.work);
                let after = self.select(group, before, &mut changes, &mut harvest, &mut grown);
                let Some(best) = harvest.candidates.first() else { return grown };
                slack = best.slack.clone();
                after
            };
            groups.push(after);
        }
        for alternatives in &mut groups {
            alternatives.retain(|alternative| slack.plus(&alternative.loss) < *self.cap);
        }
        grown.state = Some(State { slack, groups, trail: layer::extend(&parent.trail, setting) });
        grown
    }

    /// Grows the tree of the group's choices from each of its alternatives.
    fn branch<'w>(
        &self,
        walk: &mut Walk<'w, W>,
        group: &'w Group,
        before: &[Alternative<W>],
        (setting, changes): (&[u32], &[W]),
        slack: &W,
    ) -> Harvest<W> {
        // `slack` counts each of the group's tracks at its best over all alternatives.
        let others = slack.minus(&walk.load(&group.tracks, before, Some(changes)));
        let (mut harvest, mut descent) =
            (Harvest::new(self.cap.clone(), self.beam, self.certify), Descent::new());
        for (parent, alternative) in before.iter().enumerate() {
            let own = walk.load(&group.tracks, core::slice::from_ref(alternative), Some(changes));
            walk.start(&group.gates, setting, others.plus(&alternative.loss).plus(&own));
            descent.start(walk, parent, &harvest);
            while descent.step(walk, &mut harvest) {}
        }
        walk.work += harvest.keep_best();
        harvest
    }

    /// The best of the group's candidates that no better one dominates.
    fn select(
        &self,
        group: &Group,
        before: &[Alternative<W>],
        changes: &mut [W],
        harvest: &mut Harvest<W>,
        grown: &mut Grown<W>,
    ) -> Vec<Alternative<W>> {
        let (scene, mut record) = (self.scene, Record::new(harvest));
        let hub: Vec<W> = group.tracks.iter().map(|&track| changes[track].clone()).collect();
        let mut after: Vec<Alternative<W>> = Vec::new();
        for candidate in &harvest.candidates {
            let setting = harvest.setting(candidate);
            group.tracks.iter().zip(&hub).for_each(|(&track, change)| changes[track].clone_from(change));
            grown.work += 60 + scene.add_changes(&group.gates, setting, changes);
            let losses = scene.stage.advance(
                &group.tracks,
                &before[candidate.parent as usize].losses,
                changes,
                scene.wall,
            );
            let live = Live::new(scene.stage, &group.tracks, &losses, &self.cap.minus(&candidate.slack));
            let loss = candidate.slack.minus(&harvest.candidates[0].slack);
            grown.work += 10 * group.tracks.len() + 3 * losses.len();
            let mut beats = |rival: &Alternative<W>| {
                live.excess(&rival.losses, &loss.minus(&rival.loss), &mut grown.work)
            };
            if let Some(rival) = after.iter().position(|rival| beats(rival).is_some()) {
                record.judge(candidate.leaf, Some(rival));
            } else if after.len() < self.beam {
                record.keep(candidate, setting, &candidate.slack);
                after.push(Alternative { loss, losses });
            } else {
                harvest.least_cut = candidate.slack.clone().least(&harvest.least_cut);
                break;
            }
        }
        grown.least_cut = harvest.least_cut.clone().least(&grown.least_cut);
        grown.records.push(record);
        after
    }
}
