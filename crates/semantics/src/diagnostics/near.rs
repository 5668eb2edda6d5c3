//! The name that was probably meant.

use super::{Diagnostic, Edit};

/// No one mistypes a name that is longer than this, and comparing it would be slow.
const LONGEST_NAME: usize = 100;

/// The candidate that a slip of the fingers could turn into `name`. Of equals, the first one.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let length = name.chars().count();
    let tolerance = if length == 2 { 1 } else { (length / 3).min(3) };
    let lowered = name.to_lowercase();
    let is_word = |name: &str| name.starts_with(char::is_alphabetic);
    let comparable = candidates.into_iter().filter(|&candidate| {
        length <= LONGEST_NAME
            && candidate != name
            && is_word(candidate) == is_word(name)
            && candidate.chars().count().abs_diff(length) <= tolerance
    });
    let scored = comparable.map(|candidate| {
        let distance = strsim::osa_distance(&lowered, &candidate.to_lowercase());
        (distance, strsim::osa_distance(name, candidate), candidate)
    });
    let near = scored.filter(|&(distance, ..)| distance <= tolerance);
    near.min_by_key(|&(distance, with_case, _)| (distance, with_case))
        .map(|(.., candidate)| candidate)
}

/// Offers the nearest candidate in place of `name`, with which the diagnostic's range ends.
pub(crate) fn suggest_nearest<'a>(
    diagnostic: Diagnostic,
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Diagnostic {
    match nearest(name, candidates) {
        Some(near) => suggest(diagnostic, name, near).with_note(format!("Did you mean `{near}`?")),
        None => diagnostic,
    }
}

pub(super) fn suggest(diagnostic: Diagnostic, name: &str, replacement: &str) -> Diagnostic {
    let end = diagnostic.range.end();
    let range = text_size::TextRange::new(end - text_size::TextSize::of(name), end);
    diagnostic.with_fix(format!("Change to `{replacement}`"), Edit::replace(range, replacement))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_likely_slip_is_near() {
        let names = ["length", "map", "Maybe", "xs", "++", "x"];
        let near = |name| nearest(name, names);
        assert_eq!(near("lenght"), Some("length"));
        assert_eq!(near("maybe"), Some("Maybe"));
        assert_eq!(near("mpa"), Some("map"));
        assert_eq!(near("ys"), Some("xs"));
        assert_eq!(near("+++"), Some("++"));
        assert_eq!([near("y"), near("width"), near("mid")], [None; 3]);
    }
}
