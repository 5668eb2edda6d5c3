//! Colouring by meaning. Case does not classify names in Curry, so only this can tell a
//! constructor from a variable. It covers every token, for editors that have no Curry grammar.

use haldi_semantics::{Db, Definition, Occurrence, Origin, Role, Value};
use haldi_syntax::{SyntaxKind::*, SyntaxToken, TextRange};

use crate::{
    FileRange, SymbolKind, definition,
    locate::{occurrences_in, root, tokens},
    narrowing::is_nondeterministic,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TokenKind {
    Name(SymbolKind),
    Operator,
    Keyword,
    Number,
    /// A string or a character.
    Text,
    Comment,
    /// A pragma or a CPP directive.
    Directive,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct SemanticToken {
    /// May span lines.
    pub range: TextRange,
    pub kind: TokenKind,
    pub is_declaration: bool,
    pub is_bundled: bool,
    /// An operation that can have several values for the same arguments.
    pub is_nondeterministic: bool,
}

/// The tokens that touch a range, in order.
pub fn semantic_tokens(db: &dyn Db, FileRange { file, range }: FileRange) -> Vec<SemanticToken> {
    if let Some(index) = crate::dialect::index(db, file) {
        return index.tokens(range);
    }
    let mut found = Vec::new();
    let touches = |other: TextRange| other.start() < range.end() && range.start() < other.end();
    for part in root(db, file).children_with_tokens().filter(|it| touches(it.text_range())) {
        let inside = part.as_node().into_iter().flat_map(tokens);
        for token in inside.chain(part.as_token().cloned()).filter(|it| touches(it.text_range())) {
            match occurrences_in(db, FileRange { file, range: token.text_range() }) {
                [] => found.extend(lexical_kind(&token).map(|it| plain(token.text_range(), it))),
                names if token.kind() == PRAGMA => found.extend(pragma_tokens(db, &token, names)),
                names => found.extend(names.iter().map(|it| name_token(db, &token, it))),
            }
        }
    }
    found
}

/// The names in a pragma, and the text around them.
fn pragma_tokens(db: &dyn Db, pragma: &SyntaxToken, names: &[Occurrence]) -> Vec<SemanticToken> {
    let (mut start, mut found) = (pragma.text_range().start(), Vec::new());
    for name in names {
        found.push(plain(TextRange::new(start, name.range.start()), TokenKind::Directive));
        found.push(name_token(db, pragma, name));
        start = name.range.end();
    }
    found.push(plain(TextRange::new(start, pragma.text_range().end()), TokenKind::Directive));
    found.retain(|token| !token.range.is_empty());
    found
}

fn plain(range: TextRange, kind: TokenKind) -> SemanticToken {
    SemanticToken {
        range,
        kind,
        is_declaration: false,
        is_bundled: false,
        is_nondeterministic: false,
    }
}

fn name_token(db: &dyn Db, token: &SyntaxToken, occurrence: &Occurrence) -> SemanticToken {
    let &Occurrence { range, definition, role } = occurrence;
    let kind = match definition::kind(db, definition) {
        SymbolKind::Function | SymbolKind::Method if token.kind().is_operator() => {
            TokenKind::Operator
        }
        kind => TokenKind::Name(kind),
    };
    let is_global = !matches!(definition, Definition::Local(..) | Definition::TypeVariable(..));
    SemanticToken {
        range,
        kind,
        is_declaration: matches!(role, Role::Definition | Role::Declaration | Role::Implementation),
        is_bundled: is_global
            && definition.file(db).is_none_or(|it| it.origin(db) == Origin::Bundled),
        is_nondeterministic: matches!(definition, Definition::Value(Value::Function(it)) if is_nondeterministic(db, it)),
    }
}

fn lexical_kind(token: &SyntaxToken) -> Option<TokenKind> {
    Some(match token.kind() {
        LINE_COMMENT | BLOCK_COMMENT | PROSE | INACTIVE_TEXT | SHEBANG => TokenKind::Comment,
        PRAGMA | CPP_DIRECTIVE => TokenKind::Directive,
        INT | FLOAT => TokenKind::Number,
        CHAR | STRING => TokenKind::Text,
        UNDERSCORE if token.parent()?.kind() == WILDCARD_EXPR => {
            TokenKind::Name(SymbolKind::FreeVariable)
        }
        EQUALS | BAR | ARROW | LEFT_ARROW | FAT_ARROW | DOUBLE_COLON | DOT_DOT | BACKSLASH | AT
        | TILDE => TokenKind::Operator,
        kind if kind.is_operator() => TokenKind::Operator,
        kind if kind.is_keyword() => TokenKind::Keyword,
        _ => return None,
    })
}
