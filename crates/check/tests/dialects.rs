//! The rules for every dialect, portability and cross references. The expectations are model-derived.

use mundart_check::{Finding, Rule, check, cross_references, portability};
use mundart_dialect::{BASICODE, Dialect, EUMEL, Edition, PC100, RDK, SCP, TDL};
use mundart_syntax::file::{self, Loaded, OnReject};

/// Rows are separated by `|`.
fn load(dialect: &'static Dialect, rows: &str) -> Loaded {
    file::read(dialect, "P", rows.replace('|', "\n").as_bytes(), OnReject::Skip)
}

fn findings(dialect: &'static Dialect, rows: &str) -> Vec<Finding> {
    check(&load(dialect, rows), Edition::Three)
}

fn rules(findings: &[Finding]) -> Vec<Rule> {
    findings.iter().map(|it| it.rule).collect()
}

#[test]
fn each_rule_can_be_broken_and_kept() {
    use Rule::*;
    let start = |rest: &str| format!("1000 A=1:GOTO 20|{rest}");
    for (dialect, rule, breaks, keeps) in [
        (&EUMEL, Structure, "10 DISP 1", "10 DISP 1|20 END"),
        (&SCP, Fault, "10 WEND", "10 WHILE 0:WEND"),
        (&SCP, NextWithoutFor, "10 FOR I=1 TO 2:NEXT:NEXT", "10 FOR I=1 TO 2:NEXT"),
        (&PC100, NextWithoutFor, "10 NEXT I", "10 GOTO 30|20 NEXT I:END|30 FOR I=1 TO 2:GOTO 20"),
        (&RDK, NextWithoutFor, "10 NEXT I", "10 FOR I=1 TO 2;NEXT I"),
        (&SCP, ForWithoutNext, "10 FOR I=1 TO 2", "10 FOR I=1 TO 2|20 NEXT I"),
        (&TDL, OpenLoop, "10 FOR I=1 TO 2", "10 FOR I=1 TO 2|20 NEXT"),
        (&SCP, Unreachable, "10 END|20 PRINT|30 REM|40 PRINT", "10 END|20 DATA 1|30 REM|40 END"),
        (&SCP, Unreachable, "10 END|20 PRINT:RESUME", "10 ON ERROR GOTO 20:END|20 PRINT:RESUME"),
        (&SCP, Unreachable, "10 IF A THEN END ELSE END|20 PRINT", "10 IF A THEN END|20 PRINT"),
        (&TDL, Unreachable, "10 END|20 PRINT", "10 DEF FNA(X)|20 FNEND X|30 PRINT FNA(1)"),
        (&RDK, Unreachable, "10 GOTO 30|20 PRINT 1|30 STOP", "10 GOTO A|20 PRINT 1|30 STOP"),
        (&EUMEL, Unreachable, "10 GOTO 30|20 DISP 1|30 END", "10 DISP FNA(1)|20 STOP|30 DEF FNA(X)=X|40 END"),
        (&BASICODE, Unreachable, &start("1010 GOTO 950|1020 PRINT"), &start("1010 PRINT|1020 GOTO 950")),
        (&PC100, NameCollision, "10 SPEED=1:SPIN=2:PRINT SPIN", "10 SPEED=1E3:SPIN$=\"SP\":SP(1)=2:DATA SPA"),
        (&PC100, HiddenKeyword, "10 SCORE=1", "10 IFSCORETHENPRINT"),
        (&TDL, HiddenKeyword, "10 TOTAL=1", "10 FORI=ATOL:NEXT"),
        (&SCP, HiddenKeyword, "10 NAME=1", "10 NAMES=1:TOTAL=2:TOTEM=3"),
        (&PC100, Syntax, "10 FORI=1", "10 FORI=1TO2:NEXT"),
    ] {
        assert_eq!(rules(&findings(dialect, breaks)), [rule], "{breaks}");
        assert_eq!(rules(&findings(dialect, keeps)), [], "{keeps}");
    }
}

#[test]
fn a_syntax_error_names_the_dialects_that_accept_its_line() {
    let hint = |dialect, row| findings(dialect, row)[0].reason.split_once("; ").map(|(_, hint)| hint.to_owned());
    assert_eq!(hint(&SCP, "10 IFA=1THENPRINT").as_deref(), Some("pc100 or mbasic4 or tdl would accept this line"));
    assert_eq!(hint(&PC100, "10 SWAP A,B").as_deref(), Some("scp or mbasic4 would accept this line"));
    assert_eq!(hint(&SCP, "10 PRINT (1"), None);
}

#[test]
fn portability_says_what_the_other_dialect_adds() {
    use Rule::*;
    for (from, to, rows, expected) in [
        (&SCP, &PC100, "10 PRINT HEX$(1)", &[MissingKeyword][..]),
        (&SCP, &PC100, "10 PRINT SCORE", &[HiddenKeyword]),
        (&SCP, &TDL, "10 SPEED=1:SPIN=2", &[NameCollision]),
        (&PC100, &SCP, "10 FOR I=1 TO 2:NEXT:NEXT", &[NextWithoutFor]),
        (&SCP, &TDL, "10 PRINT TAB(2);\"HEX$\":GOSUB 30:REM SCORE", &[]),
    ] {
        assert_eq!(rules(&portability(&load(from, rows), to)), expected, "{rows}");
    }
    let found = portability(&load(&PC100, "|20 PRINTA||10 REM"), &SCP);
    assert_eq!(Vec::from_iter(found.iter().map(|it| it.origin.as_ref()?.row)), [Some(2)]);
}

#[test]
fn cross_references_leave_out_what_only_looks_like_a_name() {
    for (dialect, rows, expected) in [
        (
            &SCP,
            "10 DEFINT A-Z:DEF FNA(X)=X:DIM B$(N)|20 FIELD 1,2 AS C$:ON N GOTO 10,99 'D",
            "Lines|10 20|99 (missing) 20||Variables|C$ 20|N 10 20|X 10||Arrays|B$() 10||Functions|FNA 10",
        ),
        (&PC100, "10 SPEED=1E3:DATA X:GOTO10|20 SPIN=2:REM GOTO 5", "Lines|10 10||Variables|SPEED/SPIN 10 20"),
        (&RDK, "10 F.I=1 TO SIZE;P.#3,@(J)|20 INPUT K;GOTO 10", "Lines|10 20||Variables|I 10|J 10|K 20||Arrays|@() 10"),
        (
            &EUMEL,
            "10 REM a|20 INPUT n, t$ EOF 40|30 IF sin(n) > b(1) THEN 20|40 END",
            "Lines|20 30|40 20||Variables|N 20 30|T$ 20||Arrays|B() 30",
        ),
    ] {
        let table = cross_references(&load(dialect, rows).program);
        let rows: Vec<_> = table.lines().map(|row| Vec::from_iter(row.split_whitespace()).join(" ")).collect();
        assert_eq!(rows.join("|"), expected);
    }
}
