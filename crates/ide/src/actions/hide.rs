//! Hides a name of the Prelude that another import has too.

use haldi_semantics::{
    Code, Db, Diagnostic, Edit, Fix, Lookup, SourceFile, Value, module_name, module_scope, parse,
    prefix_form,
};
use haldi_syntax::{AstNode, TextRange, ast};

use crate::imports::Importer;

const PRELUDE: &str = "Prelude";

pub(super) fn from_prelude(
    db: &dyn Db,
    file: SourceFile,
    problem: &Diagnostic,
) -> Option<(TextRange, Fix)> {
    let name = file.text(db).get(std::ops::Range::<usize>::from(problem.range))?;
    let (Code::AmbiguousName, Lookup::Ambiguous(meanings)) =
        (problem.code, module_scope(db, file).value(None, name))
    else {
        return None;
    };
    let is_preludes = |value: &Value| {
        matches!(value, Value::Function(_) | Value::Method(_))
            && value.file(db).is_some_and(|it| module_name(db, it) == PRELUDE)
    };
    if !meanings.iter().any(is_preludes) {
        return None;
    }
    let entity = prefix_form(name);
    let line = format!("import {PRELUDE} hiding ({entity})");
    let is_open = |import: &ast::Import| {
        import.qualified_token().is_none()
            && import.module_name().is_some_and(|it| it.text() == PRELUDE)
    };
    let (title, edit) = match parse(db, file).tree().imports().find(is_open) {
        Some(import) => (format!("Hide `{entity}` of the Prelude"), extend(&import, &entity)?),
        None => (format!("Add `{line}`"), Importer::new(db, file).add_line(&line)),
    };
    Some((problem.range, Fix { title, edits: vec![edit] }))
}

/// Nothing for an import that lists what it wants.
fn extend(import: &ast::Import, entity: &str) -> Option<Edit> {
    let Some(list) = import.import_list() else {
        return Some(Edit::insert(
            import.syntax().text_range().end(),
            format!(" hiding ({entity})"),
        ));
    };
    list.hiding_token()?;
    Some(match list.entities().last() {
        Some(last) => Edit::insert(last.syntax().text_range().end(), format!(", {entity}")),
        None => Edit::insert(list.l_paren_token()?.text_range().end(), entity),
    })
}
