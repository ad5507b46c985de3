//! Tests the builds for the other systems on this one: Windows under Wine, and Linux on ARM under qemu-user.
//!
//! Usage: `cargo xtask cross [SYSTEM...]`.

#[path = "../../../tests/support/cases.rs"]
mod cases;
mod emulator;
mod habits;
#[path = "../../../tests/support/sandbox.rs"]
#[allow(dead_code, reason = "the tests use the rest")]
mod sandbox;

use crate::Ending;
use crate::systems::{SYSTEMS, System};
use crate::tools::{Result, finish, root};
use cases::{Subject, Way};
use emulator::Emulator;
use std::process::ExitCode;

const WAYS: [Way; 5] =
    [Way::Engine("vm"), Way::Engine("native"), Way::Tuned("vm"), Way::Tuned("native"), Way::Compiled];

pub fn run(names: &[String]) -> Ending {
    let systems = match names {
        [] => SYSTEMS.iter().filter(|system| !system.is_host()).collect(),
        names => names.iter().map(|name| System::named(name)).collect::<Result<Vec<_>>>()?,
    };
    let failures = systems.into_iter().map(test).sum::<Result<usize>>()?;
    Ok(if failures == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Gives the number of failures.
fn test(system: &System) -> Result<usize> {
    let (emulator, mundart) = (Emulator::start(system)?, system.build()?);
    let subject = Subject { mundart: &mundart, suffix: system.suffix(), start: &|program| emulator.command(program) };
    let mut failed = 0;
    let mut report = |title: &str, (count, failures): (usize, Vec<String>)| {
        failures.iter().for_each(|failure| println!("  {failure}"));
        println!("{}, {title}: {} of {count} pass", system.name, count - failures.len());
        failed += failures.len() + usize::from(count == 0);
    };
    report("the system's habits", habits::check(&subject, system));
    for way in WAYS {
        report(&format!("{way:?}"), subject.check(&root().join("tests/cases"), way));
    }
    // The arithmetic depends on the processor, and not on the operating system.
    if !system.is_windows() {
        let mut samples = system.cargo("test")?;
        samples.args(["--package", "mundart-numbers", "--tests"]).env(system.variable("RUNNER"), emulator.launcher());
        report("the arithmetic's test suite", (1, Vec::from_iter(finish(&mut samples).err().map(|it| it.to_string()))));
    }
    Ok(failed)
}
