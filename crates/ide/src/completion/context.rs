//! What kind of thing may stand at the cursor.
//!
//! Where nothing is typed yet the tree has a gap, which says little. A copy of the file with a
//! name written there is asked instead.

use haldi_semantics::{
    BodyId, Db, Draft, Extension, Name, SourceFile, body, has_extension, source_map,
};
use haldi_syntax::{
    AstNode, SyntaxKind::*, SyntaxNode, SyntaxToken, TextRange, TextSize, ast, is_identifier,
    is_operator,
};

use super::keywords;
use crate::{
    FilePosition,
    lines::{LINE_ENDS, column, line_start},
    locate::{body_owner, code_before, function_at, root, token_before},
};

const PLACEHOLDER: &str = "cursor";

pub(super) struct Context {
    /// What is typed of the name, after any qualifier.
    pub(super) range: TextRange,
    pub(super) qualifier: Option<Name>,
    pub(super) is_operator: bool,
    pub(super) expected: Expected,
}

pub(super) enum Expected {
    Words(&'static [&'static str]),
    Extension,
    Module,
    /// In an import list of `module`, or in the export list. `parent` is the `T` of `T(..)`.
    Entity {
        module: Option<SourceFile>,
        parent: Option<Name>,
    },
    Declaration,
    Method {
        class: Path,
    },
    Field {
        constructor: Option<Path>,
        given: Vec<Name>,
    },
    /// With the locals in scope and their binders, the innermost first.
    Value {
        locals: Vec<(Name, TextRange)>,
    },
    Pattern,
    Type {
        declaration: TextRange,
        may_derive: bool,
    },
    Class,
}

pub(super) struct Path {
    pub(super) qualifier: Option<Name>,
    pub(super) name: Name,
}

impl Path {
    fn of(name: &ast::Name) -> Path {
        Path { qualifier: name.qualifier(), name: name.text() }
    }
}

impl Context {
    pub(super) fn at(db: &dyn Db, position: FilePosition) -> Option<Context> {
        let FilePosition { file, offset } = position;
        let (qualifier, typed) = split_typed(&file.text(db)[..offset.into()]);
        let mut range = TextRange::new(offset - TextSize::of(typed), offset);
        let is_operator = typed.starts_with(is_symbol);
        let start =
            range.start() - qualifier.map_or(0.into(), |it| TextSize::of(it) + TextSize::of('.'));
        let root = root(db, file);

        let expected = match token_before(&root, offset) {
            Some(token) if encloses(&token, offset) => in_pragma(&token, start)?,
            _ => match in_import(db, file, &root, start) {
                Some(expected) => expected,
                None if typed_as_name(&root, range) => in_code(db, position, TextSize::new(0))?,
                None if is_operator => return None,
                None => in_draft(db, position)?,
            },
        };
        let mut qualifier = qualifier.map(Name::new);
        if matches!(expected, Expected::Module) {
            (range, qualifier) = (TextRange::new(start, offset), None);
        }
        Some(Context { range, qualifier, is_operator, expected })
    }
}

fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

fn is_symbol(c: char) -> bool {
    is_operator(&format!("+{c}"))
}

/// The qualifier and the start of a name that `before` ends with.
fn split_typed(before: &str) -> (Option<&str>, &str) {
    let word = |text: &'_ str| {
        let letters = &text[text.trim_end_matches(is_letter).len()..];
        letters.trim_start_matches(|c: char| !c.is_alphabetic()).len()
    };
    let mut start = before.len() - word(before);
    if start == before.len() {
        start = before.trim_end_matches(is_symbol).len();
        if before[start..].starts_with('.') && word(&before[..start]) > 0 {
            start += 1;
        }
    }
    let mut qualifier_start = start;
    while let Some(rest) = before[..qualifier_start].strip_suffix('.')
        && is_identifier(&rest[rest.len() - word(rest)..])
    {
        qualifier_start = rest.len() - word(rest);
    }
    (before[qualifier_start..start].strip_suffix('.'), &before[start..])
}

/// Whether the cursor is in a comment, a literal or other text that is no code.
fn encloses(token: &SyntaxToken, cursor: TextSize) -> bool {
    let (range, text) = (token.text_range(), token.text());
    let is_open = match token.kind() {
        BLOCK_COMMENT | PRAGMA => !text.ends_with("-}"),
        STRING | CHAR => text.len() < 2 || !text.ends_with(['"', '\'']),
        LINE_COMMENT | PROSE | INACTIVE_TEXT | CPP_DIRECTIVE | SHEBANG | INT | FLOAT => true,
        _ => return false,
    };
    range.start() < cursor && (cursor < range.end() || is_open)
}

fn in_pragma(token: &SyntaxToken, start: TextSize) -> Option<Expected> {
    let before = token.text().get(..start.checked_sub(token.text_range().start())?.into())?;
    match before.strip_prefix("{-#")?.split_whitespace().next() {
        None => Some(Expected::Words(keywords::PRAGMAS)),
        Some(name) => name.eq_ignore_ascii_case("LANGUAGE").then_some(Expected::Extension),
    }
}

/// Imports and the export list are simple enough to be read from the token before the cursor.
fn in_import(
    db: &dyn Db,
    file: SourceFile,
    root: &SyntaxNode,
    start: TextSize,
) -> Option<Expected> {
    let before = code_before(root, start)?;
    let part = before.parent_ancestors().find(|it| matches!(it.kind(), IMPORT | MODULE_HEADER))?;
    if column(db, file, start) <= column(db, file, part.text_range().start())
        || before.kind() == WHERE_KW
    {
        return None;
    }
    let import = ast::Import::cast(part.clone());
    let name = import.as_ref().and_then(|it| it.module_name());
    let module = name.and_then(|it| file.imports(db).get(&it.text()).copied());
    Some(match before.kind() {
        IMPORT_KW | QUALIFIED_KW => Expected::Module,
        L_PAREN | COMMA if import.is_none() || module.is_some() => {
            let members = before.parent_ancestors().find(|it| it.kind() == MEMBERS);
            let entity = members.and_then(|it| ast::Entity::cast(it.parent()?));
            Expected::Entity { module, parent: entity.and_then(|it| it.name()).map(|it| it.text()) }
        }
        kind if kind.is_identifier()
            && import.is_some()
            && before.parent()?.kind() == MODULE_NAME =>
        {
            Expected::Words(keywords::AFTER_IMPORTED_MODULE)
        }
        _ => Expected::Words(&[]),
    })
}

/// Whether the tree has a name where the typed text is. A keyword may be the start of one too.
fn typed_as_name(root: &SyntaxNode, typed: TextRange) -> bool {
    let kind = root.covering_element(typed).kind();
    !typed.is_empty() && (kind.is_identifier() || kind.is_operator())
}

fn in_draft(db: &dyn Db, FilePosition { file, offset }: FilePosition) -> Option<Expected> {
    let tree = root(db, file);
    let item = code_before(&tree, offset)
        .and_then(|it| it.parent_ancestors().find(|it| it.parent().as_ref() == Some(&tree)));
    let mut draft = Draft::new(db);
    let mut text = file.text(db).to_string();
    // The locals of a function need no other declaration, so the copy can be a small one.
    match item.filter(|it| it.kind() != INSTANCE_DECL && !has_extension(db, file, Extension::Cpp)) {
        Some(item) => {
            let later = std::iter::successors(item.next_sibling(), SyntaxNode::next_sibling);
            let end = later.map(|it| it.text_range().end()).find(|&end| end >= offset);
            text.truncate(end.map_or(text.len(), usize::from));
            let start = usize::from(line_start(&text, item.text_range().start()));
            text.replace_range(..start, &"\n".repeat(start));
        }
        None => draft.link(db, &[file]),
    }
    text.insert_str(offset.into(), PLACEHOLDER);
    let copy = draft.set_text(db, file, &text);
    let added = TextSize::of(PLACEHOLDER);
    in_code(&draft.db, FilePosition { file: copy, offset: offset + added }, added)
}

/// Looks at the name that ends at the cursor, whose last `added` bytes the real file lacks.
fn in_code(db: &dyn Db, position: FilePosition, added: TextSize) -> Option<Expected> {
    let FilePosition { file, offset } = position;
    let token = token_before(&root(db, file), offset)?;
    let real = |at: TextSize| if at >= offset { at - added } else { at };
    let real = |range: TextRange| TextRange::new(real(range.start()), real(range.end()));
    let value = || {
        let locals = locals_at(db, position).into_iter();
        let locals = locals.filter(|(_, binder)| !binder.contains_inclusive(offset));
        Expected::Value { locals: locals.map(|(name, binder)| (name, real(binder))).collect() }
    };
    let parent = token.parent_ancestors().find(|it| it.kind() != NAME)?;
    let item = token.parent_ancestors().find(|it| {
        ast::Decl::can_cast(it.kind())
            || it.parent().is_some_and(|it| matches!(it.kind(), SOURCE_FILE | DECL_BLOCK))
    });
    if let Some(item) =
        item.as_ref().filter(|it| it.text_range().start() == token.text_range().start())
    {
        return at_item_start(item);
    }
    let declaration = real(item.as_ref().unwrap_or(&parent).text_range());
    Some(match parent.kind() {
        NAME_TYPE => {
            let may_derive = item.is_some_and(|it| matches!(it.kind(), DATA_DECL | NEWTYPE_DECL));
            Expected::Type { declaration, may_derive }
        }
        CONSTRAINT | INSTANCE_DECL | DERIVING => Expected::Class,
        FIELD_EXPR | FIELD_PAT => field(&parent)?,
        NAME_PAT if follows_declared_names(&parent) && token.text().starts_with(['f', 'e']) => {
            Expected::Words(keywords::AFTER_DECLARED_NAMES)
        }
        NAME_PAT | APPLY_PAT | RECORD_PAT | OPERATOR_PAT => Expected::Pattern,
        FIXITY_DECL | NAME_EXPR | RECORD_EXPR | OPERATOR_EXPR | LEFT_SECTION | RIGHT_SECTION => {
            value()
        }
        ERROR if item.is_some_and(|it| matches!(it.kind(), RULE | PATTERN_BINDING)) => value(),
        _ => return None,
    })
}

fn at_item_start(item: &SyntaxNode) -> Option<Expected> {
    match item.ancestors().nth(3) {
        None => Some(Expected::Declaration),
        Some(owner) => {
            Some(Expected::Method { class: Path::of(&ast::InstanceDecl::cast(owner)?.class()?) })
        }
    }
}

/// Whether this is the only pattern of a rule that has no right-hand side: `x fr`.
fn follows_declared_names(pattern: &SyntaxNode) -> bool {
    let rule = pattern.ancestors().nth(2).and_then(ast::Rule::cast);
    let rest = rule.and_then(|it| it.rhs()).map(|it| it.syntax().text().to_string());
    pattern.prev_sibling().is_some_and(|it| it.kind() == NAME)
        && rest.is_none_or(|it| it.split(LINE_ENDS).next().is_none_or(|it| it.trim().is_empty()))
}

fn field(binding: &SyntaxNode) -> Option<Expected> {
    let record = binding.parent()?;
    let name = |node: &SyntaxNode| node.children().find_map(ast::Name::cast);
    let others = record.children().filter(|it| it.kind() == binding.kind() && it != binding);
    let given = others.filter_map(|it| Some(name(&it)?.text())).collect();
    Some(Expected::Field { constructor: name(&record).map(|it| Path::of(&it)), given })
}

fn locals_at(db: &dyn Db, position: FilePosition) -> Vec<(Name, TextRange)> {
    let Some(function) = function_at(db, position) else { return Vec::new() };
    let map = source_map(db, body_owner(function));
    let body = body(db, BodyId::Function(function));
    let locals = map.locals_at(position.offset).into_iter();
    locals.map(|local| (body[local].name.clone(), map.range(local))).collect()
}
