//! Random renamings, one on top of the other. No file of the package may get a further error.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use fastrand::Rng;
use lsp_types::{
    DocumentChangeOperation, OneOf, Position, ResourceOp, SemanticTokens, TextDocumentEdit, Url,
};
use serde_json::json;

use super::{
    client::{Client, Reply, uri},
    root_of,
};

const ATTEMPTS_PER_FILE: usize = 5;
/// In the server's legend, the types from `namespace` to `operator` can be names.
const NAME_TYPES: std::ops::RangeInclusive<u32> = 0..=10;
const DEFAULT_LIBRARY: u32 = 1 << 1;

/// Returns how many renamings broke something.
pub(super) fn run(
    haldi: &Path,
    files: &[PathBuf],
    count: usize,
    random: &mut Rng,
) -> Result<usize> {
    let (mut done, mut refused, mut failed, mut edited) = (0, 0, 0, 0);
    while done < count {
        let file = &files[random.usize(..files.len())];
        let root = root_of(file);
        let neighbours = files.iter().filter(|it| root_of(it) == root).map(|it| uri(it));
        let mut checked = neighbours.collect::<Result<Vec<_>>>()?;
        let (mut client, uri) = (Client::start(haldi, root)?, uri(file)?);
        if !client.errors(&uri)?.is_empty() {
            continue;
        }
        let before = errors(&mut client, &checked)?;
        for _ in 0..ATTEMPTS_PER_FILE.min(count - done) {
            let Some((position, old)) = random_name(&mut client, &uri, random)? else { break };
            let new = new_name(&old, random);
            let what = format!("`{old}` to `{new}` at {}:{}", file.display(), position.line + 1);
            let params =
                json!({ "textDocument": { "uri": uri }, "position": position, "newName": new });
            let mut edit = match client.request("textDocument/rename", params)? {
                Reply::Result(edit) => edit,
                Reply::Refused(reason) => {
                    println!("refused {what}: {reason}");
                    refused += 1;
                    continue;
                }
                Reply::Failed(cause) => anyhow::bail!("{what}: {cause}"),
            };
            let changes: Vec<_> = serde_json::from_value(edit["documentChanges"].take())?;
            let has_moved = changes.iter().any(|it| matches!(it, DocumentChangeOperation::Op(_)));
            edited += changes.len();
            changes.into_iter().try_for_each(|it| apply(&mut client, &mut checked, it))?;
            done += 1;
            let after = errors(&mut client, &checked)?;
            if after.len() > before.len() {
                let new_errors: Vec<_> = after.iter().filter(|it| !before.contains(it)).collect();
                println!("BROKEN by {what}: {new_errors:#?}");
                failed += 1;
            }
            // The old file of a module is still on the disk, which is only read.
            if has_moved || after.len() > before.len() {
                break;
            }
        }
    }
    println!(
        "{done} renamings changed {edited} files, {refused} more were refused, {failed} broke code"
    );
    Ok(failed)
}

fn errors(client: &mut Client, files: &[Url]) -> Result<Vec<String>> {
    Ok(files.iter().map(|it| client.errors(it)).collect::<Result<Vec<_>>>()?.concat())
}

fn random_name(
    client: &mut Client,
    uri: &Url,
    random: &mut Rng,
) -> Result<Option<(Position, String)>> {
    let document = json!({ "textDocument": { "uri": uri } });
    let tokens = client.result("textDocument/semanticTokens/full", document)?;
    let (mut names, mut position) = (Vec::new(), Position::default());
    for token in serde_json::from_value::<SemanticTokens>(tokens)?.data {
        let from = if token.delta_line == 0 { position.character } else { 0 };
        position = Position::new(position.line + token.delta_line, from + token.delta_start);
        if NAME_TYPES.contains(&token.token_type)
            && token.token_modifiers_bitset & DEFAULT_LIBRARY == 0
        {
            names.push((position, token.length as usize));
        }
    }
    random.shuffle(&mut names);
    let text = client.text(uri)?;
    for (position, length) in names {
        let params = json!({ "textDocument": { "uri": uri }, "position": position });
        if let Reply::Result(_) = client.request("textDocument/prepareRename", params)? {
            return Ok(Some((position, text[offset(&text, position)..][..length].to_owned())));
        }
    }
    Ok(None)
}

/// Of the same case as the old one. A short one is likely to be taken, which tries the refusals.
fn new_name(old: &str, random: &mut Rng) -> String {
    let length = random.choice([0, 1, 2, 8, 20]).unwrap_or(0);
    let first = match old.chars().next() {
        Some(it) if it.is_uppercase() => random.uppercase(),
        Some(it) if it.is_alphabetic() => random.lowercase(),
        _ => return format!("<{}>", "%".repeat(length)),
    };
    [first].into_iter().chain((0..length).map(|_| random.lowercase())).collect()
}

fn apply(
    client: &mut Client,
    checked: &mut Vec<Url>,
    change: DocumentChangeOperation,
) -> Result<()> {
    match change {
        DocumentChangeOperation::Edit(TextDocumentEdit { text_document, edits }) => {
            let mut text = client.text(&text_document.uri)?;
            for edit in edits.into_iter().rev() {
                let OneOf::Left(edit) = edit else { continue };
                let range = offset(&text, edit.range.start)..offset(&text, edit.range.end);
                text.replace_range(range, &edit.new_text);
            }
            client.set_text(&text_document.uri, &text)
        }
        DocumentChangeOperation::Op(operation) => {
            let moved = if let ResourceOp::Rename(it) = operation { Some(it) } else { None };
            let moved = moved.context("a renaming may only move files")?;
            checked.retain(|it| *it != moved.old_uri);
            checked.push(moved.new_uri.clone());
            let text = client.text(&moved.old_uri)?;
            client.set_text(&moved.old_uri, "")?;
            client.set_text(&moved.new_uri, &text)
        }
    }
}

fn offset(text: &str, position: Position) -> usize {
    let lines = text.split_inclusive('\n').take(position.line as usize);
    lines.map(str::len).sum::<usize>() + position.character as usize
}
