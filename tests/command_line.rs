//! What the commands print and the statuses that they end with. The expectations are our own choices.

mod support;

use support::{ENGINES, MUNDART, Sandbox, finish};

#[test]
fn an_error_is_shown_as_on_the_original_and_explained_on_standard_error() {
    let ran = Sandbox::with_program("10 DIM A(3)\n\n20 print \"x\";a(2+5)\n").mundart("run P.BAS", "");
    assert_eq!((ran.status, &*ran.out), (Some(1), "x\nSubscript out of range in 20\n"));
    assert!(ran.err.contains("P.BAS:3:14") && ran.err.contains("error[scp]"), "{}", ran.err);
    assert!(
        ran.err.contains("3 | 20 print \"x\";a(2+5) \n  |              ^ A() goes from 0 to 3, so 7 is outside"),
        "{}",
        ran.err
    );
}

#[test]
fn a_file_that_is_missing_or_not_basic_gets_one_line() {
    let sandbox = Sandbox::new();
    sandbox.write("empty", "");
    sandbox.write("letter", "Dear Sir,\n1 thing more.\nYours,\nK.\n");
    sandbox.write("binary", b"\x7FELF\x02\x01\x01\0\0\0\n10 \0\0\x03\0");
    sandbox.write("picture", b"\xFF\xD8\xFF\xE0");
    sandbox.write("folder/file", "");
    for name in ["missing", "empty", "letter", "binary", "picture", "folder"] {
        for command in ["run", "list", "compile -o out"] {
            let ran = sandbox.mundart(&format!("{command} {name}"), "");
            assert_eq!(
                (ran.status, &*ran.out, ran.err.lines().count()),
                (Some(2), "", 1),
                "{command} {name}: {}",
                ran.err
            );
            assert!(ran.err.starts_with(&format!("mundart: {name}: ")), "{}", ran.err);
        }
    }
    assert!(!sandbox.path("out").exists());
}

#[test]
fn a_line_that_cannot_be_stored_is_left_out_with_a_warning() {
    let ran = Sandbox::with_program("A TITLE\n10 PRINT 1\n20 PRINT 40000%\n30 PRINT 3\n").mundart("P.BAS", "");
    assert_eq!((ran.status, &*ran.out), (Some(0), " 1 \n 3 \n"));
    assert!(ran.err.contains("P.BAS:1: warning") && ran.err.contains("P.BAS:3: warning"), "{}", ran.err);
}

#[test]
fn the_end_of_the_input_and_of_the_steps_have_their_statuses() {
    assert_eq!(Sandbox::with_program("10 INPUT A:GOTO 10").mundart("run P.BAS", "1\n").status, Some(3));
    assert_eq!(Sandbox::new().mundart("--quiet", "INPUT A\n").status, Some(0));
    for engine in ENGINES {
        let ran = Sandbox::with_program("10 I=I+1:PRINT I;:GOTO 10")
            .mundart(&format!("run P.BAS --max-steps 9 --engine {engine}"), "");
        assert_eq!((ran.status, &*ran.out), (Some(4), " 1  2  3 "));
    }
}

#[test]
fn a_key_poll_takes_piped_keys_and_then_finds_none() {
    let ran =
        Sandbox::with_program("10 FOR I=1 TO 4:K$=INKEY$:PRINT ASC(K$+\"-\");:NEXT").mundart("run P.BAS", "a\r\nb");
    assert_eq!(ran.out, " 97  13  98  45 \n");
}

#[test]
fn ieee_numbers_are_the_hosts_doubles() {
    let sandbox = Sandbox::with_program("10 A=16777216!:PRINT A+1-A;.1+.2=.3;1/3;SQR(2);1E+38*1E+38");
    for engine in ENGINES {
        let ran = sandbox.mundart(&format!("run P.BAS --numbers ieee --engine {engine}"), "");
        assert_eq!(ran.out, " 1  0  .333333333333333  1.4142135623731  1E+76 \n");
    }
}

#[test]
fn a_compiled_program_needs_no_source_and_keeps_its_options() {
    let sandbox = Sandbox::with_program("10 PRINT \"abcdefgh\":INPUT A:PRINT LOG(A)");
    assert_eq!(sandbox.mundart("compile P.BAS -o p --width 5", "").status, Some(0));
    assert_eq!(sandbox.mundart("compile P.BAS -o P.BAS", "").status, Some(2));
    std::fs::remove_file(sandbox.path("P.BAS")).unwrap();
    let mut command = sandbox.command(sandbox.path("p"), &[]);
    command.env_clear();
    assert_eq!(finish(command, b"1\n").out, "abcde\nfgh\n? 1\n 0 \n");
    let ran = finish(sandbox.command(sandbox.path("p"), &["--width", "80"]), b"0\n");
    assert_eq!((ran.status, &*ran.out), (Some(1), "abcdefgh\n? 0\nIllegal function call in 10\n"));
    assert!(ran.err.contains("P.BAS:1:"), "{}", ran.err);
}

#[test]
fn busy_programs_keep_their_results_on_the_way_to_faster_code() {
    let program = "10 DIM A$(50):P=1:FOR I=1 TO 400000:S=S+I:K=I-INT(I/50)*50:A$(K)=RIGHT$(A$(K)+CHR$(65+K),9)\n\
                   20 IF I=300000 THEN P=P/4\n30 NEXT:PRINT S;P;I;A$(3)";
    let sandbox = Sandbox::with_program(program);
    for options in ["", "--engine vm", "--engine native"] {
        let ran = sandbox.mundart(&format!("run P.BAS --numbers ieee {options}"), "");
        assert_eq!(ran.out, " 80000200000  .25  400001 DDDDDDDDD\n", "{options}");
    }
}

#[cfg(unix)]
#[test]
fn a_signal_stops_an_endless_program_on_both_engines() {
    use std::io::{BufRead, BufReader, Read};
    use std::process::Stdio;
    let machine_code = "20 A=&HC000:POKE A,24:POKE A+1,254:CALL A";
    let sweep = "20 FOR I=1 TO 9:A(I)=I:NEXT:GOTO 20";
    for (endless, engine) in ["20 GOTO 20", sweep, "20 WAIT 1,1,1", "20 A$=INPUT$(1)", machine_code]
        .into_iter()
        .flat_map(|it| ENGINES.map(|e| (it, e)))
    {
        for (signal, status, rest) in [("-INT", 130, "^C\nBreak in 20\n"), ("-TERM", 143, "")] {
            let sandbox =
                Sandbox::with_program(&format!("10 OPEN \"O\",1,\"D\":PRINT #1,\"kept\":PRINT \"started\"\n{endless}"));
            let mut command = sandbox.command(MUNDART, &["run", "P.BAS", "--engine", engine]);
            let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
            let (mut output, mut text) = (BufReader::new(child.stdout.take().unwrap()), String::new());
            output.read_line(&mut text).unwrap();
            sandbox.command("sh", &["-c", &format!("kill {signal} {}", child.id())]).status().unwrap();
            output.read_to_string(&mut text).unwrap();
            assert_eq!(
                (child.wait().unwrap().code(), text),
                (Some(status), format!("started\n{rest}")),
                "{endless} on {engine}"
            );
            assert!(sandbox.read("D").starts_with(b"kept\r\n\x1A"));
        }
    }
}

#[test]
fn basi_takes_the_command_line_of_the_manual() {
    let sandbox = Sandbox::new();
    sandbox.write("start.bas", "10 OPEN \"R\",5,\"D\",300:PRINT \"open\"");
    assert_eq!(sandbox.mundart("basi START /F:5 /S: &H12C /M:&HC000", "PRINT 2\n").out, "open\nOk\nPRINT 2\n 2 \nOk\n");
    assert_eq!(sandbox.mundart("basi START/S:300", "").out, "Bad file number in 10\nOk\n");
    assert_eq!(sandbox.mundart("basi /F:16", "").status, Some(2));
}

#[test]
fn the_examples_run() {
    let examples = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("examples");
    let run = |name: &str, keys: &str| {
        finish(Sandbox::new().command(MUNDART, &[examples.join(name).to_str().unwrap()]), keys.as_bytes())
    };
    let picture = run("mandelbrot.bas", "");
    assert_eq!((picture.status, picture.out.lines().count()), (Some(0), 21));
    assert!(run("loan.bas", "1200\n0\n12\n").out.contains("100.00"));
}
