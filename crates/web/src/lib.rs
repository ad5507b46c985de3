//! The web page's side of the core. The page, in the folder `web`, runs it as WebAssembly in a worker.
//!
//! ```text
//!                           ┌▶ machine ─▶ Session ─▶ shelf: files and paper
//! page ─▶ Request ─▶ Core ──┼▶ desk: an editor's questions
//!   ▲                 │     └▶ pipe: a run with no person at the keys
//!   └───── answer ◀───┘
//! ```
//!
//! Requests and answers are MessagePack, and `web/src/protocol.ts` has their types. Places in an editor's text are
//! counted in units of UTF-16 from its start.

#[cfg(target_family = "wasm")]
mod abi;
mod desk;
mod machine;
mod pipe;
mod request;
mod shelf;
mod view;

use desk::Desk;
use machine::Machine;
use mundart_dialect::{DIALECTS, Dialect, Quirk, RDK_DECIMAL, RDK_EXTENDED};
use request::Request;
use serde::Serialize;
use std::time::Duration;

/// The page holds a recording in memory, and this is a long cassette's side in stereo.
const LARGEST_AUDIO: u64 = 640 << 20;

/// Tells the time since 1970 began in the local time zone. It never goes back.
pub type Clock = fn() -> Duration;

/// The result of a request that can be refused, with the reason for a person to read.
type Answer<T = ()> = Result<T, String>;

/// All that a worker keeps.
pub struct Core {
    machine: Machine,
    desk: Desk,
}

impl Core {
    /// A machine that stands still, and takes its time from `clock`.
    pub fn new(clock: Clock) -> Self {
        Self { machine: Machine::new(clock), desk: Desk::default() }
    }

    /// Gives `{Ok: value}` or `{Err: reason}`.
    #[expect(clippy::unit_arg, reason = "each request has one row, whatever it gives")]
    pub fn answer(&mut self, request: &[u8]) -> Vec<u8> {
        let Self { machine, desk } = self;
        let request = match rmp_serde::from_slice(request) {
            Ok(request) => request,
            Err(error) => return pack::<()>(Err(format!("the request cannot be read: {error}"))),
        };
        match request {
            Request::About {} => pack(Ok(About::new())),
            Request::Admit { name, size, head } => pack(admit(&name, size as u64, &head)),

            Request::Boot { dialect, text, seed } => pack(named(&dialect).map(|it| machine.boot(it, text, seed))),
            Request::Insert { files } => pack(machine.insert(files)),
            Request::Choose { name } => pack(machine.choose(&name)),
            Request::Load { name } => pack(machine.load(&name)),
            Request::Play(parcel) => pack(machine.play(parcel)),
            Request::Parcel {} => pack(Ok(machine.parcel())),
            Request::Edit { text } => pack(Ok(machine.edit(text))),
            Request::Run {} => pack(machine.run()),
            Request::Press { keys } => pack(Ok(machine.press(&keys))),
            Request::Stop {} => pack(Ok(machine.stop())),
            Request::Speed { is_period } => pack(Ok(machine.set_speed(is_period))),
            Request::Shuffle {} => pack(machine.shuffle()),
            Request::Turn {} => pack(Ok(machine.turn())),
            Request::Report {} => pack(Ok(machine.report())),

            Request::Breakpoints { places } => pack(Ok(machine.set_breakpoints(places))),
            Request::Go { how } => pack(machine.go(how)),
            Request::Inspect { expression } => pack(Ok(machine.inspect(&expression))),

            Request::Mount { drive, files } => pack(Ok(machine.shelf.mount(drive, files))),
            Request::Adopt { changes } => pack(Ok(machine.shelf.adopt(changes))),
            Request::Put(file) => pack(machine.shelf.put(&file.name, file.bytes).map_err(|error| error.to_string())),
            Request::Remove { name } => pack(machine.shelf.delete(&name).map_err(|error| error.to_string())),
            Request::Fetch { name, is_own } => pack(machine.fetch(&name, is_own).map(serde_bytes::ByteBuf::from)),
            Request::TearOff {} => pack(Ok(machine.shelf.tear_off())),

            Request::Analyse { dialect, text } => pack(named(&dialect).map(|it| desk.analyse(it, &text))),
            Request::Help { place } => pack(Ok(desk.help(place))),
            Request::Complete { place } => pack(Ok(desk.complete(place))),

            Request::Listen {} => pack(Ok(machine.listen())),
            Request::Hear { samples, rate } => pack(machine.hear(&samples, rate)),
            Request::Receive {} => pack(machine.receive()),
            Request::Record {} => pack(machine.record()),

            Request::Pipe(job) => pack(job.run(machine.clock)),
        }
    }
}

fn pack<T: Serialize>(answer: Answer<T>) -> Vec<u8> {
    // Nothing that is answered can fail to be written to memory.
    rmp_serde::to_vec_named(&answer).unwrap_or_default()
}

fn named(name: &str) -> Answer<&'static Dialect> {
    choices().find(|it| it.name == name).ok_or_else(|| format!("there is no dialect {name}"))
}

/// The dialects, with the variants that the command line has options for.
fn choices() -> impl Iterator<Item = &'static Dialect> {
    DIALECTS.iter().copied().chain([&RDK_EXTENDED, &RDK_DECIMAL])
}

/// Is a file of this size, which starts with `head`, worth reading?
fn admit(name: &str, size: u64, head: &[u8]) -> Answer {
    match mundart_media::tape::is_audio(head) {
        true if size > LARGEST_AUDIO => Err(format!("{name}: it is larger than {} MB", LARGEST_AUDIO >> 20)),
        true => Ok(()),
        false => mundart_intake::expect_size(size).map_err(|cause| format!("{name}: {cause}")),
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct About {
    version: &'static str,
    dialects: Vec<Choice>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Choice {
    name: &'static str,
    title: &'static str,
    has_prompt: bool,
    has_colour: bool,
    has_lines: bool,
}

impl About {
    fn new() -> Self {
        let choice = |it: &Dialect| Choice {
            name: it.name,
            title: it.title,
            has_prompt: it.has_prompt(),
            has_colour: it.has(Quirk::StandardRoutines),
            has_lines: !it.has(Quirk::Translated),
        };
        let dialects = choices().map(choice).collect();
        Self { version: env!("CARGO_PKG_VERSION"), dialects }
    }
}
