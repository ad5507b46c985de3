//! What runs another system's programs here.

use crate::systems::System;
use crate::tools::{Result, finish, root, text_of};
use std::path::{Path, PathBuf};
use std::process::Command;

/// Rust asks this library for random numbers, and Wine has it only from version 9 on.
const RANDOM: (&str, &str) = (
    "bcryptprimitives.dll",
    "unsigned char SystemFunction036(void *, unsigned long);
     __declspec(dllexport) int ProcessPrng(void *to, unsigned long long size) { return SystemFunction036(to, size); }",
);

pub enum Emulator {
    /// With a Windows of its own in this folder, which is shut down at the end.
    Wine(PathBuf),
    /// For this processor.
    Qemu(&'static str),
}

impl Emulator {
    pub fn start(system: &System) -> Result<Self> {
        let emulator = match system.name.strip_prefix("linux-") {
            Some(processor) => Self::Qemu(processor),
            None => Self::Wine(root().join("target/wine")),
        };
        let Self::Wine(folder) = &emulator else {
            return text_of(&mut emulator.command("--version".as_ref())).map(|_| emulator);
        };
        // Wine's services must be up before a test starts, or they would hold on to its pipes.
        std::fs::create_dir_all(folder)?;
        finish(emulator.tool("wineserver").arg("--persistent"))?;
        finish(&mut emulator.command("wineboot".as_ref()))?;
        let (library, source) = (folder.join("drive_c/windows/system32").join(RANDOM.0), folder.join("random.c"));
        if !library.exists() {
            std::fs::write(&source, RANDOM.1)?;
            finish(Command::new(system.compiler).args(["-shared", "-o"]).args([library, source]))?;
        }
        Ok(emulator)
    }

    /// The words before a program's name.
    pub fn launcher(&self) -> String {
        match self {
            Self::Wine(_) => "wine".into(),
            Self::Qemu(processor) => format!("qemu-{processor} -L /usr/{processor}-linux-gnu"),
        }
    }

    pub fn command(&self, program: &Path) -> Command {
        let mut command = self.tool(&self.launcher());
        command.arg(program);
        command
    }

    fn tool(&self, line: &str) -> Command {
        let mut words = line.split(' ');
        let mut command = Command::new(words.next().unwrap_or_default());
        command.args(words).env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
        if let Self::Wine(folder) = self {
            // It would offer to download .NET and a browser, and add to the desktop's menu.
            // Its desktop would start anew with each program, and hold on to that program's pipes.
            let unwanted = "mscoree,mshtml,winemenubuilder.exe,explorer.exe=";
            command.env("WINEPREFIX", folder).env("WINEDEBUG", "-all").env("WINEDLLOVERRIDES", unwanted);
        }
        command
    }
}

impl Drop for Emulator {
    fn drop(&mut self) {
        if let Self::Wine(_) = self {
            _ = self.tool("wineserver").arg("--kill").status();
        }
    }
}
