use expect_test::{Expect, expect};

use crate::{fixture::Fixture, hover};

fn check(fixture: &str, expect: Expect) {
    let fixture = Fixture::new(fixture);
    let hover = hover(&fixture.db, fixture.position());
    expect.assert_eq(&hover.map(|it| it.markup.to_markdown()).unwrap_or_default());
}

#[test]
fn a_function_has_its_written_type_fixity_and_documentation() {
    check(
        r#"
            --/ Main.curry
            import Text
            both = "a" <$0> "b"
            --/ Text.curry
            infixr 6 <>
            type Text = String
            --- Joins two <texts>.
            --- @param a - the first
            (<>) :: Text -> Text -- of any length
                 -> Text
            (<>) external
        "#,
        expect![[r#"
            ```curry
            (<>) :: Text -> Text -> Text
            infixr 6 <>
            ```

            From `Text`.

            ---

            Joins two \<texts\>.
            - `a`: the first"#]],
    );
}

#[test]
fn a_use_shows_its_own_type_too() {
    check(
        r#"
            class Sized a where
              -- | How many parts it has.
              size :: a -> Int
            instance Sized [a] where size = length
            n = si$0ze "abc"
        "#,
        expect![[r#"
            ```curry
            size :: Sized a => a -> Int
            ```

            Here: `String -> Int`

            A method of `Sized`.

            ---

            How many parts it has."#]],
    );
}

#[test]
fn locals() {
    check(
        r#"f (x$0s, n) = take n xs ++ "!""#,
        expect![[r#"
        ```curry
        xs :: String
        ```"#]],
    );
    check(
        "f | x$0 =:= True = 1 where x free",
        expect![[r#"
            ```curry
            x :: Bool
            ```

            A free variable.

            Extra variables: the result has none, so R1 and R2 hold."#]],
    );
}

#[test]
fn members_of_types() {
    check(
        r"
            data Shape = Dot
                       | Box { wi$0dth :: Int -- ^ In pixels.
                             }
        ",
        expect![[r#"
            ```curry
            width :: Shape -> Int
            ```

            A field of `Shape`.

            ---

            In pixels."#]],
    );
    check(
        r"
            data Tree a = Leaf
                        --- An inner node.
                        | Node (Tree a) a (Tree a)
            t = No$0de
        ",
        expect![[r#"
            ```curry
            Node :: Tree a -> a -> Tree a -> Tree a
            ```

            ---

            An inner node."#]],
    );
}

#[test]
fn types_and_classes() {
    check(
        r"
            --- Terms of a small language.
            data Te$0rm a = Variable a | Number Int | Sum (Term a) (Term a) -- binary
              | Product (Term a) (Term a) deriving Eq
        ",
        expect![[r#"
            ```curry
            data Term a
              = Variable a
              | Number Int
              | Sum (Term a) (Term a)
              | Product (Term a) (Term a)
              deriving Eq
            ```

            A type of kind `* -> *`.

            ---

            Terms of a small language."#]],
    );
    check(
        r"
            class Functor f => Contai$0ner f where
              empty :: f a
              insert :: a -> f a -> f a
              insert _ c = c
        ",
        expect![[r#"
            ```curry
            class Functor f => Container f where
              empty :: f a
              insert :: a -> f a -> f a
            ```

            A class over `f :: * -> *`."#]],
    );
    check(
        "type Pa$0ir a = (a, a)",
        expect![[r#"
        ```curry
        type Pair a = (a, a)
        ```

        A type of kind `* -> *`."#]],
    );
}

#[test]
fn modules() {
    check(
        r"
            --/ Main.curry
            import qualified Data.Queue as Q
            q = $0Q.empty
            --/ Data/Queue.curry
            --- Queues.
            module Data.Queue where
            empty = []
        ",
        expect![[r#"
            ```curry
            module Data.Queue
            ```

            ---

            Queues."#]],
    );
}

#[test]
fn literals_wildcards_and_keywords() {
    check(
        r#"f x = x + length "" + 1$0"#,
        expect![[r#"
        ```curry
        1 :: Int
        ```"#]],
    );
    check(
        "f = not _$0",
        expect![[r#"
        ```curry
        _ :: Bool
        ```

        An anonymous free variable."#]],
    );
    check(
        "f x = fc$0ase x of True -> 1",
        expect![
            "`fcase` is flexible: it binds a free variable to each pattern in turn, and takes every alternative that matches."
        ],
    );
    check("f x = x -- a com$0ment", expect![[""]]);
}

#[test]
fn works_around_errors() {
    check(
        r"
            broken = (1 +
            illTyped x = not 'c' && x$0
        ",
        expect![[r#"
            ```curry
            x :: Bool
            ```"#]],
    );
    check(
        r"
            f :: Int -> Int
            f n = n$0 + (
        ",
        expect![[r#"
            ```curry
            n :: Int
            ```"#]],
    );
}
