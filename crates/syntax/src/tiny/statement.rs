//! Statements and commands.

use super::{ANSWER, Parser, extension};
use crate::ast::{
    Channel, Command, Expr, ExprKind, For, LineRange, LineRef, Place, Primitive, PrintItem, StatementKind as S, Tiny,
    Type,
};
use mundart_dialect::{ErrorKind, Keyword, Processor, Quirk};
use mundart_numbers::Number;

/// They can only start a direct command. In each table, an abbreviation means the first word that fits.
const COMMANDS: [&str; 5] = ["LIST", "RUN", "NEW", "BYE", "END"];
const STATEMENTS: [&str; 20] = [
    "NEXT", "LET", "IF", "GOTO", "GOSUB", "RETURN", "REM", "FOR", "INPUT", "PRINT", "STOP", "CALL", "OUTCHAR", "OUT",
    "O$", "I$", "POKE", "TAB", "BYTE", "WORD",
];
const Z8000_SPELLINGS: [(&str, &str); 2] = [("END", "MEM"), ("OUTCHAR", "OUTC")];
/// The columns that a number fills.
pub const USUAL_WIDTH: i16 = 6;
/// The variables for the file or the width that `#` has set, and for an index that is needed twice.
const FILE: &str = "file";
const WIDTH: &str = "width";
const INDEX: &str = "index";

fn constant(expr: &Expr) -> Option<u16> {
    if let ExprKind::Number(Number::Integer(value)) = expr.kind { value.try_into().ok() } else { None }
}

impl Parser<'_> {
    /// Reads one, and says whether another follows.
    pub(super) fn statement(&mut self, is_command: bool) -> bool {
        let (is_z8000, is_extended) =
            (self.dialect.rules.processor == Processor::Z8002, self.dialect.has(Quirk::TinyExtensions));
        let words = COMMANDS.into_iter().filter(|_| is_command).chain(STATEMENTS);
        let words =
            words.map(|word| Z8000_SPELLINGS.iter().find(|it| is_z8000 && it.0 == word).map_or(word, |it| it.1));
        match self.word(words.chain(extension::WORDS.into_iter().filter(|_| is_extended))) {
            None if self.peek().is_none() => return false,
            Some("REM") => return false,
            None | Some("LET") => self.assignments(),
            Some("IF") => {
                let condition = self.expression();
                self.emit(S::If(condition));
                return true;
            }
            Some("LIST") => self.list(),
            Some("RUN") => self.last(S::Command(Command::Run(None), Vec::new())),
            Some("NEW") => self.last(S::Command(Command::New, Vec::new())),
            Some("STOP") => self.last(S::Command(Command::End, Vec::new())),
            Some("RETURN") => self.last(S::Return),
            Some("BYE") => self.emit(S::Command(Command::System, Vec::new())),
            Some("END" | "MEM") => {
                self.run_on(Tiny::SetEnd, Self::whole);
                return false;
            }
            Some(word @ ("GOTO" | "GOSUB")) => self.jump(word == "GOSUB"),
            Some("FOR") => self.for_loop(),
            Some("NEXT") => self.next(),
            Some("PRINT") => self.print(),
            Some("INPUT") => self.input(),
            Some("CALL") => self.run_on(Tiny::Call, Self::whole),
            Some("OUTCHAR" | "OUTC") => self.run_on(Tiny::ShowCharacter, Self::whole),
            Some("O$") => self.run_on(Tiny::ShowString, Self::whole),
            Some("I$") => self.run_on(Tiny::ReadString, Self::whole),
            Some("TAB") => self.run_on(Tiny::ShowBlanks, Self::whole_in_brackets),
            Some("BYTE") => self.run_on(Tiny::ShowByte, Self::whole_in_brackets),
            Some("WORD") => self.run_on(Tiny::ShowWord, Self::whole_in_brackets),
            Some("OUT") => {
                let port = self.whole_in_brackets();
                self.run_on_two(Tiny::Out, port, b'=', "expected `=`");
            }
            Some("POKE") => {
                let address = self.whole();
                self.run_on_two(Tiny::Poke, address, b',', "expected `,`");
            }
            Some(word) => self.extension(word),
        }
        let goes_on = self.eat(b';');
        if !goes_on && self.peek().is_some() {
            self.refuse("expected `;` or the end of the line");
        }
        goes_on
    }

    /// A statement that must end its line.
    fn last(&mut self, kind: S) {
        if self.peek().is_some() { self.refuse("expected the end of the line") } else { self.emit(kind) }
    }

    fn run_on(&mut self, operation: Tiny, argument: fn(&mut Self) -> Expr) {
        let argument = argument(self);
        self.run(operation, vec![argument]);
    }

    fn run_on_two(&mut self, operation: Tiny, first: Expr, separator: u8, cause: &'static str) {
        let arguments = vec![self.before(first, separator, cause), self.whole()];
        self.run(operation, arguments);
    }

    fn list(&mut self) {
        self.peek();
        let first = self.number();
        let range = LineRange { first: constant(&first).map(LineRef::Number), last: None };
        self.emit(S::Do(first));
        self.last(S::Command(Command::List(Keyword::List, range), Vec::new()));
    }

    /// A place that is needed more than once keeps its index in a variable.
    fn target(&mut self) -> Option<Place> {
        let Some(mut place) = self.place() else {
            self.refuse("expected a variable");
            return None;
        };
        if let Some(index) = place.subscripts.first_mut() {
            let index = std::mem::replace(index, self.value_of(INDEX, Type::Integer));
            self.emit(S::Let(self.variable(INDEX, Type::Integer), index));
        }
        Some(place)
    }

    fn assigned(&mut self) -> Expr {
        if self.eat(b'=') { self.expression() } else { self.fail(None, ErrorKind::Syntax, "expected `=`") }
    }

    fn assignments(&mut self) {
        loop {
            let Some(place) = self.place() else { return self.refuse("expected a statement") };
            let value = self.assigned();
            self.emit(S::Let(place, value));
            if !self.eat(b',') {
                return;
            }
        }
    }

    fn jump(&mut self, is_gosub: bool) {
        self.peek();
        let (start, line) = (self.at, self.whole());
        let spelling = start..self.text[..self.at].trim_ascii_end().len();
        self.references.extend(constant(&line).map(|number| (spelling, number)));
        match (constant(&line), is_gosub) {
            (_, false) if self.peek().is_some() => {
                self.emit(S::Do(line));
                self.refuse("GOTO must end its line");
            }
            (Some(line), false) => self.emit(S::Goto(line)),
            (Some(line), true) => self.emit(S::Gosub(line)),
            (None, _) => self.emit(S::Computed(line, if is_gosub { Keyword::Gosub } else { Keyword::Goto })),
        }
    }

    fn for_loop(&mut self) {
        let Some(counter) = self.target() else { return };
        let start = self.assigned();
        let limit = if self.word(["TO"]).is_some() {
            self.expression()
        } else {
            self.fail(None, ErrorKind::Syntax, "expected TO")
        };
        let step = self.word(["STEP"]).map(|_| self.expression());
        let Some(index) = counter.subscripts.first().cloned() else {
            return self.emit(S::For(For { counter: counter.name, start, limit, step }.into()));
        };
        self.emit(S::Let(counter, start));
        let (step, body) =
            (step.unwrap_or(self.integer(1)), self.node(ExprKind::Primitive(Primitive::NextStatement, Vec::new())));
        self.run(Tiny::ForElement, vec![index, self.as_real(limit), self.as_real(step), body]);
    }

    fn next(&mut self) {
        match self.place() {
            None => self.refuse("NEXT needs its counter"),
            Some(place) if place.subscripts.is_empty() => self.emit(S::Next(Some(place))),
            Some(place) => self.run(Tiny::NextElement, place.subscripts),
        }
    }

    /// A string in either kind of quotes, or `_`. One that is not closed ends with its line.
    pub(super) fn string(&mut self) -> Option<Vec<u8>> {
        let quote = self.peek().filter(|byte| b"\"'_".contains(byte))?;
        let rest = &self.text[self.at + 1..];
        let (text, length) = match rest.iter().position(|&byte| byte == quote) {
            _ if quote == b'_' => (b"\r".into(), 0),
            Some(end) => (rest[..end].into(), end + 1),
            None => {
                self.is_stuck = true;
                ([rest, b"\r\n"].concat(), rest.len())
            }
        };
        self.at += 1 + length;
        Some(text)
    }

    pub(super) fn text(&self, text: &[u8]) -> Expr {
        self.node(ExprKind::Text(text.into()))
    }

    fn print(&mut self) {
        let (mut channel, mut width) = (Channel::Console, self.integer(USUAL_WIDTH));
        if let Some(number) = self.file() {
            // It names a file only while that is open.
            self.emit(S::Let(self.variable(FILE, Type::Integer), number));
            let asked = |operation| self.primitive(operation, Type::Integer, vec![self.value_of(FILE, Type::Integer)]);
            (channel, width) = (Channel::File(asked(Tiny::Channel)), asked(Tiny::Width));
            if self.text[..self.at].trim_ascii_end().ends_with(b",") && matches!(self.peek(), None | Some(b';')) {
                return;
            }
        }
        let show = |this: &mut Self, item| this.emit(S::Print(channel.clone(), vec![item]));
        while !matches!(self.peek(), None | Some(b';')) {
            if self.eat(b'#') {
                let value = self.whole();
                self.emit(S::Let(self.variable(WIDTH, Type::Integer), value));
                width = self.value_of(WIDTH, Type::Integer);
            } else if let Some(text) = self.string() {
                show(self, PrintItem::Value(self.text(&text)));
            } else {
                let value = self.expression();
                let file = if let Channel::File(channel) = &channel { Some(channel.clone()) } else { None };
                let arguments = [self.as_real(self.negatable(value)), width.clone()].into_iter().chain(file).collect();
                show(self, PrintItem::Value(self.primitive(Tiny::Column, Type::Text, arguments)));
            }
            if self.is_stuck {
                return;
            }
            if !self.eat(b',') {
                break;
            }
            if matches!(self.peek(), None | Some(b';')) {
                return;
            }
        }
        show(self, PrintItem::NewLine);
    }

    /// The question is the string just before a variable, or else the variable as it is written.
    fn input(&mut self) {
        if let Some(file) = self.file() {
            return self.input_from(file);
        }
        loop {
            let (string, start) = (self.string(), self.at);
            match string {
                Some(text) if !matches!(self.peek(), Some(b'@'..=b'Z')) => {
                    self.emit(S::Print(Channel::Console, vec![PrintItem::Value(self.text(&text))]));
                }
                _ => {
                    let shown = string.as_deref().unwrap_or_default();
                    self.emit(S::Print(Channel::Console, vec![PrintItem::Value(self.text(shown))]));
                    let Some(place) = self.target() else { return };
                    let question = [string.as_deref().unwrap_or(&self.text[start..self.at]), b":"].concat();
                    self.emit(S::Command(
                        Command::Ask,
                        vec![self.text(&question[shown.len()..]), self.text(&question)],
                    ));
                    self.emit(S::Let(place, self.value_of(ANSWER, self.ty)));
                }
            }
            if !self.eat(b',') {
                return;
            }
        }
    }
}
