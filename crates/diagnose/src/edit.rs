//! The changes that a correction is made of.
//!
//! There are two kinds. A *term* replaces one expression: it is tried in a [`hole`], without
//! analysing the module again, so that tens of thousands can be tried in a second. A *reshaping*
//! changes patterns, guards or the set of rules: it is made in the text.
//!
//! Costs are on one scale, from 2 for another variable or operator. The cheaper of two corrections
//! is the likelier slip.

pub(crate) mod enumerate;
pub(crate) mod hole;
pub(crate) mod instances;
mod new_rules;
pub(crate) mod palette;
mod patterns;
pub(crate) mod print;
pub(crate) mod reshape;
pub(crate) mod sites;
mod sketch;
pub(crate) mod term;
pub(crate) mod tweaks;

use haldi_semantics::{Edit, FunctionId, Name};
use haldi_syntax::TextRange;

pub(crate) type Cost = u32;

/// One change to a text.
#[derive(Debug, Clone)]
pub(crate) struct Change {
    pub(crate) edit: Edit,
    pub(crate) cost: Cost,
    pub(crate) blame: Blame,
}

/// What a change takes to be at fault.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Blame {
    pub(crate) function: FunctionId,
    /// Of the function whose rule it is, which may be a local one.
    pub(crate) name: Name,
    /// If a rule is lacking, the first of those that there are.
    pub(crate) rule: TextRange,
    pub(crate) part: Option<TextRange>,
    pub(crate) lacks_a_rule: bool,
}
