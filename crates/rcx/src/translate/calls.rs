//! Calls, and whether each is written in place.

use std::rc::Rc;

use haldi_core::{Body, FunId, Program};

use super::{
    Exit, Translator,
    primitives::Primitive,
    value::{Call, Choice, Env, Value},
};
use crate::{
    catalog::{Callee, Code, Origin},
    flow::Block,
    problem::Reason,
    shape::Head,
};

/// A recursion on known values is unrolled this far, and is otherwise left to run time.
const DEEPEST_UNROLLING: usize = 64;

/// A function of the user's becomes one in C once its copies have this many blocks in all.
const MOST_COPIED_BLOCKS: usize = 60;

#[derive(Default)]
pub(super) struct Expansions {
    /// The blocks of all copies but the largest, which a C function would need too.
    copied: usize,
    largest: usize,
}

impl<'a> Translator<'a, '_> {
    pub(super) fn apply(
        &mut self,
        at: Block,
        function: &Value<'a>,
        arguments: &[Value<'a>],
        caller: Option<&Env<'a>>,
    ) -> Vec<Exit<'a>> {
        let mut exits = Vec::new();
        for (at, node) in self.each_case(at, function) {
            if let Head::Code(id) = node.head
                && let (Code::Partial(callee), made) = self.catalog.code(id)
            {
                let origin = if made.span.is_some() { made } else { self.origin };
                let all = node.fields.iter().chain(arguments).cloned().collect();
                exits.extend(self.nested(|this| this.call(at, callee, all, caller, origin)));
            }
        }
        exits
    }

    /// With too few arguments, enough, or more.
    pub(super) fn call(
        &mut self,
        at: Block,
        callee: Callee,
        mut arguments: Vec<Value<'a>>,
        caller: Option<&Env<'a>>,
        origin: Origin,
    ) -> Vec<Exit<'a>> {
        let Some(arity) = self.arity(callee) else { return Vec::new() };
        if arguments.len() < arity {
            let head = self.catalog.partial(callee, arguments.len(), origin);
            return vec![(at, Value::node(head, arguments, origin))];
        }
        let more = arguments.split_off(arity);
        let exits = match callee {
            Callee::Constructor(id) => {
                vec![(at, Value::node(Head::Constructor(id), arguments, origin))]
            }
            Callee::Function(id) => self.call_function(at, id, &arguments, caller, origin),
        };
        if more.is_empty() {
            return exits;
        }
        exits
            .into_iter()
            .flat_map(|(at, function)| self.apply(at, &function, &more, caller))
            .collect()
    }

    fn arity(&mut self, callee: Callee) -> Option<usize> {
        let function = match callee {
            Callee::Constructor(id) => return Some(self.catalog.constructor(id).arity as usize),
            Callee::Function(id) => self.catalog.function(id),
        };
        match (Primitive::of(self.catalog, function), &function.body) {
            (Some(primitive), _) => Some(function.hidden as usize + primitive.arity()),
            (None, Body::Rules(rules)) => Some(rules[0].patterns.len()),
            (None, Body::Member(_)) => Some(1),
            (None, Body::External) => self.refuse(Reason::of_external(&function.name)),
        }
    }

    fn call_function(
        &mut self,
        at: Block,
        id: FunId,
        arguments: &[Value<'a>],
        caller: Option<&Env<'a>>,
        origin: Origin,
    ) -> Vec<Exit<'a>> {
        let function = self.catalog.function(id);
        if let Some(primitive) = Primitive::of(self.catalog, function) {
            return self.primitive(at, primitive, &arguments[function.hidden as usize..]);
        }
        if let Body::Member(slot) = function.body {
            let mut exits = Vec::new();
            for (at, dictionary) in self.each_case(at, &arguments[0]) {
                let Head::Constructor(instance) = dictionary.head else { continue };
                let member = Callee::Function(self.catalog.program.member(instance, slot));
                exits.extend(self.call(at, member, dictionary.fields.clone(), caller, origin));
            }
            return exits;
        }
        let creator = caller.map(|env| (env.call.clone(), env.choice));
        let call = Call { function: id, creator, blocks: self.body.flow.size() };
        if !self.is_written_in_place(&call) {
            return self.call_in_c(at, id, arguments, origin);
        }
        let (before, fuel) = (call.blocks, self.knowledge.fuel);
        let exits = self.first_rule(at, arguments, &Env::new(call, origin));
        self.count_copy(id, self.body.flow.size() - before, fuel - self.knowledge.fuel, &exits);
        exits
    }

    /// A recursive call is, as long as the recursion follows what the compiler knows.
    fn is_written_in_place(&mut self, call: &Call) -> bool {
        if self.knowledge.outlined.contains(&call.function) {
            return false;
        }
        let mut earlier = std::iter::successors(call.creator.as_ref(), |it| it.0.creator.as_ref())
            .filter(|(creator, _)| creator.function == call.function);
        let Some((latest, choice)): Option<&(Rc<Call>, Choice)> = earlier.next() else {
            return true;
        };
        if earlier.count() >= DEEPEST_UNROLLING {
            self.knowledge.outlined.insert(call.function);
            return false;
        }
        latest.blocks == call.blocks || *choice == Choice::Static
    }

    /// Keeps a program from growing with the number of paths through its calls.
    fn count_copy(&mut self, id: FunId, blocks: usize, fuel: usize, exits: &[Exit<'a>]) {
        const FUEL_PER_BLOCK: usize = 1000;
        let is_plain = |head| match head {
            Head::Constructor(id) => {
                self.catalog.is_enumerated(id) && !self.catalog.is(head, "Terminate")
            }
            _ => !matches!(head, Head::Code(_)),
        };
        let has_plain_result = exits.iter().all(|(_, value)| match value {
            Value::Node(node) => is_plain(node.head),
            _ => !value.shape().contains(&|head| !is_plain(head)),
        });
        let is_own = self.catalog.function(id).span.is_some_and(|span| self.catalog.is_own(span));
        if !(is_own && has_plain_result) || exits.is_empty() {
            return;
        }
        let cost = blocks + fuel / FUEL_PER_BLOCK;
        let expansions = self.expansions.entry(id).or_default();
        expansions.copied += cost.min(expansions.largest);
        expansions.largest = cost.max(expansions.largest);
        if expansions.copied > MOST_COPIED_BLOCKS {
            self.knowledge.outlined.insert(id);
        }
    }
}
