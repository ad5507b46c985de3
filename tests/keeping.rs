//! Nothing that the user has made is replaced unseen, and output goes where it is sent.

mod support;

use support::{MUNDART, Sandbox, finish};

fn names(sandbox: &Sandbox) -> Vec<String> {
    let mut names: Vec<_> =
        sandbox.path("").read_dir().unwrap().map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn two_long_names_that_are_cut_alike_lose_nothing() {
    let sandbox = Sandbox::new();
    let ran = sandbox.mundart(
        "-q",
        "10 REM ANNA\nSAVE \"homework-anna.bas\",A\n10 REM ANTON\nSAVE \"homework-anton.bas\",A\nFILES\n",
    );
    assert!(
        ran.err.contains("homework-anton.bas is cut to this name; the old file is kept as HOMEWORK.-AN.~1~"),
        "{ran:?}"
    );
    assert!(
        sandbox.read("HOMEWORK.-AN.~1~").starts_with(b"10 REM ANNA")
            && sandbox.read("HOMEWORK.-AN").starts_with(b"10 REM ANTON")
    );
    assert!(ran.status == Some(0) && !ran.out.contains('~'), "{ran:?}");
    sandbox.mundart("-q", "OPEN \"O\",1,\"homework-andy.txt\"\n");
    assert!(sandbox.read("HOMEWORK.-AN.~2~").starts_with(b"10 REM ANTON"));
}

#[test]
fn a_text_is_kept_when_it_is_saved_tokenised_and_so_is_a_program_that_was_never_loaded() {
    let sandbox = Sandbox::with_program("10 REM MINE\n");
    assert!(sandbox.mundart("-q", "LOAD \"P\"\nSAVE \"P\"\n").err.contains("it was a text"));
    assert_eq!(sandbox.read("P.BAS.~1~"), b"10 REM MINE\n");
    let tokenised = sandbox.read("P.BAS");
    assert!(sandbox.mundart("-q", "10 REM OTHER\nSAVE \"P\"\n").err.contains("it held something else"));
    assert_eq!(sandbox.read("P.BAS.~2~"), tokenised);
}

#[test]
fn saving_ones_own_work_again_is_silent() {
    let sandbox = Sandbox::with_program("10 REM MINE\n");
    let ran = sandbox.mundart("-q", "LOAD \"P\"\n20 END\nSAVE \"P\",A\nSAVE \"Q\"\n30 END\nSAVE \"Q\"\n");
    assert_eq!((&*ran.err, names(&sandbox)), ("", vec!["P.BAS".into(), "Q.BAS".into()]));
}

#[test]
fn a_long_name_finds_its_file() {
    let sandbox = Sandbox::new();
    sandbox.write("hammurabi.bas", "10 PRINT \"FOUND\"");
    let ran = sandbox.mundart("-q", "RUN \"hammurabi\"\nRUN \"Hammurabi.bas\"\n");
    assert_eq!(ran.out.matches("FOUND").count(), 2, "{ran:?}");
}

#[test]
fn kill_takes_no_star() {
    let sandbox = Sandbox::with_program("10 KILL \"*.BAS\"");
    assert_eq!(
        (sandbox.mundart("P.BAS", "").out, names(&sandbox)),
        ("File not found in 10\n".into(), vec!["P.BAS".into()])
    );
}

#[test]
fn compile_and_a_text_cassette_keep_what_they_replace() {
    let sandbox = Sandbox::with_program("10 END");
    sandbox.write("P", "notes");
    assert_eq!([(); 2].map(|()| sandbox.mundart("compile P.BAS", "").err.contains("kept as P.~1~")), [true, false]);
    sandbox.mundart("-q -d pc100 --tape P.BAS", "10 STOP\nSAVE\nTX\n1\n");
    assert_eq!((sandbox.read("P.~1~"), sandbox.read("P.BAS.~1~")), (b"notes".into(), b"10 END".into()));
}

#[test]
fn a_dash_is_standard_output() {
    let sandbox = Sandbox::with_program("10 PRINT \"A\":LPRINT \"B\":PRINT \"C\"");
    assert_eq!(sandbox.mundart("P.BAS --printer -", "").out, "A\nB\nC\n");
    assert!(sandbox.mundart("renumber P.BAS --start 5 -o -", "").out.starts_with("5 PRINT"));
    assert_eq!(names(&sandbox), ["P.BAS"]);
}

#[cfg(unix)]
#[test]
fn a_log_that_the_shell_has_opened_is_added_to() {
    let sandbox = Sandbox::with_program("10 LPRINT \"B\"");
    let script = "{ echo A; $0 P.BAS --printer /dev/stdout; $0 renumber P.BAS -o /dev/stdout; echo Z; } >log; $0 P.BAS --printer /dev/fd/3 3>>log";
    finish(sandbox.command("sh", &["-c", script, MUNDART]), b"");
    assert_eq!(sandbox.read("log"), b"A\nB\n10 LPRINT \"B\"\r\nZ\nB\r\n");
}

#[test]
fn a_compiled_program_with_something_added_or_lost_never_becomes_the_prompt() {
    let large: String = (1..3000).map(|number| format!("{number} REM {}\n", "X".repeat(100))).collect();
    for (lines, survives_loss) in [("", true), (&large[..], false)] {
        let sandbox = Sandbox::with_program(&format!("{lines}9000 PRINT \"MINE\""));
        sandbox.mundart("compile P.BAS -o p", "");
        let (whole, own_length) = (sandbox.read("p"), std::fs::metadata(MUNDART).unwrap().len() as usize);
        let run = |bytes: &[u8]| {
            sandbox.write("p", bytes);
            finish(sandbox.command("sh", &["-c", "cp p q && ./q"]), b"")
        };
        if cfg!(unix) {
            assert_eq!(run(&[&whole[..], b"a signature"].concat()).out, "MINE\n");
            let ran = run(&whole[..own_length]);
            assert_eq!((ran.status, &*ran.out), if survives_loss { (Some(0), "MINE\n") } else { (Some(2), "") });
        }
    }
}
