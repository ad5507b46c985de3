//! Builds the web page: the crate `mundart-web` as WebAssembly, and the folder `web` around it.

use crate::Ending;
use std::error::Error;
use std::path::Path;
use std::process::{Command, ExitCode};

const TARGET: &str = "wasm32-unknown-unknown";
/// As deep as a program's main thread, for the parsers.
const STACK: &str = "-Clink-arg=-zstack-size=8388608";

pub fn run(words: &[String]) -> Ending {
    if !words.is_empty() {
        return Err("it takes no arguments".into());
    }
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().ok_or("xtask is not in a workspace")?;
    let (target, web) = (root.join("target"), root.join("web"));
    let npm = || {
        let mut npm = Command::new(if cfg!(windows) { "npm.cmd" } else { "npm" });
        npm.current_dir(&web);
        npm
    };

    let changed = |file| web.join(file).metadata().and_then(|it| it.modified()).ok();
    if changed("node_modules/.package-lock.json") < changed("package-lock.json") {
        finish(npm().args(["ci", "--ignore-scripts", "--no-audit", "--no-fund"]))?;
    }
    let mut cargo = if has_target() { Command::new(env!("CARGO")) } else { Command::new(root.join(".ci/wasm-cargo")) };
    cargo.current_dir(root).args(["rustc", "--package", "mundart-web", "--crate-type", "cdylib", "--profile", "wasm"]);
    finish(cargo.args(["--target", TARGET, "--target-dir"]).arg(&target).args(["--", STACK]))?;
    let core = target.join(TARGET).join("wasm/mundart_web.wasm");
    finish(npm().args(["run", "--silent", "build", "--"]).args([core, target.join("web/index.html")]))?;
    Ok(ExitCode::SUCCESS)
}

/// Does this Rust have its standard library for WebAssembly?
fn has_target() -> bool {
    let answer = Command::new("rustc").args(["--print", "target-libdir", "--target", TARGET]).output();
    answer.is_ok_and(|it| Path::new(String::from_utf8_lossy(&it.stdout).trim()).is_dir())
}

fn finish(command: &mut Command) -> Result<(), Box<dyn Error>> {
    let name = command.get_program().display().to_string();
    let status = command.status().map_err(|error| format!("{name} cannot be run: {error}"))?;
    if status.success() { Ok(()) } else { Err(format!("{name} has failed").into()) }
}
