//! The routines that are written in Rust and work on the heap.

use std::cmp::Ordering;

use haldi_core::FunId;

use super::{Encapsulation, Negation, Phase, Primitive, Recall, Report, terms};
use crate::{
    Intent, Machine, Node, Printer,
    compile::fixed,
    host::Value,
    word::{Kind, Word},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Builtin {
    Normalize,
    NormalizeGround,
    Unify,
    UnifyLazily,
    /// The identity. A thunk of it marks what a variable of a functional pattern has matched.
    Matched,
    Spark,
    Spawn,
    Encapsulate(Encapsulation),
    Raise,
    Catch,
    Perform,
    NewReference,
    ReadReference,
    WriteReference,
    NewGlobal,
    ReadGlobal,
    WriteGlobal,
    IsVariable,
    IsSameVariable,
    IsGround,
    CompareTerms,
    ShowTerm,
    ReadTerm,
    WriteTerm,
    Concurrent(Primitive),
    Negation(Negation),
    Recall(Recall),
    /// Stands in the code of a function, and is not called.
    Select(FunId),
    // These are returned to, and not called.
    EndCatch,
    Unwrap,
    Answer,
    Collect,
    EndThread,
}

impl Builtin {
    pub(crate) fn arity(self) -> usize {
        use Builtin::*;
        match self {
            Normalize | NormalizeGround | Encapsulate(_) | Raise | Perform | IsVariable
            | IsGround | ShowTerm | WriteTerm => 1,
            Matched | Unwrap | Answer | Collect | EndThread => 1,
            Unify | UnifyLazily | Spark | Spawn | IsSameVariable | CompareTerms | ReadTerm => 2,
            NewReference | ReadReference | NewGlobal | ReadGlobal => 2,
            Catch | WriteReference | WriteGlobal => 3,
            EndCatch => 4,
            Select(_) => 0,
            Concurrent(primitive) => primitive.needs().len(),
            Builtin::Negation(negation) => negation.arity(),
            Builtin::Recall(recall) => recall.shape().0,
        }
    }

    /// Those beyond the arguments start as [`Word::NOTHING`].
    pub(crate) fn registers(self) -> usize {
        use Builtin::*;
        if let Builtin::Negation(negation) = self {
            return negation.arity() + negation.locals();
        }
        self.arity()
            + match self {
                Normalize | NormalizeGround | Unify | UnifyLazily => 3,
                Builtin::Recall(recall) => recall.shape().1,
                _ => 0,
            }
    }

    /// The function of the library that it stands for, if a frame can rest in it.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Builtin::Normalize => "normalForm",
            Builtin::NormalizeGround => "groundNormalForm",
            Builtin::Unify => "=:=",
            Builtin::UnifyLazily => "=:<=",
            Builtin::Encapsulate(Encapsulation { first_only: false, .. }) => "allValues",
            Builtin::Encapsulate(Encapsulation { first_only: true, .. }) => "oneValue",
            Builtin::Negation(negation) => negation.name(),
            Builtin::Raise => "raise",
            Builtin::Perform => "perform",
            Builtin::Recall(recall) => recall.name(),
            _ => "primitive",
        }
    }
}

impl Machine {
    pub(super) fn builtin(&mut self, builtin: Builtin) -> Report {
        let [first, second] = self.stack.registers();
        if self.state.threads.take_turns()
            && self.intent_of(builtin, first).is_some_and(|it| self.must_wait_for_turn(it))
        {
            return None;
        }
        let heap = &mut self.state.heap;
        let result = match builtin {
            Builtin::Normalize => return self.normalize(false),
            Builtin::NormalizeGround => return self.normalize(true),
            Builtin::Unify => return self.unify_strictly(),
            Builtin::UnifyLazily => return self.unify_lazily(),
            Builtin::Concurrent(primitive) => return self.concurrent(primitive),
            Builtin::Negation(negation) => return self.negation(negation),
            Builtin::Recall(recall) => return self.recall(recall),
            Builtin::Select(function) => return self.select(function),
            Builtin::Matched => first,
            Builtin::Encapsulate(kind) => return self.encapsulate(kind),
            Builtin::Collect => return self.collect(),
            Builtin::Raise => return self.raise(first),
            Builtin::Catch => return self.catch(),
            Builtin::EndCatch => return self.end_catch(),
            Builtin::Answer => return self.answer_goal(),
            Builtin::EndThread => {
                self.state.phase = Phase::Scheduling;
                return None;
            }
            Builtin::Spark => {
                self.spark(first);
                second
            }
            Builtin::Spawn => {
                self.stack.finish(second);
                return self.spawn(first);
            }
            Builtin::Perform => {
                let world = self.construct("Prelude", "World", &[]);
                self.stack.push(fixed::UNWRAP, &[]);
                self.stack.jump(fixed::apply(1), &[world, first]);
                return None;
            }
            Builtin::Unwrap => heap.field(first, 0),
            Builtin::NewReference => {
                let number = &mut self.state.counters.references;
                *number = number.wrapping_add(1);
                let reference = heap.object(Kind::Reference, *number, [first]);
                self.done(reference)
            }
            Builtin::ReadReference | Builtin::WriteReference
                if !heap.is(heap.resolve(first), Kind::Reference) =>
            {
                return self.raise_message("IOError", "this IORef was not made by newIORef");
            }
            Builtin::ReadReference => {
                let content = heap.field(heap.resolve(first), 0);
                self.done(content)
            }
            Builtin::WriteReference => {
                heap.update(heap.resolve(first), second);
                self.done(Word::UNIT)
            }
            Builtin::NewGlobal | Builtin::ReadGlobal | Builtin::WriteGlobal => {
                self.global(builtin, first, second)
            }
            Builtin::IsVariable => Word::bool(heap.is(heap.resolve(first), Kind::Variable)),
            Builtin::IsSameVariable => {
                let (first, second) = (heap.resolve(first), heap.resolve(second));
                Word::bool(first == second && heap.is(first, Kind::Variable))
            }
            Builtin::IsGround => Word::bool(terms::is_ground(heap, first)),
            Builtin::CompareTerms => {
                let name = match terms::compare(heap, first, second) {
                    Ordering::Less => "LT",
                    Ordering::Equal => "EQ",
                    Ordering::Greater => "GT",
                };
                self.construct("Prelude", name, &[])
            }
            Builtin::ReadTerm => self.read_term(first, second),
            Builtin::WriteTerm => match self.write_term(first) {
                Some(text) => self.state.heap.string(&text),
                None => {
                    return self
                        .raise_message("IOError", "the term is endless, or too large to show");
                }
            },
            Builtin::ShowTerm => {
                let text = Printer::new(self).print(Node(first));
                self.state.heap.string(&text)
            }
        };
        self.stack.finish(result);
        None
    }

    /// If other threads can notice it, a builtin needs a turn.
    fn intent_of(&self, builtin: Builtin, first: Word) -> Option<Intent> {
        let heap = &self.state.heap;
        match builtin {
            Builtin::ReadReference | Builtin::WriteReference => {
                let reference = Some(heap.resolve(first)).filter(|it| it.is_object())?;
                let is_write = builtin == Builtin::WriteReference;
                Some(Intent::Reference { reference: heap.head(reference).id(), is_write })
            }
            Builtin::ReadGlobal | Builtin::WriteGlobal => Some(Intent::Effect),
            Builtin::Answer => Some(Intent::Exit),
            _ => None,
        }
    }

    /// The values of the package `global`, which outlast backtracking.
    fn global(&mut self, builtin: Builtin, global: Word, value: Word) -> Word {
        let heap = &self.state.heap;
        let name = if builtin == Builtin::NewGlobal {
            global
        } else {
            heap.field(heap.resolve(global), 0)
        };
        let key = match self.to_value(name) {
            Ok(Value::String(key)) => key,
            _ => String::new(),
        };
        let stored = self.state.globals.get(&key).copied();
        if builtin == Builtin::WriteGlobal || (builtin == Builtin::NewGlobal && stored.is_none()) {
            let copy = self.copy_out(value);
            self.state.globals.insert(key, copy);
        }
        match builtin {
            Builtin::NewGlobal => self.construct("Data.Global", "GlobalT", &[name]),
            Builtin::ReadGlobal => self.done(stored.unwrap_or(Word::UNIT)),
            _ => self.done(Word::UNIT),
        }
    }

    pub(super) fn construct(
        &mut self,
        module: &'static str,
        name: &'static str,
        fields: &[Word],
    ) -> Word {
        self.state.heap.construct(self.compiler.symbols.library_tag(module, name), fields)
    }

    /// What an action returns.
    pub(super) fn done(&mut self, result: Word) -> Word {
        self.construct("Prelude", "Done", &[result])
    }
}
