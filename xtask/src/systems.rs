//! The systems that mundart is released for, and how it is built for them on Linux.

use crate::tools::{Result, cargo, finish, has_target, root};
use std::env::consts::{ARCH, OS};
use std::path::PathBuf;
use std::process::Command;

pub struct System {
    /// As `compile --target` and the names of the archives have it.
    pub name: &'static str,
    pub triple: &'static str,
    /// The C compiler that links for it on another system.
    pub compiler: &'static str,
    /// Debian's name for it, unless it is Windows.
    pub debian: Option<&'static str>,
}

pub const SYSTEMS: [System; 3] = [
    System {
        name: "linux-x86_64",
        triple: "x86_64-unknown-linux-gnu",
        compiler: "x86_64-linux-gnu-gcc",
        debian: Some("amd64"),
    },
    System {
        name: "linux-aarch64",
        triple: "aarch64-unknown-linux-gnu",
        compiler: "aarch64-linux-gnu-gcc",
        debian: Some("arm64"),
    },
    System {
        name: "windows-x86_64",
        triple: "x86_64-pc-windows-gnu",
        compiler: "x86_64-w64-mingw32-gcc",
        debian: None,
    },
];

impl System {
    pub fn named(name: &str) -> Result<&'static System> {
        let names = || SYSTEMS.map(|system| system.name).join(", ");
        SYSTEMS.iter().find(|it| it.name == name).ok_or_else(|| format!("{name} is none of {}", names()).into())
    }

    /// The one that this job runs on.
    pub fn host() -> Result<&'static System> {
        Self::named(&format!("{OS}-{ARCH}"))
    }

    pub fn is_host(&self) -> bool {
        Self::host().is_ok_and(|host| host.name == self.name)
    }

    pub fn is_windows(&self) -> bool {
        self.debian.is_none()
    }

    /// The end of an executable's name.
    pub fn suffix(&self) -> &'static str {
        if self.is_windows() { ".exe" } else { "" }
    }

    /// Cargo's variable with the `setting` for it.
    pub fn variable(&self, setting: &str) -> String {
        format!("CARGO_TARGET_{}_{setting}", self.triple.to_uppercase().replace('-', "_"))
    }

    /// `cargo ACTION` for its release build.
    pub fn cargo(&self, action: &str) -> Result<Command> {
        if !has_target(self.triple) {
            return Err(format!("{} needs `rustup target add {}`", self.name, self.triple).into());
        }
        let mut command = cargo();
        command.args([action, "--release", "--locked", "--target-dir", "target"]);
        if !self.is_host() {
            command.args(["--target", self.triple]).env(self.variable("LINKER"), self.compiler);
        }
        Ok(command)
    }

    /// Builds mundart, and gives its path.
    pub fn build(&self) -> Result<PathBuf> {
        finish(&mut self.cargo("build")?)?;
        let folder = root().join("target").join(if self.is_host() { "" } else { self.triple });
        Ok(folder.join(format!("release/mundart{}", self.suffix())))
    }
}
