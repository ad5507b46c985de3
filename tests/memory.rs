//! Guest memory where no original can be asked, and the PC 100's monitor and panel. The expectations are model-derived.

mod support;

use support::{ENGINES, Ran, Sandbox, latin1};

/// Runs `text` on each engine, which must agree.
fn run(options: &str, text: &str) -> Ran {
    let [first, second] = ENGINES
        .map(|engine| Sandbox::with_program(text).mundart(&format!("run P.BAS --engine {engine} {options}"), ""));
    assert_eq!((first.status, &first.out), (second.status, &second.out), "{text}");
    first
}

#[test]
fn reading_what_is_not_there_is_told_once() {
    let ran = run("-d scp", "10 PRINT PEEK(8000);PEEK(8001):POKE &HF800,7:PRINT PEEK(&HF800)");
    assert_eq!(ran.out, " 0  0 \n 7 \n");
    assert!(ran.err.lines().count() == 1 && ran.err.contains("own code at 1F40H"), "{ran:?}");
    assert!(run("-d pc100", "10 PRINT PEEK(59468)").err.contains("ROM at E84CH"));
}

#[test]
fn calling_what_is_not_there_is_told_once() {
    for (dialect, text, place) in [
        ("mbasic4", "10 DEF USR=&H2000:X=USR(0)+USR(1):PRINT 1", "own code at 2000H"),
        ("tdl", "10 CALL &F400:CALL &F500:PRINT 1", "ROM or screen at F400H"),
        ("pc100", "10 POKE 4,0:POKE 5,224:PRINT USR(USR(1))", "ROM at E000H"),
    ] {
        let ran = run(&format!("-d {dialect}"), text);
        assert!(ran.out == " 1 \n" && ran.err.lines().count() == 1 && ran.err.contains(place), "{text}: {ran:?}");
    }
}

#[test]
fn a_call_into_nothing_says_so() {
    for (dialect, text, place) in [
        ("scp", "10 A=&HC000:CALL A", "C000H, where there are only zeros"),
        ("pc100", "10 POKE 4,0:POKE 5,48:X=USR(0)", "3000H, where there are only zeros"),
        ("rdk", "10 CALL HEX(4000)", "4000H, where there are only zeros"),
    ] {
        let ran = run(&format!("-d {dialect}"), text);
        assert!(ran.status == Some(1) && ran.err.contains(place), "{text}: {ran:?}");
    }
    let ran = run("-d scp", "10 ON ERROR GOTO 30:A=&HC000:CALL A\n20 END\n30 PRINT ERR:RESUME 20");
    assert!(ran.out == " 5 \n" && ran.err.contains("only zeros"), "{ran:?}");
}

#[test]
fn data_that_do_not_fit_stay_outside() {
    let text = "10 DIM A#(30000),B$(2000),C(7000),D%(9000):A#(30000)=1.5:C(7000)=2\n\
                20 FOR I=0 TO 2000:B$(I)=STRING$(200,65+I MOD 26):NEXT:P=0:P=VARPTR(B$(1999))\n\
                30 POKE PEEK(P+1)+256*PEEK(P+2),42:D%(1)=258:PRINT PEEK(VARPTR(D%(1)))\n\
                40 PRINT LEFT$(B$(1999),2);LEFT$(B$(25),2);A#(30000);C(7000):PRINT VARPTR(A#(0))";
    assert_eq!(run("-d mbasic", text).out, " 2 \n*XZZ 1.5  2 \nOut of memory in 40\n");
    let text = "10 X=PEEK(0):DIM A$(500):FOR I=0 TO 500:A$(I)=STR$(I)+\"ABC\":NEXT:PRINT A$(0);A$(500)";
    for dialect in ["tdl", "mbasic4", "pc100"] {
        assert_eq!(run(&format!("-d {dialect}"), text).out, " 0ABC 500ABC\n");
    }
}

#[test]
fn what_is_poked_into_free_memory_is_spared() {
    let text = "10 POKE &H9000,1:POKE &HD000,2:DIM A(4000):A(2800)=1/3\n\
                20 FOR I=1 TO 999:A$=STRING$(99,9):NEXT:PRINT PEEK(&H9000);PEEK(&HD000)";
    assert_eq!(run("-d scp", text).out, " 1  2 \n");
    assert!(run("-d scp --memory 0xE000", text).out.ends_with(" 9 \n"));
}

#[test]
fn strings_stay_true_after_they_are_no_longer_followed() {
    let text = "10 P=0:L$=\"LIT\":FOR I=1 TO 110000!:A$=LEFT$(L$,2)+\"X\":NEXT:B$=A$:P=VARPTR(A$)\n\
                20 POKE PEEK(P+1)+256*PEEK(P+2),42:C$=A$:MID$(C$,2)=\"-\":MID$(L$,1)=\"K\":PRINT A$;B$;C$;L$";
    assert_eq!(run("-d scp", text).out, "*IXLIX*-XKIT\n");
}

#[test]
fn machine_code_is_held_to_read_only() {
    let text =
        "10 FOR I=0 TO 7:READ B:POKE &HC000+I,B:NEXT:POKE &H5D,88:A=&HC000:CALL A\n20 DATA 17,92,0,14,19,195,5,0";
    let sandbox = Sandbox::with_program(text);
    sandbox.write("X", "kept");
    let ran = sandbox.mundart("run P.BAS --read-only", "");
    assert!(ran.status == Some(1) && sandbox.read("X") == b"kept", "{ran:?}");
    assert_eq!(sandbox.mundart("run P.BAS", "").status, Some(0));
    assert!(!sandbox.path("X").exists());
}

#[test]
fn what_is_poked_is_saved() {
    let sandbox = Sandbox::with_program("10 A$=\"ON\":P=VARPTR(A$):POKE PEEK(P+1)+256*PEEK(P+2),73:SAVE \"Q\",A");
    sandbox.mundart("run P.BAS", "");
    assert!(sandbox.read("Q.BAS").starts_with(b"10 A$=\"IN\""));
}

#[test]
fn basi_takes_the_top_of_memory() {
    assert!(Sandbox::new().mundart("basi /M:&HC000", "PRINT FRE(0)\n").out.contains(" 23616 \n"));
    assert_eq!(Sandbox::new().mundart("-d rdk --memory 30000", "").status, Some(2));
}

#[test]
fn tiny_basic_shows_its_variables_and_runs_z80_code() {
    let text = "10 B=258;@(1)=7;T=PEEK(HEX(2149));T=(T-256)*256+PEEK(HEX(2148))\n\
                20 P.PEEK(HEX(2115)),PEEK(T-2);POKE T-4,9;POKE HEX(2117),5;P.@(2),C\n\
                30 A=HEX(4000);POKE A,237;POKE A+1,83;POKE A+2,21;POKE A+3,33;POKE A+4,201\n\
                40 POKE A-3,17;POKE A-2,1;POKE A-1,2;CALL A-3;P.B;POKE TOP-4,'Y'\n50 P.\"X\"";
    assert_eq!(run("-d rdk", text).out, "     2     7\n     9     5\n   513\nY\n");
    let long = format!("10 A=3;POKE HEX(2200),0;P.PEEK(HEX(1117)),PEEK(HEX(1152))\n20 REM {}", "X".repeat(600));
    assert_eq!(run("-d rdk", &long).out, "     3    10\n");
}

#[test]
fn the_monitor_starts_basic_warm_or_cold() {
    let ran = Sandbox::new().mundart("-d pc100 --quiet", "10 REM KEPT\n\x1BX6LIST\n\x1B5\n\nLIST\nPRINT PEEK(2000)\n");
    let (warm, cold) = ran.out.split_once("<5>\nMEMORY SIZE? ").unwrap();
    assert!(warm.contains("<X>?\n<6>\nLIST\n\n 10 REM KEPT"), "{ran:?}");
    assert!(!cold.contains("KEPT") && cold.contains(" 170 "), "{ran:?}");
    assert_eq!(ran.status, Some(0));
}

#[test]
fn the_printer_copies_the_console_while_it_is_on() {
    let sandbox = Sandbox::new();
    sandbox.mundart("-d pc100 --quiet --printer L", "?1\n\x10?!2\n\x10?3;!4\n");
    let paper = latin1(&sandbox.read("L"));
    assert_eq!(paper.split_whitespace().collect::<Vec<_>>(), ["?!2", "2", "4"]);
}

#[test]
fn the_panel_shows_the_display_below_the_strip() {
    let sandbox = Sandbox::new();
    sandbox.mundart("-d pc100 --quiet --panel --screen-text S", "PRINT \"ABCDEFGHIJKLMNOPQ\"\n\x10?-5\n?2X\x7F");
    let rows = [
        "| PRINT \"ABCDEFGHIJKLM |",
        "| NOPQ\"                |",
        "| ABCDEFGHIJKLMNOPQ    |",
        "[ ?2                   ]",
    ];
    assert_eq!(latin1(&sandbox.read("S")).lines().collect::<Vec<_>>(), rows);
    assert!(!sandbox.path("PRINTER.TXT").exists());
}
