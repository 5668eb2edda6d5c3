//! From changed rules to edits of the text.
//!
//! A new rule has the range of the one that it replaces, or an empty one where it is to be added.

use haldi_dialects::system::Rule;
use haldi_editing::lines::{line_end, line_start};
use haldi_semantics::Edit;
use haldi_syntax::{TextRange, TextSize};
use itertools::Itertools;

use super::problem::Problem;

/// `None` if some rule cannot be written.
pub(super) fn edits(problem: &Problem, rules: &[Rule]) -> Option<Vec<Edit>> {
    let (text, mut edits) = (&*problem.text, Vec::new());
    let ranges = problem.system.rules.iter().chain(rules).filter_map(|it| it.range).unique();
    for range in ranges.sorted_by_key(|it| (it.start(), it.end())) {
        let old = problem.system.rules.iter().find(|it| it.range == Some(range));
        let new = rules.iter().filter(|it| it.range == Some(range)).collect_vec();
        if new == Vec::from_iter(old) {
            continue;
        }
        let write = |rule: &&Rule| match Some(*rule) == old {
            true => Some(text[range].to_owned()),
            false => problem.language.rule(rule, range.start()),
        };
        let lines: Vec<String> = new.iter().map(write).collect::<Option<_>>()?;
        let new_line = format!("\n{}", margin(text, problem, range));
        edits.push(match old {
            None => Edit::insert(range.end(), lines.iter().flat_map(|it| [&new_line, it]).join("")),
            Some(_) if lines.is_empty() => Edit::delete(with_its_line(text, range)),
            Some(_) => smallest_edit(text, range, &lines.join(&new_line)),
        });
    }
    Some(edits)
}

/// What stands before the rule that starts or ends at `range`, on its line: spaces, or a bird track.
fn margin<'a>(text: &'a str, problem: &Problem, range: TextRange) -> &'a str {
    let mut ranges = problem.system.rules.iter().filter_map(|it| it.range);
    let start = ranges.rfind(|it| it.end() == range.end()).unwrap_or(range).start();
    let line = &text[TextRange::new(line_start(text, start), start)];
    &line[..line.find(|it| !matches!(it, ' ' | '\t' | '>')).unwrap_or(line.len())]
}

/// If nothing else is on a rule's lines, they go too. The break before them is taken, which leaves
/// the end of the range free for a rule to be added at.
fn with_its_line(text: &str, range: TextRange) -> TextRange {
    let (start, end) = (line_start(text, range.start()), line_end(text, range.end()));
    let around = [TextRange::new(start, range.start()), TextRange::new(range.end(), end)];
    if !around.iter().all(|&it| text[it].trim_matches([' ', '\t', '>']).is_empty()) {
        return range;
    }
    let before = &text[TextRange::up_to(start)];
    let before =
        ["\r\n", "\n", "\r"].iter().find_map(|it| before.strip_suffix(it)).unwrap_or(before);
    TextRange::new(TextSize::of(before), range.end())
}

/// Leaves the words at both ends as they are spaced, so that alignment and comments stay.
fn smallest_edit(text: &str, range: TextRange, new: &str) -> Edit {
    let old = &text[range];
    let (olds, news) = (words(old), words(new));
    let is_same = |(a, b): &(&TextRange, &TextRange)| old[**a] == new[**b];
    let before = olds.iter().zip(&news).take_while(is_same).count();
    let (olds_left, news_left) = (&olds[before..], &news[before..]);
    let after = olds_left.iter().rev().zip(news_left.iter().rev()).take_while(is_same).count();
    let middle = |text: &str, words: &[TextRange]| {
        let start = words[..before].last().map_or(0.into(), |it| it.end());
        TextRange::new(
            start,
            words.get(words.len() - after).map_or(TextSize::of(text), |it| it.start()),
        )
    };
    let (mut place, mut replacement) = (middle(old, &olds), &new[middle(new, &news)]);
    // The space after `=` may be a line break, and the one before it padding.
    if replacement.starts_with(' ')
        && old[place].starts_with(char::is_whitespace)
        && !replacement.trim().is_empty()
        && !old[place].trim().is_empty()
    {
        place = TextRange::new(place.end() - TextSize::of(old[place].trim_start()), place.end());
        replacement = replacement.trim_start();
    }
    Edit::replace(place + range.start(), replacement)
}

fn words(text: &str) -> Vec<TextRange> {
    let (mut words, mut is_open) = (Vec::<TextRange>::new(), false);
    for (at, character) in text.char_indices() {
        let range = TextRange::at(TextSize::new(at as u32), TextSize::of(character));
        let is_letter = !character.is_whitespace() && !"()[]{},".contains(character);
        match words.last_mut() {
            Some(word) if is_open && is_letter => *word = word.cover(range),
            _ => words.extend((!character.is_whitespace()).then_some(range)),
        }
        is_open = is_letter;
    }
    words
}
