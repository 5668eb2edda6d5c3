use expect_test::{Expect, expect};

use crate::{fixture::Fixture, rename};

/// Shows the edited files, which must have no new error, or the refusal.
fn check(new_name: &str, fixture: &str, expect: Expect) {
    let mut fixture = Fixture::new(fixture);
    let renaming = match rename(&fixture.db, &fixture.files, fixture.position(), new_name) {
        Ok(renaming) => renaming,
        Err(refusal) => return expect.assert_eq(&format!("refused: {refusal}")),
    };
    let errors = fixture.errors().len();
    let texts: Vec<_> =
        renaming.edits.iter().map(|(file, edits)| fixture.apply(*file, edits)).collect();
    let moved = renaming.moved.map(|(_, path)| format!("moved to {}\n", path.display()));
    expect.assert_eq(&(moved.unwrap_or_default() + &texts.join("--/\n")));
    assert!(fixture.errors().len() <= errors, "{:?}", fixture.errors());
}

#[test]
fn a_function_across_modules() {
    check(
        "twice",
        r"
            --/ Lib.curry
            module Lib (double) where
            double :: Int -> Int
            dou$0ble x = x + x
            --/ Main.curry
            import Lib (double)
            import qualified Lib as L
            four = double (L.double 1) where g double = double
        ",
        expect![[r#"
            module Lib (twice) where
            twice :: Int -> Int
            twice x = x + x
            --/
            import Lib (twice)
            import qualified Lib as L
            four = twice (L.twice 1) where g double = double
        "#]],
    );
}

#[test]
fn types_members_and_type_variables() {
    check(
        "Shape",
        r"
            data S$0 = S { side :: Int }
            instance Eq S where S a == S b = a == b
        ",
        expect![[r#"
            data Shape = S { side :: Int }
            instance Eq Shape where S a == S b = a == b
        "#]],
    );
    check(
        "edge",
        r"
            data S = S { si$0de :: Int } | R { side :: Int }
            grow s = s { side = side s + 1 }
        ",
        expect![[r#"
            data S = S { edge :: Int } | R { edge :: Int }
            grow s = s { edge = edge s + 1 }
        "#]],
    );
    check(
        "label",
        r"
            class Named a where name :: a -> String
            instance Named Int where na$0me = show
        ",
        expect![[r#"
            class Named a where label :: a -> String
            instance Named Int where label = show
        "#]],
    );
    check(
        "element",
        r"
            first, second :: [a$0] -> a
            first = head
            second = head . tail
            same :: a -> a
            same x = x
        ",
        expect![[r#"
            first, second :: [element] -> element
            first = head
            second = head . tail
            same :: a -> a
            same x = x
        "#]],
    );
}

#[test]
fn blocks_move_with_a_longer_or_shorter_name() {
    check(
        "counter",
        r"
            f n$0 = do print n
                     -- twice
                     case n of 0 -> return ()
                               _ -> let a = n
                                        b = n
                                    in print (a + b)
              where z = 1
        ",
        expect![[r#"
            f counter = do print counter
                           -- twice
                           case counter of 0 -> return ()
                                           _ -> let a = counter
                                                    b = counter
                                                in print (a + b)
              where z = 1
        "#]],
    );
    check(
        "m",
        r"
            ma$0inProgram = do print 1
                             print 2
                           >> print 3
        ",
        expect![[r#"
            m = do print 1
                   print 2
                  >> print 3
        "#]],
    );
    check(
        "longer",
        r"
            --/ Main.lcurry
            > f$0 = x + y where x = 1

            Prose.

            >		  y = 2
        ",
        expect![[r#"
            > longer = x + y where x = 1

            Prose.

            >                       y = 2
        "#]],
    );
}

#[test]
fn an_identifier_becomes_an_operator_and_back() {
    check(
        "<+>",
        r"
            infixl 6 `plus`
            plus :: Int -> Int -> Int
            pl$0us a b = a + b
            n = foldr Main.plus 0 [1`plus`2]
        ",
        expect![[r#"
            infixl 6 <+>
            (<+>) :: Int -> Int -> Int
            (<+>) a b = a + b
            n = foldr (Main.<+>) 0 [1<+>2]
        "#]],
    );
    check(
        "plus",
        r"
            (<+>) :: Int -> Int -> Int
            a <+$0> b = a + b
            n = foldr(<+>)0 (map (<+> 1) [1<+>2])
        ",
        expect![[r#"
            plus :: Int -> Int -> Int
            a `plus` b = a + b
            n = foldr plus 0 (map (`plus` 1) [1`plus`2])
        "#]],
    );
}

#[test]
fn a_default_rule_follows_its_function() {
    check(
        "g",
        r"
            {-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=defaultrules #-}
            f$0 0 = True
            f'default _ = False
        ",
        expect![[r#"
            {-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=defaultrules #-}
            g 0 = True
            g'default _ = False
        "#]],
    );
}

#[test]
fn a_module_moves_its_file() {
    check(
        "Util.Text",
        r#"
            --/ src/Main.curry
            module Main (module Data.Str) where
            import Data.S$0tr
            import qualified Data.Str as S
            f = Data.Str.up ++ S.up
            --/ src/Data/Str.curry
            module Data.Str where
            up = "A"
        "#,
        expect![[r#"
            moved to src/Util/Text.curry
            module Util.Text where
            up = "A"
            --/
            module Main (module Util.Text) where
            import Util.Text
            import qualified Util.Text as S
            f = Util.Text.up ++ S.up
        "#]],
    );
    check(
        "B",
        r"
            --/ A.curry
            module A$0 where
            --/ B.curry
            module B where
        ",
        expect!["refused: there is already a module `B`"],
    );
}

#[test]
fn an_alias_is_renamed_in_its_file_alone() {
    check(
        "List",
        r#"
            import qualified Data.List as L
            f = L$0.nub "aa"
        "#,
        expect![[r#"
            import qualified Data.List as List
            f = List.nub "aa"
        "#]],
    );
}

#[test]
fn captures_and_clashes_are_refused() {
    check(
        "y",
        r"f x$0 = \y -> x + y",
        expect![
            "refused: with the name `y`, `x` would be captured, or would clash with another name (Main.curry, line 1)"
        ],
    );
    check(
        "y",
        "f x$0 y = x",
        expect![
            "refused: with the name `y`, `y` would be captured, or would clash with another name (Main.curry, line 1)"
        ],
    );
    check(
        "map",
        "f g$0 = map g []",
        expect![
            "refused: with the name `map`, `map` would be captured, or would clash with another name (Main.curry, line 1)"
        ],
    );
    check(
        "Nothing",
        "f x$0 = 1",
        expect![
            "refused: with the name `Nothing`, `x` would be captured, or would clash with another name (Main.curry, line 1)"
        ],
    );
    check(
        "Int",
        "f :: a$0 -> a",
        expect![
            "refused: with the name `Int`, `a` would be captured, or would clash with another name (Main.curry, line 1)"
        ],
    );
    check(
        "g",
        r"
            f$0 0 = 1
            g 1 = 2
        ",
        expect![
            "refused: with the name `g`, `g` would be captured, or would clash with another name (Main.curry, line 2)"
        ],
    );
    check(
        "length",
        r#"
            --/ Lib.curry
            si$0ze = 1
            --/ Main.curry
            import Lib
            n = length "a"
        "#,
        expect![
            "refused: with the name `length`, `length` would be captured, or would clash with another name (Main.curry, line 2)"
        ],
    );
}

#[test]
fn harmless_shadowing_is_allowed() {
    check("map", "f x$0 = x + 1", expect!["f map = map + 1"]);
}

#[test]
fn bad_names_and_foreign_definitions_are_refused() {
    check("where", "f$0 = 1", expect!["refused: `where` is reserved"]);
    check("a b", "f$0 = 1", expect!["refused: `a b` is not an identifier or an operator"]);
    check("+", "data T$0 = T", expect!["refused: `+` is not an identifier"]);
    check("size", "f = len$0gth", expect!["refused: `length` belongs to the bundled library"]);
    check("x", "f = 1$0", expect!["refused: there is no known name here"]);
}

#[test]
fn works_in_a_broken_file() {
    check(
        "n",
        r"
            f x$0 = x + x
            g = (1 +
            h y = y +
        ",
        expect![[r#"
            f n = n + n
            g = (1 +
            h y = y +
        "#]],
    );
}

#[test]
fn names_in_pragmas_follow_their_definitions() {
    let module = r"
        {-# ASSUME loop xs = xs #-}
        loop (_ : xs) = loop xs
        {-# ASSUME size _ = zero #-}
        size xs = size xs
        {-# TABLE zero #-}
        zero = 'z'
    ";
    check(
        "+++",
        &module.replacen("loop", "lo$0op", 1),
        expect![[r#"
        {-# ASSUME (+++) xs = xs #-}
        (+++) (_ : xs) = (+++) xs
        {-# ASSUME size _ = zero #-}
        size xs = size xs
        {-# TABLE zero #-}
        zero = 'z'
    "#]],
    );
    check(
        "rest",
        &module.replacen("= xs", "= x$0s", 1),
        expect![[r#"
        {-# ASSUME loop rest = rest #-}
        loop (_ : xs) = loop xs
        {-# ASSUME size _ = zero #-}
        size xs = size xs
        {-# TABLE zero #-}
        zero = 'z'
    "#]],
    );
    check(
        "none",
        &module.replacen("zero", "ze$0ro", 1),
        expect![[r#"
        {-# ASSUME loop xs = xs #-}
        loop (_ : xs) = loop xs
        {-# ASSUME size _ = none #-}
        size xs = size xs
        {-# TABLE none #-}
        none = 'z'
    "#]],
    );
}
