//! The paper's own example.

use super::{Fixture, Unfolded, budget};

const GAME: &str = include_str!("../../../../../test-workspaces/obj/game.obj");
const SPECIFICATION: &str = include_str!("../../../../../test-workspaces/obj/game-spec.obj");

fn game(text: &str) -> Fixture {
    Fixture::new("obj", text, Some(SPECIFICATION))
}

fn sorted(mut lines: Vec<String>) -> Vec<String> {
    lines.sort();
    lines
}

fn equations(text: &str) -> Vec<&str> {
    text.lines().filter_map(|it| it.strip_prefix("  eq ")).collect()
}

#[test]
fn the_abstract_semantics_is_the_papers() {
    let semantics = game(GAME).comparison.semantics(&budget());
    let specification = [
        "coinflip(0) = sorry-no-prize",
        "coinflip(s(0)) = prize",
        "coinflip(s(s(^X))) = sorry-no-prize",
    ];
    assert_eq!(sorted(semantics.specification), specification);
    let program = ["0", "s(0)", "s(s(^X))"].map(|face| {
        ["prize", "sorry-no-prize"].map(|reward| format!("coinflip({face}) = {reward}"))
    });
    assert_eq!(sorted(semantics.program), program.concat());
}

#[test]
fn unfolding_has_the_papers_examples_and_leaves_its_two_rules() {
    let game = game(GAME);
    let unfolding = game.comparison.unfold(&game.db, &budget());
    assert_eq!(
        sorted(unfolding.positive),
        ["coinflip(0) = sorry-no-prize", "coinflip(s(0)) = prize"]
    );
    assert_eq!(
        sorted(unfolding.negative),
        ["coinflip(0) = prize", "coinflip(s(0)) = sorry-no-prize"]
    );
    let Unfolded::Corrected { correction, flaw } = unfolding.outcome else {
        panic!("{:?}", unfolding.outcome)
    };
    let rules = ["coinflip(s(0)) = prize .", "coinflip(0) = sorry-no-prize ."];
    assert_eq!(equations(&correction.applied_to(GAME)), rules);
    assert!(flaw.unwrap().starts_with("there is no value for `coinflip(s(s(X)))`"));
}

#[test]
fn the_search_is_right_for_larger_faces_too() {
    let correction = game(GAME).comparison.correct(&budget()).unwrap();
    let corrected = correction.applied_to(GAME);
    let rules = [
        "coinflip(s(0)) = prize .",
        "coinflip(s(s(X))) = sorry-no-prize .",
        "coinflip(0) = sorry-no-prize .",
    ];
    assert_eq!(equations(&corrected), rules);
    assert!(correction.checked_on > 5 * correction.shaped_by, "{correction:?}");
    assert_eq!(game(&corrected).findings(), "");
}

#[test]
fn both_wrong_rules_are_confirmed() {
    expect_test::expect![[r#"
        wrong-rule at eq coinflip(0) = prize .
          `coinflip(0)` gives `prize` and `sorry-no-prize`, but its specification gives `sorry-no-prize`
          This rule gives `prize`.
        wrong-rule at eq coinflip(s(X)) = coinflip(X) .
          `coinflip(s(0))` gives `prize` and `sorry-no-prize`, but its specification gives `prize`
          Even if the calls on its right side are right, this rule gives `sorry-no-prize`. No rule covers `coinflip(s(0)) = prize`.
    "#]].assert_eq(&game(GAME).findings());
}
