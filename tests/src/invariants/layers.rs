//! Water-filling and selection, on any blocks at all.

use std::collections::HashMap;

use sjrp_core::Number;
use sjrp_core::rounding::{self, Block, Filling, LevelSet, Selection};
use sjrp_core::work::{Meter, finish};

use crate::generate::{Dice, Unstructured};

/// Fills arbitrary blocks, in an arbitrary order, and holds every invariant of this module.
pub fn arbitrary_blocks(u: &mut Unstructured<'_>) {
    let periods = u.between(1, 8);
    let grain = u.pick(&[4, 8, 10, 6, 12, 16, 1_000_003]);
    let mut blocks = Vec::new();
    for _ in 0..u.between(0, 14) {
        let height = Number::from(u.between(1, grain / 2)) / Number::from(grain);
        blocks.push(Block { period: u.below(periods), size: 1, height, cost: u.amount() });
    }
    let filling =
        finish(rounding::water_fill(periods, blocks, &Meter::unlimited())).expect("any blocks will do");
    water_filling(periods, &filling);
    selection(&filling, &mut || {
        u.pick(&[0, u64::MAX, 1 << 63, 1 << 62]) ^ u.pick(&[0, 1, 0x5bd1_e995_9e37_79b9])
    });
}

/// The height of block `index` that lies in the level-set, where its interval reaches that block.
fn height(set: &LevelSet, index: usize, block: &Block) -> Number {
    let share =
        Number::from(i32::from(index < set.alpha)) + &set.beta * Number::from(i32::from(index == set.alpha));
    share * &block.height
}

/// Each block's area within `(start, end]` under the water line of `set`.
fn areas(blocks: &[Block], set: &LevelSet, start: &Number, end: &Number) -> Vec<Number> {
    let area = |(index, block): (usize, &Block)| {
        let (opens, closes) = (Number::from(block.period), Number::from(block.period + 1));
        (end.min(&closes) - start.max(&opens)).max(Number::ZERO) * height(set, index, block)
    };
    (1..).zip(blocks).map(area).collect()
}

/// Areas are exactly 1/4, splits are the smallest, children tile and contain their parent, filling goes
/// on while it can, and the count obeys the bound in the proof of the running time.
pub fn water_filling(periods: usize, filling: &Filling) {
    let (blocks, sets) = (filling.blocks(), filling.level_sets());
    let root = LevelSet { end: periods.into(), ..LevelSet::default() };
    let brim = LevelSet { alpha: usize::MAX, ..LevelSet::default() };
    let area =
        |set: &LevelSet, over: &LevelSet| areas(blocks, set, &over.start, &over.end).iter().sum::<Number>();
    let mut reached = 0;
    for (position, parent) in [(None, &root)].into_iter().chain((0..).map(Some).zip(sets)) {
        let children: Vec<&LevelSet> = sets.iter().filter(|set| set.parent == position).collect();
        let splits = area(&brim, parent) >= Number::ratio(1, 2);
        assert_eq!(children.len(), 2 * usize::from(splits), "children of {position:?} in {filling:?}");
        let [left, right] = children[..] else { continue };
        reached += 2;
        assert_eq!([&left.start, &left.end, &right.end], [&parent.start, &right.start, &parent.end]);
        assert_eq!((left.alpha, &left.beta), (right.alpha, &right.beta), "{filling:?}");
        for child in children {
            assert_eq!(area(child, child), Number::ratio(1, 4), "{child:?} in {filling:?}");
            assert!(child.beta.is_positive() && child.beta <= Number::ONE && child.layer == parent.layer + 1);
            assert!((child.alpha, &child.beta) > (parent.alpha, &parent.beta), "{child:?} in {filling:?}");
        }
        let last_stretch = (left.end.ceil() - Number::ONE).max(left.start.clone());
        let flooded = areas(blocks, left, &last_stretch, &left.end).iter().any(Number::is_positive);
        assert!(flooded, "an earlier split than {left:?} gives the same area in {filling:?}");
    }
    assert_eq!(reached, sets.len());
    assert!(Number::from(sets.len() / 2) <= area(&brim, &root) * Number::from(4), "{filling:?}");
}

/// The tree DP and every draw of Algorithm 4 satisfy every level-set, and
/// cheapest cover = DP <= expectation <= 4 x the fractional cost. Returns what the DP chose.
pub fn selection(filling: &Filling, random: &mut dyn FnMut() -> u64) -> Selection {
    let meter = Meter::unlimited();
    let chosen = finish(rounding::select(filling, &meter)).expect("memory is unlimited");
    let drawn = finish(rounding::sample(filling, random, &meter)).expect("memory is unlimited");
    for selection in [&chosen, &drawn] {
        let orders = || selection.picks.iter().map(|pick| (pick.index, &pick.time));
        for set in filling.level_sets() {
            let satisfied = orders().any(|(index, time)| holds(filling, set, index, time));
            assert!(satisfied, "{selection:?} misses {set:?} in {filling:?}");
        }
        assert_eq!(selection.cost, orders().map(|(index, _)| &filling.blocks()[index - 1].cost).sum());
    }
    if filling.level_sets().len() <= 24 {
        assert_eq!(chosen.cost, cheapest_cover(filling), "{filling:?}");
    }
    let expected = finish(rounding::expected_cost(filling, &meter));
    let fractional: Number = filling.blocks().iter().map(|block| &block.height * &block.cost).sum();
    assert_eq!(expected, expectation(filling), "{filling:?}");
    assert!(chosen.cost <= drawn.cost && chosen.cost <= expected, "{filling:?}");
    assert!(expected <= fractional * Number::from(4), "{filling:?}");
    chosen
}

/// Whether ordering block `index` at `time` satisfies the level-set.
fn holds(filling: &Filling, set: &LevelSet, index: usize, time: &Number) -> bool {
    let timely = time.ceil() == Number::from(filling.blocks()[index - 1].period + 1);
    timely && index <= set.alpha && set.start < *time && *time <= set.end
}

/// Weighted set cover over every block at every split, knowing nothing of the tree.
fn cheapest_cover(filling: &Filling) -> Number {
    fn cover(left: u32, orders: &[(u32, &Number)], known: &mut HashMap<u32, Number>) -> Number {
        if let Some(cost) = known.get(&left) {
            return cost.clone();
        }
        let useful = orders.iter().filter(|order| order.0 >> left.trailing_zeros() & 1 == 1);
        let costs = useful.map(|&(satisfied, cost)| cost + cover(left & !satisfied, orders, known));
        let least = costs.min().expect("every level-set holds an order");
        known.entry(left).or_insert(least).clone()
    }
    let (sets, mut orders) = (filling.level_sets(), Vec::new());
    for (index, block) in (1..).zip(filling.blocks()) {
        for time in sets.iter().map(|set| &set.end).chain([&Number::from(block.period + 1)]) {
            let satisfied = (0..sets.len()).filter(|&at| holds(filling, &sets[at], index, time));
            orders.push((satisfied.map(|at| 1 << at).sum(), &block.cost));
        }
    }
    orders.sort();
    orders.dedup_by_key(|order| order.0);
    cover((1 << sets.len()) - 1, &orders, &mut HashMap::from([(0, Number::ZERO)]))
}

/// Algorithm 4's expected cost, from the chance that each level-set is left to draw for itself.
fn expectation(filling: &Filling) -> Number {
    let (blocks, sets, dry) = (filling.blocks(), filling.level_sets(), LevelSet::default());
    let exposed = |set: &LevelSet, over: &LevelSet| -> Vec<Number> {
        let under = areas(blocks, set.parent.map_or(&dry, |parent| &sets[parent]), &over.start, &over.end);
        areas(blocks, set, &over.start, &over.end)
            .iter()
            .zip(under)
            .map(|(area, under)| area - under)
            .collect()
    };
    // For each level-set, the chance that it draws, per unit of the area that it draws from.
    let (mut densities, mut total) = (Vec::<Number>::new(), Number::ZERO);
    for set in sets {
        let ancestors = std::iter::successors(set.parent, |&at| sets[at].parent);
        let satisfied: Number =
            ancestors.map(|at| &densities[at] * exposed(&sets[at], set).iter().sum::<Number>()).sum();
        let own = exposed(set, set);
        let density = (Number::ONE - satisfied).checked_div(&own.iter().sum()).unwrap_or_default();
        total += &density * own.iter().zip(blocks).map(|(area, block)| area * &block.cost).sum::<Number>();
        densities.push(density);
    }
    total
}
