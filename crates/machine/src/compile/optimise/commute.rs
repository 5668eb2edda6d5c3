//! Moves what follows an evaluation into the branches of that evaluation.
//!
//! With one branch that has a result, all that follows moves there. With several, a switch on the
//! result is copied to each, where its subject is often known: `if a && b` builds no Boolean.

use rustc_hash::FxHashMap;

use super::{prune::Uses, rename::Renamer};
use crate::{
    Failure,
    arithmetic::Operation,
    code::Head,
    compile::{
        deeper,
        ir::{Arm, Block, Join, Label, Local, Names, Object, Statement, Switch, Tail},
    },
    word::Tag,
};

/// An arm that needs its fields cannot be jumped to. Up to this size it is copied instead.
const LARGEST_COPIED_ARM: usize = 8;
/// The most arms in all copies of one switch.
const MOST_COPIED_ARMS: usize = 64;

/// Whether anything changed.
pub(super) fn commute(body: &mut Block, uses: &Uses, names: &mut Names) -> bool {
    let mut commuter = Commuter { uses, names, tags: FxHashMap::default(), has_changed: false };
    body.visit_blocks(&mut |block| {
        commuter.tags.extend(block.statements.iter().filter_map(|statement| match statement {
            Statement::Allocate(local, Object::Constructor(tag, _)) => Some((*local, *tag)),
            _ => None,
        }));
    });
    commuter.block(body);
    commuter.has_changed
}

struct Commuter<'a> {
    uses: &'a Uses,
    names: &'a mut Names,
    tags: FxHashMap<Local, Tag>,
    has_changed: bool,
}

impl Commuter<'_> {
    /// What is moved or copied here gets its turn in the next round, when `uses` fits it again.
    fn block(&mut self, block: &mut Block) {
        let is_graft = |statement: &mut Statement| match statement {
            Statement::Evaluate(_, inner) => is_branching(inner) && results(inner).len() == 1,
            _ => false,
        };
        let inner = block.statements.iter_mut().filter_map(Statement::block_mut);
        deeper(|| inner.chain(block.tail.branches_mut()).for_each(|it| self.block(it)));
        if let Some(copied) = self.copy_switch(block) {
            self.has_changed = true;
            block.statements.extend(copied.statements);
            block.tail = copied.tail;
        }
        while let Some(index) = block.statements.iter_mut().rposition(is_graft) {
            self.has_changed = true;
            graft(block, index);
        }
    }

    /// If the block ends by evaluating something and switching on it, takes that off its end, and
    /// returns what does the same.
    fn copy_switch(&mut self, block: &mut Block) -> Option<Block> {
        let (Some(Statement::Evaluate(subject, inner)), Tail::Switch(switch)) =
            (block.statements.last_mut(), &mut block.tail)
        else {
            return None;
        };
        if switch.term != *subject || self.uses.of(*subject) != 1 || !is_branching(inner) {
            return None;
        }
        let ends = results(inner);
        let tags: Vec<Option<Tag>> = ends.iter().map(|end| self.tag_of(&end.tail)).collect();
        let is_test =
            |it: &&mut Block| matches!(it.tail, Tail::Arithmetic(Operation::Compare(_), ..));
        let is_useful = tags.iter().any(Option::is_some) || ends.iter().any(is_test);
        let is_copied = |arm: &Arm| arm.fields.iter().any(|&field| self.uses.of(field) > 0);
        let is_affordable = |arm: &Arm| {
            !is_copied(arm)
                || tags.iter().filter(|&&tag| may_take(tag, arm)).count() <= 1
                || arm.body.size() <= LARGEST_COPIED_ARM
        };
        if ends.len() < 2
            || !is_useful
            || ends.len() * switch.arms.len() > MOST_COPIED_ARMS
            || !switch.arms.iter().all(is_affordable)
        {
            return None;
        }

        let shared = switch.arms.iter_mut().filter(|arm| !is_copied(arm)).map(|arm| &mut arm.body);
        let mut targets: Vec<(Label, Block)> = Vec::new();
        for body in shared.chain([&mut switch.default]) {
            let label = self.names.label();
            targets.push((label, std::mem::replace(body, Tail::Jump(label).into())));
        }
        for (end, tag) in ends.into_iter().zip(tags) {
            let term = self.names.local();
            let mut renamer = Renamer::new(self.names, []);
            let arms = switch.arms.iter().filter(|arm| may_take(tag, arm));
            let arms = arms.map(|arm| renamer.arm(arm)).collect();
            let copy =
                Switch { term, matching: switch.matching, arms, default: switch.default.clone() };
            go_on(end, term, Tail::Switch(Box::new(copy)).into());
        }
        let Some(Statement::Evaluate(_, inner)) = block.statements.pop() else { return None };
        Some(targets.into_iter().fold(inner, |body, (label, target)| {
            Tail::Join(Box::new(Join { label, body, target })).into()
        }))
    }

    fn tag_of(&self, tail: &Tail) -> Option<Tag> {
        match tail {
            Tail::Enter(Local::Word(word)) => word.as_constructor(),
            Tail::Enter(local) => self.tags.get(local).copied(),
            _ => None,
        }
    }
}

fn may_take(tag: Option<Tag>, arm: &Arm) -> bool {
    tag.is_none_or(|tag| arm.head == Head::Constructor(tag))
}

fn is_branching(block: &Block) -> bool {
    matches!(block.tail, Tail::Switch(_) | Tail::Join(_) | Tail::Choice(_))
}

/// The innermost branches that have a result.
fn results(block: &mut Block) -> Vec<&mut Block> {
    let (mut unvisited, mut found) = (vec![block], Vec::new());
    while let Some(block) = unvisited.pop() {
        if is_branching(block) {
            unvisited.extend(block.tail.branches_mut());
        } else if !block.tail.is_exit() {
            found.push(block);
        }
    }
    found
}

/// Moves all that follows the statement to the one result of what it evaluates.
fn graft(block: &mut Block, index: usize) {
    let statements = block.statements.split_off(index + 1);
    let tail = std::mem::replace(&mut block.tail, Tail::Fail(Failure::Explicit, None));
    let Some(Statement::Evaluate(local, mut inner)) = block.statements.pop() else {
        unreachable!("only an evaluation has results")
    };
    go_on(results(&mut inner).remove(0), local, Block { statements, tail });
    block.statements.extend(inner.statements);
    block.tail = inner.tail;
}

/// Makes the block put its result in a local, and go on with `rest`.
fn go_on(block: &mut Block, local: Local, rest: Block) {
    let result = std::mem::replace(&mut block.tail, rest.tail);
    block.statements.push(Statement::Evaluate(local, result.into()));
    block.statements.extend(rest.statements);
}
