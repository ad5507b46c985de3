//! What the programs in `cases/eumel` cannot show of ELAN: its faults and limits, and what it does outside the console.
//! The expectations are model-derived from EUMEL's programmer's manual.

mod support;

use support::{ENGINES, Ran, Sandbox, latin1};

/// A program of one `CALL`, whose first row of ELAN is row 2.
fn with_elan(rows: &str) -> Sandbox {
    let rows: String = rows.lines().map(|row| format!("     {row}\n")).collect();
    Sandbox::with_program(&format!("10 CALL\n{rows}20 END\n"))
}

fn run(rows: &str) -> Ran {
    with_elan(rows).mundart("run -d eumel P.BAS", "")
}

/// Each row comes with a part of the cause of each of its faults.
fn expect_faults(rows: &[(&str, &[&str])]) {
    let sandbox = with_elan(&rows.iter().map(|row| row.0).collect::<Vec<_>>().join("\n"));
    let report = sandbox.mundart("check -d eumel P.BAS --format json", "").out;
    let findings: Vec<serde_json::Value> = serde_json::from_str(&report).unwrap();
    let wanted: Vec<_> =
        rows.iter().zip(2..).flat_map(|((_, causes), row)| causes.iter().map(move |it| (row, it))).collect();
    for (finding, &(row, cause)) in findings.iter().zip(&wanted) {
        assert!(finding["row"] == row && finding["message"].as_str().unwrap().contains(cause), "{cause}: {finding}");
    }
    assert_eq!(findings.len(), wanted.len(), "{report}");
}

#[test]
fn each_fault_of_syntax_is_reported_once_and_hides_no_other() {
    expect_faults(&[
        ("INT VAR i :: 1, j :: ;", &["expected a value"]),
        ("put (j); i := i + ;", &["expected a value"]),
        ("put (i) put (i);", &["expected a semicolon"]),
        ("put (i; put (k);", &["expected `)`", "`k` is not declared"]),
        ("WHILE i < 3 REP IF i = 1 THEN i INCR 1 PER;", &["expected `FI`"]),
        ("IF i = 1 put (i) FI;", &["expected `THEN`"]),
        ("PROC p (INT a): put (a) END PROC p; p (1);", &["expected VAR or CONST"]),
        ("PROC q: put (1) END PROC r;", &["expected `END PROC q`"]),
        ("FI;", &["expected a value or a statement"]),
        ("put (\"open);", &["the text is not closed"]),
        ("put (1.5 + i)", &["no form of `+` takes (REAL, INT)"]),
    ]);
}

#[test]
fn each_fault_of_meaning_is_reported_once() {
    expect_faults(&[
        ("INT VAR i :: 1.5; TEXT CONST t :: \"a\";", &["a whole number is needed"]),
        ("t := \"b\"; t CAT \"c\";", &["t is a CONST", "t is a CONST"]),
        ("IF i THEN put (1 / 2) FI;", &["a truth value is needed", "divided with DIV"]),
        ("PROC p (INT VAR a): LEAVE q END PROC p;", &["not inside a refinement or procedure q"]),
        ("p (3); p (i, i); p (unknown + 1);", &["no variable", "takes (INT VAR), not (INT, INT)", "not declared"]),
        (
            "PROC d: line END PROC d; PROC d: page END PROC d; INT VAR i;",
            &["`d` has been declared", "`i` has been declared"],
        ),
        ("INT PROC f: line END PROC f; i = 3;", &["not a statement", "a statement is needed"]),
        ("ROW 2 INT VAR r :: [1, 2, 3]; r (1) (2) := 1;", &["has 2 parts, not 3", "a ROW is needed"]),
        ("STRUCT (INT a) VAR s; s.b := 1; ROW i INT VAR v;", &["no field `b`", "expected a constant"]),
        ("put (IF TRUE THEN 1 ELSE \"a\" FI);", &["a whole number is needed"]),
        ("TASK VAR me :: myself; BOUND INT VAR b;", &["no tasks", "no tasks", "no dataspaces"]),
        ("circle.", &[]),
        ("circle: circle.", &["cannot apply itself"]),
        ("stray: put (missing)", &["`missing` is not declared"]),
    ]);
}

#[test]
fn a_packet_shows_only_what_it_defines() {
    expect_faults(&[
        ("PACKET a DEFINES T, made, absent:", &["does not declare `absent`"]),
        ("TYPE T = STRUCT (INT x); INT VAR secret; T PROC made: T: (1) END PROC made END PACKET a;", &[]),
        ("T VAR t :: made; put (secret);", &["`secret` is not declared"]),
        ("put (t.x); t := T: (2); put (CONCR (t).x)", &["only the packet", "only the packet", "only the packet"]),
    ]);
}

#[test]
fn what_is_too_large_is_refused() {
    let doubling: String = (0..40).map(|n| format!("r{n}: r{0}; r{0}.\n", n + 1)).collect();
    let chain: String = (0..1000).map(|n| format!("r{n}: r{}.\n", n + 1)).collect();
    let bottom_up: String = (0..=1000).rev().map(|n| format!("r{n};\n")).collect();
    let types: String =
        (0..40).map(|n| format!("LET T{} = STRUCT (T{} a, b);\n", "X".repeat(n + 1), "X".repeat(n))).collect();
    for (rows, cause) in [
        (format!("put ({}1{})", "(".repeat(200), ")".repeat(200)), "nested too deeply"),
        ("IF TRUE THEN\n".repeat(200), "nested too deeply"),
        (format!("r0.\n{doubling}r40: line (2)"), "too large"),
        (format!("r0.\n{chain}r1000: line"), "nested too deeply"),
        (format!("{bottom_up}.\n{chain}r1000:"), "nested too deeply"),
        (format!("LET T = INT;\n{types}"), "a type can be made of"),
        ("PROC p: ROW 30000 INT VAR r; p END PROC p; disable stop; p".into(), "p can be active 34 times"),
        ("ROW 32767 ROW 32767 INT VAR r; r (1) (1) := 1".into(), "all arrays together"),
    ] {
        let ran = run(&rows);
        assert!(ran.status == Some(1) && ran.err.contains(cause), "{cause}: {:.600}", ran.err);
    }
}

#[test]
fn what_is_merely_long_or_deep_runs() {
    assert_eq!(run(&format!("put (0{})", "\n+ 1".repeat(5000))).out, "5000 \n");
    assert_eq!(run(&format!("{}put (1){}", "IF TRUE THEN\n".repeat(90), "\nFI".repeat(90))).out, "1 \n");
    let count = "REAL PROC f (REAL CONST n): IF n = 0.0 THEN n ELSE 1.0 + f (n - 1.0) FI END PROC f; put (f (50000.0))";
    assert_eq!(run(count).out, "50000.0 \n");
}

#[test]
fn files_are_texts_that_are_kept_even_after_an_error() {
    let sandbox = with_elan(
        "FILE VAR f :: sequential file (output, \"list\"); max line length (f, 12);
         UPTO 4 REP put (f, \"word\") PER; rename (\"list\", \"Neue Liste\"); put line (f, \"end\");
         forget (\"kept\"); forget (\"gone\"); create (\"kept\")",
    );
    [("list", "old\n"), ("kept", "1"), ("gone", "2")].into_iter().for_each(|(name, text)| sandbox.write(name, text));
    let ran = sandbox.mundart("run -d eumel P.BAS", "nj");
    assert!(ran.status == Some(1) && ran.err.contains("kept exists already"), "{ran:?}");
    assert_eq!(latin1(&sandbox.read("Neue Liste")), "old\nword word \nword word \nend\n");
    assert_eq!(["list", "kept", "gone"].map(|name| sandbox.path(name).exists()), [false, true, false]);
    assert!(run("create (\"../outside\")").out.contains("bad file name"));
}

#[test]
fn the_cursor_is_steered_on_the_screen_and_not_in_a_pipe() {
    let sandbox = with_elan(r#"out ("lost"); page; cursor (3, 2); out ("abcd"8""8""5""6""2""1"e"1"f"2"g")"#);
    for engine in ENGINES {
        let ran = sandbox.mundart(&format!("run -d eumel P.BAS --engine {engine} --screen-text s"), "");
        assert_eq!(
            (ran.out.as_str(), latin1(&sandbox.read("s")).as_str()),
            ("lost\nabcd\x08\x08efg\n", "f g\n  ab\n e\n")
        );
    }
}

#[test]
fn the_printer_channel_decides_where_print_goes() {
    let sandbox =
        Sandbox::with_program("10 PRINT 1\n20 CALL printer (0)\n30 PRINT 2\n40 CALL printer (15)\n50 PRINT 3\n60 END");
    assert_eq!(sandbox.mundart("run -d eumel P.BAS --printer paper", "").out, "2\n");
    assert_eq!(latin1(&sandbox.read("paper")).replace('\r', ""), "1\n3\n");
}
