//! The arguments of `tape`.

use clap::Subcommand;
use std::path::PathBuf;

#[derive(Subcommand)]
pub enum TapeAction {
    /// Show the recordings, their titles and any damage
    List {
        /// A WAV, AIFF, FLAC, MP3, M4A or Ogg file
        audio: PathBuf,
    },
    /// Save the recordings as text files
    Decode {
        /// A WAV, AIFF, FLAC, MP3, M4A or Ogg file
        audio: PathBuf,
        /// The folder to save them in
        #[arg(long, short, default_value = ".")]
        output: PathBuf,
    },
    /// Record text files for BASICODE or, with -d pc100, for the PC 100
    Encode {
        /// The programs or data files, in the order of the tape
        #[arg(required = true, value_name = "FILE")]
        texts: Vec<PathBuf>,
        /// The WAV file to write
        #[arg(long, short)]
        output: PathBuf,
        /// The name of a single file on a PC 100's cassette [default: the start of the file's name]
        #[arg(long)]
        name: Option<String>,
        /// Record BASICODE data files, not programs
        #[arg(long)]
        data: bool,
    },
}
