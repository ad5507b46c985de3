//! Calls, and the subroutines that the program's own procedures become.
//!
//! The shared tree has no addresses, so a procedure is written out once for each combination of variables that it is
//! given by reference, and of procedures that it is given. Such an *instance* names those directly. Only subscripts
//! and plain constants are passed at run time:
//!
//! ```text
//! swap (a, r (i))    ─▶    s := i; GOSUB the instance in which the parameters are  a  and  r (s)
//! ```
//!
//! A recursive procedure keeps its plain variables on entry and recalls them on exit. Those that can be passed by
//! reference are stacked instead. What there is to keep is known only after the body, so the entry comes last:
//!
//! ```text
//! body: … recall, RETURN │ entry: keep, take the arguments, GOTO body
//! ```

use super::Emitter;
use super::data::{Leaf, Leaves, places};
use crate::builder::Label;
use crate::elan::checked::{Action, Exit, Node, Procedure, ProcedureId};
use crate::elan::types::Shape;
use crate::value::{Ty, Value};
use crate::variable::{Target, Variable};
use mundart_dialect::ErrorKind;
use mundart_numbers::Operator;
use mundart_syntax::ast::{ExprKind, StatementKind as S};
use std::collections::{HashMap, VecDeque};
use std::ops::Range;
use std::rc::Rc;

/// What a leaf of a parameter is in an instance. The numbers count the values that are passed at run time.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Binding {
    Value(usize),
    /// With its first subscripts.
    Reference(Variable, Range<usize>),
    Procedure(ProcedureId),
}

/// A procedure, with the bindings of each parameter.
type Key = (ProcedureId, Vec<Vec<Binding>>);

struct Instance {
    entry: Label,
    /// They carry the values that are passed.
    arguments: Vec<Variable>,
}

#[derive(Default)]
pub(super) struct Instances {
    known: HashMap<Key, Rc<Instance>>,
    /// Those that have been called and are not written out yet.
    waiting: VecDeque<(Key, Rc<Instance>)>,
    /// Where each procedure leaves its value.
    results: HashMap<ProcedureId, Leaves>,
}

/// What is known of the instance being emitted.
#[derive(Default)]
pub(super) struct Current {
    /// `None` in a `CALL`'s own statements.
    pub procedure: Option<ProcedureId>,
    pub recursive_calls: usize,
    pub scratches: usize,
    /// The fewest activations that any of its stacked leaves has room for.
    activations: Option<i16>,
}

impl Current {
    pub(super) fn note_storage(&mut self, storage: &Target) {
        if !storage.subscripts.is_empty() {
            self.activations = self.activations.into_iter().chain([storage.variable.extents[0]]).min();
        }
    }
}

/// Can it be used again and again at no cost?
fn is_simple(leaf: &Leaf) -> bool {
    let Leaf::Value(value) = leaf else { return true };
    matches!(&value.expr.kind, ExprKind::Place(place) if place.subscripts.is_empty())
}

impl Emitter<'_> {
    /// The variable that counts the activations of `procedure`, if that is recursive.
    pub(super) fn depth_of(&mut self, procedure: ProcedureId) -> Option<Variable> {
        let counter = || self.program.is_recursive(procedure).then(|| self.out.fresh("", Ty::Int, &[], false));
        self.state.depths.entry(procedure).or_insert_with(counter).clone()
    }

    pub(super) fn call(&mut self, callee: &Node, arguments: &[Node]) -> Leaves {
        let Some(&Leaf::Procedure(id)) = self.node(callee).first() else { return Vec::new() };
        let procedure = &self.program.procedures[id];
        let external = external_name(procedure);
        // `length` must see a `COMMON` string that has no value.
        let stays = |index: usize| procedure.signature.parameters[index].is_variable || external == Some("length");
        let arguments = self.in_order(arguments, stays);
        match external {
            Some(name) => self.external(name, procedure, arguments.concat()),
            None if procedure.is_standard => self.write_out(id, arguments),
            None => self.call_instance(id, arguments),
        }
    }

    fn write_out(&mut self, id: ProcedureId, arguments: Vec<Leaves>) -> Leaves {
        let procedure = &self.program.procedures[id];
        // Only a standard procedure that yields nothing, or has a `VAR` parameter, changes what it may have been given.
        let acts =
            procedure.signature.result.is_void() || procedure.signature.parameters.iter().any(|it| it.is_variable);
        for (&parameter, leaves) in procedure.parameters.iter().zip(arguments) {
            let leaves = if !acts && leaves.iter().all(is_simple) { leaves } else { self.pinned(leaves) };
            self.state.objects.insert(parameter, leaves);
        }
        for &local in &procedure.locals {
            let leaves = self.temporaries(&self.program.objects[local].ty);
            self.state.objects.insert(local, leaves);
        }
        let was_in_standard = std::mem::replace(&mut self.is_in_standard, true);
        let result = if procedure.is_left {
            let result = self.temporaries(&procedure.signature.result);
            self.leavable(Exit::Procedure(id), &procedure.body, &result);
            result
        } else {
            self.node(&procedure.body)
        };
        self.is_in_standard = was_in_standard;
        self.read(result)
    }

    fn call_instance(&mut self, id: ProcedureId, arguments: Vec<Leaves>) -> Leaves {
        let (signature, mut passed) = (&self.program.procedures[id].signature, Vec::new());
        let parameters = arguments.into_iter().zip(&signature.parameters);
        let key = (id, parameters.map(|(leaves, it)| self.bindings(leaves, it.is_variable, &mut passed)).collect());
        let instance = self.instance(key, &passed);
        instance.arguments.iter().zip(passed).for_each(|(argument, value)| self.out.store(&argument.whole(), value));
        self.out.emit(S::Gosub(instance.entry));
        self.out.effects += 1;
        // Which procedures are recursive is known only after the last `CALL`.
        if self.current.procedure.is_some() && self.depth_of(id).is_some() {
            self.current.recursive_calls += 1;
        }
        self.pass_error_on();
        let result = self.result_of(id);
        self.detached(&signature.result, result)
    }

    /// The leaves of a variable all have the same subscripts, so those are passed once.
    fn bindings(&mut self, leaves: Leaves, is_variable: bool, passed: &mut Vec<Value>) -> Vec<Binding> {
        let mut shared = None;
        let binding = |leaf| {
            let target = match leaf {
                Leaf::Procedure(id) => return Binding::Procedure(id),
                Leaf::Place(target) => target,
                Leaf::Value(value) if is_variable => {
                    let copy = self.scratch(&Shape { ty: value.ty, extents: Vec::new() });
                    self.out.store(&copy, value);
                    copy
                }
                Leaf::Value(value) => {
                    passed.push(value);
                    return Binding::Value(passed.len() - 1);
                }
            };
            // An instance does not ask whether what it is lent has a value.
            if target.subscripts.len() == target.variable.extents.len() {
                self.out.mark_as_set(&target);
            }
            let has_twin = target.variable.has_twin && target.subscripts.len() < target.variable.extents.len();
            let subscripts = shared.take().filter(|_| is_variable).unwrap_or_else(|| {
                passed.extend_from_slice(&target.subscripts);
                passed.len() - target.subscripts.len()..passed.len()
            });
            Binding::Reference(Variable { has_twin, ..target.variable }, shared.insert(subscripts).clone())
        };
        leaves.into_iter().map(binding).collect()
    }

    fn instance(&mut self, key: Key, passed: &[Value]) -> Rc<Instance> {
        let Instances { known, waiting, .. } = &mut self.state.instances;
        let new = |key: &Key| {
            let arguments = passed.iter().map(|value| self.out.fresh("", value.ty, &[], false)).collect();
            let instance = Rc::new(Instance { entry: self.out.label(), arguments });
            waiting.push_back((key.clone(), instance.clone()));
            instance
        };
        known.entry(key).or_insert_with_key(new).clone()
    }

    fn result_of(&mut self, id: ProcedureId) -> Leaves {
        let Procedure { name, signature, .. } = &self.program.procedures[id];
        let leaf = |shape: Shape| Leaf::Place(self.out.fresh(name, shape.ty, &shape.extents, false).whole());
        let new = || signature.result.shapes().into_iter().map(leaf).collect();
        self.state.instances.results.entry(id).or_insert_with(new).clone()
    }

    /// Writes out all instances that have been called, and those that they call.
    pub(in crate::elan) fn instances(&mut self) {
        while let Some(((id, bindings), instance)) = self.state.instances.waiting.pop_front() {
            let outer = std::mem::take(&mut self.out.frame);
            (self.current, self.out.spot) =
                (Current { procedure: Some(id), ..Current::default() }, self.program.procedures[id].spot);
            self.subroutine(id, &bindings, &instance);
            self.out.frame = outer;
        }
    }

    fn subroutine(&mut self, id: ProcedureId, bindings: &[Vec<Binding>], Instance { entry, arguments }: &Instance) {
        let (procedure, depth) = (&self.program.procedures[id], self.depth_of(id));
        let own = |it: &Variable| if depth.is_some() { self.out.private("", it.ty, &[], false) } else { it.clone() };
        let passed: Vec<_> = arguments.iter().map(own).collect();
        self.bind_parameters(procedure, bindings, &passed);
        let locals: Leaves = procedure.locals.iter().flat_map(|&local| self.object(local)).collect();
        places(&locals).for_each(|storage| self.current.note_storage(storage));
        let plain = places(&locals).map(|it| &it.variable).filter(|it| it.extents.is_empty());
        let twins: Vec<_> = plain.clone().filter(|it| it.has_twin).map(Variable::twin).collect();

        let (body, result) = (self.out.here(), self.result_of(id));
        self.leavable(Exit::Procedure(id), &procedure.body, &result);
        let privates = std::mem::take(&mut self.out.frame.privates);
        let kept: Vec<_> = privates.iter().chain(plain).chain(&twins).filter(|_| depth.is_some()).cloned().collect();
        let counted = depth.clone().zip(self.current.activations);
        let count = |step| {
            counted.iter().map(move |(it, _)| it.whole().assignment(it.value().with(Operator::Add, Value::int(step))))
        };
        let epilogue = |this: &mut Self| {
            count(-1).for_each(|statement| this.out.emit(statement));
            this.out.recall(&kept);
        };
        let is_guarded = self.state.errors.is_some();
        if !is_guarded {
            epilogue(self);
        }
        self.out.emit(S::Return);

        self.out.place(*entry);
        self.out.keep(&kept);
        count(1).for_each(|statement| self.out.emit(statement));
        if let Some((depth, most)) = &counted {
            let cause = format!("{} can be active {most} times at once", procedure.name);
            self.out.expect(&depth.value(), 1..=*most, ErrorKind::OutOfMemory, cause);
        }
        twins.iter().for_each(|twin| self.out.store(&twin.whole(), Value::int(0)));
        for (own, argument) in passed.iter().zip(arguments).filter(|_| depth.is_some()) {
            self.out.store(&own.whole(), argument.value());
        }
        if is_guarded {
            self.guard(body);
            epilogue(self);
        }
        self.out.emit(if is_guarded { S::Return } else { S::Goto(body) });
    }

    fn bind_parameters(&mut self, procedure: &Procedure, bindings: &[Vec<Binding>], passed: &[Variable]) {
        let leaf = |binding: &Binding| match binding.clone() {
            Binding::Value(index) => Leaf::Value(passed[index].value()),
            Binding::Procedure(id) => Leaf::Procedure(id),
            Binding::Reference(variable, subscripts) => {
                Leaf::Place(Target { variable, subscripts: passed[subscripts].iter().map(Variable::value).collect() })
            }
        };
        for (&parameter, bindings) in procedure.parameters.iter().zip(bindings) {
            self.state.objects.insert(parameter, bindings.iter().map(leaf).collect());
        }
    }
}

fn external_name(procedure: &Procedure) -> Option<&str> {
    let Action::Sequence(nodes) = &procedure.body.action else { return None };
    if let Action::External(name) = &nodes.first()?.action { Some(name) } else { None }
}
