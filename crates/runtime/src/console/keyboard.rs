//! Keys, breaks and time, which a front end gives and a program takes.

use super::{Console, Event, Wait};
use crate::stop::keep_if_waiting;
use crate::{Done, Halt, Stop};
use mundart_dialect::Quirk;
use mundart_display::Tone;
use std::collections::VecDeque;
use std::time::Duration;

pub(super) const CTRL_C: u8 = 0x03;

#[derive(Default)]
pub(super) struct Keyboard {
    keys: VecDeque<u8>,
    has_ended: bool,
    /// What the front end has asked for and the program has not yet obeyed.
    halt: Option<Halt>,
    /// The front end has had its chance to answer a poll.
    is_polled: bool,
    /// The keys that `INPUT$` has so far.
    gathered: Option<Vec<u8>>,
    /// What is left of a pause.
    pause: Option<Duration>,
}

impl Keyboard {
    pub(super) fn abandon(&mut self) {
        (self.halt, self.is_polled, self.gathered, self.pause) = (None, false, None, None);
    }
}

/// The front end's side.
impl Console {
    /// Adds to the keys that the program has yet to read. Return is 13 and Ctrl-C is 3.
    pub fn type_keys(&mut self, keys: &[u8]) {
        self.keyboard.keys.extend(keys);
    }

    /// The same for characters, where LF and CR LF are Return too.
    pub fn type_text(&mut self, text: &str) {
        let keys = self.alphabet.spell(&text.replace("\r\n", "\r").replace('\n', "\r"));
        self.type_keys(&keys);
    }

    /// Forgets the keys that the program has not read.
    pub fn discard_keys(&mut self) {
        self.keyboard.keys.clear();
    }

    /// Says that no more keys will come.
    pub fn end_keys(&mut self) {
        self.keyboard.has_ended = true;
    }

    /// Stops the program at its next chance, which is at once if it waits.
    pub fn interrupt(&mut self, halt: Halt) {
        self.keyboard.halt = self.keyboard.halt.filter(|&earlier| earlier != Halt::Enquiry).or(Some(halt));
    }

    /// Counts `time` towards the pause that the program is in.
    pub fn pass_time(&mut self, time: Duration) {
        self.keyboard.pause = self.keyboard.pause.map(|left| left.saturating_sub(time));
    }
}

/// The program's side.
impl Console {
    /// Is a stop waiting to be obeyed?
    pub fn has_halted(&self) -> bool {
        self.keyboard.halt.is_some()
    }

    /// Why the program must stop, if it must. A break is echoed.
    pub fn take_halt(&mut self) -> Option<Halt> {
        self.keyboard.halt.take().inspect(|&halt| _ = self.obey::<()>(halt))
    }

    /// The same within an operation, which has no line to tell an enquiry.
    pub(crate) fn obey_halt(&mut self) -> Done {
        self.take_halt().filter(|&halt| halt != Halt::Enquiry).map_or(Ok(()), |halt| Err(halt.into()))
    }

    /// Fails with `halt`, after echoing a break.
    pub(super) fn obey<T>(&mut self, halt: Halt) -> Done<T> {
        if halt == Halt::Break {
            self.show_listing(self.dialect.texts.break_echo.as_bytes());
        }
        Err(halt.into())
    }

    /// The next key, even Ctrl-C. A break from the front end is not echoed.
    pub(super) fn any_key(&mut self, wait: Wait) -> Done<u8> {
        let Keyboard { keys, has_ended, halt, .. } = &mut self.keyboard;
        match halt.take().filter(|&halt| halt != Halt::Enquiry) {
            Some(halt) => Err(halt.into()),
            None => keys.pop_front().ok_or_else(|| if *has_ended { Halt::OutOfKeys.into() } else { wait.into() }),
        }
    }

    /// A key for the program, which never sees Ctrl-C.
    pub fn key(&mut self) -> Done<u8> {
        match self.any_key(Wait::Key) {
            Ok(CTRL_C) => self.obey(Halt::Break),
            Err(stop) if *stop == Stop::Halt(Halt::Break) => self.obey(Halt::Break),
            key => key,
        }
    }

    /// The same, but Ctrl-C among the keys is not echoed. A break from the front end always is.
    fn unechoed_key(&mut self) -> Done<u8> {
        if self.has_halted() || self.keyboard.keys.pop_front_if(|key| *key == CTRL_C).is_none() {
            return self.key();
        }
        self.is_break_silent = self.dialect.has(Quirk::BreaksSilently);
        Err(Halt::Break.into())
    }

    /// `INPUT$`
    pub(crate) fn keys(&mut self, count: usize) -> Done<Vec<u8>> {
        let mut keys = self.keyboard.gathered.take().unwrap_or_default();
        let gathering = (keys.len()..count).try_for_each(|_| self.unechoed_key().map(|key| keys.push(key)));
        keep_if_waiting(gathering.map(|()| std::mem::take(&mut keys)), keys, &mut self.keyboard.gathered)
    }

    pub(crate) fn byte(&mut self) -> Done<u8> {
        self.any_key(Wait::Byte)
    }

    pub(crate) fn has_key(&mut self) -> Done<bool> {
        Ok(self.poll_key()?.inspect(|&key| self.keyboard.keys.push_front(key)).is_some())
    }

    pub(crate) fn poll_key(&mut self) -> Done<Option<u8>> {
        let was_polled = std::mem::take(&mut self.keyboard.is_polled);
        self.obey_halt()?;
        if self.keyboard.keys.is_empty() && !self.keyboard.has_ended && !was_polled {
            self.keyboard.is_polled = true;
            return Err(Wait::Poll.into());
        }
        self.waiting_key()
    }

    fn waiting_key(&mut self) -> Done<Option<u8>> {
        (!self.keyboard.keys.is_empty()).then(|| self.key()).transpose()
    }

    /// Plays a tone to its end.
    pub(crate) fn sound(&mut self, tone: Tone) -> Done {
        self.pause(Some(tone), Wait::Time(tone.duration)).map(drop)
    }

    /// Waits for a key, but no longer than `duration`. It also gives the time that was left.
    pub(crate) fn wait_for_key(&mut self, duration: Duration) -> Done<(Option<u8>, Duration)> {
        let left = self.pause(Some(Tone { frequency: 0.0, duration, volume: 0.0 }), Wait::KeyOrTime(duration))?;
        Ok((self.waiting_key()?, left))
    }

    /// Lets time pass. A key that cuts it short is used up.
    pub(crate) fn delay(&mut self, duration: Duration) -> Done {
        if self.pause(None, Wait::Delay(duration))?.is_zero() { Ok(()) } else { self.waiting_key().map(drop) }
    }

    /// Waits until the time of `wait` has passed or a key has ended it, and gives what is left of it.
    fn pause(&mut self, tone: Option<Tone>, mut wait: Wait) -> Done<Duration> {
        let ends_with_key = !matches!(wait, Wait::Time(_));
        if let Wait::Time(time) | Wait::KeyOrTime(time) | Wait::Delay(time) = &mut wait {
            if let Some(left) = self.keyboard.pause.take() {
                self.obey_halt()?;
                if left.is_zero() || ends_with_key && !self.keyboard.keys.is_empty() {
                    return Ok(left);
                }
                *time = left;
            } else {
                self.events.extend(tone.map(Event::Tone));
            }
            self.keyboard.pause = Some(*time);
        }
        Err(wait.into())
    }
}
