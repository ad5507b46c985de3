//! What the page can ask.

use crate::machine::Gait;
use crate::pipe::Job;
use crate::shelf::Change;
use mundart_intake::Item;
use mundart_runtime::Key;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

/// Each is explained at the method that [`Core::answer`](crate::Core::answer) hands it to.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Request {
    About {},
    Admit { name: String, size: f64, head: ByteBuf },

    Boot { dialect: String, text: String, seed: u32 },
    Insert { files: Vec<File> },
    Choose { name: String },
    Load { name: String },
    Play(Parcel),
    Parcel {},
    Edit { text: String },
    Run {},
    Press { keys: Keys },
    Stop {},
    Speed { is_period: bool },
    Shuffle {},
    Turn {},
    Report {},

    Breakpoints { places: Vec<u32> },
    Go { how: Gait },
    Inspect { expression: String },

    Mount { drive: String, files: Vec<File> },
    Adopt { changes: Vec<Change> },
    Put(File),
    Remove { name: String },
    Fetch { name: String, is_own: bool },
    TearOff {},

    Analyse { dialect: String, text: String },
    Help { place: u32 },
    Complete { place: u32 },

    Listen {},
    Hear { samples: ByteBuf, rate: u32 },
    Receive {},
    Record {},

    Pipe(Job),
}

#[derive(Clone, Deserialize, Serialize)]
pub struct File {
    pub name: String,
    #[serde(with = "serde_bytes")]
    pub bytes: Vec<u8>,
}

impl From<File> for Item {
    fn from(File { name, bytes }: File) -> Self {
        Item { name, data: bytes, ..Item::default() }
    }
}

/// A program with all that it needs, as an example, a link and a saved page have it.
#[derive(Deserialize, Serialize)]
pub struct Parcel {
    pub program: File,
    /// Without it, the content decides.
    pub dialect: Option<String>,
    pub terminal: Option<String>,
    /// The files that it can read.
    pub beside: Vec<File>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Keys {
    /// Characters and control codes, typed or pasted.
    Text(String),
    /// A key that has none, by the name that browsers give it.
    Named(String),
}

impl Keys {
    pub fn keys(&self) -> Vec<Key> {
        match self {
            Keys::Text(text) => text.replace("\r\n", "\r").replace('\n', "\r").chars().map(Key::from).collect(),
            Keys::Named(name) => Vec::from_iter(match name.as_str() {
                "ArrowLeft" => Some(Key::Left),
                "ArrowRight" => Some(Key::Right),
                "ArrowUp" => Some(Key::Up),
                "ArrowDown" => Some(Key::Down),
                "Home" => Some(Key::Home),
                "End" => Some(Key::End),
                "Delete" => Some(Key::Delete),
                other => other.strip_prefix('F').and_then(|number| number.parse().ok()).map(Key::Function),
            }),
        }
    }
}
