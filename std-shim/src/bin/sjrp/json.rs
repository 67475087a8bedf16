//! The plan as `--json` prints it (`sjrp-plan/1`). `docs/outputs.md` describes it.

use serde::{Serialize, Serializer};
use sjrp_core::model::Plan;
use sjrp_core::{Method, Number};

use crate::amount;
use crate::input::Loaded;
use crate::run::Run;

/// A number as a string: a decimal where it ends, otherwise a fraction.
pub struct Exact(pub Number);

impl Serialize for Exact {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

impl From<&Number> for Exact {
    fn from(number: &Number) -> Self {
        Self(number.clone())
    }
}

#[derive(Serialize)]
pub struct Costs {
    cost: Exact,
    ordering_cost: Exact,
    holding_cost: Exact,
    purchase_cost: Exact,
}

impl Costs {
    pub fn of(plan: &Plan) -> Self {
        Self {
            cost: Exact(plan.cost()),
            ordering_cost: (&plan.ordering_cost).into(),
            holding_cost: (&plan.holding_cost).into(),
            purchase_cost: (&plan.purchase_cost).into(),
        }
    }
}

#[derive(Serialize)]
pub struct PlanDocument<'a> {
    format: &'static str,
    status: &'static str,
    #[serde(flatten)]
    costs: Costs,
    lower_bound: Exact,
    gap_percent: Exact,
    lp_optimum: Option<Exact>,
    categories: usize,
    guarantee: Option<usize>,
    guarantee_reason: Option<String>,
    method: &'static str,
    stop: &'static str,
    work: u64,
    orders: Vec<Order<'a>>,
}

#[derive(Serialize)]
struct Order<'a> {
    period: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<&'a str>,
    cost: Exact,
    items: Vec<Line<'a>>,
}

#[derive(Serialize)]
struct Line<'a> {
    name: &'a str,
    quantity: Exact,
    #[serde(skip_serializing_if = "Option::is_none")]
    arrival: Option<usize>,
}

impl<'a> PlanDocument<'a> {
    pub fn new(loaded: &'a Loaded, run: &Run) -> Self {
        let (outcome, guarantee) = (&run.outcome, run.guarantee(loaded));
        let orders = outcome.plan.orders.iter().map(|order| {
            let items = order.lines.iter().map(|line| {
                let item = loaded.item(line.item);
                let arrival = (item.lead_time > 0).then(|| order.period + item.lead_time + 1);
                Line { name: &item.name, quantity: (&line.quantity).into(), arrival }
            });
            let (period, label) = (order.period + 1, loaded.label(order.period));
            Order { period, label, cost: (&order.cost).into(), items: items.collect() }
        });
        Self {
            format: "sjrp-plan/1",
            status: if outcome.is_optimal() { "optimal" } else { "feasible" },
            costs: Costs::of(&outcome.plan),
            lower_bound: (&outcome.lower_bound).into(),
            gap_percent: Exact(amount::gap_percent(&outcome.plan.cost(), &outcome.lower_bound)),
            lp_optimum: outcome.lp_optimum.as_ref().map(Exact::from),
            categories: outcome.categories,
            guarantee: guarantee.clone().ok(),
            guarantee_reason: guarantee.err(),
            method: match run.method {
                Method::Round => "round",
                Method::Bound => "bound",
                _ => "best",
            },
            stop: run.stop().0,
            work: outcome.work,
            orders: orders.collect(),
        }
    }
}
