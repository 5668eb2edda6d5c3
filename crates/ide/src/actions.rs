//! Quick fixes: those that come with diagnostics, and those that only an editor can offer.

mod add_import;
mod hide;
pub(crate) mod signatures;
mod stubs;
mod unused;

use haldi_dialects::Dialect;
use haldi_semantics::{Database, Diagnostic, Fix, SourceFile};
use itertools::Itertools;

use crate::{FileRange, diagnostics};

#[derive(Debug)]
pub struct QuickFix {
    pub fix: Fix,
    /// What it mends.
    pub diagnostic: Option<Diagnostic>,
}

/// The fixes for what touches a range, the likeliest first. `modules` can be imported.
pub fn quick_fixes(db: &Database, modules: &[SourceFile], place: FileRange) -> Vec<QuickFix> {
    let mut problems = diagnostics(db, place.file);
    problems.retain(|it| it.range.intersect(place.range).is_some());
    problems.sort_by_key(|it| it.severity);

    let own = |(range, fix)| {
        let at_range = problems.iter().find(|it| it.range.intersect(range).is_some());
        QuickFix { fix, diagnostic: at_range.cloned() }
    };
    let attached = problems.iter().flat_map(|problem| {
        let fixes = problem.fixes.iter();
        fixes.map(|fix| QuickFix { fix: fix.clone(), diagnostic: Some(problem.clone()) })
    });
    if Dialect::of(place.file.path(db)).is_some() {
        return attached.collect();
    }
    let imports = add_import::fixes(db, modules, place).into_iter().map(own);
    let assists = [signatures::fix, stubs::rule, stubs::methods, unused::import];
    let assists = assists.into_iter().filter_map(|assist| assist(db, place));
    let removals = problems.iter().filter_map(|it| unused::function(db, place.file, it));
    let hidings = problems.iter().filter_map(|it| hide::from_prelude(db, place.file, it)).map(own);
    let all = imports.chain(hidings).chain(attached).chain(assists.chain(removals).map(own));
    // A diagnostic's fix may be one of ours under another title.
    let effect = |it: &QuickFix| {
        let edits = it.fix.edits.iter();
        edits
            .map(|it| (it.text.trim().to_owned(), (!it.range.is_empty()).then_some(it.range)))
            .collect_vec()
    };
    all.unique_by(effect).collect()
}
