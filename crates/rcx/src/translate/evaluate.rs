//! Expressions, to their outermost constructor.

use haldi_core::{Binding, Expr, KnownConstructor, Literal, Test};
use num_traits::ToPrimitive;

use super::{
    Exit, Fact, Translator,
    value::{Env, Thunk, Value, Word},
};
use crate::{
    Ending,
    catalog::Callee,
    flow::Block,
    problem::Reason,
    shape::{Head, Scalar},
};

/// What `Expr::NextAlternative` raises, for the nearest `case` to catch. No evaluation ends so.
pub(super) const NEXT_ALTERNATIVE: Ending = Ending::Terminated;

/// A longer list could not be stored, nor walked in a brick's worth of code.
const LONGEST_LIST: usize = 500;

impl<'a> Translator<'a, '_> {
    /// The results are not thunks.
    pub(super) fn evaluate(&mut self, at: Block, expr: &'a Expr, env: &Env<'a>) -> Vec<Exit<'a>> {
        let outer = std::mem::replace(&mut self.origin, env.origin);
        let exits = self.nested(|this| this.evaluate_here(at, expr, env));
        self.origin = outer;
        exits
    }

    fn evaluate_here(&mut self, at: Block, expr: &'a Expr, env: &Env<'a>) -> Vec<Exit<'a>> {
        match expr {
            Expr::Var(var) => self.force(at, &env.get(*var)),
            Expr::Literal(literal) => Vec::from_iter(self.literal(literal).map(|it| (at, it))),
            Expr::String(text) => {
                let characters = text.chars().map(|it| self.literal(&Literal::Char(it)));
                let characters = characters.collect::<Option<_>>();
                Vec::from_iter(characters.and_then(|it| self.list(it)).map(|it| (at, it)))
            }
            Expr::List(elements) => {
                let elements = self.delay_all(elements, env);
                Vec::from_iter(self.list(elements).map(|it| (at, it)))
            }
            Expr::Call(function, arguments) => {
                let arguments = self.delay_all(arguments, env);
                self.call(at, Callee::Function(*function), arguments, Some(env), env.origin)
            }
            Expr::Construct(constructor, fields) => {
                let fields = self.delay_all(fields, env);
                self.call(at, Callee::Constructor(*constructor), fields, Some(env), env.origin)
            }
            Expr::Apply(function, arguments) => {
                let (function, arguments) =
                    (self.delay(function, env), self.delay_all(arguments, env));
                self.apply(at, &function, &arguments, Some(env))
            }
            Expr::Let(bindings, body) => {
                let env = self.with_bindings(bindings, env);
                self.evaluate(at, body, &env)
            }
            Expr::Free(vars, _) => {
                let function = self.catalog.function(env.call.function);
                let span = vars.first().and_then(|var| function.variables[var.0 as usize].span);
                self.refuse_at(span, Reason::FreeVariable)
            }
            Expr::Case(subject, alternatives) => {
                let subject = self.delay(subject, env);
                self.first_alternative(at, &subject, alternatives, env)
            }
            Expr::NextAlternative => self.raise(at, NEXT_ALTERNATIVE),
            Expr::If(test) => self.conditional(at, test, env),
            Expr::Seq(first, second) => {
                let first = self.delay(first, env);
                self.settle(at, &first).map_or_else(Vec::new, |at| self.evaluate(at, second, env))
            }
            Expr::Fail(_) => self.raise(at, Ending::NoValue),
            Expr::At(span, inner) => {
                let mut env = env.clone();
                env.origin.span =
                    Some(*span).filter(|&it| self.catalog.is_own(it)).or(env.origin.span);
                self.evaluate(at, inner, &env)
            }
        }
    }

    fn conditional(&mut self, at: Block, test: &'a Test, env: &Env<'a>) -> Vec<Exit<'a>> {
        let condition = self.delay(&test.condition, env);
        let (cases, choice) = self.choose(at, &condition);
        let (env, truth) = (env.after(choice), self.catalog.known(KnownConstructor::True));
        (cases.into_iter())
            .flat_map(|(at, node)| {
                self.evaluate(
                    at,
                    if node.head == truth { &test.then } else { &test.otherwise },
                    &env,
                )
            })
            .collect()
    }

    pub(super) fn literal(&mut self, literal: &Literal) -> Option<Value<'a>> {
        let (scalar, word) = match literal {
            Literal::Int(number) => (Scalar::Int, number.to_i16()),
            Literal::Char(character) => (Scalar::Char, u32::from(*character).to_i16()),
            Literal::Float(_) => (Scalar::Int, None),
        };
        match word {
            Some(word) => Some(Value::scalar(scalar, Word::Constant(word))),
            None => self.refuse(Reason::of_literal(literal)?),
        }
    }

    fn list(&mut self, elements: Vec<Value<'a>>) -> Option<Value<'a>> {
        if elements.len() > LONGEST_LIST {
            return self.refuse(Reason::TooLarge);
        }
        let nil = Value::leaf(self.catalog.known(KnownConstructor::Nil));
        Some(elements.into_iter().rfold(nil, |rest, element| self.cons(element, rest)))
    }

    pub(super) fn cons(&self, element: Value<'a>, rest: Value<'a>) -> Value<'a> {
        Value::node(self.catalog.known(KnownConstructor::Cons), vec![element, rest], self.origin)
    }

    pub(super) fn truth(&self, holds: bool) -> Value<'a> {
        let known = if holds { KnownConstructor::True } else { KnownConstructor::False };
        Value::leaf(self.catalog.known(known))
    }

    pub(super) fn with_bindings(&mut self, bindings: &'a [Binding], env: &Env<'a>) -> Env<'a> {
        let mut env = env.clone();
        env.bind_lazily(bindings, self.thunks + 1);
        self.thunks += bindings.len();
        env
    }

    fn delay(&mut self, expr: &'a Expr, env: &Env<'a>) -> Value<'a> {
        if let Expr::Var(var) = expr {
            return env.get(*var);
        }
        self.thunks += 1;
        Value::Thunk(Thunk { id: self.thunks, expr, env: env.clone(), binding: None })
    }

    fn delay_all(&mut self, exprs: &'a [Expr], env: &Env<'a>) -> Vec<Value<'a>> {
        exprs.iter().map(|expr| self.delay(expr, env)).collect()
    }

    /// The results are not thunks. A stored one may still turn out to be a fault.
    pub(super) fn force(&mut self, at: Block, value: &Value<'a>) -> Vec<Exit<'a>> {
        match self.best_known(at, value) {
            Value::Thunk(thunk) => {
                let mut exits = self.evaluate(at, thunk.expr, &thunk.env);
                // Paths that differ in a number alone have nothing to gain from staying apart.
                let is_number = |(_, value): &Exit<'a>| match value {
                    Value::Node(node) => matches!(node.head, Head::Scalar(Scalar::Int, _)),
                    _ => false,
                };
                if exits.len() > 1 && exits.iter().all(is_number) {
                    exits = Vec::from_iter(self.merge(exits));
                }
                exits
                    .iter()
                    .for_each(|(at, value)| self.remember(*at, Fact::Thunk(thunk.id), value));
                exits
            }
            Value::Node(node) if let Head::Fault(ending) = node.head => self.raise(at, ending),
            known => vec![(at, known)],
        }
    }

    /// The value, with what this path has found out about it.
    pub(super) fn best_known(&self, at: Block, value: &Value<'a>) -> Value<'a> {
        let known = Fact::about(value).and_then(|fact| self.recall(at, fact));
        known.map_or_else(|| value.clone(), |known| self.best_known(at, &known))
    }
}

impl Fact {
    pub(super) fn about(value: &Value<'_>) -> Option<Fact> {
        match value {
            Value::Thunk(thunk) => Some(Fact::Thunk(thunk.id)),
            Value::Stored(shape, place) if shape.is_tagged() => {
                Some(Fact::Variant(place.clone(), shape.clone()))
            }
            Value::Stored(..) | Value::Node(_) => None,
        }
    }
}
