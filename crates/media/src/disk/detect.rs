//! Chooses the layout under which the disk makes most sense, and says whether that settles it.
//!
//! Every layout of every format is tried, and those whose directory is not credible drop out. The rest meet in pairs:
//! each brings the points of its directory and size, and they compare their files record by record. The size of a raw
//! image thus supports a layout but does not choose it, and a truncated image is still recognised.
//!
//! Formats that the table lacks are made up for the occasion and take part too, which often gives the right files. The
//! winner is only a guess if it is one of those, if another comes close that gives other files, or if it fits badly.

use super::candidate::{Candidate, Fit};
use super::container::Medium;
use super::content::{Content, Vocabulary};
use super::entry::{FREE, Slot};
use super::format::{Format, RECORD};
use super::layout::Layout;
use super::made_up::{self, is_made_up};
use super::sectors::Geometry;
use super::volume::Volume;
use super::{DiskError, Doubt};

/// The lead in points that settles a contest.
const MARGIN: i64 = 6;
/// How many candidates have their files compared.
const FINALISTS: usize = 48;
/// The slots of garbage that a wrong skew brings at the least: a record of a file.
const STRAY_RECORD: usize = 4;

/// The best reading of a medium.
pub struct Verdict<'a> {
    /// The winner.
    pub found: Candidate<'a>,
    /// Why its files may be wrong.
    pub doubt: Option<Doubt>,
    /// A common format that gives the same files, but would put a new one elsewhere.
    pub twin: Option<&'a Format>,
}

/// Finds the best reading of `medium`, in the named format or in any. `room` is for formats that are made up.
pub fn detect<'a>(
    medium: &'a Medium<'a>,
    named: Option<&'a Format>,
    room: &'a mut Vec<Format>,
) -> Result<Verdict<'a>, DiskError> {
    let shapes = match medium {
        Medium::Raw(_) => Vec::new(),
        Medium::Addressed { sectors, .. } => sectors.geometries(),
    };
    let volumes = |formats: &'a [Format]| {
        let layouts = formats.iter().flat_map(|format| Layout::all(format, medium, &shapes, named.is_some()));
        layouts.map(|layout| Volume { medium, layout })
    };
    let candidate = |volume| Candidate::new(volume, &shapes);
    if let Some(format) = named {
        // The user is believed as long as there is anything like a directory.
        let is_possible =
            |it: &Candidate| it.sound_entries() > 0 || it.directory.count(|slot| !slot.is_lost()) > it.garbage();
        let verdict = contest(volumes(std::slice::from_ref(format)).map(candidate).filter(is_possible).collect());
        let verdict = verdict.map(|verdict| Verdict { doubt: None, twin: None, ..verdict });
        return verdict.ok_or_else(|| DiskError::NotThisFormat(format.name().to_owned()));
    }

    let mut candidates: Vec<_> =
        volumes(Format::all()).filter(is_worth_reading).map(candidate).filter(Candidate::is_credible).collect();
    let least_entries = if candidates.is_empty() { 2 } else { 1 };
    let is_convincing = |it: &Candidate| it.sound_entries() >= least_entries && !it.is_at_odds();
    *room = made_up::formats(medium, &shapes);
    candidates.extend(volumes(room).filter(starts_with_a_file).map(candidate).filter(is_convincing));
    contest(candidates).ok_or(match medium {
        Medium::Raw(_) => DiskError::NotAnImage,
        Medium::Addressed { container, .. } => DiskError::NoDirectory(container.name),
    })
}

/// Every larger format could have been cut down to a raw image's size. A rare one must at least begin well.
fn is_worth_reading(volume: &Volume) -> bool {
    let is_short = matches!(volume.medium, Medium::Raw(image) if image.len() < volume.layout.raw_size());
    !(is_short && volume.layout.is_rare) || matches!(volume.record(0).bytes, [0..=0x20 | FREE, ..])
}

fn starts_with_a_file(volume: &Volume) -> bool {
    let slot = volume.record(0).bytes.first_chunk().map(|bytes| Slot::parse(bytes, 0, &volume.layout));
    slot.as_ref().and_then(Slot::entry).is_some_and(|entry| entry.is_consistent && entry.has_plain_name())
}

struct Finalist<'a> {
    candidate: Candidate<'a>,
    points: i64,
    content: Content<'a>,
}

impl Finalist<'_> {
    fn lead_over(&self, other: &Finalist) -> i64 {
        self.points - other.points + self.content.lead_over(&other.content)
    }

    fn stands_for(&self, made_up: &Finalist) -> bool {
        !self.is_made_up()
            && self.candidate.fit >= Fit::Loose
            && self.candidate.starts_in_use()
            && self.content.is_same(&made_up.content)
    }

    fn is_made_up(&self) -> bool {
        is_made_up(self.candidate.volume.layout.format)
    }
}

fn contest(candidates: Vec<Candidate>) -> Option<Verdict> {
    let vocabulary = Vocabulary::of(candidates.first()?.volume.medium);
    // A layout that misses most of the directory has few files to be wrong about, and must not win by that.
    let least_entries = candidates.iter().map(Candidate::sound_entries).max()? / 2;
    let candidates = candidates.into_iter().filter(|candidate| candidate.sound_entries() >= least_entries);
    let mut ranked: Vec<_> = candidates.map(|candidate| (candidate.points(), candidate)).collect();
    ranked.sort_by_key(|&(points, _)| -points);
    let mut finalists: Vec<Finalist> = Vec::new();
    for (points, candidate) in ranked.into_iter().take(FINALISTS) {
        finalists.push(Finalist { content: Content::of(&candidate, &vocabulary), points, candidate });
    }
    // There is no need to make up a format for files that a known one gives too.
    while let Some(needless) =
        finalists.iter().position(|it| it.is_made_up() && finalists.iter().any(|known| known.stands_for(it)))
    {
        finalists.remove(needless);
    }
    let better = |best: usize, next: usize| if finalists[next].lead_over(&finalists[best]) > 0 { next } else { best };
    let winner = finalists.remove((0..finalists.len()).reduce(better)?);

    let close = || finalists.iter().filter(|other| !other.is_made_up() && winner.lead_over(other) < MARGIN);
    let rival = close().find(|other| !other.content.is_same(&winner.content));
    let rival = rival.map(|rival| Doubt::Rival(rival.candidate.volume.layout.to_string()));
    let mut others = close().map(|other| other.candidate.volume);
    let twin = others.find(|other| !other.layout.is_rare && !writes_alike(other, &winner.candidate.volume));
    let doubt = if winner.is_made_up() { Some(Doubt::Unknown) } else { own_doubt(&winner).or(rival) };
    Some(Verdict { found: winner.candidate, doubt, twin: twin.map(|twin| twin.layout.format) })
}

/// What speaks against a layout although none is better.
fn own_doubt(Finalist { candidate, content, .. }: &Finalist) -> Option<Doubt> {
    if candidate.is_marked() {
        return None;
    }
    if let records @ 1.. = candidate.orphans().count() {
        return Some(Doubt::NoDirectory(records));
    }
    if !candidate.has_entries() && candidate.lacks_much() {
        return Some(Doubt::Unknown);
    }
    let (is_short, has_garbage) = (candidate.fit == Fit::None, candidate.garbage() >= STRAY_RECORD);
    let has_foreign_size = is_short && looks_complete(candidate.volume) && candidate.lacks_nothing();
    let ends_neatly = matches!(candidate.volume.medium, Medium::Raw(image) if image.len() % RECORD == 0);
    let is_odd = has_garbage || is_short && (ends_neatly || !candidate.starts_in_use());
    let is_wrong = content.is_torn()
        || candidate.is_at_odds()
        || candidate.starts_late()
        || has_garbage && candidate.volume.layout.is_rare;
    (is_wrong || has_foreign_size || is_odd && !content.is_confirmed()).then_some(Doubt::Unknown)
}

/// Whether the image has as many tracks as some drive has, so that it need not be a cut one.
fn looks_complete(Volume { medium, layout }: Volume) -> bool {
    match medium {
        Medium::Raw(image) => [35, 40, 77].iter().any(|tracks| image.len() % (tracks * RECORD) == 0),
        Medium::Addressed { sectors, .. } => {
            let is_complete = |found: &Geometry| matches!(found.cylinders, 35 | 40..=42 | 77 | 80..);
            sectors.geometries().iter().any(|found| found.size == layout.geometry.size && is_complete(found))
        }
    }
}

/// Whether a new file would go to the same place under both.
fn writes_alike(one: &Volume, other: &Volume) -> bool {
    let numbers = |it: &Layout| (it.format.block_size, it.format.blocks, it.format.entries, it.entry_extents);
    let is_same = |record| match one.medium {
        Medium::Raw(_) => one.layout.raw_offset(record) == other.layout.raw_offset(record),
        Medium::Addressed { .. } => one.layout.locate(record) == other.layout.locate(record),
    };
    numbers(&one.layout) == numbers(&other.layout)
        && (0..one.layout.format.blocks * one.layout.block_records()).all(is_same)
}
