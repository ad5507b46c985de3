//! Rewrites one block for a given set of narrow holders.

use super::{Holder, Refusals, Restore, WayBack};
use crate::symbols::Pool;
use crate::{Block, BlockId, Exit, Fault, IntegerOp, Jump, Kind, Op, OpId, Slot, Symbols, Type, Unit};
use mundart_dialect::ErrorKind;
use mundart_numbers::{Format, Function, Operator};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) struct Rewritten {
    pub block: Block,
    pub way_back: WayBack,
    /// The narrow holders that this block gives a value that need not be narrow. If there are any, it is void.
    pub widened: Vec<Holder>,
}

/// The integer that stands for a value of the plain block.
#[derive(Clone, Copy)]
struct StandIn {
    slot: Slot,
    /// The value's type in the plain block.
    ty: Type,
    /// It is known to fit in 16 bits.
    short: bool,
}

struct Rewriter<'a> {
    symbols: &'a mut Symbols,
    narrow: &'a FxHashMap<Holder, Type>,
    plain: &'a Block,
    /// The plain operation being rewritten.
    origin: u32,
    may_guess: bool,
    stand_ins: FxHashMap<Slot, StandIn>,
    /// The temporaries that hold a character.
    characters: FxHashSet<Slot>,
    temporaries: usize,
    output: Rewritten,
}

pub(super) fn rewrite(
    unit: &Unit,
    id: BlockId,
    symbols: &mut Symbols,
    refusals: &Refusals,
    narrow: &FxHashMap<Holder, Type>,
) -> Rewritten {
    let plain = unit.block(id);
    let block = Block { ops: Vec::new(), jump: Jump::Return, sites: Vec::new(), ..*plain };
    let output = Rewritten { block, way_back: WayBack::default(), widened: Vec::new() };
    let (stand_ins, characters) = Default::default();
    let mut rewriter =
        Rewriter { symbols, narrow, plain, origin: 0, may_guess: true, stand_ins, characters, temporaries: 0, output };
    for op in &plain.ops {
        rewriter.may_guess = !refusals.contains(&OpId { block: id, index: rewriter.origin });
        rewriter.follow_characters(op);
        if rewriter.as_integer(op).is_none() {
            rewriter.as_it_is(op.clone());
        }
        rewriter.origin += 1;
    }
    rewriter.output.block.jump = rewriter.jump(plain.jump.clone());
    rewriter.output.block.sites.extend(plain.sites.last());
    rewriter.output
}

impl Rewriter<'_> {
    /// Notes where `op` gives a character, and where it gives a narrow holder a string that need not be one.
    fn follow_characters(&mut self, op: &Op) {
        match *op {
            Op::Character { to, .. } | Op::CharacterAt { to, .. } => _ = self.characters.insert(to),
            Op::Load { to, view, ty: Type::Text, .. } if self.narrow.contains_key(&Holder::Array(view.array)) => {
                self.characters.insert(to);
            }
            Op::Move { to, from, ty: Type::Text } if self.is_character(from) => _ = self.characters.insert(to),
            Op::Move { to, ty: Type::Text, .. } => self.widen(Holder::Variable(to)),
            Op::Store { view, from, ty: Type::Text, .. } if !self.is_character(from) => {
                self.widen(Holder::Array(view.array));
            }
            _ => {}
        }
    }

    fn is_character(&self, slot: Slot) -> bool {
        match self.symbols.kind(slot) {
            Kind::Literal(bytes) => bytes.len() <= 1,
            Kind::Temporary { .. } => self.characters.contains(&slot),
            _ => self.narrow.get(&Holder::Variable(slot)) == Some(&Type::Text),
        }
    }

    fn widen(&mut self, holder: Holder) {
        self.output.widened.extend(self.narrow.contains_key(&holder).then_some(holder));
    }

    /// Emits the integer form of `op`, if it has one.
    fn as_integer(&mut self, op: &Op) -> Option<()> {
        match *op {
            Op::Move { to, from, ty: Type::Real(format) } => {
                let from = if self.symbols.is_temporary(to) {
                    let source = self.whole(from, format)?;
                    self.stand_in(to, to, Type::Real(format), source.short);
                    source.slot
                } else {
                    self.for_holder(Holder::Variable(to), from, format)?
                };
                self.emit(Op::Move { to, from, ty: Type::Int });
            }
            Op::Store { view, index, from, ty: Type::Real(format) } => {
                let from = self.for_holder(Holder::Array(view.array), from, format)?;
                self.emit(Op::Store { view, index, from, ty: Type::Int });
            }
            Op::Load { to, view, index, ty: ty @ Type::Real(_) } => {
                self.narrow.get(&Holder::Array(view.array))?;
                self.produce(Op::Load { to, view, index, ty: Type::Int }, to, ty);
            }
            Op::Real { op, format, to, a, b, .. } if self.may_guess => {
                let op = match op {
                    Operator::Add => IntegerOp::Add,
                    Operator::Subtract => IntegerOp::Subtract,
                    Operator::Multiply => IntegerOp::Multiply,
                    Operator::Divide if self.is_only_floored(to) => IntegerOp::FloorDivide,
                    Operator::Divide | Operator::Power => return None,
                };
                let (a, b) = (self.whole(a, format)?.slot, self.whole(b, format)?.slot);
                self.produce(Op::Integer { op, to, a, b }, to, Type::Real(format));
            }
            Op::Function { function, format, to, from } => self.function(function, format, to, from)?,
            Op::Guess { format, to, from } if self.may_guess => {
                self.produce(Op::Narrow { format, to, from, floor: false }, to, Type::Real(format));
            }
            Op::Compare { relation, ty, to, a, b } => {
                let (a, b) = self.comparable(ty, a, b)?;
                self.emit(Op::Compare { relation, ty: Type::Int, to, a, b });
            }
            Op::Float { format, to, from } => {
                let from = self.plain_form(from);
                // Only the quotient of -32768 \ -1 is larger, and that is a temporary.
                let short = !self.symbols.is_temporary(from);
                self.stand_in(to, from, Type::Real(format), short);
            }
            Op::Convert { source, target, to, from } => {
                let source = self.whole(from, source)?;
                self.stand_in(to, source.slot, Type::Real(target), source.short);
            }
            Op::Round { format, to, from, rechecked } => {
                let source = self.whole(from, format)?;
                if !(source.short || rechecked && self.is_used_at_once(to)) {
                    let fault = Fault::new(ErrorKind::Overflow, crate::op::NOT_AN_INTEGER).into();
                    self.emit(Op::Check { value: source.slot, min: i16::MIN.into(), max: i16::MAX.into(), fault });
                }
                self.stand_in(to, source.slot, Type::Int, true);
            }
            Op::Floor { format, to, from } => {
                let source = self.whole(from, format)?;
                self.stand_in(to, source.slot, Type::Int, source.short);
            }
            _ => return None,
        }
        Some(())
    }

    /// Is `INT` the only user of this result of the current operation? Then it may be rounded down at once.
    fn is_only_floored(&self, result: Slot) -> bool {
        let [Op::Function { function: Function::Floor, from, .. }, ref rest @ ..] =
            self.plain.ops[self.origin as usize + 1..]
        else {
            return false;
        };
        from == result && !rest.iter().flat_map(Op::operands).chain(self.plain.jump.operands()).any(|it| it == result)
    }

    /// Does this result of the current operation reach its user before anything can fail in another way?
    fn is_used_at_once(&self, result: Slot) -> bool {
        let mut rest = self.plain.ops[self.origin as usize + 1..].iter();
        let next = rest.find(|op| !matches!(op, Op::Round { .. }));
        next.is_some_and(|op| op.operands().into_iter().any(|it| it == result))
    }

    fn function(&mut self, function: Function, format: Format, to: Slot, from: Slot) -> Option<()> {
        let (zero, ty) = (self.symbols.integer(0), Type::Real(format));
        match (function, self.whole(from, format)) {
            (
                Function::Floor
                | Function::Truncate
                | Function::Settle
                | Function::SettleLimit
                | Function::SettleInteger,
                Some(source),
            ) => self.stand_in(to, source.slot, ty, source.short),
            _ if !self.may_guess => return None,
            (Function::Floor, None) => self.produce(Op::Narrow { format, to, from, floor: true }, to, ty),
            (Function::Negate, Some(StandIn { slot: b, .. })) => {
                self.produce(Op::Integer { op: IntegerOp::Subtract, to, a: zero, b }, to, ty);
            }
            (Function::Abs, Some(StandIn { slot: a, .. })) => {
                self.produce(Op::Integer { op: IntegerOp::Distance, to, a, b: zero }, to, ty);
            }
            _ => return None,
        }
        Some(())
    }

    /// The integer to put in `holder` for the value `from`, if the holder is narrow and can stay so.
    fn for_holder(&mut self, holder: Holder, from: Slot, format: Format) -> Option<Slot> {
        self.narrow.get(&holder)?;
        let source = self.whole(from, format);
        if source.is_none() {
            self.widen(holder);
        }
        Some(source?.slot)
    }

    /// Integers that compare as `a` and `b` do.
    fn comparable(&mut self, ty: Type, a: Slot, b: Slot) -> Option<(Slot, Slot)> {
        match ty {
            Type::Real(format) => Some((self.whole(a, format)?.slot, self.whole(b, format)?.slot)),
            Type::Text => (self.is_character(a) && self.is_character(b)).then_some((a, b)),
            Type::Int => None,
        }
    }

    fn jump(&mut self, mut jump: Jump) -> Jump {
        match &mut jump {
            Jump::Branch { ty, a, b, .. } => match self.comparable(*ty, *a, *b) {
                Some((left, right)) => (*ty, *a, *b) = (Type::Int, left, right),
                None => (*a, *b) = (self.plain_form(*a), self.plain_form(*b)),
            },
            Jump::Loop { counter, ty, .. } if self.narrow.contains_key(&Holder::Variable(*counter)) => *ty = Type::Int,
            Jump::Switch { selector, .. } => *selector = self.plain_form(*selector),
            Jump::Exit(exit) => {
                if let Exit::Command(values) = &mut **exit {
                    values.iter_mut().for_each(|value| *value = self.plain_form(*value));
                }
            }
            _ => {}
        }
        jump
    }

    fn as_it_is(&mut self, mut op: Op) {
        op.for_each_operand(|slot| *slot = self.plain_form(*slot));
        self.emit(op);
    }

    /// The integer form of a value that is in `format` in the plain block, if it has one.
    fn whole(&mut self, slot: Slot, format: Format) -> Option<StandIn> {
        let Some(word) = self.symbols.value(slot) else { return self.known(slot) };
        let value = crate::op::small_integer(format, word)?;
        Some(StandIn { slot: self.symbols.integer(value), ty: Type::Real(format), short: i16::try_from(value).is_ok() })
    }

    fn known(&self, slot: Slot) -> Option<StandIn> {
        match self.narrow.get(&Holder::Variable(slot)) {
            Some(&ty @ Type::Real(_)) => Some(StandIn { slot, ty, short: false }),
            _ => self.stand_ins.get(&slot).copied(),
        }
    }

    /// A slot that holds the value just as the plain block does.
    fn plain_form(&mut self, slot: Slot) -> Slot {
        match self.known(slot) {
            Some(StandIn { slot: from, ty: Type::Real(format), .. }) => {
                let to = self.symbols.temporary(Pool::Tuning, self.temporaries);
                self.temporaries += 1;
                self.emit(Op::Float { format, to, from });
                to
            }
            Some(alias) => alias.slot,
            None => slot,
        }
    }

    /// Emits `op`, which leaves an integer in `to` where the plain block has a `ty`.
    fn produce(&mut self, op: Op, to: Slot, ty: Type) {
        self.emit(op);
        self.stand_in(to, to, ty, false);
    }

    fn stand_in(&mut self, to: Slot, from: Slot, ty: Type, short: bool) {
        self.stand_ins.insert(to, StandIn { slot: from, ty, short });
        self.output.way_back.restores.push(Restore { to, from, ty, set_by: self.origin });
    }

    fn emit(&mut self, op: Op) {
        self.output.block.ops.push(op);
        self.output.block.sites.push(self.plain.sites[self.origin as usize]);
        self.output.way_back.origins.push(self.origin);
    }
}
