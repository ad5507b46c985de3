//! What the recorded samples leave open about the PC 100's and TDL's formats. The expected bytes and printed
//! numbers are the originals'.

use mundart_numbers::{Format, Formats, Function, Number, Random, ReadAs, Word};

fn read(formats: Formats, text: &str) -> (Word, usize) {
    let reading = formats.read(text.as_bytes(), ReadAs::Written);
    let Number::Single(x) = reading.value else { panic!("{text} is not a single") };
    (x, reading.length)
}

fn printed(format: Format, x: f64) -> String {
    let mut text = Vec::new();
    format.print(Word::from_f64(x), &mut text);
    String::from_utf8_lossy(&text).into_owned()
}

#[test]
fn variables_have_the_originals_layout() {
    let layouts: [(_, &[u8]); 2] =
        [(Formats::MBF40, &[125, 204, 204, 204, 205]), (Formats::MBF48, &[205, 204, 204, 204, 204, 125])];
    for (formats, bytes) in layouts {
        let (format, (x, _)) = (formats.single, read(formats, "-.1"));
        assert_eq!(format.to_bytes(x), bytes);
        assert_eq!(Ok(format.from_bytes(bytes)), format.apply(Function::Settle, x));
    }
}

#[test]
fn the_generators_start_as_the_originals_do() {
    for (format, first) in [(Format::Mbf40, " .270011996"), (Format::Mbf48, " .26943583396")] {
        let mut random = Random::new(format);
        assert_eq!(printed(format, random.next(1.0)), first);
        assert_eq!(printed(format, random.next(0.0)), first);
    }
}

#[test]
fn the_notation_holds_for_ieee_numbers() {
    assert_eq!(read(Formats::MBF48.ieee(), "&F FFF+1"), (Word::from_f64(65535.0), 6));
    assert_eq!(read(Formats::MBF48.ieee(), "1E-39 "), (Word::from_f64(1e-39), 5));
    assert_eq!(read(Formats::MBF40.ieee(), "1 2.5D3"), (Word::from_f64(12.5), 5));
    assert_eq!(read(Formats::MBF40.ieee(), "&10"), (Word::ZERO, 0));
}
