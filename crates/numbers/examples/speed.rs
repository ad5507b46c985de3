//! Times each operation in each format.
//!
//! ```text
//! cargo run --release -p mundart-numbers --example speed
//! ```
//!
//! Each figure is the best of many short runs, in nanoseconds for one operation. The first is for independent
//! operations, which the processor overlaps. The second is for a chain in which each waits for the last,
//! and includes the few cycles that the artificial dependency costs.

use mundart_numbers::{Format, Formats, Function, Notation, Operator, Outcome, Random, ReadAs, Word};
use mundart_numbers::{Format::*, Release::*};
use std::hint::black_box;
use std::time::Instant;

const OPERANDS: u32 = 4096;
const RUNS: usize = 200;

/// Pairs of numbers between .1 and 10, with all their bits in use.
fn operands(format: Format) -> Vec<(Word, Word)> {
    let mut random = Random::default();
    let mut number = || {
        let mut whole = || format.from_int(1_000_000 + (9e6 * random.next(1.0)) as i64);
        format
            .operate(Operator::Divide, whole(), whole())
            .and_then(|x| format.apply(Function::Settle, x))
            .unwrap_or_default()
    };
    (0..OPERANDS).map(|_| (number(), number())).collect()
}

fn best(mut run: impl FnMut()) -> f64 {
    let time = |_| {
        let start = Instant::now();
        run();
        start.elapsed()
    };
    (0..RUNS).map(time).min().unwrap_or_default().as_secs_f64() * 1e9 / f64::from(OPERANDS)
}

fn time(format: Format, mut operation: impl FnMut(Word, Word) -> Outcome) {
    let operands = operands(format);
    let independent = best(|| {
        black_box(operands.iter().fold(0, |all, &(a, b)| all ^ operation(a, b).unwrap_or_default().0));
    });
    let zero = black_box(0);
    let chained = best(|| {
        let step = |last: u64, &(a, b): &(Word, Word)| operation(Word(a.0 | (last & zero)), b).unwrap_or_default().0;
        black_box(operands.iter().fold(0, step));
    });
    print!("{independent:9.1} {chained:6.1}");
}

/// The columns of the table.
const FORMATS: [Format; 13] = [
    Mbf32(V52),
    Mbf32(V521),
    Mbf32(V451),
    Mbf32(Compiled),
    Mbf64(V52),
    Mbf64(V521),
    Mbf64(V451),
    Mbf64(Compiled),
    Mbf40,
    Mbf48,
    Ieee,
    Decimal13,
    Decimal10,
];

/// One row of the table. It is a macro so that format and operation are constants, as in compiled code.
macro_rules! row {
    ($name:expr, |$format:ident, $a:pat_param, $b:pat_param| $body:expr) => {
        print!("{:9}", $name);
        row!(@ $format, $a, $b, $body, 0 1 2 3 4 5 6 7 8 9 10 11 12);
        println!();
    };
    (@ $format:ident, $a:pat_param, $b:pat_param, $body:expr, $($column:literal)*) => {$(
        time(FORMATS[$column], |$a, $b| {
            let $format = FORMATS[$column];
            $body
        });
    )*};
}

fn main() {
    println!("{:9}{}", "", FORMATS.map(|format| format!("{:>16}", format!("{format:?}"))).concat());
    row!("+", |format, a, b| format.operate(Operator::Add, a, b));
    row!("-", |format, a, b| format.operate(Operator::Subtract, a, b));
    row!("*", |format, a, b| format.operate(Operator::Multiply, a, b));
    row!("/", |format, a, b| format.operate(Operator::Divide, a, b));
    row!("^", |format, a, b| format.operate(Operator::Power, a, b));
    row!("INT", |format, x, _| format.apply(Function::Floor, x));
    row!("CINT", |format, x, _| Ok(Word::from_int(format.round_to_int(x).unwrap_or(0).into())));
    row!("SQR", |format, x, _| format.apply(Function::Sqrt, x));
    row!("LOG", |format, x, _| format.apply(Function::Log, x));
    row!("EXP", |format, x, _| format.apply(Function::Exp, x));
    row!("SIN", |format, x, _| format.apply(Function::Sin, x));
    row!("COS", |format, x, _| format.apply(Function::Cos, x));
    row!("TAN", |format, x, _| format.apply(Function::Tan, x));
    row!("ATN", |format, x, _| format.apply(Function::Atan, x));

    let mut text = Vec::new();
    row!("STR$", |format, x, _| {
        text.clear();
        format.print(x, &mut text);
        Ok(Word(text.len() as u64))
    });
    row!("3.14159", |format, _, _| {
        let notation = if matches!(format, Mbf40 | Mbf48) { Notation::Tdl } else { Formats::MBF.notation };
        black_box(Formats { single: format, double: format, notation }.read(black_box(b"3.14159"), ReadAs::Written));
        Ok(Word::ZERO)
    });

    print!("{:9}", "RND");
    for format in FORMATS {
        let mut random = Random::new(format);
        time(format, |_, _| Ok(Word::from_f64(random.next(1.0))));
    }
    println!();
}
