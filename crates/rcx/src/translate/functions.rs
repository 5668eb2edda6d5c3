//! The calls that remain in C. A function is specialised for the functions that it is given.

use haldi_core::FunId;
use itertools::Itertools;

use super::{
    Exit, Signature, Subject, Translator,
    storage::{Lifetime, Padding},
    value::{Call, Env, Value},
};
use crate::{
    catalog::Origin,
    flow::Block,
    shape::{Head, Shape},
    structs::identifier,
};

#[derive(Default)]
pub(crate) struct Function {
    pub(crate) name: String,
    pub(crate) heading: String,
    pub(crate) body: String,
}

/// A call in the function that is being written, which may yet become a jump.
pub(super) struct WrittenCall<'a> {
    at: Block,
    signature: usize,
    statement: String,
    arguments: Vec<Value<'a>>,
    result: String,
}

fn parameter(index: usize) -> String {
    format!("p{}", index + 1)
}

impl<'a> Translator<'a, '_> {
    pub(super) fn call_in_c(
        &mut self,
        at: Block,
        id: FunId,
        arguments: &[Value<'a>],
        origin: Origin,
    ) -> Vec<Exit<'a>> {
        Vec::from_iter(self.write_call(at, id, arguments, origin))
    }

    fn write_call(
        &mut self,
        mut at: Block,
        id: FunId,
        arguments: &[Value<'a>],
        origin: Origin,
    ) -> Option<Exit<'a>> {
        let mut frozen = arguments.to_vec();
        for argument in &mut frozen {
            (at, *argument) = self.freeze(at, argument, Lifetime::Step)?;
        }
        let index =
            self.specialise(Subject::Function(id), frozen.iter().map(Value::shape).collect())?;
        if !self.output.functions.contains_key(&index) {
            self.nested(|this| this.write_function(index, id, origin));
        }
        let Signature { arguments: shapes, result: shape } =
            self.knowledge.signatures[index].clone();
        let (mut passed, mut arguments) = (Vec::new(), Vec::new());
        for (value, shape) in frozen.iter().zip(shapes) {
            let place = self.variable(&shape);
            at = self.store(at, value, &shape, &place, Padding::Any)?;
            passed.extend((shape.words() > 0).then(|| place.clone()));
            arguments.push(Value::Stored(shape, place.into()));
        }
        // A result of no words has a variable too, so that a tail call can be told by it.
        let ty = self.output.structs.name(self.catalog, &shape);
        let result = self.body.flow.variable(&ty);
        let name = &self.output.functions.get(&index)?.name;
        let statement = format!("{result} = {name}({});", passed.join(", "));
        self.push(at, statement.clone());
        let value = Value::Stored(shape, result.as_str().into());
        self.body.calls.push(WrittenCall { at, signature: index, statement, arguments, result });
        Some((at, value))
    }

    fn write_function(&mut self, index: usize, id: FunId, origin: Origin) {
        let name = identifier(&self.catalog.function(id).name.name);
        let name = format!("f{}_{name}", self.output.functions.len() + 1);
        self.output.functions.insert(index, Function { name: name.clone(), ..Function::default() });
        let shapes = self.knowledge.signatures[index].arguments.clone();

        let (body, _) = self.write_body(|this| {
            let parameters = shapes.iter().enumerate();
            let parameters =
                parameters.map(|(at, it)| Value::Stored(it.clone(), parameter(at).into()));
            let env = Env::new(Call { function: id, creator: None, blocks: 0 }, origin);
            let (mut exits, faults) =
                this.catch(|this| this.first_rule(Block::ENTRY, &parameters.collect_vec(), &env));
            exits.retain(|exit| !this.jump_if_tail_call(index, exit));
            exits.extend(faults.into_iter().map(|(at, it)| (at, Value::leaf(Head::Fault(it)))));
            this.write_return(index, exits)
        });

        let result = self.knowledge.signatures[index].result.clone();
        let mut type_of = |shape: &Shape| self.output.structs.name(self.catalog, shape);
        let stored = shapes.iter().enumerate().filter(|(_, shape)| shape.words() > 0);
        let parameters =
            stored.map(|(at, it)| format!("{} {}", type_of(it), parameter(at))).join(", ");
        let parameters = if parameters.is_empty() { "void" } else { &parameters };
        let heading = format!("static {} {name}({parameters})", type_of(&result));
        self.output.functions.insert(index, Function { name, heading, body });
    }

    fn jump_if_tail_call(&mut self, signature: usize, (at, value): &Exit<'a>) -> bool {
        let Value::Stored(_, place) = value else { return false };
        let is_it = |it: &WrittenCall<'a>| {
            it.at == *at && it.signature == signature && *it.result == **place
        };
        let Some(position) = self.body.calls.iter().position(is_it) else { return false };
        if !self.body.flow.retract(*at, &self.body.calls[position].statement) {
            return false;
        }
        for (index, argument) in self.body.calls.remove(position).arguments.iter().enumerate() {
            if let Value::Stored(shape, place) = argument
                && shape.words() > 0
            {
                self.push(*at, format!("{} = {place};", parameter(index)));
            }
        }
        self.body.flow.start_again(*at);
        true
    }

    fn write_return(&mut self, index: usize, exits: Vec<Exit<'a>>) -> Option<()> {
        let frozen = exits.iter().filter_map(|(at, value)| self.freeze(*at, value, Lifetime::Step));
        let frozen: Vec<Exit<'a>> = frozen.collect();
        let mut shape = self.knowledge.signatures[index].result.clone();
        for (_, value) in &frozen {
            shape = self.widen(&shape, &value.shape())?;
        }
        self.knowledge.signatures[index].result = shape.clone();
        let result = self.variable(&shape);
        let store = |(at, value): &Exit<'a>| self.store(*at, value, &shape, &result, Padding::Any);
        let paths = frozen.iter().filter_map(store).collect();
        let at = self.body.flow.join(paths)?;
        let result = if result.is_empty() { "0" } else { &result };
        self.body.flow.leave(at, format!("HR_RETURN({result});"));
        Some(())
    }
}
