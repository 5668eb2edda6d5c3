//! The methods of derived instances, and of the implicit instances of `Data`.
//!
//! They narrow a free variable to the constructors in the order of their declaration.

mod compare;
mod enumerate;
mod text;

use std::sync::Arc;

use haldi_core::{ConId, Constructor, Expr, Failure, Pattern, Rule, VarId};

use crate::{
    build::{binders, rule},
    unit::Unit,
};

/// Writes one method of one instance.
pub(crate) struct Deriving<'u, 'l> {
    pub(crate) unit: &'u mut Unit<'l>,
    /// The instance itself.
    pub(crate) dictionary: Expr,
    pub(crate) variants: &'u [Variant],
}

pub(crate) struct Variant {
    pub(crate) id: ConId,
    pub(crate) constructor: Arc<Constructor>,
    /// For each field, its dictionary of the class being derived.
    pub(crate) dictionaries: Vec<Expr>,
}

#[derive(Clone, Copy)]
pub(crate) struct Recipe(fn(&mut Deriving<'_, '_>) -> Vec<Rule>);

impl Recipe {
    /// Nothing for a method that derived instances leave to the class's default.
    pub(crate) fn of(method: &str) -> Option<Recipe> {
        Some(Recipe(match method {
            "==" => |it| it.equality("=="),
            "===" => |it| it.equality("==="),
            "<=" => |it| it.ordering(),
            "aValue" => |it| it.filled(it.variants, "aValue"),
            "minBound" => |it| it.filled(&it.variants[..1], "minBound"),
            "maxBound" => |it| it.filled(&it.variants[it.variants.len() - 1..], "maxBound"),
            "succ" => |it| it.neighbours(|earlier, later| (earlier, later)),
            "pred" => |it| it.neighbours(|earlier, later| (later, earlier)),
            "fromEnum" => |it| it.numbering(),
            "toEnum" => |it| it.by_number(),
            "enumFrom" => |it| it.up_to_last(),
            "enumFromThen" => |it| it.towards_an_end(),
            "showsPrec" => |it| it.showing(),
            "readsPrec" => |it| it.reading(),
            _ => return None,
        }))
    }

    /// The method's rules, without the parameters for the instance's context.
    pub(crate) fn rules(self, mut deriving: Deriving<'_, '_>) -> Vec<Rule> {
        let rules = if deriving.variants.is_empty() { Vec::new() } else { self.0(&mut deriving) };
        if rules.is_empty() { vec![rule(Vec::new(), Expr::Fail(Failure::Explicit))] } else { rules }
    }
}

impl Deriving<'_, '_> {
    /// The constructor with a fresh variable for each field.
    fn open(&mut self, variant: &Variant) -> (Pattern, Vec<VarId>) {
        let fields = self.unit.temporaries(variant.dictionaries.len());
        (Pattern::Constructor(variant.id, binders(&fields)), fields)
    }

    fn at_most(&mut self, left: Expr, right: Expr) -> Expr {
        self.unit.prelude("intLe", [left, right])
    }
}

impl Variant {
    /// Matches the constructor, whatever its fields.
    fn any(&self) -> Pattern {
        Pattern::Constructor(self.id, vec![Pattern::Wildcard; self.dictionaries.len()])
    }

    fn bare(&self) -> Expr {
        Expr::Construct(self.id, Vec::new())
    }
}
