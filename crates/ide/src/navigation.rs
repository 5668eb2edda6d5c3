//! From a name to its definition, to its type's, and to instances.

use haldi_semantics::{
    Db, Definition, Occurrence, Role, SourceFile, Value, definition_site, transitive_imports,
    types::Scheme,
};
use haldi_syntax::{AstNode, SyntaxKind::*, SyntaxNode, TextRange, ast};
use itertools::Itertools;

use crate::{
    FilePosition, FileRange,
    definition::{mentioned, scheme},
    hover::type_at,
    locate::{name_at, occurrence_at, root, token_at},
    references::{files_that_see, occurrences_of},
};

pub fn definition(db: &dyn Db, position: FilePosition) -> Option<FileRange> {
    if let Some(index) = crate::dialect::index(db, position.file) {
        return index.definition(position);
    }
    location(db, occurrence_at(db, position)?.definition)
}

/// The declarations of the types that make up the type of what is under the cursor.
pub fn type_definitions(db: &dyn Db, position: FilePosition) -> Vec<FileRange> {
    let FilePosition { file, offset } = position;
    let definition = occurrence_at(db, position).map(|it| it.definition);
    let here = token_at(&root(db, file), offset)
        .and_then(|token| type_at(db, FileRange { file, range: token.text_range() }))
        .map(|ty| Scheme { context: Vec::new(), ty });
    let types = match here.or_else(|| scheme(db, definition?)) {
        Some(scheme) => mentioned(db, &scheme),
        None => definition.into_iter().collect(),
    };
    let types = types.into_iter().filter(|it| matches!(it, Definition::Type(_)));
    types.filter_map(|ty| location(db, ty)).collect()
}

fn location(db: &dyn Db, definition: Definition) -> Option<FileRange> {
    definition_site(db, definition).map(|site| FileRange { file: site.file, range: site.name })
}

/// The instances of a class or of a type, derived ones too, or the implementations of a method.
pub fn instances(db: &dyn Db, workspace: &[SourceFile], position: FilePosition) -> Vec<FileRange> {
    let Some(&Occurrence { definition, .. }) = occurrence_at(db, position) else {
        return Vec::new();
    };
    let imported = transitive_imports(db, position.file);
    let known = [workspace, imported].concat();
    let mut found = Vec::new();
    for file in files_that_see(db, &known, position.file, definition) {
        let root = root(db, file);
        let names = occurrences_of(db, file, definition);
        let names = names.filter_map(|it| Some((it, name_at(&root, it.range)?)));
        let instances = names.flat_map(|(it, name)| instances_at(it, name.syntax()));
        let instances = instances.unique_by(|(instance, _)| instance.clone());
        found.extend(instances.map(|(_, range)| FileRange { file, range }));
    }
    found
}

/// The instances that an occurrence is part of: a node that stands for each, and where to go.
fn instances_at(occurrence: &Occurrence, name: &SyntaxNode) -> Vec<(SyntaxNode, TextRange)> {
    let Some(parent) = name.parent() else { return Vec::new() };
    let declaration = name.ancestors().find(|it| matches!(it.kind(), INSTANCE_DECL | CLASS_DECL));
    let derived = |class: &SyntaxNode| (class.clone(), class.text_range());
    let written = |instance: ast::InstanceDecl| {
        let class = instance.class()?.syntax().text_range();
        let head = instance.types().fold(class, |head, ty| head.cover(ty.syntax().text_range()));
        head.contains_range(occurrence.range).then(|| (instance.syntax().clone(), head))
    };
    match (occurrence.definition, occurrence.role) {
        (Definition::Value(Value::Method(_)), Role::Implementation) => {
            declaration.map(|it| (it, occurrence.range)).into_iter().collect()
        }
        (Definition::Class(_), _) if parent.kind() == DERIVING => vec![derived(name)],
        (Definition::Type(_), Role::Definition) => {
            let deriving = parent.children().filter_map(ast::Deriving::cast);
            deriving.flat_map(|it| it.classes()).map(|it| derived(it.syntax())).collect()
        }
        (Definition::Class(_) | Definition::Type(_), _) => {
            declaration.and_then(ast::InstanceDecl::cast).and_then(written).into_iter().collect()
        }
        _ => Vec::new(),
    }
}
