//! Propositions as a run states them: a name, and perhaps some values.

use std::fmt;

use itertools::Itertools;
use smol_str::SmolStr;

/// What a variable stands for. Threads and MVars are their numbers.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Value {
    Int(i64),
    Text(SmolStr),
}

impl Value {
    /// Reads a value as `show` writes it. A string is its content, so `"a"` and `a` are the same.
    pub fn parse(text: &str) -> Value {
        let text = text.trim();
        if let Ok(number) = text.parse() {
            return Value::Int(number);
        }
        match text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            Some(content) => Value::Text(unescape(content)),
            None => Value::Text(text.into()),
        }
    }
}

impl From<u32> for Value {
    fn from(number: u32) -> Value {
        Value::Int(number.into())
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Int(number) => number.fmt(f),
            Value::Text(text) if text.is_empty() || text.parse::<i64>().is_ok() => {
                write!(f, "\"{text}\"")
            }
            Value::Text(text) => write_printable(text, f),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Fact {
    pub name: SmolStr,
    pub arguments: Vec<Value>,
}

impl Fact {
    pub fn new(name: &str, arguments: impl IntoIterator<Item = Value>) -> Fact {
        Fact { name: name.into(), arguments: arguments.into_iter().collect() }
    }

    /// Reads `ready` or `stored(1, a)`. Any other text is a name as it stands.
    pub fn parse(text: &str) -> Fact {
        Fact::with_arguments(text).unwrap_or_else(|| Fact::new(text, []))
    }

    fn with_arguments(text: &str) -> Option<Fact> {
        let (name, list) = text.strip_suffix(')')?.split_once('(')?;
        if name.is_empty() || name.contains(char::is_whitespace) || list.trim().is_empty() {
            return None;
        }
        Some(Fact::new(name, split_arguments(list)?.into_iter().map(Value::parse)))
    }
}

impl fmt::Display for Fact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_printable(&self.name, f)?;
        match self.arguments.as_slice() {
            [] => Ok(()),
            arguments => write!(f, "({})", arguments.iter().format(", ")),
        }
    }
}

/// Splits at the commas outside brackets and strings. `None` if those are not balanced.
fn split_arguments(list: &str) -> Option<Vec<&str>> {
    let mut arguments = Vec::new();
    let (mut start, mut depth, mut in_string) = (0, 0usize, false);
    let mut bytes = list.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'"' => in_string = !in_string,
            b'\\' if in_string => _ = bytes.next(),
            _ if in_string => {}
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.checked_sub(1)?,
            b',' if depth == 0 => {
                arguments.push(&list[start..at]);
                start = at + 1;
            }
            _ => {}
        }
    }
    arguments.push(&list[start..]);
    (depth == 0 && !in_string).then_some(arguments)
}

/// The text that the content of a string stands for, with Curry's usual escapes.
pub(crate) fn unescape(content: &str) -> SmolStr {
    let mut text = String::new();
    let mut characters = content.chars().peekable();
    while let Some(character) = characters.next() {
        if character != '\\' {
            text.push(character);
            continue;
        }
        let digits: String = characters.peeking_take_while(char::is_ascii_digit).collect();
        if !digits.is_empty() {
            let coded = digits.parse().ok().and_then(char::from_u32);
            text.push(coded.unwrap_or(char::REPLACEMENT_CHARACTER));
            continue;
        }
        match characters.next() {
            Some('n') => text.push('\n'),
            Some('r') => text.push('\r'),
            Some('t') => text.push('\t'),
            Some('&') => {}
            Some(quoted @ ('"' | '\'' | '\\')) => text.push(quoted),
            other => text.extend(['\\'].into_iter().chain(other)),
        }
    }
    text.into()
}

/// A run's text must not break a report's lines, or drive the terminal.
fn write_printable(text: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    text.chars().try_for_each(|character| match character.is_control() {
        true => write!(f, "{}", character.escape_default()),
        false => write!(f, "{character}"),
    })
}
