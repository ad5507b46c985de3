//! Listings as paper tapes, modems, editors and web pages have left them, and telling their dialect.

mod support;

use support::{Ran, Sandbox};

const CLEAN: &str =
    "10 A$=\"ONE TWO\":IF 1<2 THEN PRINT A$\n20 FOR I=1 TO 2:IF I<>3 THEN PRINT I^2;\n30 NEXT:PRINT \"END\"\n";

fn run(bytes: impl AsRef<[u8]>) -> Ran {
    let sandbox = Sandbox::new();
    sandbox.write("P.BAS", bytes);
    sandbox.mundart("P.BAS", "")
}

fn folded(text: &str, width: usize) -> String {
    text.lines()
        .flat_map(|row| row.as_bytes().chunks(width))
        .map(|part| format!("{}\n", str::from_utf8(part).unwrap()))
        .collect()
}

#[test]
fn a_worn_listing_runs_like_the_clean_one() {
    let crlf = CLEAN.replace('\n', "\r\n");
    let with_parity =
        |parity| crlf.bytes().map(|it| it | u8::from(it.count_ones() % 2 == parity) << 7).collect::<Vec<_>>();
    let ends_word = |at: usize| crlf.as_bytes().get(at + 1) == Some(&b' ');
    let forms: [(&str, Vec<u8>, bool); 15] = [
        ("LF CR", CLEAN.replace('\n', "\n\r").into(), false),
        ("a bare LF within a line", crlf.replace(" THEN", "\n   THEN").into(), false),
        ("form feeds and XON", crlf.replace("\n2", "\n\x0C\x112").into(), false),
        ("a leader and padding", [&[0; 300], crlf.replace('\n', "\n\0\0\x7F").as_bytes(), &[0; 90]].concat(), false),
        ("even parity", with_parity(1), true),
        ("odd parity after blank tape", [vec![0; 50], with_parity(0)].concat(), true),
        ("mark parity", crlf.bytes().map(|it| it | 0x80).collect(), true),
        ("WordStar", crlf.bytes().enumerate().map(|(at, it)| it | u8::from(ends_word(at)) << 7).collect(), true),
        ("folded", folded(CLEAN, 32).into(), true),
        ("wrapped", CLEAN.replace("PRINT I", "\nPRINT I").replace("PRINT A$", "PRINT\nA$").into(), true),
        ("set in", CLEAN.replace(":IF", "\n     :IF").into(), true),
        (
            "a long heading",
            format!("{}1979 was the year\nof its birth.\n{CLEAN}", "A word on it.\n".repeat(40)).into(),
            true,
        ),
        ("printed signs", CLEAN.replace("<>", "≠").replace('^', "↑").replace('<', "≤").into(), true),
        ("entities", CLEAN.replace('<', "&lt;").replace('>', "&#62;").replace('"', "&quot;").into(), true),
        ("tags", format!("<pre>{}</pre>", CLEAN.replace('\n', "<br>\n")).into(), true),
    ];
    for (form, bytes, is_noted) in forms {
        let ran = run(bytes);
        assert_eq!(
            (ran.status, &*ran.out, ran.err.contains("warning")),
            (Some(0), "ONE TWO\n 1  4 END\n", is_noted),
            "{form}: {ran:?}"
        );
    }
}

#[test]
fn what_only_looks_worn_is_left_alone() {
    assert_eq!(run("10 PRINT \"&lt;<br>\";LEN(\"≠\"):REM &gt;\n").out, "&lt;<br> 1 \n");
    assert_eq!(run(b"10 PRINT LEN(\"Ma\xDF \x93\xAD\x94\xA0\")\n").out, " 8 \n");
    assert_eq!(run(b"10 O.12;P.'\x93x\x94'\n20 P.#1,1;P.2\n").status, Some(0));
}

#[test]
fn a_row_that_has_no_place_is_named_again_at_the_end() {
    let ran = run("10 PRINT 1\nPAGE 2\n20 PRINT 2\n30 END\nOk\n");
    assert!(ran.out == " 1 \n 2 \n" && ran.err.ends_with("P.BAS: the program has run without rows 2, 5\n"), "{ran:?}");
}

#[test]
fn one_slip_does_not_change_the_dialect() {
    for slip in ["40 IF A>3 PRINT 1", "40 A=1;B=2", "40 NEXT K", "40 GOTO10"] {
        let ran = run(format!("10 A=7/3\n20 PRINT A\n30 END\n{slip}\n"));
        assert_eq!((&*ran.out, &*ran.err), (" 2.33333 \n", ""), "{slip}");
    }
    let ran = run("10 A=7/2\n20 PRINT A\n30 IF A>3 PRINT 1\n");
    assert!(ran.out.starts_with(" 3.5 \nSyntax error in 30"), "{ran:?}");
}

#[test]
fn a_dialect_that_would_misread_a_keyword_is_not_taken() {
    let ran = run("10 FOR K=1 TO 2:IF K=1 THEN NEXT K\n20 NEXT K\n30 PRINT SPACE$(2);\"X\"\n");
    assert!(!ran.err.contains("pc100"), "{ran:?}");
}

#[test]
fn a_choice_that_is_not_obvious_is_explained() {
    let ran = run("10 FORI=1TO2\n20 PRINTI\n30 NEXTI\n");
    assert!(ran.err.starts_with("mundart: P.BAS: read as pc100, because scp fails in line 10 and 2 more;"), "{ran:?}");
}

/// Lines in the form of Microsoft's small BASICs, as they lie from `home` on.
fn chain(home: u16, lines: &[&[u8]]) -> Vec<u8> {
    let mut image = Vec::new();
    for (line, number) in lines.iter().zip(1_u16..) {
        image.extend(
            [&(home + (image.len() + line.len() + 5) as u16).to_le_bytes(), &number.to_le_bytes(), *line, &[0]]
                .concat(),
        );
    }
    [image, vec![0, 0]].concat()
}

#[test]
fn tokenised_programs_are_judged_by_their_links_and_their_lines() {
    let small: &[&[u8]] = &[b"\x81I\xB41\xA09", b"\x97I", b"\x82", b"A\xB4I", b"\x8810"];
    for (name, bytes) in [
        ("Exidy Sorcerer", [&[0xFF], &chain(0x01D5, small)[..]].concat()),
        ("RBASIC", [&[0xFF], &chain(0x8001, small)[..]].concat()),
        ("RBASIC", [&[0xFF], &chain(0x8001, &[b"\xC5 \x11,\x11"])[..]].concat()),
        ("does not know", [&[0xFF], &chain(0x3A01, small)[..]].concat()),
        ("HC-BASIC", [b"\xD3\xD3\xD3GAME    \x30\x00", &chain(0x0401, small)[..]].concat()),
        (
            "HC-BASIC",
            [b"\xC3KC-TAPE by AF. \x01\xD3\xD3\xD3GAME    \x30\x00", &chain(0x0401, &small[..2])[..]].concat(),
        ),
    ] {
        let ran = run(bytes);
        assert!(ran.status == Some(2) && ran.err.contains(name), "{name}: {ran:?}");
    }
    // Ours, with the token of `>` where MSX BASIC has that of `=`, and from a machine with another memory.
    let ours: &[&[u8]] =
        &[b"\x8B A\xEF\x12 \xCF \x81", b"\x8B B\xEF\x12 \xCF \x81", b"\x8B C\xEF\x12 \xCF \x81", b"\x91 \x13"];
    assert_eq!(run([&[0xFF], &chain(0x8001, ours)[..]].concat()).out, " 2 \n");
}

#[test]
fn a_copy_of_the_z1013s_memory_is_tiny_basic_byte_for_byte() {
    let text = b"\x0A\x00P.\"\x93\x1A\x94\",#1,7/2\r";
    let mut memory = [&[0; 0x152], &text[..], b"left over"].concat();
    memory[0x1F..0x21].copy_from_slice(&(0x1152 + text.len() as u16).to_le_bytes());
    for header in [&b"\x00\x10\x80\x11\0\0      b\xD3\xD3\xD3GAME            "[..], b""] {
        let sandbox = Sandbox::new();
        sandbox.write("P", [header, &memory].concat());
        assert_eq!(sandbox.mundart("list P", "").out, "  10 P.\"\u{93}\x1A\u{94}\",#1,7/2\n");
        assert!(sandbox.mundart("P", "").out.trim_end().ends_with('3'));
    }
}

#[test]
fn what_is_hidden_among_the_lines_of_such_a_copy_is_named() {
    let text = b"\x0A\x00P.1\r\x00\x00P.2\r\x14\x00P.3\r\x21\x00\x00\xC9";
    let mut memory = [&[0; 0x152], &text[..]].concat();
    memory[0x1F..0x21].copy_from_slice(&(0x1152 + text.len() as u16).to_le_bytes());
    let ran = run([&b"\x00\x10\x80\x11\0\0      b\xD3\xD3\xD3GAME            "[..], &memory].concat());
    assert_eq!(ran.out.split_whitespace().collect::<Vec<_>>(), ["1", "2", "3"]);
    assert!(ran.err.contains("numbered 11") && ran.err.contains("4 bytes are left out"), "{ran:?}");
}
