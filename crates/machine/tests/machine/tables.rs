//! `TABLE`: what it must keep of Curry's meaning, and what it makes terminate.

use expect_test::expect;
use haldi_machine::{Event, Mode, Observer, Options, Recollection, Search, Stop};
use itertools::Itertools;

use crate::fixture::{Fixture, PEANO, Paper, check};

const ROUTES: &str = include_str!("../../../../test-workspaces/tabling/Routes.curry");
const SEARCHES: [Search; 3] = [Search::DepthFirst, Search::BreadthFirst, Search::Fair];

#[test]
fn left_recursion_and_cycles_end() {
    check(
        ROUTES,
        expect![[r#"
            reach Aachen ==> Aachen | Bonn | Cologne
            route Aachen Cologne ==> True
            route Aachen Dover ==> <Failure>
            route x Cologne where x free ==> {x=Bonn} True | {x=Aachen} True
            fib 100 ==> 354224848179261915075
            rest "1+1+1" ==> "+1+1" | "+1" | []
        "#]],
    );
    let fixture = Fixture::new(ROUTES);
    for search in SEARCHES {
        let pairs = fixture.run_every_way("route x y where x, y free", search);
        assert_eq!(pairs.split(" | ").unique().count(), 6, "{pairs}");
        assert_eq!(pairs.split(" | ").count(), 6, "{pairs}");
    }
}

/// The cases of España and Estruch, whose own calculus would give `double coin` the value 1 too.
#[test]
fn call_time_choice_is_kept() {
    let module = format!(
        "{PEANO}{{-# TABLE coin, double, add, leq, pair, below #-}}
coin = Z ? S Z
double x = add x x
pair x y = (x, y)
below u v = leq u (add u v)
"
    );
    check(
        &module,
        expect![[r#"
            double coin ==> Z | S (S Z)
            add coin coin ==> Z | S Z | S (S Z) | S Z
            let c = coin in pair c c ==> (Z,Z) | (S Z,S Z)
            let c = coin in (double c, c) ==> (Z,Z) | (S (S Z),S Z)
        "#]],
    );
    let fixture = Fixture::new(&module);
    for search in SEARCHES {
        assert_eq!(fixture.run_every_way("double coin", search), "Z | S (S Z)");
        let answers = fixture.run_every_way("below u v where u, v free", search);
        let first = "{u=Z, v=v} True | {u=S Z, v=v} True | {u=S (S Z), v=v} True | ";
        assert!(answers.starts_with(first), "{answers}");
    }
}

/// Their section 5: a call is a skeleton and the pattern in which its variables recur.
#[test]
fn calls_share_a_table_if_they_differ_only_in_the_names_of_variables() {
    struct Openings(usize);
    impl Observer for Openings {
        fn pauses_at(&mut self, event: &Event) -> bool {
            self.0 += usize::from(matches!(event, Event::Recall(Recollection::Opens { .. })));
            false
        }
    }
    let fixture = Fixture::new(
        "data Sum = Add Sum Sum\n{-# TABLE seen #-}\nseen :: [Sum] -> Bool\nseen _ = True",
    );
    let tables = |first: &str, second: &str| {
        let goal = format!("seen {first} && seen {second} where x, y, z free");
        let mut machine = fixture.start(&goal, Options { mode: Mode::Debug, ..Options::default() });
        let mut openings = Openings(0);
        while !matches!(machine.run(&mut Paper::default(), &mut openings), Stop::Finished(_)) {}
        openings.0
    };
    assert_eq!(tables("[Add x (Add x y)]", "[Add z (Add z x)]"), 1);
    assert_eq!(tables("[Add x (Add x y)]", "[Add x (Add y y)]"), 2);
    assert_eq!(tables("[Add x (Add x y)]", "[Add (Add x x) y]"), 2);
    assert_eq!(tables("[x, y, y, x]", "[z, x, x, z]"), 1);
    assert_eq!(tables("[x, y, y, x]", "[x, y, x, y]"), 2);
    assert_eq!(tables("[x, z, y]", "[x, y, z]"), 1);
}

#[test]
fn arguments_are_evaluated_only_where_they_are_needed() {
    check(
        "
{-# TABLE first, either', some, size, apply, shared #-}
first x _ = x
either' x y = x ? y
some x = 0 ? x ? 0
size [] = 0
size (_ : xs) = 1 + size xs
apply f x = f x
shared x = (+ x)
forever = forever
from n = n : from (n + 1)
{-# TABLE prefix #-}
prefix n (x : xs) = if n == 0 then [] else x : prefix (n - 1) xs
",
        expect![[r#"
            first 1 forever ==> 1
            either' 1 failed ==> 1
            either' failed 2 ==> 2
            some (length "ab") ==> 0 | 2
            size [failed, forever] ==> 2
            size (map (* 2) [1 .. 40]) ==> 40
            prefix 3 (from 5) ==> [5,6,7]
            prefix 2 xs where xs = 1 : xs ==> [1,1]
            apply (+ (0 ? 1)) 1.5 ==> 1.5 | 2.5
            shared (2 ^ 70) 1 ==> 1180591620717411303425
        "#]],
    );
}

#[test]
fn variables_errors_and_encapsulation_pass_through_tables() {
    check(
        "
import Control.Search.SetFunctions
{-# TABLE same, rigid, risky, nat, steps, options, next #-}
same x y = x =:= y
rigid :: Int -> Int
rigid n = n + 1
risky :: Int -> Int
risky n = if n == 0 then error \"none\" else risky (n - 1)
data Nat = Z | S Nat
nat = S nat ? Z
next :: Int -> Int
next n = (next n + 1) `mod` 3 ? n
options n = sortValues (set1 next n)
steps :: Int -> Int
steps n = if n <= 1 then 0 else 1 + minValue (set1 down n)
down n = steps (n - 1) ? steps (n `div` 2)
",
        expect![[r#"
            same x y & same x True where x, y free ==> {x=True, y=True} True
            (same x x, same [a, b] [b, 'c']) where x, a, b free ==> {x=x, a='c', b='c'} (True,True)
            rigid x =:= y & x =:= 1 where x, y free ==> {x=1, y=2} True
            rigid x where x free ==> <Suspension>
            risky 3 ==> <Error("none")>
            catch (print (risky 3)) (\_ -> putStrLn "caught") ==> caught
            print (steps 3) >> print (steps 40) ==> 1 | 5
            (next 0, options (1 + 1)) ==> (0,[0,1,2]) | (1,[0,1,2]) | (2,[0,1,2])
            (notEmpty (set1 next 0), options 0) ==> (True,[0,1,2])
            isEmpty (set0 nat) ==> False
        "#]],
    );
}

#[test]
fn tables_can_be_negated_and_respect_disequalities() {
    check(
        &format!(
            "import Control.Search.Negation\n{ROUTES}{{-# TABLE other #-}}\nother x = x =/= [Bonn]"
        ),
        expect![[r#"
            (fails (route Aachen Dover), fails (route Aachen Cologne)) ==> (True,False)
            x =/= Aachen & route x Cologne where x free ==> {x=Bonn} True
            other x where x free ==> <Error("a tabled function has a result with `/=` constraints, and no table can keep those")>
        "#]],
    );
}

#[test]
fn an_endless_table_reaches_its_limit() {
    let fixture = Fixture::new("{-# TABLE count #-}\ncount :: Int\ncount = count + 1 ? 0");
    let options = Options { heap_limit: 4 << 20, ..Options::default() };
    assert!(fixture.run("count", options.clone()).starts_with("0 | 1 | 2"));
    assert_eq!(fixture.run("count =:= -1", options), "<Limit(Tables(262144))>");
}

#[test]
fn random_graphs_agree_with_their_transitive_closure() {
    const NODES: usize = 7;
    let mut random = fastrand::Rng::with_seed(12);
    for _ in 0..6 {
        let edges = (0..9).map(|_| (random.usize(..NODES), random.usize(..NODES))).collect_vec();
        let rules = edges.iter().map(|(from, to)| format!("edge {from} = {to}\n")).join("");
        let fixture = Fixture::new(&format!(
            "edge :: Int -> Int\n{rules}{{-# TABLE left, right, both, ping #-}}
left x = edge (left x) ? edge x
right x = (right $# edge x) ? edge x
both x = both (both x) ? edge x
ping x = pong (edge x) ? edge x
pong x = ping x"
        ));
        let start = edges[0].0;
        let mut reached = vec![start];
        let successors = |nodes: &[usize]| {
            let targets = edges.iter().filter(|edge| nodes.contains(&edge.0));
            targets.map(|edge| edge.1).sorted().dedup().collect_vec()
        };
        (0..NODES).for_each(|_| reached.extend(successors(&reached)));
        let expected = successors(&reached).iter().join(" | ");
        for (function, search) in
            ["left", "right", "both", "ping"].into_iter().cartesian_product(SEARCHES)
        {
            let options = Options { search, nursery: 4096, ..Options::default() };
            let answers = fixture.run(&format!("{function} {start}"), options);
            assert_eq!(answers.split(" | ").sorted().join(" | "), expected, "{function} {edges:?}");
        }
    }
}
