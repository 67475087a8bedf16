//! `sjrp solve` and `sjrp bound`.

use std::fmt;
use std::io::{self, Write};
use std::path::Path;
use std::time::Instant;

use sjrp_core::proof::Certificate;
use sjrp_core::{Method, Settings};

use crate::arguments::{self, Bound, Solve};
use crate::failure::{Done, Failure};
use crate::input::{self, Loaded};
use crate::json::PlanDocument;
use crate::run::{Run, run};
use crate::{amount, orders, output, report, terminal};

pub fn solve(arguments: &Solve, json: bool, started: Instant) -> Done {
    let round = arguments.method == arguments::Method::Round;
    if arguments.trace.is_some() && !round {
        return Err(Failure::input("--trace records the paper's rounding; add --method round"));
    }
    let outputs = [&arguments.orders, &arguments.certificate, &arguments.trace, &arguments.report];
    let outputs: Vec<&Path> = outputs.into_iter().filter_map(|path| path.as_deref()).collect();
    let piped = outputs.iter().any(|path| input::is_dash(path));
    if piped && json {
        return Err(Failure::input("--json takes standard output; send the other output to a file"));
    }
    let loaded = input::load(&arguments.source)?;
    output::check(&outputs, &loaded.files)?;
    let mut settings = Settings::default();
    settings.method = if round { Method::Round } else { Method::Best };
    settings.certificate = arguments.certificate.is_some();
    settings.trace = round && (arguments.trace.is_some() || arguments.report.is_some());
    let run = run(&loaded, settings, &arguments.limits, started)?;
    // A file that fails now should not cost the user the plan.
    let saved = save_all(arguments, &loaded, &run);
    if (json || piped) && run.is_cut_short() {
        output::tell(format_args!("warning: {}", run.verdict()));
    }
    if json {
        saved?;
        return output::print_json(&PlanDocument::new(&loaded, &run));
    }
    if !piped {
        output::print(|out| terminal::plan(out, &loaded, &run, arguments.all))?;
    }
    saved
}

fn save_all(arguments: &Solve, loaded: &Loaded, run: &Run) -> Done {
    let unwritten = |path: &Path, what: &str| {
        output::tell(format_args!(
            "warning: {} is not written: there is no {what}, as {}",
            path.display(),
            run.stop().1
        ));
    };
    if let Some(path) = &arguments.orders {
        output::save(path, |out| orders::write(out, loaded, &run.outcome.plan))?;
    }
    match (&arguments.certificate, &run.outcome.certificate) {
        (Some(path), Some(certificate)) => {
            output::save(path, |out| write_certificate(out, path, certificate))?
        }
        (Some(path), None) => unwritten(path, "certificate"),
        (None, _) => {}
    }
    match (&arguments.trace, &run.outcome.trace) {
        (Some(path), Some(trace)) => output::save(path, |out| sjrp::trace_file::write(trace, out))?,
        (Some(path), None) => unwritten(path, "trace"),
        (None, _) => {}
    }
    arguments.report.as_ref().map_or(Ok(()), |path| output::save(path, |out| report::write(out, loaded, run)))
}

fn write_certificate(out: &mut dyn Write, path: &Path, certificate: &Certificate) -> io::Result<()> {
    struct Text<'c>(&'c Certificate);
    impl fmt::Display for Text<'_> {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            self.0.write_text(f)
        }
    }
    if path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("bin")) {
        out.write_all(certificate.as_bytes())
    } else {
        write!(out, "{}", Text(certificate))
    }
}

pub fn bound(arguments: &Bound, json: bool, started: Instant) -> Done {
    let loaded = input::load(&arguments.source)?;
    let mut settings = Settings::default();
    settings.method = Method::Bound;
    let run = run(&loaded, settings, &arguments.limits, started)?;
    if json {
        if run.outcome.lp_optimum.is_none() {
            output::tell(format_args!("warning: {}", run.verdict()));
        }
        return output::print_json(&PlanDocument::new(&loaded, &run));
    }
    let (name, value) = match &run.outcome.lp_optimum {
        Some(optimum) => ("LP optimum", optimum),
        None => ("Lower bound", &run.outcome.lower_bound),
    };
    let (short, exact) = (amount::bound(value), value.to_string());
    let exactly = if short == exact { String::new() } else { format!(" (exactly {exact})") };
    output::print(|out| writeln!(out, "{name}  {short}{exactly}\n\n{}", run.verdict()))
}
