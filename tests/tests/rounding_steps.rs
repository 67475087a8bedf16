//! Each step of the paper alone, on examples worked by hand.

use sjrp_core::Number;
use sjrp_core::cost::{Charge, Tier};
use sjrp_core::model::{Demand, Instance, Item, Spec};
use sjrp_core::rounding::{self, Block, Filling, Fractional, Reduction, RoundError};
use sjrp_core::work::{Meter, finish};

fn numbers(text: &str) -> Vec<Number> {
    text.split_whitespace().map(|word| word.parse().unwrap()).collect()
}

fn table(rows: &[&str]) -> Vec<Vec<Number>> {
    rows.iter().map(|row| numbers(row)).collect()
}

/// Items with these demands, under K(S) = 1 + |S|.
fn additive(demands: &[&str], closed: &[usize]) -> Instance {
    let mut spec = Spec::new(numbers(demands[0]).len());
    let item =
        |(index, demand): (usize, &&str)| Item::new(index.to_string(), Demand::Quantities(numbers(demand)));
    spec.items = demands.iter().enumerate().map(item).collect();
    let mut truck = Charge::new("truck");
    (truck.fixed, truck.rates) = (1.into(), vec![Tier { up_to: None, rate: Number::ONE }]);
    (spec.charges, spec.closed) = (vec![truck], closed.to_vec());
    Instance::new(spec).unwrap()
}

fn figure_1_solution() -> (Instance, Fractional) {
    let instance = additive(&["0 0 0"; 4], &[]);
    let z = table(&["0.5 0.5 0", "0.3 0.4 0.3", "0 0.6 0.4", "0 1 0"]);
    let fractional = finish(rounding::nest(instance.ordering_cost(), 0, &z, &Meter::unlimited())).unwrap();
    (instance, fractional)
}

/// The figure's blocks filled by the indices that it shows.
fn figure_1() -> Filling {
    let blocks = figure_1_solution().1.blocks;
    let by_index = [2, 6, 0, 3, 1, 4, 7, 5].map(|position| blocks[position].clone());
    finish(rounding::water_fill(3, by_index.into(), &Meter::unlimited())).unwrap()
}

#[test]
fn nesting_gives_the_blocks_of_figure_1() {
    let fractional = figure_1_solution().1;
    let spell = |block: &Block| {
        let mut items = fractional.set(block).to_vec();
        items.sort();
        let items: String = items.iter().map(|item| (item + 1).to_string()).collect();
        format!("{}:{items}x{}={}", block.period + 1, block.height, block.cost)
    };
    assert_eq!(
        fractional.blocks.iter().map(spell).collect::<Vec<_>>().join(" "),
        "1:12x0.3=3 1:1x0.2=2 2:1234x0.4=5 2:134x0.1=4 2:34x0.1=3 2:4x0.4=2 3:23x0.3=3 3:3x0.1=2"
    );
}

#[test]
fn figure_1_has_its_ten_level_sets() {
    // Layer, start, split, end, alpha and beta of each pair.
    let pairs = table(&[
        "1 0 13/8 3 2 1/3",
        "2 0 1 13/8 3 5/6",
        "2 13/8 13/6 3 6 1/3",
        "3 0 1/2 1 5 1",
        "3 1 21/16 13/8 8 1/2",
    ]);
    let filling = figure_1();
    assert_eq!(filling.level_sets().len(), 10);
    for (position, set) in filling.level_sets().iter().enumerate() {
        let (pair, side) = (&pairs[position / 2], position % 2);
        assert_eq!(
            [&set.layer.into(), &set.start, &set.end, &set.alpha.into(), &set.beta],
            [&pair[0], &pair[1 + side], &pair[2 + side], &pair[4], &pair[5]]
        );
        assert_eq!(set.parent, (position / 2).checked_sub(1));
    }
}

#[test]
fn the_tree_dp_costs_18_on_figure_1() {
    assert_eq!(finish(rounding::select(&figure_1(), &Meter::unlimited())).unwrap().cost, 18.into());
}

#[test]
fn algorithm_4_averages_its_expected_cost() {
    let (filling, meter, mut state) = (figure_1(), Meter::unlimited(), 1u64);
    let mut random = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        state
    };
    let draw = |_| finish(rounding::sample(&filling, &mut random, &meter)).unwrap().cost;
    let mean = (0..4_000).map(draw).sum::<Number>() / Number::from(4_000);
    let expected = finish(rounding::expected_cost(&filling, &meter));
    // Four times the leaves: 1.3 in period 1, 1.9375 up to 13/8, 0.9375 in the rest of period 2, and 0.9.
    assert_eq!(expected, "20.3".parse().unwrap());
    assert!((&mean - expected).abs() < Number::ratio(1, 10), "{mean}");
}

#[test]
fn indices_go_by_level_then_time_then_size() {
    let (instance, fractional) = figure_1_solution();
    let cost = instance.ordering_cost();
    let ranking =
        finish(rounding::rank(cost, 0, &fractional, &cost.categories(), 0, &Meter::unlimited())).unwrap();
    assert_eq!((ranking.blocks, ranking.levels), (vec![2, 0, 1, 3, 4, 5, 6, 7], numbers("0 1 1 1 1 1 1 1")));
}

#[test]
fn a_tie_that_goes_to_the_later_period_is_reported() {
    let (instance, meter) = (additive(&["0 0"; 2], &[]), Meter::unlimited());
    let check = |z: &[&str]| {
        let fractional = finish(rounding::nest(instance.ordering_cost(), 0, &table(z), &meter)).unwrap();
        let intervals = [vec![(0, 0), (1, 1)], vec![(0, 1)]];
        finish(rounding::check_tie_breaking(instance.ordering_cost(), 0, &fractional, &intervals, &meter))
    };
    assert_eq!(check(&["1 1", "1 0"]), Ok(()));
    assert_eq!(check(&["1 1", "0 1"]), Err(RoundError::Tie { item: 1, period: 1 }));
    assert_eq!(check(&["1 1", "0.5 0.5"]), Err(RoundError::Tie { item: 1, period: 1 }));
}

fn reduced() -> (Instance, Reduction) {
    let instance = additive(&["1 0 0 1", "0 0 1 0"], &[1]);
    let z = table(&["1 0 0 0.75", "0.25 0 0.75 0"]);
    let reduction = finish(rounding::reduce(&instance, &z, &Meter::unlimited())).unwrap();
    (instance, reduction)
}

#[test]
fn the_grid_is_cut_at_quantiles_and_skips_closed_periods() {
    let Reduction { atoms, intervals } = reduced().1;
    assert_eq!(atoms.iter().map(|atom| atom.period).collect::<Vec<_>>(), [0, 0, 2, 2, 3, 3]);
    assert_eq!(atoms.into_iter().map(|atom| atom.end).collect::<Vec<_>>(), numbers("1/2 1 7/3 3 11/3 4"));
    assert_eq!(intervals, [vec![(0, 0), (1, 1), (4, 4)], vec![(0, 2), (3, 3)]]);
}

#[test]
fn mapping_back_keeps_one_order_an_interval_and_drops_the_unused() {
    let (instance, reduction) = reduced();
    // Item 0 is also ordered outside its intervals, in atoms 2 and 5.
    let orders = [vec![0, 1], vec![0, 1], vec![0], vec![1], vec![0], vec![0]];
    let schedule = finish(rounding::map_back(&instance, &reduction, &orders, &Meter::unlimited()));
    assert_eq!(schedule.unwrap(), [vec![0], vec![], vec![1], vec![0]]);
}

#[test]
fn the_union_of_nested_sets_is_the_largest() {
    let union = rounding::unite(&figure_1_solution().1, &[5, 3, 4, 5, 1]);
    assert_eq!(union.unwrap(), [vec![0], vec![0, 2, 3], vec![]]);
}

#[track_caller]
fn refused<T: std::fmt::Debug>(result: Result<T, RoundError>) {
    assert!(matches!(result, Err(RoundError::Malformed(_))), "{result:?}");
}

#[test]
fn malformed_orders_and_intervals_are_errors() {
    let ((instance, reduction), meter) = (reduced(), &Meter::unlimited());
    for z in [&["1 0 0 1"][..], &["1 0 0 1", "1"], &["1 0 0 1", "1 0 0 -1"]] {
        refused(finish(rounding::reduce(&instance, &table(z), meter)));
        refused(finish(rounding::nest(instance.ordering_cost(), 0, &table(z), meter)));
    }
    refused(finish(rounding::reduce(&instance, &table(&["1 1 0 1", "1 0 0 0"]), meter)));
    refused(rounding::quantiles(&numbers("1e30")));
    refused(finish(rounding::keep_windows(&instance, meter)));
    let everything = vec![vec![0, 1]; 6];
    for orders in [&everything[1..], &vec![vec![0]; 6], &vec![vec![0, 1, 2]; 6]] {
        refused(finish(rounding::map_back(&instance, &reduction, orders, meter)));
    }
    let changes: [fn(&mut Reduction); 5] = [
        |reduction| reduction.intervals[0][2].1 = usize::MAX,
        |reduction| reduction.intervals[1][1].0 = 2,
        |reduction| reduction.intervals[1].clear(),
        |reduction| reduction.atoms[1].period = 1,
        |reduction| reduction.atoms.reverse(),
    ];
    for change in changes {
        let mut changed = reduction.clone();
        change(&mut changed);
        refused(finish(rounding::map_back(&instance, &changed, &everything, meter)));
    }
}

#[test]
fn malformed_blocks_are_errors() {
    let ((instance, fractional), meter) = (figure_1_solution(), &Meter::unlimited());
    let cost = instance.ordering_cost();
    let changes: [fn(&mut Fractional); 6] = [
        |fractional| fractional.chains[1][0] = 4,
        |fractional| fractional.chains[1][0] = fractional.chains[1][1],
        |fractional| fractional.blocks[0].size = usize::MAX,
        |fractional| fractional.blocks[7].period = usize::MAX,
        |fractional| fractional.blocks[3].height = Number::ZERO,
        |fractional| fractional.blocks.swap(0, 1),
    ];
    for change in changes {
        let mut changed = fractional.clone();
        change(&mut changed);
        refused(finish(rounding::rank(cost, 0, &changed, &cost.categories(), 0, meter)));
        refused(finish(rounding::check_tie_breaking(cost, 0, &changed, &vec![vec![]; 4], meter)));
    }
    refused(finish(rounding::rank(cost, 0, &fractional, &cost.categories(), 1, meter)));
    refused(rounding::unite(&fractional, &[8]));
    refused(finish(rounding::water_fill(2, fractional.blocks.clone(), meter)));
    refused(finish(rounding::water_fill(usize::MAX, fractional.blocks, meter)));
    for height in numbers("0 -1 1e18") {
        refused(finish(rounding::water_fill(1, vec![Block { height, ..Block::default() }], meter)));
    }
}
