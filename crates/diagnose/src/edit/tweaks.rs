//! The slips that people make in one expression, undone.

use std::rc::Rc;

use itertools::Itertools;

use super::{
    Cost,
    enumerate::is_pointless,
    palette::{COMMON, Palette, VARIABLE},
    sites::Role,
    term::{Form, Node, Term, rewrite, size, subterms},
};

const SLIP: Cost = 2;
const MOST_WRAPPINGS: usize = 80;
const LARGEST_SWAPPED: u32 = 40;

/// The cheapest first.
pub(crate) fn tweaks(palette: &Palette, role: Role) -> Vec<(Term, Cost)> {
    let mut all = replacements(palette);
    if role == Role::Operator {
        all.retain(|(term, _)| term.arguments.is_empty());
        all.iter_mut().for_each(|(_, cost)| *cost = SLIP);
    } else {
        all.extend(
            [other_heads, swaps, renamings, wrappings].iter().flat_map(|more| more(palette)),
        );
    }
    all.sort_by_key(|&(_, cost)| cost);
    let is_new = |term: &Term| *term != palette.original && Some(term) != palette.own_call.as_ref();
    all.into_iter().filter(|(term, _)| is_new(term)).unique_by(|(term, _)| term.clone()).collect()
}

/// What it costs to drop the parts of the original that the term does not keep.
pub(crate) fn loss(palette: &Palette, term: &Term) -> Cost {
    let is_kept = |part: &&Term| subterms(term).any(|it| it.head == part.head);
    (subterms(&palette.original).filter(|it| !is_kept(it)).count() / 2) as Cost
}

/// Another variable or constant, or a part in place of the whole.
fn replacements(palette: &Palette) -> Vec<(Term, Cost)> {
    let original = &palette.original;
    let is_constant = |term: &Term| {
        term.arguments.is_empty()
            && matches!(palette.form(term), Form::Constant(_) | Form::Global(_))
    };
    let priced = palette.atoms_of(original.ty).map(|(atom, cost)| {
        let cost = match (is_constant(original), is_constant(atom)) {
            (true, true) => cost - 1,
            (false, false) if original.arguments.is_empty() && atom.arguments.is_empty() => cost,
            _ => cost.max(COMMON) + loss(palette, atom),
        };
        (atom.clone(), cost.max(SLIP))
    });
    priced.collect()
}

fn other_heads(palette: &Palette) -> Vec<(Term, Cost)> {
    let original = &palette.original;
    let mut found = Vec::new();
    for operation in
        palette.operations.iter().filter(|it| it.result == original.ty && it.head != original.head)
    {
        let cost = SLIP + operation.cost / 3;
        let fits = |arguments: &[Term]| arguments.iter().map(|it| &it.ty).eq(&operation.parameters);
        if fits(&original.arguments) {
            found.push((original.edited(operation.head, original.arguments.clone()), cost));
        }
        if let [left, right] = &original.arguments[..]
            && let swapped = vec![right.clone(), left.clone()]
            && fits(&swapped)
        {
            found.push((original.edited(operation.head, swapped), cost + SLIP));
        }
    }
    found
}

/// Exchanges two parts that lie in different arguments.
fn swaps(palette: &Palette) -> Vec<(Term, Cost)> {
    let original = &palette.original;
    if size(original) > LARGEST_SWAPPED {
        return Vec::new();
    }
    let mut found = Vec::new();
    for (first, second) in original.arguments.iter().tuple_combinations() {
        for (one, other) in subterms(first).cartesian_product(subterms(second).collect_vec()) {
            let exchange = |it: &Term| {
                let mut pairs = [(one, other), (other, one)].into_iter();
                pairs.find(|(old, _)| Rc::ptr_eq(it, old)).map(|(_, new)| new.clone())
            };
            if one.ty == other.ty {
                let are_siblings = Rc::ptr_eq(one, first) && Rc::ptr_eq(other, second);
                found.push((rewrite(original, &exchange), SLIP + Cost::from(!are_siblings)));
            }
        }
    }
    found
}

/// Another variable for each use of one.
fn renamings(palette: &Palette) -> Vec<(Term, Cost)> {
    let is_variable = |it: &&Term| {
        it.arguments.is_empty() && matches!(palette.form(it), Form::Local(_) | Form::Wildcard(_))
    };
    let mut found = Vec::new();
    for old in subterms(&palette.original).filter(is_variable).duplicates() {
        for (new, cost) in palette.atoms_of(old.ty).filter(|(it, _)| is_variable(it)) {
            found.push((
                rewrite(&palette.original, &|it| (it == old).then(|| new.clone())),
                cost + 1,
            ));
        }
    }
    found
}

/// A forgotten call, constructor, negation or `+ 1` around the expression.
fn wrappings(palette: &Palette) -> Vec<(Term, Cost)> {
    let original = &palette.original;
    let mut found = Vec::new();
    for operation in palette
        .operations
        .iter()
        .filter(|it| it.result == original.ty && (it.cost <= COMMON || it.library_name.is_none()))
    {
        for position in operation.parameters.iter().positions(|&ty| ty == original.ty) {
            let choices =
                operation.parameters.iter().enumerate().map(|(at, &ty)| match at == position {
                    true => vec![(original, VARIABLE)],
                    false => palette
                        .atoms_of(ty)
                        .filter(|&(it, cost)| cost <= COMMON && it != original)
                        .collect(),
                });
            for chosen in choices.multi_cartesian_product().take(MOST_WRAPPINGS) {
                let extra: Cost = chosen
                    .iter()
                    .map(|(it, cost)| {
                        cost.saturating_sub(VARIABLE)
                            + Cost::from(!it.arguments.is_empty() && *it != original)
                    })
                    .sum();
                let arguments = chosen.into_iter().map(|(it, _)| it.clone()).collect_vec();
                if !is_pointless(palette, operation, &arguments) {
                    let cost = SLIP + operation.cost + extra + arguments.len() as Cost / 3;
                    found.push((Node::new(operation.head, arguments, original.ty), cost));
                }
            }
        }
    }
    found.sort_by_key(|&(_, cost)| cost);
    found.truncate(MOST_WRAPPINGS);
    found
}
