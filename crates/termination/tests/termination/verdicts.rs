//! The examples of Nishida, Sakai and Sakabe, and what Curry adds to them.

use expect_test::{Expect, expect};
use haldi_machine::Strategy;
use itertools::Itertools;

use crate::fixture::Fixture;

const NAT: &str = "data Nat = Z | S Nat | C Nat\n";

fn fixture(module: &str) -> Fixture {
    Fixture::new(&(NAT.to_owned() + &module.lines().map(str::trim).join("\n")))
}

/// The verdict of each function whose rule starts a line.
#[track_caller]
fn check(module: &str, expected: Expect) {
    let fixture = fixture(module);
    let names = module.lines().filter_map(|line| line.split_whitespace().next());
    let names = names.filter(|it| !["data", "class", "instance"].contains(it)).unique();
    expected
        .assert_eq(&names.map(|it| format!("{it}: {}\n", fixture.report(it).summary())).join(""));
}

#[test]
fn an_extra_variable_without_recursion() {
    let fixture = fixture("f x Z = S x\ng x = h x y where y free\nh Z x = f x x");
    assert_eq!(fixture.answers("g Z", Strategy::Needed, 1000).unwrap(), ["S Z"]);
    let report = fixture.report("g");
    expect![[r#"
        Terminates for every goal.
        Dependency pairs:
          g x → h x y
          h Z x → f x x

        The pairs form no cycle.
    "#]]
    .assert_eq(&format!("{}\n{}", report.summary(), report.certificate));
}

#[test]
fn an_extra_variable_is_harmless_below_a_constructor_that_no_rule_looks_into() {
    check(
        "d Z = Z\nd (S x) = S (S (d x))\na = d (C y) where y free",
        expect![[r#"
        d: Terminates for ground goals.
        a: Terminates for every goal.
    "#]],
    );
}

#[test]
fn a_field_with_an_extra_variable_is_erased() {
    let module = "d Z = Z\nd (S x) = S (S (d x))\na n = d (S (C y)) ? d n where y free\nb = d (S y) where y free";
    check(
        module,
        expect![[r#"
        d: Terminates for ground goals.
        a: Terminates for ground goals.
        b: Termination is unknown: `d` recurs on what may hold a free variable.
    "#]],
    );
    let fixture = fixture(module);
    expect![[r#"
        Dependency pairs:
          a n → d (S (C y))
          a n → d n
          d (S x) → d x

        Erased, since they hold extra variables:
          field 1 of C

        Cycle 1:
          d keeps argument 1
          d (S x) → d x    |x| + 1 > |x|

        Every cycle has a pair that shrinks. |x| counts the constructors of x that have fields, tuples aside.
    "#]].assert_eq(&fixture.report("a").certificate);
    assert_eq!(fixture.answers("d x where x free", Strategy::Needed, 1000), None);
}

#[test]
fn a_function_is_filtered_to_an_argument() {
    let fixture = fixture(
        "minus x Z = x
        minus (S x) (S y) = minus x y
        quo Z (S _) = Z
        quo (S x) (S y) = S (quo (minus x y) (S y))",
    );
    let report = fixture.report("quo");
    expect![[r#"
        Terminates for ground goals. Only argument 1 need be ground.
        Dependency pairs:
          quo (S x) (S y) → minus x y
          quo (S x) (S y) → quo (minus x y) (S y)
          minus (S x) (S y) → minus x y

        Cycle 1:
          minus keeps argument 1
          minus (S x) (S y) → minus x y    |x| + 1 > |x|

        Cycle 2:
          quo keeps argument 1
          |minus x1 x2| ≤ |x1|
          quo (S x) (S y) → quo (minus x y) (S y)    |x| + 1 > |x|

        Every cycle has a pair that shrinks. |x| counts the constructors of x that have fields, tuples aside.
    "#]].assert_eq(&format!("{}\n{}", report.summary(), report.certificate));
}

/// The inverse of multiplication, after the paper's, with `=:=` for its repeated variable.
#[test]
fn an_inverse_function_runs() {
    let fixture = fixture(
        "unadd y = (Z, y)
        unadd (S z) = fcase unadd z of (x, y) -> (S x, y)
        unmul Z = (Z, y) where y free
        unmul Z = (x, Z) where x free
        unmul (S z) = fcase unadd z of (w, y) -> fcase unmul w of (x, v) | v =:= S y -> (S x, S y)",
    );
    let answers = fixture.answers("unmul (S (S (S (S Z))))", Strategy::Needed, 100_000).unwrap();
    expect![[r#"
        (S (S (S (S Z))),S Z)
        (S (S Z),S (S Z))
        (S Z,S (S (S (S Z))))"#]]
    .assert_eq(&answers.iter().sorted().join("\n"));
    expect!["Terminates for ground goals."].assert_eq(&fixture.report("unmul").summary());
}

#[test]
fn recursion_schemes() {
    check(
        "ack Z n = S n
        ack (S m) Z = ack m (S Z)
        ack (S m) (S n) = ack m (ack (S m) n)
        isEven Z = True
        isEven (S n) = isOdd n
        isOdd (S n) = isEven n
        weave [] ys = ys
        weave (x : xs) ys = x : weave ys xs
        once Z = once (S Z)
        once (S _) = Z
        byCase xs = case xs of { [] -> Z; _ : ys -> S (byCase ys) }
        quick :: [Int] -> [Int]
        quick [] = []
        quick (x : xs) = quick (filter (< x) xs) ++ x : quick [y | y <- xs, y >= x]
        data Rose = Rose [Rose]
        count :: Rose -> Int
        count (Rose ts) = 1 + foldr (+) 0 (map count ts)
        pointFree = reverse . map not
        member x ys = any (== x) ys
        insert x ys = x : ys
        insert x (y : ys) = y : insert x ys",
        expect![[r#"
            ack: Terminates for ground goals.
            isEven: Terminates for ground goals.
            isOdd: Terminates for ground goals.
            weave: Terminates for ground goals. Only argument 1 need be ground.
            once: Terminates for every goal.
            byCase: Terminates for ground goals.
            quick: Terminates for ground goals.
            count: Terminates for ground goals.
            pointFree: Terminates for ground goals.
            member: Terminates for ground goals, if the functions and methods that it is given do, and make no free variables. Only argument 2 need be ground.
            insert: Terminates for ground goals. Only argument 2 need be ground.
        "#]],
    );
}

#[test]
fn what_may_not_end_is_unknown() {
    check(
        "from n = n : from (S n)
        swap x y = swap y x
        unmatched x = unmatched (case x of S y -> y)
        lazily ~(S x) = lazily x
        grow (S x) = grow (more x)
        more x = x ? S x
        guess (S _) = guess y where y free
        final (_ ++ [x]) = x
        factorial :: Int -> Int
        factorial n = if n == 0 then 1 else n * factorial (n - 1)
        ones = let xs = S Z : xs in xs
        through x = map through [x] `seq` Z
        stored x = head [stored] x
        chosen b = if b then not else swap True
        data Knot = Knot (Knot -> Nat)
        untie k@(Knot f) = f k
        knot = untie (Knot untie)
        forever m = m >>= \\_ -> forever m
        primitive external
        primitive :: Nat",
        expect![[r#"
            from: Termination is unknown: no argument was found to lose a constructor as `from` recurs.
            swap: Termination is unknown: no argument was found to lose a constructor as `swap` recurs.
            unmatched: Termination is unknown: no argument was found to lose a constructor as `unmatched` recurs.
            lazily: Termination is unknown: no argument was found to lose a constructor as `lazily` recurs.
            grow: Termination is unknown: no argument was found to lose a constructor as `grow` recurs.
            more: Terminates for every goal.
            guess: Termination is unknown: `guess` recurs on what may hold a free variable.
            final: Termination is unknown: `(++)` recurs on what may hold a free variable.
            factorial: Termination is unknown: no argument was found to lose a constructor as `factorial` recurs.
            ones: Termination is unknown: `ones` defines a local value in terms of itself.
            through: Termination is unknown: no argument was found to lose a constructor as `through` recurs.
            stored: Termination is unknown: `stored` applies a function that was stored, chosen or built up at run time.
            chosen: Termination is unknown: its result holds functions, which the analysis does not follow.
            untie: Terminates for every goal, if the functions and methods that it is given do, and make no free variables.
            knot: Termination is unknown: `untie` applies a function that was stored, chosen or built up at run time.
            forever: Termination is unknown: `forever` passes a function to one that is not known.
            primitive: Termination is unknown: the external function `primitive` is outside the analysis.
        "#]],
    );
}
