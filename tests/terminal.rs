//! mundart on a real pseudo-terminal.
#![cfg(unix)]

mod support;

use support::ENGINES;
use support::terminal::{LEFT, Terminal, UP};

#[test]
fn the_prompt_has_cursor_keys_and_a_history() {
    let mut terminal = Terminal::prompt(&[]);
    terminal.press(&format!("PRINT 13{LEFT}2\r"), "PRINT 123\n 123\nOk");
    terminal.press(&format!("{UP}\x7F\x7F0\r"), "PRINT 10\n 10\nOk");
    terminal.press(&format!("{UP}{UP}+1\r"), " 124\nOk");
    terminal.press("\x04", "Ok");
    assert_eq!(terminal.end(), 0);
}

#[test]
fn the_originals_control_keys_work_at_the_prompt() {
    let mut terminal = Terminal::prompt(&[]);
    terminal.press("wrong\x15", "wrong^U");
    terminal.press("PRINT 5\x12", "PRINT 5\nPRINT 5");
    terminal.press("\r", " 5\nOk");
    terminal.press("\x01X+1\r", "! PRINT 5+1\n 6\nOk");
    terminal.send("SYSTEM\r");
    assert_eq!(terminal.end(), 0);
}

#[test]
fn edit_acts_on_each_key_without_return() {
    let mut terminal = Terminal::prompt(&[]);
    terminal.press("10 PRINT \"OLD\"\rEDIT 10\r", "EDIT 10\n10");
    terminal.press("SO", "EDIT 10\n10 PRINT \"");
    terminal.press("3D", "\"\\OLD\\");
    terminal.press("INEW\x1BL", "\\OLD\\NEW\"\n10");
    terminal.press("\rRUN\r", "RUN\nNEW\nOk");
    terminal.send("SYSTEM\r");
    assert_eq!(terminal.end(), 0);
}

#[test]
fn ctrl_c_breaks_and_cont_goes_on() {
    for engine in ENGINES {
        let mut terminal = Terminal::prompt(&["--engine", engine]);
        terminal.press("10 PRINT \"busy\"\r20 IF DONE=0 THEN 20\r30 INPUT A:PRINT A*2\rRUN\r", "RUN\nbusy");
        terminal.press("\x03", "^C\nBreak in 20\nOk");
        terminal.press("DONE=1:CONT\r", "CONT\n?");
        terminal.press("\x03", "? ^C\nBreak in 30\nOk");
        terminal.press("CONT\r21\r", "? 21\n 42\nOk");
        terminal.send("SYSTEM\r");
        assert_eq!(terminal.end(), 0);
    }
}

#[test]
fn the_screens_control_codes_and_inkey_work_and_the_terminal_is_restored() {
    let program = "10 PRINT \"gone\";CHR$(12);CHR$(131);CHR$(27);CHR$(130);CHR$(133);CHR$(133);\"here\";\n\
                   20 K$=INKEY$:IF K$<>\"\" THEN PRINT CHR$(27);\"]0;\";\"title\";CHR$(7);K$;\n30 GOTO 20";
    let mut terminal = Terminal::start(program, &["run", "P.BAS"]);
    terminal.expect("here");
    assert_eq!(terminal.text(), "\n\n     here");
    assert!(terminal.picture.screen().hide_cursor() && terminal.picture.screen().inverse());
    terminal.press("k", "herek");
    terminal.press("\x03", "Break in 20");
    assert_eq!(terminal.end(), 130);
}

#[test]
fn the_pc100_has_capitals_only_and_its_own_keys() {
    let mut terminal = Terminal::start("", &["-d", "pc100", "--width", "40"]);
    terminal.expect("leaves.");
    terminal.press("wrong@", "WRONG@");
    terminal.press("10 print 1\r20 goto 20\rrun\r", "RUN\n 1");
    terminal.press("\x1BOP", "BREAK IN  20");
    terminal.press("\x1B", "<");
    terminal.send("\x1B");
    assert_eq!(terminal.end(), 0);
}

#[test]
fn tdl_tells_the_running_line() {
    let mut terminal = Terminal::start("10 PRINT 1\n20 GOTO 20", &["-d", "tdl", "P.BAS"]);
    terminal.expect(" 1");
    terminal.press("\x14", "@ LINE 20");
    terminal.press("\x03", "*BREAK @ LINE 20");
    assert_eq!(terminal.end(), 130);
}

#[test]
fn basicode_has_a_screen_and_cursor_keys_and_can_guard_against_one_ctrl_c() {
    let program = "1000 A=1:GOTO 20\n1010 FR=1:GOSUB 280:GOSUB 100:HO=3:VE=2:GOSUB 110:PRINT \"key\";\n\
                   1020 GOSUB 210:PRINT IN;:GOTO 1020";
    let mut terminal = Terminal::start(program, &["P.BAS"]);
    terminal.expect("\n\n   key");
    terminal.press(&format!("\x03{UP}"), "key 31");
    terminal.press("\x03\x03\x03", "Break in 1020");
    assert_eq!(terminal.end(), 130);
}

#[test]
fn no_text_of_a_program_can_set_the_title_or_the_clipboard() {
    let program = "10 PRINT \"\x1B]0;T\x07\u{9D}0;T\x07\";CHR$(27);\"]52;c;QQ==\";CHR$(7);CHR$(194);CHR$(157):X=)";
    for command in ["run", "list", "check", "renumber", "run --charset bytes", "list --charset bytes", "run -d tdl"] {
        let mut terminal = Terminal::start(program, &[command.split(' ').collect(), vec!["P.BAS"]].concat());
        terminal.child.wait().unwrap();
        let sent = String::from_utf8_lossy(&terminal.output.iter().flatten().collect::<Vec<_>>()).into_owned();
        assert!(sent.contains("QQ==") && !sent.contains("\x1B]") && !sent.contains('\u{9D}'), "{command}: {sent:?}");
    }
}

#[test]
fn the_terminal_is_restored_after_sigterm() {
    let mut terminal = Terminal::start("10 PRINT CHR$(131);CHR$(133);\"busy\"\n20 GOTO 20", &["run", "P.BAS"]);
    terminal.expect("busy");
    let process = terminal.child.process_id().unwrap().to_string();
    std::process::Command::new("sh").args(["-c", "kill -TERM $0", &process]).status().unwrap();
    assert_eq!(terminal.end(), 143);
}
