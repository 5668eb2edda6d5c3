//! `textDocument/codeLens`

use haldi_ide::LensKind;
use haldi_semantics::Origin;
use lsp_types::{CodeLens, CodeLensParams, Range, TextDocumentPositionParams};
use tower_lsp::jsonrpc::Result;

use crate::{
    commands::{self, Goal},
    session::file_path,
    snapshot::View,
};

pub(crate) fn lenses(view: View<'_>, params: &CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
    if !view.options.lenses || view.file.origin(&view.db) != Origin::User {
        return Ok(Some(Vec::new()));
    }
    let uri = &params.text_document.uri;
    let mut lenses = Vec::new();
    for lens in haldi_ide::lenses(&view.db, view.file) {
        let range = view.range(lens.range);
        // Only a file can be run.
        let launch = |title, name, goal: &str| {
            Some(commands::command(
                title,
                name,
                Goal { program: file_path(uri)?, goal: goal.into() },
            ))
        };
        let commands = match &lens.kind {
            LensKind::Goal(goal) => {
                [launch("Run", commands::RUN, goal), launch("Debug", commands::DEBUG, goal)]
            }
            LensKind::Property(name) => [launch("Test", commands::TEST, name), None],
            LensKind::Example(goal) => {
                let here =
                    TextDocumentPositionParams::new(params.text_document.clone(), range.start);
                [
                    Some(commands::command("Evaluate", commands::EVALUATE, here)),
                    launch("Debug", commands::DEBUG, goal),
                ]
            }
        };
        let commands = commands.into_iter().flatten();
        lenses.extend(commands.map(|it| CodeLens { range, command: Some(it), data: None }));
    }
    for (name, line) in haldi_ide::partial_functions(&view.db, view.file) {
        let name = view.range(text_size::TextRange::empty(name.offset)).start;
        let here = TextDocumentPositionParams::new(params.text_document.clone(), name);
        let command = commands::command(commands::FAILURES_TITLE, commands::SHOW_FAILURES, here);
        lenses.push(CodeLens { range: view.range(line), command: Some(command), data: None });
    }
    let faults = view.findings().iter().filter(|it| it.diagnostic.is_error());
    lenses.extend(faults.filter_map(|finding| {
        let goal = finding.counterexample.as_ref()?.goal.clone();
        let title = format!("Debug {}", abridged(&goal));
        let command =
            commands::command(&title, commands::DEBUG, Goal { program: file_path(uri)?, goal });
        let start = view.range(finding.diagnostic.range).start;
        Some(CodeLens { range: Range::new(start, start), command: Some(command), data: None })
    }));
    Ok(Some(lenses))
}

fn abridged(goal: &str) -> String {
    const LONGEST: usize = 60;
    goal.char_indices()
        .nth(LONGEST)
        .map_or(goal.to_owned(), |(end, _)| format!("{}…", &goal[..end]))
}
