//! The protocol: which message gets which answer.

use crate::Error;
use crate::document::Document;
use lsp_server::{ErrorCode, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, LogMessage, Notification as Notice,
    PublishDiagnostics,
};
use lsp_types::request::{
    Completion, GotoDefinition, HoverRequest, Initialize, References, Request as Method, Shutdown,
};
use lsp_types::{
    CompletionOptions, InitializeResult, Location, LogMessageParams, MessageType, OneOf, Position,
    PublishDiagnosticsParams, ServerCapabilities, ServerInfo, TextDocumentPositionParams, TextDocumentSyncKind, Uri,
};
use mundart_dialect::Dialect;
use serde_json::from_value;
use std::collections::HashMap;

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Starting,
    Serving,
    ShutDown,
}

pub(crate) struct Server {
    dialect: Option<&'static Dialect>,
    phase: Phase,
    documents: HashMap<String, Document>,
}

impl Server {
    pub fn new(dialect: Option<&'static Dialect>) -> Self {
        Self { dialect, phase: Phase::Starting, documents: HashMap::new() }
    }

    pub fn answer(&mut self, request: Request) -> Response {
        match (self.phase, request.method.as_str()) {
            (Phase::Starting, Initialize::METHOD) => {
                self.phase = Phase::Serving;
                Response::new_ok(request.id, introduction())
            }
            (Phase::Starting, _) => refusal(request, ErrorCode::ServerNotInitialized, "must follow initialize"),
            (Phase::ShutDown, _) | (_, Initialize::METHOD) => {
                refusal(request, ErrorCode::InvalidRequest, "comes too late")
            }
            (_, Shutdown::METHOD) => {
                self.phase = Phase::ShutDown;
                Response::new_ok(request.id, ())
            }
            (_, HoverRequest::METHOD) => reply::<HoverRequest>(request, |it| {
                let (document, position) = self.find(&it.text_document_position_params)?;
                document.hover(position)
            }),
            (_, Completion::METHOD) => reply::<Completion>(request, |it| {
                let (document, position) = self.find(&it.text_document_position)?;
                Some(document.completions(position).into())
            }),
            (_, GotoDefinition::METHOD) => reply::<GotoDefinition>(request, |it| {
                let place = it.text_document_position_params;
                let (document, position) = self.find(&place)?;
                Some(Location::new(place.text_document.uri, document.definition(position)?).into())
            }),
            (_, References::METHOD) => reply::<References>(request, |it| {
                let place = it.text_document_position;
                let (document, position) = self.find(&place)?;
                let ranges = document.references(position, it.context.include_declaration)?;
                Some(ranges.into_iter().map(|range| Location::new(place.text_document.uri.clone(), range)).collect())
            }),
            _ => refusal(request, ErrorCode::MethodNotFound, "is not supported"),
        }
    }

    /// Takes note of a change, and gives the new diagnostics. A notification that makes no sense is dropped.
    pub fn notice(&mut self, Notification { method, params }: Notification) -> Option<Notification> {
        match (self.phase, method.as_str()) {
            (Phase::Serving, DidOpenTextDocument::METHOD) => {
                let opened = from_value::<<DidOpenTextDocument as Notice>::Params>(params).ok()?.text_document;
                Some(self.read(opened.uri, opened.version, &opened.text))
            }
            (Phase::Serving, DidChangeTextDocument::METHOD) => {
                let change = from_value::<<DidChangeTextDocument as Notice>::Params>(params).ok()?;
                let whole = change.content_changes.last().filter(|it| it.range.is_none())?;
                Some(self.read(change.text_document.uri, change.text_document.version, &whole.text))
            }
            (Phase::Serving, DidCloseTextDocument::METHOD) => {
                let uri = from_value::<<DidCloseTextDocument as Notice>::Params>(params).ok()?.text_document.uri;
                self.documents.remove(uri.as_str());
                Some(notification::<PublishDiagnostics>(PublishDiagnosticsParams::new(uri, Vec::new(), None)))
            }
            _ => None,
        }
    }

    pub fn exit(self) -> Result<(), Error> {
        if self.phase == Phase::ShutDown { Ok(()) } else { Err(Error::NoShutdown) }
    }

    fn read(&mut self, uri: Uri, version: i32, text: &str) -> Notification {
        let document = Document::new(self.dialect, text);
        let diagnostics = document.diagnostics();
        self.documents.insert(uri.as_str().into(), document);
        notification::<PublishDiagnostics>(PublishDiagnosticsParams::new(uri, diagnostics, Some(version)))
    }

    fn find(&self, place: &TextDocumentPositionParams) -> Option<(&Document, Position)> {
        Some((self.documents.get(place.text_document.uri.as_str())?, place.position))
    }
}

fn introduction() -> InitializeResult {
    let capabilities = ServerCapabilities {
        text_document_sync: Some(TextDocumentSyncKind::FULL.into()),
        hover_provider: Some(true.into()),
        completion_provider: Some(CompletionOptions::default()),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        ..Default::default()
    };
    let server = ServerInfo { name: "mundart".into(), version: Some(env!("CARGO_PKG_VERSION").into()) };
    InitializeResult { capabilities, server_info: Some(server) }
}

fn reply<M: Method>(Request { id, params, .. }: Request, work: impl FnOnce(M::Params) -> M::Result) -> Response {
    match from_value(params) {
        Ok(params) => Response::new_ok(id, work(params)),
        Err(error) => Response::new_err(id, ErrorCode::InvalidParams as i32, error.to_string()),
    }
}

fn refusal(request: Request, code: ErrorCode, reason: &str) -> Response {
    Response::new_err(request.id, code as i32, format!("{} {reason}", request.method))
}

fn notification<N: Notice>(params: N::Params) -> Notification {
    Notification::new(N::METHOD.into(), params)
}

/// For the editor's log: a message that is not even a request has no number to be answered by.
pub(crate) fn complaint(error: &std::io::Error) -> Notification {
    let message = format!("a message could not be read: {error}");
    notification::<LogMessage>(LogMessageParams { typ: MessageType::ERROR, message })
}
