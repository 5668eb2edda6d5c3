use expect_test::expect;
use haldi_debugger::{Grain, Halt, Motion, Reason};

use crate::fixture::{launch, output, stops};

const STEP: Motion = Motion::StepIn(Grain::Step);

#[test]
fn a_step_tells_its_rule_its_position_and_its_bindings() {
    expect![[r#"
           choice in `add x Z`: x = Z or x = S _
        1  leq «add Z Z» Z
           rule 1 of `add` (Main.curry:5) at position 1, binding x = Z
        2  «leq Z Z»
           rule 1 of `leq` (Main.curry:2) at the root
           answer {x=Z} True
           after a value, back to `add x Z`
        3  leq «add (S _1) Z» Z
           rule 2 of `add` (Main.curry:6) at position 1, binding x = S _1
        4  «leq (S (add _1 Z)) Z»
           rule 2 of `leq` (Main.curry:3) at the root
           answer {x=S _a} False
    "#]]
    .assert_eq(&stops(&mut launch("leq (add x Z) Z where x free"), STEP));
}

#[test]
fn backtracking_gives_its_reason() {
    expect![[r#"
           1  «sign (0 ? 1)»
              the rule of `sign` (Main.curry:8) at the root
              choice in `0 ? 1`: 0 or 1
              `sign 0` fails: no guard holds
              after a failure (no guard holds), back to `0 ? 1`
              answer 1
    "#]]
    .assert_eq(&stops(&mut launch("sign (0 ? 1)"), STEP));
}

#[test]
fn lines_include_guards() {
    expect![[r#"
              `sign (-1)` is needed
           1  «sign (-1)»
              the rule of `sign` (Main.curry:8) at the root
              `n > 0` is needed
              `n < 0` is needed
              answer -1
    "#]]
    .assert_eq(&stops(&mut launch("sign (-1)"), Motion::StepIn(Grain::Line)));
}

#[test]
fn over_and_out_pass_the_steps_that_a_call_demands() {
    let goal = "if sign (double 2) > 0 then double 1 else 0";
    let mut debugger = launch(goal);
    debugger.go(STEP).unwrap();
    assert_eq!(debugger.stack(0, 1)[0].name, "sign (double 2)");
    debugger.go(Motion::StepOver(Grain::Step)).unwrap();
    assert_eq!(debugger.stack(0, 1)[0].name, "double 1");

    let mut debugger = launch("leq (add (add Z Z) Z) Z");
    debugger.go(STEP).unwrap();
    assert_eq!(debugger.stack_depth(), 4);
    debugger.go(Motion::StepOut).unwrap();
    assert_eq!(debugger.stack_depth(), 3);
}

#[test]
fn a_picked_alternative_goes_first_on_replay_too() {
    let mut debugger = launch("leq x Z where x free");
    debugger.go(STEP).unwrap();
    assert_eq!(debugger.alternatives(), [(0, "x = Z".to_owned()), (1, "x = S _".to_owned())]);
    debugger.go(Motion::StepInto(1)).unwrap();
    let picked = debugger.describe();
    debugger.go(Motion::Continue).unwrap();
    assert_eq!(output(&mut debugger), "{x=S _a} False\n{x=Z} True\n");
    for motion in [Motion::Goto(0), STEP, STEP] {
        debugger.go(motion).unwrap();
    }
    assert_eq!(debugger.describe(), picked);
}

#[test]
fn an_endless_run_can_be_paused() {
    for goal in ["count (-1)", "length [1 ..]", "let ones = 1 : ones in ones =:= (ones :: [Int])"] {
        let mut debugger = launch(goal);
        debugger.begin(Motion::Continue).unwrap();
        assert_eq!(debugger.proceed(), None);
        assert_eq!(debugger.go(Motion::Pause), Ok(Halt::Stopped(Reason::Pause)), "{goal}");
    }
}

#[test]
fn actions_are_shown_as_they_are_written() {
    let goal = "do x <- catch (return $! sign 1) (\\_ -> return 0); print (double x) >> return x";
    expect![[r#"
        1  catch (seq «#1=sign 1» (return #1)) (\_ -> return 0) >>= (\x -> …)
           the rule of `sign` (Main.curry:8) at position 1.1.1
        2  «(\x -> …) 1»
           a lambda (the goal) at the root
        3  putStr (show «double 1») >> putChar '\n' >> return 1
           the rule of `double` (Main.curry:15) at position 1.1.1.1
           answer 1
    "#]]
    .assert_eq(&stops(&mut launch(goal), STEP));
}

#[test]
fn a_guard_is_a_term_that_its_function_needs() {
    let goal = "let half n | add m m =:= n = m where { m free } in half Z";
    let mut debugger = launch(goal);
    debugger.go(STEP).unwrap();
    let locals = debugger.entries(debugger.scopes(0)[0].item);
    assert_eq!(locals.iter().map(|it| it.name.as_str()).collect::<Vec<_>>(), ["n", "m"]);
    expect![[r#"
           choice in `add m_0 m_0`: m_0 = Z or m_0 = S _
        2  «add Z Z» =:= Z
           rule 1 of `add` (Main.curry:5) at position 1, needed by `half`, binding m_0 = Z
           answer Z
           after a value, back to `add m_0 m_0`
        3  «add (S _1) (S _1)» =:= Z
           rule 2 of `add` (Main.curry:6) at position 1, needed by `half`, binding m_0 = S _1
           `S (add _1 (S _1)) =:= Z` fails: the two sides differ
    "#]]
    .assert_eq(&stops(&mut debugger, STEP));
}
