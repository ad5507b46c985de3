//! What a console can be told to do. Every terminal's codes come down to these.

/// One change to a text screen. Columns and rows count from 0 at the top left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Shows a character, which is never a control character.
    Print(char),
    /// Rings the bell.
    Bell,
    /// Goes to the start of the row.
    Return,
    /// Goes one row down, and scrolls at the bottom.
    LineFeed,
    /// Goes one row up, and scrolls at the top.
    ReverseFeed,
    /// Goes to the next multiple of eight columns.
    Tab,
    /// Goes one cell back, even across a wrap, and erases nothing.
    Back,
    /// Goes so many columns to the right, but not off the screen.
    Across(i16),
    /// Goes so many rows down, but not off the screen.
    Down(i16),
    /// Goes to this column.
    Column(u16),
    /// Goes to this column and row.
    Place(u16, u16),
    /// Remembers where the cursor is.
    SavePlace,
    /// Goes back there.
    RestorePlace,
    /// Blanks a part of the screen, and leaves the cursor where it is.
    EraseScreen(Part),
    /// The same for the cursor's row.
    EraseRow(Part),
    /// Moves the rows from the cursor's on down by so many, or up if that is negative.
    ShiftRows(i16),
    /// Moves the rest of the row to the right by so many cells, or to the left if that is negative.
    ShiftCells(i16),
    /// Changes the look of what follows. The number is ANSI's: 0 is plain, 1 bright, 7 inverse, 31 red, and so on.
    Look(u8),
    /// Chooses any colour for the characters, as red, green and blue.
    Foreground([u8; 3]),
    /// The same for what is behind them.
    Background([u8; 3]),
    /// Shows or hides the cursor.
    ShowCursor(bool),
}

/// A part of a screen or row. Each has the cursor's cell in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// From the cursor to the end.
    Rest,
    /// From the start to the cursor.
    Start,
    /// All of it.
    Whole,
}
