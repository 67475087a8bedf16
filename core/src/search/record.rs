//! What a sweep remembers of each period: enough to read off its best plan, and to write its proof.

use alloc::vec;
use alloc::vec::Vec;

use super::branch::{Candidate, Harvest, Node};
use super::walk::chosen;
use super::word::Word;
use crate::certificate::{Keyword, Writer};
use crate::model::Group;

/// The trees of the hub's choices in one period, or those of one group's, and what became of each leaf.
pub(super) struct Record<W> {
    /// The words in a setting.
    words: usize,
    /// For each kept state: its parent, its leaf, and its setting.
    links: Vec<u32>,
    /// The rest is for a proof alone: the kept states' slacks, the trees, and each leaf's code.
    slacks: Vec<W>,
    nodes: Option<Vec<Node>>,
    codes: Vec<u32>,
}

impl<W: Word> Record<W> {
    /// Takes over the trees of a harvest. Each leaf counts as cut until it is judged.
    pub fn new(harvest: &mut Harvest<W>) -> Self {
        let (nodes, leaves) = (harvest.nodes.take(), harvest.leaves as usize);
        let codes = nodes.as_ref().map_or(Vec::new(), |_| vec![0; leaves]);
        Self {
            words: harvest.settings.len() / leaves.max(1),
            links: Vec::new(),
            slacks: Vec::new(),
            nodes,
            codes,
        }
    }

    /// Notes that a leaf is dominated by a kept state, or else reaches the cap as it is grown.
    pub fn judge(&mut self, leaf: u32, dominator: Option<usize>) {
        if let Some(code) = self.codes.get_mut(leaf as usize) {
            *code = dominator.map_or(1, |state| state as u32 + 2);
        }
    }

    /// Notes that a candidate is the next kept state.
    pub fn keep(&mut self, candidate: &Candidate<W>, setting: &[u32], slack: &W) {
        self.judge(candidate.leaf, Some(self.slacks.len()));
        self.links.extend([candidate.parent, candidate.leaf].iter().chain(setting));
        self.slacks.extend(self.nodes.as_ref().map(|_| slack.clone()));
    }

    /// Its memory when a word takes `word` bytes, with room for the lists to have doubled.
    pub fn bytes(&self, word: u64) -> u64 {
        let small = 4 * self.links.len() + 2 * self.codes.len() + self.nodes.as_ref().map_or(0, Vec::len);
        144 + 2 * (small as u64 + word * self.slacks.len() as u64)
    }

    /// A kept state's parent, leaf and setting.
    fn link(&self, state: usize) -> (usize, usize, &[u32]) {
        let link = &self.links[state * (self.words + 2)..][..self.words + 2];
        (link[0] as usize, link[1] as usize, &link[2..])
    }

    /// The states below `target`. They come first, as states are kept in order of slack.
    fn below(&self, target: &W) -> usize {
        self.slacks.partition_point(|slack| slack < target)
    }

    /// Writes a `keep` for each state below `target` and a `tree` for each of `parents`. `grown` writes
    /// what follows a leaf, given the leaf and its parent, and says whether there was anything.
    fn write(&self, parents: usize, choices: &[usize], target: &W, out: &mut Writer, grown: &Grown<'_>) {
        let kept = self.below(target);
        for (parent, leaf, setting) in (0..kept).map(|state| self.link(state)) {
            let taken = choices.iter().filter(|&&choice| chosen(setting, choice));
            taken.fold(out.begin(Keyword::Keep).count(parent + 1), |out, choice| out.count(choice + 1));
            grown(leaf, parent, out);
        }
        let (mut nodes, mut codes) = (self.nodes.iter().flatten(), self.codes.iter().enumerate());
        for parent in 0..parents {
            out.begin(Keyword::Tree);
            let mut pending = 1;
            while pending > 0 {
                // A group's alternative that reached the cap with its state has no tree.
                let node = nodes.next().unwrap_or(&Node::Cut);
                match (node, (*node == Node::Leaf).then(|| codes.next()).flatten()) {
                    (Node::Branch(open_first), _) => {
                        out.count(1 + usize::from(*open_first));
                        pending += 2;
                    }
                    (_, Some((leaf, &code @ 1..))) => {
                        out.count(if code as usize <= kept + 1 { code as usize } else { 1 });
                        if grown(leaf, parent, out) {
                            out.begin(Keyword::Resume);
                        }
                    }
                    _ => drop(out.count(0)),
                }
                pending -= 1;
            }
        }
    }
}

type Grown<'a> = dyn Fn(usize, usize, &mut Writer) -> bool + 'a;

/// One period of a sweep.
pub(super) struct Period<W> {
    pub hub: Record<W>,
    /// For each of the hub's leaves that was grown, the records of its groups. Empty without groups.
    pub groups: Vec<Vec<Record<W>>>,
}

impl<W: Word> Period<W> {
    fn groups_of(&self, state: usize) -> &[Record<W>] {
        self.groups.get(self.hub.link(state).1).map_or(&[], Vec::as_slice)
    }

    /// Writes the period's part of the proof that no plan has less slack than `target`.
    pub fn write(
        &self,
        before: Option<&Self>,
        hub: &[usize],
        groups: &[Group],
        target: &W,
        out: &mut Writer,
    ) {
        let grown = |leaf: usize, parent: usize, out: &mut Writer| {
            let records = self.groups.get(leaf).map_or(&[][..], Vec::as_slice);
            let gated = groups.iter().filter(|group| !group.gates.is_empty());
            for (index, (record, group)) in records.iter().zip(gated).enumerate() {
                let parents = before.map_or(1, |before| before.groups_of(parent)[index].below(target));
                record.write(parents, &group.gates, target, out.begin(Keyword::Group), &|_, _, _| false);
            }
            !records.is_empty()
        };
        self.hub.write(before.map_or(1, |before| before.hub.below(target)), hub, target, out, &grown);
    }
}

/// Each period's setting in the best plan of the first kept state.
pub(super) fn best_settings<W: Word>(periods: &[Period<W>]) -> Vec<Vec<u32>> {
    let (mut state, mut alternatives) = (0, Vec::new());
    let backwards = periods.iter().rev().map(|period| {
        let (records, (parent, _, setting)) = (period.groups_of(state), period.hub.link(state));
        let mut setting = setting.to_vec();
        alternatives.resize(records.len(), 0);
        for (record, alternative) in records.iter().zip(&mut alternatives) {
            let own;
            (*alternative, _, own) = record.link(*alternative);
            setting.iter_mut().zip(own).for_each(|(all, own)| *all |= own);
        }
        state = parent;
        setting
    });
    let mut settings: Vec<Vec<u32>> = backwards.collect();
    settings.reverse();
    settings
}
