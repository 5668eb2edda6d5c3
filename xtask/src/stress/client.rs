//! A client that makes one request at a time, and counts columns in bytes.

use std::{
    collections::HashMap,
    io::{BufRead, BufReader, Read, Write},
    path::Path,
    process::{Child, ChildStdin, ChildStdout, Stdio},
    time::Instant,
};

use anyhow::{Context, Result, anyhow};
use lsp_types::{Position, Url};
use serde_json::{Value, json};

use crate::shell::command;

/// The code of a request that is refused with a reason, as a renaming may be.
const REFUSED: i64 = -32803;

pub(super) struct Client {
    server: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    /// The text and the version of each open document.
    documents: HashMap<Url, (String, u32)>,
    /// The files whose diagnostics were pushed, and that no one has asked about yet.
    published: Vec<Url>,
    /// When the last message left, and when the last was there in full. Encoding and decoding them
    /// is the client's own time.
    pub(super) last_departure: Instant,
    pub(super) last_arrival: Instant,
}

pub(super) enum Reply {
    Result(Value),
    Refused(String),
    Failed(String),
}

impl Client {
    /// With all hints, and with no work in the background.
    pub(super) fn start(haldi: &Path, root: &Path) -> Result<Client> {
        let options = json!({ "checkWorkspace": false, "inlayHints": { "parameters": true } });
        Client::with_options(haldi, root, options)
    }

    pub(super) fn with_options(haldi: &Path, root: &Path, options: Value) -> Result<Client> {
        let mut server =
            command(haldi).arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let input = server.stdin.take().context("no pipe")?;
        let output = BufReader::new(server.stdout.take().context("no pipe")?);
        let (documents, published) = Default::default();
        let [last_departure, last_arrival] = [Instant::now(); 2];
        let mut client =
            Client { server, input, output, documents, published, last_departure, last_arrival };
        let capabilities = json!({
            "general": { "positionEncodings": ["utf-8"] },
            "textDocument": { "diagnostic": {} },
            "workspace": {
                "diagnostics": { "refreshSupport": true },
                "workspaceEdit": { "documentChanges": true, "resourceOperations": ["rename"] },
            },
        });
        let params = json!({ "capabilities": capabilities, "rootUri": uri(root)?, "initializationOptions": options });
        client.result("initialize", params)?;
        client.send(json!({ "method": "initialized", "params": {} }))?;
        Ok(client)
    }

    /// That of the buffer, or else of the file.
    pub(super) fn text(&self, uri: &Url) -> Result<String> {
        match self.documents.get(uri) {
            Some((text, _)) => Ok(text.clone()),
            None => {
                Ok(std::fs::read_to_string(uri.to_file_path().map_err(|()| anyhow!("{uri}"))?)?)
            }
        }
    }

    pub(super) fn set_text(&mut self, uri: &Url, text: &str) -> Result<()> {
        let version = self.documents.get(uri).map_or(1, |(_, version)| version + 1);
        self.documents.insert(uri.clone(), (text.into(), version));
        self.send(match version {
            1 => json!({ "method": "textDocument/didOpen", "params": {
                "textDocument": { "uri": uri, "languageId": "curry", "version": 1, "text": text },
            }}),
            _ => json!({ "method": "textDocument/didChange", "params": {
                "textDocument": { "uri": uri, "version": version },
                "contentChanges": [{ "text": text }],
            }}),
        })
    }

    pub(super) fn errors(&mut self, uri: &Url) -> Result<Vec<String>> {
        let report =
            self.result("textDocument/diagnostic", json!({ "textDocument": { "uri": uri } }))?;
        let errors =
            report["items"].as_array().into_iter().flatten().filter(|it| it["severity"] == 1);
        Ok(errors
            .map(|it| format!("{uri}:{}: {}", it["range"]["start"]["line"], it["message"]))
            .collect())
    }

    pub(super) fn result(&mut self, method: &str, params: Value) -> Result<Value> {
        match self.request(method, params)? {
            Reply::Result(result) => Ok(result),
            Reply::Refused(cause) | Reply::Failed(cause) => Err(anyhow!("{method}: {cause}")),
        }
    }

    pub(super) fn request(&mut self, method: &str, params: Value) -> Result<Reply> {
        self.send(json!({ "id": 0, "method": method, "params": params }))?;
        loop {
            let mut message =
                self.receive().with_context(|| format!("the server ended in {method}"))?;
            let cause = message["error"]["message"].as_str().map(String::from);
            match (message.get("method"), message.get("id"), cause) {
                (Some(_), Some(id), _) => self.send(json!({ "id": id, "result": null }))?,
                (Some(_), None, _) => {}
                (None, _, None) => return Ok(Reply::Result(message["result"].take())),
                (None, _, Some(cause)) if message["error"]["code"] == REFUSED => {
                    return Ok(Reply::Refused(cause));
                }
                (None, _, Some(cause)) => return Ok(Reply::Failed(cause)),
            }
        }
    }

    pub(super) fn next_published(&mut self) -> Result<Url> {
        loop {
            if let Some(uri) = self.published.pop() {
                return Ok(uri);
            }
            self.receive()?;
        }
    }

    /// What the server has now, and the most that it has had.
    pub(super) fn memory(&self) -> String {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.server.id()));
        let megabytes = |field| {
            let line = status.as_ref().ok()?.lines().find_map(|line| line.strip_prefix(field))?;
            Some(line.trim_end_matches("kB").trim().parse::<u64>().ok()? * 1024 / 1_000_000)
        };
        match megabytes("VmRSS:").zip(megabytes("VmHWM:")) {
            Some((now, peak)) => format!("{now} MB, and {peak} MB at most"),
            None => "measured on Linux only".into(),
        }
    }

    fn send(&mut self, mut message: Value) -> Result<()> {
        message["jsonrpc"] = "2.0".into();
        let body = message.to_string();
        self.last_departure = Instant::now();
        Ok(self
            .input
            .write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?)
    }

    fn receive(&mut self) -> Result<Value> {
        let mut header = String::new();
        self.output.read_line(&mut header)?;
        let length: usize = header.trim_start_matches("Content-Length:").trim().parse()?;
        let mut body = vec![0; "\r\n".len() + length];
        self.output.read_exact(&mut body)?;
        self.last_arrival = Instant::now();
        let message: Value = serde_json::from_slice(&body)?;
        if message["method"] == "textDocument/publishDiagnostics" {
            self.published.push(serde_json::from_value(message["params"]["uri"].clone())?);
        }
        Ok(message)
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

pub(super) fn uri(path: &Path) -> Result<Url> {
    Url::from_file_path(path).map_err(|()| anyhow!("{} is not absolute", path.display()))
}

/// The position at the end of a text.
pub(super) fn end_of(text: &str) -> Position {
    let last_line = text.rsplit('\n').next().unwrap_or_default();
    Position::new(text.matches('\n').count() as u32, last_line.len() as u32)
}
