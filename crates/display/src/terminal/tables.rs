//! The codes of each terminal.

use super::Escape::{Address, Chooses, Does, Skips, Text};
use super::{Actions, Codes, Escape, Terminal};
use crate::Action::*;
use crate::Part::{Rest, Start, Whole};

/// The terminals that a user can choose.
pub static TERMINALS: [&Terminal; 7] = [&SCP, &KAYPRO, &OSBORNE, &TELEVIDEO, &HEATH, &ANSI, &BASICODE];

const HOME: Actions = &[Place(0, 0)];
const CLEAR: Actions = &[Place(0, 0), EraseScreen(Whole)];
const LEFT: Actions = &[Across(-1)];
const RIGHT: Actions = &[Across(1)];
const UP: Actions = &[Down(-1)];
const DOWN: Actions = &[Down(1)];
const INSERT_ROW: Actions = &[ShiftRows(1)];
const DELETE_ROW: Actions = &[ShiftRows(-1)];
const RUB_OUT: Actions = &[Back, Print(' '), Back];
const SHOW_CURSOR: Actions = &[ShowCursor(true)];
const HIDE_CURSOR: Actions = &[ShowCursor(false)];

/// What every terminal does.
pub(super) const COMMON: Codes<Actions> =
    &[(0x07, &[Bell]), (0x08, &[Back]), (b'\t', &[Tab]), (b'\n', &[LineFeed]), (b'\r', &[Return])];

/// ANSI's sequences that choose a character set or carry a text, such as a window's title.
const UNHEEDED: Codes<Escape> = &[
    (b' ', Skips(1)),
    (b'#', Skips(1)),
    (b'%', Skips(1)),
    (b'(', Skips(1)),
    (b')', Skips(1)),
    (b'*', Skips(1)),
    (b'+', Skips(1)),
    (b'P', Text),
    (b']', Text),
    (b'^', Text),
    (b'_', Text),
];

/// Its own cursor addressing is Escape with a row and a column from 128 up, which the decoder knows. Programs from
/// other CP/M machines get theirs too.
pub(super) static SCP: Terminal = Terminal {
    names: &["scp"],
    title: "Robotron's console",
    cursor_keys: [b"\x08", b"\x15", b"\x1A", b"\n"],
    controls: &[&[
        (0x01, HOME),
        (0x0C, CLEAR),
        (0x14, &[EraseScreen(Rest)]),
        (0x15, RIGHT),
        (0x16, &[EraseRow(Rest)]),
        (0x17, INSERT_ROW),
        (0x18, &[Return, EraseRow(Rest)]),
        (0x19, DELETE_ROW),
        (0x1A, UP),
        (0x7F, RUB_OUT),
        (0x82, SHOW_CURSOR),
        (0x83, HIDE_CURSOR),
        (0x84, &[Look(0)]),
        (0x85, &[Look(0), Look(7)]),
        (0x86, &[Look(0), Look(1)]),
        (0x87, &[Look(0), Look(1), Look(7)]),
    ]],
    escapes: &[&[(b'=', Address), (b'Y', Address)], UNHEEDED],
};

/// The ADM-3A's codes, which most later terminals kept.
const ADM_CONTROLS: Codes<Actions> = &[(0x0B, UP), (0x0C, RIGHT), (0x1A, CLEAR), (0x1E, HOME)];
const ADM_ESCAPES: Codes<Escape> = &[(b'=', Address), (b'E', Does(INSERT_ROW)), (b'R', Does(DELETE_ROW))];
const ADM_KEYS: [&[u8]; 4] = [b"\x08", b"\x0C", b"\x0B", b"\n"];

/// The later Kaypros' dots and lines are skipped.
static KAYPRO: Terminal = Terminal {
    names: &["kaypro", "adm3a", "adm-3a"],
    title: "Lear Siegler ADM-3A, and Kaypro",
    cursor_keys: ADM_KEYS,
    controls: &[ADM_CONTROLS, &[(0x17, &[EraseScreen(Rest)]), (0x18, &[EraseRow(Rest)])]],
    escapes: &[
        ADM_ESCAPES,
        &[
            (b'B', Chooses(KAYPRO_ON)),
            (b'C', Chooses(KAYPRO_OFF)),
            (b'*', Skips(2)),
            (b' ', Skips(2)),
            (b'L', Skips(4)),
            (b'D', Skips(4)),
        ],
    ],
};
const KAYPRO_ON: Codes<Actions> = &[
    (b'0', &[Look(7)]),
    (b'1', &[Look(2)]),
    (b'2', &[Look(5)]),
    (b'3', &[Look(4)]),
    (b'4', SHOW_CURSOR),
    (b'6', &[SavePlace]),
];
const KAYPRO_OFF: Codes<Actions> = &[
    (b'0', &[Look(27)]),
    (b'1', &[Look(22)]),
    (b'2', &[Look(25)]),
    (b'3', &[Look(24)]),
    (b'4', HIDE_CURSOR),
    (b'6', &[RestorePlace]),
];

/// What the Osborne has taken from TeleVideo.
const EDITING: Codes<Escape> = &[
    (b'Q', Does(&[ShiftCells(1)])),
    (b'W', Does(&[ShiftCells(-1)])),
    (b'T', Does(&[EraseRow(Rest)])),
    (b')', Does(&[Look(2)])),
    (b'(', Does(&[Look(22)])),
    (b'l', Does(&[Look(4)])),
    (b'm', Does(&[Look(24)])),
];

static OSBORNE: Terminal = Terminal {
    names: &["osborne"],
    title: "Osborne 1",
    cursor_keys: ADM_KEYS,
    controls: &[ADM_CONTROLS],
    escapes: &[ADM_ESCAPES, EDITING, &[(b'S', Skips(2))]],
};

static TELEVIDEO: Terminal = Terminal {
    names: &["televideo", "tvi", "tvi912", "tvi920", "tvi925", "tvi950"],
    title: "TeleVideo 912 to 950",
    cursor_keys: ADM_KEYS,
    controls: &[ADM_CONTROLS, &[(0x16, DOWN), (0x1F, &[Return, LineFeed])]],
    escapes: &[
        ADM_ESCAPES,
        EDITING,
        &[
            (b'*', Does(CLEAR)),
            (b'+', Does(CLEAR)),
            (b':', Does(CLEAR)),
            (b';', Does(CLEAR)),
            (b't', Does(&[EraseRow(Rest)])),
            (b'Y', Does(&[EraseScreen(Rest)])),
            (b'y', Does(&[EraseScreen(Rest)])),
            (b'j', Does(&[Look(7)])),
            (b'k', Does(&[Look(27)])),
            (b'^', Does(&[Look(5)])),
            (b'q', Does(&[Look(25)])),
            (
                b'.',
                Chooses(&[
                    (b'0', HIDE_CURSOR),
                    (b'1', SHOW_CURSOR),
                    (b'2', SHOW_CURSOR),
                    (b'3', SHOW_CURSOR),
                    (b'4', SHOW_CURSOR),
                ]),
            ),
            (b'G', Chooses(TELEVIDEO_LOOKS)),
        ],
    ],
};
const TELEVIDEO_LOOKS: Codes<Actions> = &[
    (b'0', &[Look(0)]),
    (b'2', &[Look(0), Look(5)]),
    (b'4', &[Look(0), Look(7)]),
    (b'6', &[Look(0), Look(5), Look(7)]),
    (b'8', &[Look(0), Look(4)]),
    (b'<', &[Look(0), Look(4), Look(7)]),
];

static HEATH: Terminal = Terminal {
    names: &["h19", "heath", "z19", "vt52"],
    title: "Heath H19, and DEC VT52",
    cursor_keys: [b"\x1BD", b"\x1BC", b"\x1BA", b"\x1BB"],
    controls: &[],
    escapes: &[&[
        (b'A', Does(UP)),
        (b'B', Does(DOWN)),
        (b'C', Does(RIGHT)),
        (b'D', Does(LEFT)),
        (b'E', Does(CLEAR)),
        (b'H', Does(HOME)),
        (b'I', Does(&[ReverseFeed])),
        (b'J', Does(&[EraseScreen(Rest)])),
        (b'K', Does(&[EraseRow(Rest)])),
        (b'L', Does(&[ShiftRows(1), Return])),
        (b'M', Does(&[ShiftRows(-1), Return])),
        (b'N', Does(&[ShiftCells(-1)])),
        (b'Y', Address),
        (b'b', Does(&[EraseScreen(Start)])),
        (b'j', Does(&[SavePlace])),
        (b'k', Does(&[RestorePlace])),
        (b'l', Does(&[EraseRow(Whole)])),
        (b'o', Does(&[EraseRow(Start)])),
        (b'p', Does(&[Look(7)])),
        (b'q', Does(&[Look(27)])),
        (b'r', Skips(1)),
        (b'x', Chooses(&[(b'5', HIDE_CURSOR)])),
        (b'y', Chooses(&[(b'5', SHOW_CURSOR)])),
        (b'z', Does(RESET)),
    ]],
};
const RESET: Actions = &[Look(0), ShowCursor(true), Place(0, 0), EraseScreen(Whole)];

static ANSI: Terminal = Terminal {
    names: &["ansi", "vt100"],
    title: "ANSI, and DEC VT100",
    cursor_keys: [b"\x1B[D", b"\x1B[C", b"\x1B[A", b"\x1B[B"],
    controls: &[&[(0x0B, &[LineFeed]), (0x0C, CLEAR)]],
    escapes: &[
        &[
            (b'7', Does(&[SavePlace])),
            (b'8', Does(&[RestorePlace])),
            (b'D', Does(&[LineFeed])),
            (b'E', Does(&[Return, LineFeed])),
            (b'M', Does(&[ReverseFeed])),
            (b'c', Does(RESET)),
        ],
        UNHEEDED,
    ],
};

/// Printing the code of a cursor key moves the cursor.
pub(super) static BASICODE: Terminal = Terminal {
    names: &["basicode"],
    title: "A home computer under BASICODE",
    cursor_keys: [&[28], &[29], &[31], &[30]],
    controls: &[&[(0x0C, CLEAR), (28, &[Back]), (29, RIGHT), (30, &[LineFeed]), (31, UP), (0x7F, RUB_OUT)]],
    escapes: &[&[(b'=', Address), (b'Y', Address)], UNHEEDED],
};
