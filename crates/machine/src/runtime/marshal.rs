//! Calls of host functions, and the conversion of their arguments and results.

use haldi_core::ConstructorKind;

use super::Report;
use crate::{
    Failure, Machine, Outcome, Stop,
    code::{Register, Registers},
    host::{Abort, HostFunction, Value, World},
    word::{Tag, Word},
};

/// How deep an argument may nest, apart from the spines of lists.
const MAX_DEPTH: usize = 200;

impl Machine {
    pub(super) fn call_host(
        &mut self,
        world: &mut dyn World,
        to: Register,
        function: u32,
        arguments: Registers,
    ) -> Report {
        let code = &self.compiler.code;
        let argument = |&register: &Register| {
            self.to_value(self.stack.slots[self.stack.base + register as usize])
        };
        let arguments: Result<Vec<Value>, Abort> =
            code.registers(arguments).iter().map(argument).collect();
        let is_action = matches!(code.hosts[function as usize].1, HostFunction::Effect { .. });
        if is_action
            && self.state.threads.take_turns()
            && self.must_wait_for_effect(function, arguments.as_deref().unwrap_or_default())
        {
            return None;
        }
        let (name, function) = &self.compiler.code.hosts[function as usize];
        let reply = arguments.and_then(|arguments| match function {
            HostFunction::Pure { run, .. } => run(&arguments),
            HostFunction::Effect { .. } => world.perform(name, &arguments),
        });
        match reply.and_then(|value| self.allocate_value(&value)) {
            Ok(result) => {
                *self.stack.register(to) = if is_action { self.done(result) } else { result };
                self.stack.pc += 1;
                None
            }
            Err(Abort::Raise(message)) => self.raise_message("IOError", &message),
            Err(Abort::Fail) => self.fail(Failure::Explicit, None),
            Err(Abort::Exit(code)) => self.finish(Outcome::Exit(code)),
            Err(Abort::Postponed) => {
                self.keep_turn();
                Some(Stop::Postponed)
            }
        }
    }

    /// The answer that the machine stopped for, if it is ground data.
    pub fn answer_value(&self) -> Option<Value> {
        self.to_value(self.goal()?.0).ok()
    }

    pub(super) fn to_value(&self, term: Word) -> Result<Value, Abort> {
        self.value_at(term, 0)
    }

    fn value_at(&self, term: Word, depth: usize) -> Result<Value, Abort> {
        let unfit = |what| Abort::Raise(format!("an external function was given {what}"));
        let heap = &self.state.heap;
        let mut term = heap.resolve(term);
        let Some(tag) = heap.tag(term) else {
            let number = || {
                heap.as_float(term)
                    .map(Value::Float)
                    .or_else(|| heap.as_integer(term).map(Value::Int))
            };
            return term
                .as_char()
                .map(Value::Char)
                .or_else(number)
                .ok_or_else(|| unfit("a function or a reference"));
        };
        if depth > MAX_DEPTH {
            return Err(unfit("a term that nests too deeply"));
        }
        if tag == Tag::NIL || tag == Tag::CONS {
            let mut items = Vec::new();
            while let &[item, rest] = heap.fields(term) {
                if items.len() > heap.len() {
                    return Err(unfit("an endless list"));
                }
                items.push(item);
                term = heap.resolve(rest);
            }
            let text: Option<String> =
                items.iter().map(|&item| heap.resolve(item).as_char()).collect();
            return match text.filter(|text| !text.is_empty()) {
                Some(text) => Ok(Value::String(text)),
                None => items
                    .into_iter()
                    .map(|item| self.value_at(item, depth + 1))
                    .collect::<Result<_, _>>()
                    .map(Value::List),
            };
        }
        let fields = heap
            .fields(term)
            .iter()
            .map(|&field| self.value_at(field, depth + 1))
            .collect::<Result<_, _>>()?;
        let constructor = self.compiler.symbols.constructor(tag);
        Ok(match tag {
            Tag::FALSE | Tag::TRUE => Value::Bool(tag == Tag::TRUE),
            _ if constructor.kind == ConstructorKind::Tuple => Value::Tuple(fields),
            _ => Value::Constructor(constructor.name.clone(), fields),
        })
    }

    fn allocate_value(&mut self, value: &Value) -> Result<Word, Abort> {
        let mut allocate_all = |values: &[Value]| -> Result<Vec<Word>, Abort> {
            stacker::maybe_grow(64 << 10, 1 << 20, || {
                values.iter().map(|it| self.allocate_value(it)).collect()
            })
        };
        Ok(match value {
            Value::Bool(value) => Word::bool(*value),
            Value::Char(value) => Word::char(*value),
            Value::Int(value) => self.state.heap.integer(value),
            Value::Float(value) => self.state.heap.float(*value),
            Value::String(text) => self.state.heap.string(text),
            Value::List(items) => {
                let items = allocate_all(items)?;
                self.state.heap.list(items.into_iter())
            }
            Value::Tuple(components) if components.is_empty() => Word::UNIT,
            Value::Tuple(components) => {
                let components = allocate_all(components)?;
                self.state
                    .heap
                    .construct(self.compiler.symbols.tuple(components.len()), &components)
            }
            Value::Constructor(name, fields) => {
                let (fields, symbols) = (allocate_all(fields)?, &mut self.compiler.symbols);
                let tag = symbols
                    .tag_named(name)
                    .filter(|&tag| symbols.constructor(tag).arity as usize == fields.len());
                let unknown = || {
                    Abort::Raise(format!(
                        "there is no constructor `{name}` with {} fields",
                        fields.len()
                    ))
                };
                self.state.heap.construct(tag.ok_or_else(unknown)?, &fields)
            }
        })
    }
}
