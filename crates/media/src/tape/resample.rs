//! Brings audio of any sample rate to the one that the receivers work at, and keeps only the band of the tones.
//!
//! A windowed sinc interpolates between the input samples and removes the hiss above the band. A high-pass then removes
//! hum and any offset below it.

use std::f64::consts::PI;

/// Samples a second after resampling: eight to a wave of the high tone.
pub const RATE: f64 = 19_200.0;

/// The upper edge of the band, in Hz.
const HIGHEST: f64 = 4_500.0;
/// The lower edge of the band, in Hz.
const LOWEST: f64 = 250.0;
/// The length of the sinc, in seconds.
const KERNEL_SECONDS: f64 = 0.001;
/// The sinc is tabulated for this many positions between two input samples.
const PHASES: usize = 32;
/// Products are summed in this many independent lanes, which the compiler turns into vector code.
const LANES: usize = 8;

/// The filters for one channel at one sample rate.
pub struct Resampler {
    rate: u32,
    kernels: Vec<Vec<f32>>,
    /// The input that is still needed.
    pending: Vec<f32>,
    /// Where in `pending` the next output's kernel begins.
    position: f64,
    high_pass: HighPass,
}

impl Resampler {
    /// A resampler for input of `rate` samples a second.
    pub fn new(rate: u32) -> Resampler {
        let taps = ((f64::from(rate) * KERNEL_SECONDS) as usize).next_multiple_of(LANES).max(2 * LANES);
        let cutoff = (HIGHEST / f64::from(rate)).min(0.5);
        let kernels = (0..PHASES).map(|phase| kernel(taps, cutoff, (phase as f64 + 0.5) / PHASES as f64)).collect();
        Resampler { rate, kernels, pending: vec![0.0; taps / 2], position: 0.0, high_pass: HighPass::default() }
    }

    /// The input's sample rate.
    pub fn rate(&self) -> u32 {
        self.rate
    }

    /// Takes in `input`, and appends the samples that it completes to `output`.
    pub fn run(&mut self, input: &[f32], output: &mut Vec<f32>) {
        // Floating-point audio can hold anything, and one infinity would stay in the high-pass for ever.
        self.pending.extend(input.iter().map(|&sample| if sample.abs() < 1e6 { sample } else { 0.0 }));
        let step = f64::from(self.rate) / RATE;
        loop {
            let fine = (self.position * PHASES as f64) as usize;
            let (first, kernel) = (fine / PHASES, &self.kernels[fine % PHASES]);
            let Some(samples) = self.pending.get(first..first + kernel.len()) else {
                self.pending.drain(..first);
                self.position = (self.position - first as f64).max(0.0);
                return;
            };
            output.push(self.high_pass.run(dot(samples, kernel)));
            self.position += step;
        }
    }
}

/// A low-pass whose centre lies `shift` samples after the middle. `cutoff` is in cycles a sample.
fn kernel(taps: usize, cutoff: f64, shift: f64) -> Vec<f32> {
    let half = (taps / 2) as f64;
    let weight = |tap| {
        let distance = tap as f64 + 1.0 - half - shift;
        let window = 0.5 + 0.5 * (PI * distance / half).cos();
        (window * (2.0 * PI * cutoff * distance).sin() / (PI * distance)) as f32
    };
    (0..taps).map(weight).collect()
}

/// The sum of the products of two slices, whose length is a multiple of [`LANES`].
pub fn dot(left: &[f32], right: &[f32]) -> f32 {
    let mut sums = [0.0; LANES];
    for (left, right) in left.as_chunks::<LANES>().0.iter().zip(right.as_chunks::<LANES>().0) {
        for lane in 0..LANES {
            sums[lane] += left[lane] * right[lane];
        }
    }
    sums.iter().sum()
}

/// Two stages, each of which subtracts the running mean of its input.
#[derive(Default)]
struct HighPass {
    means: [f32; 2],
}

impl HighPass {
    fn run(&mut self, mut sample: f32) -> f32 {
        const PULL: f32 = (2.0 * PI * LOWEST / RATE) as f32;
        for mean in &mut self.means {
            sample -= *mean;
            // In silence the mean would decay into subnormal numbers, which are slow.
            *mean = if sample.abs() < 1e-9 { *mean + sample } else { *mean + PULL * sample };
        }
        sample
    }
}
