//! What a program that can see guest memory does besides: it tells the runtime of each variable as that comes into
//! being, and of each string as it is made and given up. A program that cannot see it gets none of this.

use super::{Lowered, Lowerer, Value};
use crate::{Access, Builtin, Op, Position, Service, Slot, Symbols, Variable, View, Watch};
use mundart_dialect::{Cell, Entries, Keyword as K, Quirk, Role};
use mundart_numbers::Word;
use mundart_syntax::ast::Type::{Integer, Single, Text};
use mundart_syntax::ast::{self, Definition, Expr, ExprKind, Offset, Place, StatementKind};
use mundart_syntax::{Token, tokens};
use std::rc::Rc;

/// The number of the running line in a direct command.
const DIRECT: u16 = u16::MAX;

impl Lowerer<'_> {
    pub(super) fn watch(&self, is_wanted: impl FnOnce(Watch) -> bool) -> bool {
        self.environment.memory.is_some_and(is_wanted)
    }

    fn follows_strings(&self) -> bool {
        self.watch(|it| it.follows_strings)
    }

    pub(super) fn running_line(&self) -> u16 {
        self.script.line_number(self.site.statement).filter(|_| !self.script.is_direct(self.here())).unwrap_or(DIRECT)
    }

    pub(super) fn access(&mut self, ty: ast::Type, access: Access, arguments: &[Slot]) -> Value {
        self.ask(ty, Service::Memory(access), arguments)
    }

    /// The request that `keyword` stands for. `first` is the type of its first argument.
    pub(super) fn service_for(&self, keyword: K, first: Option<ast::Type>) -> Service {
        let line = self.running_line();
        Service::Memory(match keyword {
            K::Peek => Access::Peek(line),
            K::Poke => Access::Poke,
            K::UsrOnly => Access::OnlyUsr(line),
            K::CallWithValues => Access::CallWithValues(line),
            K::Fre => Access::Free(first == Some(Text), self.stack_in_use()),
            _ => return Service::Builtin(Builtin::Plain(keyword)),
        })
    }

    /// Can a program have given `ATN` another routine?
    pub(super) fn has_own_arctangent(&self) -> bool {
        let cells = self.script.dialect.memory.map().map_or(&[][..], |map| map.cells);
        self.watch(|_| cells.iter().any(|&(_, cell)| cell == Cell::Arctangent))
    }

    /// Ends a statement that may have changed the program.
    pub(super) fn obey_memory(&mut self) {
        let writes = |op: &Op| {
            use Access::{Call, CallWithValues, OnlyUsr, Poke, Usr};
            match op {
                Op::Call {
                    service: Service::Memory(Poke | Usr(..) | OnlyUsr(_) | Call(_) | CallWithValues(_)),
                    ..
                } => true,
                Op::Call { service: Service::Builtin(Builtin::Overwrite), .. } => {
                    self.has(Quirk::OverwritesProgram) && self.watch(|_| true)
                }
                Op::Call { service: Service::Tiny(ast::Tiny::Poke | ast::Tiny::Call), .. } => true,
                _ => false,
            }
        };
        if self.blocks[self.block.index()].ops.iter().any(writes) {
            self.call(Service::Memory(Access::Obey), &[]);
        }
    }

    pub(super) fn expect_room(&mut self, access: Access) {
        if self.watch(|it| it.is_limited) {
            self.call(Service::Memory(access), &[]);
        }
    }

    /// Gives the variable in `slot` its entry, unless it has one.
    pub(super) fn enter_variable(&mut self, slot: Slot) {
        self.emit(Op::Unless { flag: Symbols::existence(slot), access: Access::Variable(slot).into() });
    }

    /// An array that has no `DIM` may need the strings to make way, which [`Op::Element`] cannot see to.
    pub(super) fn enter_array(&mut self, place: &Place, view: View, base: u8) {
        if self.watch(|_| true) && !self.survey.dimensioned.contains(&place.name) {
            let access = Access::Array(view.array, place.subscripts.len(), base).into();
            self.emit(Op::Unless { flag: view.elements, access });
        }
    }

    /// Gives a function its entry, which points into its definition. Most dialects then make its parameters too.
    pub(super) fn enter_function(&mut self, function: Variable, definition: &Definition) {
        let (here, entries) = (self.here(), self.script.dialect.memory.map().map(|map| map.entries));
        if let (true, Some(line), Some(statement)) =
            (self.watch(|_| true), self.script.line(here), self.script.statement(here))
        {
            let points_to_body = entries == Some(Entries::FiveBytes);
            let is_mark = |token: Token| {
                token.keyword() == Some(K::Equal) || !points_to_body && matches!(token.char(), Some(b'(' | b':'))
            };
            let mut rest = tokens(self.script.dialect, line.code()).filter(|(at, _)| at.start >= statement.at.into());
            let at = rest.find(|&(_, token)| is_mark(token)).map_or(line.code().len(), |(at, _)| at.start);
            let address = self.address_in_text(here, at + usize::from(points_to_body)).unwrap_or(0);
            let parameter = definition.parameters.first().filter(|_| points_to_body);
            let parameter = parameter.map(|name| self.symbols.variable(&self.environment.resolve(name)));
            self.call(Service::Memory(Access::Function(function, address, parameter)), &[]);
        }
        if self.has(Quirk::SimpleFunctions) || self.watch(|_| !self.has(Quirk::StrayAddresses)) {
            definition.parameters.iter().for_each(|parameter| _ = self.create(parameter));
        }
    }

    fn address_in_text(&self, statement: Position, offset: usize) -> Option<u16> {
        let (first, _) = self.environment.memory?.text.filter(|_| !self.script.is_direct(statement))?;
        first.checked_add((self.script.stored_offset(statement)? + offset).try_into().ok()?)
    }

    /// A string in quotes, whose opening one is at `at`. In guest memory its characters are the program's own.
    pub(super) fn quoted(&mut self, text: &Rc<[u8]>, at: Offset) -> Value {
        let address = self.address_in_text(self.calls.text().unwrap_or(self.site.statement), usize::from(at) + 1);
        match address.zip(self.environment.memory.and_then(|it| it.text)).filter(|_| text.len() <= u8::MAX.into()) {
            Some((address, (_, base))) => {
                let window = u64::from(base + u32::from(address)) << 32 | text.len() as u64;
                Value::new(self.symbols.constant(Word(window)), Text)
            }
            None => self.literal(text),
        }
    }

    /// What has been read from a variable or an element, ready for use.
    pub(super) fn fetched(&mut self, place: &Place, value: Value) -> Value {
        match value.ty {
            Text if self.watch(|it| it.is_aimed) => self.call(Service::Memory(Access::Look), &[value.slot]),
            _ if self.keeps_leftovers(place) => {
                return Value::new(self.access(value.ty, Access::Plain(value.ty), &[value.slot]).slot, value.ty);
            }
            _ => {}
        }
        value
    }

    /// A string as a variable is to hold it.
    pub(super) fn assigned(&mut self, value: Value) -> Value {
        let last = self.blocks[self.block.index()].ops.last().filter(|op| op.result() == Some(value.slot));
        let is_new = matches!(last, Some(Op::Join { .. } | Op::Character { .. } | Op::CharacterAt { .. }));
        let is_constant = self.symbols.value(value.slot).is_some();
        match (self.follows_strings(), self.environment.fields || self.watch(|_| true)) {
            (true, _) if !is_constant => self.access(Text, Access::Assign, &[value.slot]),
            (false, true) if !is_new && !is_constant => self.ask(Text, Service::Detach, &[value.slot]),
            _ => value,
        }
    }

    /// An argument as its parameter holds it.
    pub(super) fn bound(&mut self, value: Value) -> Value {
        if value.ty == Text && self.follows_strings() { self.access(Text, Access::Bind, &[value.slot]) } else { value }
    }

    /// Does `work` while the bindings from `first` on are in force. Where parameters are plain variables, and anyone
    /// can tell, those are set meanwhile. An error leaves them so.
    pub(super) fn with_parameters(
        &mut self,
        first: usize,
        work: impl FnOnce(&mut Self) -> Lowered<Value>,
    ) -> Lowered<Value> {
        let are_variables = self.script.dialect.memory.map().is_some_and(|map| map.parameters.is_none());
        let shows = self.environment.has_prompt && self.has(Quirk::SimpleFunctions) || self.watch(|_| true);
        let numbers = (first..self.calls.bindings.len()).filter(|_| are_variables && shows);
        let numbers: Vec<_> = numbers.filter(|&index| self.calls.bindings[index].1.ty != Text).collect();
        // An argument may be one of the variables that are about to change.
        for index in 0..self.calls.bindings.len() * usize::from(!numbers.is_empty()) {
            self.calls.bindings[index].1 = self.copy_of_variable(self.calls.bindings[index].1);
        }
        let mut saved = Vec::new();
        for index in numbers {
            let (name, argument) = self.calls.bindings[index].clone();
            let variable = Value::new(self.symbols.variable(&name), name.ty);
            saved.push((variable, self.copy(variable)));
            self.set(variable, argument.slot);
        }
        let mut result = work(self)?;
        if result.ty == Text && self.follows_strings() && !result.intermediate {
            result = self.access(Text, Access::Made, &[result.slot]);
        }
        saved.into_iter().rev().for_each(|(variable, old)| self.set(variable, old.slot));
        self.unbind(first);
        Ok(result)
    }

    fn copy_of_variable(&mut self, value: Value) -> Value {
        let is_variable = matches!(self.symbols.kind(value.slot), crate::Kind::Variable(_)) && value.ty != Text;
        if is_variable { self.copy(value) } else { value }
    }

    pub(super) fn unbind(&mut self, first: usize) {
        let strings = self.calls.bindings[first..].iter().filter(|(_, it)| it.ty == Text && self.follows_strings());
        (0..strings.count()).for_each(|_| self.call(Service::Memory(Access::Unbind), &[]));
    }

    /// `VARPTR` of a parameter of the running function, if `place` is one and has no variable to show it.
    pub(super) fn parameter_address(&mut self, place: &Place) -> Option<Value> {
        let wanted = self.environment.resolve(&place.name);
        let has_block = self.script.dialect.memory.map()?.parameters.is_some();
        let own = self.calls.own().iter().rev().filter(|_| place.subscripts.is_empty());
        let (names, slots): (Vec<_>, Vec<_>) = own.map(|(name, value)| (name.clone(), value.slot)).unzip();
        let index = names.iter().position(|name| *name == wanted).filter(|_| has_block || wanted.ty == Text)?;
        Some(self.access(Integer, Access::ParameterAddress(index, names.into()), &slots))
    }

    pub(super) fn keeps_leftovers(&self, place: &Place) -> bool {
        matches!(self.environment.resolve(&place.name).ty, Single | ast::Type::Double)
            && self.survey.packed.contains(&place.name.text)
    }

    /// `expr` with all the bits of a zero, if it is a number of type `ty` that can have any.
    pub(super) fn with_leftovers(&mut self, expr: &Expr, ty: ast::Type) -> Lowered<Option<Value>> {
        match &expr.kind {
            ExprKind::Place(place)
                if self.keeps_leftovers(place)
                    && self.environment.resolve(&place.name).ty == ty
                    && self.calls.is_outside() =>
            {
                let source = self.locate(place)?;
                Ok(Some(self.load(source)))
            }
            ExprKind::Function(keyword, arguments)
                if let ([argument], (K::Cvs, Single) | (K::Cvd, ast::Type::Double)) =
                    (&arguments[..], (keyword, ty)) =>
            {
                let text = self.typed(argument, Text)?.slot;
                self.point_at(expr.at);
                Ok(Some(Value::new(self.access(ty, Access::Unpack(ty), &[text]).slot, ty)))
            }
            _ => Ok(None),
        }
    }

    /// The bytes that the 8080 originals have on their stack at this place of a statement.
    fn stack_in_use(&self) -> u16 {
        let (Some(line), Some(statement)) = (self.script.line(self.here()), self.script.statement(self.here())) else {
            return 0;
        };
        let (mut brackets, mut is_call) = (Vec::new(), false);
        let before = tokens(self.script.dialect, line.code())
            .filter(|(at, _)| (statement.at.into()..self.site.at.into()).contains(&at.start));
        for (_, token) in before {
            match token.char() {
                Some(b'(') => brackets.push(if is_call { 10 } else { 6 }),
                Some(b')') => _ = brackets.pop(),
                _ => {}
            }
            is_call = matches!(token, Token::Keyword(spelling) if spelling.role == Role::Function);
        }
        let own = if matches!(statement.kind, StatementKind::Let(..)) { 18 } else { 14 };
        own + brackets.iter().sum::<u16>() + self.waiting_bytes
    }

    /// What `value` takes there while it waits for its operator's other operand.
    pub(super) fn bytes_to_hold(&self, value: Value) -> u16 {
        match (self.script.dialect.memory.map().map(|map| map.entries), value.ty) {
            (Some(Entries::SixBytes), _) => 12,
            _ if value.whole => 10,
            (_, Integer | Text) => 10,
            (_, Single) => 12,
            _ => 16,
        }
    }
}
