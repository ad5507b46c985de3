//! What has happened since the page last asked.

use super::Machine;
use super::media::Medium;
use crate::desk::{Span, span};
use crate::shelf::Change;
use crate::view::{Picture, Screen};
use mundart_dialect::ErrorKind;
use mundart_display::{Display, Mode};
use mundart_runtime::{Event, Wait};
use mundart_syntax::Diagnostic;
use serde::Serialize;
use std::mem::take;
use std::time::Duration;

/// The most tones, notices and failures that are kept for one report.
const MOST: usize = 32;
/// How often the page hears of a busy program that shows nothing, and gets its files. It may be writing a long one.
const KEEPING: Duration = Duration::from_millis(300);

#[derive(Default)]
pub struct News {
    pub notices: Vec<String>,
    /// The editor's text has changed.
    pub has_text: bool,
    pub repeats_itself: bool,
    pub medium: Option<Option<Medium>>,
    failures: Vec<Diagnostic>,
    tones: Vec<Tone>,
    is_hushed: bool,
    kept: Duration,
    sight: Sight,
}

/// How far the page knows the session's display.
#[derive(Default)]
struct Sight {
    is_known: bool,
    changes: u64,
    scrolled: u64,
    bells: u64,
    is_drawn: bool,
    /// A command has been given since the picture was last drawn on.
    is_put_away: bool,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Report {
    dialect: &'static str,
    name: String,
    state: &'static str,
    is_period: bool,
    /// The screen is another session's.
    is_new: bool,
    screen: Option<Screen>,
    /// Only if it may have changed.
    picture: Option<Picture>,
    shows_picture: bool,
    /// A line is being typed, which has to be seen even beneath a picture.
    is_typing: bool,
    /// Whatever sounds is to stop, before the `tones` begin.
    is_hushed: bool,
    tones: Vec<Tone>,
    rings: bool,
    text: Option<String>,
    paused_at: Option<u32>,
    failures: Vec<Failure>,
    notices: Vec<String>,
    /// A game has started that deals the same every time.
    repeats_itself: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    medium: Option<Option<Medium>>,
    files: Vec<Change>,
    printed: String,
}

#[derive(Serialize)]
struct Tone {
    frequency: f64,
    seconds: f64,
    volume: f64,
}

/// Our explanation of an error.
#[derive(Serialize)]
struct Failure {
    title: String,
    cause: String,
    span: Option<Span>,
}

impl News {
    pub fn begin_screen(&mut self) {
        self.sight = Sight::default();
        self.failures.clear();
        self.hush();
    }

    pub fn hush(&mut self) {
        (self.is_hushed, self.tones) = (true, Vec::new());
    }

    pub fn put_picture_away(&mut self) {
        self.sight.is_put_away = true;
    }
}

impl Machine {
    pub(super) fn take_events(&mut self) {
        let News { notices, failures, tones, sight, .. } = &mut self.news;
        for event in self.session.console_mut().take_events() {
            match event {
                Event::Drawing => (sight.is_drawn, sight.is_put_away) = (true, false),
                Event::Tone(mundart_display::Tone { frequency, duration, volume }) if frequency > 0.0 => {
                    tones.extend((tones.len() < MOST).then_some(Tone {
                        frequency,
                        seconds: duration.as_secs_f64(),
                        volume,
                    }))
                }
                Event::Explanation(diagnostic) => failures.extend((failures.len() < MOST).then_some(diagnostic)),
                Event::Warning(warning) => notices.extend((notices.len() < MOST).then(|| warning.to_string())),
                Event::Tone(_) | Event::Bytes(_) | Event::Actions(_) => {}
            }
        }
    }

    /// Is there anything to report of a busy program?
    pub(super) fn has_news(&self) -> bool {
        let News { sight, tones, kept, .. } = &self.news;
        let is_changed = self.session.console().display().is_some_and(|it| it.changes() != sight.changes);
        is_changed || !tones.is_empty() || (self.clock)() > *kept + KEEPING
    }

    pub fn report(&mut self) -> Report {
        self.follow_session();
        let failures = take(&mut self.news.failures).into_iter().map(|it| self.failure(it)).collect();
        let (paused_at, state, now) = (self.paused_place(), self.state(), (self.clock)());
        let keeps = state != "running" || now > self.news.kept + KEEPING;
        let (display, news) = (self.session.console().display(), &mut self.news);
        let (scrolled, bells) = display.map_or((0, 0), |it| (it.screen().scrolled(), it.screen().bells()));
        let (changes, is_put_away) = (display.map_or(0, Display::changes), news.sight.is_put_away);
        let seen = std::mem::replace(
            &mut news.sight,
            Sight { is_known: true, changes, scrolled, bells, is_drawn: false, is_put_away },
        );
        let drawing = display.filter(|it| it.mode() == Mode::Graphics && !is_put_away);
        news.kept = if keeps { now } else { news.kept };
        Report {
            dialect: self.program.lines.dialect.name,
            name: self.program.name.clone(),
            state,
            is_period: self.pace.is_some(),
            is_new: !seen.is_known,
            screen: display.map(|it| Screen::of(it.screen(), self.line.draft(), seen.scrolled)),
            picture: drawing.filter(|_| seen.is_drawn).map(Picture::of),
            shows_picture: drawing.is_some(),
            is_typing: matches!(self.wait, Some(Wait::Line(_) | Wait::Edit)),
            is_hushed: take(&mut news.is_hushed),
            tones: take(&mut news.tones),
            rings: bells > seen.bells,
            text: take(&mut news.has_text).then(|| self.text.clone()),
            paused_at,
            failures,
            notices: take(&mut news.notices),
            repeats_itself: take(&mut news.repeats_itself),
            medium: news.medium.take(),
            files: if keeps { self.shelf.take_changes() } else { Vec::new() },
            printed: self.session.console().alphabet.text(&self.shelf.take_printed()),
        }
    }

    fn state(&self) -> &'static str {
        match self.wait {
            _ if self.debugger.is_paused => "paused",
            _ if !self.session.is_running() => "ready",
            _ if self.reflexes.is_paused => "held",
            Some(Wait::Key | Wait::Byte | Wait::Line(_) | Wait::Edit) => "asking",
            _ => "running",
        }
    }

    /// It has a place only if the editor still has the line.
    fn failure(&mut self, Diagnostic { dialect, fault, place }: Diagnostic) -> Failure {
        let number = place.as_ref().and_then(|(line, _)| line.number);
        let in_line = number.map(|number| format!(" in line {number}")).unwrap_or_default();
        let advice = place.as_ref().filter(|_| fault.kind == ErrorKind::Syntax);
        let advice = advice.and_then(|(line, at)| mundart_check::advice(dialect, line, *at));
        let advice =
            advice.map(|it| if it == dialect.texts.leave { "to leave, just close the page".into() } else { it });
        let cause = advice.map_or_else(|| fault.cause.to_string(), |advice| format!("{}; {advice}", fault.cause));
        let span = place.filter(|_| number.is_some()).and_then(|(line, at)| {
            let (document, listed) = (self.document(), self.session.console().alphabet.text(&line.listing(dialect)));
            document.word_at(&listed, at).map(|range| span(&document, range))
        });
        Failure { title: format!("{}{in_line}", dialect.error_text(fault.kind)), cause, span }
    }
}
