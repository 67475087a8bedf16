//! Opening what the user names: an instance, a demand table, or standard input.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use sjrp::{Costs, table};
use sjrp_core::model::{Instance, Item};

use crate::arguments::Source;
use crate::failure::{Done, Failure};
use crate::output;

/// An instance, with the words for talking about it.
pub struct Loaded {
    pub instance: Instance,
    /// How messages refer to its file.
    pub name: String,
    /// Every file that it came from.
    pub files: Vec<PathBuf>,
    labels: Vec<String>,
}

impl Loaded {
    pub fn item(&self, item: usize) -> &Item {
        &self.instance.spec().items[item]
    }

    /// A period's label, where it says more than its number.
    pub fn label(&self, period: usize) -> Option<&str> {
        self.labels.get(period).map(String::as_str).filter(|label| label.parse() != Ok(period + 1))
    }

    /// A period's label, or else its number.
    pub fn period(&self, period: usize) -> Cow<'_, str> {
        self.label(period).map_or_else(|| (period + 1).to_string().into(), Cow::from)
    }
}

/// Whether a path stands for standard input or output.
pub fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn name(path: &Path) -> String {
    if is_dash(path) { "standard input".into() } else { path.display().to_string() }
}

pub fn unreadable(path: &Path, why: &io::Error) -> Failure {
    Failure::input(format_args!("{}: cannot be read: {why}; check the path", name(path)))
}

pub fn open(path: &Path) -> Done<Box<dyn Read>> {
    if is_dash(path) {
        return Ok(Box::new(io::stdin()));
    }
    Ok(Box::new(File::open(path).map_err(|why| unreadable(path, &why))?))
}

/// Reads one byte more than `limit` at most, so that the parser can refuse the file for its size.
pub fn read(path: &Path, limit: usize) -> Done<Vec<u8>> {
    let expected = path.metadata().map_or(0, |file| file.len().min(limit as u64));
    let mut bytes = Vec::with_capacity(expected as usize + 1);
    open(path)?.take(limit as u64 + 1).read_to_end(&mut bytes).map_err(|why| unreadable(path, &why))?;
    Ok(bytes)
}

/// Refuses to read standard input for both of a command's files.
pub fn distinct(first: &Path, second: &Path) -> Done {
    if is_dash(first) && is_dash(second) {
        return Err(Failure::input("standard input can be read only once; give one of the two as a file"));
    }
    Ok(())
}

/// Reads the instance, and tells how any table was read.
pub fn load(source: &Source) -> Done<Loaded> {
    let (path, flags, name) = (&source.file, &source.costs, name(&source.file));
    let priced =
        flags.fixed.is_some() || flags.setup.is_some() || flags.holding.is_some() || flags.items.is_some();
    let ending = path.extension().map(|ending| ending.to_ascii_lowercase());
    let problem = if !priced {
        if table::is_table_path(path) && ending.is_none_or(|ending| ending != "txt") {
            open(path)?;
            return Err(Failure::input(format_args!(
                "{name}: a demand table holds no costs; add --fixed COST (per order), --setup COST (per item in an \
                 order) and --holding COST (per unit and period)"
            )));
        }
        sjrp::parse_instance_with_tables(&read(path, sjrp::limits::JSON_BYTES)?, &name, &source.table)?
    } else if ending.is_some_and(|ending| ending == "json" || ending == "toml") {
        return Err(Failure::input(format_args!(
            "{name}: --fixed, --setup, --holding and --items are for a demand table; put these in the instance"
        )));
    } else {
        let mut costs = Costs::default();
        [costs.fixed, costs.setup, costs.holding] =
            [&flags.fixed, &flags.setup, &flags.holding].map(|flag| flag.clone().unwrap_or_default());
        costs.items = flags.items.clone();
        sjrp::parse_demand_table(&read(path, table::limits::FILE_BYTES)?, &name, &costs, &source.table)?
    };
    problem.notes.iter().for_each(output::tell);
    let files = problem.tables.into_iter().chain([path.clone()]).collect();
    Ok(Loaded { instance: problem.instance, name, files, labels: problem.labels })
}
