//! Showing a line on a terminal while it is typed.
//!
//! It writes after whatever the program has put on the line, and shares the keyboard with `INKEY$` and Ctrl-C,
//! which a general line-editing library does not.

use super::output::Output;
use super::waiting::PATIENCE;
use super::{Front, signals};
use mundart_runtime::{Console, Draft, Drafted, Halt, Purpose};

impl Front {
    pub(super) fn edit_line(&mut self, console: &mut Console, purpose: Purpose) {
        self.open_keyboard();
        let (start, mut shown) = (self.output.column(), Draft::default());
        let end = self.type_line(console, purpose, &mut shown);
        if let Drafted::HandedOver(_) = end {
            redraw(&mut self.output, start, &shown, &Draft::default());
        } else {
            redraw(&mut self.output, start, &shown, &Draft::at_end(self.editor.draft().text.clone()));
            self.output.new_line();
            self.output.flush();
        }
        self.editor.finish(end, purpose, console);
    }

    /// The picture of the line, which is `shown`, is brought up to date only when no more keys are waiting.
    fn type_line(&mut self, console: &mut Console, purpose: Purpose, shown: &mut Draft) -> Drafted {
        let start = self.output.column();
        loop {
            (self.keyboard.reflexes.is_muted, self.keyboard.reflexes.is_enquiring) = (false, false);
            if let Err(halt) = signals::check() {
                self.keyboard.discard_typed();
                return Drafted::by(halt, self.dialect);
            }
            match self.keyboard.next_key().map(|key| self.editor.press(key, purpose, self.dialect)) {
                Some(Some(end)) => return end,
                Some(None) => {}
                None if self.keyboard.is_exhausted() => return Drafted::Halted(Halt::OutOfKeys),
                None => {
                    redraw(&mut self.output, start, shown, self.editor.draft());
                    shown.clone_from(self.editor.draft());
                    self.flush(console);
                    self.listen(console, PATIENCE);
                }
            }
        }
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
