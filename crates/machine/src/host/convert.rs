//! Between [`Value`] and Rust's own types.
//!
//! Nothing checks the signature of an `external` declaration, so an argument of the wrong shape is
//! an error of the program.

use std::borrow::Cow;

use haldi_core::QualifiedName;
use num_bigint::BigInt;

use super::{Abort, Reply, Value};

impl Value {
    pub(super) fn constructor(module: &str, name: &str, fields: Vec<Value>) -> Value {
        Value::Constructor(QualifiedName { module: module.into(), name: name.into() }, fields)
    }

    pub(super) fn to_int(&self) -> Result<&BigInt, Abort> {
        match self {
            Value::Int(number) => Ok(number),
            _ => Err(mismatch("an Int")),
        }
    }

    /// An `Int` that has to fit one of Rust's types.
    pub(super) fn to_small<'a, T: TryFrom<&'a BigInt>>(&'a self) -> Result<T, Abort> {
        let number = self.to_int()?;
        T::try_from(number).map_err(|_| Abort::Raise(format!("{number} is out of range")))
    }

    pub(super) fn to_float(&self) -> Result<f64, Abort> {
        match self {
            Value::Float(number) => Ok(*number),
            _ => Err(mismatch("a Float")),
        }
    }

    pub(super) fn to_char(&self) -> Result<char, Abort> {
        match self {
            Value::Char(character) => Ok(*character),
            _ => Err(mismatch("a Char")),
        }
    }

    pub(super) fn to_text(&self) -> Result<Cow<'_, str>, Abort> {
        match self {
            Value::String(text) => Ok(Cow::Borrowed(text)),
            Value::List(characters) => characters.iter().map(Value::to_char).collect(),
            _ => Err(mismatch("a String")),
        }
    }

    pub(super) fn to_list(&self) -> Result<&[Value], Abort> {
        match self {
            Value::List(elements) => Ok(elements),
            _ => Err(mismatch("a list")),
        }
    }

    /// The constructor's unqualified name, and its fields.
    pub(super) fn to_constructor(&self) -> Result<(&str, &[Value]), Abort> {
        match self {
            Value::Constructor(name, fields) => Ok((&name.name, fields)),
            _ => Err(mismatch("a constructor")),
        }
    }
}

pub(super) fn mismatch(expected: &str) -> Abort {
    Abort::Raise(format!("an external function expected {expected} as its argument"))
}

pub(super) fn reply(result: Result<impl Into<Value>, Abort>) -> Reply {
    result.map(Into::into)
}

macro_rules! conversions {
    ($($source:ty => $convert:expr,)*) => {$(
        impl From<$source> for Value {
            fn from(source: $source) -> Value {
                $convert(source)
            }
        }
    )*};
}

conversions! {
    () => |()| Value::Tuple(Vec::new()),
    bool => Value::Bool,
    BigInt => Value::Int,
    i64 => |number| Value::Int(BigInt::from(number)),
    f64 => Value::Float,
    char => Value::Char,
    String => Value::String,
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(option: Option<T>) -> Value {
        match option {
            Some(value) => Value::constructor("Prelude", "Just", vec![value.into()]),
            None => Value::constructor("Prelude", "Nothing", Vec::new()),
        }
    }
}

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(elements: Vec<T>) -> Value {
        Value::List(elements.into_iter().map(Into::into).collect())
    }
}
