//! Reads the rules of one procedure, and notes their results and their calls.

use std::sync::Arc;

use haldi_core::{
    Alternative, Binding, Body, Expr, Function, KnownConstructor, Literal, Pattern, VarId,
};
use rustc_hash::FxHashMap;

use super::{Obstacle, ProcedureId, Rules, Value, View};
use crate::{
    deeper,
    shape::Shape,
    term::{Head, Term},
};

/// How many constructors the patterns on one way through a function may have.
const MOST_MATCHED: usize = 500;

pub(super) struct Reader<'r, 'a> {
    pub(super) view: &'r mut View<'a>,
    pub(super) function: Arc<Function>,
    /// The goal has none.
    pub(super) procedure: Option<ProcedureId>,
    pub(super) rules: Rules,
    parameters: Vec<Term>,
    /// The variables that patterns have matched on the way here.
    matched: Vec<(usize, Term)>,
    variables: FxHashMap<VarId, Value>,
}

/// Whether an expression gives its rule's result.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Result,
    Inner,
}

type Read = Result<Value, Obstacle>;

impl<'r, 'a> Reader<'r, 'a> {
    pub(super) fn new(
        view: &'r mut View<'a>,
        function: Arc<Function>,
        procedure: Option<ProcedureId>,
    ) -> Self {
        let (rules, parameters, matched, variables) = Default::default();
        Reader { view, function, procedure, rules, parameters, matched, variables }
    }

    pub(super) fn read(mut self, arguments: &[Shape]) -> Result<(Rules, Shape), Obstacle> {
        let function = self.function.clone();
        let Body::Rules(rules) = &function.body else { unreachable!("a procedure has rules") };
        let mut result = Shape::Nothing;
        for rule in rules {
            self.matched.clear();
            self.parameters = arguments.iter().map(|_| self.fresh()).collect();
            for (index, (pattern, shape)) in rule.patterns.iter().zip(arguments).enumerate() {
                let term = self.parameters[index].clone();
                self.bind(pattern, Value { shape: shape.clone(), term })?;
            }
            result = result.join(&self.expr(&rule.body, Place::Result)?.shape);
        }
        Ok((self.rules, result))
    }

    fn fresh(&mut self) -> Term {
        self.rules.variables.push(None);
        Term::leaf(Head::Variable(self.rules.variables.len() - 1))
    }

    pub(super) fn refined(&self, term: &Term) -> Term {
        term.refined(&self.matched)
    }

    pub(super) fn left_hand_side(&self) -> Vec<Term> {
        self.parameters.iter().map(|it| self.refined(it)).collect()
    }

    fn bind(&mut self, pattern: &Pattern, value: Value) -> Result<(), Obstacle> {
        self.view.spend()?;
        if self.matched.len() > MOST_MATCHED {
            return Err(Obstacle::TooLarge);
        }
        match pattern {
            Pattern::Wildcard | Pattern::Literal(_) => {}
            Pattern::Var(var) => self.name(*var, value),
            Pattern::As(var, inner) => {
                self.name(*var, value.clone());
                deeper(|| self.bind(inner, value))?;
            }
            Pattern::Constructor(id, patterns) => {
                let term = self.refined(&value.term);
                let fields = match *term.head() {
                    Head::Constructor(built) if built == *id => term.parts().to_vec(),
                    Head::Variable(variable) => {
                        let fields: Vec<_> = patterns.iter().map(|_| self.fresh()).collect();
                        let pattern = Term::new(Head::Constructor(*id), fields.clone());
                        self.matched.push((variable, pattern));
                        fields
                    }
                    _ => {
                        let inside = Term::new(Head::Inside(self.view.weight(*id)), vec![term]);
                        vec![inside; patterns.len()]
                    }
                };
                for (index, (pattern, term)) in patterns.iter().zip(fields).enumerate() {
                    let shape = match self.view.erasure.contains(&(*id, index)) {
                        true => value.shape.join(&Shape::OPEN),
                        false => value.shape.clone(),
                    };
                    deeper(|| self.bind(pattern, Value { shape, term }))?;
                }
            }
        }
        Ok(())
    }

    fn name(&mut self, var: VarId, value: Value) {
        if let Head::Variable(variable) = *value.term.head() {
            let name = &mut self.rules.variables[variable];
            *name = name.take().or_else(|| self.function.variables[var.0 as usize].name.clone());
        }
        self.variables.insert(var, value);
    }

    fn expr(&mut self, expr: &Expr, place: Place) -> Read {
        self.view.spend()?;
        deeper(|| match expr {
            Expr::At(_, inner) => self.expr(inner, place),
            Expr::Let(bindings, body) => {
                self.bindings(bindings)?;
                self.expr(body, place)
            }
            Expr::Free(variables, body) => {
                for var in variables {
                    let name = self.function.variables[var.0 as usize].name.clone();
                    let term = Term::leaf(Head::Extra(name.unwrap_or("_".into())));
                    self.variables.insert(*var, Value { shape: Shape::OPEN, term });
                }
                self.expr(body, place)
            }
            Expr::Seq(first, second) => {
                self.expr(first, Place::Inner)?;
                self.expr(second, place)
            }
            Expr::If(test) => {
                self.expr(&test.condition, Place::Inner)?;
                Ok(Value::either(self.expr(&test.then, place)?, self.expr(&test.otherwise, place)?))
            }
            Expr::Case(subject, alternatives) => self.case(subject, alternatives, place),
            Expr::NextAlternative | Expr::Fail(_) => Ok(Value::nothing()),
            _ => {
                let value = self.term(expr)?;
                if place == Place::Result && value.shape != Shape::Nothing {
                    self.rules.results.push((self.left_hand_side(), self.refined(&value.term)));
                }
                Ok(value)
            }
        })
    }

    fn term(&mut self, expr: &Expr) -> Read {
        match expr {
            Expr::Var(var) => Ok(self.variables[var].clone()),
            Expr::Literal(Literal::Int(value)) => Ok(Value::atom(&value.to_string())),
            Expr::Literal(Literal::Float(value)) => Ok(Value::atom(&format!("{value:?}"))),
            Expr::Literal(Literal::Char(value)) => Ok(Value::atom(&format!("{value:?}"))),
            Expr::String(text) if !text.is_empty() => Ok(Value::unknown(Shape::GROUND)),
            Expr::String(_) => self.list(&[]),
            Expr::List(items) => self.list(items),
            Expr::Construct(id, fields) => {
                let fields = self.all(fields)?;
                Ok(self.construct(*id, fields))
            }
            Expr::Call(function, arguments) => {
                let arguments = self.all(arguments)?;
                self.call(*function, arguments)
            }
            Expr::Apply(function, arguments) => {
                let (function, arguments) =
                    (self.expr(function, Place::Inner)?, self.all(arguments)?);
                self.apply(function, arguments)
            }
            _ => unreachable!("it binds or branches"),
        }
    }

    fn all(&mut self, exprs: &[Expr]) -> Result<Vec<Value>, Obstacle> {
        exprs.iter().map(|it| self.expr(it, Place::Inner)).collect()
    }

    fn list(&mut self, items: &[Expr]) -> Read {
        let [nil, cons] = [KnownConstructor::Nil, KnownConstructor::Cons]
            .map(|it| self.view.program.known_constructor(it));
        let (items, nil) = (self.all(items)?, self.construct(nil, Vec::new()));
        Ok(items.into_iter().rfold(nil, |tail, item| self.construct(cons, vec![item, tail])))
    }

    /// What a pattern tells holds only once it has matched. So the value of an inner `case`, which
    /// may be passed on without being evaluated, has no known size.
    fn case(&mut self, subject: &Expr, alternatives: &[Alternative], place: Place) -> Read {
        let (subject, outer) = (self.expr(subject, Place::Inner)?, self.matched.len());
        let mut shape = Shape::Nothing;
        for alternative in alternatives {
            self.bind(&alternative.pattern, subject.clone())?;
            shape = shape.join(&self.expr(&alternative.body, place)?.shape);
            self.matched.truncate(outer);
        }
        Ok(Value::unknown(shape))
    }

    /// Reads each binding after those that it uses.
    fn bindings(&mut self, bindings: &[Binding]) -> Result<(), Obstacle> {
        let places: FxHashMap<_, _> = bindings.iter().map(|it| it.var).zip(0..).collect();
        let mut users = vec![Vec::new(); bindings.len()];
        let mut lacking = vec![0_usize; bindings.len()];
        for (index, binding) in bindings.iter().enumerate() {
            for used in uses(&binding.value).filter_map(|var| places.get(&var).copied()) {
                let users: &mut Vec<usize> = &mut users[used];
                users.push(index);
                lacking[index] += 1;
            }
        }
        let mut ready: Vec<_> = (0..bindings.len()).rev().filter(|&it| lacking[it] == 0).collect();
        while let Some(index) = ready.pop() {
            let value = self.expr(&bindings[index].value, Place::Inner)?;
            self.variables.insert(bindings[index].var, value);
            for &user in &users[index] {
                lacking[user] -= 1;
                ready.extend((lacking[user] == 0).then_some(user));
            }
        }
        match lacking.iter().all(|&it| it == 0) {
            true => Ok(()),
            false => Err(Obstacle::CyclicValue(self.function.name.name.clone())),
        }
    }
}

/// Every occurrence of a variable.
fn uses(expr: &Expr) -> impl Iterator<Item = VarId> {
    let mut todo = vec![expr];
    std::iter::from_fn(move || {
        loop {
            match todo.pop()? {
                Expr::Var(var) => return Some(*var),
                Expr::Literal(_) | Expr::String(_) | Expr::NextAlternative | Expr::Fail(_) => {}
                Expr::List(parts) | Expr::Call(_, parts) | Expr::Construct(_, parts) => {
                    todo.extend(parts);
                }
                Expr::Apply(function, parts) => todo.extend(parts.iter().chain([&**function])),
                Expr::Let(bindings, body) => {
                    todo.extend(bindings.iter().map(|it| &it.value).chain([&**body]));
                }
                Expr::Case(subject, alternatives) => {
                    todo.extend(alternatives.iter().map(|it| &it.body).chain([&**subject]));
                }
                Expr::If(test) => todo.extend([&test.condition, &test.then, &test.otherwise]),
                Expr::Seq(first, second) => todo.extend([&**first, &**second]),
                Expr::Free(_, inner) | Expr::At(_, inner) => todo.push(inner),
            }
        }
    })
}
