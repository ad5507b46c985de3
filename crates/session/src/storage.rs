//! `LOAD`, `MERGE`, `SAVE` and `CHAIN`.

use crate::run::Flow;
use crate::{Ending, Session};
use mundart_dialect::{ErrorKind, Quirk};
use mundart_intake::{Care, Intake};
use mundart_ir::{Position, Variable};
use mundart_numbers::Word;
use mundart_runtime::{Done, Keep, Stop, host_error};
use mundart_syntax::Program;
use mundart_syntax::ast::{Chain, StatementKind};
use mundart_syntax::file::{self, Form, Loaded, OnReject, Rejected};
use std::ops::ControlFlow::{Break, Continue};

/// The type that a program's file name gets if it has none.
const PROGRAM_TYPE: &str = "BAS";

/// What could be read stays in memory, and then the first thing that could not is raised.
pub(crate) fn complain(rejected: Vec<Rejected>) -> Done {
    let Some(Rejected { origin, fault }) = rejected.into_iter().next() else { return Ok(()) };
    let row = origin.row.map(|row| format!(", row {row}")).unwrap_or_default();
    Err(Stop::error(fault.kind, format!("{}{row}: {}", origin.file, fault.cause)))
}

impl Session {
    fn read_program(&mut self, name: Word) -> Done<Loaded> {
        let name = self.machine.program_name(name, PROGRAM_TYPE)?;
        let bytes = self.machine.read_program(&name)?;
        self.take_in(&name.name(), &bytes)
    }

    /// What was linked has been taken in before.
    pub(crate) fn take_in(&mut self, name: &str, bytes: &[u8]) -> Done<Loaded> {
        let care = if self.has(Quirk::ForeignCalls) { Care::Stored } else { self.care };
        let intake = Intake { dialect: Some(self.program.dialect), care, on_reject: OnReject::Stop };
        let source = intake.read(name, bytes, &mut self.machine.console.alphabet);
        source.map(|it| it.loaded).map_err(|refusal| host_error(name, &std::io::Error::other(refusal.cause)))
    }

    /// The program as a file is to have it.
    pub(crate) fn encoded(&self) -> Program {
        let mut program = self.program.clone();
        program.recode(|line| self.machine.console.alphabet.encoded(&line).into());
        program
    }

    fn read_text(&mut self, name: Word) -> Done<Loaded> {
        let loaded = self.read_program(name)?;
        if loaded.form != Form::Text {
            return Err(Stop::error(ErrorKind::BadFileMode, "only a program that was saved as text can be merged"));
        }
        Ok(loaded)
    }

    pub(crate) fn load(&mut self, name: Word, run: bool, keep_files: bool) -> Done<Flow> {
        let loaded = self.read_program(name)?;
        if self.has(Quirk::ChecksFirst) {
            // The `COMMON` area is written from the variables, before they go.
            self.machine.close_all()?;
        }
        self.set_traces([false; 2]);
        self.replace_program(loaded.program, !keep_files)?;
        complain(loaded.rejected)?;
        let start = self.start_of(None)?;
        Ok(if self.refuses() {
            Break(Ending::Failed)
        } else if run {
            Continue(start)
        } else {
            Break(Ending::Finished)
        })
    }

    pub(crate) fn merge(&mut self, name: Word) -> Done {
        let loaded = self.read_text(name)?;
        self.merge_lines(loaded)
    }

    pub(crate) fn merge_lines(&mut self, loaded: Loaded) -> Done {
        self.expect_unprotected()?;
        self.program.merge(loaded.program);
        self.program_changed(true)?;
        complain(loaded.rejected)
    }

    /// Saving as text is a `LIST` to the file, so it ends the run as `LIST` does.
    pub(crate) fn save(&mut self, name: Word, form: Form, here: Position) -> Done<Flow> {
        let name = self.machine.file_name(name, PROGRAM_TYPE)?;
        let form = if self.has(Quirk::StandardRoutines) { Form::Text } else { form };
        if form != Form::Protected {
            self.expect_unprotected()?;
        }
        self.machine.write_whole(&name, file::write(&self.encoded(), form))?;
        self.is_unsaved = false;
        Ok(if form == Form::Text { Break(Ending::Finished) } else { Continue(here.next()) })
    }

    pub(crate) fn chain(&mut self, name: Word, line: Option<Word>, options: &Chain) -> Done<Position> {
        let line = line.map(|line| self.machine.address(line)).transpose()?.filter(|&line| line != 0);
        let loaded = if options.merge { self.read_text(name)? } else { self.read_program(name)? };
        let deleted = options.delete.map(|range| self.deletable(range)).transpose()?;
        let common = self.common();
        if let Some((name, _)) = common.iter().find(|(name, is_array)| {
            *is_array && !options.all && !self.machine.has_array(name) && !self.has(Quirk::StaticDeclarations)
        }) {
            return Err(Stop::illegal(format!("COMMON names the array {name}(), which does not exist")));
        }
        self.machine.clear(if options.all { Keep::All } else { Keep::Only(&common) });
        (self.is_edited, self.continuation) = (true, None);
        self.environment.redefined.clear();

        if options.merge {
            deleted.into_iter().for_each(|range| self.program.delete(range));
            self.program.merge(loaded.program);
        } else {
            self.set_traces([false; 2]);
            self.environment = self.environment.cleared();
            self.program = loaded.program;
            // Taking in a text is like typing it, which closes the files.
            if loaded.form == Form::Text && !self.has(Quirk::LinesInTextOrder) {
                self.machine.close_all()?;
            }
        }
        self.parse();
        self.machine.symbols.forget_declarations();
        if self.has(Quirk::CommonByPosition) {
            self.hand_on(common);
        }
        complain(loaded.rejected)?;
        self.start_of(line)
    }

    /// What the program's `COMMON` statements name, each with whether it is an array.
    fn common(&self) -> Vec<(Variable, bool)> {
        let (mut environment, mut common) = (self.environment.clone(), Vec::new());
        for (_, statement) in self.script.statements() {
            match &statement.kind {
                StatementKind::DefType(ty, ranges) if self.has(Quirk::StaticDeclarations) => {
                    environment.declare(*ty, ranges)
                }
                StatementKind::Common(names) => {
                    common.extend(names.iter().map(|(name, is_array)| (environment.resolve(name), *is_array)));
                }
                _ => {}
            }
        }
        common
    }

    /// Gives the last program's variables the names that this one's `COMMON` has in their places. If the two lists
    /// do not suit each other, the names stay.
    fn hand_on(&mut self, mut old: Vec<(Variable, bool)>) {
        let (new, shape) = (self.common(), |(name, is_array): &(Variable, bool)| (name.ty, *is_array));
        if !old.iter().map(shape).eq(new.iter().map(shape)) {
            return;
        }
        for (index, wanted) in new.iter().enumerate() {
            let had = old[index].clone();
            self.machine.symbols.exchange(&had.0, &wanted.0, wanted.1);
            old.iter_mut().filter(|other| *other == wanted).for_each(|other| other.clone_from(&had));
        }
    }
}
