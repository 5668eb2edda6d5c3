//! Cuts a text into tokens, and notes of each what layout needs to know.
//!
//! **Invariant:** tokens and trivia together cover the text, and none of them is empty.

mod head;
mod lookalike;
mod pragma;
mod quoted;

use text_size::TextRange;

pub(crate) use self::head::lex_head;
use crate::{
    ErrorCode, SyntaxError,
    SyntaxKind::{self, *},
    error::Errors,
    lines::{advance_column, line_length, range},
    literal::radix_prefix,
    names::{is_identifier_char, is_identifier_start, is_symbol_char, reserved_word},
    pragma::PragmaParts,
    preprocess::{Code, Trivia},
};

/// Words that are ordinary names but do not start a qualified one: `as.f` is `as . f`.
const NEVER_QUALIFIERS: [&str; 8] =
    ["as", "ccall", "Constraint", "forall", "hiding", "interface", "primitive", "qualified"];

/// A token that is not trivia.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Token {
    pub(crate) kind: SyntaxKind,
    pub(crate) range: TextRange,
    /// From 0, with tab stops.
    pub(crate) column: u32,
    /// Line ends inside comments and string gaps do not count.
    pub(crate) starts_line: bool,
    /// The lexer has reported it, so the parser need not.
    pub(crate) is_malformed: bool,
}

#[derive(Default)]
pub(crate) struct Lexed {
    /// The last one is an empty `BLOCK_END`.
    pub(crate) tokens: Vec<Token>,
    pub(crate) trivia: Vec<Trivia>,
    pub(crate) errors: Errors,
    pub(crate) warnings: Errors,
}

pub(crate) fn lex(code: &Code<'_>) -> Lexed {
    let mut lexer = Lexer::new(code);
    lexer.out.tokens.reserve(code.text.len() / 4);
    lexer.out.trivia.reserve(code.text.len() / 4);
    while !lexer.rest().is_empty() {
        lexer.step();
    }
    lexer.out.ending_at(lexer.at)
}

impl Lexed {
    fn ending_at(mut self, offset: usize) -> Lexed {
        let (kind, range) = (BLOCK_END, range(offset, offset));
        self.tokens.push(Token { kind, range, column: 0, starts_line: true, is_malformed: false });
        self
    }
}

/// The pragmas before the first token.
pub(crate) fn header_pragmas<'a>(code: &'a Code<'_>) -> impl Iterator<Item = PragmaParts<'a>> {
    let mut lexer = Lexer::new(code);
    while !lexer.rest().is_empty() && lexer.out.tokens.is_empty() {
        lexer.step();
    }
    let pragmas = lexer.out.trivia.into_iter().filter(|it| it.kind == PRAGMA);
    pragmas.map(|it| PragmaParts::new(&code.visible[it.range]))
}

struct Lexer<'a> {
    text: &'a str,
    /// The hidden pieces that are still to come.
    hidden: &'a [Trivia],
    /// Where the token in the making starts.
    start: usize,
    at: usize,
    column: u32,
    starts_line: bool,
    out: Lexed,
}

impl<'a> Lexer<'a> {
    fn new(code: &'a Code<'_>) -> Self {
        let (text, hidden) = (&*code.visible, &*code.hidden);
        Lexer { text, hidden, start: 0, at: 0, column: 0, starts_line: true, out: Lexed::default() }
    }

    /// A short cut for the commonest trivia.
    fn single_space(&mut self) {
        if let [b' ', b'!'..=b'~', ..] = self.text.as_bytes()[self.at..]
            && self.hidden.first().is_none_or(|it| usize::from(it.range.start()) > self.at)
        {
            self.out.trivia.push(Trivia { kind: WHITESPACE, range: range(self.at, self.at + 1) });
            (self.at, self.column) = (self.at + 1, self.column.saturating_add(1));
        }
    }

    fn step(&mut self) {
        self.single_space();
        self.start = self.at;
        if let Some(piece) = self.hidden.first()
            && usize::from(piece.range.start()) == self.at
        {
            self.out.trivia.push(*piece);
            self.hidden = &self.hidden[1..];
            self.at = piece.range.end().into();
            return;
        }

        let known_errors = self.out.errors.count();
        let kind = self.token();
        let range = self.range();
        if kind.is_trivia() {
            self.out.trivia.push(Trivia { kind, range });
            self.starts_line |=
                kind == WHITESPACE && line_length(self.lexeme()) < range.len().into();
        } else {
            let starts_line = std::mem::take(&mut self.starts_line);
            let is_malformed = self.out.errors.count() > known_errors;
            self.out.tokens.push(Token {
                kind,
                range,
                column: self.column,
                starts_line,
                is_malformed,
            });
        }

        // A comment or a string gap can run over hidden pieces, which have no width.
        let mut visible_from = self.start;
        while let Some(piece) = self.hidden.first().filter(|it| it.range.start() < range.end()) {
            self.column = 0;
            visible_from = usize::from(piece.range.end()).min(self.at);
            self.hidden = &self.hidden[1..];
        }
        self.column = advance_column(self.column, &self.text[visible_from..self.at]);
    }

    fn token(&mut self) -> SyntaxKind {
        let rest = self.rest();
        let punctuation = match rest.as_bytes() {
            [b' ' | b'\t'..=b'\r', ..] => return self.whitespace(),
            [b'a'..=b'z' | b'A'..=b'Z', ..] => return self.identifier(),
            [b'-', b'-', ..] => return self.line_comment(),
            [b'{', b'-', b'#', ..] => return self.pragma(),
            [b'{', b'-', ..] => return self.block_comment(),
            [b'0'..=b'9', ..] => return self.number(),
            [b'"', ..] => return self.string(),
            [b'\'', ..] => return self.character(),
            [b'(', ..] => L_PAREN,
            [b')', ..] => R_PAREN,
            [b'[', ..] => L_BRACKET,
            [b']', ..] => R_BRACKET,
            [b'{', ..] => L_BRACE,
            [b'}', ..] => R_BRACE,
            [b',', ..] => COMMA,
            [b';', ..] => SEMICOLON,
            [b'`', ..] => BACKQUOTE,
            [b'_', ..] => UNDERSCORE,
            _ if rest.starts_with(is_symbol_char) => return self.symbol(),
            _ if rest.starts_with(is_identifier_start) => return self.identifier(),
            _ => return self.foreign_character(),
        };
        self.at += 1;
        punctuation
    }

    fn whitespace(&mut self) -> SyntaxKind {
        let end = self.hidden.first().map_or(self.text.len(), |it| it.range.start().into());
        let bytes = self.text.as_bytes()[self.at..end].iter();
        self.at += bytes.take_while(|byte| matches!(byte, b' ' | b'\t'..=b'\r')).count();
        WHITESPACE
    }

    fn line_comment(&mut self) -> SyntaxKind {
        self.at += line_length(self.rest());
        LINE_COMMENT
    }

    fn block_comment(&mut self) -> SyntaxKind {
        let mut depth = 0_usize;
        loop {
            match self.text.as_bytes()[self.at..] {
                [b'{', b'-', ..] => (depth, self.at) = (depth + 1, self.at + 2),
                [b'-', b'}', ..] => (depth, self.at) = (depth - 1, self.at + 2),
                [_, ..] => self.at += 1,
                [] => break,
            }
            if depth == 0 {
                return BLOCK_COMMENT;
            }
        }
        let opening = range(self.start, self.start + 2);
        let error =
            SyntaxError::new(ErrorCode::UnterminatedComment, opening, "this comment never ends");
        self.report(error.with_note("comments nest: every `{-` needs its own `-}`"));
        BLOCK_COMMENT
    }

    /// Any word can be a qualifier, whatever its case: `f.g` is the `g` of a module `f`.
    fn identifier(&mut self) -> SyntaxKind {
        let word = prefix(self.rest(), is_identifier_char);
        self.at += word.len();
        if let Some(keyword) = reserved_word(word) {
            return keyword;
        }
        let mut kind = IDENT;
        while let Some(after_dot) = self.rest().strip_prefix('.') {
            if NEVER_QUALIFIERS.contains(&word) {
                break;
            } else if after_dot.starts_with(is_identifier_start) {
                let name = prefix(after_dot, is_identifier_char);
                if reserved_word(name).is_some() {
                    break;
                }
                self.at += 1 + name.len();
                kind = QUALIFIED_IDENT;
            } else {
                let symbol = prefix(after_dot, is_symbol_char);
                let is_range = symbol == "." && after_dot[1..].starts_with(is_identifier_char);
                if symbol.is_empty() || is_range || !matches!(symbol_kind(symbol), OPERATOR | MINUS)
                {
                    break;
                }
                self.at += 1 + symbol.len();
                return QUALIFIED_OPERATOR;
            }
        }
        kind
    }

    fn symbol(&mut self) -> SyntaxKind {
        self.eat_while(is_symbol_char);
        if self.rest().starts_with(lookalike::is_symbol) {
            self.at = self.start;
            return self.lookalike_symbol();
        }
        symbol_kind(self.lexeme())
    }

    fn number(&mut self) -> SyntaxKind {
        if let Some(radix) = radix_prefix(self.rest())
            && self.rest()[2..].starts_with(|c: char| c.is_digit(radix))
        {
            self.at += 2;
            self.eat_while(|c| c.is_digit(radix));
            return INT;
        }
        self.eat_while(|c| c.is_ascii_digit());
        let has_fraction = self.eat_digits_after(&["."]);
        let has_exponent = self.eat_digits_after(&["e", "E", "e+", "E+", "e-", "E-"]);
        if has_fraction || has_exponent { FLOAT } else { INT }
    }

    fn eat_digits_after(&mut self, marks: &[&str]) -> bool {
        let mut afters = marks.iter().filter_map(|mark| self.rest().strip_prefix(mark));
        let Some(digits) = afters.find(|it| it.starts_with(|c: char| c.is_ascii_digit())) else {
            return false;
        };
        self.at = self.text.len() - digits.len();
        self.eat_while(|c| c.is_ascii_digit());
        true
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn lexeme(&self) -> &'a str {
        &self.text[self.start..self.at]
    }

    fn range(&self) -> TextRange {
        range(self.start, self.at)
    }

    fn next_char(&mut self) -> Option<char> {
        let next = self.rest().chars().next()?;
        self.at += next.len_utf8();
        Some(next)
    }

    fn eat(&mut self, expected: char) -> bool {
        self.rest().starts_with(expected) && self.next_char().is_some()
    }

    fn eat_while(&mut self, accepts: impl Fn(char) -> bool) {
        self.at += prefix(self.rest(), accepts).len();
    }

    fn report(&mut self, error: SyntaxError) {
        self.out.errors.push(error);
    }
}

fn prefix(text: &str, accepts: impl Fn(char) -> bool) -> &str {
    let ascii = text.bytes().take_while(|&it| it.is_ascii() && accepts(it.into())).count();
    match text.as_bytes().get(ascii) {
        Some(0x80..) => &text[..text.find(|c| !accepts(c)).unwrap_or(text.len())],
        _ => &text[..ascii],
    }
}

fn symbol_kind(symbol: &str) -> SyntaxKind {
    SyntaxKind::from_text(symbol).unwrap_or(OPERATOR)
}
