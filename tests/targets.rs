//! `compile --target`, with this build standing in for another system's release. `cargo xtask cross` tries real ones.

mod support;

use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use support::{MUNDART, Sandbox, finish};

const VERSION: &str = env!("CARGO_PKG_VERSION");

fn own_file() -> Vec<u8> {
    std::fs::read(MUNDART).unwrap()
}

/// Only the part of this build that marks it as a release, after the bytes `start`.
fn stand_in(start: &[u8]) -> Vec<u8> {
    let (file, mark) = (own_file(), [b"MUNDART PAYLOAD 1\r\n\x1A\0\xFF\0\0\0\0\0\0\0\0", VERSION.as_bytes()].concat());
    let at = file.windows(mark.len()).position(|it| it == mark).unwrap() - 2;
    [start, &file[at..][..32 + (256 << 10)]].concat()
}

#[test]
fn a_release_is_taken_by_its_path_or_as_this_system() {
    let sandbox = Sandbox::with_program("10 PRINT 6*7");
    sandbox.write("unpacked/mundart", own_file());
    for (target, name) in [("unpacked", "a"), ("unpacked/mundart", "b"), (&format!("{OS}-{ARCH}"), "c")] {
        assert_eq!(sandbox.mundart(&format!("compile P.BAS --target {target} -o {name}"), "").err, "");
        assert_eq!(finish(sandbox.command(sandbox.path(format!("{name}{EXE_SUFFIX}")), &[]), b"").out, " 42 \n");
    }
}

#[cfg(unix)]
#[test]
fn a_release_is_found_by_its_system_and_only_windows_adds_to_a_name() {
    let sandbox = Sandbox::with_program("10 PRINT \"MINE\"");
    let (other, is_mine) =
        (if ARCH == "aarch64" { "linux-x86_64" } else { "linux-aarch64" }, |it: &[u8]| it == b"MINE");
    sandbox.write(&format!("mundart-{VERSION}-windows-x86_64/mundart.exe"), stand_in(b"MZ"));
    sandbox.write("packed/mundart", stand_in(b"\x7FELF"));
    finish(sandbox.command("tar", &["czf", &format!("mundart-{VERSION}-{other}.tar.gz"), "packed"]), b"");
    for (options, name, start) in [
        ("windows", "P.exe", "MZ"),
        ("windows-x86_64 -o game.v2", "game.v2.exe", "MZ"),
        ("windows -o GAME.EXE", "GAME.EXE", "MZ"),
        ("windows -o packed", "packed.exe", "MZ"),
        (&format!("{other} -o foo."), "foo.", "\x7FELF"),
    ] {
        assert_eq!(sandbox.mundart(&format!("compile P.BAS --target {options}"), "").err, "");
        let made = sandbox.read(name);
        assert!(made.starts_with(start.as_bytes()) && made.windows(4).any(is_mine), "{options}");
    }
}

#[test]
fn what_is_not_this_release_is_refused() {
    let (sandbox, mut older) = (Sandbox::with_program("10 END"), stand_in(b""));
    older[32..][..VERSION.len() + 1].copy_from_slice(format!("{:\0<1$}", "0.0", VERSION.len() + 1).as_bytes());
    sandbox.write("older", older);
    sandbox.write("blank", stand_in(b""));
    sandbox.write("cut", &stand_in(b"")[..1000]);
    sandbox.write("cut.gz", b"\x1F\x8B\x08\0\0\0\0\0\0\x03abc");
    sandbox.write("empty/README", "");
    assert_eq!(sandbox.mundart("compile P.BAS --target blank -o compiled", "").status, Some(0));
    let absent = if ARCH == "aarch64" { "linux-x86_64" } else { "linux-aarch64" };
    for (target, reason) in [
        ("amiga", "neither a file nor one of the systems windows-x86_64,"),
        (absent, ".tar.gz is needed"),
        ("older", "it is mundart 0.0, and"),
        ("compiled", "no release"),
        ("cut", "no release"),
        ("P.BAS", "no release"),
        ("cut.gz", "damaged"),
        ("empty", "not in it"),
    ] {
        let ran = sandbox.mundart(&format!("compile P.BAS --target {target} -o out"), "");
        assert!(ran.status == Some(2) && ran.err.contains(reason) && !sandbox.path("out").exists(), "{ran:?}");
    }
}
