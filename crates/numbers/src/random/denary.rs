//! The generator of the decimal formats. No original is known, so this is a linear congruential one of 64 bits.

const MULTIPLIER: u64 = 6_364_136_223_846_793_005;
const ADDEND: u64 = 1_442_695_040_888_963_407;

#[derive(Clone, Debug)]
pub struct Denary {
    state: u64,
    /// A number is a multiple of one over this.
    steps: u64,
}

impl Denary {
    pub fn new(digits: u32) -> Self {
        Self { state: ADDEND, steps: 10_u64.pow(digits) }
    }

    /// A number between 0 and 1, and neither of them.
    pub fn next(&mut self, argument: f64) -> f64 {
        if argument < 0.0 {
            self.seed(argument.to_bits());
        } else if argument != 0.0 {
            self.step();
        }
        let count = (u128::from(self.state) * u128::from(self.steps - 1)) >> u64::BITS;
        (count as u64 + 1) as f64 / self.steps as f64
    }

    /// The folding keeps the sequences of neighbouring seeds unlike each other.
    pub fn seed(&mut self, seed: u64) {
        self.state = seed;
        for _ in 0..3 {
            self.state ^= self.state >> 32;
            self.step();
        }
    }

    fn step(&mut self) {
        self.state = self.state.wrapping_mul(MULTIPLIER).wrapping_add(ADDEND);
    }
}
