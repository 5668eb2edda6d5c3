use expect_test::{Expect, expect};

use crate::{fixture::Fixture, signature_help};

fn check(fixture: &str, expect: Expect) {
    let fixture = Fixture::new(fixture);
    let shown = signature_help(&fixture.db, fixture.position()).map(|mut help| {
        let active = help.parameters[help.active];
        help.label.insert(active.end().into(), '»');
        help.label.insert(active.start().into(), '«');
        help.label
    });
    expect.assert_eq(&shown.unwrap_or_default());
}

#[test]
fn follows_the_arguments() {
    check("f = map $0", expect!["map :: «(a -> b)» -> [a] -> [b]"]);
    check("f = map no$0t", expect!["map :: «(a -> b)» -> [a] -> [b]"]);
    check("f = map not $0", expect!["map :: (a -> b) -> «[a]» -> [b]"]);
    check("f = elem 1 $0[2]", expect!["elem :: Eq a => a -> «[a]» -> Bool"]);
}

#[test]
fn the_innermost_application_that_has_room() {
    check("f = map (take $0) []", expect!["take :: «Int» -> [a] -> [a]"]);
    check("f = map (take 1) $0", expect!["map :: (a -> b) -> «[a]» -> [b]"]);
    check("f xs = take (length xs $0) xs", expect!["take :: «Int» -> [a] -> [a]"]);
    check("f = map (take $0", expect!["take :: «Int» -> [a] -> [a]"]);
    check("f = not True $0", expect![[""]]);
}

#[test]
fn locals_and_patterns() {
    check("f = go 1 $0 where go a b = chr a : b", expect!["go :: Int -> «String» -> String"]);
    check(
        r"
            data P = P Int Char
            f (P n $0) = n
        ",
        expect!["P :: Int -> «Char» -> P"],
    );
}

#[test]
fn not_on_the_next_declaration() {
    check(
        r"
            f = map
            $0
        ",
        expect![[""]],
    );
}
