//! Makes a top-level function of the selected expression.
//!
//! Its variables become parameters, so they stay shared, and the call is evaluated just when the
//! expression was.

use haldi_semantics::{
    Container, Draft, declared_names,
    hir::{Expr, ExprId},
    prefix_form,
    types::value_scheme,
};
use haldi_syntax::TextRange;
use itertools::Itertools;

use super::{Proposal, names::Taken, verify::verify};
use crate::{
    FileRange, Operation,
    lines::{column, line_end, new_line},
    splice::{self, Splice},
    written::{Fragment, Slot, Written},
};

/// The expression that is selected exactly, with or without its parentheses.
pub(super) fn selected(host: &Written<'_>, selection: TextRange) -> Option<ExprId> {
    let largest = host.within(selection).max_by_key(|&expr| host.map.range(expr).len())?;
    host.parenthesized(host.map.range(largest)).contains_range(selection).then_some(largest)
}

pub(super) fn extract(
    host: &Written<'_>,
    selection: TextRange,
    draft: &mut Draft,
) -> Option<Proposal> {
    let Written { db, file, body, .. } = *host;
    let expr = selected(host, selection)?;
    if matches!(body[expr], Expr::Local(_) | Expr::Global(_)) || host.slot(expr) == Slot::Operator {
        return None;
    }
    let range = host.map.range(expr);
    let outer_variables = host.within(range).filter_map(|id| match body[id] {
        Expr::Local(local) if !range.contains_range(host.map.range(local)) => Some(local),
        _ => None,
    });
    let parameters = outer_variables.unique().sorted_by_key(|&it| host.map.range(it).start());
    let parameters = parameters.map(|it| Fragment::atom(prefix_form(&body[it].name)));

    let declaration = host.declaration(range)?.text_range();
    let mut taken = Taken::default();
    taken.add(host, declaration);
    let name = taken.fresh(host, "new");
    let call = Fragment::atom(name.as_str()).apply(parameters);
    let replacement = host.edit(&[host.hole(expr, call.clone())])?;

    // It goes after all the rules of the function, so that they stay together.
    let operation = Operation::from(host.function);
    let last_rule = operation.default_rule(db).or(operation.rules(db).last().copied())?;
    let last = match host.function.container(db) {
        Container::Module(_) => host.declaration(host.map.range(last_rule))?.text_range(),
        Container::Class(_) | Container::Instance(_) => declaration,
    };
    let end = FileRange { file, range: TextRange::empty(line_end(file.text(db), last.end())) };
    let gap = format!("\n{}", new_line(db, file, column(db, file, last.start())));
    let rule = Splice::Sequence(vec![call.code, " = ".into(), host.fragment(expr, &[]).code]);
    let proposal = |signature: Option<String>| {
        let items = signature.map(Splice::Text).into_iter().chain([rule.clone()]);
        let definition =
            Splice::Sequence(vec![gap.as_str().into(), Splice::Items(items.collect())]);
        let edits = vec![replacement.clone(), splice::replace(db, end, &definition)];
        Proposal { title: format!("Extract a definition `{name}`"), edits, donor: None }
    };

    let bare = proposal(None);
    verify(draft, host, &bare)?;
    let copy = draft.copy(db, file);
    let scheme = value_scheme(&draft.db, declared_names(&draft.db, copy).value(&name)?);
    let signed = proposal(Some(format!("{name} :: {}", scheme.display(&draft.db))));
    // A type that is not in scope cannot be written.
    Some(if verify(draft, host, &signed).is_some() { signed } else { bare })
}
