//! Copies code, with a new name for all that it binds.

use rustc_hash::FxHashMap;

use crate::compile::{
    deeper,
    ir::{Arm, Block, Join, Label, Local, Names, Object, Statement, Switch, Tail},
};

pub(super) struct Renamer<'a> {
    names: &'a mut Names,
    locals: FxHashMap<Local, Local>,
    labels: FxHashMap<Label, Label>,
}

impl<'a> Renamer<'a> {
    /// The free locals that `replacements` does not name stay as they are.
    pub(super) fn new(
        names: &'a mut Names,
        replacements: impl IntoIterator<Item = (Local, Local)>,
    ) -> Self {
        Renamer { names, locals: replacements.into_iter().collect(), labels: FxHashMap::default() }
    }

    pub(super) fn block(&mut self, block: &Block) -> Block {
        deeper(|| Block {
            statements: block.statements.iter().map(|it| self.statement(it)).collect(),
            tail: self.tail(&block.tail),
        })
    }

    fn bind(&mut self, local: Local) -> Local {
        let fresh = self.names.local();
        self.locals.insert(local, fresh);
        fresh
    }

    fn local(&self, local: Local) -> Local {
        self.locals.get(&local).copied().unwrap_or(local)
    }

    fn locals(&self, locals: &[Local]) -> Vec<Local> {
        locals.iter().map(|&local| self.local(local)).collect()
    }

    fn statement(&mut self, statement: &Statement) -> Statement {
        match statement {
            Statement::Allocate(local, object) => {
                let object = self.object(object);
                Statement::Allocate(self.bind(*local), object)
            }
            &Statement::Patch { placeholder, value } => {
                Statement::Patch { placeholder: self.local(placeholder), value: self.local(value) }
            }
            Statement::Evaluate(local, block) => {
                let block = self.block(block);
                Statement::Evaluate(self.bind(*local), block)
            }
            Statement::Note(_) => unreachable!("code with notes is not optimised"),
        }
    }

    fn object(&mut self, object: &Object) -> Object {
        match object {
            Object::Constructor(tag, fields) => Object::Constructor(*tag, self.locals(fields)),
            Object::Partial(routine, given) => Object::Partial(*routine, self.locals(given)),
            Object::Thunk(thunk) => Object::thunk(self.block(&thunk.body)),
            // The declaration is one of the function that the code comes from.
            Object::Variable(_) => Object::Variable(None),
            Object::Constant(_) | Object::Placeholder => object.clone(),
        }
    }

    fn tail(&mut self, tail: &Tail) -> Tail {
        match tail {
            Tail::Enter(local) => Tail::Enter(self.local(*local)),
            Tail::Await(local) => Tail::Await(self.local(*local)),
            Tail::Call(routine, arguments) => Tail::Call(*routine, self.locals(arguments)),
            Tail::Apply(function, arguments) => {
                Tail::Apply(self.local(*function), self.locals(arguments))
            }
            Tail::Arithmetic(operation, left, right) => {
                Tail::Arithmetic(*operation, self.local(*left), self.local(*right))
            }
            Tail::Host(host, arguments) => Tail::Host(host.clone(), self.locals(arguments)),
            Tail::Switch(switch) => Tail::Switch(Box::new(Switch {
                term: self.local(switch.term),
                matching: switch.matching,
                arms: switch.arms.iter().map(|arm| self.arm(arm)).collect(),
                default: self.block(&switch.default),
            })),
            Tail::Join(join) => {
                let label = self.names.label();
                self.labels.insert(join.label, label);
                let (body, target) = (self.block(&join.body), self.block(&join.target));
                Tail::Join(Box::new(Join { label, body, target }))
            }
            Tail::Jump(label) => Tail::Jump(self.labels.get(label).copied().unwrap_or(*label)),
            Tail::Choice(blocks) => Tail::Choice(blocks.iter().map(|it| self.block(it)).collect()),
            Tail::Fail(failure, _) => Tail::Fail(*failure, None),
        }
    }

    pub(super) fn arm(&mut self, arm: &Arm) -> Arm {
        let fields = arm.fields.iter().map(|&field| self.bind(field)).collect();
        Arm { head: arm.head.clone(), fields, body: self.block(&arm.body) }
    }
}
