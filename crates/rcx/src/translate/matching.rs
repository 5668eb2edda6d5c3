//! Pattern matching. Rules follow the definitional tree that the machine follows.

use std::rc::Rc;

use haldi_core::{Alternative, Body, ConId, Expr, Failure, FunId, Literal, Pattern, Rule};
use haldi_rewriting::{self as rewriting, NodeId, Patterns, Position, PositionId, Tree};
use itertools::Itertools;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

use super::{
    Exit, Translator,
    evaluate::NEXT_ALTERNATIVE,
    inspect::Case,
    value::{Choice, Env, Value, Word},
};
use crate::{
    Ending,
    flow::Block,
    problem::Reason,
    shape::Head,
    variables::{binder, descendants, subpatterns},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Symbol {
    Constructor(ConId),
    /// Nothing for a literal that does not fit in one.
    Word(Option<i16>),
}

#[derive(Default)]
pub(super) struct Matchers(FxHashMap<FunId, Rc<Tree<Symbol>>>);

/// A call on its way down the tree.
#[derive(Clone)]
struct Descent<'a, 't> {
    rules: &'a [Rule],
    tree: &'t Tree<Symbol>,
    arguments: &'t [Value<'a>],
    terms: FxHashMap<PositionId, Value<'a>>,
    fields: FxHashMap<PositionId, Vec<Value<'a>>>,
    env: Env<'a>,
}

fn unaliased(mut pattern: &Pattern) -> &Pattern {
    while let Pattern::As(_, inner) = pattern {
        pattern = inner;
    }
    pattern
}

fn symbol(pattern: &Pattern) -> Option<(Symbol, &[Pattern])> {
    let word = match unaliased(pattern) {
        Pattern::Constructor(id, fields) => return Some((Symbol::Constructor(*id), fields)),
        Pattern::Literal(Literal::Int(number)) => number.to_i16(),
        Pattern::Literal(Literal::Char(character)) => u32::from(*character).to_i16(),
        Pattern::Literal(Literal::Float(_)) => None,
        _ => return None,
    };
    Some((Symbol::Word(word), &[]))
}

fn left_hand_side(rule: &Rule) -> Patterns<Symbol> {
    let mut unvisited: Vec<&Pattern> = rule.patterns.iter().rev().collect();
    std::iter::from_fn(|| {
        let Some((symbol, fields)) = symbol(unvisited.pop()?) else {
            return Some(rewriting::Head::Any);
        };
        unvisited.extend(fields.iter().rev());
        Some(rewriting::Head::Symbol(symbol, fields.len()))
    })
    .collect()
}

/// Whether `general` matches all that `special` does.
fn subsumes(general: &[Pattern], special: &[Pattern]) -> bool {
    general.iter().zip(special).all(|(general, special)| match (symbol(general), symbol(special)) {
        (None, _) => true,
        (Some((a, general)), Some((b, special))) => a == b && subsumes(general, special),
        (Some(_), None) => false,
    })
}

/// A rule that applies to some calls along with an earlier one, whatever the guards say.
fn ambiguous_rule(rules: &[Rule]) -> Option<&Rule> {
    let is_guarded = |rule: &Rule| descendants(&rule.body).contains(&Expr::Fail(Failure::Guard));
    let overlaps = rewriting::overlaps(&rules.iter().map(left_hand_side).collect_vec());
    overlaps.into_iter().map(|it| (&rules[it.earlier], &rules[it.later])).find_map(
        |(earlier, later)| {
            let is_certain = !is_guarded(earlier) || subsumes(&later.patterns, &earlier.patterns);
            (is_certain && !is_guarded(later)).then_some(later)
        },
    )
}

impl<'a> Translator<'a, '_> {
    /// The value by the first rule that has one. Only a process may have several.
    pub(super) fn first_rule(
        &mut self,
        at: Block,
        arguments: &[Value<'a>],
        env: &Env<'a>,
    ) -> Vec<Exit<'a>> {
        let function = self.catalog.function(env.call.function);
        let Body::Rules(rules) = &function.body else { return Vec::new() };
        let build = || Rc::new(Tree::new(&rules.iter().map(left_hand_side).collect_vec()));
        let tree = self.matchers.0.entry(env.call.function).or_insert_with(build).clone();
        let terms = (arguments.iter().enumerate())
            .filter_map(|(at, it)| {
                Some((tree.positions().find(Position::Argument(at))?, it.clone()))
            })
            .collect();
        let fields = FxHashMap::default();
        let descent = Descent { rules, tree: &tree, arguments, terms, fields, env: env.clone() };
        let exits = self.descend(at, &descent, NodeId::ROOT);

        let is_data = |(_, value): &Exit<'a>| match value {
            Value::Node(node) => !self.catalog.is(node.head, "GuardedProc"),
            _ => value.shape().variants().first().is_some_and(|it| {
                !matches!(it.head, Head::Fault(_)) && !self.catalog.is(it.head, "GuardedProc")
            }),
        };
        if !tree.is_inductively_sequential()
            && exits.iter().any(is_data)
            && let Some(rule) = ambiguous_rule(rules)
        {
            return self
                .refuse_at(rule.span, Reason::OverlappingRules(function.name.name.to_string()));
        }
        exits
    }

    fn descend(&mut self, at: Block, descent: &Descent<'a, '_>, node: NodeId) -> Vec<Exit<'a>> {
        let branch = match &descent.tree[node] {
            rewriting::Node::Branch(branch) => branch,
            rewriting::Node::Leaf(rules) => {
                return self.first_of(at, rules, descent, |this, at, descent, &rule| {
                    this.enter_rule(at, descent, &descent.rules[rule])
                });
            }
            rewriting::Node::Or(nodes) => {
                return self.first_of(at, nodes, descent, |this, at, descent, &node| {
                    this.descend(at, descent, node)
                });
            }
        };
        let symbols = branch.cases.iter().map(|case| case.symbol).collect_vec();
        let (matches, mismatches, choice) =
            self.select(at, &descent.terms[&branch.position], &symbols);
        mismatches.into_iter().for_each(|at| self.raise(at, Ending::NoValue));
        let mut exits = Vec::new();
        for (index, (at, node)) in matches {
            let (case, mut descent) = (&branch.cases[index], descent.clone());
            descent.terms.extend(case.fields.iter().copied().zip(node.fields.iter().cloned()));
            descent.fields.insert(branch.position, node.fields.clone());
            descent.env = descent.env.after(choice);
            exits.extend(self.nested(|this| this.descend(at, &descent, case.node)));
        }
        exits
    }

    /// Tries each option where those before it have no value.
    fn first_of<'t, T>(
        &mut self,
        mut at: Block,
        options: &[T],
        descent: &Descent<'a, 't>,
        attempt: impl Fn(&mut Self, Block, &Descent<'a, 't>, &T) -> Vec<Exit<'a>>,
    ) -> Vec<Exit<'a>> {
        let Some((last, others)) = options.split_last() else {
            return self.raise(at, Ending::NoValue);
        };
        let (mut exits, mut descent) = (Vec::new(), descent.clone());
        for option in others {
            let (found, failed) = self.or_else(|this| attempt(this, at, &descent, option));
            exits.extend(found);
            let Some(failed) = failed else { return exits };
            descent.env =
                descent.env.after(if failed == at { Choice::Static } else { Choice::Dynamic });
            at = failed;
        }
        exits.extend(attempt(self, at, &descent, last));
        exits
    }

    fn enter_rule(
        &mut self,
        at: Block,
        descent: &Descent<'a, '_>,
        rule: &'a Rule,
    ) -> Vec<Exit<'a>> {
        let mut env = descent.env.clone();
        if let Some(span) = rule.span.filter(|&span| self.catalog.is_own(span)) {
            use haldi_core::Origin::{Local, Method, TopLevel};
            env.origin.span = Some(span);
            if matches!(self.catalog.function(env.call.function).origin, TopLevel | Method | Local)
            {
                (env.origin.definition, env.origin.rule) = (Some(env.call.function), Some(span));
            }
        }
        self.check_literals(&rule.patterns, &env);
        let positions = descent.tree.positions();
        let mut pending = (rule.patterns.iter().zip(descent.arguments).enumerate())
            .map(|(index, (pattern, value))| (pattern, value, Position::Argument(index)))
            .collect_vec();
        while let Some((pattern, value, position)) = pending.pop() {
            match pattern {
                Pattern::Wildcard | Pattern::Literal(_) => {}
                Pattern::Var(var) => env.bind(*var, value.clone()),
                Pattern::As(var, inner) => {
                    env.bind(*var, value.clone());
                    pending.push((inner, value, position));
                }
                Pattern::Constructor(_, patterns) => {
                    let Some(parent) = positions.find(position) else { continue };
                    let fields = patterns.iter().zip(&descent.fields[&parent]).enumerate();
                    pending.extend(
                        fields.map(|(at, (it, value))| (it, value, Position::Field(parent, at))),
                    );
                }
            }
        }
        self.evaluate(at, &rule.body, &env)
    }

    fn check_literals(&mut self, patterns: &[Pattern], env: &Env<'a>) {
        for pattern in patterns.iter().flat_map(subpatterns) {
            if let Pattern::Literal(literal) = pattern
                && let Some(reason) = Reason::of_literal(literal)
            {
                self.refuse_at::<()>(env.origin.span, reason);
            }
        }
    }

    /// The paths on which a value has one of the symbols, with its index, and those on which not.
    fn select(
        &mut self,
        at: Block,
        value: &Value<'a>,
        symbols: &[Symbol],
    ) -> (Vec<(usize, Case<'a>)>, Vec<Block>, Choice) {
        let (cases, mut choice) = self.choose(at, value);
        let (mut matches, mut mismatches) = (Vec::new(), Vec::new());
        for (mut at, node) in cases {
            let own = match (node.head, node.word()) {
                (Head::Constructor(id), _) => Some(Symbol::Constructor(id)),
                (_, Some(Word::Constant(word))) => Some(Symbol::Word(Some(word))),
                (_, Some(place)) => {
                    choice = Choice::Dynamic;
                    for (index, symbol) in symbols.iter().enumerate() {
                        let &Symbol::Word(Some(word)) = symbol else { continue };
                        let test = format!("{place} == {}", Word::Constant(word));
                        let (equal, different) = self.body.flow.branch(at, test);
                        matches.push((index, (equal, node.clone())));
                        at = different;
                    }
                    None
                }
                _ => None,
            };
            match symbols.iter().position(|&it| Some(it) == own) {
                Some(index) => matches.push((index, (at, node))),
                None => mismatches.push(at),
            }
        }
        (matches, mismatches, choice)
    }

    pub(super) fn first_alternative(
        &mut self,
        at: Block,
        subject: &Value<'a>,
        alternatives: &'a [Alternative],
        env: &Env<'a>,
    ) -> Vec<Exit<'a>> {
        // Paths stay apart until an alternative takes them, so none tests the subject twice.
        let (mut exits, mut undecided, mut env) = (Vec::new(), vec![at], env.clone());
        for Alternative { pattern, body, .. } in alternatives {
            self.check_literals(std::slice::from_ref(pattern), &env);
            let mut matches = Vec::new();
            for at in std::mem::take(&mut undecided) {
                let mut env = env.clone();
                let matched = self.test(at, pattern, subject, &mut env, &mut undecided);
                matches.extend(matched.map(|at| (at, env)));
            }
            if matches.len() + undecided.len() > 1 {
                env = env.after(Choice::Dynamic);
            }
            // The paths may have bound its variables to different places, so they match again.
            if matches.len() > 1 {
                let at = self.body.flow.join(matches.drain(..).map(|(at, _)| at).collect());
                let mut env = env.clone();
                let matched = match subpatterns(pattern).find_map(binder) {
                    Some(_) => {
                        at.and_then(|at| self.test(at, pattern, subject, &mut env, &mut Vec::new()))
                    }
                    None => at,
                };
                matches.extend(matched.map(|at| (at, env)));
            }
            for (at, bound) in matches {
                let bound = bound.after(env.choice);
                let (found, mut faults) = self.catch(|this| this.evaluate(at, body, &bound));
                exits.extend(found);
                undecided
                    .extend(faults.extract_if(.., |it| it.1 == NEXT_ALTERNATIVE).map(|it| it.0));
                self.body.faults.extend(faults);
            }
        }
        undecided.into_iter().for_each(|at| self.raise(at, Ending::NoValue));
        exits
    }

    /// Matches from left to right, and returns the path on which that succeeds.
    fn test(
        &mut self,
        at: Block,
        pattern: &Pattern,
        value: &Value<'a>,
        env: &mut Env<'a>,
        mismatches: &mut Vec<Block>,
    ) -> Option<Block> {
        if let Pattern::Var(var) | Pattern::As(var, _) = pattern {
            env.bind(*var, value.clone());
        }
        if let Pattern::As(_, inner) = pattern {
            return self.test(at, inner, value, env, mismatches);
        }
        let Some((symbol, patterns)) = symbol(pattern) else { return Some(at) };
        let (mut matches, others, choice) = self.select(at, value, &[symbol]);
        mismatches.extend(others);
        *env = env.after(choice);
        let (_, (at, node)) = matches.pop()?;
        (patterns.iter().zip(&node.fields)).try_fold(at, |at, (pattern, field)| {
            self.nested(|this| this.test(at, pattern, field, env, mismatches))
        })
    }
}
