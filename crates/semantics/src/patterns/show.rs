//! Patterns as a person would write them.

use haldi_rewriting::{Head, Pattern, Patterns, Uncovered};
use itertools::Itertools;

use super::Symbol;
use crate::{Constructor, Db, Name, grow, prefix_form};

/// A head of a pattern that is to be shown. [`Head::Any`] is shown as `_`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Part {
    Symbol(Symbol),
    Variable(Name),
}

/// The text of a pattern, by the places in which it needs no parentheses.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Shown {
    /// Any place.
    Atom(String),
    /// Any place but that of an argument.
    Application(String),
    /// Only a place of its own. This is also a negative number.
    Operation(String),
}

impl Shown {
    fn alone(self) -> String {
        let (Shown::Atom(text) | Shown::Application(text) | Shown::Operation(text)) = self;
        text
    }

    fn operand(self) -> String {
        match self {
            Shown::Operation(text) => format!("({text})"),
            _ => self.alone(),
        }
    }

    fn argument(self) -> String {
        match self {
            Shown::Atom(text) => text,
            _ => format!("({})", self.alone()),
        }
    }
}

/// A left-hand side, or without a `function` the pattern of a `case` alternative.
pub fn show_call(db: &dyn Db, function: Option<&str>, patterns: &Patterns<Part>) -> String {
    let arguments = patterns.iter().map(|pattern| show(db, pattern));
    match function {
        Some(function) => apply(function, arguments.collect()).alone(),
        None => arguments.map(Shown::alone).join(" "),
    }
}

/// A missing case, as [`show_call`] shows it. Literals give `f x with x not in {0, 1}`.
pub fn show_missing(
    db: &dyn Db,
    function: Option<&str>,
    missing: &Patterns<Uncovered<Symbol>>,
) -> String {
    const LISTED: usize = 8;
    let mut conditions = Vec::new();
    let parts = missing.heads().map(|head| match head {
        Head::Any => Head::Any,
        Head::Symbol(Uncovered::Symbol(it), arity) => {
            Head::Symbol(Part::Symbol(it.clone()), *arity)
        }
        Head::Symbol(Uncovered::Except(literals), _) => {
            let name = match conditions.len() {
                0 => "x".to_owned(),
                earlier => format!("x{}", earlier + 1),
            };
            let listed =
                literals.iter().take(LISTED).map(|it| construct(db, it, Vec::new()).alone());
            let more = (literals.len() > LISTED).then(|| "...".to_owned());
            conditions.push(format!("{name} not in {{{}}}", listed.chain(more).join(", ")));
            Head::Symbol(Part::Variable(name.into()), 0)
        }
    });
    let call = show_call(db, function, &parts.collect());
    if conditions.is_empty() { call } else { format!("{call} with {}", conditions.join(" and ")) }
}

pub fn show(db: &dyn Db, pattern: Pattern<'_, Part>) -> Shown {
    grow(|| match pattern.symbol() {
        None => Shown::Atom("_".to_owned()),
        Some((Part::Variable(name), _)) => Shown::Atom(prefix_form(name)),
        Some((Part::Symbol(Symbol::Constructor(Constructor::Cons)), 2)) => show_list(db, pattern),
        Some((Part::Symbol(symbol), _)) => {
            construct(db, symbol, pattern.fields().map(|field| show(db, field)).collect())
        }
    })
}

fn show_list(db: &dyn Db, mut rest: Pattern<'_, Part>) -> Shown {
    let starts_with = |pattern: Pattern<'_, Part>, constructor| {
        pattern
            .symbol()
            .is_some_and(|(it, _)| *it == Part::Symbol(Symbol::Constructor(constructor)))
    };
    let mut elements = Vec::new();
    while starts_with(rest, Constructor::Cons)
        && let Some((first, tail)) = rest.fields().collect_tuple()
    {
        elements.push(first);
        rest = tail;
    }
    if !starts_with(rest, Constructor::Nil) {
        let parts = elements.into_iter().chain([rest]);
        return Shown::Operation(parts.map(|part| show(db, part).operand()).join(" : "));
    }
    let characters = elements.iter().map(|element| match element.symbol() {
        Some((Part::Symbol(Symbol::Char(character)), _)) if !character.is_control() => {
            Some(escape(*character, '"'))
        }
        _ => None,
    });
    Shown::Atom(match characters.collect::<Option<String>>() {
        Some(text) => format!("\"{text}\""),
        None => format!("[{}]", elements.into_iter().map(|it| show(db, it).alone()).join(", ")),
    })
}

fn construct(db: &dyn Db, symbol: &Symbol, fields: Vec<Shown>) -> Shown {
    let literal = match symbol {
        Symbol::Constructor(Constructor::Tuple(_)) => {
            format!("({})", fields.into_iter().map(Shown::alone).join(", "))
        }
        Symbol::Constructor(constructor) => return apply(&constructor.name(db), fields),
        Symbol::Int(value) => value.to_string(),
        Symbol::Float(bits) => format!("{:?}", f64::from_bits(*bits)),
        Symbol::Char(character) => format!("'{}'", escape(*character, '\'')),
    };
    if literal.starts_with('-') { Shown::Operation(literal) } else { Shown::Atom(literal) }
}

fn apply(name: &str, arguments: Vec<Shown>) -> Shown {
    let prefix = prefix_form(name);
    match arguments.len() {
        0 => Shown::Atom(prefix),
        2 if prefix != name => {
            Shown::Operation(arguments.into_iter().map(Shown::operand).join(&format!(" {name} ")))
        }
        _ => {
            let arguments = arguments.into_iter().map(Shown::argument).join(" ");
            Shown::Application(format!("{prefix} {arguments}"))
        }
    }
}

fn escape(character: char, quote: char) -> String {
    match character {
        '\n' => "\\n".to_owned(),
        '\r' => "\\r".to_owned(),
        '\t' => "\\t".to_owned(),
        _ if character == quote || character == '\\' => format!("\\{character}"),
        _ if character.is_control() => format!("\\{}", u32::from(character)),
        _ => character.to_string(),
    }
}
