//! A function, and all that it calls, as first-order rules.
//!
//! A function gets a procedure for each way in which it is called: by which arguments are ground,
//! and which functions and instances are passed. Guards and `case` become further rules. Results are
//! first taken to be absent, and the rules are read again until they stay as they are.

mod calls;
mod rules;

use std::{collections::BTreeSet, sync::Arc};

use haldi_core::{ConId, ConstructorKind, FunId, Function, Program};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smol_str::SmolStr;

use self::rules::Reader;
use crate::{
    shape::{Code, Shape},
    term::Term,
};

/// How many expressions and patterns are read for one view.
const FUEL: usize = 100_000;
/// How many arguments a function may take besides those of its rules.
const MOST_FURTHER_ARGUMENTS: usize = 16;

/// The fields of constructors that the filter erases.
pub(crate) type Erasure = BTreeSet<(ConId, usize)>;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct ProcedureId(pub(crate) usize);

pub(crate) struct Procedure {
    pub(crate) function: Arc<Function>,
    pub(crate) arguments: Vec<Shape>,
    pub(crate) result: Shape,
    pub(crate) rules: Rules,
    /// In which it was last read.
    round: u32,
}

#[derive(Default)]
pub(crate) struct Rules {
    /// The arguments and the result of each way through the function.
    pub(crate) results: Vec<(Vec<Term>, Term)>,
    pub(crate) pairs: Vec<Pair>,
    pub(crate) variables: Vec<Option<SmolStr>>,
}

/// A dependency pair: a call with the arguments on the left leads to one with those on the right.
pub(crate) struct Pair {
    pub(crate) caller: ProcedureId,
    pub(crate) left: Vec<Term>,
    pub(crate) callee: ProcedureId,
    pub(crate) right: Vec<Term>,
}

/// Why there is no view. Each name is that of a function.
#[derive(Debug)]
pub(crate) enum Obstacle {
    External(SmolStr),
    CyclicValue(SmolStr),
    UnknownFunction(SmolStr),
    EscapingFunction(SmolStr),
    FunctionInResult,
    TooLarge,
}

pub(crate) struct View<'a> {
    pub(crate) program: &'a dyn Program,
    pub(crate) erasure: Erasure,
    /// The fields that were seen to be given an extra variable.
    pub(crate) extra_fields: Erasure,
    /// Whether a function or a method that the goal gives is called.
    pub(crate) calls_given: bool,
    /// How many arguments the goal has.
    pub(crate) arity: usize,
    procedures: IndexMap<(FunId, Vec<Shape>), Procedure, FxBuildHasher>,
    round: u32,
    has_changed: bool,
    fuel: usize,
}

impl<'a> View<'a> {
    /// Of the goals that call `function` with ground terms for the arguments that `is_ground` says.
    pub(crate) fn new(
        program: &'a dyn Program,
        function: FunId,
        is_ground: &dyn Fn(usize) -> bool,
        erasure: Erasure,
    ) -> Result<View<'a>, Obstacle> {
        let mut view = View {
            program,
            erasure,
            extra_fields: Erasure::new(),
            calls_given: false,
            arity: 0,
            procedures: IndexMap::default(),
            round: 0,
            has_changed: true,
            fuel: FUEL,
        };
        while std::mem::take(&mut view.has_changed) {
            view.round += 1;
            view.read_goal(function, is_ground)?;
        }
        Ok(view)
    }

    fn read_goal(&mut self, id: FunId, is_ground: &dyn Fn(usize) -> bool) -> Result<(), Obstacle> {
        let function = self.program.function(id);
        let dictionaries = vec![Value::unknown(Shape::GROUND); function.hidden as usize];
        let most = calls::arity(&function).unwrap_or(0) + MOST_FURTHER_ARGUMENTS;
        let mut goal = Reader::new(self, function, None);
        let (mut value, mut arity) = (goal.call(id, dictionaries)?, 0);
        while matches!(value.shape, Shape::Code(Code::Function(_) | Code::Constructor(_), _))
            && arity < most
        {
            let shape = if is_ground(arity) { Shape::GROUND } else { Shape::OPEN };
            value = goal.apply(value, vec![Value::unknown(shape)])?;
            arity += 1;
        }
        self.arity = arity;
        if value.shape.has_code() { Err(Obstacle::FunctionInResult) } else { Ok(()) }
    }

    /// Its rules are read, unless that is under way or was done in this round.
    fn procedure(&mut self, id: FunId, arguments: Vec<Shape>) -> Result<ProcedureId, Obstacle> {
        let entry = self.procedures.entry((id, arguments.clone()));
        let found = ProcedureId(entry.index());
        let procedure = entry.or_insert_with(|| Procedure {
            function: self.program.function(id),
            arguments: arguments.clone(),
            result: Shape::Nothing,
            rules: Rules::default(),
            round: 0,
        });
        if std::mem::replace(&mut procedure.round, self.round) != self.round {
            let function = procedure.function.clone();
            let (rules, result) = Reader::new(self, function, Some(found)).read(&arguments)?;
            let procedure = &mut self.procedures[found.0];
            let result = procedure.result.join(&result);
            self.has_changed |= result != procedure.result;
            (procedure.rules, procedure.result) = (rules, result);
        }
        Ok(found)
    }

    fn spend(&mut self) -> Result<(), Obstacle> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Obstacle::TooLarge)?;
        Ok(())
    }

    /// Those that the goal reaches, its own first.
    pub(crate) fn procedures(&self) -> Vec<ProcedureId> {
        let all = self.procedures.values().enumerate();
        all.filter(|(_, it)| it.round == self.round).map(|(index, _)| ProcedureId(index)).collect()
    }

    /// What a constructor adds to the size of a term.
    pub(crate) fn weight(&self, constructor: ConId) -> i64 {
        let constructor = self.program.constructor(constructor);
        i64::from(constructor.arity > 0 && constructor.kind != ConstructorKind::Tuple)
    }
}

impl std::ops::Index<ProcedureId> for View<'_> {
    type Output = Procedure;

    fn index(&self, id: ProcedureId) -> &Procedure {
        &self.procedures[id.0]
    }
}

impl Procedure {
    /// The sets of arguments that a filter can keep, the small ones first.
    pub(crate) fn filters(&self) -> Vec<Vec<usize>> {
        use itertools::Itertools;
        /// Among more arguments, no two are tried together.
        const MOST_PAIRED: usize = 6;
        let is_measured = |&index: &usize| match &self.arguments[index] {
            Shape::Code(Code::Dictionary(_), _) => false,
            Shape::Code(_, parts) if parts.is_empty() => false,
            shape => shape.is_ground(),
        };
        let ground = (0..self.arguments.len()).filter(is_measured).collect_vec();
        let mut filters = ground.iter().map(|&it| vec![it]).collect_vec();
        if (3..=MOST_PAIRED).contains(&ground.len()) {
            filters.extend(ground.iter().copied().combinations(2));
        }
        filters.extend((ground.len() > 1).then_some(ground));
        filters
    }
}

#[derive(Clone)]
struct Value {
    shape: Shape,
    term: Term,
}

impl Value {
    fn unknown(shape: Shape) -> Value {
        Value { shape, term: Term::unknown() }
    }
}
