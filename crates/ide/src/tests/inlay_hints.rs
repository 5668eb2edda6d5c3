use expect_test::{Expect, expect};

use haldi_semantics::Edit;

use crate::{InlayHintKinds, apply_edits, fixture::Fixture, inlay_hints};

fn check_with(parameters: bool, fixture: &str, expect: Expect) {
    let Fixture { db, selection, .. } = Fixture::new(fixture);
    let hints = inlay_hints(
        &db,
        selection,
        InlayHintKinds { signatures: true, bindings: true, parameters },
    );
    let edits: Vec<_> =
        hints.iter().map(|it| Edit::insert(it.offset, format!("«{}»", it.label))).collect();
    expect.assert_eq(&apply_edits(selection.file.text(&db), &edits));
}

fn check(fixture: &str, expect: Expect) {
    check_with(false, fixture, expect);
}

fn check_parameters(fixture: &str, expect: Expect) {
    check_with(true, fixture, expect);
}

#[test]
fn functions_and_bindings_without_a_signature() {
    check(
        r"
            len [] = 0
            len (_:xs) = 1 + len xs
            main :: IO ()
            main = do
              line <- getLine
              let (a, b) = splitAt n line
                  twice s = s ++ s
              print (twice a =:= c)
             where n :: Int
                   n = 1
                   c free
        ",
        expect![[r#"
            len [] = 0«len :: Num b => [a] -> b»
            len (_:xs) = 1 + len xs
            main :: IO ()
            main = do
              line«:: String» <- getLine
              let (a«:: String», b«:: String») = splitAt n line
                  twice s = s ++ s«twice :: [a] -> [a]»
              print (twice a =:= c)
             where n :: Int
                   n = 1
                   c«:: String» free
        "#]],
    );
}

#[test]
fn parameters_on_request() {
    check_parameters(
        r"
            f :: [Int] -> [Int]
            f xs = map (\x -> x) xs
        ",
        expect![[r#"
            f :: [Int] -> [Int]
            f xs«:: [Int]» = map (\x«:: Int» -> x) xs
        "#]],
    );
}

#[test]
fn no_hint_for_a_type_that_is_not_known() {
    check(
        r"
            f x = x + (
            g :: Bool
            g = y && z where y = missing
                             z = True
        ",
        expect![[r#"
            f x = x + (
            g :: Bool
            g = y && z where y«:: Bool» = missing
                             z«:: Bool» = True
        "#]],
    );
}
