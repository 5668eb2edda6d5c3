//! All well-typed terms of a palette, by rising cost, but for those that a law makes redundant.

use std::rc::Rc;

use haldi_semantics::{Constructor, Value, hir::LocalId, types::Type};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{
    Cost,
    palette::{Operation, Palette},
    term::{Constant, Form, Node, Term},
};
use crate::{Budget, budget::price};

const DEAREST: Cost = 24;

const DEAREST_BRANCH: Cost = 8;
const MOST_CONDITIONS: usize = 60;
const MOST_BRANCHES: usize = 16;

/// Of one type and cost.
const MOST_TERMS: usize = 200_000;

const COMMUTATIVE: [&str; 9] = ["+", "*", "==", "/=", "max", "min", "&&", "||", "?"];

/// `a < b` stands for `b > a`.
const MIRRORED: [&str; 2] = [">", ">="];

pub(crate) fn terms<'a>(
    palette: &'a Palette,
    budget: &'a Budget<'a>,
) -> impl Iterator<Item = (Term, Cost)> + 'a {
    let mut levels = Levels { palette, budget, known: FxHashMap::default() };
    (1..=DEAREST).flat_map(move |cost| {
        let level = levels.get(palette.original.ty, cost);
        (0..level.len()).map(move |at| (level[at].clone(), cost))
    })
}

/// The original under a condition that was forgotten, with a small term for the other case.
pub(crate) fn conditionals(palette: &Palette, budget: &Budget<'_>) -> Vec<(Term, Cost)> {
    let original = &palette.original;
    let mut operations = palette.operations.iter();
    let Some(choice) =
        operations.find(|it| palette.heads[it.head].form == Form::If && it.result == original.ty)
    else {
        return Vec::new();
    };
    let mut levels = Levels { palette, budget, known: FxHashMap::default() };
    let mut cheapest = |ty, count| {
        let all = (1..=DEAREST_BRANCH).flat_map(|cost| {
            levels.get(ty, cost).iter().map(|it| (it.clone(), cost)).collect_vec()
        });
        all.filter(|(it, _)| it != original).take(count).collect_vec()
    };
    let (mut conditions, others) =
        (cheapest(choice.parameters[0], MOST_CONDITIONS), cheapest(original.ty, MOST_BRANCHES));
    conditions.retain(|(it, _)| !is_constant(palette, it));
    let pairs = conditions.iter().cartesian_product(&others);
    let terms = pairs.flat_map(|((condition, one), (other, another))| {
        [[original, other], [other, original]].map(|[then, otherwise]| {
            let arguments = vec![condition.clone(), then.clone(), otherwise.clone()];
            (Node::new(choice.head, arguments, original.ty), choice.cost + (one + another) / 2)
        })
    });
    terms.sorted_by_key(|it| it.1).collect()
}

struct Levels<'a> {
    palette: &'a Palette,
    budget: &'a Budget<'a>,
    known: FxHashMap<(Type, Cost), Rc<[Term]>>,
}

impl Levels<'_> {
    fn get(&mut self, ty: Type, cost: Cost) -> Rc<[Term]> {
        if let Some(known) = self.known.get(&(ty, cost)) {
            return known.clone();
        }
        let palette = self.palette;
        let atoms = palette.atoms_of(ty).filter(|&(_, it)| it == cost);
        let mut level = atoms.map(|(atom, _)| atom.clone()).collect_vec();
        for operation in palette.operations.iter().filter(|it| it.result == ty && it.cost < cost) {
            let is_mirrored = operation.parameters.len() == 2 && is_one_of(operation, &MIRRORED);
            if !is_mirrored && !self.budget.is_exhausted() {
                self.apply(operation, &mut Vec::new(), cost - operation.cost, &mut level);
            }
        }
        self.budget.spend(price::TERM * level.len() as u64);
        self.known.entry((ty, cost)).insert_entry(level.into()).get().clone()
    }

    /// Adds each way to spend exactly `left` on the arguments after those that are chosen.
    fn apply(
        &mut self,
        operation: &Operation,
        chosen: &mut Vec<Term>,
        left: Cost,
        level: &mut Vec<Term>,
    ) {
        let palette = self.palette;
        let Some((&ty, later)) = operation.parameters[chosen.len()..].split_first() else {
            if !is_pointless(palette, operation, chosen) {
                let term = Node::new(operation.head, chosen.clone(), operation.result);
                let is_known =
                    palette.atoms.contains_key(&term) || palette.own_call.as_ref() == Some(&term);
                level.extend((!is_known).then_some(term));
            }
            return;
        };
        if later.len() == 1 && chosen.is_empty() && is_one_of(operation, &COMMUTATIVE) {
            return self.apply_commutative(operation, left, level);
        }
        let least = if later.is_empty() { left.max(1) } else { 1 };
        for cost in least..=left.saturating_sub(later.len() as Cost) {
            // Looking ahead spares the building of terms that nothing could follow.
            if !self.can_spend(later, left - cost) {
                continue;
            }
            for argument in self.get(ty, cost).iter() {
                if level.len() >= MOST_TERMS {
                    return;
                }
                chosen.push(argument.clone());
                self.apply(operation, chosen, left - cost, level);
                chosen.pop();
            }
        }
    }

    fn can_spend(&mut self, types: &[Type], cost: Cost) -> bool {
        match types {
            [] => cost == 0,
            [ty] => !self.get(*ty, cost).is_empty(),
            [ty, later @ ..] => (1..cost).any(|first| {
                !self.get(*ty, first).is_empty() && self.can_spend(later, cost - first)
            }),
        }
    }

    fn apply_commutative(&mut self, operation: &Operation, left: Cost, level: &mut Vec<Term>) {
        for cost in 1..=left / 2 {
            let cheaper = self.get(operation.parameters[0], cost);
            for (at, first) in cheaper.iter().enumerate() {
                let skipped = if 2 * cost == left { at } else { 0 };
                for second in &self.get(operation.parameters[0], left - cost)[skipped..] {
                    if level.len() >= MOST_TERMS {
                        return;
                    }
                    let mut chosen = vec![first.clone(), second.clone()];
                    chosen.sort_by_key(|it| usual_place(self.palette, it));
                    self.apply(operation, &mut chosen, 0, level);
                }
            }
        }
    }
}

fn is_one_of(operation: &Operation, names: &[&str]) -> bool {
    operation.library_name.as_ref().is_some_and(|name| names.contains(&name.as_str()))
}

fn is_constant(palette: &Palette, term: &Term) -> bool {
    term.arguments.is_empty()
        && matches!(palette.form(term), Form::Constant(_) | Form::Global(Value::Constructor(_)))
}

/// People write operands in the order of their variables, and constants last.
fn usual_place(palette: &Palette, term: &Term) -> (bool, Option<LocalId>) {
    let last_leaf = std::iter::successors(Some(term), |it| it.arguments.last()).last();
    let variable = last_leaf.and_then(|it| match palette.form(it) {
        Form::Local(local) => Some(*local),
        _ => None,
    });
    (is_constant(palette, term), variable)
}

/// Whether a simpler term means the same.
pub(super) fn is_pointless(palette: &Palette, operation: &Operation, arguments: &[Term]) -> bool {
    let constant = |term: &Term| is_constant(palette, term);
    let number = |term: &Term, value| *palette.form(term) == Form::Constant(Constant::Int(value));
    let is_data = |term: &Term| {
        matches!(palette.form(term), Form::List | Form::Global(Value::Constructor(_)))
    };
    let form = &palette.heads[operation.head].form;
    match (form, operation.library_name.as_deref(), arguments) {
        (Form::If, _, [condition, then, otherwise]) => constant(condition) || then == otherwise,
        (Form::Global(Value::Constructor(Constructor::Cons)), _, [_, rest]) => constant(rest),
        (Form::Global(Value::Constructor(_)), _, _) | (_, None, _) => false,
        (_, Some("?"), [left, right]) => left == right,
        (_, Some("+" | "-"), [left, right]) if number(left, 0) || number(right, 0) => true,
        (_, Some("*" | "div" | "mod" | "/"), [left, right])
            if [0, 1].iter().any(|&it| number(right, it)) || number(left, 0) =>
        {
            true
        }
        (_, Some("&&" | "||"), [left, right]) if constant(left) || constant(right) => true,
        (_, Some("++"), [left, right]) => {
            is_data(left) || constant(right) || left.head == operation.head
        }
        (_, Some("not" | "negate" | "reverse" | "abs"), [inner])
            if inner.head == operation.head =>
        {
            true
        }
        (
            _,
            Some("fst" | "snd" | "head" | "tail" | "null" | "length" | "concat" | "and" | "or"),
            [inner],
        ) => is_data(inner),
        (_, Some("map" | "filter" | "take" | "drop" | "elem" | "all" | "any"), [_, list]) => {
            constant(list)
        }
        (_, Some(name), [left, right]) if left == right => {
            !["+", "*"].contains(&name) || constant(left)
        }
        _ => {
            operation.result != palette.heads[operation.head].ty
                && arguments.len() > 1
                && arguments.iter().all(constant)
        }
    }
}
