//! Constraints that another constraint of the same context implies.

use haldi_syntax::SyntaxKind;
use text_size::TextRange;

use super::{Warner, removal::remove_from_list};
use crate::{
    BodyId, ClassId, Code, Db, Diagnostic, FunctionId, FxIndexSet, Name, Owner, body, class_data,
    hir::{ConstraintId, Expr, TypeExpr, TypeStore},
    instance_data, signature, source_map,
};

/// A class applied to variables alone.
type Simple = (ClassId, Vec<Name>);

/// Each redundant constraint, with one that implies it.
#[salsa::tracked(returns(deref))]
fn in_body(db: &dyn Db, function: FunctionId) -> Vec<(ConstraintId, ConstraintId)> {
    let body = body(db, BodyId::Function(function));
    let annotations = body.exprs.values().filter_map(|expr| match expr {
        Expr::Typed { ty, .. } => Some(ty),
        _ => None,
    });
    let types =
        body.locals.values().filter_map(|local| local.signature.as_ref()).chain(annotations);
    types.flat_map(|ty| redundant(db, &body.types, &ty.context)).collect()
}

fn redundant(
    db: &dyn Db,
    types: &TypeStore,
    context: &[ConstraintId],
) -> Vec<(ConstraintId, ConstraintId)> {
    if context.len() < 2 {
        return Vec::new();
    }
    let simple: Vec<_> = context.iter().filter_map(|&id| Some((id, simple(types, id)?))).collect();
    let mut implied_by = rustc_hash::FxHashMap::default();
    for (id, constraint) in &simple {
        for implied in implied(db, constraint) {
            implied_by.entry(implied).or_insert(*id);
        }
    }
    simple.iter().filter_map(|(id, constraint)| Some((*id, *implied_by.get(constraint)?))).collect()
}

fn simple(types: &TypeStore, constraint: ConstraintId) -> Option<Simple> {
    let variables = types[constraint].arguments.iter().map(|&argument| match &types[argument] {
        TypeExpr::Variable(name) => Some(name.clone()),
        _ => None,
    });
    Some((types[constraint].class?, variables.collect::<Option<_>>()?))
}

/// The superclasses of a constraint, direct or not.
fn implied(db: &dyn Db, constraint: &Simple) -> impl Iterator<Item = Simple> {
    let mut found = FxIndexSet::from_iter([constraint.clone()]);
    let mut next = 0;
    while let Some((class, arguments)) = found.get_index(next).cloned() {
        let data = class_data(db, class);
        let argument =
            |name: Name| arguments.get(data.parameters.iter().position(|it| *it == name)?).cloned();
        found.extend(data.superclasses.iter().filter_map(|&superclass| {
            let (class, parameters) = simple(&data.types, superclass)?;
            Some((class, parameters.into_iter().map(argument).collect::<Option<_>>()?))
        }));
        next += 1;
    }
    found.into_iter().skip(1)
}

impl Warner<'_> {
    pub(super) fn redundant_constraints(&mut self, owner: Owner) {
        let db = self.db;
        let found = match owner {
            _ if !self.options.reports(Code::RedundantConstraint) => return,
            Owner::Body(BodyId::Function(function)) => in_body(db, function).to_vec(),
            Owner::Signature(function) => signature(db, function)
                .map_or(Vec::new(), |it| redundant(db, &it.types, &it.ty.context)),
            Owner::Class(class) => {
                let data = class_data(db, class);
                let contexts =
                    data.methods.iter().map(|it| &it.signature.context).chain([&data.superclasses]);
                contexts.flat_map(|context| redundant(db, &data.types, context)).collect()
            }
            Owner::Instance(instance) => {
                let data = instance_data(db, instance);
                redundant(db, &data.types, &data.context)
            }
            _ => return,
        };
        for (constraint, reason) in found {
            let map = source_map(db, owner);
            let (range, reason) = (map.range(constraint), map.range(reason));
            let show = |range: TextRange| itertools::join(self.text[range].split_whitespace(), " ");
            let message = format!("`{}` follows from `{}`", show(range), show(reason));
            let warning = Diagnostic::new(Code::RedundantConstraint, range, message);
            let node = self.node_at(range, &[SyntaxKind::CONSTRAINT]);
            self.found.push(match node.as_ref().and_then(remove_from_list) {
                Some(edit) => warning.with_fix("Remove the constraint", edit),
                None => warning,
            });
        }
    }
}
