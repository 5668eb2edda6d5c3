//! Writes down the type that was inferred.

use haldi_semantics::{
    Db, Definition, Edit, Fix, Lookup, Role, definition_site, module_scope, prefix_form,
    types::TypeKind,
};
use haldi_syntax::{AstNode, SyntaxKind::*, TextRange, ast};

use crate::{
    FilePosition, FileRange,
    definition::{mentioned, parts, scheme},
    inlay_hints::lacks_signature,
    lines::{column, new_line},
    locate::{code_before, name_at, occurrence_at, root},
};

pub(super) fn fix(db: &dyn Db, FileRange { file, range }: FileRange) -> Option<(TextRange, Fix)> {
    let name = occurrence_at(db, FilePosition { file, offset: range.start() })?;
    let is_declared_here = name.role == Role::Definition;
    let edit = signature_edit(db, name.definition).filter(|_| is_declared_here)?;
    let signature = edit.text.lines().next()?.trim_end_matches([';', ' ']);
    Some((name.range, Fix { title: format!("Add the signature `{signature}`"), edits: vec![edit] }))
}

/// `None` if there is a signature, or if the type could not be written here.
pub(crate) fn signature_edit(db: &dyn Db, definition: Definition) -> Option<Edit> {
    let site = definition_site(db, definition).filter(|_| lacks_signature(db, definition))?;
    let root = root(db, site.file);
    let name = name_at(&root, site.name)?;
    let decl = name.syntax().ancestors().find(|it| {
        ast::Decl::can_cast(it.kind()) || matches!(it.kind(), LAMBDA_EXPR | ALTERNATIVE | BIND_STMT)
    })?;
    let is_declared = match ast::Decl::cast(decl.clone())? {
        ast::Decl::Rule(rule) => rule.lhs()?.name()? == name,
        ast::Decl::PatternBinding(_) | ast::Decl::FreeDecl(_) => true,
        _ => false,
    };
    let scheme = scheme(db, definition).filter(|it| is_declared && !it.ty.is_error(db))?;

    let scope = module_scope(db, site.file);
    let is_in_scope = |it: &Definition| scope.type_level(None, &it.name(db)) == Lookup::Found(*it);
    // A variable in a local signature cannot stand for one of the function around it.
    let has_variables = || parts(db, scheme.ty).any(|it| matches!(it, TypeKind::Variable(_)));
    let is_local = matches!(definition, Definition::Local(..));
    if !mentioned(db, &scheme).iter().all(is_in_scope) || (is_local && has_variables()) {
        return None;
    }
    let start = decl.text_range().start();
    let is_punctuated =
        code_before(&root, start).is_some_and(|it| matches!(it.kind(), L_BRACE | SEMICOLON));
    let separator = match is_punctuated {
        true => "; ".into(),
        false => new_line(db, site.file, column(db, site.file, start)),
    };
    let name = prefix_form(&definition.name(db));
    Some(Edit::insert(start, format!("{name} :: {}{separator}", scheme.display(db))))
}
