//! The commands on OBJ and Maude modules.

use expect_test::expect;

use crate::sandbox::{Sandbox, run_in_workspace};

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
