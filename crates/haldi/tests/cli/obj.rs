//! The commands on OBJ and Maude modules.

use expect_test::expect;

use crate::sandbox::{Finished, Sandbox, run_in_workspace};

fn run(arguments: &[&str]) -> String {
    run_in_workspace("obj", arguments).to_string()
}

#[test]
fn a_goal_prints_each_value_once() {
    assert_eq!(run(&["run", "game-spec.obj", "-e", "coinflip(s(0))"]), "prize\nexit 0\n");
    let goal = ["run", "game.obj", "-e", "coinflip(s(0))"];
    assert_eq!(run(&goal), "prize\nsorry-no-prize\nexit 0\n");
    assert_eq!(run(&[&goal[..], &["--first", "1"]].concat()), "prize\nexit 0\n");
}

#[test]
fn without_a_goal_the_files_own_are_evaluated() {
    assert_eq!(run(&["run", "game-spec.obj"]), "sorry-no-prize\nprize\nsorry-no-prize\nexit 0\n");
    assert!(run(&["run", "game.obj"]).ends_with("with -e GOAL\nexit 2\n"));
}

#[test]
fn exit_codes_are_those_of_curry() {
    assert!(run(&["run", "game.obj", "-e", "coinflip(prize)"]).ends_with("exit 2\n"));
    let endless = ["run", "streams.obj", "-e", "from(0)", "--max-steps", "1000"];
    assert!(run(&endless).ends_with("exit 5\n"));
    let sandbox = Sandbox::new(
        "//- a.obj\nobj A is sort S . ops a b : -> S . op f : S -> S . eq f(a) = b . endo",
    );
    sandbox.check(
        &["run", "a.obj", "-e", "f(f(a))"],
        expect![[r#"
        ! No value: every branch failed.
        ! No equation applies to `f(b)`.
        exit 3
    "#]],
    );
}

#[test]
fn check_takes_obj_beside_curry_and_other_commands_refuse_it() {
    let sandbox = Sandbox::new(
        "
        //- A.curry
        a :: Int
        a = 1
        //- b.maude
        fmod B is
          sort S .
          op _+_ : S S -> S [assoc] .
        endfm",
    );
    sandbox.check(&["check", "--format", "short", "A.curry", "b.maude"], expect![[r#"
        b.maude:3:22: error[unsupported-construct]: Haldi does not support the equational attribute `assoc`
        exit 1
    "#]]);
    sandbox.check(
        &["fmt", "b.maude"],
        expect![[r#"
        ! error: this command works on Curry, and b.maude is OBJ
        exit 2
    "#]],
    );
}

fn game() -> Sandbox {
    let sandbox = Sandbox::new("");
    sandbox.write(
        "game.obj",
        include_str!("../../../../test-workspaces/obj/game.obj").replace('\n', "\r\n"),
    );
    sandbox.write("spec.obj", include_str!("../../../../test-workspaces/obj/game-spec.obj"));
    sandbox
}

fn on_game(sandbox: &Sandbox, arguments: &[&str]) -> Finished {
    sandbox.run(&[arguments, &["game.obj", "--spec", "spec.obj"]].concat())
}

#[test]
fn unfolding_leaves_a_gap_in_the_coin_game_and_says_so() {
    let sandbox = game();
    let unfolded = on_game(&sandbox, &["fix", "--method", "unfold", "--apply"]);
    assert!(unfolded.stderr.contains("no value for `coinflip(s(s(X)))`"), "{unfolded}");
    assert_eq!(unfolded.code, Some(1));
    let rules =
        "Nat .\r\n  eq coinflip(s(0)) = prize .\r\n  eq coinflip(0) = sorry-no-prize .\r\nendo\r\n";
    assert!(sandbox.read("game.obj").ends_with(rules.as_bytes()));
    expect![[r#"
        game.obj:8:6: error[missing-rule]: `coinflip(s(s(0)))` has no value, but its specification gives `sorry-no-prize`
        exit 1
    "#]].assert_eq(&on_game(&sandbox, &["diagnose", "--format", "short"]).to_string());

    assert_eq!(on_game(&sandbox, &["fix", "--apply"]).code, Some(0));
    assert_eq!(on_game(&sandbox, &["diagnose"]).code, Some(0));
}

#[test]
fn auto_corrects_the_coin_game_for_every_face() {
    let sandbox = game();
    assert_eq!(on_game(&sandbox, &["fix", "--apply"]).code, Some(0));
    for face in 0..5 {
        let goal = format!("coinflip({}0{})", "s(".repeat(face), ")".repeat(face));
        let expected = if face == 1 { "prize\n" } else { "sorry-no-prize\n" };
        assert_eq!(sandbox.run(&["run", "game.obj", "-e", &goal]).stdout, expected);
    }
}

#[test]
fn a_diagnosis_needs_a_specification_in_the_same_language() {
    let sandbox = game();
    sandbox.write("A.curry", "f, f'spec :: Int -> Int\nf x = x + 1\nf'spec x = x\n");
    let attempts: [&[&str]; 3] = [
        &["diagnose", "game.obj"],
        &["diagnose", "game.obj", "--spec", "A.curry"],
        &["fix", "A.curry", "--method", "unfold"],
    ];
    expect![[r#"
        ! error: nothing specifies the functions of game.obj: put a module `M-SPEC` beside the module `M`, or give --spec a module that has a function of the same name
        exit 2
        ! error: --spec must be in the same language as the program
        exit 2
        ! error: this needs a function with `f'spec` or a namesake in --spec, where both are first-order and use no arithmetic, classes, free variables or precondition
        exit 2
    "#]].assert_eq(&attempts.map(|it| sandbox.run(it).to_string()).concat());
    assert_eq!(on_game(&sandbox, &["diagnose", "--depth", "0"]).code, Some(2));
    assert_eq!(on_game(&sandbox, &["fix", "--timeout", "0.000001"]).code, Some(5));
}

#[test]
fn abstract_diagnosis_finds_the_wrong_rule_of_an_endless_curry_list() {
    let sandbox = Sandbox::new("");
    sandbox.write(
        "A.curry",
        "data N = Z | S N\nfrom :: N -> [N]\nfrom n = n : from n\nfrom'spec n = n : from'spec (S n)\n",
    );
    let found = sandbox.run(&["diagnose", "A.curry", "--format", "short"]);
    assert!(
        found.stdout.starts_with("A.curry:3:1: error[wrong-rule]: `from Z` gives `Z : Z :"),
        "{found}"
    );
}
