//! One line of a log, as propositions.

use std::{borrow::Cow, fmt};

use serde::de::{DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use smol_str::ToSmolStr;

use crate::{Fact, Monitors, Value};

/// `None` for a blank line.
pub(super) fn read(bytes: &[u8], monitors: &Monitors) -> Result<Option<Vec<Fact>>, String> {
    let text = str::from_utf8(bytes).map_err(|_| "the line is not UTF-8 text".to_owned())?;
    // Logs that were joined have a byte-order mark in the middle.
    let text = text.trim_start_matches('\u{feff}').trim_end();
    if text.is_empty() {
        return Ok(None);
    } else if !text.trim_start().starts_with('{') {
        return Err(r#"expected a JSON object, such as {"ready": true}"#.to_owned());
    }
    let mut facts = Vec::new();
    let mut reader = serde_json::Deserializer::from_str(text);
    let line = Field { name: None, facts: &mut facts, monitors };
    line.deserialize(&mut reader).and_then(|()| reader.end()).map_err(|it| explain(&it, text))?;
    Ok(Some(facts))
}

fn explain(error: &serde_json::Error, text: &str) -> String {
    if error.is_eof() {
        return "the object is not closed; each must be on one line".to_owned();
    }
    let rest = text.get(error.column().saturating_sub(1)..).unwrap_or_default();
    if rest.starts_with('{') && text.contains("}\r{") {
        return "lines end in a lone CR; save the log with LF or CRLF".to_owned();
    }
    let message = match rest.starts_with("NaN") || rest.starts_with("Infinity") {
        true => "JSON has no NaN or Infinity; write null or a string".to_owned(),
        false => error.to_string(),
    };
    let message = message.rsplit_once(" at line ").map_or(&*message, |(message, _)| message);
    let column = text.char_indices().take_while(|(at, _)| *at < error.column()).count();
    format!("invalid JSON in column {column}: {message}")
}

/// Reads a field's value into propositions, with no tree in between.
struct Field<'a> {
    /// `None` for the whole line.
    name: Option<&'a str>,
    facts: &'a mut Vec<Fact>,
    monitors: &'a Monitors,
}

impl Field<'_> {
    fn state<E>(self, value: Value) -> Result<(), E> {
        self.facts
            .push(Fact { name: self.name.unwrap_or_default().into(), arguments: vec![value] });
        Ok(())
    }
}

impl<'de> DeserializeSeed<'de> for Field<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, reader: D) -> Result<(), D::Error> {
        reader.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Field<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON value")
    }

    fn visit_bool<E>(self, is_true: bool) -> Result<(), E> {
        let name = self.name.unwrap_or_default();
        match is_true {
            true => self.facts.push(Fact::parse(name)),
            false => self.monitors.declare(name),
        }
        Ok(())
    }

    fn visit_unit<E>(self) -> Result<(), E> {
        Ok(())
    }

    fn visit_i64<E>(self, number: i64) -> Result<(), E> {
        self.state(Value::Int(number))
    }

    fn visit_u64<E>(self, number: u64) -> Result<(), E> {
        self.state(number.try_into().map_or_else(|_| Value::Text(number.to_smolstr()), Value::Int))
    }

    fn visit_f64<E>(self, number: f64) -> Result<(), E> {
        self.state(float(number))
    }

    fn visit_str<E>(self, text: &str) -> Result<(), E> {
        self.state(Value::Text(text.into()))
    }

    /// A list is the arguments of a proposition, and a list of lists those of several.
    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        let name = self.name.unwrap_or_default();
        let mut arguments = Vec::new();
        while let Some(element) = list.next_element()? {
            match element {
                serde_json::Value::Array(own) if own.is_empty() => {}
                serde_json::Value::Array(own) => {
                    self.facts.push(Fact::new(name, own.iter().map(argument)));
                }
                other => arguments.push(argument(&other)),
            }
        }
        self.facts.extend((!arguments.is_empty()).then(|| Fact { name: name.into(), arguments }));
        Ok(())
    }

    /// The fields of an inner object are named `outer.inner`.
    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<(), A::Error> {
        while let Some(key) = fields.next_key_seed(Key)? {
            let name = match self.name {
                Some(outer) => format!("{outer}.{key}").into(),
                None => key,
            };
            let field = Field { name: Some(&name), facts: self.facts, monitors: self.monitors };
            fields.next_value_seed(field)?;
        }
        Ok(())
    }
}

fn argument(value: &serde_json::Value) -> Value {
    match value {
        serde_json::Value::String(text) => Value::Text(text.into()),
        other => match (other.as_i64(), other.as_f64().filter(|_| other.is_f64())) {
            (Some(number), _) => Value::Int(number),
            (_, Some(number)) => float(number),
            _ => Value::Text(other.to_smolstr()),
        },
    }
}

/// JSON has one kind of number, so `2.0` is `2`.
fn float(number: f64) -> Value {
    Value::parse(&number.to_smolstr())
}

/// A field's name, which is copied only if it has escapes.
struct Key;

impl<'de> DeserializeSeed<'de> for Key {
    type Value = Cow<'de, str>;

    fn deserialize<D: Deserializer<'de>>(self, reader: D) -> Result<Self::Value, D::Error> {
        reader.deserialize_str(self)
    }
}

impl<'de> Visitor<'de> for Key {
    type Value = Cow<'de, str>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the name of a field")
    }

    fn visit_borrowed_str<E>(self, name: &'de str) -> Result<Self::Value, E> {
        Ok(name.into())
    }

    fn visit_str<E>(self, name: &str) -> Result<Self::Value, E> {
        Ok(name.to_owned().into())
    }
}
