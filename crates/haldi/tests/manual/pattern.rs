//! Output as a page shows it: a line `...` stands for any lines, and `[..]` for any text in a line.

pub(crate) fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match shown.split_first() {
        None => printed.is_empty(),
        Some((line, rest)) if line.trim() == "..." => {
            (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..]))
        }
        Some((line, rest)) => printed.split_first().is_some_and(|(first, others)| {
            line_matches(line.trim_end(), first.trim_end()) && matches(rest, others)
        }),
    }
}

fn line_matches(shown: &str, printed: &str) -> bool {
    let Some((before, after)) = shown.split_once("[..]") else { return shown == printed };
    printed.strip_prefix(before).is_some_and(|rest| {
        (0..=rest.len()).filter_map(|skipped| rest.get(skipped..)).any(|it| line_matches(after, it))
    })
}

#[test]
fn wildcards_stand_for_any_text_and_nothing_else_does() {
    assert!(matches(&["a", "...", "in [..] s"], &["a", "b", "c", "in ½ s"]));
    assert!(matches(&["a", "..."], &["a"]));
    assert!(!matches(&["a"], &["a", "b"]));
    assert!(!matches(&["...", "b"], &["b", "c"]));
    assert!(!matches(&["in [..] s"], &["in 2 ms"]));
}
