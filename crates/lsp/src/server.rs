//! The protocol: which message gets which answer.
//!
//! A document's URI is only a name here, and goes back as it came. Editors send some that are not well formed.

use crate::{Error, protocol};
use lsp_server::{ErrorCode, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, LogMessage, Notification as Notice,
    PublishDiagnostics,
};
use lsp_types::request::{
    CodeActionRequest, Completion, DocumentSymbolRequest, GotoDefinition, HoverRequest, Initialize, References, Rename,
    Request as Method, SemanticTokensFullRequest, Shutdown,
};
use lsp_types::{
    CompletionOptions, InitializeResult, LogMessageParams, MarkupKind, MessageType, OneOf, SemanticTokensFullOptions,
    SemanticTokensLegend, SemanticTokensOptions, ServerCapabilities, ServerInfo, TextDocumentSyncKind,
};
use mundart_dialect::Dialect;
use mundart_document::{Document, Position};
use serde_json::{Value, from_value, json};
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
    /// What the editor takes in a hover, and in a completion.
    markup: [MarkupKind; 2],
}

impl Server {
    pub fn new(dialect: Option<&'static Dialect>) -> Self {
        Self {
            dialect,
            phase: Phase::Starting,
            documents: HashMap::new(),
            markup: [MarkupKind::Markdown, MarkupKind::Markdown],
        }
    }

    pub fn answer(&mut self, request: Request) -> Response {
        match (self.phase, request.method.as_str()) {
            (Phase::Starting, Initialize::METHOD) => {
                let takes = &request.params["capabilities"]["textDocument"];
                let formats =
                    [&takes["hover"]["contentFormat"], &takes["completion"]["completionItem"]["documentationFormat"]];
                (self.phase, self.markup) = (Phase::Serving, formats.map(markup));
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
            (_, HoverRequest::METHOD) => self.reply(request, |document, at, _| {
                json!(document.help(at).map(|it| protocol::hover(it, &self.markup[0])))
            }),
            (_, Completion::METHOD) => self.reply(request, |document, at, _| {
                document
                    .completions(at)
                    .into_iter()
                    .map(|it| json!(protocol::completion(it, &self.markup[1])))
                    .collect()
            }),
            (_, GotoDefinition::METHOD) => self.reply(request, |document, at, params| {
                json!(document.definition(at).map(|range| json!({"uri": uri(params), "range": protocol::range(range)})))
            }),
            (_, References::METHOD) => self.reply(request, |document, at, params| {
                let ranges = document.references(at, params["context"]["includeDeclaration"] == true);
                let location = |range| json!({"uri": uri(params), "range": protocol::range(range)});
                json!(ranges.map(|ranges| ranges.into_iter().map(location).collect::<Vec<_>>()))
            }),
            (_, Rename::METHOD) => self.rename(request),
            (_, SemanticTokensFullRequest::METHOD) => self.describe(request, |document, _| protocol::tokens(document)),
            (_, DocumentSymbolRequest::METHOD) => self.describe(request, protocol::symbols),
            (_, CodeActionRequest::METHOD) => self.describe(request, protocol::actions),
            _ => refusal(request, ErrorCode::MethodNotFound, "is not supported"),
        }
    }

    /// Takes note of a change, and gives the new diagnostics. A notification that makes no sense is dropped.
    pub fn notice(&mut self, Notification { method, params }: Notification) -> Option<Notification> {
        let uri = uri(&params).filter(|_| self.phase == Phase::Serving)?;
        let text = match method.as_str() {
            DidOpenTextDocument::METHOD => params["textDocument"]["text"].as_str()?,
            DidChangeTextDocument::METHOD => {
                params["contentChanges"].as_array()?.last().filter(|it| it["range"].is_null())?["text"].as_str()?
            }
            DidCloseTextDocument::METHOD => {
                self.documents.remove(uri);
                return Some(publication(json!({"uri": uri, "diagnostics": []})));
            }
            _ => return None,
        };
        let document = Document::new(self.dialect, text);
        let (diagnostics, version) = (protocol::diagnostics(&document), &params["textDocument"]["version"]);
        self.documents.insert(uri.into(), document);
        Some(publication(json!({"uri": uri, "diagnostics": diagnostics, "version": version})))
    }

    pub fn exit(self) -> Result<(), Error> {
        if self.phase == Phase::ShutDown { Ok(()) } else { Err(Error::NoShutdown) }
    }

    /// Answers a request about a whole document.
    fn describe(&self, request: Request, work: impl FnOnce(&Document, &str) -> Value) -> Response {
        let Some(uri) = uri(&request.params) else {
            return refusal(request, ErrorCode::InvalidParams, "needs a document");
        };
        Response::new_ok(request.id, self.documents.get(uri).map(|document| work(document, uri)))
    }

    fn rename(&self, request: Request) -> Response {
        let (id, mut objection) = (request.id.clone(), None);
        let response = self.reply(request, |document, at, params| {
            let changes = document.rename(at, params["newName"].as_str().unwrap_or_default());
            let changes = changes.map_err(|reason| objection = Some(reason)).unwrap_or_default();
            protocol::edit(changes, uri(params).unwrap_or_default())
        });
        objection.map_or(response, |reason| Response::new_err(id, ErrorCode::RequestFailed as i32, reason))
    }

    /// Answers a request about a place in a document. There is nothing to say of one that is not open.
    fn reply(&self, request: Request, work: impl FnOnce(&Document, Position, &Value) -> Value) -> Response {
        let (Some(uri), Ok(position)) = (uri(&request.params), from_value(request.params["position"].clone())) else {
            return refusal(request, ErrorCode::InvalidParams, "needs a document and a position");
        };
        Response::new_ok(
            request.id,
            self.documents.get(uri).map(|document| work(document, protocol::position(position), &request.params)),
        )
    }
}

fn uri(params: &Value) -> Option<&str> {
    params["textDocument"]["uri"].as_str()
}

/// Markdown, unless the editor has listed its formats and that is not among them.
fn markup(formats: &Value) -> MarkupKind {
    match formats.as_array() {
        Some(formats) if !formats.contains(&json!("markdown")) => MarkupKind::PlainText,
        _ => MarkupKind::Markdown,
    }
}

fn introduction() -> InitializeResult {
    let legend =
        SemanticTokensLegend { token_types: protocol::COLOURS.map(|it| it.1).into(), token_modifiers: Vec::new() };
    let colours =
        SemanticTokensOptions { legend, full: Some(SemanticTokensFullOptions::Bool(true)), ..Default::default() };
    let capabilities = ServerCapabilities {
        text_document_sync: Some(TextDocumentSyncKind::FULL.into()),
        hover_provider: Some(true.into()),
        completion_provider: Some(CompletionOptions::default()),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        code_action_provider: Some(true.into()),
        semantic_tokens_provider: Some(colours.into()),
        ..Default::default()
    };
    let server = ServerInfo { name: "mundart".into(), version: Some(env!("CARGO_PKG_VERSION").into()) };
    InitializeResult { capabilities, server_info: Some(server) }
}

fn refusal(request: Request, code: ErrorCode, reason: &str) -> Response {
    Response::new_err(request.id, code as i32, format!("{} {reason}", request.method))
}

fn publication(params: Value) -> Notification {
    Notification::new(PublishDiagnostics::METHOD.into(), params)
}

/// For the editor's log: a message that is not even a request has no number to be answered by.
pub(crate) fn complaint(error: &std::io::Error) -> Notification {
    let message = format!("a message could not be read: {error}");
    Notification::new(LogMessage::METHOD.into(), LogMessageParams { typ: MessageType::ERROR, message })
}
