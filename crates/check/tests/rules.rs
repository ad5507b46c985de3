//! Each rule, with a program that breaks it and one that keeps it. The expectations are model-derived from the
//! BASICODE manual.

use mundart_check::{Rule, check};
use mundart_dialect::{BASICODE, Edition};
use mundart_syntax::file::{self, OnReject};
use std::collections::BTreeSet;

const FIRST: &str = "1000 A=100:GOTO 20";

/// Rows are separated by `|`. Unless the first is numbered, they get numbers from 1010, a start and an end.
fn broken(rows: &str, edition: Edition) -> BTreeSet<Rule> {
    let text = match rows.starts_with(|first: char| first.is_ascii_digit()) {
        true => rows.replace('|', "\n"),
        false => {
            let lines = rows.split('|').zip(101..).map(|(row, tens)| format!("{tens}0 {row}\n"));
            format!("{FIRST}\n{}2000 GOTO 950\n3000 X=1:RETURN", lines.collect::<String>())
        }
    };
    let findings = check(&file::read(&BASICODE, "", text.as_bytes(), OnReject::Skip), edition);
    findings.iter().map(|it| it.rule).filter(|&rule| rule != Rule::Unreachable).collect()
}

#[test]
fn each_rule_can_be_broken_and_kept() {
    use Rule::*;
    let whole = |rest: &str| format!("{FIRST}|{rest}");
    let remark = |length| format!("REM {}", "X".repeat(length));
    let cases: &[(Rule, &str, &str)] = &[
        (Unreadable, &whole("1010 GOTO 950|PRINT"), &whole("1010 GOTO 950|")),
        (Syntax, "B=(1", "B=(1)"),
        (Type, "B=\"1\"", "B=VAL(\"1\")"),
        (UndefinedLine, "GOSUB 4000", "GOSUB 3000"),
        (LineLength, &remark(52), &remark(51)),
        (LineNumber, &whole("1010 GOTO 950|32768 REM"), &whole("1010 GOTO 950|32767 REM")),
        (LineNumber, &whole("1020 REM|1010 GOTO 950"), &whole("1010 REM|1020 GOTO 950")),
        (LineBlank, &whole("1010GOTO 950"), &whole("1010 GOTO950")),
        (Character, "b=1", "B$=\"b\":REM b"),
        (Character, "PRINT \"\u{E4}\"", "PRINT \"ae\""),
        (OpenQuote, "PRINT \"B", "PRINT \"B\":REM \""),
        (Start, "1000 GOTO 20|1010 GOTO 950", &whole("1010 GOTO 950")),
        (Start, &whole("1020 GOTO 950"), &whole("1010 GOTO 950")),
        (Ending, &whole("1010 PRINT"), &whole("1010 IF 1=1 THEN 950")),
        (NameLength, "ABC=1", "AB=1"),
        (NameLength, "FOR ABC=1 TO 2:NEXT AB", "FOR AB=1 TO 2:NEXT AB"),
        (NameSuffix, "B%=1", "B$=\"\""),
        (NameReserved, "OK=1", "KO=1"),
        (NameReserved, "TI$=\"\"", "TJ$=\"\""),
        (Keyword, "PRINT STR$(1)", "SR=1:GOSUB 300:PRINT SR$"),
        (Keyword, "B=LN(2)", "B=LOG(2)"),
        (TruthAsNumber, "B=3*(A=1)", "B=(A=1):IF B THEN B=(A=2)"),
        (TruthAsNumber, "B=(A=1):C=B:PRINT C", "B=(A=1):B=2:PRINT B"),
        (NumberAsTruth, "IF A THEN PRINT", "IF A<>0 THEN PRINT"),
        (NumberAsTruth, "B=A AND 3", "B=NOT(A=6)"),
        (Brackets, "IF A=5 AND A=6 THEN PRINT", "IF (A=5) AND (A=6) AND (A=7) THEN PRINT"),
        (Brackets, "B=(A=1) OR (A=2) AND (A=3)", "B=(A=1) OR ((A=2) AND (A=3))"),
        (Unset, "FOR I=1 TO 2:S=S+I:NEXT I", "GOSUB 3000:PRINT X"),
        (Unset, "GOSUB 300", "GOSUB 260:SR=RV:GOSUB 300"),
        (MaybeUnset, "IF A=1 THEN B=1|PRINT B", "B=0:IF A=1 THEN B=1|PRINT B"),
        (DimMissing, "B(1)=1:DIM B(1)", "DIM B(1):B(1)=1"),
        (DimTwice, "DIM B(1):DIM B(1)", "DIM B(1),B$(1)"),
        (DimRank, "DIM B(1,1,1)", "DIM B(1,1)"),
        (NextForm, "FOR I=1 TO 2:NEXT", "FOR I=1 TO 2:NEXT I"),
        (NextForm, "FOR I=1 TO 2:FOR J=1 TO 2:NEXT J,I", "FOR I=1 TO 2:FOR J=1 TO 2:NEXT J:NEXT I"),
        (LoopNesting, "FOR I=1 TO 2", "FOR I=1 TO 2|NEXT I"),
        (InputForm, "INPUT B,C", "INPUT B:INPUT C"),
        (RestoreForm, "RESTORE 2000", "RESTORE"),
        (IfForm, "IF A=1 GOTO 2000", "IF A=1 THEN GOTO 2000"),
        (PrintForm, "PRINT 1,2", "PRINT 1;2;"),
        (PrintForm, "PRINT \"B\"1", "PRINT TAB(2);\"B\";1+2"),
        (DataForm, "DATA B", "DATA \"B,C\", -1.5E3"),
        (DataForm, "DATA 1:PRINT", "PRINT:DATA 1"),
        (RemColon, "REM B:C", "PRINT:REM B"),
        (Range, "PRINT LEFT$(\"B\",0)", "PRINT LEFT$(\"B\",1)"),
        (Range, "PRINT SQR(-1)", "PRINT SQR(0)"),
        (Range, "PRINT LOG(1-1)", "PRINT LOG(.5)"),
        (Range, "PRINT A/0", "PRINT 0/A"),
        (Range, "PRINT ASC(\"\")", "PRINT ASC(\" \")"),
        (Range, "DIM B(3):B(7)=1", "DIM B(3):B(3)=B(0)"),
        (Range, "DIM B(3,A):PRINT B(1,-1)", "DIM B(3,A):PRINT B(1,99)"),
        (Range, "ON 1.5 GOTO 2000,2000", "ON 2 GOTO 2000,2000"),
        (Range, "PRINT TAB(0)", "PRINT TAB(1)"),
        (ControlCode, "PRINT CHR$(12)", "PRINT CHR$(13)"),
        (JumpIntoRoutine, "GOTO 100", "GOSUB 100"),
        (JumpIntoRoutine, "GOTO 20", "GOTO 1000"),
        (JumpIntoRoutine, "GOSUB 950", "GOTO 950"),
        (JumpOutOfLoop, "FOR I=1 TO 2:GOTO 2000|NEXT I", "FOR I=1 TO 2:GOSUB 3000:GOTO 1020|NEXT I"),
    ];
    for &(rule, breaks, keeps) in cases {
        let found = broken(breaks, Edition::Three);
        assert!(found.contains(&rule), "{breaks}: {found:?}");
        assert_eq!(broken(keeps, Edition::Three), [].into(), "{keeps}");
    }

    let by_edition = [
        (UndefinedFunction, "B=FNA(1)", "DEF FNA(B)=B|B=FNA(1)"),
        (DefForm, "DEF FNA(B)=B:PRINT", "DEF FNA(B)=B"),
        (NextWithoutFor, "PRINT TAB(1);:NEXT B(1)", "PRINT CC(1)"),
    ];
    for (rule, breaks, keeps) in by_edition {
        assert!(broken(breaks, Edition::Colour).contains(&rule), "{breaks}");
        assert_eq!(broken(keeps, Edition::Colour), [].into(), "{keeps}");
    }
    // The rest are tested below, or in `dialects.rs`.
    let tested: BTreeSet<_> = cases.iter().chain(&by_edition).map(|case| case.0).collect();
    assert_eq!(
        Vec::from_iter(Rule::ALL.iter().copied().filter(|rule| !tested.contains(rule))),
        [
            Structure,
            Fault,
            ForWithoutNext,
            OpenLoop,
            Unreachable,
            Astray,
            NameCollision,
            HiddenKeyword,
            MissingKeyword,
            MidForm,
            RoutineEdition
        ]
    );
}

#[test]
fn the_edition_decides() {
    for (rule, rows, strict, lenient) in [
        (Rule::MidForm, "PRINT MID$(\"BC\",2)", Edition::Three, Edition::Colour),
        (Rule::InputForm, "INPUT \"B\";B", Edition::Three, Edition::Colour),
        (Rule::RoutineEdition, "GOSUB 600", Edition::Two, Edition::Three),
        (Rule::Keyword, "1000 A=1:GOTO 20|1010 END", Edition::Three, Edition::Two),
        (Rule::NameReserved, "1000 A=1:GOTO 20|1010 SQ=1", Edition::Three, Edition::Two),
    ] {
        assert!(broken(rows, strict).contains(&rule), "{rows}");
        assert_eq!(broken(rows, lenient), [].into(), "{rows}");
    }
}

#[test]
fn the_edition_follows_from_the_name_and_the_content() {
    use Edition::*;
    for (name, rest, edition) in [
        ("A.BAS", "END", Three),
        ("A.BC2", "END", Two),
        ("a.bc2", "GOTO 950", Two),
        ("a.bc2", "GOSUB 600", Three),
        ("a.b3c", "GOTO 950", Colour),
        ("a.bas", "END:REM Basicode-2", Two),
        ("a.bas", "GOTO 950:REM FROM BASICODE 2", Three),
        ("a.bc3", "CC(0)=1", Colour),
        ("a.bas", "IF SV<35 THEN DIM CC(1)\n1020 CC(0)=1", Colour),
        ("a.bas", "DIM CC(9):CC(0)=1", Three),
    ] {
        let loaded = file::read(&BASICODE, name, format!("{FIRST}\n1010 {rest}").as_bytes(), OnReject::Skip);
        assert_eq!(mundart_check::edition_of(&loaded.program), edition, "{name}: {rest}");
        assert!(check(&loaded, None).iter().all(|it| ![Rule::DimMissing, Rule::DimTwice].contains(&it.rule)), "{rest}");
    }
}
