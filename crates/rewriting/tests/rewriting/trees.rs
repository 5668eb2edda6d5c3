use expect_test::{Expect, expect};
use haldi_rewriting::{Head, Node, NodeId, Patterns, Tree, demanded_arguments};

use crate::fixture::rules;

/// A branch is its position and its cases, and `+` marks one that joins its parent.
fn show(tree: &Tree<char>, node: NodeId) -> String {
    match &tree[node] {
        Node::Leaf(rules) => format!("{rules:?}"),
        Node::Or(children) => {
            let children: Vec<_> = children.iter().map(|&child| show(tree, child)).collect();
            format!("or({})", children.join(" | "))
        }
        Node::Branch(branch) => {
            let path = tree.positions().path(branch.position);
            let path: Vec<_> = path.iter().map(|index| (index + 1).to_string()).collect();
            let cases = branch.cases.iter();
            let cases: Vec<_> =
                cases.map(|case| format!("{} {}", case.symbol, show(tree, case.node))).collect();
            let mark = if branch.joins_parent { "+" } else { "" };
            format!("{mark}{}{{{}}}", path.join("."), cases.join(", "))
        }
    }
}

#[track_caller]
fn check(text: &str, expected: Expect) {
    expected.assert_eq(&show(&Tree::new(&rules(text)), NodeId::ROOT));
}

#[track_caller]
fn check_refined(text: &str, expected: Expect) {
    expected.assert_eq(&show(&Tree::refined(&rules(text)), NodeId::ROOT));
}

#[test]
fn branches_on_the_leftmost_position_that_all_rules_demand() {
    check("Z_ S_Z S_S_", expect!["1{Z [0], S 2{Z [1], S [2]}}"]);
    check("SZZ SS_S_", expect!["1{S 1.1{Z 2{Z [0]}, S 2{S [1]}}}"]);
    check("AB _A BB", expect!["2{B 1{A [0], B [2]}, A [1]}"]);
}

#[test]
fn rules_with_a_symbol_go_before_rules_with_a_variable() {
    check("0 _ 0", expect!["or(1{0 [0, 2]} | [1])"]);
    check("A _ B A", expect!["or(1{A [0, 3], B [2]} | [1])"]);
    check("__ _:__", expect!["or(2{: [1]} | [0])"]);
    check("T_ _T FF", expect!["or(1{T [0], F 2{F [2]}} | 2{T [1]})"]);
}

#[test]
fn nested_or_nodes_are_one() {
    check("__T _T_ T__", expect!["or(1{T [2]} | 2{T [1]} | 3{T [0]})"]);
}

#[test]
fn rules_that_disagree_in_arity_still_have_a_tree() {
    check("A BS", expect!["1{A [0], B 2{S [1]}}"]);
    check("", expect!["[]"]);
}

/// Examples 1 and 2 of Julián Iranzo, "Refined Definitional Trees and Prolog Implementations of
/// Narrowing".
#[test]
fn a_refined_node_inspects_all_demanded_positions() {
    check("AB_ BAC CB_", expect!["1{A 2{B [0]}, B 2{A 3{C [1]}}, C 2{B [2]}}"]);
    check_refined("AB_ BAC CB_", expect!["1{A +2{B [0]}, B +2{A 3{C [1]}}, C +2{B [2]}}"]);
    check_refined("ZZ S_Z S_SS_", expect!["1{Z +2{Z [0]}, S +2{Z [1], S 2.1{S [2]}}}"]);
}

#[test]
fn a_refined_node_finishes_its_positions_before_their_fields() {
    check_refined("SZZ", expect!["1{S +2{Z 1.1{Z [0]}}}"]);
}

#[test]
fn sequential_means_no_or_node_and_one_rule_a_leaf() {
    let sequential = |text| Tree::new(&rules(text)).is_inductively_sequential();
    assert!(sequential("AB _A BB"));
    assert!(!sequential("TF_ F_T _TF"));
    assert!(!sequential("Z Z"));
}

#[test]
fn an_argument_is_demanded_if_every_rule_has_a_symbol_there() {
    assert_eq!(demanded_arguments(&rules("AB_ BAC CB_")), [0, 1]);
    assert_eq!(demanded_arguments(&rules("T_ _T")), []);
}

#[test]
fn deep_patterns_need_no_stack() {
    let to_the_right = ":a".repeat(50_000) + ".";
    let to_the_left = ":".repeat(50_000) + &".".repeat(50_001);
    for text in [to_the_right, to_the_left] {
        assert_eq!(Tree::new(&rules(&text)).nodes().len(), 100_002);
        assert_eq!(Tree::refined(&rules(&text)).nodes().len(), 100_002);
    }
}

#[test]
fn thousands_of_rules_make_one_branch() {
    let rules: Vec<Patterns<u32>> =
        (0..5_000).map(|n| [Head::Any, Head::Symbol(n, 0)].into_iter().collect()).collect();
    assert_eq!(Tree::new(&rules).nodes().len(), 5_001);
}
