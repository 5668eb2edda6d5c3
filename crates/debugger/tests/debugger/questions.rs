use expect_test::{Expect, expect};
use haldi_debugger::{Answer, Debugger, Launch, Turn};

use crate::fixture::Fixture;

const SORT: &str = "\
isort :: [Int] -> [Int]
isort [] = []
isort (x : xs) = insert x (isort xs)
insert :: Int -> [Int] -> [Int]
insert x [] = [x]
insert x (y : ys) | x <= y = x : y : ys
                  | otherwise = insert x ys
";

/// The questions with their answers, and the verdict.
fn interview(program: &str, goal: &str, oracle: impl Fn(&str, &str) -> Answer) -> String {
    let debugger =
        Debugger::launch(Fixture::new(program).subject(goal), Launch::default()).unwrap();
    let interview = match debugger.interview(None) {
        Ok(interview) => interview,
        Err(cause) => return cause + "\n",
    };
    let (mut answers, mut text) = (Vec::new(), String::new());
    loop {
        match interview.turn(&answers) {
            Turn::Question { call, result, suspects } => {
                answers.push(oracle(&call, &result));
                text += &format!("{call} = {result} ({suspects}): {:?}\n", answers.last().unwrap());
            }
            Turn::Verdict { text: verdict, .. } => return text + &verdict + "\n",
        }
    }
}

fn check(program: &str, goal: &str, oracle: impl Fn(&str, &str) -> Answer, expect: Expect) {
    expect.assert_eq(&interview(program, goal, oracle));
}

fn numbers(text: &str) -> Vec<u64> {
    text.split(|it: char| !it.is_ascii_digit()).filter_map(|it| it.parse().ok()).collect()
}

fn verdict(is_right: bool) -> Answer {
    if is_right { Answer::Right } else { Answer::Wrong }
}

fn sorts(call: &str, result: &str) -> Answer {
    let mut expected = numbers(call);
    expected.sort();
    verdict(expected == numbers(result))
}

#[test]
fn the_answers_lead_to_the_wrong_rule() {
    check(
        SORT,
        "isort [2,1,4,3,5]",
        sorts,
        expect![[r#"
        isort [4,3,5] = [4,5] (13): Wrong
        isort [3,5] = [3,5] (8): Right
        insert 4 [3,5] = [4,5] (3): Wrong
        The rule of `insert` at Main.curry:6 is wrong: `insert 4 [3,5]` gave `[4,5]`.
    "#]],
    );
}

#[test]
fn each_question_halves_the_suspects() {
    let program = "total :: Int -> Int\ntotal n | n == 0 = 0 | otherwise = add n (total (n - 1))\n\
        add :: Int -> Int -> Int\nadd x y = if x == 337 then y else x + y\n";
    let text = interview(program, "total 1000", |call, result| {
        let expected = match numbers(call)[..] {
            [n] => n * (n + 1) / 2,
            ref both => both.iter().sum(),
        };
        verdict(numbers(result) == [expected])
    });
    assert!(text.contains("(2001)") && text.contains("The rule of `add`"), "{text}");
    assert!(text.lines().count() <= 13, "{text}");
}

#[test]
fn trusting_and_skipping() {
    let except = |answer| {
        move |call: &str, result: &str| {
            if call.starts_with("insert") { answer } else { sorts(call, result) }
        }
    };
    check(
        SORT,
        "isort [2,1]",
        except(Answer::Skip),
        expect![[r#"
        isort [1] = [1] (6): Right
        insert 2 [1] = [2] (3): Skip
        insert 2 [] = [2] (3): Skip
        isort [2,1] = [2] (3): Wrong
        Some questions were skipped, so these rules are still suspect: Main.curry:3, Main.curry:6, Main.curry:5.
    "#]],
    );
    check(
        SORT,
        "isort [1]",
        |_, _| Answer::Trust,
        expect![[r#"
        isort [] = [] (3): Trust
        insert 1 [] = [1] (1): Trust
        No rule is at fault: the goal's calls are right, or trusted.
    "#]],
    );
}

#[test]
fn calls_hang_under_their_maker_through_libraries_and_local_functions() {
    let program = "scale :: Int -> [Int] -> [Int]\nscale n xs = map (\\x -> times x) xs where times x = n + x\n";
    check(
        program,
        "reverse (scale 3 [1,2])",
        |_, _| Answer::Wrong,
        expect![[r#"
        times 2 {n = 3} = 5 (3): Wrong
        The rule of `times` at Main.curry:2 is wrong: `times 2 {n = 3}` gave `5`.
    "#]],
    );
}

#[test]
fn a_goal_without_a_value_leads_to_the_missing_rule() {
    let program = SORT.replace("insert x [] = [x]\n", "");
    check(
        &program,
        "isort [1]",
        sorts,
        expect![[r#"
        isort [] = [] (3): Right
        insert 1 [] = no value (2): Wrong
        `insert` at Main.curry:5 lacks a rule for `insert 1 []`.
    "#]],
    );
}

#[test]
fn only_the_calls_of_the_answers_branch_count() {
    let program =
        "coin :: Int\ncoin = 0\ncoin = 1\npositive :: Int -> Int\npositive n | n > 0 = n\n";
    check(
        program,
        "positive coin",
        |call, _| verdict(call != "coin"),
        expect![[r#"
        positive 1 = 1 (2): Right
        coin = 1 (1): Wrong
        The rule of `coin` at Main.curry:3 is wrong: `coin` gave `1`.
    "#]],
    );
}

#[test]
fn some_runs_have_nothing_to_ask_about() {
    check(
        SORT,
        "1 + 1",
        sorts,
        expect![[r#"
        the goal calls no function of the program
    "#]],
    );
}
