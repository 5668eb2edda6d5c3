//! The code of each job.

use haldi_core::{
    self as core, Alternative, Body, Expr, Failure, Function, KnownConstructor, Origin, Pattern,
    Program, QualifiedName, SourceId, Span, VarId,
};
use haldi_rewriting::Variable;
use itertools::Itertools;
use rustc_hash::FxHashMap;
use text_size::TextRange;

use super::{Job, Lowered, constructor_of, tuple};
use crate::{
    deeper,
    system::{SortId, SymbolId, System, Term, head},
};

/// How much of a stuck call is evaluated to be shown.
const STUCK_LEVELS: u8 = 8;

pub(super) fn build(program: &Lowered, job: Job) -> Function {
    let system = &*program.system;
    let mut builder = Builder { program, system, variables: 0 };
    let (name, arity) = match job {
        Job::Call(symbol) => (system[symbol].name.as_str(), system[symbol].arity()),
        Job::Rivals(rule) => ("rivals", system[system.rules[rule].function()].arity()),
        Job::Choose => ("choose", 2),
        Job::HasSort(_) => ("has sort", 1),
        Job::Prune(_) => ("prune", 1),
        Job::Idle => ("idle", 0),
    };
    let rules = (0..if job == Job::Choose { 2 } else { 1 }).map(|alternative| {
        let parameters = builder.fresh(arity);
        let body = builder.body(job, alternative, &parameters);
        core::Rule { span: None, patterns: patterns(&parameters), body }
    });
    let body = Body::Rules(rules.collect());
    Function {
        name: QualifiedName { module: "".into(), name: name.into() },
        origin: Origin::Generated,
        span: None,
        fixity: None,
        hidden: 0,
        variables: vec![core::Variable { name: None, span: None }; builder.variables as usize],
        body,
    }
}

struct Builder<'a> {
    program: &'a Lowered,
    system: &'a System,
    variables: u32,
}

/// The variables of a rule that are bound so far, and what must hold of them.
#[derive(Default)]
struct Scope {
    bound: FxHashMap<Variable, VarId>,
    tests: Vec<Expr>,
}

impl Builder<'_> {
    fn body(&mut self, job: Job, alternative: usize, parameters: &[VarId]) -> Expr {
        match job {
            Job::Call(SymbolId::EQUAL) => self.equal(parameters),
            Job::Call(symbol) => {
                let rules = self.system.rules_of(symbol).sorted_by_key(|(_, it)| it.is_default);
                let stuck = Expr::Construct(constructor_of(symbol), expressions(parameters));
                self.first_of(rules.map(|(index, _)| index).collect(), parameters, stuck)
            }
            Job::Rivals(rule) => {
                self.first_of(self.program.rivals(rule), parameters, Expr::Fail(Failure::Guard))
            }
            Job::Choose => Expr::Var(parameters[alternative]),
            Job::HasSort(sort) => self.has_sort(sort, parameters[0]),
            Job::Prune(Some(0)) | Job::Idle => constant(SymbolId::ELIDED),
            Job::Prune(levels) => self.prune(levels, parameters[0]),
        }
    }

    fn fresh(&mut self, count: usize) -> Vec<VarId> {
        let first = self.variables;
        self.variables += count as u32;
        (first..self.variables).map(VarId).collect()
    }

    fn call(&self, job: Job, arguments: Vec<Expr>) -> Expr {
        Expr::Call(self.program.id(job), arguments)
    }

    fn first_of(&mut self, rules: Vec<usize>, parameters: &[VarId], otherwise: Expr) -> Expr {
        if rules.is_empty() {
            return otherwise;
        }
        let subject = Expr::Construct(tuple(parameters.len()), expressions(parameters));
        let alternatives = rules.into_iter().map(|rule| self.rule(rule, parameters));
        case(subject, alternatives.collect(), otherwise)
    }

    fn rule(&mut self, index: usize, parameters: &[VarId]) -> (Pattern, Expr) {
        let (rule, mut scope) = (&self.system.rules[index], Scope::default());
        let arguments = rule.left.arguments().iter();
        let arguments = arguments.map(|it| self.pattern(it, index, &mut scope)).collect();
        let mut matches = Vec::new();
        let holds = |test| (test, Pattern::Constructor(constructor_of(SymbolId::TRUE), vec![]));
        matches.extend(scope.tests.drain(..).map(holds));
        for condition in &rule.conditions {
            let subject = self.expression(&condition.term, &scope);
            matches.push((subject, self.pattern(&condition.pattern, index, &mut scope)));
            matches.extend(scope.tests.drain(..).map(holds));
        }
        let span = Span { source: SourceId(index as u32), range: TextRange::default() };
        let mut body = Expr::At(span, Box::new(self.expression(&rule.right, &scope)));
        if !self.program.rivals(index).is_empty() {
            let rivals = self.call(Job::Rivals(index), expressions(parameters));
            body = self.call(Job::Choose, vec![body, rivals]);
        }
        (Pattern::Constructor(tuple(parameters.len()), arguments), self.guarded(matches, body))
    }

    /// The body if each subject matches its pattern, and else the next alternative.
    ///
    /// `NextAlternative` only leaves the nearest `case`, so the matches give a pair of a flag and
    /// the delayed body, and an `if` decides outside of them.
    fn guarded(&mut self, matches: Vec<(Expr, Pattern)>, body: Expr) -> Expr {
        if matches.is_empty() {
            return body;
        }
        let pair = |flag, value| {
            let flag = Expr::Construct(self.program.known_constructor(flag), Vec::new());
            Expr::Construct(tuple(2), vec![flag, value])
        };
        let (no, yes) = (KnownConstructor::False, KnownConstructor::True);
        let attempt = matches.into_iter().rfold(pair(yes, body), |inner, (subject, pattern)| {
            case(subject, vec![(pattern, inner)], pair(no, constant(SymbolId::ELIDED)))
        });
        let outcome = self.fresh(1)[0];
        let mut component = |at: usize| {
            let parts = self.fresh(2);
            let pattern = Pattern::Constructor(tuple(2), patterns(&parts));
            let alternative = Alternative { span: None, pattern, body: Expr::Var(parts[at]) };
            Expr::Case(Box::new(Expr::Var(outcome)), vec![alternative])
        };
        let test = core::Test {
            condition: component(0),
            then: component(1),
            otherwise: Expr::NextAlternative,
        };
        let binding = core::Binding { var: outcome, value: attempt };
        Expr::Let(vec![binding], Box::new(Expr::If(Box::new(test))))
    }

    fn pattern(&mut self, term: &Term, rule: usize, scope: &mut Scope) -> Pattern {
        let Term::Variable(variable) = term else {
            let symbol = head(term).expect("it is no variable");
            let fields = term.arguments().iter().map(|it| deeper(|| self.pattern(it, rule, scope)));
            return Pattern::Constructor(constructor_of(symbol), fields.collect());
        };
        let (var, (_, sort)) = (self.fresh(1)[0], &self.system.rules[rule].variables[variable.0]);
        let first = *scope.bound.entry(*variable).or_insert(var);
        if first != var {
            scope.tests.push(self.call(Job::Call(SymbolId::EQUAL), expressions(&[first, var])));
        } else if self.system.is_restrictive(*sort) {
            scope.tests.push(self.call(Job::HasSort(*sort), vec![Expr::Var(var)]));
        }
        Pattern::Var(var)
    }

    fn expression(&self, term: &Term, scope: &Scope) -> Expr {
        let parts = term.arguments().iter().map(|it| deeper(|| self.expression(it, scope)));
        match *term {
            Term::Variable(variable) => Expr::Var(scope.bound[&variable]),
            Term::Constructor(symbol, _) if self.system.rules_of(symbol).next().is_none() => {
                Expr::Construct(constructor_of(symbol), parts.collect())
            }
            Term::Constructor(symbol, _) | Term::Call(symbol, _) => {
                self.call(Job::Call(symbol), parts.collect())
            }
        }
    }

    /// A pattern for any term with this symbol at its root, and its fields.
    fn any(&mut self, symbol: SymbolId) -> (Pattern, Vec<VarId>) {
        let fields = self.fresh(self.system[symbol].arity());
        (Pattern::Constructor(constructor_of(symbol), patterns(&fields)), fields)
    }

    fn equal(&mut self, parameters: &[VarId]) -> Expr {
        let alternatives = self.system.symbol_ids().map(|symbol| {
            let ((left, xs), (right, ys)) = (self.any(symbol), self.any(symbol));
            let fields = xs.into_iter().zip(ys);
            let tests =
                fields.map(|(x, y)| self.call(Job::Call(SymbolId::EQUAL), expressions(&[x, y])));
            (Pattern::Constructor(tuple(2), vec![left, right]), all(tests.collect()))
        });
        let subject = Expr::Construct(tuple(2), expressions(parameters));
        case(subject, alternatives.collect(), constant(SymbolId::FALSE))
    }

    fn has_sort(&mut self, sort: SortId, subject: VarId) -> Expr {
        let system = self.system;
        let alternatives = system.symbol_ids().filter_map(|symbol| {
            let signatures = &system[symbol].signatures;
            let fitting = signatures.iter().filter(|it| system.is_within(it.result, sort));
            let (fitting, (pattern, fields)) = (fitting.collect_vec(), self.any(symbol));
            // Only where overloading makes the sort depend on the fields are they looked at.
            if fitting.len() == signatures.len() {
                return Some((pattern, constant(SymbolId::TRUE)));
            }
            let tests = fitting.into_iter().map(|signature| {
                let sorts = signature.arguments.iter().zip(&fields);
                let tests = sorts.map(|(&it, &x)| self.call(Job::HasSort(it), vec![Expr::Var(x)]));
                all(tests.collect())
            });
            let any = tests.reduce(|first, rest| branch(first, constant(SymbolId::TRUE), rest));
            Some((pattern, any?))
        });
        case(Expr::Var(subject), alternatives.collect(), constant(SymbolId::FALSE))
    }

    fn prune(&mut self, levels: Option<u8>, subject: VarId) -> Expr {
        let alternatives = self.system.symbol_ids().map(|symbol| {
            let stuck = (!self.system[symbol].is_constructor).then_some(STUCK_LEVELS);
            let below = Job::Prune(levels.map(|it| it - 1).or(stuck));
            let (pattern, fields) = self.any(symbol);
            let fields = fields.into_iter().map(|it| self.call(below, vec![Expr::Var(it)]));
            (pattern, Expr::Construct(constructor_of(symbol), fields.collect()))
        });
        case(Expr::Var(subject), alternatives.collect(), constant(SymbolId::ELIDED))
    }
}

fn expressions(variables: &[VarId]) -> Vec<Expr> {
    variables.iter().copied().map(Expr::Var).collect()
}

fn patterns(variables: &[VarId]) -> Vec<Pattern> {
    variables.iter().copied().map(Pattern::Var).collect()
}

fn constant(symbol: SymbolId) -> Expr {
    Expr::Construct(constructor_of(symbol), Vec::new())
}

fn case(subject: Expr, alternatives: Vec<(Pattern, Expr)>, otherwise: Expr) -> Expr {
    let alternatives = alternatives.into_iter().chain([(Pattern::Wildcard, otherwise)]);
    let alternatives =
        alternatives.map(|(pattern, body)| Alternative { span: None, pattern, body });
    Expr::Case(Box::new(subject), alternatives.collect())
}

fn branch(test: Expr, then: Expr, otherwise: Expr) -> Expr {
    let pattern = Pattern::Constructor(constructor_of(SymbolId::TRUE), Vec::new());
    case(test, vec![(pattern, then)], otherwise)
}

fn all(tests: Vec<Expr>) -> Expr {
    let and = |rest, test| branch(test, rest, constant(SymbolId::FALSE));
    tests.into_iter().rev().reduce(and).unwrap_or_else(|| constant(SymbolId::TRUE))
}
