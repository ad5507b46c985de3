//! Programs on paper tape and on cassette.

use crate::run::Flow;
use crate::storage::complain;
use crate::{Ending, Session};
use mundart_dialect::ErrorKind;
use mundart_ir::Position;
use mundart_runtime::{Done, FileName, Medium, Stop, host_error};
use mundart_syntax::ast::Tape;
use mundart_syntax::file::{self, Form, Loaded};
use std::ops::ControlFlow::{Break, Continue};

/// What stands for the paper tape if the user has named none: a file for each letter, and one for text.
const LETTER_TYPE: &str = "TDL";
const TEXT_TAPE: &[u8] = b"PUNCH.TXT";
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
                let loaded = self.play(Medium::Cassette, &name).and_then(|text| self.take_in(&name.name(), &text))?;
                for (_, line) in loaded.program.lines() {
                    self.machine.list(&[b"\n ", &line.listing(self.program.dialect)[..]].concat(), false)?;
                }
                self.merge_lines(loaded)?;
            }
        }
        Ok(Break(Ending::Finished))
    }

    fn record(&mut self, medium: Medium, name: &FileName, contents: &[u8]) -> Done {
        self.machine.host.record(medium, name, contents).map_err(|error| host_error(name.name(), &error))?;
        self.is_unsaved = false;
        Ok(())
    }

    fn play(&mut self, medium: Medium, name: &FileName) -> Done<Vec<u8>> {
        self.machine.host.play(medium, name).map_err(|error| host_error(name.name(), &error))
    }

    /// The program with this letter, which rings the bell when it is found, or else the text on the tape.
    fn read_tape(&mut self, letter: Option<u8>) -> Done<Loaded> {
        let name = paper_tape(letter)?;
        let tape = self.play(Medium::Paper, &name)?;
        let found = letter.map_or(Some(&tape[..]), |letter| file::find_on_tape(&tape, letter));
        let found =
            found.ok_or_else(|| Stop::error(ErrorKind::FileNotFound, "the tape has no program of that name"))?;
        self.machine.console.show(&BELL[..letter.is_some().into()]);
        self.take_in(&name.name(), found)
    }

    fn load_tape(&mut self, letter: Option<u8>) -> Done {
        let loaded = self.read_tape(letter)?;
        self.replace_program(loaded.program, true)?;
        complain(loaded.rejected)
    }
}

fn paper_tape(letter: Option<u8>) -> Done<FileName> {
    letter.map_or(FileName::parse(TEXT_TAPE, ""), |letter| FileName::parse(&[letter], LETTER_TYPE))
}
