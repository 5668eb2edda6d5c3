use std::sync::Arc;

use expect_test::{Expect, expect};
use haldi_lowering::LoweredProgram;
use haldi_machine::{Machine, Options, Outcome, Stop};
use itertools::Itertools;

use crate::{
    complement, evaluate::NoEffects, failing_arguments, fixture::Fixture, partial_functions,
};

const NAT: &str = "data Nat = Z | S Nat\n";

fn with_complement(text: &str) -> (Fixture, String) {
    let mut fixture = Fixture::new(&format!("{NAT}{text}\n"));
    let fix = complement(&fixture.db, fixture.position()).expect(text);
    let text = fixture.apply(fixture.files[0], &fix.edits);
    assert_eq!(fixture.errors(), [""; 0], "{text}");
    (fixture, text)
}

/// The import and the definition that the action adds.
#[track_caller]
fn check(predicate: &str, expect: Expect) {
    let (old, new) = (format!("{NAT}{predicate}").replace("$0", ""), with_complement(predicate).1);
    let added = new.lines().filter(|line| !line.is_empty() && !old.lines().contains(line));
    expect.assert_eq(&added.map(|line| format!("{line}\n")).join(""));
}

/// The answers of each goal, whose search must end.
fn answers(fixture: &Fixture, goals: &[String]) -> Vec<Vec<String>> {
    let program = Arc::new(LoweredProgram::new(fixture.db.clone()));
    let options = Options { max_steps: Some(1_000_000), ..Options::default() };
    let mut machine = Machine::new(program.clone(), options);
    let run = |goal: &String| {
        machine.start(&program.goal(fixture.files[0], goal).expect(goal));
        let mut answers = Vec::new();
        loop {
            match machine.run(&mut NoEffects, &mut ()) {
                Stop::Answer => answers.extend(machine.answer()),
                Stop::Finished(Outcome::Value | Outcome::Failure) => return answers,
                Stop::Finished(outcome) => panic!("{goal}: {outcome:?}"),
                _ => {}
            }
        }
    };
    goals.iter().map(run).collect()
}

/// Example 2 of the paper on constructive negation.
#[test]
fn the_complement_of_lesser() {
    let lesser = "$0lesser Z (S _) = True\nlesser (S x) (S y) = lesser x y";
    check(
        lesser,
        expect![[r#"
        notLesser :: Nat -> Nat -> Bool
        notLesser _ Z = True
        notLesser (S x) (S y) = notLesser x y
    "#]],
    );
    let found = answers(&with_complement(lesser).0, &["notLesser (S Z) y where y free".into()]);
    assert_eq!(found, [["{y=Z} True", "{y=S Z} True"]]);
}

#[test]
fn overlaps_repeated_variables_and_guards() {
    check(
        "$0member x (x : _) = True\nmember x (_ : ys) = member x ys",
        expect![[r#"
        import Control.Search.Negation ((=/=))
        notMember :: Data a => a -> [a] -> Bool
        notMember _ [] = True
        notMember x (y : ys) = x =/= y && notMember x ys
    "#]],
    );
    check(
        "$0prefix [] _ = True\nprefix (x : xs) (y : ys) | x == y = prefix xs ys",
        expect![[r#"
        import Control.Search.Negation (never)
        notPrefix :: Eq a => [a] -> [a] -> Bool
        notPrefix (_ : _) [] = True
        notPrefix (x : xs) (y : ys) = never (x == y) ? solve (x == y) && notPrefix xs ys
    "#]],
    );
    check(
        "$0p n@(S _) m = n =:= m\np x (S Z) = False",
        expect![[r#"
        import Control.Search.Negation ((=/=))
        notP :: Nat -> Nat -> Bool
        notP Z Z = True
        notP Z (S Z) = True
        notP Z (S (S _)) = True
        notP (S x) Z = S x =/= Z
        notP (S y) (S Z) = S y =/= S Z
        notP (S x) (S (S y)) = S x =/= S (S y)
    "#]],
    );
}

#[test]
fn literals() {
    check(
        "$0p 0 _ = True\np n 'a' = n > 3",
        expect![[r#"
        import Control.Search.Negation ((=/=), never)
        notP :: Int -> Char -> Bool
        notP n 'a' = n =/= 0 && never (n > 3)
        notP x y = x =/= 0 && y =/= 'a'
    "#]],
    );
}

#[test]
fn what_has_no_simpler_denial_is_left_to_never() {
    check(
        "$0p (S x) = x =:= S y where y free",
        expect![[r#"
        import Control.Search.Negation (never)
        notP :: Nat -> Bool
        notP Z = True
        notP (S x) = never (p (S x))
    "#]],
    );
    check(
        "$0p (_ ++ [Z]) = True",
        expect![[r#"
        import Control.Search.Negation (never)
        notP :: [Nat] -> Bool
        notP x = never (p x)
    "#]],
    );
    check(
        "$0p Z = False\np'default _ = True",
        expect![[r#"
        import Control.Search.Negation (never)
        notP :: Nat -> Bool
        notP x = never (p x)
    "#]],
    );
    check(
        "$0p = not",
        expect![[r#"
        import Control.Search.Negation (never)
        notP :: Bool -> Bool
        notP x = never (p x)
    "#]],
    );
    check(
        "$0p _ = True",
        expect![[r#"
        notP :: a -> Bool
        notP _ = failed
    "#]],
    );
}

#[test]
fn names_that_are_taken_are_avoided() {
    check(
        "never = Z\nnotP = Z\nx $0<: y = x =:= never && p y\np Z = True",
        expect![[r#"
        import qualified Control.Search.Negation
        complement :: Nat -> Nat -> Bool
        complement x y = Control.Search.Negation.never (x =:= never) ? x =:= never && Control.Search.Negation.never (p y)
    "#]],
    );
    check(
        "notP = Z\n$0p x Z = all (\\y -> y =:= x) []\np y _ = y =:= Z",
        expect![[r#"
        import Control.Search.Negation ((=/=), never)
        notP1 :: Nat -> Nat -> Bool
        notP1 x Z = never (all (\y -> y =:= x) []) && x =/= Z
        notP1 y (S _) = y =/= Z
    "#]],
    );
}

#[test]
fn only_sound_predicates_have_a_complement() {
    for text in ["$0f x = [x]", "$0p = True", "$0p x = x && 'a'", "p x = $0not x"] {
        let fixture = Fixture::new(text);
        assert!(complement(&fixture.db, fixture.position()).is_none(), "{text}");
    }
}

/// A predicate on two numbers that recurs only on a smaller first argument.
fn random_predicate(random: &mut fastrand::Rng) -> String {
    let rule = |_| {
        let mut pick = |choices: &[&'static str]| choices[random.usize(..choices.len())];
        let first = pick(&["Z", "x", "_", "(S x)", "(S x)", "(S Z)", "(S (S x))", "(S (id x))"]);
        let second = pick(&["Z", "y", "y", "_", "(S y)", "y@(S _)", "(S (S y))", "x"]);
        let left = format!("p {first} {second}");
        let mut atoms = vec![
            "True",
            "True",
            "False",
            "failed",
            "x =:= y",
            "x =:= S y",
            "y === Z",
            "small x",
            "small y",
            "not (small y)",
            "x =:= (Z ? S Z)",
            "(small x || small y)",
            "y =:= S _",
            "(x =:= Z & small y)",
            "(let z free in x =:= S z && small z)",
        ];
        if first.contains("S ") && first.contains('x') {
            atoms.extend(["p x y", "p x y", "p x (S y)", "p x Z", "p x (y ? Z)"]);
        }
        atoms.retain(|atom| {
            let mut words = atom.split(|it: char| !it.is_alphabetic());
            words.all(|word| !["x", "y"].contains(&word) || left.contains(word))
        });
        let [a, b, c] = [(); 3].map(|()| pick(&atoms));
        let right = pick(&["= A", "= A", "= A && B", "| A = B", "| A && B = C", "| A = B | C = A"]);
        format!("{left} {}\n", right.replace('A', a).replace('B', b).replace('C', c))
    };
    let rules = (0..3).map(rule).join("");
    format!("small Z = True\nsmall (S Z) = False\n$0p :: Nat -> Nat -> Bool\n{rules}")
}

#[test]
fn a_predicate_and_its_complement_partition_the_ground_inputs() {
    let numbers = "[Z, S Z, S (S Z), S (S (S Z))]";
    let goal = |body: &str| {
        format!("let {{ x = anyOf {numbers}; y = anyOf {numbers} }} in {body} &> (x, y)")
    };
    // The last two start from free variables, so their constraints must be exact too.
    let goals = [
        goal("True"),
        goal("p x y"),
        goal("notP x y"),
        goal("(let a, b free in a =:= x && fails (solve (p a b)) && b =:= y)"),
        goal("(let a, b free in a =:= x && notP a b && b =:= y)"),
    ];
    let mut fixture = Fixture::new(NAT);
    for seed in 0..40 {
        let predicate = random_predicate(&mut fastrand::Rng::with_seed(seed));
        let source = format!("import Control.Search.Negation\n{NAT}{predicate}");
        let (file, offset) = (fixture.files[0], source.find("$0").unwrap() as u32);
        let whole = haldi_syntax::TextRange::up_to((file.text(&fixture.db).len() as u32).into());
        fixture.apply(file, &[haldi_semantics::Edit::replace(whole, source.replace("$0", ""))]);
        let position = crate::FilePosition { file, offset: offset.into() };
        let fix = complement(&fixture.db, position).expect(&source);
        let text = fixture.apply(file, &fix.edits);
        assert_eq!(fixture.errors(), [""; 0], "{text}");

        let sets = answers(&fixture, &goals).into_iter();
        let sets = sets.map(|it| it.into_iter().sorted().dedup().collect_vec());
        let (all, holding, denied, failing, narrowed) = sets.collect_tuple().unwrap();
        assert_eq!(holding.iter().merge(&denied).cloned().collect_vec(), all, "{text}");
        assert_eq!((&failing, &narrowed), (&denied, &denied), "{text}");
    }
}

#[track_caller]
fn check_failures(text: &str, expect: Expect) {
    let fixture = Fixture::new(&format!("{NAT}{text}\n"));
    let report = failing_arguments(&fixture.db, fixture.position(), 40_000).unwrap();
    expect.assert_eq(&format!("{report}\n"));
}

#[test]
fn failing_arguments_are_patterns_with_constraints() {
    check_failures(
        "$0starts (x : _) y | x == y = True",
        expect![[r#"
        `starts` fails for:
          starts [] _a
          starts (_a:_b) _c  where _c /= _a
        It has a value for all other arguments.
    "#]],
    );
    check_failures(
        "$0f x y = if x == y then failed else case x of { 0 -> 'a'; 1 -> 'b' }",
        expect![[r#"
            `f` fails for:
              f _a _a
              f _a _b  where _a /= _b, _a /= 0, _a /= 1
            It has a value for all other arguments.
        "#]],
    );
    check_failures(
        "$0f x = Just (g x)\ng (S (S _)) = Z\ng Z = Z",
        expect![[r#"
        `f` fails for:
          f (S Z)
        It has a value for all other arguments.
    "#]],
    );
    check_failures(
        "$0f Z = Z\nf (S x) = x",
        expect![[r#"
        `f` has a value for all arguments.
    "#]],
    );
}

#[test]
fn what_was_not_decided_is_not_called_failure() {
    check_failures(
        "$0f Z = f Z\nf (S Z) = Z",
        expect![[r#"
            `f` fails for:
              f (S (S _a))
            Other arguments are unknown: the limit of 40000 steps was reached.
        "#]],
    );
    check_failures(
        "$0add Z y = y\nadd (S x) y = S (add x y)",
        expect![[r#"
            No failure of `add` was found, but some arguments are unknown: the limit of 40000 steps was reached.
        "#]],
    );
    check_failures(
        "$0f (Just n) | n > 0 = n",
        expect![[r#"
        `f` fails for:
          f Nothing
        Other arguments are unknown: it waits for the value of a variable, as arithmetic does.
    "#]],
    );
    check_failures(
        "$0f Z = error \"no\"",
        expect![[r#"
            `f` fails for:
              f Z  -- raises "no"
              f (S _a)
            It has a value for all other arguments.
        "#]],
    );
}

#[test]
fn functions_out_of_reach_say_why() {
    check_failures(
        "$0f g Z = g Z",
        expect![[r#"
        Cannot tell where `f` fails: an argument is a function, and no free variable can stand for one.
    "#]],
    );
    check_failures(
        "$0f Z = print 1",
        expect![[r#"
        Cannot tell where `f` fails: it is an IO action.
    "#]],
    );
    check_failures(
        "f x = g x where $0g Z = Z",
        expect![[r#"
        Cannot tell where `g` fails: it is a local function.
    "#]],
    );
    check_failures(
        "$0f Z = g\ng = not 'a'",
        expect![[r#"
            Cannot tell where `f` fails: Error in Main, line 3: the first argument of `not` should have type `Bool`, but has type `Char`.
        "#]],
    );
}

#[test]
fn the_lens_is_on_functions_that_look_partial() {
    let fixture = Fixture::new(
        "
        lacking :: [a] -> a
        lacking (x : _) = x
        guarded x | x = 'a'
        explicit x = if x then failed else x
        total x | x = 'a' | otherwise = 'b'
        higher f True = f 'a'
        ",
    );
    let (db, file) = (&fixture.db, fixture.files[0]);
    let lenses = partial_functions(db, file);
    let names = lenses.iter().map(|(_, line)| file.text(db)[*line].split(' ').next().unwrap());
    assert_eq!(names.collect_vec(), ["lacking", "guarded", "explicit"]);
    let report = failing_arguments(db, lenses[0].0, 1_000).unwrap();
    assert!(report.contains("  lacking []\n"), "{report}");
}
