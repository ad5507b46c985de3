//! Files as people really have them, and characters beyond ASCII.

mod support;

use support::{MUNDART, Sandbox, finish};

const PROGRAMS: [(&str, &str); 8] = [
    ("scp", "10 A$=\"Größe\"\n20 PRINT A$;LEN(A$)\n"),
    ("pc100", "10 A$=\"Größe\"\n20 PRINT A$;LEN(A$)\n"),
    ("tdl", "10 A$=\"Größe\"\n20 PRINT A$;LEN(A$)\n"),
    ("basicode", "1000 A=9:GOTO 20\n1010 A$=\"Größe\"\n1020 PRINT A$;LEN(A$)\n"),
    ("eumel", "10 A$=\"Größe\"\n20 DISP A$;\" \";LEN(A$)\n30 END\n"),
    ("rdk", "10 A=5\n20 PRINT \"Größe\",#2,A\n"),
    ("rdk-z8000", "10 A=5\n20 PRINT \"Größe\",#2,A\n"),
    ("mini", "DATA 00 \"Größe\" 20 35\nZ00 Z01 Z02 Z03 Z04 Z05 Z06\nH00\n"),
];

fn utf8(latin1: &str) -> String {
    String::from_utf8(latin1.chars().map(|it| it as u8).collect()).unwrap().trim_end().into()
}

fn in_code_page(text: &str, codes: [u8; 2]) -> Vec<u8> {
    text.chars().map(|it| "öß".chars().position(|other| other == it).map_or(it as u8, |index| codes[index])).collect()
}

/// Each with whether something has to be guessed or skipped.
fn variants(text: &str) -> Vec<(&'static str, Vec<u8>, bool)> {
    let wide = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{FEFF}{text}");
    vec![
        ("clean", text.into(), false),
        ("mark", marked.clone().into(), false),
        ("utf-16le", wide(&marked, u16::to_le_bytes), false),
        ("utf-16be", wide(&marked, u16::to_be_bytes), false),
        ("utf-16 with no mark", wide(text, u16::to_le_bytes), false),
        ("windows-1252", in_code_page(text, [0xF6, 0xDF]), true),
        ("cp437", in_code_page(text, [0x94, 0xE1]), true),
        ("cr", text.replace('\n', "\r").into(), false),
        ("crlf and padding", [text.replace('\n', "\r\n").as_bytes(), b"\x1A\xE5\xE5\0"].concat(), false),
        ("a formatted sector's rest", [text.as_bytes(), &[0xE5; 99]].concat(), false),
        ("a zeroed sector's rest", [text.as_bytes(), &[0; 99]].concat(), false),
        ("utf-16 and padding", [wide(&marked, u16::to_le_bytes), vec![0x1A; 99]].concat(), false),
        ("out of order", text.lines().rev().collect::<Vec<_>>().join("\n").into(), false),
        ("repeated", format!("{} REM\n{text}", text.split(' ').next().unwrap()).into(), false),
        ("no last line end", text.trim_end().into(), false),
        ("indented", format!("\n      {}", text.replace('\n', "\n\n      ")).into(), false),
        ("tabs", text.replace("0 A", "0\tA").replace("PRINT ", "PRINT\t").into(), false),
        ("small letters", text.to_lowercase().replace("größe", "Größe").into(), false),
        ("no-break spaces", text.replace(' ', "\u{A0}").into(), true),
        ("typographic quotes", text.replace("\"Größe\"", "„Größe“").into(), true),
        ("#!", format!("#!/usr/bin/env mundart\n{text}").into(), false),
        ("title", format!("My program\n==========\n\n{text}").into(), true),
    ]
}

#[test]
fn every_form_of_a_file_gives_what_the_clean_one_gives() {
    let sandbox = Sandbox::new();
    for (dialect, text) in PROGRAMS {
        let mut clean = None;
        for (form, bytes, is_guessed) in variants(text) {
            // EUMEL compiles its lines as they stand, and the teaching machine has no numbered lines.
            if matches!((dialect, form), ("eumel" | "mini", "out of order" | "repeated")) {
                continue;
            }
            sandbox.write("P.BAS", bytes);
            let ran = sandbox.mundart(&format!("run -d {dialect} P.BAS"), "\n");
            let clean = clean.get_or_insert_with(|| utf8(&ran.out)).clone();
            assert!(clean.starts_with("Größe 5"), "{dialect}: {ran:?}");
            let outcome = (ran.status, utf8(&ran.out), ran.err.contains("warning"));
            assert_eq!(outcome, (Some(0), clean, is_guessed), "{dialect}, {form}: {ran:?}");
        }
    }
}

#[test]
fn each_way_of_loading_takes_an_untidy_listing() {
    let listing = "\u{FEFF}My program\n10 PRINT\u{A0}“Größe”;2\n".encode_utf16().flat_map(u16::to_le_bytes);
    let sandbox = Sandbox::new();
    sandbox.write("P.BAS", listing.collect::<Vec<_>>());
    sandbox.mundart("basc =P", "");
    for (arguments, keys) in [
        ("-q", "RUN \"P\"\n"),
        ("-q", "MERGE \"P\"\nRUN\n"),
        ("-q -d pc100 --tape P.BAS", "LOAD\nTP\n1\nRUN\n"),
        ("-q -d tdl --tape P.BAS", "ALOAD\nRUN\n"),
        ("link P/G", ""),
    ] {
        let ran = sandbox.mundart(arguments, keys);
        assert!(utf8(&ran.out).contains("Größe 2"), "{arguments}: {ran:?}");
    }
}

#[test]
fn every_form_of_a_data_file_gives_the_same_values() {
    let sandbox = Sandbox::with_program("10 OPEN \"I\",1,\"D\":WHILE NOT EOF(1):INPUT#1,A$,N:PRINT A$;LEN(A$);N;:WEND");
    let text = "\"Größe\", -5\nB, 6\n";
    let more = [("minus", text.replace('-', "−").into(), true), ("ascii", b"\"Groesse\",-5\nB,6\n\0\0".into(), false)];
    for (form, bytes, is_guessed) in variants(text).into_iter().chain(more) {
        if ["indented", "small letters", "#!", "title", "out of order", "repeated"].contains(&form) {
            continue;
        }
        sandbox.write("D", bytes);
        let (ran, first) = (sandbox.mundart("P.BAS", ""), if form == "ascii" { "Groesse 7" } else { "Größe 5" });
        let outcome = (ran.status, utf8(&ran.out), ran.err.contains("warning"));
        assert_eq!(outcome, (Some(0), format!("{first} -5 B 1  6"), is_guessed), "{form}");
    }
}

#[test]
fn what_a_program_writes_is_not_tidied() {
    let sandbox = Sandbox::with_program(
        "10 A$=\"„ä“\":OPEN \"O\",1,\"D\":PRINT#1,A$;CHR$(0);:CLOSE\n20 OPEN \"I\",1,\"D\":PRINT INPUT$(4,1)=A$+CHR$(0)",
    );
    assert_eq!(sandbox.mundart("P.BAS", "").out, "-1 \n");
}

#[test]
fn a_continued_line_of_basic_80_is_one_line() {
    let ran = Sandbox::with_program("10 IF 0 THEN PRINT 1\n\r   ELSE PRINT 2\r\n20 PRINT 3\r\n").mundart("P.BAS", "");
    assert_eq!((&*ran.out, &*ran.err), (" 2 \n 3 \n", ""));
}

#[test]
fn the_raw_bytes_of_the_teaching_machine_are_not_taken_for_utf_16() {
    let run = |program: &str| Sandbox::with_program(program).mundart("run -d mini P.BAS", "12\n").out;
    assert!(run("G00 O00 H00").contains("HALT"));
    assert_eq!(run("G\0O\0H\0"), run("G00 O00 H00"));
}

#[test]
fn keys_files_and_other_scripts_come_back_unchanged() {
    let sandbox = Sandbox::with_program(
        "10 INPUT A$:OPEN \"O\",1,\"D\":PRINT#1,A$+\"日本\":CLOSE\n20 OPEN \"I\",1,\"D\":INPUT#1,B$:PRINT B$;LEN(B$):LPRINT B$",
    );
    assert_eq!(utf8(&sandbox.mundart("P.BAS --printer paper", "ÄЖ\n").out), "? ÄЖ\nÄЖ日本 4");
    assert!(
        sandbox.read("D").starts_with("ÄЖ日本".as_bytes()) && sandbox.read("paper").starts_with("ÄЖ日本".as_bytes())
    );
    let many: String = ('一'..).take(200).map(|it| format!("{} PRINT \"{it}\"\n", it as u32)).collect();
    assert!(
        utf8(&Sandbox::with_program(&many).mundart("P.BAS", "").out).lines().eq(('一'..).take(200).map(String::from))
    );
}

#[test]
fn characters_survive_saving_and_compiling() {
    let sandbox = Sandbox::new();
    sandbox.mundart("-q", "10 PRINT \"Жö\";LEN(\"Жö\")\nSAVE \"T\"\nSAVE \"A\",A\n");
    assert!(utf8(&sandbox.mundart("-q", "PRINT \"я\"\nRUN \"T\"\n").out).contains("Жö 2"));
    for name in ["T.BAS", "A.BAS"] {
        sandbox.mundart(&format!("compile {name} -o p"), "");
        assert_eq!(utf8(&finish(sandbox.command(sandbox.path("p"), &[]), b"").out), "Жö 2");
    }
}

#[test]
fn a_character_set_fixes_the_codes() {
    let sandbox = Sandbox::with_program("10 INPUT A$:PRINT \"Gr|~e\";ASC(A$);ASC(\"ö\");CHR$(148)");
    assert!(utf8(&sandbox.mundart("P.BAS --charset cp437", "ä\n").out).ends_with("Gr|~e 132  148 ö"));
    assert!(
        utf8(&sandbox.mundart("P.BAS --charset din66003", "ä\n").out.replace('\u{94}', "")).ends_with("Größe 123  124")
    );
}

#[test]
fn bytes_that_are_not_text_are_never_changed() {
    let sandbox = Sandbox::with_program(
        "10 REM ä\n20 OPEN \"O\",1,\"D\":PRINT#1,MKI$(-23357);MKI$(16868):CLOSE\n30 OPEN \"I\",1,\"D\":PRINT CVI(INPUT$(2,1));CHR$(200)",
    );
    assert_eq!(sandbox.mundart("P.BAS", "").out, "-23357 \u{C8}\n");
    assert!(sandbox.read("D").starts_with(b"\xC3\xA4\xE4\x41"));
}

#[test]
fn the_tokenised_files_of_other_basics_are_named() {
    let sandbox = Sandbox::new();
    for (name, bytes) in [
        ("GW-BASIC", &b"\xFF\x76\x12\x0A\x00A\xE7\x12\x00\x00\x00"[..]),
        ("MSX BASIC", b"\xFF\x09\x80\x0A\x00A\xEF\x12\x00\x00\x00"),
        ("Commodore BASIC", b"\x01\x08\x09\x08\x0A\x00A\xB21\x00\x00\x00"),
    ] {
        sandbox.write("P.BAS", bytes);
        let ran = sandbox.mundart("P.BAS", "");
        assert!(ran.status == Some(2) && ran.err.contains(name), "{ran:?}");
    }
}

#[test]
fn read_only_forbids_every_write() {
    for statement in [
        "OPEN \"O\",1,\"N\"",
        "SAVE \"N\"",
        "KILL \"P.BAS\"",
        "NAME \"P.BAS\" AS \"N\"",
        "LPRINT 1",
        "OPEN \"R\",1,\"P.BAS\":PUT 1",
    ] {
        let sandbox = Sandbox::with_program(&format!("10 {statement}"));
        let before = sandbox.read("P.BAS");
        assert_eq!(finish(sandbox.command(MUNDART, &["--read-only", "P.BAS"]), b"").status, Some(1), "{statement}");
        assert!(sandbox.path("").read_dir().unwrap().count() == 1 && sandbox.read("P.BAS") == before);
    }
}
