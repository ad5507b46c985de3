//! The interpreter's own variables in low memory.
//!
//! The pointers to the parts of memory are kept nowhere else, so poking them simply works. The other cells are copies,
//! made when they are read.

use super::Mark;
use crate::Machine;
use mundart_dialect::{Cell, Map};

const PRINTER_IS_ON: u8 = 0x80;
/// What is left in each byte that has been tried.
const PROBE: u8 = 0xAA;

impl Machine {
    /// Sets up the memory of a BASIC that has just been started.
    pub(super) fn lay_out_system(&mut self, map: &Map) {
        let pointers = [map.pointers.text, map.pointers.variables + 4].map(|at| (at, 2));
        for (at, size) in map.cells.iter().map(|&(at, cell)| (at, cell.size())).chain(pointers) {
            self.memory.marks[at.into()..][..size.into()].fill(Mark::Cell);
        }
        self.lay_out_files(map);
        let start = self.first_line_address(map);
        if self.memory.room.is_probed {
            self.provide(start as u16, &vec![PROBE; usize::from(map.usual_size) - start], Mark::Plain);
        }
        self.mark_text(0..0, None);
        self.provide(start as u16 - 1, &[0; 3], Mark::Plain);
        self.set_pointer(map.pointers.text, start);
        self.set_pointer(map.pointers.variables, start + 2);
        self.publish_partition(map);
        self.clear_tables(map);
        self.clear_strings(map);
        self.memory.has_own_arctangent = false;
    }

    /// The cell that has a byte at `address`, and its start.
    fn cell_at(&self, address: u16) -> Option<(u16, Cell)> {
        self.dialect.memory.map()?.cells.iter().copied().find(|&(at, cell)| (at..at + cell.size()).contains(&address))
    }

    pub(super) fn show_cell(&mut self, address: u16) {
        let Some((at, cell)) = self.cell_at(address) else { return };
        self.image()[usize::from(at)] = match cell {
            Cell::Width => self.console.carriage.width,
            Cell::LastZone => self.console.carriage.last_zone(),
            Cell::Column => self.console.carriage.column,
            Cell::PrinterWidth => self.printer.width,
            Cell::PrinterColumn => self.printer.column,
            Cell::Error => self.trap.number,
            Cell::PrinterSwitch => PRINTER_IS_ON * u8::from(self.console.is_copied),
            Cell::Line => return self.set_pointer(at, self.memory.line.into()),
            Cell::Data => {
                let Some(text) = self.memory.text.start() else { return };
                // A pointer that is poked byte by byte stays as it is until `READ` moves on.
                return self
                    .data
                    .new_place()
                    .into_iter()
                    .for_each(|place| self.set_pointer(at, (text + place).wrapping_sub(1)));
            }
            Cell::Arctangent => return,
        };
    }

    pub(super) fn write_cell(&mut self, address: u16, byte: u8) {
        self.show_cell(address);
        self.image()[usize::from(address)] = byte;
        let Some(map) = self.dialect.memory.map() else { return };
        let (cell, carriage) = (self.cell_at(address), &mut self.console.carriage);
        match cell {
            Some((_, Cell::Width)) => (carriage.last_zone, carriage.width) = (Some(carriage.last_zone()), byte),
            Some((_, Cell::LastZone)) => carriage.last_zone = Some(byte),
            Some((_, Cell::Column)) => carriage.column = byte,
            Some((_, Cell::PrinterWidth)) => self.printer.width = byte,
            Some((_, Cell::PrinterColumn)) => self.printer.column = byte,
            Some((_, Cell::Error)) => self.trap.number = byte,
            Some((_, Cell::PrinterSwitch)) => self.console.is_copied = byte & PRINTER_IS_ON != 0,
            Some((_, Cell::Arctangent)) => self.memory.has_own_arctangent = true,
            Some((_, Cell::Line)) => {}
            Some((at, Cell::Data)) => {
                let place = self.memory.text.start().map(|text| (self.pointer(at) + 1).saturating_sub(text));
                place.inspect(|&place| self.data.go_to(place));
            }
            None if address.wrapping_sub(map.pointers.text) < 2 => self.memory.text.move_start(),
            None => self.follow_end_of_arrays(map),
        }
    }
}
