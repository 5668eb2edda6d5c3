//! What `haldi diagnose` takes as a specification, and what it says of a faulty one.

use expect_test::{Expect, expect};

use crate::sandbox::Sandbox;

const LENGTH: &str = "len :: [Bool] -> Int\nlen []     = 0\nlen (_:xs) = 1 + len xs\n";
const WRONG_LENGTH: &str = "len :: [Bool] -> Int\nlen []     = 0\nlen (_:xs) = 2 + len xs\n";

#[track_caller]
fn check(parts: &[&str], expect: Expect) {
    let sandbox = Sandbox::new("");
    sandbox.write("M.curry", parts.concat());
    sandbox.check(&["diagnose", "M.curry", "--format", "short", "--timeout", "600"], expect);
}

#[test]
fn a_postcondition_with_a_precondition() {
    let program = "half :: Int -> Int\nhalf n = n `div` 2 + 1\nhalf'pre n = even n\nhalf'post n h = h + h == n\n";
    check(
        &[program],
        expect![[r#"
        M.curry:2:1: error[wrong-rule]: this rule of `half` is wrong: `half 0` gives `1`, for which `half'post` does not hold
        exit 1
    "#]],
    );
    check(
        &[&program.replace(" + 1", "")],
        expect![[r#"
        exit 0
    "#]],
    );
}

#[test]
fn properties_and_examples() {
    let properties = "one = len [True] -=- 1\nsplit xs ys = len (xs ++ ys) -=- len xs + len ys\n";
    check(
        &["import Test.Prop\n", WRONG_LENGTH, properties],
        expect![[r#"
        M.curry:4:1: error[wrong-rule]: this rule of `len` is wrong: `one` fails (left: 2; right: 1)
        exit 1
    "#]],
    );
}

#[test]
fn functions_are_generated_as_arguments() {
    let program = "keep :: (a -> Bool) -> [a] -> [a]
keep _ [] = []
keep p (x:xs) = if p x then x : keep p xs else []
keep'spec p xs = [x | x <- xs, p x]
";
    check(
        &[program],
        expect![[r#"
        M.curry:3:1: error[wrong-rule]: this rule of `keep` is wrong: `keep ((\x -> x > 0) :: Int -> Bool) [0,1]` gives `[]`, but its specification gives `[1]`
        exit 1
    "#]],
    );
}

#[test]
fn an_earlier_version_of_the_module() {
    let sandbox = Sandbox::new("");
    let header = "module M where\ndata T = A | B T\nsize :: T -> Int\nsize A = 0\n";
    sandbox.write("M.curry", format!("{header}size (B t) = size t\n"));
    sandbox.write("old/M.curry", format!("{header}size (B t) = size t + 1\n"));
    sandbox.check(
        &["diagnose", "M.curry", "--spec", "old/M.curry", "--format", "json"],
        expect![[r#"
            {"file":"M.curry","line":5,"column":1,"endLine":5,"endColumn":20,"severity":"error","code":"wrong-rule","message":"this rule of `size` is wrong: `size (B A)` gives `0`, but its specification gives `1`","help":["Change to `size (B t) = size t + 1`"]}
            exit 1
        "#]],
    );
    sandbox.check(
        &["diagnose", "M.curry", "--spec", "M.curry"],
        expect![[r#"
        ! error: --spec names the file itself; give it another one, or leave it out
        exit 2
    "#]],
    );
    sandbox.check(&["diagnose", "M.curry"], expect![[r#"
        ! error: nothing specifies the functions of M.curry: write `f'spec`, `f'post` or a property for a function `f`, or give --spec a module that has a function of the same name
        exit 2
    "#]]);
}

#[test]
fn a_specification_that_loops_is_blamed_itself() {
    check(
        &[LENGTH, "len'spec :: [Bool] -> Int\nlen'spec xs = len'spec xs\n"],
        expect![[r#"
        M.curry:5:1: error[bad-specification]: the specification is at fault: `len'spec []` does not seem to end
        exit 1
    "#]],
    );
}

#[test]
fn a_specification_without_values_is_blamed_itself() {
    check(
        &[LENGTH, "len'spec :: [Bool] -> Int\nlen'spec _ = failed\n"],
        expect![[r#"
        M.curry:5:1: error[bad-specification]: the specification is at fault: `len'spec []` has no value
        exit 1
    "#]],
    );
    check(
        &[LENGTH, "len'spec :: [Bool] -> Int\nlen'spec _ = error \"to do\"\n"],
        expect![[r#"
        M.curry:5:1: error[bad-specification]: the specification is at fault: `len'spec []` raises the error "to do"
        exit 1
    "#]],
    );
}

#[test]
fn a_gap_in_a_specification_is_no_fault_of_the_program() {
    check(
        &[LENGTH, "len'spec :: [Bool] -> Int\nlen'spec (_:xs) = 1 + length xs\n"],
        expect![[r#"
        M.curry:5:1: warning[partial-specification]: the specification is at fault: `len'spec []` has no value
        exit 0
    "#]],
    );
}

#[test]
fn a_specification_of_the_wrong_type_or_name() {
    check(
        &[LENGTH, "len'spec :: [Bool] -> Bool\nlen'spec = null\n"],
        expect![[r#"
        M.curry:5:1: error[bad-specification]: `len'spec` has the type `[Bool] -> Bool`, and needs `[Bool] -> Int`
        exit 1
    "#]],
    );
    check(
        &[LENGTH, "lne'spec :: [Bool] -> Int\nlne'spec = length\n"],
        expect![[r#"
        M.curry:5:1: error[partial-specification]: `lne'spec` is of no use: the module defines no `lne`
        exit 1
    "#]],
    );
}

#[test]
fn branches_that_take_no_step_still_use_up_the_fuel() {
    let specification = "data T = A | B
twice :: T -> T
twice A = A
twice A = A
nested :: Int -> T
nested n = if n == 0 then A else twice (nested (n - 1))
yes :: Bool
yes = True
yes'spec :: Bool
yes'spec = case nested 60 of B -> True
";
    check(
        &[specification],
        expect![[r#"
            M.curry:10:1: error[bad-specification]: the specification is at fault: `yes'spec` does not seem to end
            exit 1
        "#]],
    );
}
