use expect_test::expect;

use super::{check, check_not_offered};

#[test]
fn an_instance_becomes_a_call() {
    check(
        "Fold",
        "
        clamp n = if n < 0 then 0 else n
        f :: Int -> Int
        f x = 1 + ($0if x * x < 0 then 0 else x * x)
        ",
        expect![[r#"
            Fold into a call of `clamp`
            clamp n = if n < 0 then 0 else n
            f :: Int -> Int
            f x = 1 + clamp (x * x)
        "#]],
    );
}

#[test]
fn two_choices_do_not_become_one() {
    check_not_offered(
        "Fold",
        "
        import Nat
        twice n = add n n
        f = $0add coin coin
        ",
    );
    check_not_offered(
        "Fold",
        "
        import Nat
        twice n = add n n
        f g = $0add (g Z) (g Z)
        ",
    );
    check_not_offered(
        "Fold",
        "
        import Nat
        twice n = add n n
        f = $0add _ _
        ",
    );
    check(
        "Fold",
        "
        import Nat
        twice n = add n n
        f x = $0add (add x Z) (add x Z)
        ",
        expect![[r#"
            Fold into a call of `twice`
            twice n = add n n
            f x = twice (add x Z)
        "#]],
    );
}

#[test]
fn a_function_is_not_folded_into_itself() {
    check_not_offered("Fold", "import Nat\nf x = $0add x x");
    check_not_offered(
        "Fold",
        "
        import Nat
        g x = f (add x x)
        f x = $0f (add x x)
        ",
    );
}

#[test]
fn a_shadowed_definition_is_not_called() {
    check_not_offered("Fold", "g x = not (not x)\nf g = $0not (not g)");
}
