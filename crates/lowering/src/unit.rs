//! One definition while it is being lowered, with the functions that are lifted out of it.

use haldi_core::{
    Expr, FunId, Function, KnownConstructor, Literal, Origin, Pattern, QualifiedName, Rule, Span,
    VarId, Variable,
};
use haldi_semantics::{self as sema, FunctionId, Name, Value};

use crate::{
    body::{Companion, takes_ancestors},
    build::{apply, broken, if_matches, rule},
    lift::{Draft, Heading, lift},
    linker::{FunKey, Linker, PRELUDE},
};

pub(crate) struct Unit<'l> {
    pub(crate) linker: Linker<'l>,
    id: FunId,
    heading: Heading,
    variables: Vec<Variable>,
    drafts: Vec<Draft>,
    reserved: usize,
    /// The function being lowered, and its parameter for the calls that it stems from.
    pub(crate) ancestors: Option<(FunctionId, VarId)>,
}

/// A loop over a list, whose body is being written.
pub(crate) struct Generator {
    function: FunId,
    rest: VarId,
    exhausted: Expr,
}

impl<'l> Unit<'l> {
    pub(crate) fn new(linker: Linker<'l>, id: FunId, heading: Heading) -> Self {
        let (variables, drafts) = Default::default();
        Unit { linker, id, heading, variables, drafts, reserved: 0, ancestors: None }
    }

    /// Gives the definition its rules.
    pub(crate) fn finish(mut self, rules: Vec<Rule>) -> Vec<(FunId, Function)> {
        self.drafts.push(Draft { id: self.id, heading: self.heading, rules });
        lift(self.drafts, &self.variables)
    }

    pub(crate) fn name(&self) -> &Name {
        &self.heading.name.name
    }

    pub(crate) fn declare(&mut self, variable: Variable) -> VarId {
        self.variables.push(variable);
        VarId(self.variables.len() as u32 - 1)
    }

    pub(crate) fn variable(&self, var: VarId) -> &Variable {
        &self.variables[var.0 as usize]
    }

    pub(crate) fn temporary(&mut self) -> VarId {
        self.declare(Variable { name: None, span: None })
    }

    pub(crate) fn temporaries(&mut self, count: usize) -> Vec<VarId> {
        (0..count).map(|_| self.temporary()).collect()
    }

    /// The id of a lifted function, to be [`Unit::define`]d later. Calls of it leave out what it
    /// captures.
    pub(crate) fn reserve(&mut self) -> FunId {
        self.reserved += 1;
        self.linker.function_id(FunKey::Lifted(self.id, self.reserved - 1))
    }

    pub(crate) fn define(&mut self, id: FunId, heading: Heading, rules: Vec<Rule>) {
        self.drafts.push(Draft { id, heading, rules });
    }

    pub(crate) fn heading(&self, name: &str, origin: Origin, span: Option<Span>) -> Heading {
        let name = QualifiedName { module: self.heading.name.module.clone(), name: name.into() };
        Heading { name, origin, span, fixity: None, dictionaries: 0 }
    }

    pub(crate) fn lifted(&mut self, heading: Heading, rules: Vec<Rule>) -> FunId {
        let id = self.reserve();
        self.define(id, heading, rules);
        id
    }

    /// A lifted function that nobody wrote.
    pub(crate) fn helper(&mut self, name: &str, span: Option<Span>, rules: Vec<Rule>) -> FunId {
        self.lifted(self.heading(name, Origin::Generated, span), rules)
    }

    /// Applies a global name to its dictionaries and then to its arguments.
    pub(crate) fn call(&mut self, value: Value, mut arguments: Vec<Expr>) -> Expr {
        let key = match value {
            Value::Function(function) => {
                arguments.splice(0..0, self.ancestors_for(function));
                match sema::memory(self.linker.db, function) {
                    Some(_) => FunKey::Companion(function, Companion::Entrance),
                    None => function.into(),
                }
            }
            Value::Field(field) => FunKey::Selector(field),
            Value::Constructor(constructor) => return self.construct(constructor, arguments),
            Value::Method(method) => {
                let mut arguments = arguments.into_iter();
                let Some(dictionary) = arguments.next() else { return broken() };
                return apply(self.method(method, dictionary), arguments.collect());
            }
        };
        Expr::Call(self.linker.function_id(key), arguments)
    }

    /// The hidden first argument for a call of `callee`, if it takes one.
    pub(crate) fn ancestors_for(&mut self, callee: FunctionId) -> Option<Expr> {
        let db = self.linker.db;
        let circle = |function: FunctionId| Some((function.file(db), sema::circle(db, function)?));
        takes_ancestors(db, callee).then(|| match self.ancestors {
            Some((caller, ancestors)) if circle(caller) == circle(callee) => Expr::Var(ancestors),
            _ => self.tuple(Vec::new()),
        })
    }

    pub(crate) fn prelude(
        &mut self,
        name: &str,
        arguments: impl IntoIterator<Item = Expr>,
    ) -> Expr {
        self.library(PRELUDE, name, arguments)
    }

    /// Calls what a bundled module declares, whether or not it is exported or in scope.
    pub(crate) fn library(
        &mut self,
        module: &str,
        name: &str,
        arguments: impl IntoIterator<Item = Expr>,
    ) -> Expr {
        let arguments = arguments.into_iter().collect();
        match self.linker.declared_value(module, name) {
            Some(value) => self.call(value, arguments),
            None => {
                let name = QualifiedName { module: module.into(), name: name.into() };
                Expr::Call(self.linker.function_id(FunKey::Absent(name)), arguments)
            }
        }
    }

    /// `a op (b op (...))` with an operator of the Prelude.
    pub(crate) fn chain(&mut self, operator: &str, operands: Vec<Expr>) -> Option<Expr> {
        operands.into_iter().rev().reduce(|right, left| self.prelude(operator, [left, right]))
    }

    /// Calls a primitive of the Prelude, which ignores whatever dictionaries its type asks for.
    pub(crate) fn primitive(
        &mut self,
        name: &str,
        arguments: impl IntoIterator<Item = Expr>,
    ) -> Expr {
        let scheme = |value| sema::types::value_scheme(self.linker.db, value);
        let ignored = self.linker.prelude_value(name).map_or(0, |it| scheme(it).context.len());
        let placeholders = vec![self.tuple(Vec::new()); ignored];
        self.prelude(name, placeholders.into_iter().chain(arguments))
    }

    /// A fresh free variable.
    pub(crate) fn unknown(&mut self) -> Expr {
        let var = self.temporary();
        Expr::Free(vec![var], Box::new(Expr::Var(var)))
    }

    pub(crate) fn known(&mut self, known: KnownConstructor, fields: Vec<Expr>) -> Expr {
        Expr::Construct(self.linker.known_constructor(known), fields)
    }

    pub(crate) fn bool(&mut self, value: bool) -> Expr {
        self.known(if value { KnownConstructor::True } else { KnownConstructor::False }, Vec::new())
    }

    pub(crate) fn tuple(&mut self, components: Vec<Expr>) -> Expr {
        self.known(KnownConstructor::Tuple(components.len() as u32), components)
    }

    fn known_pattern(&mut self, known: KnownConstructor, fields: Vec<Pattern>) -> Pattern {
        Pattern::Constructor(self.linker.known_constructor(known), fields)
    }

    pub(crate) fn tuple_pattern(&mut self, components: Vec<Pattern>) -> Pattern {
        self.known_pattern(KnownConstructor::Tuple(components.len() as u32), components)
    }

    pub(crate) fn list_pattern(&mut self, elements: Vec<Pattern>) -> Pattern {
        let nil = self.known_pattern(KnownConstructor::Nil, Vec::new());
        let cons = |tail, head| self.known_pattern(KnownConstructor::Cons, vec![head, tail]);
        elements.into_iter().rev().fold(nil, cons)
    }

    pub(crate) fn string_pattern(&mut self, text: &str) -> Pattern {
        self.list_pattern(text.chars().map(|it| Pattern::Literal(Literal::Char(it))).collect())
    }

    /// Starts a generator of a comprehension. `tail` is what follows the generator's results, and
    /// becomes what follows the results for one element. Passing it down builds no inner lists.
    pub(crate) fn generator(&mut self, tail: &mut Expr) -> Generator {
        let (function, rest) = (self.reserve(), self.temporary());
        let exhausted = std::mem::replace(tail, Expr::Call(function, vec![Expr::Var(rest)]));
        Generator { function, rest, exhausted }
    }

    /// Runs `body` for each element of `list` that matches. The list is narrowed; its elements
    /// are not.
    pub(crate) fn close_generator(
        &mut self,
        Generator { function, rest, exhausted }: Generator,
        span: Option<Span>,
        pattern: Pattern,
        body: Expr,
        list: Expr,
    ) -> Expr {
        let skip = Expr::Call(function, vec![Expr::Var(rest)]);
        let (element, body) = self.rigid_parameter(pattern, body, Some(skip));
        let nil = self.known_pattern(KnownConstructor::Nil, Vec::new());
        let cons = self.known_pattern(KnownConstructor::Cons, vec![element, Pattern::Var(rest)]);
        let rules = vec![rule(vec![nil], exhausted), Rule { span, patterns: vec![cons], body }];
        let origin = if span.is_some() { Origin::Lambda } else { Origin::Generated };
        self.define(function, self.heading("<generator>", origin, span), rules);
        Expr::Call(function, vec![list])
    }

    /// A parameter and a body for a rule that matches `pattern` without narrowing.
    pub(crate) fn rigid_parameter(
        &mut self,
        pattern: Pattern,
        body: Expr,
        mismatch: Option<Expr>,
    ) -> (Pattern, Expr) {
        if matches!(pattern, Pattern::Var(_) | Pattern::Wildcard) {
            return (pattern, body);
        }
        let var = self.temporary();
        (Pattern::Var(var), if_matches(Expr::Var(var), pattern, body, mismatch))
    }
}
