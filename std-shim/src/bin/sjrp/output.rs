//! Standard output, standard error, and files that appear whole or not at all.

use std::fmt::Display;
use std::fs::{self, OpenOptions};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use serde::Serialize;
use tempfile::NamedTempFile;

use crate::failure::{Done, Failure};
use crate::input::is_dash;

const BUFFER: usize = 64 << 10;

/// A user's text without the control characters that a terminal would obey.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// Writes a line to standard error, if anything is there to take it.
pub fn tell(message: impl Display) {
    let _ = io::stderr().write_all((printable(&message.to_string()) + "\n").as_bytes());
}

/// Writes to standard output. A reader that has gone away has had all that it wanted.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Done {
    match buffered(io::stdout().lock(), write) {
        Err(why) if why.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::input(format_args!("standard output cannot be written: {why}")))
        }
        _ => Ok(()),
    }
}

pub fn print_json(document: &impl Serialize) -> Done {
    print(|out| {
        serde_json::to_writer(&mut *out, document)?;
        writeln!(out)
    })
}

fn buffered(sink: impl Write, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(BUFFER, sink);
    write(&mut out)?;
    out.flush()
}

/// Refuses, before any work is done, outputs that cannot be written or that would replace an input or
/// each other.
pub fn check(outputs: &[&Path], inputs: &[PathBuf]) -> Done {
    let mut taken: Vec<PathBuf> = Vec::new();
    for &path in outputs {
        let refuse =
            |why: &str| Err(Failure::input(format_args!("{}: {why}; choose another name", path.display())));
        let target =
            if is_dash(path) { path.into() } else { target(path).map_err(|why| unwritable(path, &why))? };
        if is_special(&target) {
            continue;
        }
        if taken.contains(&target) {
            return refuse("two outputs would go there");
        }
        if !is_dash(path) {
            if inputs.iter().any(|input| is_same(input, path)) {
                return refuse("this is an input, and would be overwritten");
            }
            draft(&target).map_err(|why| unwritable(path, &why))?;
        }
        taken.push(target);
    }
    Ok(())
}

/// Writes a file through a draft beside it, or standard output for `-`.
pub fn save(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Done {
    if is_dash(path) {
        return print(write);
    }
    let saved = target(path).and_then(|target| {
        if is_special(&target) {
            return buffered(OpenOptions::new().write(true).open(target)?, write);
        }
        let draft = draft(&target)?;
        buffered(draft.as_file(), write)?;
        draft.persist(target).map(drop).map_err(|failed| failed.error)
    });
    saved
        .or_else(|why| if why.kind() == ErrorKind::BrokenPipe { Ok(()) } else { Err(unwritable(path, &why)) })
}

fn unwritable(path: &Path, why: &io::Error) -> Failure {
    // The kind alone, since the error of a draft would name a file that the user never asked for.
    let why = match why.kind() {
        ErrorKind::NotFound => "its folder does not exist".into(),
        kind if why.raw_os_error().is_none() => kind.to_string(),
        _ => why.to_string(),
    };
    Failure::input(format_args!("{}: cannot be written: {why}; choose another path", path.display()))
}

/// A device or a pipe, which is written into and never replaced.
fn is_special(path: &Path) -> bool {
    path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir())
}

fn is_same(input: &Path, output: &Path) -> bool {
    let input = if is_dash(input) {
        Some(Handle::stdin())
    } else {
        input.is_file().then(|| Handle::from_path(input))
    };
    matches!((input, Handle::from_path(output)), (Some(Ok(input)), Ok(output)) if input == output)
}

/// The file that writing to `path` would change, behind any links.
fn target(path: &Path) -> io::Result<PathBuf> {
    if is_special(path) {
        return Ok(path.into());
    }
    if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) {
        return Err(ErrorKind::IsADirectory.into());
    }
    match fs::canonicalize(path) {
        Err(why) if why.kind() == ErrorKind::NotFound => {
            let folder =
                path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
            Ok(fs::canonicalize(folder)?.join(path.file_name().ok_or(why)?))
        }
        found => found,
    }
}

/// A temporary file beside `target`, with the permissions that it has or would get.
fn draft(target: &Path) -> io::Result<NamedTempFile> {
    let existing = target.metadata().ok().map(|found| found.permissions());
    if existing.as_ref().is_some_and(fs::Permissions::readonly) {
        return Err(ErrorKind::PermissionDenied.into());
    }
    let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
    let draft =
        tempfile::Builder::new().prefix(".sjrp-").make_in(target.parent().unwrap_or(target), create)?;
    existing.map_or(Ok(()), |permissions| draft.as_file().set_permissions(permissions))?;
    Ok(draft)
}
