use expect_test::{Expect, expect};

use crate::{evaluate, fixture::Fixture};

/// Shows the file after evaluating. Evaluating again must change nothing.
fn check(fixture: &str, expect: Expect) {
    let mut fixture = Fixture::new(fixture);
    let position = fixture.position();
    let mut run = || {
        let edit = evaluate(&fixture.db, position, 10_000).unwrap();
        fixture.apply(position.file, &[edit])
    };
    let text = run();
    assert_eq!(run(), text);
    expect.assert_eq(&text);
}

#[test]
fn answers_replace_the_old_ones_and_nothing_else() {
    check(
        "
        -- >>> xs ++ [x] =:= [1, 2] &> x ? 0 where xs, x free$0
        -- stale
        --- Documentation.
        f = 1
        ",
        expect![[r#"
            -- >>> xs ++ [x] =:= [1, 2] &> x ? 0 where xs, x free
            -- {xs=[1], x=2} 2
            -- {xs=[1], x=2} 0
            --- Documentation.
            f = 1
        "#]],
    );
    check(
        "
        --/ Main.lcurry
        > -- >>> f$0
        > f = 'a' : \"\\n\"
        ",
        expect![[r#"
            > -- >>> f
            > -- "a\n"
            > f = 'a' : "\n"
        "#]],
    );
}

#[test]
fn every_way_to_end_is_told() {
    check(
        "-- >>> head []$0",
        expect![[r#"
        -- >>> head []
        -- No value"#]],
    );
    check(
        "-- >>> x + 1 =:= 2 where x free$0",
        expect![[r#"
        -- >>> x + 1 =:= 2 where x free
        -- No value: suspended on a free variable"#]],
    );
    check(
        r#"-- >>> 1 ? error "one\ntwo"$0"#,
        expect![[r#"
        -- >>> 1 ? error "one\ntwo"
        -- 1
        -- Error: one two"#]],
    );
    check(
        "-- >>> length [1 ..]$0",
        expect![[r#"
        -- >>> length [1 ..]
        -- Stopped: the limit of 10000 steps was reached"#]],
    );
    check(
        "-- >>> not 'a'$0",
        expect![[r#"
        -- >>> not 'a'
        -- Error: the first argument of `not` should have type `Bool`, but has type `Char`"#]],
    );
}

#[test]
fn no_effect_is_performed() {
    check(
        r#"-- >>> writeFile "never" "written"$0"#,
        expect![[r#"
        -- >>> writeFile "never" "written"
        -- Stopped: a goal in a comment may have no effect"#]],
    );
}

#[test]
fn long_results_are_cut_short() {
    let fixture = Fixture::new("-- >>> anyOf (repeat (replicate 600 1))$0");
    let text = evaluate(&fixture.db, fixture.position(), 1_000_000).unwrap().text;
    let lengths: Vec<_> = text.lines().skip(1).map(str::len).collect();
    assert_eq!((lengths.len(), lengths[0]), (21, "--  ...".len() + 1_000));
    assert!(text.ends_with("-- ... and more answers"));
}

#[test]
fn only_an_error_that_the_goal_can_reach_is_in_the_way() {
    check(
        "
        broken x = (x +
        good = illTyped `seq` 'a' where illTyped = ()
        illTyped = not 'c'
        -- >>> good$0
        ",
        expect![[r#"
            broken x = (x +
            good = illTyped `seq` 'a' where illTyped = ()
            illTyped = not 'c'
            -- >>> good
            -- 'a'
        "#]],
    );
    check(
        "
        good = [illTyped]
        illTyped = not 'c'
        -- >>> good$0
        ",
        expect![[r#"
            good = [illTyped]
            illTyped = not 'c'
            -- >>> good
            -- Error in Main, line 2: the first argument of `not` should have type `Bool`, but has type `Char`
        "#]],
    );
}
