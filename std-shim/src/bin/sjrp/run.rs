//! One run of the solver under the clock, Ctrl-C and a progress line.

use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use sjrp::Threads;
use sjrp_core::model::Outside;
use sjrp_core::{Method, Outcome, Phase, Progress, Settings, SolveError, Stop};

use crate::amount;
use crate::arguments::Limits;
use crate::failure::{Done, Failure};
use crate::input::Loaded;

const DEFAULT_TIME: Duration = Duration::from_secs(10);
const REDRAW: Duration = Duration::from_millis(200);

/// When the first Ctrl-C came, in milliseconds from the start and never 0.
static INTERRUPTED: AtomicU64 = AtomicU64::new(0);

pub struct Run {
    pub outcome: Outcome,
    pub method: Method,
    interrupted: bool,
}

impl Run {
    /// Why the run ended, as a name for programs and as a clause for people.
    pub fn stop(&self) -> (&'static str, &'static str) {
        match self.outcome.stop {
            Stop::Finished => ("finished", "the method ran to its end"),
            Stop::Gap => ("gap", "the gap asked for was reached"),
            Stop::Work => ("work_limit", "the work limit was reached"),
            Stop::Memory => ("memory_limit", "the memory limit was reached"),
            _ if self.interrupted => ("interrupted", "it was interrupted"),
            _ => ("time_limit", "the time limit was reached"),
        }
    }

    /// Whether the paper's rounding or the LP was asked for and did not end.
    pub fn is_cut_short(&self) -> bool {
        self.method != Method::Best && self.outcome.stop != Stop::Finished
    }

    /// One sentence on what the result is.
    pub fn verdict(&self) -> String {
        let why = self.stop().1;
        match self.method {
            Method::Bound if self.outcome.lp_optimum.is_none() => {
                format!("The LP was cut short: {why}. The bound is true, but is not the LP's optimum.")
            }
            Method::Bound => "The LP is solved exactly: no plan costs less than its optimum.".into(),
            _ if self.is_cut_short() => {
                format!("The rounding was cut short: {why}. This plan is feasible, but is not the paper's.")
            }
            _ if self.outcome.is_optimal() => "The plan is optimal: none costs less.".into(),
            Method::Round => {
                "This is the paper's rounding; the default method may find a cheaper plan.".into()
            }
            _ => format!("The plan is feasible but not proven optimal: {why}."),
        }
    }

    /// The theorem's factor, or why there is none.
    pub fn guarantee(&self, loaded: &Loaded) -> Result<usize, String> {
        self.outcome.guarantee.map_err(|why| outside(loaded, why))
    }
}

fn outside(loaded: &Loaded, why: Outside) -> String {
    match why {
        Outside::SpeculativePrices(item) => {
            format!("the prices of item \"{}\" reward buying early", loaded.item(item).name)
        }
        why => why.to_string(),
    }
}

/// Solves with `settings` under the user's `limits`. The clock runs from `started`.
pub fn run(loaded: &Loaded, mut settings: Settings, limits: &Limits, started: Instant) -> Done<Run> {
    settings.work_limit = limits.work_limit;
    settings.gap = limits.gap.clone().unwrap_or_default();
    settings.memory_limit = limits.memory_limit.unwrap_or(settings.memory_limit);
    let timed = settings.method == Method::Best && limits.work_limit.is_none();
    let time_limit = limits.time_limit.unwrap_or(if timed { DEFAULT_TIME } else { Duration::MAX });
    let threads = limits.threads.map_or_else(Threads::default, Threads::new);
    let interrupted = || INTERRUPTED.load(Ordering::Relaxed) != 0;
    let mut line =
        ProgressLine { next: if io::stderr().is_terminal() { REDRAW } else { Duration::MAX }, width: 0 };
    catch_interrupts(started);
    let outcome = sjrp_core::solve_with(&loaded.instance, &settings, &threads, |progress| {
        let elapsed = started.elapsed();
        line.update(elapsed, progress);
        if elapsed >= time_limit || interrupted() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    });
    line.erase();
    let name = &loaded.name;
    let outcome = outcome.map_err(|error| match error {
        SolveError::Infeasible(why) => Failure::infeasible(loaded, &why),
        SolveError::Outside(why) => Failure::input(format_args!(
            "{name}: --method round does not apply, as {}; use the default method",
            outside(loaded, why)
        )),
        SolveError::OutOfMemory(why) => Failure::input(format_args!("{name}: {why} with --memory-limit")),
        why => Failure::input(format_args!("{name}: {why}")),
    })?;
    Ok(Run { outcome, method: settings.method, interrupted: interrupted() })
}

/// The first Ctrl-C asks the solver to stop, and a later one exits.
fn catch_interrupts(started: Instant) {
    /// Wrappers such as `timeout` deliver one interrupt twice, to the process and to its group.
    const ECHO_MILLISECONDS: u64 = 100;
    let handler = move || {
        let now = started.elapsed().as_millis() as u64 + 1;
        let first = INTERRUPTED.compare_exchange(0, now, Ordering::Relaxed, Ordering::Relaxed);
        if first.is_err_and(|first| now > first + ECHO_MILLISECONDS) {
            signal_hook::low_level::exit(130);
        }
    };
    // SAFETY: the handler reads the monotonic clock, changes an atomic and calls `_exit`, all of which
    // are async-signal-safe, and it cannot panic. Should registering fail, Ctrl-C simply ends the process.
    let _ = unsafe { signal_hook::low_level::register(signal_hook::consts::SIGINT, handler) };
}

/// One line on standard error, written over and over.
struct ProgressLine {
    next: Duration,
    width: usize,
}

impl ProgressLine {
    fn update(&mut self, elapsed: Duration, progress: &Progress) {
        if elapsed < self.next {
            return;
        }
        let phase = match progress.phase {
            Phase::Preparing => "preparing",
            Phase::Pricing => "pricing",
            Phase::Relaxing => "solving the LP",
            Phase::Rounding => "rounding",
            _ => "searching",
        };
        let bound = &progress.lower_bound;
        let figures = match &progress.cost {
            Some(cost) => {
                format!(
                    "cost {}  bound {}  gap {}",
                    amount::amount(cost),
                    amount::bound(bound),
                    amount::gap(cost, bound)
                )
            }
            None => format!("bound {}", amount::bound(bound)),
        };
        let (text, width) = (format!("{:.1} s  {figures}  {phase}", elapsed.as_secs_f64()), self.width);
        let _ = io::stderr().write_all(format!("\r{text:width$.78}").as_bytes());
        (self.next, self.width) = (elapsed + REDRAW, text.len().min(78));
    }

    fn erase(&self) {
        if self.width > 0 {
            // Two more for the `^C` that the terminal echoes.
            let _ = io::stderr().write_all(format!("\r{}\r", " ".repeat(self.width + 2)).as_bytes());
        }
    }
}
