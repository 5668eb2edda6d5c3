//! A proof, or how far it got, as text.

use haldi_core::{ConstructorKind, Function};
use indexmap::IndexSet;
use itertools::Itertools;

use crate::{
    cycles::{Cycle, Filter, margin, sides},
    shape::Code,
    size::{Size, Sizes},
    term::{Head, Term},
    view::{Pair, ProcedureId, View},
};

/// How many lines one list has.
const MOST_LINES: usize = 40;

pub(crate) struct Certificate<'a> {
    pub(crate) view: &'a View<'a>,
    pub(crate) sizes: &'a Sizes<'a>,
}

impl Certificate<'_> {
    /// The pairs of other modules than `function`'s are shown only where they form a cycle.
    pub(crate) fn text(&self, function: &Function, cycles: &[Cycle<'_>]) -> String {
        let view = self.view;
        let own = view.procedures().into_iter();
        let own = own.filter(|&id| view[id].function.name.module == function.name.module);
        let pairs = own.flat_map(|id| &view[id].rules.pairs).map(|it| self.pair(it));
        let mut sections = vec![section("Dependency pairs:", pairs)];
        let erased = view.erasure.iter().map(|&(id, index)| {
            format!("field {} of {}", index + 1, view.program.constructor(id).name.name)
        });
        sections.push(section("Erased, since they hold extra variables:", erased));
        for (cycle, number) in cycles.iter().zip(1..) {
            sections.push(match &cycle.filter {
                Some(filter) => self.solved(number, &cycle.pairs, filter),
                None => section(
                    &format!("Cycle {number}, for which no filter was found:"),
                    cycle.pairs.iter().map(|it| self.pair(it)),
                ),
            });
        }
        let conclusion = match cycles.last() {
            None => "The pairs form no cycle.\n",
            Some(Cycle { filter: None, .. }) => "",
            Some(_) => {
                "Every cycle has a pair that shrinks. |x| counts the constructors of x that have \
                 fields, tuples aside.\n"
            }
        };
        sections
            .iter()
            .map(String::as_str)
            .chain([conclusion])
            .filter(|it| !it.is_empty())
            .join("\n")
    }

    fn solved(&self, number: usize, pairs: &[&Pair], filter: &Filter) -> String {
        let kept = filter.iter().map(|(&id, kept)| {
            let function = &self.view[id].function;
            let arguments =
                kept.iter().map(|&index| match (index + 1).checked_sub(function.hidden as usize) {
                    None | Some(0) => "an outer variable".to_owned(),
                    Some(number) => format!("argument {number}"),
                });
            let arguments = if kept.is_empty() {
                "nothing".to_owned()
            } else {
                arguments.format(" and ").to_string()
            };
            format!("{} keeps {arguments}", prefix(&function.name.name))
        });
        let mut bounded = IndexSet::new();
        let mut measured = Vec::new();
        for pair in pairs {
            let Some((left, right)) = sides(self.sizes, pair, filter) else { continue };
            let relation = if margin(self.sizes, pair, filter) == Some(0) { "≥" } else { ">" };
            let [left, right] = [left, right].map(|it| self.size(pair.caller, &it));
            measured.push(format!("{}    {left} {relation} {right}", self.pair(pair)));
            filter[&pair.callee]
                .iter()
                .for_each(|&it| self.bounds_in(&pair.right[it], &mut bounded));
        }
        let bounds = bounded.into_iter().filter_map(|id| self.bound(id));
        section(&format!("Cycle {number}:"), kept.chain(bounds).chain(measured))
    }

    /// The procedures whose bounds the size of a term rests on.
    fn bounds_in(&self, term: &Term, found: &mut IndexSet<ProcedureId>) {
        match *term.head() {
            Head::Call(id) => {
                found.insert(id);
                let kept = self.sizes.bound(id).into_iter().flat_map(|it| &it.arguments);
                kept.for_each(|&it| self.bounds_in(&term.parts()[it], found));
            }
            _ => term.parts().iter().for_each(|it| self.bounds_in(it, found)),
        }
    }

    fn bound(&self, id: ProcedureId) -> Option<String> {
        let (procedure, bound) = (&self.view[id], self.sizes.bound(id)?);
        let hidden = procedure.function.hidden as usize;
        let name = |index: usize| match index.checked_sub(hidden) {
            Some(index) => format!("x{}", index + 1),
            None => "an outer variable".to_owned(),
        };
        let arguments = (hidden..procedure.arguments.len()).map(name).collect();
        let sum = sum(bound.constant, bound.arguments.iter().map(|&it| format!("|{}|", name(it))));
        Some(format!("|{}| ≤ {sum}", application(&procedure.function.name.name, arguments, false)))
    }

    fn size(&self, owner: ProcedureId, size: &Size) -> String {
        let summands = size.variables.iter().map(|(&variable, &times)| match times {
            1 => format!("|{}|", self.variable(owner, variable)),
            _ => format!("{times}·|{}|", self.variable(owner, variable)),
        });
        sum(size.constant, summands)
    }

    pub(crate) fn pair(&self, Pair { caller, left, callee, right }: &Pair) -> String {
        let side =
            |id: &ProcedureId, terms| self.call(*caller, &self.view[*id].function, terms, false);
        format!("{} → {}", side(caller, left), side(callee, right))
    }

    fn call(
        &self,
        owner: ProcedureId,
        function: &Function,
        terms: &[Term],
        is_nested: bool,
    ) -> String {
        let shown = terms.iter().skip(function.hidden as usize).map(|it| self.term(owner, it));
        application(&function.name.name, shown.collect(), is_nested)
    }

    fn variable(&self, owner: ProcedureId, variable: usize) -> &str {
        self.view[owner].rules.variables[variable].as_deref().unwrap_or("_")
    }

    /// As an argument.
    fn term(&self, owner: ProcedureId, term: &Term) -> String {
        let program = self.view.program;
        let parts = || term.parts().iter().map(|it| self.term(owner, it)).collect_vec();
        match *term.head() {
            Head::Variable(variable) => self.variable(owner, variable).to_owned(),
            Head::Atom(ref text) | Head::Extra(ref text) => text.to_string(),
            Head::Constructor(id) | Head::Code(Code::Constructor(id)) => {
                let constructor = program.constructor(id);
                match constructor.kind {
                    ConstructorKind::Tuple => format!("({})", parts().join(", ")),
                    _ => application(&constructor.name.name, parts(), true),
                }
            }
            Head::Code(Code::Function(id)) => {
                self.call(owner, &program.function(id), term.parts(), true)
            }
            Head::Call(id) => self.call(owner, &self.view[id].function, term.parts(), true),
            Head::Either => application("?", parts(), true),
            Head::Inside(_) => format!("(part of {})", parts().concat()),
            Head::Code(Code::Dictionary(_)) | Head::Unknown => "…".to_owned(),
        }
    }
}

/// Nothing if there are no lines.
fn section(title: &str, lines: impl Iterator<Item = String>) -> String {
    let mut lines = lines.unique();
    let mut shown = lines.by_ref().take(MOST_LINES).collect_vec();
    match lines.count() {
        _ if shown.is_empty() => return String::new(),
        0 => {}
        more => shown.push(format!("and {more} more")),
    }
    format!("{title}\n  {}\n", shown.join("\n  "))
}

fn sum(constant: i64, summands: impl Iterator<Item = String>) -> String {
    match summands.format(" + ").to_string() {
        text if text.is_empty() => constant.to_string(),
        text if constant == 0 => text,
        text => format!("{text} {} {}", if constant < 0 { '-' } else { '+' }, constant.abs()),
    }
}

/// Generated functions have names such as `<lambda>`.
fn is_operator(name: &str) -> bool {
    !name.contains(|it: char| it.is_alphanumeric() || it == '[' || it == '_')
}

pub(crate) fn prefix(name: &str) -> String {
    if is_operator(name) { format!("({name})") } else { name.to_owned() }
}

fn application(name: &str, arguments: Vec<String>, is_nested: bool) -> String {
    let text = match &arguments[..] {
        [] => return prefix(name),
        [left, right] if is_operator(name) => format!("{left} {name} {right}"),
        _ => format!("{} {}", prefix(name), arguments.join(" ")),
    };
    if is_nested { format!("({text})") } else { text }
}
