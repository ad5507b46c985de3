//! Lines as text: their numbers, length, characters and keywords, and how a program begins and ends.

use super::Checker;
use crate::Rule;
use mundart_dialect::{Edition, Keyword as K, Routine};
use mundart_syntax::ast::{Offset, StatementKind as S};
use mundart_syntax::{Line, Program, Token};

const LONGEST_LINE: usize = 60;
const LAST_LINE: u16 = 32767;

impl Checker<'_> {
    pub(super) fn layout(&mut self, program: &Program) {
        let mut last_row = None;
        for (number, line) in program.lines() {
            self.line = Some(line.clone());
            let row = line.origin.as_ref().and_then(|origin| origin.row);
            if number != Routine::FIRST_LINE && !(Routine::SECOND_LINE..=LAST_LINE).contains(&number) {
                self.find(Rule::LineNumber, 0, format!("a program cannot have a line {number}"));
            } else if std::mem::replace(&mut last_row, row) > row {
                self.find(Rule::LineNumber, 0, "the line stands before one with a lower number");
            }
            if number >= Routine::FIRST_LINE {
                self.text(line);
                self.words(line);
            }
        }
        self.beginning(program);
        let ends = |kind: &S| match kind {
            S::Goto(line) => *line == Routine::END,
            S::On(_, K::Goto, lines) => lines.contains(&Routine::END),
            _ => false,
        };
        if self.edition > Edition::Two && !self.script.statements().any(|(_, statement)| ends(&statement.kind)) {
            self.line = program.lines().last().map(|(_, line)| line.clone());
            self.find(Rule::Ending, 0, "the program has no GOTO 950");
        }
    }

    fn text(&mut self, line: &Line) {
        let (text, start) = line.locate(self.script.dialect, 0);
        let length = text.trim_ascii().len();
        if length > LONGEST_LINE {
            let at =
                (0..line.code().len() as Offset).find(|&at| line.locate(self.script.dialect, at).1 >= LONGEST_LINE);
            self.find(
                Rule::LineLength,
                at.unwrap_or(0),
                format!("it has {length} characters, and may have {LONGEST_LINE}"),
            );
        }
        if !text[..start].ends_with(b" ") {
            self.find(Rule::LineBlank, 0, "the statement touches its line number");
        }
        if let Some(byte) = text.iter().find(|byte| !(b' '..=b'~').contains(byte)) {
            self.find(Rule::Character, 0, format!("the character {byte} is not printable ASCII"));
        }
    }

    fn words(&mut self, line: &Line) {
        let (tokens, dialect) = (self.tokens(), self.script.dialect);
        let remark = tokens.iter().find(|(_, token)| token.keyword() == Some(K::Rem)).map_or(Offset::MAX, |it| it.0);
        if let Some(colon) = line.code().iter().skip(remark.into()).position(|&byte| byte == b':') {
            self.find(Rule::RemColon, remark + colon as Offset, "some computers go on after a colon in a remark");
        }
        let tokens: Vec<_> = tokens.into_iter().filter(|&(at, _)| at <= remark).collect();
        let quotes: Vec<_> = tokens.iter().filter(|(_, token)| token.char() == Some(b'"')).collect();
        if let Some(&&(at, _)) = quotes.last().filter(|_| quotes.len() % 2 == 1) {
            self.find(Rule::OpenQuote, at, "the string runs to the end of the line");
        }
        let mut has_small_letters = false;
        for (at, token) in tokens {
            let (text, column) = line.locate(dialect, at);
            let Some(typed) = text.get(column..).filter(|typed| !typed.is_empty()) else { continue };
            let length = if let Token::Keyword(spelling) = token { spelling.text.len().min(typed.len()) } else { 1 };
            if typed[..length].iter().any(u8::is_ascii_lowercase) && !std::mem::replace(&mut has_small_letters, true) {
                self.find(Rule::Character, at, "names and keywords must be in capitals");
            }
            match token {
                Token::Keyword(spelling) if !typed[..length].eq_ignore_ascii_case(spelling.text.as_bytes()) => {
                    self.find(Rule::Keyword, at, format!("the standard spells this {}", spelling.text));
                }
                Token::Keyword(spelling) if !self.allows(spelling.keyword) => {
                    self.find(
                        Rule::Keyword,
                        at,
                        format!("{} is not part of this BASICODE", spelling.text.trim_end_matches('(')),
                    );
                }
                _ => {}
            }
        }
    }

    fn allows(&self, keyword: K) -> bool {
        match keyword {
            K::End | K::Stop | K::Run => self.edition == Edition::Two,
            K::Def | K::Fn => self.edition == Edition::Colour,
            K::Else | K::Spc | K::Fre | K::Pos | K::Rnd | K::Str | K::Clear => false,
            K::Cont | K::List | K::New | K::Load | K::Save | K::System => false,
            _ => true,
        }
    }

    fn beginning(&mut self, program: &Program) {
        let first = program.range(Routine::FIRST_LINE..=u16::MAX).chain(program.lines()).next();
        self.line = first.map(|(_, line)| line.clone());
        let Some(start) = self.script.line_start(Routine::FIRST_LINE) else {
            return self.find(Rule::Start, 0, "there is no line 1000");
        };
        let kinds = [start, start.next()].map(|position| self.script.statement(position).map(|it| &it.kind));
        let is_on_one_line = self.script.line_span(start).contains(&start.next());
        match kinds {
            [Some(S::Let(place, _)), Some(S::Goto(Routine::START))] if &*place.name.text == "A" && is_on_one_line => {}
            _ => self.find(Rule::Start, 0, "line 1000 must set A and then GOTO 20"),
        }
        if program.line(Routine::SECOND_LINE).is_none() {
            self.find(Rule::Start, 0, "GOTO 20 comes back to line 1010, which is missing");
        }
    }
}
