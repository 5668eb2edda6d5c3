//! `haldi run`

use std::io::{BufRead, BufReader};

use expect_test::{Expect, expect};

use crate::sandbox::{Sandbox, finish, run_in_workspace};

const MODULE: &str = "
    //- M.curry
    import System.Environment

    from :: Int -> Int
    from n = n ? from (n + 1)

    loop :: Int
    loop = loop

    deep :: Int -> Int
    deep n = 1 + deep (n + 1)

    main :: IO ()
    main = getArgs >>= print
    ";

#[track_caller]
fn check(arguments: &[&str], expect: Expect) {
    Sandbox::new(MODULE).check(&[&["run", "M.curry"], arguments].concat(), expect);
}

#[track_caller]
fn check_limit(arguments: &[&str], expect: Expect) {
    let found = Sandbox::new(MODULE).run(&[&["run", "M.curry"], arguments].concat());
    expect.assert_eq(&found.unexplained());
}

#[test]
fn each_outcome_has_its_exit_code() {
    check(
        &["-e", "-1 ? failed ? 2"],
        expect![[r#"
            -1
            2
            exit 0
        "#]],
    );
    check(
        &["-e", "let f 0 = () in f 1"],
        expect![[r#"
            ! No value: every branch failed.
            ! `f 1` fails: no rule matches (the goal).
            !   Rule 1 needs `0` where argument 1 has `1`.
            !   It comes from `f 1`, in the goal.
            exit 3
        "#]],
    );
    check(
        &["-e", "x + 2 =:= 5 where x free"],
        expect![[r#"
            ! No value: suspended on a free variable that nothing binds.
            ! `x + 2` waits for `x`.
            !   It comes from `x + 2`, in the goal.
            !   `x` is declared free in the goal.
            !   Built-in operations never guess. Bind `x` first or beside it, as in `x =:= anyOf [...] & ...`.
            exit 4
        "#]],
    );
    check(
        &["-e", "1 ? error \"no more\" ? 2"],
        expect![[r#"
            1
            ! error: no more
            exit 6
        "#]],
    );
    check_limit(
        &["-e", "1 ? loop", "--max-steps", "1000"],
        expect![[r#"
            1
            ! error: the limit of 1000 steps was reached
            exit 5
        "#]],
    );
}

#[test]
fn a_suspended_branch_does_not_spoil_an_answer() {
    check(
        &["-e", "(let x free in x + 1) ? 7"],
        expect![[r#"
            7
            exit 0
        "#]],
    );
}

#[test]
fn first_ends_an_endless_search_and_fair_gets_past_a_loop() {
    check(
        &["-e", "from 0", "--first", "3"],
        expect![[r#"
            0
            1
            2
            exit 0
        "#]],
    );
    check(
        &["-e", "loop ? 1", "--first", "1", "--search", "fair"],
        expect![[r#"
            1
            exit 0
        "#]],
    );
}

#[test]
fn an_endless_recursion_reaches_the_heap_limit() {
    check_limit(
        &["-e", "deep 0", "--max-heap", "16M"],
        expect![[r#"
            ! error: the heap is full; its limit is 16 MiB. Unless the goal never ends, raise the limit with --max-heap or HALDI_MAX_HEAP
            exit 5
        "#]],
    );
}

#[test]
fn main_gets_the_arguments() {
    check(
        &["one", "--", "--two"],
        expect![[r#"
            ["one","--two"]
            exit 0
        "#]],
    );
}

#[test]
fn a_goal_may_name_any_module_in_full() {
    check(
        &["-e", "Data.List.sort \"dal\""],
        expect![[r#"
            "adl"
            exit 0
        "#]],
    );
}

#[test]
fn a_bad_goal_is_shown_with_its_column() {
    check(
        &["-e", "from (1 +"],
        expect![[r#"
            ! error[syntax]: expected an expression after `+`
            !  --> goal:1:9
            !   |
            ! 1 | from (1 +
            !   |         ^
            exit 2
        "#]],
    );
    check(
        &["-e", "1 + form 2"],
        expect![[r#"
            ! error[unknown-name]: `form` is not defined
            !  --> goal:1:5
            !   |
            ! 1 | 1 + form 2
            !   |     ^^^^
            !   |
            !   = note: Did you mean `from`?
            !   = help: Change to `from`
            exit 2
        "#]],
    );
    check(
        &["-e", ""],
        expect![[r#"
            ! error: the goal is empty
            exit 2
        "#]],
    );
}

#[test]
fn a_program_that_cannot_start_says_why() {
    let sandbox = Sandbox::new(
        "
        //- NoMain.curry
        //- Main.curry
        import Lib.Broken
        main :: Int
        main = 1
        //- Lib/Broken.curry
        module Lib.Broken where
        x :: Int
        x = y
        ",
    );
    sandbox.check(
        &["run", "NoMain.curry"],
        expect![[r#"
            ! error: NoMain.curry has no `main`; say what to evaluate with -e GOAL
            exit 2
        "#]],
    );
    sandbox.check(
        &["run", "Main"],
        expect![[r#"
            ! error[unknown-name]: `y` is not defined
            !  --> Lib/Broken.curry:3:5
            !   |
            ! 3 | x = y
            !   |     ^
            !   |
            !   = note: To search for a value of `y`, declare it with `where y free`.
            !   = help: Declare `y` as a free variable
            exit 1
        "#]],
    );
    sandbox.check(
        &["run", "Lib"],
        expect![[r#"
            ! error: cannot read Lib: it is a folder, not a file
            exit 2
        "#]],
    );
    sandbox.check(
        &["run", "Gone.curry"],
        expect![[r#"
            ! error: cannot read Gone.curry: there is no such file
            exit 2
        "#]],
    );
}

#[test]
fn a_reader_that_has_seen_enough_ends_the_search() {
    let sandbox = Sandbox::new(MODULE);
    let (_, closed) = std::io::pipe().unwrap();
    let found = finish(sandbox.command(&["run", "M", "-e", "from 0"]).stdout(closed), "");
    assert_eq!(found.to_string(), "exit 0\n");
}

#[cfg(unix)]
#[test]
fn an_answer_comes_at_once_and_ctrl_c_ends_the_search() {
    let sandbox = Sandbox::new(MODULE);
    let mut child = sandbox.command(&["run", "M", "-e", "1 ? loop"]).spawn().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    assert_eq!(answers.next().unwrap().unwrap(), "1");
    crate::sandbox::press_ctrl_c(&child);
    assert_eq!(child.wait().unwrap().code(), Some(130));
}

#[test]
fn the_example_workspaces_run() {
    let modules = ["Peano", "Choice", "Patterns", "Residuation", "Kitchen"];
    let tour = modules.map(|name| run_in_workspace("tour/src", &["run", name]).to_string());
    expect![[r#"
        (Z,S (S (S Z)))
        (S Z,S (S Z))
        (S (S Z),S Z)
        (S (S (S Z)),Z)
        exit 0
        "cimnu"
        exit 0
        "cous"
        exit 0
        4
        exit 0
        On the menu today:
          dal with Turmeric Cumin
          dal with Turmeric Ginger
          dal with Turmeric
        exit 0
    "#]]
    .assert_eq(&tour.concat());
    let canteen = run_in_workspace("packages", &["run", "canteen/src/Main.curry"]);
    expect![[r#"
        canteen 0.3.0
        3 kg of lentils
        50 g of turmeric
        exit 0
    "#]]
    .assert_eq(&canteen.to_string());
}

#[test]
fn a_long_do_block_keeps_its_variables_shared() {
    let step = |n| format!("      x{} <- Just (x{n} + 1)\n", n + 1);
    let steps: String = (0..200).map(step).collect();
    let start =
        "    //- M.curry\n    main :: Maybe [Int]\n    main = do\n      let x0 = 0 ? 1000\n";
    let module = format!("{start}{steps}      Just [x0, x7, x70, x200, x0]\n");
    Sandbox::new(&module).check(
        &["run", "M.curry"],
        expect![[r#"
            Just [0,7,70,200,0]
            Just [1000,1007,1070,1200,1000]
            exit 0
        "#]],
    );
}
