//! The values of literals. The lexer checks escapes with the same code that decodes them.

use num_bigint::BigInt;

use crate::SyntaxKind::{self, *};

#[derive(Debug, Clone, PartialEq)]
pub enum LiteralValue {
    Int(BigInt),
    Float(f64),
    Char(char),
    String(String),
}

/// The names of the control characters and the space, by code.
const ASCII_NAMES: &str = "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI \
                           DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US SP";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum EscapeError {
    Unknown,
    OutOfRange,
}

pub(crate) fn value(kind: SyntaxKind, text: &str) -> Option<LiteralValue> {
    Some(match kind {
        INT => {
            let (radix, digits) = radix_prefix(text).map_or((10, text), |it| (it, &text[2..]));
            LiteralValue::Int(integer(digits.as_bytes(), radix)?)
        }
        FLOAT => LiteralValue::Float(text.parse().ok()?),
        CHAR => {
            let content = unescape(text.strip_prefix('\'')?.strip_suffix('\'')?)?;
            LiteralValue::Char(content.parse().ok()?)
        }
        STRING => LiteralValue::String(unescape(text.strip_prefix('"')?.strip_suffix('"')?)?),
        _ => return None,
    })
}

/// The radix of a number that starts with `0b`, `0o` or `0x`.
pub(crate) fn radix_prefix(text: &str) -> Option<u32> {
    match text.as_bytes() {
        [b'0', b'b' | b'B', ..] => Some(2),
        [b'0', b'o' | b'O', ..] => Some(8),
        [b'0', b'x' | b'X', ..] => Some(16),
        _ => None,
    }
}

/// Halves long numbers, since reading them digit by digit takes quadratic time.
fn integer(digits: &[u8], radix: u32) -> Option<BigInt> {
    if digits.len() <= 4096 {
        return BigInt::parse_bytes(digits, radix);
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    Some(integer(high, radix)? * BigInt::from(radix).pow(low.len() as u32) + integer(low, radix)?)
}

fn unescape(mut text: &str) -> Option<String> {
    let mut result = String::with_capacity(text.len());
    while let Some((plain, rest)) = text.split_once('\\') {
        result.push_str(plain);
        text = if let Some(rest) = rest.strip_prefix('&') {
            rest
        } else if rest.starts_with(char::is_whitespace) {
            // In a literate file, a gap holds bird tracks as well as white space.
            rest.split_once('\\')?.1
        } else {
            let (value, length) = escape(rest);
            result.push(value.ok()?);
            &rest[length..]
        };
    }
    Some(result + text)
}

/// Reads the escape that follows a backslash, and gives its length too.
pub(crate) fn escape(text: &str) -> (Result<char, EscapeError>, usize) {
    let single = |value| (Ok(value), 1);
    match text.as_bytes() {
        [b'a', ..] => single('\x07'),
        [b'b', ..] => single('\x08'),
        [b'f', ..] => single('\x0c'),
        [b'n', ..] => single('\n'),
        [b'r', ..] => single('\r'),
        [b't', ..] => single('\t'),
        [b'v', ..] => single('\x0b'),
        [quoted @ (b'\\' | b'"' | b'\''), ..] => single(char::from(*quoted)),
        [b'^', control @ b'@'..=b'_', ..] => (Ok(char::from(control - b'@')), 2),
        [b'o', b'0'..=b'7', ..] => numeric_escape(text, 1, 8),
        [b'x', digit, ..] if digit.is_ascii_hexdigit() => numeric_escape(text, 1, 16),
        [b'0'..=b'9', ..] => numeric_escape(text, 0, 10),
        _ => {
            let mut names = ASCII_NAMES.split(' ').zip('\0'..).chain([("DEL", '\x7f')]);
            let found = names.find(|(name, _)| text.starts_with(name));
            found.map_or((Err(EscapeError::Unknown), 0), |(name, value)| (Ok(value), name.len()))
        }
    }
}

fn numeric_escape(text: &str, start: usize, radix: u32) -> (Result<char, EscapeError>, usize) {
    let end = start + text[start..].chars().take_while(|c| c.is_digit(radix)).count();
    let code = u32::from_str_radix(&text[start..end], radix).ok();
    // Curry allows the surrogates, which Rust's `char` cannot hold.
    let value = code
        .filter(|&code| code <= u32::from(char::MAX))
        .map(|code| char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER));
    (value.ok_or(EscapeError::OutOfRange), end)
}
