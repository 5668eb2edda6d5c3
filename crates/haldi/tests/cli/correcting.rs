//! `haldi fix`

use expect_test::{Expect, expect};

use crate::sandbox::Sandbox;

/// Compares the corrected program, whose specification must be as it was.
#[track_caller]
fn check(program: &str, specification: &str, expect: Expect) {
    let sandbox = Sandbox::new("");
    sandbox.write("M.curry", format!("{program}{specification}\n"));
    let finished = sandbox.run(&["fix", "M.curry", "--apply", "--timeout", "600"]);
    assert_eq!(finished.code, Some(0), "{finished}");
    let text = String::from_utf8(sandbox.read("M.curry")).unwrap();
    expect.assert_eq(text.strip_suffix(&format!("{specification}\n")).expect(&text));
}

const NEGATION: &str =
    "neg :: Bool -> Bool\nneg True  = False\nneg False = False\nneg'spec b = b == False\n";

#[test]
fn an_operator_changes_and_its_layout_and_comments_stay() {
    check(
        "both :: Bool -> Bool -> Bool\nboth a b = a  -- the first\n        || b  {- the second -}\n",
        "both'spec a b = if a then b else False",
        expect![[r#"
            both :: Bool -> Bool -> Bool
            both a b = a  -- the first
                    && b  {- the second -}
        "#]],
    );
}

#[test]
fn a_missing_rule_is_added_in_its_place() {
    check(
        "data E = N Bool | Not E | And E E\neval :: E -> Bool\neval (N b)     = b -- a leaf\neval (And a b) = eval a && eval b\n",
        "eval'spec e = case e of { N b -> b; Not a -> eval'spec a == False; And a b -> all eval'spec [a, b] }",
        expect![[r#"
            data E = N Bool | Not E | And E E
            eval :: E -> Bool
            eval (N b)     = b -- a leaf
            eval (Not a)   = not (eval a)
            eval (And a b) = eval a && eval b
        "#]],
    );
}

#[test]
fn a_missing_choice_is_added() {
    check(
        "pick :: [Bool] -> Bool\npick (x:_) = x\n",
        "pick'spec :: [Bool] -> Bool\npick'spec = foldr (?) failed",
        expect![[r#"
            pick :: [Bool] -> Bool
            pick (x:_) = x
            pick (_:xs) = pick xs
        "#]],
    );
}

#[test]
fn an_overlapping_rule_is_narrowed() {
    check(
        "data N = Z | S N\nisZero :: N -> Bool\nisZero Z = True\nisZero _ = False\n",
        "isZero'spec n = n === Z",
        expect![[r#"
            data N = Z | S N
            isZero :: N -> Bool
            isZero Z = True
            isZero (S _) = False
        "#]],
    );
}

#[test]
fn a_local_function_with_a_class_constraint_is_corrected() {
    check(
        "count :: Eq a => a -> [a] -> Int\ncount x xs = go xs\n where\n  go [] = 0\n  go (y:ys) | x /= y    = 1 + go ys\n            | otherwise = go ys\n",
        "count'spec x xs = length (filter (== x) xs)",
        expect![[r#"
            count :: Eq a => a -> [a] -> Int
            count x xs = go xs
             where
              go [] = 0
              go (y:ys) | x == y    = 1 + go ys
                        | otherwise = go ys
        "#]],
    );
}

#[test]
fn a_variable_moves_to_the_argument_that_was_meant() {
    check(
        "second :: Bool -> Bool -> Bool\nsecond a _ = a\n",
        "second'spec a b = snd (a, b)",
        expect![[r#"
            second :: Bool -> Bool -> Bool
            second _ a = a
        "#]],
    );
}

#[test]
fn a_variable_that_is_no_longer_used_loses_its_name() {
    check(
        "never :: Bool -> Bool\nnever b = b\n",
        "never'spec b = b && not b",
        expect![[r#"
        never :: Bool -> Bool
        never _ = False
    "#]],
    );
}

#[test]
fn two_faults_are_corrected_together() {
    check(
        "data C = R | G | B\nnext :: C -> C\nnext R = B\nnext G = B\nnext B = G\n",
        "next'spec c = case c of { R -> G; G -> B; B -> R }",
        expect![[r#"
            data C = R | G | B
            next :: C -> C
            next R = G
            next G = B
            next B = R
        "#]],
    );
}

#[test]
fn separate_functions_are_corrected_separately() {
    check(
        "yes :: Bool\nyes = False\nsame :: Bool -> Bool\nsame b = not b\n",
        "yes'spec = True\nsame'spec b = b && b",
        expect![[r#"
            yes :: Bool
            yes = True
            same :: Bool -> Bool
            same b = b
        "#]],
    );
}

#[test]
fn without_apply_the_diff_is_all() {
    let sandbox = Sandbox::new("");
    sandbox.write("M.curry", NEGATION);
    sandbox.check(
        &["fix", "M.curry"],
        expect![[r#"
        Correction for `neg`: shaped by 2 inputs, and there were no others to check it on
        --- M.curry
        +++ M.curry
        @@ -1,4 +1,4 @@
         neg :: Bool -> Bool
         neg True  = False
        -neg False = False
        +neg False = True
         neg'spec b = b == False
        ! Nothing was written. Add --apply to write the best correction.
        exit 0
    "#]],
    );
    assert_eq!(sandbox.read("M.curry"), NEGATION.as_bytes());
    sandbox.write("M.curry", NEGATION.replace("neg False = False", "neg False = True"));
    sandbox.check(
        &["fix", "M.curry", "--apply"],
        expect![[r#"
        ! M.curry agrees with its specification on 2 calls.
        exit 0
    "#]],
    );
}

#[test]
fn encoding_line_ends_and_bird_tracks_are_kept() {
    let before = "Caf\u{e9}\r\n\r\n> neg :: Bool -> Bool\r\n> neg True = False\r\n\r\n> neg'spec b = b == False\r\n";
    let after = before.replace("> neg True", "> neg False = True\r\n> neg True");
    let latin_1 = |text: &str| text.chars().map(|it| it as u8).collect::<Vec<_>>();
    let utf_16 = |text: &str| {
        [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect()
    };
    for encode in [latin_1, utf_16] as [fn(&str) -> Vec<u8>; 2] {
        let sandbox = Sandbox::new("");
        sandbox.write("M.lcurry", encode(before));
        let finished = sandbox.run(&["fix", "M.lcurry", "--apply"]);
        assert_eq!(sandbox.read("M.lcurry"), encode(&after), "{finished}");
    }
}

#[test]
fn running_out_of_time_is_exit_5() {
    let sandbox = Sandbox::new("");
    sandbox.write("M.curry", NEGATION);
    sandbox.check(
        &["fix", "M.curry", "--apply", "--timeout", "0.000001"],
        expect![[r#"
        ! error: the limit of 0.000001 s was reached; raise it with --timeout
        exit 5
    "#]],
    );
    assert_eq!(sandbox.read("M.curry"), NEGATION.as_bytes());
    assert_eq!(sandbox.run(&["fix", "M.curry", "--timeout", "0"]).code, Some(2));
}

/// The specification is a pipe, so that the command waits after it has read the program.
#[cfg(unix)]
#[test]
fn a_file_that_changes_meanwhile_is_not_overwritten() {
    use std::io::Write;

    let sandbox = Sandbox::new("");
    sandbox.write("M.curry", "neg :: Bool -> Bool\nneg b = b\n");
    let mut command = sandbox.command(&["fix", "M.curry", "--spec", "S.curry", "--apply"]);
    let pipe = command.get_current_dir().unwrap().join("S.curry");
    assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    let child = command.spawn().unwrap();
    let mut specification = std::fs::File::options().write(true).open(pipe).unwrap();
    sandbox.write("M.curry", "-- newer\n");
    specification.write_all(b"neg :: Bool -> Bool\nneg = not\n").unwrap();
    drop(specification);

    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("it has changed since it was read"));
    assert_eq!(sandbox.read("M.curry"), b"-- newer\n");
}
