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

fn compare_engines(dialect: &'static Dialect, words: &'static Vocabulary) {
    let setting = |name, usual| std::env::var(name).map_or(usual, |value| value.parse().unwrap());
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
    assert!(finished > programs / 8, "only {finished} of {programs} programs ran to their end");
}
