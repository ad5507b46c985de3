//! Builds the web page: the crate `mundart-web` as WebAssembly, and the folder `web` around it.

use crate::Ending;
use crate::tools::{self, Result, finish, has_target, root};
use std::path::PathBuf;
use std::process::{Command, ExitCode};

const TARGET: &str = "wasm32-unknown-unknown";
/// As deep as a program's main thread, for the parsers.
const STACK: &str = "-Clink-arg=-zstack-size=8388608";

pub fn run(words: &[String]) -> Ending {
    if !words.is_empty() {
        return Err("it takes no arguments".into());
    }
    build().map(|_| ExitCode::SUCCESS)
}

/// Gives the page's path.
pub fn build() -> Result<PathBuf> {
    let root = root();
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
    let (mut cargo, start) = match has_target(TARGET) {
        true => (tools::cargo(), &["rustc", "--target", TARGET][..]),
        false => (Command::new(root.join(".ci/cargo-for")), &[TARGET, "rustc"][..]),
    };
    cargo.current_dir(root).args(start).args(["--package", "mundart-web", "--crate-type", "cdylib"]);
    finish(cargo.args(["--profile", "wasm", "--target-dir"]).arg(&target).args(["--", STACK]))?;
    let (core, page) = (target.join(TARGET).join("wasm/mundart_web.wasm"), target.join("web/index.html"));
    finish(npm().args(["run", "--silent", "build", "--"]).args([&core, &page]))?;
    Ok(page)
}
