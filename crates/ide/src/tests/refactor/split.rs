use expect_test::expect;

use super::{Session, check, check_not_offered};
use crate::refactorings;

#[test]
fn lists_literals_and_operators() {
    check(
        "Split",
        "f$0 xs ys = xs ++ ys",
        expect![[r#"
        Split cases as needed
        f [] ys = [] ++ ys
        f (x : xs) ys = (x : xs) ++ ys
    "#]],
    );
    check(
        "Split",
        "
        g 0 = True
        g (-1) = False
        f :: Int -> Bool
        f$0 n = g n
        ",
        expect![[r#"
            Split cases as needed
            g 0 = True
            g (-1) = False
            f :: Int -> Bool
            f 0 = g 0
            f (-1) = g (-1)
        "#]],
    );
    check(
        "Split",
        "a <+>$0 b = a && b",
        expect![[r#"
        Split cases as needed
        True <+> b = True && b
        False <+> b = False && b
    "#]],
    );
}

#[test]
fn a_local_rule_keeps_its_block_and_its_where() {
    check(
        "Split",
        "
        import Nat
        f = go
          where go$0 n = add n m
                  where m = S n
        ",
        expect![[r#"
            Split cases as needed
            f = go
              where go Z = add Z m
                      where m = S Z
                    go (S n) = add (S n) m
                      where m = S (S n)
        "#]],
    );
}

#[test]
fn only_what_is_needed_is_split() {
    check_not_offered("Split", "import Nat\nf$0 x = S (add x x)");
    check_not_offered("Split", "import Nat\nf$0 x = add Z x");
    check_not_offered("Split", "f$0 x = case x of True -> 1");
    check_not_offered("Split", "f x = [$0head x]");
}

#[test]
fn cases_that_overlap_would_repeat_answers() {
    check_not_offered(
        "Split",
        "
        g True _ = 1
        g _ True = 2
        f$0 x y = g x y
        ",
    );
}

#[test]
fn a_default_rule_would_take_over() {
    check_not_offered("Split", "f$0 x = head x\nf'default _ = True");
}

#[test]
fn a_constructor_must_be_in_scope() {
    check_not_offered("Split", "import Nat (add)\nf$0 x = add x x");
}

#[test]
fn an_edit_never_parts_a_carriage_return_from_its_line_feed() {
    let session = Session::new("f x = not x\r\n  where y = 1\r\n");
    let offered = refactorings(&session.fixture.db, session.find("f x"), &session.workbench);
    let edit = &offered[0].edits[0];
    assert_eq!(&session.text()[edit.range], "x = not x\r\n");
    assert_eq!(edit.text, "True = not True\n  where y = 1\nf False = not False\n");
}
