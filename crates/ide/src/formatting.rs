//! The formatter's result as small edits, so that cursors, marks and breakpoints stay in place.

use haldi_semantics::{Db, Edit, Limits, SourceFile};
use haldi_syntax::{ParseOptions, TextRange, TextSize};

/// `None` for a file that the formatter leaves alone, such as one with a syntax error.
pub fn format(db: &dyn Db, file: SourceFile) -> Option<Vec<Edit>> {
    let options =
        ParseOptions { literate: file.is_literate(db), max_nesting: Limits::get(db).nesting(db) };
    let text = file.text(db);
    Some(differences(text, &haldi_format::format(text, &options).ok()?))
}

/// An edit for each run of white space that differs. If anything else does, one for all the rest.
fn differences(text: &str, formatted: &str) -> Vec<Edit> {
    let (mut old, mut new, mut edits) = (text, formatted, Vec::new());
    while !old.is_empty() || !new.is_empty() {
        let start = TextSize::of(text) - TextSize::of(old);
        let (old_space, old_rest) = old.split_at(old.len() - old.trim_start().len());
        let (new_space, new_rest) = new.split_at(new.len() - new.trim_start().len());
        let next = old_rest.chars().next();
        if next != new_rest.chars().next() {
            edits.push(Edit::replace(TextRange::at(start, TextSize::of(old)), new));
            break;
        }
        if old_space != new_space {
            edits.push(Edit::replace(TextRange::at(start, TextSize::of(old_space)), new_space));
        }
        let length = next.map_or(0, char::len_utf8);
        (old, new) = (&old_rest[length..], &new_rest[length..]);
    }
    edits
}
