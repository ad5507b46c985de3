//! The command line, the library and the language server find the same in the same file.

mod support;

use mundart::{Interpreter, Options, State};
use serde_json::{Value, json};
use support::Sandbox;

/// Each with its dialect, and the codes of its findings.
const FILES: [(&str, &str, &[&str]); 9] = [
    ("\u{FEFF}10 PRINT \"Größe\";LEN(\"Größe\")\n20 END\n", "scp", &[]),
    ("#!/usr/bin/env mundart\n10 PRINT 1\n20 GOTO 99\n", "scp", &["undefined-line"]),
    ("MY GAME\n=======\n\n10 PRINT\u{A0}“Hi”;−2\n20 X=)\n", "scp", &["syntax"]),
    ("10 PRINT 1\r20 PRINT 2\r", "scp", &[]),
    ("10 FORI=1TO2:PRINTI:NEXT\r\n20 PRINT \"日本\":GOTO5\r\n", "pc100", &["undefined-line"]),
    ("1000 A=9:GOTO 20\n1010 PRINT \"A\"\n1020 GOTO 950\n", "basicode", &[]),
    ("A sum\n\n10 A=5;PRINT #2,A\n", "rdk", &[]),
    ("10 a=2\n20 DISP a\n30 END\n", "eumel", &[]),
    ("\u{FEFF}DATA 00 \"Ü\"\nZ00 H00\n", "mini", &[]),
];

fn utf8(latin1: &str) -> String {
    String::from_utf8(latin1.chars().map(|it| it as u8).collect()).unwrap()
}

fn diagnostics(sandbox: &Sandbox, text: &str) -> Vec<Value> {
    let messages = [
        json!({"id": 0, "method": "initialize", "params": {"capabilities": {}}}),
        json!({"method": "textDocument/didOpen", "params": {"textDocument": {"uri": "file:///[1] a.bas", "version": 1, "text": text}}}),
    ];
    let framed = messages.map(|it| it.to_string()).map(|body| format!("Content-Length: {}\r\n\r\n{body}", body.len()));
    let said = utf8(&sandbox.mundart("lsp --stdio", &framed.concat()).out);
    let last: Value = serde_json::from_str(said.rsplit("\r\n\r\n").next().unwrap()).unwrap();
    assert_eq!(last["params"]["uri"], "file:///[1] a.bas");
    last["params"]["diagnostics"].as_array().unwrap().clone()
}

#[test]
fn each_finds_the_same_program_and_the_same_findings() {
    for (text, dialect, codes) in FILES {
        let sandbox = Sandbox::with_program(text);
        let mut basic = Interpreter::open(text.as_bytes(), &Options::new(), ()).unwrap();
        assert_eq!((basic.dialect(), mundart::detect(text.as_bytes())), (dialect, dialect));
        if dialect != "mini" {
            assert_eq!(basic.listing(), utf8(&sandbox.mundart("list P.BAS", "").out), "{text}");
        }
        let (ran, state) = (sandbox.mundart("P.BAS", ""), basic.run(1000));
        assert_eq!(
            (basic.take_text().trim_end(), state == State::Ended),
            (utf8(&ran.out).trim_end(), ran.status == Some(0))
        );
        assert_eq!(basic.take_warnings().len(), ran.err.matches("warning:").count(), "{text}");
        assert_eq!(
            Interpreter::load(text.as_bytes(), dialect).unwrap().run(1000) == State::Ended,
            state == State::Ended,
            "{text}"
        );

        let found = mundart::check(text.as_bytes(), &Options::new()).unwrap();
        assert_eq!(found.iter().map(|it| it.code).collect::<Vec<_>>(), codes, "{text}");
        let found: Vec<_> = found.iter().map(|it| json!([it.code, it.row, it.message])).collect();
        let checked: Vec<Value> =
            serde_json::from_str(&utf8(&sandbox.mundart("check --format json P.BAS", "").out)).unwrap();
        assert_eq!(checked.iter().map(|it| json!([it["code"], it["row"], it["message"]])).collect::<Vec<_>>(), found);
        let shown = |it: &Value| {
            json!([
                it["code"],
                it["range"]["start"]["line"].as_u64().unwrap() + 1,
                it["message"].as_str().unwrap().lines().next()
            ])
        };
        assert_eq!(diagnostics(&sandbox, text).iter().map(shown).collect::<Vec<_>>(), found, "{text}");
    }
}

#[test]
fn each_refuses_a_faulty_program_for_the_teaching_machine() {
    let (text, cause) = ("L00\nS00 J01\n", "a jump cannot go to 01: instructions have even addresses");
    let sandbox = Sandbox::with_program(text);
    assert_eq!(sandbox.mundart("check P.BAS", "").err, format!("mundart: P.BAS:2:5: {cause}\n"));
    assert_eq!(mundart::check(text.as_bytes(), &Options::new()).unwrap_err().cause, format!("row 2: {cause}"));
    let [shown] = &diagnostics(&sandbox, text)[..] else { panic!() };
    assert_eq!((&shown["message"], &shown["range"]["start"]), (&json!(cause), &json!({"line": 1, "character": 4})));
}

#[test]
fn the_saved_screen_and_the_librarys_obey_the_same_codes() {
    let text = "10 PRINT \"OLD\";CHR$(12);\"A\";CHR$(27);\"=\";CHR$(34);CHR$(35);\"B\";CHR$(27);\"[?25l\";\"C\"";
    let sandbox = Sandbox::with_program(text);
    sandbox.mundart("P.BAS --screen-text screen", "");
    let mut basic = Interpreter::load(text.as_bytes(), "scp").unwrap();
    basic.run(10);
    assert_eq!((&*basic.screen(), &*sandbox.read("screen")), ("A\n\n   BC\n", &b"A\n\n   BC\n"[..]));
}
