//! Views in a live session. Those of traces are tested through `haldi trace export`.

use expect_test::expect;
use haldi_debugger::{Halt, Motion};
use itertools::Itertools;

use crate::fixture::{launch, output, picture};

const VIEWS: [&str; 5] = ["search", "graph", "tree", "recursion", "profile"];

#[test]
fn looking_at_every_step_changes_nothing() {
    for goal in ["leq (add x (S Z)) (S Z) where x free", "greet", "double (sign (0 ? 1))"] {
        let [mut watched, mut plain] = [goal; 2].map(launch);
        [&mut watched, &mut plain].into_iter().for_each(|it| it.feed(Some("Ada\n")));
        let step = Motion::StepIn(Default::default());
        while let (Ok(Halt::Stopped(_)), _) = (watched.go(step), plain.go(step)) {
            assert!(VIEWS.iter().filter(|view| watched.show(view).is_ok()).count() >= 3);
            assert_eq!(picture(&mut watched), picture(&mut plain));
            assert_eq!(output(&mut watched), output(&mut plain));
        }
    }
}

#[test]
fn the_search_tree_follows_a_pick_and_its_nodes_lead_to_their_steps() {
    let mut debugger = launch("leq x Z where x free");
    while debugger.alternatives().is_empty() {
        debugger.go(Motion::StepIn(Default::default())).unwrap();
    }
    debugger.go(Motion::StepInto(1)).unwrap();
    let underway = debugger.show("search").unwrap();
    debugger.go(Motion::Continue).unwrap();
    let whole = debugger.show("search").unwrap();
    let mut steps = whole.lines().map(|line| {
        debugger.go(Motion::Goto(line.split_once('@').unwrap().1.parse().unwrap())).unwrap();
        debugger.describe().text
    });
    expect![[r#"
        leq x Z where x free   choice in `leq x Z`   @5
        ├─ x = Z   not tried   @5
        └─ x = S _   under way   @6
        leq x Z where x free   choice in `leq x Z`   @5
        ├─ x = Z   answer {x=Z} True   @15
        └─ x = S _   answer {x=S _a} False   @10
        choice in `leq x Z`: x = Z or x = S _
        answer {x=Z} True
        answer {x=S _a} False
    "#]]
    .assert_eq(&format!("{underway}\n{whole}\n{}\n", steps.join("\n")));
}

#[test]
fn console_commands_open_a_node_and_explain_their_misuse() {
    let mut debugger = launch("count 20");
    debugger.go(Motion::Continue).unwrap();
    let commands = ["recursion count 3 1", "search x", "profile 1", "tree", "nonsense"];
    let replies = commands.map(|command| debugger.show(command).unwrap_or_else(|it| it) + "\n");
    expect![[r#"
        count 18   = 0   rule 1   @31
        └─ count 17   = 0   rule 1   @47   17 more under node 4
        `search` takes the number of a node, and then a depth
        `profile` takes no argument
        no function with rules is being evaluated at moment 334
        there is no command `:nonsense`; try `:why`, `:search`, `:graph`, `:tree`, `:recursion`, `:profile`, `:threads`, `:formulas` or `:events`
    "#]].assert_eq(&replies.concat());
}
