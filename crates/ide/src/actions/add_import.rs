//! Imports a name that is not in scope.

use haldi_semantics::{Db, Definition, Fix, Lookup, SourceFile, Value, module_name, module_scope};
use haldi_syntax::{AstNode, SyntaxKind::*, TextRange, ast};

use crate::{
    FileRange,
    imports::{Importer, importable},
    locate::{occurrences_in, root},
};

/// A selection of many unknown names gets fixes for the first of them only.
const MOST_NAMES: usize = 8;

pub(super) fn fixes(
    db: &dyn Db,
    modules: &[SourceFile],
    place: FileRange,
) -> Vec<(TextRange, Fix)> {
    let FileRange { file, range } = place;
    let touches = |it: TextRange| it.intersect(range).is_some();
    let decls = root(db, file).children().filter(|it| touches(it.text_range()));
    let names = decls.flat_map(|it| it.descendants()).filter(|it| touches(it.text_range()));
    let unknown = names.filter_map(ast::Name::cast).filter(|name| is_unknown(db, file, name));

    let (importer, scope) = (Importer::new(db, file), module_scope(db, file));
    let mut fixes = Vec::new();
    for name in unknown.take(MOST_NAMES) {
        let (text, qualifier) = (name.text(), name.qualifier());
        let qualifier = qualifier.as_deref();
        let mut found = importable(db, file, modules, |it| it == text);
        found.retain(|it| {
            let is_absent = match it.definition {
                Definition::Value(_) => scope.value(qualifier, &text) == Lookup::NotFound,
                _ => scope.type_level(qualifier, &text) == Lookup::NotFound,
            };
            is_absent && could_stand_for(it.definition, &name)
        });
        // `Map.lookup` most likely means the one of `Data.Map`.
        found.sort_by_key(|it| qualifier.is_some_and(|q| !module_name(db, it.module).ends_with(q)));
        fixes.extend(found.into_iter().map(|item| {
            let module = module_name(db, item.module);
            let title = match qualifier {
                Some(alias) if alias != module => format!("Import `{module}` as `{alias}`"),
                Some(_) => format!("Import `{module}` qualified"),
                None => format!("Import `{text}` from `{module}`"),
            };
            (
                name.syntax().text_range(),
                Fix { title, edits: vec![importer.import(item, qualifier)] },
            )
        }));
    }
    fixes
}

/// An unknown type or constructor is read as a variable, but its capital gives it away.
fn is_unknown(db: &dyn Db, file: SourceFile, name: &ast::Name) -> bool {
    let range = name.unqualified_range();
    match occurrences_in(db, FileRange { file, range }).first().map(|it| it.definition) {
        Some(Definition::Local(..) | Definition::TypeVariable(..)) => {
            name.text().starts_with(char::is_uppercase)
        }
        known => known.is_none(),
    }
}

fn could_stand_for(definition: Definition, name: &ast::Name) -> bool {
    let Some(parent) = name.syntax().parent() else { return false };
    match parent.kind() {
        NAME_TYPE => matches!(definition, Definition::Type(_)),
        CONSTRAINT | INSTANCE_DECL | DERIVING => matches!(definition, Definition::Class(_)),
        FIELD_EXPR | FIELD_PAT => matches!(definition, Definition::Value(Value::Field(_))),
        NAME_PAT | RECORD_PAT => matches!(definition, Definition::Value(Value::Constructor(_))),
        NAME_EXPR | RECORD_EXPR | OPERATOR_EXPR | LEFT_SECTION | RIGHT_SECTION | APPLY_PAT
        | OPERATOR_PAT => matches!(definition, Definition::Value(_)),
        _ => false,
    }
}
