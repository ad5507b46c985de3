//! How the debugger names places and values. A program for the teaching machine runs as BASIC, but is shown as itself.

use mundart_runtime::Held;
use mundart_session::Session;

const BASIC_HELP: &str = "\
break LINE [IF CONDITION]   stop before that line\r
watch EXPRESSION            stop when its value changes\r
delete [LINE]               forget that breakpoint, or all, and all watches\r
continue                    run on\r
step, next                  run to the next line; next passes over subroutines\r
print EXPRESSION            show its value\r
print NAME()                show an array\r
variables                   show them all\r
set NAME=VALUE              change a variable or an element\r
stack                       show the open subroutines and loops\r
list [LINE]                 show the lines round that one\r
restart, quit               begin again, or leave\r
A command can be cut short, as in c. An empty line repeats step or next.";
const MINI_HELP: &str = "\
break ADDRESS [IF A=00]     stop before that instruction\r
watch A, watch (05)         stop when its value changes\r
delete [ADDRESS]            forget that breakpoint, or all, and all watches\r
continue                    run on\r
step                        run one instruction\r
print A, print (05)         show its value\r
variables                   show the accumulator and the memory\r
set (05)=FF                 change a cell or the accumulator\r
list [ADDRESS]              show the instructions round that one\r
restart, quit               begin again, or leave\r
A is the accumulator, (05) is a cell, and all numbers are hexadecimal.\r
A command can be cut short, as in c. An empty line repeats step.";

pub(super) type Shown = Result<Vec<u8>, String>;

pub(super) enum View {
    Basic,
    Mini(Box<mundart_mini::Program>),
}

impl View {
    pub(super) fn help(&self) -> &'static str {
        match self {
            View::Basic => BASIC_HELP,
            View::Mini(_) => MINI_HELP,
        }
    }

    /// The text of a line, if the user knows of it.
    pub(super) fn listing(&self, session: &Session, number: u16) -> Option<Vec<u8>> {
        if let View::Mini(program) = self {
            return program.describe(mundart_mini::address_of_line(number)?).map(Vec::from);
        }
        let program = session.program();
        let line = program.line(number).filter(|line| line.number == Some(number));
        let line = line.or_else(|| program.lines().map(|(_, line)| line).find(|line| line.number == Some(number)));
        line.map(|line| line.listing(program.dialect))
    }

    /// Does the program stand at a place that the user knows of? For the teaching machine, that is between two
    /// instructions.
    pub(super) fn can_stop(&self, session: &Session) -> bool {
        let is_known = |(line, is_start)| is_start && self.listing(session, line).is_some();
        matches!(self, View::Basic) || session.next_line().is_some_and(is_known)
    }

    /// The numbers of all lines that the user knows of.
    pub(super) fn lines(&self, session: &Session) -> Vec<u16> {
        let mut numbers: Vec<u16> = session.program().lines().filter_map(|(_, line)| line.number).collect();
        numbers.dedup();
        numbers.retain(|&line| matches!(self, View::Basic) || self.listing(session, line).is_some());
        numbers
    }

    /// The line that the user means by `word`.
    pub(super) fn line(&self, session: &Session, word: &str) -> Result<u16, String> {
        let (line, what) = match self {
            View::Basic => (word.parse().ok(), "line"),
            View::Mini(_) => (u8::from_str_radix(word, 16).ok().map(mundart_mini::line_of_address), "instruction at"),
        };
        line.filter(|&line| self.listing(session, line).is_some()).ok_or(format!("there is no {what} {word}"))
    }

    /// The user's `text` in the dialect that runs.
    pub(super) fn expression(&self, text: &[u8]) -> Shown {
        match self {
            View::Mini(_) => mundart_mini::expression(&String::from_utf8_lossy(text))
                .map(Vec::from)
                .ok_or("expected A, a cell such as (05), or a byte such as FF".into()),
            View::Basic => Ok(text.into()),
        }
    }

    pub(super) fn value(&self, session: &mut Session, text: &[u8]) -> Shown {
        match self {
            View::Basic => session.value_of(text),
            View::Mini(_) => session.value_of(&[b"RIGHT$(\"0\"+HEX$(", &self.expression(text)?[..], b"),2)"].concat()),
        }
    }

    pub(super) fn set(&self, session: &mut Session, name: &[u8], value: &[u8]) -> Result<(), String> {
        if let View::Mini(_) = self {
            let (place, sum) = (self.expression(name)?, self.expression(&[b"0+", value].concat())?);
            return session.assign(&[&place[..], b"=(", &sum, b") AND 255"].concat());
        }
        if name.contains(&b'(') {
            return session.assign(&[name, b"=", value].concat());
        }
        let (name, value) = (String::from_utf8_lossy(name), session.value_of(value)?);
        let number = String::from_utf8_lossy(&value).replace('D', "E").parse().ok().filter(|_| !name.ends_with('$'));
        session.set(&name, number.map_or(Held::Text(value), Held::Number))
    }

    /// Of the teaching machine's memory, the first row is shown and each other that is not all zero.
    pub(super) fn variables(&self, session: &mut Session) -> Result<Vec<Vec<u8>>, String> {
        if let View::Basic = self {
            return Ok(session.variables().into_iter().chain(session.arrays().into_iter().map(Vec::from)).collect());
        }
        let mut rows = vec![[b"A = ", &self.value(session, b"A")?[..]].concat()];
        for start in (0..=u8::MAX).step_by(16) {
            let cell = |offset: u8| self.value(session, format!("({:02X})", start + offset).as_bytes());
            let cells = (0..16).map(cell).collect::<Result<Vec<_>, _>>()?;
            if start == 0 || cells.iter().any(|cell| cell != b"00") {
                rows.push([format!("({start:02X})  ").as_bytes(), &cells.join(&b' ')].concat());
            }
        }
        Ok(rows)
    }
}
