//! The first hour: slips, games, the prompt on a terminal, and the examples.
#![cfg(unix)]

mod support;

use support::terminal::{LEFT, Terminal, UP};
use support::{MUNDART, Sandbox, finish};

#[test]
fn a_word_that_the_dialect_lacks_gets_advice() {
    for (dialect, line, advice) in [
        ("scp", "PRNT \"HI\"", "did you mean PRINT?"),
        ("scp", "A=1:IF A THEN inptu B", "did you mean INPUT?"),
        ("pc100", "GOSBU100", "did you mean GOSUB?"),
        ("scp", "CLS", "CLS belongs to GW-BASIC and QBasic, and scp does not have it; try PRINT CHR$(12);"),
        ("basicode", "LOCATE 1,2", "try GOSUB 110"),
        ("pc100", "WHILE A", "WHILE belongs to scp"),
        ("scp", "quit", "Type SYSTEM"),
        ("scp", "help", "mundart help keywords"),
    ] {
        let ran = Sandbox::new().mundart(&format!("-q -d {dialect} --width 80"), &format!("{line}\n"));
        assert!(ran.err.contains(advice), "{line}: {ran:?}");
    }
    assert!(!Sandbox::new().mundart("-q", "PRINT (\nPRNT=(\n").err.contains("help:"));
    assert!(Sandbox::with_program("10 PRNT 1").mundart("check -d scp P.BAS", "").out.contains("did you mean PRINT?"));
}

#[test]
fn so_does_a_slip_on_the_command_line() {
    for (command, advice) in [
        ("chekc P.BAS", "`mundart check`"),
        ("dialect", "`mundart dialects`"),
        ("-d pc10", "'pc100'"),
        ("help compil", "`help compile`"),
        ("help PRNT", "did you mean PRINT?"),
        ("missing.bas", "missing.bas: "),
    ] {
        let ran = Sandbox::new().mundart(command, "");
        assert!(
            ran.status == Some(2) && ran.err.contains(advice) && !ran.err.contains("os error"),
            "{command}: {ran:?}"
        );
    }
}

#[test]
fn a_forgotten_next_is_mentioned_in_every_dialect() {
    for dialect in ["scp", "pc100", "tdl", "rdk", "eumel"] {
        let ran = Sandbox::with_program("10 FOR I=1 TO 3\n20 PRINT I\n").mundart(&format!("-d {dialect} P.BAS"), "");
        assert!(ran.err.contains("NEXT"), "{dialect}: {ran:?}");
    }
    let ran = Sandbox::with_program("10 FOR I=1 TO 3\n20 IF I=2 THEN END\n30 NEXT").mundart("-d pc100 P.BAS", "");
    assert_eq!(ran.err, "");
}

#[test]
fn compile_warns_of_what_check_finds() {
    let ran = Sandbox::with_program("10 PRINT 1\n20 GOTO 99").mundart("compile P.BAS -o p", "");
    assert!(ran.status == Some(0) && ran.err.contains("warning: line 20: there is no line 99"), "{ran:?}");
}

#[test]
fn every_example_runs_and_passes_check_with_no_option() {
    let (sandbox, folder) = (Sandbox::new(), concat!(env!("CARGO_MANIFEST_DIR"), "/examples"));
    let mut paths: Vec<_> = std::fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|it| it != "rs"));
    paths.sort();
    assert!(paths.len() >= 10);
    for path in paths.iter().map(|path| path.to_str().unwrap()) {
        let keys = if path.ends_with("listener.bas") { "BYE\n" } else { "1000\n5\n2\n" };
        let ran = finish(sandbox.command(MUNDART, &[path]), keys.as_bytes());
        assert!(ran.status == Some(0) && (!path.ends_with("stars.bas") || ran.out.contains("****")), "{path}: {ran:?}");
        let checked = finish(sandbox.command(MUNDART, &["check", path]), b"");
        assert!(checked.out.contains("0 errors and 0 warnings"), "{path}: {checked:?}");
    }
}

#[test]
fn randomize_varies_the_dialects_own_generator_and_a_seed_fixes_it() {
    for dialect in ["scp", "pc100", "tdl", "eumel"] {
        let rnd = if dialect == "eumel" { "RND" } else { "RND(1)" };
        let sandbox = Sandbox::with_program(&format!("10 PRINT {rnd};{rnd}\n20 END"));
        let run = |options: &str| sandbox.mundart(&format!("-d {dialect} P.BAS{options}"), "").out;
        let seeded = run(" --randomize --seed 1");
        assert_eq!((run(""), &seeded), (run(" --seed 1"), &run(" --randomize --seed 1")), "{dialect}");
        assert!(seeded != run("") && seeded != run(" --randomize --seed 2"), "{dialect}: {seeded}");
    }
}

const GAME: &str = "10 X=RND(1)\n20 INPUT A$:IF A$=\"YES\" THEN PRINT \"GOOD\":END\n30 GOTO 20";

#[test]
fn capitals_are_typed_for_the_player() {
    assert_eq!(Sandbox::with_program(GAME).mundart("P.BAS --capitals", "no\nyes\n").out, "? NO\n? YES\nGOOD\n");
    let mut terminal = Terminal::start(GAME, &["P.BAS", "--capitals", "--randomize"]);
    terminal.expect("?");
    terminal.press("süß\ryes\r", "GOOD");
    assert_eq!(terminal.text(), "? SÜß\n? YES\nGOOD");
}

#[test]
fn a_terminal_is_told_once_of_the_options_that_a_game_needs() {
    let mut terminal = Terminal::start(GAME, &["P.BAS"]);
    terminal.expect("?");
    terminal.press("yes\rno\rYES\r", "GOOD");
    let text = terminal.text().replace('\n', "");
    assert_eq!([text.matches("--randomize").count(), text.matches("--capitals").count()], [1, 1], "{text}");
    assert_eq!(Sandbox::with_program(GAME).mundart("P.BAS", "yes\nYES\n").err, "");
}

#[test]
fn help_and_tab_work_at_the_prompt() {
    let mut terminal = Terminal::prompt(&[]);
    terminal.press("help\r", "XOR");
    terminal.press("HELP prnt\r", "did you mean PRINT?");
    terminal.press("HELP = 4:?HELP\r", " 4\nOk");
    terminal.press("10 AMOUNT=7\rRUN\rpri", "pri");
    terminal.press("\t", "print");
    terminal.press(" AM", " AM");
    terminal.press("\t", "AMOUNT");
    terminal.press("\rREN", " 7\nOk\nREN");
    terminal.press("\x7FS", "RES");
    terminal.press("\t", "RES   RESET RESTORE RESUME");
    terminal.press("T", "\nREST");
}

#[test]
fn the_history_is_kept_from_one_run_to_the_next() {
    let sandbox = Sandbox::new();
    std::fs::create_dir(sandbox.path("mundart")).unwrap();
    sandbox.write("mundart/history", include_bytes!("stored/history-1"));
    let mut terminal = Terminal::of(MUNDART, sandbox, &[]);
    terminal.expect("Ok");
    terminal.press(&format!("{UP}{UP}\r"), " 42\nOk");
    terminal.send("SYSTEM\r");
    assert_eq!(terminal.end(), 0);
    assert_eq!(terminal.sandbox.read("mundart/history"), b"MUNDART HISTORY 1\nPRINT 6*7\nSYSTEM\nPRINT 6*7\nSYSTEM\n");
}

#[test]
fn edit_shows_the_line_and_takes_the_cursor_keys() {
    for dialect in ["scp", "basicode"] {
        let mut terminal = Terminal::prompt(&["-d", dialect]);
        terminal
            .press("1000 PRINT 12\rEDIT 1000\r", "1000 PRINT 12   (a cursor key edits this line, and Return keeps it)");
        terminal.press(&format!("{LEFT}+\rRUN\r"), "1000 PRINT 1+2\nRUN\n 3\nOk");
    }
}

#[test]
fn basicode_has_renum_and_files_and_they_are_no_keywords() {
    let keys = "1000 A=9:GOTO 20\n1010 EDIT=2:GOTO 1011\n1011 PRINT EDIT:GOTO 950\nrenum\nLIST\nRUN\nFILES\n";
    let out = Sandbox::with_program("").mundart("-q -d basicode", keys).out;
    assert!(
        ["1010 EDIT=2:GOTO 1020\n1020 PRINT", "\n 2 \n", "P       .BAS"].iter().all(|it| out.contains(it)),
        "{out}"
    );
}

#[test]
fn ctrl_c_offers_the_prompt_and_a_second_one_leaves() {
    let program = "10 A=7:PRINT \"GO\"\n20 IF B=0 THEN 20\n30 PRINT \"DONE\"";
    for stays in [true, false] {
        let mut terminal = Terminal::start(program, &["P.BAS"]);
        terminal.expect("GO");
        terminal.press("\x03", "Ctrl-C leaves.");
        if stays {
            terminal.press("B=A\rCONT\r", "Break in 20\nOk\nB=A\nOk\nCONT\nDONE\nOk");
        }
        terminal.send(if stays { "SYSTEM\r" } else { "\x03" });
        assert_eq!(terminal.end(), if stays { 0 } else { 130 });
    }
}

#[test]
fn without_a_display_a_window_is_missed_and_the_program_runs() {
    let sandbox = Sandbox::with_program("10 PRINT 5");
    let mut command = sandbox.command(MUNDART, &["P.BAS", "--scale", "2"]);
    command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
    let ran = finish(command, b"");
    assert!(ran.out == " 5 \n" && (ran.err.contains("no window") || !cfg!(target_os = "linux")), "{ran:?}");
}
