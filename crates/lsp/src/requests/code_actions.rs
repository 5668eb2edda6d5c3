//! `textDocument/codeAction`

use haldi_semantics::{Fix, Origin};
use lsp_types::{CodeAction, CodeActionKind, CodeActionParams, CodeActionResponse, Url};
use tower_lsp::jsonrpc::Result;

use super::diagnostics;
use crate::{convert, server::DocumentRequest, snapshot::View};

impl DocumentRequest for CodeActionParams {
    const NEEDS_MODULES: bool = true;

    fn uri(&self) -> &Url {
        &self.text_document.uri
    }
}

pub(crate) fn actions(
    view: View<'_>,
    params: &CodeActionParams,
) -> Result<Option<CodeActionResponse>> {
    let place = view.place(params.range);
    let is_editable = view.file.origin(&view.db) == Origin::User;
    let mut actions = Vec::new();
    if is_editable && is_wanted(params, &CodeActionKind::QUICKFIX) {
        for it in haldi_ide::quick_fixes(&view.db, view.modules(), place) {
            actions.push(CodeAction {
                is_preferred: (actions.is_empty() && it.diagnostic.is_some()).then_some(true),
                diagnostics: it.diagnostic.map(|it| vec![diagnostics::convert(view, &it)]),
                ..editing(view, CodeActionKind::QUICKFIX, it.fix)
            });
        }
    }
    Ok(Some(actions.into_iter().map(Into::into).collect()))
}

/// Kinds form a hierarchy: asking for `refactor` asks for `refactor.extract` too.
fn is_wanted(params: &CodeActionParams, kind: &CodeActionKind) -> bool {
    let covers = |asked: &CodeActionKind| {
        let rest = kind.as_str().strip_prefix(asked.as_str());
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.') || rest == kind.as_str())
    };
    params.context.only.as_ref().is_none_or(|only| only.iter().any(covers))
}

fn editing(view: View<'_>, kind: CodeActionKind, Fix { title, edits }: Fix) -> CodeAction {
    let edit = convert::workspace_edit(&view, [(view.file, &edits[..])], None);
    CodeAction { title, kind: Some(kind), edit: Some(edit), ..Default::default() }
}
