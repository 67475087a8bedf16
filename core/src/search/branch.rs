//! Growing the partial plans of one period into candidates for the next.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;

use super::walk::Walk;
use super::word::Word;

/// Candidates for each state that may be kept. Most are dominated.
const CANDIDATES: usize = 4;

/// A node of the tree of one period's choices, as a certificate records it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Node {
    /// Its slack is too large.
    Cut,
    /// It branches, shut first or open first.
    Branch(bool),
    /// Every choice is made.
    Leaf,
}

/// A partial plan that may be worth keeping.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Candidate<W> {
    pub slack: W,
    pub parent: u32,
    /// Its place among the period's leaves.
    pub leaf: u32,
}

/// What the period's trees have yielded so far.
pub(super) struct Harvest<W> {
    pub candidates: Vec<Candidate<W>>,
    /// Each leaf's choices.
    pub settings: Vec<u32>,
    pub leaves: u32,
    /// The trees, if a certificate is wanted.
    pub nodes: Option<Vec<Node>>,
    /// The most candidates that are wanted.
    most: usize,
    /// Nodes with this much slack are cut.
    pub limit: W,
    /// The least slack of any node that was cut.
    pub least_cut: W,
}

/// A decision on the way down, and the slack of its alternative if that is still to be tried.
struct Frame<W> {
    place: usize,
    open: bool,
    alternative: Option<W>,
}

/// A depth-first search of one state's choices, better branch first. It can stop and go on.
pub(super) struct Descent<W> {
    frames: Vec<Frame<W>>,
    /// The place of the next choice, and the slack before it. `None` while backing up.
    at: Option<(usize, W)>,
    parent: u32,
    /// The branchings left before only the better branches are followed.
    allowance: usize,
}

impl<W: Word> Descent<W> {
    pub fn new() -> Self {
        Self { frames: Vec::new(), at: None, parent: 0, allowance: 0 }
    }

    pub fn start(&mut self, walk: &mut Walk<'_, W>, parent: usize, harvest: &Harvest<W>) {
        // Where choices are very many, the better states get the larger share of the effort.
        self.allowance = walk.choices.len().saturating_mul(4 + 4 * harvest.most / (parent + 1));
        (self.at, self.parent) = (Some((0, walk.slack(0))), parent as u32);
    }

    /// Visits one node. Returns false once the tree is exhausted.
    pub fn step(&mut self, walk: &mut Walk<'_, W>, harvest: &mut Harvest<W>) -> bool {
        let Some((place, slack)) = self.at.take() else { return self.back_up(walk, harvest) };
        match walk.choices.get(place) {
            _ if slack >= harvest.limit => harvest.cut(slack),
            None => walk.work += harvest.add(slack, self.parent, &walk.setting),
            Some(&choice) if walk.is_forced(choice) => {
                walk.decide(choice, false);
                self.frames.push(Frame { place, open: false, alternative: None });
                self.at = Some((place + 1, walk.slack(choice + 1)));
            }
            Some(&choice) => {
                let [shut, opened] = walk.peek(choice);
                let open = opened < shut;
                let (first, second) = if open { (opened, shut) } else { (shut, opened) };
                harvest.record(Node::Branch(open));
                self.allowance = self.allowance.saturating_sub(1);
                if first >= harvest.limit {
                    harvest.cut(first);
                    harvest.cut(second);
                } else {
                    self.descend(walk, Frame { place, open, alternative: Some(second) }, first);
                }
            }
        }
        true
    }

    fn descend(&mut self, walk: &mut Walk<'_, W>, frame: Frame<W>, slack: W) {
        walk.decide(walk.choices[frame.place], frame.open);
        self.at = Some((walk.after(frame.place, frame.open), slack));
        self.frames.push(frame);
    }

    fn back_up(&mut self, walk: &mut Walk<'_, W>, harvest: &mut Harvest<W>) -> bool {
        let worthwhile =
            |frame: &Frame<W>| frame.alternative.as_ref().is_some_and(|slack| *slack < harvest.limit);
        // The next state starts afresh, so the last decisions need no undoing.
        let more = self.allowance > 0 && self.frames.iter().rev().any(worthwhile);
        while let Some(Frame { place, open, alternative }) = self.frames.pop() {
            if more {
                walk.undo(walk.choices[place], open);
            }
            match alternative {
                Some(slack) if more && slack < harvest.limit => {
                    self.descend(walk, Frame { place, open: !open, alternative: None }, slack);
                    return true;
                }
                Some(slack) => harvest.cut(slack),
                None => {}
            }
        }
        false
    }
}

impl<W: Word> Harvest<W> {
    /// An empty harvest for a layer of `beam` states.
    pub fn new(cap: W, beam: usize, recording: bool) -> Self {
        let (nodes, most) = (recording.then(Vec::new), CANDIDATES * beam);
        Self {
            candidates: Vec::new(),
            settings: Vec::new(),
            leaves: 0,
            nodes,
            most,
            limit: cap.clone(),
            least_cut: cap,
        }
    }

    pub fn setting(&self, candidate: &Candidate<W>) -> &[u32] {
        let words = self.settings.len() / self.leaves as usize;
        &self.settings[candidate.leaf as usize * words..][..words]
    }

    /// Adds a leaf. Returns the work.
    fn add(&mut self, slack: W, parent: u32, setting: &[u32]) -> usize {
        self.record(Node::Leaf);
        self.candidates.push(Candidate { slack, parent, leaf: self.leaves });
        self.settings.extend(setting);
        self.leaves += 1;
        10 + if self.candidates.len() < 2 * self.most { 0 } else { self.keep_best() }
    }

    /// The memory in use when a word takes `word` bytes, with room for the lists to double.
    pub fn bytes(&self, word: u64) -> u64 {
        let nodes = self.nodes.as_ref().map_or(0, |nodes| nodes.len() as u64 + 2 * u64::from(self.leaves));
        2 * ((8 + word) * self.candidates.len() as u64 + 4 * self.settings.len() as u64 + nodes)
    }

    fn record(&mut self, node: Node) {
        if let Some(nodes) = &mut self.nodes {
            nodes.push(node);
        }
    }

    fn cut(&mut self, slack: W) {
        self.record(Node::Cut);
        self.least_cut = slack.least(&self.least_cut);
    }

    /// Sorts the candidates by slack and cuts those beyond the most that are wanted. Returns the work.
    pub fn keep_best(&mut self) -> usize {
        let work = 20 * self.candidates.len();
        self.candidates = BinaryHeap::from(core::mem::take(&mut self.candidates)).into_sorted_vec();
        if let Some(first_lost) = self.candidates.get(self.most) {
            self.limit = first_lost.slack.clone();
            self.least_cut = self.limit.clone().least(&self.least_cut);
            self.candidates.truncate(self.most);
        }
        work
    }
}
