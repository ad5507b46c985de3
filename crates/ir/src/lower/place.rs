//! Variables and array elements: reading, assigning, `SWAP`, `DIM` and `ERASE`.
//!
//! The original finds the target of an assignment before it works out the value. So a bad subscript on the left
//! is the first error, and a plain variable exists from then on even if the value fails.

use super::{Lowered, Lowerer, Value};
use crate::{Access, Builtin, Fault, Op, Service, Slot, Symbols, Type, View};
use mundart_dialect::{ErrorKind, Keyword};
use mundart_numbers::Function;
use mundart_syntax::ast::Type::{Integer, Text};
use mundart_syntax::ast::{self, Expr, Name, Place, Relation};

/// A place whose subscripts have been worked out and checked.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub ty: ast::Type,
    location: Location,
}

#[derive(Clone, Copy)]
enum Location {
    Variable(Slot),
    Element(View, Slot),
}

impl Lowerer<'_> {
    pub(super) fn fetch(&mut self, place: &Place) -> Lowered<Value> {
        if place.subscripts.is_empty()
            && let Some(argument) = self.parameter(&self.environment.resolve(&place.name))
        {
            return Ok(argument);
        }
        let target = self.locate(place)?;
        let value = self.load(target);
        let value = self.fetched(place, value);
        let may_change = self.survey.has_block_functions && matches!(target.location, Location::Variable(_));
        Ok(if may_change { self.copy(value) } else { value })
    }

    pub(super) fn copy(&mut self, Value { slot: from, ty, .. }: Value) -> Value {
        let held = self.held(ty);
        Value::new(self.compute(ty, |to| Op::Move { to, from, ty: held }).slot, ty)
    }

    pub(super) fn locate(&mut self, place: &Place) -> Lowered<Target> {
        let variable = self.environment.resolve(&place.name);
        if place.subscripts.is_empty() {
            return Ok(Target { ty: variable.ty, location: Location::Variable(self.symbols.variable(&variable)) });
        }
        let subscripts: Box<[Slot]> = place.subscripts.iter().map(|it| self.index(it)).collect::<Lowered<_>>()?;
        self.point_at(place.at);
        let array = self.symbols.array(&variable);
        let (view, base) = (self.symbols.view(array, subscripts.len()), self.environment.base.unwrap_or(0));
        self.enter_array(place, view, base);
        let index = self.compute(Integer, |to| Op::Element { to, view, subscripts, base }).slot;
        self.temporaries.elements.extend(self.blocks[self.block.index()].ops.last().cloned());
        Ok(Target { ty: variable.ty, location: Location::Element(view, index) })
    }

    /// Locates a place that is about to be assigned to.
    pub(super) fn target(&mut self, place: &Place) -> Lowered<Target> {
        if place.subscripts.is_empty() {
            self.create(&place.name);
        }
        self.locate(place)
    }

    /// Brings a plain variable into being.
    pub(super) fn create(&mut self, name: &Name) -> Value {
        let variable = self.environment.resolve(name);
        let slot = self.symbols.variable(&variable);
        if self.watch(|_| true) {
            self.enter_variable(slot);
        } else if self.survey.asks_for(&variable) || self.script.is_direct(self.here()) {
            let from = self.constant(1).slot;
            self.emit(Op::Move { to: Symbols::existence(slot), from, ty: Type::Int });
        }
        Value::new(slot, variable.ty)
    }

    /// The program does not keep up the flags that only a direct command asks for. There a variable counts as
    /// existing if anything has mentioned it.
    fn existing(&mut self, place: &Place) -> Lowered<Target> {
        let variable = self.environment.resolve(&place.name);
        let mentioned = self.symbols.find_variable(&variable).is_some();
        let target = self.locate(place)?;
        let mut flag = None;
        if let Location::Variable(slot) = target.location {
            flag = Some(Symbols::existence(slot))
                .filter(|_| !(mentioned && self.script.is_direct(self.here())) || self.watch(|_| true));
        }
        self.point_at(place.at);
        let fault = Fault::new(ErrorKind::IllegalFunctionCall, format!("{variable} has never been given a value"));
        flag.inspect(|&flag| self.check(flag, (1, 1), fault));
        Ok(target)
    }

    pub(super) fn load(&mut self, Target { ty, location }: Target) -> Value {
        let held = self.held(ty);
        match location {
            Location::Variable(slot) => Value::new(slot, ty),
            Location::Element(view, index) => {
                Value::new(self.compute(ty, |to| Op::Load { to, view, index, ty: held }).slot, ty)
            }
        }
    }

    /// Converts `value` and assigns it.
    pub(super) fn assign(&mut self, target: Target, value: Value) -> Lowered {
        let rounding = if target.ty == Integer { Function::SettleInteger } else { Function::Settle };
        let mut value = self.settle_by(rounding, value).and_then(|value| self.convert(value, target.ty))?;
        if value.ty == Text {
            value = self.assigned(value);
        }
        self.store(target, value.slot);
        Ok(())
    }

    pub(super) fn store(&mut self, target: Target, from: Slot) {
        let ty = self.held(target.ty);
        self.emit(match target.location {
            Location::Variable(to) => Op::Move { to, from, ty },
            Location::Element(view, index) => Op::Store { view, index, from, ty },
        });
    }

    pub(super) fn assignment(&mut self, place: &Place, value: &Expr) -> Lowered {
        let target = self.target(place)?;
        if let (Location::Element(view, index), ast::Type::Single) = (target.location, target.ty)
            && let Some(newcomers) = self.newcomers(value)
        {
            let value = self.typed(value, target.ty)?.slot;
            self.call(Service::StoreAstray(view.array), &[index, value, newcomers]);
            return Ok(());
        }
        if self.keeps_leftovers(place)
            && let Some(whole) = self.with_leftovers(value, target.ty)?
        {
            self.store(target, whole.slot);
            return Ok(());
        }
        self.expression(value).and_then(|value| self.assign(target, value))
    }

    pub(super) fn text_target(&mut self, place: &Place) -> Lowered<Target> {
        let target = self.target(place)?;
        if target.ty == Text {
            Ok(target)
        } else {
            Err(self.raise(ErrorKind::TypeMismatch, "a string variable is needed"))
        }
    }

    pub(super) fn overwrite(&mut self, place: &Place, start: &Expr, count: Option<&Expr>, value: &Expr) -> Lowered {
        let target = self.text_target(place)?;
        if self.watch(|_| true) {
            let old = self.load(target).slot;
            let own = self.access(Text, Access::Own, &[old]).slot;
            self.store(target, own);
        }
        let start = self.byte(start)?;
        let count = match count {
            Some(count) => self.byte(count)?,
            None => self.constant(self.script.dialect.limits.text.into()).slot,
        };
        let (new, same) = match &value.kind {
            ast::ExprKind::Place(source) => {
                let source = self.locate(source)?;
                (self.load(source), self.same_place(target, source))
            }
            _ => (self.expression(value)?, self.constant(0).slot),
        };
        let arguments = [self.load(target).slot, start, count, self.convert(new, Text)?.slot, same];
        let changed = self.ask(Text, Service::Builtin(Builtin::Overwrite), &arguments);
        self.store(target, changed.slot);
        Ok(())
    }

    /// An integer that is not 0 if the two are one variable or element.
    fn same_place(&mut self, first: Target, second: Target) -> Slot {
        match (first.location, second.location) {
            (Location::Variable(a), Location::Variable(b)) => self.constant((a == b).into()).slot,
            (Location::Element(one, a), Location::Element(other, b)) if one == other => {
                self.compute(Integer, |to| Op::Compare { relation: Relation::EQUAL, ty: Type::Int, to, a, b }).slot
            }
            _ => self.constant(0).slot,
        }
    }

    pub(super) fn justify(&mut self, keyword: Keyword, place: &Place, value: &Expr) -> Lowered {
        let target = self.text_target(place)?;
        let new = self.typed(value, Text)?.slot;
        let (old, is_place) = (self.load(target).slot, matches!(value.kind, ast::ExprKind::Place(_)));
        let is_place = self.constant(is_place.into()).slot;
        let changed = self.ask(Text, Service::Builtin(Builtin::Plain(keyword)), &[old, new, is_place]);
        self.store(target, changed.slot);
        Ok(())
    }

    pub(super) fn swap(&mut self, first: &Place, second: &Place) -> Lowered {
        let first = self.target(first)?;
        if first.ty != self.environment.resolve(&second.name).ty {
            self.target(second)?;
            return Err(self.raise(ErrorKind::TypeMismatch, "SWAP needs two variables of one type"));
        }
        let second = self.existing(second)?;
        let kept = self.load(first);
        let kept = self.copy(kept);
        let other = self.load(second);
        self.store(first, other.slot);
        self.store(second, kept.slot);
        Ok(())
    }

    pub(super) fn dim(&mut self, place: &Place) -> Lowered {
        if self.is_predefined(place) {
            return Ok(());
        }
        if place.subscripts.is_empty() {
            return self.target(place).map(drop);
        }
        let bounds: Vec<Slot> = place.subscripts.iter().map(|it| self.index(it)).collect::<Lowered<_>>()?;
        let array = self.symbols.array(&self.environment.resolve(&place.name));
        self.point_at(place.at);
        if self.is_static() {
            let constants =
                bounds.iter().map(|&slot| usize::try_from(self.symbols.value(slot)?.int()).ok()).collect::<Option<_>>();
            let constants =
                constants.ok_or_else(|| self.raise(ErrorKind::SubscriptOutOfRange, "the sizes must be constants"))?;
            let twice = || format!("{}() has been dimensioned or used before", place.name.text);
            return self
                .symbols
                .declare(array, constants)
                .ok_or_else(|| self.raise(ErrorKind::DuplicateDefinition, twice()));
        }
        self.call(Service::Dim(array, self.environment.base.unwrap_or(0)), &bounds);
        Ok(())
    }

    pub(super) fn erase(&mut self, name: &Name) -> Lowered {
        let array = self.symbols.array(&self.environment.resolve(name));
        if !self.is_static() {
            self.call(Service::Erase(array), &[]);
        }
        Ok(())
    }

    /// `VARPTR(place)`, or the address of an argument of `CALL`, which need not exist yet.
    pub(super) fn address_of(&mut self, place: &Place, must_exist: bool) -> Lowered<Value> {
        if let Some(address) = self.parameter_address(place) {
            return Ok(address);
        }
        let target = if must_exist { self.existing(place)? } else { self.target(place)? };
        Ok(self.address(target))
    }

    pub(super) fn address(&mut self, target: Target) -> Value {
        match target.location {
            Location::Variable(slot) => self.access(Integer, Access::VariableAddress(slot), &[]),
            Location::Element(view, index) => self.access(Integer, Access::ElementAddress(view.array), &[index]),
        }
    }
}
