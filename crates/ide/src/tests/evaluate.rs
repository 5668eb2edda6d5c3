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
        expect![[""]],
    );
    check(
        "
        --/ Main.lcurry
        > -- >>> f$0
        > f = 'a' : \"\\n\"
        ",
        expect![[""]],
    );
}

#[test]
fn every_way_to_end_is_told() {
    check("-- >>> head []$0", expect![[""]]);
    check("-- >>> x + 1 =:= 2 where x free$0", expect![[""]]);
    check(r#"-- >>> 1 ? error "one\ntwo"$0"#, expect![[""]]);
    check("-- >>> length [1 ..]$0", expect![[""]]);
    check("-- >>> not 'a'$0", expect![[""]]);
}

#[test]
fn no_effect_is_performed() {
    check(r#"-- >>> writeFile "never" "written"$0"#, expect![[""]]);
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
        expect![[""]],
    );
    check(
        "
        good = [illTyped]
        illTyped = not 'c'
        -- >>> good$0
        ",
        expect![[""]],
    );
}
