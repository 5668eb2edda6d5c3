use expect_test::expect;

use super::{check, check_not_offered};

#[test]
fn a_choice_that_is_used_twice_stays_shared() {
    check(
        "Unfold",
        "import Nat\nf = $0double coin",
        expect![[r#"
        Unfold `double`
        f = let x = coin in add x x
    "#]],
    );
    check(
        "Unfold",
        "import Nat\nf x = $0double (add x coin)",
        expect![[r#"
        Unfold `double`
        f x = let x1 = add x coin in add x1 x1
    "#]],
    );
}

#[test]
fn a_value_is_copied() {
    check(
        "Unfold",
        "import Nat\nf n = S ($0double (S n))",
        expect![[r#"
        Unfold `double`
        f n = S (add (S n) (S n))
    "#]],
    );
}

#[test]
fn an_argument_does_not_move_under_a_lambda() {
    check(
        "Unfold",
        r"
        import Nat
        adder n = \m -> add n m
        f = map ($0adder coin) [Z, Z]
        ",
        expect![[r#"
            Unfold `adder`
            adder n = \m -> add n m
            f = map (let n = coin in \m -> add n m) [Z, Z]
        "#]],
    );
}

#[test]
fn an_anonymous_variable_stays_one_variable() {
    check(
        "Unfold",
        "
        same x = (x, x)
        f :: (Bool, Bool)
        f = $0same _
        ",
        expect![[r#"
            Unfold `same`
            same x = (x, x)
            f :: (Bool, Bool)
            f = let x = _ in (x, x)
        "#]],
    );
}

#[test]
fn a_whole_and_its_parts_stay_one_term() {
    check_not_offered(
        "Unfold",
        "
        import Nat
        g whole@(S n) = (whole, n)
        f = $0g (S coin)
        ",
    );
}

#[test]
fn several_rules_become_a_choice() {
    check(
        "Unfold",
        "import Nat\nf = S $0coin",
        expect![[r#"
        Unfold `coin`
        f = S (Z ? S Z)
    "#]],
    );
}

#[test]
fn a_call_must_select_its_rules() {
    check_not_offered("Unfold", "import Nat\nf x = $0add x Z");
    check_not_offered("Unfold", "import Nat\nf = map ($0add Z) []");
    check_not_offered(
        "Unfold",
        "
        g True _ = 1
        g _ True = 2
        f x = $0g x True
        ",
    );
    check_not_offered("Unfold", "g x x = 1\nf = $0g True False");
    check_not_offered(
        "Unfold",
        "
        g True = 1
        g'default _ = 2
        f = $0g True
        ",
    );
    check_not_offered("Unfold", "g x | x = 1\nf y = $0g y");
}

#[test]
fn parentheses_follow_fixities() {
    check(
        "Unfold",
        "
        minus a b = a - b
        f :: Int -> Int
        f x = 2 * $0minus (x * x) (x - 1)
        ",
        expect![[r#"
            Unfold `minus`
            minus a b = a - b
            f :: Int -> Int
            f x = 2 * (x * x - (x - 1))
        "#]],
    );
    check(
        "Unfold",
        "f :: [Int] -> Int\nf = $0flip foldr 0 (+)",
        expect![[r#"
        Unfold `flip`
        f :: [Int] -> Int
        f = foldr (+) 0
    "#]],
    );
}

#[test]
fn lists_give_their_tails() {
    check(
        "Unfold",
        "g (x : xs) = (x, xs)\nf = $0g [True, not True, False]",
        expect![[r#"
        Unfold `g`
        g (x : xs) = (x, xs)
        f = (True, [not True, False])
    "#]],
    );
}

#[test]
fn guards_and_where_become_if_and_let() {
    check(
        "Unfold",
        "
        g :: Int -> Int
        g n | n > top = top
            | otherwise = n
          where top = 9
        f :: Int -> Int
        f top = $0g top
        ",
        expect![[r#"
            Unfold `g`
            g :: Int -> Int
            g n | n > top = top
                | otherwise = n
              where top = 9
            f :: Int -> Int
            f top = let top1 = 9 in if top > top1 then top1 else top
        "#]],
    );
}

#[test]
fn a_local_function_is_unfolded_with_what_it_sees() {
    check(
        "Unfold",
        "f a = $0go True where go b = a && b",
        expect![[r#"
        Unfold `go`
        f a = a && True where go b = a && b
    "#]],
    );
    check_not_offered(
        "Unfold",
        r"
        f a = \a -> $0go a
          where go b = a && b
        ",
    );
}

#[test]
fn names_keep_their_meaning() {
    check_not_offered("Unfold", "g x = not x\nf not = $0g not");
    check_not_offered("Unfold", "import Nat (double, Nat (..))\nf = $0double Z");
}

#[test]
fn numbers_keep_their_type() {
    check_not_offered(
        "Unfold",
        "
        g :: Float -> String
        g x = show x
        f = $0g 1
        ",
    );
}

#[test]
fn blocks_keep_their_layout() {
    check(
        "Unfold",
        r#"
        greet name = do putStr "Hello, " -- no line break
                        putStrLn name
        main = do
          $0greet "you"
          if True then greet "me" else return ()
        "#,
        expect![[r#"
            Unfold `greet`
            greet name = do putStr "Hello, " -- no line break
                            putStrLn name
            main = do
              do putStr "Hello, " -- no line break
                 putStrLn "you"
              if True then greet "me" else return ()
        "#]],
    );
    check(
        "Unfold",
        "
        f :: Bool -> IO ()
        f x = $0id (return ()) >> do print x
                                   print x
        ",
        expect![[r#"
            Unfold `id`
            f :: Bool -> IO ()
            f x = return () >> do print x
                                  print x
        "#]],
    );
    check(
        "Unfold",
        "
        g x = case x of
          True -> 1
          False -> 2
        f :: Bool -> Int
        f y = z where z = $0g y
        ",
        expect![[r#"
            Unfold `g`
            g x = case x of
              True -> 1
              False -> 2
            f :: Bool -> Int
            f y = z where z = case y of
                            True -> 1
                            False -> 2
        "#]],
    );
}

#[test]
fn a_literate_file_keeps_its_bird_tracks() {
    check(
        "Unfold",
        "
        --/ Main.lcurry
        > g x = case x of True -> x

        Prose.

        >                 False -> x
        > longer y = $0g y
        ",
        expect![[r#"
            Unfold `g`
            > g x = case x of True -> x

            Prose.

            >                 False -> x
            > longer y = case y of True -> y

            Prose.

            >                      False -> y
        "#]],
    );
}
