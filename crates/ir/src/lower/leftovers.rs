//! Finds the variables in which a zero must keep its leftover bits.
//!
//! To the originals any number with an exponent of 0 is zero, and copying it copies its other bytes too. Programs that
//! keep characters or machine code in numbers depend on that. Holding those bits costs time at each use, so only the
//! variables do that which a program can be seen to fill or read byte by byte.

use mundart_dialect::Keyword as K;
use mundart_syntax::Script;
use mundart_syntax::ast::{Expr, ExprKind, Place, StatementKind as S};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// Names of variables and arrays, without a suffix.
pub type Names = FxHashSet<Rc<str>>;

fn place(expr: &Expr) -> Option<&Place> {
    if let ExprKind::Place(place) = &expr.kind { Some(place) } else { None }
}

/// The variables and arrays of `script` in which a zero keeps its leftover bits.
pub fn packed(script: &Script) -> Names {
    let (mut filled, mut read, mut counters, mut copies) =
        (Names::default(), Names::default(), Names::default(), vec![]);
    if ![K::Varptr, K::Mks, K::Mkd].into_iter().any(|it| script.mentions(it)) {
        return filled;
    }
    let (mut calculated, mut addressed) = (Names::default(), Names::default());
    let name = |place: &Place| place.name.text.clone();
    for (_, statement) in script.statements() {
        match &statement.kind {
            S::Let(to, Expr { kind: ExprKind::Function(K::Cvs | K::Cvd, _), .. }) => _ = filled.insert(name(to)),
            S::Let(to, Expr { kind: ExprKind::Binary(..), .. }) => _ = calculated.insert(name(to)),
            S::Let(to, from) => copies.extend(place(from).map(|from| (name(from), name(to)))),
            S::Swap(a, b) => copies.extend([(name(a), name(b)), (name(b), name(a))]),
            S::For(header) => _ = counters.insert(header.counter.text.clone()),
            _ => {}
        }
        for expr in statement.expressions() {
            if let ExprKind::Function(keyword @ (K::Varptr | K::Mks | K::Mkd), arguments) = &expr.kind {
                read.extend(arguments.iter().filter_map(place).map(name));
                addressed.extend(arguments.iter().filter_map(place).map(name).filter(|_| *keyword == K::Varptr));
            }
        }
    }
    let spread = |names: &mut Names, pairs: &[(Rc<str>, Rc<str>)]| {
        while let Some((_, to)) = pairs.iter().find(|(from, to)| names.contains(from) && !names.contains(to)) {
            names.insert(to.clone());
        }
    };
    // What is calculated with is a number, even if it comes from a file.
    filled.retain(|name| !calculated.contains(name));
    filled.extend(addressed);
    spread(&mut filled, &copies);
    spread(&mut read, &copies.into_iter().map(|(from, to)| (to, from)).collect::<Vec<_>>());
    filled.intersection(&read).filter(|name| !counters.contains(*name)).cloned().collect()
}
