//! Left-hand sides as [`haldi_rewriting`] sees them, for warnings and definitional trees.
//!
//! Only what selects a rule is a symbol. A functional pattern, a lazy pattern and a repeated
//! variable are matched after the rule is chosen, so here they match anything.

mod show;

use haldi_rewriting::{Family, Head, Patterns};
use num_bigint::BigInt;
use num_traits::ToPrimitive;

pub use show::{Part, Shown, show, show_call, show_missing};

use crate::{
    Constructor, Db, constructor_data,
    hir::{Body, Literal, Pat, PatId, RuleId, TypeDefinition},
    type_data,
};

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Symbol {
    Constructor(Constructor),
    Int(BigInt),
    /// The bits of the number.
    Float(u64),
    Char(char),
}

impl Symbol {
    pub fn float(value: f64) -> Symbol {
        // Adding zero makes `-0.0` and `0.0` one symbol.
        Symbol::Float((value + 0.0).to_bits())
    }
}

/// The patterns of rules, or of the alternatives of a `case`.
pub fn of_rules(db: &dyn Db, body: &Body, rules: &[RuleId]) -> Vec<Patterns<Symbol>> {
    let mut all: Vec<Vec<_>> =
        rules.iter().map(|&rule| heads(db, body, rule).map(|(head, _)| head).collect()).collect();
    // `1` and `1.0` are one pattern where both are well typed.
    let floats = all.iter().flatten().filter_map(|head| match head {
        Head::Symbol(symbol @ Symbol::Float(_), _) => Some(symbol.clone()),
        _ => None,
    });
    let floats: rustc_hash::FxHashSet<Symbol> = floats.collect();
    for head in all.iter_mut().flatten() {
        if let Head::Symbol(Symbol::Int(value), _) = head
            && let Some(float) = value.to_f64().and_then(|it| floats.get(&Symbol::float(it)))
        {
            *head = Head::Symbol(float.clone(), 0);
        }
    }
    all.into_iter().map(Patterns::from_iter).collect()
}

/// The heads of a rule's patterns in prefix order, each with the pattern that it is the whole of.
/// The tail of a list and the field that a record pattern leaves out have none.
pub fn heads<'a>(
    db: &'a dyn Db,
    body: &'a Body,
    rule: RuleId,
) -> impl Iterator<Item = (Head<Symbol>, Option<PatId>)> + 'a {
    let mut todo: Vec<_> = body[rule].patterns.iter().rev().map(|&it| Piece::Pat(it)).collect();
    std::iter::from_fn(move || {
        let piece = todo.pop()?;
        let origin = if let Piece::Pat(pat) = piece { Some(pat) } else { None };
        let Some((symbol, fields)) = piece.open(db, body) else { return Some((Head::Any, origin)) };
        todo.extend(fields.iter().rev());
        Some((Head::Symbol(symbol, fields.len()), origin))
    })
}

/// A pattern, or a part of one that has no node.
#[derive(Debug, Clone, Copy)]
pub enum Piece<'a> {
    Pat(PatId),
    Omitted,
    Elements(&'a [PatId]),
    Characters(&'a str),
    Character(char),
}

impl<'a> Piece<'a> {
    /// Its symbol and its fields, unless it matches anything.
    pub fn open(self, db: &dyn Db, body: &'a Body) -> Option<(Symbol, Vec<Piece<'a>>)> {
        let list = |cell: Option<[Piece<'a>; 2]>| match cell {
            Some(fields) => (Symbol::Constructor(Constructor::Cons), fields.to_vec()),
            None => (Symbol::Constructor(Constructor::Nil), Vec::new()),
        };
        match self {
            Piece::Pat(pat) => crate::grow(|| open_pattern(db, body, pat)),
            Piece::Omitted => None,
            Piece::Elements(elements) => {
                let cell = elements.split_first();
                Some(list(cell.map(|(&first, rest)| [Piece::Pat(first), Piece::Elements(rest)])))
            }
            Piece::Characters(text) => {
                let mut rest = text.chars();
                let first = rest.next().map(Piece::Character);
                Some(list(first.map(|first| [first, Piece::Characters(rest.as_str())])))
            }
            Piece::Character(value) => Some((Symbol::Char(value), Vec::new())),
        }
    }
}

fn open_pattern<'a>(db: &dyn Db, body: &'a Body, pat: PatId) -> Option<(Symbol, Vec<Piece<'a>>)> {
    let pieces = |pats: &[PatId]| pats.iter().copied().map(Piece::Pat).collect::<Vec<_>>();
    let (constructor, fields) = match &body[pat] {
        Pat::Missing(_)
        | Pat::Wildcard
        | Pat::Variable(_)
        | Pat::Repeat(_)
        | Pat::Call { .. }
        | Pat::Lazy(_) => return None,
        Pat::As { pattern, .. } => return Piece::Pat(*pattern).open(db, body),
        Pat::List(elements) => return Piece::Elements(elements).open(db, body),
        Pat::Literal(Literal::String(text)) => return Piece::Characters(text).open(db, body),
        Pat::Literal(Literal::Char(value)) => return Piece::Character(*value).open(db, body),
        Pat::Literal(Literal::Int(value)) => return Some((Symbol::Int(value.clone()), Vec::new())),
        Pat::Literal(Literal::Float(value)) => return Some((Symbol::float(*value), Vec::new())),
        Pat::Tuple(components) => (Constructor::Tuple(components.len() as u32), pieces(components)),
        Pat::Constructor { constructor, arguments } => (*constructor, pieces(arguments)),
        Pat::Record { constructor, fields } => {
            let declared = constructor_data(db, *constructor)?.fields.iter();
            let given =
                declared.map(|it| fields.iter().find(|field| Some(field.field) == it.label));
            let given = given.map(|field| field.map_or(Piece::Omitted, |it| Piece::Pat(it.value)));
            (Constructor::Declared(*constructor), given.collect())
        }
    };
    // The constructor of a newtype evaluates nothing by itself.
    if let Constructor::Declared(id) = constructor
        && let TypeDefinition::Newtype(_) = type_data(db, id.parent(db)).definition
    {
        fields.first()?.open(db, body)?;
    }
    Some((Symbol::Constructor(constructor), fields))
}

/// The constructors that are alternatives to each symbol.
pub fn family(db: &dyn Db) -> impl Family<Symbol> {
    move |symbol: &Symbol| {
        let &Symbol::Constructor(constructor) = symbol else { return None };
        let members = match constructor {
            Constructor::Nil | Constructor::Cons => {
                vec![(Constructor::Nil, 0), (Constructor::Cons, 2)]
            }
            Constructor::Tuple(arity) => vec![(constructor, arity as usize)],
            Constructor::Declared(id) => {
                let declared = type_data(db, id.parent(db)).constructors().iter();
                declared.map(|it| (Constructor::Declared(it.id), it.fields.len())).collect()
            }
        };
        Some(members.into_iter().map(|(it, arity)| (Symbol::Constructor(it), arity)).collect())
    }
}
