//! Patterns as typed trees that can be changed and written out.

use haldi_editing::splice::Splice;
use haldi_rewriting::{Head, Pattern, Patterns, Uncovered};
use haldi_semantics::{
    Constructor, Db, grow,
    hir::{Literal, LocalId, Pat, PatId, RuleId},
    patterns::{Part, Shown, Symbol, show, show_call},
    types::Type,
};
use itertools::Itertools;

use super::{instances::constructors, palette::Workbench};

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Sketch {
    pub(super) ty: Type,
    pub(super) kind: Kind,
    pub(super) fields: Vec<Sketch>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Any,
    Variable(LocalId),
    Symbol(Symbol),
    /// `variable@field`
    As(LocalId),
    /// A pattern that is not taken apart.
    Verbatim(PatId),
}

/// The way from a list of patterns to a part of one.
pub(super) type Path = Vec<usize>;

/// Longer lists stay as they are.
const WIDEST: usize = 4;

impl Sketch {
    pub(super) fn any(ty: Type) -> Sketch {
        Sketch { ty, kind: Kind::Any, fields: Vec::new() }
    }

    pub(super) fn symbol(ty: Type, symbol: Symbol, fields: Vec<Sketch>) -> Sketch {
        Sketch { ty, kind: Kind::Symbol(symbol), fields }
    }

    pub(super) fn of_rule(bench: &Workbench<'_>, rule: RuleId) -> Vec<Sketch> {
        bench.written.body[rule].patterns.iter().map(|&it| Sketch::of(bench, it)).collect()
    }

    fn of(bench: &Workbench<'_>, pattern: PatId) -> Sketch {
        let (body, ty) = (bench.written.body, bench.inference.pat_type(pattern));
        let all =
            |parts: &[PatId]| grow(|| parts.iter().map(|&it| Sketch::of(bench, it)).collect_vec());
        let data =
            |constructor, fields| Sketch::symbol(ty, Symbol::Constructor(constructor), fields);
        let leaf = |kind| Sketch { ty, kind, fields: Vec::new() };
        match &body[pattern] {
            Pat::Wildcard => Sketch::any(ty),
            Pat::Variable(local) => leaf(Kind::Variable(*local)),
            Pat::Literal(Literal::Int(value)) => leaf(Kind::Symbol(Symbol::Int(value.clone()))),
            Pat::Literal(Literal::Char(value)) => leaf(Kind::Symbol(Symbol::Char(*value))),
            Pat::Literal(Literal::String(text)) if text.is_empty() => {
                data(Constructor::Nil, Vec::new())
            }
            Pat::Constructor { constructor, arguments } => data(*constructor, all(arguments)),
            Pat::Tuple(components) => {
                data(Constructor::Tuple(components.len() as u32), all(components))
            }
            Pat::List(elements) if elements.len() <= WIDEST => {
                let nil = data(Constructor::Nil, Vec::new());
                all(elements)
                    .into_iter()
                    .rfold(nil, |rest, it| data(Constructor::Cons, vec![it, rest]))
            }
            Pat::As { binder, pattern } if let Pat::Variable(local) = body[*binder] => {
                Sketch { ty, kind: Kind::As(local), fields: all(&[*pattern]) }
            }
            _ => leaf(Kind::Verbatim(pattern)),
        }
    }

    /// A case that no rule matches. A literal that is missing becomes `_`.
    pub(super) fn of_missing(
        db: &dyn Db,
        pattern: Pattern<'_, Uncovered<Symbol>>,
        ty: Type,
    ) -> Sketch {
        let Some((Uncovered::Symbol(symbol), _)) = pattern.symbol() else { return Sketch::any(ty) };
        let mut declared = constructors(db, ty).into_iter();
        let types = declared
            .find(|it| Symbol::Constructor(it.0) == *symbol)
            .map(|it| it.1)
            .unwrap_or_default();
        let fields = grow(|| {
            pattern.fields().zip(types).map(|(it, ty)| Sketch::of_missing(db, it, ty)).collect()
        });
        Sketch::symbol(ty, symbol.clone(), fields)
    }

    /// One for each constructor, or for each of the numbers at which a recursion usually ends.
    pub(super) fn cases(db: &dyn Db, ty: Type) -> Vec<Sketch> {
        if ty.is_int(db) {
            return [0, 1].map(|it| Sketch::symbol(ty, Symbol::Int(it.into()), Vec::new())).into();
        }
        let case = |(constructor, fields): (_, Vec<_>)| {
            Sketch::symbol(
                ty,
                Symbol::Constructor(constructor),
                fields.into_iter().map(Sketch::any).collect(),
            )
        };
        constructors(db, ty).into_iter().map(case).collect()
    }

    /// What it matches, without its names.
    pub(super) fn anonymous(&self) -> Sketch {
        match &self.kind {
            Kind::Symbol(_) => Sketch {
                fields: grow(|| self.fields.iter().map(Sketch::anonymous).collect()),
                ..self.clone()
            },
            Kind::As(_) => self.fields[0].anonymous(),
            _ => Sketch::any(self.ty),
        }
    }

    /// The least general pattern that matches all that either does. Both must be anonymous.
    pub(super) fn generalised_with(&self, other: &Sketch) -> Sketch {
        if self.kind != other.kind {
            return Sketch::any(self.ty);
        }
        let fields = grow(|| {
            self.fields.iter().zip(&other.fields).map(|(a, b)| a.generalised_with(b)).collect()
        });
        Sketch { fields, ..self.clone() }
    }

    fn heads(&self, bench: &Workbench<'_>, heads: &mut Vec<Head<Part>>) {
        let written = &bench.written;
        let named = |name: &str| Head::Symbol(Part::Variable(name.into()), 0);
        heads.push(match &self.kind {
            Kind::Any => Head::Any,
            Kind::Variable(local) => named(&written.body[*local].name),
            Kind::Symbol(symbol) => Head::Symbol(Part::Symbol(symbol.clone()), self.fields.len()),
            Kind::As(local) => {
                let inner = self.fields[0].text(bench, true);
                return heads.push(named(&format!("{}@{inner}", written.body[*local].name)));
            }
            Kind::Verbatim(pattern) => {
                named(written.text(written.parenthesized(written.map.range(*pattern))))
            }
        });
        grow(|| self.fields.iter().for_each(|it| it.heads(bench, heads)));
    }

    pub(super) fn text(&self, bench: &Workbench<'_>, is_argument: bool) -> String {
        let patterns = shown(bench, std::slice::from_ref(self));
        let text = patterns.iter().map(|it| match show(bench.written.db, it) {
            Shown::Application(text) | Shown::Operation(text) if is_argument => format!("({text})"),
            Shown::Atom(text) | Shown::Application(text) | Shown::Operation(text) => text,
        });
        in_style(bench, text.collect())
    }
}

fn shown(bench: &Workbench<'_>, sketches: &[Sketch]) -> Patterns<Part> {
    let mut heads = Vec::new();
    sketches.iter().for_each(|it| it.heads(bench, &mut heads));
    heads.into_iter().collect()
}

/// Without a function, the pattern of an alternative.
pub(super) fn left_hand_side(
    bench: &Workbench<'_>,
    function: Option<&str>,
    sketches: &[Sketch],
) -> Splice {
    Splice::Text(in_style(bench, show_call(bench.written.db, function, &shown(bench, sketches))))
}

/// `x:xs`, unless the function's patterns have `x : xs`.
fn in_style(bench: &Workbench<'_>, pattern: String) -> String {
    let written = &bench.written;
    let is_spaced =
        written.body.pats.iter().any(|(id, _)| written.text(written.map.range(id)).contains(" : "));
    if is_spaced || pattern.contains('"') { pattern } else { pattern.replace(" : ", ":") }
}

/// Every part of some patterns, each before its fields.
pub(super) fn positions(sketches: &[Sketch]) -> Vec<(Path, &Sketch)> {
    let mut pending =
        sketches.iter().enumerate().rev().map(|(at, it)| (vec![at], it)).collect_vec();
    let mut all = Vec::new();
    while let Some((path, sketch)) = pending.pop() {
        let fields = sketch.fields.iter().enumerate().rev();
        pending.extend(fields.map(|(at, it)| ([&path[..], &[at]].concat(), it)));
        all.push((path, sketch));
    }
    all
}

pub(super) fn replaced(sketches: &[Sketch], path: &[usize], new: Sketch) -> Vec<Sketch> {
    let mut sketches = sketches.to_vec();
    let place = path[1..].iter().fold(&mut sketches[path[0]], |it, &at| &mut it.fields[at]);
    *place = new;
    sketches
}

pub(super) fn variables(sketches: &[Sketch]) -> Vec<LocalId> {
    let bound = |(_, it): (_, &Sketch)| match it.kind {
        Kind::Variable(local) | Kind::As(local) => Some(local),
        _ => None,
    };
    positions(sketches).into_iter().filter_map(bound).collect()
}
