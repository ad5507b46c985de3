//! The commands and their arguments.

mod disk;
mod options;
mod slips;
mod tape;

pub use disk::*;
pub use options::*;
pub use slips::{exit, near_command, parse};
pub use tape::*;

use clap::{Parser, Subcommand, ValueEnum};
use mundart_dialect::{Dialect, Edition};
use mundart_syntax::file::Form;
use std::path::PathBuf;

/// Runs and compiles classic BASIC programs, exactly as the original interpreters did.
///
/// With no command and no file, it opens the dialect's own prompt.
#[derive(Parser)]
#[command(disable_help_subcommand = true)]
#[command(name = "mundart", version, override_usage = "mundart [OPTIONS] [FILE]\n       mundart [OPTIONS] <COMMAND>")]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// A program to run
    pub file: Option<PathBuf>,
    /// Leave out the prompt's banner
    #[arg(long, short, global = true)]
    pub quiet: bool,
    #[command(flatten)]
    pub options: Options,
}

#[derive(Subcommand)]
pub enum Command {
    /// Run a program: text, tokenised, protected or a cassette recording
    Run {
        /// The program, or its name on a drive, such as B:GAME
        file: PathBuf,
        /// Count how often each line runs, and show that on standard error
        #[arg(long)]
        profile: bool,
    },
    /// Run a program under the debugger
    Debug {
        /// The program
        file: PathBuf,
    },
    /// Build a stand-alone executable that behaves like `run` with the same options
    Compile {
        /// The program
        file: PathBuf,
        /// The executable to write [default: the program's name without its type]
        #[arg(long, short)]
        output: Option<PathBuf>,
        /// Build it for windows, linux-x86_64 or linux-aarch64, from that system's release; or the path of a release
        #[arg(long, value_name = "SYSTEM", conflicts_with = "emit")]
        target: Option<PathBuf>,
        /// Show a stage of the translation instead
        #[arg(long, value_name = "STAGE")]
        emit: Option<Stage>,
    },
    /// Report faults and breaches of the dialect's rules, without running
    Check {
        /// The programs
        #[arg(required = true)]
        programs: Vec<PathBuf>,
        /// How to print the findings
        #[arg(long, default_value = "text")]
        format: Format,
        /// The edition of BASICODE to check against [default: the one that the file's name and content give]
        #[arg(long)]
        standard: Option<Standard>,
        /// Report only what would break in this dialect
        #[arg(long, value_name = "DIALECT", value_parser = basic)]
        portable_to: Option<&'static Dialect>,
    },
    /// List a program's jumps, variables and functions with the lines that mention them
    Xref {
        /// The program
        file: PathBuf,
    },
    /// Print a program file as LIST would, even a protected one
    List {
        /// The program
        file: PathBuf,
    },
    /// Print a program with new line numbers
    Renumber {
        /// The program
        file: PathBuf,
        /// The first new number [default: 10; in BASICODE, 1020]
        #[arg(long)]
        start: Option<u16>,
        /// The distance between two numbers
        #[arg(long, default_value_t = 10, value_parser = clap::value_parser!(u16).range(1..))]
        step: u16,
        /// The first line to change
        #[arg(long, value_name = "LINE")]
        from: Option<u16>,
        /// Write it to this file, in the form that it had
        #[arg(long, short)]
        output: Option<PathBuf>,
    },
    /// Change a program file's form
    Convert {
        /// The program
        file: PathBuf,
        /// The form to write
        #[arg(long)]
        to: FormName,
        /// The file to write
        #[arg(long, short)]
        output: PathBuf,
    },
    /// Read and write cassette recordings
    #[command(subcommand)]
    Tape(TapeAction),
    /// Read and write CP/M floppy images
    #[command(subcommand)]
    Disk(DiskAction),
    /// Open the SCP interpreter with its own command line: [FILE] [/F:files] [/M:address] [/S:size]
    Basi {
        /// The command line
        words: Vec<String>,
    },
    /// Run the SCP compiler with its own command line: [OBJECT][,LISTING]=SOURCE[/C/E/X/Z/N/D/S]
    Basc {
        /// The command line
        #[arg(required = true)]
        words: Vec<String>,
    },
    /// Run the SCP linker with its own command line: OBJECT[,OBJECT...][,PROGRAM/N]/E or /G
    Link {
        /// The command line
        #[arg(required = true)]
        words: Vec<String>,
    },
    /// Serve an editor with the Language Server Protocol
    Lsp {
        /// Talk on standard input and output, as it does anyway
        #[arg(long)]
        stdio: bool,
    },
    /// Explain a keyword of the dialect, or a command; `help keywords` lists the keywords
    Help {
        /// A keyword such as PRINT, or a command in small letters
        word: Option<String>,
    },
    /// List the dialects
    Dialects,
    /// Print completions for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page
    Man {
        /// Write it into this folder instead, with a page for each command
        #[arg(long, short, value_name = "FOLDER")]
        output: Option<PathBuf>,
    },
}

#[derive(Clone, Copy, ValueEnum)]
pub enum FormName {
    Text,
    #[value(alias = "tokenized")]
    Tokenised,
    Protected,
}

impl From<FormName> for Form {
    fn from(name: FormName) -> Self {
        match name {
            FormName::Text => Form::Text,
            FormName::Tokenised => Form::Tokenised,
            FormName::Protected => Form::Protected,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Stage {
    /// The words
    Tokens,
    /// The typed operations
    Ir,
    /// This computer's machine code
    Asm,
    /// For mini: 8080 assembly
    #[value(name = "8080")]
    Intel8080,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Text,
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Standard {
    #[value(name = "2")]
    Two,
    #[value(name = "3")]
    Three,
    #[value(name = "3c", alias = "3C")]
    Colour,
}

impl From<Standard> for Edition {
    fn from(standard: Standard) -> Self {
        match standard {
            Standard::Two => Edition::Two,
            Standard::Three => Edition::Three,
            Standard::Colour => Edition::Colour,
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_two_arguments_collide() {
        <super::Cli as clap::CommandFactory>::command().debug_assert();
    }
}
