//! `haldi test`

use expect_test::{Expect, expect};

use crate::sandbox::{Sandbox, run_in_workspace};

fn sandbox(properties: &str) -> Sandbox {
    Sandbox::new(&format!("\n        //- T.curry\n        import Test.Prop{properties}"))
}

#[track_caller]
fn check(properties: &str, expect: Expect) {
    sandbox(properties).check(&["test", "T.curry", "--max-steps", "100000"], expect);
}

#[test]
fn counterexamples_are_the_smallest() {
    check(
        "
        data Tree a = Leaf | Node (Tree a) a (Tree a)
        depth t = case t of Leaf -> 0; Node l _ r -> 1 + max (depth l) (depth r)

        palindrome xs = reverse xs -=- xs
        shallow :: Tree () -> Prop
        shallow t = always (depth t < 3)
        noApostrophe :: String -> Prop
        noApostrophe s = always ('\\'' `notElem` s)
        halves x = x / 2 -=- x
        small :: (Int, Bool) -> Prop
        small (n, b) = b ==> always (n > -20)
        listed = forAll [2, 4, 5] (\\n -> n `mod` 2 -=- 0)
        ",
        expect![[r#"
            T.curry
              FAILED  palindrome, at T.curry:5
                        case:  palindrome ([0,1] :: [Int])
                        left:  [1,0]
                        right: [0,1]
                        debug: haldi debug T.curry -e 'palindrome ([0,1] :: [Int])'
              FAILED  shallow, at T.curry:7
                        case:  shallow (Node Leaf () (Node Leaf () (Node Leaf () Leaf)))
                        found: False
                        debug: haldi debug T.curry -e 'shallow (Node Leaf () (Node Leaf () (Node Leaf () Leaf)))'
              FAILED  noApostrophe, at T.curry:9
                        case:  noApostrophe "\'"
                        found: False
                        debug: haldi debug T.curry -e 'noApostrophe "\'\''"'
              FAILED  halves, at T.curry:10
                        case:  halves (0.5 :: Float)
                        left:  0.25
                        right: 0.5
                        debug: haldi debug T.curry -e 'halves (0.5 :: Float)'
              FAILED  small, at T.curry:12
                        case:  small (-20,True)
                        found: False
                        debug: haldi debug T.curry -e 'small (-20,True)'
              FAILED  listed, at T.curry:13
                        for 5
                        left:  1
                        right: 0
                        debug: haldi debug T.curry -e listed

            0 passed, 6 failed
            exit 1
        "#]],
    );
}

#[test]
fn passing_properties_count_their_cases() {
    check(
        "
        unit = (0 ? 1) <~> (1 ? 0)
        finite a b = (a && b) -=- (b && a)
        conditional :: Int -> Int -> Prop
        conditional m n = m > 0 && n > 0 ==> classify (m == n) \"equal\" (always (m + n > m))
        endless = forAll [1 ..] (\\n -> always (n > 0))
        action = return 1 `returns` 1
        helper n = return n `returns` n
        ",
        expect![[r#"
            T.curry
              ok      unit
              ok      finite (all 4 cases)
              ok      conditional (100 cases)
                          5% equal
              ok      endless (100 cases)
              ok      action

            5 passed, 0 failed
            exit 0
        "#]],
    );
}

#[test]
fn errors_failures_and_loops_stay_in_their_property() {
    check(
        "
        divides n = 10 `div` n -=- 10 `div` n
        partial (Just x) = always (x || True)
        noisy = (putStrLn \"working\" >> return 1) `returns` 2
        fine = 1 -=- 1
        ",
        expect![[r#"
            T.curry
              FAILED  divides, at T.curry:2
                        case:  divides (0 :: Int)
                        error: division by zero
                        debug: haldi debug T.curry -e 'divides (0 :: Int)'
              FAILED  partial, at T.curry:3
                        case:  partial Nothing
                        it has no value
                        debug: haldi debug T.curry -e 'partial Nothing'
              FAILED  noisy, at T.curry:4
                        left:  1
                        right: 2
                        printed: working
                        debug: haldi debug T.curry -e 'Test.Prop.Runner.testsOfPropIO noisy'
              ok      fine

            1 passed, 3 failed
            exit 1
        "#]],
    );
    check(
        "
        counts n = length (takeWhile (/= n) [0 ..]) -=- n
        never n = n /= n + 0 ==> always False
        higher :: (Int -> Int) -> Prop
        higher f = f 1 -=- f 1
        ",
        expect![[r#"
            T.curry
              unknown counts, at T.curry:2
                        case:  counts (-1)
                        the limit of 100000 steps was reached
                        debug: haldi debug T.curry -e 'counts (-1)'
              unknown never, at T.curry:3
                        no case met the precondition
              skipped higher: values of type `Int -> Int` cannot be generated

            0 passed, 0 failed, 2 inconclusive, 1 skipped
            exit 5
        "#]],
    );
}

#[test]
fn an_equivalence_is_tried_on_the_arguments_of_its_sides() {
    check(
        "
        twice = reverse . reverse <=> (id :: String -> String)
        once = reverse <=> id
        ",
        expect![[r#"
            T.curry
              ok      twice (100 cases)
              FAILED  once, at T.curry:3
                        case:  reverse ([0,1] :: [Int]) <~> id ([0,1] :: [Int])
                        left:  [1,0]
                        right: [0,1]
                        debug: haldi debug T.curry -e 'reverse ([0,1] :: [Int]) <~> id ([0,1] :: [Int])'

            1 passed, 1 failed
            exit 1
        "#]],
    );
}

#[test]
fn a_generator_replaces_the_constructors() {
    let sandbox = Sandbox::new(
        "
        //- T.curry
        import Control.Search.SearchTree
        import Test.Prop
        import Even

        data Digit = Digit Int
        genDigit :: SearchTree Digit
        genDigit = someSearchTree (Digit (anyOf [0 .. 9]))
        oneCharacter (Digit d) = length (show d) -=- 1

        data Twin a = Twin a a
        genTwin :: SearchTree a -> SearchTree (Twin a)
        genTwin tree = someSearchTree (let x = anyOf (allValuesBFS tree) in Twin x x)
        alike :: Twin Ordering -> Prop
        alike (Twin x y) = x -=- y

        genEven :: SearchTree Even
        genEven = foldr1 Or (map (Value . twice) [0 ..])
        belowFive e = always (value e < 5)

        hidden :: Odd -> Prop
        hidden _ = always True
        //- Even.curry
        module Even (Even, Odd, twice, value) where
        data Even = Even Int
        value :: Even -> Int
        value (Even n) = n
        data Odd = Odd Int
        twice :: Int -> Even
        twice n = Even (2 * n)
        ",
    );
    sandbox.check(
        &["test", "T.curry"],
        expect![[r#"
            T.curry
              ok      oneCharacter (all 10 cases)
              ok      alike (all 3 cases)
              FAILED  belowFive, at T.curry:18
                        case:  belowFive (Control.Search.SearchTree.allValuesBFS genEven !! 3)
                        found: False
                        debug: haldi debug T.curry -e 'belowFive (Control.Search.SearchTree.allValuesBFS genEven !! 3)'
              skipped hidden: no constructors of `Odd` are in scope, and there is no generator `genOdd`

            2 passed, 1 failed, 1 skipped
            exit 1
        "#]],
    );
}

#[test]
fn the_debug_goal_repeats_the_case() {
    let sandbox = sandbox(
        "
        pure' xs = reverse xs -=- xs
        action = return 1 `returns` 2
        ",
    );
    let report = sandbox.run(&["test", "."]).stdout;
    let goals = report.lines().filter_map(|line| line.split_once(" -e '")?.1.strip_suffix('\''));
    let runs = goals.map(|goal| sandbox.run(&["run", "T", "-e", &goal.replace(r"'\''", "'")]));
    expect![[r#"
        Prop [Test (Falsified ["left:  [1,0]","right: [0,1]"]) [] []]
        exit 0
        ([],[([],["left:  1","right: 2"])])
        exit 0
    "#]]
    .assert_eq(&runs.map(|run| run.to_string()).collect::<String>());
}

#[test]
fn properties_are_chosen_by_name() {
    let sandbox = sandbox("\ngood b = always (b || True)\nbad = always False");
    sandbox.check(
        &["test", "T.curry", "--only", "good"],
        expect![[r#"
            T.curry
              ok      good (all 2 cases)

            1 passed, 0 failed
            exit 0
        "#]],
    );
    sandbox.check(
        &["test", "T.curry", "--only", "ugly"],
        expect![[r#"
            ! error: there is no property `ugly`
            exit 2
        "#]],
    );
}

#[test]
fn a_suite_runs_in_its_folder_and_a_broken_module_stops_no_other() {
    let sandbox = Sandbox::new(
        r#"
        //- package.json
        { "testsuite": { "src-dir": "test", "modules": ["Broken", "Files"] } }
        //- test/Broken.curry
        x = y
        //- test/Files.curry
        import Test.Prop
        readsItsData = readFile "data.txt" `returns` "42\n"
        //- test/data.txt
        42
        //- test/Unlisted.curry
        (
        "#,
    );
    sandbox.check(
        &["test", "."],
        expect![[r#"
            test/Files.curry
              ok      readsItsData

            1 passed, 0 failed
            ! error[unknown-name]: `y` is not defined
            !  --> test/Broken.curry:1:5
            !   |
            ! 1 | x = y
            !   |     ^
            !   |
            !   = note: To search for a value of `y`, declare it with `where y free`.
            !   = help: Declare `y` as a free variable
            exit 1
        "#]],
    );
}

#[test]
fn the_example_workspaces_pass() {
    let found = run_in_workspace(".", &["test", "tour", "packages/canteen"]);
    expect![[r#"
        tour/test/Properties.curry
          ok      addCommutes (100 cases)
          ok      minusUndoesAdd (100 cases)
          ok      doubleCoinIsEven
          ok      insertAddsOne (100 cases)
          ok      finalIsLast (100 cases)
          ok      noChilliInTheDal

        packages/canteen/test/TestShopping.curry
          ok      oneLineForEachIngredient (100 cases)
          ok      largeAmountsAreInKilograms

        8 passed, 0 failed
        exit 0
    "#]]
    .assert_eq(&found.to_string());
}

#[test]
fn json_has_one_verdict_a_line() {
    let properties = "
        excludedMiddle b = always (b || not b)
        palindrome xs = reverse xs -=- xs
        ";
    sandbox(properties).check(&["test", "T.curry", "--format", "json"], expect![[r#"
        {"cases":2,"exhaustive":true,"file":"T.curry","labels":{},"name":"excludedMiddle","verdict":"ok"}
        {"case":"palindrome ([0,1] :: [Int])","details":["left:  [1,0]","right: [0,1]"],"file":"T.curry","goal":"palindrome ([0,1] :: [Int])","name":"palindrome","verdict":"failed"}
        exit 1
    "#]]);
}
