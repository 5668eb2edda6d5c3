use expect_test::expect;

use super::{Fixture, budget, compare};

const GAME: &str = "\
data Nat = Z | S Nat
data Reward = Prize | Sorry

coinflip :: Nat -> Reward
coinflip (S x) = coinflip x
coinflip Z     = Prize
coinflip Z     = Sorry

coinflip'spec :: Nat -> Reward
coinflip'spec n = case n of
  S m -> case m of { Z -> Prize; _ -> Sorry }
  _ -> Sorry
";

#[test]
fn the_coin_game_in_curry() {
    let game = Fixture::new("curry", GAME, None);
    let semantics = game.comparison.semantics(&budget()).specification.join("\n");
    expect![[r#"
        coinflip Z = Sorry
        coinflip (S Z) = Prize
        coinflip (S (S ^x)) = Sorry
        wrong-rule at coinflip Z     = Prize
          `coinflip Z` gives `Prize` and `Sorry`, but its specification gives `Sorry`
          This rule gives `Prize`.
        wrong-rule at coinflip (S x) = coinflip x
          `coinflip (S Z)` gives `Prize` and `Sorry`, but its specification gives `Prize`
          Even if the calls on its right side are right, this rule gives `Sorry`. No rule covers `coinflip (S Z) = Prize`.
        -coinflip (S x) = coinflip x
        -coinflip Z     = Prize
        +coinflip (S Z) = Prize
        there is no value for `coinflip (S (S x))`, where the specification has one: `coinflip (S (S Z))` has no value, but its specification gives `Sorry`"#]].assert_eq(&format!("{semantics}\n{}{}", game.findings(), game.unfolded()));
}

#[test]
fn lists_guards_and_local_definitions() {
    let text = "\
rev :: [a] -> [a]
rev [] = []
rev (x:xs) | null xs   = [x]
           | otherwise = x : rest
  where rest = rev xs

rev'spec :: [a] -> [a]
rev'spec xs = go xs []
  where go []     done = done
        go (y:ys) done = go ys (y : done)
";
    expect![[r#"
        wrong-rule at rev (x:xs) | null xs   = [x]
                   | otherwise = x : rest
          where rest = rev xs
          `rev [0,1]` gives `[0,1]`, but its specification gives `[1,0]`
          Even if the calls on its right side are right, this rule gives `[0,1]`. No rule covers `rev [0,1] = [1,0]`.
    "#]].assert_eq(&Fixture::new("curry", text, None).findings());
    assert_eq!(
        Fixture::new("curry", &text.replace("x : rest", "rest ++ [x]"), None).findings(),
        ""
    );
}

#[test]
fn an_endless_list_is_compared_by_its_start() {
    let text = "\
data Nat = Z | S Nat
from n = n : from (S (S n))
from'spec n = n : from'spec (S n)
";
    expect![[r#"
        wrong-rule at from n = n : from (S (S n))
          `from Z` gives `Z : S (S Z) : S (S (S …)) : S (S …) : S … : … : …`, but its specification gives `Z : S Z : S (S Z) : S (S …) : S … : … : …`
          Even if the calls on its right side are right, this rule gives `Z : S (S Z) : S (S (S …)) : S (S …) : S … : … : …`. No rule covers `from Z = Z : S Z : S (S Z) : S (S …) : S … : … : …`.
    "#]].assert_eq(&Fixture::new("curry", text, None).findings());
}

#[test]
fn an_unused_binding_is_not_evaluated() {
    let text = "\
name :: Bool -> String
name b = fst (if b then \"yes\" else \"on\", unused) where unused = loop b
loop :: Bool -> Bool
loop b = loop b
name'spec :: Bool -> String
name'spec True = \"yes\"
name'spec False = \"no\"
";
    let message = "`name False` gives `\"on\"`, but its specification gives `\"no\"`";
    assert!(Fixture::new("curry", text, None).findings().contains(message));
}

#[test]
fn arithmetic_higher_order_and_preconditions_are_left_alone() {
    for text in [
        "f, f'spec :: Int -> Int\nf x = x + 1\nf'spec x = x",
        "f xs = map not xs\nf'spec xs = xs ++ [True]",
        "f x = not x\nf'spec x = x && True\nf'pre _ = False",
    ] {
        assert!(compare("curry", text, None).is_none(), "{text}");
    }
}
