//! `mundart FILE` with a floppy, an archive or a cassette, and the files beside a program.

mod support;

use mundart::{Interpreter, Options, State};
use support::Sandbox;

const MENU: &str = "10 OPEN \"I\",1,\"WORD.DAT\":INPUT#1,A$:PRINT A$:RUN \"NEXT\"\n";
const NEXT: &str = "10 PRINT \"SECOND\"\n";
const GAME: [(&str, &str); 4] = [
    ("README.TXT", "1 Unpack it.\n2 Run it.\n"),
    ("game/MENU.BAS", MENU),
    ("game/NEXT.BAS", NEXT),
    ("game/WORD.DAT", "FIRST\n"),
];

fn crc(bytes: &[u8]) -> u32 {
    !bytes
        .iter()
        .fold(!0, |sum, &byte| (0..8).fold(sum ^ u32::from(byte), |sum: u32, _| sum >> 1 ^ (0xEDB8_8320 * (sum & 1))))
}

/// An archive whose members are stored as they are.
fn zip(members: &[(&str, impl AsRef<[u8]>)]) -> Vec<u8> {
    let (mut body, mut directory, word) = (Vec::new(), Vec::new(), |it: usize| (it as u32).to_le_bytes());
    for (name, data) in members.iter().map(|(name, data)| (name.as_bytes(), data.as_ref())) {
        let facts = [
            &[20, 0, 0, 0, 0, 0, 0, 0, 0x21, 0][..],
            &crc(data).to_le_bytes(),
            &word(data.len()),
            &word(data.len()),
            &word(name.len()),
        ]
        .concat();
        directory.extend([b"PK\x01\x02\x14\0", &facts[..], &[0; 10], &word(body.len()), name].concat());
        body.extend([b"PK\x03\x04", &facts[..], name, data].concat());
    }
    [
        &body,
        &directory,
        &b"PK\x05\x06\0\0\0\0"[..],
        &word(members.len() * 0x1_0001),
        &word(directory.len()),
        &word(body.len()),
        &[0; 2],
    ]
    .concat()
}

#[test]
fn the_only_program_runs_however_deep_it_lies() {
    let sandbox = Sandbox::new();
    sandbox.write("a.zip", zip(&[("inner.zip", zip(&[GAME[0], GAME[2]]))]));
    assert_eq!((&*sandbox.mundart("a.zip", "").out, &*sandbox.mundart("list a.zip", "").out), ("SECOND\n", NEXT));
    assert!(sandbox.mundart("-q", "RUN \"A.ZIP\"\n").out.contains("SECOND"));
    sandbox.write("a.zip", zip(&GAME[..1]));
    assert!(sandbox.mundart("a.zip", "").err.contains("none of its 1 files is a program"));
}

#[test]
fn of_several_a_pipe_gets_the_list_and_an_option_picks_one() {
    let sandbox = Sandbox::new();
    sandbox.write("a.zip", zip(&GAME));
    let ran = sandbox.mundart("a.zip", "1\n");
    assert!(
        ran.status == Some(2)
            && ran.err.contains("  1  game/MENU.BAS\n  2  game/NEXT.BAS\n")
            && ran.err.contains("--program"),
        "{ran:?}"
    );
    for choice in ["1", "menu", "Menu.bas", "game/MENU.BAS"] {
        assert_eq!(sandbox.mundart(&format!("a.zip --program {choice}"), "").out, "FIRST\nSECOND\n", "{choice}");
    }
    assert_eq!(sandbox.mundart("a.zip --program 3", "").status, Some(2));

    assert!(Interpreter::open(&zip(&GAME), &Options::new(), ()).err().unwrap().cause.contains("game/NEXT.BAS"));
    let mut basic = Interpreter::open(&zip(&GAME), &Options::new().program("menu"), ()).unwrap();
    assert_eq!((basic.run(99), basic.take_text()), (State::Ended, "FIRST\nSECOND\n".into()));
}

#[test]
fn a_damaged_member_is_not_run() {
    let (sandbox, mut archive) = (Sandbox::new(), zip(&GAME[2..3]));
    let at = archive.windows(6).position(|it| it == b"SECOND").unwrap();
    archive[at] = b'X';
    sandbox.write("a.zip", archive);
    let ran = sandbox.mundart("a.zip", "");
    assert!(ran.status == Some(1) && ran.out.is_empty() && ran.err.contains("checksum"), "{ran:?}");
}

#[test]
fn what_lies_beside_a_program_can_be_read_and_never_changed() {
    let sandbox = Sandbox::new();
    GAME.iter().for_each(|(name, text)| sandbox.write(name, text));
    assert_eq!(sandbox.mundart("game/MENU.BAS", "").out, "FIRST\nSECOND\n");
    for statement in ["KILL \"WORD.DAT\"", "NAME \"WORD.DAT\" AS \"X\""] {
        sandbox.write("game/P.BAS", format!("10 {statement}"));
        assert_eq!(sandbox.mundart("game/P.BAS", "").status, Some(1), "{statement}");
    }
    sandbox.write("game/P.BAS", "10 OPEN \"R\",1,\"WORD.DAT\",2:FIELD 1,2 AS F$:GET 1,1:PRINT F$:PUT 1,2");
    assert_eq!(sandbox.mundart("game/P.BAS --read-only", "").status, Some(1));
    assert_eq!(sandbox.mundart("game/P.BAS", "").out, "FI\n");
    assert!(sandbox.read("WORD.DAT").starts_with(b"FIFIT\n") && sandbox.read("game/WORD.DAT") == b"FIRST\n");
}

#[test]
fn a_programs_codes_choose_the_terminal() {
    for (statement, terminal) in [
        ("PRINT CHR$(26);", "kaypro"),
        ("E$=CHR$(27):PRINT E$;\"H\";E$;\"J\";", "h19"),
        ("PRINT CHR$(27)+CHR$(42);", "televideo"),
    ] {
        let sandbox = Sandbox::with_program(&format!("10 PRINT \"OLD\":PRINT \"PAGE\"\n20 {statement}\"NEW\""));
        assert!(sandbox.mundart("P.BAS --screen-text screen", "").err.contains(&format!("the terminal is {terminal}")));
        assert_eq!((sandbox.read("screen"), &*sandbox.mundart("P.BAS", "").err), (b"NEW\n".into(), ""), "{terminal}");
        sandbox.mundart("P.BAS --screen-text screen --terminal scp", "");
        assert!(sandbox.read("screen").starts_with(b"OLD"), "{terminal}");
    }
    let robotrons = Sandbox::with_program("10 PRINT CHR$(12);\"A\":PRINT CHR$(26);\" B\":LPRINT CHR$(27);\"H\"");
    assert!(!robotrons.mundart("P.BAS --screen-text screen", "").err.contains("terminal"));
}
