//! The proof that every plan has at least a target's slack.
//!
//! The invariant: if any plan has less, one such continues a kept state. [`cover`] carries it through a
//! period: trees cover all choices from all kept states, and each of their ends is either cut, as its
//! slack reaches the target, or dominated by a state that is kept next. It is used twice: for the hub's
//! choices, and beneath each of their ends for each group's.

use alloc::vec;
use alloc::vec::Vec;

use super::Claim;
use super::prices::Priced;
use super::setting::{Options, Setting, Step, loss};
use super::state::{Alternative, State};
use crate::certificate::{Keyword, Reader};
use crate::model::{Group, Layout};
use crate::work::{Lease, Meter};
use crate::{Number, limits};

/// Checks a search, and returns the slack that it proves.
#[inline(never)]
pub(super) fn check(priced: &Priced<'_>, reader: &mut Reader<'_>, meter: &Meter) -> Result<Number, Claim> {
    let (gates, custom) = (priced.network.gates(), priced.instance.ordering_cost().has_custom());
    let (target, hub) = (reader.any("a target")?, reader.up_to(gates.gates.len(), "the hub's size")?);
    if !priced.searchable || hub < gates.gates.len() && (custom || gates.roots().all(|root| root != hub)) {
        return Err(Claim::Syntax("a hub of whole trees, short mixes, and prices within each gate's cost"));
    }
    let layout = priced.network.layout(hub, if custom { priced.instance.items() } else { 0 });
    let start = |group: &Group| {
        let (ends, losses) =
            ((0..=group.tracks.len() as u32).collect(), group.tracks.iter().map(|_| Number::ZERO));
        vec![Some(Alternative { slack: Number::ZERO, ends, losses: losses.collect() })]
    };
    let mut states =
        vec![Some(State { slack: Number::ZERO, groups: layout.groups.iter().map(start).collect() })];
    let mut _held = meter.reserve(0)?;
    for period in 0..priced.network.periods() {
        let step = Step::new(priced, period, &target);
        let mut level =
            Hub { step: &step, layout: &layout, meter, parents: &states, parent: None, options: Vec::new() };
        (states, _held) = cover(&mut level, &step, &step.root, &layout.hub, states.len(), reader, meter)?;
    }
    // A state that lasts to the end is a plan below the target.
    if states.iter().all(Option::is_none) { Ok(target) } else { Err(Claim::Target) }
}

/// What [`cover`] needs to know of the hub's states, or of a group's alternatives.
trait Level {
    type Kept;
    /// How many may be kept. States compare their alternatives in pairs, so those must be few.
    const MOST: usize;
    /// Turns to one of the last period's.
    fn turn_to(&mut self, parent: usize);
    /// A lower bound on the slack of the plans that go on from it with this setting.
    fn slack(&self, setting: &Setting) -> Option<Number>;
    /// What it becomes under a complete setting.
    fn grow(&self, setting: &Setting, reader: &mut Reader<'_>) -> Result<Option<Self::Kept>, Claim>;
    fn dominates(&self, rival: &Self::Kept, own: &Self::Kept) -> bool;
    fn bytes(kept: &Self::Kept) -> u64;
}

/// What a cover keeps, with its memory.
type Held<'m, Kept> = (Vec<Option<Kept>>, Lease<'m>);

/// Reads what is kept next, and then checks the tree of `choices` from each of the `parents`.
fn cover<'m, L: Level>(
    level: &mut L,
    step: &Step<'_>,
    root: &Setting,
    choices: &[usize],
    parents: usize,
    reader: &mut Reader<'_>,
    meter: &'m Meter,
) -> Result<Held<'m, L::Kept>, Claim> {
    let (mut kept, mut lease, mut scratch) = (Vec::new(), meter.reserve(0)?, meter.reserve(0)?);
    let mut deepest = 0;
    while reader.starts(Keyword::Keep) {
        if kept.len() == L::MOST {
            return Err(Claim::Syntax("no more alternatives for a group than the limit"));
        }
        level.turn_to(reader.one_of(parents, "the number of something kept")?);
        let own = level.grow(&read_setting(step, root, choices, reader)?, reader)?;
        lease.grow(64 + own.as_ref().map_or(0, L::bytes))?;
        kept.push(own);
    }
    kept.shrink_to_fit();
    for parent in 0..parents {
        reader.expect(Keyword::Tree, "a `tree` for everything kept")?;
        level.turn_to(parent);
        let mut pending = vec![root.clone()];
        while let Some(mut setting) = pending.pop() {
            let choice = choices.get(setting.next);
            if choice.is_some_and(|&choice| step.is_forced(&setting, choice)) {
                step.decide(&mut setting, choices, false);
                pending.push(setting);
                continue;
            }
            match reader.up_to(choice.map_or(kept.len() + 1, |_| 2), "a code for each node of the tree")? {
                0 if level.slack(&setting).is_some() => return Err(Claim::Cut(step.period)),
                0 => {}
                first if choice.is_some() => {
                    let prices = setting.prices.iter().flatten().map(Number::footprint).max().unwrap_or(16);
                    let each = 96 + prices * setting.prices.len() as u64 + 8 * setting.next as u64;
                    deepest = deepest.max(each * (pending.len() as u64 + 2));
                    scratch.resize(deepest)?;
                    let mut second = setting.clone();
                    step.decide(&mut second, choices, first == 1);
                    step.decide(&mut setting, choices, first == 2);
                    pending.extend([second, setting]);
                }
                code => {
                    let rival = code.checked_sub(2).and_then(|rival| kept[rival].as_ref());
                    let beaten = |own: L::Kept| rival.is_some_and(|rival| level.dominates(rival, &own));
                    if !level.grow(&setting, reader)?.is_none_or(beaten) {
                        return Err(Claim::Dominance(step.period));
                    }
                    reader.starts(Keyword::Resume);
                }
            }
        }
    }
    Ok((kept, lease))
}

/// Reads the choices that a `keep` statement takes. The others are not taken.
#[inline(never)]
fn read_setting(
    step: &Step<'_>,
    root: &Setting,
    choices: &[usize],
    reader: &mut Reader<'_>,
) -> Result<Setting, Claim> {
    let (mut setting, mut taken) = (root.clone(), None);
    while let Some(&choice) = choices.get(setting.next) {
        if taken.is_none() && reader.goes_on() {
            taken = Some(reader.one_of(usize::MAX, "a choice's number")?);
        }
        step.decide(&mut setting, choices, taken.take_if(|taken| *taken == choice).is_some());
    }
    taken.map_or(Ok(setting), |_| Err(Claim::Syntax("choices that can be taken, in rising order")))
}

struct Hub<'a> {
    step: &'a Step<'a>,
    layout: &'a Layout,
    meter: &'a Meter,
    parents: &'a [Option<State>],
    parent: Option<&'a State>,
    /// For each group of the parent, its tracks' best options over all its alternatives.
    options: Vec<Vec<Options>>,
}

impl Hub<'_> {
    fn loss(&self, group: usize, setting: &Setting) -> Option<Number> {
        loss(self.layout.groups[group].tracks.iter().copied(), &self.options[group], setting)
    }
}

impl Level for Hub<'_> {
    type Kept = State;
    const MOST: usize = usize::MAX;

    fn turn_to(&mut self, parent: usize) {
        (self.parent, self.options) = (self.parents[parent].as_ref(), Vec::new());
        let groups = self.layout.groups.iter().zip(self.parent.iter().flat_map(|parent| &parent.groups));
        self.options =
            groups.map(|(group, alternatives)| self.step.options(&group.tracks, alternatives)).collect();
    }

    fn slack(&self, setting: &Setting) -> Option<Number> {
        let full = self.step.with_custom(setting);
        let setting = full.as_ref().unwrap_or(setting);
        let start = &self.parent?.slack + &setting.paid;
        let slack =
            (0..self.options.len()).try_fold(start, |slack, group| Some(slack + self.loss(group, setting)?));
        slack.filter(|slack| slack < self.step.target)
    }

    /// Takes the groups in turn. Each replaces its share of the bound by that of its best alternative.
    fn grow(&self, setting: &Setting, reader: &mut Reader<'_>) -> Result<Option<State>, Claim> {
        let (Some(parent), step, mut slack) = (self.parent, self.step, self.slack(setting)) else {
            return Ok(None);
        };
        let mut root = step.with_custom(setting).unwrap_or_else(|| setting.clone());
        (root.next, root.paid) = (0, Number::ZERO);
        let (mut groups, mut leases) = (Vec::with_capacity(parent.groups.len()), Vec::new());
        for (index, (group, parents)) in self.layout.groups.iter().zip(&parent.groups).enumerate() {
            let others = slack.zip(self.loss(index, &root)).map(|(slack, own)| slack - own - &parent.slack);
            let mut level = Member { step, group, others, parents, parent: None, options: Vec::new() };
            let alternatives = if group.gates.is_empty() {
                level.turn_to(0);
                vec![level.grow(&root, reader)?]
            } else if reader.starts(Keyword::Group) {
                let (kept, lease) =
                    cover(&mut level, step, &root, &group.gates, parents.len(), reader, self.meter)?;
                leases.push(lease);
                kept
            } else {
                return level
                    .others
                    .map_or(Ok(None), |_| Err(Claim::Syntax("a `group` for each group with gates")));
            };
            slack = alternatives.iter().flatten().map(|alternative| &alternative.slack).min().cloned();
            groups.push(alternatives);
        }
        let Some(slack) = slack else { return Ok(None) };
        // Each alternative's slack now takes in what the later groups added.
        for alternatives in &mut groups {
            let added = &slack - alternatives.iter().flatten().map(|own| &own.slack).min().unwrap_or(&slack);
            alternatives.iter_mut().flatten().for_each(|own| own.slack += &added);
            alternatives.iter_mut().for_each(|own| drop(own.take_if(|own| own.slack >= *step.target)));
        }
        Ok(Some(State { slack, groups }))
    }

    fn dominates(&self, rival: &State, own: &State) -> bool {
        rival.dominates(own, self.step.target)
    }

    fn bytes(state: &State) -> u64 {
        state.groups.iter().flatten().map(|own| own.as_ref().map_or(96, Alternative::bytes)).sum()
    }
}

/// One group, under a complete setting of the hub.
struct Member<'a> {
    step: &'a Step<'a>,
    group: &'a Group,
    /// A lower bound on what the hub and the other groups add in this period.
    others: Option<Number>,
    parents: &'a [Option<Alternative>],
    parent: Option<&'a Alternative>,
    options: Vec<Options>,
}

impl Level for Member<'_> {
    type Kept = Alternative;
    const MOST: usize = limits::ALTERNATIVES;

    fn turn_to(&mut self, parent: usize) {
        self.parent = self.parents[parent].as_ref();
        self.options = self.step.options(&self.group.tracks, &self.parents[parent..=parent]);
    }

    fn slack(&self, setting: &Setting) -> Option<Number> {
        let own = loss(self.group.tracks.iter().copied(), &self.options, setting)? + &setting.paid;
        Some(own + &self.parent?.slack + self.others.as_ref()?).filter(|slack| slack < self.step.target)
    }

    fn grow(&self, setting: &Setting, _: &mut Reader<'_>) -> Result<Option<Alternative>, Claim> {
        let known = self.parent.zip(self.slack(setting));
        Ok(known.and_then(|(parent, slack)| self.step.advance(&self.group.tracks, parent, setting, slack)))
    }

    fn dominates(&self, rival: &Alternative, own: &Alternative) -> bool {
        rival.excess(own, self.step.target, &Number::ZERO).is_some()
    }

    fn bytes(alternative: &Alternative) -> u64 {
        alternative.bytes()
    }
}
