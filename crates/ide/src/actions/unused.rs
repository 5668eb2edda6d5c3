//! Removes an import, a name of an import list, or a function, that nothing uses.

use haldi_semantics::{
    Code, Db, Definition, Diagnostic, Draft, Edit, Fix, Role, SourceFile, exports, file_errors,
    occurrences,
};
use haldi_syntax::{AstNode, SyntaxNode, TextRange, TextSize, ast};
use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::{
    FileRange, apply_edits,
    imports::start_with_comments,
    lines::{line_end, line_start},
    locate::{name_at, occurrences_in, root, token_at},
    references::occurrences_of,
};

pub(super) fn import(
    db: &dyn Db,
    FileRange { file, range }: FileRange,
) -> Option<(TextRange, Fix)> {
    let token = token_at(&root(db, file), range.start())?;
    let import = token.parent_ancestors().find_map(ast::Import::cast)?;
    let name = import.module_name()?.text();
    let module = *file.imports(db).get(&name).filter(|_| name != "Prelude")?;
    let uses =
        occurrences(db, file).iter().filter(|it| matches!(it.role, Role::Use | Role::Export));
    let used: FxHashSet<_> = uses.map(|it| it.definition).collect();
    let listed = |entity: &ast::Entity| {
        let names = occurrences_in(db, FileRange { file, range: entity.syntax().text_range() });
        let names = names.iter().map(|it| it.definition).collect_vec();
        let is_member =
            |it: &Definition| names.first() == it.as_value().and_then(|it| it.parent(db)).as_ref();
        let members = exports(db, module).iter().map(|it| it.1).filter(is_member);
        members.chain(names.iter().copied()).any(|it| used.contains(&it))
    };

    let list = import.import_list().filter(|it| it.hiding_token().is_none());
    let is_used = used.contains(&Definition::Module(module))
        || match &list {
            Some(list) => list.entities().any(|it| listed(&it)),
            None => exports(db, module).iter().any(|(_, it)| used.contains(&it)),
        };
    let whole = import.syntax().text_range();
    let (title, edit) = if is_used {
        let entity = token.parent_ancestors().find_map(ast::Entity::cast);
        let entity = entity.filter(|it| list.is_some() && !listed(it))?;
        (
            format!("Remove `{}` from the import", entity.name()?.text()),
            remove_item(entity.syntax()),
        )
    } else {
        (format!("Remove the unused import of `{name}`"), remove_lines(file.text(db), whole))
    };
    // An import may be there for its instances alone.
    let edits = vec![edit];
    adds_no_error(db, file, &edits).then_some((whole, Fix { title, edits }))
}

/// Removes the function that a warning is about, with its signature, fixity and comments.
pub(super) fn function(
    db: &dyn Db,
    file: SourceFile,
    warning: &Diagnostic,
) -> Option<(TextRange, Fix)> {
    let names = occurrences_in(db, FileRange { file, range: warning.range });
    let definition = names.first().filter(|_| warning.code == Code::UnusedFunction)?.definition;
    let (root, text) = (root(db, file), file.text(db));
    let mut edits = Vec::new();
    for mention in occurrences_of(db, file, definition) {
        let name = name_at(&root, mention.range)?;
        let decl = name.syntax().ancestors().find(|it| ast::Decl::can_cast(it.kind()))?;
        let is_shared = decl.children().filter_map(ast::Name::cast).nth(1).is_some();
        edits.push(match is_shared {
            true => remove_item(name.syntax()),
            false => {
                let start = start_with_comments(decl.first_token()?);
                remove_lines(text, TextRange::new(start, decl.text_range().end()))
            }
        });
    }
    let is_apart = edits.iter().tuple_windows().all(|(a, b)| a.range.end() <= b.range.start());
    is_apart
        .then(|| (warning.range, Fix { title: format!("Remove `{}`", definition.name(db)), edits }))
}

/// Removes one of a list of like nodes, with a comma.
fn remove_item(item: &SyntaxNode) -> Edit {
    let is_like = |it: &SyntaxNode| it.kind() == item.kind();
    let range = item.text_range();
    Edit::delete(match (item.prev_sibling().filter(is_like), item.next_sibling().filter(is_like)) {
        (Some(before), _) => TextRange::new(before.text_range().end(), range.end()),
        (None, Some(after)) => TextRange::new(range.start(), after.text_range().start()),
        (None, None) => range,
    })
}

/// Removes a range, and its lines if no other code is on them.
fn remove_lines(text: &str, range: TextRange) -> Edit {
    let (start, end) = (line_start(text, range.start()), line_end(text, range.end()));
    let before = text[TextRange::new(start, range.start())].trim_start_matches('>').trim();
    let after = text[TextRange::new(range.end(), end)].trim();
    if !before.is_empty() || !(after.is_empty() || after.starts_with("--")) {
        return Edit::delete(range);
    }
    let line_break = ["\r\n", "\n", "\r"].into_iter().find(|it| text[end.into()..].starts_with(it));
    Edit::delete(TextRange::new(start, end + line_break.map_or(0.into(), TextSize::of)))
}

fn adds_no_error(db: &dyn Db, file: SourceFile, edits: &[Edit]) -> bool {
    let mut draft = Draft::new(db);
    draft.link(db, &[file]);
    let copy = draft.set_text(db, file, &apply_edits(file.text(db), edits));
    file_errors(&draft.db, copy).len() <= file_errors(db, file).len()
}
