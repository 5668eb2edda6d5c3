//! Pattern matching as switches: rules follow their definitional tree, and a `case` tries its
//! alternatives in order.

use haldi_core::{Alternative, ConstructorKind, Expr, Matching, Pattern, Rule, VarId};
use haldi_rewriting::{
    self as rewriting, Node, NodeId, Patterns, Position, PositionId, Symbol, Tree,
};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::{
    ir::{Arm, Block, Join, Label, Local, Object, Switch, Tail},
    translate::Translator,
};
use crate::{Failure, code::Head};

struct RuleMatch<'a> {
    rules: &'a [Rule],
    /// The place of the first of them in its function.
    first: usize,
    tree: &'a Tree<Head>,
    parameters: &'a [Local],
    /// What stands at the positions below the arguments, on the way to the current node.
    fields: FxHashMap<PositionId, Vec<Local>>,
    terms: FxHashMap<PositionId, Local>,
}

/// An alternative of a `case`, with what is left of its pattern.
struct Row<'a> {
    /// The next to test is last.
    tests: Vec<(Local, &'a Pattern)>,
    bindings: Vec<(VarId, Local)>,
    alternative: &'a Alternative,
}

impl<'a> Row<'a> {
    /// Passes over variables, up to the next pattern that can fail to match.
    fn next_test(&mut self) -> Option<(Local, &'a Pattern)> {
        loop {
            let (term, pattern) = self.tests.pop()?;
            match pattern {
                Pattern::Wildcard => {}
                Pattern::Var(var) => self.bindings.push((*var, term)),
                Pattern::As(var, inner) => {
                    self.bindings.push((*var, term));
                    self.tests.push((term, inner));
                }
                Pattern::Literal(_) | Pattern::Constructor(..) => {
                    self.tests.push((term, pattern));
                    return Some((term, pattern));
                }
            }
        }
    }
}

/// The tree that a function's rules are compiled by. `symbol` names the outermost part of a pattern
/// that is a literal or a constructor.
pub fn definitional_tree<S: Symbol>(
    rules: &[Rule],
    mut symbol: impl FnMut(&Pattern) -> Option<S>,
) -> Tree<S> {
    let left_hand_side = |rule: &Rule| -> Patterns<S> {
        let mut unvisited: Vec<&Pattern> = rule.patterns.iter().rev().collect();
        std::iter::from_fn(|| {
            let mut pattern = unvisited.pop()?;
            while let Pattern::As(_, inner) = pattern {
                pattern = inner;
            }
            let fields =
                if let Pattern::Constructor(_, fields) = pattern { &fields[..] } else { &[] };
            unvisited.extend(fields.iter().rev());
            let head = symbol(pattern).map(|it| rewriting::Head::Symbol(it, fields.len()));
            Some(head.unwrap_or(rewriting::Head::Any))
        })
        .collect()
    };
    Tree::new(&rules.iter().map(left_hand_side).collect::<Vec<_>>())
}

impl Translator<'_> {
    /// What a pattern demands, and the patterns of its fields.
    fn head<'p>(&mut self, mut pattern: &'p Pattern) -> Option<(Head, &'p [Pattern])> {
        while let Pattern::As(_, inner) = pattern {
            pattern = inner;
        }
        match pattern {
            Pattern::Literal(literal) => Some((Head::Literal(literal.into()), &[])),
            Pattern::Constructor(id, fields) => {
                Some((Head::Constructor(self.symbols.tag(*id)), fields))
            }
            _ => None,
        }
    }

    pub(super) fn rules(&mut self, rules: &[Rule], first: usize, parameters: &[Local]) -> Tail {
        let tree = &definitional_tree(rules, |pattern| Some(self.head(pattern)?.0));
        let arguments = parameters.iter().enumerate().filter_map(|(index, &parameter)| {
            Some((tree.positions().find(Position::Argument(index))?, parameter))
        });
        let (terms, fields) = (arguments.collect(), FxHashMap::default());
        self.node(&mut RuleMatch { rules, first, tree, parameters, fields, terms }, NodeId::ROOT)
    }

    fn node(&mut self, state: &mut RuleMatch<'_>, node: NodeId) -> Tail {
        let tree = state.tree;
        match &tree[node] {
            Node::Leaf(rules) if rules.len() == 1 => self.rule(state, rules[0]),
            Node::Leaf(rules) => Tail::Choice(
                rules.iter().map(|&rule| self.block(|this| this.rule(state, rule))).collect(),
            ),
            Node::Or(nodes) => Tail::Choice(
                nodes.iter().map(|&node| self.block(|this| this.node(state, node))).collect(),
            ),
            Node::Branch(branch) => {
                let term = state.terms[&branch.position];
                let arms = branch.cases.iter().map(|case| {
                    let fields: Vec<Local> = case.fields.iter().map(|_| self.local()).collect();
                    state.terms.extend(case.fields.iter().copied().zip(fields.iter().copied()));
                    state.fields.insert(branch.position, fields.clone());
                    let body = self.block(|this| this.node(state, case.node));
                    Arm { head: case.symbol.clone(), fields, body }
                });
                let (arms, default) =
                    (arms.collect(), Tail::Fail(Failure::NoRule, Some(term)).into());
                Tail::Switch(Box::new(Switch { term, matching: Matching::Flexible, arms, default }))
            }
        }
    }

    fn rule(&mut self, state: &RuleMatch<'_>, index: usize) -> Tail {
        let (rule, positions) = (&state.rules[index], state.tree.positions());
        let arguments = rule.patterns.iter().enumerate().rev();
        let mut unvisited: Vec<_> = arguments
            .map(|(index, pattern)| (Position::Argument(index), state.parameters[index], pattern))
            .collect();
        while let Some((position, term, pattern)) = unvisited.pop() {
            match pattern {
                Pattern::Var(var) => self.bind(*var, term),
                Pattern::As(var, inner) => {
                    self.bind(*var, term);
                    unvisited.push((position, term, inner));
                }
                Pattern::Constructor(_, patterns) => {
                    let parent = positions.find(position).expect("the tree inspects constructors");
                    let fields = patterns.iter().zip(&state.fields[&parent]).enumerate().rev();
                    unvisited.extend(fields.map(|(index, (pattern, &field))| {
                        (Position::Field(parent, index), field, pattern)
                    }));
                }
                Pattern::Wildcard | Pattern::Literal(_) => {}
            }
        }
        // So that one who stops at the rule sees its free variables.
        let mut body = &rule.body;
        while let Expr::Free(variables, scope) = body {
            self.declare(variables);
            body = scope;
        }
        self.fire(state.first + index);
        self.strict(body)
    }

    pub(super) fn case(&mut self, subject: &Expr, alternatives: &[Alternative]) -> Tail {
        let components = self.tuple_components(subject);
        let is_demanded =
            alternatives.first().is_some_and(|first| self.head(&first.pattern).is_some());
        let term = match &components {
            Some((tuple, _)) => *tuple,
            None if is_demanded => self.demanded(subject),
            None => self.lazy(subject, None),
        };
        let rows = alternatives.iter().map(|alternative| {
            let tests = match (&components, &alternative.pattern) {
                (Some((_, terms)), Pattern::Constructor(_, patterns)) => {
                    terms.iter().copied().zip(patterns).rev().collect()
                }
                (_, pattern) => vec![(term, pattern)],
            };
            Row { tests, bindings: Vec::new(), alternative }
        });
        let label = self.label();
        let body = self.block(|this| this.rows(rows.collect(), label));
        let target = Tail::Fail(Failure::NoAlternative, Some(term)).into();
        Tail::Join(Box::new(Join { label, body, target }))
    }

    /// In `case (a, b) of ...`, the tuple and its components, which are matched one by one.
    fn tuple_components(&mut self, subject: &Expr) -> Option<(Local, Vec<Local>)> {
        match subject {
            Expr::At(_, inner) => self.tuple_components(inner),
            Expr::Construct(id, components) => {
                let tag = self.symbols.tag(*id);
                let constructor = self.symbols.constructor(tag);
                let is_whole = components.len() == constructor.arity as usize;
                (constructor.kind == ConstructorKind::Tuple && is_whole).then(|| {
                    let terms: Vec<_> = components.iter().map(|it| self.lazy(it, None)).collect();
                    (self.allocate(Object::constructor(tag, terms.clone())), terms)
                })
            }
            _ => None,
        }
    }

    /// Neighbouring rows that test the same term share one switch, and no row is compiled twice.
    fn rows(&mut self, rows: Vec<Row<'_>>, otherwise: Label) -> Tail {
        let mut runs: Vec<(Option<Local>, Vec<Row<'_>>)> = Vec::new();
        for mut row in rows {
            let term = row.next_test().map(|(term, _)| term);
            match runs.last_mut() {
                Some((shared, run)) if term.is_some() && *shared == term => run.push(row),
                _ => runs.push((term, vec![row])),
            }
        }
        let mut rest: Option<Block> = None;
        for (term, run) in runs.into_iter().rev() {
            let label = if rest.is_some() { self.label() } else { otherwise };
            let body = self.block(|this| match term {
                Some(term) => this.switch_rows(term, run, label),
                None => this.alternative(&run[0], label),
            });
            rest = Some(match rest {
                Some(target) => Tail::Join(Box::new(Join { label, body, target })).into(),
                None => body,
            });
        }
        rest.map_or(Tail::Jump(otherwise), |block| self.splice(block))
    }

    fn switch_rows(&mut self, term: Local, rows: Vec<Row<'_>>, otherwise: Label) -> Tail {
        let mut groups: IndexMap<Head, (Vec<Local>, Vec<Row<'_>>)> = IndexMap::new();
        for mut row in rows {
            let tested = row.tests.pop().and_then(|(_, pattern)| self.head(pattern));
            let (head, patterns) = tested.expect("the row's next test is of this term");
            let (fields, group) = groups
                .entry(head)
                .or_insert_with(|| (patterns.iter().map(|_| self.local()).collect(), Vec::new()));
            row.tests.extend(fields.iter().copied().zip(patterns).rev());
            group.push(row);
        }
        let arms = groups.into_iter().map(|(head, (fields, rows))| {
            let body = self.block(|this| this.rows(rows, otherwise));
            Arm { head, fields, body }
        });
        let (arms, default) = (arms.collect(), Tail::Jump(otherwise).into());
        Tail::Switch(Box::new(Switch { term, matching: Matching::Rigid, arms, default }))
    }

    fn alternative(&mut self, row: &Row<'_>, otherwise: Label) -> Tail {
        row.bindings.iter().for_each(|&(var, term)| self.bind(var, term));
        self.reach(row.alternative.span);
        let outer = self.next_alternative.replace(otherwise);
        let tail = self.strict(&row.alternative.body);
        self.next_alternative = outer;
        tail
    }
}
