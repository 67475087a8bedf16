//! The `sjrp` command.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::Instant;

use clap::Parser;
use serde_json::json;
use sjrp_core::{Method, Number, Settings, SolveError};

#[derive(Parser)]
struct Arguments {
    #[arg(value_parser = ["solve", "bound"])]
    command: String,
    file: PathBuf,
    #[arg(long)]
    json: bool,
    #[arg(long, value_parser = ["best", "round"])]
    method: Option<String>,
    #[arg(long)]
    time_limit: Option<f64>,
    #[arg(long)]
    gap: Option<Number>,
    #[arg(long)]
    work_limit: Option<u64>,
    #[arg(long)]
    threads: Option<std::num::NonZeroUsize>,
}

fn main() {
    let (start, arguments) = (Instant::now(), Arguments::parse());
    let fail = |code: i32, error: &dyn std::fmt::Display| -> ! {
        eprintln!("error: {error}");
        std::process::exit(code)
    };
    let problem = sjrp::read_instance(&arguments.file).unwrap_or_else(|error| fail(2, &error));
    let mut settings = Settings::default();
    settings.method = match (arguments.command.as_str(), arguments.method.as_deref()) {
        ("bound", _) => Method::Bound,
        (_, Some("round")) => Method::Round,
        _ => Method::Best,
    };
    settings.work_limit = arguments.work_limit;
    settings.gap = arguments.gap.unwrap_or_default() / Number::from(100);
    let timed = settings.method == Method::Best && settings.work_limit.is_none();
    let limit = arguments.time_limit.unwrap_or(if timed { 10.0 } else { f64::INFINITY });
    let threads = arguments.threads.map_or_else(Default::default, sjrp::Threads::new);
    let outcome = sjrp_core::solve_with(&problem.instance, &settings, &threads, |_| {
        if start.elapsed().as_secs_f64() < limit { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })
    .unwrap_or_else(|error| fail(if matches!(error, SolveError::Infeasible(_)) { 3 } else { 2 }, &error));
    let (plan, items) = (&outcome.plan, &problem.instance.spec().items);
    let orders = plan.orders.iter().map(|order| {
        let lines = order.lines.iter().map(|l| json!({"name": items[l.item].name, "quantity": l.quantity.to_string()}));
        json!({"period": order.period + 1, "cost": order.cost.to_string(), "items": lines.collect::<Vec<_>>()})
    });
    let result = json!({
        "format": "sjrp-plan/1",
        "status": if outcome.is_optimal() { "optimal" } else { "feasible" },
        "cost": plan.cost().to_string(),
        "ordering_cost": plan.ordering_cost.to_string(),
        "holding_cost": plan.holding_cost.to_string(),
        "purchase_cost": plan.purchase_cost.to_string(),
        "lower_bound": outcome.lower_bound.to_string(),
        "lp_optimum": outcome.lp_optimum.as_ref().map(Number::to_string),
        "categories": outcome.categories,
        "guarantee": outcome.guarantee.ok(),
        "work": outcome.work,
        "orders": orders.collect::<Vec<_>>(),
    });
    println!("{result}");
}
