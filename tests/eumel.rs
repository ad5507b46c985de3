//! EUMEL BASIC: each statement, each static fault, and ELAN. The expectations are model-derived from the manual.

mod support;

use support::{ENGINES, MUNDART, Ran, Sandbox, finish, latin1};

/// Rows are separated by `|` and numbered from 10, except those that start with a blank. `END` is added.
fn program(rows: &str) -> String {
    let mut numbers = (10..).step_by(10);
    let number = |row: &str| match row.starts_with(' ') {
        true => format!("     {row}\n"),
        false => format!("{} {row}\n", numbers.next().unwrap()),
    };
    rows.split('|').chain(["END"]).map(number).collect()
}

fn run_in(sandbox: &Sandbox, rows: &str, keys: &str) -> Ran {
    sandbox.write("P.BAS", program(rows));
    sandbox.mundart("run -d eumel P.BAS", keys)
}

fn expect(cases: &[(&str, &str, &str)]) {
    for ((rows, keys, wanted), engine) in cases.iter().flat_map(|case| ENGINES.map(|engine| (case, engine))) {
        let ran = Sandbox::with_program(&program(rows)).mundart(&format!("run -d eumel P.BAS --engine {engine}"), keys);
        assert_eq!(ran.out.trim_end(), *wanted, "{rows}\n{}", ran.err);
    }
}

#[test]
fn numbers_and_functions() {
    expect(&[
        ("DISP 1/3;\" \";-12345678.0;\" \";1e9;\" \";1/300;\" \";0.0", "", ".3333333 -12345678. 1.e9 3.3333333e-3 0."),
        ("DCL S i|i=2.9|DISP i;i/4;200*200;-2**2", "", "2.540000.-4."),
        ("DISP SIN(RAD(30));DEG(ACS(0));ASN(1)*2/PI;LGT(1000);COT(PI/4)", "", ".590.1.3.1."),
        ("DISP SGN(-2.5);ENT(-2.5);ABS(-3);SQR(16);LOG(EXP(2));LEN(CHR$(65))", "", "-1-3.34.2.1"),
        ("RANDOMIZE 3|a=RND|RANDOMIZE 3|IF a<>RND OR NOT (a>0) THEN 60|DISP \"same\"", "", "same"),
        ("DCL S i|i=32767|i=i+1", "", "ERROR: overflow in line 30"),
        ("DISP a", "", "ERROR: undefined value in line 10"),
        ("DIM a(2)|DISP a(2)|a(3)=1", "", "0.\nERROR: subscript out of range in line 30"),
        (
            "a$=\"x\"|FOR i=1 TO 15|DISP LEN(a$);\" \";|a$=a$+a$|NEXT i",
            "",
            "1 2 4 8 16 32 64 128 256 512 1024 2048 4096 8192 16384 \nERROR: text overflow in line 40",
        ),
    ]);
}

#[test]
fn control() {
    expect(&[
        ("i=7|FOR i=2 TO 1|DISP 0|NEXT i|DISP i;|FOR i=1 TO 0 STEP -.5|DISP i;|NEXT i", "", "7.1..50."),
        ("FOR i=-1 TO 3|ON i GOSUB 60,70|NEXT i|ON 1.6 GOTO 60,90|DISP 0|DISP 1;|DISP 2;|RETURN|DISP 3", "", "1223"),
        ("GOSUB 30|STOP|DISP 1;|RETURN", "", "1\nERROR: stop"),
        ("TRACE ON|REM|BEEP|ERASE|DELAY 9|TRACE OFF|DISP 1", "", "[30][40]\n[50][60]1"),
        (
            "DEF FNa$(a$,n) b$|b$=a$|IF n=0 THEN 50|b$=FNa$(a$+\"x\",n-1)+b$|FN*$=b$|FNEND|DISP FNa$(\"a\",2)",
            "",
            "axxaxa",
        ),
        ("DEF FNb|x=5|FN*=1|FNEND|x=1|DISP x+FNb+x", "", "7."),
        ("DEF FNa=FNa|DISP FNa", "", "ERROR: storage overflow in line 10"),
    ]);
}

#[test]
fn input_and_output() {
    expect(&[
        (
            "INPUT a,b$,c|DISP a;b$;c",
            "x\n1\n\"p, q\",2,3\n",
            "? x\nIncorrect format - retype line\n? 1\n?? \"p, q\",2,3\nToo much input-excess ignored\n1.p, q2.",
        ),
        ("INPUT a,b EOF 30|DISP 0|RKB a$ EOF 50|DISP a$|RKB a$ EOF 70|DISP 0", "1\n a,\"\n", "? 1\n?  a,\"\n a,\"\n?"),
        (
            "DATA -1.5,\"a,b\"|READ a,b$|RESTORE|READ c|DISP a;b$;c|READ d",
            "",
            "-1.5a,b-1.5\nERROR: wrong type in line 60",
        ),
        ("PRINT 1,2;TAB(3);3;TAB(82);4", "", "1               2\n  3\n 4"),
        (":\"<## ##>\"|PRINT 1;|PRINT USING 10,1,2,3|DISP USING 10,1,22,3", "", "1\n< 1  2>\n< 3   >\n< 1 **>< 3"),
        (
            "BUILD USING \"$$$$.## $###.# ##.##^^^^ 'RR\",a$,1.005,-2,.012345,\"wxyz\"|DISP a$",
            "",
            "  $1.01 $ -2.0  1.23E-02 wxy",
        ),
    ]);
}

#[test]
fn files_keep_every_digit_even_after_an_error() {
    let sandbox = Sandbox::new();
    let rows = "FILES *;\"Meine Daten\"|FILE: 1,\"b\"|SETW: 2 TO 2|WRITE: 2,1/3,\"x y\",1e99|WHERE: 2,n|DISP n|\
                FILE: 1,*|READ: 1,a";
    assert_eq!(run_in(&sandbox, rows, "").out, "5.\nERROR: file not open in line 80\n");
    assert_eq!(latin1(&sandbox.read("Meine Daten")), "\n0.3333333333333\nx y\n1.0e99\n");
    assert_eq!(run_in(&sandbox, "FILES \"a\"|SETW: 1 TO 4001|WRITE: 1,1 EOF 50|DISP 0|DISP 1", "").out, "1\n");
    assert_eq!(run_in(&sandbox, "FILES \"../a\"", "").out, "ERROR: bad file name in line 10\n");
}

#[test]
fn common_is_matched_by_order_and_type_and_outlives_the_program() {
    let sandbox = Sandbox::new();
    sandbox.write("second.bas", program("COMMON k,v(),t$|DCL S k|DIM v(4)|DISP k;v(2);LEN(t$)"));
    let first = "COMMON i,m(),a$,z|DCL S i|DIM m(2,2)|m(1,2)=.5|a$=CHR$(10)+\"\\n\"|z=9|CHAIN \"second\"";
    assert_eq!(run_in(&sandbox, first, "").out, "-1.53\n");
    let stored = "MUNDART COMMON 1\nS -1\nD\nD 0.5\nD\nD\nT \\n\\\\n\nD 9\n";
    assert_eq!(latin1(&sandbox.read("COMMON.DAT")), stored);
    assert_eq!(run_in(&sandbox, "COMMON a$", "").out, "ERROR: wrong type in line 10\n");
    assert_eq!(latin1(&sandbox.read("COMMON.DAT")), stored);
}

#[test]
fn a_common_area_of_another_program_can_be_left_behind() {
    let sandbox = Sandbox::new();
    sandbox.write("COMMON.DAT", "MUNDART COMMON 1\nD 1\nD 2\n");
    sandbox.write("second.bas", program("COMMON t$|DISP t$"));
    let refused = run_in(&sandbox, "COMMON a$()|DIM a$(1)|DISP LEN(a$(1))|a$(1)=\"new\"|CHAIN \"second\"", "");
    assert!(refused.status == Some(1) && refused.err.contains("--new-common"), "{refused:?}");
    assert_eq!(sandbox.mundart("run -d eumel P.BAS --new-common", "").out, "-1\nnew\n");
    assert_eq!(latin1(&sandbox.read("COMMON.DAT")), "MUNDART COMMON 1\nT new\n");
}

#[test]
fn elan() {
    expect(&[
        ("CALL INT VAR s :: 3; out (text (4, s) + text (5, abs (s) - 1) + text (\"a\", sign (s)))", "", "  4 5a"),
        (
            "CALL| LET n = 3; ROW n INT VAR r :: ROW n INT: (5, -7, 9); INT VAR i, s :: 0;| FOR i FROM n DOWNTO 1 REP s INCR r [i] MOD 4 END REP; put (s); put (7 DIV 2)",
            "",
            "3 3",
        ),
        (
            "a=2|CALL| REAL CONST h :: a / 8.0; TEXT VAR t :: \"a\"\"b\"; t CAT text (h, 5, 1) + text (4, 2);| out (t + (t SUB 2)); a := h|DISP a",
            "",
            "a\"b  0.3 4\".25",
        ),
        (
            "CALL| INT VAR i :: 0; WHILE TRUE REP step UNTIL i = 4 PER; put (size).| step: i INCR 1; IF i = 2 THEN LEAVE step ELIF i = 3 THEN out (\"c\") ELSE out (\"x\") FI.| size: SELECT i OF CASE 1, 2: \"small\" OTHERWISE \"large\" END SELECT.",
            "",
            "xcxlarge",
        ),
        (
            "CALL| INT PROC fib (INT CONST n): IF n < 2 THEN LEAVE fib WITH n FI; sum. sum: fib (n - 1) + fib (n - 2) END PROC fib;| PROC swap (INT VAR a, b): INT CONST c :: a; a := b; b := c ENDPROC swap;| INT VAR x :: fib (10), y :: 1; swap (x, y); put (x); put (y) (* both *)",
            "",
            "1 55",
        ),
        (
            "CALL| INT VAR n; TEXT VAR t; get (n); get (t); BOOL CONST b :: n > 0 CAND 1 DIV n = 0;| IF b THEN put line (n * t); change all (t, \"a\", \"oo\"); put (pos (t, \"o\")); put (sqrt (real (n * 2))) FI",
            "2 ba\n",
            "2 ba\nbaba\n2 2.0",
        ),
        (
            "FILES \"f\"|CALL| put line (file (1), \"one\"); put (lines (file (1)))|RESTORE: 1|READ: 1,a$|DISP a$",
            "",
            "1 one",
        ),
        ("CALL errorstop (\"no\")", "", "ERROR: errorstop in line 10"),
    ]);
}

#[test]
fn each_static_fault_keeps_the_program_from_starting() {
    for (rows, cause) in [
        ("a=\"x\"", "a number is needed here, not a string"),
        ("a=(1>2)*3", "not a truth value"),
        ("IF 1 THEN 10", "a truth value is needed"),
        ("FOR a=1 TO 2|FOR b=1 TO 2|NEXT a|NEXT b", "the loops cross"),
        ("FOR a=1 TO 2|FOR a=1 TO 2|NEXT a|NEXT a", "of its own"),
        ("FOR a=1 TO 2", "has no NEXT"),
        ("GOTO 40|FOR a=1 TO 2|NEXT a", "into a loop"),
        ("GOTO 40|DEF FNa|FN*=1|FNEND", "into a function"),
        ("DEF FNa|GOTO 10|FNEND", "leaves its function"),
        ("DEF FNa", "has no FNEND"),
        ("a=FNb(1)", "no DEF defines fnb"),
        ("DEF FNa=1|DEF FNa=2", "defined further up"),
        ("GOSUB 15", "no such line"),
        ("a=1|a(1)=2", "both an array and a variable"),
        ("DISP USING 30,1|:\"##\"", "no image with the number 30"),
        ("COMMON a|COMMON b", "only one COMMON"),
        ("END", "must be the last"),
        ("CALL DATASPACE VAR d", "no tasks and no dataspaces"),
        ("CALL INT VAR i :: 1.5", "a whole number is needed"),
        ("CALL INT CONST i :: 1; i := 2", "cannot be changed"),
    ] {
        let ran = run_in(&Sandbox::new(), &format!("DISP 1|{rows}"), "");
        assert!(ran.status == Some(1) && ran.out.is_empty() && ran.err.contains(cause), "{rows}: {ran:?}");
    }
}

#[test]
fn all_faults_are_reported_at_once_by_each_command() {
    let sandbox = Sandbox::with_program("20 DISP (\n10 a$=1\n");
    for command in ["run", "compile -o p", "check"] {
        let ran = sandbox.mundart(&format!("{command} -d eumel P.BAS"), "");
        let causes = ["expected a value", "line 10 comes after line 20", "a string is needed", "close with END"];
        assert!(ran.status == Some(1) && causes.iter().all(|it| (ran.out.clone() + &ran.err).contains(it)), "{ran:?}");
    }
    assert!(!sandbox.path("p").exists());
}

#[test]
fn the_invoice_example() {
    let sandbox = Sandbox::new();
    sandbox.write("invoice.bas", include_str!("../examples/invoice.bas"));
    sandbox.write("invoice2.bas", include_str!("../examples/invoice2.bas"));
    let ran = finish(sandbox.command(MUNDART, &["invoice.bas"]), b"Erna\n3,Pencil,0.35\n2,Ink,4.10\n\n");
    assert!(ran.out.contains("Invoice for Erna\n   3 Pencil ") && ran.out.ends_with(" 10.55\n"), "{ran:?}");
}
