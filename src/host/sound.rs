//! Tones go to the loudspeaker if someone is listening, and to a WAV file if one is named.

use super::write_file;
use crate::cli::Options;
use crate::{Refusal, report};
use mundart_desktop::Speaker;
use mundart_display::Tones;
use mundart_runtime::Tone;
use std::cell::LazyCell;
use std::io::Cursor;
use std::path::PathBuf;

pub(super) struct Sound {
    speaker: LazyCell<Option<Speaker>>,
    recording: Option<(PathBuf, Tones)>,
}

impl Sound {
    pub(super) fn new(options: &Options) -> Self {
        Self {
            speaker: LazyCell::new(Speaker::open),
            recording: options.sound.clone().map(|path| (path, Tones::default())),
        }
    }

    pub(super) fn record(&mut self, Tone { frequency, duration, volume }: Tone) {
        self.recording.iter_mut().for_each(|(_, tones)| tones.play(frequency, duration, volume));
    }

    pub(super) fn play(&self, Tone { frequency, duration, volume }: Tone) {
        self.speaker.iter().for_each(|speaker| speaker.play(frequency, duration, volume));
    }

    pub(super) fn stop(&self) {
        self.speaker.iter().for_each(Speaker::stop);
    }

    pub(super) fn save(&self) -> Result<(), Refusal> {
        let Some((path, tones)) = &self.recording else { return Ok(()) };
        if tones.is_truncated() {
            report::note(&format!("only the first {} minutes of sound were kept", Tones::MAX_DURATION.as_secs() / 60));
        }
        let mut wav = Cursor::new(Vec::new());
        tones
            .write_wav(&mut wav)
            .and_then(|()| write_file(path, wav.get_ref(), false))
            .map_err(|it| Refusal::of(path, it))
    }
}
