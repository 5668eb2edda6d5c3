//! Looking at a machine that is not running. Nothing here evaluates anything.

use std::sync::Arc;

use haldi_core::{Constructor, FunId, Span, VarId};
use num_bigint::BigInt;
use smol_str::SmolStr;

use crate::{
    Machine,
    code::{Location, Pc, Role},
    compile::fixed,
    runtime::{Frozen, owner_of},
    symbols::Routine,
    word::{Kind, RoutineId, Word},
};

/// A term in the heap, until the machine runs again. Resolved nodes are equal if they are shared.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Node(pub(crate) Word);

/// The outermost part of a term, as far as it is evaluated.
#[derive(Debug, Clone, PartialEq)]
pub enum Term {
    Int(BigInt),
    Float(f64),
    Char(char),
    Constructor(Arc<Constructor>, Vec<Node>),
    /// A function that lacks arguments. Hidden ones are included, here and in a `Call`.
    Partial(Callee, Vec<Node>),
    /// Not evaluated yet.
    Call(Callee, Vec<Node>),
    /// Not evaluated yet, and the function is itself a term.
    Apply(Node, Vec<Node>),
    /// Not evaluated yet: some other part of a right-hand side.
    Expression {
        function: Option<FunId>,
        span: Option<Span>,
        variables: Vec<(VarId, Node)>,
    },
    /// Under evaluation, by the frame that [`Frame::computes`] it.
    Evaluating,
    Variable(Variable),
    Reference(Node),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Callee {
    Function(FunId),
    Constructor(Arc<Constructor>),
    /// A part of the runtime, by the name that it has in the library.
    Builtin(&'static str),
}

/// A logic variable. It stays meaningful when the machine runs on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Variable {
    /// Counts from 0, and the goal's variables come first.
    pub serial: u64,
    pub(crate) made_at: Pc,
}

/// Where a variable was introduced.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub struct Provenance {
    /// `None` for one that narrowing or unification made.
    pub name: Option<SmolStr>,
    pub function: Option<FunId>,
    pub span: Option<Span>,
}

/// A call, or a delayed expression, that is being evaluated. Only debug code has all the details.
#[derive(Debug, Clone, PartialEq)]
pub struct Frame {
    pub callee: Callee,
    /// Whether this is a delayed part of one of the callee's rules, and not a call of it.
    pub is_expression: bool,
    pub arguments: Vec<Node>,
    /// `None` while the arguments are being matched.
    pub rule: Option<u32>,
    pub instance: Option<u64>,
    /// The rule instance whose right-hand side holds this call.
    pub creator: Option<u64>,
    pub span: Option<Span>,
    /// In the order in which they were bound.
    pub variables: Vec<(VarId, Node)>,
    /// The node that will get the result. A guard or the subject of a `case` has none.
    pub computes: Option<Node>,
}

impl Term {
    /// Its parts, hidden arguments included.
    pub fn nodes(&self) -> Vec<Node> {
        match self {
            Term::Constructor(_, nodes) | Term::Partial(_, nodes) | Term::Call(_, nodes) => {
                nodes.clone()
            }
            Term::Apply(function, arguments) => [&[*function], &arguments[..]].concat(),
            Term::Expression { variables, .. } => variables.iter().map(|&(_, node)| node).collect(),
            Term::Reference(content) => vec![*content],
            Term::Int(_)
            | Term::Float(_)
            | Term::Char(_)
            | Term::Evaluating
            | Term::Variable(_) => Vec::new(),
        }
    }

    pub fn is_unevaluated(&self) -> bool {
        matches!(
            self,
            Term::Call(..) | Term::Apply(..) | Term::Expression { .. } | Term::Evaluating
        )
    }
}

impl Callee {
    pub fn function(&self) -> Option<FunId> {
        match *self {
            Callee::Function(function) => Some(function),
            Callee::Constructor(_) | Callee::Builtin(_) => None,
        }
    }
}

impl Frame {
    pub fn function(&self) -> Option<FunId> {
        self.callee.function()
    }

    /// What it evaluates.
    pub fn term(&self) -> Term {
        match self.is_expression {
            true => Term::Expression {
                function: self.function(),
                span: self.span,
                variables: self.variables.clone(),
            },
            false => Term::Call(self.callee.clone(), self.arguments.clone()),
        }
    }
}

impl Machine {
    /// The node that a bound variable or an evaluated thunk stands for.
    pub fn resolve(&self, node: Node) -> Node {
        let mut word = self.state.heap.resolve(node.0);
        while let Some(matched) = self.matched(word).or_else(|| self.imported(word)) {
            word = matched;
        }
        Node(word)
    }

    pub fn term(&self, node: Node) -> Term {
        let (heap, symbols) = (&self.state.heap, &self.compiler.symbols);
        let word = self.resolve(node).0;
        let fields = || heap.fields(word).iter().copied().map(Node).collect();
        if let Some(tag) = heap.tag(word) {
            Term::Constructor(symbols.constructor(tag).clone(), fields())
        } else if let Some(value) = heap.as_integer(word) {
            Term::Int(value)
        } else if let Some(value) = heap.as_float(word) {
            Term::Float(value)
        } else if let Some(value) = word.as_char() {
            Term::Char(value)
        } else if let Some(routine) = word.as_function() {
            Term::Partial(self.callee(routine), Vec::new())
        } else if heap.is(word, Kind::Partial) {
            Term::Partial(self.callee(RoutineId(heap.head(word).id())), fields())
        } else if heap.is(word, Kind::Thunk) {
            let routine = RoutineId(heap.head(word).id());
            self.recalled_call(routine, heap.fields(word))
                .map_or_else(|| self.thunk(routine, fields()), |(to, nodes)| Term::Call(to, nodes))
        } else if heap.is(word, Kind::Variable) {
            Term::Variable(self.variable(word))
        } else if heap.is(word, Kind::Reference) {
            Term::Reference(Node(heap.field(word, 0)))
        } else {
            Term::Evaluating
        }
    }

    fn recalled_call(&self, routine: RoutineId, words: &[Word]) -> Option<(Callee, Vec<Node>)> {
        let (routine, arguments) = self.recalled(routine, words)?;
        Some((self.callee(routine), arguments.into_iter().map(Node).collect()))
    }

    fn thunk(&self, routine: RoutineId, captured: Vec<Node>) -> Term {
        let Routine::Expression(expression) = self.compiler.symbols.routine(routine) else {
            return Term::Call(self.callee(routine), captured);
        };
        let node = |location: &Location| match *location {
            Location::Register(register) => captured[register as usize],
            Location::Word(word) => Node(word),
        };
        if let Some(call) = &expression.call {
            let mut operands: Vec<Node> = call.operands.iter().map(node).collect();
            return match call.routine {
                Some(routine) => Term::Call(self.callee(routine), operands),
                None => Term::Apply(operands.remove(0), operands),
            };
        }
        let code = &self.compiler.code;
        let scope = code.scope(code.places[code.entry(routine) as usize].scope);
        let variables = scope.filter_map(|entry| match entry.role {
            Role::Variable(var) => Some((var, node(&entry.location))),
            _ => None,
        });
        let mut variables: Vec<_> = variables.collect();
        variables.reverse();
        Term::Expression { function: self.function_of(routine), span: expression.span, variables }
    }

    /// For a delayed call in debug code, the rule instance that made it and where it is written.
    pub fn maker(&self, node: Node) -> Option<(u64, Option<Span>)> {
        let (heap, code, word) = (&self.state.heap, &self.compiler.code, self.resolve(node).0);
        let routine = heap.is(word, Kind::Thunk).then(|| RoutineId(heap.head(word).id()))?;
        let Routine::Expression(expression) = self.compiler.symbols.routine(routine) else {
            return None;
        };
        let mut scope = code.scope(code.places[code.entry(routine) as usize].scope);
        let instance = match scope.find(|entry| matches!(entry.role, Role::Instance))?.location {
            Location::Register(register) => heap.field(word, register as usize),
            Location::Word(word) => word,
        };
        Some((instance.as_count(), expression.span))
    }

    fn callee(&self, routine: RoutineId) -> Callee {
        let symbols = &self.compiler.symbols;
        match symbols.routine(routine) {
            Routine::Function(function) => Callee::Function(*function),
            Routine::Constructor(tag) => Callee::Constructor(symbols.constructor(*tag).clone()),
            Routine::Expression(expression) => self.callee(expression.owner),
            Routine::Builtin(builtin) => Callee::Builtin(builtin.name()),
            Routine::Runtime => Callee::Builtin("primitive"),
        }
    }

    fn function_of(&self, routine: RoutineId) -> Option<FunId> {
        self.callee(routine).function()
    }

    pub(crate) fn variable(&self, cell: Word) -> Variable {
        let heap = &self.state.heap;
        Variable { serial: heap.field(cell, 0).as_count(), made_at: heap.head(cell).id() }
    }

    pub fn provenance(&self, variable: Variable) -> Provenance {
        let code = &self.compiler.code;
        let Some(place) = code.places.get(variable.made_at as usize) else {
            return Provenance { name: self.goal_name(variable).cloned(), ..Provenance::default() };
        };
        let function = self.function_of(place.routine);
        let declared = function.zip(code.declarations.get(&variable.made_at));
        let declared =
            declared.map(|(id, var)| self.program().function(id).variables[var.0 as usize].clone());
        let (name, span) = declared.map(|it| (it.name, it.span)).unwrap_or_default();
        Provenance { name, function, span: span.or(place.span) }
    }

    pub(crate) fn goal_name(&self, variable: Variable) -> Option<&SmolStr> {
        self.state.goal.names.get(variable.serial as usize)
    }

    /// The goal, as far as it is evaluated. For an action, this is its result.
    pub fn goal(&self) -> Option<Node> {
        self.goal_terms().next()
    }

    /// The goal, and then its variables.
    pub fn goal_terms(&self) -> impl Iterator<Item = Node> {
        self.state.heap.items(self.state.goal.terms).map(Node)
    }

    pub fn goal_variables(&self) -> impl Iterator<Item = (&SmolStr, Node)> {
        self.state.goal.names.iter().zip(self.goal_terms().skip(1))
    }

    /// The stack of demands: each frame needs the result of the one before it. It goes on through
    /// the callers of encapsulated searches.
    pub fn frames(&self) -> impl Iterator<Item = Frame> {
        self.continuations().flat_map(|continuation| self.frames_of(continuation))
    }

    /// How many [`Machine::frames`] there are, without a walk through them.
    pub fn depth(&self) -> usize {
        if let Some(process) = self.process() {
            return process.depth();
        }
        let newest = self.continuations().filter_map(|it| Frozen::new(&self.state.heap, it));
        newest.map(|frame| frame.depth as usize).sum()
    }

    /// The threads of this branch that wait, each with what it waits for.
    pub fn suspended(&self) -> impl Iterator<Item = (Node, impl Iterator<Item = Frame>)> {
        self.awaited_cells().flat_map(move |cell| {
            let threads = self.state.heap.items(self.waiters(cell));
            threads.map(move |it| (Node(cell), self.frames_of(owner_of(&self.state.heap, it).1)))
        })
    }

    pub(crate) fn frames_of(&self, continuation: Word) -> impl Iterator<Item = Frame> {
        let frames = Frozen::all(&self.state.heap, continuation);
        frames.filter(|frame| !fixed::contains(frame.address.pc())).map(|frame| self.frame(frame))
    }

    fn frame(&self, frozen: Frozen<'_>) -> Frame {
        let (code, symbols, heap) = (&self.compiler.code, &self.compiler.symbols, &self.state.heap);
        let pc = frozen.address.pc() as usize;
        let is_in_call =
            code.instructions[pc - 1].result_of_call() == Some(frozen.address.to() as u32);
        let place = code.places[pc - usize::from(is_in_call)];
        let mut runtime_frames = Frozen::all(heap, self.last_unfolding(frozen).below)
            .take_while(|it| fixed::contains(it.address.pc()));
        let update = runtime_frames.find(|frame| frame.address.pc() == fixed::UPDATE);
        let mut frame = Frame {
            callee: self.callee(place.routine),
            is_expression: matches!(symbols.routine(place.routine), Routine::Expression(_)),
            arguments: Vec::new(),
            rule: place.rule,
            instance: None,
            creator: None,
            span: place.span,
            variables: Vec::new(),
            computes: update.map(|update| self.resolve(Node(update.values[0]))),
        };
        if place.scope.is_none() && !frame.is_expression {
            let registers = 0..symbols.arity(place.routine) as u32;
            frame.arguments =
                registers.filter_map(|it| frozen.register(code, it)).map(Node).collect();
        }
        if let Some(call) = self.recalled_call(place.routine, frozen.values) {
            (frame.callee, frame.arguments) = call;
        }
        let mut scope: Vec<_> = code.scope(place.scope).collect();
        while let Some(entry) = scope.pop() {
            let word = match entry.location {
                Location::Register(register) => frozen.register(code, register),
                Location::Word(word) => Some(word),
            };
            match entry.role {
                Role::Argument => frame.arguments.extend(word.map(Node)),
                Role::Variable(var) => frame.variables.extend(word.map(|word| (var, Node(word)))),
                Role::Instance => frame.instance = word.map(Word::as_count),
                Role::Creator => frame.creator = word.map(Word::as_count),
            }
        }
        frame
    }
}
