//! How a Curry value lies in the brick's memory.

mod parse;

use std::fmt;

use haldi_core::ConstructorKind;
use itertools::Itertools;

use crate::Ending;

/// A tag, unless there is only one variant, and then the fields of that variant.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Layout {
    pub variants: Vec<Variant>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Variant {
    pub tag: i16,
    pub form: Form,
    pub fields: Vec<Layout>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Form {
    /// One word, unless the compiler knows the number.
    Int(Option<i16>),
    Char(Option<i16>),
    Constructor(String, ConstructorKind),
    /// A function with some of its arguments, or an expression that is evaluated later.
    Code(String),
    /// A value that was not set, or whose evaluation failed.
    Undefined(Ending),
}

/// A value that was read from memory. It is displayed as Curry would show it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Value {
    Int(i16),
    Char(char),
    Applied { name: String, kind: ConstructorKind, fields: Vec<Value> },
    Undefined,
}

impl Layout {
    /// The size of the largest variant, with the tag.
    pub fn words(&self) -> usize {
        usize::from(self.is_tagged()) + self.variants.iter().map(Variant::words).max().unwrap_or(0)
    }

    fn is_tagged(&self) -> bool {
        self.variants.len() > 1
    }

    /// What is missing or makes no sense is undefined.
    pub fn decode(&self, words: &[i16]) -> Value {
        let found = match (self.variants.as_slice(), words) {
            ([only], _) => Some((only, words)),
            (variants, [tag, rest @ ..]) => {
                variants.iter().find(|it| it.tag == *tag).zip(Some(rest))
            }
            _ => None,
        };
        found.and_then(|(variant, words)| variant.decode(words)).unwrap_or(Value::Undefined)
    }

    /// Exactly [`Layout::words`] words for a term such as `Light 55`, or what is wrong with it.
    pub fn encode(&self, text: &str) -> Result<Vec<i16>, String> {
        self.encode_term(&parse::term(text)?)
    }

    fn encode_term(&self, term: &parse::Term) -> Result<Vec<i16>, String> {
        let Some(variant) = self.variants.iter().find(|it| it.form.fits(&term.head)) else {
            let expected = self.variants.iter().filter_map(|it| it.form.description()).join(" or ");
            return Err(match expected.as_str() {
                "" => format!("the program has no use for `{}` here", term.head),
                _ => format!("expected {expected}, but found `{}`", term.head),
            });
        };
        let (wanted, given) = (variant.fields.len(), term.arguments.len());
        if wanted != given {
            let plural = if wanted == 1 { "" } else { "s" };
            return Err(format!("`{}` takes {wanted} argument{plural}, not {given}", term.head));
        }
        let mut words = Vec::from_iter(self.is_tagged().then_some(variant.tag));
        if let (Form::Int(None), parse::Head::Int(word))
        | (Form::Char(None), parse::Head::Char(word)) = (&variant.form, &term.head)
        {
            words.push(*word);
        }
        for (layout, argument) in variant.fields.iter().zip(&term.arguments) {
            words.extend(layout.encode_term(argument)?);
        }
        words.resize(self.words(), 0);
        Ok(words)
    }
}

impl Variant {
    fn words(&self) -> usize {
        match self.form {
            Form::Int(None) | Form::Char(None) => 1,
            _ => self.fields.iter().map(Layout::words).sum(),
        }
    }

    fn decode(&self, mut words: &[i16]) -> Option<Value> {
        let word = |known: &Option<i16>| known.or(words.first().copied());
        let (name, kind) = match &self.form {
            Form::Int(known) => return word(known).map(Value::Int),
            Form::Char(known) => {
                return char::from_u32(word(known)?.try_into().ok()?).map(Value::Char);
            }
            Form::Undefined(_) => return None,
            Form::Constructor(name, kind) => (name.clone(), kind.clone()),
            Form::Code(name) => (name.clone(), ConstructorKind::Prefix),
        };
        let mut fields = Vec::new();
        for layout in &self.fields {
            fields.push(layout.decode(words));
            words = words.get(layout.words()..).unwrap_or_default();
        }
        Some(Value::Applied { name, kind, fields })
    }
}

impl Form {
    fn fits(&self, head: &parse::Head) -> bool {
        match (self, head) {
            (Form::Int(known), parse::Head::Int(word))
            | (Form::Char(known), parse::Head::Char(word)) => known.is_none_or(|it| it == *word),
            (Form::Constructor(name, _), parse::Head::Name(given)) => name == given,
            _ => false,
        }
    }

    fn description(&self) -> Option<String> {
        match self {
            Form::Int(None) => Some("a number".to_owned()),
            Form::Int(Some(number)) => Some(format!("`{number}`")),
            Form::Char(_) => Some("a character".to_owned()),
            Form::Constructor(name, _) => Some(format!("`{name}`")),
            Form::Code(_) | Form::Undefined(_) => None,
        }
    }
}

impl Value {
    fn is_atomic(&self) -> bool {
        match self {
            Value::Int(number) => *number >= 0,
            Value::Applied { kind: ConstructorKind::Tuple | ConstructorKind::Cons, .. } => true,
            Value::Applied { fields, .. } => fields.is_empty(),
            Value::Char(_) | Value::Undefined => true,
        }
    }

    fn as_argument(&self) -> String {
        if self.is_atomic() { self.to_string() } else { format!("({self})") }
    }

    fn as_cons(&self) -> Option<(&Value, &Value)> {
        match self {
            Value::Applied { kind: ConstructorKind::Cons, fields, .. } => {
                fields.iter().next_tuple()
            }
            _ => None,
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, kind, fields) = match self {
            Value::Int(number) => return write!(f, "{number}"),
            Value::Char(character) => return write!(f, "{character:?}"),
            Value::Undefined => return f.write_str("<undefined>"),
            Value::Applied { name, kind, fields } => (name, kind, fields),
        };
        match (kind, fields.as_slice()) {
            (ConstructorKind::Tuple, _) => write!(f, "({})", fields.iter().format(",")),
            (ConstructorKind::Cons, _) => {
                let cells = std::iter::successors(self.as_cons(), |(_, rest)| rest.as_cons());
                write!(f, "[{}]", cells.map(|(element, _)| element).format(","))
            }
            (ConstructorKind::Infix, [left, right]) => {
                write!(f, "{} {name} {}", left.as_argument(), right.as_argument())
            }
            (ConstructorKind::Record(labels), [_, ..]) => {
                let fields = labels.iter().zip(fields).map(|(label, it)| format!("{label} = {it}"));
                write!(f, "{name} {{ {} }}", fields.format(", "))
            }
            _ => {
                f.write_str(name)?;
                fields.iter().try_for_each(|field| write!(f, " {}", field.as_argument()))
            }
        }
    }
}
