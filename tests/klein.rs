//! The small systems of Klein's book, beyond the recorded cases of `rdk`. The expectations are model-derived.

mod support;

use support::{Sandbox, finish, latin1};

#[test]
fn the_extensions_need_their_option() {
    let sandbox =
        Sandbox::with_program("10 OPEN 1,D,NEW;PRINT#1,-12345,7/2;CLOSE 1\n20 OPEN 1,D;INPUT#1,A,B;P.A,B,EOF(1)");
    assert!(sandbox.mundart("-d rdk P.BAS", "").out.starts_with("WHAT?\n  10 O?PEN"));
    assert_eq!(sandbox.mundart("P.BAS --extensions", "").out, "-12345     3     1\n");
    assert_eq!(sandbox.mundart("P.BAS --numbers decimal", "").out, "-12345   3.5     1\n");
    assert_eq!(sandbox.mundart("-d scp P.BAS --extensions", "").status, Some(2));
    assert!(sandbox.mundart("-q --extensions", "10 P.7\nSAVE X\nNEW\nLOAD X\nRUN\n").out.contains("RUN\n     7\n"));
}

#[test]
fn a_number_after_print_names_a_file_only_while_that_is_open() {
    let sandbox =
        Sandbox::with_program("10 GOSUB 30;OPEN 3,D,NEW;GOSUB 30;CLOSE 3\n20 PRINT#300,;STOP\n30 PRINT#3,5,6;RETURN");
    assert_eq!(sandbox.mundart("P.BAS --extensions", "").out, "  5  6\n");
    assert!(sandbox.read("D").starts_with(b"     5      6 \r\n"));
}

#[test]
fn decimal_numbers_do_not_run_together() {
    let sandbox = Sandbox::with_program("10 P.1/3,1/9,\n20 P.#1,4,5,.5\n30 P.\"X=\",1/3");
    assert_eq!(sandbox.mundart("P.BAS --numbers decimal", "").out, ".3333333333 .1111111111 45 .5\nX=.3333333333\n");
}

#[test]
fn the_tools_show_the_teaching_machine_as_itself() {
    let sandbox = Sandbox::with_program("DATA 00 02 FF\nL00\nA01 O00 I02\nJ20\nS05 H00");
    let checked = sandbox.mundart("check P.BAS", "");
    for finding in ["J20 at 08 can lead past", "P.BAS:4", "nothing leads to S05 at 0A, nor on to H00 at 0C"] {
        assert!(checked.status == Some(0) && checked.out.contains(finding), "{finding}: {checked:?}");
    }
    let words = |text: String| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let table = "Addresses 02 06 JMPNZ 20 (missing) 08 JUMP Cells (00) DATA, 00 LOAD, 04 OUTHEX (01) DATA, 02 ADD (05) 0A STORE";
    assert_eq!(words(sandbox.mundart("xref P.BAS", "").out), table);
    let keys = "s\np A\nb 6 if A=0\nset (00)=3c\nc\nset A=(01)-1\nv\nb 7\nl 0c\nq\n";
    let debugged = sandbox.mundart("debug P.BAS", keys).out;
    for shown in [
        "> 00  L00  LOAD (00)\ndebug> s\n> 02  A01  ADD (01)\ndebug> p A\n02\n",
        "3c3c\n> 06  I02  JMPNZ 02\n",
        "A = FE\n(00)  3C FF 00 00 00 00 00 00 00 00 00 00 00 00 00 00\ndebug>",
        "there is no instruction at 7",
        "  0C  H00  HALT\ndebug> q",
    ] {
        assert!(debugged.contains(shown), "{shown}: {debugged}");
    }
    assert!(
        words(sandbox.mundart("run --profile P.BAS", "").err)
            .starts_with("1 00 L00 LOAD (00) 2 02 A01 ADD (01) 2 04 O00")
    );
}

#[test]
fn decimal_sums_have_ten_digits() {
    let sandbox = Sandbox::with_program("10 P.65447.722+4.788996302\n20 FOR I=1 TO 2 STEP .5;P.I,;N.I;P.\n30 P.1/3");
    assert_eq!(sandbox.mundart("P.BAS --numbers decimal", "").out, "65452.51099\n     1   1.5     2\n.3333333333\n");
}

#[test]
fn an_erasing_line_undoes_a_drawn_one() {
    let picture = |text: &str| {
        let sandbox = Sandbox::with_program(&format!("10 PLOT(1,1);CIRCLE(9,9,5,0,90)\n20 {text}"));
        assert_eq!(sandbox.mundart("P.BAS --extensions --screenshot p.png", "").status, Some(0));
        sandbox.read("p.png")
    };
    assert!(picture("REM") != picture("VECTOR(20,20,90,50)"));
    assert!(picture("REM") == picture("VECTOR(20,20,90,50);LINE(4);VECTOR(20,20,90,50)"));
}

#[test]
fn the_z8000_monitor_and_basic_share_a_routine() {
    let keys = "E1800\nC92A 7F02 9E08 \nG1800\nB10 CALL HEX(1800);P.PEEK(HEX(121D))\nRUN\nBYE\nNLIST\n";
    let ran = Sandbox::new().mundart("-q -d rdk-z8000", keys);
    assert_eq!(ran.status, Some(0));
    for shown in [">G1800\n*>B\nRDK Z8000 BASIC 1.0", ">RUN\n*    10\n", ">LIST\n  10 CALL"] {
        assert!(ran.out.contains(shown), "{shown}: {ran:?}");
    }
}

#[test]
fn the_teaching_machine_runs_compiles_and_is_translated() {
    let sandbox = Sandbox::new();
    sandbox.write("sum.mini", "G00 G01 L00 A01 S00 O00 H00");
    assert!(sandbox.mundart("sum.mini", "1234").out.starts_with("123446HALT"));
    assert_eq!(sandbox.mundart("compile sum.mini", "").status, Some(0));
    assert!(finish(sandbox.command(sandbox.path("sum"), &[]), b"0102").out.starts_with("010203HALT"));
    sandbox.mundart("compile sum.mini --emit 8080 -o sum.asm", "");
    assert!(latin1(&sandbox.read("sum.asm")).contains("call gethex"));
    sandbox.write("bad.mini", "G00\nX00");
    let ran = sandbox.mundart("run -d mini bad.mini", "");
    assert!(ran.status == Some(1) && ran.err.contains("bad.mini:2:1:"), "{ran:?}");
}

#[test]
fn each_stage_can_be_shown_for_each_dialect() {
    let sandbox = Sandbox::with_program("10 A=7\n20 PRINT A+A\n30 END");
    for dialect in ["scp", "pc100", "tdl", "eumel", "rdk", "basicode"] {
        let stage =
            |stage| sandbox.mundart(&format!("compile -d {dialect} P.BAS --emit {stage}"), "").out.to_uppercase();
        assert!(stage("tokens").lines().any(|row| row.contains("20  PRINT ") && row.ends_with(" A")), "{dialect}");
        assert!(stage("ir").contains("= ADD."), "{dialect}");
        assert!(stage("asm").contains("BLOCK1:"), "{dialect}");
    }
}
