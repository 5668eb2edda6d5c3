//! Every request at random positions. None may fail, but for a refusal with a reason.

use std::path::{Path, PathBuf};

use anyhow::Result;
use fastrand::Rng;
use serde_json::{Value, json};

use super::{
    client::{Client, Reply, end_of, uri},
    root_of,
};

/// Half of them in the intact file, and half in the file cut off a little after the position.
const POSITIONS_PER_FILE: usize = 40;

const ABOUT_DOCUMENTS: [&str; 6] = [
    "textDocument/codeLens",
    "textDocument/diagnostic",
    "textDocument/documentSymbol",
    "textDocument/foldingRange",
    "textDocument/formatting",
    "textDocument/semanticTokens/full",
];

const ABOUT_PLACES: [&str; 19] = [
    "callHierarchy/incomingCalls",
    "callHierarchy/outgoingCalls",
    "haldi/definitionalTree",
    "textDocument/codeAction",
    "textDocument/completion",
    "textDocument/definition",
    "textDocument/documentHighlight",
    "textDocument/hover",
    "textDocument/implementation",
    "textDocument/inlayHint",
    "textDocument/prepareCallHierarchy",
    "textDocument/prepareRename",
    "textDocument/references",
    "textDocument/rename",
    "textDocument/selectionRange",
    "textDocument/semanticTokens/range",
    "textDocument/signatureHelp",
    "textDocument/typeDefinition",
    "workspace/symbol",
];

/// Returns how many requests failed.
pub(super) fn run(
    haldi: &Path,
    files: &[PathBuf],
    count: usize,
    random: &mut Rng,
) -> Result<usize> {
    let (mut sent, mut failed) = (0, 0);
    for first in (0..count).step_by(POSITIONS_PER_FILE) {
        let file = &files[random.usize(..files.len())];
        let (mut client, uri) = (Client::start(haldi, root_of(file))?, uri(file)?);
        let whole = client.text(&uri)?;
        for index in 0..POSITIONS_PER_FILE.min(count - first) {
            let start = whole.floor_char_boundary(random.usize(..=whole.len()));
            let end = whole.floor_char_boundary(start + random.choice([0, 0, 5, 40]).unwrap_or(0));
            let is_cut = index >= POSITIONS_PER_FILE / 2;
            let is_new_text = is_cut || index == 0;
            if is_new_text {
                client.set_text(&uri, if is_cut { &whole[..end] } else { &whole })?;
            }
            let params = params(uri.as_str(), &whole, start, end, random);
            for method in ABOUT_PLACES.iter().chain(ABOUT_DOCUMENTS.iter().filter(|_| is_new_text))
            {
                sent += 1;
                if let Reply::Failed(cause) = client.request(method, params.clone())? {
                    failed += 1;
                    let state = if is_cut { "cut off at the end" } else { "intact" };
                    println!(
                        "{method} at bytes {start}..{end} of {}, {state}: {cause}",
                        file.display()
                    );
                }
            }
        }
    }
    println!("{count} positions, {sent} requests, {failed} failed");
    Ok(failed)
}

/// Every request takes what it needs from these, and passes over the rest.
fn params(uri: &str, text: &str, start: usize, end: usize, random: &mut Rng) -> Value {
    let position = end_of(&text[..start]);
    let range = json!({ "start": position, "end": end_of(&text[..end]) });
    json!({
        "textDocument": { "uri": uri },
        "position": position,
        "positions": [position],
        "range": range,
        "context": { "diagnostics": [], "includeDeclaration": true, "triggerKind": 1, "isRetrigger": false },
        "item": { "name": "", "kind": 12, "uri": uri, "range": range, "selectionRange": range },
        "newName": random.choice(["x", "aLongerName", "Other", "<+>"]),
        "options": { "tabSize": 2, "insertSpaces": true },
        "query": &text[start..end],
        "format": random.choice(["text", "json", "dot", "svg"]),
        "refined": random.bool(),
    })
}
