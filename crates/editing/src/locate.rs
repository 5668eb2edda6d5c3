//! What stands at a place in a file: a token, a name, a function.

use haldi_semantics::{
    BodyId, Container, Db, Definition, FunctionId, Occurrence, Owner, Role, SourceFile, Value,
    module_items, occurrences, parse, source_map,
};
use haldi_syntax::{AstNode, SyntaxKind::*, SyntaxNode, SyntaxToken, TextRange, TextSize, ast};

use crate::{FilePosition, FileRange};

pub fn root(db: &dyn Db, file: SourceFile) -> SyntaxNode {
    parse(db, file).tree().syntax().clone()
}

/// Whether the parser read this token from the text.
pub fn is_code(token: &SyntaxToken) -> bool {
    !token.kind().is_trivia() && !token.text().is_empty()
}

pub fn tokens(node: &SyntaxNode) -> impl Iterator<Item = SyntaxToken> + use<> {
    node.descendants_with_tokens().filter_map(|it| it.into_token())
}

/// The token with the character before the cursor. Unlike rowan's own search, this is a binary one.
pub fn token_before(root: &SyntaxNode, offset: TextSize) -> Option<SyntaxToken> {
    token_after(root, offset.checked_sub(1.into())?)
}

fn token_after(root: &SyntaxNode, offset: TextSize) -> Option<SyntaxToken> {
    let byte = TextRange::at(offset, 1.into());
    root.text_range().contains_range(byte).then(|| root.covering_element(byte).into_token())?
}

/// Of the tokens that touch the cursor, the one that says most.
pub fn token_at(root: &SyntaxNode, offset: TextSize) -> Option<SyntaxToken> {
    token_before(root, offset).into_iter().chain(token_after(root, offset)).max_by_key(|token| {
        match token.kind() {
            kind if kind.is_identifier() || kind.is_literal() || kind.is_keyword() => 3,
            kind if kind.is_operator() || kind == UNDERSCORE => 2,
            WHITESPACE => 0,
            _ => 1,
        }
    })
}

/// The last token of code that starts before `offset`.
pub fn code_before(root: &SyntaxNode, offset: TextSize) -> Option<SyntaxToken> {
    std::iter::successors(token_before(root, offset), SyntaxToken::prev_token).find(is_code)
}

/// The resolved name under the cursor, which may also be on its parentheses or backquotes.
pub fn occurrence_at(db: &dyn Db, position: FilePosition) -> Option<&Occurrence> {
    let FilePosition { file, offset } = position;
    let token = token_at(&root(db, file), offset)?;
    if token.kind() == PRAGMA {
        let within = occurrences_in(db, FileRange { file, range: token.text_range() });
        return within.iter().find(|it| it.range.contains_inclusive(offset));
    }
    let name = token.parent().filter(|it| matches!(it.kind(), NAME | MODULE_NAME))?;
    let within = occurrences_in(db, FileRange { file, range: name.text_range() });
    within.iter().find(|it| offset <= it.range.end()).or(within.last())
}

/// The resolved names that start in a range.
pub fn occurrences_in(db: &dyn Db, FileRange { file, range }: FileRange) -> &[Occurrence] {
    let all = occurrences(db, file);
    let before = |offset| all.partition_point(|it| it.range.start() < offset);
    &all[before(range.start())..before(range.end())]
}

pub fn name_at(root: &SyntaxNode, range: TextRange) -> Option<ast::Name> {
    root.covering_element(range).ancestors().find_map(ast::Name::cast)
}

/// The function, or the method of a class or instance, that has a rule around the cursor.
pub fn function_at(db: &dyn Db, position: FilePosition) -> Option<FunctionId> {
    let token = token_at(&root(db, position.file), position.offset)?;
    function_of(db, position.file, &token.parent_ancestors().filter_map(ast::Rule::cast).last()?)
}

/// The function that a rule belongs to, unless the rule is local.
pub fn function_of(db: &dyn Db, file: SourceFile, rule: &ast::Rule) -> Option<FunctionId> {
    let range = rule.lhs()?.syntax().text_range();
    let mut names = occurrences_in(db, FileRange { file, range }).iter();
    names.find_map(|name| match (name.definition, name.role) {
        (Definition::Value(Value::Function(function)), Role::Definition) => Some(function),
        (Definition::Value(Value::Method(method)), Role::Implementation) => {
            let mut instances = module_items(db, file).instances.iter().copied();
            let around =
                |it: &_| source_map(db, Owner::Instance(*it)).whole().contains_range(range);
            let container = instances.find(around).map(Container::Instance);
            let container = container.unwrap_or(Container::Class(method.class(db)));
            Some(FunctionId::new(db, container, method.name(db).clone()))
        }
        _ => None,
    })
}

pub fn body_owner(function: FunctionId) -> Owner {
    Owner::Body(BodyId::Function(function))
}
