//! One pass forward over a definition, which replaces what it can work out by the result.
//!
//! A thunk with one use is *postponed*: it is built at that use, or runs there if the use needs its
//! value. A thunk runs at most once, so this never repeats work or a choice.

mod branches;
mod calls;

use rustc_hash::FxHashMap;

use self::branches::Target;
use super::{
    Session,
    demand::{self, Demand, Level, Rest},
    facts::{Fact, Facts},
    prune::Uses,
};
use crate::{
    Failure,
    compile::{
        deeper,
        ir::{Block, Label, Local, Names, Object, Statement, Tail},
        translate::LONGEST_EAGER_STRING,
    },
    heap::Constant,
};

/// A thunk that only builds objects is replaced by them, if they are no more than this.
const MOST_EAGER_OBJECTS: usize = 4;

/// What a pass came to.
#[derive(Default)]
pub(super) struct Round {
    pub(super) has_changed: bool,
    pub(super) could_specialise: bool,
}

/// `Err` is a failure or a jump, after which the rest of the block never runs.
type Flow<T = ()> = Result<T, Tail>;

pub(super) struct Simplifier<'a, 's> {
    session: &'a mut Session<'s>,
    names: &'a mut Names,
    uses: Uses,
    budget: &'a mut usize,
    specialises: bool,
    /// From locals of the old code to those of the new, or to postponed ones.
    aliases: FxHashMap<Local, Local>,
    postponed: FxHashMap<Local, Block>,
    facts: Facts,
    targets: FxHashMap<Label, Target>,
    /// Of the new block.
    statements: Vec<Statement>,
    /// How many evaluations and thunks are around it.
    nesting: u32,
    round: Round,
}

impl<'a, 's> Simplifier<'a, 's> {
    pub(super) fn new(
        session: &'a mut Session<'s>,
        names: &'a mut Names,
        uses: Uses,
        budget: &'a mut usize,
    ) -> Self {
        let (aliases, postponed, facts, targets, statements, round) = Default::default();
        Simplifier {
            session,
            names,
            uses,
            budget,
            specialises: false,
            aliases,
            postponed,
            facts,
            targets,
            statements,
            nesting: 0,
            round,
        }
    }

    pub(super) fn run(mut self, body: &mut Block, specialises: bool) -> Round {
        self.specialises = specialises;
        let old = std::mem::replace(body, Tail::Fail(Failure::Explicit, None).into());
        *body = self.branch(old, &[]);
        self.round
    }

    /// A block of its own. What it finds out does not hold after it.
    fn branch(&mut self, block: Block, further: &[Local]) -> Block {
        let (outer, mark) = (std::mem::take(&mut self.statements), self.facts.mark());
        let tail = self.block(block, further).unwrap_or_else(|exit| exit);
        self.facts.forget_since(mark);
        Block { statements: std::mem::replace(&mut self.statements, outer), tail }
    }

    /// Goes on with the block, and applies its result to the `further` arguments.
    fn block(&mut self, Block { statements, tail }: Block, further: &[Local]) -> Flow<Tail> {
        deeper(|| {
            let mut statements = statements.into_iter();
            while let Some(statement) = statements.next() {
                self.statement(statement, Rest { statements: statements.as_slice(), tail: &tail })?;
            }
            self.tail(tail, further)
        })
    }

    fn statement(&mut self, statement: Statement, rest: Rest<'_>) -> Flow {
        match statement {
            Statement::Allocate(local, Object::Thunk(thunk)) => {
                self.delay(local, thunk.body, rest)?
            }
            Statement::Allocate(local, object) => {
                let object = match object {
                    Object::Constructor(tag, fields) => {
                        Object::Constructor(tag, self.operands(&fields))
                    }
                    Object::Partial(routine, given) => {
                        Object::Partial(routine, self.operands(&given))
                    }
                    other => other,
                };
                self.allocate(local, object);
            }
            Statement::Patch { placeholder, value } => {
                let (placeholder, value) = (self.operand(placeholder), self.operand(value));
                self.statements.push(Statement::Patch { placeholder, value });
            }
            Statement::Evaluate(local, block) => {
                if self.uses.of(local) == 1 && is_entered_next(local, rest) {
                    self.postponed.insert(local, block);
                } else if let Some(term) = self.forced_anyway(local, &block, rest) {
                    self.aliases.insert(local, term);
                } else {
                    self.evaluate(local, block)?;
                }
            }
            Statement::Note(_) => unreachable!("code with notes is not optimised"),
        }
        Ok(())
    }

    fn allocate(&mut self, local: Local, object: Object) -> Local {
        if let Object::Constant(Constant::Word(word)) = object {
            self.aliases.insert(local, Local::Word(word));
            return Local::Word(word);
        }
        self.facts.note_object(local, &object);
        self.statements.push(Statement::Allocate(local, object));
        local
    }

    /// Decides when a thunk runs: at its one use, now, or when it is needed.
    fn delay(&mut self, local: Local, body: Block, rest: Rest<'_>) -> Flow {
        if self.uses.of(local) <= 1 {
            self.postponed.insert(local, body);
            return Ok(());
        }
        let demands = demand::of_code(self.session, rest, &|local| self.unbound(local));
        let earlier = demands.iter().position(|it| it.term == local).map(|at| &demands[..at]);
        match earlier.filter(|all| all.iter().all(|it| !self.postponed.contains_key(&it.term))) {
            Some(earlier) => {
                self.round.has_changed = true;
                earlier.iter().try_for_each(|it| self.force(it.term, it.level).map(drop))?;
                self.evaluate(local, body)
            }
            None => {
                self.build_thunk(local, body);
                Ok(())
            }
        }
    }

    fn unbound(&self, local: Local) -> Option<Local> {
        Some(self.resolve(local)).filter(|&it| !self.facts.is_bound(it))
    }

    /// The term, if the block only evaluates it and that is what comes next in any case.
    fn forced_anyway(&self, result: Local, block: &Block, rest: Rest<'_>) -> Option<Local> {
        let (term, level) = match (&block.statements[..], &block.tail) {
            ([], Tail::Enter(term)) => (self.resolve(*term), Level::Evaluated),
            ([], Tail::Await(term)) => (self.resolve(*term), Level::Bound),
            _ => return None,
        };
        let next = demand::first_of_code(self.session, rest, &|local| self.unbound(local))?;
        let is_same = [term, result].contains(&next.term) && next.level >= level;
        (is_same && !self.postponed.contains_key(&term)).then_some(term)
    }

    fn build_thunk(&mut self, local: Local, body: Block) -> Local {
        self.nesting += 1;
        let body = self.branch(body, &[]);
        self.nesting -= 1;
        match body.tail {
            Tail::Enter(result)
                if body.statements.len() <= MOST_EAGER_OBJECTS
                    && body.statements.iter().all(is_plain_object)
                    && !matches!(self.facts.of(result), Some(Fact::Placeholder)) =>
            {
                self.round.has_changed = true;
                self.statements.extend(body.statements);
                self.aliases.insert(local, result);
                result
            }
            _ => self.allocate(local, Object::thunk(body)),
        }
    }

    fn evaluate(&mut self, local: Local, block: Block) -> Flow {
        self.nesting += 1;
        let tail = self.block(block, &[]);
        self.nesting -= 1;
        self.bind_result(local, tail?)
    }

    /// Runs a tail of the new code for its result.
    fn bind_result(&mut self, local: Local, tail: Tail) -> Flow {
        let (term, level) = match tail {
            Tail::Enter(term) => (term, Level::Evaluated),
            Tail::Await(term) => (term, Level::Bound),
            exit if exit.is_exit() => return Err(exit),
            tail => {
                match &tail {
                    Tail::Arithmetic(_, left, right) => {
                        [local, *left, *right].into_iter().for_each(|it| self.facts.note_bound(it));
                    }
                    Tail::Switch(switch) => self.facts.note_bound(switch.term),
                    _ => {}
                }
                self.statements.push(Statement::Evaluate(local, tail.into()));
                return Ok(());
            }
        };
        let term = self.force(term, level)?;
        self.aliases.insert(local, term);
        Ok(())
    }

    fn resolve(&self, mut local: Local) -> Local {
        while let Some(&other) = self.aliases.get(&local) {
            local = other;
        }
        local
    }

    /// The local as the new code has it, unevaluated.
    fn operand(&mut self, local: Local) -> Local {
        let local = self.resolve(local);
        self.postponed.remove(&local).map_or(local, |body| self.build_thunk(local, body))
    }

    fn operands(&mut self, locals: &[Local]) -> Vec<Local> {
        locals.iter().map(|&local| self.operand(local)).collect()
    }

    /// The same for a local that is about to be evaluated, so that it needs no thunk.
    fn subject(&mut self, local: Local) -> Flow<Local> {
        let local = self.resolve(local);
        if let Some(body) = self.postponed.remove(&local) {
            self.round.has_changed = true;
            self.evaluate(local, body)?;
        }
        Ok(self.resolve(local))
    }

    fn force(&mut self, local: Local, level: Level) -> Flow<Local> {
        let term = self.subject(local)?;
        let is_fresh = matches!(self.statements.last(), Some(Statement::Evaluate(result, block))
            if *result == term || matches!(block.tail, Tail::Enter(it) if it == term));
        if self.facts.is_bound(term) || (level == Level::Evaluated && is_fresh) {
            return Ok(term);
        }
        let tail = match level {
            Level::Evaluated => Tail::Enter(term),
            Level::Bound => {
                self.facts.note_bound(term);
                Tail::Await(term)
            }
        };
        self.statements.push(Statement::Evaluate(self.names.local(), tail.into()));
        Ok(term)
    }

    /// Meets the demands of what comes next here and now, as far as that saves a thunk.
    fn anticipate(&mut self, demands: &[Demand]) -> Flow {
        let is_postponed = |it: &Demand| self.postponed.contains_key(&self.resolve(it.term));
        let Some(last) = demands.iter().rposition(is_postponed) else { return Ok(()) };
        demands[..last].iter().try_for_each(|it| self.force(it.term, it.level).map(drop))?;
        self.subject(demands[last].term).map(drop)
    }

    fn tail(&mut self, tail: Tail, further: &[Local]) -> Flow<Tail> {
        match tail {
            Tail::Enter(local) => self.enter(local, further),
            Tail::Await(local) => {
                let term = self.subject(local)?;
                if self.facts.is_bound(term) || !further.is_empty() {
                    return self.enter(term, further);
                }
                Ok(Tail::Await(term))
            }
            Tail::Call(routine, arguments) => self.call(routine, [&arguments, further].concat()),
            Tail::Apply(function, arguments) => {
                self.enter(function, &[&arguments, further].concat())
            }
            Tail::Arithmetic(operation, left, right) => {
                self.anticipate(&[left, right].map(|term| Demand { term, level: Level::Bound }))?;
                let (left, right) = (self.operand(left), self.operand(right));
                let words = left.as_word().zip(right.as_word());
                Ok(match words.and_then(|(left, right)| operation.on_words(left, right)) {
                    Some(result) => Tail::Enter(Local::Word(result)),
                    None => Tail::Arithmetic(operation, left, right),
                })
            }
            Tail::Host(host, arguments) => {
                let call = Tail::Host(host, self.operands(&arguments));
                self.apply_result(call, further)
            }
            Tail::Switch(switch) => self.switch(*switch, further),
            Tail::Join(join) => Ok(self.join(*join, further)),
            Tail::Jump(label) => self.jump(label, further),
            Tail::Choice(alternatives) => {
                let further = self.operands(further);
                Ok(Tail::Choice(
                    alternatives.into_iter().map(|it| self.branch(it, &further)).collect(),
                ))
            }
            Tail::Fail(failure, _) => Err(Tail::Fail(failure, None)),
        }
    }
}

/// Whether all that the code does, but for building objects, is to return or apply the local.
fn is_entered_next(local: Local, Rest { statements, tail }: Rest<'_>) -> bool {
    let next = statements.iter().find(|it| !matches!(it, Statement::Allocate(..)));
    let tail = match next {
        None => tail,
        Some(Statement::Evaluate(_, block)) if block.statements.is_empty() => &block.tail,
        Some(_) => return false,
    };
    matches!(tail, Tail::Enter(it) | Tail::Apply(it, _) if *it == local)
}

/// Whether building it early costs little, and changes nothing. A variable knows when it was made.
fn is_plain_object(statement: &Statement) -> bool {
    match statement {
        Statement::Allocate(_, Object::Constant(Constant::String(text))) => {
            text.len() <= LONGEST_EAGER_STRING
        }
        Statement::Allocate(_, object) => {
            !matches!(object, Object::Variable(_) | Object::Placeholder)
        }
        _ => false,
    }
}
