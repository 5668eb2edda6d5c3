//! `Control.Search.Negation`, with the examples of López-Fraguas and Sánchez-Hernández on failure,
//! and of Muñoz, Mariño and Moreno-Navarro on quantifiers.

use expect_test::{Expect, expect};
use haldi_machine::{Options, Search};

use crate::fixture::{Fixture, PEANO, check_with};

const PROGRAM: &str = "
data Colour = Red | Green | Blue
data Box a = Box a a
newtype Flag = Flag Bool
coin = Z ? S Z
loop = loop
isZ Z = True
prefix [] _ = True
prefix (x : xs) (y : ys) | x =?= y = prefix xs ys
fprefix xs ys = if fails (prefix xs ys) then False else True
guarded [] _ = True
guarded (x : xs) (y : ys) | x == y = guarded xs ys
same Z Z = True
same (S x) (S y) = same x y
lesser Z (S _) = True
lesser (S x) (S y) = lesser x y
isEven Z = True
isEven (S (S n)) = isEven n
member x (y : ys) = x =:= y ? member x ys
final (_ ++ [x]) = x
digit :: Int -> Char
digit 0 = 'o'
digit 1 = 'i'
withArgument x = (fails (isZ x), x)
distinct x y z = x =/= y & y =/= z & x =/= z
";

fn module() -> String {
    format!("import Control.Search.Negation\nimport Control.Search.Unsafe\n{PEANO}{PROGRAM}")
}

#[track_caller]
fn check(expect: Expect) {
    check_with(Search::DepthFirst, &module(), expect);
}

#[test]
fn prefix_has_four_answers() {
    let answers = expect![[r#"
        fprefix xs [y :: Nat] where xs, y free ==> {xs=[], y=y} True | {xs=[y], y=y} True | {xs=y:_a:_b, y=y} False | {xs=_a:_b, y=y, y /= _a} False
        fails (guarded xs [y :: Int]) where xs, y free ==> {xs=[], y=y} False | {xs=[y], y=y} False | {xs=y:_a:_b, y=y} True | {xs=_a:_b, y=y, y /= _a} True
        fails (prefix (x : xs) ([] :: [Nat])) where x, xs free ==> {x=x, xs=xs} True
    "#]];
    check(answers);
}

#[test]
fn equality_by_rules_has_endless_answers() {
    let answers =
        Fixture::new(&module()).run("fails (same x y) where x, y free", Options::default());
    assert_eq!(answers.matches(" | ").count(), 9, "{answers}");
}

#[test]
fn a_clash_outranks_failure() {
    check(expect![[r#"
        S Z =?= S failed ==> <Failure>
        (failed :: Nat, Z) =?= (Z, S Z) ==> False
        (isZ (S Z), Z) =?= (True, S Z) ==> False
        x =?= S failed where x free ==> {x=Z} False
        fails [failed :: Nat] ==> False
        fails (S Z =?= S failed) ==> True
        [1 ..] =?= [1, 3 :: Int] ==> False
    "#]]);
}

#[test]
fn equality_answers_with_constraints() {
    check(expect![[r#"
        x =?= S Z where x free ==> {x=S Z} True | {x=x, x /= S Z} False
        x =?= S x where x free ==> {x=x} False
        (x, y) =/= (1 :: Int, 'a') where x, y free ==> {x=1, y=y, y /= 'a'} True | {x=x, y=y, x /= 1} True
        x =/= "ab" where x free ==> {x=x, x /= "ab"} True
        x =/= 1.5 & x =:= 1.5 where x free ==> <Failure>
        x =/= Z & leq x (S Z) where x free ==> {x=S Z} True
        x =/= (y :: Nat) & x =:= y where x, y free ==> <Failure>
        x =/= y & x =:= [a, b] & y =:= [1, 2 :: Int] where x, y, a, b free ==> {x=[a,b], y=[1,2], a=a, b=b, (a,b) /= (1,2)} True
        x =/= (1 :: Int) & x =/= 1 & (let z free in x =/= z) where x free ==> {x=x, x /= 1} True
        let x free in x =/= 'a' &> Just x where y = Z ==> {_a /= 'a'} Just _a
        x =/= Z & x =:<= id Z where x free ==> <Failure>
        x + 1 =:= (y :: Int) & x =/= 1 & y =/= 3 & x =:= (1 ? 2 ? 3) where x, y free ==> {x=3, y=4} True
    "#]]);
}

#[test]
fn finite_types_are_known() {
    check(expect![[r#"
        x =/= True & x =/= False where x free ==> <Failure>
        x =/= Red where x free ==> {x=Green} True | {x=Blue} True
        distinct x y (z :: Bool) where x, y, z free ==> <Failure>
        distinct Red y z where y, z free ==> {y=Green, z=Blue} True | {y=Blue, z=Green} True
        x =/= (y :: ()) where x, y free ==> <Failure>
        x =/= Nothing & x =/= Just True where x free ==> {x=Just False} True
        x =/= Flag True where x free ==> {x=Flag False} True
        x =/= (y :: Box ()) where x, y free ==> <Failure>
        distinct x y z & [x, y, z] =:= [[a], [b], [c :: Bool]] where x, y, z, a, b, c free ==> <Failure>
        fails (x =:= y) & x =:= Red & y =/= Green where x, y free ==> {x=Red, y=Blue} True
    "#]]);
}

#[test]
fn variables_from_outside_are_split_and_its_own_are_not() {
    check(expect![[r#"
        fails (isZ x) where x free ==> {x=Z} False | {x=S _a} True
        fails (let y free in x =:= S y) where x free ==> {x=Z} True | {x=S _a} False
        fails (member x [1, 2 :: Int]) where x free ==> {x=1} False | {x=2} False | {x=x, x /= 1, x /= 2} True
        fails (digit n) where n free ==> {n=0} False | {n=1} False | {n=n, n /= 0, n /= 1} True
        fails (if n == (3 :: Int) then failed else ()) where n free ==> {n=3} True | {n=n, n /= 3} False
        fails (case c of Green -> ()) where c free ==> {c=Red} True | {c=Green} False | {c=Blue} True
        fails (final xs =:= Z) & xs =:= [_] where xs = [x]; x free ==> {x=S _a} True
        fails (never (isZ x)) where x free ==> {x=Z} True | {x=S _a} False
        never (let z free in z =/= x & z =/= (y :: Bool)) where x, y free ==> {x=False, y=True} True | {x=True, y=False} True
        never (let z free in z =/= x & z =:= (y :: Nat)) where x, y free ==> {x=x, y=x} True
        allValues (fails (isZ x)) =:= [b] & x =:= Z where x, b free ==> {x=Z, b=False} True
    "#]]);
}

#[test]
fn choices_outside_stay_outside() {
    check(expect![[r#"
        fails (isZ coin) ==> False
        fails $ isZ coin ==> False
        withArgument coin ==> (False,Z) | (True,S Z)
        withArgument (id unknown) ==> (False,Z) | (True,S _a)
        let x = coin in fails (isZ x) ==> False | True
        let x = coin in fails (x =:= Z) &> add x x ==> S (S Z)
        let xs = map id [Z, coin] in (fails (solve (all isZ xs)), xs) ==> (False,[Z,Z]) | (True,[Z,S Z])
        let r = coin =:= Z in fails r ==> False | True
        let r = (True ? False) && member x [Z] in fails r where x free ==> {x=Z} False | {x=S _a} True | {x=x} True | {x=x} False
        map fails [isZ Z, isZ (S Z)] ==> [False,True]
        let x = coin in fails (never (isZ x)) ==> True | False
        let x = loop in fails (const Z x) ==> False
    "#]]);
}

#[test]
fn a_lazy_argument_is_evaluated_once() {
    let options = Options { max_steps: Some(200_000), ..Options::default() };
    let goal = "let xs = [1 .. 5000 :: Int] in fails (member 0 xs)";
    assert_eq!(Fixture::new(&module()).run(goal, options), "True");
}

#[test]
fn waiting_errors_and_limits_are_not_failure() {
    check(expect![[r#"
        fails (solve (n > (0 :: Int))) where n free ==> <Suspension>
        fails (solve (n > (0 :: Int))) & n =:= 0 where n free ==> {n=0} True
        fails (error "no" :: Nat) ==> <Error("no")>
    "#]]);
    let options = Options { max_steps: Some(1_000), ..Options::default() };
    assert_eq!(Fixture::new(&module()).run("fails (loop :: Nat)", options), "<Limit(Steps(1000))>");
}

#[test]
fn forall_proves_refutes_or_does_not_know() {
    check(expect![[r#"
        forall isEven ==> Counterexample (S Z)
        forall (\x -> y =:= x ? lesser y x) where y free ==> {y=Z} Proved | {y=S _a} Counterexample Z
        forall (\x -> leq Z x) ==> Proved
        forall (\(a, b) -> (a && b) == (b && a)) ==> Proved
        forall (\x -> x =/= Z) ==> Counterexample Z
        forall (\x -> x =/= (1000000 :: Int)) ==> Counterexample 1000000
        forall (\x -> member x [0, 1 :: Int]) ==> Counterexample 2
        forall (\(x, y) -> x =:= (y :: ())) ==> Proved
        forall (\s -> s =:= reverse (s :: String)) ==> Counterexample "ab"
        forall (\x -> let y free in x =/= (y :: Colour)) ==> Proved
        forall (\n -> n * n > (n :: Int)) ==> Counterexample 1
        forallWithin 2000 (\n -> n * n >= (n :: Int)) ==> Unknown
        forallWithin 2000 (\x -> leq x x) ==> Unknown
        forallWithin 2000 (\b -> b || loop) ==> Unknown
        forallWithin (-1) isZ ==> Unknown
    "#]]);
}

/// The paper gives `y = S (S _)` here, but no number exceeds every positive one.
#[test]
fn no_number_exceeds_all_others() {
    check_with(
        Search::BreadthFirst,
        &module(),
        expect![[r#"
            leq y (S (S Z)) &> forall (\x -> lesser (S x) y) where y free ==> {y=Z} Counterexample Z | {y=S Z} Counterexample Z | {y=S (S Z)} Counterexample (S Z)
        "#]],
    );
}
