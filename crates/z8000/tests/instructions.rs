//! Each group of instructions, with its flags. The cases are in `instructions.txt`.

mod bench;

use bench::{Typist, hex, put};
use mundart_z8000::{Memory, Outcome, Processor, Registers};

const START: u16 = 0x2000;

fn apply(state: &str, registers: &mut Registers, memory: &mut Memory) {
    for (name, value) in state.split_whitespace().map(|item| item.split_once('=').unwrap()) {
        match name.split_at(1) {
            ("R", number) => registers.words[number.parse::<usize>().unwrap()] = hex(value),
            ("@", address) => put(memory, hex(address), &value.replace(',', " ")),
            _ => registers.flags = value.chars().filter_map(|flag| "CZSVDH".find(flag)).map(|at| 0x80 >> at).sum(),
        }
    }
}

#[test]
fn each_case_changes_what_it_says_and_nothing_else() {
    for case in include_str!("instructions.txt").lines().filter(|row| !row.is_empty() && !row.starts_with('#')) {
        let [_, code, before, after] = case.split('|').collect::<Vec<_>>()[..] else { panic!("{case}") };
        let (mut processor, mut memory) = (Processor::new(), [0; 0x10000]);
        put(&mut memory, START, &format!("{code} 7F00"));
        apply(before, processor.registers_mut(), &mut memory);

        let (mut registers, mut expected) = (processor.registers().clone(), memory);
        registers.counter = START + 2 * code.split_whitespace().count() as u16 + 2;
        apply("R4=2000 R15=11D4 @11D4=0DBC", &mut registers, &mut expected);
        apply(after, &mut registers, &mut expected);

        assert_eq!(processor.call(&mut memory, &mut Typist::new(b""), START), Ok(Outcome::Monitor), "{case}");
        assert_eq!(processor.registers(), &registers, "{case}");
        assert!(memory == expected, "{case}");
    }
}

/// Runs `code` with the given R1 and R2, and gives R0 and the flags.
fn compute(code: &str, r1: u16, r2: u16) -> (u16, u8) {
    let (mut processor, mut memory) = (Processor::new(), [0; 0x10000]);
    put(&mut memory, START, &format!("{code} 9E08"));
    processor.registers_mut().words[1..3].copy_from_slice(&[r1, r2]);
    assert_eq!(processor.call(&mut memory, &mut Typist::new(b""), START), Ok(Outcome::Returned));
    (processor.registers().words[0], processor.registers().flags)
}

#[test]
fn the_conditions_order_numbers_as_rust_does() {
    let edges = [0, 1, 2, 0x7FFF, 0x8000, 0x8001, 0xFFFF_u16];
    for (left, right) in edges.iter().flat_map(|&left| edges.map(|right| (left, right))) {
        let (a, b) = (left as i16, right as i16);
        let (difference, overflows) = a.overflowing_sub(b);
        let truths = [false, a < b, a <= b, left <= right, overflows, difference < 0, a == b, left < right];
        for (condition, truth) in truths.into_iter().chain(truths.map(|truth| !truth)).enumerate() {
            // CP R1,R2 / TCC condition,R0
            assert_eq!(compute(&format!("8B21 AF0{condition:X}"), left, right).0, truth.into());
        }
    }
}

#[test]
fn dab_makes_every_decimal_sum_and_difference() {
    let packed = |number: i32| hex(&number.rem_euclid(100).to_string());
    for (left, right) in (0..100).flat_map(|left| (0..100).map(move |right| (left, right))) {
        // LDB RL0,RL1 / ADDB or SUBB RL0,RL2 / DAB RL0
        for (code, exact) in [("A098 80A8 B080", left + right), ("A098 82A8 B080", left - right)] {
            let (result, flags) = compute(code, packed(left), packed(right));
            assert_eq!((result, flags >= 0x80), (packed(exact), !(0..100).contains(&exact)), "{code} {left} {right}");
        }
    }
}

#[test]
fn privileged_and_undefined_instructions_are_faults_that_change_nothing() {
    let privileged = "7A00 7B00 7B08 7C00 7D1A 3910 7900 3A14 3B16 3C12 3D12 3E12 3F12";
    let undefined = "0E00 4F00 8E00 3600 3800 7800 7E00 9D00 9F00 B900 BF00 8D17 B101 B205 2F01 9301 1E08 7F04";
    for word in privileged.split(' ').chain(undefined.split(' ')) {
        let (mut processor, mut memory) = (Processor::new(), [0; 0x10000]);
        put(&mut memory, START, word);
        let Ok(Outcome::Fault(fault)) = processor.call(&mut memory, &mut Typist::new(b""), START) else {
            panic!("{word} ran")
        };
        let mut registers = Registers { counter: START, ..Registers::default() };
        apply("R4=2000 R15=11D4", &mut registers, &mut memory);
        assert_eq!((fault.instruction, fault.registers), (hex(word), registers));
    }
}

#[test]
fn no_instruction_panics_at_the_edges_of_numbers_and_memory() {
    let mut memory = [0; 0x10000];
    for (filling, second) in [(0xFFFF, 0x0120), (0x8000, 0xFFFF), (0, 0x0F00)] {
        for first in 0..=0xFFFF {
            // Wherever the instruction jumps, it soon meets a HALT.
            memory.fill(0x7A);
            put(&mut memory, 0xFFFC, &format!("{first:X} {second:X}"));
            let mut processor = Processor::new();
            processor.registers_mut().words = [filling; 16];
            _ = processor.call(&mut memory, &mut Typist { patience: 0, ..Typist::new(b"") }, 0xFFFC);
        }
    }
}
