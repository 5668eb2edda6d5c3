//! Words. Only white space and `( ) [ ] { } ,` separate them, so `X.` and `a+b` are one word each.

use haldi_semantics::{Code, Diagnostic};
use haldi_syntax::ErrorCode;
use text_size::{TextRange, TextSize};

const PUNCTUATION: [char; 7] = ['(', ')', '[', ']', '{', '}', ','];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Token<'a> {
    pub(super) text: &'a str,
    pub(super) range: TextRange,
    pub(super) starts_line: bool,
}

pub(super) fn is_punctuation(word: &str) -> bool {
    word.len() == 1 && word.starts_with(PUNCTUATION)
}

/// From the first to the last, or `otherwise` if there is none.
pub(super) fn cover(tokens: &[Token<'_>], otherwise: TextRange) -> TextRange {
    tokens.first().zip(tokens.last()).map_or(otherwise, |(a, b)| a.range.cover(b.range))
}

/// The indices of the tokens that no bracket encloses. The outermost brackets are among them.
pub(super) fn outermost<'a>(tokens: &'a [Token<'_>]) -> impl Iterator<Item = usize> + 'a {
    let mut depth = 0_usize;
    (0..tokens.len()).filter(move |&at| {
        let before = depth;
        match tokens[at].text {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth = depth.saturating_sub(1),
            _ => {}
        }
        before.min(depth) == 0
    })
}

/// What stands before and after the first `word` outside brackets.
pub(super) fn split_at<'t, 'a>(
    tokens: &'t [Token<'a>],
    word: &str,
) -> Option<(&'t [Token<'a>], &'t [Token<'a>])> {
    let at = outermost(tokens).find(|&at| tokens[at].text == word)?;
    Some((&tokens[..at], &tokens[at + 1..]))
}

pub(super) fn syntax_error(range: TextRange, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::Syntax(ErrorCode::Syntax), range, message)
}

pub(super) fn tokenize<'a>(text: &'a str, errors: &mut Vec<Diagnostic>) -> Vec<Token<'a>> {
    let (mut tokens, mut rest, mut starts_line) = (Vec::new(), text, true);
    while let Some(first) = rest.chars().next() {
        let start = TextSize::of(text) - TextSize::of(rest);
        let length = if first.is_whitespace() {
            starts_line |= matches!(first, '\n' | '\r');
            first.len_utf8()
        } else if rest.starts_with("***") || rest.starts_with("---") {
            comment_length(rest).unwrap_or_else(|| {
                let code = Code::Syntax(ErrorCode::UnterminatedComment);
                let range = TextRange::at(start, TextSize::new(3));
                let note = "A comment that starts with `(` runs to the matching `)`.";
                errors
                    .push(Diagnostic::new(code, range, "this comment has no end").with_note(note));
                line_length(rest)
            })
        } else {
            let word = &rest[..word_length(rest)];
            let range = TextRange::at(start, TextSize::of(word));
            tokens.push(Token { text: word, range, starts_line });
            starts_line = false;
            word.len()
        };
        rest = &rest[length..];
    }
    tokens
}

fn line_length(text: &str) -> usize {
    text.find(['\n', '\r']).unwrap_or(text.len())
}

fn comment_length(text: &str) -> Option<usize> {
    if !text[3..].trim_start_matches([' ', '\t']).starts_with('(') {
        return Some(line_length(text));
    }
    let mut depth = 0;
    let (end, _) = text.match_indices(['(', ')']).find(|&(_, bracket)| {
        depth += if bracket == "(" { 1 } else { -1 };
        depth == 0
    })?;
    Some(end + 1)
}

fn word_length(text: &str) -> usize {
    if text.starts_with(PUNCTUATION) {
        return 1;
    }
    if let Some(string) = text.strip_prefix('"')
        && let Some(end) = string[..line_length(string)].find('"')
    {
        return end + 2;
    }
    let mut is_escaped = false;
    let end = text.find(|c: char| {
        let ends = c.is_whitespace() || (PUNCTUATION.contains(&c) && !is_escaped);
        is_escaped = c == '`';
        ends
    });
    end.unwrap_or(text.len())
}
