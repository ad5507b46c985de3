//! The limits that the manual states, each from both sides.

mod support;

use support::{ENGINES, Sandbox};

#[test]
fn within_a_limit_a_program_runs_and_past_it_gets_its_dialects_error() {
    type Program = fn(usize) -> String;
    fn nested(depth: usize) -> String {
        format!("10 PRINT {}1{}\n", "(".repeat(depth), ")".repeat(depth))
    }
    let cases: [(&str, Program, usize, &str); 8] = [
        ("scp", nested, 199, "Out of memory"),
        ("rdk", nested, 49, "SORRY"),
        ("eumel", |depth| nested(depth) + "20 END", 99, "nested too deeply"),
        ("scp", |depth| format!("10 N=N+1:IF N<={depth} THEN GOSUB 10"), 100_000, "Out of memory"),
        ("scp", |more| format!("10 DIM A(32767,1023)\n20 IF {more} THEN DIM B(0)"), 0, "Out of memory"),
        ("scp", |file| format!("10 OPEN \"O\",{file},\"F\""), 3, "Bad file number"),
        ("eumel", |length| format!("10 DCL 31999 a$\n20 a$=a$+\"{}\"\n30 END", "x".repeat(length)), 1, "text overflow"),
        (
            "scp",
            |depth| {
                (1..depth).fold(format!("900 DEF FNA0=1:PRINT FNA{}\n", depth - 1), |rest, n| {
                    format!("{n} DEF FNA{n}=FNA{}\n{rest}", n - 1)
                })
            },
            24,
            "Out of memory",
        ),
    ];
    for (dialect, program, most, message) in cases {
        for engine in ENGINES {
            let run = |size| {
                Sandbox::with_program(&program(size)).mundart(&format!("run -d {dialect} P.BAS --engine {engine}"), "")
            };
            let (within, past) = (run(most), run(most + 1));
            assert_eq!(within.status, Some(0), "{dialect} {most}: {within:?}");
            assert!(
                past.status == Some(1) && (past.out.clone() + &past.err).contains(message),
                "{dialect} {most}: {past:?}"
            );
        }
    }
}

#[test]
fn a_line_or_a_file_that_is_too_long_is_named() {
    let line = |length: usize| {
        Sandbox::with_program(&format!("5 END\n10 REM{}", "X".repeat(length - 6))).mundart("P.BAS", "").err
    };
    assert!(line(2000).is_empty() && line(2001).contains("2000 characters"));
    let sandbox = Sandbox::with_program("10 END\x1A");
    let file = |size| {
        std::fs::File::options().write(true).open(sandbox.path("P.BAS")).unwrap().set_len(size).unwrap();
        sandbox.mundart("run -d scp P.BAS", "").status
    };
    assert_eq!([file(64 << 20), file((64 << 20) + 1)], [Some(0), Some(2)]);
}

#[test]
fn endless_recursion_ends_cleanly() {
    for (dialect, text) in [
        ("pc100", "10 DEF FNA(X)=FNA(X):PRINT FNA(1)"),
        ("tdl", "10 DEF FNA(X)\n20 FNEND FNA(X)+1\n30 PRINT FNA(1)"),
        ("rdk", "10 GOSUB 5+5"),
        ("eumel", "10 CALL PROC p: p END PROC p; p\n20 END"),
    ] {
        for engine in ENGINES {
            let ran = Sandbox::with_program(text).mundart(&format!("run -d {dialect} P.BAS --engine {engine}"), "");
            assert_eq!(ran.status, Some(1), "{dialect}: {ran:?}");
        }
    }
}
