//! Type-checks the result of a refactoring in a draft, before it is offered.

use haldi_semantics::{
    BodyId, Db, Draft, FunctionId, TypeConstructor, body, file_errors, grow,
    hir::Expr,
    types::{Type, TypeKind, infer},
};
use itertools::Itertools;

use super::Proposal;
use crate::{FilePosition, apply_edits, locate::function_at, written::Written};

/// The file's new text, if it has no new error and the host means what it meant: its type is the
/// same, and so are those at which it uses overloaded names and literals.
pub(super) fn verify(draft: &mut Draft, host: &Written<'_>, proposal: &Proposal) -> Option<String> {
    let Written { db, file, function, .. } = *host;
    let text = apply_edits(file.text(db), &proposal.edits);
    draft.refresh_imports(db, file);
    let copy = draft.set_text(db, file, &text);
    let new_db: &dyn Db = &draft.db;

    let codes = |db, file| file_errors(db, file).iter().map(|it| it.code).collect_vec();
    (codes(new_db, copy) == codes(db, file)).then_some(())?;
    let changed =
        function_at(new_db, FilePosition { file: copy, offset: host.map.whole().start() })?;
    let scheme = |db, it| infer(db, BodyId::Function(it)).scheme().display(db).to_string();
    (scheme(new_db, changed) == scheme(db, function)).then_some(())?;

    let own = overloaded_uses(db, function).map(|(name, ty)| (name, (ty, false)));
    let donated = proposal.donor.into_iter().flat_map(|donor| overloaded_uses(db, donor));
    let before = own.chain(donated.map(|(name, ty)| (name, (ty, true)))).unique().into_group_map();
    let is_unchanged = overloaded_uses(new_db, changed).all(|(name, new)| {
        let agrees = |&(old, is_general): &_| agree((db, old), (new_db, new), is_general);
        before.get(&name).is_none_or(|types| types.iter().any(agrees))
    });
    is_unchanged.then_some(text)
}

/// What needs a dictionary, by a name that is the same in both databases, with its type.
fn overloaded_uses(db: &dyn Db, function: FunctionId) -> impl Iterator<Item = (String, Type)> {
    let (body, inference) =
        (body(db, BodyId::Function(function)), infer(db, BodyId::Function(function)));
    let overloaded = body.exprs.iter().filter(|(id, _)| !inference.expr_evidence(*id).is_empty());
    overloaded.map(move |(id, expr)| {
        let name = match expr {
            Expr::Global(value) => value.name(db).to_string(),
            Expr::Local(local) => body[*local].name.to_string(),
            Expr::Literal(literal) => format!("{literal:?}"),
            _ => format!("{:?}", std::mem::discriminant(expr)),
        };
        (name, inference.expr_type(id))
    })
}

/// Whether two types are alike but for the names of variables. A variable of the old one may have
/// become any type if it `is_general`.
fn agree((old_db, old): (&dyn Db, Type), (new_db, new): (&dyn Db, Type), is_general: bool) -> bool {
    let agree = |old, new| agree((old_db, old), (new_db, new), is_general);
    grow(|| match (old.kind(old_db), new.kind(new_db)) {
        (TypeKind::Variable(_), new) => is_general || matches!(new, TypeKind::Variable(_)),
        (&TypeKind::Apply(f, a), &TypeKind::Apply(g, b)) => agree(f, g) && agree(a, b),
        (TypeKind::Constructor(old), TypeKind::Constructor(new)) => match (old, new) {
            (TypeConstructor::Declared(old), TypeConstructor::Declared(new)) => {
                old.name(old_db) == new.name(new_db)
            }
            _ => old == new,
        },
        _ => false,
    })
}
