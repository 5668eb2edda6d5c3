//! The values of literals.

use haldi_syntax::{
    AstNode,
    LiteralValue::{self, *},
    ast,
};
use num_bigint::BigInt;

use crate::{parse, parse_literate};

fn values(parse: haldi_syntax::Parse<ast::SourceFile>) -> Vec<LiteralValue> {
    assert_eq!(parse.errors(), []);
    parse.syntax_node().descendants().filter_map(|it| ast::Literal::cast(it)?.value()).collect()
}

#[test]
fn numbers() {
    let found = values(parse("f (-1) (-0.5) = 0b101 0o17 0XfF 0xg 1e3 1.5E-1 2e"));
    let int = |value: i32| Int(value.into());
    assert_eq!(
        found,
        [
            int(-1),
            Float(-0.5),
            int(5),
            int(15),
            int(255),
            int(0),
            Float(1000.0),
            Float(0.15),
            int(2)
        ]
    );
}

#[test]
fn integers_are_unbounded() {
    let found = values(parse(&format!("f = 1{}7", "0".repeat(9_999))));
    assert_eq!(found, [Int(BigInt::from(10).pow(10_000) + 7)]);
}

#[test]
fn escapes() {
    let found = values(parse(r#"f = ''' '\'' 'é' '\DEL' "\SOH\SO\&H\^A\65\&1\x41\o101\t\\\SP""#));
    let string = String("\x01\x0eH\x01A1AA\t\\ ".to_owned());
    assert_eq!(found, [Char('\''), Char('\''), Char('é'), Char('\x7f'), string]);
}

#[test]
fn gaps() {
    let joined = [String("ab".to_owned())];
    assert_eq!(values(parse("f = \"a\\\r\n  \\b\"")), joined);
    assert_eq!(values(parse_literate("> f = \"a\\\n>   \\b\"")), joined);
}
