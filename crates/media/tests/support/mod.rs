//! What the tests of disks and tapes share.

use proptest::test_runner::{Config, RngSeed};

/// A seeded run of `cases` cases, unless `FUZZ_ROUNDS` and `FUZZ_SEED` ask for another.
pub fn rounds(cases: u32) -> Config {
    let setting = |name, usual| std::env::var(name).map_or(usual, |value| value.parse().unwrap());
    let rng_seed = RngSeed::Fixed(setting("FUZZ_SEED", 1715).into());
    Config { cases: setting("FUZZ_ROUNDS", cases), rng_seed, failure_persistence: None, ..Config::default() }
}
