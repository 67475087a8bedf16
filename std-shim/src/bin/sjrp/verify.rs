//! `sjrp verify`: a certificate or a trace, checked against the instance.

use std::io::{self, BufRead, BufReader, Read};

use serde_json::json;
use sjrp_core::proof::{self};

use crate::amount::{amount, bound, gap};
use crate::arguments::Verify;
use crate::failure::{Done, Failure};
use crate::input::{self};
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
