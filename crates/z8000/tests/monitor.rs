//! The monitor's dialogue and the system calls. The expectations are model-derived from the listing in the book.

mod bench;

use bench::{Stop, Typist, put};
use mundart_z8000::{Leave, Outcome, Processor};

/// What the monitor shows for `keys`, with LF for CR LF.
fn dialogue(keys: &[u8]) -> String {
    let mut typist = Typist::new(keys);
    assert_eq!(Processor::new().monitor(&mut [0; 0x10000], &mut typist), Err(Stop::OutOfKeys));
    assert_eq!(typist.screen.matches('\n').count(), typist.screen.matches("\r\n").count());
    typist.screen.replace("\r\n", "\n")
}

fn table(flags: &str, r1: &str) -> String {
    format!(
        "\nFCW : {flags} \nR0   R1   R2   R3   R4   R5   R6   R7 \n0000 {r1} 0000 0000 0000 0000 0000 0000 \n\
         R8   R9   R10  R11  R12  R13  R14  R15\n0000 0000 0000 0000 0000 0000 1800 17FC \n"
    )
}

#[test]
fn a_routine_entered_with_e_and_started_with_g_prints() {
    // LDB RL1,#'A' / SC 2 / INC R1 / CPB RL1,#'Z' / JR ULE,back / SC 0
    let screen = dialogue(b"E1800\rC941 7F02 A910 0A09 5A5A E3FB 7F00 \rG1800\r");
    assert!(screen.starts_with(">E1800\n1800  0000 C941 C941\n1802  0000 7F02 7F02\n"), "{screen}");
    assert!(screen.ends_with("180E  0000 \n>G1800\nABCDEFGHIJKLMNOPQRSTUVWXYZ>"), "{screen}");
}

#[test]
fn e_goes_back_skips_and_stores_zero_for_no_digits() {
    assert_eq!(
        dialogue(b"E10\r912345 -7.- 5\r"),
        ">E10\n0010  0000 912345 2345\n0012  0000 -\n0010  2345 7.2345\n0012  0000 -\n0010  2345  0000\n0012  0000 5\n>"
    );
}

#[test]
fn d_shows_whole_rows_and_stops_at_the_end_of_memory() {
    let zeros = "0000 ".repeat(8);
    assert_eq!(dialogue(b"D0 F\r"), format!(">D0 F\n\n0000  {zeros}\n\n>"));
    assert_eq!(dialogue(b"D0 10\r"), format!(">D0 10\n\n0000  {zeros}\n0010  {zeros}\n\n>"));
    assert_eq!(dialogue(b"D20 0\r"), format!(">D20 0\n\n0020  {zeros}\n\n>"));
    assert_eq!(dialogue(b"DFFF8 FFFF\r"), format!(">DFFF8 FFFF\n\nFFF8  {zeros}\n\n>"));
}

#[test]
fn l_waits_for_a_whole_leader_and_loads_bytes() {
    let screen = dialogue(b"L1800\rjunk\0\xFF\x01\0\xFF\xFF\xFF\0\x06\0\xC9*\x7F\x02\x9E\x08G1800\r");
    assert_eq!(screen, ">L1800\n\n1806 \n>G1800\n*>");
}

#[test]
fn sc_255_and_r_show_the_registers_and_g_hands_them_on() {
    let screen = dialogue(b"E1800\rAB10 7FFF \rG1800\rRG1800\r");
    let (first, second) = (table("0020", "FFFF"), table("0020", "FFFE"));
    assert!(screen.ends_with(&format!(">G1800\n{first}>R{first}>G1800\n{second}>")), "{screen}");
}

#[test]
fn a_fault_shows_the_instruction_its_address_and_the_registers() {
    for (word, message) in [("7A00", "*PS INSTR AT  7A00 1802 "), ("7F09", "*SYS ERR NR AT  0009 1802 ")] {
        let screen = dialogue(format!("E1800\rBD17 {word} \rG1800\r").as_bytes());
        assert!(screen.ends_with(&format!("{message}{}>", table("0000", "0007"))), "{screen}");
    }
}

#[test]
fn b_and_n_leave_and_other_keys_are_questioned() {
    for (key, leave) in [(b'B', Leave::Cold), (b'N', Leave::Warm)] {
        assert_eq!(Processor::new().monitor(&mut [0; 0x10000], &mut Typist::new(&[key])), Ok(leave));
    }
    assert_eq!(dialogue(b"X\r"), ">X?\n>\n?\n>");
}

#[test]
fn system_calls_copy_keys_while_there_are_any() {
    let (mut memory, mut typist) = ([0; 0x10000], Typist::new(b"echo"));
    // SC 3 / CP R1,#8 / RET NE / SC 1 / SC 2 / JR back
    put(&mut memory, 0x1800, "7F03 0B01 0008 9E0E 7F01 7F02 E8F9");
    assert_eq!(Processor::new().call(&mut memory, &mut typist, 0x1800), Ok(Outcome::Returned));
    assert_eq!(typist.screen, "echo");
}

#[test]
fn runaway_code_can_be_stopped() {
    let mut memory = [0; 0x10000];
    put(&mut memory, 0x1800, "E8FF");
    assert_eq!(Processor::new().call(&mut memory, &mut Typist::new(b""), 0x1800), Err(Stop::OutOfPatience));
}
