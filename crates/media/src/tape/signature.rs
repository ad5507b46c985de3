//! Tells audio from other files by its first bytes.

/// How much of a file's start [`is_audio`] wants to see.
pub const SIGNATURE_LEN: usize = 2048;

/// Whether a file is WAV, FLAC, MP3 or Ogg. `start` is its first [`SIGNATURE_LEN`] bytes or more, or all of it.
pub fn is_audio(start: &[u8]) -> bool {
    match start {
        [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'A', b'V', b'E', ..]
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
