use expect_test::{Expect, expect};

use crate::{fixture::Fixture, quick_fixes};

/// Lists the fixes, and applies the first whose title starts so. No error may be left.
fn check(title: &str, fixture: &str, expect: Expect) {
    let mut fixture = Fixture::new(fixture);
    fixture.load("Data.List");
    let fixes = quick_fixes(&fixture.db, &fixture.modules, fixture.selection);
    let mut fixes = fixes.into_iter().map(|it| it.fix).filter(|it| it.title.starts_with(title));
    let Some(fix) = fixes.next() else { return expect.assert_eq("") };
    let others: String = fixes.map(|it| format!("or: {}\n", it.title)).collect();
    let text = fixture.apply(fixture.selection.file, &fix.edits);
    expect.assert_eq(&format!("{}\n{others}{text}", fix.title));
    assert_eq!(fixture.errors(), [""; 0]);
}

#[test]
fn imports_go_where_imports_belong() {
    check(
        "Import",
        r#"
            {-# LANGUAGE FlexibleContexts #-}
            --- Documentation.
            f = nu$0b "aa"
        "#,
        expect![[r#"
            Import `nub` from `Data.List`
            {-# LANGUAGE FlexibleContexts #-}
            import Data.List (nub)

            --- Documentation.
            f = nub "aa"
        "#]],
    );
    check(
        "Import",
        r#"
            module Main where -- the program

            f = nu$0b "aa"
        "#,
        expect![[r#"
            Import `nub` from `Data.List`
            module Main where -- the program

            import Data.List (nub)

            f = nub "aa"
        "#]],
    );
    check(
        "Import",
        r#"
            import Data.Char -- for later
            f = "ab" \$0\ "a"
        "#,
        expect![[r#"
            Import `\\` from `Data.List`
            import Data.Char -- for later
            import Data.List ((\\))
            f = "ab" \\ "a"
        "#]],
    );
    check(
        "Import",
        r#"
            import Data.List (sort)
            f = sort (nu$0b "aa")
        "#,
        expect![[r#"
            Import `nub` from `Data.List`
            import Data.List (sort, nub)
            f = sort (nub "aa")
        "#]],
    );
    check(
        "Import",
        r#"
            --/ Main.lcurry
            Prose.

            > f = nu$0b "aa"
        "#,
        expect![[r#"
            Import `nub` from `Data.List`
            Prose.

            > import Data.List (nub)

            > f = nub "aa"
        "#]],
    );
}

#[test]
fn imports_of_qualified_names_types_and_constructors() {
    check(
        "Import",
        r#"
            --/ Main.curry
            f = List.nu$0b "aa"
            --/ Bag.curry
            nub x = x
        "#,
        expect![[r#"
            Import `Data.List` as `List`
            or: Import `Bag` as `List`
            import qualified Data.List as List

            f = List.nub "aa"
        "#]],
    );
    check(
        "Import",
        r"
            --/ Main.curry
            f :: Col$0our -> Int
            f _ = 1
            --/ Colours.curry
            data Colour = Red
        ",
        expect![[r#"
            Import `Colour` from `Colours`
            import Colours (Colour)

            f :: Colour -> Int
            f _ = 1
        "#]],
    );
    check(
        "Import",
        r"
            --/ Main.curry
            f = Re$0d
            --/ Colours.curry
            data Colour = Red
        ",
        expect![[r#"
            Import `Red` from `Colours`
            import Colours (Colour(..))

            f = Red
        "#]],
    );
}

#[test]
fn no_import_makes_a_cycle() {
    check(
        "Import",
        r"
            --/ Main.curry
            f = hel$0per
            --/ User.curry
            import Main
            helper = 1
        ",
        expect![[""]],
    );
}

#[test]
fn signatures() {
    check(
        "Add the signature",
        r"
            --- Squares.
            squ$0are x = x * x
        ",
        expect![[r#"
            Add the signature `square :: Num a => a -> a`
            --- Squares.
            square :: Num a => a -> a
            square x = x * x
        "#]],
    );
    check(
        "Add the signature",
        "xs +$0++ ys = xs ++ ' ' : ys",
        expect![[r#"
        Add the signature `(+++) :: String -> String -> String`
        (+++) :: String -> String -> String
        xs +++ ys = xs ++ ' ' : ys"#]],
    );
    check(
        "Add the signature",
        r#"
            f s = go s where g$0o t = t ++ "!"
        "#,
        expect![[r#"
            Add the signature `go :: String -> String`
            f s = go s where go :: String -> String
                             go t = t ++ "!"
        "#]],
    );
    check(
        "Add the signature",
        "f = let { n$0 = 'c' } in n",
        expect![[r#"
        Add the signature `n :: Char`
        f = let { n :: Char; n = 'c' } in n"#]],
    );
    check("Add the signature", "f x = y where y$0 = x", expect![[""]]);
}

#[test]
fn a_stub_from_a_signature() {
    check(
        "Add a rule",
        r"
            me$0rge :: (a -> a -> Bool) -> [a] -> [a] -> Int -> Maybe a -- later
        ",
        expect![[r#"
            Add a rule for `merge`
            merge :: (a -> a -> Bool) -> [a] -> [a] -> Int -> Maybe a -- later
            merge f xs xs2 n = failed
        "#]],
    );
    check(
        "Add a rule",
        "(<$0+>) :: Int -> Int -> Int",
        expect![[r#"
        Add a rule for `<+>`
        (<+>) :: Int -> Int -> Int
        n <+> n2 = failed"#]],
    );
    check(
        "Add a rule",
        r"
            do$0ne :: Int
            done = 1
        ",
        expect![[""]],
    );
}

#[test]
fn missing_methods() {
    check(
        "Add the missing methods",
        r#"
            class Shape a where
              area, girth :: a -> Int
              name :: a -> String
              name _ = ""
            instance Sha$0pe Bool
        "#,
        expect![[r#"
            Add the missing methods
            class Shape a where
              area, girth :: a -> Int
              name :: a -> String
              name _ = ""
            instance Shape Bool where
              area x = failed
              girth x = failed
        "#]],
    );
    check(
        "Add the missing methods",
        r"
            class Shape a where area, girth :: a -> Int
            instance Sha$0pe Bool where
                area _ = 1
        ",
        expect![[r#"
            Add the missing methods
            class Shape a where area, girth :: a -> Int
            instance Shape Bool where
                area _ = 1
                girth x = failed
        "#]],
    );
}

#[test]
fn a_near_name() {
    check(
        "",
        r"
            f :: [a] -> Int
            f xs = leng$0ht xs
        ",
        expect![[r#"
            Change to `length`
            f :: [a] -> Int
            f xs = length xs
        "#]],
    );
}

#[test]
fn a_free_variable_and_missing_cases() {
    check(
        "Declare",
        "last' xs | _ ++ [x$0] =:= xs = x",
        expect![[r#"
        Declare `x` as a free variable
        last' xs | _ ++ [x] =:= xs = x
         where x free"#]],
    );
    check(
        "Add the missing cases",
        "
        data Nat = Z | S Nat
        leq :: Nat -> Nat -> Bool
        le$0q Z _ = True
        ",
        expect![[r#"
            Add the missing cases
            data Nat = Z | S Nat
            leq :: Nat -> Nat -> Bool
            leq Z _ = True
            leq (S _) _ = failed
        "#]],
    );
}

/// The completion in section 3.2 of López-Fraguas and Sánchez-Hernández.
#[test]
fn a_guard_that_may_not_hold_is_no_missing_case() {
    check(
        "Add the missing cases",
        "
        starts :: [Int] -> [Int] -> Bool
        sta$0rts [] _ = True
        starts (x : xs) (y : ys) | x == y = starts xs ys
        ",
        expect![[r#"
            Add the missing cases
            starts :: [Int] -> [Int] -> Bool
            starts [] _ = True
            starts (x : xs) (y : ys) | x == y = starts xs ys
            starts (_ : _) [] = failed
        "#]],
    );
}

#[test]
fn unused_imports() {
    check(
        "Remove",
        "
        import Data.Li$0st -- for later
        f = 1
        ",
        expect![[r#"
            Remove the unused import of `Data.List`
            f = 1
        "#]],
    );
    check(
        "Remove",
        "
        import Data.List (nu$0b, sort)
        f = sort [1]
        ",
        expect![[r#"
            Remove `nub` from the import
            import Data.List (sort)
            f = sort [1]
        "#]],
    );
    check(
        "Remove",
        "
        --/ Main.curry
        import Inst$0ances
        f = show not
        --/ Instances.curry
        instance Show (a -> b) where show _ = []
        ",
        expect![[""]],
    );
}

#[test]
fn unused_functions_and_locals() {
    check(
        "Remove",
        "
        {-# OPTIONS_FRONTEND -Wall #-}
        module Main (kept) where
        kept, gone :: Bool -> Int
        kept _ = 1 -- stays
        --- Goes.
        go$0ne True = 1
        gone False = 0
        ",
        expect![[r#"
            Remove `gone`
            {-# OPTIONS_FRONTEND -Wall #-}
            module Main (kept) where
            kept :: Bool -> Int
            kept _ = 1 -- stays
        "#]],
    );
    check(
        "Remove",
        "f = 1 where unu$0sed = 2",
        expect![[r#"
        Remove `unused`
        f = 1"#]],
    );
}

#[test]
fn a_clash_with_the_prelude_is_hidden() {
    let rule = "go _ _ = [] |> wait 1 <|$0> wait 2";
    check(
        "Add `import",
        &format!("import Control.Embedded\n{rule}"),
        expect![[r#"
        Add `import Prelude hiding ((<|>))`
        import Control.Embedded
        import Prelude hiding ((<|>))
        go _ _ = [] |> wait 1 <|> wait 2"#]],
    );
    check(
        "Hide",
        &format!("import Prelude hiding (map)\nimport Control.Embedded\n{rule}"),
        expect![[r#"
            Hide `(<|>)` of the Prelude
            import Prelude hiding (map, (<|>))
            import Control.Embedded
            go _ _ = [] |> wait 1 <|> wait 2"#]],
    );
    check(
        "Hide",
        &format!("import Prelude\nimport Control.Embedded\n{rule}"),
        expect![[r#"
        Hide `(<|>)` of the Prelude
        import Prelude hiding ((<|>))
        import Control.Embedded
        go _ _ = [] |> wait 1 <|> wait 2"#]],
    );
}

#[test]
fn what_the_brick_cannot_do_is_marked() {
    let fixture = Fixture::new("import Control.Embedded\ngo _ _ = [] |> wait $040000");
    let marks = crate::diagnostics(&fixture.db, fixture.selection.file);
    assert!(marks.iter().any(|it| it.code == haldi_semantics::Code::RcxOverflow), "{marks:?}");
}
