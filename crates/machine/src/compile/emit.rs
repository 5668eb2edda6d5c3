//! The intermediate form to bytecode.
//!
//! Each local gets the next free register, and constants get none until they are used.

mod branches;
mod calls;
mod speculation;

use haldi_core::{Body, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use self::speculation::Attempt;
use super::{
    Compiler, bare_place, deeper,
    ir::{Block, Definition, Label, Local, Note, Object, Statement, Tail, Thunk},
    liveness,
};
use crate::{
    Mode,
    code::{Code, Instruction, Location, Mark, Pc, Place, Register, Registers, Role, ScopeEntry},
    heap::Constant,
    runtime::Builtin,
    symbols::{DelayedCall, Expression, Routine, Symbols},
    word::{Kind, RoutineId, Tag, Word},
};

/// Emits the routine first, and then the bodies of its thunks.
pub(super) fn routine(compiler: &mut Compiler, id: RoutineId, definition: &Definition) {
    let parameters = definition.parameters.iter().zip(0..);
    let mut unemitted = vec![Unemitted {
        place: bare_place(id),
        locations: parameters.map(|(&local, at)| (local, Location::Register(at))).collect(),
        names: Vec::new(),
        body: &definition.body,
    }];
    let mut entries = Vec::new();
    while let Some(Unemitted { place, locations, names, body }) = unemitted.pop() {
        let Compiler { code, symbols, mode, .. } = compiler;
        let (start, top) = (code.next_pc(), symbols.arity(place.routine) as u32);
        let mut emitter = Emitter {
            code,
            symbols,
            unemitted: &mut unemitted,
            owner: id,
            locations,
            values: FxHashSet::default(),
            top,
            place,
            names: Vec::new(),
            jumps: FxHashMap::default(),
            exits: Vec::new(),
            optimises: *mode == Mode::Optimised,
            attempt: None,
        };
        names.into_iter().for_each(|(role, local)| emitter.name(role, local));
        emitter.block(body, Destination::Caller);
        liveness::annotate(code, start);
        entries.push((place.routine, start));
    }
    compiler.add_stubs();
    for (routine, start) in entries {
        compiler.code.entries[routine.0 as usize] = start;
    }
}

struct Unemitted<'ir> {
    place: Place,
    locations: FxHashMap<Local, Location>,
    names: Vec<(Role, Local)>,
    body: &'ir Block,
}

/// Where the result of a block goes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Destination {
    Caller,
    Register(Register),
}

struct Emitter<'a, 'ir> {
    code: &'a mut Code,
    symbols: &'a mut Symbols,
    unemitted: &'a mut Vec<Unemitted<'ir>>,
    owner: RoutineId,
    locations: FxHashMap<Local, Location>,
    values: FxHashSet<Local>,
    top: Register,
    place: Place,
    /// The locals behind the entries of `place.scope`, the outermost first.
    names: Vec<(Role, Local)>,
    /// Jumps to labels that are not placed yet.
    jumps: FxHashMap<Label, Vec<Pc>>,
    /// Jumps to the end of the innermost block whose destination is a register.
    exits: Vec<Pc>,
    optimises: bool,
    attempt: Option<Attempt>,
}

impl<'ir> Emitter<'_, 'ir> {
    fn push(&mut self, instruction: Instruction) -> Pc {
        self.code.push(instruction, self.top, self.place);
        self.code.next_pc() - 1
    }

    /// Emits an instruction whose result is `to`, and frees the registers above that.
    fn define(&mut self, to: Register, instruction: Instruction) {
        self.push(instruction);
        self.top = to + 1;
    }

    fn location(&self, local: Local) -> Location {
        local.as_word().map_or_else(|| self.locations[&local], Location::Word)
    }

    /// Whether the local is known to be evaluated, and no variable.
    fn is_value(&self, local: Local) -> bool {
        local.as_word().is_some() || self.values.contains(&local)
    }

    fn register(&mut self, local: Local) -> Register {
        match self.location(local) {
            Location::Register(register) => register,
            Location::Word(word) => {
                self.define(self.top, Instruction::Load { to: self.top, word });
                self.top - 1
            }
        }
    }

    fn registers(&mut self, locals: &[Local]) -> Registers {
        let registers: Vec<_> = locals.iter().map(|&local| self.register(local)).collect();
        self.code.add_registers(&registers)
    }

    /// Runs `emit`, and then forgets the registers and names that it introduced.
    fn scoped(&mut self, emit: impl FnOnce(&mut Self)) {
        let (top, place, names) = (self.top, self.place, self.names.len());
        let safe = self.attempt.as_ref().map_or(0, |attempt| attempt.safe.len());
        deeper(|| emit(self));
        self.attempt.iter_mut().for_each(|attempt| attempt.safe.truncate(safe));
        (self.top, self.place) = (top, place);
        self.names.truncate(names);
    }

    fn block(&mut self, block: &'ir Block, destination: Destination) {
        self.scoped(|this| {
            let comparison = branches::Test::at_end_of(block);
            let count = block.statements.len() - usize::from(comparison.is_some());
            block.statements[..count].iter().for_each(|statement| this.statement(statement));
            match comparison {
                Some(test) => this.test(test, destination),
                None => this.tail(&block.tail, destination),
            }
        });
    }

    fn statement(&mut self, statement: &'ir Statement) {
        match statement {
            Statement::Allocate(local, object) => {
                let location = self.allocate(object);
                if matches!(
                    object,
                    Object::Constant(_) | Object::Constructor(..) | Object::Partial(..)
                ) {
                    self.values.insert(*local);
                }
                self.bind(*local, location);
            }
            Statement::Patch { placeholder, value } => {
                let (placeholder, value) = (self.register(*placeholder), self.register(*value));
                self.push(Instruction::Patch { placeholder, value });
            }
            Statement::Evaluate(local, block) => {
                let register = self.evaluate(block);
                if matches!(block.tail, Tail::Arithmetic(..)) {
                    self.values.insert(*local);
                }
                self.bind(*local, Location::Register(register));
            }
            Statement::Note(Note::Observe(mark, local)) => self.observe(*mark, *local),
            Statement::Note(Note::Name(role, local)) => self.name(*role, *local),
            Statement::Note(Note::Select(function, rule)) => {
                for to in [self.top, self.top + 1] {
                    self.define(to, Instruction::Load { to, word: Word::NOTHING });
                }
                self.push(Instruction::Builtin(Builtin::Select(*function)));
                self.bind(*rule, Location::Register(self.top - 1));
            }
            Statement::Note(Note::Creator(instance)) => {
                let instance = self.register(*instance);
                self.push(Instruction::Creator { instance });
            }
        }
    }

    fn bind(&mut self, local: Local, location: Location) {
        self.locations.insert(local, location);
        self.attempt.iter_mut().for_each(|attempt| attempt.safe.push(local));
    }

    fn evaluate(&mut self, block: &'ir Block) -> Register {
        if let ([], Tail::Enter(local) | Tail::Await(local)) = (&block.statements[..], &block.tail)
        {
            return self.evaluate_in_place(*local, matches!(block.tail, Tail::Await(_)));
        }
        let (to, outer_exits) = (self.top, std::mem::take(&mut self.exits));
        self.block(block, Destination::Register(to));
        let mut exits = std::mem::replace(&mut self.exits, outer_exits);
        if exits.pop_if(|last| *last + 1 == self.code.next_pc()).is_some() {
            self.code.pop();
        }
        self.land(exits);
        self.top = to + 1;
        to
    }

    fn evaluate_in_place(&mut self, local: Local, awaits: bool) -> Register {
        self.guard(&[local]);
        let term = self.register(local);
        if self.attempt.is_none() && !self.is_value(local) {
            self.push(if awaits {
                Instruction::Await { term }
            } else {
                Instruction::Evaluate { term }
            });
        }
        term
    }

    /// Points these jumps at the next instruction.
    fn land(&mut self, jumps: impl IntoIterator<Item = Pc>) {
        let here = self.code.next_pc();
        for jump in jumps {
            if let Instruction::Jump { target }
            | Instruction::JumpUnless { target, .. }
            | Instruction::JumpUnlessSmall { target, .. }
            | Instruction::Guard { target, .. } = &mut self.code.instructions[jump as usize]
            {
                *target = here;
            }
        }
    }

    fn jump(&mut self) -> Pc {
        self.push(Instruction::Jump { target: Pc::MAX })
    }

    /// Hands on a head normal form. The caller accepts any term.
    fn deliver(&mut self, term: Register, destination: Destination) {
        let Destination::Register(to) = destination else {
            self.push(Instruction::Enter { term });
            return;
        };
        if term != to {
            self.define(to, Instruction::Move { to, from: term });
        }
        let exit = self.jump();
        self.exits.push(exit);
    }

    fn tail(&mut self, tail: &'ir Tail, destination: Destination) {
        match tail {
            Tail::Enter(local) if destination == Destination::Caller => {
                let term = self.register(*local);
                self.deliver(term, destination);
            }
            Tail::Enter(local) | Tail::Await(local) => {
                let term = self.evaluate_in_place(*local, matches!(tail, Tail::Await(_)));
                self.deliver(term, destination);
            }
            Tail::Call(routine, arguments) => self.call(*routine, arguments, destination),
            Tail::Apply(function, arguments) => self.apply(*function, arguments, destination),
            Tail::Arithmetic(operation, left, right) => {
                let result = self.arithmetic(*operation, *left, *right);
                self.deliver(result, destination);
            }
            Tail::Host(host, arguments) => {
                let (to, function) = (self.top, self.code.hosts.len() as u32);
                self.code.hosts.push((**host).clone());
                let arguments = self.registers(arguments);
                self.define(to, Instruction::Host { to, function, arguments });
                self.deliver(to, destination);
            }
            Tail::Switch(switch) => self.switch(switch, destination),
            Tail::Join(join) => {
                self.block(&join.body, destination);
                if let Some(jumps) = self.jumps.remove(&join.label) {
                    self.land(jumps);
                    self.block(&join.target, destination);
                }
            }
            Tail::Jump(label) => {
                let jump = self.jump();
                self.jumps.entry(*label).or_default().push(jump);
            }
            Tail::Choice(alternatives) => self.choice(alternatives, destination),
            Tail::Fail(..) if self.attempt.is_some() => {
                self.give_up_by(Instruction::Jump { target: Pc::MAX })
            }
            Tail::Fail(failure, subject) => {
                let subject = subject.map(|local| self.register(local));
                self.push(Instruction::Fail { failure: *failure, subject });
            }
        }
    }

    fn allocate(&mut self, object: &'ir Object) -> Location {
        let to = self.top;
        let instruction = match object {
            Object::Constant(Constant::Word(word)) => return Location::Word(*word),
            Object::Constant(constant) => {
                self.code.constants.push(constant.clone());
                Instruction::Constant { to, index: self.code.constants.len() as u32 - 1 }
            }
            Object::Constructor(Tag::CONS, fields) => Instruction::Cons {
                to,
                head: self.register(fields[0]),
                tail: self.register(fields[1]),
            },
            Object::Constructor(Tag(id), fields) => Instruction::Object {
                kind: Kind::Constructor,
                to,
                id: *id,
                fields: self.registers(fields),
            },
            Object::Partial(RoutineId(id), given) => Instruction::Object {
                kind: Kind::Partial,
                to,
                id: *id,
                fields: self.registers(given),
            },
            Object::Thunk(thunk) if self.optimises && speculation::is_cheap(&thunk.body) => {
                return Location::Register(self.speculate(thunk));
            }
            Object::Thunk(thunk) => return Location::Register(self.thunk(thunk)),
            Object::Variable(declaration) => {
                self.code.declarations.extend(declaration.map(|var| (self.code.next_pc(), var)));
                Instruction::Variable { to }
            }
            Object::Placeholder => Instruction::Placeholder { to },
        };
        self.define(to, instruction);
        Location::Register(to)
    }

    fn thunk(&mut self, thunk: &'ir Thunk) -> Register {
        let (to, (routine, captured)) = (self.top, self.closure(thunk));
        let captured = self.registers(&captured);
        self.define(to, Instruction::Thunk { to, routine, captured });
        to
    }

    /// The routine of a thunk, and the locals to give it.
    fn closure(&mut self, thunk: &'ir Thunk) -> (RoutineId, Vec<Local>) {
        if let ([], Tail::Call(routine, arguments)) = (&thunk.body.statements[..], &thunk.body.tail)
        {
            return (*routine, arguments.clone());
        }
        let mut captured = Vec::new();
        let mut locations = FxHashMap::default();
        for local in thunk.body.free_locals() {
            let mut location = self.locations[&local];
            if let Location::Register(register) = &mut location {
                *register = captured.len() as u32;
                captured.push(local);
            }
            locations.insert(local, location);
        }
        let call = thunk.call.as_ref().map(|call| DelayedCall {
            routine: call.routine,
            operands: call.operands.iter().map(|local| locations[local]).collect(),
        });
        let expression = Expression { owner: self.owner, span: thunk.span, call };
        let routine = self.symbols.add(Routine::Expression(expression), captured.len());
        let is_kept = |(role, local): &(Role, Local)| {
            matches!(role, Role::Variable(_) | Role::Instance) && locations.contains_key(local)
        };
        let names = self.names.iter().copied().filter(is_kept).collect();
        let place =
            Place { routine, scope: None, span: thunk.span.or(self.place.span), ..self.place };
        self.unemitted.push(Unemitted { place, locations, names, body: &thunk.body });
        (routine, captured)
    }

    fn name(&mut self, role: Role, local: Local) {
        let outer = self.place.scope.replace(self.code.scopes.len() as u32);
        self.code.scopes.push(ScopeEntry { outer, role, location: self.locations[&local] });
        self.names.push((role, local));
    }

    fn observe(&mut self, mark: Mark, local: Option<Local>) {
        let index = self.code.marks.len() as u32;
        self.code.marks.push(mark);
        match (mark, local) {
            (Mark::Call(_) | Mark::Rule(..), Some(local)) => {
                let to = self.top;
                self.define(to, Instruction::Observe { mark: index, register: Some(to) });
                self.locations.insert(local, Location::Register(to));
            }
            _ => {
                let register = local.map(|local| self.register(local));
                self.push(Instruction::Observe { mark: index, register });
            }
        }
        // A paused frame rests at the next instruction, so that is where the place changes.
        self.place.span = self.span_of(mark).or(self.place.span);
        if let Mark::Rule(_, rule) = mark {
            self.place.rule = Some(rule);
        }
    }

    fn span_of(&self, mark: Mark) -> Option<Span> {
        match mark {
            Mark::Reach(span) => Some(span),
            Mark::Call(function) | Mark::Result(function) => {
                self.symbols.program.function(function).span
            }
            Mark::Rule(function, rule) => match &self.symbols.program.function(function).body {
                Body::Rules(rules) => rules[rule as usize].span,
                Body::Member(_) | Body::External => None,
            },
        }
    }
}
