//! Replaces an instance of a definition's right-hand side by a call.
//!
//! A fold that makes a function call itself is offered only if the recursion is structural or
//! under a constructor, since `f x = f x` is true and computes nothing.

use haldi_rewriting::{Head, Substitution, Variable};
use haldi_semantics::{
    Constructor, Container, Db, FunctionId, Value,
    hir::{Expr, ExprId, Pat, RuleId},
    module_items,
    patterns::{self, Symbol},
    prefix_form,
};
use haldi_syntax::TextRange;
use itertools::Itertools;

use super::{
    Proposal,
    names::{Place, Taken},
    result,
    terms::{Callee, Operand, Root, Term},
    unfold::let_in,
};
use crate::{
    Operation,
    narrowing::{calls_reach, is_repeatable},
    splice::{Hole, Splice},
    written::{Fragment, Slot, Written, spine},
};

const MOST_FOLDS: usize = 4;
/// Tupling tries every call of a rule for every component.
const MOST_CALLS: usize = 24;
const MOST_COMPONENTS: usize = 3;

/// `function x0 .. xn = rhs`, which is or once was the whole definition of a function.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Eureka {
    function: FunctionId,
    arity: usize,
    rhs: Term,
}

impl Eureka {
    pub(super) fn of(db: &dyn Db, function: FunctionId) -> Option<Eureka> {
        let operation = Operation::from(function);
        let (&[rule], body) = (operation.rules(db), operation.body(db)) else { return None };
        let is_plain = matches!(function.container(db), Container::Module(_))
            && operation.default_rule(db).is_none()
            && body[rule].rhs.bindings.is_empty()
            && !body.is_broken;
        let variables = body[rule].patterns.iter().map(|&pat| match body[pat] {
            Pat::Variable(local) => Some(local),
            _ => None,
        });
        let variables: Vec<_> = variables.collect::<Option<_>>().filter(|_| is_plain)?;
        let written = Written::new(db, function);
        let rhs = Operand::Expr(result(&written, rule)?).term(&written, &variables);
        let callees = rhs.subterms().filter_map(|term| match term {
            Term::Call(callee, _) => Some(callee),
            _ => None,
        });
        let callees = callees.collect_vec();
        let can_match =
            callees.iter().any(|it| matches!(it, Callee::Operation(_) | Callee::Value(_)))
                && !callees.iter().any(|it| matches!(it, Callee::Opaque(_)))
                && rhs.variables().unique().count() == variables.len();
        can_match.then_some(Eureka { function, arity: variables.len(), rhs })
    }
}

pub(super) fn folds<'a>(
    host: &'a Written<'a>,
    rule: Option<RuleId>,
    candidates: &[ExprId],
    remembered: &[Eureka],
) -> Vec<Proposal> {
    let db = host.db;
    let current = module_items(db, host.file).functions.iter().filter_map(|&it| Eureka::of(db, it));
    let eurekas = remembered.iter().cloned().chain(current).unique();
    let candidates = candidates.iter().filter(|&&expr| host.slot(expr) != Slot::Operator);
    let terms = candidates.map(|&expr| (expr, Operand::Expr(expr).term(host, &[]))).collect_vec();
    let folds = eurekas.filter_map(|eureka| {
        let holes = terms.iter().find_map(|(expr, term)| fold(host, &eureka, *expr, term));
        let holes = holes.or_else(|| fold_components(host, &eureka, rule?))?;
        let title = format!("Fold into a call of `{}`", prefix_form(eureka.function.name(db)));
        Some(Proposal::new(title, host.edit(&holes)?))
    });
    folds.take(MOST_FOLDS).collect()
}

fn fold<'a>(
    host: &'a Written<'a>,
    eureka: &Eureka,
    expr: ExprId,
    term: &Term,
) -> Option<Vec<Hole>> {
    Substitution::default().unify(&eureka.rhs, term)?;
    let call = call(host, eureka, &[(&eureka.rhs, Operand::Expr(expr))], expr)?;
    Some(vec![host.hole(expr, call)])
}

/// Tupling: the components of a definition's tuple are found in a rule, and computed by one call.
fn fold_components<'a>(host: &'a Written<'a>, eureka: &Eureka, rule: RuleId) -> Option<Vec<Hole>> {
    let Term::Constructor(Symbol::Constructor(Constructor::Tuple(_)), components) = &eureka.rhs
    else {
        return None;
    };
    let result = result(host, rule).filter(|_| components.len() <= MOST_COMPONENTS)?;
    let calls = calls_in(host, result)?;
    let choices = (0..calls.len()).permutations(components.len());
    let mut choices = choices.map(|it| it.into_iter().map(|index| &calls[index]).collect_vec());
    let chosen = choices.find(|chosen| {
        let mut pairs = components.iter().zip(chosen);
        let unifier = pairs.try_fold(Substitution::default(), |it, (a, b)| it.unify(a, &b.1));
        let is_inside = |a: &Term, b: &Term| b.subterms().any(|it| it == a);
        unifier.is_some() && chosen.iter().permutations(2).all(|it| !is_inside(&it[0].1, &it[1].1))
    })?;

    let mut taken = Taken::default();
    taken.add(host, host.map.range(rule));
    let names = ["a", "b", "c"].map(|base| taken.fresh(host, base));
    let mut holes = Vec::new();
    for (expr, term) in &calls {
        if let Some(index) = chosen.iter().position(|it| it.1 == *term) {
            is_repeatable(host, host.map.range(*expr)).then_some(())?;
            holes.push(host.hole(*expr, Fragment::atom(names[index].as_str())));
        }
    }
    let instances =
        components.iter().zip(chosen.iter().map(|it| Operand::Expr(it.0))).collect_vec();
    let call = call(host, eureka, &instances, result)?;
    let pattern = format!("({}) = ", names[..components.len()].join(", "));
    let binding = Splice::Items(vec![Splice::Sequence(vec![Splice::Text(pattern), call.code])]);
    let body = host.fragment(result, &holes);
    let new_result = match host.body[rule].rhs.bindings[..] {
        [] => Fragment::loose(vec![body.code, " where ".into(), binding]),
        _ => let_in(binding, body),
    };
    Some(vec![host.hole(result, new_result)])
}

/// The calls of operations in an expression that are under no binder.
fn calls_in<'a>(host: &'a Written<'a>, expr: ExprId) -> Option<Vec<(ExprId, Term)>> {
    let (mut todo, mut calls) = (vec![Operand::Expr(expr)], Vec::new());
    while let Some(operand) = todo.pop() {
        let (root, operands) = operand.open(host);
        todo.extend(operands.into_iter().rev());
        if let (Root::Call(Callee::Operation(_)), Operand::Expr(id)) = (root, operand) {
            (calls.len() < MOST_CALLS).then_some(())?;
            calls.push((id, operand.term(host, &[])));
        }
    }
    Some(calls)
}

/// The call for operands that are instances of parts of the definition, to stand in for `expr`.
fn call<'a>(
    host: &'a Written<'a>,
    eureka: &Eureka,
    instances: &[(&Term, Operand<'a>)],
    expr: ExprId,
) -> Option<Fragment> {
    let db = host.db;
    let mut occurrences = vec![Vec::new(); eureka.arity];
    let mut todo = instances.to_vec();
    while let Some((term, operand)) = todo.pop() {
        match term {
            Term::Variable(Variable(index)) => occurrences[*index].push(operand),
            _ => todo.extend(term.arguments().iter().zip(operand.open(host).1)),
        }
    }
    let merge = |copies: &Vec<Operand<'a>>| {
        let can_merge = |it: &Operand<'a>| it.is_value(host) || is_repeatable(host, it.range(host));
        copies.last().copied().filter(|_| copies.len() == 1 || copies.iter().all(can_merge))
    };
    let arguments: Vec<_> = occurrences.iter().map(merge).collect::<Option<_>>()?;
    let is_operator =
        |it: &Operand<'_>| matches!(*it, Operand::Expr(it) if host.slot(it) == Slot::Operator);

    let range = host.map.range(expr);
    let ends = match eureka.function == host.function {
        true => is_well_founded(host, range, &arguments),
        false => !calls_reach(db, eureka.function, host.function),
    };
    let is_visible = Place::new(host, range.start()).sees_value(Value::Function(eureka.function));
    let function = Fragment::atom(prefix_form(eureka.function.name(db)));
    (ends && is_visible && !arguments.iter().any(is_operator))
        .then(|| function.apply(arguments.iter().map(|it| it.fragment(host))))
}

/// Whether the host may call itself with these arguments at `range`: all its recursive calls get
/// smaller in one argument, or this is the only one and is under constructors alone.
fn is_well_founded<'a>(host: &'a Written<'a>, range: TextRange, arguments: &[Operand<'a>]) -> bool {
    let body = host.body;
    let rules = Operation::from(host.function).rules(host.db);
    let rule_at =
        |range| rules.iter().copied().find(|&it| host.map.range(it).contains_range(range));

    let itself = Expr::Global(Value::Function(host.function));
    let spines = body.exprs.iter().map(|(id, _)| spine(body, id));
    let spines = spines.filter(|(head, _)| body[*head] == itself);
    let longest = spines.into_grouping_map().max_by_key(|_, arguments| arguments.len());
    let mut calls = vec![(range, arguments.to_vec())];
    for (head, arguments) in longest {
        calls.push((host.map.range(head), arguments.into_iter().map(Operand::Expr).collect()));
    }

    let descends = |index: usize| {
        calls.iter().all(|(range, arguments)| {
            let pattern =
                rule_at(*range).and_then(|rule| pattern_terms(host, rule).into_iter().nth(index));
            let argument = arguments.get(index).map(|it| it.term(host, &[]));
            pattern.is_some_and(|it| it.subterms().skip(1).any(|it| Some(it) == argument.as_ref()))
        })
    };
    let is_guarded = || {
        let result = rule_at(range).and_then(|rule| result(host, rule)).map(Operand::Expr);
        let way = std::iter::successors(result, |operand| match operand.open(host) {
            (Root::Constructor(_), fields) => {
                fields.into_iter().find(|field| field.range(host).contains_range(range))
            }
            _ => None,
        });
        way.skip(1).any(|operand| operand.range(host) == range)
    };
    (0..arguments.len()).any(descends) || (calls.len() == 1 && is_guarded())
}

/// The patterns of a rule as terms, whose variables stand for themselves. None if they are large.
fn pattern_terms(host: &Written<'_>, rule: RuleId) -> Vec<Term> {
    const LARGEST: usize = 200;
    let heads = patterns::heads(host.db, host.body, rule).take(LARGEST).collect_vec();
    let mut terms = Vec::new();
    for (head, pat) in heads.iter().rev().filter(|_| heads.len() < LARGEST) {
        let term = match (head, pat.map(|pat| &host.body[pat])) {
            (Head::Symbol(symbol, arity), _) => Term::Constructor(
                symbol.clone(),
                terms.drain(terms.len() - arity..).rev().collect(),
            ),
            (Head::Any, Some(&Pat::Variable(local))) => {
                Term::Call(Callee::Local(local), Vec::new())
            }
            (Head::Any, _) => Term::Variable(Variable(0)),
        };
        terms.push(term);
    }
    terms.reverse();
    terms
}
