//! Mutates the cases of each dialect. Whatever comes of it must be read, listed, checked and run with no panic, and
//! print the same on both engines.

mod bench;
mod mutation;
#[path = "../support/mod.rs"]
mod support;

use bench::play;
use fastrand::Rng;
use mundart_analysis::stages;
use mundart_dialect::{Dialect, Edition, SCP};
use mundart_session::{Engine, WarmUp};
use mundart_syntax::file::{self, Form, OnReject};
use mutation::{corpus, fuzz};
use support::Sandbox;

fn is_harmless(dialect: &'static Dialect, bytes: &[u8], seed: u64) -> bool {
    let loaded = file::read(dialect, "", bytes, OnReject::Skip);
    file::write(&loaded.program, Form::Text);
    mundart_check::check(&loaded, Edition::Three);
    stages::tokens(&loaded.program);
    let keys = if loaded.rejected.is_empty() { &[][..] } else { bytes };
    let engine = if seed.is_multiple_of(8) { Engine::Native } else { Engine::Vm };
    play(&loaded.program, keys, Engine::Vm, WarmUp::WhenBusy) == play(&loaded.program, keys, engine, WarmUp::AtOnce)
}

fn fuzz_dialect(name: &str, folder: &str, forms: &[Form]) {
    let dialect = Dialect::named(name).unwrap();
    let form = |random: &mut Rng, bytes: &[u8]| match random.choice(forms) {
        Some(&form) => file::write(&file::read(dialect, "", bytes, OnReject::Skip).program, form),
        None => bytes.into(),
    };
    fuzz(&corpus(folder), form, |bytes, seed| is_harmless(dialect, bytes, seed));
}

macro_rules! targets {
    ($($test:ident: $name:literal $folder:literal $($form:ident)*,)*) => {
        $(#[test] fn $test() { fuzz_dialect($name, $folder, &[$(Form::$form),*]); })*
    };
}

targets! {
    scp: "scp" "scp",
    scp_tokenised: "scp" "scp" Tokenised Protected,
    basc: "basc" "scp",
    pc100: "pc100" "pc100",
    tdl: "tdl" "tdl",
    tdl_tokenised: "tdl" "tdl" Tokenised,
    scp_using: "scp" "using",
    tdl_using: "tdl" "using",
    basicode: "basicode" "basicode",
    eumel: "eumel" "eumel",
    elan: "eumel" "elan",
    rdk: "rdk" "rdk",
    rdk_decimal: "rdk/decimal" "rdk",
    rdk_z8000: "rdk-z8000" "rdk",
}

#[test]
fn mini() {
    let image = |bytes: &[u8]| {
        let words = bytes.split(u8::is_ascii_whitespace).filter(|word| word.len() == 3);
        words.flat_map(|word| [word[0], word[2] & 0x1E]).collect()
    };
    let form = |random: &mut Rng, bytes: &[u8]| if random.u8(..4) == 0 { image(bytes) } else { bytes.into() };
    fuzz(&corpus("mini"), form, |bytes, seed| match mundart_mini::Program::read(bytes) {
        Ok(program) => {
            let texts = [program.tokens(), program.listing(), program.to_8080()];
            texts.iter().all(|text| is_plain(text)) && is_harmless(&SCP, program.to_basic().as_bytes(), seed)
        }
        Err(error) => is_plain(&error.to_string()),
    });
}

fn is_plain(text: &str) -> bool {
    text.chars().all(|it| !it.is_control() || "\t\r\n".contains(it))
}

/// The way from a file to a listing or a diagnostic: encodings, tidying, and telling the dialect.
#[test]
fn loader() {
    let form = |random: &mut Rng, bytes: &[u8]| {
        let text =
            String::from_utf8_lossy(bytes).replace('E', ["E", "ä", "“", "\u{A0}", "日", "\x1B"][random.usize(..6)]);
        match random.u8(..4) {
            0 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            1 => text.chars().map(|it| it as u8).collect(),
            _ => text.into(),
        }
    };
    let sandbox = Sandbox::new();
    fuzz(&["scp", "pc100", "tdl", "basicode", "eumel", "rdk", "mini"].map(corpus).concat(), form, |bytes, seed| {
        sandbox.write("P.BAS", bytes);
        let ran = sandbox.mundart(["check P.BAS", "xref P.BAS", "check --charset cp437 P.BAS"][seed as usize % 3], "");
        let out: Vec<u8> = ran.out.chars().map(|it| it as u8).collect();
        matches!(ran.status, Some(0..=2)) && is_plain(&ran.err) && is_plain(&String::from_utf8_lossy(&out))
    });
}
