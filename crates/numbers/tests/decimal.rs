//! The decimal formats against `dashu-float`, and against expectations that are model-derived from the manuals.

use dashu_float::DBig;
use dashu_float::round::mode::Zero;
use mundart_numbers::Function::*;
use mundart_numbers::Operator::*;
use mundart_numbers::{Exception, Format, Formats, Number, Outcome, Picture, Random, ReadAs, Word};

const D13: Format = Format::Decimal13;
const D10: Format = Format::Decimal10;
/// Each format with its digits, and the powers of ten that its first digit may count.
const BOTH: [(Format, usize, isize, isize); 2] = [(D13, 13, -126, 126), (D10, 10, -5001, 4998)];

struct Chance(u64);

impl Chance {
    fn below(&mut self, n: u64) -> u64 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 8) % n
    }

    /// Weighted towards short numbers, halves and runs of 0 and 9.
    fn number(&mut self, digits: usize, low: isize, high: isize) -> String {
        let pool: &[u8] = [&b"0123456789"[..], b"0123456789", b"09", b"0005", b"9"][self.below(5) as usize];
        let count = if self.below(2) == 0 { digits as u64 - 1 } else { self.below(digits as u64) };
        let rest: String = (0..count).map(|_| char::from(pool[self.below(pool.len() as u64) as usize])).collect();
        let exponent = low + self.below((high - low + 1) as u64) as isize - count as isize;
        format!("{}{}{rest}e{exponent}", ["", "-"][self.below(2) as usize], 1 + self.below(9))
    }
}

fn read(format: Format, text: &str) -> Word {
    let formats = if format == D13 { Formats::DECIMAL13 } else { Formats::DECIMAL10 };
    match formats.read(text.as_bytes(), ReadAs::Double).value {
        Number::Single(x) | Number::Double(x) => x,
        Number::Integer(n) => format.from_int(n.into()),
    }
}

fn shown(format: Format, x: Word) -> String {
    let mut text = Vec::new();
    format.print(x, &mut text);
    String::from_utf8(text).unwrap()
}

fn big(text: &str, precision: usize) -> DBig {
    text.parse::<DBig>().unwrap().with_precision(precision).value()
}

fn spelled(format: Format, x: Word) -> String {
    let x = format.digits(x);
    format!("{}0.{}0e{}", if x.negative { "-" } else { "" }, String::from_utf8_lossy(&x.digits), x.exponent)
}

/// The power of ten that the first digit counts.
fn decade(x: &DBig) -> isize {
    x.repr().exponent() + x.repr().digits() as isize - 1
}

/// Checks `got` against the true value, allowing an error of `units` in the last place.
fn check(kind: (Format, usize, isize, isize), got: Outcome, want: &DBig, units: &str, case: &str) {
    let (format, digits, low, high) = kind;
    if *want == DBig::ZERO || decade(want) < low {
        return assert_eq!(got, Ok(Word::ZERO), "{case}");
    } else if decade(want) > high {
        return assert!(matches!(got, Err(Exception::Overflow(_))), "{case}");
    }
    let got = got.unwrap_or_else(|exception| panic!("{case}: {exception:?}"));
    let text = spelled(format, got);
    let error = big(&text, 60) - want;
    let bound = big(&format!("{units}e{}", decade(want) + 1 - digits as isize), 60);
    assert!(error <= bound && -error <= bound, "{format:?} {case}: {text}, not {want:e}");
    if (-307..308).contains(&decade(want)) {
        assert_eq!(got.f64(), text.parse().unwrap(), "{case}");
    }
}

#[test]
fn the_four_operations_are_exact() {
    let mut chance = Chance(1);
    for kind @ (format, digits, low, high) in BOTH {
        for round in 0..6000 {
            let ranges = [(0, 1), (-3, 14), (-20, 20), (low, high), (low, low + 3), (high - 3, high)];
            let (from, to) = if round % 60 == 3 && format == D10 { (-320, -295) } else { ranges[round % 6] };
            let (a, b) = (chance.number(digits, from, to), chance.number(digits, from, to));
            let (x, y) = (read(format, &a), read(format, &b));
            let (p, q) = (big(&a, 45).with_rounding::<Zero>(), big(&b, 45).with_rounding::<Zero>());
            assert_eq!(Some(format.compare(x, y)), p.partial_cmp(&q), "{a} {b}");
            assert_eq!(read(format, &shown(format, x)), x, "{a}");
            assert_eq!(format.from_bytes(&format.to_bytes(x)), x, "{a}");
            for (operator, long) in [(Add, &p + &q), (Subtract, &p - &q), (Multiply, &p * &q), (Divide, &p / &q)] {
                let long = if format == D10 { long.with_precision(digits).value() } else { long };
                let want: DBig = long.with_rounding();
                let want = want.with_precision(digits).value();
                check(kind, format.operate(operator, x, y), &want, "0", &format!("{a} {operator:?} {b}"));
            }
        }
    }
}

#[test]
fn the_hosts_values_are_rounded_correctly() {
    let mut chance = Chance(2);
    for kind @ (format, digits, ..) in BOTH {
        for round in 0..3000 {
            let (from, to) = [(9, 16), (-323, 307), (-5, 5)][round % 3];
            let x: f64 = chance.number(digits + 2, from, to).parse().unwrap();
            let got = Format::Ieee.convert(Word::from_f64(x), format);
            check(kind, got, &big(&format!("{x:.60e}"), digits), "0", &format!("{x:e}"));
        }
    }
}

/// The true value is at most this many units of the last place away.
const CLOSE: &str = "0.55";

#[test]
fn logarithms_roots_and_powers_are_close() {
    let mut chance = Chance(3);
    for kind @ (format, digits, low, high) in BOTH {
        for round in 0..60 {
            let near_one = big("1", 30) + big(&chance.number(3, 3 - digits as isize, -2), 30);
            let x = [chance.number(digits, low, high), chance.number(digits, -2, 2), near_one.to_string()];
            let a = spelled(format, read(format, x[round % 3].trim_start_matches('-')));
            let (x, p) = (read(format, &a), big(&a, 30));
            let ln = p.ln();
            for (function, want) in [(Log10, &ln / big("10", 30).ln()), (Sqrt, (&ln / 2_u8).exp()), (Log, ln.clone())] {
                check(kind, format.apply(function, x), &want, CLOSE, &format!("{function:?} {a}"));
            }
            let b = chance.number(digits, -2, if format == D10 { 3 } else { 2 });
            check(kind, format.apply(Exp, read(format, &b)), &big(&b, 30).exp(), CLOSE, &format!("Exp {b}"));
            let size = if ln == DBig::ZERO { 0 } else { 1 - decade(&ln) };
            for b in [chance.number(digits, size - 1, size), (chance.below(41) as i32 - 20).to_string()] {
                let want = (&ln * big(&b, 30)).exp();
                check(kind, format.operate(Power, x, read(format, &b)), &want, CLOSE, &format!("{a} ^ {b}"));
            }
        }
    }
}

#[test]
fn angles_are_close() {
    let mut chance = Chance(4);
    let pi = DBig::pi(400);
    let short = |x: DBig| x.with_precision(35).value();
    for kind @ (format, digits, low, high) in BOTH {
        for round in 0..60 {
            let right_angles = short(pi.clone()) / 2_u8 * (1 + chance.below([8, 1_000_000][round % 2]));
            let near_zero = right_angles.with_precision(digits).value().to_string();
            let a = [chance.number(digits, -25, high.min(307)), chance.number(digits, -2, 3), near_zero];
            let a = &a[round % 3];
            let (x, p) = (read(format, a), big(a, 400));
            let angle = short(&p - (&p / &pi / 2_u8).trunc() * 2_u8 * &pi);
            let (sin, cos) = (angle.sin(), angle.cos());
            let degree = short(&pi / 180_u8);
            let wanted = [(Tan, &sin / &cos), (Cot, &cos / &sin), (Sin, sin), (Cos, cos)];
            for (function, want) in wanted.into_iter().chain([(Degrees, &p / &degree), (Radians, &p * &degree)]) {
                check(kind, format.apply(function, x), &want, CLOSE, &format!("{function:?} {a}"));
            }
            if round % 2 == 0 {
                check(kind, format.apply(Atan, x), &short(p).atan(), CLOSE, &format!("Atan {a}"));
                let near_one = format!("0.{}{}", "9".repeat(digits - 2), chance.below(100));
                let a = if round % 4 == 0 { near_one } else { chance.number(digits, low.max(-4), -1) };
                check(kind, format.apply(Asin, read(format, &a)), &big(&a, 35).asin(), CLOSE, &format!("Asin {a}"));
                check(kind, format.apply(Acos, read(format, &a)), &big(&a, 35).acos(), CLOSE, &format!("Acos {a}"));
            }
        }
    }
}

/// Section 3.3.6.1. The last two are normalised, and the product has the double length that the text advises.
#[test]
fn the_worked_sums_of_the_rdk_book_come_out() {
    for (a, operator, b, want) in [
        (".1255660000", Add, ".5688772200", ".6944432200"),
        (".6544772200E5", Add, ".4788996302E1", ".6545251099E5"),
        ("0", Subtract, ".6944432200", "-.6944432200"),
        ("0", Subtract, "-1", ".1E1"),
        ("-.4566778803E1", Add, ".4566778845E1", ".42E-7"),
        (".1234567890E1", Multiply, ".1234567890E2", ".1524157875E2"),
    ] {
        assert_eq!(D10.operate(operator, read(D10, a), read(D10, b)), Ok(read(D10, want)), "{a} {operator:?} {b}");
    }
}

#[test]
fn landmarks() {
    let tenth = read(D13, "0.1");
    assert_eq!((0..1000).try_fold(Word::ZERO, |sum, _| D13.operate(Add, sum, tenth)), Ok(D13.from_int(100)));
    assert_eq!(shown(D13, D13.pi()), " 3.14159265359");
    assert_eq!(Format::Ieee.pi().f64(), std::f64::consts::PI);
    for (text, want) in [
        ("1.2345678901235", " 1.234567890124"),
        ("-25d-2", "-.25"),
        ("-0", " 0"),
        ("9.9999999999995e12", " 1E+13"),
        ("1e127", " 9.999999999999E+126"),
        ("9e-127", " 0"),
        ("1e-99999999999", " 0"),
    ] {
        assert_eq!(shown(D13, read(D13, text)), want);
    }
    assert_eq!(D13.operate(Power, D13.from_int(5), D13.from_int(20)), Ok(read(D13, "9536743164063e1")));
    assert_eq!(D13.operate(Power, D13.from_int(-2), D13.from_int(-3)), Ok(read(D13, "-.125")));
    assert_eq!(D13.convert(read(D13, "2.0000000015"), D10), Ok(read(D10, "2.000000002")));
    assert_eq!(D10.to_f64(read(D10, "1.5e308")), 1.5e308);
    assert!(matches!(D10.convert(read(D10, "1e400"), Format::Ieee), Err(Exception::Overflow(_))));
    for format in [Formats::MBF.single, Formats::MBF.double, Format::Mbf40, Format::Mbf48, Format::Ieee, D13, D10] {
        assert_eq!(format.apply(Log10, format.from_int(1000)), Ok(format.from_int(3)));
        assert_eq!(format.apply(Asin, format.from_int(2)), Err(Exception::Domain));
        assert_eq!(spelled(format, format.from_int(-1200)), "-0.120e4");
        assert_eq!(spelled(format, Word::ZERO), "0.0e0");
    }
}

#[test]
fn results_are_proper_words_and_no_bits_cause_a_panic() {
    let functions = [Negate, Abs, Floor, Truncate, Sqrt, Log, Exp, Sin, Cos, Tan, Atan];
    let functions = functions.into_iter().chain([Cot, Asin, Acos, Log10, Degrees, Radians]);
    let edges = [0.0, 1.0, -1.0, -0.5, 2.0, 255.0, 1e-307, 1e308, 5e-324, 1e-308, f64::MAX, f64::INFINITY, f64::NAN];
    let mut chance = Chance(5);
    for (format, ..) in BOTH {
        let mut words = edges.map(Word::from_f64).to_vec();
        words.extend((0..60).map(|_| Word((chance.below(1 << 32) << 32) | chance.below(1 << 32))));
        let proper = |x: Word| format.from_bytes(&format.to_bytes(x));
        words.extend(words.clone().into_iter().map(proper));
        for &x in &words {
            for digits in [0, 1, 5, 200] {
                format.print_digits(x, digits, &mut Vec::new());
                let picture = Picture { before: 3, decimals: Some(digits), ..Picture::default() };
                format.print_picture(x, &picture, &mut Vec::new());
            }
            let _ = [Formats::MBF.single, Formats::MBF.double, Format::Ieee, D13, D10].map(|to| format.convert(x, to));
            for &y in &words {
                let results = [Add, Subtract, Multiply, Divide, Power].map(|operator| format.operate(operator, x, y));
                assert!(proper(x) != x || proper(y) != y || results.into_iter().flatten().all(|z| proper(z) == z));
            }
            for z in functions.clone().flat_map(|function| format.apply(function, x)) {
                assert!(proper(x) != x || proper(z) == z, "{x:?} {z:?}");
            }
        }
    }
}

#[test]
fn random_numbers_are_even_and_repeatable() {
    for (format, ..) in BOTH {
        let mut random = Random::new(format);
        let mut counts = [0; 10];
        for _ in 0..20_000 {
            let x = random.next(1.0);
            assert!(x > 0.0 && x == random.next(0.0));
            assert_eq!(Format::Ieee.convert(Word::from_f64(x), format), Ok(Word::from_f64(x)));
            counts[(x * 10.0) as usize] += 1;
        }
        assert!(counts.iter().all(|count| (1850..2150).contains(count)), "{counts:?}");
        assert_eq!(random.next(-3.0), Random::new(format).next(-3.0));
    }
}
