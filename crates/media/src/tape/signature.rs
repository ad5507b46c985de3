//! Tells audio from other files by its first bytes.

/// How much of a file's start [`is_audio`] wants to see.
pub const SIGNATURE_LEN: usize = 2048;

/// The bytes that [`Header::of`] looks at.
pub const HEADER_LEN: usize = 12;

/// The start of a kind of file that has but one header.
#[derive(Clone, Copy)]
pub enum Header {
    Wav,
    /// WAV with room for lengths over 4 GB.
    Rf64,
    Aiff,
    Flac,
}

impl Header {
    /// The header that `bytes` begin with. Samples practically never look like one.
    pub fn of(bytes: &[u8]) -> Option<Header> {
        match bytes.as_chunks::<4>().0 {
            [mark, _, form, ..] => match (mark, form) {
                (b"RIFF", b"WAVE") => Some(Self::Wav),
                (b"RF64" | b"BW64", b"WAVE") => Some(Self::Rf64),
                (b"FORM", b"AIFF" | b"AIFC") => Some(Self::Aiff),
                _ => matches!(bytes, [b'f', b'L', b'a', b'C', 0 | 0x80, 0, 0, 34, ..]).then_some(Self::Flac),
            },
            _ => None,
        }
    }

    /// The usual first bytes.
    pub fn mark(self) -> &'static [u8] {
        match self {
            Self::Wav => b"RIFF",
            Self::Rf64 => b"RF64",
            Self::Aiff => b"FORM",
            Self::Flac => b"fLaC",
        }
    }
}

/// Whether a file is WAV, AIFF, FLAC, MP3, M4A or Ogg. `start` is its first [`SIGNATURE_LEN`] bytes or more, or all of it.
pub fn is_audio(start: &[u8]) -> bool {
    match start {
        _ if Header::of(start).is_some() => true,
        [0, _, _, _, b'f', b't', b'y', b'p', ..]
        | [b'f', b'L', b'a', b'C', 0 | 0x80, ..]
        | [b'O', b'g', b'g', b'S', 0, ..]
        | [b'I', b'D', b'3', 2..=4, ..] => true,
        // A tokenised program starts with FFH too, so it takes two frames in a row.
        _ => mp3_frame_len(start).and_then(|len| mp3_frame_len(start.get(len..)?)).is_some(),
    }
}

/// The length of the MP3 frame that `bytes` starts with.
///
/// ```text
/// 11111111  111vv01x  bbbbrrpx     v version, b bit rate, r sample rate, p one byte of padding
/// ```
fn mp3_frame_len(bytes: &[u8]) -> Option<usize> {
    const MPEG_1_KBITS: [usize; 14] = [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
    const MPEG_2_KBITS: [usize; 14] = [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
    let &[0xFF, version, rates, ..] = bytes else { return None };
    let (kbits, samples, sample_rates) = match version & 0xFE {
        0xFA => (MPEG_1_KBITS, 1152, [44_100, 48_000, 32_000]),
        0xF2 => (MPEG_2_KBITS, 576, [22_050, 24_000, 16_000]),
        0xE2 => (MPEG_2_KBITS, 576, [11_025, 12_000, 8_000]),
        _ => return None,
    };
    let rates = usize::from(rates);
    let bytes_a_second = kbits.get((rates >> 4).checked_sub(1)?)? * 1000 / 8;
    Some(bytes_a_second * samples / sample_rates.get(rates >> 2 & 3)? + (rates >> 1 & 1))
}
