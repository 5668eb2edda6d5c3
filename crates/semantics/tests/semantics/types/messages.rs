//! The labels, notes and fixes of type errors.

use expect_test::expect;

use crate::fixture::{check_errors, check_fix};

#[test]
fn a_mismatch_says_where_both_types_come_from() {
    check_errors(
        r#"
        greet :: Int -> String
        greet age = "You are " ++ age
        initial name = let first = head name in (first == 'a', not first)
        "#,
        expect![],
    );
}

#[test]
fn a_rule_that_defies_its_signature_lines_later_is_reported_at_its_head() {
    check_errors(
        r#"
        describe :: Int -> String
        describe n =
          if n > 0
            then 'y'
            else 'n'
        "#,
        expect![],
    );
}

#[test]
fn the_wrong_number_of_arguments() {
    check_errors(
        r#"
        few = length (map not)
        many = print length "abc"
        short :: Int -> Int -> Int
        short x = x
        "#,
        expect![],
    );
}

#[test]
fn habits_from_haskell() {
    check_errors(
        "
        next :: Integer -> Integer
        next n = n + 1
        mean :: [Int] -> Int
        mean xs = foldr (+) 0 xs / length xs
        ",
        expect![],
    );
}

#[test]
fn why_a_type_has_no_data_instance() {
    check_errors(
        "
        data Action = Action (Int -> Int)
        guess :: Action
        guess = x where x free
        ",
        expect![],
    );
}

#[test]
fn two_types_of_one_name() {
    check_errors(
        "
        import qualified Other
        data T = T
        t :: T
        t = Other.T
        --- Other.curry
        data T = T
        ",
        expect![],
    );
}

#[test]
fn adds_a_constraint() {
    let title = "Add the constraint";
    check_fix("f :: (a -> a) -> a -> Bool\nf g x = g x == x", title, expect![]);
    check_fix("f :: (a -> Bool)\nf x = x == x", title, expect![]);
    check_fix("f :: Eq a => a -> String\nf x = show (x == x, x)", title, expect![]);
    check_fix("f :: (Eq a) => a -> a\nf x | x == x = _", title, expect![]);
    check_fix("data B a = B a\ninstance Eq (B a) where B x == B y = x == y", title, expect![]);
}

#[test]
fn derives_a_class() {
    check_fix("data T = A | B -- two\nf = show A", "Derive", expect![]);
    check_fix("data T = A deriving Eq\nf = show A", "Derive", expect![]);
    check_fix("data T = A deriving ()\nf = show A", "Derive", expect![]);
    check_fix("data T = A deriving (Show, Ord)", "Derive", expect![]);
}

#[test]
fn enables_an_extension() {
    check_fix("class C a\ninstance C String", "Add `{-#", expect![]);
}
