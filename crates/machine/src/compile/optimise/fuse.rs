//! Puts a comparison right before the switch that alone uses it, where the two become one jump.

use super::prune::Uses;
use crate::{
    arithmetic::Operation,
    compile::{
        deeper,
        ir::{Block, Statement, Tail},
    },
};

pub(super) fn fuse(block: &mut Block, uses: &Uses) {
    let mut statements: Vec<Statement> = Vec::with_capacity(block.statements.len());
    for mut statement in block.statements.drain(..) {
        if let Statement::Evaluate(_, Block { statements: inner, tail: Tail::Switch(switch) }) =
            &mut statement
            && inner.is_empty()
            && uses.of(switch.term) == 1
        {
            inner.extend(statements.pop_if(|last| {
                matches!(last, Statement::Evaluate(result, test)
                    if *result == switch.term && matches!(test.tail, Tail::Arithmetic(Operation::Compare(_), ..)))
            }));
        }
        statements.push(statement);
    }
    block.statements = statements;
    let inner = block.statements.iter_mut().filter_map(Statement::block_mut);
    deeper(|| inner.chain(block.tail.branches_mut()).for_each(|it| fuse(it, uses)));
}
