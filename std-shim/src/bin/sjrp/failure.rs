//! How a command ends badly, and with which exit status.

use std::fmt::Display;
use std::process::ExitCode;

use serde_json::{Value, json};
use sjrp_core::model::Infeasible;

use crate::input::Loaded;
use crate::output;

pub type Done<T = ()> = Result<T, Failure>;

pub struct Failure {
    exit: u8,
    message: String,
    /// What `--json` prints, less the message.
    document: Value,
}

impl Failure {
    /// Bad input or usage.
    pub fn input(message: impl Display) -> Self {
        let document = json!({"format": "sjrp-error/1", "status": "error"});
        Self { exit: 2, message: message.to_string(), document }
    }

    /// A certificate or a plan that does not hold.
    pub fn rejected(message: impl Display, mut document: Value) -> Self {
        document["status"] = "rejected".into();
        Self { exit: 1, message: message.to_string(), document }
    }

    /// An instance with no feasible plan.
    pub fn infeasible(loaded: &Loaded, why: &Infeasible) -> Self {
        let document = json!({"format": "sjrp-error/1", "status": "infeasible", "item": why.name, "period": why.period + 1});
        let label = loaded.label(why.period).map(|label| format!(" (period {} is {label})", why.period + 1));
        Self { exit: 3, message: format!("{}: {why}{}", loaded.name, label.unwrap_or_default()), document }
    }

    pub fn print_json(mut self) {
        self.document["message"] = self.message.into();
        // Standard error has had the message, and the exit status tells the rest.
        let _ = output::print_json(&self.document);
    }

    pub fn report(self, json: bool) -> ExitCode {
        let (exit, word) = (self.exit, ["rejected", "error", "infeasible"][usize::from(self.exit) - 1]);
        output::tell(format_args!("{word}: {}", self.message));
        if json {
            self.print_json();
        }
        ExitCode::from(exit)
    }
}

impl From<sjrp::Error> for Failure {
    fn from(error: sjrp::Error) -> Self {
        Self::input(error)
    }
}
