use expect_test::expect;
use haldi_dialects::Dialect;
use itertools::{Itertools, iproduct};

use crate::fixture::{all_answers, answers_within, findings, read, workspace_file};

const NONE: [&str; 0] = [];

fn number(value: usize) -> String {
    format!("{}(cons O){}", "(cons I ".repeat(value), ")".repeat(value))
}

fn list(items: &[usize]) -> String {
    let cons = |rest, &item| format!("(cons Cons {} {rest})", number(item));
    items.iter().rfold("(cons Nil)".to_owned(), cons)
}

#[test]
fn inverses_give_what_trying_all_numbers_gives_and_stop() {
    let file = workspace_file("xsg/numbers.xsg");
    for (whole, part) in iproduct!(0..5, 0..5) {
        let wanted = (0..5).filter(|it| part + it == whole).map(number).collect_vec();
        assert_eq!(
            all_answers(&*file, &format!("(call Sub {} {})", number(whole), number(part))),
            wanted
        );
    }
    for square in 0..18 {
        let wanted = (0..5).filter(|it| it * it == square).map(number).collect_vec();
        assert_eq!(all_answers(&*file, &format!("(call Root {})", number(square))), wanted);
    }
}

#[test]
fn splits_and_permutations_come_once_each() {
    let (file, items) = (workspace_file("xsg/lists.xsg"), [0, 1, 2]);
    let splits = (0..=3).map(|at| format!("{} {}", list(&items[..at]), list(&items[at..])));
    let goal = format!("(call Split {})", list(&items));
    assert_eq!(all_answers(&*file, &goal), splits.sorted().collect_vec());
    for last in 0..4 {
        let wanted = (0..=last).permutations(last + 1).map(|it| list(&it)).sorted().collect_vec();
        assert_eq!(all_answers(&*file, &format!("(call Perm {})", number(last))), wanted);
    }
}

#[test]
fn the_order_of_terms_does_not_matter() {
    let (file, three) = (workspace_file("xsg/lists.xsg"), number(2));
    let terms = [
        format!("(p := (call Perm {three}))"),
        "(a b := (call Split p))".to_owned(),
        "(q := (call Concat b a))".to_owned(),
    ];
    for order in terms.iter().permutations(3) {
        assert_eq!(all_answers(&*file, &format!("(q with {})", order.iter().join(" "))).len(), 6);
    }
}

#[test]
fn equality_needs_no_call_that_does_not_matter() {
    let file = workspace_file("xsg/equality.xsg");
    for function in ["Pairs", "Main1", "Main2"] {
        assert_eq!(all_answers(&*file, &format!("(call {function})")), NONE);
    }
    assert_eq!(all_answers(&*file, "(call Same)"), ["(cons True)"]);
    assert_eq!(all_answers(&*file, "(x with (eq? x (cons S x)))"), NONE);
}

#[test]
fn a_loop_hides_neither_an_answer_nor_a_failure() {
    let file = workspace_file("xsg/equality.xsg");
    assert_eq!(
        answers_within(&*file, "(call Either)", 2_000),
        (vec!["(cons Found)".into()], false)
    );
    let file = read(
        Dialect::Xsg,
        "(define Grow n (x with (x := (call Grow (cons I n)))))
         (define Never n
           (x with (eq? n (cons I m)) (x := (call Never m)))
           (x with (eq? n (cons I m)) (x := (call Never m))))",
    );
    let goal = format!("(a b with (a := (call Grow (cons O))) (b := (call Never {})))", number(5));
    assert_eq!(all_answers(&*file, &goal), NONE);
}

#[test]
fn an_answer_has_free_variables_but_no_unfinished_call() {
    let file = workspace_file("xsg/equality.xsg");
    let goal = "((cons Box x) with (x := (call Undef)))";
    assert_eq!(answers_within(&*file, goal, 1_000), (Vec::new(), false));
    assert_eq!(all_answers(&*file, "(call IsZero n)"), ["{n=(cons Zero)} (cons True)"]);
    let (answers, _) = answers_within(&*workspace_file("xsg/lists.xsg"), "(call Concat a b)", 3);
    assert_eq!(answers[1], "{a=(cons Cons _a (cons Nil)), b=b} (cons Cons _a b)");
}

#[test]
fn a_function_of_known_arguments_builds_a_deep_result() {
    let file = workspace_file("xsg/numbers.xsg");
    assert_eq!(all_answers(&*file, &format!("(call Factorial {})", number(6))), [number(720)]);
}

#[test]
fn each_mistake_is_found_where_it_is() {
    let text = "\
(define Two x (x x with))
(define Open x
  (x with (eq? x (cons O))
  (x with))
(define Wrong x x
  (y with (y := (call Two x)) (a b := (call Tow x)) (c d := (call Two)))
  (y z with (eq? y (cons O x)) (eq? y (cons O)) (x := (call Open y)))
  ((call Two x) with (eq? x) (y)))
(define Two)
(define Idle x
  (x with (y := (call Open x)))
  (x with (eq? (cons A) (cons B))))
(define Last (with)))
stray words
";
    expect![[r#"
        3:3 syntax: this `(` is never closed
        5:17 repeated-variable: `x` is bound twice
        6:12 result-count: `Two` has 2 results, but this names 1
        6:45 unknown-name: there is no function `Tow`
        6:67 too-few-arguments: `Two` takes 1 argument, but has 0 here
        7:3 result-count: this sentence has 2 results, but the first of `Wrong` has 1
        7:45 constructor-arity: `O` has 0 arguments here, but 1 where it is first used
        7:50 repeated-variable: `x` is bound twice
        8:4 syntax: expected an expression
        8:22 syntax: expected two expressions after `eq?`
        8:30 syntax: expected an equation or a call
        9:9 duplicate-definition: `Two` is defined twice
        11:11 unused-binding: this call is never made, because nothing uses a result of it
        12:3 unreachable-alternative: this sentence never applies, because its equations have no solution
        13:21 syntax: this `)` closes nothing
        14:1 syntax: expected a definition
    "#]].assert_eq(&findings(Dialect::Xsg, text));
}
