//! What the original cannot be asked: the `Ieee` format, and the shape of results. The expectations are our
//! own choice.

use mundart_numbers::{Exception, Format, Formats, Function, Number, Operator, Picture, ReadAs, Word};

fn ieee_text(x: f64, picture: Option<Picture>) -> String {
    let mut out = Vec::new();
    match picture {
        Some(picture) => Format::Ieee.print_picture(Word::from_f64(x), &picture, &mut out),
        None => Format::Ieee.print(Word::from_f64(x), &mut out),
    }
    String::from_utf8(out).unwrap()
}

#[test]
fn ieee_prints_fifteen_digits() {
    for (x, text) in [
        (-0.0, " 0"),
        (0.1 + 0.2, " .3"),
        (-2.0 / 3.0, "-.666666666666667"),
        (1.0 / 30.0, " .0333333333333333"),
        (1.0 / 300.0, " 3.33333333333333E-03"),
        (1e-15, " .000000000000001"),
        (1e-16, " 1E-16"),
        (999_999_999_999_999.0, " 999999999999999"),
        (999_999_999_999_999.5, " 1E+15"),
        (f64::MAX, " 1.79769313486232E+308"),
        (5e-324, " 4.94065645841247E-324"),
    ] {
        assert_eq!(ieee_text(x, None), text);
    }
}

#[test]
fn ieee_fills_pictures() {
    let fixed = Picture { before: 2, decimals: Some(2), ..Picture::default() };
    assert_eq!(ieee_text(1.005, Some(fixed)), " 1.01");
    assert_eq!(ieee_text(1e-300, Some(fixed)), " 0.00");
    assert_eq!(ieee_text(-1.234e200, Some(Picture { exponent: true, ..fixed })), "-1.23E+200");
}

#[test]
fn ieee_has_exceptions_instead_of_infinities() {
    let operate = |a, operator, b| Format::Ieee.operate(operator, Word::from_f64(a), Word::from_f64(b));
    let (max, min) = (Word::from_f64(f64::MAX), Word::from_f64(f64::MIN));
    assert_eq!(operate(1e300, Operator::Multiply, -1e300), Err(Exception::Overflow(min)));
    assert_eq!(operate(-1.0, Operator::Divide, 0.0), Err(Exception::DivisionByZero(min)));
    assert_eq!(operate(0.0, Operator::Divide, 0.0), Err(Exception::DivisionByZero(max)));
    assert_eq!(operate(0.0, Operator::Power, -1.0), Err(Exception::DivisionByZero(max)));
    assert_eq!(operate(-8.0, Operator::Power, 0.5), Err(Exception::Domain));
    assert_eq!(Format::Ieee.apply(Function::Log, Word::ZERO), Err(Exception::Domain));
    assert_eq!(Format::Ieee.apply(Function::Exp, Word::from_f64(710.0)), Err(Exception::Overflow(max)));
}

#[test]
fn ieee_reads_the_nearest_value() {
    let read = |text: &str| Formats::IEEE.read(text.as_bytes(), ReadAs::Written);
    assert_eq!(read("12").value, Number::Integer(12));
    assert_eq!(read("-0. 1E-200").value, Number::Single(Word::from_f64(-1e-201)));
    assert_eq!(read("3.141592653589793").value, Number::Double(Word::from_f64(std::f64::consts::PI)));
    assert_eq!((read("1E309").value, read("1E309").overflows), (Number::Single(Word::from_f64(f64::MAX)), 1));
}

#[test]
fn a_reading_says_how_much_it_used() {
    for (text, length) in [
        ("", 0),
        ("  X", 0),
        (" 1 2  ", 4),
        ("1ELSE", 1),
        ("1 eqv", 1),
        ("1END", 2),
        ("1E+X", 3),
        ("1E2#", 3),
        ("1.2.3", 3),
        ("1 %%", 3),
        ("-&H1", 1),
        ("&H1 2", 3),
        ("&O1 2 X", 6),
    ] {
        assert_eq!(Formats::MBF.read(text.as_bytes(), ReadAs::Written).length, length, "{text}");
    }
}

#[test]
fn every_format_gives_back_an_f64_that_it_can_hold() {
    for format in [Formats::MBF.single, Formats::MBF.double, Format::Ieee] {
        for x in [0.0, -1.5, 16_777_215.0, 2_f64.powi(-128), -(2_f64.powi(126))] {
            assert_eq!(Format::Ieee.convert(Word::from_f64(x), format).map(|word| format.to_f64(word)), Ok(x));
        }
    }
}
