//! EUMEL BASIC. Each numbered row holds one statement, and a fault in one does not keep the next from being read.

mod control;
mod expression;
mod files;
mod functions;
mod names;
mod output;
mod renumber;
mod routine;
mod rows;
mod values;

pub use renumber::renumber;

use crate::builder::Builder;
use crate::cursor::{Cursor, Read};
use crate::elan::Elan;
use crate::value::Value;
use crate::variable::Variable;
use control::Structure;
use mundart_dialect::ErrorKind;
use mundart_syntax::ast::{Command, Eumel, PrintItem, StatementKind as S};
use names::Names;
use rows::Row;
use std::collections::HashMap;

struct Basic<'a> {
    out: &'a mut Builder,
    cursor: Cursor,
    names: Names,
    structure: Structure,
    elan: Elan,
    images: HashMap<i16, Vec<u8>>,
    /// Whether lines are being traced, if the program ever says so.
    tracing: Option<Variable>,
}

/// The statements that do nothing when they are reached.
const DECLARATIONS: [&str; 8] = ["rem", "dcl", "dim", "common", "data", "def", "files", ":"];

pub(crate) fn translate(out: &mut Builder) {
    let rows = rows::split(out);
    let names = Names::survey(out, &rows);
    let tracing = rows.iter().any(|row| row.keyword == "trace").then(|| out.temporary(Value::truth(false)));
    let (cursor, structure, elan, images) = Default::default();
    let mut basic = Basic { out, cursor, names, structure, elan, images, tracing };
    basic.prepare(&rows);
    for (index, row) in rows.iter().enumerate() {
        basic.read(row, |this| this.row(row, index + 1 == rows.len()));
    }
    basic.check_structure();
    if let Some(last) = rows.last().filter(|_| rows.iter().all(|row| row.keyword != "end")) {
        basic.out.report(last.start.fault(ErrorKind::Structure, "the program must close with END"));
    }
    basic.elan.finish(basic.out);
}

impl Basic<'_> {
    /// Lets `statement` read the rest of `row`, and reports what goes wrong.
    fn read(&mut self, row: &Row, statement: impl FnOnce(&mut Self) -> Read) {
        (self.cursor, self.out.spot) = (row.cursor.clone(), row.start);
        let result = statement(self).and_then(|()| self.end());
        result.unwrap_or_else(|misread| self.out.report(misread));
    }

    fn end(&self) -> Read {
        if self.cursor.is_at_end() { Ok(()) } else { Err(self.cursor.expected("the end of the statement")) }
    }

    fn skip(&mut self) -> Read {
        while self.cursor.take().is_some() {}
        Ok(())
    }

    /// What happens before the first line.
    fn prepare(&mut self, rows: &[Row]) {
        self.initial_values();
        for (count, row) in rows.iter().filter(|row| row.keyword == "files").enumerate() {
            self.read(row, |this| this.files(count));
        }
        rows.iter().filter(|row| row.keyword == "data").for_each(|row| self.read(row, Self::data));
    }

    fn row(&mut self, row: &Row, is_last: bool) -> Read {
        self.begin_line(row.number);
        if let Some(tracing) = self.tracing.as_ref().filter(|_| !DECLARATIONS.contains(&row.keyword.as_str())) {
            let shown = PrintItem::Value(Value::text(format!("[{}]", row.number)).expr);
            self.out.only_if(tracing.value(), S::Print(mundart_syntax::ast::Channel::Console, vec![shown]));
        }
        match row.keyword.as_str() {
            "rem" | "dcl" | "dim" | "common" | "data" | "files" => self.skip()?,
            "end" if !is_last => return Err(row.start.fault(ErrorKind::Structure, "END must be the last statement")),
            "end" => {
                self.elan.end(self.out);
                self.out.emit(S::Command(Command::End, Vec::new()));
            }
            "stop" => self.stop(),
            "call" => self.call_elan(row)?,
            "trace" => {
                let state = self.cursor.eat_any(&["on", "off"]).ok_or_else(|| self.cursor.expected("ON or OFF"))?;
                self.tracing.iter().for_each(|it| self.out.assign(&it.whole(), Value::truth(state == "on")));
            }
            "beep" => self.out.run(Eumel::Beep, []),
            "erase" => self.out.run(Eumel::Erase, []),
            "delay" => self.whole().map(|tenths| self.out.run(Eumel::Delay, [tenths]))?,
            keyword => {
                let known = self.control(keyword).or_else(|| self.output(keyword, row.number));
                let known = known.or_else(|| self.values(keyword)).or_else(|| self.file_statement(keyword));
                known.unwrap_or_else(|| Err(row.start.fault(ErrorKind::Syntax, "expected a statement")))?;
            }
        }
        Ok(())
    }

    fn call_elan(&mut self, row: &Row) -> Read {
        let lines = self.out.rows.clone();
        let first = (row.start.row, lines[row.start.row].code(), usize::from(row.start.at) + "call".len());
        let rows: Vec<_> = [first].into_iter().chain(row.more.clone().map(|it| (it, lines[it].code(), 0))).collect();
        self.elan.translate(self.out, &rows, &mut |out, name, is_common| self.names.for_elan(out, name, is_common));
        self.skip()
    }
}
