//! Left-hand sides in prefix notation, one character a symbol: `SZ_` is `(S Z) _`.

use haldi_rewriting::{Head, Patterns, Uncovered};

const FAMILIES: [&[(char, usize)]; 4] = [
    &[('Z', 0), ('S', 1)],
    &[('F', 0), ('T', 0)],
    &[('A', 0), ('B', 0), ('C', 0)],
    &[('.', 0), (':', 2)],
];

pub(crate) fn family(symbol: &char) -> Option<Vec<(char, usize)>> {
    let is_member = |family: &[(char, usize)]| family.iter().any(|(it, _)| it == symbol);
    FAMILIES.into_iter().find(|family| is_member(family)).map(<[_]>::to_vec)
}

pub(crate) fn rules(text: &str) -> Vec<Patterns<char>> {
    let head = |symbol| match symbol {
        '_' => Head::Any,
        'S' => Head::Symbol(symbol, 1),
        ':' => Head::Symbol(symbol, 2),
        _ => Head::Symbol(symbol, 0),
    };
    text.split_whitespace().map(|rule| rule.chars().map(head).collect()).collect()
}

pub(crate) fn show_missing(case: &Patterns<Uncovered<char>>) -> String {
    let show = |head: &Head<_>| match head {
        Head::Any => "_".to_owned(),
        Head::Symbol(Uncovered::Symbol(symbol), _) => format!("{symbol}"),
        Head::Symbol(Uncovered::Except(symbols), _) => format!("[^{}]", String::from_iter(symbols)),
    };
    case.heads().map(show).collect()
}
