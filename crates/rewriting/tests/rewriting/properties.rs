//! Random rules over three numbers, compared with matching each rule against each small call.

use haldi_rewriting::{
    Node, NodeId, Patterns, Tree, Uncovered, overlaps, unreachable_alternatives,
};

use crate::fixture::{family, rules};

type Call = [usize; 3];

fn random_rules(seed: u64) -> Vec<Patterns<char>> {
    let mut random = fastrand::Rng::with_seed(seed);
    let count = random.usize(1..7);
    let mut pattern = || ["_", "_", "Z", "S_", "SZ", "SS_"][random.usize(..6)];
    let text: Vec<_> = (0..count).map(|_| [pattern(), pattern(), pattern()].concat()).collect();
    rules(&text.join(" "))
}

fn calls() -> impl Iterator<Item = Call> {
    (0..27).map(|n| [n / 9, n / 3 % 3, n % 3])
}

fn symbol_of(number: usize) -> char {
    if number == 0 { 'Z' } else { 'S' }
}

fn matches<S: PartialEq>(rule: &Patterns<S>, call: Call, lift: fn(char) -> S) -> bool {
    rule.iter().zip(call).all(|(pattern, number)| {
        let levels = std::iter::successors(Some(pattern), |pattern| pattern.fields().next());
        let mut levels = levels.zip((0..=number).rev());
        levels.all(|(it, number)| it.symbol().is_none_or(|(it, _)| *it == lift(symbol_of(number))))
    })
}

fn matching(rules: &[Patterns<char>], call: Call) -> Vec<usize> {
    (0..rules.len()).filter(|&rule| matches(&rules[rule], call, |it| it)).collect()
}

fn selected(tree: &Tree<char>, node: NodeId, call: Call) -> Vec<usize> {
    match &tree[node] {
        Node::Leaf(rules) => rules.clone(),
        Node::Or(children) => children.iter().flat_map(|&it| selected(tree, it, call)).collect(),
        Node::Branch(branch) => {
            let path = tree.positions().path(branch.position);
            let symbol = symbol_of(call[path[0]] - (path.len() - 1));
            let case = branch.cases.iter().find(|case| case.symbol == symbol);
            case.map_or(Vec::new(), |case| selected(tree, case.node, call))
        }
    }
}

#[test]
fn a_call_reaches_its_rules_or_exactly_one_missing_case() {
    for rules in (0..300).map(random_rules) {
        for tree in [Tree::new(&rules), Tree::refined(&rules)] {
            let missing = tree.missing_cases(&rules, family, usize::MAX).cases;
            for call in calls() {
                let mut selected = selected(&tree, NodeId::ROOT, call);
                selected.sort_unstable();
                assert_eq!(selected, matching(&rules, call), "{rules:?}");
                let hits =
                    missing.iter().filter(|it| matches(&it.patterns, call, Uncovered::Symbol));
                assert_eq!(hits.count(), usize::from(selected.is_empty()), "{rules:?}");
            }
        }
    }
}

#[test]
fn overlaps_and_unreachable_alternatives_are_exact() {
    for rules in (0..300).map(random_rules) {
        let matched: Vec<_> = calls().map(|call| matching(&rules, call)).collect();
        let never_first = |rule: &usize| matched.iter().all(|it| it.first() != Some(rule));
        let unreachable: Vec<_> = (0..rules.len()).filter(never_first).collect();
        assert_eq!(unreachable_alternatives(&rules, |_| false, family), unreachable);

        let follows =
            |rule: &usize| matched.iter().any(|it| it.iter().skip(1).any(|it| it == rule));
        let found = overlaps(&rules);
        assert!(found.iter().map(|it| it.later).eq((0..rules.len()).filter(follows)));
        for overlap in found {
            let both = |it: &Vec<_>| it.contains(&overlap.earlier) && it.contains(&overlap.later);
            assert!(matched.iter().any(both));
        }
    }
}
