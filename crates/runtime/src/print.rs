//! `PRINT`, `LPRINT`, `PRINT #` and `WRITE`, which differ only in their channel.

use crate::console::{Carriage, with_rows};
use crate::files::host_error;
use crate::{Done, Machine};
use mundart_ir::Print;
use mundart_numbers::Word;
use mundart_syntax::ast::Type;

impl Machine {
    pub(crate) fn print(&mut self, step: Print, channel: i64, value: Option<Word>) -> Done {
        let (value, zone) = (value.unwrap_or_default(), self.dialect.layout.zone);
        let mut text = Vec::new();
        match step {
            Print::Select => self.check_writable(channel as u8),
            Print::Value(ty) => {
                self.spell(ty, value, &mut text);
                text.extend((ty != Type::Text).then_some(b' '));
                self.send(channel, |carriage, out| carriage.item(&text, out))
            }
            Print::Written(ty, more) => {
                self.spell(ty, value, &mut text);
                let (quote, text): (&[u8], _) =
                    if ty == Type::Text { (b"\"", &text[..]) } else { (b"", text.trim_ascii()) };
                self.put(channel, &[quote, text, quote, if more { b"," } else { b"" }].concat())
            }
            Print::Zone => self.send(channel, |carriage, out| carriage.zone(zone, out)),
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
    fn send(&mut self, channel: i64, lay_out: impl FnOnce(&mut Carriage, &mut Vec<u8>)) -> Done {
        match channel {
            Print::CONSOLE => {
                self.console.send(lay_out);
                Ok(())
            }
            Print::PRINTER => {
                let mut out = Vec::new();
                lay_out(&mut self.printer, &mut out);
                self.console.host.print(&out).map_err(|error| host_error("the printer", &error))
            }
            file => self.write_file(file as u8, lay_out),
        }
    }

    /// Shows a line of the program on the console, or with `on_paper` on the printer.
    pub fn list_line(&mut self, listing: &[u8], on_paper: bool) -> Done {
        self.put(if on_paper { Print::PRINTER } else { Print::CONSOLE }, &[&with_rows(listing)[..], b"\r\n"].concat())
    }
}
