//! The Curry modules that come with Haldi: the Prelude and the rest of the base library.
//!
//! **Invariant:** this crate is text alone. It is checked and run like any other Curry code, and
//! its `external` functions are the machine's.

/// The Prelude is one module, kept as a file for each chapter.
macro_rules! prelude {
    ($first:literal $(, $chapter:literal)*) => {
        concat!(
            include_str!(concat!("../prelude/", $first, ".curry"))
            $(, "\n", include_str!(concat!("../prelude/", $chapter, ".curry")))*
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

const MODULES: &[(&str, &str)] = &[("Prelude", PRELUDE)];

/// The names of all bundled modules.
pub fn modules() -> impl Iterator<Item = &'static str> {
    MODULES.iter().map(|&(name, _)| name)
}

/// The text of the bundled module with this name, such as `Data.List`.
pub fn source(module: &str) -> Option<&'static str> {
    MODULES.iter().find(|&&(name, _)| name == module).map(|&(_, text)| text)
}
