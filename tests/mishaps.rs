//! What is left when the process is killed, or its output goes nowhere.
#![cfg(unix)]

mod support;

use std::io::Read;
use std::process::Stdio;
use support::{ENGINES, MUNDART, Sandbox, finish};

fn listing(letter: &str) -> String {
    (100..600).map(|number| format!("{number} REM {}\r\n", letter.repeat(200))).collect()
}

/// Starts the command, and kills it as soon as it has begun to write. Says whether that was in time.
fn kill_while_writing(sandbox: &Sandbox, arguments: &[&str]) -> bool {
    let files = || sandbox.path("").read_dir().unwrap().count();
    let state = || (files(), sandbox.path("OUT.BAS").metadata().unwrap().len());
    let (before, mut child) = (state(), sandbox.command(MUNDART, arguments).spawn().unwrap());
    while state() == before && child.try_wait().unwrap().is_none() {}
    _ = child.kill();
    child.wait().unwrap().code().is_none()
}

#[test]
fn a_kill_during_save_or_convert_leaves_the_old_file_or_the_new_one() {
    let sandbox = Sandbox::with_program(&format!("10 SAVE \"OUT\",A\r\n{}", listing("N")));
    for arguments in
        [&["run", "-d", "scp", "P.BAS"][..], &["convert", "-d", "scp", "P.BAS", "--to", "text", "-o", "OUT.BAS"]]
    {
        let (old, mut kills) = (listing("O").into_bytes(), 0);
        assert_eq!(finish(sandbox.command(MUNDART, arguments), b"").status, Some(0));
        let new = sandbox.read("OUT.BAS");
        for _ in 0..200 {
            sandbox.write("OUT.BAS", &old);
            kills += usize::from(kill_while_writing(&sandbox, arguments));
            assert!([&old, &new].contains(&&sandbox.read("OUT.BAS")), "{arguments:?}");
            if kills == 5 {
                break;
            }
        }
        assert!(kills > 0, "{arguments:?} always ended first");
    }
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    let sandbox = Sandbox::with_program(&format!("10 PRINT \"MORE\":GOTO 10\r\n{}", listing("X")));
    let runs = ENGINES.map(|engine| vec!["run", "P.BAS", "--engine", engine]);
    for arguments in runs.into_iter().chain([vec!["list", "P.BAS"], vec!["renumber", "P.BAS"]]) {
        let mut command = sandbox.command(MUNDART, &arguments);
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        let ended = child.wait_with_output().unwrap();
        assert_eq!((ended.status.code(), &*ended.stderr), (Some(141), &[][..]), "{arguments:?}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn output_to_a_full_disk_is_reported() {
    let sandbox = Sandbox::with_program("10 PRINT \"MORE\":GOTO 10");
    for command in ["run", "list"] {
        let ran = finish(sandbox.command("sh", &["-c", &format!("\"$0\" {command} P.BAS >/dev/full"), MUNDART]), b"");
        assert!(ran.status == Some(2) && ran.err.starts_with("mundart: ") && ran.err.lines().count() == 1, "{ran:?}");
    }
}
