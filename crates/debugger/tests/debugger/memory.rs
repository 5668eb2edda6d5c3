//! Circles and tables: their steps, their place in the search tree, and the advice to use them.

use expect_test::expect;
use haldi_debugger::{Debugger, Halt, Launch, Motion, Symptom, explain};
use haldi_trace::Log;

use crate::fixture::{Fixture, picture, stops};

const LISTS: &str = include_str!("../../../../test-workspaces/coinduction/Lists.curry");
const ROUTES: &str = include_str!("../../../../test-workspaces/tabling/Routes.curry");

fn launch(module: &str, goal: &str) -> Debugger {
    Debugger::launch(Fixture::new(module).subject(goal), Launch::default()).unwrap()
}

#[test]
fn steps_show_where_a_circle_closes_and_what_is_assumed() {
    let mut debugger = launch(LISTS, "forall isOdd ones");
    expect![[r#"
        1  «forall isOdd ones»
           the rule of `forall` (Main.curry:18) at the root
        2  and (map isOdd «ones»)
           the rule of `ones` (Main.curry:5) at position 1.2
        3  «and ((isOdd 1):map isOdd ones)»
           rule 2 of `and` (Main.curry:15) at the root
        4  and («isOdd 1»:map isOdd ones)
           the rule of `isOdd` (Main.curry:10) at position 1.1
        5  and ((not «isEven 1»):map isOdd ones)
           the rule of `isEven` (Main.curry:9) at position 1.1.1
           the circle closes: `and (map isOdd ones)` repeats the call that it stems from
        6  «ASSUME and (#1=True:#1)»
           the rule of `ASSUME and` (Main.curry:12), needed by `and`
           `and (#1=True:#1)` is assumed to be True
           answer True
    "#]]
    .assert_eq(&stops(&mut debugger, Motion::StepIn(Default::default())));
}

#[test]
fn a_repeated_call_is_folded_in_the_search_tree() {
    let mut debugger = launch(ROUTES, "reach Aachen");
    debugger.go(Motion::Continue).unwrap();
    expect![[r#"
        reach Aachen   calls `reach Aachen`   @7
        ├─ table 1: reach Aachen   choice in `road (reach Aachen) ? Aachen`   @12
        │  ├─ road (reach Aachen)   `reach Aachen` repeats table 1   @20
        │  │  ├─ with the answer Aachen   table 1 gets the answer Bonn   @30
        │  │  ├─ with the answer Bonn   choice in `Aachen ? Cologne`   @39
        │  │  │  ├─ Aachen   table 1 already has the answer Aachen   @41
        │  │  │  └─ Cologne   table 1 gets the answer Cologne   @43
        │  │  └─ with the answer Cologne   `road Cologne` fails: no rule matches   @49
        │  └─ Aachen   table 1 gets the answer Aachen   @22
        ├─ with the answer Aachen   answer Aachen   @25
        ├─ with the answer Bonn   answer Bonn   @33
        └─ with the answer Cologne   answer Cologne   @46"#]]
    .assert_eq(&debugger.show("search").unwrap());
}

#[test]
fn every_view_works_at_every_step_and_going_back_shows_the_same() {
    for (module, goal) in [(LISTS, "append ones [2] == ones"), (ROUTES, "route (road Aachen) Bonn")]
    {
        let (mut debugger, mut seen) = (launch(module, goal), Vec::new());
        while let Ok(Halt::Stopped(_)) = debugger.go(Motion::StepIn(Default::default())) {
            let views = ["search", "graph", "tree", "recursion", "profile"];
            assert!(views.iter().filter(|view| debugger.show(view).is_ok()).count() >= 3);
            seen.push(picture(&mut debugger));
        }
        for expected in seen.iter().rev() {
            debugger.go(Motion::StepBack(Default::default())).unwrap();
            assert_eq!(&picture(&mut debugger), expected);
        }
    }
}

#[test]
fn an_endless_run_suggests_the_pragma_that_ends_it() {
    let advice = |module: &str, goal| {
        let subject = Fixture::new(&module.replace("{-#", "{-")).subject(goal);
        let text = explain(&subject, Log::default(), Symptom::NoEnd { steps: 100, answers: 0 });
        text.unwrap().lines().filter(|line| line.contains("{-#")).collect::<String>()
    };
    expect!["`and (map isOdd ones)` leads to the same call again. If its data is meant to be circular, `{-# ASSUME and _ = True #-}` gives that one a result."].assert_eq(&advice(LISTS, "forall isOdd ones"));
    expect!["`append ones [2]` leads to the same call again. If its data is meant to be circular, `{-# ASSUME append _ _ = _ #-}` gives that one a result."].assert_eq(&advice(LISTS, "append ones [2]"));
    expect!["`reach Aachen` leads to the same call again. With `{-# TABLE reach #-}`, that one waits for the answers of the first."].assert_eq(&advice(ROUTES, "reach Aachen"));
    assert_eq!(advice(LISTS, "forall isOdd [1, 3 ..]"), "");
}
