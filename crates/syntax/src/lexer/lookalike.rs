//! Characters that come with code pasted from a slide or a paper. Each is reported by name, and
//! read as what it stands for, so that nothing else goes wrong.

use text_size::TextRange;

use super::{Lexer, symbol_kind};
use crate::{
    ErrorCode, SyntaxError,
    SyntaxKind::{self, *},
    lines::is_line_end,
    names::is_symbol_char,
};

pub(super) const DOUBLE_QUOTES: &[char] = &['“', '”', '„', '‟', '«', '»', '″'];
pub(super) const SINGLE_QUOTES: &[char] = &['‘', '’', '‚', '‛', '′', '´'];

/// The name of a character, and what Curry has in its place.
fn lookalike(c: char) -> Option<(&'static str, &'static str)> {
    Some(match c {
        '\u{a0}' | '\u{2007}' | '\u{202f}' => ("a non-breaking space", " "),
        '\u{1680}' | '\u{2000}'..='\u{200a}' | '\u{205f}' | '\u{3000}' => {
            ("a typographic space", " ")
        }
        '\u{200b}'..='\u{200d}' | '\u{2060}' => ("a zero-width character", ""),
        '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
            ("an invisible mark of text direction", "")
        }
        '\u{feff}' => ("a byte-order mark inside the text", ""),
        '\u{ad}' => ("a soft hyphen", ""),
        '\u{85}' | '\u{2028}' | '\u{2029}' => ("a Unicode line separator", "\n"),
        '‐' | '‑' | '‒' => ("a typographic hyphen", "-"),
        '–' => ("an en dash", "-"),
        '—' | '―' => ("an em dash", "--"),
        '−' => ("a typographic minus sign", "-"),
        '…' => ("an ellipsis", ".."),
        '→' | '⟶' => ("a typographic arrow", "->"),
        '←' | '⟵' => ("a typographic arrow", "<-"),
        '⇒' | '⟹' => ("a typographic arrow", "=>"),
        '∷' => ("a typographic double colon", "::"),
        '∘' | '·' => ("a composition sign", "."),
        '×' | '∗' => ("a multiplication sign", "*"),
        '≤' => ("a less-or-equal sign", "<="),
        '≥' => ("a greater-or-equal sign", ">="),
        '≠' => ("a not-equal sign", "/="),
        '≡' => ("an equivalence sign", "=="),
        '∧' => ("a conjunction sign", "&&"),
        '∨' => ("a disjunction sign", "||"),
        '∣' | '│' | '¦' => ("a typographic bar", "|"),
        '∼' | '˜' => ("a typographic tilde", "~"),
        '\u{37e}' | '；' => ("a lookalike of the semicolon", ";"),
        '，' => ("a full-width comma", ","),
        '（' => ("a full-width parenthesis", "("),
        '）' => ("a full-width parenthesis", ")"),
        _ if DOUBLE_QUOTES.contains(&c) => ("a typographic quote", "\""),
        _ if SINGLE_QUOTES.contains(&c) => ("a typographic quote", "'"),
        _ => return None,
    })
}

pub(super) fn is_symbol(c: char) -> bool {
    !c.is_ascii() && lookalike(c).is_some_and(|(_, plain)| plain.starts_with(is_symbol_char))
}

/// The error for the lookalike `c` in `range`, which should be `plain` instead.
pub(super) fn error(c: char, range: TextRange, plain: &str) -> SyntaxError {
    let name = lookalike(c).map_or("a character", |(name, _)| name);
    let code = u32::from(c);
    let (advice, label) = match plain {
        "" => ("that does not belong here".to_owned(), "Remove it".to_owned()),
        " " => ("in place of a plain space".to_owned(), "Replace with a space".to_owned()),
        "\n" => ("in place of a line end".to_owned(), "Replace with a line end".to_owned()),
        _ => (format!("where Curry has `{plain}`"), format!("Replace with `{plain}`")),
    };
    SyntaxError::new(
        ErrorCode::LookalikeCharacter,
        range,
        format!("{name} (U+{code:04X}) {advice}"),
    )
    .with_fix(label, range, plain)
}

impl Lexer<'_> {
    /// A character that is neither a letter nor any other part of Curry.
    pub(super) fn foreign_character(&mut self) -> SyntaxKind {
        if self.rest().starts_with(is_symbol) {
            return self.lookalike_symbol();
        }
        let Some(first) = self.next_char() else { return UNKNOWN };
        let Some((_, plain)) = lookalike(first) else { return self.illegal_characters(first) };
        match plain {
            "\"" => self.lookalike_quote(first, '"'),
            "'" => self.lookalike_quote(first, '\''),
            " " => {
                // These are white space to the compilers too, so the program stays valid.
                self.eat_while(|c| c == first);
                let warning = error(first, self.range(), plain);
                let spaces = plain.repeat(self.lexeme().chars().count());
                self.out.warnings.push(warning.with_fix(
                    "Replace with plain spaces",
                    self.range(),
                    spaces,
                ));
                WHITESPACE
            }
            _ => {
                self.report(error(first, self.range(), plain));
                SyntaxKind::from_text(plain).unwrap_or(WHITESPACE)
            }
        }
    }

    /// An operator with a lookalike in it.
    pub(super) fn lookalike_symbol(&mut self) -> SyntaxKind {
        self.eat_while(|c| is_symbol_char(c) || is_symbol(c));
        let mut plain = String::new();
        for c in self.lexeme().chars() {
            match lookalike(c) {
                Some((_, replacement)) => plain.push_str(replacement),
                None => plain.push(c),
            }
        }
        if let Some(culprit) = self.lexeme().chars().find(|&c| is_symbol(c)) {
            self.report(error(culprit, self.range(), &plain));
        }
        if plain.starts_with("--") { self.line_comment() } else { symbol_kind(&plain) }
    }

    fn lookalike_quote(&mut self, opening: char, quote: char) -> SyntaxKind {
        let (quotes, kind) =
            if quote == '"' { (DOUBLE_QUOTES, STRING) } else { (SINGLE_QUOTES, CHAR) };
        let mut error = error(opening, self.range(), &quote.to_string());
        let rest = self.rest();
        let closes = |c: char| c == quote || quotes.contains(&c);
        let content = super::prefix(rest, |c| !closes(c) && !is_line_end(c));
        let follows_name =
            self.out.tokens.last().is_some_and(|it| {
                it.kind.is_identifier() && usize::from(it.range.end()) == self.start
            });
        let is_prime = kind == CHAR && follows_name;
        if is_prime || !rest[content.len()..].starts_with(closes) {
            self.report(error);
            return UNKNOWN;
        }

        self.at += content.len();
        self.next_char();
        // Slides turn the backquotes of `div` into quotes as well.
        let is_operator = kind == CHAR && content.chars().count() > 1 && !content.starts_with('\\');
        let (quote, kind) = if is_operator { ('`', OPERATOR) } else { (quote, kind) };
        if is_operator {
            error.message = error.message.replace("`'`", "a backquote");
        }
        let plain = format!("{quote}{content}{quote}");
        self.report(error.with_fix("Replace with plain quotes", self.range(), plain));
        kind
    }

    fn illegal_characters(&mut self, first: char) -> SyntaxKind {
        let is_legal = |c: char| c.is_ascii_graphic() || c.is_whitespace() || c.is_alphabetic();
        self.eat_while(|c| !is_legal(c));
        let (shown, code) = (first.escape_debug(), u32::from(first));
        let message =
            format!("`{shown}` (U+{code:04X}) cannot be used outside a comment or a literal");
        let error = SyntaxError::new(ErrorCode::IllegalCharacter, self.range(), message);
        self.report(
            error.with_note("names are made of letters and digits, operators of ASCII symbols"),
        );
        UNKNOWN
    }
}
