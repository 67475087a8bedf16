//! The `sjrp` command. `docs/commands.md` is its manual.

mod amount;
mod arguments;
mod evaluate;
mod failure;
mod generate;
mod input;
mod json;
mod mps;
mod orders;
mod output;
mod report;
mod run;
mod solve;
mod starters;
mod terminal;
mod verify;

use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;

use arguments::{Arguments, Command};
use failure::{Done, Failure};

fn main() -> ExitCode {
    let started = Instant::now();
    let (result, json) = match Arguments::try_parse() {
        Ok(Arguments { command, json }) => (dispatch(command, json, started), json),
        Err(help) if !help.use_stderr() => help.exit(),
        Err(usage) => {
            let _ = usage.print();
            if std::env::args_os().any(|argument| argument == "--json") {
                Failure::input(usage.to_string().trim_start_matches("error: ").trim_end()).print_json();
            }
            return ExitCode::from(2);
        }
    };
    result.map_or_else(|failure| failure.report(json), |()| ExitCode::SUCCESS)
}

fn dispatch(command: Command, json: bool, started: Instant) -> Done {
    match command {
        Command::Solve(arguments) => solve::solve(&arguments, json, started),
        Command::Bound(arguments) => solve::bound(&arguments, json, started),
        Command::Verify(arguments) => verify::verify(&arguments, json),
        Command::Evaluate(arguments) => evaluate::evaluate(&arguments, json, started),
        Command::Export(arguments) => mps::export(&arguments, json),
        Command::Generate(arguments) => generate::generate(&arguments, json),
        Command::Init(arguments) => starters::init(&arguments.file, json),
        Command::Completions(arguments) => starters::completions(arguments.shell, json),
    }
}
