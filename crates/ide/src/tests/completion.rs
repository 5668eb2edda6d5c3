use expect_test::{Expect, expect};

use haldi_semantics::Edit;

use crate::{Completion, Proximity, completions, fixture::Fixture};

/// Lists the items, but for keywords and what the Prelude gives where nothing of it is typed.
fn check(fixture: &str, expect: Expect) {
    let fixture = Fixture::new(fixture);
    let (db, position) = (&fixture.db, fixture.position());
    let Some(list) = completions(db, &fixture.files, position) else {
        return expect.assert_eq("none");
    };
    let typed = &position.file.text(db)[list.range];
    let is_short = list.items.len() < 16;
    let is_shown = |it: &&Completion| {
        let is_near = it.proximity <= Proximity::Module;
        it.label.starts_with(typed) && (is_short || is_near || !typed.is_empty())
    };
    let show = |it: &Completion| {
        let ty = it.detail.as_ref().map(|it| format!(" :: {it}")).unwrap_or_default();
        let import = it.import.as_ref().map(|it| format!(" (from {})", it.0)).unwrap_or_default();
        format!("{}{ty}{import}\n", it.text)
    };
    expect.assert_eq(&list.items.iter().filter(is_shown).map(show).collect::<String>());
}

fn check_edit(label: &str, fixture: &str, expect: Expect) {
    let mut fixture = Fixture::new(fixture);
    fixture.load("Data.List");
    let list = completions(&fixture.db, &fixture.modules, fixture.position()).unwrap();
    let item = list.items.into_iter().find(|it| it.label == label).unwrap();
    let import = item.import.map(|(_, edit)| edit);
    let edits: Vec<_> = import.into_iter().chain([Edit::replace(list.range, item.text)]).collect();
    expect.assert_eq(&fixture.apply(fixture.selection.file, &edits));
    assert_eq!(fixture.errors(), [""; 0]);
}

#[test]
fn locals_come_first_and_shadow() {
    check(
        r"
            foldTree :: Int
            foldTree = 1
            f :: Bool -> Char -> Int
            f folded foldr = fol$0
        ",
        expect![[r#"
            folded :: Bool
            foldr :: Char
            foldTree :: Int
            foldl :: (a -> b -> a) -> a -> [b] -> a
            foldl1 :: (a -> a -> a) -> [a] -> a
            foldr1 :: (a -> a -> a) -> [a] -> a
        "#]],
    );
}

#[test]
fn locals_where_nothing_is_typed() {
    check(
        r"
            f :: Maybe Int -> Bool -> Int
            f (Just n) True = $0
              where m = n
        ",
        expect![[r#"
            m :: Int
            n :: Int
            f :: Maybe Int -> Bool -> Int
        "#]],
    );
    check(
        r"
            main :: IO ()
            main = do
              line <- getLine
              $0
              later <- getLine
              return ()
        ",
        expect![[r#"
            line :: String
            main :: IO ()
        "#]],
    );
    check(
        r"
            data T = T Int
            instance Show T where show (T n) = $0
        ",
        expect![[r#"
            n :: Int
            T :: Int -> T
        "#]],
    );
}

#[test]
fn in_broken_code() {
    check(
        "
        --/ Main.lcurry
        Prose, and é.

        > data T = A | B T
        > f :: T -> T -> T
        > f A (B inner) = $0
        > g = (
        ",
        expect![[r#"
            inner :: T
            A :: T
            B :: T -> T
            f :: T -> T -> T
            g :: ?
        "#]],
    );
    check(
        r"
            f :: Int -> Int
            f count = negate (cou$0
        ",
        expect![[r#"
            count :: Int
        "#]],
    );
    check(
        r"
            f :: Int -> Int
            f count = if cou$0
        ",
        expect![[r#"
            count :: Int
        "#]],
    );
    check(
        r"
            f :: [Int] -> [Int]
            f items = [ite$0 | item <- items]
        ",
        expect![[r#"
            item :: Int
            items :: [Int]
            iterate :: (a -> a) -> a -> [a]
        "#]],
    );
}

#[test]
fn a_keyword_may_start_a_name() {
    check(
        "f index = in$0",
        expect![[r#"
        index :: a
        in
    "#]],
    );
}

#[test]
fn qualified_names() {
    check(
        r"
            --/ Main.curry
            import qualified Data.Queue as Q
            f = Q.$0
            --/ Data/Queue.curry
            module Data.Queue (Queue, empty, (|>)) where
            data Queue a = Q [a]
            empty = Q []
            Q xs |> x = Q (xs ++ [x])
        ",
        expect![[r#"
            empty :: Queue a
            |> :: Queue a -> a -> Queue a
        "#]],
    );
    check(
        r"
            --/ Main.curry
            import Data.Queue
            f = Data.$0
            --/ Data/Queue.curry
            module Data.Queue where
        ",
        expect![[r#"
            Queue
        "#]],
    );
}

#[test]
fn operators() {
    check(
        "f a b = a =:$0 b",
        expect![[r#"
        =:<<= :: Data a => a -> a -> Bool
        =:<= :: Data a => a -> a -> Bool
        =:= :: Data a => a -> a -> Bool
    "#]],
    );
}

#[test]
fn types_classes_and_patterns() {
    check("data T = T Int deri$0", expect!["deriving\n"]);
    check(
        r"
            data Ordinal = First
            f :: Ordn -> Ord$0
        ",
        expect![[r#"
            Ordn
            Ordinal
            Ord
            Ordering
        "#]],
    );
    check(
        "data T = T deriving (Eq, Sh$0)",
        expect![[r#"
        Show
    "#]],
    );
    check(
        r"
            data Colour = Red | Rose
            f c = case c of R$0
        ",
        expect![[r#"
            Red :: Colour
            Rose :: Colour
            Right :: b -> Either a b
        "#]],
    );
    check(
        r"
            data Colour = Red
            f :: a -> $0
        ",
        expect![[r#"
            a
            Colour
        "#]],
    );
}

#[test]
fn fields() {
    check(
        r#"
            data P = P { name :: String, age :: Int } | Q { other :: Int }
            p = P { name = "", $0 }
        "#,
        expect![[r#"
            age :: P -> Int
        "#]],
    );
    check(
        r"
            data P = P { name :: String, age :: Int }
            f p = p { a$0 }
        ",
        expect![[r#"
            age :: P -> Int
        "#]],
    );
    check(
        r"
            data P = P { name :: String, age :: Int }
            f P { $0
        ",
        expect![[r#"
            age :: P -> Int
            name :: P -> String
        "#]],
    );
}

#[test]
fn imports_and_exports() {
    check(
        r"
            --/ Main.curry
            import Data.$0
            --/ Data/Queue.curry
            module Data.Queue where
            --/ Other.curry
        ",
        expect![[r#"
            Data.Queue
        "#]],
    );
    check(
        r"
            --/ Main.curry
            import Lib (one, $0
            --/ Lib.curry
            data T = A | B
            one = 'a'
            x % _ = not x
        ",
        expect![[r#"
            (%) :: Bool -> a -> Bool
            T
            one :: Char
        "#]],
    );
    check(
        r"
            --/ Main.curry
            import Lib (T($0))
            --/ Lib.curry
            data T = A | B
            data U = C
        ",
        expect![[r#"
            A :: T
            B :: T
        "#]],
    );
    check(
        "import Data.List $0",
        expect![[r#"
        as
        hiding
    "#]],
    );
    check(
        r"
            module Main (ma$0) where
            main = 'a'
        ",
        expect![[r#"
            main :: Char
        "#]],
    );
}

#[test]
fn pragmas() {
    check(
        "{-# $0",
        expect![[r#"
        ASSUME
        LANGUAGE
        LTL
        OPTIONS_CYMAKE
        OPTIONS_FRONTEND
        TABLE
    "#]],
    );
    check(
        "{-# LANGUAGE CPP, Fun$0 #-}",
        expect![[r#"
        FunctionalDependencies
        FunctionalPatterns
    "#]],
    );
}

#[test]
fn the_start_of_a_declaration() {
    check(
        r"
            insert :: Int -> Int
            ins$0
        ",
        expect![[r#"
            insert :: Int -> Int
            instance
        "#]],
    );
    check(
        r"
            data T = T
            instance Ord T where
              comp$0
        ",
        expect![[r#"
            compare :: Ord a => a -> a -> Ordering
        "#]],
    );
    check(
        "f = x where x fr$0",
        expect![[r#"
        free
    "#]],
    );
}

#[test]
fn nothing_in_comments_strings_and_new_names() {
    check("f = 1 -- ma$0", expect!["none"]);
    check(r#"f = "ma$0""#, expect!["none"]);
    check("data Ma$0", expect!["none"]);
}

#[test]
fn a_name_that_is_not_imported_brings_its_import() {
    check_edit(
        "nub",
        r#"f = nu$0 "aa""#,
        expect![[r#"
        import Data.List (nub)

        f = nub "aa""#]],
    );
    check_edit(
        "nub",
        r#"
            import Data.List (sort)
            f = sort (nu$0 "aa")
        "#,
        expect![[r#"
            import Data.List (sort, nub)
            f = sort (nub "aa")
        "#]],
    );
    check_edit(
        "nub",
        r#"f = List.$0 "aa""#,
        expect![[r#"
        import qualified Data.List as List

        f = List.nub "aa""#]],
    );
}
