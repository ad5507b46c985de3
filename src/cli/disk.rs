//! The arguments of `disk`.

use clap::{Args, Subcommand};
use std::path::PathBuf;

#[derive(Subcommand)]
pub enum DiskAction {
    /// Show the format, the files and any damage
    List {
        #[command(flatten)]
        image: Image,
    },
    /// Copy files out of an image
    Get {
        #[command(flatten)]
        image: Image,
        /// The files to copy, which may have * and ?; all of them if none is named
        names: Vec<String>,
        /// The folder to copy them to
        #[arg(long, short, default_value = ".")]
        output: PathBuf,
    },
    /// Copy files into an image
    #[command(mut_arg("sources", |files| files.required(true)))]
    Put {
        #[command(flatten)]
        image: Image,
        #[command(flatten)]
        additions: Additions,
    },
    /// Make a raw image, by default of an SCP 780K disk, and copy any files into it
    New {
        #[command(flatten)]
        image: Image,
        #[command(flatten)]
        additions: Additions,
    },
    /// List the known formats, or print one as a diskdef for cpmtools
    Formats {
        /// The format to print
        name: Option<String>,
    },
}

#[derive(Args)]
pub struct Image {
    /// The floppy image
    #[arg(value_name = "IMAGE")]
    pub path: PathBuf,
    /// Its format: a name from `disk formats` or from cpmtools, a file with one diskdef, FILE:NAME, or a diskdef itself
    #[arg(long, short)]
    pub format: Option<String>,
}

#[derive(Args)]
pub struct Additions {
    /// The files to copy into it
    #[arg(value_name = "FILE")]
    pub sources: Vec<PathBuf>,
    /// The name of a single file on the disk [default: its own]
    #[arg(long)]
    pub name: Option<String>,
    /// The CP/M user that is to have them
    #[arg(long, default_value_t = 0, value_name = "N", value_parser = clap::value_parser!(u8).range(..=15))]
    pub user: u8,
    /// End their lines with CR LF, as CP/M needs for a text
    #[arg(long)]
    pub text: bool,
}
