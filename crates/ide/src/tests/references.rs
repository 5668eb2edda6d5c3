use expect_test::{Expect, expect};

use crate::{Reference, fixture::Fixture, highlights, references};

fn show(fixture: &Fixture, references: &[Reference]) -> String {
    let line = |it: &Reference| {
        format!(
            "{}{}\n",
            fixture.show(it.location),
            if it.is_declaration { " (declaration)" } else { "" }
        )
    };
    references.iter().map(line).collect()
}

fn check(fixture: &str, expect: Expect) {
    let fixture = Fixture::new(fixture);
    expect.assert_eq(&show(&fixture, &references(&fixture.db, &fixture.files, fixture.position())));
}

fn check_highlights(fixture: &str, expect: Expect) {
    let fixture = Fixture::new(fixture);
    expect.assert_eq(&show(&fixture, &highlights(&fixture.db, fixture.position())));
}

#[test]
fn references_span_the_workspace() {
    check(
        r"
            --/ Ops.curry
            module Ops ((<+>)) where
            infixl 6 <+>
            (<+>) :: Int -> Int -> Int
            a <+$0> b = a + b
            --/ Main.curry
            import Ops ((<+>))
            three = 1 Ops.<+> 2
            --/ Other.curry
            a <+> _ = a
        ",
        expect![[r#"
            Ops:1: module Ops ((«<+>»)) where
            Ops:2: infixl 6 «<+>» (declaration)
            Ops:3: («<+>») :: Int -> Int -> Int (declaration)
            Ops:4: a «<+>» b = a + b (declaration)
            Main:1: import Ops ((«<+>»))
            Main:2: three = 1 Ops.«<+>» 2
        "#]],
    );
}

#[test]
fn a_field_is_found_in_every_form() {
    check(
        r"
            data P = P { a$0ge :: Int }
            new = P { age = 0 }
            older p@P { age = n } = p { age = n + age p }
        ",
        expect![[r#"
            Main:1: data P = P { «age» :: Int } (declaration)
            Main:2: new = P { «age» = 0 }
            Main:3: older p@P { «age» = n } = p { age = n + age p }
            Main:3: older p@P { age = n } = p { «age» = n + age p }
            Main:3: older p@P { age = n } = p { age = n + «age» p }
        "#]],
    );
}

#[test]
fn highlights_respect_scope() {
    check_highlights(
        r"
            f x$0 = x + (\x -> x) 1
            g x = x
        ",
        expect![[r#"
            Main:1: f «x» = x + (\x -> x) 1 (declaration)
            Main:1: f x = «x» + (\x -> x) 1
        "#]],
    );
}
