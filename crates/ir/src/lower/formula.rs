//! Sums and products as BASC compiles them. It reorders their terms, which shows in how they are rounded.
//!
//! | As written | As compiled |
//! |---|---|
//! | `X/3`, `X-3` | `X*.333333`, `X+-3` |
//! | `A-(B-C)`, `A/B/C` | `A+C-B`, `A/(B*C)` |
//! | `2+A+SIN(B)+1` | `SIN(B)+A+3`: what needs calculating comes first, then variables, then constants |
//! | `(X+1)*3` | `X*3+3` |
//!
//! The operands are lowered in the order of the text. They become the leaves of a [`Term`], which is rearranged and
//! then lowered itself. A change of type ends a term, so all its leaves have one.

use super::{Lowered, Lowerer, Value};
use mundart_numbers::Operator::{self, Add, Divide, Multiply, Power, Subtract};
use mundart_numbers::{Format, Function, Word};
use mundart_syntax::ast::Type::{Integer, Single, Text};
use mundart_syntax::ast::{self, Binary, Expr, ExprKind};

#[derive(Clone)]
enum Term {
    Constant(Word),
    Variable(Value),
    Calculated(Value),
    Of(Box<Term>, Operator, Box<Term>),
}

use Term::{Calculated, Constant, Of, Variable};

fn of(a: Term, op: Operator, b: Term) -> Term {
    Of(a.into(), op, b.into())
}

/// The operator that takes `op`'s operand the same way, and the one that takes it the other way.
fn family(op: Operator) -> [Operator; 2] {
    if matches!(op, Add | Subtract) { [Add, Subtract] } else { [Multiply, Divide] }
}

impl Term {
    /// Terms of a higher rank go first.
    fn rank(&self) -> u8 {
        match self {
            Constant(_) => 0,
            Variable(_) => 1,
            Calculated(_) | Of(..) => 2,
        }
    }

    /// Builds it again with `rule`, from the leaves up.
    fn rebuilt(self, rule: &impl Fn(Term, Operator, Term) -> Term) -> Term {
        match self {
            Of(a, op, b) => rule(a.rebuilt(rule), op, b.rebuilt(rule)),
            leaf => leaf,
        }
    }
}

/// The rules, for numbers of one format. A constant that would overflow is left to be calculated.
#[derive(Clone, Copy)]
struct Algebra(Format);

impl Algebra {
    fn folded(self, a: Term, op: Operator, b: Term) -> Term {
        match (&a, &b) {
            (&Constant(x), &Constant(y)) => self.0.operate(op, x, y).map_or(of(a, op, b), Constant),
            _ => of(a, op, b),
        }
    }

    /// What happens as the text is read: a constant is added or multiplied, never subtracted or divided by.
    fn read(self, a: Term, op: Operator, b: Term) -> Term {
        let inverse = match (&a, op, &b) {
            (Constant(_), ..) => None,
            (_, Subtract, &Constant(x)) => self.0.apply(Function::Negate, x).ok(),
            (_, Divide, &Constant(x)) => self.0.operate(Divide, self.0.from_int(1), x).ok(),
            _ => None,
        };
        match inverse {
            Some(inverse) => of(a, family(op)[0], Constant(inverse)),
            None => self.folded(a, op, b),
        }
    }

    /// Opens brackets, gathers divisors and constants, and multiplies out.
    fn gather(self, a: Term, op: Operator, b: Term) -> Term {
        match (a, op, b) {
            (Of(x, Add, c), Multiply, b @ Constant(_)) if matches!(*c, Constant(_)) => {
                self.gather(self.gather(*x, Multiply, b.clone()), Add, self.folded(*c, Multiply, b))
            }
            (a, op, b) => self.append(a, op, b),
        }
    }

    fn append(self, a: Term, op: Operator, b: Term) -> Term {
        let [plain, inverse] = family(op);
        match (a, op, b) {
            (a, _, Of(y, inner, z)) if family(inner)[0] == plain => {
                let (left, right) = (self.append(a, if op == inner { plain } else { inverse }, *z), *y);
                match (op, inner, right) {
                    (Divide, Divide, c @ Constant(_)) => self.again(self.read(left, op, c)),
                    (.., right) => self.gather(left, op, right),
                }
            }
            (a @ (Variable(_) | Calculated(_) | Of(..)), Subtract, b @ Constant(_)) => self.again(self.read(a, op, b)),
            (Of(x, Divide, y), Divide, b) => of(*x, Divide, of(*y, Multiply, b)),
            (Of(x, Divide, y), Multiply, b) => of(of(*x, Multiply, b), Divide, *y),
            (a, Divide, b) => of(a, Divide, b),
            (Of(x, inner, c), _, b @ Constant(_)) if [op, inner] == [plain; 2] && matches!(*c, Constant(_)) => {
                of(*x, op, self.folded(*c, op, b))
            }
            (a, op, b) => sorted(a, op, b, &|a, op, b| self.gather(a, op, b)),
        }
    }

    fn again(self, term: Term) -> Term {
        match term {
            Of(a, op @ (Add | Multiply), b) => self.append(*a, op, *b),
            other => other,
        }
    }

    fn rearranged(self, term: Term) -> Term {
        fn sort(a: Term, op: Operator, b: Term) -> Term {
            sorted(a, op, b, &sort)
        }
        term.rebuilt(&|a, op, b| self.gather(a, op, b)).rebuilt(&sort)
    }

    /// Is it a term that `op` changes nothing with?
    fn is_neutral(self, op: Operator, term: &Term) -> bool {
        matches!(*term, Constant(x) if self.0.compare(x, self.0.from_int((family(op)[0] == Multiply).into())).is_eq())
    }
}

/// `a op b`, with `b` moved ahead of the terms of a lower rank. `join` builds each new term.
fn sorted(a: Term, op: Operator, b: Term, join: &dyn Fn(Term, Operator, Term) -> Term) -> Term {
    match a {
        Of(x, inner, y) if family(inner) == family(op) && b.rank() > y.rank() => join(join(*x, op, b), inner, *y),
        a if op == family(op)[0] && b.rank() > a.rank() => join(b, op, a),
        a => of(a, op, b),
    }
}

impl Lowerer<'_> {
    /// The value of a sum or product.
    pub(super) fn formula(&mut self, expr: &Expr) -> Lowered<Value> {
        let (term, ty) = self.term(expr)?;
        self.finish_term(term, ty)
    }

    fn term(&mut self, expr: &Expr) -> Lowered<(Term, ast::Type)> {
        let (op, left, right) = match &expr.kind {
            ExprKind::Binary(Binary::Arithmetic(op), left, right) if *op != Power => (*op, left, right),
            kind => {
                let is_variable = matches!(kind, ExprKind::Place(place) if place.subscripts.is_empty());
                return self.expression(expr).map(|value| (self.leaf(value, is_variable), value.ty));
            }
        };
        let ((a, a_type), (b, b_type)) = (self.term(left)?, self.term(right)?);
        self.point_at(expr.at);
        let ty = a_type.max(b_type).max(if op == Divide { Single } else { Integer });
        if matches!(ty, Integer | Text) {
            let (a, b) = (self.finish_term(a, a_type)?, self.finish_term(b, b_type)?);
            let value = if a_type == Text && op == Add { self.join(a, b)? } else { self.integer_step(a, op, b)? };
            return Ok((self.leaf(value, false), value.ty));
        }
        let (a, b) = (self.widened(a, a_type, ty)?, self.widened(b, b_type, ty)?);
        Ok((Algebra(self.format(ty)).read(a, op, b), ty))
    }

    fn leaf(&self, value: Value, is_variable: bool) -> Term {
        match self.symbols.value(value.slot).filter(|_| value.ty != Text) {
            Some(word) => Constant(word),
            None if is_variable => Variable(value),
            None => Calculated(value),
        }
    }

    /// The order of integers does not matter, but a constant result does.
    fn integer_step(&mut self, a: Value, op: Operator, b: Value) -> Lowered<Value> {
        let known = [a, b].map(|it| self.symbols.value(it.slot).filter(|_| it.ty == Integer).map(Word::int));
        let exact = match (known, op) {
            ([Some(a), Some(b)], Add) => Some(a + b),
            ([Some(a), Some(b)], Subtract) => Some(a - b),
            ([Some(a), Some(b)], _) => Some(a * b),
            _ => None,
        };
        match exact.filter(|&it| i16::try_from(it).is_ok()) {
            Some(result) => Ok(self.constant(result)),
            None => self.arithmetic(op, a, b),
        }
    }

    fn widened(&mut self, term: Term, from: ast::Type, to: ast::Type) -> Lowered<Term> {
        if from == to {
            return Ok(term);
        }
        let value = self.finish_term(term, from).and_then(|value| self.convert(value, to))?;
        Ok(self.leaf(value, false))
    }

    fn finish_term(&mut self, term: Term, ty: ast::Type) -> Lowered<Value> {
        self.lower_term(Algebra(self.format(ty)).rearranged(term), ty)
    }

    fn lower_term(&mut self, term: Term, ty: ast::Type) -> Lowered<Value> {
        let algebra = Algebra(self.format(ty));
        match term {
            Constant(word) => Ok(self.known(word, ty)),
            Variable(value) | Calculated(value) => Ok(value),
            Of(a, op, b) if algebra.is_neutral(op, &b) => self.lower_term(*a, ty),
            Of(a, op, b) => match algebra.read(*a, op, *b) {
                Of(a, op, b) => {
                    let (a, b) = (self.lower_term(*a, ty)?, self.lower_term(*b, ty)?);
                    self.arithmetic(op, a, b)
                }
                constant => self.lower_term(constant, ty),
            },
        }
    }
}
