//! What the three BASIC-80s do with each other's files, and how they are told apart.

mod support;

use support::Sandbox;

/// `10 WHILE A<2:A=A+1:WEND:PRINT A`, as mundart 0.1.0 and BASIC-80 5.21 save it, with a `+` after `WHILE`.
const OF_5_21: &[u8] = b"\xFF\xE1\x61\x0A\0\xB4\xF2 A\xF1\x13:A\xF0A\xF2\x12:\xB5:\x91 A\0\0\0\x1A";
/// `10 FORI=2.9TO0:PRINTI%(I)ORI:NEXT`, as BASIC-80 4.51 saves it.
const OF_4_51: &[u8] = b"\xFF\xB2\x49\x0A\0\x82I\xF0\x1D\x9A\x99\x39\x82\xCE\x11:\x91I%(I)\xF8I:\x83\0\0\0\x1A";

fn holding(bytes: &[u8]) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("P.BAS", bytes);
    sandbox
}

#[test]
fn scp_reads_what_it_wrote_as_5_21() {
    let sandbox = holding(OF_5_21);
    assert_eq!(sandbox.mundart("run -d scp P.BAS", "").out, " 2 \n");
    assert_eq!(sandbox.mundart("list -d scp P.BAS", "").out, "10 WHILE A<2:A=A+1:WEND:PRINT A\n");
    sandbox.mundart("--quiet -d mbasic", "10 WHILE A<2:A=A+1:WEND:PRINT A\nSAVE \"Q\"\n");
    assert!(sandbox.read("Q.BAS").starts_with(OF_5_21));
}

#[test]
fn a_file_of_4_51_is_known_by_its_address() {
    let sandbox = holding(OF_4_51);
    assert_eq!(sandbox.mundart("run P.BAS", "").out, " 2 \n");
    assert_eq!(sandbox.mundart("list P.BAS", "").out, "10 FORI=2.9TO0:PRINTI%(I)ORI:NEXT\n");
    sandbox.mundart("--quiet -d mbasic4", "10 FORI=2.9TO0:PRINTI%(I)ORI:NEXT\nSAVE \"Q\"\n");
    assert!(sandbox.read("Q.BAS").starts_with(OF_4_51));
}

#[test]
fn crowded_keywords_are_4_51_if_the_pc_100_could_not_have_them() {
    let third =
        |rest: &str| holding(format!("10 FORI=1TO1:PRINTI/3:NEXT{rest}\n").as_bytes()).mundart("run P.BAS", "").out;
    assert_eq!(third("").trim(), ".333333333");
    assert_eq!(third(":A#=1").trim(), ".333333");
    assert_eq!(third(&":A=1".repeat(15)).trim(), ".333333");
}

#[test]
fn an_underscore_in_a_file_takes_back_a_character_only_if_4_51_is_asked_for() {
    let sandbox = holding(b"10 FORI=1TO1:PRINT\"AB_C\":NEXT:A#=1\n");
    let asked = sandbox.mundart("run -d mbasic4 P.BAS", "");
    assert!(asked.out == "AC\n" && asked.err.contains("taken back"), "{asked:?}");
    assert_eq!(sandbox.mundart("run P.BAS", "").out, "AB_C\n");
}
