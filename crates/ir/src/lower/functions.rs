//! Calls of the functions that `DEF FN` declares.
//!
//! A function of one expression is expanded in place, and its parameters are simply other names for the arguments.
//! A function with statements of its own is a real call in the middle of a statement: the caller hands its
//! temporaries and the old values of the parameters to the runtime, and takes them back in a new block.

use super::declare::Defined;
use super::{Ended, Lowered, Lowerer, Value};
use crate::{Exit, Fault, Frame, Jump, Op, Position, Service, Slot, Variable};
use mundart_dialect::{ErrorKind, Quirk};
use mundart_syntax::ast::Type::Text;
use mundart_syntax::ast::{self, Expr, Name};

/// The most calls that can be open at once. A function that calls itself in one expression never returns.
const DEEPEST_CALL: usize = 24;
/// The most calls, direct or not, that one statement can make.
const MOST_CALLS: usize = 2000;

/// The calls that are being expanded.
#[derive(Default)]
pub(super) struct Calls {
    /// The definitions whose text is being lowered, each with where its parameters start among the bindings.
    open: Vec<(Position, usize)>,
    pub bindings: Vec<(Variable, Value)>,
    expanded: usize,
    made: u32,
}

impl Calls {
    pub(super) fn is_outside(&self) -> bool {
        self.open.is_empty()
    }

    /// The parameters of the function whose text is being lowered.
    pub(super) fn own(&self) -> &[(Variable, Value)] {
        self.open.last().map_or(&[], |&(_, first)| &self.bindings[first..])
    }

    /// The definition whose text is being lowered.
    pub(super) fn text(&self) -> Option<Position> {
        self.open.last().map(|&(position, _)| position)
    }
}

impl<'a> Lowerer<'a> {
    /// The argument that `variable` stands for here, if it is a parameter.
    pub(super) fn parameter(&self, variable: &Variable) -> Option<Value> {
        let first = if self.has(Quirk::SharedParameters) { 0 } else { self.calls.open.last()?.1 };
        self.calls.bindings[first..].iter().rfind(|(parameter, _)| parameter == variable).map(|&(_, value)| value)
    }

    pub(super) fn call_defined(&mut self, name: &Name, arguments: &[Expr]) -> Lowered<Value> {
        let function = self.environment.resolve(name);
        let Defined { position, definition, letters } = self.defined(&function)?;
        let (site, first, mut waiting) = (self.site, self.calls.bindings.len(), Vec::new());
        for (parameter, argument) in definition.parameters.iter().zip(arguments) {
            if self.has(Quirk::StrayAddresses) {
                self.create(parameter);
            }
            let parameter = crate::Environment::resolve_by(&letters, parameter);
            let value = self.typed(argument, parameter.ty).and_then(|value| self.settle(value))?;
            if parameter.ty == ast::Type::Double && self.has(Quirk::CrashesOnDoubleParameters) {
                self.call(Service::Crash, &[]);
            }
            let value = self.bound(value);
            let bindings = if self.has(Quirk::EagerParameters) { &mut self.calls.bindings } else { &mut waiting };
            bindings.push((parameter, Value::new(value.slot, value.ty)));
        }
        self.calls.bindings.append(&mut waiting);
        self.site = site;
        if arguments.len() != definition.parameters.len() {
            return Err(self.miscount(&format!("FN{function}"), definition.parameters.len()));
        }
        let result = match &definition.body {
            Some(body) => {
                self.calls.open.push((position, first));
                let outer = std::mem::replace(&mut self.environment.letters, letters);
                let result = self.with_parameters(first, |this| this.typed(body, function.ty));
                self.environment.letters = outer;
                self.calls.open.pop();
                result?
            }
            None => self.call_statements(position.next(), function.ty).inspect(|_| self.unbind(first))?,
        };
        self.calls.bindings.truncate(first);
        Ok(Value { intermediate: result.ty == Text, whole: false, ..result })
    }

    fn defined(&mut self, function: &Variable) -> Lowered<Defined<'a>> {
        let undefined = Fault::new(ErrorKind::UndefinedFunction, format!("no DEF FN{function} comes before this"));
        let is_known =
            |defined: &Defined| !self.is_static() || defined.position <= self.calls.text().unwrap_or(self.here());
        let Some(defined) = self.survey.functions.get(function).copied().filter(is_known) else {
            return Err(self.exit(Exit::Raise(undefined)));
        };
        if !self.is_static() {
            let flag = self.symbols.function(function);
            self.check(flag, (1, 1), undefined);
        }
        self.calls.expanded += 1;
        if self.calls.open.len() == DEEPEST_CALL || self.calls.expanded > MOST_CALLS {
            return Err(self.too_many_calls());
        }
        Ok(defined)
    }

    fn too_many_calls(&mut self) -> Ended {
        self.raise(ErrorKind::OutOfMemory, "functions call each other too deeply or too often")
    }

    fn call_statements(&mut self, body: Position, ty: ast::Type) -> Lowered<Value> {
        self.calls.made += 1;
        let back = self.here().after_call(self.calls.made).ok_or_else(|| self.too_many_calls())?;
        // The function may erase an array, so its elements are found again afterwards, and no index is kept.
        let elements = self.temporaries.elements.clone();
        let is_index = |slot: Slot| elements.iter().any(|op| op.result() == Some(slot));
        let held: Vec<Value> = self.temporaries.taken.iter().copied().filter(|value| !is_index(value.slot)).collect();
        let variable = |(name, value): &(Variable, Value)| (Value::new(self.symbols.variable(name), name.ty), *value);
        let parameters: Vec<(Value, Value)> = self.calls.bindings.iter().map(variable).collect();

        for value in held.iter().chain(parameters.iter().map(|(variable, _)| variable)) {
            self.call(Service::Frame(Frame::Keep(value.ty)), &[value.slot]);
        }
        parameters.iter().for_each(|&(variable, argument)| self.set(variable, argument.slot));
        self.emit(Op::PushReturn(back));
        self.call(Service::Frame(Frame::Enter), &[]);
        self.goto(body);

        self.block = self.new_block();
        self.resumptions.push((back, self.block));
        let result = self.ask(ty, Service::Frame(Frame::Result(ty)), &[]);
        let result = self.guess(result);
        for &(variable, _) in parameters.iter().rev() {
            let old = self.ask(variable.ty, Service::Frame(Frame::Recall), &[]);
            let old = self.guess(old);
            self.set(variable, old.slot);
        }
        for value in held.iter().rev() {
            self.emit(Op::Call { service: Service::Frame(Frame::Recall), to: Some(value.slot), arguments: [].into() });
        }
        elements.into_iter().for_each(|op| self.emit(op));
        self.temporaries.taken = held.into_iter().chain([result]).collect();
        Ok(result)
    }

    /// `FNEND` and `FNRETURN`.
    pub(super) fn function_return(&mut self, value: Option<&Expr>) -> Lowered {
        let value = value.map(|value| self.expression(value)).transpose()?;
        let value = value.map(|value| self.convert(value, value.ty.max(ast::Type::Single))).transpose()?;
        self.call(Service::Frame(Frame::Leave(value.map(|value| value.ty))), value.map(|value| value.slot).as_slice());
        Err(self.end(Jump::Return))
    }

    pub(super) fn miscount(&mut self, function: &str, wanted: usize) -> Ended {
        let plural = if wanted == 1 { "" } else { "s" };
        self.raise(ErrorKind::Syntax, format!("{function} takes {wanted} argument{plural}"))
    }
}
