//! Seeded changes to the files of a corpus.

use fastrand::Rng;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

const SPICE: [&str; 16] =
    ["-", "0", "255", "256", "32767", "32768", "65535", "1E38", "1E-39", ".5", "(", "\"", "$", "#", "^^^^", "\u{E4}"];

pub fn corpus(folder: &str) -> Vec<Vec<u8>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests");
    let files = [root.join("cases").join(folder), root.join("seeds").join(folder)]
        .map(|it| it.read_dir().into_iter().flatten());
    let mut paths: Vec<_> = files.into_iter().flatten().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|it| it == "bas" || it == "keys" || it == "mini"));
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

/// Picks files, gives them their `form`, mutates them, and expects `holds` of each result and its seed.
pub fn fuzz(corpus: &[Vec<u8>], form: impl Fn(&mut Rng, &[u8]) -> Vec<u8>, holds: impl Fn(&[u8], u64) -> bool) {
    let setting = |name, usual| std::env::var(name).map_or(usual, |value| value.parse().unwrap());
    let first = setting("FUZZ_SEED", 0) << 32;
    for seed in first..first + setting("FUZZ_ROUNDS", 60) {
        let mut random = Rng::with_seed(seed);
        let file = &corpus[random.usize(..corpus.len())];
        let mut bytes = form(&mut random, file);
        mutate(&mut random, &mut bytes, corpus);
        let outcome = catch_unwind(AssertUnwindSafe(|| holds(&bytes, seed)));
        let shown = || bytes.escape_ascii().to_string().replace("\\n", "\n");
        assert!(matches!(outcome, Ok(true)), "seed {seed}: {outcome:?}\n{}", shown());
    }
}
