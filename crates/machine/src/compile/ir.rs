//! The compiler's intermediate form: every operand is a variable, and every allocation and
//! evaluation is a statement.
//!
//! **Invariant:** within a definition, each local and each label is bound once.

use haldi_core::{FunId, Matching, QualifiedName, Span, VarId};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::deeper;
use crate::{
    Failure,
    arithmetic::Operation,
    code::{Head, Mark, Role},
    heap::Constant,
    host::HostFunction,
    symbols::DelayedCall,
    word::{RoutineId, Tag, Word},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Local {
    Numbered(u32),
    /// A constant that the optimiser has put in a variable's place. Nothing binds it.
    Word(Word),
}

impl Local {
    pub(super) fn as_word(self) -> Option<Word> {
        match self {
            Local::Numbered(_) => None,
            Local::Word(word) => Some(word),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Label(pub(super) u32);

/// Hands out the locals and labels of one definition.
#[derive(Debug, Clone, Default)]
pub(super) struct Names(u32);

impl Names {
    pub(super) fn local(&mut self) -> Local {
        Local::Numbered(self.label().0)
    }

    pub(super) fn locals(&mut self, count: usize) -> Vec<Local> {
        (0..count).map(|_| self.local()).collect()
    }

    pub(super) fn label(&mut self) -> Label {
        self.0 += 1;
        Label(self.0 - 1)
    }
}

#[derive(Debug, Clone)]
pub(super) struct Definition {
    pub(super) parameters: Vec<Local>,
    pub(super) body: Block,
    pub(super) names: Names,
}

/// Computes a head normal form.
#[derive(Debug, Clone)]
pub(super) struct Block {
    pub(super) statements: Vec<Statement>,
    pub(super) tail: Tail,
}

#[derive(Debug, Clone)]
pub(super) enum Statement {
    Allocate(Local, Object),
    Patch { placeholder: Local, value: Local },
    Evaluate(Local, Block),
    Note(Note),
}

#[derive(Debug, Clone)]
pub(super) enum Object {
    Constant(Constant),
    /// With at least one field.
    Constructor(Tag, Vec<Local>),
    /// With at least one argument.
    Partial(RoutineId, Vec<Local>),
    Thunk(Box<Thunk>),
    Variable(Option<VarId>),
    Placeholder,
}

#[derive(Debug, Clone)]
pub(super) struct Thunk {
    pub(super) body: Block,
    pub(super) span: Option<Span>,
    /// What to show for it, if it is a call.
    pub(super) call: Option<DelayedCall<Local>>,
}

/// What optimised code never has.
#[derive(Debug, Clone)]
pub(super) enum Note {
    Observe(Mark, Option<Local>),
    Name(Role, Local),
    /// The next call is made by this rule instance.
    Creator(Local),
    /// Narrows the arguments naturally, and gives the number of a rule that matches.
    Select(FunId, Local),
}

#[derive(Debug, Clone)]
pub(super) enum Tail {
    Enter(Local),
    /// Like `Enter`, but waits while the result is a free variable.
    Await(Local),
    /// With exactly as many arguments as the routine takes.
    Call(RoutineId, Vec<Local>),
    Apply(Local, Vec<Local>),
    Arithmetic(Operation, Local, Local),
    Host(Box<(QualifiedName, HostFunction)>, Vec<Local>),
    Switch(Box<Switch>),
    Join(Box<Join>),
    Jump(Label),
    Choice(Vec<Block>),
    Fail(Failure, Option<Local>),
}

#[derive(Debug, Clone)]
pub(super) struct Switch {
    pub(super) term: Local,
    pub(super) matching: Matching,
    pub(super) arms: Vec<Arm>,
    pub(super) default: Block,
}

#[derive(Debug, Clone)]
pub(super) struct Arm {
    pub(super) head: Head,
    pub(super) fields: Vec<Local>,
    pub(super) body: Block,
}

/// `body`, unless it jumps to `label`, and then `target`. No jump leaves a thunk.
#[derive(Debug, Clone)]
pub(super) struct Join {
    pub(super) label: Label,
    pub(super) body: Block,
    pub(super) target: Block,
}

impl From<Tail> for Block {
    fn from(tail: Tail) -> Self {
        Block { statements: Vec::new(), tail }
    }
}

impl Object {
    pub(super) fn thunk(body: Block) -> Self {
        Object::Thunk(Box::new(Thunk { body, span: None, call: None }))
    }

    pub(super) fn word(word: Word) -> Self {
        Object::Constant(Constant::Word(word))
    }

    pub(super) fn constructor(tag: Tag, fields: Vec<Local>) -> Self {
        if fields.is_empty() {
            Self::word(Word::constructor(tag))
        } else {
            Self::Constructor(tag, fields)
        }
    }

    pub(super) fn partial(routine: RoutineId, given: Vec<Local>) -> Self {
        if given.is_empty() {
            Self::word(Word::function(routine))
        } else {
            Self::Partial(routine, given)
        }
    }
}

/// A place where a local stands.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Mention {
    Binding,
    Use,
}

impl Block {
    /// Visits the mentions of locals, each binding before its uses.
    pub(super) fn visit(&self, visitor: &mut impl FnMut(Mention, Local)) {
        deeper(|| {
            self.statements.iter().for_each(|statement| statement.visit(visitor));
            self.tail.visit(visitor);
        });
    }

    /// The locals that it uses and does not bind, in the order of their first use.
    pub(super) fn free_locals(&self) -> Vec<Local> {
        let mut bound = FxHashSet::default();
        let mut free = IndexSet::with_hasher(FxBuildHasher);
        self.visit(&mut |mention, local| match mention {
            Mention::Binding => drop(bound.insert(local)),
            Mention::Use if bound.contains(&local) || local.as_word().is_some() => {}
            Mention::Use => drop(free.insert(local)),
        });
        free.into_iter().collect()
    }

    /// Visits this block and all that are inside it.
    pub(super) fn visit_blocks(&self, visitor: &mut impl FnMut(&Block)) {
        visitor(self);
        let inner = self.statements.iter().filter_map(Statement::block);
        deeper(|| inner.chain(self.tail.branches()).for_each(|it| it.visit_blocks(visitor)));
    }

    /// How many statements and tails it has.
    pub(super) fn size(&self) -> usize {
        let mut size = 0;
        self.visit_blocks(&mut |block| size += block.statements.len() + 1);
        size
    }
}

fn visit_uses(locals: &[Local], visitor: &mut impl FnMut(Mention, Local)) {
    locals.iter().for_each(|&local| visitor(Mention::Use, local));
}

impl Statement {
    pub(super) fn block(&self) -> Option<&Block> {
        match self {
            Statement::Evaluate(_, block) => Some(block),
            Statement::Allocate(_, Object::Thunk(thunk)) => Some(&thunk.body),
            _ => None,
        }
    }

    pub(super) fn block_mut(&mut self) -> Option<&mut Block> {
        match self {
            Statement::Evaluate(_, block) => Some(block),
            Statement::Allocate(_, Object::Thunk(thunk)) => Some(&mut thunk.body),
            _ => None,
        }
    }

    pub(super) fn visit(&self, visitor: &mut impl FnMut(Mention, Local)) {
        match self {
            Statement::Allocate(local, object) => {
                match object {
                    Object::Constructor(_, locals) | Object::Partial(_, locals) => {
                        visit_uses(locals, visitor);
                    }
                    Object::Thunk(thunk) => thunk.body.visit(visitor),
                    Object::Constant(_) | Object::Variable(_) | Object::Placeholder => {}
                }
                visitor(Mention::Binding, *local);
            }
            Statement::Patch { placeholder, value } => visit_uses(&[*placeholder, *value], visitor),
            Statement::Evaluate(local, block) => {
                block.visit(visitor);
                visitor(Mention::Binding, *local);
            }
            Statement::Note(Note::Observe(Mark::Result(_), Some(local)))
            | Statement::Note(Note::Name(_, local) | Note::Creator(local)) => {
                visitor(Mention::Use, *local);
            }
            Statement::Note(Note::Select(_, local)) => visitor(Mention::Binding, *local),
            Statement::Note(Note::Observe(_, local)) => {
                local.iter().for_each(|&local| visitor(Mention::Binding, local));
            }
        }
    }
}

impl Tail {
    /// The blocks that it may go on with.
    pub(super) fn branches(&self) -> Vec<&Block> {
        match self {
            Tail::Switch(it) => it.arms.iter().map(|arm| &arm.body).chain([&it.default]).collect(),
            Tail::Join(join) => vec![&join.body, &join.target],
            Tail::Choice(alternatives) => alternatives.iter().collect(),
            _ => Vec::new(),
        }
    }

    pub(super) fn branches_mut(&mut self) -> Vec<&mut Block> {
        match self {
            Tail::Switch(it) => {
                it.arms.iter_mut().map(|arm| &mut arm.body).chain([&mut it.default]).collect()
            }
            Tail::Join(join) => vec![&mut join.body, &mut join.target],
            Tail::Choice(alternatives) => alternatives.iter_mut().collect(),
            _ => Vec::new(),
        }
    }

    /// Whether it leaves its block without a result.
    pub(super) fn is_exit(&self) -> bool {
        matches!(self, Tail::Jump(_) | Tail::Fail(..))
    }

    pub(super) fn visit(&self, visitor: &mut impl FnMut(Mention, Local)) {
        match self {
            Tail::Enter(local) | Tail::Await(local) => visitor(Mention::Use, *local),
            Tail::Call(_, arguments) | Tail::Host(_, arguments) => visit_uses(arguments, visitor),
            Tail::Apply(function, arguments) => {
                visitor(Mention::Use, *function);
                visit_uses(arguments, visitor);
            }
            Tail::Arithmetic(_, left, right) => visit_uses(&[*left, *right], visitor),
            Tail::Switch(switch) => {
                visitor(Mention::Use, switch.term);
                for arm in &switch.arms {
                    arm.fields.iter().for_each(|&field| visitor(Mention::Binding, field));
                    arm.body.visit(visitor);
                }
                switch.default.visit(visitor);
            }
            Tail::Join(join) => {
                join.body.visit(visitor);
                join.target.visit(visitor);
            }
            Tail::Choice(alternatives) => {
                alternatives.iter().for_each(|block| block.visit(visitor))
            }
            Tail::Fail(_, subject) => visit_uses(subject.as_slice(), visitor),
            Tail::Jump(_) => {}
        }
    }
}
