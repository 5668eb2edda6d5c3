//! Patterns. What core's patterns cannot say is left over as bindings and conditions.

use haldi_core::{Binding, Expr, Pattern, Rule, VarId};
use haldi_semantics::{
    Constructor,
    hir::{self, LocalId, Pat, PatId},
};
use rustc_hash::FxHashSet;

use super::Lowering;
use crate::{
    build::{with_bindings, with_free},
    data::{Representation, labels, representation},
    walk::{Mention, walk_pattern},
    with_stack,
};

/// What remains to be done once some patterns have matched.
#[derive(Default)]
pub(super) struct Residue {
    /// The variables of lazy patterns.
    pub(super) bindings: Vec<Binding>,
    /// The variables of functional patterns, which start out free.
    pub(super) free: Vec<VarId>,
    pub(super) functional_locals: FxHashSet<LocalId>,
    /// Each functional pattern, with the argument that it must match.
    pub(super) functional: Vec<(PatId, VarId)>,
    /// The occurrences of their variables in ordinary patterns, likewise.
    pub(super) shared: Vec<(PatId, VarId)>,
    /// Each later occurrence of any other variable: where it is, the first one, and its argument.
    pub(super) repeats: Vec<(PatId, VarId, VarId)>,
}

impl Residue {
    /// Brings the variables that the patterns do not bind into scope.
    pub(super) fn around(self, body: Expr) -> Expr {
        with_free(self.free, with_bindings(self.bindings, body))
    }
}

impl Lowering<'_> {
    pub(super) fn patterns(&mut self, ids: &[PatId], residue: &mut Residue) -> Vec<Pattern> {
        ids.iter().map(|&id| self.pattern(id, residue)).collect()
    }

    pub(super) fn pattern(&mut self, id: PatId, residue: &mut Residue) -> Pattern {
        with_stack(|| match &self.body[id] {
            Pat::Wildcard => Pattern::Wildcard,
            Pat::Missing(parts) => {
                let parts = self.patterns(parts, residue);
                self.unit.tuple_pattern(parts)
            }
            Pat::Literal(hir::Literal::String(text)) => self.unit.string_pattern(text),
            Pat::Literal(literal) => {
                match self.literal(literal, self.inference.pat_type(id), &[]) {
                    Expr::Literal(literal) => Pattern::Literal(literal),
                    _ => Pattern::Wildcard,
                }
            }
            Pat::Variable(local) | Pat::Repeat(local)
                if residue.functional_locals.contains(local) =>
            {
                self.stand_in(id, &mut residue.shared)
            }
            Pat::Variable(local) => Pattern::Var(self.var(*local)),
            Pat::Repeat(local) => {
                let argument = self.unit.temporary();
                residue.repeats.push((id, self.var(*local), argument));
                Pattern::Var(argument)
            }
            Pat::Call { .. } => self.stand_in(id, &mut residue.functional),
            Pat::Constructor { constructor, arguments } => {
                let fields = self.patterns(arguments, residue);
                self.constructor_pattern(id, *constructor, fields, residue)
            }
            Pat::Record { constructor, fields } => {
                let fields = (labels(self.db, *constructor).into_iter())
                    .map(|label| fields.iter().find(|it| Some(it.field) == label))
                    .map(|given| {
                        given.map_or(Pattern::Wildcard, |it| self.pattern(it.value, residue))
                    })
                    .collect();
                self.constructor_pattern(id, Constructor::Declared(*constructor), fields, residue)
            }
            Pat::Tuple(components) => {
                let components = self.patterns(components, residue);
                self.unit.tuple_pattern(components)
            }
            Pat::List(elements) => {
                let elements = self.patterns(elements, residue);
                self.unit.list_pattern(elements)
            }
            Pat::As { binder, pattern } => {
                match (self.pattern(*binder, residue), self.pattern(*pattern, residue)) {
                    (Pattern::Var(var), inner) => Pattern::As(var, Box::new(inner)),
                    (_, inner) => inner,
                }
            }
            Pat::Lazy(inner) => {
                let inner = self.pattern(*inner, residue);
                self.deferred(id, inner, residue)
            }
        })
    }

    fn stand_in(&mut self, id: PatId, pending: &mut Vec<(PatId, VarId)>) -> Pattern {
        let argument = self.unit.temporary();
        pending.push((id, argument));
        Pattern::Var(argument)
    }

    fn constructor_pattern(
        &mut self,
        id: PatId,
        constructor: Constructor,
        fields: Vec<Pattern>,
        residue: &mut Residue,
    ) -> Pattern {
        let is_lazy = matches!(representation(self.db, constructor), Representation::Newtype(_))
            && !fields.iter().any(evaluates);
        let pattern = self.unit.strict_pattern(constructor, fields);
        if is_lazy { self.deferred(id, pattern, residue) } else { pattern }
    }

    /// A variable or a wildcard in place of `pattern`, which is matched only when one of its
    /// variables is needed.
    pub(super) fn deferred(
        &mut self,
        id: PatId,
        mut pattern: Pattern,
        residue: &mut Residue,
    ) -> Pattern {
        let mut aliases = Vec::new();
        while let Pattern::As(var, inner) = pattern {
            aliases.push(var);
            pattern = *inner;
        }
        let mut parts = Vec::new();
        match pattern {
            Pattern::Var(var) => aliases.push(var),
            _ => walk_pattern(&mut pattern, &mut |mention| {
                if let Mention::Binder(var) = mention {
                    parts.push(*var);
                }
            }),
        }
        let whole = match aliases.pop() {
            Some(var) => var,
            None if parts.is_empty() => return Pattern::Wildcard,
            None => self.unit.temporary(),
        };

        residue
            .bindings
            .extend(aliases.into_iter().map(|var| Binding { var, value: Expr::Var(whole) }));
        let span = self.span(self.ranges.range(id));
        for var in parts {
            let variable = self.unit.variable(var).clone();
            let name = variable.name.clone().unwrap_or_else(|| "<pattern>".into());
            let part = self.unit.declare(variable);
            let patterns = vec![projection(&pattern, var, part)];
            let selector =
                self.unit.helper(&name, span, vec![Rule { span, patterns, body: Expr::Var(part) }]);
            residue
                .bindings
                .push(Binding { var, value: Expr::Call(selector, vec![Expr::Var(whole)]) });
        }
        Pattern::Var(whole)
    }
}

/// Whether matching needs the value.
fn evaluates(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Wildcard | Pattern::Var(_) => false,
        Pattern::As(_, inner) => evaluates(inner),
        Pattern::Literal(_) | Pattern::Constructor(..) => true,
    }
}

/// The same pattern, binding only `part` in the place of `wanted`.
fn projection(pattern: &Pattern, wanted: VarId, part: VarId) -> Pattern {
    let project = |inner| with_stack(|| projection(inner, wanted, part));
    match pattern {
        Pattern::Var(var) if *var == wanted => Pattern::Var(part),
        Pattern::As(var, inner) if *var == wanted => Pattern::As(part, Box::new(project(inner))),
        Pattern::As(_, inner) => project(inner),
        Pattern::Wildcard | Pattern::Var(_) => Pattern::Wildcard,
        Pattern::Literal(_) => pattern.clone(),
        Pattern::Constructor(id, fields) => {
            Pattern::Constructor(*id, fields.iter().map(project).collect())
        }
    }
}

/// The patterns directly inside `pat`.
pub(super) fn parts(pat: &Pat) -> Vec<PatId> {
    match pat {
        Pat::Wildcard | Pat::Literal(_) | Pat::Variable(_) | Pat::Repeat(_) => Vec::new(),
        Pat::Missing(parts)
        | Pat::Constructor { arguments: parts, .. }
        | Pat::Call { arguments: parts, .. }
        | Pat::Tuple(parts)
        | Pat::List(parts) => parts.clone(),
        Pat::Record { fields, .. } => fields.iter().map(|field| field.value).collect(),
        Pat::As { binder, pattern } => vec![*binder, *pattern],
        Pat::Lazy(inner) => vec![*inner],
    }
}
