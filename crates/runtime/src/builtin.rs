//! Built-in functions and simple statements, by keyword.

use crate::{Done, Machine, Purpose, Stop, Text, Wait};
use mundart_dialect::{ErrorKind, Keyword as K, Quirk};
use mundart_ir::{Builtin, Entered, Slot};
use mundart_numbers::{ReadAs, Word};
use mundart_syntax::ast::Type;

/// No keyword has more parameters.
const MOST_ARGUMENTS: usize = 5;

impl Machine {
    pub(crate) fn builtin(&mut self, builtin: Builtin, slots: &[Slot]) -> Done<Word> {
        let words = self.words_of(slots);
        match (builtin, &words[..slots.len()]) {
            (Builtin::Typed(keyword, ty), _) => self.conversion(keyword, ty, words[0]),
            (Builtin::Overwrite, _) => self.overwrite(words),
            (Builtin::Plain(keyword), arguments) => self.plain(keyword, arguments),
        }
    }

    /// The values in `slots`, followed by zeros.
    pub(crate) fn words_of(&self, slots: &[Slot]) -> [Word; MOST_ARGUMENTS] {
        std::array::from_fn(|index| slots.get(index).map_or(Word::ZERO, |&slot| self.word(slot)))
    }

    fn conversion(&mut self, keyword: K, ty: Type, word: Word) -> Done<Word> {
        match keyword {
            K::Str => {
                let mut text = Vec::new();
                self.spell(ty, word, &mut text);
                self.new_text(&text)
            }
            K::Val => {
                let reading = self.accept(self.symbols.formats.read(self.text(word), ReadAs::Val))?;
                self.as_type(reading.value, ty)
            }
            K::Mki | K::Mks | K::Mkd => self.new_text(&self.encode(ty, word)),
            _ => self.decode(ty, self.text(word)),
        }
    }

    fn plain(&mut self, keyword: K, arguments: &[Word]) -> Done<Word> {
        let integer = |value: usize| Ok(Word(value as u64));
        match (keyword, arguments) {
            (K::Rnd, _) => Ok(self.rnd(arguments.first().map_or(1.0, |word| word.f64()))),
            (K::Instr, &[start, within, wanted]) => {
                integer(instr(start.0 as usize, self.text(within), self.text(wanted))?)
            }
            (K::InstrWithin, &[within, wanted, ref limits @ ..]) => {
                let start = limits.first().map_or(1, |word| word.0 as usize);
                let (within, wanted) = (self.text(within), self.text(wanted));
                let end = limits
                    .get(1)
                    .map_or(within.len(), |count| within.len().min((start + count.0 as usize).saturating_sub(1)));
                integer(instr(start, &within[..end], wanted).map(|found| if wanted.is_empty() { 0 } else { found })?)
            }
            (K::Hex, &[value]) => self.new_text(format!("{:X}", self.address(value)?).as_bytes()),
            (K::Oct, &[value]) => self.new_text(format!("{:o}", self.address(value)?).as_bytes()),
            (K::Space, &[count]) => self.new_text(&vec![b' '; count.0 as usize]),
            (K::String, &[count, code]) => self.new_text(&vec![byte(code); count.0 as usize]),
            (K::Lset | K::Rset, &[old, new, is_place]) => {
                let (characters, is_followed) =
                    (self.characters(new), self.watched().is_some_and(|it| it.follows_strings));
                let old = self.owned_as_found(old)?;
                // A part of a string is a window on it here, and a copy in the original, unless strings are followed.
                let (field, source) = (Text::of(old).range(), Text::of(new).range());
                let shares = (is_place != Word::ZERO || is_followed) && self.texts.is_field(Text::of(old));
                let overlap = |index: usize| (source.start + index).checked_sub(field.start).filter(|_| shares);
                self.edit_text(old, |field| justify(field, &characters, overlap, keyword == K::Rset))
            }
            (K::Pos, _) => integer(self.console.carriage.position()),
            (K::Lpos, _) => integer(self.printer.position()),
            (K::Err, _) => integer(self.trap.number.into()),
            (K::Erl, _) => Ok(self.single(self.trap.line.into())),
            (K::Inkey, _) => Ok(self.console.poll_key()?.map_or(Word::ZERO, |key| Text::character(key).word())),
            (K::Input, &[count, ref file @ ..]) => self.input_characters(byte(count), file.first().copied().map(byte)),
            (K::Inp, &[port]) => integer(self.host.ports.read(byte(port)).into()),
            (K::Eof | K::Loc | K::Lof, &[file]) => self.file_status(keyword, byte(file)).map(Word::from_int),
            (K::Field, &[file, start, width]) => self.field(byte(file), start.0 as usize, width.0 as usize),
            _ => self.simple_statement(keyword, arguments).map(|()| Word::ZERO),
        }
    }

    fn simple_statement(&mut self, keyword: K, arguments: &[Word]) -> Done {
        match (keyword, arguments) {
            (K::Randomize, &[seed]) => self.random.randomize(seed.int() as i16),
            (K::Randomize, _) => self.ask_for_seed()?,
            (K::Error, &[Word::ZERO]) => return Err(Stop::illegal("there is no error 0")),
            (K::Error, &[number]) => return Err(Stop::error(self.dialect.error_kind(byte(number)), "ERROR raised it")),
            // The padding after each line was for slow terminals, and shows on none.
            (K::Null, _) => {}
            (K::Padding | K::Lpadding, &[count, ..]) if count.0 > 50 => {
                return Err(Stop::illegal("NULL takes at most 50"));
            }
            (K::Padding | K::Lpadding, &[count, ref fill @ ..]) => {
                let padding =
                    &mut if keyword == K::Padding { &mut self.console.carriage } else { &mut self.printer }.padding;
                *padding = (byte(count), fill.first().map_or(padding.1, |&it| byte(it)));
            }
            (K::Width | K::Lwidth, &[width]) if byte(width) < self.dialect.layout.narrowest => {
                return Err(Stop::illegal(format!("the width must be at least {}", self.dialect.layout.narrowest)));
            }
            (K::Width, &[width]) => self.console.set_width(byte(width), None),
            (K::Lwidth, &[width]) => self.printer.width = byte(width),
            (K::Precision, &[digits]) if digits.0 > 11 => return Err(Stop::illegal("PRECISION takes at most 11")),
            (K::Precision, &[digits]) => self.precision = byte(digits),
            (K::Switch, &[device]) if device.0 > 3 => {
                return Err(Stop::error(ErrorKind::Syntax, "the devices are 0 to 3"));
            }
            // There is one console, which stands for each of the devices.
            (K::Switch, _) => {}
            (K::Reseed, _) => self.random.randomize(self.chance.u64(..) as i16),
            (K::Refused, _) => return Err(Stop::illegal("the word is reserved, but this BASIC does not have it")),
            (K::Out, &[port, value]) => self.host.ports.write(byte(port), byte(value)),
            (K::Wait | K::WaitMemory, &[place, mask, ref flip @ ..]) => {
                let byte_there = match keyword {
                    K::Wait => self.host.ports.read(byte(place)),
                    _ => self.peek(self.address(place)?)?,
                };
                if (byte_there ^ flip.first().map_or(0, |&it| byte(it))) & byte(mask) == 0 {
                    return self.attend().and(Err(Wait::Idle.into()));
                }
            }
            (K::Open, &[mode, file, name, ref length @ ..]) => {
                self.open(mode, byte(file), name, length.first().copied())?
            }
            (K::Close, &[file]) => self.close(byte(file))?,
            (K::Close | K::Reset, _) => self.close_all()?,
            (K::Get | K::Put, &[file, ref record @ ..]) => {
                self.transfer(keyword, byte(file), record.first().copied())?
            }
            (K::Files, _) => self.list_files(arguments.first().copied())?,
            (K::Kill, &[name]) => self.kill(name)?,
            (K::Name, &[old, new]) => self.rename(old, new)?,
            _ => return Err(Stop::error(ErrorKind::Internal, format!("the runtime has no {keyword:?} of this form"))),
        }
        Ok(())
    }

    /// Puts the dialect's own generator at its start.
    pub(crate) fn restart_random(&mut self) {
        self.random = mundart_numbers::Random::new(self.dialect.formats.single);
        if self.is_shuffled {
            // The first number after a negative argument is hardly random.
            self.random.next(-f64::from(self.chance.u32(1 << 23..1 << 24)));
            self.random.next(1.0);
        }
    }

    fn ask_for_seed(&mut self) -> Done {
        loop {
            let question = format!("{}? ", self.dialect.texts.seed_question);
            let line = self.console.read_line(question.as_bytes(), Purpose::Answer, Entered::NewLine)?;
            let reading = self.read_number(Type::Integer, &line)?;
            if line[reading.length..].iter().all(|&byte| mundart_syntax::is_blank(byte)) {
                let seed = self.as_type(reading.value, Type::Integer)?;
                self.random.randomize(seed.int() as i16);
                return Ok(());
            }
        }
    }

    /// `MID$(old, start, count) = new` copies forwards, so a string that is copied onto itself repeats its start.
    fn overwrite(&mut self, [old, start, count, new, same]: [Word; 5]) -> Done<Word> {
        let (length, new) = (self.text(old).len(), self.text(new).to_vec());
        let pads = self.dialect.has(Quirk::PaddedOverwrite);
        let skip = (start.0 as usize).checked_sub(1).filter(|&skip| skip < length || pads);
        let skip = skip.ok_or_else(|| Stop::illegal(format!("the string has no position {}", start.0)))?;
        self.edit_text(old, |bytes| {
            let count = (count.0 as usize).min(length.saturating_sub(skip));
            for index in 0..if pads { count } else { count.min(new.len()) } {
                bytes[skip + index] = if same == Word::ZERO { *new.get(index).unwrap_or(&b' ') } else { bytes[index] };
            }
        })
    }
}

/// An argument that lowering has checked to be from 0 to 255.
fn byte(word: Word) -> u8 {
    word.0 as u8
}

pub(crate) fn instr(start: usize, within: &[u8], wanted: &[u8]) -> Done<usize> {
    let skip = start.checked_sub(1).ok_or_else(|| Stop::illegal("positions in a string start at 1"))?;
    // Looking at the first byte saves most calls of a library routine.
    let is_at =
        |&at: &usize| wanted.first().is_none_or(|&first| first == within[at] && within[at..].starts_with(wanted));
    Ok((skip..within.len()).find(is_at).map_or(0, |at| at + 1))
}

/// The original goes through a field from left to right. That shows if the `new` characters lie in it, at the places
/// that `overlap` gives.
fn justify(field: &mut [u8], new: &[u8], overlap: impl Fn(usize) -> Option<usize>, right: bool) {
    let gap = if right { field.len().saturating_sub(new.len()) } else { 0 };
    for place in 0..field.len() {
        let index = place.checked_sub(gap).filter(|&index| index < new.len());
        field[place] = index.map_or(b' ', |index| *overlap(index).and_then(|at| field.get(at)).unwrap_or(&new[index]));
    }
}
