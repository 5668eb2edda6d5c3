//! First rules for what has a type but no rules: a signature, or the methods of an instance.

use haldi_semantics::{
    Db, Definition, Edit, Fix, Lookup, Owner, Role, SourceFile, TypeConstructor, Value, class_data,
    instance_data, module_items, module_scope, prefix_form, source_map,
    types::{Type, TypeKind},
};
use haldi_syntax::{AstNode, TextRange, ast, is_identifier};
use itertools::Itertools;

use crate::{
    FileRange,
    definition::{is_symbolic, scheme, split_function},
    lines::{column, line_end, new_line},
    locate::{occurrences_in, root, token_at},
    references::occurrences_of,
};

pub(super) fn rule(db: &dyn Db, FileRange { file, range }: FileRange) -> Option<(TextRange, Fix)> {
    let token = token_at(&root(db, file), range.start())?;
    let signature = token.parent_ancestors().find_map(ast::Signature::cast)?;
    let whole = signature.syntax().text_range();
    let line = new_line(db, file, column(db, file, whole.start()));
    let declared = signature
        .names()
        .flat_map(|name| occurrences_in(db, FileRange { file, range: name.syntax().text_range() }));
    let missing = declared.map(|it| it.definition).filter(|&definition| {
        let mut all = occurrences_of(db, file, definition);
        all.all(|it| !matches!(it.role, Role::Definition | Role::Implementation))
    });
    let missing = missing.collect_vec();
    let rules: String =
        missing.iter().filter_map(|&it| Some(line.clone() + &stub(db, file, it)?)).collect();
    let title = format!("Add a rule for `{}`", missing.first()?.name(db));
    Some((
        whole,
        Fix { title, edits: vec![Edit::insert(line_end(file.text(db), whole.end()), rules)] },
    ))
}

/// The methods without a default that an instance leaves out.
pub(super) fn methods(
    db: &dyn Db,
    FileRange { file, range }: FileRange,
) -> Option<(TextRange, Fix)> {
    let token = token_at(&root(db, file), range.start())?;
    let decl = token.parent_ancestors().find_map(ast::InstanceDecl::cast)?;
    let (whole, clause) = (decl.syntax().text_range(), decl.where_clause());
    let first = clause.iter().flat_map(|it| it.decls()).next().map(|it| it.syntax().text_range());
    let has_braces = clause.as_ref().and_then(|it| it.block()?.l_brace_token()).is_some();
    if has_braces || first.is_some_and(|it| it.start() <= range.start()) {
        return None;
    }
    let mut instances = module_items(db, file).instances.iter();
    let instance = instances.find(|&&it| source_map(db, Owner::Instance(it)).whole() == whole)?;
    let data = instance_data(db, *instance);
    let declared = &class_data(db, data.types[data.head].class?).methods;
    let is_missing = |it: &&_| !data.methods.iter().any(|(method, _)| method == *it);
    let required = declared.iter().filter(|it| it.default.is_none()).map(|it| &it.id);
    let mut missing = required.filter(is_missing).collect_vec();
    // Where all have defaults, as in `Eq`, they are defined by each other and one must be given.
    if missing.is_empty() && data.methods.is_empty() {
        missing.extend(declared.first().map(|it| &it.id));
    }

    let indentation =
        first.map_or(column(db, file, whole.start()) + 2, |it| column(db, file, it.start()));
    let line = new_line(db, file, indentation);
    let stubs =
        missing.iter().filter_map(|&&it| stub(db, file, Definition::Value(Value::Method(it))));
    let rules: String = stubs.map(|it| line.clone() + &it).collect();
    let mut edits = Vec::from_iter(clause.is_none().then(|| Edit::insert(whole.end(), " where")));
    edits.push(Edit::insert(line_end(file.text(db), whole.end()), rules));
    (!missing.is_empty()).then(|| (whole, Fix { title: "Add the missing methods".into(), edits }))
}

/// `f xs n = failed`, with variables named after their types.
fn stub(db: &dyn Db, file: SourceFile, definition: Definition) -> Option<String> {
    let name = definition.name(db);
    let (arguments, _) = split_function(db, scheme(db, definition)?.ty);
    let scope = module_scope(db, file);
    let mut variables: Vec<String> = Vec::new();
    for ty in arguments {
        let stem = variable_for(db, ty);
        let mut candidates =
            (1..).map(|n| if n == 1 { stem.clone() } else { format!("{stem}{n}") });
        variables.extend(candidates.find(|it| {
            is_identifier(it)
                && !variables.contains(it)
                && scope.value(None, it) == Lookup::NotFound
        }));
    }
    let lhs = match &variables[..] {
        [left, right] if is_symbolic(&name) => format!("{left} {name} {right}"),
        _ => [prefix_form(&name)].into_iter().chain(variables).join(" "),
    };
    Some(format!("{lhs} = failed"))
}

fn variable_for(db: &dyn Db, ty: Type) -> String {
    let (head, arguments) = ty.spine(db);
    match (head.kind(db), arguments.first()) {
        (TypeKind::Constructor(TypeConstructor::Function), _) => "f".into(),
        (TypeKind::Constructor(TypeConstructor::Tuple(2..)), _) => "p".into(),
        (TypeKind::Constructor(TypeConstructor::List), Some(&element)) => {
            format!("{}s", variable_for(db, element))
        }
        (TypeKind::Constructor(TypeConstructor::Declared(it)), _) if it.name(db) == "Int" => {
            "n".into()
        }
        (TypeKind::Constructor(TypeConstructor::Declared(it)), _) => {
            let initial = it.name(db).chars().next().filter(char::is_ascii_alphabetic);
            initial.unwrap_or('x').to_ascii_lowercase().into()
        }
        _ => "x".into(),
    }
}
