//! Makes recordings from the formats' descriptions, without the crate's writer, and wears them out.

use std::f64::consts::TAU;
use std::io::Cursor;
use std::ops::Range;

/// The sample rate, unless a test chooses another.
pub const RATE: u32 = 11_025;
/// The length of a BASICODE leader and trailer, in seconds. Real ones are longer.
pub const LEADER: f64 = 0.5;
/// The length of a BASICODE frame, in seconds.
pub const FRAME: f64 = 11.0 / 1200.0;

const PEAK: f64 = 0.3;

/// The lengths of half-waves, in seconds.
pub type Halves = Vec<f64>;

/// A BASICODE burst as it is sent: bit 7 inverted, and the checksum at the end.
pub fn burst(header: &[u8], payload: &[u8]) -> Vec<u8> {
    let mut sent: Vec<u8> = header.iter().chain(payload).chain(&[3]).map(|byte| byte ^ 0x80).collect();
    sent.push(sent.iter().fold(0, |sum, byte| sum ^ byte));
    sent
}

/// The burst of a program whose lines end with LF.
pub fn program(text: &str) -> Vec<u8> {
    burst(&[2], text.replace('\n', "\r").as_bytes())
}

/// The bursts of a data file whose lines end with LF.
pub fn data(text: &str) -> Vec<Vec<u8>> {
    let mut bytes = text.replace('\n', "\r").into_bytes();
    bytes.resize(bytes.len() / 1024 * 1024 + 1024, 4);
    bytes.chunks(1024).zip(0..).map(|(block, number)| burst(&[1, number], block)).collect()
}

/// A burst between its leader and trailer.
pub fn basicode(sent: &[u8]) -> Halves {
    basicode_with_pauses(sent, |_| 0)
}

/// The same, with as many extra half-waves of the high tone after each byte as `pause` says.
pub fn basicode_with_pauses(sent: &[u8], pause: impl Fn(u8) -> usize) -> Halves {
    let high = |halves| vec![1.0 / 4800.0; halves];
    let mut halves = high((LEADER * 4800.0) as usize);
    for &byte in sent {
        let frame = 0b110_0000_0000 | u32::from(byte) << 1;
        halves.extend((0..11).flat_map(|bit| if frame >> bit & 1 == 1 { high(4) } else { vec![1.0 / 2400.0; 2] }));
        halves.extend(high(pause(byte)));
    }
    [halves, high((LEADER * 4800.0) as usize)].concat()
}

/// The AIM 65 blocks of a file's bytes, each from its number to its checksum.
pub fn aim_blocks(file: &[u8]) -> Vec<Vec<u8>> {
    let block = |(number, payload): (usize, &[u8])| {
        let mut block = [&[number as u8], payload].concat();
        block.resize(80, 0);
        let sum: u16 = block.iter().map(|&byte| u16::from(byte)).sum();
        [block, vec![sum as u8, (sum >> 8) as u8]].concat()
    };
    file.chunks(79).enumerate().map(block).collect()
}

/// The blocks that BASIC's `SAVE` makes of a text.
pub fn aim_saved(name: &str, text: &str) -> Vec<Vec<u8>> {
    aim_blocks(format!("{name:5} \r\n{}\r\n\x1A", text.replace('\n', "\r\n")).as_bytes())
}

/// AIM 65 blocks, each after the monitor's default of 32 `SYN`s.
pub fn aim(blocks: &[Vec<u8>]) -> Halves {
    let bytes = blocks.iter().flat_map(|block| [&[0x16; 32], &b"#"[..], block, &[0x55]].concat());
    let rests = bytes.flat_map(|byte| (0..8).map(move |bit| if byte >> bit & 1 == 1 { 210e-6 } else { 418e-6 }));
    rests.flat_map(|rest| [210e-6, rest, rest, rest]).collect()
}

/// A program of that many lines, numbered from 1000, with 25 bytes each.
pub fn listing(lines: usize) -> String {
    (0..lines).map(|line| format!("{} PRINT \"Line {:06}\"\n", 1000 + 10 * line, line * 7919 % 999_983)).collect()
}

/// A generator of repeatable chance.
pub struct Dice(pub u64);

impl Dice {
    /// A number from 0 up to 1.
    pub fn roll(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 32).wrapping_mul(0xD6E8_FEB8_6659_FD93);
        ((mixed ^ mixed >> 32).wrapping_mul(0xD6E8_FEB8_6659_FD93) >> 11) as f64 / (1u64 << 53) as f64
    }

    /// A normally distributed number.
    pub fn normal(&mut self) -> f64 {
        (-2.0 * (1.0 - self.roll()).ln()).sqrt() * (TAU * self.roll()).cos()
    }
}

/// One channel of audio.
#[derive(Clone)]
pub struct Sound {
    /// Samples a second.
    pub rate: u32,
    /// The samples, from -1 to 1.
    pub samples: Vec<f64>,
}

impl Sound {
    /// Half-waves at their proper speed.
    pub fn of(halves: &[f64]) -> Sound {
        Sound::played(halves, RATE, |_| 1.0)
    }

    /// Half-waves at a speed that changes with time.
    pub fn played(halves: &[f64], rate: u32, speed: impl Fn(f64) -> f64) -> Sound {
        let (mut samples, mut into, mut peak) = (Vec::new(), 0.0, PEAK);
        for &half in halves {
            while into < half {
                samples.push(peak * (TAU / 2.0 * into / half).sin());
                into += speed(samples.len() as f64 / f64::from(rate)) / f64::from(rate);
            }
            (into, peak) = (into - half, -peak);
        }
        Sound { rate, samples }
    }

    /// So many seconds of silence.
    pub fn silence(seconds: f64) -> Sound {
        Sound { rate: RATE, samples: vec![0.0; (seconds * f64::from(RATE)) as usize] }
    }

    /// Syllables of a voice whose pitch and formant wander through both tones.
    pub fn speech(seconds: f64) -> Sound {
        Sound::silence(seconds).map(|time, _| {
            let (phase, formant) = (140.0 * time + 9.0 * (4.0 * time).sin(), 1600.0 + 1000.0 * (7.0 * time).sin());
            let harmonic = |k: f64| (TAU * k * phase).sin() * (-((k * 140.0 - formant) / 400.0).powi(2)).exp();
            0.1 * (1..22).map(f64::from).map(harmonic).sum::<f64>() * (19.0 * time).sin().max(0.0)
        })
    }

    /// The length in seconds.
    pub fn seconds(&self) -> f64 {
        self.samples.len() as f64 / f64::from(self.rate)
    }

    /// This sound, and then another.
    pub fn then(mut self, next: Sound) -> Sound {
        self.samples.extend(next.samples);
        self
    }

    /// Changes every sample, knowing its time.
    pub fn map(mut self, mut change: impl FnMut(f64, f64) -> f64) -> Sound {
        for (index, sample) in self.samples.iter_mut().enumerate() {
            *sample = change(index as f64 / f64::from(self.rate), *sample);
        }
        self
    }

    /// Adds white noise that lies so many decibels below the tones.
    pub fn noisy(self, decibels: f64, dice: &mut Dice) -> Sound {
        let deviation = PEAK / 2f64.sqrt() / 10f64.powf(decibels / 20.0);
        self.map(|_, sample| sample + deviation * dice.normal())
    }

    /// Silences a span of seconds.
    pub fn dropout(self, span: Range<f64>) -> Sound {
        self.map(|time, sample| if span.contains(&time) { 0.0 } else { sample })
    }

    /// Cuts out a span of seconds.
    pub fn cut(mut self, span: Range<f64>) -> Sound {
        let index = |time: f64| ((time * f64::from(self.rate)) as usize).min(self.samples.len());
        self.samples.drain(index(span.start)..index(span.end));
        self
    }

    /// Takes away treble with a low-pass of first order.
    pub fn dull(self, hertz: f64) -> Sound {
        let (pull, mut mean) = (1.0 - (-TAU * hertz / f64::from(self.rate)).exp(), 0.0);
        self.map(|_, sample| {
            mean += pull * (sample - mean);
            mean
        })
    }
}

/// A WAV file of 16 bits. The first channel gives the rate and the length.
pub fn wav(channels: &[&Sound]) -> Vec<u8> {
    let (sample_rate, sample_format) = (channels[0].rate, hound::SampleFormat::Int);
    let spec = hound::WavSpec { channels: channels.len() as u16, sample_rate, bits_per_sample: 16, sample_format };
    let mut file = Cursor::new(Vec::new());
    let mut writer = hound::WavWriter::new(&mut file, spec).unwrap();
    for index in 0..channels[0].samples.len() {
        for channel in channels {
            writer.write_sample((channel.samples.get(index).unwrap_or(&0.0) * 32767.0) as i16).unwrap();
        }
    }
    writer.finalize().unwrap();
    file.into_inner()
}
