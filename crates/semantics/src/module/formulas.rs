//! The temporal formulas that a file states, as `{-# LTL name: formula #-}`.

use haldi_ltl::Formula;
use haldi_syntax::Pragma;
use itertools::Itertools;
use text_size::{TextRange, TextSize};

use crate::{Code, Db, Diagnostic, Limits, SourceFile, parse};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct FormulaPragma {
    pub name: Option<String>,
    pub formula: Formula,
    pub range: TextRange,
}

/// Those that can be read, in the order of the text. The others are among the file's errors.
pub fn formula_pragmas(db: &dyn Db, file: SourceFile) -> Vec<FormulaPragma> {
    pragmas(db, file).filter_map(|pragma| read(db, &pragma).ok()).collect()
}

pub(crate) fn formula_errors(db: &dyn Db, file: SourceFile) -> Vec<Diagnostic> {
    pragmas(db, file).filter_map(|pragma| read(db, &pragma).err()).collect()
}

/// Searching the text spares a walk over the whole tree in each edit.
fn pragmas(db: &dyn Db, file: SourceFile) -> impl Iterator<Item = Pragma> {
    let root = parse(db, file).syntax_node();
    let starts = file.text(db).match_indices("{-#").filter_map(|(at, _)| at.try_into().ok());
    let whole = root.text_range();
    let tokens = starts
        .filter(move |&at| whole.contains(at))
        .filter_map(move |at| root.token_at_offset(at).right_biased());
    tokens.dedup().filter_map(Pragma::cast).filter(|it| it.name().eq_ignore_ascii_case("LTL"))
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
