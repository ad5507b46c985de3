//! The keyboard: a terminal in raw mode, or a pipe.
//!
//! A thread reads it, so that waiting for a key can be interrupted and looking for one never blocks. On a terminal
//! that thread also takes the keys that act at once: Ctrl-C or F1, Ctrl-S, Ctrl-Q, Ctrl-O and Ctrl-T.

use super::signals;
use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};
use crossterm::terminal;
use mundart_dialect::{Dialect, Quirk};
use mundart_runtime::{FIRST_FUNCTION_KEY, Halt};
use std::collections::VecDeque;
use std::io::{self, IsTerminal, Read};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU8};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::time::Duration;

pub(super) const BACKSPACE: u8 = 0x08;
const ESCAPE: u8 = 0x1B;
pub(super) const RUB_OUT: u8 = 0x7F;

/// How long a wait can keep a signal from being noticed.
pub(super) const PATIENCE: Duration = Duration::from_millis(50);

/// Ctrl-S is in force.
static PAUSED: AtomicBool = AtomicBool::new(false);
/// Ctrl-O is in force.
static MUTED: AtomicBool = AtomicBool::new(false);

/// Ctrl-T has been pressed.
static ENQUIRED: AtomicBool = AtomicBool::new(false);

/// How many presses of Ctrl-C in a row it takes to stop the program, and how many there have been.
static PRESSES: [AtomicU8; 2] = [AtomicU8::new(1), AtomicU8::new(0)];

/// A guarded program ignores Ctrl-C, but not three times in a row: nobody is to be locked in.
pub(super) fn guard_break(is_guarded: bool) {
    PRESSES[0].store(if is_guarded { 3 } else { 1 }, Relaxed);
}

pub(super) const fn control(letter: u8) -> u8 {
    letter & 0x1F
}

/// A key press.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Key {
    Byte(u8),
    /// A key with no code of its own, which the line editor may know.
    Special(KeyCode),
}

impl Key {
    /// What a program gets. The cursor keys give BASICODE's codes, or else those that move the SCP screen's cursor.
    fn byte(self, dialect: &Dialect) -> Option<u8> {
        Some(match self {
            Key::Byte(byte) => byte,
            Key::Special(code) if dialect.has(Quirk::StandardRoutines) => match code {
                KeyCode::Left => 28,
                KeyCode::Right => 29,
                KeyCode::Down => 30,
                KeyCode::Up => 31,
                KeyCode::Backspace | KeyCode::Delete => RUB_OUT,
                KeyCode::F(number @ 1..=10) => FIRST_FUNCTION_KEY + (number - 1),
                _ => return None,
            },
            Key::Special(KeyCode::Left | KeyCode::Backspace) => BACKSPACE,
            Key::Special(KeyCode::Right) => 0x15,
            Key::Special(KeyCode::Up) => 0x1A,
            Key::Special(KeyCode::Down) => b'\n',
            Key::Special(KeyCode::Delete) => RUB_OUT,
            Key::Special(_) => return None,
        })
    }
}

pub(super) struct Keyboard {
    dialect: &'static Dialect,
    is_terminal: bool,
    /// The thread starts when it is first needed, so a program that reads nothing leaves its input alone.
    source: Option<Receiver<Vec<Key>>>,
    keys: VecDeque<Key>,
    last: u8,
    /// How many polls in a row have found nothing.
    empty_polls: u32,
}

impl Keyboard {
    /// A terminal that also shows the output is taken over at once, so that nothing typed ahead is echoed twice.
    pub(super) fn new(dialect: &'static Dialect, shows_output: bool) -> Self {
        let mut keyboard = Self {
            dialect,
            is_terminal: io::stdin().is_terminal(),
            source: None,
            keys: VecDeque::new(),
            last: 0,
            empty_polls: 0,
        };
        if keyboard.is_terminal && shows_output {
            keyboard.source();
        }
        keyboard
    }

    pub(super) fn is_terminal(&self) -> bool {
        self.is_terminal
    }

    fn source(&mut self) -> &Receiver<Vec<Key>> {
        self.source.get_or_insert_with(|| {
            self.is_terminal &= terminal::enable_raw_mode().is_ok();
            // A pipe is read only a little ahead. A terminal must go on being read, or Ctrl-C would get stuck.
            let (sender, receiver) = sync_channel(if self.is_terminal { 4096 } else { 1 });
            let (is_terminal, dialect) = (self.is_terminal, self.dialect);
            let read = move || if is_terminal { read_terminal(dialect, &sender) } else { read_pipe(&sender) };
            // With no thread the sender is dropped, which reads as the end of the input.
            _ = std::thread::Builder::new().spawn(read);
            receiver
        })
    }

    pub(super) fn has_keys(&self) -> bool {
        !self.keys.is_empty()
    }

    /// The next key, if one comes within `patience`.
    pub(super) fn key_within(&mut self, patience: Duration) -> Result<Option<Key>, Halt> {
        MUTED.store(false, Relaxed);
        ENQUIRED.store(false, Relaxed);
        signals::check().inspect_err(|_| self.discard_typed())?;
        if self.keys.is_empty() {
            self.fetch(patience)?;
        }
        Ok(self.keys.pop_front())
    }

    /// In a pipe, LF and CR LF are the Return key.
    pub(super) fn byte_within(&mut self, patience: Duration) -> Result<Option<u8>, Halt> {
        let Some(byte) = self.key_within(patience)?.and_then(|key| key.byte(self.dialect)) else { return Ok(None) };
        let byte = self.whole_character(byte).unwrap_or(byte);
        Ok(match (std::mem::replace(&mut self.last, byte), byte) {
            (b'\r', b'\n') if !self.is_terminal => None,
            (_, b'\n') if !self.is_terminal => Some(b'\r'),
            _ => Some(byte),
        })
    }

    /// The code of the character in UTF-8 that `first` starts, if it starts one.
    fn whole_character(&mut self, first: u8) -> Option<u8> {
        let rest = (first.leading_ones() as usize).checked_sub(1).filter(|rest| (1..4).contains(rest))?;
        if self.keys.len() < rest {
            self.fetch(PATIENCE).ok()?;
        }
        let following =
            self.keys.iter().take(rest).map_while(|key| if let Key::Byte(byte) = key { Some(*byte) } else { None });
        let character = String::from_utf8([first].into_iter().chain(following).collect()).ok()?.chars().next()?;
        let [code] = crate::text::code_of(character)[..] else { return None };
        self.keys.drain(..rest);
        Some(code)
    }

    /// Takes keys that were pressed somewhere else.
    pub(super) fn take(&mut self, keys: Vec<Key>) {
        self.keys.extend(keys.into_iter().filter(|&key| !acts_at_once(self.dialect, key)));
    }

    /// Makes `bytes` the next keys.
    pub(super) fn push_back(&mut self, bytes: &[u8]) {
        bytes.iter().rev().for_each(|&byte| self.keys.push_front(Key::Byte(byte)));
    }

    /// A pipe's next key always counts as waiting. A program that does nothing but poll a terminal is slowed to
    /// about the original's pace, so that it does not keep a processor busy.
    pub(super) fn poll(&mut self) -> Result<Option<u8>, Halt> {
        while !self.is_terminal {
            match self.byte_within(PATIENCE) {
                Ok(None) => {}
                Err(Halt::OutOfKeys) => return Ok(None),
                key => return key,
            }
        }
        let byte = self.byte_within(Duration::from_millis((self.empty_polls > 100).into()))?;
        self.empty_polls = if byte.is_some() { 0 } else { self.empty_polls.saturating_add(1) };
        Ok(byte)
    }

    fn fetch(&mut self, patience: Duration) -> Result<(), Halt> {
        match self.source().recv_timeout(patience) {
            Ok(keys) => self.keys.extend(keys),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return Err(Halt::OutOfKeys),
        }
        Ok(())
    }

    fn discard_typed(&mut self) {
        if self.is_terminal {
            self.keys.clear();
        }
    }

    /// Fails if the program must stop, and holds it for as long as Ctrl-S says.
    pub(super) fn check(&mut self, mut before_waiting: impl FnMut()) -> Result<(), Halt> {
        while signals::check().map(|()| PAUSED.load(Relaxed))? {
            before_waiting();
            std::thread::sleep(PATIENCE);
        }
        if ENQUIRED.swap(false, Relaxed) { Err(Halt::Enquiry) } else { Ok(()) }
    }

    /// Is output to be thrown away?
    pub(super) fn mutes(&self) -> bool {
        MUTED.load(Relaxed)
    }
}

impl Drop for Keyboard {
    fn drop(&mut self) {
        if self.is_terminal && self.source.is_some() {
            _ = terminal::disable_raw_mode();
        }
    }
}

fn read_pipe(sender: &SyncSender<Vec<Key>>) {
    let mut buffer = [0; 4096];
    loop {
        let bytes = match io::stdin().read(&mut buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Ok(0) | Err(_) => return,
            Ok(length) => &buffer[..length],
        };
        if sender.send(bytes.iter().copied().map(Key::Byte).collect()).is_err() {
            return;
        }
    }
}

fn read_terminal(dialect: &Dialect, sender: &SyncSender<Vec<Key>>) {
    while let Ok(event) = crossterm::event::read() {
        let Event::Key(event @ KeyEvent { kind: KeyEventKind::Press | KeyEventKind::Repeat, .. }) = event else {
            continue;
        };
        let mut keys = keys_of(event, dialect.has(Quirk::CapitalsOnly));
        keys.retain(|&key| !acts_at_once(dialect, key));
        // Keys that nobody reads are lost once there are thousands of them.
        _ = sender.try_send(keys);
    }
}

/// Does the work of `key`, if it is one that is not left for the program to read.
fn acts_at_once(dialect: &Dialect, key: Key) -> bool {
    let (was_paused, presses) = (PAUSED.swap(false, Relaxed), PRESSES[1].swap(0, Relaxed) + 1);
    let is_f1 = key == Key::Special(KeyCode::F(1)) && !dialect.has(Quirk::StandardRoutines);
    match if is_f1 { Key::Byte(control(b'C')) } else { key } {
        Key::Byte(key) if key == control(b'C') && presses < PRESSES[0].load(Relaxed) => {
            PRESSES[1].store(presses, Relaxed)
        }
        Key::Byte(key) if key == control(b'C') => {
            MUTED.store(false, Relaxed);
            guard_break(false);
            signals::interrupt();
        }
        Key::Byte(key) if key == control(b'S') => PAUSED.store(!was_paused, Relaxed),
        Key::Byte(key) if key == control(b'Q') => {}
        Key::Byte(key) if key == control(b'O') => _ = MUTED.fetch_not(Relaxed),
        Key::Byte(key) if key == control(b'T') && dialect.has(Quirk::TellsLine) => ENQUIRED.store(true, Relaxed),
        _ => return false,
    }
    true
}

fn keys_of(KeyEvent { code, modifiers, .. }: KeyEvent, has_capitals_only: bool) -> Vec<Key> {
    let bytes = match code {
        // Some programs that feed a terminal send a line feed for Return.
        KeyCode::Char('j') if modifiers.contains(KeyModifiers::CONTROL) => vec![b'\r'],
        KeyCode::Char(c) if modifiers.contains(KeyModifiers::CONTROL) && c.is_ascii() => vec![control(c as u8)],
        KeyCode::Char(c) if has_capitals_only => c.to_ascii_uppercase().to_string().into(),
        KeyCode::Char(c) => c.to_string().into(),

        KeyCode::Enter => vec![b'\r'],
        KeyCode::Tab => vec![b'\t'],
        KeyCode::Esc => vec![ESCAPE],
        _ => return vec![Key::Special(code)],
    };
    // Escape followed quickly by a key looks like that key with Alt.
    modifiers.contains(KeyModifiers::ALT).then_some(ESCAPE).into_iter().chain(bytes).map(Key::Byte).collect()
}
