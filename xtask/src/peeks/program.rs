//! Random programs that look at their own memory and change it.
//!
//! They stay clear of the known differences in `docs/memory.md`: no number is set to zero or left so, no jump is peeked at, and no
//! descriptor is read beyond its address.

use crate::referee::chance::Chance;
use mundart_dialect::{Dialect, Entries, Keyword as K, Map, Top};

/// What a program prints last, unless an error ends it.
pub const LAST_WORD: &str = "DONE";

const NUMBERS: [&str; 4] = ["A", "B2", "CC", "D"];
const STRINGS: [&str; 4] = ["E$", "F1$", "GG$", "H$"];
/// The subroutines that find a variable and an array where there is no `VARPTR`.
const FIND_VARIABLE: u16 = 9000;
const FIND_ARRAY: u16 = 9100;

pub struct Program {
    pub text: String,
    /// The size of memory that it is to be run with.
    pub memory: Option<u16>,
}

struct Writer<'a> {
    dialect: &'a Dialect,
    map: &'a Map,
    chance: &'a Chance,
    is_limited: bool,
    lines: Vec<String>,
    /// The plain variables that have a value, and the arrays that exist.
    known: Vec<String>,
    arrays: Vec<String>,
    /// Two strings share their characters, which the originals' collections cannot deal with.
    has_aliases: bool,
}

pub fn make(dialect: &Dialect, map: &Map, chance: &Chance) -> Program {
    let is_limited = chance.one_in(2);
    let (lines, known, arrays) = Default::default();
    let mut writer = Writer { dialect, map, chance, is_limited, lines, known, arrays, has_aliases: false };
    writer.begin();
    (0..chance.among(10..=45)).for_each(|_| writer.step());
    writer.line(format!("PRINT \"{LAST_WORD}\":END"));
    let text: String = (1..).zip(&writer.lines).map(|(number, line)| format!("{} {line}\n", 10 * number)).collect();
    let text = text + &writer.subroutines();
    let spare = chance.among(200..=chance.pick(&[900, 1500, 9000]));
    let stack = if map.top == Top::Strings { 0 } else { 500 };
    let size = i64::from(dialect.limits.program_address) + text.len() as i64 + stack + spare;
    Program { text, memory: is_limited.then_some(size as u16) }
}

impl Writer<'_> {
    fn line(&mut self, text: String) {
        self.lines.push(text);
    }

    /// The number that the next line gets, to tell outputs apart.
    fn mark(&self) -> usize {
        10 * (self.lines.len() + 1)
    }

    fn word(&self, keyword: K) -> Option<&'static str> {
        self.dialect.spelling(keyword).map(|spelling| spelling.text)
    }

    fn is_basic80(&self) -> bool {
        self.word(K::Varptr).is_some()
    }

    fn begin(&mut self) {
        if let Top::StringsAndStack(_) = self.map.top {
            self.line(format!("CLEAR {}", self.chance.among(120..=400)));
        }
        self.line("P=1:Q=1:I=1:N=1:M=1:S=1:X=1".into());
        self.line("DEF FNW(X)=PEEK(X)+256*PEEK(X+1)".into());
        if self.map.entries != Entries::FiveBytes {
            // TDL would make the parameter in the middle of an assignment, which then goes astray.
            self.line("X$=\"\":DEF FNS$(X$)=X$+\"!\"".into());
        }
        self.line(format!("DATA {},\"{}\", {}", self.letters(), self.letters(), self.letters()));
    }

    fn subroutines(&self) -> String {
        let (variables, is_6502) = (self.map.pointers.variables, self.map.entries == Entries::FiveBytes);
        let (entry, header) = if is_6502 { (7, 0) } else { (8, 4) };
        format!(
            "{FIND_VARIABLE} P=FNW({variables})\n9010 IF FNW(P)=N THEN P=P+2:RETURN\n9020 P=P+{entry}:GOTO 9010\n\
             {FIND_ARRAY} P=FNW({})\n9110 IF FNW(P)=N THEN P=P+5+2*PEEK(P+4):RETURN\n\
             9120 P=P+{header}+FNW(P+2):GOTO 9110\n",
            variables + 2
        )
    }

    fn letters(&self) -> String {
        format!("{}{}", self.chance.pick(&["J", "K", "Q"]), self.chance.digits(b"JKQWZ123", 6))
    }

    fn numeric_name(&self) -> String {
        let suffixes: &[&str] = match self.map.entries {
            Entries::SixBytes => &[""],
            Entries::FiveBytes => &["", "", "%"],
            _ => &["", "%", "#"],
        };
        let tail = if self.map.entries == Entries::LongNames && self.chance.one_in(4) { "XYZ" } else { "" };
        format!("{}{tail}{}", self.chance.pick(&NUMBERS), self.chance.pick(suffixes))
    }

    fn number_for(&self, name: &str) -> String {
        let (sign, whole) = (self.chance.pick(&["", "-"]), self.chance.among(1..=30000));
        if name.contains('%') {
            format!("{sign}{whole}")
        } else {
            format!("{sign}{whole}/{}", self.chance.pick(&[1, 2, 7, 1000]))
        }
    }

    /// A variable or an element that exists, of strings or of numbers.
    fn existing(&self, is_text: bool) -> Option<String> {
        let elements = self.arrays.iter().map(|name| format!("{name}({})", self.chance.among(0..=3)));
        let all: Vec<_> = self.known.iter().cloned().chain(elements).filter(|it| it.contains('$') == is_text).collect();
        (!all.is_empty()).then(|| all[self.chance.among(0..=all.len() as i64 - 1) as usize].clone())
    }

    /// One that is about to be assigned to.
    fn target(&mut self, is_text: bool) -> String {
        self.existing(is_text).filter(|_| self.chance.one_in(2)).unwrap_or_else(|| {
            let name = if is_text { self.chance.pick(&STRINGS).into() } else { self.numeric_name() };
            self.known.push(name.clone());
            name
        })
    }

    fn string(&self, depth: u8) -> String {
        let (count, inner) = (self.chance.among(0..=9), || self.string(depth - 1));
        match self.chance.among(0..=if depth == 0 { 3 } else { 10 }) {
            0..=2 if let Some(name) = self.existing(true) => name,
            0..=3 => format!("\"{}\"", self.letters()),
            4 => format!("CHR$({})", 65 + count),
            5 => format!("STR$({})", self.chance.among(-99..=999)),
            6 => format!("{}$({},{count})", self.chance.pick(&["LEFT", "RIGHT"]), inner()),
            7 => format!("MID$({},{})", inner(), count / 3 + 1),
            8 if self.map.entries != Entries::FiveBytes => format!("FNS$({})", inner()),
            _ => format!("{}+{}", self.string(0), inner()),
        }
    }

    /// The bytes of a value that can be relied on.
    fn size(&self, place: &str) -> i64 {
        match (self.map.entries, place.chars().find(|it| "%#$".contains(*it))) {
            (Entries::SixBytes, Some('$')) => 4,
            (Entries::SixBytes, _) => 6,
            (_, Some('%')) => 2,
            (_, Some('$')) => 3,
            (_, Some('#')) => 8,
            (Entries::FiveBytes, _) => 5,
            _ => 4,
        }
    }

    /// Sets `P` to the address of `place`.
    fn find(&mut self, place: &str) {
        if self.is_basic80() {
            return self.line(format!("P=VARPTR({place})"));
        }
        let (name, subscript) = place.split_once('(').map_or((place, None), |(name, rest)| (name, Some(&rest[..1])));
        let letter = |index: usize| {
            u16::from(name.as_bytes().get(index).copied().filter(u8::is_ascii_alphanumeric).unwrap_or(0))
        };
        let marked = |marks: &[char]| if name.ends_with(marks) { 128 } else { 0 };
        let (label, stride) = match self.map.entries {
            Entries::SixBytes => (letter(1) + marked(&['$']) + 256 * letter(0), 6),
            _ => (letter(0) + marked(&['%']) + 256 * (letter(1) + marked(&['$', '%'])), self.size(place)),
        };
        self.line(match subscript {
            None => format!("N={label}:GOSUB {FIND_VARIABLE}"),
            Some(index) => format!("N={label}:GOSUB {FIND_ARRAY}:P=P+{stride}*{index}"),
        });
    }

    /// What leads from a descriptor at `P` to its characters.
    fn characters(&self) -> &'static str {
        if self.map.entries == Entries::SixBytes { "FNW(P+2)" } else { "FNW(P+1)" }
    }

    fn step(&mut self) {
        match self.chance.among(0..=19) {
            0..=1 => {
                let place = self.target(false);
                self.line(format!("{place}={}", self.number_for(&place)));
            }
            2..=5 => self.assign_string(),
            6 => self.change_arrays(),
            7..=9 => self.existing(self.chance.one_in(2)).into_iter().for_each(|place| self.show(&place)),
            10..=11 => self.existing(false).into_iter().for_each(|place| self.poke_number(&place)),
            12..=14 => self.existing(true).into_iter().for_each(|place| self.change_string(&place)),
            15..=16 => self.show_pointers(),
            17 => self.change_program(),
            18 => self.existing(false).into_iter().for_each(|place| self.run_machine_code(&place)),
            _ if !self.has_aliases => {
                let (value, place) = (self.string(1), self.target(true));
                self.line(format!("FOR I=1 TO {}", self.chance.among(5..=120)));
                self.line(format!("{place}=RIGHT$({value}+STR$(I),12):NEXT"));
            }
            _ => {}
        }
    }

    fn assign_string(&mut self) {
        let (value, place) = (self.string(2), self.target(true));
        let line =
            if self.chance.one_in(8) { format!("RESTORE:READ {place},{place}") } else { format!("{place}={value}") };
        self.line(if line.len() < 64 { line } else { format!("{place}=\"\"") });
    }

    /// BASIC-80 writes an array's header before it looks for room, if need be over a string.
    fn make_room_for_header(&mut self) {
        if self.is_limited && self.is_basic80() {
            self.line("IF FRE(0)<20 THEN S=1+FRE(\"\")".into());
        }
    }

    fn change_arrays(&mut self) {
        let name = if self.chance.one_in(3) { self.chance.pick(&STRINGS).into() } else { self.numeric_name() };
        match (self.arrays.iter().position(|it| *it == name), self.word(K::Erase)) {
            (None, _) => {
                let size = self.chance.among(3..=20);
                self.make_room_for_header();
                self.line(if size > 17 { format!("PRINT {name}(1)") } else { format!("DIM {name}({size})") });
                self.arrays.push(name);
            }
            (Some(index), Some(erase)) => {
                self.arrays.remove(index);
                self.line(format!("{erase} {name}"));
            }
            _ => {}
        }
    }

    /// Prints the address of `place`, its bytes, and those just before it.
    fn show(&mut self, place: &str) {
        let before = if place.ends_with("(0)") { 7 } else { 2 * i64::from(!place.contains('(')) };
        self.find(place);
        self.line(format!("PRINT {};P;{place}", self.mark()));
        self.line(format!("FOR I=P-{before} TO P+{}:PRINT PEEK(I);:NEXT:PRINT", self.size(place) - 1));
    }

    fn poke_number(&mut self, place: &str) {
        let size = self.size(place);
        if let Some(other) = self.existing(false).filter(|it| self.size(it) == size && self.chance.one_in(3)) {
            self.find(&other);
            self.line("Q=P".into());
            self.find(place);
            self.line(format!("FOR I=1 TO {size}:POKE P+I-1,PEEK(Q+I-1):NEXT"));
        } else {
            self.find(place);
            if self.map.entries == Entries::FiveBytes {
                self.line(format!("POKE P,{}", self.chance.among(100..=160)));
            }
            for _ in 0..self.chance.among(1..=size) {
                self.line(format!("POKE P+{},{}", self.chance.among(0..=size - 1), self.chance.among(100..=160)));
            }
        }
        self.line(format!("PRINT {};{place}", self.mark()));
    }

    fn change_string(&mut self, place: &str) {
        let (characters, other) = (self.characters(), self.existing(true).unwrap_or_else(|| place.into()));
        let value = self.string(1);
        match self.chance.among(0..=6) {
            // TDL loses the assignment if its strings are collected while it works out the value.
            0 if self.map.entries == Entries::SixBytes => {
                self.line(format!("Y$={value}+\"Y\":IF LEN({place})>1 THEN MID$({place},2,1)=Y$"));
            }
            0 if self.map.entries != Entries::FiveBytes => {
                self.line(format!("IF LEN({place})>1 THEN MID$({place},2,1)={value}+\"Y\""));
            }
            1 if self.is_basic80() && value != place => {
                self.line(format!("{} {place}={value}", self.chance.pick(&["LSET", "RSET"])))
            }
            2 if let Some(swap) = self.word(K::Swap) => self.line(format!("{swap} {place},{other}")),
            3 => {
                self.find(place);
                self.line("IF PEEK(P)>1 THEN POKE P,PEEK(P)-1".into());
            }
            4 if !self.is_limited && !matches!(self.map.top, Top::StringsAndStack(_)) => {
                self.find(&other);
                self.line("Q=P".into());
                self.find(place);
                self.line("FOR I=1 TO 3:POKE P+I-1,PEEK(Q+I-1):NEXT".into());
                self.has_aliases = true;
            }
            _ => {
                self.find(place);
                self.line(format!("IF PEEK(P)>0 THEN POKE {characters},{}", self.chance.among(65..=90)));
            }
        }
        self.line(format!("PRINT {};{place};\"/\";{other}", self.mark()));
    }

    fn show_pointers(&mut self) {
        let (pointers, mark) = (&self.map.pointers, self.mark());
        let (text, variables, strings) = (pointers.text, pointers.variables, pointers.strings);
        self.line(match self.chance.among(0..=4) {
            0 if self.is_limited => format!("PRINT {mark};FRE(0);1+FRE(\"\"):S=FRE(0):PRINT S"),
            1 if !self.has_aliases => format!("S=1+FRE(\"\"):S=1:PRINT {mark};FNW({strings})"),
            2 => format!("PRINT {mark};FNW({text});FNW(FNW({text}));FNW({})", pointers.top),
            _ => format!("PRINT {mark};FNW({variables});FNW({});FNW({});FNW({strings})", variables + 2, variables + 4),
        });
    }

    /// Finds the next line in the text, and changes a character or the operator of it.
    fn change_program(&mut self) {
        let token = |keyword| self.dialect.spelling(keyword).map_or(0, |spelling| spelling.token);
        let (offset, byte) = match self.chance.one_in(2) {
            true => (7, token(self.chance.pick(&[K::Minus, K::Times, K::Plus, K::Less]))),
            false => (11, self.chance.among(65..=90) as u16),
        };
        let mark = self.mark();
        self.line(format!("P=FNW({})", self.map.pointers.text));
        self.line(format!("IF FNW(P+2)<{} THEN P=FNW(P):GOTO {}", mark + 30, mark + 10));
        self.line(format!("FOR I=1 TO 2:N=5:M=3:IF I=2 THEN POKE P+{offset},{byte}"));
        self.line("PRINT N+M;\"JKL\":NEXT".into());
    }

    /// Adds 1 to a byte of `place` with a routine that lies in an array.
    fn run_machine_code(&mut self, place: &str) {
        if !self.lines.iter().any(|it| it == "DIM ZZ(3)") {
            self.make_room_for_header();
            self.line("DIM ZZ(3)".into());
        }
        self.find(place);
        self.line("Q=P+1".into());
        self.find("ZZ(1)");
        let increment = if self.map.entries == Entries::FiveBytes { [0xEE, 0x60, 0x60] } else { [0x21, 0x34, 0xC9] };
        self.line(format!("POKE P,{}:POKE P+3,{}:POKE P+4,{}", increment[0], increment[1], increment[2]));
        self.line("M=INT(Q/256):POKE P+1,Q-256*M:POKE P+2,M:M=INT(P/256)".into());
        self.line(match self.map.entries {
            Entries::FiveBytes => "POKE 4,P-256*M:POKE 5,M:S=USR(1)".into(),
            Entries::SixBytes => "CALL P".into(),
            _ => "DEF USR=P:S=USR(1)".into(),
        });
        self.line(format!("PRINT {};{place};ZZ(1)", self.mark()));
    }
}
