//! The interpreter loop. It does all that a deterministic, pure program needs, and leaves the rest
//! to its caller as an [`Exit`].

mod cursor;

use haldi_core::Matching;

use self::cursor::Cursor;
use super::{
    Builtin, Counters,
    stack::{self, Return, Stack},
};
use crate::{
    Event, Failure, Node, Observer,
    arithmetic::{Comparison, Operation, Trap},
    code::{Code, Head, Instruction, MAX_APPLIED, Mark, Pc, Register, Registers},
    compile::{Compiler, fixed},
    heap::Heap,
    word::{Kind, RoutineId, Tag, Word},
};

/// Why the loop stopped. Unless it says otherwise, the current instruction has not run.
#[derive(Debug)]
pub(super) enum Exit {
    /// The heap or the stack is full, or the steps are used up.
    SafePoint,
    Compile(RoutineId),
    FindMember(Tag, u32),
    Narrow {
        variable: Word,
        table: u32,
    },
    Fork {
        to: Register,
        alternatives: u32,
    },
    Wait(Word),
    /// A thunk that threads wait for has got its value.
    UpdateAwaited,
    Fail(Failure, Option<Word>),
    Trap(Trap),
    Host {
        to: Register,
        function: u32,
        arguments: Registers,
    },
    Builtin(Builtin),
    /// The instruction has run.
    Pause(Event),
}

type Step = Result<(), Exit>;

#[inline(never)]
pub(super) fn interpret(
    compiler: &Compiler,
    heap: &mut Heap,
    stack: &mut Stack,
    counters: &mut Counters,
    observer: &mut dyn Observer,
) -> Exit {
    let mut interpreter = Interpreter {
        code: &compiler.code,
        arities: &compiler.symbols.arities,
        heap,
        below: stack.below,
        cursor: Cursor::new(&compiler.code, stack),
        fuel: (counters.deadline - counters.steps) as i64,
        counters,
        observer,
    };
    let exit = loop {
        if let Err(exit) = interpreter.step() {
            break exit;
        }
    };
    let Interpreter { cursor, below, fuel, .. } = interpreter;
    (stack.pc, stack.base, stack.below) = (cursor.pc(), cursor.base(), below);
    counters.steps = counters.deadline.wrapping_sub(fuel as u64);
    exit
}

/// All its methods are inlined, so that its fields live in the processor's registers.
struct Interpreter<'a> {
    code: &'a Code,
    arities: &'a [u32],
    heap: &'a mut Heap,
    cursor: Cursor<'a>,
    below: Word,
    fuel: i64,
    counters: &'a mut Counters,
    observer: &'a mut dyn Observer,
}

/// The value in a register; or else starts on what stands there, and comes back to the instruction.
macro_rules! value {
    ($interpreter:ident, $register:expr, $on_variable:expr) => {{
        let mut term = $interpreter.get($register);
        if term.is_cell() {
            term = $interpreter.heap.resolve(term);
            $interpreter.set($register, term);
            if term.is_cell() {
                if !$interpreter.heap.head(term).is(Kind::Variable) {
                    return $interpreter.demand(term);
                }
                $on_variable(term)?;
            }
        }
        term
    }};
}

#[inline(always)]
fn wait(variable: Word) -> Step {
    Err(Exit::Wait(variable))
}

impl Interpreter<'_> {
    #[inline(always)]
    fn get(&self, register: Register) -> Word {
        self.cursor.get(register)
    }

    #[inline(always)]
    fn set(&mut self, register: Register, word: Word) {
        self.cursor.set(register, word);
    }

    #[inline(always)]
    fn next(&mut self) -> Step {
        self.cursor.skip(1);
        Ok(())
    }

    #[inline(always)]
    fn goto(&mut self, target: Pc) -> Step {
        self.cursor.goto(target);
        Ok(())
    }

    #[inline(always)]
    fn jump_unless(&mut self, holds: bool, target: Pc) -> Step {
        if holds {
            return self.next();
        }
        // A conditional move would make every later instruction wait for the test.
        std::hint::cold_path();
        self.goto(target)
    }

    #[inline(always)]
    fn define(&mut self, to: Register, word: Word) -> Step {
        self.set(to, word);
        self.next()
    }

    #[inline(always)]
    fn step(&mut self) -> Step {
        let code = self.code;
        match *self.cursor.instruction() {
            Instruction::Move { to, from } => self.define(to, self.get(from)),
            Instruction::Load { to, word } => self.define(to, word),
            Instruction::Constant { to, index } => {
                let constant = self.heap.constant(&code.constants[index as usize]);
                self.define(to, constant)
            }
            Instruction::Cons { to, head, tail } => {
                let list = self.heap.cons(self.get(head), self.get(tail));
                self.define(to, list)
            }
            Instruction::Object { kind, to, id, fields } => {
                let object = self.allocate(kind, id, fields);
                self.define(to, Word::object(object))
            }
            Instruction::Thunk { to, routine, captured } => {
                let thunk = self.allocate(Kind::Thunk, routine.0, captured);
                self.define(to, Word::cell(thunk))
            }
            Instruction::Variable { to } => {
                let variable = self.counters.fresh_variable(self.heap, self.cursor.pc());
                self.define(to, variable)
            }
            Instruction::Placeholder { to } => {
                let placeholder = self.heap.cell(Kind::Blackhole, 0, []);
                self.define(to, placeholder)
            }
            Instruction::Patch { placeholder, value } => {
                self.heap.update(self.get(placeholder), self.get(value));
                self.next()
            }

            Instruction::Evaluate { term } => {
                value!(self, term, |_| Step::Ok(()));
                self.next()
            }
            Instruction::Await { term } => {
                value!(self, term, wait);
                self.next()
            }
            Instruction::Enter { term } => self.enter_term(self.get(term)),
            Instruction::Call { to, routine, arguments } => {
                self.pass(self.cursor.list(arguments), to + 1);
                self.cursor.descend(Return::new(self.cursor.pc() + 1, to));
                self.enter(routine)
            }
            Instruction::TailCall { routine, arguments } => {
                self.pass(self.cursor.list(arguments), 0);
                self.enter(routine)
            }
            Instruction::Apply { to, operands } => self.apply(self.cursor.list(operands), Some(to)),
            Instruction::TailApply { operands } => self.apply(self.cursor.list(operands), None),
            Instruction::Member { slot } => self.member(slot),

            Instruction::Expect { term, fields, tag } => self.expect(term, fields, tag),
            Instruction::Switch { term, fields, table } => self.switch(term, fields, table),
            Instruction::SwitchLiteral { term, table } => self.switch_literal(term, table),
            Instruction::Jump { target } => self.goto(target),
            Instruction::JumpUnless { comparison, left, right, target } => {
                let (left, right) = (value!(self, left, wait), value!(self, right, wait));
                let holds = self.compare(comparison, left, right);
                self.jump_unless(holds, target)
            }
            Instruction::JumpUnlessSmall { comparison, left, right, target } => {
                let (left, right) = (value!(self, left, wait), small(right));
                let holds = self.compare(comparison, left, right);
                self.jump_unless(holds, target)
            }
            Instruction::Guard { first, second, target } => {
                let holds = self.is_at_hand(first) && self.is_at_hand(second);
                self.jump_unless(holds, target)
            }
            Instruction::Fork { to, alternatives } => Err(Exit::Fork { to, alternatives }),
            Instruction::Pick { index, .. } => {
                self.goto(self.cursor.pc() + 1 + self.get(index).as_count() as Pc)
            }
            Instruction::Fail { failure, subject } => {
                Err(Exit::Fail(failure, subject.map(|register| self.get(register))))
            }

            Instruction::Add { to, left, right } => {
                self.arithmetic(Operation::Add, to, left, right)
            }
            Instruction::Subtract { to, left, right } => {
                self.arithmetic(Operation::Subtract, to, left, right)
            }
            Instruction::AddSmall { to, left, right } => {
                let left = value!(self, left, wait);
                self.compute(Operation::Add, to, left, small(right))
            }
            Instruction::Multiply { to, left, right } => {
                self.arithmetic(Operation::Multiply, to, left, right)
            }
            Instruction::Mod { to, left, right } => {
                self.arithmetic(Operation::Mod, to, left, right)
            }
            Instruction::Arithmetic { operation, to, left, right } => {
                self.arithmetic(operation, to, left, right)
            }
            Instruction::Host { to, function, arguments } => {
                Err(Exit::Host { to, function, arguments })
            }
            Instruction::Builtin(builtin) => Err(Exit::Builtin(builtin)),

            Instruction::Update => {
                let (thunk, result) = (self.get(0), self.get(1));
                if self.heap.head(thunk) != Word::BLACKHOLE {
                    return Err(Exit::UpdateAwaited);
                }
                self.heap.update(thunk, result);
                self.finish(result)
            }
            Instruction::Underflow => {
                if self.heap.is_due() {
                    return Err(Exit::SafePoint);
                }
                let result = self.get(0);
                let mut below = self.below;
                self.cursor.replace_frames(|slots| stack::thaw(code, self.heap, slots, &mut below));
                self.below = below;
                self.finish(result)
            }
            Instruction::Compile { routine } => Err(Exit::Compile(routine)),

            Instruction::Observe { mark, register } => {
                self.observe(&code.marks[mark as usize], register)
            }
            Instruction::Creator { instance } => {
                self.counters.creator = self.get(instance).as_count();
                self.next()
            }
        }
    }

    #[inline(always)]
    fn is_at_hand(&mut self, register: Register) -> bool {
        let term = self.heap.resolve(self.get(register));
        self.set(register, term);
        !term.is_cell() && !self.heap.is(term, Kind::Integer)
    }

    /// The common lengths are spelt out, since a loop would cost more than its body.
    #[inline(always)]
    fn allocate(&mut self, kind: Kind, id: u32, fields: Registers) -> usize {
        let get = |register| self.cursor.get(register);
        let fields = self.cursor.list(fields);
        let header = Word::header(kind, id, fields.len());
        match *fields {
            [a] => self.heap.append([header, get(a)]),
            [a, b] => self.heap.append([header, get(a), get(b)]),
            [a, b, c] => self.heap.append([header, get(a), get(b), get(c)]),
            _ => self.heap.allocate(kind, id, fields.iter().copied().map(get)),
        }
    }

    #[inline(always)]
    fn pass(&mut self, arguments: &[Register], first: Register) {
        let mut pass = |index, from| self.set(first + index, self.get(from));
        match *arguments {
            [a] => pass(0, a),
            [a, b] => (0..).zip([a, b]).for_each(|(index, from)| pass(index, from)),
            [a, b, c] => (0..).zip([a, b, c]).for_each(|(index, from)| pass(index, from)),
            _ => (0..).zip(arguments).for_each(|(index, &from)| pass(index, from)),
        }
    }

    #[inline(always)]
    fn finish(&mut self, result: Word) -> Step {
        self.cursor.ascend(result);
        Ok(())
    }

    #[inline(always)]
    fn enter(&mut self, routine: RoutineId) -> Step {
        self.cursor.goto(self.code.entry(routine));
        self.fuel -= 1;
        if self.fuel <= 0 || self.cursor.is_full() || self.heap.is_due() {
            return Err(Exit::SafePoint);
        }
        Ok(())
    }

    /// Evaluates a thunk or waits for a blackhole, and then runs the current instruction again.
    #[inline(always)]
    fn demand(&mut self, cell: Word) -> Step {
        if !self.heap.head(cell).is(Kind::Thunk) {
            return wait(cell);
        }
        self.cursor.descend(Return::new(self.cursor.pc(), self.code.site(self.cursor.pc()).top));
        self.set(0, cell);
        self.cursor.descend(Return::UPDATE);
        self.enter_thunk(cell, Word::BLACKHOLE)
    }

    #[inline(always)]
    fn enter_thunk(&mut self, thunk: Word, replacement: Word) -> Step {
        let routine = RoutineId(self.heap.head(thunk).id());
        self.cursor.set_all(0, self.heap.fields(thunk));
        self.heap.update(thunk, replacement);
        self.enter(routine)
    }

    #[inline(always)]
    fn enter_term(&mut self, term: Word) -> Step {
        let term = self.heap.resolve(term);
        if !term.is_cell() || self.heap.head(term).is(Kind::Variable) {
            return self.finish(term);
        }
        if !self.heap.head(term).is(Kind::Thunk) {
            return wait(term);
        }
        // Both thunks will have the same value, so one update does for both, and a chain of them
        // needs no stack.
        if let Some(thunk) = self.cursor.updated_thunk() {
            return self.enter_thunk(term, thunk);
        }
        self.set(0, term);
        self.cursor.descend(Return::UPDATE);
        self.enter_thunk(term, Word::BLACKHOLE)
    }

    #[inline(always)]
    fn apply(&mut self, operands: &[Register], to: Option<Register>) -> Step {
        let function = value!(self, operands[0], wait);
        let mut arguments = [Word::NOTHING; MAX_APPLIED];
        for (argument, &register) in arguments.iter_mut().zip(&operands[1..]) {
            *argument = self.get(register);
        }
        let mut arguments = &arguments[..operands.len() - 1];
        if let Some(to) = to {
            self.cursor.descend(Return::new(self.cursor.pc() + 1, to));
        }

        let routine =
            if function.is_object() { self.heap.head(function).id() } else { function.id() };
        let given = self.heap.fields(function).len();
        let missing = self.arities[routine as usize] as usize - given;
        if arguments.len() < missing {
            let partial = self.heap.extend_partial(routine, function, arguments);
            return self.finish(partial);
        }
        if arguments.len() > missing {
            let rest;
            (arguments, rest) = arguments.split_at(missing);
            self.cursor.set_all(0, rest);
            self.cursor.descend(Return::new(fixed::apply(rest.len()), rest.len() as u32));
        }
        self.cursor.set_all(0, self.heap.fields(function));
        self.cursor.set_all(given as Register, arguments);
        self.enter(RoutineId(routine))
    }

    #[inline(always)]
    fn member(&mut self, slot: u32) -> Step {
        let dictionary = value!(self, 0, wait);
        let tag = Tag(if dictionary.is_object() {
            self.heap.head(dictionary).id()
        } else {
            dictionary.id()
        });
        let &routine = self.code.members.get(&(tag, slot)).ok_or(Exit::FindMember(tag, slot))?;
        let context = self.heap.fields(dictionary);
        if context.len() == self.arities[routine.0 as usize] as usize {
            self.cursor.set_all(0, context);
            return self.enter(routine);
        }
        let method = match context {
            [] => Word::function(routine),
            _ => self.heap.extend_partial(routine.0, dictionary, &[]),
        };
        self.finish(method)
    }

    #[inline(always)]
    fn expect(&mut self, term: Register, fields: Register, tag: Tag) -> Step {
        let term = value!(self, term, |_| Step::Ok(()));
        if term.is_object() && self.heap.head(term).id() == tag.0 {
            self.cursor.set_all(fields, self.heap.fields(term));
        } else if term != Word::constructor(tag) {
            return self.next();
        }
        self.cursor.skip(2);
        Ok(())
    }

    #[inline(always)]
    fn compare(&mut self, comparison: Comparison, left: Word, right: Word) -> bool {
        comparison.on_words(left, right).unwrap_or_else(|| {
            Operation::Compare(comparison).on_values(self.heap, left, right) == Ok(Word::TRUE)
        })
    }

    #[inline(always)]
    fn switch(&mut self, term: Register, fields: Register, index: u32) -> Step {
        let table = &self.code.tables[index as usize];
        let term = value!(self, term, |variable| stuck(variable, table.matching, index));
        let tag = if term.is_object() { self.heap.head(term).id() } else { term.id() };
        let target = table.by_tag.get(tag.wrapping_sub(table.first_tag) as usize);
        let target = target.copied().unwrap_or(table.default);
        if target != table.default {
            self.cursor.set_all(fields, self.heap.fields(term));
        }
        self.goto(target)
    }

    #[inline(always)]
    fn switch_literal(&mut self, term: Register, index: u32) -> Step {
        let table = &self.code.tables[index as usize];
        let term = value!(self, term, |variable| stuck(variable, table.matching, index));
        let target = match term.is_object() {
            true => boxed_literal_target(self.heap, &table.cases, term),
            false => table.by_word.get(&term).copied(),
        };
        self.goto(target.unwrap_or(table.default))
    }

    #[inline(always)]
    fn arithmetic(
        &mut self,
        operation: Operation,
        to: Register,
        left: Register,
        right: Register,
    ) -> Step {
        let (left, right) = (value!(self, left, wait), value!(self, right, wait));
        self.compute(operation, to, left, right)
    }

    #[inline(always)]
    fn compute(&mut self, operation: Operation, to: Register, left: Word, right: Word) -> Step {
        let result = match operation.on_words(left, right) {
            Some(result) => result,
            None => operation.on_values(self.heap, left, right).map_err(Exit::Trap)?,
        };
        self.define(to, result)
    }

    #[inline(always)]
    fn observe(&mut self, mark: &Mark, register: Option<Register>) -> Step {
        let (register, creator) = (register.unwrap_or_default(), self.counters.creator);
        let pause = match *mark {
            Mark::Reach(ref span) => {
                self.observer.pauses_at_reach(span).then_some(Event::Reach(*span))
            }
            Mark::Result(function) => {
                let result = Node(self.get(register));
                let pauses = self.observer.pauses_at_result(function, result);
                pauses.then_some(Event::Result { function, result })
            }
            Mark::Call(function) => {
                self.set(register, Word::count(creator));
                let pauses = self.observer.pauses_at_call(function, creator);
                pauses.then_some(Event::Call { function, creator })
            }
            Mark::Rule(function, rule) => {
                self.counters.instances += 1;
                let instance = self.counters.instances;
                self.set(register, Word::count(instance));
                let pauses = self.observer.pauses_at_rule(function, rule, instance, creator);
                pauses.then_some(Event::Rule { function, rule, instance, creator })
            }
        };
        self.cursor.skip(1);
        pause.map_or(Ok(()), |event| Err(Exit::Pause(event)))
    }
}

#[inline(always)]
fn small(value: i32) -> Word {
    Word::count(i64::from(value) as u64)
}

#[inline(always)]
fn stuck(variable: Word, matching: Matching, table: u32) -> Step {
    match matching {
        Matching::Rigid => wait(variable),
        Matching::Flexible => Err(Exit::Narrow { variable, table }),
    }
}

#[inline(never)]
fn boxed_literal_target(heap: &Heap, cases: &[(Head, Pc)], term: Word) -> Option<Pc> {
    let matches = |head: &Head| matches!(head, Head::Literal(it) if heap.equals_constant(term, it));
    cases.iter().find(|(head, _)| matches(head)).map(|&(_, target)| target)
}
