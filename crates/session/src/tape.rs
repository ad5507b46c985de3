//! Programs on paper tape and on cassette.

use crate::run::Flow;
use crate::storage::complain;
use crate::{Ending, Session};
use mundart_dialect::{ErrorKind, KeyAction};
use mundart_ir::Position;
use mundart_runtime::{Contents, Done, FileName, Medium, Stop, host_error};
use mundart_syntax::ast::Tape;
use mundart_syntax::file::{self, Form, Loaded, OnReject};
use std::ops::ControlFlow::{Break, Continue};

/// What stands for the paper tape if the user has named none: a file for each letter, and one for text.
const LETTER_TYPE: &str = "TDL";
const TEXT_TAPE: &[u8] = b"PUNCH.TXT";
/// The most characters in the name of a recording on a cassette.
const CASSETTE_NAME: usize = 5;
const BELL: &[u8] = b"\x07";

impl Session {
    pub(crate) fn tape(&mut self, command: Tape, here: Position) -> Done<Flow> {
        match command {
            Tape::Punch(letter) => {
                self.record(Medium::Paper, &paper_tape(letter)?, &file::punch(&self.encoded(), letter))?;
                return Ok(Continue(here.next()));
            }
            Tape::Load(letter) => self.load_tape(Some(letter))?,
            Tape::LoadText => self.load_tape(None)?,
            Tape::LoadAndRun(letter, line) => {
                return self.load_tape(Some(letter)).and_then(|()| self.start_of(line)).map(Continue);
            }
            Tape::Verify(letter) => {
                let on_tape = self.read_tape(Some(letter))?.program;
                if file::write(&on_tape, Form::Tokenised) != file::write(&self.program, Form::Tokenised) {
                    return Err(Stop::error(
                        ErrorKind::FilesDifferent,
                        "the program on the tape is not the one in memory",
                    ));
                }
            }
            Tape::MergeText => self.read_tape(None).and_then(|loaded| self.merge_lines(loaded))?,
            Tape::Record => {
                let name = self.choose_cassette("OUT=")?;
                self.record(Medium::Cassette, &name, &file::write(&self.encoded(), Form::Text))?;
            }
            Tape::Play => {
                let name = self.choose_cassette("IN=")?;
                let text = self
                    .play(Medium::Cassette, &name)
                    .map(|it| self.machine.console.host.decode(it, Contents::Program(&name.name())))?;
                let loaded = file::read(self.program.dialect, &name.name(), &text, OnReject::Stop);
                for (_, line) in loaded.program.lines() {
                    self.machine.list(&[b"\n ", &line.listing(self.program.dialect)[..]].concat(), false)?;
                }
                self.merge_lines(loaded)?;
            }
        }
        Ok(Break(Ending::Finished))
    }

    fn record(&mut self, medium: Medium, name: &FileName, contents: &[u8]) -> Done {
        self.machine.console.host.record(medium, name, contents).map_err(|error| host_error(name.name(), &error))
    }

    fn play(&mut self, medium: Medium, name: &FileName) -> Done<Vec<u8>> {
        self.machine.console.host.play(medium, name).map_err(|error| host_error(name.name(), &error))
    }

    /// The program with this letter, which rings the bell when it is found, or else the text on the tape.
    fn read_tape(&mut self, letter: Option<u8>) -> Done<Loaded> {
        let name = paper_tape(letter)?;
        let tape = self.play(Medium::Paper, &name)?;
        let found = letter.map_or(Some(&tape[..]), |letter| file::find_on_tape(&tape, letter));
        let found =
            found.ok_or_else(|| Stop::error(ErrorKind::FileNotFound, "the tape has no program of that name"))?;
        self.machine.console.show(&BELL[..letter.is_some().into()]);
        let host = &mut self.machine.console.host;
        let text = host.decode(found.into(), Contents::Program(&name.name()));
        let mut loaded = file::read(self.program.dialect, &name.name(), &text, OnReject::Stop);
        if text == found {
            loaded.program.recode(|line| host.decode(line, Contents::Line));
        }
        Ok(loaded)
    }

    fn load_tape(&mut self, letter: Option<u8>) -> Done {
        let loaded = self.read_tape(letter)?;
        self.replace_program(loaded.program, true)?;
        complain(loaded.rejected)
    }

    /// The monitor's dialogue: `OUT=T F=NAME T=1`. It goes on by itself after the device and after a full name.
    fn choose_cassette(&mut self, question: &str) -> Done<FileName> {
        if self.reply(question, 1)? != b"T" {
            return Err(Stop::illegal("the device must be T, for the cassette"));
        }
        let name = self.reply(" F=", CASSETTE_NAME)?;
        let mut recorder = self.reply(" T=", 1)?;
        // People end a name with Return even when it is full.
        if recorder.is_empty() && name.len() == CASSETTE_NAME {
            recorder = self.reply("", 1)?;
        }
        if !recorder.is_empty() {
            self.reply("", 1)?;
        }
        if !matches!(recorder[..], [] | [b'1' | b'2']) {
            return Err(Stop::illegal("the recorder must be 1 or 2"));
        }
        FileName::parse(&name, "BAS")
    }

    /// Up to `most` keys, or fewer if Return or a blank comes first.
    fn reply(&mut self, question: &str, most: usize) -> Done<Vec<u8>> {
        let (console, mut keys) = (&mut self.machine.console, Vec::new());
        console.show(question.as_bytes());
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
        Ok(keys)
    }
}

fn paper_tape(letter: Option<u8>) -> Done<FileName> {
    letter.map_or(FileName::parse(TEXT_TAPE, ""), |letter| FileName::parse(&[letter], LETTER_TYPE))
}
