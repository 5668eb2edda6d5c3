//! Names that are not imported yet, and the edits that import them.

use haldi_semantics::{
    Db, Definition, Edit, Name, SourceFile, Value, exports, module_name, parse, prefix_form,
    transitive_imports,
};
use haldi_syntax::{AstNode, SyntaxKind::*, SyntaxNode, SyntaxToken, TextSize, ast};
use itertools::Itertools;

use crate::{
    lines::{column, count_line_breaks, line_end, new_line, starts_line},
    locate::code_before,
};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Importable<'db> {
    pub(crate) module: SourceFile,
    pub(crate) name: &'db Name,
    pub(crate) definition: Definition,
}

/// What `modules` export under the names that `wanted` accepts, where `file` can import it without
/// a cycle. A definition is listed once: from its own module, if that is among them.
pub(crate) fn importable<'db>(
    db: &'db dyn Db,
    file: SourceFile,
    modules: &[SourceFile],
    wanted: impl Fn(&str) -> bool,
) -> Vec<Importable<'db>> {
    let all = modules.iter().flat_map(|&module| {
        let names = exports(db, module).iter().filter(|(name, _)| wanted(name));
        names.map(move |(name, definition)| Importable { module, name, definition })
    });
    all.filter(|it| it.module != file && !transitive_imports(db, it.module).contains(&file))
        .sorted_by_key(|it| it.definition.file(db) != Some(it.module))
        .unique_by(|it| it.definition)
        .collect()
}

/// Writes imports for one file.
pub(crate) struct Importer<'db> {
    db: &'db dyn Db,
    tree: ast::SourceFile,
    /// Where a new import goes, with the text before it and after it.
    slot: (TextSize, String, String),
}

impl<'db> Importer<'db> {
    pub(crate) fn new(db: &'db dyn Db, file: SourceFile) -> Self {
        let tree = parse(db, file).tree();
        Importer { db, slot: slot(db, file, &tree), tree }
    }

    /// Makes the name visible after `qualifier`, or on its own.
    pub(crate) fn import(&self, item: Importable<'_>, qualifier: Option<&str>) -> Edit {
        let module = module_name(self.db, item.module);
        let entity = match item.definition {
            Definition::Value(value @ Value::Constructor(_)) => {
                format!("{}(..)", value.parent(self.db).unwrap_or(item.definition).name(self.db))
            }
            _ => prefix_form(item.name),
        };
        let list = self.tree.imports().find_map(|import| open_list(&import, module, qualifier));
        let line = match (list, qualifier) {
            (Some((at, separator)), _) => return Edit::insert(at, format!("{separator}{entity}")),
            (None, None) => format!("import {module} ({entity})"),
            (None, Some(same)) if same == module => format!("import qualified {module}"),
            (None, Some(alias)) => format!("import qualified {module} as {alias}"),
        };
        self.add_line(&line)
    }

    pub(crate) fn add_line(&self, line: &str) -> Edit {
        let (at, before, after) = &self.slot;
        Edit::insert(*at, format!("{before}{line}{after}"))
    }
}

/// Where an entity can be added to the list of this import, if it is a fitting one.
fn open_list(
    import: &ast::Import,
    module: &str,
    qualifier: Option<&str>,
) -> Option<(TextSize, &'static str)> {
    let name = import.module_name()?.text();
    let alias = import.alias().and_then(|it| it.module_name()).map_or(name.clone(), |it| it.text());
    let fits =
        name == module && qualifier.map_or(import.qualified_token().is_none(), |it| it == alias);
    let list = import.import_list().filter(|list| fits && list.hiding_token().is_none())?;
    Some(match list.entities().last() {
        Some(last) => (last.syntax().text_range().end(), ", "),
        None => (list.l_paren_token()?.text_range().end(), ""),
    })
}

fn slot(db: &dyn Db, file: SourceFile, tree: &ast::SourceFile) -> (TextSize, String, String) {
    let text = file.text(db);
    let line_of =
        |node: &SyntaxNode| new_line(db, file, column(db, file, node.text_range().start()));
    if let Some(last) = tree.imports().last() {
        let end = line_end(text, last.syntax().text_range().end());
        return (end, line_of(last.syntax()), String::new());
    }
    let first = tree.syntax().children().find(|it| it.kind() != MODULE_HEADER);
    let line = first.as_ref().map_or_else(|| new_line(db, file, 0), line_of);
    let start = first.as_ref().map_or(TextSize::of(&**text), |it| it.text_range().start());
    match code_before(tree.syntax(), start).map(|it| line_end(text, it.text_range().end())) {
        Some(header_end) if header_end <= start => (header_end, format!("\n{line}"), String::new()),
        _ => {
            let token = first.and_then(|it| it.first_token());
            (token.map_or(start, start_with_comments), String::new(), format!("\n{line}"))
        }
    }
}

/// Where the comments begin that stand directly above a token.
pub(crate) fn start_with_comments(token: SyntaxToken) -> TextSize {
    let mut start = token.text_range().start();
    for before in std::iter::successors(token.prev_token(), SyntaxToken::prev_token) {
        match before.kind() {
            WHITESPACE if count_line_breaks(before.text()) < 2 => {}
            BIRD_TRACK => {}
            kind if kind.is_comment() && starts_line(&before) => {
                start = before.text_range().start()
            }
            _ => break,
        }
    }
    start
}
