//! The C-ABI routines that a linked program calls.
//!
//! Each argument is a pointer: to an `int16_t`, a `float`, a `double`, or a [`Text`]. The elements after an array
//! element follow it in memory.
#![expect(unsafe_code, reason = "it loads and calls code that the user has linked")]

use crate::Refusal;
use libloading::Library;
use mundart_runtime::{Foreign, Values};
use std::ffi::c_void;
use std::io;
use std::path::{Path, PathBuf};
pub use tempfile::TempDir as Scratch;

type Pointer = *mut c_void;

/// `struct { uint8_t length; char *characters; }`. A routine may change the characters, but not how many there are.
#[repr(C)]
struct Text {
    length: u8,
    characters: *mut u8,
}

/// Each library, with the path that it has been loaded from. Windows can remove that folder only after the library.
#[derive(Default)]
pub struct Routines(Vec<(Library, PathBuf, Option<Scratch>)>);

impl Routines {
    /// Loads shared libraries from their contents.
    pub fn load(libraries: &[Vec<u8>]) -> Result<Self, Refusal> {
        let load = |bytes: &Vec<u8>| {
            let scratch = Scratch::new()?;
            let path = Self::file_in(&scratch);
            std::fs::write(&path, bytes)?;
            // SAFETY: the user named this library to the linker, and so vouches for its start-up code.
            let library = unsafe { Library::new(&path) }.map_err(io::Error::other)?;
            Ok((library, path, cfg!(windows).then_some(scratch)))
        };
        let loaded = libraries.iter().map(load).collect::<io::Result<_>>();
        loaded.map(Self).map_err(|error| Refusal::new(format!("a linked library cannot be loaded: {error}")))
    }

    /// The name for a library. Windows would add the type to one that has none.
    pub fn file_in(scratch: &Scratch) -> PathBuf {
        scratch.path().join("library").with_extension(std::env::consts::DLL_EXTENSION)
    }

    pub fn has(&self, name: &str) -> bool {
        self.find(name).is_some()
    }

    /// BASIC knows the name in capitals, and C usually in small letters.
    fn find(&self, name: &str) -> Option<Pointer> {
        [name.to_owned(), name.to_ascii_lowercase()].iter().find_map(|name| {
            self.0.iter().find_map(|(library, path, _)| {
                // SAFETY: the symbol is only taken as an address.
                unsafe { library.get::<Pointer>(name.as_bytes()) }.ok().map(|it| *it).filter(|&it| lies_in(it, path))
            })
        })
    }

    pub(super) fn call(&self, call: &mut Foreign) -> io::Result<()> {
        let routine = self.find(call.name).ok_or_else(|| io::Error::other("no such routine has been linked"))?;
        let mut descriptors = Vec::new();
        let starts: Vec<(Pointer, usize)> = call.values.iter_mut().map(|it| start(it, &mut descriptors)).collect();
        let pointers = call.arguments.iter().map(|&(which, index)| {
            let (first, size) = starts[which];
            first.wrapping_byte_add(index * size)
        });
        macro_rules! call_with {
            ($([$($name:ident)*])*) => {
                match pointers.collect::<Vec<_>>()[..] {
                    $([$($name),*] => {
                        // SAFETY: the user vouches that the routine takes these pointers, which outlive the call.
                        unsafe { std::mem::transmute::<Pointer, extern "C" fn($($name: Pointer),*)>(routine)($($name),*) }
                    })*
                    _ => return Err(io::Error::other("a linked routine can have 10 arguments")),
                }
            };
        }
        call_with!([] [a] [a b] [a b c] [a b c d] [a b c d e] [a b c d e f] [a b c d e f g] [a b c d e f g h]
            [a b c d e f g h i] [a b c d e f g h i j]);
        Ok(())
    }
}

/// The system also finds a symbol in the libraries that the one at `path` needs, such as C's own.
#[cfg(unix)]
fn lies_in(symbol: Pointer, path: &Path) -> bool {
    // SAFETY: all zeros is a valid answer to fill in, and its name is a C string if the call succeeds.
    unsafe {
        let mut place: libc::Dl_info = std::mem::zeroed();
        libc::dladdr(symbol, &raw mut place) != 0
            && !place.dli_fname.is_null()
            && std::ffi::CStr::from_ptr(place.dli_fname).to_bytes().ends_with(path.as_os_str().as_encoded_bytes())
    }
}

#[cfg(not(unix))]
fn lies_in(_: Pointer, _: &Path) -> bool {
    true
}

/// The address and size of the first of `values`.
fn start(values: &mut Values, descriptors: &mut Vec<Vec<Text>>) -> (Pointer, usize) {
    fn of<T>(values: &mut Vec<T>) -> (Pointer, usize) {
        (values.as_mut_ptr().cast(), size_of::<T>())
    }
    match values {
        Values::Integers(values) => of(values),
        Values::Singles(values) => of(values),
        Values::Doubles(values) => of(values),
        Values::Texts(texts) => {
            let describe = |text: &mut Vec<u8>| Text { length: text.len() as u8, characters: text.as_mut_ptr() };
            let mut described = texts.iter_mut().map(describe).collect();
            let start = of(&mut described);
            descriptors.push(described);
            start
        }
    }
}
