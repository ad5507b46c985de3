//! A folder of its own for a program, and what the program has done there.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use tempfile::TempDir;

#[derive(Debug)]
pub struct Ran {
    pub status: Option<i32>,
    /// Each byte is one character.
    pub out: String,
    pub err: String,
}

pub fn latin1(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

pub fn finish(mut command: Command, keys: &[u8]) -> Ran {
    let spawn =
        |command: &mut Command| command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
    let mut child = spawn(&mut command).unwrap();
    // A program need not read its keys.
    _ = child.stdin.take().unwrap().write_all(keys);
    let output = child.wait_with_output().unwrap();
    Ran {
        status: output.status.code(),
        out: latin1(&output.stdout),
        err: String::from_utf8_lossy(&output.stderr).into(),
    }
}

pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// A folder that holds `text` as `P.BAS`.
    pub fn with_program(text: &str) -> Self {
        let sandbox = Self::new();
        sandbox.write("P.BAS", text);
        sandbox
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn command(&self, program: impl AsRef<Path>, arguments: &[&str]) -> Command {
        let mut command = Command::new(program.as_ref());
        command.args(arguments).current_dir(self.0.path());
        command
    }
}
