//! Visiting the expressions and places of a statement, for checks that do not run it.

use crate::ast::{Channel, Expr, ExprKind, Place, PrintItem, Statement, StatementKind as S};

/// Something that a statement mentions.
#[derive(Clone, Copy, Debug)]
pub enum Part<'a> {
    /// A whole expression.
    Value(&'a Expr),
    /// A place that it assigns to.
    Target(&'a Place),
}

impl Statement {
    /// Its parts, with each place after the values that it needs. `DIM` mentions only its sizes, and `FOR` and
    /// `NEXT` do not mention their counters.
    pub fn parts(&self) -> Vec<Part<'_>> {
        let (values, targets): (Vec<&Expr>, Vec<&Place>) = match &self.kind {
            S::Let(place, value) | S::Justify(_, place, value) => (vec![value], vec![place]),
            S::Overwrite { place, start, count, value } => {
                ([start].into_iter().chain(count).chain([value]).collect(), vec![place])
            }
            S::Swap(a, b) => (vec![], vec![a, b]),
            S::Dim(places) => (places.iter().flat_map(|place| &place.subscripts).collect(), vec![]),
            S::DefFn(definition) => (definition.body.iter().collect(), vec![]),
            S::FnReturn(_, value) => (value.iter().collect(), vec![]),
            S::GetKeys(places) | S::Read(places) | S::Call(_, places) => (vec![], places.iter().collect()),
            S::Do(value)
            | S::Computed(value, _)
            | S::DefUsr(_, value)
            | S::If(value)
            | S::On(value, ..)
            | S::While(value) => (vec![value], vec![]),
            S::For(header) => ([&header.start, &header.limit].into_iter().chain(&header.step).collect(), vec![]),
            S::Print(channel, items) => {
                (channel.file().into_iter().chain(items.iter().flat_map(PrintItem::values)).collect(), vec![])
            }
            S::Write(channel, values) => (channel.file().into_iter().chain(values).collect(), vec![]),
            S::Input(input) => (input.file.iter().collect(), input.places.iter().collect()),
            S::Field(file, fields) => (
                [file].into_iter().chain(fields.iter().map(|(width, _)| width)).collect(),
                fields.iter().map(|(_, place)| place).collect(),
            ),
            S::Simple(_, values) | S::Command(_, values) => (values.iter().collect(), vec![]),
            _ => (vec![], vec![]),
        };
        let targets =
            targets.into_iter().flat_map(|it| it.subscripts.iter().map(Part::Value).chain([Part::Target(it)]));
        values.into_iter().map(Part::Value).chain(targets).collect()
    }

    /// Every expression in it, however deep, each before those that it holds.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let whole =
            self.parts().into_iter().filter_map(|part| if let Part::Value(it) = part { Some(it) } else { None });
        whole.flat_map(Expr::descendants)
    }

    /// Every variable and element that it reads, and then those that it assigns to.
    pub fn places(&self) -> impl Iterator<Item = &Place> {
        let read = self.expressions().filter_map(|it| if let ExprKind::Place(it) = &it.kind { Some(it) } else { None });
        read.chain(self.targets())
    }

    /// The places that it assigns to.
    pub fn targets(&self) -> impl Iterator<Item = &Place> {
        self.parts().into_iter().filter_map(|part| if let Part::Target(it) = part { Some(it) } else { None })
    }
}

impl Channel {
    fn file(&self) -> Option<&Expr> {
        if let Channel::File(number) = self { Some(number) } else { None }
    }
}

impl PrintItem {
    fn values(&self) -> Vec<&Expr> {
        match self {
            PrintItem::Value(value) | PrintItem::Tab(value) | PrintItem::Spaces(value) => vec![value],
            PrintItem::Using(format, values) => [format].into_iter().chain(values).collect(),
            PrintItem::Zone | PrintItem::PrinterMark | PrintItem::NewLine => vec![],
        }
    }
}

impl Expr {
    /// The expressions that it is made of.
    pub fn operands(&self) -> Vec<&Expr> {
        match &self.kind {
            ExprKind::Number(_) | ExprKind::Text(_) | ExprKind::Image(_) => vec![],
            ExprKind::Place(Place { subscripts: all, .. })
            | ExprKind::Function(_, all)
            | ExprKind::Defined(_, all)
            | ExprKind::Primitive(_, all) => all.iter().collect(),
            ExprKind::Within(a, ..)
            | ExprKind::Negate(a)
            | ExprKind::Not(a)
            | ExprKind::Usr(_, a)
            | ExprKind::FileNumber(a) => vec![a],
            ExprKind::Binary(_, a, b) => vec![a, b],
            ExprKind::Flawed(a, _) => a.as_deref().into_iter().collect(),
        }
    }

    /// Itself and all that it holds, from left to right.
    pub fn descendants(&self) -> impl Iterator<Item = &Expr> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || waiting.pop().inspect(|next| waiting.extend(next.operands().into_iter().rev())))
    }
}
