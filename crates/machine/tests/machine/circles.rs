//! `ASSUME`: the tables of section 4 of the paper on circular coinduction, and cyclic terms.

use expect_test::expect;
use haldi_machine::{Options, Search};
use itertools::Itertools;

use crate::fixture::{Fixture, check};

const LISTS: &str = include_str!("../../../../test-workspaces/coinduction/Lists.curry");
const BUECHI: &str = include_str!("../../../../test-workspaces/coinduction/Buechi.curry");
const KRIPKE: &str = include_str!("../../../../test-workspaces/coinduction/Kripke.curry");
const STREAMS: &str = include_str!("../../../../test-workspaces/coinduction/Streams.curry");

fn briefly(module: &str, goal: &str) -> String {
    Fixture::new(module).run(goal, Options { max_steps: Some(20_000), ..Options::default() })
}

#[test]
fn infinite_lists() {
    check(
        LISTS,
        expect![[r#"
            forall isOdd ones ==> True
            exists isOdd twos ==> False
            inf isOdd (2:ones) ==> True
            inf isEven (2:ones) ==> False
            append ones [2,3] ==> let y = 1:y in y
            append [2,3] ones ==> let y = 1:y in 2:3:y
            forall isOdd (1 : 3 : twos) ==> False
            inf isEven (concat (repeat [1,2,3])) ==> True
            (and [True], and [False], and [False], append [1] [failed] `seq` ()) ==> (True,False,False,())
        "#]],
    );
}

#[test]
fn without_its_pragma_a_circle_never_closes() {
    let module = LISTS.replace("{-# ASSUME and _ = True #-}", "");
    assert_eq!(briefly(&module, "forall isOdd ones"), "<Limit(Steps(20000))>");
}

#[test]
fn buechi_acceptance() {
    check(
        BUECHI,
        expect![[r#"
            accept (A:A:y) where y = B:y ==> True
            accept y where y = A:y ==> False
            accept y where y = A:B:y ==> <Failure>
        "#]],
    );
    let fixture = Fixture::new(BUECHI);
    for search in [Search::DepthFirst, Search::BreadthFirst, Search::Fair] {
        let answers = fixture.run_every_way("accept x where x free", search);
        assert!(answers.contains("{x=let y = B:y in A:y} True"), "{answers}");
    }
}

#[test]
fn bisimulation() {
    check(
        KRIPKE,
        expect![[r#"
            bisim M1 1 M2 2 ==> True
            bisim M1 1 M2 x where x free ==> {x=2} True | {x=3} True
            bisim M1 1 M3 4 ==> False
        "#]],
    );
}

#[test]
fn list_manipulation() {
    check(
        STREAMS,
        expect![[r#"
            zip ones twos ==> let y = 1:2:y in y
            zip ones ones ==> let y = 1:1:y in y
            odd ones ==> let y = 1:y in y
            even ones ==> let y = 1:y in y
        "#]],
    );
    let fixture = Fixture::new(STREAMS);
    for (goal, first) in [
        ("odd (zip ones x) where x free", "{x=let y = _a:y in y} let y = 1:y in y | "),
        (
            "even (zip x twos) where x free",
            "{x=[]} let y = 2:y in y | {x=let y = _a:y in y} let y = 2:y in y | ",
        ),
    ] {
        let answers = fixture.run_every_way(goal, Search::DepthFirst);
        assert!(answers.starts_with(first), "{answers}");
    }
    for goal in ["odd (zip ones (nat 1))", "even (zip (nat 1) twos)"] {
        assert_eq!(briefly(STREAMS, goal), "<Limit(Steps(20000))>");
    }
}

#[test]
fn cyclic_terms_unify_and_are_equal_by_bisimulation() {
    check(
        &format!("{STREAMS}data T = L | N T T deriving Eq\nevens = 0 : odds\nodds = 1 : evens\n"),
        expect![[r#"
            zip ones ones =:= ones ==> True
            zip ones twos =:= ones ==> <Failure>
            (zip ones ones == ones, zip ones twos == ones, ones /= 1 : 1 : ones) ==> (True,False,False)
            x =:= 1 : x where x free ==> {x=let y = 1:y in y} True
            y =:= 1 : y where y free ==> {y=let y1 = 1:y1 in y1} True
            zip ones twos =:= a : b : a : x where a, b, x free ==> {a=1, b=2, x=let y = 2:1:y in y} True
            let s = N s t; t = N t s; u = N u u in (s == u, s =:= u, s == N u L) ==> (True,True,False)
            let s = N s t; t = N t L in s ==> let y1 = N y1 y2; y2 = N y2 L in y1
            x == N L L where x free ==> {x=L} False | {x=N L L} True | {x=N L (N _a _b)} False | {x=N (N _a _b) _c} False
            evens ==> let y = 0:1:y in y
        "#]],
    );
}

#[test]
fn an_assumption_has_to_hold() {
    let module = "
{-# ASSUME liar = True #-}
liar = not liar
{-# ASSUME total _ = 0 #-}
total :: [Int] -> Int
total (x : xs) = x + total xs
{-# ASSUME copy xs = xs #-}
copy (x : xs) = x : copy xs
{-# ASSUME bump xs = xs #-}
bump (x : xs) = x + 1 : bump xs
{-# ASSUME either' = True #-}
{-# ASSUME either' = False #-}
either' = either'
{-# ASSUME stay 0 = 'z' #-}
{-# ASSUME stay n | n > 5 = 'b' #-}
stay :: Int -> Char
stay n = stay n
coin = 0 ? 1
{-# ASSUME double _ = _ #-}
double x = x + x
";
    check(
        module,
        expect![[r#"
            liar ==> <Failure>
            total (repeat 0) ==> 0
            total (repeat 1) ==> <Failure>
            copy (repeat 1) ==> let y = 1:y in 1:y
            bump (repeat 1) ==> <Failure>
            either' ==> True | False
            (stay 0, stay 6) ==> ('z','b')
            double coin ==> 0 | 2
        "#]],
    );
    assert_eq!(briefly(module, "stay 1"), "<Limit(Steps(20000))>");
}

#[test]
fn a_long_circle_closes() {
    let goal = "forall isOdd xs where xs = foldr (:) xs [1, 3 .. 1401]";
    assert_eq!(Fixture::new(LISTS).run(goal, Options::default()), "True");
}

/// A list that is a prefix and then a cycle, which its first `UNROLLED` elements determine.
struct Lasso(Vec<u8>, Vec<u8>);

const UNROLLED: usize = 60;

impl Lasso {
    fn random(random: &mut fastrand::Rng) -> Lasso {
        let mut part = |least| (0..random.usize(least..4)).map(|_| random.u8(1..3)).collect();
        Lasso(part(0), part(1))
    }

    fn unrolled(&self) -> Vec<u8> {
        self.0.iter().chain(self.1.iter().cycle()).copied().take(UNROLLED).collect()
    }

    /// As a cycle in the heap, or as a call that makes ever new cells.
    fn source(&self, is_cyclic: bool) -> String {
        let Lasso(prefix, cycle) = self;
        match is_cyclic {
            true => format!("({prefix:?} ++ (let c = {cycle:?} ++ c in c))"),
            false => format!("({prefix:?} ++ again {cycle:?})"),
        }
    }
}

#[test]
fn random_cyclic_lists_agree_with_their_unrolling() {
    let fixture = Fixture::new(&format!(
        "{LISTS}again :: [Int] -> [Int]\nagain xs = xs ++ again xs\n\
         {{-# ASSUME mix _ _ = _ #-}}\nmix (x : xs) ys = x : mix ys xs\n"
    ));
    let mut random = fastrand::Rng::with_seed(11);
    let show = |truth: bool| if truth { "True" } else { "False" };
    for _ in 0..40 {
        let (left, right) = (Lasso::random(&mut random), Lasso::random(&mut random));
        let (xs, ys) = (left.unrolled(), right.unrolled());
        let mixed = xs.iter().interleave(&ys).take(UNROLLED).join(",");
        let expected = format!(
            "({},{},{},[{mixed}],True)",
            show(xs.iter().all(|x| x % 2 == 1)),
            show(xs[UNROLLED / 2..].contains(&2)),
            show(xs == ys),
        );
        let (a, b) = (left.source(random.bool()), right.source(random.bool()));
        let goal = format!(
            "(forall isOdd {a}, inf isEven {a}, append {a} [] == append {b} [], \
             take {UNROLLED} $!! mix {a} {b}, mix {a} {b} =:= mix {a} {b})"
        );
        let options = Options { max_steps: Some(200_000), ..Options::default() };
        assert_eq!(fixture.run(&goal, options.clone()), expected, "{goal}");
        let unified = fixture.run(&format!("append {a} [] =:= append {b} []"), options);
        assert_eq!(unified, if xs == ys { "True" } else { "<Failure>" }, "{a} =:= {b}");
    }
}
