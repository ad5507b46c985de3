//! Choosing a dialect, the options that only some have, and the examples.

mod support;

use support::{MUNDART, Sandbox, finish, latin1};

fn example(name: &str) -> String {
    format!("{}/examples/{name}", env!("CARGO_MANIFEST_DIR"))
}

#[test]
fn the_dialect_is_detected_and_named_in_errors() {
    for (text, dialect) in [
        ("10 TOTAL=1:PRINT 1/\"\"", "scp"),
        ("10 FORI=1TO9:NEXT:RETURN", "pc100"),
        ("10 FORI=1TO9:PRECISION 3:NEXT:RETURN", "tdl"),
        ("1000 A=1:GOTO20\n1010 RETURN", "basicode"),
        ("10 GOTO 1000\n20 RETURN\n1000 A=1:GOTO 20", "scp"),
    ] {
        let ran = Sandbox::with_program(text).mundart("P.BAS", "");
        assert!(ran.err.contains(&format!("error[{dialect}]")), "{text}: {ran:?}");
    }
}

#[test]
fn the_pc100_asks_for_memory_and_width_unless_it_is_told() {
    let sandbox = Sandbox::new();
    let ran = sandbox.mundart("-d pc100", "4096\n\nPRINT FRE(0)\n");
    assert!(ran.out.contains("MEMORY SIZE? 4096\nWIDTH? \n 3566 BYTES FREE"), "{ran:?}");
    assert!(!sandbox.mundart("-d pc100 --width 40", "").out.contains("MEMORY"));
    assert_eq!(sandbox.mundart("-d scp --memory 4096", "").status, Some(2));
}

#[test]
fn the_listener_holds_the_dialogue_that_was_recorded_from_tdl_basic() {
    let ran =
        finish(Sandbox::new().command(MUNDART, &[&example("listener.bas")]), include_bytes!("examples/listener.in"));
    assert_eq!(ran.out.trim_end(), include_str!("examples/listener.out").trim_end());
}

#[test]
fn the_examples_of_the_small_dialects() {
    let sandbox = Sandbox::new();
    let run = |name, options: &[&str]| finish(sandbox.command(MUNDART, &[&[&*example(name)], options].concat()), b"");
    assert!(run("easter.bas", &[]).out.contains(" 1985  APRIL 7 \n 1986  MARCH 30 \n"));
    assert_eq!(run("stars.bas", &["-d", "rdk-z8000"]).out, "*\n**\n***\n****\n");
    assert_eq!(run("clock.bas", &["-d", "rdk"]).status, Some(1));
    assert_eq!(run("clock.bas", &["--extensions", "--screenshot", "p.png"]).status, Some(0));
    assert!(sandbox.read("p.png").starts_with(b"\x89PNG"));
}

#[test]
fn the_rose_is_portable_and_draws_the_picture_of_the_readme() {
    let (sandbox, rose) = (Sandbox::new(), example("rose.bas"));
    assert_eq!(finish(sandbox.command(MUNDART, &["check", "--standard", "3c", &rose]), b"").status, Some(0));
    let ran = finish(sandbox.command(MUNDART, &[&rose, "--screenshot", "p.png", "--sound", "s.wav"]), b"");
    assert_eq!((ran.status, ran.out.as_str()), (Some(0), ""));
    assert!(sandbox.read("p.png") == include_bytes!("../docs/rose.png"));
    assert_eq!(sandbox.read("s.wav").len(), 44 + 2 * 44_100 * 6 / 10);
}

#[test]
fn basicode_keeps_a_screen_restarts_and_ignores_foreign_subroutines() {
    let sandbox = Sandbox::with_program(
        "100 PRINT \"foreign\"\n1000 A=1:GOTO 20\n1010 PRINT B:B=1:GOSUB 200:IF IN=65 THEN 20\n\
         1020 GOSUB 100:HO=99:VE=1:GOSUB 1040:PRINT \"XY\":SR$=\"Z\":GOSUB 150:GOTO 950\n1040 GOTO 110",
    );
    assert_eq!(sandbox.mundart("run -d basicode P.BAS --screen-text s", "a").out, " 0 \n 0 \nXY\n   Z   \n");
    assert_eq!(latin1(&sandbox.read("s")), format!("\n{:>40}\nY\n   Z\n", "X"));
}

#[test]
fn basicode_has_colours_unless_their_array_is_the_programs_own() {
    let picture = |lines: &str| {
        let sandbox = Sandbox::with_program(&format!("1000 A=1:GOTO 20\n1010 {lines}\n1020 GOSUB 600:GOTO 950"));
        assert_eq!(sandbox.mundart("P.BAS --screenshot p.png", "").status, Some(0));
        sandbox.read("p.png")
    };
    let (plain, red) = (picture("REM"), picture("CC(1)=2"));
    assert!(plain != red && picture("DIM CC(2):CC(1)=2") == red);
    assert!(picture("DIM CC(20):CC(1)=2:CC(20)=5") == plain);
}

#[test]
fn a_seed_fixes_basicodes_random_numbers() {
    let sandbox = Sandbox::with_program("1000 A=1:GOTO 20\n1010 GOSUB 260:PRINT RV");
    let [first, again, other] = [1, 1, 2].map(|seed| sandbox.mundart(&format!("P.BAS --seed {seed}"), "").out);
    assert!(first == again && first != other);
}

#[test]
fn check_prints_text_or_json_and_goes_on_after_a_missing_file() {
    let sandbox = Sandbox::with_program("1000 A=1:GOTO 20\n1010 PRINT B:GOTO 950");
    let ran = sandbox.mundart("check P.BAS", "");
    assert!(ran.status == Some(1) && ran.out.contains("error[unset]") && ran.out.contains("P.BAS:2:12"), "{ran:?}");
    let ran = sandbox.mundart("check NONE P.BAS --format json", "");
    let findings: serde_json::Value = serde_json::from_str(&ran.out).unwrap();
    assert_eq!((ran.status, &findings[0]["code"], &findings[0]["line"]), (Some(2), &"unset".into(), &1010.into()));
}
