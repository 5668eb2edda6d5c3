//! Core to C, by evaluating the program as far as it can be without a robot.
//!
//! Evaluation is lazy, as on the machine. What depends on the robot is written as C, so an
//! expression has one result for each path through that C. Calls of functions, methods and lambdas
//! leave no trace unless they recurse on something unknown. What must be stored is evaluated ahead
//! of need, and a fault on the way is stored in its place, so that it does harm only where the
//! machine would meet it too.
//!
//! The shapes of stored values depend on all code that stores them. So the whole program is
//! translated again and again, until a pass has widened no shape.

mod actions;
mod arithmetic;
mod calls;
mod evaluate;
mod functions;
mod inspect;
mod matching;
mod primitives;
mod processes;
mod sensors;
mod storage;
mod value;

use std::rc::Rc;

use haldi_core::{FunId, Span};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxHashMap, FxHashSet};

use self::value::Value;
pub(crate) use self::{
    functions::Function,
    processes::{Site, SiteKind, Step},
};
use crate::{
    Ending,
    catalog::{Catalog, Origin},
    debug_info::SensorKind,
    flow::{Block, Flow},
    problem::{Problem, Reason},
    shape::{Head, Shape},
    structs::Structs,
};

/// Bounds on the compiler's work, far beyond what fits in a brick.
const FUEL: usize = 2_000_000;
const MOST_BLOCKS: usize = 20_000;
const DEEPEST: usize = 2_000;

/// What the translation starts from.
pub(crate) struct Entry {
    /// The goal that simulates the program.
    pub(crate) goal: FunId,
    /// `reaction` of the library.
    pub(crate) reaction: FunId,
    pub(crate) origin: Origin,
    /// Every value of the type of messages, so that a debugger can send any.
    pub(crate) message: Shape,
    /// Why the type of the state cannot be stored.
    pub(crate) state_refusal: Option<Reason>,
}

/// What passes hand on to each other. It only grows.
pub(crate) struct Knowledge {
    pub(crate) state: Shape,
    pub(crate) message: Shape,
    /// The arguments and the result of each specialisation.
    signatures: Vec<Signature>,
    signatures_by_key: FxHashMap<(Subject, Vec<Shape>), Vec<usize>>,
    /// The functions that are called, and never written in place.
    outlined: FxHashSet<FunId>,
    has_grown: bool,
    fuel: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Subject {
    Site(SiteKind),
    Function(FunId),
    Actions,
}

#[derive(Clone)]
struct Signature {
    arguments: Vec<Shape>,
    result: Shape,
}

/// What a pass writes.
#[derive(Default)]
pub(crate) struct Output {
    pub(crate) structs: Structs,
    pub(crate) sites: Vec<Site>,
    pub(crate) functions: IndexMap<usize, Function>,
    pub(crate) steps: IndexSet<Step>,
    pub(crate) sensors: [Option<SensorKind>; 3],
    pub(crate) boot: String,
    pub(crate) sampling: String,
    pub(crate) problems: IndexSet<Problem>,
}

/// The C function that is being written.
#[derive(Default)]
struct Body<'a> {
    flow: Flow,
    /// What is known from a block on.
    facts: FxHashMap<(Block, Fact), Value<'a>>,
    /// The paths on which evaluation has gone wrong, until something takes them over.
    faults: Vec<(Block, Ending)>,
    calls: Vec<functions::WrittenCall<'a>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Fact {
    Thunk(usize),
    /// Which variant of the shape is at this place.
    Variant(Rc<str>, Shape),
    /// Whether there is a message at this index.
    Mail(String),
}

/// The value that an expression has on one path.
type Exit<'a> = (Block, Value<'a>);

struct Translator<'a, 'k> {
    catalog: &'k Catalog<'a>,
    entry: &'k Entry,
    knowledge: &'k mut Knowledge,
    matchers: &'k mut matching::Matchers,
    output: Output,
    body: Body<'a>,
    /// The site of each signature that this pass has met.
    site_numbers: FxHashMap<usize, usize>,
    /// How much each function has cost in place.
    expansions: FxHashMap<FunId, calls::Expansions>,
    /// Where a problem is reported.
    origin: Origin,
    thunks: usize,
    blocks: usize,
    depth: usize,
    has_given_up: bool,
}

pub(crate) fn translate(catalog: &Catalog<'_>, entry: &Entry) -> (Output, Knowledge) {
    let mut knowledge = Knowledge {
        state: Shape::single(Head::Fault(Ending::NoValue), Vec::new()),
        message: entry.message.clone(),
        signatures: Vec::new(),
        signatures_by_key: FxHashMap::default(),
        outlined: FxHashSet::default(),
        has_grown: false,
        fuel: FUEL,
    };
    let mut matchers = matching::Matchers::default();
    loop {
        let outlined = knowledge.outlined.len();
        let mut translator = Translator {
            catalog,
            entry,
            knowledge: &mut knowledge,
            matchers: &mut matchers,
            output: Output::default(),
            body: Body::default(),
            site_numbers: FxHashMap::default(),
            expansions: FxHashMap::default(),
            origin: entry.origin,
            thunks: 0,
            blocks: 0,
            depth: 0,
            has_given_up: false,
        };
        translator.write_sensors();
        translator.write_processes();
        let Translator { output, has_given_up, .. } = translator;
        let has_grown = std::mem::take(&mut knowledge.has_grown) && !has_given_up;
        if knowledge.fuel == 0 || !(has_grown || knowledge.outlined.len() > outlined) {
            return (output, knowledge);
        }
    }
}

impl<'a> Translator<'a, '_> {
    /// Notes why the program cannot be compiled. The path that met it goes no further.
    fn refuse<T: Default>(&mut self, reason: Reason) -> T {
        self.refuse_at(self.origin.span, reason)
    }

    fn refuse_at<T: Default>(&mut self, span: Option<Span>, reason: Reason) -> T {
        if !self.has_given_up {
            let span = span.filter(|&it| self.catalog.is_own(it));
            let span = span.or(self.origin.span).or(self.entry.origin.span);
            self.has_given_up = reason.is_endless();
            self.output.problems.insert(Problem { span, reason });
        }
        T::default()
    }

    /// Runs one level of a recursion that the program decides, unless the limits are reached.
    fn nested<T: Default>(&mut self, level: impl FnOnce(&mut Self) -> T) -> T {
        if self.has_given_up {
            return T::default();
        }
        if self.depth >= DEEPEST {
            return self.refuse(Reason::Endless);
        }
        if self.knowledge.fuel == 0 || self.blocks + self.body.flow.size() > MOST_BLOCKS {
            return self.refuse(Reason::TooLarge);
        }
        self.knowledge.fuel -= 1;
        self.depth += 1;
        let result = haldi_semantics::grow(|| level(self));
        self.depth -= 1;
        result
    }

    /// Writes another C function, and returns its body.
    fn write_body<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> (String, T) {
        let outer = std::mem::take(&mut self.body);
        let result = write(self);
        for (at, ending) in std::mem::take(&mut self.body.faults) {
            self.body.flow.leave(at, format!("hr_end({});", ending.c_name()));
        }
        let body = std::mem::replace(&mut self.body, outer);
        self.blocks += body.flow.size();
        (if self.has_given_up { String::new() } else { body.flow.text() }, result)
    }

    fn push(&mut self, at: Block, statement: String) {
        self.body.flow.push(at, statement);
    }

    fn raise<T: Default>(&mut self, at: Block, ending: Ending) -> T {
        self.body.faults.push((at, ending));
        T::default()
    }

    /// Also returns the paths on which `attempt` has gone wrong.
    fn catch<T>(&mut self, attempt: impl FnOnce(&mut Self) -> T) -> (T, Vec<(Block, Ending)>) {
        let earlier = self.body.faults.len();
        let result = attempt(self);
        (result, self.body.faults.split_off(earlier))
    }

    /// Also returns the path on which `attempt` has no value. Errors are passed on.
    fn or_else<T>(&mut self, attempt: impl FnOnce(&mut Self) -> T) -> (T, Option<Block>) {
        let (result, mut faults) = self.catch(attempt);
        let failed = faults.extract_if(.., |it| it.1 == Ending::NoValue).map(|it| it.0).collect();
        self.body.faults.extend(faults);
        (result, self.body.flow.join(failed))
    }

    fn recall(&self, at: Block, fact: Fact) -> Option<Value<'a>> {
        let mut key = (at, fact);
        self.body.flow.dominators(at).find_map(|block| {
            key.0 = block;
            self.body.facts.get(&key).cloned()
        })
    }

    fn remember(&mut self, at: Block, fact: Fact, value: &Value<'a>) {
        self.body.facts.insert((at, fact), value.clone());
    }

    /// The smallest shape with the values of both, if they can be stored.
    fn join(&mut self, a: &Shape, b: &Shape) -> Option<Shape> {
        let joined = a.join(b);
        match (joined.is_bounded(), self.catalog.is_uniform(&joined)) {
            (false, _) => self.refuse(Reason::GrowingData),
            (_, false) => self.refuse(Reason::MixedTypes),
            _ => Some(joined),
        }
    }

    /// Makes room for more values in a shape that code may have been written for already.
    fn widen(&mut self, old: &Shape, more: &Shape) -> Option<Shape> {
        let joined = self.join(old, more)?;
        self.knowledge.has_grown |= joined != *old;
        Some(joined)
    }

    /// The index of the specialisation that takes arguments of these shapes.
    fn specialise(&mut self, subject: Subject, arguments: Vec<Shape>) -> Option<usize> {
        if !arguments.iter().all(Shape::is_bounded) {
            return self.refuse(Reason::GrowingData);
        }
        let Knowledge { signatures, signatures_by_key, .. } = &mut *self.knowledge;
        let skeletons = arguments.iter().map(|it| self.catalog.skeleton(it)).collect();
        let candidates = signatures_by_key.entry((subject, skeletons)).or_default();
        let has_their_types = |&index: &usize| {
            let mut pairs = signatures[index].arguments.iter().zip(&arguments);
            pairs.all(|(old, new)| self.catalog.is_uniform(&old.join(new)))
        };
        let Some(index) = candidates.iter().copied().find(has_their_types) else {
            candidates.push(signatures.len());
            signatures.push(Signature { arguments, result: Shape::default() });
            return Some(signatures.len() - 1);
        };
        let old = signatures[index].arguments.clone();
        let widened = old.iter().zip(&arguments).map(|(old, new)| self.widen(old, new));
        self.knowledge.signatures[index].arguments = widened.collect::<Option<_>>()?;
        Some(index)
    }
}
