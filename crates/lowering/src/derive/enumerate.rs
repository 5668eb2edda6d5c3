//! The methods of `Enum` and `Bounded`, and `aValue`.

use haldi_core::{Expr, Literal, Pattern, Rule};
use itertools::Itertools;

use super::{Deriving, Variant};
use crate::build::{int, rule, test};

type Direction = for<'v> fn(&'v Variant, &'v Variant) -> (&'v Variant, &'v Variant);

impl Deriving<'_, '_> {
    /// A rule for each of `variants`, whose fields are all given by `method`.
    pub(super) fn filled(&mut self, variants: &[Variant], method: &str) -> Vec<Rule> {
        let mut fill = |variant: &Variant| {
            let dictionaries = variant.dictionaries.iter().cloned();
            let fields = dictionaries.map(|it| self.unit.prelude(method, [it])).collect();
            Expr::Construct(variant.id, fields)
        };
        variants.iter().map(|variant| rule(Vec::new(), fill(variant))).collect()
    }

    pub(super) fn neighbours(&self, direction: Direction) -> Vec<Rule> {
        (self.variants.iter().tuple_windows())
            .map(|(earlier, later)| direction(earlier, later))
            .map(|(from, to)| rule(vec![from.any()], to.bare()))
            .collect()
    }

    pub(super) fn numbering(&self) -> Vec<Rule> {
        let numbered = self.variants.iter().enumerate();
        numbered.map(|(number, variant)| rule(vec![variant.any()], int(number))).collect()
    }

    pub(super) fn by_number(&self) -> Vec<Rule> {
        let literal = |number: usize| Pattern::Literal(Literal::Int(number.into()));
        let numbered = self.variants.iter().enumerate();
        numbered.map(|(number, variant)| rule(vec![literal(number)], variant.bare())).collect()
    }

    pub(super) fn up_to_last(&mut self) -> Vec<Rule> {
        let from = self.unit.temporary();
        let arguments = [self.dictionary.clone(), Expr::Var(from), self.last()];
        vec![rule(vec![Pattern::Var(from)], self.unit.prelude("enumFromTo", arguments))]
    }

    pub(super) fn towards_an_end(&mut self) -> Vec<Rule> {
        let (from, then) = (self.unit.temporary(), self.unit.temporary());
        let [first, second] = [from, then]
            .map(|var| self.unit.prelude("fromEnum", [self.dictionary.clone(), Expr::Var(var)]));
        let ascends = self.at_most(first, second);
        let end = test(ascends, self.last(), self.variants[0].bare());
        let arguments = [self.dictionary.clone(), Expr::Var(from), Expr::Var(then), end];
        let body = self.unit.prelude("enumFromThenTo", arguments);
        vec![rule(vec![Pattern::Var(from), Pattern::Var(then)], body)]
    }

    fn last(&self) -> Expr {
        self.variants[self.variants.len() - 1].bare()
    }
}
