//! `sjrp evaluate`: the user's own plan beside the best one.

use std::io::{self, Write};
use std::time::Instant;

use serde::Serialize;
use serde_json::json;
use sjrp_core::model::{LedgerError, Plan, PlanError};
use sjrp_core::{Number, Settings};

use crate::amount::{amount, bound, percent};
use crate::arguments::Evaluate;
use crate::failure::{Done, Failure};
use crate::input::{self, Loaded};
use crate::json::{Costs, Exact, PlanDocument};
use crate::run::{Run, run};
use crate::{orders, output, terminal};

const FORMAT: &str = "sjrp-evaluation/1";

#[derive(Serialize)]
struct Evaluation<'a> {
    format: &'static str,
    status: &'static str,
    feasible: bool,
    #[serde(flatten)]
    costs: Costs,
    best_cost: Exact,
    lower_bound: Exact,
    saving: Exact,
    best: PlanDocument<'a>,
}

pub fn evaluate(arguments: &Evaluate, json: bool, started: Instant) -> Done {
    input::distinct(&arguments.source.file, &arguments.orders)?;
    let loaded = input::load(&arguments.source)?;
    let purchases = orders::read(&arguments.orders, &loaded, &arguments.source.table.format_only())?;
    let file = input::name(&arguments.orders);
    let own = loaded.instance.evaluate(&purchases).map_err(|error| rejection(&loaded, &file, error))?;
    let run = run(&loaded, Settings::default(), &arguments.limits, started)?;
    let (cost, best) = (own.cost(), run.outcome.plan.cost());
    let saving = (&cost - &best).max(Number::ZERO);
    if !json {
        return output::print(|out| compare(out, &own, &run, &saving));
    }
    output::print_json(&Evaluation {
        format: FORMAT,
        status: if cost == run.outcome.lower_bound { "optimal" } else { "feasible" },
        feasible: true,
        costs: Costs::of(&own),
        best_cost: Exact(best),
        lower_bound: (&run.outcome.lower_bound).into(),
        saving: Exact(saving),
        best: PlanDocument::new(&loaded, &run),
    })
}

fn rejection(loaded: &Loaded, file: &str, error: LedgerError) -> Failure {
    let when = |period: usize| match loaded.label(period) {
        Some(label) => format!("period {} ({label})", period + 1),
        None => format!("period {}", period + 1),
    };
    match error {
        LedgerError::Plan(PlanError::Infeasible(why)) => Failure::infeasible(loaded, &why),
        LedgerError::Plan(PlanError::Closed(period)) => Failure::rejected(
            format_args!(
                "{file}: no order can be placed in {}, which is closed; move it earlier",
                when(period)
            ),
            json!({"format": FORMAT, "feasible": false, "item": null, "period": period + 1}),
        ),
        LedgerError::Short { item, period, lack } => {
            let name = &loaded.item(item).name;
            Failure::rejected(
                format_args!("{file}: item \"{name}\", {}: {lack}; order more of it in time", when(period)),
                json!({"format": FORMAT, "feasible": false, "item": name, "period": period + 1}),
            )
        }
        error => Failure::input(format_args!("{file}: {error}")),
    }
}

fn compare(out: &mut dyn Write, own: &Plan, run: &Run, saving: &Number) -> io::Result<()> {
    let (plans, lower_bound) = ([own, &run.outcome.plan], &run.outcome.lower_bound);
    let mut rows = vec![
        ("", ["Your plan".into(), "Best plan".into()]),
        ("Orders", plans.map(|plan| plan.orders.len().to_string())),
    ];
    rows.extend(terminal::cost_rows(plans));
    rows.push(("Lower bound", [String::new(), bound(lower_bound)]));
    terminal::figures(out, &rows)?;
    write!(out, "\nYour plan is feasible. ")?;
    if saving.is_positive() {
        writeln!(
            out,
            "The best plan saves {} ({}); `sjrp solve` shows it.",
            amount(saving),
            percent(saving, &own.cost())
        )?;
    } else if own.cost() == *lower_bound {
        return writeln!(out, "It is optimal: there is no saving on offer.");
    } else {
        writeln!(out, "No saving was found.")?;
    }
    if !run.outcome.is_optimal() {
        let most = own.cost() - lower_bound;
        writeln!(out, "The search ended as {}; no plan saves more than {}.", run.stop().1, amount(&most))?;
    }
    Ok(())
}
