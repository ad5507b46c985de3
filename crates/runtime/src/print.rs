//! `PRINT`, `LPRINT`, `PRINT #` and `WRITE`, which differ only in their channel.

use crate::console::Carriage;
use crate::files::host_error;
use crate::{Done, Machine, Paper};
use mundart_dialect::Quirk;
use mundart_ir::{Print, Slot, Symbols};
use mundart_numbers::Word;
use mundart_syntax::ast::Type;

/// How much of its copy of the console the printer may be behind.
const GATHERED_COPY: usize = 4096;

impl Machine {
    pub(crate) fn print(&mut self, step: Print, channel: i64, value: Option<Word>) -> Done {
        let value = value.unwrap_or_default();
        let mut text = Vec::new();
        match step {
            Print::Select => self.check_writable(channel as u8),
            Print::Value(ty) => {
                self.spell(ty, value, &mut text);
                text.extend((ty != Type::Text).then_some(b' '));
                self.send(channel, |carriage, out| carriage.item(&text, ty != Type::Text, out))
            }
            Print::Written(ty, more) => {
                self.spell(ty, value, &mut text);
                let (quote, text): (&[u8], _) =
                    if ty == Type::Text { (b"\"", &text[..]) } else { (b"", text.trim_ascii()) };
                self.put(channel, &[quote, text, quote, if more { b"," } else { b"" }].concat())
            }
            Print::Zone => self.send(channel, Carriage::zone),
            Print::Tab => self.send(channel, |carriage, out| carriage.tab(value.int(), out)),
            Print::Spaces => self.send(channel, |carriage, out| carriage.spaces(value.int(), out)),
            Print::NewLine => self.send(channel, Carriage::new_line),
            Print::EndRecord => {
                let padding = u8::try_from(channel).map_or(0, |file| self.record_padding(file));
                self.put(channel, &[&vec![b' '; padding][..], b"\r\n"].concat())
            }
            Print::Format => self.start_using(value),
            Print::NextField => self.next_field(channel),
            Print::Field(ty) => self.print_field(channel, ty, value),
            Print::EndFormat => self.end_using(channel),
        }
    }

    pub(crate) fn put(&mut self, channel: i64, text: &[u8]) -> Done {
        self.send(channel, |carriage, out| carriage.put(text, out))
    }

    /// Lets `lay_out` work on the carriage of `channel`, and sends what it makes.
    pub(crate) fn send(&mut self, channel: i64, lay_out: impl FnOnce(&mut Carriage, &mut Vec<u8>)) -> Done {
        let is_console = |this: &Self| {
            this.dialect.has(Quirk::PrintsOnConsole)
                && (this.host.printer.paper() == Paper::Usual || this.eumel.prints_on_console)
        };
        match channel {
            _ if channel == Print::CONSOLE || channel == Print::PRINTER && is_console(self) => {
                self.console.send(lay_out);
                if self.console.copy.len() > GATHERED_COPY { self.print_copy() } else { Ok(()) }
            }
            Print::BOTH if self.console.is_copied || self.console.has_panel() => {
                let was_copied = std::mem::replace(&mut self.console.is_copied, true);
                self.console.send(lay_out);
                self.console.is_copied = was_copied;
                self.print_copy()
            }
            Print::PRINTER if self.console.has_panel() => {
                let mut out = Vec::new();
                lay_out(&mut self.printer, &mut out);
                self.console.print_on_strip(&out);
                self.print_copy()
            }
            Print::PRINTER | Print::BOTH => {
                let mut out = Vec::new();
                lay_out(if channel == Print::BOTH { &mut self.console.carriage } else { &mut self.printer }, &mut out);
                self.console.cut_to_size(&mut out);
                let has_paper = self.host.printer.paper() != Paper::Console;
                if channel == Print::BOTH || !has_paper {
                    self.console.write(&out);
                }
                let printed =
                    if has_paper { self.host.printer.print(&self.console.alphabet.shown(&out)) } else { Ok(()) };
                printed.map_err(|error| host_error("the printer", &error))
            }
            file => self.write_file(file as u8, lay_out),
        }
    }

    /// Hands the printer its copy of the console. If that fails, it is switched off.
    pub fn print_copy(&mut self) -> Done {
        let copy = std::mem::take(&mut self.console.copy);
        let is_shown = |paper| paper == Paper::Console || paper == Paper::Usual && self.console.has_panel();
        if copy.is_empty() || is_shown(self.host.printer.paper()) {
            return Ok(());
        }
        let printed = self.host.printer.print(&self.console.alphabet.shown(&copy));
        self.console.is_copied &= printed.is_ok();
        printed.map_err(|error| host_error("the printer", &error))
    }

    /// Shows a part of a listing on the console, or with `on_paper` on the printer. A line feed ends a row.
    pub fn list(&mut self, text: &[u8], on_paper: bool) -> Done {
        self.send(if on_paper { Print::PRINTER } else { Print::CONSOLE }, |carriage, out| carriage.put_rows(text, out))
    }

    /// `LVAR`: lists the plain variables that exist. The state must be in its plain form.
    pub fn list_variables(&mut self, on_paper: bool) -> Done {
        let exists =
            |&(_, slot): &(_, Slot)| [slot, Symbols::existence(slot)].iter().any(|&it| self.word(it) != Word::ZERO);
        let mut variables: Vec<_> = self.symbols.variables().filter(exists).collect();
        variables.sort_by_key(|&(_, slot)| slot);
        let mut text = b"\n".to_vec();
        for (variable, slot) in variables {
            text.extend(format!("{variable}=").as_bytes());
            self.spell(variable.ty, self.word(slot), &mut text);
            text.push(b'\n');
        }
        self.list(&text, on_paper)
    }

    pub(crate) fn trace(&mut self, line: u16) -> Done {
        let [before, after] = self.dialect.texts.trace;
        let devices = [false, true].into_iter().zip(self.traces).filter(|&(_, is_on)| is_on);
        devices
            .map(|(on_paper, _)| on_paper)
            .try_for_each(|it| self.list(format!("{before}{line}{after}").as_bytes(), it))
    }
}
