//! One branch of the search: the goals that are left, and the answer so far.

use std::{any::Any, fmt, sync::Arc};

use haldi_core::{FunId, Span};
use haldi_machine::{self as machine, Event, Failure, Ledger, Move};
use itertools::Itertools;

use super::{
    Query,
    goal::{Alternative, Goal, Instance, Outlook, descends},
    memory::{Chain, Meter, bytes_in_use},
    program::{FILE, GOAL},
    select::{Patience, Selection},
    substitution::{Substitution, Value},
    term::{Fingerprint, Term, Variable, Variables},
    theory::{Application, Condition},
    unify::is_instance,
};

/// An answer is compared with at most this many earlier ones that have variables.
const GENERAL_ANSWERS: usize = 1_000;
/// What a part of a term is taken to cost once nothing of it is shared, in bytes.
const PART: u64 = 64;

#[derive(Clone)]
pub struct Process {
    pub(super) query: Arc<Query>,
    pub(super) goals: Vec<Goal>,
    pub(super) status: Status,
    pub(super) patience: Patience,
    /// The variables of the answer so far.
    pub(super) unknowns: Variables,
    /// Of the rest of that answer.
    outline: Fingerprint,
    /// Those that make up the answer. Debug code keeps all.
    pub(super) bindings: Chain<(Variable, Value)>,
    /// Those that only the newest goals have seen.
    deferred: Substitution,
    /// The first serial number that is not used.
    fresh: u64,
    steps: u64,
    is_debug: bool,
    meter: Meter,
}

#[derive(Clone)]
pub(super) enum Status {
    Starting,
    Selected(Selection),
    Taking(Selection, usize),
    /// The goal has been resolved with this alternative, and its conditions have taken its place.
    Resolved {
        goal: Goal,
        alternative: usize,
        callers: Chain<Instance>,
        successor: Option<usize>,
    },
    Failed(Cause, Option<Goal>),
    Answered(Term),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Cause {
    NoAlternative,
    /// The answer would hold the result of a call that is not made.
    Indefinite,
    KnownGoals,
    KnownAnswer,
}

impl Process {
    pub(super) fn new(query: Arc<Query>, is_debug: bool) -> Process {
        let rule = &query.rule;
        let goal = |term, is_equation, results, range| Goal {
            term,
            is_equation,
            results,
            site: Span { source: GOAL, range },
            born: 0,
            tests: 0,
            lineage: 0,
            may_diverge: false,
            callers: Chain::default(),
            outlook: None,
        };
        let equations = rule.equations.iter().cloned();
        let equations = equations.map(|(a, b)| goal(Term::sequence([a, b]), true, 0, rule.range));
        let calls = rule.conditions.iter();
        let calls = calls.map(|it| goal(it.term.clone(), false, it.results, it.range));
        Process {
            goals: equations.chain(calls).collect(),
            status: Status::Starting,
            patience: Patience::default(),
            unknowns: rule.conclusion.variables(),
            outline: Fingerprint::default(),
            bindings: Chain::default(),
            deferred: Substitution::default(),
            fresh: query.first_serial(),
            steps: 0,
            is_debug,
            meter: Meter::default(),
            query,
        }
    }

    pub(super) fn outlook(&mut self, index: usize) -> &Outlook {
        self.goals[index].look_ahead(&self.query.file.theory, &mut self.fresh)
    }

    /// Brings all goals up to date.
    fn settle(&mut self) {
        let deferred = std::mem::take(&mut self.deferred);
        for goal in &mut self.goals {
            if let Some(term) = deferred.change(&goal.term) {
                (goal.term, goal.outlook) = (term, None);
            }
        }
        self.meter = Meter::new(size_of::<Process>() + size_of_val(&*self.goals));
    }

    pub(super) fn substitution(&self) -> Substitution {
        let mut all = Substitution::default();
        self.bindings.iter().for_each(|(variable, value)| all.bind(*variable, value.clone()));
        all
    }

    fn fail(&mut self, cause: Cause, goal: Option<Goal>) -> Move {
        self.status = Status::Failed(cause, goal);
        Move::Fail(if cause == Cause::NoAlternative { Failure::NoRule } else { Failure::Explicit })
    }

    fn go_on(&mut self, successor: Option<usize>, ledger: &mut Ledger) -> Move {
        let successor = successor.filter(|&it| self.goes_straight_on(it));
        if successor.is_none() {
            self.settle();
            if exceeds_room(&self.goals, ledger) {
                return Move::OutOfMemory;
            }
        }
        let Some(selection) = self.select(successor) else { return self.conclude(ledger) };
        self.status = Status::Selected(selection);
        Move::Onward(Some(Event::Reach(self.goals[selection.index].site)))
    }

    fn unfold(&mut self, selection: Selection, ledger: &mut Ledger) -> Move {
        let Selection { index, is_optional } = selection;
        match self.outlook(index).alternatives.len() + usize::from(is_optional) {
            0 => self.fail(Cause::NoAlternative, Some(self.goals[index].clone())),
            1 => self.take(selection, 0, ledger),
            // XSG's process tree is shown as it is. A set of valid expressions has no such order.
            _ if !self.query.is_lazy() && !ledger.seen.insert(self.fingerprint().0) => {
                self.fail(Cause::KnownGoals, Some(self.goals[index].clone()))
            }
            count => Move::Fork { alternatives: count as u32 },
        }
    }

    /// Branches that have the same one have the same answers.
    fn fingerprint(&self) -> Fingerprint {
        let mut variables = self.unknowns.clone();
        self.goals.iter().fold(self.outline, |all, goal| {
            all.and(goal.term.shape(&mut variables)).and(Fingerprint(goal.is_equation.into()))
        })
    }

    fn take(
        &mut self,
        Selection { index, .. }: Selection,
        choice: usize,
        ledger: &mut Ledger,
    ) -> Move {
        (ledger.steps, self.steps) = (ledger.steps + 1, self.steps + 1);
        let (goal, query) = (self.goals[index].clone(), self.query.clone());
        let outlook = goal.outlook.clone().expect("a goal is looked at before it is selected");
        let (mut made, mut callers, mut event) = (Vec::new(), goal.callers.clone(), None);
        let alternative = outlook.alternatives.get(choice);
        if let Some(Alternative::Rule(application @ Application { rule, base, .. })) = alternative {
            let (theory, creator) = (&query.file.theory, callers.iter().next().map(|it| it.number));
            if self.is_debug {
                let (Goal { term, results, site, .. }, number) = (goal.clone(), ledger.steps);
                let (rule, base) = (*rule, *base);
                callers = callers.with(Instance { goal: term, results, site, rule, base, number });
            }
            let conditions = theory.conditions(application).zip(&theory.rules[*rule].conditions);
            made.extend(conditions.map(|(term, it)| self.condition(&goal, term, it, &callers)));
            let (function, rule) = theory.place_of(*rule);
            let (function, rule) = (FunId(function as u32), rule as u32);
            let (instance, creator) = (ledger.steps, creator.unwrap_or(0));
            event = Some(Event::Rule { function, rule, instance, creator });
        }
        let is_definite = match alternative.map(Alternative::unifier) {
            Some(unifier) => {
                for (left, right) in &unifier.open {
                    let sides = Term::sequence([left.to_term(), right.to_term()]);
                    made.push(self.equation(&goal, unifier.bindings.apply(&sides)));
                }
                let own = match alternative {
                    Some(Alternative::Rule(application)) => application.base,
                    _ => u64::MAX,
                };
                self.learn(&unifier.bindings, own)
            }
            None => self.leave_unmade(&goal),
        };
        if !is_definite {
            return self.fail(Cause::Indefinite, Some(goal));
        }
        if exceeds_room(&made, ledger) {
            return Move::OutOfMemory;
        }
        let successor = (made.len() == 1).then_some(index);
        self.goals.splice(index..=index, made);
        self.status = Status::Resolved { goal, alternative: choice, callers, successor };
        Move::Onward(event)
    }

    fn condition(
        &self,
        of: &Goal,
        term: Term,
        written: &Condition,
        callers: &Chain<Instance>,
    ) -> Goal {
        let lineage = of.lineage | Goal::mark(&of.term);
        Goal {
            is_equation: false,
            results: written.results,
            site: Span { source: FILE, range: written.range },
            born: self.steps,
            tests: of.tests.saturating_add(of.term.is_ground().into()),
            lineage,
            may_diverge: lineage & Goal::mark(&term) != 0 && !descends(&of.term, &term),
            callers: callers.clone(),
            outlook: None,
            term,
        }
    }

    fn equation(&self, of: &Goal, sides: Term) -> Goal {
        let (born, may_diverge) = (self.steps, of.is_equation);
        Goal { term: sides, is_equation: true, born, may_diverge, outlook: None, ..of.clone() }
    }

    fn leave_unmade(&mut self, call: &Goal) -> bool {
        let mut bindings = Substitution::default();
        for result in call.result_terms().iter().filter_map(Term::as_variable) {
            bindings.bind(result, Value::Expression(Term::indefinite(result.serial)));
        }
        self.learn(&bindings, u64::MAX)
    }

    /// Variables from the serial number `own` on are the rule's, and occur in no other goal.
    /// Tells whether the answer is still free of unmade calls.
    fn learn(&mut self, bindings: &Substitution, own: u64) -> bool {
        let mut is_news = false;
        for (variable, value) in bindings.iter() {
            let is_shown = self.unknowns.contains(&variable);
            if variable.serial < own || self.is_debug {
                let value = bindings.apply_to_value(value);
                if is_shown || self.is_debug {
                    self.bindings = self.bindings.with((variable, value.clone()));
                }
                if variable.serial < own && self.goals.len() > 1 {
                    self.deferred.bind(variable, value);
                }
            }
            is_news |= is_shown;
        }
        if !is_news {
            return true;
        }
        let unknowns = self.unknowns.iter().map(|&it| Term::sequence([Term::Variable(it)]));
        let before = Term::sequence(unknowns);
        let after = bindings.apply(&before);
        self.unknowns.clear();
        let shape = after.shape(&mut self.unknowns);
        if after.size() != before.size() || shape != before.shape(&mut Variables::default()) {
            self.outline = self.outline.and(shape);
        }
        !after.has_indefinite()
    }

    fn conclude(&mut self, ledger: &mut Ledger) -> Move {
        let asked = &self.query.rule.conclusion;
        let answer = self.substitution().apply(asked);
        if answer.size().max(answer.open_size()) > ledger.room as u64 / PART {
            return Move::OutOfMemory;
        }
        let mut earlier = ledger.answers.iter().filter_map(|it| {
            match &(&**it as &dyn Any).downcast_ref::<Process>()?.status {
                Status::Answered(earlier) => Some(earlier),
                _ => None,
            }
        });
        let shape = answer.shape(&mut Variables::default());
        if !ledger.seen.insert(shape.0) || earlier.any(|it| is_instance(&answer, it)) {
            return self.fail(Cause::KnownAnswer, None);
        }
        let is_last = shape == asked.shape(&mut Variables::default());
        let is_general = !answer.is_ground();
        self.status = Status::Answered(answer);
        if is_general && ledger.answers.len() < GENERAL_ANSWERS {
            ledger.answers.push(Arc::new(self.clone()));
        }
        Move::Answer { is_last }
    }
}

/// A term whose parts are shared may take little memory, and yet for ever to walk.
fn exceeds_room(goals: &[Goal], ledger: &Ledger) -> bool {
    bytes_in_use() > ledger.room
        || goals.iter().any(|it| it.term.open_size() > ledger.room as u64 / PART)
}

impl machine::Process for Process {
    fn advance(&mut self, ledger: &mut Ledger) -> Move {
        match self.status {
            Status::Starting => self.go_on(None, ledger),
            Status::Resolved { successor, .. } => self.go_on(successor, ledger),
            Status::Selected(selection) => self.unfold(selection, ledger),
            Status::Taking(selection, choice) => self.take(selection, choice, ledger),
            Status::Failed(..) | Status::Answered(_) => unreachable!("this branch has ended"),
        }
    }

    fn branch(&self, alternative: Option<u32>) -> Arc<dyn machine::Process> {
        let mut copy = self.clone();
        if let (Status::Selected(selection), Some(choice)) = (&self.status, alternative) {
            copy.status = Status::Taking(*selection, choice as usize);
        }
        Arc::new(copy)
    }

    fn answer(&self) -> String {
        match &self.status {
            Status::Answered(answer) => self.query.show_answer(answer),
            _ => String::new(),
        }
    }

    fn depth(&self) -> usize {
        let (goal, callers) = self.focus();
        usize::from(goal.is_some()) + callers.map_or(0, Chain::len)
    }
}

impl fmt::Debug for Process {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.goals.iter().map(|it| &it.term).collect_vec().fmt(f)
    }
}
