//! Mutates the cases and examples of each dialect. Whatever comes of it must be read, listed, checked and run with no
//! panic, and print the same on both engines.
//!
//! `FUZZ_ROUNDS=100000 FUZZ_SEED=7 cargo test --release --test fuzz` tries more, and other ones.

use fastrand::Rng;
use mundart_dialect::{Dialect, Edition};
use mundart_runtime::{Drives, File, FileName, Halt, Host};
use mundart_session::{Ending, Engine, Options, Session, WarmUp, stages};
use mundart_syntax::Program;
use mundart_syntax::file::{self, Form, OnReject};
use std::cell::RefCell;
use std::io;
use std::path::Path;
use std::rc::Rc;

const SPICE: [&str; 16] =
    ["-", "0", "255", "256", "32767", "32768", "65535", "1E38", "1E-39", ".5", "(", "\"", "$", "#", "^^^^", "\u{E4}"];

/// A console with a few keys, and drives that forget everything.
struct Bench(Rc<RefCell<Vec<u8>>>, std::vec::IntoIter<u8>);

impl Host for Bench {
    fn write(&mut self, bytes: &[u8]) {
        self.0.borrow_mut().extend(bytes);
    }

    fn key(&mut self) -> Result<u8, Halt> {
        self.1.next().ok_or(Halt::OutOfKeys)
    }

    fn poll_key(&mut self) -> Result<Option<u8>, Halt> {
        Ok(self.1.next())
    }

    fn check(&mut self) -> Result<(), Halt> {
        Ok(())
    }

    fn print(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.write(bytes);
        Ok(())
    }

    fn drives(&mut self) -> &mut dyn Drives {
        self
    }
}

impl Drives for Bench {
    fn list(&mut self, _: u8) -> io::Result<Vec<String>> {
        Ok(Vec::new())
    }

    fn read(&mut self, _: &FileName) -> io::Result<Vec<u8>> {
        Ok(b"10 END\r\n2,\"x\"\r\n".into())
    }

    fn replace(&mut self, _: &FileName, _: &[u8]) -> io::Result<()> {
        Ok(())
    }

    fn open(&mut self, _: &FileName, _: bool) -> io::Result<Box<dyn File>> {
        Ok(Box::new(io::Cursor::new(Vec::new())))
    }

    fn remove(&mut self, _: &FileName) -> io::Result<()> {
        Ok(())
    }

    fn rename(&mut self, _: &FileName, _: &FileName) -> io::Result<()> {
        Ok(())
    }
}

fn corpus(folder: &str) -> Vec<Vec<u8>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests");
    let files = [root.join("cases").join(folder), root.join("seeds").join(folder)]
        .map(|it| it.read_dir().into_iter().flatten());
    let mut paths: Vec<_> = files.into_iter().flatten().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|it| it == "bas" || it == "keys"));
    paths.sort();
    paths.iter().map(|path| std::fs::read(path).unwrap()).collect()
}

fn mutate(random: &mut Rng, bytes: &mut Vec<u8>, corpus: &[Vec<u8>]) {
    for _ in 0..random.usize(1..4) {
        let (at, other) = (random.usize(..=bytes.len()), &corpus[random.usize(..corpus.len())]);
        let (end, from) = ((at + random.usize(..3)).min(bytes.len()), random.usize(..other.len()));
        let new = match random.u8(..5) {
            0 => vec![],
            1 => vec![random.u8(..)],
            2 => SPICE[random.usize(..SPICE.len())].into(),
            _ => other[from..other.len().min(from + random.usize(1..20))].into(),
        };
        bytes.splice(at..end, new);
    }
}

/// Runs `program`, and then types `keys` at the prompt if there is one.
fn play(program: &Program, keys: &[u8], engine: Engine, warm_up: WarmUp) -> (Ending, Vec<u8>) {
    let (screen, dialect) = (Rc::default(), program.dialect);
    let keys: Vec<u8> = b"1\n2,3\nA\n".iter().chain(keys).map(|&key| if key == b'\n' { b'\r' } else { key }).collect();
    let options = Options { engine, warm_up, max_steps: Some(1500), ..Options::of(dialect) };
    let mut session = Session::new(program.clone(), options, Box::new(Bench(Rc::clone(&screen), keys.into_iter())));
    let ending = session.run();
    if !dialect.has(mundart_dialect::Quirk::ChecksFirst) {
        session.prompt();
    }
    assert!(session.native_failure().is_none());
    session.close();
    (ending, screen.take())
}

fn fuzz(name: &str, folder: &str, is_tokenised: bool) {
    let setting = |name, usual| std::env::var(name).map_or(usual, |value| value.parse().unwrap());
    let (dialect, corpus, first) = (Dialect::named(name).unwrap(), corpus(folder), setting("FUZZ_SEED", 0) << 32);
    for seed in first..first + setting("FUZZ_ROUNDS", 60) {
        let mut random = Rng::with_seed(seed);
        let mut bytes = corpus[random.usize(..corpus.len())].clone();
        if is_tokenised {
            bytes = file::write(&file::read(dialect, "", &bytes, OnReject::Skip).program, Form::Tokenised);
        }
        mutate(&mut random, &mut bytes, &corpus);
        let outcome = std::panic::catch_unwind(|| {
            let loaded = file::read(dialect, "", &bytes, OnReject::Skip);
            file::write(&loaded.program, Form::Text);
            mundart_check::check(&loaded, Edition::Three);
            stages::tokens(&loaded.program);
            let keys = if loaded.rejected.is_empty() { &[][..] } else { &bytes };
            let engine = if seed % 8 == 0 { Engine::Native } else { Engine::Vm };
            play(&loaded.program, keys, Engine::Vm, WarmUp::WhenBusy)
                == play(&loaded.program, keys, engine, WarmUp::AtOnce)
        });
        assert!(
            matches!(outcome, Ok(true)),
            "{name}, seed {seed}: {outcome:?}\n{}",
            bytes.escape_ascii().to_string().replace("\\n", "\n")
        );
    }
}

macro_rules! targets {
    ($($test:ident: $name:literal $folder:literal $is_tokenised:literal,)*) => {
        $(#[test] fn $test() { fuzz($name, $folder, $is_tokenised); })*
    };
}

targets! {
    scp: "scp" "scp" false,
    scp_tokenised: "scp" "scp" true,
    basc: "basc" "scp" false,
    pc100: "pc100" "pc100" false,
    tdl: "tdl" "tdl" false,
    tdl_tokenised: "tdl" "tdl" true,
    scp_using: "scp" "using" false,
    tdl_using: "tdl" "using" false,
    basicode: "basicode" "basicode" false,
    eumel: "eumel" "eumel" false,
    elan: "eumel" "elan" false,
    rdk: "rdk" "rdk" false,
    rdk_decimal: "rdk/decimal" "rdk" false,
    rdk_z8000: "rdk-z8000" "rdk" false,
}
