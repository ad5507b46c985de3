//! What the library gives a front end: the prompt, characters, pictures, tones and options.

use mundart::{Interpreter, Options, State, Value};
use std::time::Duration;

#[test]
fn the_prompt_outlives_errors_and_breaks() {
    let mut basic = Interpreter::prompt(&Options::new(), ()).unwrap();
    basic.type_text("10 I=I+1:GOTO 10\nRETURN\r\nRUN\n");
    assert_eq!(basic.run(101), State::Paused);
    assert_eq!(basic.last_error().map(|it| it.line), Some(None));
    basic.interrupt();
    assert_eq!(basic.run(100), State::NeedsKeys);
    assert!(basic.take_text().ends_with("RETURN without GOSUB\nOk\nRUN\n^C\nBreak in 10\nOk\n"));
    assert_eq!((basic.listing(), basic.get("I")), ("10 I=I+1:GOTO 10\n".into(), Some(Value::Number(50.0))));
    basic.type_text("SYSTEM\n");
    assert_eq!(basic.run(1), State::Ended);
    assert!(Interpreter::prompt(&Options::new().dialect("eumel"), ()).is_err());
}

#[test]
fn each_interpreter_has_its_own_alphabet() {
    let text = "10 INPUT A$:B$=A$+B$:PRINT ASC(A$);LEN(B$);CHR$(91)".as_bytes();
    let options = [Options::new(), Options::new().charset("german")];
    let [mut open, mut german] = options.map(|it| Interpreter::open(text, &it, ()).unwrap());
    for (basic, shown) in [(&mut open, "? ä\n 228  2 [\n"), (&mut german, "? ä\n 123  2 Ä\n")] {
        basic.set_text("B$", "ß").unwrap();
        basic.type_text("ä\n");
        assert_eq!(
            (basic.run(9), basic.take_text(), basic.get_text("B$")),
            (State::Ended, shown.into(), Some("äß".into()))
        );
    }
}

#[test]
fn load_keeps_every_byte_of_a_sound_program() {
    let mut basic = Interpreter::load("10 A$=\"ö\u{A0}\":PRINT LEN(A$);A$".as_bytes(), "scp").unwrap();
    assert_eq!((basic.run(9), basic.take_output()), (State::Ended, " 4 ö\u{A0}\r\n".into()));
    assert_eq!(Interpreter::load(b"", "scp").unwrap().run(1), State::Ended);
}

#[test]
fn tones_take_their_time_and_a_picture_has_its_pixels() {
    let text = b"1000 A=9:GOTO 20\n1010 SP=69:SD=5:SV=15:GOSUB 400:GOSUB 600:HO=.5:VE=.5:GOSUB 620:GOSUB 210";
    let mut basic = Interpreter::open(text, &Options::new().real_time(true), ()).unwrap();
    assert_eq!(basic.run(99), State::NeedsTime(Duration::from_millis(500)));
    basic.pass_time(Duration::from_millis(200));
    assert_eq!((basic.run(99), basic.picture().is_drawing), (State::NeedsTime(Duration::from_millis(300)), false));
    basic.pass_time(Duration::from_millis(300));
    assert_eq!(basic.run(99), State::NeedsKeys);
    assert_eq!(basic.take_tones().iter().map(|it| (it.frequency, it.volume)).collect::<Vec<_>>(), [(440.0, 1.0)]);
    let picture = basic.picture();
    let lit: Vec<_> = (0..picture.pixels.len()).filter(|&at| picture.pixels[at] != picture.pixels[0]).collect();
    assert_eq!(lit, [picture.height / 2 * picture.width + picture.width / 2]);
}

#[test]
fn options_are_obeyed_and_unknown_names_refused() {
    let options = Options::new().ieee_numbers(true).width(5).terminal("kaypro");
    let mut basic = Interpreter::open(b"10 A=1/3:PRINT \"OLD\";CHR$(26):PRINT \"ABCDEFG\"", &options, ()).unwrap();
    assert_eq!(
        (basic.run(9), basic.get("A"), basic.screen()),
        (State::Ended, Some(Value::Number(1.0 / 3.0)), "\nABCDE\nFG\n".into())
    );
    for options in [Options::new().dialect("basc"), Options::new().charset("morse"), Options::new().terminal("telex")] {
        assert!(Interpreter::open(b"10 END", &options, ()).is_err(), "{options:?}");
    }
}
