//! Making a corrected text look as its author would have written it.

use haldi_editing::edits::{apply_edits, keep_layout};
use haldi_semantics::{
    BodyId, Db, Edit, FunctionId, Name, body,
    hir::{LocalKind, Pat},
    source_map,
};
use haldi_syntax::TextRange;
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::Variant;
use crate::{edit::sites::uses, lab::Lab};

/// A variable that is no longer used becomes `_`, and signs that were aligned stay so.
pub(super) fn tidied(lab: &mut Lab, variant: &Variant) -> String {
    let functions = variant.blames().into_iter().map(|it| it.0.function).unique().collect_vec();
    let given = lab.given.clone();
    let [before, after] = [&*given, &variant.text].map(|text| {
        lab.set_text(text);
        functions.iter().flat_map(|&it| unused_variables(&lab.db, it)).collect_vec()
    });
    let orphans = after.iter().filter(|(name, _)| before.iter().all(|it| it.0 != *name));
    let edits = orphans.map(|it| Edit::replace(it.1, "_")).collect();
    realigned(&given, &apply_edits(&variant.text, &keep_layout(&lab.db, lab.task.file, edits)))
}

fn unused_variables(db: &dyn Db, function: FunctionId) -> Vec<(Name, TextRange)> {
    let (body, map) = (body(db, BodyId::Function(function)), source_map(db, function.into()));
    let unused = body.pats.iter().filter_map(|(id, pattern)| {
        let &Pat::Variable(local) = pattern else { return None };
        let needs_it = |it: &Pat| {
            *it == Pat::Repeat(local) || matches!(it, Pat::As { binder, .. } if *binder == id)
        };
        let is_used = uses(body, local).next().is_some() || body.pats.values().any(needs_it);
        (body[local].kind == LocalKind::Parameter && !is_used)
            .then(|| (body[local].name.clone(), map.range(id)))
    });
    unused.collect()
}

/// `new` with its changed lines padded as those around them in `old` are.
fn realigned(old: &str, new: &str) -> String {
    let (old_lines, mut lines) = (
        old.split_inclusive('\n').collect_vec(),
        new.split_inclusive('\n').map(String::from).collect_vec(),
    );
    let unchanged: FxHashSet<&str> = old_lines.iter().copied().collect();
    let diff = similar::TextDiff::from_slices(&old_lines, &new.split_inclusive('\n').collect_vec())
        .ops()
        .to_vec();
    for change in diff.iter().filter(|it| it.tag() != similar::DiffTag::Equal) {
        let range = change.old_range();
        let around = &old_lines[range.start.saturating_sub(2)..old_lines.len().min(range.end + 2)];
        for line in
            lines[change.new_range()].iter_mut().filter(|it| !unchanged.contains(it.as_str()))
        {
            let Some((left, right)) = sides(line) else { continue };
            let alike = around
                .iter()
                .filter_map(|it| sides(it))
                .filter(|it| kind(it.0) == kind(left))
                .collect_vec();
            let column = alike.iter().map(|it| width(it.0)).duplicates().next();
            let column = column
                .or(alike.iter().find(|it| it.0.ends_with(' ')).map(|it| width(it.0)))
                .unwrap_or(0);
            // A block that opens on this line would move.
            if !["of", "do", "let", "where"]
                .iter()
                .any(|word| right.split_whitespace().contains(word))
            {
                *line = format!("{:column$}{right}", left.trim_end());
            }
        }
    }
    lines.concat()
}

/// What stands before the first ` = ` or ` -> `, and the rest.
fn sides(line: &str) -> Option<(&str, &str)> {
    let at = [" = ", " -> "].into_iter().filter_map(|sign| line.find(sign)).min()?;
    let (left, right) = line.split_at(at);
    (!left.contains(['"', '\t', '\\'])
        && !left.contains("::")
        && !left.contains("--")
        && !left.trim().is_empty())
    .then_some((left, right))
}

/// Lines are aligned with each other if they have the same margin, and both or neither are guards.
fn kind(left: &str) -> (usize, bool) {
    let code = left.trim_start_matches([' ', '>']);
    (left.len() - code.len(), code.starts_with('|'))
}

fn width(text: &str) -> usize {
    text.chars().count()
}

#[cfg(test)]
mod tests {
    use super::realigned;

    #[test]
    fn new_and_changed_rules_join_the_column() {
        let old = "f []     = 0\nf [_]    = 1\nf (_:xs) = 2\n";
        assert_eq!(
            realigned(old, &old.replace("[_]", "_")),
            "f []     = 0\nf _      = 1\nf (_:xs) = 2\n"
        );
        assert_eq!(realigned(old, &format!("{old}f _ = 3\n")), format!("{old}f _      = 3\n"));
        assert_eq!(
            realigned(old, &old.replace("[_]", "(_:_:_:_)")),
            "f []     = 0\nf (_:_:_:_) = 1\nf (_:xs) = 2\n"
        );
    }

    #[test]
    fn rules_that_were_not_aligned_stay_so() {
        assert_eq!(
            realigned("f [] = 0\nf (_:xs) = 2\n", "f [] = 1\nf (_:xs) = 2\n"),
            "f [] = 1\nf (_:xs) = 2\n"
        );
    }
}
