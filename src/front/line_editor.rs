//! Showing a line on a terminal while it is typed.
//!
//! It writes after whatever the program has put on the line, and shares the keyboard with `INKEY$` and Ctrl-C,
//! which a general line-editing library does not.

use super::output::Output;
use super::waiting::PATIENCE;
use super::{Front, signals};
use mundart_runtime::{Console, Draft, Drafted, Halt, Key, Purpose};
use std::collections::BTreeSet;

/// Gives the words that begin with its argument.
type Complete<'a> = &'a dyn Fn(&str) -> BTreeSet<String>;

impl Front {
    pub(super) fn edit_line(&mut self, console: &mut Console, purpose: Purpose) {
        let end = self.draft_line(console, purpose, &|_| BTreeSet::new());
        self.editor.finish(end, purpose, console);
    }

    /// Lets a line be typed, and leaves it in the editor.
    pub(super) fn draft_line(&mut self, console: &Console, purpose: Purpose, complete: Complete) -> Drafted {
        self.open_keyboard();
        let (start, mut shown) = (self.output.column(), Draft::default());
        let end = self.type_line(console, purpose, &mut shown, complete);
        self.output.clear_hint();
        if let Drafted::HandedOver(_) = end {
            redraw(&mut self.output, start, &shown, &Draft::default());
        } else {
            redraw(&mut self.output, start, &shown, &Draft::at_end(self.editor.draft().text.clone()));
            self.output.new_line();
            self.output.flush();
        }
        end
    }

    /// The picture of the line, which is `shown`, is brought up to date only when no more keys are waiting.
    fn type_line(&mut self, console: &Console, purpose: Purpose, shown: &mut Draft, complete: Complete) -> Drafted {
        let (start, mut hint) = (self.output.column(), None::<String>);
        loop {
            (self.keyboard.reflexes.is_muted, self.keyboard.reflexes.is_enquiring) = (false, false);
            if let Err(halt) = signals::check() {
                self.keyboard.discard_typed();
                return Drafted::by(halt, self.dialect);
            }
            match self.keyboard.next_key().inspect(|_| self.output.clear_hint()) {
                // A tab with more keys behind it is part of a paste.
                Some(Key::Byte(b'\t'))
                    if !self.keyboard.has_keys()
                        && let Some(choices) = self.complete(complete) =>
                {
                    hint = Some(choices);
                }
                Some(key) if let Some(end) = self.editor.press(key, purpose, self.dialect) => return end,
                Some(_) => {}
                None if self.keyboard.is_exhausted() => return Drafted::Halted(Halt::OutOfKeys),
                None => {
                    redraw(&mut self.output, start, shown, self.editor.draft());
                    shown.clone_from(self.editor.draft());
                    hint.take().into_iter().for_each(|hint| self.output.show_hint(&hint));
                    self.flush(console);
                    self.listen(console, PATIENCE);
                }
            }
        }
    }

    /// Adds to the word at the end of the line as much as all its completions share, and gives those if there are
    /// several. Where there is nothing to complete, a tab is a tab.
    fn complete(&mut self, complete: Complete) -> Option<String> {
        let Draft { text, cursor } = self.editor.draft();
        let text =
            Some(String::from_iter(text)).filter(|it| *cursor == text.len() && it.matches('"').count() % 2 == 0)?;
        let typed = &text[text.trim_end_matches(|it: char| it.is_ascii_alphabetic()).len()..];
        let words = Some(typed).filter(|it| !it.is_empty()).map(|it| complete(&it.to_uppercase()))?;
        let (first, last) = words.first().zip(words.last()).filter(|(_, last)| last.len() > typed.len())?;
        let shared: String =
            first.chars().zip(last.chars()).take_while(|(a, b)| a == b).map(|it| it.0).skip(typed.len()).collect();
        let shared = if typed.ends_with(char::is_lowercase) { shared.to_lowercase() } else { shared };
        self.editor.preset(&format!("{text}{shared}"));
        Some(if words.len() > 1 { format!("   {}", Vec::from_iter(words).join(" ")) } else { String::new() })
    }
}

/// Changes the picture of `old`, which begins in column `start` and may fill several rows, into that of `new`.
fn redraw(output: &mut Output, start: usize, old: &Draft, new: &Draft) {
    if old == new {
        return;
    }
    let width =
        crossterm::terminal::size().ok().filter(|&(columns, _)| columns > 0).map_or(80, |(columns, _)| columns.into());
    let start = start % width;
    let travel = |from: usize, to: usize| {
        let (from, to) = (start + from, start + to);
        let rows = match (from / width, to / width) {
            _ if from == to => return String::new(),
            (from, to) if from > to => format!("\x1B[{}A", from - to),
            (from, to) if from < to => format!("\x1B[{}B", to - from),
            _ => String::new(),
        };
        format!("{rows}\x1B[{}G", to % width + 1)
    };
    if old.text == new.text {
        return output.write_raw(&travel(old.cursor, new.cursor));
    }
    let same = old.text.iter().zip(&new.text).take_while(|(a, b)| a == b).count();
    let mut picture = travel(old.cursor, same);
    picture.extend(&new.text[same..]);
    // A terminal keeps its cursor on a full row until the next character comes.
    if new.text.len() > same && (start + new.text.len()).is_multiple_of(width) {
        picture.push_str("\r\n");
    }
    picture.extend(std::iter::repeat_n(' ', old.text.len().saturating_sub(new.text.len())));
    let end = old.text.len().max(new.text.len());
    if end > new.text.len() && (start + end).is_multiple_of(width) {
        picture.push_str("\r\n");
    }
    output.write_raw(&(picture + &travel(end, new.cursor)));
}
