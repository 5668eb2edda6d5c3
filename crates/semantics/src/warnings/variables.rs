//! Names that are never used, and names that hide others.

use haldi_syntax::{AstNode, SyntaxKind, SyntaxNode, ast};
use itertools::Itertools;
use rustc_hash::FxHashSet;
use text_size::TextRange;

use super::{
    Warner,
    removal::{remove_from_list, remove_items},
};
use crate::{
    BodyId, Code, Db, Definition, Diagnostic, Edit, Fix, FunctionId, Label, Owner, Role, TypeId,
    Value, body, definition_site,
    diagnostics::token_at,
    hir::{Expr, LocalId, LocalKind, Pat, TypeDefinition},
    module::CaseMode,
    module_items, occurrences, parse, source_map, type_data,
};

/// How many tokens of a line are searched for the start of a block. A longer line is not for people.
const LOOKAHEAD: usize = 200;

#[salsa::tracked(returns(deref))]
fn unused_locals(db: &dyn Db, function: FunctionId) -> Vec<LocalId> {
    let body = body(db, BodyId::Function(function));
    let in_exprs = body
        .exprs
        .values()
        .filter_map(|it| if let Expr::Local(it) = it { Some(*it) } else { None });
    let in_pats =
        body.pats.values().filter_map(|it| if let Pat::Repeat(it) = it { Some(*it) } else { None });
    let used: FxHashSet<_> = in_exprs.chain(in_pats).collect();
    body.locals.iter().map(|(local, _)| local).filter(|local| !used.contains(local)).collect()
}

impl Warner<'_> {
    pub(super) fn unused_locals(&mut self, function: FunctionId) {
        let unused = match self.options.reports(Code::UnusedBinding) {
            true => unused_locals(self.db, function),
            false => &[],
        };
        if unused.is_empty() {
            return;
        }
        let id = BodyId::Function(function);
        let (body, map) = (body(self.db, id), source_map(self.db, function.into()));
        let mentions = map.positions.remarks.occurrences.iter().filter(|it| it.role != Role::Use);
        let mentions = mentions.map(|it| (it.definition, map.place(it.range))).into_group_map();
        for &local in unused {
            let (name, range) = (&body[local].name, map.range(local));
            // This is more likely a misspelt constructor, which has a warning of its own.
            if self.options.case_mode == CaseMode::Curry && name.starts_with(char::is_uppercase) {
                continue;
            }
            let noun =
                if body[local].kind == LocalKind::Function { "function" } else { "variable" };
            let message = format!("the {noun} `{name}` is never used");
            let mut warning = Diagnostic::new(Code::UnusedBinding, range, message);
            let mentions = mentions.get(&Definition::Local(id, local)).map_or(&[][..], |it| it);
            warning.fixes.extend(self.remove_local(name, mentions));
            self.found.push(warning);
        }
    }

    /// Takes away the binder of a local, and its signature and fixity.
    fn remove_local(&self, text: &str, mentions: &[TextRange]) -> Option<Fix> {
        let (mut items, mut edits) = (Vec::<SyntaxNode>::new(), Vec::new());
        let mut title = format!("Remove `{text}`");
        for &mention in mentions {
            let name = self.node_at(mention, &[SyntaxKind::NAME])?;
            let parent = name.parent()?;
            match parent.kind() {
                SyntaxKind::AS_PAT => {
                    let inner = ast::AsPat::cast(parent.clone())?.pat()?.syntax().text_range();
                    edits.push(Edit::delete(TextRange::new(
                        parent.text_range().start(),
                        inner.start(),
                    )));
                }
                SyntaxKind::NAME_PAT if parent.parent()?.kind() == SyntaxKind::PATTERN_BINDING => {
                    items.push(parent.parent()?);
                }
                SyntaxKind::NAME_PAT => {
                    title = format!("Replace `{text}` with `_`");
                    edits.push(self.replace_with_wildcard(parent.text_range()));
                }
                SyntaxKind::SIGNATURE | SyntaxKind::FREE_DECL | SyntaxKind::FIXITY_DECL => {
                    match remove_from_list(&name) {
                        Some(edit) => edits.push(edit),
                        None => items.push(parent),
                    }
                }
                _ => items.push(parent.ancestors().find(|it| it.kind() == SyntaxKind::RULE)?),
            }
        }
        items.sort_by_key(|item| item.text_range().start());
        remove_items(&title, items, edits)
    }

    /// Keeps the columns of the rest of the line if a layout block depends on them.
    fn replace_with_wildcard(&self, range: TextRange) -> Edit {
        let is_break = |text: &str| text.contains(['\n', '\r']);
        let tokens = token_at(&self.root, range.end());
        let rest_of_line = std::iter::successors(tokens, |it| it.next_token()).take(LOOKAHEAD);
        let mut parents = rest_of_line.take_while(|it| !is_break(it.text())).filter_map(|it| {
            it.parent_ancestors()
                .take_while(|node| node.text_range().start() == it.text_range().start())
                .last()
        });
        let starts_block = |node: SyntaxNode| {
            use SyntaxKind::{ALTERNATIVE_BLOCK, DECL_BLOCK, STMT_BLOCK};
            matches!(node.kind(), ALTERNATIVE_BLOCK | DECL_BLOCK | STMT_BLOCK)
                && is_break(&self.text[node.text_range()])
        };
        let width = if parents.any(starts_block) { self.text[range].chars().count() } else { 1 };
        Edit::replace(range, format!("{:width$}", "_"))
    }

    pub(super) fn unused_parameters(&mut self, ty: TypeId) {
        if type_data(self.db, ty).definition == TypeDefinition::External {
            return;
        }
        let owner = Owner::Type(ty);
        let map = source_map(self.db, owner);
        let uses = map.positions.remarks.occurrences.iter().filter(|it| it.role == Role::Use);
        let used: FxHashSet<_> = uses.map(|it| it.definition).collect();
        for (index, (name, range)) in (0..).zip(&map.positions.type_variables) {
            if !used.contains(&Definition::TypeVariable(owner, index)) {
                let (range, message) =
                    (map.place(*range), format!("the parameter `{name}` is never used"));
                let warning = Diagnostic::new(Code::UnusedBinding, range, message);
                self.found.push(
                    warning
                        .with_fix(format!("Replace `{name}` with `_`"), Edit::replace(range, "_")),
                );
            }
        }
    }

    pub(super) fn unused_functions(&mut self) {
        let (db, file) = (self.db, self.file);
        let header = parse(db, file).tree().header();
        let exports_all = header.is_none_or(|header| header.export_list().is_none());
        if exports_all || !self.options.reports(Code::UnusedFunction) {
            return;
        }
        let uses = occurrences(db, file).iter().filter(|it| it.role == Role::Use);
        let used: FxHashSet<_> = uses.map(|it| it.definition).collect();
        for &function in &module_items(db, file).functions {
            let definition = Definition::Value(Value::Function(function));
            if !used.contains(&definition)
                && !crate::exports(db, file).contains(db, definition)
                && let Some(site) = definition_site(db, definition)
            {
                let message = format!("`{}` is neither used nor exported", function.name(db));
                self.found.push(Diagnostic::new(Code::UnusedFunction, site.name, message));
            }
        }
    }

    pub(super) fn shadowing(&mut self, function: FunctionId) {
        let db = self.db;
        let map = source_map(db, function.into());
        for &(local, hidden) in &map.positions.shadowing {
            let code = match hidden {
                _ if hidden.file(db) != Some(self.file) => Code::ShadowedImport,
                Definition::Value(Value::Field(_) | Value::Constructor(_)) => continue,
                _ => Code::ShadowedName,
            };
            if !self.options.reports(code) {
                continue;
            }
            let name = hidden.name(db);
            let message = match code {
                Code::ShadowedImport => format!("this `{name}` hides `{}`", hidden.full_name(db)),
                _ => format!("this `{name}` hides an outer {} of that name", hidden.noun()),
            };
            let mut warning = Diagnostic::new(code, map.range(local), message);
            warning.labels.extend(definition_site(db, hidden).map(|site| Label {
                file: Some(site.file).filter(|&file| file != self.file),
                range: site.name,
                message: "the one that is hidden".to_owned(),
            }));
            self.found.push(warning);
        }
    }
}
