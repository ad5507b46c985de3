//! Declarations.
//!
//! One that would change the [`Environment`] leaves the engine, and the program goes on in a unit made for the new
//! one. Where declarations are static, lowering changes its own environment as it passes them instead.

use super::{Lowered, Lowerer};
use crate::{Environment, Exit, Op, Position, Service, Type, Variable};
use mundart_dialect::{ErrorKind, Keyword, Quirk};
use mundart_syntax::Script;
use mundart_syntax::ast::{self, Definition, Statement, StatementKind as S};
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::RangeInclusive;

/// A `DEF FN` in force.
#[derive(Clone, Copy)]
pub(super) struct Defined<'a> {
    pub position: Position,
    pub definition: &'a Definition,
    /// The types of the names in its text.
    pub letters: [ast::Type; 26],
}

/// What lowering needs to know about the whole program.
#[derive(Default)]
pub(super) struct Survey<'a> {
    pub functions: FxHashMap<Variable, Defined<'a>>,
    /// Some function has statements of its own, which may change any variable in the middle of an expression.
    pub has_block_functions: bool,
    /// `CC()` holds BASICODE's colours.
    pub uses_colours: bool,
    /// The arrays that a `DIM` names.
    pub dimensioned: FxHashSet<ast::Name>,
    /// Where a zero keeps its leftover bits.
    pub packed: super::Names,
    /// The plain variables whose existence matters.
    watched: FxHashSet<Variable>,
    asks_for_all: bool,
}

impl<'a> Survey<'a> {
    pub(super) fn new(script: &'a Script, environment: &Environment) -> Self {
        let asks_for_all = [Keyword::Varptr, Keyword::Lvar, Keyword::Llvar].into_iter().any(|it| script.mentions(it));
        let (mut survey, mut environment) = (
            Survey {
                asks_for_all,
                uses_colours: super::routine::uses_colours(script),
                packed: super::packed(script),
                ..Survey::default()
            },
            environment.clone(),
        );
        let redefined: FxHashSet<_> = environment.redefined.iter().map(|&(_, position)| position).collect();
        for (position, statement) in script.statements() {
            match &statement.kind {
                S::DefType(ty, ranges) if script.dialect.has(Quirk::StaticDeclarations) => {
                    environment.declare(*ty, ranges)
                }
                S::DefFn(definition) => {
                    let (function, letters) = (environment.resolve(&definition.name), environment.letters);
                    if script.dialect.has(Quirk::StrayAddresses) {
                        survey.watched.extend(definition.parameters.iter().map(|name| environment.resolve(name)));
                    }
                    survey.has_block_functions |= definition.body.is_none();
                    if redefined.contains(&position) || !survey.functions.contains_key(&function) {
                        survey.functions.insert(function, Defined { position, definition, letters });
                    }
                }
                S::Dim(places) => {
                    let arrays = places.iter().filter(|place| !place.subscripts.is_empty());
                    survey.dimensioned.extend(arrays.map(|place| place.name.clone()));
                }
                S::Swap(_, second) if second.subscripts.is_empty() => {
                    _ = survey.watched.insert(environment.resolve(&second.name))
                }
                _ => {}
            }
        }
        survey
    }

    /// Can the program find out whether `variable` exists?
    pub(super) fn asks_for(&self, variable: &Variable) -> bool {
        self.asks_for_all || self.watched.contains(variable)
    }
}

impl Lowerer<'_> {
    pub(super) fn is_static(&self) -> bool {
        self.has(Quirk::StaticDeclarations)
    }

    /// Goes on only under an environment that `change` leaves as it is; else starts this statement again under it.
    pub(super) fn require(&mut self, change: impl FnOnce(&mut Environment)) -> Lowered {
        let mut wanted = self.given.clone();
        change(&mut wanted);
        if wanted == *self.given {
            return Ok(());
        }
        // The statement reports itself when it starts again.
        let block = &mut self.blocks[self.block.index()];
        (block.ops, block.sites) = Default::default();
        Err(self.exit(Exit::Declare(wanted, self.here())))
    }

    pub(super) fn def_type(&mut self, ty: ast::Type, ranges: &[RangeInclusive<u8>]) -> Lowered {
        if self.is_static() {
            self.environment.declare(ty, ranges);
            return Ok(());
        }
        self.require(|environment| environment.declare(ty, ranges))
    }

    pub(super) fn option_base(&mut self, base: u8, statement: &Statement) -> Lowered {
        if self.environment.base.is_some() {
            return Err(self.raise(ErrorKind::DuplicateDefinition, "OPTION BASE has been given already"));
        }
        if self.is_static() {
            self.environment.base = Some(base);
            return Ok(());
        }
        self.call(Service::ExpectNoArrays, &[]);
        let environment = Environment { base: Some(base), ..self.given.clone() };
        if statement.flaw.is_some() { Ok(()) } else { Err(self.exit(Exit::Declare(environment, self.here().next()))) }
    }

    pub(super) fn def_fn(&mut self, definition: &Definition) -> Lowered {
        let (here, function) = (self.here(), self.environment.resolve(&definition.name));
        self.expect_numbered("a function must be defined in a numbered line")?;
        if self.survey.functions.get(&function).is_some_and(|defined| defined.position != here) {
            if self.is_static() {
                return Err(self.raise(ErrorKind::DuplicateDefinition, format!("FN{function} is defined further up")));
            }
            self.require(|environment| environment.redefine(function.clone(), here))?;
        }
        let (to, from) = (self.symbols.function(&function), self.constant(1).slot);
        self.enter_function(function.clone(), definition);
        self.emit(Op::Move { to, from, ty: Type::Int });
        match (&definition.body, self.script.after_function(here)) {
            (Some(_), _) => Ok(()),
            (None, Some(next)) => Err(self.goto(next)),
            (None, None) => {
                self.site = crate::Site { statement: self.script.program_end(), at: ast::Offset::MAX };
                Err(self.raise(ErrorKind::Syntax, format!("FN{function} has no FNEND")))
            }
        }
    }

    pub(super) fn expect_numbered(&mut self, cause: &'static str) -> Lowered {
        if self.script.is_direct(self.here()) { Err(self.raise(ErrorKind::IllegalDirect, cause)) } else { Ok(()) }
    }
}
