//! Literals as `show` writes them and `read` reads them.
//!
//! **Invariant:** parsing what was shown gives the value back.

use std::{fmt::Write, iter::Peekable, str::Chars};

use num_bigint::BigInt;

const LETTER_ESCAPES: [(char, char); 8] = [
    ('a', '\x07'),
    ('b', '\x08'),
    ('t', '\t'),
    ('n', '\n'),
    ('v', '\x0B'),
    ('f', '\x0C'),
    ('r', '\r'),
    ('\\', '\\'),
];

/// In the order of their codes. `SOH` comes before its prefix `SO`, as reading needs.
const CONTROL_NAMES: [&str; 33] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR",
    "SO", "SI", "DLE", "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC",
    "FS", "GS", "RS", "US", "SP",
];

pub(crate) fn show_char(character: char) -> String {
    quoted('\'', [character])
}

pub(crate) fn show_string(text: &str) -> String {
    quoted('"', text.chars())
}

fn quoted(quote: char, characters: impl IntoIterator<Item = char>) -> String {
    let mut shown = String::from(quote);
    let mut characters = characters.into_iter().peekable();
    while let Some(character) = characters.next() {
        if let Some(&(letter, _)) = LETTER_ESCAPES.iter().find(|escape| escape.1 == character) {
            shown.extend(['\\', letter]);
        } else if character == quote {
            shown.extend(['\\', quote]);
        } else if matches!(character, ' '..='~') {
            shown.push(character);
        } else {
            let separator = characters.peek().filter(|c| c.is_ascii_digit()).map_or("", |_| "\\&");
            _ = write!(shown, "\\{:02}{separator}", u32::from(character));
        }
    }
    shown.push(quote);
    shown
}

/// The fewest digits that identify the number, with an exponent only if it is tiny or would need
/// padding beyond 15 digits.
pub(crate) fn show_float(number: f64) -> String {
    if !number.is_finite() {
        return number.to_string().replace("inf", "Infinity");
    }
    let with_point = |digits: &str| match digits.contains('.') {
        true => digits.to_owned(),
        false => format!("{digits}.0"),
    };
    let is_tiny = number != 0.0 && number.abs() < 1e-4;
    let is_huge = number.abs() >= 1e15 && number.fract() == 0.0;
    match format!("{number:e}").split_once('e') {
        Some((mantissa, power)) if is_tiny => format!("{}e{power}", with_point(mantissa)),
        Some((mantissa, power)) if is_huge => format!("{}e+{power}", with_point(mantissa)),
        _ => with_point(&number.to_string()),
    }
}

pub(crate) fn parse_natural(token: &str) -> Option<BigInt> {
    token.bytes().all(|byte| byte.is_ascii_digit()).then(|| token.parse().ok())?
}

pub(crate) fn parse_float(token: &str) -> Option<f64> {
    let number: f64 = token.parse().ok()?;
    (token.starts_with(|c: char| c.is_ascii_digit()) && number.is_finite()).then_some(number)
}

pub(crate) fn parse_char(token: &str) -> Option<char> {
    let text = unquoted('\'', token)?;
    let mut characters = text.chars();
    characters.next().filter(|_| characters.next().is_none())
}

pub(crate) fn parse_string(token: &str) -> Option<String> {
    unquoted('"', token)
}

fn unquoted(quote: char, token: &str) -> Option<String> {
    let mut rest = token.strip_prefix(quote)?.strip_suffix(quote)?.chars().peekable();
    let mut text = String::new();
    while let Some(character) = rest.next() {
        match character {
            '\\' if rest.next_if_eq(&'&').is_some() => {}
            '\\' if rest.peek()?.is_whitespace() => {
                rest.find(|c| !c.is_whitespace()).filter(|&c| c == '\\')?;
            }
            '\\' => text.push(escaped(&mut rest)?),
            _ if character == quote => return None,
            _ => text.push(character),
        }
    }
    Some(text)
}

/// The character that the text after a backslash stands for.
fn escaped(rest: &mut Peekable<Chars<'_>>) -> Option<char> {
    if rest.peek()?.is_ascii_digit() {
        return code_point(rest, 10);
    }
    let names = CONTROL_NAMES.into_iter().zip('\0'..).chain([("DEL", '\x7F')]);
    for (name, character) in names {
        if rest.clone().take(name.len()).eq(name.chars()) {
            rest.nth(name.len() - 1);
            return Some(character);
        }
    }
    match rest.next()? {
        'x' => code_point(rest, 16),
        'o' => code_point(rest, 8),
        '^' => rest.next().filter(|c| matches!(c, '@'..='_')).map(|c| char::from(c as u8 - b'@')),
        quote @ ('"' | '\'') => Some(quote),
        letter => LETTER_ESCAPES.iter().find(|escape| escape.0 == letter).map(|escape| escape.1),
    }
}

fn code_point(rest: &mut Peekable<Chars<'_>>, radix: u32) -> Option<char> {
    let digits: String = std::iter::from_fn(|| rest.next_if(|c| c.is_digit(radix))).collect();
    char::from_u32(u32::from_str_radix(&digits, radix).ok()?)
}
