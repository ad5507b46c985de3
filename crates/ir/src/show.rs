//! A unit as text, for people who want to see what a program has become.

use crate::{Exit, Jump, Kind, Op, Relation, Slot, Symbols, Type, Unit};
use mundart_syntax::Script;
use rustc_hash::FxHashMap;
use std::fmt::{Debug, Write};

struct Names<'a> {
    symbols: &'a Symbols,
    variables: FxHashMap<Slot, String>,
}

fn lower(word: impl Debug) -> String {
    format!("{word:?}").to_lowercase()
}

/// The name of a variant, without what it holds.
fn kind(value: impl Debug) -> String {
    lower(value).split([' ', '(']).next().unwrap_or_default().into()
}

fn sign(relation: Relation) -> String {
    use std::cmp::Ordering::{Equal, Greater, Less};
    [(Less, '<'), (Greater, '>'), (Equal, '=')].into_iter().filter(|it| relation.holds(it.0)).map(|it| it.1).collect()
}

impl Names<'_> {
    /// A constant's word is an integer if it is too small to be a real's.
    fn slot(&self, slot: Slot) -> String {
        match (self.variables.get(&slot), self.symbols.kind(slot)) {
            (Some(name), _) => name.clone(),
            (_, Kind::Constant(word)) if i32::try_from(word.int()).is_ok() => word.int().to_string(),
            (_, Kind::Constant(word)) => format!("{:?}", word.f64()),
            (_, Kind::Literal(text)) => format!("\"{}\"", text.escape_ascii()),
            _ => format!("t{}", slot.0),
        }
    }

    fn op(&self, op: &Op) -> String {
        let array = |view: &crate::View| self.symbols.array_name(view.array);
        let what = match op {
            Op::Move { .. } => String::new(),
            Op::Integer { op, .. } => format!("{}.int", lower(op)),
            Op::Real { op, format, .. } => format!("{}.{}", lower(op), kind(format)),
            Op::Function { function, format, .. } => format!("{}.{}", lower(function), kind(format)),
            Op::Compare { relation, .. } => format!("compare{}", sign(*relation)),
            Op::Check { min, max, .. } => format!("check {min}..{max}"),
            Op::Unless { access, .. } => format!("first call {}", lower(access)),
            Op::Element { view, .. } => format!("index of {}() at", array(view)),
            Op::Load { view, .. } => format!("load {}() at", array(view)),
            Op::Store { view, .. } => format!("store in {}() at", array(view)),
            Op::Call { service, .. } => format!("call {}", lower(service)),
            _ => kind(op),
        };
        let operands: Vec<_> = op.operands().into_iter().map(|slot| self.slot(slot)).collect();
        let result = op.result().map(|slot| format!("{} = ", self.slot(slot))).unwrap_or_default();
        format!("{result}{}", format!("{what} {}", operands.join(", ")).trim())
    }

    fn jump(&self, jump: &Jump) -> String {
        match jump {
            Jump::To(block) => format!("goto b{}", block.0),
            Jump::Branch { relation, ty, a, b, yes, no } => {
                let kind = if *ty == Type::Text { ".text" } else { "" };
                format!(
                    "if{kind} {} {} {} goto b{} else b{}",
                    self.slot(*a),
                    sign(*relation),
                    self.slot(*b),
                    yes.0,
                    no.0
                )
            }
            Jump::Switch { selector, targets, otherwise } => {
                let targets: Vec<_> = targets.iter().map(|block| format!("b{}", block.0)).collect();
                format!("on {} goto {} else b{}", self.slot(*selector), targets.join(", "), otherwise.0)
            }
            Jump::Loop { counter, body, done, .. } => {
                format!("loop {} goto b{} else b{}", self.slot(*counter), body.0, done.0)
            }
            Jump::Return => "return".into(),
            Jump::Exit(exit) => match &**exit {
                Exit::Raise(fault) => format!("raise {}: {}", lower(fault.kind), fault.cause),
                Exit::End => "end".into(),
                _ => "leave to the interpreter".into(),
            },
        }
    }
}

impl Unit {
    /// Each block with its operations, under the line that it comes from.
    pub fn show(&self, script: &Script, symbols: &Symbols) -> String {
        let variables = symbols.variables().map(|(name, slot)| (slot, name.to_string().replace(' ', "_"))).collect();
        let (names, mut text, mut last) = (Names { symbols, variables }, String::new(), None);
        let mut ids: Vec<_> = self.block_ids().collect();
        ids.sort_by_key(|&id| self.block(id).statement);
        for (id, block) in ids.into_iter().map(|id| (id, self.block(id))) {
            let line = script.line(block.statement).map(|line| line.listing(script.dialect));
            if std::mem::replace(&mut last, line.clone()) != line {
                _ = writeln!(text, "; {}", String::from_utf8_lossy(&line.unwrap_or_default()).trim());
            }
            let steps = block.ops.iter().map(|op| names.op(op)).chain([names.jump(&block.jump)]);
            _ = writeln!(text, "{:7}{}", format!("b{}:", id.0), steps.collect::<Vec<_>>().join("\n       "));
        }
        text
    }
}
