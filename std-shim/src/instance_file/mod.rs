//! Instances (`sjrp/1`) as JSON or TOML. `docs/format.md` describes the format.

mod charges;
mod document;
mod fields;
mod items;
mod node;
mod tables;
mod text;

use std::fs::File;
use std::io::Read as _;
use std::path::{Path, PathBuf};

use serde_json::value::RawValue;
use sjrp_core::model::Instance;
use toml::de::DeValue;

use crate::{Error, limits, table};
use node::{Fault, Node, Read};
use tables::Access;
pub use tables::{Costs, parse_demand_table};

/// An instance, with what its files say beyond the mathematics.
#[derive(Debug)]
#[non_exhaustive]
pub struct Problem {
    /// The validated instance.
    pub instance: Instance,
    /// One label for each period, or none at all.
    pub labels: Vec<String>,
    /// How each table was read, and any warnings. Show these to the user.
    pub notes: Vec<String>,
    /// The table files that the instance names.
    pub tables: Vec<PathBuf>,
}

/// The two spellings of an instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Syntax {
    Json,
    Toml,
}

impl Syntax {
    /// By the name's ending, or else by the first character.
    fn of(name: &Path, text: &str) -> Self {
        match name.extension().map(|ending| ending.to_ascii_lowercase()) {
            Some(ending) if ending == "json" => Self::Json,
            Some(ending) if ending == "toml" => Self::Toml,
            _ if text.trim_start().starts_with('{') => Self::Json,
            _ => Self::Toml,
        }
    }
}

/// Reads a JSON or TOML instance, and the tables that it names.
pub fn read_instance(path: impl AsRef<Path>) -> Result<Problem, Error> {
    let path = path.as_ref();
    parse_instance_with_tables(&read_file(path, limits::JSON_BYTES)?, path, &table::Options::default())
}

/// Reads a JSON or TOML instance from memory. `name` is shown in errors. No file is opened, so an
/// instance that names a table is refused.
///
/// ```
/// let text = r#"{"format": "sjrp/1", "periods": 2, "items": [{"name": "tea", "demand": [1, 0.1]}]}"#;
/// let problem = sjrp::parse_instance(text.as_bytes(), "tea.json")?;
/// assert_eq!(problem.instance.periods(), 2);
/// # Ok::<(), sjrp::Error>(())
/// ```
pub fn parse_instance(bytes: &[u8], name: impl AsRef<Path>) -> Result<Problem, Error> {
    parse(bytes, name.as_ref(), None)
}

/// The same, but tables are opened, relative to the folder of `name`. What `options` sets wins over the
/// instance's own `[table]`.
pub fn parse_instance_with_tables(
    bytes: &[u8],
    name: impl AsRef<Path>,
    options: &table::Options,
) -> Result<Problem, Error> {
    let name = name.as_ref();
    parse(bytes, name, Some(Access { folder: name.parent().unwrap_or(Path::new("")), options }))
}

/// Reads one byte more than `limit` at most, so that the parser can refuse the file for its size.
fn read_file(path: &Path, limit: usize) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(limit as u64 + 1).read_to_end(&mut bytes))
        .map_err(|why| Error::new(path, format_args!("cannot be read: {why}; check the path")))?;
    Ok(bytes)
}

fn parse(bytes: &[u8], name: &Path, access: Option<Access<'_>>) -> Result<Problem, Error> {
    let blame = |text: &[u8], fault: Fault| match fault.at {
        Some(at) => Error(format!("{}, line {}: {fault}", name.display(), text::line(text, at))),
        None => Error::new(name, fault),
    };
    let text = within(bytes.len(), limits::JSON_BYTES, "plan each supplier apart")
        .and_then(|()| text::decode(bytes))
        .map_err(|fault| blame(bytes, fault))?;
    if text.trim().is_empty() {
        return Err(Error::new(name, "it is empty; `sjrp init` writes an instance to start from"));
    }
    let problem = match Syntax::of(name, &text) {
        Syntax::Json => json(&text).and_then(|root| document::read(root, access)),
        Syntax::Toml => toml(&text).and_then(|root| document::read(Node::Toml(&root), access)),
    };
    problem.map_err(|fault| blame(text.as_bytes(), fault))
}

fn within(bytes: usize, limit: usize, remedy: &str) -> Read<()> {
    if bytes > limit {
        return Err(Fault::new(
            None,
            format_args!("the file is above the limit of {} MiB; {remedy}", limit >> 20),
        ));
    }
    Ok(())
}

fn json(text: &str) -> Read<Node<'_>> {
    let root: &RawValue = serde_json::from_str(text).map_err(|error| {
        let at = text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
        let cause = error.to_string();
        let cause = cause.split(" at line ").next().unwrap_or_default();
        let remedy = match error.is_eof() {
            true => "the file is cut off or lacks a closing bracket",
            false => "correct it (JSON has double quotes, no comments and no comma before a closing bracket)",
        };
        let remedy = text::pasted(text, at).unwrap_or(remedy);
        Fault::new(Some(at), format_args!("not valid JSON at column {}: {cause}; {remedy}", error.column()))
    })?;
    Ok(Node::Json(root.get(), text.len() - text.trim_start().len()))
}

fn toml(text: &str) -> Read<toml::Spanned<DeValue<'_>>> {
    within(text.len(), limits::TOML_BYTES, "move the demand to a table, or write JSON")?;
    let root = toml::de::DeTable::parse(text).map_err(|error| {
        let found = error.span().and_then(|span| text.get(span)).filter(|found| !found.trim().is_empty());
        let found = found.map_or(String::new(), |found| format!(" at `{}`", node::excerpt(found)));
        let at = error.span().map(|span| span.start);
        let remedy = at.and_then(|at| text::pasted(text, at)).unwrap_or("correct it");
        Fault::new(at, format_args!("not valid TOML{found}: {}; {remedy}", error.message()))
    })?;
    Ok(toml::Spanned::new(root.span(), DeValue::Table(root.into_inner())))
}
