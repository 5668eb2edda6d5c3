//! Generated values, and their text.

use std::fmt;

use itertools::Itertools;

/// It displays as code that the module under test could hold.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Datum {
    Int(i64),
    /// A `Float`, by its double.
    Halves(i64),
    Char(char),
    /// Any expression.
    Written(String),
    Data(Form, Vec<Datum>),
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Form {
    /// A name applied to the fields.
    Prefix(String),
    Tuple,
    ListCons,
    StringCons,
}

impl fmt::Display for Datum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Datum::Int(value) => write!(f, "{value}"),
            Datum::Halves(double) => write!(f, "{:?}", *double as f64 / 2.0),
            Datum::Char(plain) if plain.is_alphabetic() => write!(f, "'{plain}'"),
            Datum::Char(other) if other.is_ascii_graphic() || " \t\n".contains(*other) => {
                write!(f, "'{}'", other.escape_default())
            }
            Datum::Char(other) => write!(f, "'\\{}'", u32::from(*other)),
            Datum::Written(text) => f.write_str(text),
            Datum::Data(form, fields) => f.write_str(&form.write(&texts(fields))),
        }
    }
}

pub fn texts(data: &[Datum]) -> Vec<String> {
    data.iter().map(Datum::to_string).collect()
}

impl Form {
    /// A tuple is free, since no type recurs through tuples alone.
    pub(crate) fn size(&self) -> u32 {
        u32::from(!matches!(self, Form::Tuple))
    }

    fn write(&self, fields: &[String]) -> String {
        match (self, fields) {
            (Form::Prefix(name), _) => application(name, fields),
            (Form::ListCons, [head, tail]) if tail == "[]" => format!("[{head}]"),
            (Form::ListCons, [head, tail]) => format!("[{head},{}", &tail[1..]),
            (Form::StringCons, [head, tail]) => {
                format!("\"{}{}", &head[1..head.len() - 1], &tail[1..])
            }
            _ => format!("({})", fields.join(",")),
        }
    }
}

pub fn application(function: &str, arguments: &[String]) -> String {
    std::iter::once(function.to_owned()).chain(arguments.iter().map(|it| argument(it))).join(" ")
}

pub(crate) fn argument(text: &str) -> String {
    if is_atom(text) { text.to_owned() } else { format!("({text})") }
}

/// Whether a value can be an argument as it is. A no is always safe.
fn is_atom(text: &str) -> bool {
    let is_word = || text.chars().all(|c| c.is_alphanumeric() || "._'".contains(c));
    let closes_at_the_end = || {
        let mut depth = 0;
        let mut closings = text.char_indices().filter(|&(_, c)| {
            depth += i32::from("([".contains(c)) - i32::from(")]".contains(c));
            depth == 0
        });
        closings.next().is_some_and(|(at, _)| at + 1 == text.len())
    };
    let is_literal = text.starts_with(['"', '\'']) && text.ends_with(['"', '\'']);
    is_word() || is_literal || closes_at_the_end()
}
