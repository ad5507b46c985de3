//! What the names mean.
//!
//! A name is looked for from the inside out:
//!
//! ```text
//! procedure ─▶ packet ─▶ this CALL ─▶ earlier CALLs and what packets define ─▶ BASIC ─▶ the standard packets
//! ```
//!
//! Procedures of one name do not hide each other unless they take the same types.

use crate::elan::checked::{ObjectId, ProcedureId, RefinementId};
use crate::elan::types::Type;
use crate::value::Value;
use std::collections::HashMap;

#[derive(Clone)]
pub(super) enum Meaning {
    Object(ObjectId),
    Denoter(Value),
    Type(Type),
    Procedure(ProcedureId),
    Refinement(RefinementId),
    /// Its declaration has a fault.
    Faulty,
}

/// The meanings of each name, with the latest last.
#[derive(Default)]
pub(super) struct Scope(HashMap<String, Vec<Meaning>>);

impl Scope {
    /// The latest comes first.
    pub(super) fn meanings(&self, name: &str) -> impl Iterator<Item = &Meaning> + use<'_> {
        self.0.get(name).into_iter().flatten().rev()
    }

    pub(super) fn add(&mut self, name: &str, meaning: Meaning) {
        self.0.entry(name.into()).or_default().push(meaning);
    }

    /// Takes over the names of `inner` that are `wanted`. A refinement never outlives its body.
    pub(super) fn adopt(&mut self, inner: Scope, wanted: impl Fn(&str) -> bool) {
        for (name, meanings) in inner.0.into_iter().filter(|(name, _)| wanted(name)) {
            self.0
                .entry(name)
                .or_default()
                .extend(meanings.into_iter().filter(|it| !matches!(it, Meaning::Refinement(_))));
        }
    }
}

/// The scopes that outlast a `CALL`.
#[derive(Default)]
pub(in crate::elan) struct Lasting {
    pub(super) standard: Scope,
    pub(super) earlier: Scope,
    pub(super) packets: usize,
}
