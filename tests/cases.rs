//! Runs every case under `cases/` in every way that mundart can run it. `cases/README.md` describes them.

mod support;

use std::path::Path;
use std::process::Command;
use support::MUNDART;
use support::cases::{Subject, Way};

fn check_all(way: Way) {
    let subject =
        Subject { mundart: MUNDART.as_ref(), suffix: std::env::consts::EXE_SUFFIX, start: &|it| Command::new(it) };
    let (count, failures) = subject.check(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases"), way);
    assert!(count > 0 && failures.is_empty(), "{} of {count} cases differ:\n{}", failures.len(), failures.join("\n"));
}

#[test]
fn on_the_virtual_machine() {
    check_all(Way::Engine("vm"));
}

#[test]
fn on_native_code() {
    check_all(Way::Engine("native"));
}

#[test]
fn tuned_on_the_virtual_machine() {
    check_all(Way::Tuned("vm"));
}

#[test]
fn tuned_on_native_code() {
    check_all(Way::Tuned("native"));
}

#[test]
fn compiled() {
    check_all(Way::Compiled);
}
