//! Switches and joins.

use super::{Flow, Simplifier};
use crate::{
    Failure,
    compile::{
        ir::{Arm, Block, Join, Label, Local, Switch, Tail},
        optimise::demand,
    },
};

/// The target of a join whose body is being simplified.
pub(super) struct Target {
    /// Gone once it has taken the place of its only jump.
    block: Option<Block>,
    /// Where its result goes: the nesting, and the number of further arguments.
    context: (u32, usize),
    is_jumped_to: bool,
}

impl Simplifier<'_, '_> {
    pub(super) fn switch(&mut self, mut switch: Switch, further: &[Local]) -> Flow<Tail> {
        let term = self.subject(switch.term)?;
        if let Some((head, values)) = self.facts.head(term) {
            self.round.has_changed = true;
            let Some(arm) = switch.arms.into_iter().find(|arm| arm.head == head) else {
                return self.block(switch.default, further);
            };
            self.aliases.extend(arm.fields.into_iter().zip(values));
            return self.block(arm.body, further);
        }
        if demand::is_exhaustive(self.session.symbols, &switch) {
            switch.default = Tail::Fail(Failure::NoRule, None).into();
        }

        let (further, mark) = (self.operands(further), self.facts.mark());
        self.facts.note_bound(term);
        let arm = |Arm { head, fields, body }| {
            let mark = self.facts.mark();
            self.facts.note_match(term, &head, &fields);
            let body = self.branch(body, &further);
            self.facts.forget_since(mark);
            Arm { head, fields, body }
        };
        let arms = switch.arms.into_iter().map(arm).collect();
        let default = self.branch(switch.default, &further);
        self.facts.forget_since(mark);
        Ok(Tail::Switch(Box::new(Switch { term, matching: switch.matching, arms, default })))
    }

    pub(super) fn join(&mut self, Join { label, body, target }: Join, further: &[Local]) -> Tail {
        let further = self.operands(further);
        let context = (self.nesting, further.len());
        self.targets.insert(label, Target { block: Some(target), context, is_jumped_to: false });
        let body = self.branch(body, &further);
        match self.targets.remove(&label) {
            Some(Target { block: Some(target), is_jumped_to: true, .. }) => {
                Tail::Join(Box::new(Join { label, body, target: self.branch(target, &further) }))
            }
            _ => {
                self.round.has_changed = true;
                self.statements.extend(body.statements);
                body.tail
            }
        }
    }

    pub(super) fn jump(&mut self, label: Label, further: &[Local]) -> Flow<Tail> {
        let is_only = self.uses.of_label(label) == 1;
        let target = self.targets.get_mut(&label).expect("a jump is inside its join");
        if let Some(Block { statements, tail: failure @ Tail::Fail(..) }) = &target.block
            && statements.is_empty()
        {
            return Err(failure.clone());
        }
        let is_in_place = is_only && target.context == (self.nesting, further.len());
        if let Some(block) = target.block.take_if(|_| is_in_place) {
            return self.block(block, further);
        }
        target.is_jumped_to = true;
        Err(Tail::Jump(label))
    }
}
