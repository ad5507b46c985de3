//! Texts, raw bytes and their mistakes. The expectations are model-derived.

use mundart_mini::Program;

fn read(bytes: &[u8]) -> Program {
    Program::read(bytes).unwrap()
}

#[test]
fn raw_bytes_and_texts_give_the_same_program() {
    let program = read(b"G00 G01 L00 A01 S00 O00 H00");
    let raw = [0x47, 0, 0x47, 1, 0x4C, 0, 0x41, 1, 0x53, 0, 0x4F, 0, 0x48, 0];
    assert_eq!(read(&raw), program);
    assert_eq!(read(&[&raw[..], &[0x1A; 114]].concat()), program);
    assert_eq!(read(b"\xEF\xBB\xBF; sum\r\ng00\tG01;two\r\nL00 A01 S00 O00 H00 E00\r\n\x1Ajunk"), program);
    assert_eq!(read(b"OAH "), read(b"O41 H20"));
}

#[test]
fn data_come_from_the_second_page_or_from_data() {
    let mut raw = b"Z\x01E\0".to_vec();
    raw.resize(256, 0xFF);
    raw.extend(b"\0a; b\r");
    assert_eq!(read(&raw), read(b"Z01 data 01 \"a; b\" 0d ; text"));
}

#[test]
fn listings_are_readable_and_read_back() {
    let program = read(b"Z01 I00 H07 DATA 01 \"+\" 0D");
    let listing = "Z01  ; 00  ZEICH (01)\nI00  ; 02  JMPNZ 00\nH07  ; 04  HALT\nDATA 01 2B  ; +\nDATA 02 0D\n";
    let tokens = "00  5A 01  ZEICH (01)\n02  49 00  JMPNZ 00\n04  48 07  HALT\n01  2B     DATA\n02  0D     DATA\n";
    assert_eq!((program.listing().as_str(), program.tokens().as_str()), (listing, tokens));
    assert_eq!(read(listing.as_bytes()), program);
}

#[test]
fn mistakes_are_named_with_row_and_column() {
    let (too_long, too_large) = ("H00 ".repeat(129), b"H\0".repeat(257));
    for (file, message) in [
        (&b"G00\n  L0 H00"[..], "2:3: `L0` is no instruction"),
        (b"G00 L+1", "1:5: `L+1` is no instruction"),
        (b"G00 X00", "1:5: `X` is none of the instructions"),
        (b"J03", "1:1: a jump cannot go to 03"),
        (b"E00 H00", "1:5: an instruction cannot follow"),
        (b"; nothing", "1:1: there is no instruction"),
        (b"", "1:1: there is no instruction"),
        (too_long.as_bytes(), "1:513: there is room for only 128"),
        (b"H00 DATA", "1:5: DATA needs an address"),
        (b"H00 DATA 00 100", "1:13: `100` is no byte"),
        (b"H00 DATA 00 \"", "1:13: this text has no closing quote"),
        (b"H00 DATA FF 01 02", "1:16: the data go beyond"),
        (b"G\0\x80\0", "1:3: `\\x80` is none of the instructions"),
        (b"G\0H", "1:3: the last instruction lacks"),
        (&too_large, "1:513: the data go beyond"),
    ] {
        let error = Program::read(file).unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn only_our_texts_are_recognised() {
    for text in ["H00", "; sum\n\ng00 oops", "DATA 00 01\nO00"] {
        assert!(Program::recognises(text.as_bytes()), "{text}");
    }
    for text in ["", "10 PRINT A00", "100 END", "A10=1", "A10 = 1", "A10 (2)=1", "DATA 10\nREAD A", "CLS", "G\0H\0"] {
        assert!(!Program::recognises(text.as_bytes()), "{text}");
    }
}

#[test]
fn no_file_makes_it_panic() {
    let pieces: [&[u8]; 12] = [b"DATA", b"FF", b"J", b"E", b"02", b" ", b" ", b"\n", b"\"", b";", b"\0", b"\xFF"];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..20_000 {
        let file: Vec<_> = (0..random.u8(..12)).flat_map(|_| pieces[random.usize(..12)]).copied().collect();
        _ = Program::recognises(&file);
        if let Ok(program) = Program::read(&file) {
            assert_eq!(read(program.listing().as_bytes()), program);
        }
    }
}
