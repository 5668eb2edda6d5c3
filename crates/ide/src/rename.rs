//! Renaming anything that has a name, throughout a workspace.
//!
//! The edits are tried on a copy of the files before they are offered. No rule about capture is
//! written here: a renaming is refused if the copy does not mean the same.

mod verify;

use std::path::PathBuf;

use haldi_semantics::{
    Db, Definition, Edit, Name, Occurrence, Origin, SourceFile, module_name, parse, prefix_form,
};
use haldi_syntax::{
    AstNode, SyntaxKind, SyntaxNode, TextRange, TextSize, ast, is_identifier, is_module_name,
    is_operator,
};

use crate::{
    FilePosition,
    definition::{infix_form, is_symbolic},
    edits::keep_layout,
    locate::{name_at, occurrence_at, root},
    references::{files_that_see, occurrences_of},
};

#[derive(Debug, Default)]
pub struct Renaming {
    pub edits: Vec<(SourceFile, Vec<Edit>)>,
    /// Where the file of a renamed module goes, after the edits.
    pub moved: Option<(SourceFile, PathBuf)>,
}

/// Why something cannot be renamed, or not so.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct RenameError(String);

/// What is being renamed.
struct Target {
    definition: Definition,
    name: Name,
    /// Whether `name` is what `import ... as` calls a module, which holds in one file only.
    is_alias: bool,
    /// Under the cursor.
    range: TextRange,
}

/// The name that a renaming here would change.
pub fn prepare_rename(db: &dyn Db, position: FilePosition) -> Result<TextRange, RenameError> {
    Ok(target(db, position)?.range)
}

pub fn rename(
    db: &dyn Db,
    workspace: &[SourceFile],
    position: FilePosition,
    new_name: &str,
) -> Result<Renaming, RenameError> {
    let target = target(db, position)?;
    let new_name = validate(&target, new_name)?;
    if new_name == target.name {
        return Ok(Renaming::default());
    }
    let files = match target.is_alias {
        true => vec![position.file],
        false => files_that_see(db, workspace, position.file, target.definition),
    };
    let edits = files.into_iter().map(|file| (file, edits_in(db, file, &target, new_name)));
    let edits = edits.filter(|(_, edits)| !edits.is_empty());
    let edits = edits.map(|(file, edits)| (file, keep_layout(db, file, edits))).collect();
    let moved = match target.definition {
        Definition::Module(file) if !target.is_alias => {
            new_path(db, file, new_name).map(|path| (file, path))
        }
        _ => None,
    };
    let renaming = Renaming { edits, moved };
    verify::same_meaning(db, workspace, &target, new_name, &renaming)?;
    Ok(renaming)
}

fn target(db: &dyn Db, position: FilePosition) -> Result<Target, RenameError> {
    let Some(&Occurrence { definition, range, .. }) = occurrence_at(db, position) else {
        return Err(RenameError("there is no known name here".into()));
    };
    let text = position.file.text(db);
    let is_alias =
        matches!(definition, Definition::Module(_)) && text[range] != *definition.name(db);
    let name = if is_alias { text[range].into() } else { definition.name(db) };
    let home = if is_alias { Some(position.file) } else { definition.file(db) };
    let owner = match home.map(|file| file.origin(db)) {
        Some(Origin::User) if name != "_" => {
            let range = TextRange::at(range.start(), TextSize::of(&*name).min(range.len()));
            return Ok(Target { definition, name, is_alias, range });
        }
        Some(Origin::Dependency) => "an installed package",
        Some(Origin::Bundled) => "the bundled library",
        Some(Origin::User) | None => "the language",
    };
    Err(RenameError(format!("`{name}` belongs to {owner}")))
}

/// The new name without any parentheses or backquotes that were typed around it.
fn validate<'a>(target: &Target, typed: &'a str) -> Result<&'a str, RenameError> {
    let typed = typed.trim();
    let inside = |open, close| typed.strip_prefix(open)?.strip_suffix(close);
    let name = inside('(', ')').or(inside('`', '`')).unwrap_or(typed);
    let (is_valid, expected) = match target.definition {
        Definition::Module(_) => (is_module_name(name), "the name of a module"),
        Definition::Value(_) | Definition::Local(..) => {
            (is_identifier(name) || is_operator(name), "an identifier or an operator")
        }
        _ => (is_identifier(name), "an identifier"),
    };
    match SyntaxKind::from_text(name) {
        _ if is_valid => Ok(name),
        Some(_) => Err(RenameError(format!("`{name}` is reserved"))),
        None => Err(RenameError(format!("`{name}` is not {expected}"))),
    }
}

fn edits_in(db: &dyn Db, file: SourceFile, target: &Target, new_name: &str) -> Vec<Edit> {
    let (root, text) = (root(db, file), file.text(db));
    let ranges = occurrences_of(db, file, target.definition).map(|it| it.range);
    if let Definition::Module(_) = target.definition {
        let ranges = ranges.filter(|&range| text[range] == *target.name);
        return ranges.map(|range| Edit::replace(range, new_name)).collect();
    }
    // The name of a default rule, `f'default`, only starts with that of its function.
    let ranges = ranges.filter(|&range| text[range].starts_with(&*target.name));
    let ranges = ranges.map(|range| TextRange::at(range.start(), TextSize::of(&*target.name)));
    ranges.map(|range| name_edit(&root, text, range, new_name)).collect()
}

/// A pragma is one token, so only the text around the name tells its form.
fn name_in_pragma(text: &str, range: TextRange, new_name: &str) -> (TextRange, String) {
    let (before, after) = (&text[..range.start().into()], &text[range.end().into()..]);
    let [open, close] = if is_symbolic(&text[range]) { ['(', ')'] } else { ['`', '`'] };
    let is_enclosed = before.ends_with(open) && after.starts_with(close);
    let margin = TextSize::new(is_enclosed.into());
    let is_infix = is_symbolic(&text[range]) != is_enclosed;
    let form = if is_infix { infix_form(new_name) } else { prefix_form(new_name) };
    (TextRange::new(range.start() - margin, range.end() + margin), form)
}

/// An identifier that becomes an operator, or the reverse, also changes its brackets.
fn name_edit(root: &SyntaxNode, text: &str, range: TextRange, new_name: &str) -> Edit {
    let changes_form = |name: &ast::Name| name.is_symbolic() != is_symbolic(new_name);
    let (range, mut written) = match name_at(root, range).filter(changes_form) {
        None if root.covering_element(range).kind() == SyntaxKind::PRAGMA => {
            name_in_pragma(text, range, new_name)
        }
        None => (range, new_name.to_owned()),
        Some(name) => {
            let whole = name.syntax().text_range();
            let is_infix = match text[whole].chars().next() {
                Some('`') => true,
                Some('(') => false,
                _ => name.is_symbolic(),
            };
            let form = if is_infix { infix_form(new_name) } else { prefix_form(new_name) };
            let qualifier = name.qualifier().map(|it| format!("{it}.")).unwrap_or_default();
            (whole, form.replacen(new_name, &format!("{qualifier}{new_name}"), 1))
        }
    };
    let is_qualified = name_at(root, range).is_some_and(|it| {
        it.qualifier().is_some() && it.syntax().text_range().start() < range.start()
    });
    if !is_qualified
        && would_fuse(text[..range.start().into()].chars().last(), written.chars().next())
    {
        written.insert(0, ' ');
    }
    let after = &text[range.end().into()..];
    if !after.starts_with("'default") && would_fuse(written.chars().last(), after.chars().next()) {
        written.push(' ');
    }
    Edit::replace(range, written)
}

/// Whether two characters side by side would be read as one token.
fn would_fuse(left: Option<char>, right: Option<char>) -> bool {
    let (Some(left), Some(right)) = (left, right) else { return false };
    let is_symbol = |c: char| is_operator(&format!("+{c}"));
    let is_letter = |c: char| is_identifier(&format!("x{c}"));
    (is_symbol(left) && is_symbol(right))
        || (is_letter(left) && (is_letter(right) || right == '.'))
        || matches!((left, right), ('{', '-') | ('-', '}'))
}

/// The path for a module's new name, unless its file is not named after it.
fn new_path(db: &dyn Db, file: SourceFile, new_name: &str) -> Option<PathBuf> {
    let path = file.path(db);
    let mut folder = path.with_extension("");
    let has_header = parse(db, file).tree().header().is_some();
    let old_name = module_name(db, file);
    for part in old_name.rsplit(|c| c == '.' && has_header) {
        if !folder.ends_with(part) {
            return None;
        }
        folder.pop();
    }
    folder.extend(new_name.split('.'));
    Some(folder.with_extension(path.extension()?))
}
