//! Turns the signal into frames, one byte each.
//!
//! Every frame is looked for afresh, since machines differ in how long they idle between bytes. A frame shows twelve bits,
//! of which four are known. That shape is slid along the signal, and the place where it fits best wins:
//!
//! ```text
//!          ┌ due
//! 1 1 1 1 1 0 d d d d d d d d 1 1 0 d d
//!        [1 0 d d d d d d d d 1 1]
//!      ◀─ half a bit early, or up to two late ─▶
//! ```
//!
//! Strength alone decides the bits at first, which works at any phase. But all bits of one tone share their phase, so
//! each is then decided again, counting only what agrees with its neighbours. That sheds the other half of the noise.
//!
//! The tape's speed shows in how the phase turns from one 1 to the next, in the leader as well as in the data.

use num_complex::Complex32;

use crate::tape::signal::Signal;
use crate::tape::tones::{LEAST_STEP, MOST_STEP, NOMINAL_STEP, Tones, WINDOW, points_to_turn, strength};

/// The points in a bit.
const BIT: usize = WINDOW;
/// The bits that are looked at: the last stop bit, and the eleven of the frame.
const SHAPE: usize = 12;
const START: usize = 1;
const DATA: std::ops::Range<usize> = 2..10;
/// The fit is nearly flat for this many points around its best place, so it is averaged over them.
const BLUR: usize = 2;
/// How many points early the shape is tried.
const EARLY: usize = BIT / 2 + BLUR;
/// How many points late it is tried. Anything later is found by idling first.
const LATE: usize = 2 * BIT + BLUR;
/// The windows that all those places cover.
const WINDOWS: usize = EARLY + LATE + (SHAPE - 1) * BIT + 1;
/// The window of the start bit that is due.
const DUE: usize = EARLY + START * BIT;

/// How far [`Demodulator::next`] looks ahead, in samples.
pub const REACH: f64 = (WINDOWS + WINDOW) as f64 * MOST_STEP;

/// The contrast from which on tones count as a signal. Noise has about 0.3, and a perfect signal 1.
const LEAST_CONTRAST: f32 = 0.48;
/// What a frame loses for each point that it lies off the beat, in bits' worth of fit.
const PENALTY: f32 = 0.1;
/// A frame keeps the beat if it seems at most this many points off. Most of that is noise.
const JITTER: usize = 3;
/// The share of such an offset that is believed.
const BEAT_GAIN: f64 = 0.35;
/// The share of it that is put down to the machine's habit of pausing between frames, at full eagerness.
const PAUSE_GAIN: f64 = 0.4;
/// How many bits to either side lend their phase.
const NEIGHBOURS: usize = 3;
/// The share of a speed error that one frame corrects.
const SPEED_GAIN: f64 = 0.2;
/// The say that a frame keeps once many have been heard.
const LEAST_EAGERNESS: f32 = 0.1;

/// One byte as it was heard.
#[derive(Clone, Copy)]
pub struct Frame {
    /// The byte as sent, with bit 7 still inverted.
    pub sent: u8,
    /// How well each bit was heard.
    pub grades: [Grade; 8],
    /// Whether its tones stand out, and its start and stop bits are right.
    pub is_clear: bool,
    /// How many bits after its due place it came.
    pub delay: f32,
    /// The position of its start bit.
    pub position: f64,
}

/// How well a bit was heard, measured against the strength of its frame.
#[derive(Clone, Copy)]
pub struct Grade {
    /// By how much its tone won: about 1 in a clean signal, and 0 for a guess.
    pub margin: f32,
    /// How unlike that tone it was: 0 in a clean signal. A click can win by any margin, but shows here.
    pub distortion: f32,
}

/// What came next on the tape.
pub enum Heard {
    /// The high tone of a leader, for this many samples.
    Tone(f64),
    /// A moment of something else that starts no frame.
    Noise,
    /// A frame, or noise where one could be.
    Frame(Frame),
}

/// Follows the frames on one channel.
pub struct Demodulator {
    /// Where the next start bit is due.
    position: f64,
    step: f64,
    /// The factor that makes the high tone as strong as the low one. Worn tapes lose treble.
    treble: f32,
    /// The points by which frames usually lie further apart than eleven bits.
    pause: f64,
    /// How much say the next frame has in `treble` and `pause`: most at first, and less with every frame.
    eagerness: f32,
    /// The points that have passed since the last frame.
    idle: usize,
}

/// The tones at every point around a frame.
struct View {
    windows: [Tones; WINDOWS],
    balances: [f32; WINDOWS],
    /// The mean strength of a window.
    level: f32,
}

impl Default for Demodulator {
    fn default() -> Demodulator {
        Demodulator { position: 0.0, step: NOMINAL_STEP, treble: 1.0, pause: 0.0, eagerness: 1.0, idle: 0 }
    }
}

impl Demodulator {
    /// How far it has come.
    pub fn position(&self) -> f64 {
        self.position
    }

    /// Drifts back to the proper speed, from wherever noise or an earlier recording has left it.
    pub fn relax(&mut self) {
        self.step += 0.1 * (NOMINAL_STEP - self.step);
    }

    /// Forgets the habits of the last recording.
    pub fn start_afresh(&mut self) {
        *self = Demodulator { position: self.position, step: self.step, idle: self.idle, ..Demodulator::default() };
    }

    /// Moves on by a frame, or by some idle bits.
    pub fn next(&mut self, signal: &Signal) -> Heard {
        let view = View::new(signal, self);
        let follows_frame = self.idle == 0;

        // Right after a frame, a start bit is likely enough to be believed even if noise has tipped it.
        let high_points = view.balances[DUE..].iter().take(8 * BIT).take_while(|&&balance| balance > 0.0).count();
        if high_points > BIT + 2 && (!follows_frame || view.balances[DUE] > 0.4 * view.level) {
            return self.skip(high_points, &view);
        }
        let first = view.best_place(if follows_frame { PENALTY } else { 0.0 });
        if !follows_frame && view.balances[first + START * BIT] > -0.2 * view.level {
            return self.skip(BIT, &view);
        }

        let offset = first as f64 - EARLY as f64;
        let keeps_beat = follows_frame && first.abs_diff(EARLY) <= JITTER;
        let late = if keeps_beat { BEAT_GAIN * offset } else { offset };
        let frame = self.take_frame(&view, late);
        if keeps_beat && frame.is_clear {
            self.pause = (self.pause + PAUSE_GAIN * f64::from(self.eagerness) * offset).clamp(-2.0, BIT as f64);
        }
        Heard::Frame(frame)
    }

    /// Reads the frame that begins `late` points after its due place.
    fn take_frame(&mut self, view: &View, late: f64) -> Frame {
        let shape = view.shape_at((EARLY as f64 + late).round() as usize);
        let (bits, grades) = decide(&shape);
        let stands_out = contrast(&shape) > LEAST_CONTRAST;
        let is_clear = stands_out && !bits[START] && bits[DATA.end..] == [true; 2];
        let frame = Frame {
            sent: bits[DATA].iter().rev().fold(0, |byte, &bit| byte << 1 | u8::from(bit)),
            grades: std::array::from_fn(|index| grades[DATA.start + index]),
            is_clear,
            delay: (self.idle as f32 + (self.pause + late) as f32) / BIT as f32,
            position: self.position + late * self.step,
        };
        self.position = frame.position + (((SHAPE - START) * BIT) as f64 + self.pause) * self.step;
        self.idle = 0;
        if stands_out {
            self.follow_speed(&shape);
        }
        if is_clear {
            self.follow_treble(&shape, &bits);
            self.eagerness = (self.eagerness / (1.0 + self.eagerness / 2.0)).max(LEAST_EAGERNESS);
        }
        frame
    }

    fn skip(&mut self, points: usize, view: &View) -> Heard {
        let samples = points as f64 * self.step;
        self.position += samples;
        self.idle = self.idle.saturating_add(points);
        let bits = &view.shape_at(EARLY)[START..][..points / BIT];
        if bits.len() < 4 || contrast(bits) <= LEAST_CONTRAST {
            return Heard::Noise;
        }
        self.follow_speed(bits);
        Heard::Tone(samples)
    }

    fn follow_speed(&mut self, bits: &[Tones]) {
        let ones = bits.windows(2).filter(|pair| pair.iter().all(|bit| bit.balance() > 0.0));
        let (turn, pairs) = ones
            .fold((Complex32::ZERO, 0), |(turn, pairs), pair| (turn + pair[1].high * pair[0].high.conj(), pairs + 1));
        let trust = (f64::from(pairs) / 4.0).min(1.0);
        let excess = points_to_turn(true, turn) / BIT as f64;
        self.step = (self.step * (1.0 - SPEED_GAIN * trust * excess)).clamp(LEAST_STEP, MOST_STEP);
    }

    fn follow_treble(&mut self, shape: &[Tones; SHAPE], bits: &[bool; SHAPE]) {
        let mean = |wanted| {
            let alike = || shape.iter().zip(bits).filter(move |&(_, &bit)| bit == wanted);
            alike().map(|(tones, _)| strength(tones.tone(wanted))).sum::<f32>() / alike().count() as f32
        };
        let (low, high) = (mean(false), mean(true).max(f32::MIN_POSITIVE));
        self.treble = (self.treble * (low / high).powf(self.eagerness)).clamp(0.25, 6.0);
    }
}

impl View {
    fn new(signal: &Signal, &Demodulator { position, step, treble, .. }: &Demodulator) -> View {
        let points: [f32; WINDOWS + WINDOW] = signal.points(position - DUE as f64 * step, step);
        let windows: [Tones; WINDOWS] = std::array::from_fn(|first| {
            let tones = Tones::of(std::array::from_fn(|index| points[first + index]));
            Tones { high: tones.high * treble, ..tones }
        });
        let level = windows[EARLY..].iter().step_by(BIT).take(SHAPE).map(Tones::total).sum::<f32>() / SHAPE as f32;
        View { balances: windows.map(|tones| tones.balance()), windows, level }
    }

    fn shape_at(&self, first: usize) -> [Tones; SHAPE] {
        std::array::from_fn(|bit| self.windows[first + bit * BIT])
    }

    /// The first window of the shape that fits best.
    fn best_place(&self, penalty: f32) -> usize {
        let fit = |first: usize| {
            let agreement = |bit: usize| match self.balances[first + bit * BIT] {
                balance if bit == START => -balance,
                balance if DATA.contains(&bit) => balance.abs(),
                balance => balance,
            };
            (0..SHAPE).map(agreement).sum::<f32>()
        };
        let fits: [f32; EARLY + LATE + 1] = std::array::from_fn(fit);
        let scores = fits.windows(2 * BLUR + 1).zip(BLUR..).map(|(around, first)| {
            let mean = around.iter().sum::<f32>() / around.len() as f32;
            (first, mean - penalty * self.level * first.abs_diff(EARLY).saturating_sub(JITTER) as f32)
        });
        scores.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(EARLY, |(first, _)| first)
    }
}

/// How far the stronger tone of each window stands out: 0 if both are equal or silent, 1 if it is alone.
fn contrast(windows: &[Tones]) -> f32 {
    let total: f32 = windows.iter().map(Tones::total).sum();
    windows.iter().map(|tones| tones.balance().abs()).sum::<f32>() / total.max(f32::MIN_POSITIVE)
}

/// The bits of a shape, and how well each was heard.
fn decide(shape: &[Tones; SHAPE]) -> ([bool; SHAPE], [Grade; SHAPE]) {
    let guesses = shape.map(|tones| tones.balance() > 0.0);
    // What a window adds to the neighbours of one tone: all its strength if it is in phase with them, or has none.
    let support = |index: usize, bit: bool| {
        let near = index.saturating_sub(NEIGHBOURS)..SHAPE.min(index + NEIGHBOURS + 1);
        let alike = near.filter(|&other| other != index && guesses[other] == bit);
        let phase: Complex32 = alike.map(|other| shape[other].tone(bit)).sum();
        strength(phase + shape[index].tone(bit)) - strength(phase)
    };
    let leads: [f32; SHAPE] = std::array::from_fn(|index| support(index, true) - support(index, false));

    let strengths: [f32; SHAPE] = std::array::from_fn(|index| strength(shape[index].tone(guesses[index])));
    let usual = (strengths.iter().sum::<f32>() / SHAPE as f32).max(f32::MIN_POSITIVE);
    let bits = leads.map(|lead| lead > 0.0);
    let grade = |index: usize| {
        let (bit, tones) = (bits[index], shape[index]);
        let distortion = strength(tones.tone(!bit)) + (support(index, bit) - usual).abs();
        Grade { margin: leads[index].abs() / usual, distortion: distortion / usual }
    };
    (bits, std::array::from_fn(grade))
}
