//! The debugger, the profile, and the commands that work on a program's text.

mod support;

use support::Sandbox;

const PROGRAM: &str = "10 FOR I=1 TO 5\n20 GOSUB 100\n30 NEXT I\n40 PRINT S:END\n100 S=S+I\n110 RETURN\n";

/// What each command is answered with.
fn answers(program: &str, commands: &str) -> Vec<String> {
    let ran = Sandbox::with_program(program).mundart("debug P.BAS", &(commands.replace('|', "\n") + "\n"));
    assert_eq!(ran.status, Some(0), "{ran:?}");
    let turns = ran.out.split("debug> ").skip(1).filter_map(|turn| turn.split_once('\n'));
    turns.map(|(_, answer)| answer.trim_end().into()).collect()
}

fn words(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn breakpoints_conditions_expressions_and_the_stack() {
    let answers = answers(PROGRAM, "b 110 if i=3|c|p s*2|stack|v|p 1+|set s=100|b 5|c|c");
    let wanted = ["", "> 110 RETURN", "12", "GOSUB in 20\nFOR I TO 5 STEP 1", "I = 3\nS = 6"];
    assert_eq!(answers[..5], wanted);
    assert_eq!(answers[6..], ["", "there is no line 5", " 109 \nThe program has ended.", "the program has ended"]);
}

#[test]
fn step_enters_a_subroutine_next_does_not_and_watch_stops_on_a_change() {
    let wanted = ["> 20 GOSUB 100", "> 30 NEXT I", "> 20 GOSUB 100", "> 100 S=S+I", "", "s = 3\n> 110 RETURN"];
    assert_eq!(answers(PROGRAM, "s|n||s|w s|c"), wanted);
}

#[test]
fn the_dialects_with_front_ends_of_their_own_can_be_debugged() {
    let eumel = "10 DCL S i\n20 FOR i=1 TO 5\n30 a$=\"x\"\n40 NEXT i\n50 DISP i\n60 END";
    assert_eq!(answers(eumel, "b 40 if i=4|c|p i/8|v"), ["", "> 40 NEXT i", ".5", "a$ = \"x\"\ni = 4"]);
    assert_eq!(
        answers("10 FOR I=1 TO 5;A=I*I\n20 N.I", "b 20 if a>9|c|p a#0|v"),
        ["", ">   20 N.I", "1", "A = 16\nI = 4"]
    );
}

#[test]
fn the_debugger_says_what_is_wrong_with_a_command_and_its_help_fits_a_terminal() {
    let answers = answers(PROGRAM, "run|b|help");
    let wanted = ["there is no such command; help lists them", "break needs something after it; help shows what"];
    assert_eq!(answers[..2], wanted);
    assert!(answers[2].contains("restart") && answers[2].lines().all(|row| row.len() < 80), "{}", answers[2]);
}

#[test]
fn a_profile_counts_each_line() {
    let ran = Sandbox::with_program(PROGRAM).mundart("run --profile P.BAS", "");
    let counts: Vec<_> = ran.err.lines().filter_map(|row| row.split_whitespace().next()).collect();
    assert_eq!((ran.out.as_str(), counts.join(" ")), (" 15 \n", "1 5 5 1 5 5".into()));
}

#[test]
fn renumber_follows_the_jumps() {
    let ran =
        Sandbox::with_program("1 GOSUB 7\n2 GOTO 99\n7 RETURN").mundart("renumber P.BAS --start 100 --step 5", "");
    assert_eq!((ran.status, ran.out.as_str()), (Some(1), "100 GOSUB 110\n105 GOTO 99\n110 RETURN\n"));
    assert!(ran.err.contains("no line 99"));
}

#[test]
fn renumber_takes_tiny_basic_and_warns_of_a_calculated_jump() {
    let sandbox = Sandbox::with_program("1 GOS.7 ;IF A#7G.1\n2 P.\"GOTO 7\";GOTO 2\n7 R.");
    let ran = sandbox.mundart("renumber -d rdk P.BAS", "");
    assert_eq!((ran.status, words(&ran.out)), (Some(0), "10 GOS.30 ;IF A#7G.10 20 P.\"GOTO 7\";GOTO 20 30 R.".into()));
    sandbox.write("P.BAS", "1 GOTO A*7\n7 STOP");
    let ran = sandbox.mundart("renumber -d rdk P.BAS", "");
    assert!(ran.status == Some(1) && ran.err.contains("line 10 works out its jump"), "{ran:?}");
    assert_eq!(sandbox.mundart("renumber -d rdk P.BAS -o P.BAS", "").status, Some(2));
    assert_eq!(sandbox.read("P.BAS"), b"1 GOTO A*7\n7 STOP");
}

#[test]
fn renumber_takes_eumel_and_leaves_its_elan_alone() {
    let program = |[a, b, c, d]: [&str; 4]| {
        format!("000{a:0>2} :\"## 3\"\n{b} ON 2 GO TO {c}, {d}\n{c} CALL put (\n     3)\n{d} READ: 2,a EOF {b}\n")
            + &format!(
                "90 IF a=3 THEN {c}\n100 DISP USING {a},2,3\n110 SETW: 1 TO 3\n120 REM GOTO 3\n130 GOSUB {d}\n140 END\n"
            )
    };
    let sandbox = Sandbox::with_program(&program(["1", "2", "3", "4"]));
    let ran = sandbox.mundart("renumber -d eumel P.BAS --start 50", "");
    assert_eq!((ran.status, ran.out), (Some(0), program(["50", "60", "70", "80"])));
    assert_eq!(sandbox.mundart("renumber -d eumel P.BAS --start 32760", "").status, Some(2));
}

#[test]
fn renumber_leaves_the_fixed_lines_of_basicode() {
    let program = "1000 A=10:GOTO 20\n1010 GOSUB 100:GOTO 1015\n1015 GOTO 950\n";
    let ran = Sandbox::with_program(program).mundart("renumber P.BAS", "");
    assert_eq!((ran.status, ran.out), (Some(0), program.replace("1015", "1020")));
}

#[test]
fn xref_and_portability() {
    let sandbox = Sandbox::with_program("10 WHILE S<3:GOSUB 100:WEND\n20 END\n100 S=S+1:RETURN");
    let rows: Vec<_> = sandbox
        .mundart("xref P.BAS", "")
        .out
        .lines()
        .map(|row| row.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect();
    assert!(rows.contains(&"100 10".into()) && rows.contains(&"S 10 100".into()), "{rows:?}");
    assert_eq!(sandbox.mundart("check --portable-to scp P.BAS", "").status, Some(0));
    let ran = sandbox.mundart("check --portable-to pc100 P.BAS", "");
    assert!(ran.status == Some(1) && ran.out.contains("WHILE"), "{ran:?}");
}

#[test]
fn the_language_server_answers_on_standard_output() {
    let messages = [
        r#""id":1,"method":"initialize","params":{"capabilities":{}}"#,
        r#""method":"initialized","params":{}"#,
        r#""method":"textDocument/didOpen","params":{"textDocument":{"uri":"file:///p.bas","languageId":"basic","version":1,"text":"10 GOTO 77"}}"#,
        r#""id":2,"method":"shutdown""#,
        r#""method":"exit""#,
    ];
    let bodies = messages.map(|message| format!(r#"{{"jsonrpc":"2.0",{message}}}"#));
    let ran = Sandbox::new()
        .mundart("lsp", &bodies.map(|body| format!("Content-Length: {}\r\n\r\n{body}", body.len())).concat());
    assert!(ran.status == Some(0) && ran.out.contains("publishDiagnostics") && ran.out.contains("77"), "{ran:?}");
}

#[test]
fn mundart_describes_itself() {
    for (command, word) in [
        ("help run", "--profile"),
        ("help mid$ -d pc100", "MID$("),
        ("help keywords", "WHILE"),
        ("dialects", "rdk-z8000"),
        ("completions bash", "--charset"),
        ("man", ".TH mundart"),
    ] {
        assert!(Sandbox::new().mundart(command, "").out.contains(word), "{command}");
    }
}

#[test]
fn the_debugger_restarts_and_knows_arrays_and_makes_no_names() {
    let program = "10 N=N+1\n20 DIM A(1,1),B$(200):A(1,0)=5\n30 PRINT A(0,1)";
    let commands = "p A(1,0)|p Q|b 30|c|p a()|set A(0,1)=A(1,0)+1|set C(1)=2|v|c|r|p N|c|p A(0,1)|p B$()";
    let answers = answers(program, commands);
    assert_eq!(answers[..2], ["there is no array A() at this point", "the program has no variable Q"]);
    assert_eq!(answers[4], "A(0,0) = 0\nA(0,1) = 0\nA(1,0) = 5\nA(1,1) = 0");
    assert_eq!(answers[6..8], ["there is no array C() at this point", "N = 1\nA(0 to 1, 0 to 1)\nB$(0 to 200)"]);
    assert_eq!(answers[8..13], [" 6 \nThe program has ended.", "> 10 N=N+1", "0", "> 30 PRINT A(0,1)", "0"]);
    assert!(answers[13].ends_with("B$(99) = \nand 101 more"), "{}", answers[13]);
}

#[test]
fn a_profile_does_not_count_a_return_into_a_line() {
    let ran = Sandbox::with_program("10 GOSUB 30:GOSUB 30:PRINT\n20 END\n30 RETURN").mundart("run --profile P.BAS", "");
    assert_eq!(ran.err.lines().filter_map(|row| row.split_whitespace().next()).collect::<Vec<_>>(), ["1", "1", "2"]);
}

#[test]
fn help_wraps_at_words_and_gives_each_meaning_once() {
    let text = Sandbox::new().mundart("help keywords", "").out;
    assert!(text.lines().all(|row| row.chars().count() < 80) && text.contains("\n    "));
    assert_eq!(text.lines().filter(|row| row.starts_with("WHILE")).count(), 1);
}

#[test]
fn man_writes_every_page_that_a_page_refers_to() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.mundart("man -o pages", "").status, Some(0));
    let text =
        String::from_utf8([sandbox.read("pages/mundart.1"), sandbox.read("pages/mundart-disk.1")].concat()).unwrap();
    let names: Vec<_> = text.lines().filter_map(|row| row.strip_suffix("(1)")).map(|it| it.replace('\\', "")).collect();
    assert!(names.len() > 15 && names.iter().all(|name| sandbox.path(format!("pages/{name}.1")).exists()), "{names:?}");
}
