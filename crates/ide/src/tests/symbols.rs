use expect_test::{Expect, expect};

use crate::{Symbol, document_symbols, fixture::Fixture, workspace_symbols};

fn tree(text: &str, symbols: &[Symbol], depth: usize) -> String {
    let show = |it: &Symbol| {
        assert!(it.range.contains_range(it.name_range));
        let ty = it.signature.as_ref().map(|it| format!(" :: {it}")).unwrap_or_default();
        let (lines, children) =
            (text[it.range].lines().count(), tree(text, &it.children, depth + 1));
        format!("{}{:?} {}{ty} ({lines})\n{children}", "  ".repeat(depth), it.kind, it.name)
    };
    symbols.iter().map(show).collect()
}

/// The number in brackets is that of a symbol's lines.
fn check(fixture: &str, expect: Expect) {
    let Fixture { db, files, .. } = Fixture::new(fixture);
    expect.assert_eq(&tree(files[0].text(&db), &document_symbols(&db, files[0]), 0));
}

fn check_search(fixture: &str, query: &str, expect: Expect) {
    let fixture = Fixture::new(fixture);
    let found = workspace_symbols(&fixture.db, &fixture.files, query);
    expect.assert_eq(&fixture.show_all(found.iter().map(|it| it.location)));
}

#[test]
fn every_kind_of_declaration() {
    check(
        r"
            data Shape = Dot | Box { width, height :: Int }
            type Shapes = [Shape]
            class Area a where
              area :: a -> Int
              area _ = 0
            instance Area Shape where
              area Dot = 0
              area s = w * height s where w = width s
            total :: Shapes -> Int
            total [] = 0
            total (s:ss) = go s + n
              where go x = area x
                    Just n = Just (total ss)
            planned :: Int
        ",
        expect![[r#"
            Type Shape (1)
              Constructor Dot (1)
              Constructor Box (1)
              Field width :: Int (1)
              Field height :: Int (1)
            Synonym Shapes (1)
            Class Area (3)
              Method area :: a -> Int (2)
            Instance instance Area Shape (3)
              Method area (2)
                Constant w (1)
            Function total :: Shapes -> Int (5)
              Function go (1)
            Function planned :: Int (1)
        "#]],
    );
}

#[test]
fn a_broken_declaration_hides_no_other() {
    check(
        r"
            f x = (x +
            data = 3
            g = 2
        ",
        expect![[r#"
            Function f (1)
            Function g (1)
        "#]],
    );
}

#[test]
fn search_puts_close_matches_first() {
    check_search(
        r"
            --/ A.curry
            quickSort = 1
            data Sorted = Sorted
            --/ B.curry
            sort = 1
            shortest = 2
            other = 3
        ",
        "sort",
        expect![[r#"
            B:1: «sort» = 1
            A:2: data «Sorted» = Sorted
            A:2: data Sorted = «Sorted»
            A:1: «quickSort» = 1
            B:2: «shortest» = 2
        "#]],
    );
}
