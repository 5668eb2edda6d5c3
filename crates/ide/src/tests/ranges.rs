use expect_test::{Expect, expect};

use crate::{fixture::Fixture, folds, selection_ranges};

fn check_folds(fixture: &str, expect: Expect) {
    let Fixture { db, files, .. } = Fixture::new(fixture);
    let line = |offset| files[0].text(&db)[..usize::from(offset)].matches('\n').count() + 1;
    let folds = folds(&db, files[0]).into_iter();
    let folds = folds
        .map(|it| format!("{}-{} {:?}\n", line(it.range.start()), line(it.range.end()), it.kind));
    expect.assert_eq(&folds.collect::<String>());
}

fn check_selection(fixture: &str, expect: Expect) {
    let fixture = Fixture::new(fixture);
    let text = fixture.files[0].text(&fixture.db);
    let ranges = selection_ranges(&fixture.db, fixture.position()).into_iter();
    expect.assert_eq(&ranges.map(|it| format!("{:?}\n", &text[it])).collect::<String>());
}

#[test]
fn folds_of_imports_comments_functions_and_blocks() {
    check_folds(
        r"
            import Data.List
            import Data.Char
            -- one
            -- two

            -- alone
            f :: Bool -> IO ()
            f True = return ()
            f False = do
              print 1
              case x of
                1 -> done
             where
              x = 1 {- a
              b -}
        ",
        expect![[r#"
            1-2 Imports
            3-4 Comment
            7-14 Code
            9-14 Code
            11-12 Code
            13-14 Code
            14-15 Comment
        "#]],
    );
}

#[test]
fn a_selection_grows_by_precedence() {
    check_selection(
        r"
            f :: Int -> Int
            f x = 1 + negate x$0 * 2 - 3
            g = 1
        ",
        expect![[r#"
            "x"
            "negate x"
            "negate x * 2"
            "1 + negate x * 2"
            "1 + negate x * 2 - 3"
            "= 1 + negate x * 2 - 3"
            "f x = 1 + negate x * 2 - 3"
            "f :: Int -> Int\nf x = 1 + negate x * 2 - 3"
            "f :: Int -> Int\nf x = 1 + negate x * 2 - 3\ng = 1\n"
        "#]],
    );
}
