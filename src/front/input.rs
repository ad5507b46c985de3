//! Standard input: a terminal in raw mode, or a pipe.
//!
//! A thread reads it, so that waiting for a key can be interrupted and looking for one never blocks.

use super::waiting::PATIENCE;
use super::{signals, system};
use std::io::{self, IsTerminal};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::sync::{LazyLock, Mutex};
use std::time::Duration;

/// The thread cannot be stopped, so there is one for the whole process. It reads only a little ahead. What it cannot
/// hand over waits in the system, and is not lost.
static SOURCE: LazyLock<Mutex<Receiver<Vec<u8>>>> = LazyLock::new(|| {
    let (sender, receiver) = sync_channel(1);
    // With no thread the sender is dropped, which reads as the end of the input.
    _ = std::thread::Builder::new().spawn(move || read(&sender));
    receiver.into()
});

/// The input has ended.
pub(super) struct Ended;

pub(super) struct Input {
    is_terminal: bool,
    /// The thread starts when it is first needed, so a program that reads nothing leaves its input alone.
    source: Option<&'static Mutex<Receiver<Vec<u8>>>>,
}

impl Input {
    pub(super) fn new() -> Self {
        Self { is_terminal: io::stdin().is_terminal(), source: None }
    }

    pub(super) fn is_terminal(&self) -> bool {
        self.is_terminal
    }

    pub(super) fn is_open(&self) -> bool {
        self.source.is_some()
    }

    /// Takes a terminal over, unless that would stop this process because it is in the background.
    pub(super) fn open_if_free(&mut self) {
        if self.is_terminal && !self.is_open() && system::is_in_foreground() {
            self.open();
        }
    }

    /// In the background, this stops the process until it is brought to the front.
    pub(super) fn open(&mut self) {
        self.source.get_or_insert_with(|| {
            self.is_terminal = self.is_terminal && system::make_raw();
            &*SOURCE
        });
    }

    /// The bytes that come within `patience`, if it is open.
    pub(super) fn receive(&mut self, patience: Duration) -> Result<Vec<u8>, Ended> {
        let Some(source) = &self.source else {
            std::thread::sleep(patience);
            return Ok(Vec::new());
        };
        match source.lock().map_err(|_| Ended)?.recv_timeout(patience) {
            Err(RecvTimeoutError::Disconnected) => Err(Ended),
            received => Ok(received.unwrap_or_default()),
        }
    }
}

impl Drop for Input {
    fn drop(&mut self) {
        system::restore_terminal();
    }
}

fn read(sender: &SyncSender<Vec<u8>>) {
    loop {
        let bytes = match system::read_keys() {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            read => read.unwrap_or_default(),
        };
        if bytes.is_empty() || sender.send(bytes).is_err() {
            return;
        }
    }
}

/// Keeps a terminal that would close with this process open until its text has been read.
pub fn linger() {
    let is_wanted = || signals::fatal() != Some(crate::Status::Terminated);
    if system::owns_console() && io::stdin().is_terminal() && io::stdout().is_terminal() && is_wanted() {
        let mut input = Input::new();
        input.open();
        // What has been typed ahead was not meant for this.
        while input.receive(PATIENCE).is_ok_and(|keys| !keys.is_empty()) {}
        crate::report::question("Press a key to close this window.");
        while is_wanted() && input.receive(PATIENCE).is_ok_and(|keys| keys.is_empty()) {}
    }
}
