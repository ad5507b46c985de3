//! Declarers and declarations.

use super::{Parser, is_free_bold};
use crate::cursor::{Misread, Read};
use crate::elan::tree::{Body, Declaration, Declared, Declarer, Form, Formal, Heading, Unit, Word};
use mundart_dialect::ErrorKind;

impl Parser<'_> {
    pub(super) fn sees_procedure(&self) -> bool {
        self.sees("PROC") || self.sees("OP")
    }

    /// How many tokens the declarer ahead has, if it is one.
    fn declarer_length(&self) -> Option<usize> {
        let (mut length, mut depth) = (0, 0);
        loop {
            let word = self.cursor.ahead(length).map(|_| self.cursor.word(length))?;
            length += 1;
            match word {
                ";" => return None,
                "(" if length > 1 => depth += 1,
                ")" if depth == 1 && self.cursor.word(length) != "ROW" && !is_free_bold(self.cursor.word(length)) => {
                    return Some(length);
                }
                ")" if depth > 0 => depth -= 1,
                _ if depth > 0 => {}
                "ROW" if self.cursor.word(length) != "(" => length += 1,
                "ROW" | "STRUCT" | "BOUND" => {}
                _ => return is_free_bold(word).then_some(length),
            }
        }
    }

    pub(super) fn sees_declaration(&self) -> bool {
        let next = self.cursor.word(self.declarer_length().unwrap_or(0));
        ["LET", "TYPE", "PACKET"].contains(&self.cursor.word(0)) || ["VAR", "CONST", "PROC", "OP"].contains(&next)
    }

    /// The same, but not for a parameter or an argument.
    pub(super) fn sees_whole_declaration(&self) -> bool {
        let is_listed = ["(", ","].contains(&self.cursor.behind(1)) || is_free_bold(self.cursor.behind(1));
        !is_listed && !self.sees("VAR") && !self.sees("CONST") && self.sees_declaration()
    }

    pub(super) fn declarer(&mut self) -> Read<Declarer> {
        let spot = self.cursor.spot();
        self.nested(|this| match this.cursor.eat_any(&["ROW", "STRUCT", "BOUND"]) {
            Some("ROW") => Ok(Declarer::Row(this.primary()?.into(), this.declarer()?.into())),
            Some("STRUCT") => this.fields().map(|fields| Declarer::Struct(fields, spot)),
            Some(_) => this.declarer().map(|_| Declarer::Bound(spot)),
            None if is_free_bold(this.cursor.word(0)) => Ok(Declarer::Named(this.word())),
            None => Err(this.cursor.expected("a type")),
        })
    }

    /// `(INT a, b, TEXT c)`, where each `kind` holds until the next.
    fn named_list<T: Clone>(&mut self, kind: impl Fn(&mut Self) -> Read<T>) -> Read<Vec<(Word, T)>> {
        let mut last = None;
        self.cursor.expect("(")?;
        let items = self.list(|this| {
            let kind = last.take().filter(|_| this.sees_name(0)).map_or_else(|| kind(this), Ok)?;
            Ok((this.name()?, last.insert(kind).clone()))
        })?;
        self.cursor.expect(")").map(|()| items)
    }

    fn fields(&mut self) -> Read<Vec<(Word, Declarer)>> {
        self.named_list(Self::declarer)
    }

    fn access(&mut self, declarer: Declarer) -> Read<Formal> {
        let access = self.cursor.eat_any(&["VAR", "CONST"]).ok_or_else(|| self.cursor.expected("VAR or CONST"))?;
        Ok(Formal { declarer, is_variable: access == "VAR" })
    }

    fn formal(&mut self) -> Read<Formal> {
        match (!self.sees_procedure()).then(|| self.declarer()).transpose()? {
            Some(declarer) if !self.sees_procedure() => self.access(declarer),
            result => {
                let heading = self.nested(|this| this.virtual_heading(result))?;
                self.cursor.eat("CONST");
                Ok(Formal { declarer: Declarer::Procedure(heading.into()), is_variable: false })
            }
        }
    }

    /// `PROC (INT CONST, TEXT VAR)`
    pub(super) fn virtual_heading(&mut self, result: Option<Declarer>) -> Read<Heading> {
        self.cursor.take();
        if !self.cursor.eat("(") {
            return Ok(Heading { parameters: Vec::new(), result });
        }
        let parameters = self.list(Self::formal)?;
        self.cursor.expect(")").map(|()| Heading { parameters, result })
    }

    /// Adds a unit to `units` for each name that is declared. A comma can also part two declarations.
    pub(super) fn declaration(&mut self, units: &mut Vec<Unit>) -> Read {
        loop {
            match self.cursor.eat_any(&["LET", "TYPE", "PACKET"]) {
                Some("PACKET") => return self.packet(units),
                Some(keyword) => self.each(|this| this.definition(keyword, units))?,
                None => match (!self.sees_procedure()).then(|| self.declarer()).transpose()? {
                    Some(declarer) if !self.sees_procedure() => {
                        let formal = self.access(declarer)?;
                        self.each(|this| this.data(&formal, units))?
                    }
                    result => return self.procedure(result, units),
                },
            }
            if !self.cursor.eat(",") {
                return Ok(());
            }
        }
    }

    /// Reads items between commas, up to a comma that another declaration follows.
    fn each(&mut self, mut item: impl FnMut(&mut Self) -> Read) -> Read {
        loop {
            item(self)?;
            if !self.cursor.eat(",") {
                return Ok(());
            }
            if self.sees_declaration() {
                self.cursor.index -= 1;
                return Ok(());
            }
        }
    }

    /// The name is declared even if the rest could not be read, so that its uses bring no further faults.
    fn declare(&mut self, name: Word, declared: Read<Declared>, units: &mut Vec<Unit>) -> Read {
        units.push(Unit { form: Form::Declaration(self.declarations.len()), spot: name.spot });
        let (declared, result) = declared.map_or_else(|misread| (Declared::Faulty, Err(misread)), |it| (it, Ok(())));
        self.declarations.push(Declaration { name, declared });
        result
    }

    fn data(&mut self, formal: &Formal, units: &mut Vec<Unit>) -> Read {
        let name = self.name()?;
        let value = match self.cursor.eat_any(&["::", ":="]) {
            Some(_) => self.unit().map(Some),
            None if formal.is_variable => Ok(None),
            None => Err(self.cursor.expected("`::` and the constant's value")),
        };
        self.declare(name, value.map(|value| Declared::Data(formal.clone(), value)), units)
    }

    /// What follows `LET` or `TYPE`.
    fn definition(&mut self, keyword: &str, units: &mut Vec<Unit>) -> Read {
        let is_type = is_free_bold(self.cursor.word(0));
        let name = match keyword {
            _ if is_type => self.word(),
            "LET" => self.name()?,
            _ => return Err(self.cursor.expected("a name in capitals")),
        };
        let declared = self.cursor.expect("=").and_then(|()| match keyword {
            "TYPE" => self.declarer().map(Declared::Type),
            _ if is_type => self.declarer().map(Declared::Synonym),
            _ => self.unit().map(Declared::Denoter),
        });
        self.declare(name, declared, units)
    }

    fn procedure(&mut self, result: Option<Declarer>, units: &mut Vec<Unit>) -> Read {
        let is_operator = self.word().text == "OP";
        let name = match is_operator {
            true if self.sees_operator() => self.word(),
            true => return Err(self.cursor.expected("a sign or a word in capitals")),
            false => self.name()?,
        };
        let parameters = if self.sees("(") { self.named_list(Self::formal) } else { Ok(Vec::new()) };
        let parameters = parameters.map_err(|misread| self.skip_heading(misread));
        self.demand(":");
        if is_operator && parameters.as_ref().is_ok_and(|it| !(1..=2).contains(&it.len())) {
            self.out.report(name.spot.fault(ErrorKind::Syntax, "an operator has one or two parameters"));
        }
        let body = self.closed_body(if is_operator { "OP" } else { "PROC" }, &name);
        let declared = parameters.map_or(Declared::Faulty, |parameters| {
            let (names, parameters) = parameters.into_iter().unzip();
            Declared::Procedure(Heading { parameters, result }, names, body)
        });
        self.declare(name, Ok(declared), units)
    }

    fn skip_heading(&mut self, misread: Misread) {
        self.report(misread);
        while !self.sees(":") && !self.sees(";") && self.cursor.take().is_some() {}
    }

    fn packet(&mut self, units: &mut Vec<Unit>) -> Read {
        let name = self.name()?;
        let mut names = Vec::new();
        while self.cursor.eat(if names.is_empty() { "DEFINES" } else { "," })
            && (self.sees_operator() || self.sees_name(0))
        {
            names.push(self.word());
        }
        if !self.sees(":") {
            self.skip_heading(self.cursor.expected("a comma or a colon"));
        }
        self.cursor.eat(":");
        let body = self.closed_body("PACKET", &name);
        self.declare(name, Ok(Declared::Packet(names, body)), units)
    }

    /// A body with `END keyword name`.
    fn closed_body(&mut self, keyword: &str, name: &Word) -> Body {
        let closers: &[_] = if keyword == "PACKET" { &["ENDPACKET"] } else { &["ENDPROC", "ENDOP"] };
        let body = self.body(closers);
        let misread = self.cursor.expected(&format!("`END {keyword} {}`", name.text));
        let closer = self.cursor.eat_any(closers);
        let repeated = (closer.is_some() && (self.sees_name(0) || self.sees_operator())).then(|| self.word().text);
        if closer != Some(&format!("END{keyword}")) || repeated.as_ref() != Some(&name.text) {
            self.report(misread);
        }
        body
    }
}
