//! The tables of variables and of arrays: where each entry is.
//!
//! Entries are added in the order in which the program brings them into being. A new variable moves all arrays up.

use super::Mark;
use super::entries::{array_header, label, value_size};
use super::values::Value;
use crate::{Done, Machine, Stop};
use mundart_dialect::{Entries, ErrorKind, Map, Quirk};
use mundart_ir::{ArrayId, Holder, Slot, Symbols, Variable};
use mundart_numbers::Word;
use mundart_syntax::ast::Type;
use rustc_hash::FxHashMap;
use std::rc::Rc;

struct Entry {
    /// A function has none.
    holder: Option<Holder>,
    name: Variable,
    /// Where it starts in its table, where its values start, and where it ends.
    start: usize,
    values: usize,
    end: usize,
    /// The program has asked for its address, so it must not be taken out.
    is_known: bool,
}

#[derive(Default)]
pub(super) struct Tables {
    start: usize,
    variables: Vec<Entry>,
    arrays: Vec<Entry>,
    /// The index of each holder in its table.
    indices: FxHashMap<Holder, usize>,
    /// The order that the holders had before the last `CLEAR`.
    earlier: FxHashMap<Holder, usize>,
}

impl Tables {
    fn arrays_start(&self) -> usize {
        self.start + self.variables.last().map_or(0, |entry| entry.end)
    }

    /// The first address after the last array.
    pub(super) fn end(&self) -> usize {
        self.arrays_start() + self.arrays.last().map_or(0, |entry| entry.end)
    }

    /// The entry of `holder`, and the start of its table.
    fn entry(&mut self, holder: Holder) -> Option<(&mut Entry, usize)> {
        let (index, arrays) = (*self.indices.get(&holder)?, self.arrays_start());
        Some(match holder {
            Holder::Variable(_) => (&mut self.variables[index], self.start),
            Holder::Array(_) => (&mut self.arrays[index], arrays),
        })
    }
}

fn no_room(what: impl std::fmt::Display) -> Box<Stop> {
    Stop::error(ErrorKind::OutOfMemory, format!("there is no room for {what} in the guest's memory"))
}

impl Machine {
    /// Empties the tables, which start again where their pointer says.
    pub(super) fn clear_tables(&mut self, map: &Map) {
        let (start, old) = (self.pointer(map.pointers.variables), std::mem::take(&mut self.memory.tables));
        let marks = self.memory.marks[old.start..old.end()].iter_mut();
        marks.filter(|mark| **mark == Mark::Table).for_each(|mark| *mark = Mark::Plain);
        let earlier = if old.indices.is_empty() { old.earlier } else { old.indices };
        self.memory.tables = Tables { start, earlier, ..Tables::default() };
        self.memory.pending.clear();
        self.publish_tables(map);
    }

    fn publish_tables(&mut self, map: &Map) {
        self.set_pointer(map.pointers.variables + 2, self.memory.tables.arrays_start());
        self.set_pointer(map.pointers.variables + 4, self.memory.tables.end());
    }

    /// Gives entries to the variables and arrays that have come from another program, or from before it was watched.
    pub(super) fn adopt_variables(&mut self) -> Done {
        let exists = |&slot: &Slot| [slot, Symbols::existence(slot)].iter().any(|&it| self.word(it) != Word::ZERO);
        let variables =
            self.symbols.variables().map(|(_, slot)| slot).filter(exists).map(|it| (it.0, Holder::Variable(it)));
        let mut all: Vec<_> =
            variables.chain(self.arrays.existing.keys().map(|&id| (id.0, Holder::Array(id)))).collect();
        all.sort_by_key(|&(number, holder)| {
            (
                matches!(holder, Holder::Array(_)),
                self.memory.tables.earlier.get(&holder).map_or(usize::MAX, |&it| it),
                number,
            )
        });
        for &(_, holder) in &all {
            match holder {
                Holder::Variable(slot) => self.create_variable(slot)?,
                Holder::Array(id) => self.enter_array(id, &self.arrays.existing[&id].extents.clone(), true)?,
            }
        }
        for (_, holder) in
            all.into_iter().filter(|&(_, holder)| self.memory.tables.indices.contains_key(&holder)).collect::<Vec<_>>()
        {
            if self.name_of(holder).is_some_and(|name| name.ty == Type::Text) {
                (0..self.values(holder).len()).try_for_each(|index| self.adopt_string(holder, index))?;
            }
        }
        Ok(())
    }

    fn name_of(&self, holder: Holder) -> Option<Variable> {
        match holder {
            Holder::Variable(slot) => self.symbols.variables().find(|it| it.1 == slot).map(|(name, _)| name.clone()),
            Holder::Array(id) => Some(self.symbols.array_name(id).clone()),
        }
    }

    /// Adds an entry of `size` bytes that starts with `header`. There must be room for it.
    fn add_entry(&mut self, map: &Map, holder: Option<Holder>, name: Variable, header: &[u8], size: usize) {
        let (tables, is_array) = (&mut self.memory.tables, matches!(holder, Some(Holder::Array(_))));
        let (end, at) = (tables.end(), if is_array { tables.end() } else { tables.arrays_start() });
        let table = if is_array { &mut tables.arrays } else { &mut tables.variables };
        let start = table.last().map_or(0, |entry| entry.end);
        tables.indices.extend(holder.map(|holder| (holder, table.len())));
        table.push(Entry { holder, name, start, values: start + header.len(), end: start + size, is_known: false });
        self.image().copy_within(at..end, at + size);
        self.image()[at..at + size].fill(0);
        self.put_bytes(at, header);
        self.memory.marks[end..end + size].fill(Mark::Table);
        self.publish_tables(map);
    }

    /// Adds the entry of a variable or a function, and says whether there was room.
    fn add_variable(&mut self, map: &Map, holder: Option<Holder>, name: Variable) -> Done<bool> {
        let header = label(map.entries, &name, holder.is_none());
        let size = header.len() + value_size(map.entries, name.ty, false);
        let fits = self.insist_on_room(map, size);
        if fits {
            self.add_entry(map, holder, name, &header, size);
        } else if self.memory.room.is_limited {
            return Err(no_room(name));
        }
        Ok(fits)
    }

    pub(super) fn create_variable(&mut self, slot: Slot) -> Done {
        let holder = Holder::Variable(slot);
        if let (Some(map), Some(name), false) =
            (self.map(), self.name_of(holder), self.memory.tables.indices.contains_key(&holder))
        {
            self.add_variable(map, Some(holder), name)?;
        }
        self.set(Symbols::existence(slot), Word::from_int(1));
        Ok(())
    }

    /// A function's value is the address of its definition. The 6502's also has that of its `parameter`.
    pub(super) fn enter_function(&mut self, name: &Variable, definition: u16, parameter: Option<Slot>) -> Done {
        let Some(map) = self.map() else { return Ok(()) };
        let find = |tables: &Tables| {
            let entry = tables.variables.iter().find(|entry| entry.holder.is_none() && entry.name == *name);
            entry.map(|entry| tables.start + entry.values)
        };
        if find(&self.memory.tables).is_none() {
            self.add_variable(map, None, name.clone())?;
        }
        let Some(at) = find(&self.memory.tables) else { return Ok(()) };
        self.set_pointer(at as u16, definition.into());
        if let Some(slot) = parameter {
            self.create_variable(slot)?;
            let value =
                self.memory.tables.entry(Holder::Variable(slot)).map_or(0, |(entry, table)| table + entry.values);
            self.set_pointer(at as u16 + 2, value);
            self.image()[at + 4] = self.image()[usize::from(definition)];
        }
        Ok(())
    }

    fn array_entry(&self, map: &Map, id: ArrayId, extents: &[usize]) -> (Variable, Vec<u8>, usize) {
        let name = self.symbols.array_name(id).clone();
        let bytes = extents.iter().fold(value_size(map.entries, name.ty, true), |size, &it| size.saturating_mul(it));
        let header = array_header(map.entries, &name, extents, bytes.min(super::SIZE));
        let size = bytes.saturating_add(header.len());
        (name, header, size)
    }

    /// A compiled program has all its variables before any array, so no new one moves an array.
    fn create_all_variables(&mut self, map: &Map, may_move: bool) -> Done {
        let is_new = |slot: &Slot| !self.memory.tables.indices.contains_key(&Holder::Variable(*slot));
        let mut new: Vec<_> = self.symbols.variables().filter(|(_, slot)| is_new(slot)).collect();
        new.sort_by_key(|&(_, slot)| slot);
        let size = |name| label(map.entries, name, false).len() + value_size(map.entries, name.ty, false);
        let (size, slots): (_, Vec<_>) = (new.iter().map(|it| size(it.0)).sum(), new.iter().map(|it| it.1).collect());
        if may_move || self.has_room(map, size, false) {
            slots.into_iter().try_for_each(|slot| self.create_variable(slot))?;
        }
        Ok(())
    }

    /// Gives an array its entry, if there is room. Only with `may_move` can strings be moved to make some.
    pub(crate) fn enter_array(&mut self, id: ArrayId, extents: &[usize], may_move: bool) -> Done {
        let Some(map) = self.map() else { return Ok(()) };
        if self.dialect.has(Quirk::ForeignCalls) {
            self.create_all_variables(map, may_move)?;
        }
        let (name, header, size) = self.array_entry(map, id, extents);
        if self.has_room(map, size, may_move) && !self.is_claimed(size) {
            self.add_entry(map, Some(Holder::Array(id)), name, &header, size);
        } else if self.memory.room.is_limited {
            // A size that 16 bits cannot hold is blamed on the subscripts, except on the 6502.
            return Err(match size - header.len() >= super::SIZE && map.entries != Entries::FiveBytes {
                true => Stop::error(ErrorKind::SubscriptOutOfRange, format!("{name}() would have more than 64K")),
                false => no_room(format_args!("{name}()")),
            });
        }
        Ok(())
    }

    /// Drops an array's entry, and moves the later ones down.
    pub(crate) fn remove_array(&mut self, id: ArrayId) {
        let (map, tables) = (self.map(), &mut self.memory.tables);
        let (Some(map), Some(index)) = (map, tables.indices.remove(&Holder::Array(id))) else { return };
        let (table, end, gone) = (tables.arrays_start(), tables.end(), tables.arrays.remove(index));
        let size = gone.end - gone.start;
        for (entry, index) in tables.arrays[index..].iter_mut().zip(index..) {
            (entry.start, entry.values, entry.end) = (entry.start - size, entry.values - size, entry.end - size);
            tables.indices.extend(entry.holder.map(|holder| (holder, index)));
        }
        self.image().copy_within(table + gone.end..end, table + gone.start);
        self.memory.marks[end - size..end].fill(Mark::Plain);
        self.publish_tables(map);
    }

    /// Takes out the largest array whose address the program does not know, and says whether there was one.
    pub(super) fn take_array_out(&mut self) -> bool {
        let unknown = self.memory.tables.arrays.iter().filter(|entry| !entry.is_known);
        let largest = unknown.max_by_key(|entry| entry.end - entry.start).and_then(|entry| entry.holder);
        largest
            .inspect(|&holder| {
                if let Holder::Array(id) = holder {
                    self.remove_array(id)
                }
            })
            .is_some()
    }

    /// Erases the arrays that a program has cut off by lowering the pointer to their end.
    pub(super) fn follow_end_of_arrays(&mut self, map: &Map) {
        let (end, tables) = (self.pointer(map.pointers.variables + 4), &self.memory.tables);
        let cut = tables.arrays.iter().skip_while(|entry| tables.arrays_start() + entry.start != end);
        for holder in cut.filter_map(|entry| entry.holder).collect::<Vec<_>>().into_iter().rev() {
            if let Holder::Array(id) = holder {
                _ = self.erase(id);
            }
        }
    }

    /// The address of the value with this `index`. What is outside is brought in for it.
    pub(crate) fn value_address(&mut self, holder: Holder, index: usize) -> Done<usize> {
        let map = self.map().ok_or_else(|| Stop::illegal("this BASIC keeps no variables in guest memory"))?;
        if let Some((entry, table)) = self.memory.tables.entry(holder) {
            entry.is_known = true;
            return Ok(table + entry.values + index * value_size(map.entries, entry.name.ty, true));
        }
        let name = self.name_of(holder).ok_or_else(|| no_room("the variable"))?;
        let is_in = match holder {
            Holder::Variable(_) => self.add_variable(map, Some(holder), name.clone())?,
            Holder::Array(id) => {
                let extents = self.arrays.existing.get(&id).map(|array| array.extents.clone()).unwrap_or_default();
                let (name, header, size) = self.array_entry(map, id, &extents);
                self.insist_on_room(map, size).then(|| self.add_entry(map, Some(holder), name, &header, size)).is_some()
            }
        };
        if is_in { self.value_address(holder, index) } else { Err(no_room(name)) }
    }

    /// The value that has a byte at `address`, unless that is part of a header.
    pub(crate) fn locate_value(&self, address: usize) -> Option<Value> {
        let Some(map) = self.dialect.memory.map() else { return self.locate_letter(address) };
        let tables = &self.memory.tables;
        let in_array = address >= tables.arrays_start();
        let (table, start) =
            if in_array { (&tables.arrays, tables.arrays_start()) } else { (&tables.variables, tables.start) };
        let offset = address.checked_sub(start)?;
        let entry = table.get(table.partition_point(|entry| entry.end <= offset))?;
        let size = value_size(map.entries, entry.name.ty, in_array);
        let index = offset.checked_sub(entry.values)? / size;
        Some(Value { holder: entry.holder?, index, ty: entry.name.ty, address: start + entry.values + index * size })
    }

    /// The name of a holder that has an entry.
    pub(super) fn entry_name(&mut self, holder: Holder) -> Option<Rc<str>> {
        self.memory.tables.entry(holder).map(|(entry, _)| entry.name.name.clone())
    }

    /// Lays out the parameters of the running function, and gives the address of the one with this `index`.
    pub(super) fn parameter_address(&mut self, index: usize, names: &[Variable], slots: &[Slot]) -> Done<usize> {
        const ROOM: usize = 100;
        let map = self.map().ok_or_else(|| no_room("parameters"))?;
        let Some(start) = map.parameters.map(usize::from) else { return self.describe(self.word(slots[index])) };
        let (mut end, mut found) = (start, start);
        for (number, (name, &slot)) in names.iter().zip(slots).enumerate() {
            let label = label(map.entries, name, false);
            let value = match name.ty {
                Type::Text => self.describe(self.word(slot)).map(|at| self.image()[at..at + 3].to_vec())?,
                ty => self.encode(ty, self.word(slot)),
            };
            found = if number == index { end + label.len() } else { found };
            if end + label.len() + value.len() > start + ROOM {
                return Err(Stop::illegal("the function's parameters take more than 100 bytes"));
            }
            self.put_bytes(end, &[&label[..], &value].concat());
            end += label.len() + value.len();
        }
        Ok(found)
    }
}
