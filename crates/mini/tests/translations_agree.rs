//! The 8080 assembly prints the same bytes as the BASIC translation does on each engine.
//!
//! Expected texts are model-derived from the book's listings. `FUZZ_ROUNDS=5000` tries more generated programs.

mod machines;

use machines::{on_8080, on_basic};
use mundart_mini::{Instruction, Operation, Program};
use mundart_session::Engine;

/// What all the translations print, unless the program seems endless.
fn screen(text: &str, keys: &[u8]) -> Option<String> {
    let program = Program::read(text.as_bytes()).unwrap();
    let expected = on_8080(&program, keys)?;
    for engine in [Engine::Vm, Engine::Native] {
        let found = on_basic(&program, keys, engine);
        assert_eq!(found.escape_ascii().to_string(), expected.escape_ascii().to_string(), "{engine:?}\n{text}");
    }
    Some(expected.into_iter().map(char::from).collect())
}

fn check(text: &str, keys: &str, expected: &str) {
    assert_eq!(screen(text, keys.as_bytes()).as_deref(), Some(expected));
}

#[test]
fn the_books_programs() {
    check("G00 G01 L00 A01 S00 O00 H00", "1234", "123446HALT RESET=Y\r\n");
    let adder = "G00 Z01 L00 G00 A00 Z02 S00 O00 C00 J00 DATA 01 \"+=\"";
    check(adder, "0505FFab", "05+05=0a\r\nFF+ab=aa\r\n");
    check("G01 O01 L01 I00 H00 E00", "7F00", "7F7f0000HALT RESET=Y\r\n");
}

#[test]
fn our_examples() {
    let numbers = "00 01 01 02 03 05 08 0d 15 22 37 59 90 e9 \r\nHALT RESET=Y\r\n";
    check(include_str!("../../../examples/fibonacci.mini"), "", numbers);
    check(include_str!("programs/multiply.mini"), "0C0D", "0C*0D=9c\r\nHALT RESET=Y\r\n");
}

#[test]
fn negation_is_the_ones_complement() {
    check("N00 S00 O00 H00", "", "ffHALT RESET=Y\r\n");
}

#[test]
fn keys_below_0_are_skipped_and_any_other_is_a_digit() {
    check("G00 O00 G00 O00", " 1\r2G:", " 1\r212G:03UNDEFINED OP CODE\r\n");
}

#[test]
fn there_is_no_instruction_past_the_last() {
    check("JFE H00", "", "UNDEFINED OP CODE\r\n");
    check(&"A00 ".repeat(128), "", "UNDEFINED OP CODE\r\n");
}

#[test]
fn every_character_and_an_endless_line() {
    screen("Z00 Z02 L00 A01 S00 I00 H00 DATA 01 01 09", b"").unwrap();
    screen("Z03 Z03 L00 A01 S00 I00 Z02 Z04 Z04 Z02 H00 DATA 01 01 09 2A 08", b"").unwrap();
}

#[test]
fn generated_programs() {
    let programs = std::env::var("FUZZ_ROUNDS").map_or(100, |count| count.parse().unwrap());
    let ended = (0..programs).filter(|&seed| {
        let mut random = fastrand::Rng::with_seed(seed);
        let length = random.u8(1..=40);
        let mut text = String::new();
        for _ in 0..length {
            // `H` is the last of them, and is made rare so that programs get somewhere.
            let choices = if random.u8(..4) == 0 { 11 } else { 10 };
            let operation = Operation::ALL[random.usize(..choices)];
            let operand = match operation {
                Operation::Jump | Operation::JumpIfNotZero => 2 * random.u8(..length + 2),
                _ => random.u8(..6).wrapping_sub(2),
            };
            text += &format!("{} ", Instruction { operation, operand });
        }
        text += &format!("DATA 00 {:02X} {:02X} FF", random.u8(..), random.u8(..16));
        // Ctrl-C ends a run, and CP/M cannot tell NUL from no key.
        let keys: Vec<_> = (0..60).map(|_| random.u8(4..)).collect();
        screen(&text, &keys).is_some()
    });
    let ended = ended.count() as u64;
    println!("{ended} of {programs} programs ended and were compared");
    assert!(ended > programs / 2);
}
