//! `disable stop`.
//!
//! Where stops are disabled, an error is noted and the program goes on. A procedure starts in the state of its caller,
//! and gives that back when it ends. Where stops are enabled, an error ends one procedure after the other until it comes
//! to a caller that has disabled them, and if there is none it ends the program.
//!
//! All that is built on BASIC's `ON ERROR`, and a program that never says `disable stop` has none of it.

use super::Emitter;
use crate::builder::Label;
use crate::value::{Ty, Value};
use crate::variable::Variable;
use mundart_syntax::ast::{Binary, Command, Elan, Eumel, Relation, Resume, StatementKind as S};

#[derive(Clone)]
pub(super) struct Flags {
    handler: Label,
    is_disabled: Variable,
    /// Some caller has disabled stops.
    is_caught: Variable,
    /// `is error`
    pub has_failed: Variable,
}

impl Emitter<'_> {
    /// From here on, the program is one that may disable stops.
    pub(in crate::elan) fn expect_errors(&mut self) {
        if self.state.errors.is_none() {
            let [is_disabled, is_caught, has_failed] = [(); 3].map(|()| self.out.fresh("", Ty::Bool, &[], false));
            self.state.errors = Some(Flags { handler: self.out.label(), is_disabled, is_caught, has_failed });
        }
    }

    pub(super) fn disable_stop(&mut self) {
        if let Some(flags) = &self.state.errors {
            self.out.emit(S::OnError(flags.handler));
            self.out.store(&flags.is_disabled.whole(), Value::truth(true));
        }
    }

    pub(in crate::elan) fn enable_stop(&mut self) {
        self.state.errors.iter().for_each(|flags| self.out.store(&flags.is_disabled.whole(), Value::truth(false)));
        self.pass_error_on();
    }

    pub(super) fn clear_error(&mut self) {
        self.state.errors.iter().for_each(|flags| self.out.store(&flags.has_failed.whole(), Value::truth(false)));
    }

    /// Raises an error that has not been cleared again, unless stops are disabled.
    pub(super) fn pass_error_on(&mut self) {
        if let Some(Flags { is_disabled, has_failed, .. }) = &self.state.errors {
            // True is less than false.
            let is_due = has_failed.value().compared(Relation::LESS, is_disabled.value());
            self.out.only_if(is_due, S::Do(Value::of(Eumel::Elan(Elan::RaiseAgain), Ty::Int, []).expr));
        }
    }

    /// Runs a procedure's `body` as a subroutine of its own, so that a mere `RETURN` can end it.
    pub(super) fn guard(&mut self, body: Label) {
        let Some(Flags { is_disabled, is_caught, .. }) = self.state.errors.clone() else { return };
        let state = [is_disabled.clone(), is_caught.clone()];
        self.out.keep(&state);
        self.out.store(&is_caught.whole(), is_caught.value().binary(Binary::Or, is_disabled.value(), Ty::Bool));
        self.out.emit(S::Gosub(body));
        self.out.recall(&state);
    }

    pub(in crate::elan) fn handler(&mut self) {
        let Some(Flags { handler, is_disabled, is_caught, has_failed }) = self.state.errors.clone() else { return };
        let ([fatal, abort], resume) =
            ([self.out.label(), self.out.label()], |how| S::Command(Command::Resume(how), Vec::new()));
        self.out.place(handler);
        self.out.goto_unless(Value::of(Eumel::Elan(Elan::NoteError), Ty::Bool, [has_failed.value()]), fatal);
        self.out.store(&has_failed.whole(), Value::truth(true));
        self.out.only_if(is_disabled.value(), resume(Resume::Next));
        self.out.only_if(is_caught.value(), resume(Resume::Line(abort)));
        self.out.place(fatal);
        self.out.emit(S::OnError(0));
        self.out.place(abort);
        self.out.emit(S::Return);
    }
}
