//! Words for an unexpected token. The likely cause is guessed from the tokens around it, and only
//! once there is an error, so a guess never changes what is accepted.

use text_size::{TextRange, TextSize};

use super::{Parser, TokenSet};
use crate::{
    ErrorCode, SyntaxError,
    SyntaxKind::{self, *},
    lexer::Token,
    lines::layout_column,
    names::is_symbol_char,
};

/// Tokens that start no declaration, statement or alternative.
const CONTINUATIONS: TokenSet = TokenSet::new(&[
    R_PAREN,
    R_BRACKET,
    R_BRACE,
    COMMA,
    BACKQUOTE,
    COLON,
    DOUBLE_COLON,
    DOT_DOT,
    EQUALS,
    BAR,
    LEFT_ARROW,
    ARROW,
    FAT_ARROW,
    OPERATOR,
    QUALIFIED_OPERATOR,
    DERIVING_KW,
    ELSE_KW,
    IN_KW,
    OF_KW,
    THEN_KW,
]);

/// Tokens that are rarely anywhere but near the start of an item.
const ITEM_SIGNS: TokenSet = TokenSet::new(&[
    EQUALS,
    BAR,
    DOUBLE_COLON,
    LEFT_ARROW,
    ARROW,
    CLASS_KW,
    DATA_KW,
    IMPORT_KW,
    INSTANCE_KW,
    NEWTYPE_KW,
    TYPE_KW,
]);

const LONGEST_QUOTATION: usize = 40;

impl Parser<'_> {
    /// `expected` is empty where an item could have ended.
    pub(super) fn explain(&self, expected: &str) -> SyntaxError {
        if self.at_item_end() {
            return self.unfinished_item(expected);
        }
        self.haskell_habit()
            .or_else(|| self.misread_token())
            .or_else(|| self.misaligned_line())
            .unwrap_or_else(|| self.unexpected(expected))
    }

    fn unexpected(&self, expected: &str) -> SyntaxError {
        let found = self.describe(self.token());
        let message = match (expected, self.current) {
            ("", R_PAREN | R_BRACKET | R_BRACE) => format!("this {found} closes nothing"),
            ("", _) => format!("unexpected {found}"),
            _ => format!("expected {expected}, found {found}"),
        };
        let error = SyntaxError::new(ErrorCode::Syntax, self.range(), message);
        match self.current {
            FREE_KW | FCASE_KW | EXTERNAL_KW | DEFAULT_KW => {
                error.with_note(format!("{found} is a reserved word, and cannot be a name"))
            }
            EQUALS if self.awaits(THEN_KW) || self.awaits(R_PAREN) => error
                .with_note("`=` defines; `==` compares, and `=:=` unifies")
                .with_fix("Replace with `==`", self.range(), "=="),
            LEFT_ARROW => error.with_note("`<-` belongs in a `do` block or a list comprehension"),
            _ => error,
        }
    }

    fn unfinished_item(&self, expected: &str) -> SyntaxError {
        if CONTINUATIONS.contains(self.token().kind) {
            return self.indented_too_little();
        }
        let Some(previous) = self.previous() else {
            return SyntaxError::new(
                ErrorCode::Syntax,
                self.range(),
                format!("expected {expected}"),
            );
        };
        let message = format!("expected {expected} after {}", self.describe(previous));
        let error = SyntaxError::new(ErrorCode::Syntax, previous.range, message);
        let rest_of_line = self.text[previous.range.end().into()..].trim_start_matches(' ');
        let after_dashes = rest_of_line.strip_prefix("--").map(|it| it.trim_start_matches('-'));
        if after_dashes.is_some_and(|it| it.starts_with(is_symbol_char)) {
            error.with_note("unlike in Haskell, `--` starts a comment even if more symbols follow")
        } else if matches!(previous.kind, DO_KW | OF_KW | EQUALS | ARROW) && !self.at_end_of_text()
        {
            error.with_note("the next line would have to be indented further to continue this one")
        } else {
            error
        }
    }

    pub(super) fn unclosed(&self, opener: TextRange, closer: SyntaxKind) -> SyntaxError {
        if CONTINUATIONS.contains(self.token().kind) {
            return self.indented_too_little();
        }
        let closer = closer.text().unwrap_or_default();
        let place = if self.at_end_of_text() { "the end" } else { "this line" };
        let message = format!("a `{closer}` is missing before {place}");
        let end = TextRange::empty(self.range_from(opener).end());
        SyntaxError::new(ErrorCode::Syntax, self.range(), message)
            .with_cause(opener, "this bracket is still open")
            .with_fix(format!("Insert `{closer}`"), end, closer)
    }

    pub(super) fn indented_too_little(&self) -> SyntaxError {
        let token = self.token();
        let found = self.describe(token);
        let message = format!("{found} is not indented enough to continue the line above");
        let note = match token.kind {
            THEN_KW | ELSE_KW => {
                "unlike in Haskell, `then` and `else` may not line up with the statements of a block"
            }
            _ => "a line that starts in the column of a block starts its next item",
        };
        let missing = self.block.map_or(0, |block| block.column.saturating_sub(token.column)) + 2;
        let start = TextRange::empty(token.range.start());
        SyntaxError::new(ErrorCode::Layout, token.range, message).with_note(note).with_fix(
            "Indent it",
            start,
            " ".repeat(missing as usize),
        )
    }

    pub(super) fn empty_item(&self, semicolon: TextRange) -> SyntaxError {
        SyntaxError::new(ErrorCode::HaskellSyntax, semicolon, "nothing follows this `;`")
            .with_note("unlike in Haskell, `;` only stands between two items of a block")
            .with_fix("Remove it", semicolon, "")
    }

    /// A token that was not meant as one.
    fn misread_token(&self) -> Option<SyntaxError> {
        let text = self.nth_text(0);
        if self.at(QUALIFIED_OPERATOR)
            && let Some(name) = text.strip_suffix("..")
        {
            let message = format!("`{text}` is read as the operator `.` of a module `{name}`");
            let error = SyntaxError::new(ErrorCode::Syntax, self.range(), message);
            return Some(error.with_fix("Insert a space", self.range(), format!("{name} ..")));
        }
        let directives = ["if", "ifdef", "ifndef", "elif", "else", "endif", "define", "undef"];
        if text == "#" && self.token().starts_line && directives.contains(&self.nth_text(1)) {
            let message = "conditional compilation is not switched on";
            let error = SyntaxError::new(ErrorCode::Cpp, self.range(), message);
            return Some(error.with_note("start the file with `{-# LANGUAGE CPP #-}`"));
        }
        (text == ">" && self.position == 0).then(|| {
            SyntaxError::new(ErrorCode::Literate, self.range(), "unexpected `>`")
                .with_note("only in an `.lcurry` file does `>` mark the lines of code")
        })
    }

    /// A line that was meant to start an item but continues one, or the other way round.
    fn misaligned_line(&self) -> Option<SyntaxError> {
        let block = self.block?;
        let line =
            self.tokens[block.start..=self.position].iter().rposition(|it| it.starts_line)?;
        let (first, before) = self.tokens[block.start + line..=self.position].split_first()?;
        if first.column == block.column {
            let is_stray = line > 0 && before.is_empty() && CONTINUATIONS.contains(first.kind);
            return is_stray.then(|| self.indented_too_little());
        }
        let is_first_sign = ITEM_SIGNS.contains(self.current)
            && before.iter().filter(|it| ITEM_SIGNS.contains(it.kind)).count() <= 1;
        if !is_first_sign || CONTINUATIONS.contains(first.kind) {
            return None;
        }

        let message = format!(
            "unexpected {}: this line continues the one above",
            self.describe(self.token())
        );
        let error = SyntaxError::new(ErrorCode::Layout, self.range(), message);
        let column = |token: &Token| layout_column(self.text, token.range.start(), false);
        if column(first) == column(&self.tokens[block.start]) {
            return Some(error.with_note(
                "curry-frontend misplaces the block of a `where` that lines up with the block \
                 above it: indent the `where` less, or start a new line after it",
            ));
        }
        let note = "to start an item of its own, a line must line up with the others of its block";
        let excess = TextSize::new(first.column.checked_sub(block.column)?);
        let spaces = TextRange::at(first.range.start().checked_sub(excess)?, excess);
        let is_plain =
            self.text.as_bytes()[std::ops::Range::from(spaces)].iter().all(|&it| it == b' ');
        let error = error.with_note(note);
        Some(if is_plain { error.with_fix("Line it up", spaces, "") } else { error })
    }

    fn describe(&self, token: &Token) -> String {
        let text = &self.text[token.range];
        match token.kind {
            BACKQUOTE => "a backquote".to_owned(),
            STRING => "a string".to_owned(),
            _ => match text.char_indices().nth(LONGEST_QUOTATION) {
                Some((end, _)) => format!("`{}...`", &text[..end]),
                None => format!("`{text}`"),
            },
        }
    }

    /// The kind of the token `n` places back.
    pub(super) fn nth_back(&self, n: usize) -> Option<SyntaxKind> {
        Some(self.tokens[self.position.checked_sub(n)?].kind)
    }
}
