//! Listening to a cassette as it plays, and making the sound of one.

use super::Machine;
use crate::Answer;
use crate::request::File;
use mundart_dialect::PC100;
use mundart_intake::Container;
use mundart_media::tape::{self, Kind, Listener, Recording};
use serde::Serialize;

#[derive(Default)]
pub struct Recorder {
    listener: Listener,
    heard: Vec<Recording>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Hearing {
    is_receiving: bool,
    /// A recording is complete.
    has_arrived: bool,
}

#[derive(Serialize)]
pub struct Recorded {
    format: String,
    file: File,
}

impl Machine {
    /// Begins a new cassette.
    pub fn listen(&mut self) {
        self.recorder = Recorder::default();
    }

    /// Takes the bytes of single-precision `samples`.
    pub fn hear(&mut self, samples: &[u8], rate: u32) -> Answer<Hearing> {
        let Recorder { listener, heard } = &mut self.recorder;
        let samples: Vec<_> = samples.as_chunks().0.iter().copied().map(f32::from_le_bytes).collect();
        let recordings = listener.hear(&samples, rate).map_err(|error| error.to_string())?;
        let hearing = Hearing { is_receiving: listener.is_receiving(), has_arrived: !recordings.is_empty() };
        heard.extend(recordings);
        Ok(hearing)
    }

    /// Inserts the cassette as far as it has been heard. Says whether its last recording is a program, and now runs.
    pub fn receive(&mut self) -> Answer<bool> {
        let tape = Container::of_cassette(self.recorder.heard.clone());
        let program = tape.items.last().filter(|it| it.dialect.is_some()).map(|it| it.name.clone());
        self.insert_medium(Some(("Heard just now".into(), tape)));
        program.map_or(Ok(false), |name| self.choose(&name).map(|()| true))
    }

    /// The program as a WAV file. Only the PC 100 has a format of its own; any other program goes as BASICODE.
    pub fn record(&mut self) -> Answer<Recorded> {
        self.follow_session();
        if self.text.trim().is_empty() {
            return Err("There is no program yet.".into());
        }
        let name = &self.program.name;
        let stem = name.split('.').next().unwrap_or_default();
        let kind = if self.dialect().name == PC100.name { Kind::Aim65 } else { Kind::BasicodeProgram };
        let recording = Recording::new(kind, Some(&tape::tape_name(stem)), self.text.clone());
        let bytes = tape::write(&[recording]).map_err(|error| format!("{name}: {error}"))?;
        Ok(Recorded { format: kind.to_string(), file: File { name: format!("{stem}.wav"), bytes } })
    }
}
