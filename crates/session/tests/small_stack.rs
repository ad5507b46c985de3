//! The virtual machine needs no more stack however long it runs.
//!
//! In a release build each handler must end in a jump. One that calls the next instead takes at least 16 bytes, and
//! the loops here run it often enough between two tanks of fuel to overflow the stack, unless it burns fuel itself.
//! `.ci/run` runs this in both builds.

use mundart_dialect::{Dialect, PC100, SCP, TDL};
use mundart_runtime::{Host, Machine};
use mundart_session::{Ending, Engine, Options, Session, Status, WarmUp};
use mundart_syntax::file::{self, OnReject};

const STACK: usize = 256 << 10;
const COPIES: usize = 8;

/// Each is followed by a line with the number `@`.
const EVERYWHERE: [&str; 20] = [
    "A=B",
    "A=B+C:D=B-C:E=B*C:F=B/C",
    "A=D+B*C:E=D-B*C",
    "A=(B<C)+(I=J)",
    "A=INT(B)+ABS(I-J)+INT(I/J)",
    "A=SQR(B)+SIN(C)",
    "V(I)=V(J):V(B)=V(C)+1",
    "W(I,J)=W(J,I):X(I,J,1)=X(J,I,1)",
    "A=LEN(T$)+ASC(T$)",
    "S$=CHR$(65+I)",
    "A=ASC(MID$(T$,I,1))+LEN(LEFT$(T$,J))+LEN(RIGHT$(T$,J))",
    "S$=\"\":A=LEN(S$+CHR$(65))",
    "IF T$<U$ THEN A=1",
    "IF B<C THEN IF B<=C THEN IF B<>C THEN IF B=C THEN A=1",
    "IF I<J THEN IF I<=J THEN IF I<>J THEN IF I=J THEN A=1",
    "ON I GOTO @,@",
    "GOSUB 9000",
    "FOR K=1 TO 1:NEXT:FOR K=1 TO 1 STEP -1:NEXT",
    "FOR G=B TO B STEP C:NEXT",
    "A=(I AND J)+(I OR J)",
];
const WITH_INTEGERS: [&str; 3] =
    ["A%=I%+J%:A%=I%-J%:A%=I%*J%:A%=B", "A%=I%\\J%+I% MOD J%+(I% XOR J%)", "A#=B#+C#*B#:IF A#<B# THEN A%=1"];

fn program(statements: &str) -> String {
    let body = (0..COPIES).map(|copy| {
        let number = 100 + 2 * copy;
        format!("{number} {}\n{} REM\n", statements.replace('@', &(number + 1).to_string()), number + 1)
    });
    let start = "10 DIM V(9),W(9,9),X(3,3,3):READ B,C,T$,U$:DATA 1.5,2.25,ABC,ABD\n20 I=1:J=2";
    let integers = if statements.contains('%') { ":I%=3:J%=2" } else { "" };
    let (rounds, body) = (3 * Machine::TANK, body.collect::<String>());
    format!("{start}{integers}\n30 FOR N=1 TO {rounds}\n{body}900 NEXT N:END\n9000 RETURN\n")
}

fn run(dialect: &'static Dialect, text: &str, options: Options, steps: Option<u64>) {
    let loaded = file::read(dialect, "loop", text.as_bytes(), OnReject::Stop);
    let mut session = Session::new(loaded.program, Default::default(), options, Host::default());
    session.allow(steps);
    session.start();
    assert_eq!(session.run(&mut |_| true), Status::Ended(Ending::Finished), "{}\n{text}", dialect.name);
}

#[test]
fn long_loops_run_on_a_small_stack() {
    let loops = || {
        for (dialect, formats) in
            [(&SCP, SCP.formats), (&SCP, SCP.formats.ieee()), (&PC100, PC100.formats), (&TDL, TDL.formats)]
        {
            let own = WITH_INTEGERS.iter().filter(|_| dialect.name == SCP.name);
            for text in EVERYWHERE.iter().chain(own).map(|it| program(it)) {
                for (warm_up, steps) in [(WarmUp::Never, Some(1 << 40)), (WarmUp::AtOnce, None)] {
                    let mut options = Options { engine: Engine::Vm, warm_up, ..Options::of(dialect) };
                    options.settings.formats = formats;
                    run(dialect, &text, options, steps);
                }
            }
        }
    };
    std::thread::Builder::new().stack_size(STACK).spawn(loops).unwrap().join().unwrap();
}
