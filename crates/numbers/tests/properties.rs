//! What must hold for all operands, tried on many random ones.

use mundart_numbers::mbf32::{general, quick_add, quick_divide, quick_multiply, quick_subtract};
use mundart_numbers::{
    Format, Formats, Function, Operator, Outcome, Picture, Random, ReadAs, Release, SignStyle, Word,
};

const FORMATS: [Format; 11] = [
    Format::Mbf32(Release::V451),
    Format::Mbf64(Release::V451),
    Format::Mbf32(Release::V52),
    Format::Mbf64(Release::V52),
    Format::Mbf32(Release::V521),
    Format::Mbf64(Release::V521),
    Format::Mbf32(Release::Compiled),
    Format::Mbf64(Release::Compiled),
    Format::Mbf40,
    Format::Mbf48,
    Format::Ieee,
];

/// Xorshift64.
struct Chance(u64);

impl Chance {
    fn new() -> Self {
        Self(0x2545_F491_4F6C_DD1D)
    }

    fn bits(&mut self) -> u64 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        self.0
    }

    fn below(&mut self, n: u64) -> u64 {
        (self.bits() >> 8) % n
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u64) as usize]
    }

    /// Bits that often end in a long run of zeros or ones.
    fn streaky(&mut self, width: u64) -> u64 {
        let (bits, run) = (self.bits(), (1 << self.below(width)) - 1);
        self.pick(&[bits, bits & !run, bits | run])
    }

    fn single(&mut self, exponent: u8) -> f64 {
        let [low, middle, high, ..] = self.streaky(24).to_le_bytes();
        Formats::MBF.single.from_bytes(&[low, middle, high, exponent]).f64()
    }
}

#[test]
fn a_quick_result_is_the_general_one() {
    let mut chance = Chance::new();
    for _ in 0..1_000_000 {
        let exponent = chance.below(256) as u8;
        let (any, close) = (chance.below(256) as u8, exponent.wrapping_sub(chance.below(32) as u8));
        let other = chance.pick(&[any, close]);
        let (a, b) = (chance.single(exponent), chance.single(other));
        let check = |name, quick: Option<f64>, general: Outcome| {
            assert!(quick.is_none_or(|x| general.map(Word::f64) == Ok(x)), "{a:e} {name} {b:e}");
        };
        check("+", quick_add(a, b), general::add(a, b));
        check("-", quick_subtract(a, b), general::add(a, -b));
        check("*", quick_multiply(a, b), general::multiply(a, b));
        for release in Release::ALL {
            check("/", quick_divide(a, b), general::divide(release, a, b));
        }
    }
}

#[test]
fn the_quick_paths_take_small_integers_and_zero() {
    for (a, b) in (-100..=100).flat_map(|a| (-100..=100).map(move |b| (f64::from(a), f64::from(b)))) {
        assert_eq!(quick_add(a, b), Some(a + b));
        assert_eq!(quick_subtract(a, b), Some(a - b));
        assert_eq!(quick_multiply(a, b), Some(a * b));
        assert_eq!(quick_divide(a, b).is_some(), b != 0.0);
    }
}

const OPERATORS: [Operator; 5] = {
    use Operator::*;
    [Add, Subtract, Multiply, Divide, Power]
};
const FUNCTIONS: [Function; 14] = {
    use Function::*;
    [Negate, Abs, Floor, Truncate, Sqrt, Log, Exp, Sin, Cos, Tan, Atan, Settle, SettleLimit, SettleInteger]
};

/// Everything that can be seen of `x`, alone and together with `other`.
fn observe(format: Format, x: Word, other: Word, picture: &Picture) -> Vec<u8> {
    let mut out = format.to_bytes(x);
    format.print(x, &mut out);
    format.print_digits(x, picture.before, &mut out);
    format.print_picture(x, picture, &mut out);
    out.extend(format!("{:?} {:?}", format.compare(x, other), format.round_to_int(x)).bytes());
    let binary = OPERATORS.iter().flat_map(|&op| [format.operate(op, x, other), format.operate(op, other, x)]);
    let unary = FUNCTIONS.map(|function| format.apply(function, x));
    let converted = FORMATS.map(|to| format.convert(x, to).and_then(|x| to.convert(x, format)));
    for outcome in binary.chain(unary).chain(converted) {
        out.extend(format!("{:?}", outcome.map(|x| format.to_f64(x) + 0.0)).bytes());
    }
    out
}

#[test]
fn a_negative_zero_is_zero() {
    let picture = Picture { before: 3, sign: SignStyle::LeadingPlus, ..Picture::default() };
    for format in [Formats::MBF.single, Format::Mbf40, Format::Mbf48] {
        for other in [-2.5, -1.0, 0.0, 3.0].map(Word::from_f64) {
            let seen = |zero| observe(format, Word::from_f64(zero), other, &picture);
            assert_eq!(seen(-0.0), seen(0.0));
        }
        assert_eq!(Random::new(format).next(-0.0), Random::new(format).next(0.0));
    }
}

#[test]
fn whole_numbers_of_24_bits_are_exact_in_the_wide_formats() {
    let mut chance = Chance::new();
    for _ in 0..200_000 {
        let format = chance.pick(&[Format::Mbf40, Format::Mbf48]);
        let [a, b] = [(); 2].map(|()| (chance.streaky(24) % (2 << chance.below(24))) as i64 * chance.pick(&[1, -1]));
        let (x, y) = (format.from_int(a), format.from_int(b));
        assert_eq!(format.compare(x, y), a.cmp(&b));
        assert_eq!(format.apply(Function::Floor, x).map(Word::f64), Ok(a as f64));
        for (operator, exact) in [(Operator::Add, a + b), (Operator::Subtract, a - b), (Operator::Multiply, a * b)] {
            if exact.abs() < 1 << 32 {
                assert_eq!(format.operate(operator, x, y).map(Word::f64), Ok(exact as f64), "{a} {operator:?} {b}");
            }
        }
    }
}

#[test]
fn no_word_or_picture_panics() {
    let mut chance = Chance::new();
    let odd = [f64::NAN, f64::INFINITY, f64::MIN, 5e-324, -0.0, 1.0].map(f64::to_bits);
    for _ in 0..5_000 {
        let [a, b] = [(); 2].map(|()| {
            let choices = [chance.streaky(64), chance.bits() >> chance.below(64), chance.pick(&odd)];
            Word(chance.pick(&choices))
        });
        let [before, decimals] = [(); 2].map(|()| chance.pick(&[0, 0, 1, 2, 7, 24, 255]));
        let [point, commas, dollar, stars, exponent] = [(); 5].map(|()| chance.below(2) == 0);
        let sign = chance.pick(&[SignStyle::Minus, SignStyle::LeadingPlus, SignStyle::TrailingMinus]);
        let picture =
            Picture { before, decimals: point.then_some(decimals), commas, dollar, stars, sign, exponent, digits: 0 };
        for format in FORMATS {
            observe(format, a, b, &picture);
            format.from_int(a.int());
            format.from_bytes(&a.0.to_le_bytes()[..chance.below(9) as usize]);
            let mut random = Random::new(format);
            random.next(a.f64());
            random.next(1.0);
            random.randomize(b.0 as i16);
        }
    }
}

#[test]
fn no_text_panics() {
    let mut chance = Chance::new();
    for _ in 0..20_000 {
        let alphabet = chance.pick(&[&b"0123456789.+-EDL&HO%!# \t\xFF"[..], b"99999999999999999999E."]);
        let longest = chance.pick(&[4, 12, 300]);
        let text: Vec<u8> = (0..chance.below(longest)).map(|_| chance.pick(alphabet)).collect();
        let formats = chance.pick(&[Formats::MBF, Formats::MBF40, Formats::MBF48]);
        let reading =
            chance.pick(&[formats, formats.ieee()]).read(&text, chance.pick(&[ReadAs::Written, ReadAs::Double]));
        assert!(reading.length <= text.len());
    }
}

#[test]
fn a_large_integer_rounds_like_a_product() {
    let mut chance = Chance::new();
    for format in [Formats::MBF.single, Formats::MBF.double] {
        let width = if format == Formats::MBF.single { 24 } else { 31 };
        for _ in 0..20_000 {
            let [a, b] = [(); 2].map(|()| (chance.streaky(width) % (1 << width)) as i64);
            let product = format.operate(Operator::Multiply, format.from_int(-a), format.from_int(b));
            assert_eq!(product.map(|x| format.to_bytes(x)), Ok(format.to_bytes(format.from_int(-a * b))));
        }
    }
}
