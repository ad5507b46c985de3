//! The reference page of a dialect.

use crate::{Entry, entries};
use mundart_dialect::{Dialect, ErrorKind as E};

/// The keywords and error messages of `dialect`, in Markdown.
pub fn page(dialect: &Dialect) -> String {
    let mut page = format!(
        "# {}: keywords and errors\n\nThe words of the dialect `{}`. In a form, small letters stand for what the \
         program supplies, and `[…]` may be left out.\n",
        dialect.title, dialect.name
    );
    let mut entries = entries(dialect);
    entries.sort_by_key(|entry| entry.word.parse::<u16>().ok());
    for heading in ["Keywords", "Signs", "Subroutines"] {
        let rows = entries.iter().filter(|entry| section(entry) == heading);
        let rows: Vec<_> = rows.map(|it| format!("| `{}` | `{}` | {} |\n", it.word, it.form, it.meaning)).collect();
        if !rows.is_empty() {
            page += &format!("\n## {heading}\n\n| Word | Form | Meaning |\n|---|---|---|\n{}", rows.concat());
        }
    }
    page += "\n## Errors\n\n| Number | Message | Cause |\n|---|---|---|\n";
    let mut errors = dialect.messages.to_vec();
    errors.sort_by_key(|it| it.number);
    page.extend(errors.iter().map(|it| format!("| {} | `{}` | {} |\n", it.number, it.text.trim(), cause(it.kind))));
    if dialect.messages.iter().all(|it| it.kind != E::IllegalFunctionCall) {
        page += &format!("| | `{}` | Anything else that cannot be done |\n", dialect.texts.unknown_error);
    }
    page
}

fn section(entry: &Entry) -> &'static str {
    match entry.word.bytes().next() {
        Some(b'A'..=b'Z') => "Keywords",
        Some(b'0'..=b'9') => "Subroutines",
        _ => "Signs",
    }
}

fn cause(kind: E) -> &'static str {
    match kind {
        E::NextWithoutFor => "No running loop has this counter",
        E::Syntax => "The statement cannot be read",
        E::ReturnWithoutGosub => "No subroutine is running",
        E::OutOfData => "`READ` has used up all `DATA`",
        E::IllegalFunctionCall => "An argument is out of range",
        E::Overflow => "A number is too large for its type",
        E::OutOfMemory => "The program, its arrays or its nesting need too much room",
        E::UndefinedLine => "The line does not exist",
        E::SubscriptOutOfRange => "A subscript is outside its array, or their number is wrong",
        E::DuplicateDefinition => "It has been declared already",
        E::DivisionByZero => "The divisor is 0",
        E::IllegalDirect => "The statement works only in a program",
        E::TypeMismatch => "A string stands where a number belongs, or the reverse",
        E::OutOfStringSpace => "The strings need too much room",
        E::StringTooLong => "A string has passed the greatest length",
        E::StringFormulaTooComplex => "An expression holds too many strings at once",
        E::CannotContinue => "There is no stopped run to go on with",
        E::UndefinedFunction => "The function has not been defined",
        E::NoResume => "The program ended inside its error handler",
        E::ResumeWithoutError => "No error is being handled",
        E::MissingOperand => "An operator has nothing after it",
        E::LineBufferOverflow => "The line is too long",
        E::ForWithoutNext => "No `NEXT` closes the loop",
        E::WhileWithoutWend => "No `WEND` closes the loop",
        E::WendWithoutWhile => "No `WHILE` is running",
        E::FieldOverflow => "The fields are longer than the record",
        E::Internal => "The interpreter has lost its way",
        E::BadFileNumber => "No open file has this number",
        E::FileNotFound => "The file does not exist",
        E::BadFileMode => "The file was not opened for this",
        E::FileAlreadyOpen => "The file or its number is in use",
        E::DiskFault => "Reading or writing failed",
        E::FileAlreadyExists => "The new name is taken",
        E::DiskFull => "There is no room to write",
        E::InputPastEnd => "The input has ended",
        E::BadRecordNumber => "The record number is out of range",
        E::BadFileName => "A file cannot have this name",
        E::DirectStatementInFile => "A line of the file has no number",
        E::TooManyFiles => "The directory is full",
        E::FunctionReturnWithoutCall => "No function is running",
        E::FilesDifferent => "The tape does not match the program",
        E::Structure => "Lines, loops or functions are out of order",
        E::Unset => "The variable has no value yet",
        E::Raised | E::Numbered(_) => "The program has raised it",
    }
}
