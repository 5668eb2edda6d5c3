//! Drops the objects that nothing uses, and counts the uses of the rest.

use rustc_hash::FxHashMap;

use crate::compile::{
    deeper,
    ir::{Block, Label, Local, Mention, Statement, Tail},
};

#[derive(Debug, Default)]
pub(super) struct Uses {
    locals: FxHashMap<Local, u32>,
    labels: FxHashMap<Label, u32>,
}

impl Uses {
    pub(super) fn of(&self, local: Local) -> u32 {
        self.locals.get(&local).copied().unwrap_or(0)
    }

    pub(super) fn of_label(&self, label: Label) -> u32 {
        self.labels.get(&label).copied().unwrap_or(0)
    }

    fn count(&mut self, mention: Mention, local: Local) {
        if mention == Mention::Use {
            *self.locals.entry(local).or_default() += 1;
        }
    }

    /// Goes backward, so that an object's last user is gone before the object is judged.
    pub(super) fn add(&mut self, block: &mut Block) {
        deeper(|| {
            self.add_tail(&mut block.tail);
            block.statements.reverse();
            block.statements.retain_mut(|statement| self.add_statement(statement));
            block.statements.reverse();
        });
    }

    fn add_statement(&mut self, statement: &mut Statement) -> bool {
        if matches!(statement, Statement::Allocate(local, _) if self.of(*local) == 0) {
            return false;
        }
        match statement.block_mut() {
            Some(block) => self.add(block),
            None => statement.visit(&mut |mention, local| self.count(mention, local)),
        }
        true
    }

    fn add_tail(&mut self, tail: &mut Tail) {
        match tail {
            // Only a debugger asks what it was that did not match.
            Tail::Fail(_, subject) => *subject = None,
            Tail::Jump(label) => *self.labels.entry(*label).or_default() += 1,
            Tail::Switch(switch) => self.count(Mention::Use, switch.term),
            Tail::Join(_) | Tail::Choice(_) => {}
            _ => tail.visit(&mut |mention, local| self.count(mention, local)),
        }
        tail.branches_mut().into_iter().for_each(|branch| self.add(branch));
    }
}

pub(super) fn prune(body: &mut Block) -> Uses {
    let mut uses = Uses::default();
    uses.add(body);
    uses
}
