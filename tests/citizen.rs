//! mundart among people and other programs: pastes, keys, menus, job control, and leaving with unsaved work.
#![cfg(unix)]

mod support;

use support::terminal::Terminal;
use support::{MUNDART, Sandbox, finish};

#[test]
fn a_paste_of_any_size_arrives_whole_at_the_prompt_and_at_input() {
    let mut terminal = Terminal::prompt(&[]);
    let listing: String =
        (1..=1500).map(|number| format!("{number} S=S+{number}:REM A ROW OF A LISTING\r\n")).collect();
    let answers: String = (1..=3000).map(|number| format!("{number}\n")).collect();
    terminal.press(
        &format!("{listing}2000 FOR I=1 TO 3000:INPUT A:S=S+A:NEXT:PRINT CDBL(S)\rRUN\r{answers}"),
        " 5627250\nOk",
    );
}

#[test]
fn a_key_has_the_same_code_as_in_a_pipe() {
    let acts_at_once = |code| b"\x03\x0F\x11\x13".contains(&code);
    let keys: String = (0..=0x7F)
        .filter(|&code| !acts_at_once(code))
        .map(char::from)
        .chain("\x1B\x1Bä\x1Bx\r\n\x1B\x1B".chars())
        .collect();
    let program = format!(
        "10 PRINT \"GO\":FOR I=1 TO {}:S=(S*7+ASC(INPUT$(1))) MOD 4001:NEXT:PRINT \"SUM\";S",
        keys.chars().count() - 1
    );
    let piped = Sandbox::with_program(&program).mundart("P.BAS", &keys);
    let mut terminal = Terminal::start(&program, &["P.BAS"]);
    terminal.expect("GO");
    terminal.press(&keys, piped.out.trim_end());
    assert!(piped.out.contains("SUM") && terminal.end() == 0);
}

#[test]
fn leaving_with_an_unsaved_program_keeps_a_copy() {
    for (keys, is_kept) in
        [("SYSTEM\r", true), ("\x04", true), ("SAVE \"X\"\rSYSTEM\r", false), ("NEW\rSYSTEM\r", false)]
    {
        let mut terminal = Terminal::prompt(&[]);
        terminal.send(&format!("10 PRINT \"ö\"\r{keys}"));
        assert_eq!(terminal.end(), 0);
        let copy = std::fs::read_to_string(terminal.sandbox.path("mundart/unsaved-scp-1.bas")).ok();
        assert_eq!(copy.as_deref(), is_kept.then_some("10 PRINT \"ö\"\r\n"), "{keys:?}");
        assert_eq!(terminal.text().replace('\n', "").contains("unsaved-scp-1.bas"), is_kept);
    }
}

#[test]
fn losing_the_terminal_keeps_it_too() {
    let mut terminal = Terminal::prompt(&[]);
    terminal.press("10 PRINT 5:GOTO 20\r20 GOTO 20\rRUN\r", " 5");
    let process = terminal.child.process_id().unwrap().to_string();
    finish(terminal.sandbox.command("sh", &["-c", "kill -HUP $0", &process]), b"");
    assert!(terminal.end() == 143 && terminal.sandbox.read("mundart/unsaved-scp-1.bas").starts_with(b"10 PRINT 5"));
}

#[test]
fn a_run_in_the_background_leaves_the_terminal_alone() {
    let sandbox = Sandbox::with_program("10 PRINT \"DONE\";INKEY$");
    let mut terminal = Terminal::of("sh", sandbox, &["-m", "-c", "\"$0\" P.BAS & wait $!; echo status $?", MUNDART]);
    assert!(
        terminal.end() == 0 && terminal.text().contains("DONE") && terminal.text().contains("status 0"),
        "{}",
        terminal.text()
    );
}

#[test]
fn a_hang_up_that_was_ignored_stays_ignored() {
    let sandbox = Sandbox::with_program("10 PRINT \"UP\":INPUT A:PRINT \"STILL\"");
    let mut terminal = Terminal::of("sh", sandbox, &["-c", "trap '' HUP; exec \"$0\" P.BAS", MUNDART]);
    terminal.expect("?");
    finish(
        terminal.sandbox.command("sh", &["-c", "kill -HUP $0", &terminal.child.process_id().unwrap().to_string()]),
        b"",
    );
    terminal.press("1\r", "STILL");
    assert_eq!(terminal.end(), 0);
}

#[test]
fn a_background_job_of_a_script_can_be_interrupted() {
    let sandbox = Sandbox::with_program("10 OPEN \"O\",1,\"UP\":CLOSE\n20 GOTO 20");
    let script = "\"$0\" P.BAS & until [ -e UP ]; do sleep 0.1; done; kill -INT $!; wait $!";
    assert_eq!(finish(sandbox.command("sh", &["-c", script, MUNDART]), b"").status, Some(130));
}

#[test]
fn a_missing_loudspeaker_is_mentioned_once() {
    let mut terminal = Terminal::start("1000 A=9:GOTO 20\n1010 GOSUB 250:GOSUB 250", &["P.BAS"]);
    assert_eq!((terminal.end(), terminal.text().matches("not heard").count()), (0, 1));
}

#[test]
fn a_cassette_with_several_programs_gets_a_menu() {
    let sandbox = Sandbox::new();
    sandbox.mundart("-q -d pc100 --tape c.wav", "10 PRINT \"ONE\"\nSAVE\nTA\n1\n10 PRINT \"TWO\"\nSAVE\nTB\n1\n");
    let mut terminal = Terminal::of(MUNDART, sandbox, &["c.wav"]);
    terminal.expect("number or name:");
    terminal.press("9\r", "no program 9\nWhich one? Type its number or name:");
    terminal.press("2\r", "TWO");
    assert_eq!(terminal.end(), 0);
}

#[test]
fn a_basicode_screen_fits_a_terminal_of_24_rows_and_has_no_cursor_in_a_game() {
    let program =
        "1000 A=9:GOTO 20\n1010 R=VE:GOSUB 100:PRINT \"TOP\";:HO=0:VE=R:GOSUB 110:PRINT \"END\";:GOSUB 210:INPUT A";
    let mut terminal = Terminal::start(program, &["P.BAS"]);
    terminal.expect(&format!("TOP{}END", "\n".repeat(23)));
    assert!(terminal.picture.screen().hide_cursor());
    terminal.press(" ", "END?");
    terminal.press("1", "END? 1");
    assert!(!terminal.picture.screen().hide_cursor());
}

#[test]
#[ignore = "needs Xvfb"]
fn the_prompt_outlives_the_x_server() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    let mut server = Command::new("Xvfb").args(["-displayfd", "1"]).stdout(Stdio::piped()).spawn().unwrap();
    let display =
        format!("DISPLAY=:{}", BufReader::new(server.stdout.take().unwrap()).lines().next().unwrap().unwrap());
    let mut terminal = Terminal::of("env", Sandbox::new(), &[&display, support::MUNDART, "-d", "basicode"]);
    terminal.expect("Ok");
    terminal.press("1000 A=9:GOTO 20\r1010 GOSUB 600:HO=.5:VE=.5:GOSUB 630:GOSUB 950\rRUN\r", "RUN");
    std::thread::sleep(std::time::Duration::from_secs(2));
    server.kill().and_then(|()| server.wait()).unwrap();
    std::thread::sleep(std::time::Duration::from_secs(1));
    terminal.press("PRINT 6*7\r", " 42\nOk");
    terminal.send("SYSTEM\r");
    assert!(terminal.end() == 0 && !terminal.text().contains("panicked"), "{}", terminal.text());
}
