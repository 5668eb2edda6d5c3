//! The examples follow Sergio Antoy's proposal of 1996 on extra variables.

use expect_test::{Expect, expect};
use haldi_semantics::{Code, Severity};

use crate::{diagnostics, fixture::Fixture, hover};

/// The verdicts of the hover at the cursor, and the hints. With one, also what its fix gives.
#[track_caller]
fn check(fixture: &str, expected: Expect) {
    let mut fixture = Fixture::new(fixture);
    let file = fixture.files[0];
    let mut report = String::new();
    loop {
        assert_eq!(fixture.errors(), [""; 0]);
        let text = hover(&fixture.db, fixture.position()).unwrap().markup.to_plain_text();
        report
            .extend(text.lines().filter(|it| it.starts_with("Extra")).map(|it| format!("{it}\n")));
        let mut found = diagnostics(&fixture.db, file).into_iter();
        let Some(hint) = found.find(|it| it.code == Code::ConjunctOrder) else { break };
        assert_eq!(hint.severity, Severity::Hint);
        assert!(!report.contains("hint:"), "the fix left a hint");
        report += &format!("hint: {}\n{}", hint.message, fixture.apply(file, &hint.fixes[0].edits));
    }
    expected.assert_eq(&report);
}

#[test]
fn roots_is_reported_and_mended() {
    check(
        "
        ro$0ots :: (Float, Float, Float) -> (Float, Float)
        roots (a, b, c)
          | r1 =:= (-b + r) / (2 * a)
          & r2 =:= (-b - r) / (2 * a)
          & d =:= b * b - 4 * a * c
          & d >= 0
          & r =:= sqrt d
          = (r1, r2)
          where r1, r2, d, r free
        ",
        expect![[r#"
            Extra variables: R1 holds. R2 fails as written, because `r` is not yet determined in `r1 =:= (-b + r) / (2 * a)`, and holds once the conjuncts are reordered.
            hint: `r` is used before a later conjunct determines it
            roots :: (Float, Float, Float) -> (Float, Float)
            roots (a, b, c)
              | d =:= b * b - 4 * a * c
              & d >= 0
              & r =:= sqrt d
              & r1 =:= (-b + r) / (2 * a)
              & r2 =:= (-b - r) / (2 * a)
              = (r1, r2)
              where r1, r2, d, r free
            Extra variables: R1 and R2 hold. The rule is properly oriented, so its condition determines them.
        "#]],
    );
}

#[test]
fn a_test_determines_nothing() {
    check(
        "f$0 | not x = x where x free",
        expect![[r#"
        Extra variables: R1 holds. R2 fails in every order, because `x` is not determined before `not x`, and is found by search.
    "#]],
    );
    check(
        "f$0 xs | _ ++ [x] =:= xs = x where x free",
        expect![[r#"
        Extra variables: R1 holds. R2 fails in every order, because `x` is not determined before `_ ++ [x] =:= xs`, and is found by search.
    "#]],
    );
}

#[test]
fn either_side_may_be_the_data_term() {
    check(
        "f xs | span id xs =:= (ys, _) = ys$0 where ys free",
        expect![[r#"
        Extra variables: R1 and R2 hold. The rule is properly oriented, so its condition determines them.
    "#]],
    );
}

#[test]
fn the_result_decides_what_is_asked() {
    check(
        "
        f$0 0 | not x = True where x free
        f n | n > 0 = x
            | x =:= True = y
          where x free
                y = not x
        f 1 | x = False where x free
        ",
        expect![[r#"
            Extra variables of rules 1 and 3: the result has none, so R1 and R2 hold.
            Extra variables of guard 1 of rule 2: R1 fails, because the condition leaves `x` of the result unconstrained.
            Extra variables of guard 2 of rule 2: R1 and R2 hold. The rule is properly oriented, so its condition determines them.
        "#]],
    );
}

#[test]
fn each_disjunct_is_a_rule() {
    check(
        "f$0 a | x =:= a || a = x where x free",
        expect![[r#"
        Extra variables: R1 fails, because the condition leaves `x` of the result unconstrained.
    "#]],
    );
    check(
        "f$0 a | not y && ((x =:= not y & y =:= a) ? (y =:= a & x =:= y)) = x where x, y free\n",
        expect![[r#"
            Extra variables: R1 holds. R2 fails as written, because `y` is not yet determined in `not y`, and holds once the conjuncts are reordered.
            hint: `y` is used before a later conjunct determines it
            f a | ((y =:= a & x =:= not y) ? (y =:= a & x =:= y)) && not y = x where x, y free
            Extra variables: R1 and R2 hold. The rule is properly oriented, so its condition determines them.
        "#]],
    );
}

#[test]
fn a_moved_conjunct_keeps_its_layout() {
    check(
        "
        f$0 a | not x & x =:= (case a of 0 -> True
                                       _ -> False) = x
          where x free
        ",
        expect![[r#"
            Extra variables: R1 holds. R2 fails as written, because `x` is not yet determined in `not x`, and holds once the conjuncts are reordered.
            hint: `x` is used before a later conjunct determines it
            f a | x =:= (case a of 0 -> True
                                   _ -> False) & not x = x
              where x free
            Extra variables: R1 and R2 hold. The rule is properly oriented, so its condition determines them.
        "#]],
    );
}
