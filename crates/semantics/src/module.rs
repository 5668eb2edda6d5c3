//! A file as a module: its tree, its name, and the modules that it depends on.

mod formulas;
mod pragmas;

use haldi_syntax::{Extension, Parse, ParseOptions, ast};

pub(crate) use formulas::formula_errors;
pub use formulas::{FormulaPragma, formula_pragmas};
pub use pragmas::has_extension;
pub(crate) use pragmas::{CaseMode, Options, options, pragmas_named, read_pragmas};

use crate::{
    Db, FxIndexSet, GoalId, Limits, Name, SourceFile,
    outline::{DEFAULT_SUFFIX, outline},
};

pub(crate) const PRELUDE: &str = "Prelude";
const SET_FUNCTIONS: &str = "Control.Search.SetFunctions";

#[salsa::tracked(no_eq, lru = 64)]
pub fn parse(db: &dyn Db, file: SourceFile) -> Parse<ast::SourceFile> {
    let (text, options) = (file.text(db), &parse_options(db, file.is_literate(db)));
    match file.earlier(db) {
        Some((earlier, parse)) => haldi_syntax::reparse_module(text, options, earlier, parse),
        None => haldi_syntax::parse_module(text, options),
    }
}

#[salsa::tracked(no_eq)]
pub(crate) fn parse_goal(db: &dyn Db, goal: GoalId) -> Parse<ast::Goal> {
    haldi_syntax::parse_goal(goal.text(db), &parse_options(db, false))
}

pub(crate) fn parse_options(db: &dyn Db, literate: bool) -> ParseOptions {
    ParseOptions { literate, max_nesting: Limits::get(db).nesting(db) }
}

/// What the start of a file says. Most modules of a large workspace are linked by this alone.
#[derive(PartialEq, Eq)]
struct Head {
    name: Option<Name>,
    imports: Vec<Name>,
    options: Options,
}

#[salsa::tracked]
fn head(db: &dyn Db, file: SourceFile) -> Head {
    let tree = haldi_syntax::parse_head(file.text(db), &parse_options(db, file.is_literate(db)));
    Head {
        name: tree.header().and_then(|header| header.module_name()).map(|name| name.text()),
        imports: tree.imports().filter_map(|import| Some(import.module_name()?.text())).collect(),
        options: pragmas::read(&tree).options,
    }
}

/// The name in the header, or else the stem of the file.
#[salsa::tracked]
pub fn module_name(db: &dyn Db, file: SourceFile) -> Name {
    match &head(db, file).name {
        // To curry-frontend, `module main` is no header.
        Some(name) if name != "main" => name.clone(),
        _ => file.path(db).file_stem().unwrap_or_default().to_string_lossy().into(),
    }
}

/// The modules to look for: the imports, the Prelude, which literals and `if` refer to, and set
/// functions, which a default rule needs in order to run.
#[salsa::tracked(returns(deref))]
pub fn needed_modules(db: &dyn Db, file: SourceFile) -> Vec<Name> {
    let prelude = (!is_prelude(db, file)).then_some(Name::new_static(PRELUDE));
    let has_default_rules =
        file.text(db).contains(DEFAULT_SUFFIX) && outline(db, file).has_default_rules;
    let set_functions = has_default_rules.then_some(Name::new_static(SET_FUNCTIONS));
    let modules = prelude.into_iter().chain(written_imports(db, file)).chain(set_functions);
    let modules: FxIndexSet<Name> = modules.collect();
    modules.into_iter().collect()
}

/// The Prelude of this file, whatever its imports say.
#[salsa::tracked(returns(copy))]
pub fn prelude(db: &dyn Db, file: SourceFile) -> Option<SourceFile> {
    if is_prelude(db, file) { Some(file) } else { file.imports(db).get(PRELUDE).copied() }
}

fn is_prelude(db: &dyn Db, file: SourceFile) -> bool {
    module_name(db, file) == PRELUDE
}

fn written_imports(db: &dyn Db, file: SourceFile) -> impl Iterator<Item = Name> {
    head(db, file).imports.iter().cloned()
}

pub(crate) fn imports_prelude_implicitly(db: &dyn Db, file: SourceFile) -> bool {
    !is_prelude(db, file)
        && !has_extension(db, file, Extension::NoImplicitPrelude)
        && written_imports(db, file).all(|module| module != PRELUDE)
}

/// The files that `file` imports directly, without those that import it in turn. These edges
/// never form a cycle, so a query may follow them.
#[salsa::tracked(returns(deref))]
pub fn imported_files(db: &dyn Db, file: SourceFile) -> Vec<SourceFile> {
    let is_acyclic = |import: &SourceFile| !reachable_files(db, *import).contains(&file);
    import_edges(db, file).iter().copied().filter(is_acyclic).collect()
}

/// Every file that [`imported_files`] leads to, the nearest first.
#[salsa::tracked(returns(deref))]
pub fn transitive_imports(db: &dyn Db, file: SourceFile) -> Vec<SourceFile> {
    breadth_first(file, |file| imported_files(db, file)).into_iter().skip(1).collect()
}

/// A shortest chain of imports that starts at `from` and ends at `to`.
pub(crate) fn import_chain(db: &dyn Db, from: SourceFile, to: SourceFile) -> Vec<SourceFile> {
    let nearest_first = breadth_first(from, |file| import_edges(db, file));
    let importer = |file: &SourceFile| {
        let mut earlier = nearest_first.iter().take_while(|&earlier| earlier != file);
        earlier.find(|&&earlier| import_edges(db, earlier).contains(file)).copied()
    };
    let mut chain: Vec<_> = std::iter::successors(Some(to), importer).collect();
    chain.reverse();
    chain
}

#[salsa::tracked(returns(deref))]
fn import_edges(db: &dyn Db, file: SourceFile) -> Vec<SourceFile> {
    let implicit = imports_prelude_implicitly(db, file).then_some(Name::new_static(PRELUDE));
    let modules = implicit.into_iter().chain(written_imports(db, file));
    let files: FxIndexSet<_> = modules.filter_map(|name| file.imports(db).get(&name)).collect();
    files.into_iter().copied().collect()
}

#[salsa::tracked]
fn reachable_files(db: &dyn Db, file: SourceFile) -> FxIndexSet<SourceFile> {
    breadth_first(file, |file| import_edges(db, file))
}

fn breadth_first<'db>(
    start: SourceFile,
    edges: impl Fn(SourceFile) -> &'db [SourceFile],
) -> FxIndexSet<SourceFile> {
    let mut found = FxIndexSet::from_iter([start]);
    let mut next = 0;
    while let Some(&file) = found.get_index(next) {
        found.extend(edges(file));
        next += 1;
    }
    found
}
