//! The fixed words that completion offers.

pub(super) const DECLARATION: &[&str] = &[
    "class", "data", "default", "external", "import", "infix", "infixl", "infixr", "instance",
    "module", "newtype", "type",
];

pub(super) const EXPRESSION: &[&str] =
    &["case", "do", "else", "fcase", "free", "if", "in", "let", "of", "then", "where"];

pub(super) const AFTER_IMPORTED_MODULE: &[&str] = &["as", "hiding"];

/// After the names that start a declaration.
pub(super) const AFTER_DECLARED_NAMES: &[&str] = &["external", "free"];

pub(super) const PRAGMAS: &[&str] =
    &["ASSUME", "LANGUAGE", "LTL", "OPTIONS_FRONTEND", "OPTIONS_CYMAKE", "TABLE"];
