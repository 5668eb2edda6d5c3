//! The shape of lowered bodies.

use haldi_semantics::{
    BodyId, Owner, body,
    hir::{Binding, Body, Expr, ExprId, Pat, Rhs, RhsValue, Root},
    module_items, source_map,
};
use itertools::Itertools;

use crate::fixture::Fixture;

/// The body of the first function, and the right-hand side of its first rule.
fn first_rule(fixture: &Fixture) -> (BodyId, &Body, &Rhs) {
    let id = BodyId::Function(module_items(&fixture.db, fixture.main).functions[0]);
    let body = body(&fixture.db, id);
    let Root::Rules(rules) = &body.root else { panic!("{:?}", body.root) };
    (id, body, &body[rules[0]].rhs)
}

#[track_caller]
fn check_grouping(rule: &str, expected: &str) {
    fn show(body: &Body, expr: ExprId, text: &impl Fn(ExprId) -> String) -> String {
        match body[expr] {
            Expr::Negate(operand) => format!("(-{})", show(body, operand, text)),
            Expr::Infix { left, operator, right } => {
                format!(
                    "({} {} {})",
                    show(body, left, text),
                    text(operator),
                    show(body, right, text)
                )
            }
            _ => text(expr),
        }
    }
    let fixture = Fixture::new(rule);
    let (id, body, rhs) = first_rule(&fixture);
    let RhsValue::Plain(value) = rhs.value else { panic!("{rhs:?}") };
    let map = source_map(&fixture.db, Owner::Body(id));
    assert_eq!(show(body, value, &|expr| fixture.text()[map.range(expr)].to_owned()), expected);
}

#[test]
fn operators_group_by_fixity() {
    check_grouping("f = 1 - 2 - 3 * 4 : 5 : []", "(((1 - 2) - (3 * 4)) : (5 : []))");
    check_grouping("f = -1 * 2 + 3 == -4", "(((-(1 * 2)) + 3) == (-4))");
    check_grouping("f = 1 + 2 `div` 3 `max` 4", "(1 + (2 `div` (3 `max` 4)))");
    check_grouping("f (+) = 1 * 2 + 3", "(1 * (2 + 3))");
    check_grouping("f = 1 # 2 # 3 + 4 where { infixr 0 #; a # _ = a }", "(1 # (2 # (3 + 4)))");
}

#[test]
fn local_groups_come_in_dependency_order() {
    let fixture = Fixture::new(
        "
        f = result
          where
            result = even' start
            even' n = let m = n in odd' m
            ones = 1 : ones
            odd' n = even' n where unused = ones
            start free
        ",
    );
    let (_, body, rhs) = first_rule(&fixture);
    let name = |binding: &Binding| match *binding {
        Binding::Function { local, .. } | Binding::Free(local) => &body[local].name,
        Binding::Pattern { pattern, .. } => match body[pattern] {
            Pat::Variable(local) => &body[local].name,
            ref other => panic!("{other:?}"),
        },
    };
    let groups =
        rhs.bindings.iter().map(|it| (it.bindings.iter().map(name).join(" "), it.is_recursive));
    let expected = [("ones", true), ("even' odd'", true), ("start", false), ("result", false)];
    assert_eq!(
        groups.collect_vec(),
        expected.map(|(names, recursive)| (names.to_owned(), recursive))
    );
}

#[test]
fn long_rows_need_no_deep_stack() {
    let length = 50_000;
    let fixture =
        Fixture::new(&format!("f ({}xs) = xs{}", "_:".repeat(length), "++xs".repeat(length)));
    let (_, body, _) = first_rule(&fixture);
    assert_eq!((body.pats.len(), body.exprs.len()), (2 * length + 1, 3 * length + 1));
}
