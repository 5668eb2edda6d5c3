//! Tests of the parser, through its public interface.

mod docs;
mod errors;
mod files;
mod habits;
mod layout;
mod limits;
mod literals;
mod recovery;
mod reparsing;
mod trees;

use std::fmt::Write;

use expect_test::Expect;
use haldi_syntax::{
    AstNode, Curry, NodeOrToken, Parse, ParseOptions, SyntaxKind::*, SyntaxNode, TextRange, ast,
    parse_module,
};

fn parse(text: &str) -> Parse<ast::SourceFile> {
    parse_with(text, ParseOptions::default())
}

fn parse_literate(text: &str) -> Parse<ast::SourceFile> {
    parse_with(text, ParseOptions { literate: true, ..ParseOptions::default() })
}

fn parse_with(text: &str, options: ParseOptions) -> Parse<ast::SourceFile> {
    let parse = parse_module(text, &options);
    assert_eq!(parse.syntax_node().to_string(), text);
    parse
}

/// Compares the tree and the errors of a module.
fn check(text: &str, expected: Expect) {
    expected.assert_eq(&render(&parse(text)));
}

/// Compares the errors of several modules, and checks that their fixes mend them.
fn check_errors(texts: &[&str], expected: Expect) {
    let mut out = String::new();
    for text in texts {
        let errors = render_errors(&parse(text));
        assert!(!errors.is_empty(), "no error in {text:?}");
        out += &errors;
        let mut mended = std::iter::successors(fixed(text), |text| fixed(text)).take(4).peekable();
        if mended.peek().is_some() {
            let mended = mended.find(|it| render_errors(&parse(it)).is_empty());
            writeln!(out, "    fixed: {:?}", mended.expect(text)).unwrap();
        }
    }
    expected.assert_eq(&out);
}

/// The text with the fix of its first error applied.
fn fixed(text: &str) -> Option<String> {
    let parsed = parse(text);
    let fix = parsed.errors().iter().chain(parsed.warnings()).next()?.fix.as_ref()?;
    let (before, after) = (&text[..fix.range.start().into()], &text[fix.range.end().into()..]);
    Some(format!("{before}{}{after}", fix.replacement))
}

/// A line for each child of the root, and then the errors.
fn render<T: AstNode<Language = Curry>>(parse: &Parse<T>) -> String {
    let lines: String = parse.syntax_node().children().map(|it| render_node(&it) + "\n").collect();
    lines + &render_errors(parse)
}

/// A node as `kind<children>`, without trivia. Names and literals are just their text.
fn render_node(node: &SyntaxNode) -> String {
    if matches!(node.kind(), NAME | NAME_EXPR | NAME_PAT | NAME_TYPE | LITERAL_EXPR | LITERAL_PAT) {
        return node.to_string();
    }
    let children = node.children_with_tokens().filter(|it| !it.kind().is_trivia());
    let children = children.map(|child| match child {
        NodeOrToken::Node(node) => render_node(&node),
        NodeOrToken::Token(token) => token.text().to_owned(),
    });
    let kind = format!("{:?}", node.kind()).to_lowercase();
    format!("{kind}<{}>", children.collect::<Vec<_>>().join(" "))
}

fn render_errors<T: AstNode<Language = Curry>>(parse: &Parse<T>) -> String {
    let text = parse.syntax_node().to_string();
    let place = |range: TextRange| {
        let line = text[..range.start().into()].matches('\n').count() + 1;
        format!("{line} {:?}", &text[range])
    };
    let errors = parse.errors().iter().map(|it| ("error", it));
    let mut out = String::new();
    for (severity, error) in errors.chain(parse.warnings().iter().map(|it| ("warning", it))) {
        let (code, place_of_error) = (error.code.as_str(), place(error.range));
        writeln!(out, "{severity}[{code}] {place_of_error}: {}", error.message).unwrap();
        if let Some(cause) = &error.cause {
            writeln!(out, "    {}: {}", place(cause.range), cause.label).unwrap();
        }
        if let Some(note) = &error.note {
            writeln!(out, "    note: {note}").unwrap();
        }
    }
    out
}
