use expect_test::expect;

use crate::fixture::check;

#[test]
fn integers_cross_the_bounds_of_a_word() {
    check(
        "",
        expect![[r#"
            (2 ^ 62 - 1 + 1, negate (2 ^ 62) - 1, 2 ^ 31 * 2 ^ 31) ==> (4611686018427387904,-4611686018427387905,4611686018427387904)
            negate (2 ^ 62) `div` (-1) ==> 4611686018427387904
            (2 ^ 70 - 2 ^ 70 + 1 =:= 1, 2 ^ 70 =:= 2 ^ 70, 2 ^ 70 > 5, -(2 ^ 70) < 5) ==> (True,True,True,True)
            [f (-(10 ^ 20)) 7 | f <- [div, mod, quot, rem]] ==> [-14285714285714285715,5,-14285714285714285714,-2]
            case 2 ^ 64 of { 18446744073709551616 -> 'y'; _ -> 'n' } ==> 'y'
            (fromInt (2 ^ 70) > 1.5, 0.5 =:= 1 / 2) ==> (True,True)
        "#]],
    );
}

#[test]
fn functions_take_their_arguments_in_any_grouping() {
    check(
        "
six a b c d e f = [a, b, c, d, e, f]
twice f = f . f
rotate n a b c = if n == 0 then (a, b, c) else rotate (n - 1) b c a
",
        expect![[r#"
            id id id id id six 1 2 3 4 5 6 ==> [1,2,3,4,5,6]
            map ($ 6) [six 1 2 3 4 5, id (six 0 0) 0 0 0] ==> [[1,2,3,4,5,6],[0,0,0,0,0,6]]
            twice twice twice (+ 1) 0 ==> 16
            zipWith (,) "ab" (map Just [1, 2]) ==> [('a',Just 1),('b',Just 2)]
            rotate 4 'a' 'b' 'c' ==> ('b','c','a')
        "#]],
    );
}

#[test]
fn bindings_may_refer_to_each_other() {
    check(
        "",
        expect![[r#"
            let { a = 1 : b; b = 2 : a } in take 5 a ==> [1,2,1,2,1]
            let { a = b; b = c; c = 'x' } in a ==> 'x'
            let { a = b; b = a } in (a :: Int) ==> <Limit(Loop)>
            let n = n + 1 in (n :: Int) ==> <Limit(Loop)>
        "#]],
    );
}

#[test]
fn answers_print_as_a_person_writes_them() {
    check(
        "
infixl 6 :+
infixr 7 :*
data E = N Int | E :+ E | E :* E
data Rose = Rose [Rose]
",
        expect![[r#"
            (N 1 :+ N 2) :* N (-3) :* N 4 :+ N 5 ==> (N 1 :+ N 2) :* N (-3) :* N 4 :+ N 5
            (Just (1 : xs), Just 'a' : ys, [-1.5]) where xs, ys free ==> {xs=xs, ys=ys} (Just (1:xs),(Just 'a'):ys,[-1.5])
            let ones = 1 : ones in ones ==> 1:1:…
            let rose = Rose [rose] in rose ==> Rose […]
            let s = "ab" in (s, s, [s]) ==> ("ab","ab",["ab"])
        "#]],
    );
}

#[test]
fn a_second_occurrence_in_a_functional_pattern_is_unified_strictly() {
    check(
        "
twin x = (x, x)
same (twin x) = x
first (twin x) _ = x
",
        expect![[r#"
            const 'a' $! same (True, _) ==> 'a'
            (same (_, failed) :: Bool) `seq` 'a' ==> <Failure>
            id (let y free in same (y, first (y, Just 0) ())) ==> Just 0
        "#]],
    );
}

#[test]
fn a_variable_bound_lazily_is_evaluated_in_the_answer() {
    check(
        "",
        expect![[r#"
            (x, x =:<= 1 + 1) where x free ==> {x=2} (2,True)
            id (let x free in (x, x =:<= 1 + 1)) ==> (2,True)
            let x free in (x, x) =:<= (1, 2) ==> <Failure>
        "#]],
    );
}
