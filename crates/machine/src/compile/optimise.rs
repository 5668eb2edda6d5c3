//! Makes a routine's intermediate form faster, with what is known of the routines that it calls.
//!
//! Small passes take turns until nothing changes: [`prune`] drops what is unused, [`commute`] moves
//! a test to where its subject is known, and [`simplify`] inlines, folds and [`specialise`]s.
//!
//! **Invariant:** whatever could be observed happens in the order of unoptimised code: evaluating
//! an unknown term, waiting, choosing, failing, raising and effects. The answers and their order
//! are therefore the same. A program may only get past an endless loop that does none of these.

mod commute;
mod demand;
mod facts;
mod fuse;
mod prune;
mod rename;
mod simplify;
mod specialise;

use std::sync::Arc;

use haldi_core::Body;
use rustc_hash::FxHashMap;

use self::{demand::Demand, simplify::Simplifier, specialise::Specialisations};
use super::{
    deeper,
    ir::{Block, Definition, Local, Mention, Object, Statement, Tail},
    translate,
};
use crate::{
    Mode,
    symbols::{Routine, Symbols},
    word::{RoutineId, Word},
};

/// A larger definition is mostly a table, and runs as it was translated.
const LARGEST_OPTIMISED: usize = 2000;
/// A larger one is not looked at before it is entered, nor specialised.
const LARGEST_CALLEE: usize = 300;
/// How many callees may be optimised for the sake of one routine, and how many within each other.
const MOST_CALLEES: usize = 200;
const DEEPEST_CALLEE: usize = 24;
/// How much code may be inlined into one definition.
const INLINING_BUDGET: usize = 1500;
const MOST_ROUNDS: usize = 8;

#[derive(Default)]
pub(crate) struct Optimiser {
    /// `None` for what is not worth a look from its callers.
    originals: FxHashMap<RoutineId, Option<Arc<Definition>>>,
    summaries: FxHashMap<RoutineId, Arc<Summary>>,
    specialisations: Specialisations,
}

/// What the callers of a routine know of it.
struct Summary {
    definition: Definition,
    size: usize,
    is_recursive: bool,
    /// What it does first with its parameters, which are given by index.
    demands: Vec<Demand<usize>>,
}

/// The work on one routine, and on the callees that it needs to know.
struct Session<'a> {
    optimiser: &'a mut Optimiser,
    symbols: &'a mut Symbols,
    /// The routines being optimised, each with its demands as far as they are known.
    open: Vec<(RoutineId, Vec<Demand<usize>>)>,
    callees_left: usize,
}

impl Optimiser {
    pub(super) fn routine(&mut self, symbols: &mut Symbols, id: RoutineId) -> Definition {
        // A summary was made with less knowledge of its callees, so it gets another turn.
        let summarised = self.summaries.get(&id).map(|summary| summary.definition.clone());
        let mut session =
            Session { optimiser: self, symbols, open: Vec::new(), callees_left: MOST_CALLEES };
        let definition = summarised.unwrap_or_else(|| session.translate(id));
        if definition.body.size() > LARGEST_OPTIMISED || has_notes(&definition.body) {
            return definition;
        }
        let mut definition = session.optimise(id, definition).definition.clone();
        let uses = prune::prune(&mut definition.body);
        fuse::fuse(&mut definition.body, &uses);
        definition
    }
}

impl Session<'_> {
    fn translate(&mut self, id: RoutineId) -> Definition {
        let known = self.optimiser.originals.get(&id).cloned().flatten();
        (known.map(Arc::unwrap_or_clone))
            .or_else(|| self.specialised_definition(id))
            .unwrap_or_else(|| translate::routine(self.symbols, id, Mode::Optimised))
    }

    /// The unoptimised definition of a routine that its callers may look into.
    fn original(&mut self, id: RoutineId) -> Option<Arc<Definition>> {
        if let Some(known) = self.optimiser.originals.get(&id) {
            return known.clone();
        }
        let is_opaque = matches!(self.symbols.routine(id), Routine::Builtin(_) | Routine::Runtime)
            || self.member_slot(id).is_some();
        let definition = (!is_opaque)
            .then(|| Arc::new(self.translate(id)))
            .filter(|it| it.body.size() <= LARGEST_CALLEE && !has_notes(&it.body));
        self.optimiser.originals.insert(id, definition.clone());
        definition
    }

    /// The slot that the routine selects from a dictionary, if that is all it does.
    fn member_slot(&self, id: RoutineId) -> Option<u32> {
        let &Routine::Function(function) = self.symbols.routine(id) else { return None };
        match self.symbols.program.function(function).body {
            Body::Member(slot) => Some(slot),
            Body::Rules(_) | Body::External => None,
        }
    }

    fn summary(&mut self, id: RoutineId) -> Option<Arc<Summary>> {
        if self.open.iter().any(|(open, _)| *open == id) {
            return None;
        }
        if let Some(summary) = self.optimiser.summaries.get(&id) {
            return Some(summary.clone());
        }
        if self.callees_left == 0 || self.open.len() > DEEPEST_CALLEE {
            return None;
        }
        let definition = Definition::clone(&*self.original(id)?);
        self.callees_left -= 1;
        Some(deeper(|| self.optimise(id, definition)))
    }

    /// What the routine is known to do first. Asking does no work.
    fn demands(&self, id: RoutineId) -> &[Demand<usize>] {
        let open = self.open.iter().find(|(open, _)| *open == id).map(|(_, demands)| demands);
        open.or_else(|| Some(&self.optimiser.summaries.get(&id)?.demands)).map_or(&[], |it| it)
    }

    fn optimise(&mut self, id: RoutineId, mut definition: Definition) -> Arc<Summary> {
        self.open.push((id, Vec::new()));
        let mut budget = INLINING_BUDGET;
        self.settle(&mut definition, &mut budget);
        let demands = demand::of_routine(self, id, &definition);
        let is_recursive = mentions(&definition.body, id);
        if is_recursive && !demands.is_empty() {
            self.open.last_mut().expect("it was pushed above").1.clone_from(&demands);
            self.settle(&mut definition, &mut budget);
        }
        self.open.pop();
        let size = definition.body.size();
        let summary = Arc::new(Summary { definition, size, is_recursive, demands });
        self.optimiser.summaries.insert(id, summary.clone());
        summary
    }

    /// Calls are specialised only when nothing else changes, because then most is known of them.
    fn settle(&mut self, definition: &mut Definition, budget: &mut usize) {
        let Definition { body, names, .. } = definition;
        let mut specialises = false;
        for round in 1..=2 * MOST_ROUNDS {
            let mut uses = prune::prune(body);
            let has_commuted = commute::commute(body, &uses, names);
            if has_commuted {
                uses = prune::prune(body);
            }
            let round = Simplifier::new(self, names, uses, budget)
                .run(body, specialises || round >= MOST_ROUNDS);
            let is_stable = !has_commuted && !round.has_changed;
            if is_stable && (specialises || !round.could_specialise) {
                break;
            }
            specialises = is_stable;
        }
        prune::prune(body);
    }
}

fn has_notes(body: &Block) -> bool {
    let mut found = false;
    body.visit_blocks(&mut |block| {
        found |= block.statements.iter().any(|it| matches!(it, Statement::Note(_)));
    });
    found
}

fn mentions(body: &Block, routine: RoutineId) -> bool {
    let is_partial = |it: &Statement| matches!(it, Statement::Allocate(_, Object::Partial(id, _)) if *id == routine);
    let mut found = false;
    body.visit_blocks(&mut |block| {
        found |= matches!(block.tail, Tail::Call(id, _) if id == routine)
            || block.statements.iter().any(is_partial);
    });
    let constant = (Mention::Use, Local::Word(Word::function(routine)));
    body.visit(&mut |mention, local| found |= (mention, local) == constant);
    found
}
