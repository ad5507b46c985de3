//! The dialogue in which the PC 100's monitor asks for a cassette: `OUT=T F=NAME T=1`. It goes on by itself after the
//! device and after a full name.

use crate::Session;
use mundart_dialect::KeyAction;
use mundart_runtime::{Done, FileName, Stop};

/// The most characters in the name of a recording.
const LONGEST_NAME: usize = 5;

/// The answers so far. The last is still being typed.
pub(crate) struct Choice(Vec<Vec<u8>>);

impl Choice {
    /// The next question, or `None` if the answers are complete.
    fn next_question(&self) -> Done<Option<&'static str>> {
        let (name, recorder) = match &self.0[..] {
            [device] if device == b"T" => return Ok(Some(" F=")),
            [_, _] => return Ok(Some(" T=")),
            [_, name, rest @ ..] => (name, rest),
            _ => return Err(Stop::illegal("the device must be T, for the cassette")),
        };
        // People end a name with Return even when it is full.
        let recorder = if name.len() == LONGEST_NAME && recorder[0].is_empty() { &recorder[1..] } else { recorder };
        match recorder {
            [] => Ok(Some("")),
            [number] => Ok((!number.is_empty()).then_some("")),
            [number, ..] if matches!(number[..], [b'1' | b'2']) => Ok(None),
            _ => Err(Stop::illegal("the recorder must be 1 or 2")),
        }
    }
}

impl Session {
    pub(crate) fn choose_cassette(&mut self, first_question: &str) -> Done<FileName> {
        let mut choice = self.choosing.take().unwrap_or_else(|| {
            self.machine.console.show(first_question.as_bytes());
            Choice(vec![Vec::new()])
        });
        let chosen = self.take_answers(&mut choice);
        chosen.inspect_err(|stop| self.choosing = stop.is_waiting().then_some(choice))
    }

    fn take_answers(&mut self, choice: &mut Choice) -> Done<FileName> {
        loop {
            let most = if choice.0.len() == 2 { LONGEST_NAME } else { 1 };
            choice.0.last_mut().map_or(Ok(()), |keys| self.reply(keys, most))?;
            let Some(question) = choice.next_question()? else { return FileName::parse(&choice.0[1], "BAS") };
            self.machine.console.show(question.as_bytes());
            choice.0.push(Vec::new());
        }
    }

    /// Takes up to `most` keys, or fewer if Return or a blank comes first.
    fn reply(&mut self, keys: &mut Vec<u8>, most: usize) -> Done {
        let console = &mut self.machine.console;
        while keys.len() < most {
            match console.key()?.to_ascii_uppercase() {
                b'\r' | b' ' => break,
                key if key == 0x08 || self.program.dialect.action(key) == Some(KeyAction::Forget) => {
                    keys.pop().inspect(|_| console.show(b"\x08 \x08"));
                }
                key => {
                    console.show(&[key]);
                    keys.push(key);
                }
            }
        }
        Ok(())
    }
}
