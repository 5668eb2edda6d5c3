//! Verdicts, and what their reports say.

use expect_test::expect;
use haldi_verify::{Fact, Limits, Monitors, Outcome, render_verdicts};
use itertools::Itertools;

use crate::run::{Lines, event, events, feed, report, verdict, watching, watching_within};

/// The number of the event that decides the formula, with the verdict.
fn decision(formula: &str, run: &str) -> Option<(usize, bool)> {
    let mut monitors = watching(formula);
    events(run).into_iter().zip(1..).find_map(|(event, number)| {
        monitors.step(event);
        Some((number, verdict(&monitors)?))
    })
}

#[test]
fn a_verdict_comes_with_the_step_that_decides_it() {
    assert_eq!(decision("p U q", "p; p; q; p"), Some((3, true)));
    assert_eq!(decision("p U q", "p; p; ; q"), Some((3, false)));
    assert_eq!(decision("p U q", "p; p; p"), None);
    assert_eq!(decision("G (q -> O p)", "; q; p"), Some((2, false)));
    assert_eq!(decision("F (q & Y X q)", "q; q; "), Some((2, true)));
    assert_eq!(decision("exists x. F (a(x) & X a(x))", "a(1); a(2); a(2); "), Some((3, true)));
    let exclusive = "forall x y. G (in(x) & in(y) -> x = y)";
    assert_eq!(decision(exclusive, "+in(1); -in(1) +in(2); +in(3); "), Some((3, false)));
}

#[test]
fn built_in_events_are_steps_only_of_formulas_that_name_them() {
    assert_eq!(decision("a & X b", "new 1; a; take 1; fork 1; b"), Some((5, true)));
    assert_eq!(
        decision("G !(holds(1, 1) & holds(1, 2))", "1: take 1; 1: take 2"),
        Some((2, false))
    );
    assert_eq!(
        decision("F releases(_, 1)", "1: take 1; 2: put 1; 2: take 1; 2: put 1"),
        Some((4, true))
    );
    assert_eq!(decision("F puts(_, _, 42)", "put 1 0; put 1 42"), Some((2, true)));
    let run = "call f 1; call g; return g; return f 2";
    assert_eq!(decision("calls(f, 1) & X returns(f, 2)", run), Some((4, true)));
}

#[test]
fn a_violation_is_drawn_as_a_chart() {
    let run = "empty 1; empty 2; fork 1; fork 2; 1: put 1; 1: +set0; take 1; wait 2; 2: put 1; \
               2: put 2 42; 2: +value42";
    expect![[r#"
        violated: G !(set0 & value42)
          `!(set0 & value42)` fails at line 11 (event 11)
          true in that step: set0, value42

          The events that led there:
                T0  T1  T2  M1  M2
             1  ●   │   │   ┊   ┊   thread 0: makes MVar 1, empty   line 1
             2  ●   │   │   ┊   ┊   thread 0: makes MVar 2, empty   line 2
             3  ●──>│   │   ┊   ┊   thread 0: forks thread 1        line 3
             4  ●──────>│   ┊   ┊   thread 0: forks thread 2        line 4
             5  │   ●──────>┊   ┊   thread 1: puts into MVar 1      line 5
             6  │   ●   │   ┊   ┊   thread 1: sets set0             line 6
             7  ●<──────────┊   ┊   thread 0: takes MVar 1          line 7
             8  ●╌╌╌╌╌╌╌╌╌╌╌╌╌╌×┊   thread 0: waits to take MVar 2  line 8
             9  │   │   ●──>┊   ┊   thread 2: puts into MVar 1      line 9
            10  │   │   ●──────>┊   thread 2: puts 42 into MVar 2   line 10
            11  │   │   ●   ┊   ┊   thread 2: sets value42          line 11  <- violated here
    "#]]
    .assert_eq(&report("G !(set0 & value42)", run));
}

#[test]
fn an_open_obligation_names_its_values_and_where_it_arose() {
    let run = "1: take 1; 1: put 1; 2: take 1; 1: take 2; 3: take 3; 1: put 2; 2: end";
    expect![[r#"
        violated: forall t l. G (takes(t,l) -> F releases(t,l))
          the run ended with the open obligation `F releases(t,l)`
          for t = 2, l = 1, and in 1 more case
          the obligation arose at line 3 (event 3)

          The events since the obligation arose:
               T1  T2  T3  M1  M2  M3
            3  │   ●<──────┊   ┊   ┊   thread 2: takes MVar 1      line 3  <- the obligation arises
            4  ●<──────────────┊   ┊   thread 1: takes MVar 2      line 4
            5  │   │   ●<──────────┊   thread 3: takes MVar 3      line 5
            6  ●──────────────>┊   ┊   thread 1: puts into MVar 2  line 6
            7  │   ┴   │   ┊   ┊   ┊   thread 2: ends              line 7
    "#]]
    .assert_eq(&report("forall t l. G (takes(t,l) -> F releases(t,l))", run));
}

#[test]
fn the_failing_part_is_named() {
    let reports = [
        ("G (a -> F b) & G (c -> X (d U e))", "a; b; c; d; d; a"),
        ("G (a -> b & Y c)", "c; a b; a b"),
        ("G (read -> exists t. !out(t) S in(t))", "in(1); read; out(1); read"),
        ("G (a -> X b)", "a; b; a"),
    ];
    expect![[r#"
        violated: G (a -> F b) & G (c -> X (d U e))
          `d U e` fails at line 6 (event 6)
          in `c -> X (d U e)`
          the obligation arose at line 3 (event 3)

          The events since the obligation arose:
            3  c  line 3  <- the obligation arises
            4  d  line 4
            5  d  line 5
            6  a  line 6  <- violated here

        violated: G (a -> b & Y c)
          `Y c` fails at line 3 (event 3)
          true in that step: a, b

          The events that led there:
            1  c     line 1
            2  a, b  line 2
            3  a, b  line 3  <- violated here

        violated: G (read -> exists t. !out(t) S in(t))
          `read -> exists t. !out(t) S in(t)` fails at line 4 (event 4)

          The events that led there:
            1  in(1)   line 1
            2  read    line 2
            3  out(1)  line 3
            4  read    line 4  <- violated here

        violated: G (a -> X b)
          the run ended with the open obligation `X b`
          the obligation arose at line 3 (event 3)

          The events that led there:
            1  a  line 1
            2  b  line 2
            3  a  line 3  <- the obligation arises
    "#]]
    .assert_eq(&reports.map(|(formula, run)| report(formula, run)).join("\n"));
}

#[test]
fn a_run_that_goes_on_leaves_its_obligations_undecided() {
    let mut monitors = watching("G (a -> F b)");
    feed(&mut monitors, "a; b; ; a; a");
    assert_eq!(monitors.outcome(), Outcome::Clean);
    expect![[r#"
        undecided so far: G (a -> F b)
          the obligation `F b` is open
          the obligation arose at line 4 (event 4)
    "#]]
    .assert_eq(&render_verdicts(&monitors, &Lines));
}

#[test]
fn a_long_history_is_cut_and_says_so() {
    let mut monitors = watching_within("G (a -> F b)", Limits { history: 2, ..Limits::default() });
    feed(&mut monitors, &format!("c; a{}", "; c".repeat(100)));
    monitors.finish();
    expect![[r#"
        violated: G (a -> F b)
          the run ended with the open obligation `F b`
          the obligation arose at line 2 (event 2)

          The last 2 of the 101 events since the obligation arose (--history):
            101  c  line 101
            102  c  line 102
    "#]]
    .assert_eq(&render_verdicts(&monitors, &Lines));
}

#[test]
fn a_formula_that_is_added_late_sees_what_is_set() {
    let mut monitors = Monitors::new(Limits::default());
    feed(&mut monitors, "+a; b");
    monitors.add(None, "a & !Y true & !O b".parse().unwrap());
    feed(&mut monitors, "c");
    assert_eq!(verdict(&monitors), Some(true));
}

#[test]
fn lost_events_never_give_satisfied() {
    let after_a_loss = |formula, known: Option<&str>, run| {
        let mut monitors = watching(formula);
        feed(&mut monitors, "c");
        monitors.lose(known.map(|it| vec![Fact::parse(it)]));
        feed(&mut monitors, run);
        monitors.finish();
        monitors.outcome()
    };
    assert_eq!(after_a_loss("G !a", None, "b"), Outcome::Inconclusive);
    assert_eq!(after_a_loss("G !a", Some("b"), "b"), Outcome::Inconclusive);
    assert_eq!(after_a_loss("F a", Some("b"), "b"), Outcome::Inconclusive);
    assert_eq!(after_a_loss("G (b -> O a)", Some("b"), "b"), Outcome::Inconclusive);
    assert_eq!(after_a_loss("G !(a & b)", Some("a"), "b"), Outcome::Violated);
    assert_eq!(after_a_loss("c", None, "b"), Outcome::Clean);
}

#[test]
fn an_automaton_that_explodes_meets_its_limit() {
    let formula = format!("F (a & {} b)", "X ".repeat(30));
    let mut monitors = watching_within(&formula, Limits { states: 500, ..Limits::default() });
    let mut random = fastrand::Rng::with_seed(1);
    (0..1000).for_each(|_| _ = monitors.step(event(if random.bool() { "a" } else { "" })));
    monitors.finish();
    assert!(render_verdicts(&monitors, &Lines).contains("limit of 500 states (--max-states)"));
    assert_eq!(monitors.outcome(), Outcome::Inconclusive);
}

#[test]
fn values_are_forgotten_when_they_no_longer_matter() {
    let outcome = |formula| {
        let mut monitors = watching_within(formula, Limits { instances: 100, ..Limits::default() });
        (0..1000).for_each(|id| feed(&mut monitors, &format!("open({id}); close({id})")));
        monitors.finish();
        monitors.outcome()
    };
    assert_eq!(outcome("forall x. G (open(x) -> F close(x))"), Outcome::Clean);
    assert_eq!(outcome("forall x. G (close(x) -> Y open(x))"), Outcome::Clean);
    assert_eq!(outcome("G F exists x. close(x) & Y open(x)"), Outcome::Clean);
    assert_eq!(outcome("forall x. G (close(x) -> O open(x))"), Outcome::Inconclusive);
}

#[test]
fn propositions_that_never_occur_get_the_nearest_name() {
    let mut monitors = watching("G !(Ready | stored(1, 2) | zebra | done | take(_, _))");
    feed(&mut monitors, "ready; stored(1); take 1; done");
    expect![[r#"
        the proposition `Ready` never occurred; the nearest is `ready`
        the proposition `stored(1, 2)` never occurred; the nearest is `stored(1)`
        the proposition `take(_, _)` never occurred; the nearest is `takes(0, 1)`
        the proposition `zebra` never occurred"#]]
    .assert_eq(&monitors.warnings().iter().join("\n"));
}
