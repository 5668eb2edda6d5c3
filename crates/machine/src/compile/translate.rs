//! Core to the intermediate form.
//!
//! Debug code builds a node for every call in a right-hand side, so that the heap is the term a
//! person would write down. Optimised code delays each argument as a whole.

use std::sync::Arc;

use haldi_core::{self as core, Binding, Body, Expr, FunId, Function, Matching, Span, Test, VarId};
use rustc_hash::FxHashMap;

use super::{
    deeper,
    ir::{
        Arm, Block, Definition, Label, Local, Names, Note, Object, Statement, Switch, Tail, Thunk,
    },
    strategies::is_own,
};
use crate::{
    Failure, Mode, Strategy, Tripwire,
    code::{Head, Mark, Role},
    heap::Constant,
    host::HostFunction,
    symbols::{DelayedCall, Routine, Symbols},
    word::{RoutineId, Tag, Word},
};

/// Longer strings are built only when they are needed.
pub(super) const LONGEST_EAGER_STRING: usize = 24;

pub(super) fn routine(symbols: &mut Symbols, id: RoutineId, mode: Mode) -> Definition {
    by_strategy(symbols, id, mode, Strategy::Needed)
}

pub(super) fn by_strategy(
    symbols: &mut Symbols,
    id: RoutineId,
    mode: Mode,
    strategy: Strategy,
) -> Definition {
    let mut names = Names::default();
    let parameters = names.locals(symbols.arity(id));
    let body = match *symbols.routine(id) {
        Routine::Function(function) => {
            Translator::new(symbols, function, &mut names, mode, strategy).body(&parameters)
        }
        Routine::Constructor(tag) => {
            let (result, object) = (names.local(), Object::constructor(tag, parameters.clone()));
            Block {
                statements: vec![Statement::Allocate(result, object)],
                tail: Tail::Enter(result),
            }
        }
        _ => unreachable!("they come with their code"),
    };
    Definition { parameters, body, names }
}

pub(super) struct Translator<'a> {
    pub(super) symbols: &'a mut Symbols,
    pub(super) id: FunId,
    pub(super) function: Arc<Function>,
    pub(super) strategy: Strategy,
    /// The expression that was reached last.
    pub(super) reached: Option<Span>,
    is_debug: bool,
    /// Of the block being built.
    statements: Vec<Statement>,
    names: &'a mut Names,
    variables: FxHashMap<VarId, Local>,
    /// The bindings of enclosing `let`s that are not made yet, and whether each is used already.
    unmade: FxHashMap<VarId, bool>,
    /// Where the current alternative of a `case` falls through to.
    pub(super) next_alternative: Option<Label>,
    /// The number of the current rule instance, in debug code.
    instance: Option<Local>,
    /// The same for the instance that made this call.
    creator: Option<Local>,
}

impl<'a> Translator<'a> {
    fn new(
        symbols: &'a mut Symbols,
        id: FunId,
        names: &'a mut Names,
        mode: Mode,
        strategy: Strategy,
    ) -> Self {
        let function = symbols.program.function(id);
        let is_by_need = strategy == Strategy::Needed || !is_own(&*symbols.program, &function);
        Translator {
            function,
            strategy: if is_by_need { Strategy::Needed } else { strategy },
            symbols,
            id,
            reached: None,
            is_debug: mode == Mode::Debug,
            statements: Vec::new(),
            names,
            variables: FxHashMap::default(),
            unmade: FxHashMap::default(),
            next_alternative: None,
            instance: None,
            creator: None,
        }
    }

    fn body(mut self, parameters: &[Local]) -> Block {
        let function = self.function.clone();
        self.block(|this| {
            parameters
                .iter()
                .for_each(|&parameter| this.note(Note::Name(Role::Argument, parameter)));
            this.creator = Some(this.observe_into(Mark::Call(this.id), Role::Creator));
            match &function.body {
                Body::Rules(rules) => this.rules_by_strategy(rules, parameters),
                Body::External => this.external(parameters),
                Body::Member(_) => unreachable!("a member is one instruction"),
            }
        })
    }

    pub(super) fn local(&mut self) -> Local {
        self.names.local()
    }

    pub(super) fn label(&mut self) -> Label {
        self.names.label()
    }

    pub(super) fn block(&mut self, build: impl FnOnce(&mut Self) -> Tail) -> Block {
        let outer = std::mem::take(&mut self.statements);
        let tail = deeper(|| build(self));
        Block { statements: std::mem::replace(&mut self.statements, outer), tail }
    }

    /// Goes on with a block that was built before.
    pub(super) fn splice(&mut self, block: Block) -> Tail {
        self.statements.extend(block.statements);
        block.tail
    }

    pub(super) fn allocate(&mut self, object: Object) -> Local {
        let local = self.local();
        self.statements.push(Statement::Allocate(local, object));
        local
    }

    pub(super) fn evaluate(&mut self, build: impl FnOnce(&mut Self) -> Tail) -> Local {
        let (block, local) = (self.block(build), self.local());
        self.statements.push(Statement::Evaluate(local, block));
        local
    }

    pub(super) fn note(&mut self, note: Note) {
        if self.is_debug {
            self.statements.push(Statement::Note(note));
        }
    }

    fn observe_into(&mut self, mark: Mark, role: Role) -> Local {
        let local = self.local();
        self.note(Note::Observe(mark, Some(local)));
        self.note(Note::Name(role, local));
        local
    }

    fn pass(&mut self, place: Tripwire) {
        if self.symbols.tripwires.contains(&place) {
            let effect = (Tripwire::effect(), HostFunction::Effect { arity: 0 });
            self.evaluate(|_| Tail::Host(Box::new(effect), Vec::new()));
        }
    }

    /// The number of a rule that matches, by natural narrowing.
    pub(super) fn select(&mut self) -> Local {
        let rule = self.local();
        self.statements.push(Statement::Note(Note::Select(self.id, rule)));
        rule
    }

    pub(super) fn fire(&mut self, rule: usize) {
        self.pass(Tripwire::Rule(self.id, rule as u32));
        if let Some(creator) = self.creator {
            self.note(Note::Creator(creator));
        }
        self.instance = Some(self.observe_into(Mark::Rule(self.id, rule as u32), Role::Instance));
    }

    pub(super) fn reach(&mut self, span: Option<Span>) {
        self.reached = span;
        if let Some(span) = span {
            self.pass(Tripwire::Reach(span));
            self.note(Note::Observe(Mark::Reach(span), None));
        }
    }

    pub(super) fn bind(&mut self, var: VarId, local: Local) {
        self.variables.insert(var, local);
        if self.function.variables[var.0 as usize].name.is_some() {
            self.note(Note::Name(Role::Variable(var), local));
        }
    }

    pub(super) fn declare(&mut self, variables: &[VarId]) {
        for &var in variables {
            let local = self.allocate(Object::Variable(Some(var)));
            self.bind(var, local);
        }
    }

    pub(super) fn variable(&mut self, var: VarId) -> Local {
        if let Some(is_used) = self.unmade.get_mut(&var) {
            *is_used = true;
        }
        self.variables[&var]
    }

    /// Code that evaluates the expression.
    pub(super) fn strict(&mut self, expr: &Expr) -> Tail {
        deeper(|| match expr {
            Expr::String(text) => Tail::Enter(self.string(text)),
            Expr::Var(_) | Expr::Literal(_) | Expr::List(_) | Expr::Construct(..) => {
                Tail::Enter(self.lazy(expr, None))
            }
            Expr::Call(function, arguments) => {
                let routine = Some(self.symbols.function(*function));
                let operands = self.arguments(*function, arguments);
                let call = self.call(DelayedCall { routine, operands });
                self.completed(Some(*function), call)
            }
            Expr::Apply(function, arguments) => {
                let function = self.demanded(function);
                let operands = [vec![function], self.lazy_all(arguments)].concat();
                let call = self.call(DelayedCall { routine: None, operands });
                self.completed(None, call)
            }
            Expr::Let(bindings, body) => {
                self.bindings(bindings);
                self.strict(body)
            }
            Expr::Free(variables, body) => {
                self.declare(variables);
                self.strict(body)
            }
            Expr::Case(subject, alternatives) => self.case(subject, alternatives),
            Expr::NextAlternative => {
                self.next_alternative.map_or(Tail::Fail(Failure::Guard, None), Tail::Jump)
            }
            Expr::If(test) => self.test(test),
            Expr::Seq(first, second) => {
                self.evaluate(|this| this.strict(first));
                self.strict(second)
            }
            Expr::Fail(core::Failure::Guard) => Tail::Fail(Failure::Guard, None),
            Expr::Fail(core::Failure::Explicit) => Tail::Fail(Failure::Explicit, None),
            Expr::At(span, inner) => {
                self.reach(Some(*span));
                self.strict(inner)
            }
        })
    }

    /// A local for an expression whose head normal form is about to be needed.
    pub(super) fn demanded(&mut self, expr: &Expr) -> Local {
        match expr {
            Expr::Var(var) => self.variable(*var),
            _ => self.evaluate(|this| this.strict(expr)),
        }
    }

    fn test(&mut self, test: &Test) -> Tail {
        let term = self.demanded(&test.condition);
        let body = self.block(|this| this.strict(&test.then));
        let arms = vec![Arm { head: Head::Constructor(Tag::TRUE), fields: Vec::new(), body }];
        let default = self.block(|this| this.strict(&test.otherwise));
        Tail::Switch(Box::new(Switch { term, matching: Matching::Rigid, arms, default }))
    }

    pub(super) fn call(
        &mut self,
        DelayedCall { routine, mut operands }: DelayedCall<Local>,
    ) -> Tail {
        let Some(routine) = routine else { return self.apply(operands[0], &operands[1..]) };
        let arity = self.symbols.arity(routine);
        if operands.len() < arity {
            return Tail::Enter(self.allocate(Object::partial(routine, operands)));
        }
        let rest = operands.split_off(arity);
        self.note_creator();
        if rest.is_empty() {
            return Tail::Call(routine, operands);
        }
        let function = self.evaluate(|_| Tail::Call(routine, operands));
        self.apply(function, &rest)
    }

    fn apply(&mut self, mut function: Local, arguments: &[Local]) -> Tail {
        let Some((&last, earlier)) = arguments.split_last().filter(|_| self.is_debug) else {
            return Tail::Apply(function, arguments.to_vec());
        };
        // Any argument may complete a call, and nothing may run between that and its creator.
        function = self.evaluate(|_| Tail::Enter(function));
        for &argument in earlier {
            self.note_creator();
            function = self.evaluate(|_| Tail::Apply(function, vec![argument]));
        }
        self.note_creator();
        Tail::Apply(function, vec![last])
    }

    fn note_creator(&mut self) {
        if let Some(instance) = self.instance {
            self.note(Note::Creator(instance));
        }
    }

    pub(super) fn lazy_all(&mut self, exprs: &[Expr]) -> Vec<Local> {
        exprs.iter().map(|expr| self.lazy(expr, None)).collect()
    }

    /// Code that builds the expression, and evaluates nothing unless narrowing is innermost.
    pub(super) fn lazy(&mut self, expr: &Expr, span: Option<Span>) -> Local {
        deeper(|| match expr {
            _ if let Some(value) = self.eagerly(expr, span) => value,
            Expr::At(span, inner) => self.lazy(inner, Some(*span)),
            Expr::Var(var) => self.variable(*var),
            Expr::Literal(literal) => self.allocate(Object::Constant(literal.into())),
            Expr::String(text) if self.is_debug || text.len() <= LONGEST_EAGER_STRING => {
                self.string(text)
            }
            Expr::List(items) => {
                let nil = self.allocate(Object::word(Word::NIL));
                items.iter().rfold(nil, |tail, item| {
                    let head = self.lazy(item, None);
                    self.allocate(Object::Constructor(Tag::CONS, vec![head, tail]))
                })
            }
            Expr::Construct(constructor, fields) => {
                let (tag, fields) = (self.symbols.tag(*constructor), self.lazy_all(fields));
                let object = if fields.len() < self.symbols.constructor(tag).arity as usize {
                    Object::partial(self.symbols.constructor_function(tag), fields)
                } else {
                    Object::constructor(tag, fields)
                };
                self.allocate(object)
            }
            Expr::Call(function, arguments) => {
                let routine = self.symbols.function(*function);
                if arguments.len() < self.symbols.arity(routine) {
                    let given = self.lazy_all(arguments);
                    return self.allocate(Object::partial(routine, given));
                }
                if !self.is_debug {
                    return self.delay(span, None, |this| this.strict(expr));
                }
                let operands = self.lazy_all(arguments);
                self.delay_call(span, DelayedCall { routine: Some(routine), operands })
            }
            Expr::Apply(function, arguments) if self.is_debug => {
                let operands = [vec![self.lazy(function, None)], self.lazy_all(arguments)].concat();
                self.delay_call(span, DelayedCall { routine: None, operands })
            }
            _ => self.delay(span, None, |this| this.strict(expr)),
        })
    }

    fn string(&mut self, text: &Arc<str>) -> Local {
        let constant = if text.is_empty() {
            Constant::Word(Word::NIL)
        } else {
            Constant::String(text.clone())
        };
        self.allocate(Object::Constant(constant))
    }

    fn delay_call(&mut self, span: Option<Span>, call: DelayedCall<Local>) -> Local {
        self.delay(span, Some(call.clone()), |this| this.call(call))
    }

    pub(super) fn delay(
        &mut self,
        span: Option<Span>,
        call: Option<DelayedCall<Local>>,
        build: impl FnOnce(&mut Self) -> Tail,
    ) -> Local {
        let body = self.block(|this| {
            this.reach(span);
            build(this)
        });
        self.allocate(Object::Thunk(Box::new(Thunk { body, span, call })))
    }

    /// Makes the bindings in order. One that is used before it is made gets a placeholder.
    fn bindings(&mut self, bindings: &[Binding]) {
        let start = self.statements.len();
        for binding in bindings {
            let placeholder = self.local();
            self.variables.insert(binding.var, placeholder);
            self.unmade.insert(binding.var, false);
        }
        let mut placeholders = Vec::new();
        for Binding { var, value } in bindings {
            let mut local = self.postponed(value);
            // A ring of plain aliases would be a ring of cells, with no end to resolve to.
            if self.is_alias_of_unmade(value) {
                local = self.delay(None, None, |_| Tail::Enter(local));
            }
            if self.unmade.remove(var) == Some(true) {
                let placeholder = self.variables[var];
                placeholders.push(Statement::Allocate(placeholder, Object::Placeholder));
                self.statements.push(Statement::Patch { placeholder, value: local });
            }
            self.bind(*var, local);
        }
        self.statements.splice(start..start, placeholders);
    }

    fn is_alias_of_unmade(&self, mut expr: &Expr) -> bool {
        while let Expr::At(_, inner) = expr {
            expr = inner;
        }
        matches!(expr, Expr::Var(var) if self.unmade.contains_key(var))
    }
}
