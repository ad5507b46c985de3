//! What the cases do not reach, and depends on the system: file names, the stack and C.

use super::cases::Subject;
use super::sandbox::{Sandbox, finish};
use crate::systems::System;
use crate::tools::{self, Result};
use std::fmt::Debug;

type Check = fn(&Subject, &System) -> Result<()>;

const CHECKS: [(&str, Check); 6] = [
    ("a device's name is a file's", devices),
    ("a name that the system forbids", forbidden),
    ("a replaced file keeps its case", case),
    ("the deepest formula", nesting),
    ("routines in C", routines),
    ("compile --target", target),
];

/// The number of checks, and the failures.
pub fn check(subject: &Subject, system: &System) -> (usize, Vec<String>) {
    let failure = |(name, check): &(&str, Check)| check(subject, system).err().map(|error| format!("{name}: {error}"));
    (CHECKS.len(), CHECKS.iter().filter_map(failure).collect())
}

fn expect<T: Debug + PartialEq<U>, U: Debug>(got: T, wanted: U) -> Result<()> {
    if got == wanted { Ok(()) } else { Err(format!("got {got:?}, wanted {wanted:?}").into()) }
}

fn names(sandbox: &Sandbox) -> Result<Vec<String>> {
    let names = sandbox.path("").read_dir()?.map(|file| Ok(file?.file_name().to_string_lossy().into_owned()));
    let mut names = names.collect::<Result<Vec<_>>>()?;
    names.sort();
    Ok(names)
}

fn devices(subject: &Subject, system: &System) -> Result<()> {
    let sandbox = Sandbox::with_program(
        "10 OPEN \"O\",1,\"AUX.DAT\":PRINT #1,7:CLOSE:NAME \"AUX.DAT\" AS \"CON\":SAVE \"NUL\":KILL \"NUL.BAS\"\n\
         20 OPEN \"I\",1,\"CON\":INPUT #1,A:PRINT A",
    );
    expect(subject.run(&sandbox, "run -d scp P.BAS", b"").out, " 7 \n")?;
    expect(names(&sandbox)?, if system.is_windows() { ["P.BAS", "_CON"] } else { ["CON", "P.BAS"] })
}

fn forbidden(subject: &Subject, system: &System) -> Result<()> {
    let ran = subject.run(&Sandbox::with_program("10 SAVE \"A<B\""), "run -d scp P.BAS", b"");
    expect(ran.out, if system.is_windows() { "Bad file name in 10\n" } else { "" })
}

fn case(subject: &Subject, _: &System) -> Result<()> {
    let sandbox = Sandbox::new();
    sandbox.write("game.bas", "10 REM old\n");
    subject.run(&sandbox, "--quiet", b"LOAD \"GAME\"\n10 REM new\nSAVE \"GAME\",A\n");
    expect(names(&sandbox)?, ["game.bas"])?;
    expect(subject.run(&sandbox, "list game.bas", b"").out, "10 REM new\n")
}

fn nesting(subject: &Subject, _: &System) -> Result<()> {
    let sandbox = Sandbox::with_program(&format!("10 PRINT {}1{}", "(".repeat(199), ")".repeat(199)));
    expect(subject.run(&sandbox, "run -d scp P.BAS", b"").out, " 1 \n")
}

/// A library needs no C compiler to link, and the emulated system has none.
fn routines(subject: &Subject, system: &System) -> Result<()> {
    let sandbox = Sandbox::with_program("10 N%=4:X#=1.5:CALL UP(N%,X#):PRINT N%;X#");
    sandbox.write("up.c", "void up(short *n, double *x) { *x *= ++*n; }");
    let library = if system.is_windows() { "UP.dll" } else { "UP.so" };
    tools::finish(&mut sandbox.command(system.compiler, &["-shared", "-fPIC", "up.c", "-o", library]))?;
    for line in ["basc P=P", "link P,UP,LINKED/N/E"] {
        expect(subject.run(&sandbox, line, b"").err, "")?;
    }
    expect(finish(subject.command(&sandbox, &format!("LINKED{}", system.suffix())), b"").out, " 5  7.5 \n\n")
}

/// This computer's mundart makes a program for the other system.
fn target(subject: &Subject, system: &System) -> Result<()> {
    let sandbox = Sandbox::with_program("10 PRINT 6*7");
    tools::finish(sandbox.command(System::host()?.build()?, &["compile", "P.BAS", "--target"]).arg(subject.mundart))?;
    expect(finish(subject.command(&sandbox, &format!("P{}", system.suffix())), b"").out, " 42 \n")
}
