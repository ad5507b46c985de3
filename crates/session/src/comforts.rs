//! What the prompt offers beyond the original: the commands that BASICODE lacks, and what a front end needs to know
//! to complete words and edit lines.

use crate::prompt::Mode;
use crate::{Activity, Session};
use mundart_dialect::{ErrorKind, Quirk};
use mundart_runtime::{Done, Stop};
use mundart_syntax::Renumbering;
use mundart_syntax::ast::LineRef;

impl Session {
    /// Is the line that it waits for a command or a line of the program, typed with its own number?
    pub fn awaits_command(&self) -> bool {
        matches!((&self.activity, self.mode), (Activity::Prompting, Mode::Silent))
    }

    /// The text of the line that the original's editor has open.
    pub fn edited_line(&self) -> Option<String> {
        let (Activity::Prompting, Mode::Edit(number)) = (&self.activity, self.mode) else { return None };
        Some(self.machine.console.alphabet.text(&self.program.line(number)?.text(self.program.dialect)))
    }

    /// Closes that editor, and asks for the line's whole text instead.
    pub fn retype_line(&mut self) {
        if let Mode::Edit(number) = self.mode {
            self.machine.abandon();
            self.mode = Mode::Retype(number);
        }
    }

    /// Obeys `text` if it is `EDIT`, `RENUM` or `FILES` in BASICODE. They are no keywords there, since a name of a
    /// program could have them in it.
    pub(crate) fn extra_command(&mut self, text: &[u8]) -> Option<Done> {
        let text =
            self.has(Quirk::StandardRoutines).then(|| String::from_utf8_lossy(text).to_uppercase().replace(' ', ""))?;
        let (word, rest) = text.split_at(text.find(|it: char| !it.is_ascii_alphabetic()).unwrap_or(text.len()));
        let number = |digits: &str| if digits.is_empty() { Some(None) } else { digits.parse().ok().map(Some) };
        let numbers: Vec<Option<u16>> = rest.split(',').map(number).collect::<Option<_>>()?;
        let given = |index: usize| numbers.get(index).copied().flatten();
        let done = match (word, &numbers[..]) {
            ("EDIT", &[Some(line)]) => return Some(self.start_editing(LineRef::Number(line))),
            ("EDIT", _) => Err(Stop::error(ErrorKind::Syntax, "EDIT needs the number of a line")),
            ("FILES", [None]) => self.machine.list_files(None),
            ("RENUM", _) if numbers.len() <= 3 => {
                let usual = Renumbering::usual(&self.program)?;
                self.renumber(Renumbering {
                    first: LineRef::Number(given(0).unwrap_or(usual.first)),
                    from: given(1).or(usual.from).map(LineRef::Number),
                    step: given(2).unwrap_or(usual.step),
                })
            }
            _ => return None,
        };
        self.mode = Mode::Ready;
        Some(done)
    }
}
