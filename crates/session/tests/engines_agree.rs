//! Generated programs print the same on every engine, plain and tuned, in each binary arithmetic.

mod generator;

use generator::{Generator, Vocabulary};
use mundart_dialect::{Dialect, PC100, SCP, TDL};
use mundart_runtime::Host;
use mundart_session::{Ending, Engine, Options, Session, Status, WarmUp};
use mundart_syntax::file::{self, OnReject};

/// Runs up to so many `steps`. It gives what was shown, and how many steps were left.
fn play(dialect: &'static Dialect, text: &str, options: Options, steps: Option<u64>) -> (Status, String, Option<u64>) {
    let loaded = file::read(dialect, "generated", text.as_bytes(), OnReject::Stop);
    assert!(loaded.rejected.is_empty(), "{text}");
    let mut session = Session::new(loaded.program, Default::default(), options, Host::default());
    session.allow(steps);
    session.start();
    session.console_mut().end_keys();
    let status = session.run(&mut |_| true);
    assert!(session.native_failure().is_none(), "{:?}\n{text}", session.native_failure());
    let shown = String::from_utf8_lossy(&session.console_mut().take_bytes()).into();
    (status, shown, steps.map(|_| session.steps_left()))
}

#[test]
fn scp_programs_print_the_same_on_every_engine() {
    compare_engines(&SCP, &generator::BASIC_80);
}

#[test]
fn pc100_programs_print_the_same_on_every_engine() {
    compare_engines(&PC100, &generator::PC100);
}

#[test]
fn tdl_programs_print_the_same_on_every_engine() {
    compare_engines(&TDL, &generator::TDL);
}

/// Native code has arithmetic of its own. The operands are near each other, far apart, short, or close to a power of two.
#[test]
fn native_code_calculates_to_the_same_bit() {
    let operands = [
        "A=RND(1)-.5:B=RND(1)*3+.001",
        "A=RND(1)*1000:B=-A*(1+RND(1)/1E6)-1E-9",
        "A=INT(RND(1)*4096)/64:B=INT(RND(1)*300+1)/8",
        "A=(RND(1)-.5)*1E9:B=1E-6+RND(1)/1E4",
        "A=1-RND(1)/1E8:B=1E-9+RND(1)/1E9",
    ];
    let formulas = ["A+B", "A-B", "A*B", "A/B", "A*B+A", "A/B-B*3", "(A+B)*(A-B)/7", "INT(A*B)", "-A*A", "ABS(A/B)+.1"];
    // Each statement moves the next bits of the result before the point, and adds them to a sum.
    let digest = "IF C=0 THEN RETURN\n910 C=ABS(C)\n920 IF C<1 THEN C=C*16:GOTO 920\n930 IF C>=4096 THEN C=C/16:GOTO 930\n\
                  940 FOR K=1 TO 5:W=INT(C):C=(C-W)*1024:S=S*3+W:S=S-INT(S/8191)*8191:NEXT K:RETURN";
    for (dialect, operands) in [&SCP, &PC100, &TDL].into_iter().flat_map(|it| operands.map(|text| (it, text))) {
        let lines =
            formulas.iter().zip(30..).map(|(it, number)| format!("{number} C={it}:GOSUB 900:IF {it}>A THEN T=T+1\n"));
        let (lines, rounds) = (lines.collect::<String>(), 10 * setting("FUZZ_ROUNDS", 24));
        let text = format!("10 FOR I=1 TO {rounds}\n20 {operands}\n{lines}80 NEXT I:PRINT S;T:END\n900 {digest}");
        let [vm, native] = [Engine::Vm, Engine::Native]
            .map(|engine| play(dialect, &text, Options { engine, ..Options::of(dialect) }, None));
        assert_eq!(vm.0, Status::Ended(Ending::Finished), "{}", vm.1);
        assert_eq!(native, vm, "{} with {operands}", dialect.name);
    }
}

fn setting(name: &str, usual: u64) -> u64 {
    std::env::var(name).map_or(usual, |value| value.parse().unwrap())
}

fn compare_engines(dialect: &'static Dialect, words: &'static Vocabulary) {
    let (first, programs) = (setting("FUZZ_SEED", 0) << 32, setting("FUZZ_ROUNDS", 24));
    let mut finished = 0;
    for seed in first..first + programs {
        let text = Generator::new(seed, words).program();
        let mut options = Options { engine: Engine::Vm, warm_up: WarmUp::Never, ..Options::of(dialect) };
        options.settings.formats = if seed % 4 == 0 { dialect.formats.ieee() } else { dialect.formats };
        // Code that counts its steps is other code, so every second program that ends is run without.
        let (status, shown, left) = play(dialect, &text, options, Some(3000));
        let steps = (matches!(status, Status::Waiting(_)) || seed % 2 == 1).then_some(3000);
        let expected = (status, shown, steps.and(left));
        finished += u64::from(status == Status::Ended(Ending::Finished));
        for (engine, warm_up) in [
            (Engine::Vm, WarmUp::AtOnce),
            (Engine::Native, WarmUp::Never),
            (Engine::Native, WarmUp::AtOnce),
            (Engine::Auto, WarmUp::AtOnce),
        ] {
            assert_eq!(
                play(dialect, &text, Options { engine, warm_up, ..options }, steps),
                expected,
                "seed {seed}, {engine:?}, {warm_up:?}\n{text}"
            );
        }
    }
    assert!(finished >= programs / 8, "only {finished} of {programs} programs ran to their end");
}
