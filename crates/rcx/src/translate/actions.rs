//! The actions of a rule: one after the other in place, or else in a loop.

use super::{
    Exit, Function, Subject, Translator,
    storage::{Lifetime, Padding},
    value::{Node, Value},
};
use crate::{
    flow::Block,
    problem::{Problem, Reason},
    shape::Head,
};

/// A list that the compiler is still following here has no end.
const LONGEST: usize = 300;

impl<'a> Translator<'a, '_> {
    pub(super) fn perform_all(
        &mut self,
        at: Block,
        actions: &Value<'a>,
        done: usize,
    ) -> Option<Block> {
        if done > LONGEST {
            return self.refuse(Reason::UnboundedActions);
        }
        if let Value::Stored(shape, _) = actions
            && shape.variants().iter().any(|it| matches!(it.head, Head::Code(_)))
        {
            return self.perform_in_loop(at, actions);
        }
        let (mut ends, rests) = self.perform_first(at, actions);
        for (at, rest) in rests {
            ends.extend(self.nested(|this| this.perform_all(at, &rest, done + 1)));
        }
        self.body.flow.join(ends)
    }

    /// The paths on which the list is empty, and the others with what is left of it.
    fn perform_first(&mut self, at: Block, actions: &Value<'a>) -> (Vec<Block>, Vec<Exit<'a>>) {
        let (mut ends, mut rests, rule) = (Vec::new(), Vec::new(), self.origin);
        for (at, list) in self.each_case(at, actions) {
            let [action, rest] = &list.fields[..] else {
                ends.push(at);
                continue;
            };
            let cases = self.each_case(at, action).into_iter();
            let paths = cases.filter_map(|(at, action)| self.perform(at, &action)).collect();
            self.origin = rule;
            rests.extend(self.body.flow.join(paths).map(|at| (at, rest.clone())));
        }
        (ends, rests)
    }

    /// For a list that is made at run time, such as `map Deq mailbox`.
    fn perform_in_loop(&mut self, at: Block, actions: &Value<'a>) -> Option<Block> {
        let index = self.specialise(Subject::Actions, vec![actions.shape()])?;
        if !self.output.functions.contains_key(&index) {
            self.write_loop(index);
        }
        let (at, place) = self.store_actions(at, actions, index)?;
        self.push(at, format!("{}({place});", self.output.functions.get(&index)?.name));
        Some(at)
    }

    fn write_loop(&mut self, index: usize) {
        let shape = self.knowledge.signatures[index].arguments[0].clone();
        let (body, ()) = self.write_body(|this| {
            let actions = Value::Stored(shape.clone(), "actions".into());
            let (ends, rests) = this.perform_first(Block::ENTRY, &actions);
            // A later pass may yet find an end, so this is no reason to give up.
            if ends.is_empty() {
                let span = this.origin.span;
                this.output.problems.insert(Problem { span, reason: Reason::UnboundedActions });
            }
            ends.into_iter().for_each(|at| this.body.flow.leave(at, "HR_RETURN(0);".to_owned()));
            for (at, rest) in rests {
                let rest = this.postpone_part(at, &rest, Lifetime::Step, 0);
                if let Some((at, place)) =
                    rest.and_then(|(at, it)| this.store_actions(at, &it, index))
                {
                    this.push(at, format!("actions = {place};"));
                    this.body.flow.start_again(at);
                }
            }
        });
        let name = format!("f{}_perform", self.output.functions.len() + 1);
        let ty = self.output.structs.name(self.catalog, &shape);
        let heading = format!("static word {name}({ty} actions)");
        self.output.functions.insert(index, Function { name, heading, body });
    }

    /// Makes room for the list in the argument of a loop, and returns it as such an argument.
    fn store_actions(
        &mut self,
        at: Block,
        list: &Value<'a>,
        index: usize,
    ) -> Option<(Block, String)> {
        let old = self.knowledge.signatures[index].arguments[0].clone();
        let shape = self.widen(&old, &list.shape())?;
        self.knowledge.signatures[index].arguments[0] = shape.clone();
        let place = self.variable(&shape);
        let at = self.store(at, list, &shape, &place, Padding::Any)?;
        Some((at, if place.is_empty() { "0".to_owned() } else { place }))
    }

    fn perform(&mut self, at: Block, action: &Node<'a>) -> Option<Block> {
        self.look_at(action);
        let argument = action.fields.first()?;
        match self.catalog.name(action.head).as_str() {
            "Send" => {
                let commands = self.each_case(at, argument).into_iter();
                let paths = commands.filter_map(|(at, command)| self.send(at, &command)).collect();
                self.body.flow.join(paths)
            }
            "Set" => self.set_state(at, argument),
            _ => self.with_message(at, argument, "hr_dequeue"),
        }
    }

    fn send(&mut self, at: Block, command: &Node<'a>) -> Option<Block> {
        let (at, port) = self.word(at, command.fields.first()?)?;
        let (at, setting) = self.word(at, command.fields.get(1)?)?;
        let what =
            if self.catalog.name(command.head) == "MotorDir" { "direction" } else { "speed" };
        self.push(at, format!("hr_motor_{what}({port}, {setting});"));
        Some(at)
    }

    fn set_state(&mut self, at: Block, state: &Value<'a>) -> Option<Block> {
        if let Some(reason) = &self.entry.state_refusal {
            self.refuse::<()>(reason.clone());
            return Some(at);
        }
        let (at, state) = self.normalize(at, state)?;
        let (at, state) = self.freeze(at, &state, Lifetime::Lasting)?;
        let shape = self.widen(&self.knowledge.state.clone(), &state.shape())?;
        self.knowledge.state = shape.clone();
        self.store(at, &state, &shape, "hr_state", Padding::Any)
    }

    /// Calls a function of the runtime with the address of a message.
    pub(super) fn with_message(
        &mut self,
        at: Block,
        message: &Value<'a>,
        function: &str,
    ) -> Option<Block> {
        let (at, message) = self.normalize(at, message)?;
        let (at, message) = self.freeze(at, &message, Lifetime::Lasting)?;
        let shape = self.widen(&self.knowledge.message.clone(), &message.shape())?;
        self.knowledge.message = shape.clone();
        let place = self.body.flow.variable("hr_message_t");
        if shape.words() != 1 {
            self.push(at, format!("{place} = hr_blank_message;"));
        }
        let at = self.store(at, &message, &shape, &place, Padding::Kept)?;
        self.push(at, format!("{function}(&{place});"));
        Some(at)
    }
}
