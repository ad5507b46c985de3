//! `lsp`: the language server.
//!
//! It answers one message at a time, and reads a document afresh after each change. What it knows comes from
//! `mundart-document`; this crate only puts that into the protocol's terms.

mod protocol;
mod server;

use lsp_server::{Connection, Message};
use mundart_dialect::Dialect;
use server::Server;
use std::{fmt, io};

/// Why the server did not end well.
#[derive(Debug)]
pub enum Error {
    /// The editor could not be read from or written to.
    Connection(io::Error),
    /// The editor said `exit` without `shutdown`, for which the protocol wants a status of 1.
    NoShutdown,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Error::Connection(error) => write!(f, "the connection to the editor failed: {error}"),
            Error::NoShutdown => write!(f, "the editor left without shutting the server down"),
        }
    }
}

impl std::error::Error for Error {}

/// Serves on standard input and output until the editor leaves. Without a `dialect`, each document's is detected.
pub fn serve(dialect: Option<&'static Dialect>) -> Result<(), Error> {
    // `Connection::stdio` would end at the first message that it cannot read.
    let (mut input, mut output) = (io::stdin().lock(), io::stdout().lock());
    let messages = std::iter::from_fn(|| Message::read(&mut input).transpose());
    converse(dialect, messages, |message| message.write(&mut output))
}

/// The same on any connection.
pub fn serve_on(connection: &Connection, dialect: Option<&'static Dialect>) -> Result<(), Error> {
    let send = |message| connection.sender.send(message).map_err(|_| io::ErrorKind::BrokenPipe.into());
    converse(dialect, connection.receiver.iter().map(Ok), send)
}

fn converse(
    dialect: Option<&'static Dialect>,
    messages: impl Iterator<Item = io::Result<Message>>,
    mut send: impl FnMut(Message) -> io::Result<()>,
) -> Result<(), Error> {
    let mut server = Server::new(dialect);
    for message in messages {
        let reply = match message {
            Ok(Message::Request(request)) => Some(server.answer(request).into()),
            Ok(Message::Notification(it)) if it.method == "exit" => return server.exit(),
            Ok(Message::Notification(it)) => server.notice(it).map(Message::from),
            Ok(Message::Response(_)) => None,
            Err(error) if error.kind() == io::ErrorKind::InvalidData => Some(server::complaint(&error).into()),
            Err(error) => return Err(Error::Connection(error)),
        };
        reply.map_or(Ok(()), &mut send).map_err(Error::Connection)?;
    }
    Ok(())
}
