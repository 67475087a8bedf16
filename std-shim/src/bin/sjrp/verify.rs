//! `sjrp verify`: a certificate or a trace, checked against the instance.

use std::io::{self, BufRead, BufReader, Read};

use serde_json::{Value, json};
use sjrp_core::proof::{self, trace::Check};

use crate::amount::{amount, bound, counted, gap};
use crate::arguments::Verify;
use crate::failure::{Done, Failure};
use crate::input::{self, Loaded};
use crate::{output, terminal};

const FORMAT: &str = "sjrp-verification/1";
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

pub fn verify(arguments: &Verify, json: bool) -> Done {
    let path = &arguments.certificate;
    input::distinct(&arguments.source.file, path)?;
    let loaded = input::load(&arguments.source)?;
    let unreadable = |why: io::Error| input::unreadable(path, &why);
    let mut file = BufReader::with_capacity(64 << 10, input::open(path)?);
    if file.fill_buf().map_err(unreadable)?.starts_with(BYTE_ORDER_MARK) {
        file.consume(BYTE_ORDER_MARK.len());
    }
    if file.fill_buf().map_err(unreadable)?.trim_ascii_start().starts_with(b"{") {
        let mut bytes = Vec::new();
        file.take(sjrp::limits::TRACE_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
        return trace(&loaded, &input::name(path), &bytes, json);
    }
    let mut broken = None;
    let bytes = file.bytes().map_while(|byte| byte.map_err(|why| broken = Some(why)).ok());
    let verdict = proof::verify(&loaded.instance, bytes, arguments.memory_limit);
    broken.map_or(Ok(()), |why| Err(unreadable(why)))?;
    let proof::Verified { cost, lower_bound, .. } = verdict.map_err(|why| {
        if let proof::Claim::OutOfMemory(_) = why.claim {
            return Failure::input(format_args!("{}: {why} with --memory-limit", input::name(path)));
        }
        let document = json!({"format": FORMAT, "kind": "certificate", "valid": false});
        Failure::rejected(format_args!("{}: {why}", input::name(path)), document)
    })?;
    let optimal = cost == lower_bound;
    if json {
        return output::print_json(&json!({
            "format": FORMAT, "kind": "certificate", "valid": true,
            "status": if optimal { "optimal" } else { "feasible" },
            "cost": cost.to_string(), "lower_bound": lower_bound.to_string(),
        }));
    }
    output::print(|out| {
        let rows = [
            ("Cost", [amount(&cost)]),
            ("Lower bound", [bound(&lower_bound)]),
            ("Gap", [gap(&cost, &lower_bound)]),
        ];
        terminal::figures(out, &rows)?;
        let claim = if optimal { "is optimal" } else { "no plan costs less than the bound" };
        writeln!(out, "\nThe certificate is verified: its plan is feasible at this cost, and {claim}.")
    })
}

fn trace(loaded: &Loaded, name: &str, bytes: &[u8], json: bool) -> Done {
    if bytes.len() > sjrp::limits::TRACE_BYTES {
        let limit = sjrp::limits::TRACE_BYTES >> 20;
        return Err(Failure::input(format_args!(
            "{name}: a trace may have {limit} MiB; use --certificate instead"
        )));
    }
    let document = |valid: bool, checks: &[Check]| {
        let checks = checks.iter().map(|check| json!({"name": check.name, "cases": check.cases}));
        json!({"format": FORMAT, "kind": "trace", "valid": valid, "checks": Value::from_iter(checks)})
    };
    let list = |checks: &[Check]| {
        let line = |check: &Check| format!("ok      {} ({})\n", check.name, counted(check.cases, "case"));
        checks.iter().map(line).collect::<String>()
    };
    let trace = sjrp::trace_file::read(bytes)
        .map_err(|why| Failure::rejected(format_args!("{name}: {why}"), document(false, &[])))?;
    let checks = match proof::trace::verify(&loaded.instance, &trace) {
        Ok(checks) => checks,
        Err(failure) => {
            if !json {
                output::print(|out| writeln!(out, "{}FAILED  {}", list(&failure.passed), failure.check))?;
            }
            let mut document = document(false, &failure.passed);
            document["failed"] = failure.check.into();
            return Err(Failure::rejected(format_args!("{name}: {failure}"), document));
        }
    };
    if json {
        let mut document = document(true, &checks);
        document["status"] = if trace.cost == trace.lp_value { "optimal" } else { "feasible" }.into();
        document["cost"] = trace.cost.to_string().into();
        document["lower_bound"] = trace.lp_value.to_string().into();
        document["guarantee"] = trace.factor.into();
        return output::print_json(&document);
    }
    let (cost, factor, lp) = (amount(&trace.cost), trace.factor, bound(&trace.lp_value));
    output::print(|out| {
        writeln!(out, "{}", list(&checks))?;
        writeln!(
            out,
            "The trace is verified: its plan costs {cost}, within {factor} times the LP optimum of {lp}."
        )
    })
}
