//! Splitting a network into parts that share no cost, and so can be solved and proved one by one.

use alloc::vec;
use alloc::vec::Vec;

use super::Network;
use crate::cost::{Gate, Gates, Slot};

/// The choices of a period, arranged for a search. Choices are the gates, and then the items if there is
/// a user's own function.
pub(crate) struct Layout {
    /// The choices that are made first.
    pub hub: Vec<usize>,
    /// Every track is in one group.
    pub groups: Vec<Group>,
}

/// Tracks that share nothing with others once the hub's choices are made, and their own gates.
#[derive(Clone, Default)]
pub(crate) struct Group {
    pub tracks: Vec<usize>,
    pub gates: Vec<usize>,
}

impl<'m> Network<'m> {
    /// The layout whose hub is the gates before `hub`, which is top-level or their end, and then `items`.
    #[inline(never)]
    pub(crate) fn layout(&self, hub: usize, items: usize) -> Layout {
        let group_of = self.components(hub);
        let mut groups = vec![Group::default(); group_of.iter().max().map_or(0, |last| last + 1)];
        group_of.iter().enumerate().for_each(|(track, &group)| groups[group].tracks.push(track));
        for (index, gate) in self.gates.gates.iter().enumerate().skip(hub) {
            groups[group_of[self.gates.slots[gate.slots.start].member]].gates.push(index);
        }
        Layout { hub: (0..hub + items).collect(), groups }
    }

    /// Each track's part. A user's own function makes all tracks `linked`.
    pub(crate) fn part_of_tracks(&self, linked: bool) -> Vec<usize> {
        self.components(if linked { self.gates.gates.len() } else { 0 })
    }

    /// Each track's component, ignoring the gates before `first`. Tracks under one top-level gate share
    /// one, as do all tracks under none. They are numbered from 0 in order of their first tracks.
    fn components(&self, first: usize) -> Vec<usize> {
        let mut leaders: Vec<usize> = (0..self.tracks.len()).collect();
        let mut join = |tracks: &mut dyn Iterator<Item = usize>| {
            let mut joined = None;
            for mut track in tracks {
                while leaders[track] != track {
                    leaders[track] = leaders[leaders[track]];
                    track = leaders[track];
                }
                let other: usize = joined.unwrap_or(track);
                leaders[track.max(other)] = track.min(other);
                joined = Some(track.min(other));
            }
        };
        let mut gated = vec![false; self.tracks.len()];
        for root in self.gates.roots().filter(|&root| root >= first).map(|root| &self.gates.gates[root]) {
            let members = self.gates.slots[root.slots.start..root.slots_end].iter().map(|slot| slot.member);
            join(&mut members.inspect(|&track| gated[track] = true));
        }
        join(&mut (0..gated.len()).filter(|&track| !gated[track]));
        // A leader comes before its followers, so its entry is a part's number by the time they read it.
        let mut parts = 0;
        for track in 0..leaders.len() {
            let leads = leaders[track] == track;
            leaders[track] = if leads { parts } else { leaders[leaders[track]] };
            parts += usize::from(leads);
        }
        leaders
    }

    /// The parts, with tracks, gates and slots in their old order and no constant. A user's own function
    /// makes all tracks `linked`.
    #[inline(never)]
    pub(crate) fn into_parts(mut self, linked: bool) -> Vec<Self> {
        let part_of = self.part_of_tracks(linked);
        let count = part_of.iter().max().map_or(0, |last| last + 1);
        self.constant = Default::default();
        if count == 1 {
            return vec![self];
        }
        let (tracks, whole) = (core::mem::take(&mut self.tracks), core::mem::take(&mut self.gates));
        let mut parts: Vec<Self> = (0..count).map(|_| self.hollow()).collect();
        let mut places = Vec::with_capacity(tracks.len());
        for ((track, linear), &part) in tracks.into_iter().zip(&whole.linear).zip(&part_of) {
            places.push(parts[part].tracks.len());
            parts[part].tracks.push(track);
            parts[part].gates.linear.push(linear.clone());
        }
        let mut renumbered = vec![0; whole.gates.len()];
        for root in whole.roots() {
            let (first, slots) = (whole.gates[root].slots.start, whole.gates[root].slots_end);
            let Gates { gates, slots: own, .. } = &mut parts[part_of[whole.slots[first].member]].gates;
            let (gate_shift, slot_shift) = (root - gates.len(), first - own.len());
            for (index, gate) in (root..).zip(&whole.gates[root..whole.gates[root].end]) {
                renumbered[index] = index - gate_shift;
                gates.push(Gate {
                    cost: gate.cost.clone(),
                    slots: gate.slots.start - slot_shift..gate.slots.end - slot_shift,
                    slots_end: gate.slots_end - slot_shift,
                    end: gate.end - gate_shift,
                    requires: gate.requires.map(|required| renumbered[required]),
                });
            }
            let moved = |slot: &Slot| Slot { member: places[slot.member], toll: slot.toll.clone() };
            own.extend(whole.slots[first..slots].iter().map(moved));
        }
        if let Some(first) = parts.first_mut() {
            first.lease = self.lease;
        }
        parts
    }

    fn hollow(&self) -> Self {
        Self {
            tracks: Vec::new(),
            gates: Gates::default(),
            constant: Default::default(),
            scale: self.scale.clone(),
            periods: self.periods,
            lease: self.lease.nothing(),
        }
    }
}
