//! The Curry modules that come with Haldi: the Prelude and the rest of the base library.
//!
//! **Invariant:** this crate is text alone. It is checked and run like any other Curry code, and
//! its `external` functions are the machine's.

/// The Prelude is one module, kept as a file for each chapter. None of them checks alone.
macro_rules! prelude {
    ($first:literal $(, $chapter:literal)*) => {
        concat!(
            include_str!(concat!("../prelude/", $first, ".curry.part"))
            $(, "\n", include_str!(concat!("../prelude/", $chapter, ".curry.part")))*
        )
    };
}

const PRELUDE: &str = prelude!(
    "exports",
    "basics",
    "logic",
    "comparison",
    "numbers",
    "lists",
    "text",
    "reading",
    "monads",
    "io",
    "tuples"
);

/// The name and the text of a module, from the parts of its name.
macro_rules! module {
    ($first:ident $(. $part:ident)*) => {
        (
            concat!(stringify!($first) $(, ".", stringify!($part))*),
            include_str!(concat!(
                "../modules/", stringify!($first) $(, "/", stringify!($part))*, ".curry"
            )),
        )
    };
}

const MODULES: &[(&str, &str)] = &[
    ("Prelude", PRELUDE),
    module!(Control.Applicative),
    module!(Control.Concurrent),
    module!(Control.Embedded),
    module!(Control.Embedded.Process),
    module!(Control.Embedded.Robot),
    module!(Control.Embedded.Script),
    module!(Control.Embedded.Simulation),
    module!(Control.Monad),
    module!(Control.Search.AllValues),
    module!(Control.Search.Negation),
    module!(Control.Search.SearchTree),
    module!(Control.Search.SetFunctions),
    module!(Control.Search.Unsafe),
    module!(Curry.Compiler.Distribution),
    module!(Data.Char),
    module!(Data.Either),
    module!(Data.Function),
    module!(Data.Functor.Compose),
    module!(Data.Functor.Const),
    module!(Data.Functor.Identity),
    module!(Data.IORef),
    module!(Data.List),
    module!(Data.Maybe),
    module!(Data.Monoid),
    module!(Debug.Trace),
    module!(Numeric),
    module!(System.CPUTime),
    module!(System.Console.GetOpt),
    module!(System.Environment),
    module!(System.IO),
    module!(System.IO.Unsafe),
    module!(Test.LTL),
    module!(Test.Prop),
    module!(Test.Prop.Runner),
    module!(Test.Prop.Types),
    module!(Text.Show),
];

/// The names of all bundled modules.
pub fn modules() -> impl Iterator<Item = &'static str> {
    MODULES.iter().map(|&(name, _)| name)
}

/// The modules to suggest: not those that are only parts of `Control.Embedded`.
pub fn public_modules() -> impl Iterator<Item = &'static str> {
    modules().filter(|name| !name.starts_with("Control.Embedded."))
}

/// The text of the bundled module with this name, such as `Data.List`.
pub fn source(module: &str) -> Option<&'static str> {
    MODULES.iter().find(|&&(name, _)| name == module).map(|&(_, text)| text)
}

#[cfg(test)]
mod tests {
    use std::{collections::BTreeSet, fs, path::Path};

    use walkdir::WalkDir;

    use super::*;

    #[test]
    fn every_file_is_bundled() {
        let root = Path::new(env!("CARGO_MANIFEST_DIR"));
        let texts = |folder| -> Vec<_> {
            let entries = WalkDir::new(root.join(folder)).into_iter().map(Result::unwrap);
            entries.filter_map(|entry| fs::read_to_string(entry.path()).ok()).collect()
        };
        let bundled: BTreeSet<_> = modules().skip(1).filter_map(source).map(String::from).collect();
        assert_eq!(BTreeSet::from_iter(texts("modules")), bundled);
        assert!(texts("prelude").iter().all(|chapter| PRELUDE.contains(chapter)));
    }
}
