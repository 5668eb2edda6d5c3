//! Switches, comparisons and choices.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::{Destination, Emitter};
use crate::{
    arithmetic::{Comparison, Operation},
    code::{Head, Instruction, Location, Pc, Table},
    compile::ir::{Arm, Block, Local, Statement, Switch, Tail},
    heap::Constant,
    word::{Tag, Word},
};

const MOST_ARMS_WITH_A_GUESS: usize = 2;

/// A comparison whose result is switched on at once.
pub(super) struct Test<'ir> {
    comparison: Comparison,
    operands: [Local; 2],
    switch: &'ir Switch,
}

impl<'ir> Test<'ir> {
    pub(super) fn at_end_of(block: &'ir Block) -> Option<Self> {
        let (Some(Statement::Evaluate(result, inner)), Tail::Switch(switch)) =
            (block.statements.last(), &block.tail)
        else {
            return None;
        };
        let Tail::Arithmetic(Operation::Compare(comparison), left, right) = inner.tail else {
            return None;
        };
        let is_fused = inner.statements.is_empty() && switch.term == *result;
        is_fused.then_some(Test { comparison, operands: [left, right], switch })
    }
}

impl<'ir> Emitter<'_, 'ir> {
    pub(super) fn test(
        &mut self,
        Test { comparison, operands, switch }: Test<'ir>,
        destination: Destination,
    ) {
        self.guard(&operands);
        let top = self.top;
        let jump = self.jump_unless(comparison, operands);
        let jump = self.push(jump);
        self.top = top;
        for tag in [Tag::TRUE, Tag::FALSE] {
            if tag == Tag::FALSE {
                self.land([jump]);
            }
            self.locations.insert(switch.term, Location::Word(Word::constructor(tag)));
            let arm = switch.arms.iter().find(|arm| arm.head == Head::Constructor(tag));
            self.block(arm.map_or(&switch.default, |arm| &arm.body), destination);
        }
    }

    /// Its target is yet to be filled in.
    pub(super) fn jump_unless(
        &mut self,
        comparison: Comparison,
        [left, right]: [Local; 2],
    ) -> Instruction {
        let (comparison, left, right) = match self.small(left) {
            Some(_) => (comparison.reversed(), right, left),
            None => (comparison, left, right),
        };
        let (left, target) = (self.register(left), Pc::MAX);
        match self.small(right) {
            Some(right) => Instruction::JumpUnlessSmall { comparison, left, right, target },
            None => {
                Instruction::JumpUnless { comparison, left, right: self.register(right), target }
            }
        }
    }

    pub(super) fn switch(&mut self, switch: &'ir Switch, destination: Destination) {
        self.guard(&[switch.term]);
        let term = self.register(switch.term);
        let fields = self.top;
        let mut arms: Vec<_> = switch.arms.iter().enumerate().collect();
        if self.optimises {
            // A recursion over data mostly meets the constructor with the most fields.
            arms.sort_by_key(|(_, arm)| Reverse(arm.fields.len()));
        }
        if let [(_, Arm { head: Head::Constructor(tag), .. }), others @ ..] = &arms[..]
            && others.len() < MOST_ARMS_WITH_A_GUESS
            && self.optimises
        {
            self.push(Instruction::Expect { term, fields, tag: *tag });
        }
        let at = self.push(Instruction::SwitchLiteral { term, table: u32::MAX });
        let mut cases: Vec<_> = switch.arms.iter().map(|arm| (arm.head.clone(), Pc::MAX)).collect();
        for (index, arm) in arms {
            cases[index].1 = self.code.next_pc();
            let locations = (fields..).map(Location::Register);
            self.locations.extend(arm.fields.iter().copied().zip(locations));
            self.top = fields + arm.fields.len() as u32;
            self.block(&arm.body, destination);
        }
        let default = self.code.next_pc();
        self.top = fields;
        self.block(&switch.default, destination);

        let table = self.code.tables.len() as u32;
        self.code.instructions[at as usize] = match cases.first() {
            Some((Head::Constructor(_), _)) => Instruction::Switch { term, fields, table },
            _ => Instruction::SwitchLiteral { term, table },
        };
        self.code.tables.push(jump_table(switch, cases, default));
    }

    pub(super) fn choice(&mut self, blocks: &'ir [Block], destination: Destination) {
        let (to, alternatives) = (self.top, blocks.len() as u32);
        self.define(to, Instruction::Fork { to, alternatives });
        self.push(Instruction::Pick { index: to, alternatives });
        self.top = to;
        let jumps: Vec<Pc> = blocks.iter().map(|_| self.jump()).collect();
        for (jump, block) in jumps.into_iter().zip(blocks) {
            self.land([jump]);
            self.block(block, destination);
        }
    }
}

fn jump_table(switch: &Switch, cases: Vec<(Head, Pc)>, default: Pc) -> Table {
    let tags = cases.iter().filter_map(|(head, _)| match head {
        Head::Constructor(Tag(tag)) => Some(*tag),
        Head::Literal(_) => None,
    });
    let first_tag = tags.clone().min().unwrap_or(0);
    let mut by_tag = vec![default; tags.max().map_or(0, |last| (last - first_tag + 1) as usize)];
    let mut by_word = FxHashMap::default();
    for (head, target) in &cases {
        match head {
            Head::Constructor(Tag(tag)) => by_tag[(tag - first_tag) as usize] = *target,
            Head::Literal(Constant::Word(word)) => drop(by_word.insert(*word, *target)),
            Head::Literal(_) => {}
        }
    }
    Table { matching: switch.matching, cases, default, by_tag, first_tag, by_word }
}
