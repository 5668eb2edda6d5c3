//! Long input is ordinary, and deep input is refused.

use expect_test::expect;
use haldi_syntax::{ErrorCode, ParseOptions, SyntaxKind};

use crate::{parse, parse_with, render, render_errors};

/// What opens and closes a level, after `f`, around a name.
const NESTINGS: [(&str, &str, &str); 11] = [
    ("=", "(", ")"),
    ("=", "[", "]"),
    ("=", "\\x -> ", ""),
    ("=", "do ", ""),
    ("=", "let a = ", " in a"),
    ("=", "if a then b else ", ""),
    ("=", "case a of b -> ", ""),
    ("=", "C { a = ", "}"),
    ("=", "a where a = ", ""),
    ("::", "[", "]"),
    ("=", "", " { a = b }"),
];

#[test]
fn nesting_is_accepted_up_to_the_limit_and_refused_beyond() {
    for (sign, open, close) in NESTINGS {
        let nested = |depth| {
            parse(&format!("f {sign} {}x{}\ng = 1", open.repeat(depth), close.repeat(depth)))
        };
        assert_eq!(render_errors(&nested(1000)), "", "{open}");
        let refused = nested(5000);
        let codes: Vec<_> = refused.errors().iter().map(|it| it.code).collect();
        assert_eq!(codes, [ErrorCode::NestingLimit], "{open}");
        assert_eq!(refused.syntax_node().last_child().unwrap().to_string(), "g = 1");
    }
}

#[test]
fn the_limit_is_an_option() {
    let options = ParseOptions { max_nesting: 2, ..ParseOptions::default() };
    expect![[r#"
        rule<prefix_lhs<f lazy_pat<~ list_pat<[ x ]>>> rhs<= paren_expr<( paren_expr<( 1 )> )>>>
        rule<prefix_lhs<g lazy_pat<~ list_pat<[ as_pat<x error<@>>>>>>
        error<y ] = 1>
        rule<prefix_lhs<h> rhs<= 1>>
        error[nesting-limit] 2 "@": nesting is limited to 2 levels
            note: name some of the inner parts, or raise the nesting limit
    "#]]
    .assert_eq(&render(&parse_with("f ~[x] = ((1))\ng ~[x@y] = 1\nh = 1", options)));
}

#[test]
fn long_sequences_make_flat_trees() {
    let texts = [
        format!("f = [{}0]", "1, ".repeat(50_000)),
        format!("f = {}0", "1 + ".repeat(50_000)),
        format!("f :: {}a", "a -> ".repeat(5_000)),
        format!("f = do\n{}  a", "  x <- g y\n".repeat(5_000)),
        "f 1 = 2\n".repeat(5_000),
    ];
    for text in texts {
        let parsed = parse(&text);
        assert_eq!(parsed.errors(), []);
        let names = parsed.syntax_node().descendants().filter(|it| it.kind() == SyntaxKind::NAME);
        assert!(names.map(|it| it.ancestors().count()).all(|depth| depth < 10));
    }
}

#[test]
fn a_flood_of_errors_is_cut_short() {
    let parsed = parse(&"f = )\n§\n".repeat(1000));
    assert_eq!(parsed.errors().len(), 200);
    assert_eq!(
        parsed.errors()[199].note.as_deref(),
        Some("only the first 200 of these are reported")
    );
}
