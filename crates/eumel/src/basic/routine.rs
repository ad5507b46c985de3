//! Functions, as subroutines.
//!
//! Arguments and the result pass through variables of their own. A routine that calls any other keeps its private
//! variables on entry and recalls them on exit, which is all that recursion needs. Since they are known only once
//! its body is read, the entry comes last:
//!
//! ```text
//! GOTO after │ body: … │ exit: recall, RETURN │ entry: keep, take the arguments, GOTO body │ after:
//! ```

use crate::builder::{Builder, Frame, Label};
use crate::value::{Ty, Value};
use crate::variable::Variable;
use mundart_syntax::ast::StatementKind as S;

#[derive(Clone)]
pub(crate) struct Routine {
    entry: Label,
    pub arguments: Vec<Variable>,
    pub result: Variable,
}

/// A routine whose body is being read.
pub(crate) struct Open {
    pub routine: Routine,
    pub parameters: Vec<Variable>,
    /// What the body assigns its value to.
    pub result: Variable,
    pub exit: Label,
    body: Label,
    after: Label,
    outer: Frame,
}

impl Builder {
    pub(crate) fn routine(&mut self, parameters: impl Iterator<Item = Ty>, result: Ty) -> Routine {
        let outer = std::mem::take(&mut self.frame);
        let arguments = parameters.map(|ty| self.private("", ty, &[], false)).collect();
        let routine = Routine { entry: self.label(), arguments, result: self.private("", result, &[], false) };
        self.frame = outer;
        routine
    }

    pub(crate) fn open(&mut self, routine: Routine, name: &str, parameters: &[String]) -> Open {
        let (outer, exit, after) = (std::mem::take(&mut self.frame), self.label(), self.label());
        self.goto(after);
        let parameter = |(name, argument): (&String, &Variable)| self.private(name, argument.ty, &[], false);
        let parameters = parameters.iter().zip(&routine.arguments).map(parameter).collect();
        let result = self.private(name, routine.result.ty, &[], true);
        Open { routine, parameters, result, exit, body: self.here(), after, outer }
    }

    pub(crate) fn close(&mut self, Open { routine, parameters, result, exit, body, after, outer }: Open) {
        self.place(exit);
        let value = self.fetch(&result.whole());
        self.assign(&routine.result.whole(), value);

        let Frame { mut privates, has_calls } = std::mem::replace(&mut self.frame, outer);
        privates.retain(|variable| variable.extents.is_empty());
        let twins: Vec<_> = privates.iter().filter(|it| it.has_twin).map(Variable::twin).collect();
        let kept: Vec<_> = privates.iter().chain(&twins).filter(|_| has_calls).cloned().collect();
        self.recall(&kept);
        self.emit(S::Return);

        self.place(routine.entry);
        self.keep(&kept);
        twins.iter().for_each(|twin| self.assign(&twin.whole(), Value::int(0)));
        parameters.iter().zip(&routine.arguments).for_each(|(it, argument)| self.assign(&it.whole(), argument.value()));
        self.goto(body);
        self.place(after);
    }

    /// The `arguments` have the parameters' types.
    pub(crate) fn call(&mut self, routine: &Routine, arguments: Vec<Value>) -> Value {
        routine.arguments.iter().zip(arguments).for_each(|(argument, value)| self.assign(&argument.whole(), value));
        self.gosub(routine.entry);
        self.pin(routine.result.value())
    }

    pub(crate) fn gosub(&mut self, label: Label) {
        self.note_call();
        self.emit(S::Gosub(label));
    }

    pub(crate) fn note_call(&mut self) {
        self.frame.has_calls = true;
        self.effects += 1;
    }
}
