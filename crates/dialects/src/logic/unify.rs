//! Unification with string variables.
//!
//! Two sequences that both have string variables can have infinitely many unifiers. Such an
//! equation is therefore left open, and becomes a goal that the search splits a step at a time.

use itertools::Itertools;

use super::{
    substitution::{Substitution, Value},
    term::{Slice, Term, Variable, Variables},
};
use crate::deeper;

/// After this many cases, the equations that remain are left open too.
const CASES: usize = 4096;

/// Stands for all extensions of its bindings that solve its open equations.
#[derive(Debug, Clone, Default)]
pub(crate) struct Unifier {
    pub(crate) bindings: Substitution,
    /// At each end, one side has a string variable.
    pub(crate) open: Vec<(Slice, Slice)>,
    pairs: Vec<(Term, Term)>,
    /// Whether a string variable was bound since the open equations were looked at.
    has_news: bool,
}

/// Together they stand for all solutions.
pub(crate) fn unify(pairs: Vec<(Term, Term)>) -> Vec<Unifier> {
    complete(vec![Unifier { pairs, ..Unifier::default() }])
}

/// The same, but an equation that would stay open is split once. Two serial numbers from `fresh`
/// on may be used.
pub(crate) fn split(left: &Term, right: &Term, fresh: u64) -> Vec<Unifier> {
    let unifiers = unify(vec![(left.clone(), right.clone())]);
    match &unifiers[..] {
        [only] if only.bindings.len() == 0 && only.open.len() == 1 => complete(only.guess(fresh)),
        _ => unifiers,
    }
}

fn complete(mut unsolved: Vec<Unifier>) -> Vec<Unifier> {
    unsolved.reverse();
    let (mut solved, mut cases) = (Vec::new(), 0);
    while let Some(mut unifier) = unsolved.pop() {
        if !unifier.simplify() {
            continue;
        }
        let is_finite = |(left, right): &(Slice, Slice)| {
            cases < CASES && (left.has_fixed_length() || right.has_fixed_length())
        };
        let Some(index) = unifier.open.iter().position(is_finite) else {
            solved.push(unifier);
            continue;
        };
        let (left, right) = unifier.open.remove(index);
        let (pattern, fixed) = if left.has_fixed_length() { (right, left) } else { (left, right) };
        let string = pattern.items()[0].as_string().expect("what could be paired off has been");
        let needed = pattern.len() - pattern.strings().count();
        for length in (0..=fixed.len() - needed).rev() {
            let mut case = unifier.clone();
            case.open.push((pattern.after(1), fixed.after(length)));
            if case.bind(string, Value::String(fixed.part(0..length))) {
                unsolved.push(case);
            }
            cases += 1;
        }
    }
    solved
}

impl Unifier {
    /// Does all that needs no choice, and tells whether there may be a solution.
    fn simplify(&mut self) -> bool {
        loop {
            while let Some((left, right)) = self.pairs.pop() {
                if !self.expressions(&left, &right) {
                    return false;
                }
            }
            if !std::mem::take(&mut self.has_news) {
                return true;
            }
            let open = std::mem::take(&mut self.open);
            if !open.into_iter().all(|(left, right)| self.strings(left, right)) {
                return false;
            }
        }
    }

    fn bind(&mut self, variable: Variable, value: Value) -> bool {
        let is_finite = !self.bindings.occurs(variable, &value);
        self.has_news |= variable.is_string;
        self.bindings.bind(variable, value);
        is_finite
    }

    fn expressions(&mut self, left: &Term, right: &Term) -> bool {
        let (left, right) = (self.bindings.resolve(left), self.bindings.resolve(right));
        if let (Some(left), Some(right)) = (left.fingerprint(), right.fingerprint()) {
            return left == right;
        }
        let (variable, value) = match (left, right) {
            (Term::Variable(a), Term::Variable(b)) if a == b => return true,
            // The younger is bound, so that an answer keeps the goal's names.
            (Term::Variable(a), Term::Variable(b)) if a.serial < b.serial => (*b, left),
            (Term::Variable(variable), other) | (other, Term::Variable(variable)) => {
                (*variable, other)
            }
            (Term::Sequence(left), Term::Sequence(right)) => {
                return self.strings(Slice::whole(left), Slice::whole(right));
            }
            _ => return false,
        };
        self.bind(variable, Value::Expression(value.clone()))
    }

    fn strings(&mut self, left: Slice, right: Slice) -> bool {
        let (left, right) = (self.bindings.splice(left), self.bindings.splice(right));
        let front = self.pair_off(left.items().iter().zip(right.items()));
        let (left, right) = (left.after(front), right.after(front));
        let back = self.pair_off(left.items().iter().rev().zip(right.items().iter().rev()));
        let (left, right) = (left.part(0..left.len() - back), right.part(0..right.len() - back));
        let alone = |side: &Slice| side.items().iter().exactly_one().ok()?.as_string();
        match (alone(&left), alone(&right)) {
            _ if left.len() == 0 || right.len() == 0 => {
                self.empty(left.items().iter().chain(right.items()))
            }
            (Some(a), Some(b)) if a.serial < b.serial => self.string(b, left),
            (Some(variable), _) => self.string(variable, right),
            (_, Some(variable)) => self.string(variable, left),
            (None, None) => {
                let is_possible = may_balance(&left, &right);
                self.open.push((left, right));
                is_possible
            }
        }
    }

    /// Takes items in pairs for as long as their lengths are known to agree, and counts those.
    fn pair_off<'a>(&mut self, pairs: impl Iterator<Item = (&'a Term, &'a Term)>) -> usize {
        let mut count = 0;
        for (left, right) in pairs.take_while(|(a, b)| a.as_string() == b.as_string()) {
            self.pairs.extend((!left.is_string()).then(|| (left.clone(), right.clone())));
            count += 1;
        }
        count
    }

    fn empty<'a>(&mut self, mut items: impl Iterator<Item = &'a Term>) -> bool {
        let nothing = || Value::String(Slice::new(Vec::new()));
        items.all(|item| item.as_string().is_some_and(|it| self.bind(it, nothing())))
    }

    fn string(&mut self, variable: Variable, value: Slice) -> bool {
        if !value.strings().contains(&variable) {
            return self.bind(variable, Value::String(value));
        }
        let mut others = value.items().split(|it| it.as_string() == Some(variable));
        let before = others.next().unwrap_or_default();
        self.empty(before.iter().chain(&value.items()[before.len() + 1..]))
    }

    /// The ways in which the one open equation can begin, by Levi's lemma.
    fn guess(&self, fresh: u64) -> Vec<Unifier> {
        let (left, right) = &self.open[0];
        let (left, right) = if left.items()[0].is_string() { (left, right) } else { (right, left) };
        let (first, other) = (&left.items()[0], &right.items()[0]);
        let variable = |serial, is_string| {
            Term::Variable(Variable { serial: fresh + serial, origin: None, is_string })
        };
        let (rest, item) = (variable(0, true), variable(1, false));
        let occurs_once = |term: &Term, own: &Slice, opposite: &Slice| {
            let elsewhere = [own.after(1), opposite.clone()].map(Value::String);
            term.as_string()
                .is_some_and(|it| !elsewhere.iter().any(|s| self.bindings.occurs(it, s)))
        };
        let longer = (first, vec![other.clone(), rest.clone()]);
        let cases = if !other.is_string() {
            vec![(first, Vec::new()), longer]
        } else if occurs_once(first, left, right) && occurs_once(other, right, left) {
            // The equation gets shorter even if one is empty, so these two cases need not overlap.
            vec![(other, vec![first.clone(), item, rest]), longer]
        } else {
            vec![
                (first, Vec::new()),
                (other, Vec::new()),
                longer,
                (other, vec![first.clone(), rest]),
            ]
        };
        let case = |(string, items): (&Term, Vec<Term>)| {
            let mut case = self.clone();
            case.bind(string.as_string()?, Value::String(Slice::new(items))).then_some(case)
        };
        cases.into_iter().filter_map(case).collect()
    }
}

/// Whether the sides can have the same items, in any order. This ends `($ a) = (b $)`.
fn may_balance(left: &Slice, right: &Slice) -> bool {
    let fits = |pattern: &Slice, fixed: &Slice| {
        !fixed.has_fixed_length() || pattern.len() - pattern.strings().count() <= fixed.len()
    };
    if left.has_fixed_length() || right.has_fixed_length() {
        return fits(left, right) && fits(right, left);
    }
    let mut variables = Variables::default();
    let mut shapes = |side: &Slice| side.items().iter().map(|it| it.shape(&mut variables)).counts();
    let (in_left, in_right) = (shapes(left), shapes(right));
    let mut surplus = |side: &Slice, mut shared: std::collections::HashMap<_, usize>| {
        let mut is_shared = |item: &Term| {
            let count = shared.get_mut(&item.shape(&mut variables)).filter(|count| **count > 0);
            count.map(|count| *count -= 1).is_some()
        };
        Slice::new(side.items().iter().filter(|item| !is_shared(item)).cloned().collect())
    };
    let (left, right) = (surplus(left, in_right), surplus(right, in_left));
    let has_partners = |side: &Slice, opposite: &Slice| {
        let is_closed = opposite.items().iter().all(Term::is_ground);
        !is_closed || !side.items().iter().any(Term::is_ground)
    };
    fits(&left, &right)
        && fits(&right, &left)
        && has_partners(&left, &right)
        && has_partners(&right, &left)
}

/// A quick test that takes all variables for different ones.
pub(crate) fn may_unify(left: &Term, right: &Term) -> bool {
    if let (Some(left), Some(right)) = (left.fingerprint(), right.fingerprint()) {
        return left == right;
    }
    let is_fixed = |(left, right): &(&Term, &Term)| !left.is_string() && !right.is_string();
    match (left, right) {
        (Term::Variable(_), _) | (_, Term::Variable(_)) => true,
        (Term::Sequence(_), Term::Sequence(_)) => {
            let (left, right) = (left.items(), right.items());
            let front = left.iter().zip(right).take_while(is_fixed);
            let done = front.clone().count();
            let back = left[done..].iter().rev().zip(right[done..].iter().rev());
            let mut pairs = front.chain(back.take_while(is_fixed));
            deeper(|| pairs.all(|(left, right)| may_unify(left, right)))
        }
        _ => false,
    }
}

/// Whether the term is an instance of the pattern. It may be denied if that takes very long.
pub(crate) fn is_instance(term: &Term, pattern: &Term) -> bool {
    if !may_unify(term, pattern) {
        return false;
    }
    let frozen = term.replace(&|it| Term::indefinite(it.serial));
    let strings = term.variables().into_iter().filter(|it| it.is_string);
    let strings = strings.map(|it| Term::indefinite(it.serial).fingerprint()).collect_vec();
    // An expression variable cannot stand for a string variable, whose length is not known.
    let is_fair = |(_, value): (Variable, &Value)| match value {
        Value::Expression(term) => !strings.contains(&term.fingerprint()),
        Value::String(_) => true,
    };
    let unifiers = unify(vec![(frozen, pattern.clone())]);
    unifiers.iter().any(|it| it.open.is_empty() && it.bindings.iter().all(is_fair))
}
