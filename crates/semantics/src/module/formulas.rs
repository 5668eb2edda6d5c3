//! The temporal formulas that a file states, as `{-# LTL name: formula #-}`.

use haldi_ltl::Formula;
use haldi_syntax::Pragma;
use text_size::{TextRange, TextSize};

use super::pragmas_named;
use crate::{Code, Db, Diagnostic, Limits, SourceFile};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct FormulaPragma {
    pub name: Option<String>,
    pub formula: Formula,
    pub range: TextRange,
}

/// Those that can be read, in the order of the text. The others are among the file's errors.
pub fn formula_pragmas(db: &dyn Db, file: SourceFile) -> Vec<FormulaPragma> {
    pragmas_named(db, file, "LTL").filter_map(|pragma| read(db, &pragma).ok()).collect()
}

pub(crate) fn formula_errors(db: &dyn Db, file: SourceFile) -> Vec<Diagnostic> {
    pragmas_named(db, file, "LTL").filter_map(|pragma| read(db, &pragma).err()).collect()
}

fn read(db: &dyn Db, pragma: &Pragma) -> Result<FormulaPragma, Diagnostic> {
    // In a literate file, the lines of a pragma have their bird tracks.
    let arguments = pragma.arguments().replace("\n>", "\n ");
    let (name, text) = Formula::split_name(&arguments);
    let max_nesting = Limits::get(db).nesting(db) as usize;
    let formula = Formula::parse_within(text, max_nesting).map_err(|error| {
        let start = pragma.arguments_range().end() - TextSize::of(text);
        let range = TextRange::at(
            start + TextSize::of(&text[..error.range.start]),
            TextSize::of(&text[error.range]),
        );
        let diagnostic = Diagnostic::new(Code::MalformedFormula, range, error.message);
        error.note.into_iter().fold(diagnostic, Diagnostic::with_note)
    })?;
    Ok(FormulaPragma { name: name.map(str::to_owned), formula, range: pragma.text_range() })
}
