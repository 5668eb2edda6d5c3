//! What holds for every text. A violation is a panic.

use haldi_format::{FormatError, format};
use haldi_syntax::{
    AstNode, Curry, ErrorCode, Parse, ParseOptions, SyntaxKind::*, SyntaxNode, ast, parse_goal,
    parse_module, parse_type,
};

pub(crate) fn check(text: &str) {
    let plain = ParseOptions::default();
    let literate = ParseOptions { literate: true, ..plain };
    let shallow = ParseOptions { max_nesting: text.len() as u32 % 4, ..plain };
    for options in [plain, literate, shallow] {
        check_tree(text, &parse_module(text, &options));
    }
    check_tree(text, &parse_goal(text, &shallow));
    check_tree(text, &parse_type(text, &plain));
    check_containment(text);
    check_formatting(text, &plain);
    check_formatting(text, &literate);
}

fn check_tree<T: AstNode<Language = Curry>>(text: &str, parse: &Parse<T>) {
    let root = parse.syntax_node();
    assert_eq!(root.to_string(), text, "the tree is lossless");
    for error in parse.errors().iter().chain(parse.warnings()) {
        let ranges =
            [error.range, error.origin()].into_iter().chain(error.fix.as_ref().map(|it| it.range));
        for range in ranges {
            assert!(
                text.get(std::ops::Range::<usize>::from(range)).is_some(),
                "{error:?} is in the text"
            );
        }
    }
    for node in root.descendants().skip(1) {
        check_node(&node, parse.errors().is_empty());
    }
}

fn check_node(node: &SyntaxNode, is_valid: bool) {
    for edge in [node.first_token(), node.last_token()] {
        assert!(edge.is_some_and(|it| !it.kind().is_trivia()), "{node:?} has tokens at its edges");
    }
    let is_error = matches!(node.kind(), ERROR | ERROR_EXPR | ERROR_PAT | ERROR_TYPE);
    assert!(!(is_error && is_valid), "{node:?} is reported");
    if let Some(literal) = ast::Literal::cast(node.clone()) {
        assert!(literal.value().is_some() || !is_valid, "{node:?} has a value");
    } else if let Some(name) = ast::Name::cast(node.clone()) {
        assert!(node.text_range().contains_range(name.unqualified_range()));
    } else if ast::Decl::can_cast(node.kind()) {
        assert_ne!(ast::doc_comment(node).as_deref(), Some(""));
    }
}

/// Whatever the body of a rule is, its neighbours are not harmed.
fn check_containment(text: &str) {
    let body = text.replace(['\r', '\u{2028}', '\u{2029}'], "\n").replace('\n', "\n ");
    let after = "after x = R { a = (x, [do b]) }";
    let parse =
        parse_module(&format!("before = 1\nbroken = {body}\n{after}"), &ParseOptions::default());
    if parse.errors().iter().any(|it| it.code == ErrorCode::UnterminatedComment) {
        return;
    }
    let root = parse.syntax_node();
    assert_eq!(root.first_child().unwrap().to_string(), "before = 1");
    let last = root.last_child().unwrap();
    assert_eq!((last.kind(), last.to_string().as_str()), (RULE, after));
    assert!(parse.errors().iter().all(|it| it.origin().start() <= last.text_range().start()));
}

fn check_formatting(text: &str, options: &ParseOptions) {
    let formatted = match format(text, options) {
        Ok(formatted) => formatted,
        Err(FormatError::Syntax(_)) => return,
        Err(FormatError::NoSafeLayout) => panic!("every valid text can be formatted"),
    };
    assert_eq!(shape(&formatted, options), shape(text, options), "formatting keeps the tree");
    assert_eq!(format(&formatted, options).unwrap(), formatted, "formatting is idempotent");
}

/// The tree without white space, found independently of the formatter's own check.
fn shape(text: &str, options: &ParseOptions) -> Vec<String> {
    let elements = parse_module(text, options).syntax_node().descendants_with_tokens();
    let elements = elements.filter(|it| it.kind() != WHITESPACE).map(|it| {
        let text = it.as_token().map_or("", |token| token.text().trim_end());
        format!("{} {:?} {text}", it.ancestors().count(), it.kind())
    });
    elements.collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mutate::Mutator;

    #[test]
    fn the_properties_hold_on_seeded_random_texts() {
        let mut mutator = Mutator::new(2026);
        for text in (0..1000).map(|_| mutator.next_text()) {
            assert!(std::panic::catch_unwind(|| check(&text)).is_ok(), "on {text:?}");
        }
    }

    #[test]
    fn the_samples_are_valid() {
        for sample in include_str!("../samples.curry").split("\n\n") {
            assert_eq!(parse_module(sample, &ParseOptions::default()).errors(), [], "in {sample}");
        }
    }
}
