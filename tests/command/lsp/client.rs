//! A stand-in for an editor, which talks to a real `sixmat lsp`.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout};

use serde_json::{Value, json};

use crate::support::{Scratch, command};

pub struct Client {
    pub scratch: Scratch,
    server: Child,
    output: BufReader<ChildStdout>,
    /// The latest diagnostics of each document.
    published: HashMap<String, Value>,
    /// How many times diagnostics have been published.
    pub publications: usize,
}

impl Client {
    /// Starts a server, and says nothing to it.
    pub fn start(scratch: Scratch) -> Client {
        let mut server = command(&scratch.path(""), &["lsp"]);
        server.env("XDG_CACHE_HOME", scratch.path(".cache"));
        let mut server = server.spawn().unwrap();
        Client {
            scratch,
            output: BufReader::new(server.stdout.take().unwrap()),
            server,
            published: HashMap::new(),
            publications: 0,
        }
    }

    /// A ready server, in a workspace whose instruction file `my rules.g` holds `rules`.
    pub fn with_rules(rules: &str) -> Client {
        Client::able(
            Scratch::with("my rules.g", rules),
            modern(),
            &["my rules.g"],
        )
        .0
    }

    /// A ready server for a client with `capabilities`, and the server's own.
    pub fn able(scratch: Scratch, capabilities: Value, macros: &[&str]) -> (Client, Value) {
        let mut client = Client::start(scratch);
        let options = json!({ "macros": macros });
        let params = json!({ "capabilities": capabilities, "rootUri": client.uri(""), "initializationOptions": options });
        let result = client.request("initialize", params)["result"].take();
        assert_eq!(result["serverInfo"]["name"], "sixmat");
        client.notify("initialized", json!({}));
        (client, result["capabilities"].clone())
    }

    pub fn uri(&self, name: &str) -> String {
        let folder = self.scratch.path("").canonicalize().unwrap();
        format!("file://{}", folder.join(name).display()).replace(' ', "%20")
    }

    pub fn send(&mut self, body: &str) {
        let frame = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        let input = self.server.stdin.as_mut().unwrap();
        input.write_all(frame.as_bytes()).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    /// The whole response to a request.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let request = json!({ "jsonrpc": "2.0", "id": 1, "method": method, "params": params });
        self.send(&request.to_string());
        self.response()
    }

    /// The next response. Diagnostics that come before it are noted.
    pub fn response(&mut self) -> Value {
        loop {
            let message = self.receive();
            if message["method"] == "textDocument/publishDiagnostics" {
                let params = &message["params"];
                let uri = params["uri"].as_str().unwrap().to_owned();
                self.published.insert(uri, params["diagnostics"].clone());
                self.publications += 1;
            } else if message["method"].is_null() {
                return message;
            }
        }
    }

    fn receive(&mut self) -> Value {
        let mut header = String::new();
        self.output.read_line(&mut header).unwrap();
        self.output.read_line(&mut header).unwrap();
        let length = header.trim().strip_prefix("Content-Length: ").unwrap();
        let mut body = vec![0; length.parse().unwrap()];
        self.output.read_exact(&mut body).unwrap();
        serde_json::from_slice(&body).unwrap()
    }

    /// The result of the request `textDocument/{method}` about the document `name`.
    pub fn ask(&mut self, method: &str, name: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": self.uri(name) });
        let response = self.request(&format!("textDocument/{method}"), params);
        assert!(response["error"].is_null(), "{response}");
        response["result"].clone()
    }

    pub fn ask_at(&mut self, method: &str, name: &str, line: u32, character: u32) -> Value {
        let position = json!({ "line": line, "character": character });
        self.ask(method, name, json!({ "position": position }))
    }

    pub fn format(&mut self, name: &str) -> Value {
        let options = json!({ "tabSize": 4, "insertSpaces": true });
        self.ask("formatting", name, json!({ "options": options }))
    }

    pub fn open(&mut self, name: &str, text: &str) {
        let item = json!({ "uri": self.uri(name), "languageId": "", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": item }));
    }

    /// Replaces `range`, or the whole text if that is null.
    pub fn edit(&mut self, name: &str, range: &Value, text: &str) {
        let document = json!({ "uri": self.uri(name), "version": 2 });
        let changes = json!([{ "range": range, "text": text }]);
        let params = json!({ "textDocument": document, "contentChanges": changes });
        self.notify("textDocument/didChange", params);
    }

    pub fn close(&mut self, name: &str) {
        let document = json!({ "uri": self.uri(name) });
        self.notify("textDocument/didClose", json!({ "textDocument": document }));
    }

    /// The diagnostics of `name`, once the server has caught up.
    pub fn diagnostics(&mut self, name: &str) -> Value {
        // They are published after a batch, and the first request may be part of that batch.
        for _ in 0..2 {
            self.request("test/wait", Value::Null);
        }
        self.published[&self.uri(name)].clone()
    }

    /// Says `exit`, and gives the exit status.
    pub fn exit(mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }
}

/// The capabilities of an editor that takes everything.
pub fn modern() -> Value {
    json!({ "textDocument": {
        "hover": { "contentFormat": ["markdown", "plaintext"] },
        "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
        "codeAction": { "codeActionLiteralSupport": {} },
        "publishDiagnostics": { "relatedInformation": true },
        "rename": { "prepareSupport": true },
    } })
}

pub fn range(start: (u32, u32), end: (u32, u32)) -> Value {
    let position = |(line, character)| json!({ "line": line, "character": character });
    json!({ "start": position(start), "end": position(end) })
}

/// One field of each element of a list.
pub fn each(list: &Value, field: &str) -> Value {
    let elements = list.as_array().unwrap().iter();
    elements.map(|element| element[field].clone()).collect()
}
