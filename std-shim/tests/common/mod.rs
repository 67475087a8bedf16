//! Running the binary in a folder of its own.
#![allow(dead_code, reason = "each test file uses a part")]

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;
use sjrp_core::Number;

/// Two items whose best plan costs 114: tea in periods 1 and 3, and milk with it.
pub const SHOP: &str = r#"format = "sjrp/1"
periods = 4

[[items]]
name = "tea"
demand = [4, 2, 6, 5]
holding = 2
setup = 10

[[items]]
name = "milk"
demand = [3, 3, 3, 3]
holding = 1
setup = 7
shelf_life = 2

[[charges]]
name = "van"
fixed = 30
"#;

pub struct Folder(tempfile::TempDir);

#[derive(Debug)]
pub struct Ran {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    /// A new folder that holds [`SHOP`] as `shop.toml`.
    pub fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("shop.toml", SHOP);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Copies in a file of the repository, by its path from this crate.
    pub fn copy(&self, path: &str) {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
        std::fs::copy(&path, self.0.path().join(path.file_name().unwrap())).unwrap();
    }

    /// `sjrp` with these words as its arguments, and pipes for its three streams.
    pub fn command(&self, words: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sjrp"));
        command.args(words.split_whitespace()).current_dir(self.0.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, words: &str) -> Ran {
        self.pipe(words, "")
    }

    pub fn pipe(&self, words: &str, input: &str) -> Ran {
        let mut child = self.command(words).spawn().unwrap();
        // A command that refuses its arguments ends without reading.
        let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        child.wait_with_output().unwrap().into()
    }
}

impl From<std::process::Output> for Ran {
    fn from(output: std::process::Output) -> Self {
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: output.status.code(), stdout, stderr }
    }
}

impl Ran {
    /// Standard output of a run that must have succeeded.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, Some(0), "{self:?}");
        self.stdout
    }

    #[track_caller]
    pub fn json(self) -> Value {
        serde_json::from_str(&self.ok()).unwrap()
    }

    /// The run must have ended with `status` and said all these things.
    #[track_caller]
    pub fn fails(self, status: i32, says: &[&str]) -> Self {
        assert_eq!(self.status, Some(status), "{self:?}");
        has(&self.stderr, says);
        self
    }
}

#[track_caller]
pub fn has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no {part:?} in:\n{text}");
    }
}

#[track_caller]
pub fn number(value: &Value) -> Number {
    value.as_str().unwrap().parse().unwrap()
}
