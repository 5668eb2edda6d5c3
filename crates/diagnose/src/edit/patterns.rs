//! Other patterns for a rule.

use haldi_editing::splice::{Hole, Splice};
use haldi_rewriting::missing_cases;
use haldi_semantics::{
    hir::{LocalId, Pat, RuleId},
    patterns::{Symbol, family, of_rules},
};
use itertools::Itertools;

use super::{
    Change, Cost,
    palette::Workbench,
    reshape::{Reshaping, Sequel},
    sites::{Group, uses},
    sketch::{Kind, Sketch, positions, replaced, variables},
};

const OTHER_PATTERN: Cost = 3;

const MOST_POSITIONS: usize = 24;
const MOST_PIECES: usize = 4;

pub(super) fn reshapings(bench: &Workbench<'_>, group: &Group, rule: RuleId) -> Vec<Reshaping> {
    let old = Sketch::of_rule(bench, rule);
    let places = positions(&old).into_iter().take(MOST_POSITIONS).collect_vec();
    let others = places.iter().flat_map(|(path, it)| {
        alternatives(bench, it).into_iter().map(|new| replaced(&old, path, new))
    });
    let swappable = places.iter().tuple_combinations().filter(|((one, a), (other, b))| {
        let are_siblings = one[..one.len() - 1] == other[..other.len() - 1];
        a.ty == b.ty
            && !other.starts_with(one)
            && (are_siblings || a.fields.len() + b.fields.len() == 0)
    });
    let swaps = swappable.map(|((one, a), (other, b))| {
        replaced(&replaced(&old, one, (*b).clone()), other, (*a).clone())
    });
    let changed = others.chain(swaps).filter(|new| *new != old).unique().filter_map(|new| {
        let holes = holes(bench, group, rule, &old, &new)?;
        let part = holes.first().map(|it| it.0);
        let change = Change {
            edit: bench.written.edit(&holes)?,
            cost: OTHER_PATTERN,
            blame: group.blame(&bench.written, rule, part),
        };
        Some(Reshaping { change, sequel: Sequel::MayNeedMore })
    });
    changed.chain(split(bench, group, rule, &old)).collect()
}

fn alternatives(bench: &Workbench<'_>, old: &Sketch) -> Vec<Sketch> {
    let cases = Sketch::cases(bench.written.db, old.ty);
    let mut found = Vec::new();
    for case in &cases {
        found.push(match old.kind {
            Kind::Variable(local) if is_used(bench, local) => {
                Sketch { ty: old.ty, kind: Kind::As(local), fields: vec![case.clone()] }
            }
            _ => with_fields_of(case, old),
        });
        // One constructor more, as `S (S n)` for `S n`.
        for at in
            case.fields.iter().positions(|it| it.ty == old.ty).filter(|_| old.kind != Kind::Any)
        {
            let mut deeper = case.clone();
            deeper.fields[at] = old.clone();
            found.push(deeper);
        }
    }
    found.extend(old.fields.iter().filter(|it| it.ty == old.ty).cloned());
    if let Kind::Symbol(Symbol::Int(value)) = &old.kind {
        found.extend(
            [value - 1, value + 1].map(|it| Sketch::symbol(old.ty, Symbol::Int(it), Vec::new())),
        );
    }
    // Last, since it can make rules overlap, and so repeat answers.
    found.push(Sketch::any(old.ty));
    found
}

/// The case with those fields of `old` whose types fit, in their order.
pub(super) fn with_fields_of(case: &Sketch, old: &Sketch) -> Sketch {
    let mut unused = old.fields.clone();
    let field = |any: &Sketch| {
        unused.iter().position(|it| it.ty == any.ty).map_or(any.clone(), |at| unused.remove(at))
    };
    Sketch { fields: case.fields.iter().map(field).collect(), ..case.clone() }
}

fn is_used(bench: &Workbench<'_>, local: LocalId) -> bool {
    let body = bench.written.body;
    uses(body, local).next().is_some() || body.pats.values().any(|it| *it == Pat::Repeat(local))
}

/// What gives a rule new patterns. `None` if they lack a variable that it uses.
pub(super) fn holes(
    bench: &Workbench<'_>,
    group: &Group,
    rule: RuleId,
    old: &[Sketch],
    new: &[Sketch],
) -> Option<Vec<Hole>> {
    let (written, bound) = (&bench.written, variables(new));
    if variables(old).into_iter().any(|it| !bound.contains(&it) && is_used(bench, it)) {
        return None;
    }
    // `xs@[]` reads better as `[]`, here and wherever `xs` is used.
    let (mut simple, mut substitutions) = (new.to_vec(), Vec::new());
    for (path, sketch) in positions(new) {
        if let (Kind::As(local), [constant]) = (&sketch.kind, &sketch.fields[..])
            && constant.fields.is_empty()
            && matches!(constant.kind, Kind::Symbol(_))
        {
            let text = Splice::Text(constant.text(bench, true));
            substitutions
                .extend(uses(written.body, *local).map(|it| (written.map.range(it), text.clone())));
            simple = replaced(&simple, &path, constant.clone());
        }
    }
    let patterns = written.body[rule].patterns.iter().zip(old).zip(&simple);
    let changed = patterns.filter(|((_, old), new)| old != new).map(|((&pattern, _), new)| {
        (
            written.parenthesized(written.map.range(pattern)),
            Splice::Text(new.text(bench, group.inside.is_none())),
        )
    });
    Some(changed.chain(substitutions).collect())
}

/// A rule that was meant as the last resort, narrowed to the cases that no other rule has.
fn split(bench: &Workbench<'_>, group: &Group, rule: RuleId, old: &[Sketch]) -> Option<Reshaping> {
    let (written, db) = (&bench.written, bench.written.db);
    let others = group.rules.iter().copied().filter(|&it| it != rule).collect_vec();
    if others.is_empty() || group.inside.is_some() {
        return None;
    }
    let missing = missing_cases(&of_rules(db, written.body, &others), family(db), 4 * MOST_PIECES);
    let pieces = missing.cases.iter().filter_map(|case| {
        let narrowed = case
            .patterns
            .iter()
            .zip(old)
            .map(|(it, old)| narrowed(bench, old, &Sketch::of_missing(db, it, old.ty)));
        narrowed.collect::<Option<Vec<_>>>()
    });
    let pieces = pieces.collect_vec();
    if missing.truncated
        || !(1..=MOST_PIECES).contains(&pieces.len())
        || pieces.iter().any(|it| it == old)
    {
        return None;
    }
    let range = written.map.range(rule);
    let copies =
        pieces.iter().map(|new| Some(written.copy(range, &holes(bench, group, rule, old, new)?)));
    let edit = written.edit(&[(range, Splice::Items(copies.collect::<Option<_>>()?))])?;
    let cost = OTHER_PATTERN + pieces.len() as Cost - 1;
    Some(Reshaping {
        change: Change { edit, cost, blame: group.blame(written, rule, None) },
        sequel: Sequel::Complete,
    })
}

/// `old`, as far as `case` matches too.
fn narrowed(bench: &Workbench<'_>, old: &Sketch, case: &Sketch) -> Option<Sketch> {
    match (&old.kind, &case.kind) {
        (_, Kind::Any) => Some(old.clone()),
        (&Kind::Variable(local), _) if is_used(bench, local) => {
            Some(Sketch { ty: old.ty, kind: Kind::As(local), fields: vec![case.clone()] })
        }
        (Kind::Any | Kind::Variable(_), _) => Some(case.clone()),
        (Kind::As(_), _) => {
            Some(Sketch { fields: vec![narrowed(bench, &old.fields[0], case)?], ..old.clone() })
        }
        (one, other) if one == other => {
            let fields = old
                .fields
                .iter()
                .zip(&case.fields)
                .map(|(old, case)| haldi_semantics::grow(|| narrowed(bench, old, case)));
            Some(Sketch { fields: fields.collect::<Option<_>>()?, ..old.clone() })
        }
        _ => None,
    }
}
