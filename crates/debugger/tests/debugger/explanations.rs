use expect_test::{Expect, expect};
use haldi_debugger::{Symptom, explain};
use haldi_trace::Log;

use crate::fixture::Fixture;

const PROGRAM: &str = "\
data Town = A | B | C
rigid t = case t of { A -> 'a'; _ -> 'b' }
rev [] = []
rev (x : xs) = rev xs ++ [x]
road A = B
road B = A
road B = C
path from to | road from =:= next = from : path next to where next free
path from to | from =:= to = [to]
sign :: Int -> Int
sign n | n > 0 = 1
       | n < 0 = -1
";

fn check(goal: &str, symptom: Symptom, expect: Expect) {
    let explanation =
        explain(&Fixture::new(PROGRAM).subject(goal), Log::default(), symptom).unwrap();
    // The Prelude's lines move whenever it is edited.
    let parts = explanation.split("Prelude.curry:").enumerate();
    let parts =
        parts.map(
            |(index, part)| {
                if index == 0 { part } else { part.trim_start_matches(char::is_numeric) }
            },
        );
    expect.assert_eq(&(parts.collect::<Vec<_>>().join("Prelude.curry") + "\n"));
}

#[test]
fn no_value_names_the_pattern_that_each_rule_tripped_on() {
    check(
        "head (filter (> 5) [1,2,3])",
        Symptom::NoValue,
        expect![[r#"
        `head []` fails: no rule matches (Prelude.curry).
          Rule 1 needs `_ : _` where argument 1 has `[]`.
          It comes from `head (filter (> 5) [1,2,3])`, in the goal.
    "#]],
    );
}

#[test]
fn no_value_lists_the_furthest_failures_first() {
    check(
        "rigid (road (road (A ? C)) =:= B &> A) : show (sign 0) ? show (sign 0)",
        Symptom::NoValue,
        expect![[r#"
            Of 4 failed branches, these got furthest:
            `sign 0` fails: no guard holds (Main.curry:11).
              The guard `n > 0` is False.
              The guard `n < 0` is False.
              Here n = 0.
              It comes from `sign 0`, in the goal.
            `A =:= B` fails: the two sides differ.
              It is needed by `rigid (A =:= B &> A)`, in Main.curry:2.
            `road C` fails: no rule matches (Main.curry:5).
              Rule 1 needs `A` where argument 1 has `C`.
              Rule 2 needs `B` where argument 1 has `C`.
              Rule 3 needs `B` where argument 1 has `C`.
              It is needed by `road (road C)`, in Main.curry:5.
              It is needed by `rigid (road (road C) =:= B &> A)`, in Main.curry:2.
              It comes from `road (A ? C)`, in the goal.
        "#]],
    );
}

#[test]
fn arithmetic_waits_for_its_variable() {
    check(
        "x + 2 =:= 5 where x free",
        Symptom::Suspended,
        expect![[r#"
        `x + 2` waits for `x`.
          It comes from `x + 2`, in the goal.
          `x` is declared free in the goal.
          Built-in operations never guess. Bind `x` first or beside it, as in `x =:= anyOf [...] & ...`.
    "#]],
    );
}

#[test]
fn a_rigid_case_waits_for_its_variable() {
    check(
        "rigid t where t free",
        Symptom::Suspended,
        expect![[r#"
        `rigid t` waits for `t`, at a `case`, an `if` or a guard in Main.curry:2.
          It comes from `rigid t`, in the goal.
          `t` is declared free in the goal.
          Those never guess. Rules and `fcase` do: match `t` with one of them, or bind it first with `=:=`.
    "#]],
    );
}

#[test]
fn naive_reverse_backwards_has_no_second_answer() {
    check(
        "rev xs =:= [A, B] where xs free",
        Symptom::NoEnd { steps: 1, answers: 1 },
        expect![[r#"
            `rev` (Main.curry:3) keeps calling itself: 182 deep after 49419 steps. It starts with
              rev (_1:_2)
              rev (_3:_4)
              rev (_5:_6)
              rev (_7:_8)
            By then, xs = [_1,_3,_5,_7,_9,_11,_13,_15,_17,_19,_21,_23,_25,_27,_29,_31,_33,_35,_37,_39,_41,_43,_45,_47,_49,_51,_53,_55,_57,_59,_61,_63,_65,_67,_69,_71,_73,_75,_77,_79,_81,_83,_85,_87,_89,_91,_93,_95,_97,_99,_101,…
            A fair search finds no further answer in 2000000 steps either. `--first 1` stops in time.
        "#]],
    );
}

#[test]
fn a_path_search_goes_round_a_cycle_that_a_fair_one_leaves() {
    check(
        "path A C",
        Symptom::NoEnd { steps: 1, answers: 0 },
        expect![[r#"
            `path` (Main.curry:8) keeps calling itself: 10923 deep after 21846 steps. It starts with
              path A C
              path B C
              path A C
              path B C
            A fair search finds the answer `[A,B,C]`. Try `--search fair`.
            `path A C` leads to the same call again. With `{-# TABLE path #-}`, that one waits for the answers of the first.
        "#]],
    );
}
