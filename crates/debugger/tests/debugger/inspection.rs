use expect_test::expect;
use haldi_debugger::{Debugger, Grain, Halt, Item, Motion};

use crate::fixture::{Fixture, launch, picture};

fn after(steps: usize, goal: &str) -> Debugger {
    let mut debugger = launch(goal);
    (0..steps).for_each(|_| drop(debugger.go(Motion::StepIn(Grain::Step))));
    debugger
}

#[test]
fn scopes_show_thunks_sharing_variables_and_choices() {
    let goal = "let n = add Z Z in leq (add x n) n where x free";
    expect![[r#"
           1  leq «add Z (#1=add Z Z)» #1
              rule 1 of `add` (Main.curry:5) at position 1, binding x = Z
        in add Z (add Z Z)
        in leq (add Z (#1=add Z Z)) #1
        in goal: let n = add Z Z in leq (add x n) n where x free
        Locals: y = add Z Z  (not evaluated yet)
        Locals: argument 1 = Z
        Goal: goal = leq «add Z (#1=add Z Z)» #1  (being evaluated)
        Goal: redex = add Z (add Z Z)
        Goal: step = rule 1 of `add` (Main.curry:5) at position 1, binding x = Z
        Bindings: x = Z
        Open choices: 1 = x = S _, in `add`
    "#]]
    .assert_eq(&picture(&mut after(2, goal)));
}

#[test]
fn scopes_show_cycles_and_waiting_threads() {
    let goal = "let ones = 1 : ones in x + 1 =:= 2 & insert x ones =:= [] where x free";
    expect![[r#"
           1  x + 1 =:= 2 & «insert x (#1=1:#1)» =:= []
              rule 2 of `insert` (Main.curry:12) at position 2.1
        in insert x (#1=1:#1)
        in insert x (#1=1:#1) =:= []
        in insert x (#1=1:#1) =:= []
        in goal: let ones = 1 : ones in x + 1 =:= 2 & insert x ones =:= [] where x free
        Locals: x = x  (free variable)
        Locals: y = 1
        Locals: ys = #1=1:#1
        Locals: argument 2 = #1=1:#1
        Goal: goal = x + 1 =:= 2 & «insert x (#1=1:#1)» =:= []  (being evaluated)
        Goal: redex = insert x (#1=1:#1)
        Goal: step = rule 2 of `insert` (Main.curry:12) at position 2.1
        Bindings: x = x  (free variable)
        Open choices: 1 = rule 1 of `insert` (Main.curry:11), in `insert`
        Suspended: 1 = `x + 1` waits for x
    "#]]
    .assert_eq(&picture(&mut after(3, goal)));
}

#[test]
fn expressions_are_evaluated_on_a_copy_with_fuel() {
    let mut debugger = after(1, "double (count 2 ? 5)");
    let before = picture(&mut debugger);
    let expressions = [
        "x",
        "show (x + 1)",
        "leq y Z where y free",
        "count (-1)",
        "head []",
        "x +",
        "print (x + 1)",
    ];
    let results = expressions.map(|it| format!("{it} ==> {:?}\n", debugger.evaluate(0, it)));
    expect![[r#"
        x ==> Ok("0 ? 5")
        show (x + 1) ==> Ok("\"1\" ? \"6\"")
        leq y Z where y free ==> Ok("{y=Z} True ? {y=S _1} False")
        count (-1) ==> Ok("<not done after 500000 steps>")
        head [] ==> Ok("<no value>")
        x + ==> Err("column 3 of `x +`: expected an expression after `+`")
        print (x + 1) ==> Err("it is an IO action, and the debugger performs no effect of its own")
    "#]]
    .assert_eq(&results.concat());
    assert_eq!(picture(&mut debugger), before);
}

#[test]
fn a_long_list_comes_in_pages() {
    let mut debugger = after(1, "head . insert 0 $!! [1 .. 5000]");
    let list = debugger.entries(Item::Locals(0)).into_iter().find(|it| it.elements > 0).unwrap();
    assert!(list.elements == 5000 && list.value.len() < 300);
    let page = debugger.elements(list.item.unwrap(), 4998, 100);
    assert_eq!(page.iter().map(|it| &it.value).collect::<Vec<_>>(), ["4999", "5000"]);
}

#[test]
fn constraints_have_a_scope_while_there_are_any() {
    let fixture = Fixture::new("import Control.Search.Negation\nkeep c = Just c\n");
    let subject = fixture.subject("x =/= 'a' &> keep x where x free");
    let mut debugger = Debugger::launch(subject, Default::default()).unwrap();
    let mut pictures = Vec::new();
    while let Halt::Stopped(_) = debugger.go(Motion::StepIn(Grain::Step)).unwrap() {
        pictures.push(picture(&mut debugger));
    }
    let is_constrained = |picture: &String| picture.contains("Constraints: 1 = x /= 'a'\n");
    assert!(
        pictures.iter().any(|it| it.contains("`x =?= 'a'`: x = 'a' or x /= 'a'")),
        "{pictures:#?}"
    );
    assert!(pictures.iter().any(is_constrained), "{pictures:#?}");
    assert!(!pictures[0].contains("Constraints"), "{pictures:#?}");
}
