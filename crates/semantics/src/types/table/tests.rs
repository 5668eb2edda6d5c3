//! The table against unification as a textbook has it.

use super::*;

const VARIABLES: usize = 8;

#[derive(Debug, Clone, PartialEq)]
enum Term {
    Variable(usize),
    Constant(u32),
    Apply(Box<Term>, Box<Term>),
}

#[derive(Clone)]
struct Model {
    bindings: [Option<Term>; VARIABLES],
    levels: [Level; VARIABLES],
}

impl Model {
    fn resolve(&self, term: &Term) -> Term {
        match term {
            &Term::Variable(it) => {
                self.bindings[it].as_ref().map_or(term.clone(), |it| self.resolve(it))
            }
            Term::Constant(_) => term.clone(),
            Term::Apply(f, x) => Term::Apply(self.resolve(f).into(), self.resolve(x).into()),
        }
    }

    fn unify(&mut self, left: &Term, right: &Term) -> bool {
        match (self.resolve(left), self.resolve(right)) {
            (left, right) if left == right => true,
            (Term::Variable(variable), term) | (term, Term::Variable(variable)) => {
                self.bindings[variable] = Some(term.clone());
                self.lower_without(&term, variable)
            }
            (Term::Apply(f, x), Term::Apply(g, y)) => self.unify(&f, &g) && self.unify(&x, &y),
            _ => false,
        }
    }

    /// Gives `term` the level of `variable`, unless that occurs in it.
    fn lower_without(&mut self, term: &Term, variable: usize) -> bool {
        match term {
            &Term::Variable(other) => {
                self.levels[other] = self.levels[other].min(self.levels[variable]);
                other != variable
            }
            Term::Constant(_) => true,
            Term::Apply(f, x) => self.lower_without(f, variable) && self.lower_without(x, variable),
        }
    }
}

#[test]
fn unification_agrees_with_the_model_on_success_and_on_levels() {
    for seed in 0..2_000 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut table = Table::default();
        let mut model =
            Model { bindings: Default::default(), levels: [0; VARIABLES].map(|_| random.u32(..4)) };
        let mut terms = Vec::new();
        for (index, level) in model.levels.into_iter().enumerate() {
            terms.push((
                table.add(Node::Unknown { level, is_number: false }),
                Term::Variable(index),
            ));
        }
        for size in 0..2 {
            terms.push((table.construct(TypeConstructor::Tuple(size), &[]), Term::Constant(size)));
        }

        for _ in 0..30 {
            let [(a, left), (b, right)] = [(); 2].map(|()| random.choice(&terms).unwrap().clone());
            if random.bool() {
                terms.push((table.apply(a, b), Term::Apply(left.into(), right.into())));
                continue;
            }
            let mut attempt = model.clone();
            let fits = attempt.unify(&left, &right);
            assert_eq!(table.could_unify([(a, b)]), fits, "seed {seed}");
            assert_eq!(table.unify(a, b).is_ok(), fits, "seed {seed}");
            model = if fits { attempt } else { model };
            for (ty, term) in &terms[..VARIABLES] {
                let level = match model.resolve(term) {
                    Term::Variable(variable) => Some(model.levels[variable]),
                    _ => None,
                };
                assert_eq!(table.level_of(*ty), level, "seed {seed}");
            }
        }
    }
}
