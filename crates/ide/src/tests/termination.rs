use expect_test::{Expect, expect};
use haldi_semantics::Code;

use crate::{FileRange, diagnostics, fixture::Fixture, hover};

#[track_caller]
fn check_hover(fixture: &str, expected: Expect) {
    let fixture = Fixture::new(fixture);
    let text = hover(&fixture.db, fixture.position()).unwrap().markup.to_plain_text();
    expected.assert_eq(text.lines().find(|it| it.starts_with("Terminat")).unwrap_or("no verdict"));
}

#[test]
fn a_hover_has_the_verdict() {
    check_hover("f$0 x = not x", expect!["Terminates for every goal."]);
    check_hover("f xs = rev$0erse xs", expect!["Terminates for ground goals."]);
    check_hover(
        "f$0 x = x : f x",
        expect![
            "Termination is unknown: no argument was found to lose a constructor as `f` recurs."
        ],
    );
}

#[test]
fn a_hover_says_what_is_out_of_reach() {
    check_hover(
        "ma$0in = putStrLn \"a\"",
        expect!["Termination is unknown: IO actions are outside the analysis."],
    );
    check_hover(
        "f$0 x = g x\ng x = not 'a'",
        expect!["Termination is unknown: it, or something that it uses, has an error."],
    );
    check_hover("f$0 x = x\ng x = not 'a'", expect!["Terminates for every goal."]);
    check_hover("f x = g$0 x where g y = y", expect!["no verdict"]);
}

#[test]
fn a_call_that_no_rule_can_match_has_a_warning() {
    let fixture = Fixture::new(
        r#"
        data Nat = Z | S Nat
        dv Z (S _) = Z
        dv (S m) (S n) = S (dv m (S n))
        byZero x = dv (id x) Z
        asOperator x = x `dv` Z
        unknownYet x = dv x (id Z)
        partial = dv Z
        empty = head [] && head [True] && null (tail "")
        local = go (1, "ab") + go (1, "a") + go (2, "a")
          where go :: (Int, String) -> Int
                go (1, ['a']) = 0
        half :: Float -> Float
        half 1.0 = 0.5
        floating = half 1
        total Z = True
        total'default _ = False
        byDefault = total (S Z)
        illTyped = dv Z True
        "#,
    );
    let file = fixture.files[0];
    let found =
        diagnostics(&fixture.db, file).into_iter().filter(|it| it.code == Code::NoMatchingRule);
    let line = |it: haldi_semantics::Diagnostic| {
        format!("{}: {}\n", fixture.show(FileRange { file, range: it.range }), it.message)
    };
    expect![[r#"
        Main:4: byZero x = «dv (id x) Z»: no rule of `dv` can match this call
        Main:5: asOperator x = «x `dv` Z»: no rule of `dv` can match this call
        Main:8: empty = «head []» && head [True] && null (tail ""): no rule of `head` can match this call
        Main:8: empty = head [] && head [True] && null («tail ""»): no rule of `tail` can match this call
        Main:9: local = «go (1, "ab")» + go (1, "a") + go (2, "a"): no rule of `go` can match this call
        Main:9: local = go (1, "ab") + go (1, "a") + «go (2, "a")»: no rule of `go` can match this call
    "#]].assert_eq(&found.map(line).collect::<String>());
}
