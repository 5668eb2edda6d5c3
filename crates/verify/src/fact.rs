//! Propositions as a run states them: a name, and perhaps some values.

use std::fmt;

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
        let content = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        Value::Text(content.unwrap_or(text).into())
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
            Value::Text(text) => text.fmt(f),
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
        match text.strip_suffix(')').and_then(|rest| rest.split_once('(')) {
            Some((name, arguments)) => Fact::new(name, arguments.split(',').map(Value::parse)),
            None => Fact::new(text, []),
        }
    }
}
