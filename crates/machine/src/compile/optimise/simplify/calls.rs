//! Calls: known functions and methods, inlining, strict arguments and specialisation.

use haldi_core::Origin;

use super::{Flow, Simplifier};
use crate::{
    compile::{
        ir::{Definition, Local, Object, Statement, Tail},
        optimise::{Summary, demand::Demand, facts::Fact, rename::Renamer},
    },
    symbols::Routine,
    word::RoutineId,
};

/// The size up to which any function is inlined.
const SMALL: usize = 16;
/// What each argument with a known value adds to that.
const KNOWN_ARGUMENT_BONUS: usize = 16;
/// What it adds that the function is a local one, which has few callers.
const LOCAL_BONUS: usize = 80;

impl Simplifier<'_, '_> {
    /// Evaluates the local, and applies it to the arguments if there are any.
    pub(super) fn enter(&mut self, local: Local, arguments: &[Local]) -> Flow<Tail> {
        let term = self.resolve(local);
        if let Some(body) = self.postponed.remove(&term) {
            return self.block(body, arguments);
        }
        match self.facts.of(term) {
            _ if arguments.is_empty() => Ok(Tail::Enter(term)),
            Some(Fact::Partial(routine, given)) => {
                self.round.has_changed = true;
                self.call(routine, [&given, arguments].concat())
            }
            _ => Ok(Tail::Apply(term, self.operands(arguments))),
        }
    }

    /// With any number of arguments.
    pub(super) fn call(&mut self, routine: RoutineId, arguments: Vec<Local>) -> Flow<Tail> {
        let arity = self.session.symbols.arity(routine);
        if arguments.len() < arity {
            let (local, given) = (self.names.local(), self.operands(&arguments));
            return Ok(Tail::Enter(self.allocate(local, Object::partial(routine, given))));
        }
        if let Some(slot) = self.session.member_slot(routine) {
            let dictionary = self.subject(arguments[0])?;
            if let Some(Fact::Constructor(tag, context)) = self.facts.of(dictionary)
                && self.spend(1)
            {
                let member = self.session.symbols.member(tag, slot);
                return self.call(member, [&context, &arguments[1..]].concat());
            }
        }
        if let Some(summary) = self.session.summary(routine)
            && self.is_worth_inlining(routine, &summary, &arguments)
            && self.spend(summary.size)
        {
            return self.inline(&summary.definition, &arguments);
        }

        let on_argument = |it: &Demand<usize>| Demand { term: arguments[it.term], level: it.level };
        let demands: Vec<_> = self.session.demands(routine).iter().map(on_argument).collect();
        self.anticipate(&demands)?;
        let mut arguments = self.operands(&arguments);
        if let Some((pattern, open)) = self.session.pattern(routine, &arguments, &self.facts) {
            self.round.could_specialise = true;
            if self.specialises {
                self.round.has_changed = true;
                return Ok(Tail::Call(self.session.specialisation(pattern, open.len()), open));
            }
        }
        let further = arguments.split_off(arity);
        self.apply_result(Tail::Call(routine, arguments), &further)
    }

    pub(super) fn apply_result(&mut self, call: Tail, arguments: &[Local]) -> Flow<Tail> {
        if arguments.is_empty() {
            return Ok(call);
        }
        let function = self.names.local();
        self.bind_result(function, call)?;
        self.enter(function, arguments)
    }

    /// Takes from the budget, which ends any recursion that inlining did not see coming.
    fn spend(&mut self, size: usize) -> bool {
        let Some(left) = self.budget.checked_sub(size) else { return false };
        (*self.budget, self.round.has_changed) = (left, true);
        true
    }

    fn is_worth_inlining(
        &self,
        routine: RoutineId,
        summary: &Summary,
        arguments: &[Local],
    ) -> bool {
        let is_known = |&&local: &&Local| {
            matches!(
                self.facts.of(self.resolve(local)),
                Some(Fact::Constructor(..) | Fact::Partial(..))
            )
        };
        let symbols = &self.session.symbols;
        let is_local = matches!(symbols.routine(self.session.owner(routine)), &Routine::Function(id)
            if matches!(symbols.program.function(id).origin, Origin::Local | Origin::Lambda | Origin::FlexibleCase));
        let largest = SMALL
            + KNOWN_ARGUMENT_BONUS * arguments.iter().filter(is_known).count()
            + LOCAL_BONUS * usize::from(is_local);
        !summary.is_recursive && summary.size <= largest
    }

    fn inline(&mut self, callee: &Definition, arguments: &[Local]) -> Flow<Tail> {
        let (arguments, further) = arguments.split_at(callee.parameters.len());
        let parameters = self.names.locals(arguments.len());
        let replacements = callee.parameters.iter().copied().zip(parameters.iter().copied());
        let mut body = Renamer::new(self.names, replacements).block(&callee.body);
        self.uses.add(&mut body);
        // The callee may use an argument any number of times, so a postponed one is judged anew.
        let mut thunks = Vec::new();
        for (parameter, &argument) in parameters.into_iter().zip(arguments) {
            let argument = self.resolve(argument);
            match self.postponed.remove(&argument) {
                Some(thunk) => thunks.push(Statement::Allocate(parameter, Object::thunk(thunk))),
                None => drop(self.aliases.insert(parameter, argument)),
            }
        }
        body.statements.splice(0..0, thunks);
        self.block(body, further)
    }
}
