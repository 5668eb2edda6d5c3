//! The commands on XSG and axiomatic language.

use expect_test::expect;

use crate::sandbox::{Finished, Sandbox, finish, run_in_workspace};

const SORT: &str = include_str!("../../../../test-workspaces/axiomatic/sort.axl");
const FRUIT: &str = include_str!("../../../../test-workspaces/axiomatic/fruit.txt");
const NUMBERS: &str = include_str!("../../../../test-workspaces/xsg/numbers.xsg");

fn filter(axioms: &str, input: &str) -> Finished {
    let sandbox = Sandbox::new("");
    sandbox.write("program.axl", axioms);
    finish(&mut sandbox.command(&["run", "program.axl"]), input)
}

#[test]
fn a_specification_sorts_ten_lines() {
    let mut lines: Vec<_> = FRUIT.lines().map(|it| format!("{it}\n")).collect();
    lines.sort();
    assert_eq!(lines.len(), 10);
    assert_eq!(filter(SORT, FRUIT).to_string(), format!("{}exit 0\n", lines.concat()));
}

#[test]
fn a_filter_keeps_any_text_and_says_when_it_has_no_output() {
    let copy = "(Program %text %text).";
    let text = "(a \"b\" 'c' ! %d $e)\n\n\tnaïve 語\u{7}\n";
    assert_eq!(filter(copy, text).stdout, text);
    assert_eq!(filter(copy, "a\r\nb").stdout, "a\nb\n");
    assert_eq!(filter(copy, "").to_string(), "exit 0\n");
    assert_eq!(filter("(Program () ()).", "a\n").code, Some(3));
    expect![[r#"
        ! error: the output is no sequence of lines of characters in (Program ("a") done)
        exit 6
    "#]]
    .assert_eq(&filter("(Program %text done).", "a\n").to_string());
}

#[test]
fn a_limit_is_never_taken_for_no_answer() {
    let sandbox = Sandbox::new(
        "
        //- grow.axl
        (deep %x) < (deep (s %x)).
        (wide $x) < (wide $x $x).
        (shared %x) < (shared (%x %x)).
        (folded (%x %x)) < (folded %x).",
    );
    for (goal, limit, value) in [
        ("(deep 0)", "--max-steps", "500"),
        ("(deep 0)", "--max-heap", "1M"),
        ("(wide 0)", "--max-heap", "1M"),
        ("(shared %y)", "--max-heap", "1M"),
        ("(folded %y), (deep %y)", "--max-heap", "4M"),
    ] {
        let finished = sandbox.run(&["run", "grow.axl", "-e", goal, limit, value]);
        assert_eq!((finished.code, &*finished.stdout), (Some(5), ""), "{goal}: {finished}");
        assert!(!finished.stderr.contains("No value"));
    }
}

#[test]
fn folders_are_checked_and_goals_too() {
    let finished = run_in_workspace("", &["check", "xsg", "axiomatic"]);
    assert_eq!(finished.to_string(), "! Checked 6 files: no errors.\nexit 0\n");
    for goal in ["(call Add (cons O))", "(call Add (call Main) x)", "Add", "(call Main"] {
        assert_eq!(run_in_workspace("xsg", &["run", "numbers.xsg", "-e", goal]).code, Some(2));
    }
    assert_eq!(run_in_workspace("xsg", &["run", "lists.xsg"]).code, Some(2));
    for goal in ["$all", "(a) (b)", "(a) < (b).", "'ab"] {
        assert_eq!(run_in_workspace("axiomatic", &["run", "sort.axl", "-e", goal]).code, Some(2));
    }
}

#[test]
fn a_trace_needs_no_file_and_is_walked_both_ways() {
    let sandbox = Sandbox::new("");
    sandbox.write("n.xsg", NUMBERS);
    let goal = "(a b with (sum := (call Add a b)) (eq? sum (cons I (cons O))))";
    assert_eq!(sandbox.run(&["run", "n.xsg", "-e", goal, "--record", "t"]).code, Some(0));
    sandbox.write("n.xsg", "");
    sandbox.check(&["trace", "export", "t"], expect![[r#"
        (a b with (sum := (call Add a b)) (eq? sum (cons I (cons O))))   choice in `((cons I (cons O)) := (call Add a b))`   @3
        ├─ sentence 1 of `Add` (n.xsg:4), binding a = (cons O), b = (cons I (cons O))   answer (cons O) (cons I (cons O))   @6
        └─ sentence 2 of `Add` (n.xsg:5), binding a = (cons I less_8)   answer (cons I (cons O)) (cons O)   @11
        exit 0
    "#]]);
    let commands = "continue\nreverse-step\nreverse-step\nbt\nlocals\n";
    expect![[r#"
        (cons O) (cons I (cons O))
        (cons I (cons O)) (cons O)
        The search is over.
              answer (cons I (cons O)) (cons O)
           3  ((cons O) := (call Add less_8 b))
              sentence 1 of `Add` (n.xsg:4), binding less_8 = (cons O), b = (cons O)
              n.xsg:4  (right with (eq? left (cons O)))
        #0  ((cons O) := (call Add (cons O) (cons O)))  at n.xsg:4
        #1  ((cons I (cons O)) := (call Add (cons I (cons O)) (cons O)))  at n.xsg:5
        #2  goal: (a b with (sum := (call Add a b)) (eq? sum (cons I (cons O))))
        left = (cons O)
        right = (cons O)
        exit 0
    "#]]
    .assert_eq(&finish(&mut sandbox.command(&["debug", "t"]), commands).to_string());
}
