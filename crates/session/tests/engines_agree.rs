//! Generated programs print the same on every engine, plain and tuned, in each binary arithmetic.

mod generator;

use generator::{Generator, Vocabulary};
use mundart_dialect::{Dialect, PC100, SCP, TDL};
use mundart_runtime::{Drives, Halt, Host};
use mundart_session::{Ending, Engine, Options, Session, WarmUp};
use mundart_syntax::file::{self, OnReject};
use std::cell::RefCell;
use std::rc::Rc;

/// A console with no keys, and nothing else.
struct Recorder(Rc<RefCell<Vec<u8>>>);

impl Host for Recorder {
    fn write(&mut self, bytes: &[u8]) {
        self.0.borrow_mut().extend(bytes);
    }

    fn key(&mut self) -> Result<u8, Halt> {
        Err(Halt::OutOfKeys)
    }

    fn poll_key(&mut self) -> Result<Option<u8>, Halt> {
        Ok(None)
    }

    fn check(&mut self) -> Result<(), Halt> {
        Ok(())
    }

    fn print(&mut self, _: &[u8]) -> std::io::Result<()> {
        unreachable!("the programs do not print on paper")
    }

    fn drives(&mut self) -> &mut dyn Drives {
        unreachable!("the programs use no file")
    }
}

fn play(dialect: &'static Dialect, text: &str, options: Options) -> (Ending, String) {
    let loaded = file::read(dialect, "generated", text.as_bytes(), OnReject::Stop);
    assert!(loaded.rejected.is_empty(), "{text}");
    let screen = Rc::default();
    let mut session = Session::new(loaded.program, options, Box::new(Recorder(Rc::clone(&screen))));
    let ending = session.run();
    assert!(session.native_failure().is_none(), "{:?}\n{text}", session.native_failure());
    (ending, String::from_utf8_lossy(&screen.borrow()).into())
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
        let mut options =
            Options { engine: Engine::Vm, warm_up: WarmUp::Never, max_steps: Some(3000), ..Options::of(dialect) };
        options.settings.formats = if seed % 4 == 0 { dialect.formats.ieee() } else { dialect.formats };
        let expected = play(dialect, &text, options);
        // Counting steps calls the runtime in every statement, so a program that ends is run without.
        if expected.0 != Ending::Halted(Halt::OutOfSteps) {
            options.max_steps = None;
            finished += u64::from(expected.0 == Ending::Finished);
        }
        for (engine, warm_up) in [
            (Engine::Vm, WarmUp::AtOnce),
            (Engine::Native, WarmUp::Never),
            (Engine::Native, WarmUp::AtOnce),
            (Engine::Auto, WarmUp::AtOnce),
        ] {
            assert_eq!(
                play(dialect, &text, Options { engine, warm_up, ..options }),
                expected,
                "seed {seed}, {engine:?}, {warm_up:?}\n{text}"
            );
        }
    }
    assert!(finished > programs / 8, "only {finished} of {programs} programs ran to their end");
}
