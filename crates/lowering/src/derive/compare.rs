//! `==`, `===` and `<=`.

use haldi_core::{Expr, Pattern, Rule, VarId};
use itertools::{iproduct, izip};

use super::{Deriving, Variant};
use crate::build::{if_matches, int, rule, strict_let};

/// A rule for each pair of constructors is fastest, but only up to this many is it small.
const TABLE_LIMIT: usize = 8;

/// The dictionary of one field, and that field of the two values.
type FieldPair = (Expr, VarId, VarId);

#[derive(Clone, Copy)]
enum Relation<'a> {
    /// By this method.
    Equal(&'a str),
    AtMost,
}

impl Deriving<'_, '_> {
    pub(super) fn equality(&mut self, method: &str) -> Vec<Rule> {
        self.relation(Relation::Equal(method))
    }

    pub(super) fn ordering(&mut self) -> Vec<Rule> {
        self.relation(Relation::AtMost)
    }

    fn relation(&mut self, relation: Relation<'_>) -> Vec<Rule> {
        if self.variants.len() <= TABLE_LIMIT { self.table(relation) } else { self.rows(relation) }
    }

    fn table(&mut self, relation: Relation<'_>) -> Vec<Rule> {
        let numbered = self.variants.iter().enumerate();
        iproduct!(numbered.clone(), numbered)
            .map(|((row, left), (column, right))| {
                if row == column {
                    let (left, right, body) = self.alike(relation, left);
                    return rule(vec![left, right], body);
                }
                let holds = matches!(relation, Relation::AtMost) && row < column;
                rule(vec![left.any(), right.any()], self.unit.bool(holds))
            })
            .collect()
    }

    /// One rule for each constructor. Asking for the number of the right value narrows it as the
    /// table would.
    fn rows(&mut self, relation: Relation<'_>) -> Vec<Rule> {
        let numbering = self.numbering();
        let number = self.unit.helper("fromEnum", None, numbering);
        (self.variants.iter().enumerate())
            .map(|(row, variant)| {
                let (other, column) = (self.unit.temporary(), self.unit.temporary());
                let (left, right, alike) = self.alike(relation, variant);
                let unlike = match relation {
                    Relation::Equal(_) => self.unit.bool(false),
                    Relation::AtMost => self.at_most(int(row), Expr::Var(column)),
                };
                let result = if_matches(Expr::Var(other), right, alike, Some(unlike));
                let body = strict_let(column, Expr::Call(number, vec![Expr::Var(other)]), result);
                rule(vec![left, Pattern::Var(other)], body)
            })
            .collect()
    }

    /// Two patterns of the same constructor, and whether their fields are in the relation.
    fn alike(&mut self, relation: Relation<'_>, variant: &Variant) -> (Pattern, Pattern, Expr) {
        let ((left, lefts), (right, rights)) = (self.open(variant), self.open(variant));
        let fields: Vec<FieldPair> = izip!(variant.dictionaries.clone(), lefts, rights).collect();
        let result = match relation {
            Relation::Equal(method) => {
                let tests = fields.into_iter().map(|field| self.compare(method, field)).collect();
                self.unit.chain("&&", tests)
            }
            Relation::AtMost => self.lexicographic(fields),
        };
        (left, right, result.unwrap_or_else(|| self.unit.bool(true)))
    }

    fn lexicographic(&mut self, mut fields: Vec<FieldPair>) -> Option<Expr> {
        let last = self.compare("<=", fields.pop()?);
        Some(fields.into_iter().rev().fold(last, |rest, (ord, left, right)| {
            let eq = self.unit.superclass_of_ord(ord.clone());
            let less = self.compare("<", (ord, left, right));
            let equal = self.compare("==", (eq, left, right));
            let tie = self.unit.prelude("&&", [equal, rest]);
            self.unit.prelude("||", [less, tie])
        }))
    }

    fn compare(&mut self, method: &str, (dictionary, left, right): FieldPair) -> Expr {
        self.unit.prelude(method, [dictionary, Expr::Var(left), Expr::Var(right)])
    }
}
