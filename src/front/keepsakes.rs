//! The files that the user has asked for of a run: its last screen, its last picture and its tones.

use crate::cli::Options;
use crate::host::write_file;
use crate::{Refusal, report};
use mundart_display::{Display, Tone, Tones};
use std::io::Cursor;
use std::path::{Path, PathBuf};

pub(super) struct Keepsakes {
    screenshot: Option<PathBuf>,
    screen_text: Option<PathBuf>,
    sound: Option<(PathBuf, Tones)>,
}

impl Keepsakes {
    pub(super) fn new(options: &Options) -> Self {
        Self {
            screenshot: options.screenshot.clone(),
            screen_text: options.screen_text.clone(),
            sound: options.sound.clone().map(|path| (path, Tones::default())),
        }
    }

    pub(super) fn hear(&mut self, Tone { frequency, duration, volume }: Tone) {
        self.sound.iter_mut().for_each(|(_, tones)| tones.play(frequency, duration, volume));
    }

    /// Writes each that can be written, and gives the reasons for the others.
    pub(super) fn save(&self, display: Option<&Display>) -> Vec<Refusal> {
        let write =
            |path: &Path, contents: &[u8]| write_file(path, contents, false).map_err(|it| Refusal::of(path, it));
        let screenshot = self.screenshot.as_ref().zip(display).map(|(path, display)| write(path, &png(display)));
        let text = self.screen_text.as_ref().zip(display).map(|(path, display)| write(path, display.text().as_bytes()));
        let sound = self.sound.as_ref().map(|(path, tones)| {
            if tones.is_truncated() {
                report::note(&format!(
                    "only the first {} minutes of sound were kept",
                    Tones::MAX_DURATION.as_secs() / 60
                ));
            }
            let mut wav = Cursor::new(Vec::new());
            tones.write_wav(&mut wav).map_err(|it| Refusal::of(path, it)).and_then(|()| write(path, wav.get_ref()))
        });
        [screenshot, text, sound].into_iter().flatten().filter_map(Result::err).collect()
    }
}

/// The picture, even if the program has gone back to text since, or the text screen if nothing was drawn.
fn png(display: &Display) -> Vec<u8> {
    let picture = display.picture().render();
    if picture == Display::new(1, 1).picture().render() { display.png() } else { picture.png() }
}
