//! A stockroom, played period by period.

use sjrp_core::Number;
use sjrp_core::model::{Demand, Holding, Item, Spec};

struct Lot {
    bought: bool,
    arrival: usize,
    left: Number,
}

/// What holding and buying `item` costs with these quantities ordered in each period, or `None` if it
/// runs out or dips below its safety stock. Stock and receipts go first, and the oldest first.
pub fn play(spec: &Spec, item: &Item, ordered: &[Number]) -> Option<Number> {
    let Demand::Quantities(demand) = &item.demand else { panic!("windows have no stockroom") };
    let mut cost: Number = (0..).zip(ordered).map(|(period, units)| units * item.price.at(period)).sum();
    let mut lots = vec![Lot { bought: false, arrival: 0, left: item.stock.clone() }];
    let mut reachable = false;
    for (period, wanted) in demand.iter().enumerate() {
        let mut arrive =
            |bought, left: &Number| lots.push(Lot { bought, arrival: period, left: left.clone() });
        item.receipts.get(period).into_iter().for_each(|units| arrive(false, units));
        if let Some(placed) = period.checked_sub(item.lead_time).filter(|t| !spec.closed.contains(t)) {
            arrive(true, &ordered[placed]);
            reachable = true;
        }
        lots.sort_by_key(|lot| (lot.bought, lot.arrival));
        lots.retain(|lot| on_leaving(item, lot.arrival, period).is_some());
        let mut wanted = wanted.clone();
        for lot in &mut lots {
            let taken = (&wanted).min(&lot.left).clone();
            wanted -= &taken;
            lot.left -= &taken;
            let last_day = period + 1 == spec.periods || on_leaving(item, lot.arrival, period + 1).is_none();
            let leaving = if last_day { taken + &lot.left } else { taken };
            cost += leaving * on_leaving(item, lot.arrival, period)?;
        }
        let level: Number = lots.iter().map(|lot| &lot.left).sum();
        if wanted.is_positive() || reachable && level < item.safety_stock {
            return None;
        }
        if let Holding::Rate(rates) = &item.holding {
            cost += level * rates.at(period);
        }
    }
    Some(cost)
}

/// What a unit pays when it leaves the shelf in `period`, or `None` if it cannot last until then.
fn on_leaving(item: &Item, arrival: usize, period: usize) -> Option<Number> {
    let cost = match &item.holding {
        Holding::ByAge(totals) => totals.get(period - arrival).cloned(),
        Holding::Matrix(rows) => rows[period][arrival].clone(),
        _ => Some(Number::ZERO),
    };
    cost.filter(|_| item.shelf_life.is_none_or(|life| period - arrival < life))
}
