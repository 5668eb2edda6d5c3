use expect_test::expect;

use crate::fixture::check;

/// The readers and writers are after section 4 of Tolmach and Antoy's monadic semantics.
#[test]
fn threads_take_turns_at_variables() {
    check(
        "
write True k = k
await x k = case x of True -> k
",
        expect![[r#"
            await x (write y True) & write x (await y True) where x, y free ==> {x=True, y=True} True
            await x (write y True) & await y (write x True) where x, y free ==> <Suspension>
            x + 1 =:= y & y * 2 =:= z & x =:= (1 ? 2) where x, y, z free ==> {x=1, y=2, z=4} True | {x=2, y=3, z=6} True
            x + 1 =:= r & x =:= y & y =:= 1 where x, y, r free ==> {x=1, r=2, y=1} True
            (x + 1 ? 5) where x free ==> {x=x} 5
        "#]],
    );
}

/// After section 3.1 of the same paper: a rigid operation takes its arguments from left to right.
#[test]
fn only_a_concurrent_conjunction_gets_past_an_argument_that_waits() {
    check(
        "
differ :: Bool -> Bool -> Bool
differ x y = case x of
  True -> case y of { True -> False; False -> True }
  False -> case y of { True -> True; False -> False }
deny x = fcase x of True -> False
",
        expect![[r#"
            differ x (deny x) where x free ==> <Suspension>
            differ (deny x) x where x free ==> {x=True} True
            let y free in differ x y & y =:= deny x where x free ==> {x=True} True
        "#]],
    );
}

#[test]
fn a_thread_waits_for_a_thunk_that_another_evaluates() {
    check(
        "shared x = let s = x + 1 in s =:= 3 & s * 2 =:= 6 & x =:= anyOf [1, 2, 3]",
        expect![[r#"
            shared x where x free ==> {x=2} True
        "#]],
    );
}
