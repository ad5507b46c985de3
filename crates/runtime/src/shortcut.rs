//! The common cases of the services that programs ask for in their inner loops.
//!
//! An engine calls a shortcut with the arguments in registers. It touches no variable and moves no string, and of the
//! whole frame it can change only the end of the run of strings.

use crate::builtin::instr;
use crate::{Machine, Text};
use mundart_dialect::Keyword as K;
use mundart_ir::{Builtin, Input, Service, Type as Held};
use mundart_numbers::{DECLINED, Word};
use mundart_syntax::ast::Type;

/// It takes the service's arguments, and any words in place of those that it does not have. If it gives [`DECLINED`],
/// it has done nothing, and the operation must be carried out in full.
pub type Shortcut = extern "C" fn(&mut Machine, Word, Word, Word) -> Word;

/// A whole number with this many digits is read and printed exactly in every format.
const EXACT_DIGITS: usize = 6;

macro_rules! shortcut {
    (|$machine:ident, $a:pat_param, $b:pat_param, $c:pat_param| $result:expr) => {{
        extern "C" fn shortcut($machine: &mut Machine, $a: Word, $b: Word, $c: Word) -> Word {
            Option::unwrap_or($result, DECLINED)
        }
        shortcut
    }};
}

/// The shortcut for `service` with so many `arguments`, if there is one.
pub fn shortcut(service: &Service, arguments: usize) -> Option<Shortcut> {
    Some(match (service, arguments) {
        (Service::Builtin(Builtin::Plain(K::Rnd)), 0) => shortcut!(|it, _, _, _| Some(it.rnd(1.0))),
        (Service::Builtin(Builtin::Plain(K::Rnd)), 1) => shortcut!(|it, x, _, _| Some(it.rnd(x.f64()))),
        (Service::Builtin(Builtin::Plain(K::Instr)), 3) => shortcut!(|it, start, within, wanted| {
            instr(start.0 as usize, it.text(within), it.text(wanted)).ok().map(|found| Word(found as u64))
        }),
        (&Service::Builtin(Builtin::Typed(keyword, ty)), 1) => match (keyword, ty) {
            (K::Str, Type::Integer) => shortcut!(|it, n, _, _| it.whole_as_text(n.int())),
            (K::Str, Type::Single) => shortcut!(|it, x, _, _| it.single_as_text(x)),
            (K::Val, Type::Single) => shortcut!(|it, text, _, _| it.whole_value(text, Type::Single)),
            (K::Val, Type::Double) => shortcut!(|it, text, _, _| it.whole_value(text, Type::Double)),
            _ => return None,
        },
        (Service::Input(step), 0) => match step {
            Input::StartData => shortcut!(|it, _, _, _| {
                it.data.start();
                Some(Word::ZERO)
            }),
            Input::Data(Type::Integer) => shortcut!(|it, _, _, _| it.read_again(Type::Integer)),
            Input::Data(Type::Single) => shortcut!(|it, _, _, _| it.read_again(Type::Single)),
            Input::Data(Type::Double) => shortcut!(|it, _, _, _| it.read_again(Type::Double)),
            Input::Data(Type::Text) => shortcut!(|it, _, _, _| it.read_again(Type::Text)),
            Input::EndData { last: false } => shortcut!(|it, _, _, _| it.data.end_item(false).map(|()| Word::ZERO)),
            Input::EndData { last: true } => shortcut!(|it, _, _, _| it.data.end_item(true).map(|()| Word::ZERO)),
            _ => return None,
        },
        _ => return None,
    })
}

impl Machine {
    /// `RND(argument)`
    #[inline(always)]
    pub(crate) fn rnd(&mut self, argument: f64) -> Word {
        Word::from_f64(self.random.next(argument))
    }

    #[inline]
    fn single_as_text(&mut self, x: Word) -> Option<Word> {
        let whole = x.f64() as i64;
        let is_whole = Held::Real(self.format(Type::Single)).is_float() && whole as f64 == x.f64();
        if is_whole { self.whole_as_text(whole) } else { None }
    }

    #[inline]
    fn whole_as_text(&mut self, value: i64) -> Option<Word> {
        let mut rest = u32::try_from(value.unsigned_abs()).ok()?;
        let digits = rest.max(1).ilog10() as usize + 1;
        if digits > EXACT_DIGITS || self.precision != 0 {
            return None;
        }
        let place = self.claim_if_free(1 + digits)?;
        let (sign, digits) = self.texts.bytes[place.clone()].split_first_mut()?;
        *sign = if value < 0 { b'-' } else { b' ' };
        for digit in digits.iter_mut().rev() {
            (*digit, rest) = (b'0' + (rest % 10) as u8, rest / 10);
        }
        Some(Text::at(place).word())
    }

    /// `VAL` of a few digits, with at most a blank before them.
    #[inline(always)]
    fn whole_value(&self, text: Word, ty: Type) -> Option<Word> {
        let text = self.text(text);
        let digits = Some(text.strip_prefix(b" ").unwrap_or(text)).filter(|it| it.len() <= EXACT_DIGITS)?;
        let append = |value, digit: &u8| digit.is_ascii_digit().then(|| 10 * value + i64::from(digit - b'0'));
        digits.iter().try_fold(0, append).map(|value| self.format(ty).from_int(value))
    }
}
