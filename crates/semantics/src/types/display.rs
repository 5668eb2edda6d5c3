//! Types as Curry source, and cut short for messages.

use std::fmt::{self, Display, Formatter, Write};

use super::{Predicate, Scheme, Type, TypeKind};
use crate::{Db, TypeConstructor, grow};

/// How many bytes of a type a message shows.
const QUOTED_LENGTH: usize = 200;

/// Where a type stands, from the loosest place to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Alone,
    Parameter,
    Argument,
}

impl Type {
    pub fn display(self, db: &dyn Db) -> impl Display {
        fmt::from_fn(move |f| write_type(db, f, self, Place::Alone))
    }
}

impl Predicate {
    pub fn display(&self, db: &dyn Db) -> impl Display {
        fmt::from_fn(move |f| {
            f.write_str(self.class.name(db))?;
            write_arguments(db, f, &self.arguments)
        })
    }
}

impl Scheme {
    pub fn display(&self, db: &dyn Db) -> impl Display {
        fmt::from_fn(move |f| {
            match &self.context[..] {
                [] => {}
                [only] => write!(f, "{} => ", only.display(db))?,
                several => {
                    write_tuple(f, several, |f, predicate| predicate.display(db).fmt(f))?;
                    f.write_str(" => ")?;
                }
            }
            write_type(db, f, self.ty, Place::Alone)
        })
    }
}

fn write_type(db: &dyn Db, f: &mut Formatter<'_>, ty: Type, place: Place) -> fmt::Result {
    let (head, arguments) = ty.spine(db);
    grow(|| match (head.constructor(db), &arguments[..]) {
        (Some(TypeConstructor::Function), &[parameter, result]) => {
            bracketed(f, place >= Place::Parameter, |f| {
                write_type(db, f, parameter, Place::Parameter)?;
                f.write_str(" -> ")?;
                write_type(db, f, result, Place::Alone)
            })
        }
        (Some(TypeConstructor::List), &[element]) if element.is_from_prelude(db, "Char") => {
            f.write_str("String")
        }
        (Some(TypeConstructor::List), &[element]) => write!(f, "[{}]", element.display(db)),
        (Some(TypeConstructor::Tuple(size)), components) if size as usize == components.len() => {
            write_tuple(f, components, |f, &ty| write_type(db, f, ty, Place::Alone))
        }
        _ => bracketed(f, place == Place::Argument && !arguments.is_empty(), |f| {
            write_head(db, f, head)?;
            write_arguments(db, f, &arguments)
        }),
    })
}

fn write_head(db: &dyn Db, f: &mut Formatter<'_>, head: Type) -> fmt::Result {
    match head.kind(db) {
        TypeKind::Variable(_) if head.is_anonymous(db) => f.write_str("_"),
        TypeKind::Variable(name) => f.write_str(name),
        TypeKind::Constructor(TypeConstructor::Declared(id)) => f.write_str(id.name(db)),
        TypeKind::Constructor(TypeConstructor::List) => f.write_str("[]"),
        TypeKind::Constructor(TypeConstructor::Function) => f.write_str("(->)"),
        TypeKind::Constructor(TypeConstructor::Tuple(size)) => {
            write!(f, "({})", ",".repeat(size.saturating_sub(1) as usize))
        }
        TypeKind::Error | TypeKind::Apply(..) => f.write_str("?"),
    }
}

fn write_arguments(db: &dyn Db, f: &mut Formatter<'_>, arguments: &[Type]) -> fmt::Result {
    arguments.iter().try_for_each(|&argument| {
        f.write_str(" ")?;
        write_type(db, f, argument, Place::Argument)
    })
}

fn write_tuple<T>(
    f: &mut Formatter<'_>,
    components: &[T],
    write: impl Fn(&mut Formatter<'_>, &T) -> fmt::Result,
) -> fmt::Result {
    bracketed(f, true, |f| {
        components.iter().enumerate().try_for_each(|(index, component)| {
            f.write_str(if index == 0 { "" } else { ", " })?;
            write(f, component)
        })
    })
}

fn bracketed(
    f: &mut Formatter<'_>,
    needed: bool,
    write: impl FnOnce(&mut Formatter<'_>) -> fmt::Result,
) -> fmt::Result {
    f.write_str(if needed { "(" } else { "" })?;
    write(f)?;
    f.write_str(if needed { ")" } else { "" })
}

/// Code in backquotes. Printing stops early, so even an enormous type takes no time.
pub(super) fn quoted(code: impl Display) -> String {
    struct Bounded(String);

    impl Write for Bounded {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            if self.0.len() > QUOTED_LENGTH {
                return Err(fmt::Error);
            }
            self.0.write_str(text)
        }
    }

    let mut text = Bounded(String::new());
    let rest = if write!(text, "{code}").is_ok() { "" } else { "..." };
    format!("`{}{rest}`", text.0)
}

/// `1 argument`, `2 arguments`, `no arguments`.
pub(super) fn counted(count: usize, noun: &str) -> String {
    match count {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}

/// The word for a position that is counted from 0.
pub(super) fn ordinal(index: usize) -> String {
    const WORDS: [&str; 6] = ["first", "second", "third", "fourth", "fifth", "sixth"];
    let number = index + 1;
    let suffix = match (number % 10, number % 100) {
        (1, 1 | 21..) => "st",
        (2, 2 | 21..) => "nd",
        (3, 3 | 21..) => "rd",
        _ => "th",
    };
    WORDS.get(index).map_or_else(|| format!("{number}{suffix}"), |&word| word.to_owned())
}
