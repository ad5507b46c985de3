//! A real pseudo-terminal, with its picture read by a terminal emulator.

use super::{MUNDART, Sandbox};
use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use std::io::{Read, Write};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

pub const UP: &str = "\x1B[A";
pub const LEFT: &str = "\x1B[D";
/// Only a test that is failing waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Terminal {
    master: Box<dyn MasterPty + Send>,
    pub child: Box<dyn Child + Send + Sync>,
    keys: Box<dyn Write + Send>,
    pub output: Receiver<Vec<u8>>,
    pub picture: vt100::Parser,
    modes_before: String,
    pub sandbox: Sandbox,
}

impl Terminal {
    pub fn start(program: &str, arguments: &[&str]) -> Self {
        Self::of(MUNDART, Sandbox::with_program(program), arguments)
    }

    pub fn of(executable: &str, sandbox: Sandbox, arguments: &[&str]) -> Self {
        let pair = native_pty_system().openpty(PtySize::default()).unwrap();
        let modes_before = format!("{:?}", pair.master.get_termios());
        let mut command = CommandBuilder::new(executable);
        command.args(arguments);
        command.env("XDG_STATE_HOME", sandbox.path(""));
        command.env("PULSE_SERVER", "unix:nowhere");
        command.env_remove("DISPLAY");
        command.env_remove("WAYLAND_DISPLAY");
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
        Self { master: pair.master, child, keys, output, picture: vt100::Parser::default(), modes_before, sandbox }
    }

    pub fn prompt(arguments: &[&str]) -> Self {
        let mut terminal = Self::start("", arguments);
        terminal.expect("Type SYSTEM or press Ctrl-D to leave.\nOk");
        terminal
    }

    pub fn text(&self) -> String {
        self.picture.screen().contents().lines().map(str::trim_end).collect::<Vec<_>>().join("\n")
    }

    /// Waits until the screen ends with `text`.
    pub fn expect(&mut self, text: &str) {
        while !self.text().trim_end().ends_with(text) {
            let more = self.output.recv_timeout(PATIENCE);
            self.picture.process(&more.unwrap_or_else(|_| panic!("expected {text:?} at the end of\n{}", self.text())));
        }
    }

    pub fn send(&mut self, keys: &str) {
        self.keys.write_all(keys.as_bytes()).unwrap();
    }

    pub fn press(&mut self, keys: &str, then: &str) {
        self.send(keys);
        self.expect(then);
    }

    /// The exit status, after checking that the terminal is as it was.
    pub fn end(&mut self) -> u32 {
        let deadline = Instant::now() + PATIENCE;
        while self.child.try_wait().unwrap().is_none() {
            assert!(Instant::now() < deadline, "it has not ended, and shows\n{}", self.text());
            std::thread::sleep(Duration::from_millis(10));
        }
        let status = self.child.wait().unwrap().exit_code();
        self.output.iter().for_each(|bytes| self.picture.process(&bytes));
        assert_eq!(format!("{:?}", self.master.get_termios()), self.modes_before);
        assert!(!self.picture.screen().hide_cursor() && !self.picture.screen().inverse());
        status
    }
}
