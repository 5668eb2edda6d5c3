//! `textDocument/codeAction`

use haldi_ide::Operation;
use haldi_semantics::{Fix, Origin};
use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, CodeActionResponse, Command,
    TextDocumentPositionParams, Url,
};
use serde_json::json;
use text_size::TextRange;
use tower_lsp::jsonrpc::Result;

use super::{
    definitional_tree::{Format, TreeParams},
    diagnostics,
};
use crate::{
    commands::{EVALUATE, FAILURES_TITLE, SHOW_FAILURES, SHOW_TERMINATION, SHOW_TREE, command},
    convert,
    server::DocumentRequest,
    snapshot::View,
};

/// Quick fixes, and then the refactorings.
pub(crate) const KINDS: [CodeActionKind; 4] = [
    CodeActionKind::QUICKFIX,
    CodeActionKind::REFACTOR_EXTRACT,
    CodeActionKind::REFACTOR_INLINE,
    CodeActionKind::REFACTOR_REWRITE,
];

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
        actions.extend(corrections(view, place.range));
        for it in haldi_ide::quick_fixes(&view.db, view.modules(), place) {
            actions.push(CodeAction {
                is_preferred: (actions.is_empty() && it.diagnostic.is_some()).then_some(true),
                diagnostics: it.diagnostic.map(|it| vec![diagnostics::convert(view, &it)]),
                ..editing(view, CodeActionKind::QUICKFIX, it.fix)
            });
        }
    }
    if !view.is_curry() {
        return Ok(Some(actions.into_iter().map(Into::into).collect()));
    }
    let refactoring_kinds = &KINDS[1..];
    if is_editable && refactoring_kinds.iter().any(|kind| is_wanted(params, kind)) {
        let fixes = haldi_ide::refactorings(&view.db, place, &view.workbench).into_iter();
        let fixes = fixes.chain(haldi_ide::complement(&view.db, view.position(params.range.start)));
        let fixes = fixes.map(|fix| (refactoring_kind(&fix), fix));
        let wanted = fixes.filter(|(kind, _)| is_wanted(params, kind));
        actions.extend(wanted.map(|(kind, fix)| editing(view, kind, fix)));
    }
    let commands =
        if params.context.only.is_none() { commands_at(view, params) } else { Vec::new() };
    let actions = actions.into_iter().map(Into::into);
    Ok(Some(actions.chain(commands.into_iter().map(Into::into)).collect()))
}

/// None is preferred, since an editor may apply a preferred fix unseen, and these change the meaning.
fn corrections(view: View<'_>, range: TextRange) -> Vec<CodeAction> {
    let (mut actions, mut offered) = (Vec::new(), Vec::new());
    let diagnostics = view.findings().iter().map(|it| &it.diagnostic);
    for diagnostic in diagnostics.filter(|it| it.range.intersect(range).is_some()) {
        for fix in &diagnostic.fixes {
            if !offered.contains(&fix) {
                offered.push(fix);
                actions.push(CodeAction {
                    diagnostics: Some(vec![diagnostics::convert(view, diagnostic)]),
                    data: Some(json!({ "correction": true })),
                    ..editing(view, CodeActionKind::QUICKFIX, fix.clone())
                });
            }
        }
    }
    actions
}

fn refactoring_kind(fix: &Fix) -> CodeActionKind {
    match fix.title.split(' ').next() {
        Some("Extract") => CodeActionKind::REFACTOR_EXTRACT,
        Some("Unfold") => CodeActionKind::REFACTOR_INLINE,
        _ => CodeActionKind::REFACTOR_REWRITE,
    }
}

/// These are actions too because many editors show no lenses, and have no other way to a command.
fn commands_at(view: View<'_>, params: &CodeActionParams) -> Vec<Command> {
    let (document, position) = (&params.text_document, params.range.start);
    let show_tree = |title, refined| {
        let params =
            TreeParams { text_document: document.clone(), position, refined, format: Format::Text };
        command(title, SHOW_TREE, params)
    };
    let here = TextDocumentPositionParams::new(document.clone(), position);
    if haldi_ide::is_example(&view.db, view.position(position)) {
        vec![command("Evaluate", EVALUATE, here)]
    } else if Operation::named_at(&view.db, view.position(position)).is_some() {
        let mut commands = vec![
            show_tree("Show the definitional tree", false),
            show_tree("Show the refined definitional tree", true),
            command("Show the termination certificate", SHOW_TERMINATION, here.clone()),
        ];
        if haldi_ide::has_arguments_to_try(&view.db, view.position(position)) {
            commands.push(command(FAILURES_TITLE, SHOW_FAILURES, here));
        }
        commands
    } else {
        Vec::new()
    }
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
