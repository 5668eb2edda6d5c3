//! What to tell someone who writes Haskell, or the Curry of older libraries.

use std::sync::LazyLock;

use haldi_syntax::{AstNode, ParseOptions, SyntaxKind, ast};
use rustc_hash::FxHashMap;
use text_size::TextRange;

use super::{Diagnostic, Edit, near::suggest, suggest_nearest};
use crate::{Name, module::PRELUDE};

#[derive(Debug, Clone, Copy)]
pub(crate) enum Habit {
    /// Curry has it under this name.
    Called(&'static str),
    /// It is in this bundled module, and not in the Prelude.
    In(&'static str),
    Advice(&'static str),
}

const NAMES: &[(&str, Habit)] = &[
    ("Integer", Habit::Called("Int")),
    ("Double", Habit::Called("Float")),
    ("fromInteger", Habit::Called("fromInt")),
    ("toInteger", Habit::Called("toInt")),
    ("fromRational", Habit::Called("fromFloat")),
    ("undefined", Habit::Called("failed")),
    ("<>", Habit::Advice("Curry has no `Semigroup`: write `mappend`, or `++` for lists.")),
    ("Semigroup", Habit::Advice("Curry has no `Semigroup`: `Monoid` itself has `mappend`.")),
    ("Foldable", Habit::Advice("Curry has no `Foldable`: `foldr` and its like take lists.")),
    ("Traversable", Habit::Advice("Curry has no `Traversable`: `mapM` and its like take lists.")),
    ("traverse", Habit::Called("mapM")),
    ("mapIO", Habit::Called("mapM")),
    ("mapIO_", Habit::Called("mapM_")),
    ("sequenceIO", Habit::Called("sequence")),
    ("sequenceIO_", Habit::Called("sequence_")),
    ("foldIO", Habit::Called("foldM")),
    ("done", Habit::Advice("Today's Prelude has no `done`: write `return ()`.")),
];

/// Modules that base once had at top level.
const MOVED_MODULES: &[(&str, &str)] = &[
    ("AllSolutions", "Control.Search.AllValues"),
    ("Control.AllValues", "Control.Search.AllValues"),
    ("Control.Findall", "Control.Search.AllValues"),
    ("Findall", "Control.Search.AllValues"),
    ("Test.QuickCheck", "Test.Prop"),
];

/// For each name that a bundled module exports by name, one such module.
static LIBRARY: LazyLock<FxHashMap<Name, &str>> = LazyLock::new(|| {
    let mut modules: Vec<_> = haldi_library::public_modules().filter(|&it| it != PRELUDE).collect();
    // Where several have a name, later ones win: an unsafe one loses, and then a longer one.
    modules.sort_by_key(|module| std::cmp::Reverse((module.ends_with("Unsafe"), module.len())));
    let names = |module| listed_names(module).into_iter().map(move |name| (name, module));
    modules.into_iter().flat_map(names).collect()
});

fn listed_names(module: &str) -> Vec<Name> {
    let text = haldi_library::source(module).unwrap_or_default();
    let tree = haldi_syntax::parse_module(text, &ParseOptions::default()).tree();
    let names: Vec<_> = match tree.header().and_then(|header| header.export_list()) {
        Some(list) => list.syntax().descendants().filter_map(ast::Name::cast).collect(),
        None => {
            let declares = |it: &ast::Decl| it.syntax().kind() != SyntaxKind::INSTANCE_DECL;
            let first_name = |it: ast::Decl| it.syntax().children().find_map(ast::Name::cast);
            tree.decls().filter(declares).filter_map(first_name).collect()
        }
    };
    names.iter().map(ast::Name::text).collect()
}

pub(crate) fn for_name(name: &str) -> Option<Habit> {
    let habit = NAMES.iter().find(|habit| habit.0 == name).map(|habit| habit.1);
    habit.or_else(|| LIBRARY.get(name).copied().map(Habit::In))
}

impl Habit {
    /// Explains a diagnostic whose range ends with `name`.
    pub(crate) fn explain(self, diagnostic: Diagnostic, name: &str) -> Diagnostic {
        match self {
            Habit::Called(ours) => suggest(diagnostic, name, ours)
                .with_note(format!("Curry has no `{name}`: use `{ours}`.")),
            Habit::In(module) => diagnostic
                .with_note(format!("`{name}` is not in the Prelude: add `import {module}`.")),
            Habit::Advice(advice) => diagnostic.with_note(advice),
        }
    }
}

/// Explains that a module was not found.
pub(crate) fn explain_module(error: Diagnostic, module: &str) -> Diagnostic {
    let last_part = |name: &'_ str| name.rsplit('.').next().map(str::to_owned);
    let moved = MOVED_MODULES.iter().find(|moved| moved.0 == module).map(|moved| moved.1);
    let is_short = !module.contains('.') || module.starts_with("Control.Set");
    let same_end = || {
        haldi_library::public_modules()
            .find(|&it| is_short && it != module && last_part(it) == last_part(module))
    };
    if let Some(bundled) = moved.or_else(same_end) {
        return suggest(error, module, bundled)
            .with_note(format!("The base library has `{bundled}`."));
    }
    let note = format!(
        "There is no `{}.curry` on the import path. If it belongs to a package, install that.",
        module.replace('.', "/")
    );
    suggest_nearest(error.with_note(note), module, haldi_library::public_modules())
}

/// Explains an error in a row of patterns in which `name` directly follows a `_`.
pub(crate) fn underscore_name(error: Diagnostic, name: TextRange) -> Diagnostic {
    error
        .with_note("No name starts with `_` in Curry, so `_x` is two patterns: `_` and `x`.")
        .with_fix("Keep only the `_`", Edit::delete(name))
}
