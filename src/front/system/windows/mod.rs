//! A console of Windows, made to look like any other terminal.
//!
//! Text goes to it and comes from it in UTF-16, so its code page plays no part. Keys are read as events: reading them
//! as text would take Ctrl-Z for the end of the input.

mod old_console;

use crate::Status;
use crate::front::signals;
use std::io::{self, Read, Write};
use std::sync::Mutex;
use windows_sys::Win32::System::Console::*;
use windows_sys::core::BOOL;

/// The virtual key that delivers a character when it is let go: one typed by its number, or pasted.
const ALT: u16 = 0x12;

/// The consoles that are in raw mode, each with the mode that it had before.
static COOKED: Mutex<Vec<(STD_HANDLE, CONSOLE_MODE)>> = Mutex::new(Vec::new());

/// It fails if `stream` is no console.
fn mode_of(stream: STD_HANDLE) -> io::Result<CONSOLE_MODE> {
    let mut mode = 0;
    // SAFETY: any handle may be asked, and the pointer is to a local.
    succeeded(unsafe { GetConsoleMode(GetStdHandle(stream), &raw mut mode) }).map(|()| mode)
}

/// Gives the mode that `stream` had before.
fn change_mode(stream: STD_HANDLE, change: impl FnOnce(CONSOLE_MODE) -> CONSOLE_MODE) -> io::Result<CONSOLE_MODE> {
    let mode = mode_of(stream)?;
    // SAFETY: the handle is a console's.
    succeeded(unsafe { SetConsoleMode(GetStdHandle(stream), change(mode)) }).map(|()| mode)
}

fn succeeded(answer: BOOL) -> io::Result<()> {
    if answer == 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}

/// Has the console obey escape sequences.
pub fn prepare_terminal() {
    for stream in [STD_OUTPUT_HANDLE, STD_ERROR_HANDLE] {
        _ = change_mode(stream, |mode| mode | ENABLE_PROCESSED_OUTPUT | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
    }
    if *old_console::IS_OLD {
        // SAFETY: on Windows this is always sound.
        unsafe { std::env::set_var("NO_COLOR", "1") };
    }
}

/// Writes what may hold escape sequences, and flushes it.
pub fn show(stream: &mut dyn Write, bytes: &[u8]) -> io::Result<()> {
    if *old_console::IS_OLD {
        old_console::write(stream, bytes)
    } else {
        stream.write_all(bytes).and_then(|()| stream.flush())
    }
}

/// In raw mode Ctrl-C and Ctrl-S are keys, and a line feed keeps its column.
pub fn set_raw(is_raw: bool) -> io::Result<()> {
    let mut cooked = COOKED.lock().map_err(|_| io::ErrorKind::Other)?;
    if !is_raw {
        cooked.drain(..).for_each(|(stream, mode)| _ = change_mode(stream, |_| mode));
    } else if cooked.is_empty() {
        let unwanted = ENABLE_LINE_INPUT | ENABLE_ECHO_INPUT | ENABLE_PROCESSED_INPUT | ENABLE_VIRTUAL_TERMINAL_INPUT;
        cooked.push((STD_INPUT_HANDLE, change_mode(STD_INPUT_HANDLE, |mode| mode & !unwanted)?));
        let output = change_mode(STD_OUTPUT_HANDLE, |mode| mode | DISABLE_NEWLINE_AUTO_RETURN);
        cooked.extend(output.map(|mode| (STD_OUTPUT_HANDLE, mode)));
    }
    Ok(())
}

/// Waits for bytes from standard input. It gives none at the end.
pub fn read_keys() -> io::Result<Vec<u8>> {
    if mode_of(STD_INPUT_HANDLE).is_err() {
        let mut buffer = [0; 4096];
        return io::stdin().read(&mut buffer).map(|length| buffer[..length].into());
    }
    let mut text = Vec::new();
    // The second half of a surrogate pair is an event of its own.
    while text.last().is_none_or(|unit| (0xD800..0xDC00).contains(unit)) {
        let (mut events, mut count) = ([INPUT_RECORD::default(); 256], 0);
        // SAFETY: both pointers are to locals, and the first has the room that is named.
        succeeded(unsafe {
            ReadConsoleInputW(GetStdHandle(STD_INPUT_HANDLE), events.as_mut_ptr(), 256, &raw mut count)
        })?;
        for event in events.iter().take(count as usize).filter(|event| u32::from(event.EventType) == KEY_EVENT) {
            // SAFETY: the type says which member it is, and the wide call fills in the wide character.
            let (key, character) = unsafe { (event.Event.KeyEvent, event.Event.KeyEvent.uChar.UnicodeChar) };
            if key.bKeyDown != 0 || key.wVirtualKeyCode == ALT {
                text.extend(sent_for(key.wVirtualKeyCode, character).repeat(key.wRepeatCount.max(1).into()));
            }
        }
    }
    Ok(String::from_utf16_lossy(&text).into())
}

/// What a terminal sends for a virtual key. The layout has made its `character`, with Ctrl, AltGr and dead keys.
fn sent_for(key: u16, character: u16) -> Vec<u16> {
    let sequence = match (key, character) {
        (0x08, _) => "\x7F".into(),
        (_, 1..) => return vec![character],
        // End, Home and the four arrows.
        (0x23..=0x28, _) => format!("\x1B[{}", ['F', 'H', 'D', 'A', 'C', 'B'][usize::from(key - 0x23)]),
        (0x2E, _) => "\x1B[3~".into(),
        // F1 to F10, whose numbers leave out 16.
        (0x70..=0x79, _) => format!("\x1B[{}~", key - 0x70 + if key < 0x75 { 11 } else { 12 }),
        _ => String::new(),
    };
    sequence.encode_utf16().collect()
}

/// Has the program end in good order when the console is closed, and takes Ctrl-Break for Ctrl-C.
pub fn watch_terminal() {
    extern "system" fn handle(event: u32) -> BOOL {
        if matches!(event, CTRL_C_EVENT | CTRL_BREAK_EVENT) {
            signals::interrupt();
            return 1;
        }
        signals::end_with(Status::Terminated);
        // Windows ends the process when this returns, and after a few seconds if it does not.
        loop {
            std::thread::park();
        }
    }
    // SAFETY: the function has the type that is asked for, and does not unwind.
    unsafe { SetConsoleCtrlHandler(Some(handle), 1) };
}

pub fn is_in_foreground() -> bool {
    true
}

pub fn ignores(_signal: i32) -> bool {
    false
}

/// It does if it has been started by a click, or by a file that was dropped on it.
pub fn owns_console() -> bool {
    // SAFETY: the pointer is to a local, which has the room that is named.
    unsafe { GetConsoleProcessList([0; 2].as_mut_ptr(), 2) == 1 }
}
