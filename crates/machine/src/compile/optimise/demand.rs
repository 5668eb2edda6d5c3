//! Strictness that keeps the order of evaluation.
//!
//! In Curry it is not enough that a term is needed at some time: evaluating it sooner could change
//! the order of answers, or turn waiting into failing. So this finds what a piece of code does
//! *first*: the terms that it evaluates, in order, before anything else that could be observed.

use haldi_core::Matching;
use rustc_hash::FxHashMap;

use super::Session;
use crate::{
    code::Head,
    compile::ir::{Block, Definition, Label, Local, Object, Statement, Switch, Tail},
    symbols::Symbols,
    word::RoutineId,
};

/// How many statements and tails are looked at for one answer.
const HORIZON: usize = 200;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    /// To head normal form, which may be a variable.
    Evaluated,
    /// And then until it is no variable.
    Bound,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Demand<T = Local> {
    pub(super) term: T,
    pub(super) level: Level,
}

/// The code that is still to run in a block.
#[derive(Clone, Copy)]
pub(super) struct Rest<'ir> {
    pub(super) statements: &'ir [Statement],
    pub(super) tail: &'ir Tail,
}

impl<'ir> From<&'ir Block> for Rest<'ir> {
    fn from(block: &'ir Block) -> Self {
        Rest { statements: &block.statements, tail: &block.tail }
    }
}

/// What the code does first with the locals from outside it. `outer` gives the proper name of such
/// a local, or `None` if it is bound already.
pub(super) fn of_code(
    session: &Session<'_>,
    code: Rest<'_>,
    outer: &dyn Fn(Local) -> Option<Local>,
) -> Vec<Demand> {
    Scan::run(session, code, outer, None)
}

/// The first of those, without trust in the open routine: a recursion does not evaluate a term
/// by promising that the next call will.
pub(super) fn first_of_code(
    session: &Session<'_>,
    code: Rest<'_>,
    outer: &dyn Fn(Local) -> Option<Local>,
) -> Option<Demand> {
    let own = session.open.last().map(|&(routine, _)| (routine, Some(&[][..])));
    Scan::run(session, code, outer, own).first().copied()
}

/// Guesses from the branches that do not recurse, and shortens the guess until it proves itself.
pub(super) fn of_routine(
    session: &Session<'_>,
    id: RoutineId,
    Definition { parameters, body, .. }: &Definition,
) -> Vec<Demand<usize>> {
    let assuming = |assumed: Option<&[Demand<usize>]>| -> Vec<Demand<usize>> {
        let by_index = |Demand { term, level }| {
            Some(Demand { term: parameters.iter().position(|&it| it == term)?, level })
        };
        let demands = Scan::run(session, body.into(), &Some, Some((id, assumed)));
        demands.into_iter().map_while(by_index).collect()
    };
    let mut guess = assuming(None);
    loop {
        let proved = common_start(&guess, &assuming(Some(&guess)));
        if proved == guess {
            return guess;
        }
        guess = proved;
    }
}

fn common_start<T: Copy + PartialEq>(first: &[Demand<T>], second: &[Demand<T>]) -> Vec<Demand<T>> {
    let mut common = Vec::new();
    for (first, second) in first.iter().zip(second).take_while(|(a, b)| a.term == b.term) {
        common.push(Demand { term: first.term, level: first.level.min(second.level) });
        if first.level != second.level {
            break;
        }
    }
    common
}

/// Why a scan sees no further.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Stop {
    /// Something may happen that could be observed.
    Unknown,
    /// The routine calls itself, and nothing is assumed of it yet.
    Recursion,
}

/// A local that the scanned code binds.
#[derive(Clone, Copy)]
enum Inner<'ir> {
    Bound,
    Delayed(&'ir Block),
    Unknown,
}

struct Scan<'a, 'ir> {
    session: &'a Session<'a>,
    outer: &'a dyn Fn(Local) -> Option<Local>,
    /// The routine whose demands are sought, and those that are assumed.
    own: Option<(RoutineId, Option<&'a [Demand<usize>]>)>,
    demands: Vec<Demand>,
    /// The latest entry of a local counts.
    inner: Vec<(Local, Inner<'ir>)>,
    targets: FxHashMap<Label, &'ir Block>,
    horizon: usize,
}

impl<'a, 'ir> Scan<'a, 'ir> {
    fn run(
        session: &'a Session<'a>,
        code: Rest<'ir>,
        outer: &'a dyn Fn(Local) -> Option<Local>,
        own: Option<(RoutineId, Option<&'a [Demand<usize>]>)>,
    ) -> Vec<Demand> {
        let (demands, inner, targets) = Default::default();
        let mut scan = Scan { session, outer, own, demands, inner, targets, horizon: HORIZON };
        _ = scan.code(code, Level::Evaluated);
        scan.demands
    }

    /// `level` is how far the code's result is needed.
    fn code(&mut self, Rest { statements, tail }: Rest<'ir>, level: Level) -> Result<(), Stop> {
        self.horizon = self.horizon.checked_sub(statements.len() + 1).ok_or(Stop::Unknown)?;
        for statement in statements {
            match statement {
                Statement::Allocate(local, object) => {
                    let inner = match object {
                        Object::Thunk(thunk) => Inner::Delayed(&thunk.body),
                        Object::Variable(_) | Object::Placeholder => Inner::Unknown,
                        _ => Inner::Bound,
                    };
                    self.inner.push((*local, inner));
                }
                Statement::Evaluate(local, block) => {
                    self.evaluate(*local, block, Level::Evaluated)?
                }
                Statement::Patch { .. } | Statement::Note(_) => return Err(Stop::Unknown),
            }
        }
        self.tail(tail, level)
    }

    fn evaluate(&mut self, local: Local, block: &'ir Block, level: Level) -> Result<(), Stop> {
        self.code(block.into(), level)?;
        let is_bound =
            level == Level::Bound || matches!(block.tail, Tail::Arithmetic(..) | Tail::Await(_));
        self.inner.push((local, if is_bound { Inner::Bound } else { Inner::Unknown }));
        Ok(())
    }

    fn tail(&mut self, tail: &'ir Tail, level: Level) -> Result<(), Stop> {
        match tail {
            Tail::Enter(local) => return self.demand(*local, level),
            Tail::Await(local) => return self.demand(*local, Level::Bound),
            Tail::Arithmetic(operation, left, right) => {
                self.demand(*left, Level::Bound)?;
                self.demand(*right, Level::Bound)?;
                if operation.is_total(right.as_word()) {
                    return Ok(());
                }
            }
            Tail::Call(routine, arguments) => {
                let demands = match self.own {
                    Some((own, assumed)) if own == *routine => assumed.ok_or(Stop::Recursion)?,
                    _ => self.session.demands(*routine),
                };
                demands.iter().try_for_each(|it| self.demand(arguments[it.term], it.level))?;
            }
            Tail::Apply(function, _) => self.demand(*function, Level::Bound)?,
            Tail::Switch(switch) => return self.switch(switch, level),
            Tail::Join(join) => {
                self.targets.insert(join.label, &join.target);
                return self.code((&join.body).into(), level);
            }
            // The target's result may be that of an outer block, so the scan ends with it.
            Tail::Jump(label) => {
                let target = *self.targets.get(label).ok_or(Stop::Unknown)?;
                self.code(target.into(), Level::Evaluated)?;
            }
            Tail::Host(..) | Tail::Choice(_) | Tail::Fail(..) => {}
        }
        Err(Stop::Unknown)
    }

    fn switch(&mut self, switch: &'ir Switch, level: Level) -> Result<(), Stop> {
        if switch.matching == Matching::Flexible && !self.is_bound(switch.term) {
            // Narrowing may come next, and that is a choice.
            self.demand(switch.term, Level::Evaluated)?;
            if !self.is_bound(switch.term) {
                return Err(Stop::Unknown);
            }
        }
        self.demand(switch.term, Level::Bound)?;

        let arms = switch.arms.iter().map(|arm| (&arm.fields[..], &arm.body));
        let default = (&[][..], &switch.default);
        let default = (!is_exhaustive(self.session.symbols, switch)).then_some(default);
        let (demands, inner) = (self.demands.len(), self.inner.len());
        let mut common: Option<(Vec<Demand>, Result<(), Stop>)> = None;
        for (fields, body) in arms.chain(default) {
            self.inner.extend(fields.iter().map(|&field| (field, Inner::Unknown)));
            let end = self.code(body.into(), level);
            self.inner.truncate(inner);
            let own = self.demands.split_off(demands);
            common = match common {
                _ if end == Err(Stop::Recursion) => common,
                None => Some((own, end)),
                Some((others, Ok(()))) if others == own => Some((own, end)),
                Some((others, _)) => Some((common_start(&others, &own), Err(Stop::Unknown))),
            };
        }
        let (common, end) = common.ok_or(Stop::Recursion)?;
        self.demands.extend(common);
        end
    }

    fn inner(&self, local: Local) -> Option<Inner<'ir>> {
        let found = self.inner.iter().rev().find(|(bound, _)| *bound == local);
        found.map(|&(_, inner)| inner).or(local.as_word().map(|_| Inner::Bound))
    }

    fn is_bound(&self, local: Local) -> bool {
        match self.inner(local) {
            Some(inner) => matches!(inner, Inner::Bound),
            None => (self.outer)(local).is_none_or(|term| self.has(term, Level::Bound)),
        }
    }

    fn has(&self, term: Local, level: Level) -> bool {
        self.demands.iter().any(|it| it.term == term && it.level >= level)
    }

    fn demand(&mut self, local: Local, level: Level) -> Result<(), Stop> {
        match self.inner(local) {
            Some(Inner::Bound) => Ok(()),
            Some(Inner::Delayed(body)) => self.evaluate(local, body, level),
            Some(Inner::Unknown) => Err(Stop::Unknown),
            None => {
                let new = (self.outer)(local).filter(|&term| !self.has(term, level));
                self.demands.extend(new.map(|term| Demand { term, level }));
                Ok(())
            }
        }
    }
}

/// Whether the switch has an arm for each constructor of its type.
pub(super) fn is_exhaustive(symbols: &Symbols, switch: &Switch) -> bool {
    matches!(switch.arms.first().map(|arm| &arm.head),
        Some(&Head::Constructor(tag)) if symbols.constructor(tag).family.len() == switch.arms.len())
}
