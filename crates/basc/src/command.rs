//! The command lines of `BASC` and `LINK`. Blanks and case do not count.

/// The compiler's switches. `/Z` and `/S` only shaped the original's Z80 code, so they change nothing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Switches {
    /// `/C`: lines need no number and no order.
    pub unnumbered: bool,
    /// `/E`: `ON ERROR` is allowed.
    pub traps: bool,
    /// `/X`: so is `RESUME` with no line.
    pub resumes: bool,
    /// `/N`: the listing leaves out the machine code.
    pub no_code: bool,
    /// `/D`: integer overflow is an error, and `TRON` works.
    pub debug: bool,
}

/// Where a listing goes.
#[derive(Debug, PartialEq)]
pub enum Device {
    /// `TTY:`
    Console,
    /// `LST:`
    Printer,
    /// A file.
    File(String),
}

/// `[object][,listing]=source[/switch…]`
#[derive(Debug)]
pub struct Compile {
    /// The object file to write.
    pub object: Option<String>,
    /// The listing to write.
    pub listing: Option<Device>,
    /// The source file.
    pub source: String,
    /// The switches.
    pub switches: Switches,
}

/// `module[,module…]`, where `/N` marks the program's name, `/E` ends and `/G` also runs it.
#[derive(Debug, Default)]
pub struct Link {
    /// The object files and libraries.
    pub modules: Vec<String>,
    /// The program to write. If no name has `/N`, it is called like the first module.
    pub program: String,
    /// Whether to run it.
    pub runs: bool,
}

/// A name, and the capital letters of the switches after it.
fn split(item: &str, known: &str) -> Result<(String, Vec<char>), String> {
    let item: String = item.split_whitespace().collect();
    let mut parts = item.split('/');
    let name = parts.next().unwrap_or_default().to_owned();
    let letter = |part: &str| {
        let letter = part.to_ascii_uppercase().parse().ok().filter(|&letter: &char| known.contains(letter));
        let known: Vec<_> = known.chars().map(|letter| format!("/{letter}")).collect();
        letter.ok_or_else(|| format!("/{part} is not one of the switches {}; --dir names a folder", known.join(" ")))
    };
    Ok((name, parts.map(letter).collect::<Result<_, _>>()?))
}

impl Compile {
    /// Reads a command line. With nothing before the `=`, the object file is called like the source.
    pub fn parse(line: &str) -> Result<Self, String> {
        let usage = || "expected [OBJECT][,LISTING]=SOURCE[/SWITCH...], as in TEST,TTY:=TEST/D".to_owned();
        let (outputs, source) = line.split_once('=').unwrap_or(("", line));
        let (object, listing) = outputs.split_once(',').unwrap_or((outputs, ""));
        let [object, listing, source] = [object, listing, source].map(|item| split(item, "CEXZNDS"));
        let [object, listing, source] = [object?, listing?, source?];
        let has = |letter| [&object, &listing, &source].iter().any(|(_, letters)| letters.contains(&letter));
        let switches = Switches {
            unnumbered: has('C'),
            traps: has('E') || has('X'),
            resumes: has('X'),
            no_code: has('N'),
            debug: has('D'),
        };
        let source = Some(source.0).filter(|name| !name.is_empty() && !name.contains([',', '='])).ok_or_else(usage)?;
        let object = if outputs.trim().is_empty() { stem(&source).to_owned() } else { object.0 };
        let listing = match listing.0.to_ascii_uppercase().as_str() {
            "" => None,
            "TTY:" | "CON:" => Some(Device::Console),
            "LST:" => Some(Device::Printer),
            _ => Some(Device::File(listing.0)),
        };
        Ok(Self { object: Some(object).filter(|name| !name.is_empty()), listing, source, switches })
    }
}

impl Link {
    /// Reads a command line.
    pub fn parse(line: &str) -> Result<Self, String> {
        let mut link = Self::default();
        for item in line.split(',') {
            let (name, letters) = split(item, "ENG")?;
            link.runs |= letters.contains(&'G');
            if letters.contains(&'N') {
                link.program = name;
            } else if !name.is_empty() {
                link.modules.push(name);
            }
        }
        let first = link.modules.first().ok_or("expected OBJECT[,OBJECT...][,PROGRAM/N]/E, as in TEST,PROG/N/E")?;
        if link.program.is_empty() {
            link.program = stem(first).to_owned();
        }
        Ok(link)
    }
}

fn stem(name: &str) -> &str {
    name.split('.').next().unwrap_or(name)
}
