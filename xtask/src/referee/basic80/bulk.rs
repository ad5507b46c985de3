//! Puts questions on arithmetic in a file, which costs the original a fraction of what typing does.
//!
//! A record has several questions. The result replaces the first operand.
//!
//! ```text
//!   │ first operand: 8 bytes │ second operand: 8 │ the error's number: 2 │
//! ```

use super::compiler;
use super::dialogue::{letter, message, suffix};
use crate::referee::console::{Original, keyword, symbol};
use crate::referee::topics::{Kind, Topic, Type, words};
use mundart_numbers::Release;
use std::{fs, io};

const OPERAND: usize = 8;
const QUESTION: usize = 2 * OPERAND + 2;
const RECORD: usize = 128;
const PER_RECORD: usize = RECORD / QUESTION;

/// What to work out for each question.
pub struct Formula {
    operands: Type,
    result: Type,
    text: String,
    /// The answer is written in decimal.
    is_order: bool,
}

impl Formula {
    /// The formula of `topic`, if that has only numbers in its questions and answers.
    pub fn of(topic: Topic) -> Option<Self> {
        let (Kind::Operate(kind, _) | Kind::Compare(kind) | Kind::Apply(kind, _) | Kind::Convert(kind, _)) = topic.kind
        else {
            return None;
        };
        let [x, y] = ["A", "B"].map(|field| format!("CV{}({field}$(I%))", letter(kind)));
        let (result, text) = match topic.kind {
            Kind::Operate(_, operator) => (kind.result(), format!("{x}{}{y}", symbol(operator))),
            Kind::Apply(_, function) => (kind.result(), format!("{}({x})", keyword(function))),
            Kind::Convert(_, to) => (to, x),
            _ => (Type::Integer, format!("({x}<{y})-({x}>{y})")),
        };
        Some(Self { operands: kind, result, text, is_order: matches!(topic.kind, Kind::Compare(_)) })
    }

    fn program(&self, release: Release, records: usize) -> String {
        let (text, last, variable) = (&self.text, PER_RECORD - 1, format!("R{}", suffix(self.result)));
        // BASC rounds a double quotient as it did the last sum or product, which must not be the last question's.
        let reset =
            if release == Release::Compiled && self.operands == Type::Double { "O#=I%+1:O#=O#+O#:" } else { "" };
        let lines = [
            format!(r#"1 DIM A$({last}),B$({last}),E$({last}):OPEN "R",1,"T.DAT":ON ERROR GOTO 6"#),
            format!("2 FOR I%=0 TO {last}:FIELD 1,{QUESTION}*I% AS D$,8 AS A$(I%),8 AS B$(I%),2 AS E$(I%):NEXT"),
            format!("3 FOR N%=1 TO {records}:GET 1,N%:FOR I%=0 TO {last}"),
            format!("4 {reset}{variable}={text}:LSET A$(I%)=MK{}$({variable})", letter(self.result)),
            String::from(r#"5 NEXT:PUT 1,N%:NEXT:CLOSE:PRINT "DO";"NE":SYSTEM"#),
            String::from("6 LSET E$(I%)=MKI$(ERR):RESUME 5"),
        ];
        lines.join("\n")
    }

    fn write(&self, question: &str, place: &mut [u8]) {
        for (operand, field) in words(question).chunks(self.operands.words()).zip(place.chunks_mut(OPERAND)) {
            let bytes: Vec<u8> = operand.iter().rev().flat_map(|word| word.to_le_bytes()).collect();
            field[..bytes.len()].copy_from_slice(&bytes);
        }
    }

    /// The words of a zero may hold leftovers, so they are cleared.
    fn answer(&self, place: &[u8]) -> String {
        let bytes = &place[..2 * self.result.words()];
        let is_zero = self.result != Type::Integer && bytes.ends_with(&[0]);
        let words = bytes.rchunks(2).map(|pair| if is_zero { 0 } else { u16::from_le_bytes([pair[0], pair[1]]) });
        match place[2 * OPERAND] {
            0 if self.is_order => bytes[0].cast_signed().to_string(),
            0 => words.map(|word| format!("{word:X}")).collect::<Vec<_>>().join(","),
            error => message(error),
        }
    }
}

/// The original's answers to `questions`.
pub fn ask(original: Original, release: Release, formula: &Formula, questions: &[String]) -> io::Result<Vec<String>> {
    let (path, records) = (original.disk.join("T.DAT"), questions.len().div_ceil(PER_RECORD).max(1));
    let place = |index: usize| index / PER_RECORD * RECORD + index % PER_RECORD * QUESTION;
    let mut file = vec![0; records * RECORD];
    for (index, question) in questions.iter().enumerate() {
        formula.write(question, &mut file[place(index)..]);
    }
    fs::write(&path, file)?;
    let screen = compiler::run(original, release, &formula.program(release, records), "")?;
    if !screen.contains("DONE") {
        return Err(io::Error::other(format!("the original did not finish:\n{screen}")));
    }
    let file = fs::read(path)?;
    Ok((0..questions.len()).map(|index| formula.answer(&file[place(index)..])).collect())
}
