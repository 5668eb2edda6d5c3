use expect_test::{Expect, expect};

use crate::{Calls, callable_at, fixture::Fixture, incoming_calls, outgoing_calls};

fn check(fixture: &str, expect: Expect) {
    let fixture = Fixture::new(fixture);
    let (db, position) = (&fixture.db, fixture.position());
    let item = callable_at(db, position).unwrap();
    let show = |arrow, calls: Vec<Calls>| -> String {
        let line = |it: &Calls| {
            format!("{arrow} {} of {}, {}x\n", it.other.name, it.other.container, it.ranges.len())
        };
        calls.iter().map(line).collect()
    };
    let incoming = show("<-", incoming_calls(db, &fixture.files, position));
    let outgoing = show("->", outgoing_calls(db, position));
    expect.assert_eq(&format!("{} of {}\n{incoming}{outgoing}", item.name, item.container));
}

#[test]
fn functions() {
    check(
        r#"
            --/ Lists.curry
            re$0v [] = []
            rev (x:xs) = rev xs ++ [x]
            --/ Main.curry
            import Lists (rev)
            same xs = go where go = rev (rev xs)
            data T = T
            instance Show T where show _ = rev "T"
        "#,
        expect![[r#"
            rev of Lists
            <- rev of Lists, 1x
            <- same of Main, 2x
            <- show of instance Show T, 1x
            -> rev of Lists, 1x
            -> ++ of Prelude, 1x
        "#]],
    );
}

#[test]
fn a_method_of_an_instance() {
    check(
        r"
            data T = T Int
            instance Show T where sh$0ow (T n) = reverse (show n)
        ",
        expect![[r#"
            show of instance Show T
            <- showsPrec of class Show, 1x
            <- print of Prelude, 1x
            <- show of instance Show T, 1x
            -> reverse of Prelude, 1x
            -> show of class Show, 1x
        "#]],
    );
}
