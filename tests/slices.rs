//! However a run is cut into slices, and whenever its keys come, the same comes of it.

use fastrand::Rng;
use mundart::{Host, Interpreter, Options, State, Value};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io;
use std::path::Path;
use std::rc::Rc;

/// A dialect, a program or else nothing for the prompt, the keys, and a part of what must be shown. Each waits in the
/// middle of a statement, after it has done something that must not be done twice.
const DIALOGUES: [(&str, &str, &str, &str); 12] = [
    (
        "scp",
        "10 PRINT RND;:LPRINT \"P\":PRINT \"A\";INPUT$(3);RND;:RANDOMIZE:LINE INPUT;A$",
        "xyzQ\r5\rab\x08c\x01X!\r",
        "Axyz",
    ),
    ("scp", "", "10 PRINT 1+\rRUN\rX2\x1BL3CxyzSi2KtA\rEDIT 10\rX2\rAUTO\r\r?7\r\x03RUN\r", " 3 \r\n 7 "),
    (
        "scp",
        "10 FOR I=1 TO 30000:S=S+I:IF I MOD 9000=0 THEN INPUT A:S=S+A*I\n20 NEXT:PRINT S",
        "1\rx\r2.5\r3\r",
        "?Redo",
    ),
    // Machine code shows a star, reads a key and a line, and counts down.
    (
        "scp",
        "10 FOR I=0 TO 29:READ B:POKE &HD000+I,B:NEXT:POKE &HD100,9:R=&HD000:CALL R:PRINT PEEK(&HD102)\n\
      20 DATA 14,2,30,42,205,5,0,14,1,205,5,0,14,10,17,0,209,205,5,0,1,0,9,11,120,177,32,251,0,201",
        "kAB\r",
        "*kAB",
    ),
    ("pc100", "10 INPUT A,B$,C:PRINT A;B$;C", "1\rX\rY\r1,2\r3,4\r", "EXTRA"),
    (
        "pc100",
        "10 FORI=0TO8:READB:POKE3840+I,B:NEXT:POKE4,0:POKE5,15:X=USR(0)\n20 DATA169,42,32,122,233,32,115,233,96",
        "K",
        "*K",
    ),
    ("pc100", "", "10 PRINT 5\rSAVE\rTABCDE\r1\rNEW\rLOAD\rTABCDE\r\rRUN\r", " 5 "),
    ("tdl", "", "10 INPUT A:PRINT A*2\rEDIT 10\rX+1\rRUN\r4\r", " 9 "),
    ("rdk", "10 INPUT 'N'A;PRINT A", "1+\rINCHAR+1\rA", "66"),
    ("rdk-z8000", "", "E1800\r7F01 7F02 9E08 \rD1800 1820\rG1800\r#B10 CALL HEX(1800)\rRUN\r%BYE\rR", "RUN\r\n%"),
    ("eumel", "10 INPUT a,b,c\n20 DISP a+b+c\n30 END", "1\rx\r2\r3\r", "6"),
    ("basicode", "1000 A=9:GOTO 20\n1010 SP=69:SD=5:SV=9:GOSUB 400:GOSUB 250:GOSUB 210:PRINT IN$", "q", "q"),
];

#[derive(Clone, Debug, Default, PartialEq)]
struct Desk(Rc<RefCell<BTreeMap<String, Vec<u8>>>>);

impl Host for Desk {
    fn files(&mut self) -> Vec<String> {
        self.0.borrow().keys().cloned().collect()
    }

    fn read_file(&mut self, name: &str) -> io::Result<Vec<u8>> {
        self.0.borrow().get(name).cloned().ok_or(io::ErrorKind::NotFound.into())
    }

    fn write_file(&mut self, name: &str, contents: &[u8]) -> io::Result<()> {
        self.0.borrow_mut().insert(name.into(), contents.into());
        Ok(())
    }

    fn print(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.borrow_mut().entry("the paper".into()).or_default().extend(bytes);
        Ok(())
    }
}

/// With `chance`, the slices have any size, and keys and time come a few at a time, early or late.
fn play(
    dialect: &str,
    program: &[u8],
    mut keys: &[u8],
    mut chance: Option<Rng>,
) -> (State, String, impl PartialEq + std::fmt::Debug + use<>) {
    let (options, desk) = (Options::new().dialect(dialect).seed(1).real_time(chance.is_some()), Desk::default());
    let opened = if program.is_empty() {
        Interpreter::prompt(&options, desk.clone())
    } else {
        Interpreter::open(program, &options, desk.clone())
    };
    let (mut basic, longest) = (opened.unwrap(), chance.as_mut().map_or(0, |it| 1 << it.u32(1..14)));
    let mut state = State::Paused;
    while !matches!(state, State::Ended | State::Failed(_)) {
        let count = chance
            .as_mut()
            .map_or(keys.len(), |it| if state == State::NeedsKeys || it.u8(..9) == 0 { it.usize(..4) } else { 0 });
        basic.type_keys(keys.split_off(..count.min(keys.len())).unwrap());
        match (&state, &mut chance) {
            (State::NeedsKeys, _) if keys.is_empty() => basic.end_keys(),
            (&State::NeedsTime(time), Some(chance)) => basic.pass_time(time / chance.u32(1..3)),
            _ => {}
        }
        state = basic.run(chance.as_mut().map_or(u64::MAX, |it| it.u64(..longest)));
    }
    (
        state,
        String::from_utf8_lossy(&basic.take_output()).into(),
        (basic.screen(), basic.take_tones(), basic.listing(), desk),
    )
}

fn compare(dialect: &str, program: &[u8], keys: &[u8], rounds: u64) -> String {
    let setting = |name, usual| std::env::var(name).map_or(usual, |value| value.parse().unwrap());
    let whole = play(dialect, program, keys, None);
    for seed in (0..setting("FUZZ_ROUNDS", rounds)).map(|round| setting("FUZZ_SEED", 0) << 32 | round) {
        let sliced = play(dialect, program, keys, Some(Rng::with_seed(seed)));
        assert_eq!(
            sliced,
            whole,
            "seed {seed}: {}",
            String::from_utf8_lossy(if program.is_empty() { keys } else { program })
        );
    }
    whole.1
}

#[test]
fn nothing_is_done_twice_in_a_statement_that_waits() {
    for (dialect, program, keys, part) in DIALOGUES {
        let shown = compare(dialect, program.as_bytes(), keys.as_bytes(), 12);
        assert!(shown.contains(part), "{program}{keys:?}: {shown:?}");
    }
}

/// A program that polls the keyboard is meant to see when its keys come, so those cases are left out.
#[test]
fn the_cases_show_the_same_in_any_slices() {
    let files = |folder: &Path| folder.read_dir().into_iter().flatten().map(|entry| entry.unwrap().path());
    let mut count = 0;
    for case in files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases"))
        .flat_map(|folder| files(&folder).collect::<Vec<_>>())
    {
        let read = |extension| std::fs::read(case.with_extension(extension)).unwrap_or_default();
        let (program, keys) = (read("bas"), [read("in"), read("keys")].concat());
        let (text, dialect) = (
            String::from_utf8_lossy(&[&program[..], &keys].concat()).to_uppercase(),
            case.parent().unwrap().file_name().unwrap(),
        );
        let polls = ["INKEY", "GET", "CSTS", "GOSUB 200", "GOSUB 450"].iter().any(|word| text.contains(word));
        let is_plain = !text.is_empty() && read("opts").is_empty() && dialect != "basc";
        if case.extension().is_some_and(|it| it == "out") && !polls && is_plain {
            let keys: Vec<u8> = keys.iter().map(|&key| if key == b'\n' { b'\r' } else { key }).collect();
            compare(dialect.to_str().unwrap(), &program, &keys, 2);
            count += 1;
        }
    }
    assert!(count > 50, "{count}");
}

#[test]
fn a_slice_has_exactly_its_statements_on_every_engine() {
    let text = b"10 DIM A(999)\n20 FOR J=0 TO 999:A(J)=J:I=I+1:NEXT:GOTO 20";
    let (mut basic, mut steps) = (Interpreter::load(text, "scp").unwrap(), 0);
    for slice in [1, 2, 3, 1000, 7_000_001, 5, 1_000_000, 0, 999_999, 3002] {
        assert_eq!(basic.run(slice), State::Paused);
        steps += slice;
        let (rounds, rest) = ((steps - 1) / 3002, (steps - 1) % 3002);
        assert_eq!(basic.get("I"), Some(Value::Number((1000 * rounds + (rest / 3).min(1000)) as f64)), "{steps}");
    }
}

#[test]
fn a_variable_can_be_changed_while_a_busy_program_waits() {
    let text = b"10 FOR I=1 TO 300000:S=S+1:IF I=299999 THEN A(S-299990)=ASC(INPUT$(S-299998))+S\n20 NEXT:X=A(9)";
    let mut basic = Interpreter::load(text, "scp").unwrap();
    assert_eq!((basic.run(u64::MAX), basic.get("S")), (State::NeedsKeys, Some(Value::Number(299_999.0))));
    basic.set("S", Value::Number(0.5)).unwrap();
    basic.type_keys(b"A");
    assert_eq!((basic.run(u64::MAX), basic.get("X")), (State::Ended, Some(Value::Number(65.5))));
}
