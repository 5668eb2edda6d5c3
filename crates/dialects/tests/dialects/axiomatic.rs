use expect_test::expect;
use haldi_dialects::Dialect;

use crate::fixture::{all_answers, answers_within, example, findings, read, workspace_file};

const NONE: [&str; 0] = [];

fn number(value: usize) -> String {
    format!("{}0{}", "(s ".repeat(value), ")".repeat(value))
}

#[test]
fn sequences_are_taken_apart_in_every_direction() {
    let file = workspace_file("axiomatic/sequences.axl");
    let answers = |goal| all_answers(&*file, goal);
    for goal in ["(append (a) (b) %z)", "(append %x (b) (a b))", "(append (a) %y (a b))"] {
        assert_eq!(answers(goal), ["(append (a) (b) (a b))"]);
    }
    assert_eq!(answers("(append %x %y (a b c))").len(), 4);
    assert_eq!(answers("(append %x %y %z)"), ["(append ($1) ($2) ($1 $2))"]);
    assert_eq!(answers("(append %x %x (a b a))"), NONE);
    assert_eq!(answers("(member %x (a b a))"), ["(member a (a b a))", "(member b (a b a))"]);
    for goal in ["(reverse (a b c) %r)", "(reverse %r (c b a))"] {
        assert_eq!(answers(goal), ["(reverse (a b c) (c b a))"]);
    }
}

#[test]
fn endless_unifiers_come_in_turn_and_impossible_ones_end() {
    let file = workspace_file("axiomatic/sequences.axl");
    let (answers, has_ended) = answers_within(&*file, "(same ($ a) (a $))", 20);
    assert_eq!(answers[..3], ["(same (a) (a))", "(same (a a) (a a))", "(same (a a a) (a a a))"]);
    assert!(!has_ended);
    let (answers, _) = answers_within(&*file, "(same ($x a) (a $x)), (same ($y b) (b $y))", 100);
    assert!(answers.contains(&"(same (a a a) (a a a)), (same (b b b) (b b b))".to_owned()));
    assert_eq!(all_answers(&*file, "(same ($ a) (b $))"), NONE);
    assert_eq!(all_answers(&*file, "(same %x (%x))"), NONE);
    assert_eq!(all_answers(&*file, "(same ($x a $y) ($u b $v))").len(), 2);
}

#[test]
fn shorthands_are_what_the_paper_says_and_are_printed_again() {
    let file = workspace_file("axiomatic/sequences.axl");
    for (long, short) in [
        ("(`char (`0 `1 `0 `0 `0 `0 `0 `1))", "'A'"),
        ("('a' 'bc')", "\"abc\""),
        ("(` \"abc\")", "abc"),
        ("('''' '\"')", "\"'\"\"\""),
        ("('a' 'é' `y 'b')", "('aé' `y 'b')"),
        ("(< 'aé')", "(< 'a' 'é')"),
        ("\"\"", "()"),
        ("(` ('a b'))", "(` \"a b\")"),
        ("(` ('%x'))", "(` \"%x\")"),
        ("(`char (`0 `0 `0 `0 `1 `0 `1 `0))", "(`char (`0 `0 `0 `0 `1 `0 `1 `0))"),
    ] {
        let goal = format!("(same {long} {short})");
        assert_eq!(all_answers(&*file, &goal), [format!("(same {short} {short})")]);
    }
}

#[test]
fn variables_stand_for_predicates_conclusions_and_conditions() {
    let file = workspace_file("axiomatic/meta.axl");
    let answers = |goal| all_answers(&*file, goal);
    assert_eq!(answers("(day %d)").len(), 7);
    assert_eq!(answers("(day Jan)"), NONE);
    assert_eq!(answers("(father %child Tom)"), ["(father Bill Tom)", "(father Sue Tom)"]);
    assert_eq!(answers("(parent Jane %p)"), ["(parent Jane Ann)", "(parent Jane Bill)"]);
    assert_eq!(answers("(grandparent %x %y)"), ["(grandparent Jane Tom)"]);
    assert_eq!(answers("(length (a b c) %n)"), [format!("(length (a b c) {})", number(3))]);
    assert_eq!(answers("(day* (Sat Tue Tue))").len(), 1);
    assert_eq!(answers("(day* (Sat Jan))"), NONE);
    assert_eq!(
        answers("(append* ((a b) ()) ((c) (u v)) %all)"),
        ["(append* ((a b) ()) ((c) (u v)) ((a b c) (u v)))"]
    );
}

#[test]
fn decimal_symbols_and_nested_calls_have_their_values() {
    let file = workspace_file("axiomatic/meta.axl");
    for (call, value) in [
        ("dec_sym 7", 7),
        ("dec_sym 325", 325),
        ("eval (plus 2 3)", 5),
        ("eval (times (plus 3 7) (length (quote (a b c d e f g h i j))))", 100),
    ] {
        let answers = all_answers(&*file, &format!("({call} %value)"));
        assert_eq!(answers, [format!("({call} {})", number(value))]);
    }
}

#[test]
fn without_a_goal_all_valid_expressions_come_in_turn() {
    let file = read(Dialect::Axiomatic, "(`a `b).\n((%) $ $)< (% $).\n`atom.");
    let (answers, has_ended) = answers_within(&*file, "%", 12);
    assert_eq!(answers[..4], ["(`a `b)", "`atom", "((`a) `b `b)", "(((`a)) `b `b `b `b)"]);
    assert!(!has_ended);
}

#[test]
fn a_search_through_a_cycle_ends() {
    for step in ["(edge %x %y), (path %y %z)", "(path %x %y), (edge %y %z)"] {
        let text = format!(
            "(edge a b). (edge b a). (edge b c).
             (path %x %y) < (edge %x %y).
             (path %x %z) < {step}."
        );
        let answers = all_answers(&*read(Dialect::Axiomatic, &text), "(path a %z)");
        assert_eq!(answers, ["(path a a)", "(path a b)", "(path a c)"]);
    }
}

#[test]
fn a_test_prunes_its_generator_wherever_it_is_written() {
    let written = example("../axiomatic/sort.axl");
    let (generate, test) = ("(permutation %input %output)", "(ordered %output)");
    let swapped = written.replace(&format!("{generate}, {test}"), &format!("{test}, {generate}"));
    assert_ne!(written, swapped);
    for text in [written, swapped] {
        let goal = r#"(Program ("e" "b" "ab" "d" "b" "a") %sorted)"#;
        let (answers, has_ended) = answers_within(&*read(Dialect::Axiomatic, &text), goal, 8_000);
        assert_eq!(answers, [goal.replace("%sorted", r#"("a" "ab" "b" "b" "d" "e")"#)]);
        assert!(has_ended);
    }
}

#[test]
fn a_permutation_is_pruned_wherever_its_axiom_takes_the_item_from() {
    let written = example("../axiomatic/sort.axl");
    let (start, end) =
        (written.find("(permutation ($").unwrap(), written.find("(ordered ()").unwrap());
    let with = |axioms: &str| {
        read(Dialect::Axiomatic, &format!("{}{axioms}\n{}", &written[..start], &written[end..]))
    };
    let anywhere = "(permutation ($1 % $2) ($3 % $4)) < (permutation ($1 $2) ($3 $4)).";
    let insertion = "(permutation (% $) ($1 % $2)) < (permutation ($) ($1 $2)).";
    for file in [anywhere, insertion].map(with) {
        let goal = "(Program (g f e d c b a) %sorted)";
        let (answers, has_ended) = answers_within(&*file, goal, 12_000);
        assert_eq!((answers, has_ended), (vec![goal.replace("%sorted", "(a b c d e f g)")], true));
        for goal in ["(permutation (a b c) %p)", "(permutation %p (a b c))"] {
            assert_eq!(all_answers(&*file, goal).len(), 6);
        }
    }
    // These only look alike.
    let with_more = with(&format!("{anywhere} (permutation (x) (y))."));
    assert_eq!(all_answers(&*with_more, "(permutation (a x) (y a))").len(), 1);
    let reversal = with("(permutation (% $) ($1 %)) < (permutation ($) ($1)).");
    assert_eq!(all_answers(&*reversal, "(permutation (a b) %p)"), ["(permutation (a b) (b a))"]);
}

#[test]
fn each_mistake_is_found_where_it_is() {
    let text = "\
(open (a b).
(no stop)
(text 'never closed).
(two) < (a) (b).
$string.
'ab' < .
(extra)).
(fine ! with a comment
  x < y, z.) < `a, %.
(colour \u{1b}[0m).
(last) <
";
    expect![[r#"
        1:1 syntax: this `(` is never closed
        2:1 syntax: this axiom does not end with `.`
        3:7 malformed-literal: this text is never closed
        4:13 syntax: expected `,` or `.`
        5:1 syntax: a string variable can only stand inside a sequence
        6:1 syntax: outside a sequence, single quotes must hold one character
        6:8 syntax: expected an expression
        7:8 syntax: this `)` closes nothing
        10:9 illegal-character: this holds the control character U+001B
        11:8 syntax: expected a condition after this
    "#]]
    .assert_eq(&findings(Dialect::Axiomatic, text));
    let text = "(p %x) < (q %x), (q), (qq %x).\n(q ‘a’).";
    expect![[r#"
        1:18 never-valid: no axiom concludes this, so it is never valid
        1:23 never-valid: no axiom concludes this, so it is never valid
        2:4 lookalike-character: this starts with a curly quote, so it is a symbol and no text
    "#]]
    .assert_eq(&findings(Dialect::Axiomatic, text));
}

#[test]
fn any_part_of_a_file_can_be_read() {
    for (dialect, path) in
        [(Dialect::Axiomatic, "axiomatic/sort.axl"), (Dialect::Xsg, "xsg/lists.xsg")]
    {
        let text = example(&format!("../{path}"));
        for at in 0..text.len() {
            let cut = format!("{}{}", &text[..at], &text[at + 1..]);
            let errors =
                findings(dialect, &cut).lines().filter(|it| it.contains(" syntax")).count();
            assert!(errors <= 3, "{cut}\n{}", findings(dialect, &cut));
        }
        let deep = findings(dialect, &"(".repeat(100_000));
        assert_eq!(deep, "1:1001 nesting-limit: this nests more than 1000 deep\n");
    }
}
