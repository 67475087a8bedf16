//! `sjrp init` and `sjrp completions`.

use std::path::Path;

use clap::CommandFactory;
use clap_complete::Shell;
use serde_json::json;

use crate::arguments::Arguments;
use crate::failure::{Done, Failure};
use crate::{input, output};

const STARTER: &str = include_str!("starter.toml");

pub fn init(path: &Path, json: bool) -> Done {
    if input::is_dash(path) {
        return print_text(STARTER, json);
    }
    let name = path.display().to_string();
    if path.symlink_metadata().is_ok() {
        return Err(Failure::input(format_args!(
            "{name}: it exists already; give another name, or remove it"
        )));
    }
    if sjrp::table::is_table_path(path)
        || path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("json"))
    {
        return Err(Failure::input(format_args!(
            "{name}: the starter is TOML; give a name that ends in .toml"
        )));
    }
    output::save(path, |out| out.write_all(STARTER.as_bytes()))?;
    if json {
        return output::print_json(&json!({"format": "sjrp-file/1", "file": name}));
    }
    output::print(|out| writeln!(out, "Wrote {name}. Edit it, then run: sjrp solve {name}"))
}

pub fn completions(shell: Shell, json: bool) -> Done {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "sjrp", &mut script);
    print_text(&String::from_utf8_lossy(&script), json)
}

fn print_text(text: &str, json: bool) -> Done {
    if json {
        return output::print_json(&json!({"format": "sjrp-file/1", "text": text}));
    }
    output::print(|out| out.write_all(text.as_bytes()))
}
