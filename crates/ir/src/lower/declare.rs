//! Declarations, and calls of the functions that `DEF FN` declares.
//!
//! A declaration that would change the [`Environment`] leaves the engine, and the program goes on in a unit made
//! for the new one. A call is expanded in place, with the definition that the environment has in force.

use super::{Ended, Lowered, Lowerer, Value};
use crate::{Environment, Exit, Fault, Op, Position, Service, Type, Variable};
use mundart_dialect::{ErrorKind, Keyword};
use mundart_syntax::Script;
use mundart_syntax::ast::{self, Definition, Expr, Name, Statement, StatementKind as S};
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::RangeInclusive;

/// The most calls that can be open at once. A function that calls itself never returns, and ends here.
const DEEPEST_CALL: usize = 24;
/// The most calls, direct or not, that one statement can make.
const MOST_CALLS: usize = 2000;

/// What lowering needs to know about the whole program.
pub(super) struct Survey<'a> {
    definitions: FxHashMap<Variable, (Position, &'a Definition)>,
    /// The plain variables whose existence `SWAP` may ask about.
    swapped: FxHashSet<Variable>,
    uses_varptr: bool,
}

impl<'a> Survey<'a> {
    pub(super) fn new(script: &'a Script, environment: &Environment) -> Self {
        let mut survey = Survey { definitions: Default::default(), swapped: Default::default(), uses_varptr: false };
        for (position, statement) in script.statements() {
            match &statement.kind {
                S::DefFn(definition) => {
                    let function = environment.resolve(&definition.name);
                    survey.definitions.entry(function).or_insert((position, definition));
                }
                S::Swap(_, second) if second.subscripts.is_empty() => {
                    survey.swapped.insert(environment.resolve(&second.name));
                }
                _ => {}
            }
        }
        for (function, position) in &environment.redefined {
            if let Some(Statement { kind: S::DefFn(definition), .. }) = script.statement(*position) {
                survey.definitions.insert(function.clone(), (*position, definition));
            }
        }
        survey.uses_varptr = script.mentions(Keyword::Varptr);
        survey
    }

    /// Can the program find out whether `variable` exists?
    pub(super) fn asks_for(&self, variable: &Variable) -> bool {
        self.uses_varptr || self.swapped.contains(variable)
    }
}

/// The function calls that are being expanded.
#[derive(Default)]
pub(super) struct Calls {
    open: Vec<(Position, Vec<(Variable, Value)>)>,
    count: usize,
}

impl Calls {
    pub(super) fn is_outside(&self) -> bool {
        self.open.is_empty()
    }

    /// The definition whose text is being lowered.
    pub(super) fn text(&self) -> Option<Position> {
        self.open.last().map(|&(position, _)| position)
    }

    /// A function sees its own parameters only, not those of its caller.
    pub(super) fn parameter(&self, variable: &Variable) -> Option<Value> {
        self.open.last()?.1.iter().rfind(|(parameter, _)| parameter == variable).map(|&(_, value)| value)
    }
}

impl Lowerer<'_> {
    /// Goes on only under an environment that `change` leaves as it is; else starts this statement again under it.
    pub(super) fn require(&mut self, change: impl FnOnce(&mut Environment)) -> Lowered {
        let mut wanted = self.environment.clone();
        change(&mut wanted);
        if wanted == *self.environment {
            return Ok(());
        }
        // The statement reports itself when it starts again.
        let block = &mut self.blocks[self.block.index()];
        (block.ops, block.sites) = Default::default();
        Err(self.exit(Exit::Declare(wanted, self.here())))
    }

    pub(super) fn def_type(&mut self, ty: ast::Type, ranges: &[RangeInclusive<u8>]) -> Lowered {
        let letters = ranges.iter().cloned().flatten();
        self.require(|environment| letters.for_each(|letter| environment.letters[usize::from(letter - b'A')] = ty))
    }

    pub(super) fn option_base(&mut self, base: u8, statement: &Statement) -> Lowered {
        if self.environment.base.is_some() {
            return Err(self.raise(ErrorKind::DuplicateDefinition, "OPTION BASE has been given already"));
        }
        self.call(Service::ExpectNoArrays, &[]);
        let environment = Environment { base: Some(base), ..self.environment.clone() };
        if statement.flaw.is_some() { Ok(()) } else { Err(self.exit(Exit::Declare(environment, self.here().next()))) }
    }

    pub(super) fn def_fn(&mut self, definition: &Definition) -> Lowered {
        let (here, function) = (self.here(), self.environment.resolve(&definition.name));
        if self.script.is_direct(here) {
            return Err(self.raise(ErrorKind::IllegalDirect, "a function must be defined in a numbered line"));
        }
        if self.survey.definitions.get(&function).is_some_and(|&(position, _)| position != here) {
            self.require(|environment| environment.redefine(function.clone(), here))?;
        }
        let (to, from) = (self.symbols.function(&function), self.constant(1).slot);
        self.emit(Op::Move { to, from, ty: Type::Int });
        Ok(())
    }

    pub(super) fn call_defined(&mut self, name: &Name, arguments: &[Expr]) -> Lowered<Value> {
        let function = self.environment.resolve(name);
        let undefined = Fault::new(ErrorKind::UndefinedFunction, format!("no DEF FN{function} has run"));
        let Some(&(position, definition)) = self.survey.definitions.get(&function) else {
            return Err(self.exit(Exit::Raise(undefined)));
        };
        let flag = self.symbols.function(&function);
        self.check(flag, (1, 1), undefined);
        self.calls.count += 1;
        if self.calls.open.len() == DEEPEST_CALL || self.calls.count > MOST_CALLS {
            return Err(self.raise(ErrorKind::OutOfMemory, "functions call each other too deeply or too often"));
        }
        let (site, mut bound) = (self.site, Vec::new());
        for (parameter, argument) in definition.parameters.iter().zip(arguments) {
            let parameter = self.environment.resolve(parameter);
            let value = self.typed(argument, parameter.ty)?;
            bound.push((parameter, Value::new(value.slot, value.ty)));
        }
        self.site = site;
        if arguments.len() != definition.parameters.len() {
            return Err(self.miscount(&format!("FN{function}"), definition.parameters.len()));
        }
        self.calls.open.push((position, bound));
        let result = self.typed(&definition.body, function.ty)?;
        self.calls.open.pop();
        Ok(Value { intermediate: result.ty == ast::Type::Text, ..Value::new(result.slot, result.ty) })
    }

    pub(super) fn miscount(&mut self, function: &str, wanted: usize) -> Ended {
        let plural = if wanted == 1 { "" } else { "s" };
        self.raise(ErrorKind::Syntax, format!("{function} takes {wanted} argument{plural}"))
    }
}
