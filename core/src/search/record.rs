//! What a sweep remembers of each period: enough to read off its best plan, and to write its proof.

use alloc::vec::Vec;

use super::branch::Node;
use super::walk::chosen;
use super::word::Word;
use crate::certificate::{Keyword, Writer};

/// One period of a sweep.
pub(super) struct Record<W> {
    /// For each kept state, its parent and then the words of its setting.
    pub links: Vec<u32>,
    /// For a proof: the kept states' slacks, the trees of their parents, and for each leaf the state
    /// that dominates it, from 1, or 0 if it is cut.
    pub slacks: Vec<W>,
    pub nodes: Vec<Node>,
    pub verdicts: Vec<u32>,
}

/// Each period's setting in the plan that ends in the first kept state.
pub(super) fn best_settings<W>(records: &[Record<W>], words: usize) -> Vec<Vec<u32>> {
    let mut state = 0;
    let backwards = records.iter().rev().map(|record| {
        let link = &record.links[state * (words + 1)..][..=words];
        state = link[0] as usize;
        link[1..].to_vec()
    });
    let mut settings: Vec<Vec<u32>> = backwards.collect();
    settings.reverse();
    settings
}

impl<W: Word> Record<W> {
    /// Writes the period's part of the proof that no plan has less slack than `target`, and returns how
    /// many states it keeps. States are in order of slack, so those that reach the target, and the trees
    /// that grew from such, are simply left off the end.
    pub fn write(&self, parents: usize, target: &W, choices: usize, out: &mut Writer) -> usize {
        let kept = self.slacks.partition_point(|slack| slack < target);
        for link in self.links.chunks(choices.div_ceil(32) + 1).take(kept) {
            let taken = (0..choices).filter(|&choice| chosen(&link[1..], choice));
            taken.fold(out.begin(Keyword::Keep).count(link[0] as usize + 1), |out, choice| {
                out.count(choice + 1)
            });
        }
        let (mut nodes, mut verdicts) =
            (self.nodes.iter(), self.verdicts.iter().map(|&verdict| verdict as usize));
        for _ in 0..parents {
            out.begin(Keyword::Tree);
            let mut pending = 1;
            while let Some(node) = (pending > 0).then(|| nodes.next()).flatten() {
                pending += if matches!(node, Node::Branch(_)) { 1 } else { -1 };
                out.count(match node {
                    Node::Cut => 0,
                    Node::Branch(open_first) => 1 + usize::from(*open_first),
                    Node::Leaf => verdicts.next().filter(|&state| state <= kept).unwrap_or(0),
                });
            }
        }
        kept
    }
}
