//! Plans against the definitions, and against a stockroom.

use sjrp_core::Number;
use sjrp_core::model::{Demand, Holding, Item, Plan};

use crate::brute;
use crate::generate::{self, Case, Dice, Scope, Unstructured};

/// Any schedule is refused or costed just as the definitions say.
pub fn netting(u: &mut Unstructured<'_>) {
    let case = generate::case(u, Scope::Any);
    let (instance, sparsity) = (case.instance(), u.between(2, 8));
    for item in 0..instance.items() {
        assert_eq!(instance.needs(item).is_ok(), brute::is_suppliable(&case, item), "item {item}\n{case:?}");
    }
    let order =
        |period| (0..instance.items()).filter(|_| instance.is_open(period) && !u.one_in(sparsity)).collect();
    let schedule: Vec<Vec<usize>> = (0..instance.periods()).map(order).collect();
    let (plan, expected) = (instance.plan(&schedule), brute::schedule_cost(&case, &schedule));
    assert_eq!(plan.is_ok(), expected.is_some(), "{schedule:?}\n{case:?}");
    if let (Ok(plan), Some(expected)) = (plan, expected) {
        assert!(plan.cost() <= expected, "dropping idle lines made {schedule:?} dearer\n{case:?}");
        feasible(&case, &plan);
    }
}

/// The plan meets every demand with the quantities that it states, at the cost that it states.
pub fn feasible(case: &Case, plan: &Plan) {
    assert_eq!(brute::schedule_cost(case, &plan.schedule()), Some(plan.cost()), "{plan:?}\n{case:?}");
    let (mut played, mut comparable) = (Number::ZERO, true);
    for (index, item) in case.spec.items.iter().enumerate() {
        if matches!(item.demand, Demand::Quantities(_)) {
            let mut ordered = vec![Number::ZERO; case.spec.periods];
            for order in &plan.orders {
                let lines = order.lines.iter().filter(|line| line.item == index);
                ordered[order.period] = lines.map(|line| &line.quantity).sum();
            }
            if uses_oldest_first(item) {
                let cost = brute::play(&case.spec, item, &ordered);
                played += cost.unwrap_or_else(|| panic!("item {index} runs out\n{plan:?}\n{case:?}"));
            } else {
                comparable = false;
            }
        }
    }
    let stated = &plan.holding_cost + &plan.purchase_cost;
    assert!(
        played == stated || !comparable && played <= stated,
        "{played} in the stockroom\n{plan:?}\n{case:?}"
    );
}

/// The model lets a demand take any lot. Under speculative prices that can be cheaper than the oldest,
/// and a matrix can allow a lot again after forbidding it. A stockroom does neither.
fn uses_oldest_first(item: &Item) -> bool {
    let steady = item.price.values().is_sorted_by(|a, b| a >= b);
    match &item.holding {
        Holding::Rate(_) => true,
        Holding::Matrix(rows) => steady && rows.is_sorted_by_key(|row| row.partition_point(Option::is_none)),
        _ => steady,
    }
}
