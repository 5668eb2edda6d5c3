//! From the builder's tree to the nodes that are shown.

use haldi_core::Source;
use haldi_picture::printable;
use haldi_rewriting::{self as rewriting, Branch, Case, Head, NodeId, Position, PositionId, Tree};
use haldi_semantics::{
    Db, Name, Origin, SourceMap, grow,
    hir::{Body, Pat, PatId, RuleId},
    patterns::{self, Part, Symbol},
    source_map,
};
use haldi_syntax::{SyntaxNode, TextRange};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Kind, Node, Place, Rule, View};
use crate::{
    Operation,
    lines::one_line,
    locate::{body_owner, root},
};

/// A long string pattern makes a tree twice as deep as it is long, and every node repeats it.
const DEEPEST: usize = 256;
const MOST_MISSING: usize = 200;
/// How many characters of a rule are shown.
const LONGEST_RULE: usize = 60;

pub(super) fn view(db: &dyn Db, operation: Operation, refined: bool) -> View {
    let file = operation.function.file(db);
    let (body, rules, name) = (operation.body(db), operation.rules(db), operation.name(db));
    let patterns = operation.patterns(db);
    let tree = if refined { Tree::refined(&patterns) } else { Tree::new(&patterns) };

    let found = tree.missing_cases(&patterns, patterns::family(db), MOST_MISSING);
    let mut missing: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for case in &found.cases {
        let shown = patterns::show_missing(db, Some(name), &case.patterns);
        missing.entry(case.branch).or_default().push(printable(&shown));
    }

    let file_name = printable(&file.path(db).file_name().unwrap_or_default().to_string_lossy());
    let mut builder = Builder {
        db,
        name,
        body,
        rules,
        map: source_map(db, body_owner(operation.function)),
        syntax: root(db, file),
        source: super::source(db, file),
        written: rules.iter().map(|&rule| written_patterns(db, body, rule, &tree)).collect(),
        below: summarize(&tree),
        tree: &tree,
        missing,
        path: FxHashMap::default(),
    };
    View {
        function: name.to_string(),
        file: file_name,
        is_from_library: file.origin(db) != Origin::User,
        root: builder.node(NodeId::ROOT),
        default_rule: operation.default_rule(db).map(|rule| builder.rule(rule)),
        more_missing: found.truncated,
    }
}

/// What a rule has at a position.
struct Written {
    pat: Option<PatId>,
    is_symbol: bool,
}

/// What is in the subtree of a node.
#[derive(Clone, Default)]
struct Summary {
    rules: Vec<usize>,
    nodes: usize,
}

struct Builder<'a> {
    db: &'a dyn Db,
    name: &'a str,
    body: &'a Body,
    rules: &'a [RuleId],
    map: SourceMap<'a>,
    syntax: SyntaxNode,
    source: Source,
    tree: &'a Tree<Symbol>,
    written: Vec<FxHashMap<PositionId, Written>>,
    below: Vec<Summary>,
    missing: FxHashMap<NodeId, Vec<String>>,
    /// The cases that lead to the node in hand.
    path: FxHashMap<PositionId, &'a Case<Symbol>>,
}

/// What the levels of one branch node add up to.
#[derive(Default)]
struct Levels {
    missing: Vec<String>,
    children: Vec<Node>,
}

impl<'a> Builder<'a> {
    fn node(&mut self, id: NodeId) -> Node {
        let (pattern, names) = self.pattern(id);
        let Summary { rules, nodes } = self.below[id.index()].clone();
        let mut range = self.map.range(self.rules[rules[0]]);
        let (mut children, mut omitted) = (Vec::new(), None);
        let kind = match &self.tree[id] {
            rewriting::Node::Leaf(_) => {
                let rules: Vec<_> = rules.iter().map(|&rule| self.rule(self.rules[rule])).collect();
                Kind::Leaf { lines: rules.iter().map(|rule| rule.source.line).collect(), rules }
            }
            rewriting::Node::Or(alternatives) => {
                children = alternatives.iter().map(|&child| self.node(child)).collect();
                Kind::Or
            }
            rewriting::Node::Branch(branch) => {
                let tested = self.written[rules[0]].get(&branch.position).and_then(|it| it.pat);
                range = tested.map_or(range, |pat| self.map.range(pat));
                let mut levels = Levels::default();
                if self.path.len() < DEEPEST {
                    self.add_level(id, branch, &mut levels);
                } else {
                    omitted = Some(nodes - 1);
                }
                children = levels.children;
                let inspected = std::iter::successors(Some(branch), |it| self.joined(&it.cases[0]));
                let (positions, variables) = inspected
                    .map(|it| {
                        let path = self.tree.positions().path(it.position);
                        let name = names.get(&it.position).map_or("_", Name::as_str);
                        (path.into_iter().map(|index| index + 1).collect(), name.to_owned())
                    })
                    .unzip();
                Kind::Branch { positions, variables, missing: levels.missing }
            }
        };
        Node { kind, pattern, source: self.place(range), children, omitted }
    }

    /// The next level of a refined node.
    fn joined(&self, case: &Case<Symbol>) -> Option<&'a Branch<Symbol>> {
        match &self.tree[case.node] {
            rewriting::Node::Branch(branch) if branch.joins_parent => Some(branch),
            _ => None,
        }
    }

    fn add_level(&mut self, id: NodeId, branch: &'a Branch<Symbol>, levels: &mut Levels) {
        levels.missing.extend(self.missing.remove(&id).unwrap_or_default());
        for case in &branch.cases {
            self.path.insert(branch.position, case);
            grow(|| match self.joined(case) {
                Some(next) => self.add_level(case.node, next, levels),
                None => levels.children.push(self.node(case.node)),
            });
        }
        self.path.remove(&branch.position);
    }

    /// The pattern of a node, and the names of its variables.
    fn pattern(&self, id: NodeId) -> (String, FxHashMap<PositionId, Name>) {
        let arity = self.body[self.rules[0]].patterns.len();
        let arguments = (0..arity).rev().map(Position::Argument);
        let mut todo: Vec<_> = arguments.filter_map(|it| self.tree.positions().find(it)).collect();
        let (mut names, mut taken) = (FxHashMap::default(), FxHashSet::default());
        let heads = std::iter::from_fn(|| {
            let position = todo.pop()?;
            if let Some(case) = self.path.get(&position) {
                todo.extend(case.fields.iter().rev());
                return Some(Head::Symbol(Part::Symbol(case.symbol.clone()), case.fields.len()));
            }
            let Some(mut name) = self.variable(id, position) else { return Some(Head::Any) };
            while !taken.insert(name.clone()) {
                name = format!("{name}'").into();
            }
            names.insert(position, name.clone());
            Some(Head::Symbol(Part::Variable(name), 0))
        });
        let pattern = patterns::show_call(self.db, Some(self.name), &heads.collect());
        (printable(&pattern), names)
    }

    /// What the rules of a node call a position. One that they only test gets a made-up name.
    fn variable(&self, id: NodeId, position: PositionId) -> Option<Name> {
        let rules = self.below[id.index()].rules.iter();
        let mut written = rules.filter_map(|&rule| self.written[rule].get(&position));
        let named = written.clone().find_map(|it| variable_name(self.body, it.pat?));
        let made_up = || format!("x{}", position.index() + 1).into();
        named.cloned().or_else(|| written.any(|it| it.is_symbol).then(made_up))
    }

    fn rule(&self, rule: RuleId) -> Rule {
        let range = self.map.range(rule);
        let node = self.syntax.covering_element(range).into_node();
        let mut text = printable(&node.as_ref().map(one_line).unwrap_or_default());
        if let Some((cut, _)) = text.char_indices().nth(LONGEST_RULE) {
            text = format!("{}…", text[..cut].trim_end());
        }
        Rule { text, source: self.place(range) }
    }

    fn place(&self, range: TextRange) -> Place {
        let [start, end] = [range.start(), range.end()].map(|at| self.source.position(at));
        Place { line: start.line, column: start.column, end_line: end.line, end_column: end.column }
    }
}

/// The variable that a pattern binds its whole value to.
fn variable_name(body: &Body, pat: PatId) -> Option<&Name> {
    match body[pat] {
        Pat::Variable(local) | Pat::Repeat(local) => Some(&body[local].name),
        Pat::As { binder, .. } => variable_name(body, binder),
        _ => None,
    }
}

fn written_patterns(
    db: &dyn Db,
    body: &Body,
    rule: RuleId,
    tree: &Tree<Symbol>,
) -> FxHashMap<PositionId, Written> {
    let mut todo: Vec<_> = (0..body[rule].patterns.len()).rev().map(Position::Argument).collect();
    let written = patterns::heads(db, body, rule).map_while(|(head, pat)| {
        let position = tree.positions().find(todo.pop()?)?;
        if let Head::Symbol(_, arity) = head {
            todo.extend((0..arity).rev().map(|field| Position::Field(position, field)));
        }
        Some((position, Written { pat, is_symbol: head != Head::Any }))
    });
    written.collect()
}

fn summarize(tree: &Tree<Symbol>) -> Vec<Summary> {
    let mut summaries = vec![Summary::default(); tree.nodes().len()];
    for (index, node) in tree.nodes().iter().enumerate().rev() {
        let mut summary = Summary { rules: Vec::new(), nodes: 1 };
        let mut add = |child: NodeId| {
            summary.rules.extend(&summaries[child.index()].rules);
            summary.nodes += summaries[child.index()].nodes;
        };
        match node {
            rewriting::Node::Leaf(rules) => summary.rules.extend(rules),
            rewriting::Node::Or(children) => children.iter().copied().for_each(add),
            rewriting::Node::Branch(branch) => {
                branch.cases.iter().for_each(|case| add(case.node));
                summary.nodes -= usize::from(branch.joins_parent);
            }
        }
        summary.rules.sort_unstable();
        summaries[index] = summary;
    }
    summaries
}
