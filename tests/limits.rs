//! The limits that the manual states, each from both sides. On Linux all of it runs in 1 GB of memory.

mod support;

use support::{ENGINES, MUNDART, Ran, Sandbox, finish};

fn run(dialect: &str, text: &str, options: &str) -> Ran {
    let (sandbox, arguments) = (Sandbox::with_program(text), format!("run -d {dialect} P.BAS {options}"));
    if !cfg!(target_os = "linux") {
        return sandbox.mundart(&arguments, "");
    }
    finish(sandbox.command("sh", &["-c", &format!("ulimit -v 1048576; exec \"$0\" {arguments}"), MUNDART]), b"")
}

/// The program for the size `within` runs on each engine, and that for the size `past` ends with `message`.
#[track_caller]
fn assert_limit(dialect: &str, program: impl Fn(usize) -> String, [within, past]: [usize; 2], message: &str) {
    for engine in ENGINES {
        let [within, past] = [within, past].map(|size| run(dialect, &program(size), &format!("--engine {engine}")));
        assert_eq!((within.status, &*within.err), (Some(0), ""), "{dialect} on {engine}");
        assert!(past.status == Some(1) && (past.out + &past.err).contains(message), "{dialect}: {}", past.err);
    }
}

#[test]
fn nesting() {
    let nested =
        |depth: usize| format!("10 PRINT {}1{}\n20 STOP\n30 END", "(".repeat(depth - 1), ")".repeat(depth - 1));
    for (dialect, most, message) in [
        ("scp", 200, "Out of memory"),
        ("pc100", 200, "?OM ERROR"),
        ("tdl", 200, "OUT OF MEMORY"),
        ("eumel", 100, "nested too deeply"),
        ("rdk", 50, "SORRY"),
    ] {
        assert_limit(dialect, nested, [most, most + 1], message);
    }
}

#[test]
fn open_subroutines_and_loops() {
    let calls = |depth| format!("10 N=N+1:IF N<={depth} THEN GOSUB 10");
    for (dialect, message) in [("scp", "Out of memory"), ("pc100", "?OM ERROR"), ("tdl", "OUT OF MEMORY")] {
        assert_limit(dialect, calls, [100_000, 100_001], message);
    }
    let with_loops = |depth| format!("10 FOR I=1 TO 1:N=N+1:IF N<{depth} THEN GOSUB 10\n20 END:NEXT");
    assert_limit("scp", with_loops, [50_000, 50_001], "Out of memory");
}

#[test]
fn one_line_functions() {
    let chain = |depth: usize| {
        let last = format!("900 DEF FNA0=1:PRINT FNA{}\n", depth - 1);
        (1..depth).fold(last, |rest, n| format!("{n} DEF FNA{n}=FNA{}\n{rest}", n - 1))
    };
    assert_limit("scp", chain, [24, 25], "Out of memory");
    let hundred = ["FNA"; 99].join("+");
    let calls = |count: usize| {
        let terms = ["FNB"].repeat(count / 100).into_iter().chain(["FNA"].repeat(count % 100));
        format!("10 DEF FNA=1\n20 DEF FNB={hundred}\n30 PRINT {}", terms.collect::<Vec<_>>().join("+"))
    };
    assert_limit("scp", calls, [2000, 2001], "Out of memory");
}

#[test]
fn arrays() {
    let program = |more| format!("10 DIM A(32767,1023)\n20 IF {more} THEN DIM B(0)");
    for (dialect, message) in [("scp", "Out of memory"), ("pc100", "?OM ERROR"), ("tdl", "OUT OF MEMORY")] {
        assert_limit(dialect, program, [0, 1], message);
    }
}

#[test]
fn the_length_of_a_string() {
    assert_limit("scp", |length| format!("10 A$=SPACE$(200)+SPACE$({})", length - 200), [255, 256], "String too long");
    let padded = |length: usize| format!("10 DCL 31999 a$\n20 a$=a$+\"{}\"\n30 END", "x".repeat(length - 31999));
    assert_limit("eumel", padded, [32000, 32001], "text overflow");
}

/// The arrays take nearly all that they can beside them.
#[test]
fn all_strings() {
    let program = |megabytes: usize| {
        let fill = format!("FOR J=1 TO {megabytes}:FOR I=1 TO 4112:A$(I,J)=B$+C$:NEXT I,J");
        format!("10 DIM A$(4112,321),N%(32767,980):B$=SPACE$(200):C$=SPACE$(55):{fill}")
    };
    assert_limit("scp", program, [256, 321], "Out of string space");
}

#[test]
fn open_files() {
    let program = |count| format!("10 FOR F=1 TO {count}:OPEN \"O\",F,CHR$(64+F):NEXT");
    assert_limit("scp", program, [3, 4], "Bad file number");
    let statuses = [(15, 15), (16, 15), (1, 16)]
        .map(|(count, most)| run("scp", &program(count), &format!("--files {most}")).status);
    assert_eq!(statuses, [Some(0), Some(1), Some(2)]);
}

#[test]
fn the_lines_of_a_file_of_eumel() {
    let program = |line| format!("10 FILES \"a\"\n20 SETW: 1 TO {line}\n30 WRITE: 1,1\n40 END");
    assert_limit("eumel", program, [1_000_000, 1_000_001], "1000000 lines");
}

#[test]
fn the_length_of_a_line() {
    for (dialect, most) in [("scp", 2000), ("pc100", 2000), ("tdl", 2000), ("rdk", 2000), ("eumel", 32000)] {
        let complaint =
            |length: usize| run(dialect, &format!("10 REM {}\n20 STOP\n30 END", "X".repeat(length - 7)), "").err;
        assert_eq!(complaint(most), "", "{dialect}");
        assert!(complaint(most + 1).contains(&format!("{most} characters")), "{dialect}");
    }
}

#[test]
fn the_size_of_a_file() {
    let sandbox = Sandbox::with_program("10 END\x1A");
    let file = |size| {
        std::fs::File::options().write(true).open(sandbox.path("P.BAS")).unwrap().set_len(size).unwrap();
        sandbox.mundart("run -d scp P.BAS", "").status
    };
    assert_eq!([file(64 << 20), file((64 << 20) + 1)], [Some(0), Some(2)]);
}

#[test]
fn endless_recursion_and_a_huge_array_end_in_the_dialects_error() {
    for (dialect, text, message) in [
        ("scp", "10 DEF FNA(X)=FNA(X)+FNA(X):PRINT FNA(1)", "Out of memory in 10"),
        ("scp", "10 DIM A(30000,30000,30000)", "Subscript out of range in 10"),
        ("pc100", "10 DEF FNA(X)=FNA(X):PRINT FNA(1)", "?OM ERROR"),
        ("pc100", "10 DIM A(30000,30000,30000)", "?BS ERROR"),
        ("tdl", "10 DEF FNA(X)\n20 FNEND FNA(X)+1\n30 PRINT FNA(1)", "OUT OF MEMORY"),
        ("basicode", "1000 A=9:GOTO 20\n1010 GOSUB 1010", "memory"),
        ("rdk", "10 GOSUB 5+5", "SORRY"),
        ("eumel", "10 GOSUB 10\n20 END", "ERROR"),
        ("eumel", "10 DIM a(30000,30000)\n20 a(1,1)=1\n30 END", "ERROR"),
        ("eumel", "10 CALL PROC p: p END PROC p; p\n20 END", "ERROR"),
    ] {
        for engine in ENGINES {
            let ran = run(dialect, text, &format!("--engine {engine}"));
            assert!(ran.status == Some(1) && ran.out.contains(message), "{dialect}: {ran:?}");
        }
    }
}
