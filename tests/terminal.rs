//! mundart on a real pseudo-terminal, with its picture read by a terminal emulator.
#![cfg(unix)]

mod support;

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use std::io::{Read, Write};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;
use support::{ENGINES, MUNDART, Sandbox};

const UP: &str = "\x1B[A";
const LEFT: &str = "\x1B[D";
/// Only a test that is failing waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

struct Terminal {
    master: Box<dyn MasterPty + Send>,
    child: Box<dyn Child + Send + Sync>,
    keys: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    picture: vt100::Parser,
    modes_before: String,
    _sandbox: Sandbox,
}

impl Terminal {
    fn start(program: &str, arguments: &[&str]) -> Self {
        let sandbox = Sandbox::with_program(program);
        let pair = native_pty_system().openpty(PtySize::default()).unwrap();
        let modes_before = format!("{:?}", pair.master.get_termios());
        let mut command = CommandBuilder::new(MUNDART);
        command.args(arguments);
        command.cwd(sandbox.path(""));
        let child = pair.slave.spawn_command(command).unwrap();
        let (mut reader, (sender, output)) = (pair.master.try_clone_reader().unwrap(), channel());
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(length @ 1..) = reader.read(&mut buffer) {
                _ = sender.send(buffer[..length].to_vec());
            }
        });
        let keys = pair.master.take_writer().unwrap();
        Self {
            master: pair.master,
            child,
            keys,
            output,
            picture: vt100::Parser::default(),
            modes_before,
            _sandbox: sandbox,
        }
    }

    fn prompt(arguments: &[&str]) -> Self {
        let mut terminal = Self::start("", arguments);
        terminal.expect("Type SYSTEM or press Ctrl-D to leave.\nOk");
        terminal
    }

    fn text(&self) -> String {
        self.picture.screen().contents().lines().map(str::trim_end).collect::<Vec<_>>().join("\n")
    }

    /// Waits until the screen ends with `text`.
    fn expect(&mut self, text: &str) {
        while !self.text().trim_end().ends_with(text) {
            let more = self.output.recv_timeout(PATIENCE);
            self.picture.process(&more.unwrap_or_else(|_| panic!("expected {text:?} at the end of\n{}", self.text())));
        }
    }

    fn press(&mut self, keys: &str, then: &str) {
        self.keys.write_all(keys.as_bytes()).unwrap();
        self.expect(then);
    }

    /// The exit status, after checking that the terminal is as it was.
    fn end(mut self) -> u32 {
        let status = self.child.wait().unwrap().exit_code();
        self.output.iter().for_each(|bytes| self.picture.process(&bytes));
        assert_eq!(format!("{:?}", self.master.get_termios()), self.modes_before);
        assert!(!self.picture.screen().hide_cursor() && !self.picture.screen().inverse());
        status
    }
}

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
    terminal.press("SYSTEM\r", "SYSTEM");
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
    terminal.press("SYSTEM\r", "SYSTEM");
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
        terminal.press("SYSTEM\r", "SYSTEM");
        assert_eq!(terminal.end(), 0);
    }
}

#[test]
fn the_screens_control_codes_and_inkey_work_and_the_terminal_is_restored() {
    let program = "10 PRINT \"gone\";CHR$(12);CHR$(131);CHR$(27);CHR$(130);CHR$(133);CHR$(133);\"here\";\n\
                   20 K$=INKEY$:IF K$<>\"\" THEN PRINT CHR$(27);\"]0;\";K$;CHR$(7);\n30 GOTO 20";
    let mut terminal = Terminal::start(program, &["run", "P.BAS"]);
    terminal.expect("here");
    assert_eq!(terminal.text(), "\n\n     here");
    assert!(terminal.picture.screen().hide_cursor() && terminal.picture.screen().inverse());
    terminal.press("k", "here0;k");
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
    terminal.press("\x1B", "20");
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
