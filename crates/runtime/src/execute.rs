//! The meaning of every operation.

use crate::{Done, Entry, Halt, Machine, Stop, Text};
use mundart_dialect::{ErrorKind, Quirk, Rounding};
use mundart_ir::{
    IntegerOp, NOT_AN_INTEGER, Op, SMALL, Service, Slot, Type, floor_integer, floor_quotient, small_integer,
};
use mundart_numbers::{Exception, Format, Function, Outcome, Word};
use std::cmp::Ordering;

impl Machine {
    /// Carries out `op` on the frame.
    pub fn execute(&mut self, op: &Op) -> Done {
        let (to, word) = match *op {
            Op::Move { to, from, .. } | Op::Guess { to, from, .. } => (to, self.word(from)),
            Op::Integer { op, to, a, b } => (to, integer(op, self.int(a), self.int(b))?),
            Op::Real { op, format, to, a, b, negative_zero } => match format.operate(op, self.word(a), self.word(b)) {
                Err(Exception::DivisionByZero(largest)) if negative_zero && self.word(a).f64() == 0.0 => {
                    (to, self.excuse(Exception::DivisionByZero(Word::from_f64(-largest.f64())))?)
                }
                outcome => (to, self.settle(outcome)?),
            },
            Op::Function { function: Function::Tan, format, to, from } if self.dialect.has(Quirk::StandardRoutines) => {
                (to, self.settle(crate::basicode::tangent(format, self.word(from)))?)
            }
            Op::Function { function, format, to, from } => (to, self.settle(format.apply(function, self.word(from)))?),
            Op::Compare { relation, ty, to, a, b } => {
                (to, Word::from_int(-i64::from(relation.holds(self.compare(ty, self.word(a), self.word(b))))))
            }
            Op::Float { format, to, from } => (to, format.from_int(self.int(from))),
            Op::Round { format, to, from, .. } => (to, Word::from_int(round(format, self.word(from))?.into())),
            Op::Floor { format, to, from } => (to, floor_integer(format, self.word(from))),
            Op::Convert { source, target, to, from } => (to, self.settle(source.convert(self.word(from), target))?),
            Op::Narrow { format, to, from, floor } => {
                (to, narrow(format, self.word(from), floor).ok_or(Stop::WrongGuess)?)
            }
            Op::Check { value, min, max, ref fault } => {
                let holds = (min.into()..=max.into()).contains(&self.int(value));
                return if holds { Ok(()) } else { Err((**fault).clone().into()) };
            }
            Op::Unless { flag, ref access } => {
                return if self.word(flag) == Word::ZERO { self.access(access, &[]).map(drop) } else { Ok(()) };
            }
            Op::Element { to, view, ref subscripts, base } => {
                (to, Word(self.element(view.array, subscripts, base)? as u64))
            }
            Op::Load { to, view, index, .. } => (to, *self.located(view.array, index)),
            Op::Store { view, index, from, .. } => {
                *self.located(view.array, index) = self.word(from);
                return Ok(());
            }
            Op::Length { to, text } => (to, Word(Text::of(self.word(text)).length.into())),
            Op::Code { to, text } => {
                let first = self.text(self.word(text)).first().ok_or_else(|| Stop::illegal("the string is empty"))?;
                (to, Word((*first).into()))
            }
            Op::Character { to, code } => {
                (to, Text::character(self.within(code, 0, 255, "a character code")? as u8).word())
            }
            Op::CharacterAt { to, text, position } => {
                let code = self.text(self.word(text)).get(self.skip(position)? as usize);
                (to, code.map_or(Word::ZERO, |&code| Text::character(code).word()))
            }
            Op::Slice { to, text, start, count } => {
                // Tuned code leaves it to this operation to find an overflow, which comes before all other errors.
                self.integer_of(self.int(count))?;
                (to, Text::of(self.word(text)).slice(self.skip(start)?, self.count(count)?).word())
            }
            Op::Tail { to, text, count } => (to, Text::of(self.word(text)).tail(self.count(count)?).word()),
            Op::Join { to, a, b } => (to, self.join(a, b)?),
            Op::PushReturn(position) => return self.push([Entry::return_key(position), 0, 0]),
            Op::PushLoop { key, limit, step } => return self.push_loop(key, self.word(limit), self.word(step)),
            Op::FindLoop { key, named } => return self.find_loop(key, named),
            Op::LoopStep { to } => (to, Word::from_f64(self.top().step)),
            Op::PopLoop => {
                self.pop();
                return Ok(());
            }
            Op::Call { ref service, to, ref arguments } => {
                let word = self.serve(service, arguments)?;
                let Some(to) = to else { return Ok(()) };
                (to, word)
            }
        };
        self.set(to, word);
        Ok(())
    }

    #[inline(never)]
    fn serve(&mut self, service: &Service, arguments: &[Slot]) -> Done<Word> {
        let first = arguments.first().map_or(Word::ZERO, |&slot| self.word(slot));
        let second = arguments.get(1).map(|&slot| self.word(slot));
        match *service {
            Service::Trace(line) => self.trace(line)?,
            Service::Print(step) => self.print(step, first.int(), second)?,
            Service::Input(ref step) => return self.input(step, first),
            Service::Builtin(builtin) => return self.builtin(builtin, arguments),
            Service::Dim(array, base) => self.dim(array, arguments, base)?,
            Service::Erase(array) if self.dialect.has(Quirk::ErasesMissingArrays) => _ = self.erase(array),
            Service::Erase(array) => self.erase(array)?,
            Service::ExpectNoArrays if self.arrays.existing.is_empty() => {}
            Service::ExpectNoArrays => {
                return Err(Stop::error(ErrorKind::DuplicateDefinition, "OPTION BASE must come before all arrays"));
            }
            Service::Crash => {
                let cause = "BASIC-80 4.51 crashes when it calls a function whose parameter is a double, so the run ends \
                             here; give the parameter a `!`, or use the dialect `mbasic`";
                self.warn_once("crash", || cause.into());
                return Err(Halt::Quit.into());
            }
            Service::OnError(handler) => {
                self.trap.handler = handler;
                // Switching the trap off inside the handler reports the error after all.
                if let (None, Some((_, fault, site))) = (handler, &self.trap.active) {
                    return Err(Stop::Error(fault.clone(), Some(*site)).into());
                }
            }
            Service::Detach => return self.detached(first),
            Service::DefUsr(number) => self.def_usr(number, first)?,
            Service::Foreign(ref name) => self.call_foreign(name, arguments)?,
            Service::StoreAstray(array) => {
                self.store_astray(array, first.0 as usize, second.unwrap_or_default(), self.int(arguments[2]) as usize)?
            }
            Service::Eumel(operation) => return self.eumel(operation, &self.words_of(arguments)[..arguments.len()]),
            Service::Tiny(operation) => return self.tiny(operation, &self.words_of(arguments)[..arguments.len()]),
            Service::LineIndex(ref lines) => {
                let missing = |_| Stop::error(ErrorKind::UndefinedLine, format!("there is no line {}", first.int()));
                return lines.binary_search(&(first.int() as u16)).map(|index| Word(index as u64 + 1)).map_err(missing);
            }
            Service::Routine(line) => self.routine(line, arguments)?,
            Service::RoutineResult => return Ok(self.routines.results.pop_front().unwrap_or_default()),
            Service::Frame(step) => return self.frame_step(step, first),
            Service::Memory(ref access) => return self.access(access, arguments),
        }
        Ok(Word::ZERO)
    }

    #[inline]
    pub(crate) fn int(&self, slot: Slot) -> i64 {
        self.word(slot).int()
    }

    /// How two values of type `ty` compare.
    #[inline]
    pub fn compare(&self, ty: Type, a: Word, b: Word) -> Ordering {
        match ty {
            Type::Int => a.int().cmp(&b.int()),
            Type::Real(format) => format.compare(a, b),
            // Most comparisons are settled by the first byte, which saves the call of a library routine.
            Type::Text => match (self.text(a), self.text(b)) {
                ([first, ..], [other, ..]) if first != other => first.cmp(other),
                (a, b) => a.cmp(b),
            },
        }
    }

    fn located(&mut self, array: mundart_ir::ArrayId, index: Slot) -> &mut Word {
        let index = self.word(index).0 as usize;
        &mut self.arrays.elements(array)[index]
    }

    /// The number of characters before this position.
    fn skip(&self, position: Slot) -> Done<u32> {
        Ok(self.within(position, 1, self.dialect.limits.text, "a position in a string")? - 1)
    }

    fn count(&self, slot: Slot) -> Done<u32> {
        self.within(slot, 0, self.dialect.limits.text, "a number of characters")
    }

    fn within(&self, slot: Slot, min: u16, max: u16, what: &str) -> Done<u32> {
        let value = self.integer_of(self.int(slot))?;
        let valid = u16::try_from(value).ok().filter(|value| (min..=max).contains(value));
        valid.map(u32::from).ok_or_else(|| Stop::illegal(format!("{what} must be from {min} to {max}, not {value}")))
    }

    /// `value`, unless it is too large for the dialect to take as an integer at all.
    pub(crate) fn integer_of(&self, value: i64) -> Done<i64> {
        match self.dialect.rules.rounding {
            Rounding::Nearest if i16::try_from(value).is_err() => Err(Stop::error(ErrorKind::Overflow, NOT_AN_INTEGER)),
            Rounding::Down(most) if value.abs() > most.into() => {
                Err(Stop::illegal(format!("a number up to {most} is needed here")))
            }
            _ => Ok(value),
        }
    }

    /// The value to go on with after some arithmetic.
    #[inline]
    pub(crate) fn settle(&mut self, outcome: Outcome) -> Done<Word> {
        outcome.or_else(|exception| self.excuse(exception))
    }

    /// Unless `ON ERROR` is set, the original only mentions an overflow or a division by zero, and goes on.
    #[cold]
    pub(crate) fn excuse(&mut self, exception: Exception) -> Done<Word> {
        let (kind, cause, word) = match exception {
            Exception::Overflow(word) => (ErrorKind::Overflow, "the result is too large for its type", word),
            Exception::DivisionByZero(word) => (ErrorKind::DivisionByZero, "the divisor is 0", word),
            Exception::Domain => return Err(Stop::illegal("the function has no value for this argument")),
        };
        if self.trap.handler.is_some() || !self.dialect.has(Quirk::ExcusesArithmetic) {
            return Err(Stop::error(kind, cause));
        }
        self.console.say(self.dialect.error_text(kind));
        Ok(word)
    }
}

fn integer(op: IntegerOp, a: i64, b: i64) -> Done<Word> {
    let by_zero = || Stop::error(ErrorKind::DivisionByZero, "the divisor is 0");
    let result = match op {
        IntegerOp::Add => a + b,
        IntegerOp::Subtract => a - b,
        IntegerOp::Multiply => a * b,
        IntegerOp::Divide => a.checked_div(b).ok_or_else(by_zero)?,
        IntegerOp::Remainder => a.checked_rem(b).ok_or_else(by_zero)?,
        IntegerOp::FloorDivide => floor_quotient(a, b).ok_or(Stop::WrongGuess)?,
        IntegerOp::And => a & b,
        IntegerOp::Or => a | b,
        IntegerOp::Xor => a ^ b,
        IntegerOp::WrappingMultiply => ((a * b) as i16).into(),
        IntegerOp::Distance => (a - b).abs(),
    };
    if (-SMALL..SMALL).contains(&result) { Ok(Word::from_int(result)) } else { Err(Stop::WrongGuess.into()) }
}

pub(crate) fn round(format: Format, word: Word) -> Done<i16> {
    format.round_to_int(word).ok_or_else(|| Stop::error(ErrorKind::Overflow, NOT_AN_INTEGER))
}

fn narrow(format: Format, word: Word, floor: bool) -> Option<Word> {
    let word = if floor { format.apply(Function::Floor, word).ok()? } else { word };
    small_integer(format, word).map(Word::from_int)
}
