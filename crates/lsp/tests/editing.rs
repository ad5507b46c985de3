//! Whole conversations with the server. The expectations are model-derived from the protocol.

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use mundart_dialect::{BASICODE, DIALECTS, Dialect, EUMEL, PC100, RDK, SCP};
use mundart_lsp::{Error, serve_on};
use serde_json::{Value, json};
use std::thread::JoinHandle;
use std::time::Duration;

const URI: &str = "file:///p.bas";

struct Editor {
    connection: Connection,
    server: JoinHandle<Result<(), Error>>,
}

impl Editor {
    fn connect(dialect: Option<&'static Dialect>) -> Self {
        let (connection, other) = Connection::memory();
        Self { connection, server: std::thread::spawn(move || serve_on(&other, dialect)) }
    }

    /// With the diagnostics of `text`.
    fn open(dialect: Option<&'static Dialect>, text: &str) -> (Self, Value) {
        let editor = Self::connect(dialect);
        editor.ask("initialize", json!({"capabilities": {}}));
        let document = json!({"uri": URI, "languageId": "basic", "version": 1, "text": text});
        editor.tell("textDocument/didOpen", json!({"textDocument": document}));
        let diagnostics = editor.diagnostics();
        (editor, diagnostics)
    }

    fn receive(&self) -> Message {
        self.connection.receiver.recv_timeout(Duration::from_secs(60)).unwrap()
    }

    fn tell(&self, method: &str, params: Value) {
        self.connection.sender.send(Notification::new(method.into(), params).into()).unwrap();
    }

    fn ask(&self, method: &str, params: Value) -> Response {
        self.connection.sender.send(Request::new(1.into(), method.into(), params).into()).unwrap();
        let Message::Response(response) = self.receive() else { panic!("no response") };
        response
    }

    fn diagnostics(&self) -> Value {
        let Message::Notification(it) = self.receive() else { panic!("no diagnostics") };
        it.params["diagnostics"].clone()
    }

    fn change(&self, text: &str) -> Value {
        let change = json!({"textDocument": {"uri": URI, "version": 2}, "contentChanges": [{"text": text}]});
        self.tell("textDocument/didChange", change);
        self.diagnostics()
    }

    fn at(&self, what: &str, line: u32, character: u32) -> Value {
        let params = json!({
            "textDocument": {"uri": URI},
            "position": {"line": line, "character": character},
            "context": {"includeDeclaration": true, "triggerKind": 1},
        });
        self.ask(&format!("textDocument/{what}"), params).result.unwrap()
    }
}

fn range(line: u32, start: u32, end: u32) -> Value {
    json!({"start": {"line": line, "character": start}, "end": {"line": line, "character": end}})
}

fn each<'a>(list: &'a Value, field: &str) -> Vec<&'a Value> {
    list.as_array().unwrap().iter().map(|it| &it[field]).collect()
}

#[test]
fn diagnostics_follow_the_text() {
    let (editor, found) = Editor::open(None, "10 PRINT\r\n\r\n20 GOTO 99\r\nPRINT");
    assert_eq!(each(&found, "code"), ["unreadable", "undefined-line"]);
    assert_eq!(each(&found, "range"), [&range(3, 0, 5), &range(2, 8, 10)]);
    assert_eq!(editor.change("10 FORI=1TO2:NEXT"), json!([]));
    assert_eq!(editor.change("10 FORI=1TO2")[0]["source"], "mundart pc100");
    editor.tell("textDocument/didClose", json!({"textDocument": {"uri": URI}}));
    assert_eq!((editor.diagnostics(), editor.at("hover", 0, 4)), (json!([]), Value::Null));
}

#[test]
fn columns_are_utf16_units() {
    let (editor, found) = Editor::open(Some(&SCP), "10 PRINT \"\u{E4}\u{1F600}\";AB:NEXT\n20 PRINT 1,\n\rAB\n30 AB=1");
    assert_eq!(found[0]["range"], range(0, 18, 22));
    assert_eq!(each(&editor.at("references", 0, 15), "range"), [&range(0, 15, 17), &range(3, 0, 2), &range(4, 3, 5)]);
}

#[test]
fn lines_and_functions_lead_to_their_definitions() {
    let (editor, _) = Editor::open(Some(&PC100), "10 GOSUB300:PRINTFNA(1):GOTO300\n300 DEFFNA(X)=X:RETURN");
    assert_eq!(editor.at("definition", 0, 9)["range"], range(1, 0, 3));
    assert_eq!(editor.at("definition", 0, 19)["range"], range(1, 7, 10));
    assert_eq!(each(&editor.at("references", 1, 1), "range"), [&range(0, 8, 11), &range(0, 28, 31), &range(1, 0, 3)]);
    assert_eq!(editor.at("definition", 0, 4), Value::Null);
}

#[test]
fn hover_explains_words_in_their_dialect() {
    for (dialect, text, character, expected) in [
        (&PC100, "10 FORI=1TO2:NEXT", 9, Some("at least once")),
        (&SCP, "10 GOTO 20\n20 REM THERE", 8, Some("REM THERE")),
        (&SCP, "10 PRINT \"GOTO\"", 11, None),
        (&BASICODE, "1010 GOSUB 260", 12, Some("`RV`")),
        (&EUMEL, "10 read: 1, a", 4, Some("of a file")),
        (&RDK, "10 PRINT RND(6)", 10, Some("from 1 to n")),
    ] {
        let hover = Editor::open(Some(dialect), text).0.at("hover", 0, character);
        let shown = hover["contents"]["value"].as_str();
        assert!(expected.map_or(shown.is_none(), |part| shown.unwrap().contains(part)), "{text}: {hover}");
    }
}

#[test]
fn completion_offers_keywords_and_names() {
    let items = Editor::open(Some(&PC100), "10 SPEED=1\n20 PRI").0.at("completion", 1, 6);
    let offers = |word: &str| each(&items, "label").contains(&&json!(word));
    assert_eq!(["PRINT", "SPEED", "WHILE", "PRI"].map(offers), [true, true, false, false]);
}

#[test]
fn no_state_of_typing_ends_it() {
    let text =
        "10 DEF FNA(X)=\"\u{E4}\u{1F600}:\u{E4}'\n20 FOR SCORE=1E TO @(2);GO TO 1 0,\0 &H\n\r NEXT:DATA \"\x1A 9";
    for dialect in DIALECTS {
        let (editor, _) = Editor::open(Some(dialect), "");
        for (end, _) in text.char_indices() {
            editor.change(&text[..end]);
            for what in ["hover", "definition", "references"] {
                editor.at(what, 1, end as u32 / 2);
            }
        }
        editor.at("completion", u32::MAX, u32::MAX);
    }
}

#[test]
fn bad_requests_are_refused_and_the_next_is_served() {
    let editor = Editor::connect(None);
    let code = |method, params| editor.ask(method, params).error.map(|error| error.code);
    assert_eq!(code("textDocument/hover", json!({})), Some(ErrorCode::ServerNotInitialized as i32));
    assert_eq!(code("initialize", json!({})), None);
    editor.tell("textDocument/didOpen", json!(7));
    editor.tell("no/such", json!({}));
    assert_eq!(code("no/such", json!({})), Some(ErrorCode::MethodNotFound as i32));
    assert_eq!(code("textDocument/hover", json!([1])), Some(ErrorCode::InvalidParams as i32));
    assert_eq!(code("shutdown", Value::Null), None);
    assert_eq!(code("shutdown", Value::Null), Some(ErrorCode::InvalidRequest as i32));
    editor.tell("exit", Value::Null);
    assert!(editor.server.join().unwrap().is_ok());
}

#[test]
fn exit_without_shutdown_is_an_error() {
    let editor = Editor::connect(None);
    editor.tell("exit", Value::Null);
    assert!(matches!(editor.server.join().unwrap(), Err(Error::NoShutdown)));
}

/// `text` after the changes of a workspace edit, each of which is within one row.
fn edited(text: &str, edit: &Value) -> String {
    let mut rows: Vec<String> = text.split('\n').map(Into::into).collect();
    for change in edit["changes"][URI].as_array().unwrap().iter().rev() {
        let number = |end: &str, part: &str| change["range"][end][part].as_u64().unwrap() as usize;
        let columns = number("start", "character")..number("end", "character");
        rows[number("start", "line")].replace_range(columns, change["newText"].as_str().unwrap());
    }
    rows.join("\n")
}

#[test]
fn a_name_or_a_number_is_changed_everywhere_unless_that_would_change_the_program() {
    let text = "10 dim A(3):A=1:print \"A\";a;A(A);BC\n20 goto 10";
    let (editor, _) = Editor::open(Some(&PC100), text);
    let rename = |character: u32, name: &str| {
        let params =
            json!({"textDocument": {"uri": URI}, "position": {"line": 0, "character": character}, "newName": name});
        editor.ask("textDocument/rename", params).result.map(|edit| edited(text, &edit))
    };
    assert_eq!(rename(12, "N").unwrap(), "10 dim A(3):N=1:print \"A\";N;A(N);BC\n20 goto 10");
    assert_eq!(rename(0, "15").unwrap(), text.replace("10", "15"));
    for (character, name) in
        [(12, "BCD"), (12, "TOTAL"), (12, "A$"), (12, "1"), (12, ""), (0, "20"), (0, "30"), (18, "X")]
    {
        assert_eq!(rename(character, name), None, "{name}");
    }
}

#[test]
fn renumbering_is_offered_and_leaves_the_rest_of_the_text_alone() {
    let text = "Title\n1  gosub 7:rem 7\n\n7 if a then 1 else  return";
    let (editor, _) = Editor::open(Some(&SCP), text);
    let actions = || editor.at("codeAction", 0, 0);
    assert_eq!(edited(text, &actions()[0]["edit"]), "Title\n10  gosub 20:rem 7\n\n20 if a then 10 else  return");
    for text in ["10 GOTO 20\n20 END", "1 GOTO 20\n2 END"] {
        editor.change(text);
        assert_eq!(actions(), json!([]), "{text}");
    }
}

#[test]
fn tiny_basic_is_renumbered_unless_a_jump_is_worked_out() {
    let text = "1 GOS.700 ;IF A#700G.1\n2 P.\"GOTO 700\";GOTO 2\n700 R.";
    let (editor, _) = Editor::open(Some(&RDK), text);
    let actions = || editor.at("codeAction", 0, 0);
    assert_eq!(edited(text, &actions()[0]["edit"]), "10 GOS.30 ;IF A#700G.10\n20 P.\"GOTO 700\";GOTO 20\n30 R.");
    editor.change("1 GOTO A*7\n7 STOP");
    assert_eq!(actions(), json!([]));
}

#[test]
fn eumel_is_renumbered_with_its_leading_zeros_and_without_its_elan() {
    let program = |[a, b, c, d, e]: [&str; 5]| {
        format!(
            "{a:0>5} :\"## 3\"\n{b} ON 2 GO TO {c}, {d}\n\n{c} CALL put (\n     3)\n{d} DISP USING {a},3\n{e} END\n"
        )
    };
    let text = program(["1", "2", "3", "4", "5"]);
    let actions = Editor::open(Some(&EUMEL), &text).0.at("codeAction", 0, 0);
    assert_eq!(edited(&text, &actions[0]["edit"]), program(["10", "20", "30", "40", "50"]));
}

#[test]
fn colours_and_symbols() {
    let (editor, _) = Editor::open(Some(&SCP), "10 DEF FNA(X)=2:GOSUB 20\n20 B$(1)=\"C\" 'D");
    let first_row = [0, 0, 2, 0, 0, 0, 3, 3, 1, 0];
    let tokens: Vec<u32> = serde_json::from_value(editor.at("semanticTokens/full", 0, 0)["data"].clone()).unwrap();
    assert!(tokens.starts_with(&first_row) && tokens.ends_with(&[0, 3, 3, 3, 0, 0, 4, 2, 4, 0]), "{tokens:?}");
    let symbols = editor.at("documentSymbol", 0, 0);
    assert_eq!(each(&symbols, "name"), ["GOSUB 20", "X", "B$", "FNA"]);
    assert_eq!(symbols[0]["location"]["range"], range(1, 0, 2));
}
