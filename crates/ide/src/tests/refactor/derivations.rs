//! The three derivations of Moreno's paper on instantiation for fold and unfold, step by step.

use expect_test::expect;
use haldi_semantics::Edit;

use super::Session;

#[test]
fn instantiation_gives_three_rules() {
    let mut session = Session::new(
        "
        import Nat
        dbl Z = Z
        dbl (S x) = S (S (dbl x))
        test x y = leq x (dbl y)
        ",
    );
    session.step("Split", "test");
    expect![[r#"
        dbl Z = Z
        dbl (S x) = S (S (dbl x))
        test Z y = leq Z (dbl y)
        test (S x) Z = leq (S x) (dbl Z)
        test (S x) (S y) = leq (S x) (dbl (S y))
    "#]]
    .assert_eq(&session.text());
    for rule in ["test Z", "test (S x) Z", "test (S x) Z", "test (S x) (S", "test (S x) (S"] {
        session.step("Unfold", rule);
    }
    expect![[r#"
        dbl Z = Z
        dbl (S x) = S (S (dbl x))
        test Z y = True
        test (S x) Z = False
        test (S x) (S y) = leq x (S (dbl y))
    "#]]
    .assert_eq(&session.text());
}

fn unfolded_sum() -> Session {
    let mut session = Session::new(
        "
        import Nat
        from x = x : from (S x)
        suml _ Z = Z
        suml (h:t) (S n) = add h (suml t n)
        sumPrefix x y = suml (from x) y
        ",
    );
    session.step("Extract", "suml (from x) y");
    session.step("Split", "new x y");
    for rule in ["new x Z", "new x (S y)", "new x (S y)"] {
        session.step("Unfold", rule);
    }
    session
}

#[test]
fn composition_removes_the_intermediate_list() {
    let mut session = unfolded_sum();
    session.step("Fold", "suml (from (S x)) y");
    expect![[r#"
        from x = x : from (S x)
        suml _ Z = Z
        suml (h:t) (S n) = add h (suml t n)
        sumPrefix x y = new x y

        new :: Nat -> Nat -> Nat
        new x Z = Z
        new x (S y) = add x (new (S x) y)
    "#]]
    .assert_eq(&session.text());
}

#[test]
fn an_edit_by_hand_ends_a_derivation() {
    let mut session = unfolded_sum();
    let place = session.find("from (S x)\n");
    session.fixture.apply(place.file, &[Edit::replace(place.range, "from x\n")]);
    assert_eq!(session.apply("Fold", session.find("suml (from (S x)) y")), None);
}

#[test]
fn a_split_alone_does_not_allow_a_fold() {
    let mut session = Session::new("import Nat\nnew x y = add x y");
    session.step("Split", "new");
    assert_eq!(session.apply("Fold", session.find("add (S x) y")), None);
}

#[test]
fn tupling_makes_fibonacci_linear() {
    let mut session = Session::new(
        "
        import Nat
        fib Z = S Z
        fib (S Z) = S Z
        fib (S (S x)) = add (fib (S x)) (fib x)
        new x = (fib (S x), fib x)
        ",
    );
    // While `new` calls `fib`, this would send the two round in circles.
    assert_eq!(session.apply("Fold", session.find("fib (S (S x))")), None);
    session.step("Split cases for `fib` (makes `new` stricter)", "fib (S x)");
    for call in ["fib (S Z)", "fib Z", "fib (S (S x))"] {
        session.step("Unfold", call);
    }
    session.step("Fold", "new (S x)");
    session.step("Fold", "fib (S (S x))");
    expect![[r#"
        fib Z = S Z
        fib (S Z) = S Z
        fib (S (S x)) = add a b where (a, b) = new x
        new Z = (S Z, S Z)
        new (S x) = (add a b, a) where (a, b) = new x
    "#]]
    .assert_eq(&session.text());
}
