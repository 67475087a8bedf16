//! Growing the partial plans of one period into candidates for the next.

use alloc::vec::Vec;

use super::walk::Walk;
use super::word::Word;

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
    /// Nodes with this much slack are cut.
    pub limit: W,
    /// The least slack of any node that was cut.
    pub least_cut: W,
}

/// A decision on the way down, and the slack of its alternative if that is still to be tried.
struct Frame<W> {
    choice: usize,
    open: bool,
    alternative: Option<W>,
}

/// A depth-first search of one state's choices, better branch first. It can stop and go on.
pub(super) struct Descent<W> {
    frames: Vec<Frame<W>>,
    /// The next choice and the slack before it. `None` while backing up.
    at: Option<(usize, W)>,
    parent: u32,
    /// The branchings left before only the better branches are followed.
    allowance: usize,
}

impl<W: Word> Descent<W> {
    pub fn new() -> Self {
        Self { frames: Vec::new(), at: None, parent: 0, allowance: 0 }
    }

    pub fn start(&mut self, walk: &mut Walk<'_, W>, parent: usize, allowance: usize) {
        (self.at, self.parent, self.allowance) = (Some((0, walk.slack(0))), parent as u32, allowance);
    }

    /// Visits one node. Returns false once the tree is exhausted.
    #[inline]
    pub fn step(&mut self, walk: &mut Walk<'_, W>, choices: usize, harvest: &mut Harvest<W>) -> bool {
        let Some((choice, slack)) = self.at.take() else { return self.back_up(walk, harvest) };
        if slack >= harvest.limit {
            harvest.cut(slack);
        } else if choice == choices {
            harvest.record(Node::Leaf);
            harvest.candidates.push(Candidate { slack, parent: self.parent, leaf: harvest.leaves });
            harvest.settings.extend(&walk.setting);
            harvest.leaves += 1;
        } else if walk.is_forced(choice) {
            walk.decide(choice, false);
            self.frames.push(Frame { choice, open: false, alternative: None });
            self.at = Some((choice + 1, walk.slack(choice + 1)));
        } else {
            let [shut, opened] = walk.peek(choice);
            let open = opened < shut;
            let (first, second) = if open { (opened, shut) } else { (shut, opened) };
            harvest.record(Node::Branch(open));
            self.allowance = self.allowance.saturating_sub(1);
            if first >= harvest.limit {
                harvest.cut(first);
                harvest.cut(second);
            } else {
                self.descend(walk, Frame { choice, open, alternative: Some(second) }, first);
            }
        }
        true
    }

    fn descend(&mut self, walk: &mut Walk<'_, W>, frame: Frame<W>, slack: W) {
        walk.decide(frame.choice, frame.open);
        self.at = Some((walk.after(frame.choice, frame.open), slack));
        self.frames.push(frame);
    }

    fn back_up(&mut self, walk: &mut Walk<'_, W>, harvest: &mut Harvest<W>) -> bool {
        let worthwhile =
            |frame: &Frame<W>| frame.alternative.as_ref().is_some_and(|slack| *slack < harvest.limit);
        // The next state starts afresh, so the last decisions need no undoing.
        let more = self.allowance > 0 && self.frames.iter().rev().any(worthwhile);
        while let Some(Frame { choice, open, alternative }) = self.frames.pop() {
            if more {
                walk.undo(choice, open);
            }
            match alternative {
                Some(slack) if more && slack < harvest.limit => {
                    self.descend(walk, Frame { choice, open: !open, alternative: None }, slack);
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
    pub fn new(cap: W, recording: bool) -> Self {
        let nodes = recording.then(Vec::new);
        Self {
            candidates: Vec::new(),
            settings: Vec::new(),
            leaves: 0,
            nodes,
            limit: cap.clone(),
            least_cut: cap,
        }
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

    /// Sorts the candidates by slack and cuts all but the first `most`.
    pub fn keep_best(&mut self, most: usize) {
        self.candidates.sort_unstable_by(|a, b| a.slack.cmp(&b.slack).then(a.leaf.cmp(&b.leaf)));
        if let Some(first_lost) = self.candidates.get(most) {
            self.limit = first_lost.slack.clone();
            self.least_cut = self.limit.clone().least(&self.least_cut);
            self.candidates.truncate(most);
        }
    }
}
