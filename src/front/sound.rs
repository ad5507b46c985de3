//! The loudspeaker, which is looked for when the first tone is played.

use mundart_desktop::Speaker;
use mundart_display::Tone;
use std::cell::OnceCell;

#[derive(Default)]
pub(super) struct Sound {
    speaker: OnceCell<Option<Speaker>>,
}

impl Sound {
    pub(super) fn play(&self, Tone { frequency, duration, volume }: Tone) {
        if frequency > 0.0 {
            self.speaker
                .get_or_init(Speaker::open)
                .iter()
                .for_each(|speaker| speaker.play(frequency, duration, volume));
        }
    }

    pub(super) fn stop(&self) {
        self.speaker.get().into_iter().flatten().for_each(Speaker::stop);
    }

    /// Has a tone gone unheard?
    pub(super) fn has_failed(&self) -> bool {
        self.speaker.get().is_some_and(|speaker| speaker.as_ref().is_none_or(Speaker::has_failed))
    }
}
