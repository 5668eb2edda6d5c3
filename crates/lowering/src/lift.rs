//! Lambda lifting: turns the drafts of one definition into closed functions.
//!
//! Drafts share one set of variables, and each variable is bound by exactly one of them. A draft
//! captures the variables that it uses but does not bind, and those that the drafts it calls
//! capture. Captured variables become its leading parameters, so they stay shared.

use haldi_core::{
    Body, Expr, Fixity, FunId, Function, Origin, Pattern, QualifiedName, Rule, Span, VarId,
    Variable,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::walk::{Mention, walk_rule};

/// A function that may still use the variables of the functions around it.
pub(crate) struct Draft {
    pub(crate) id: FunId,
    pub(crate) heading: Heading,
    pub(crate) rules: Vec<Rule>,
}

/// All of a function but its code.
pub(crate) struct Heading {
    pub(crate) name: QualifiedName,
    pub(crate) origin: Origin,
    pub(crate) span: Option<Span>,
    pub(crate) fixity: Option<Fixity>,
    /// With the parameter for its ancestors, if it has one.
    pub(crate) dictionaries: usize,
}

impl Heading {
    pub(crate) fn generated(name: QualifiedName, dictionaries: usize) -> Heading {
        Heading { name, origin: Origin::Generated, span: None, fixity: None, dictionaries }
    }

    pub(crate) fn external(self) -> Function {
        self.with_body(0, Vec::new(), Body::External)
    }

    pub(crate) fn with_body(
        self,
        captured: usize,
        variables: Vec<Variable>,
        body: Body,
    ) -> Function {
        let Heading { name, origin, span, fixity, dictionaries } = self;
        let hidden = (captured + dictionaries) as u32;
        Function { name, origin, span, fixity, hidden, variables, body }
    }
}

pub(crate) fn lift(mut drafts: Vec<Draft>, variables: &[Variable]) -> Vec<(FunId, Function)> {
    let captures = captures(&mut drafts, variables.len());
    drafts.into_iter().map(|draft| (draft.id, close(draft, &captures, variables))).collect()
}

type Captures = FxHashMap<FunId, Vec<VarId>>;

/// Follows each variable from the drafts that use it, through their callers, to its binder.
fn captures(drafts: &mut [Draft], variable_count: usize) -> Captures {
    let mut binders = vec![None; variable_count];
    let mut callers: FxHashMap<FunId, FxHashSet<FunId>> =
        drafts.iter().map(|draft| (draft.id, FxHashSet::default())).collect();
    let mut needs = Vec::new();
    for Draft { id, rules, .. } in drafts {
        for rule in rules {
            walk_rule(rule, &mut |mention| match mention {
                Mention::Binder(var) => binders[var.0 as usize] = Some(*id),
                Mention::Use(var) => needs.push((*id, *var)),
                Mention::Call(callee, _) => {
                    if let Some(callers) = callers.get_mut(&callee) {
                        callers.insert(*id);
                    }
                }
            });
        }
    }

    let mut captures = Captures::default();
    let mut seen = FxHashSet::default();
    while let Some((user, var)) = needs.pop() {
        if binders[var.0 as usize] != Some(user) && seen.insert((user, var)) {
            captures.entry(user).or_default().push(var);
            needs.extend(callers[&user].iter().map(|&caller| (caller, var)));
        }
    }
    captures.values_mut().for_each(|captured| captured.sort_unstable());
    captures
}

/// Passes captured variables on, and gives each rule variables of its own.
fn close(draft: Draft, captures: &Captures, shared: &[Variable]) -> Function {
    let Draft { id, heading, mut rules } = draft;
    let captured_by = |function| captures.get(&function).map_or(&[][..], Vec::as_slice);
    let mut variables = Vec::new();
    for rule in &mut rules {
        rule.patterns.splice(0..0, captured_by(id).iter().copied().map(Pattern::Var));
        let mut renamed = FxHashMap::default();
        walk_rule(rule, &mut |mention| match mention {
            Mention::Binder(var) | Mention::Use(var) => {
                *var = *renamed.entry(*var).or_insert_with(|| {
                    variables.push(shared[var.0 as usize].clone());
                    VarId(variables.len() as u32 - 1)
                });
            }
            Mention::Call(callee, arguments) => {
                arguments.splice(0..0, captured_by(callee).iter().copied().map(Expr::Var));
            }
        });
    }
    heading.with_body(captured_by(id).len(), variables, Body::Rules(rules))
}
