//! The external functions of `Control.Concurrent` and `Test.LTL`.
//!
//! An MVar is `MVar number values`, where `values` refers to a list of at most one. A channel has
//! a second list, to which it is written, the latest first.

use super::{Request, Thread, listeners::Sequel};
use crate::{
    Access, Deed, Intent, MVarId, Machine, Node, Site,
    compile::{Need, fixed},
    heap::Heap,
    host::Value,
    runtime::{Phase, Report, threads::Context},
    word::{Kind, Word},
};

/// Each is an action. Those that are events take their site first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Primitive {
    Fork,
    End,
    MyThread,
    Yield,
    Delay,
    Time,
    New {
        is_channel: bool,
    },
    Access {
        access: Access,
        may_wait: bool,
    },
    Change,
    Mark,
    Check,
    Listen,
    /// The action of a probed function.
    Probed,
    /// Returned to, and not called: see [`Sequel`].
    Sequel,
}

impl Primitive {
    pub(crate) fn named(module: &str, name: &str) -> Option<Primitive> {
        let access = |access, may_wait| Primitive::Access { access, may_wait };
        Some(match (module, name.strip_prefix("prim")?) {
            ("Control.Concurrent", name) => match name {
                "Fork" => Primitive::Fork,
                "End" => Primitive::End,
                "MyThread" => Primitive::MyThread,
                "Yield" => Primitive::Yield,
                "Delay" => Primitive::Delay,
                "Time" => Primitive::Time,
                "NewMVar" => Primitive::New { is_channel: false },
                "NewChan" => Primitive::New { is_channel: true },
                "Take" | "Receive" => access(Access::Take, true),
                "TryTake" | "TryReceive" => access(Access::Take, false),
                "Put" => access(Access::Put, true),
                "TryPut" | "Send" => access(Access::Put, false),
                "Read" => access(Access::Read, true),
                "TryRead" => access(Access::Read, false),
                _ => return None,
            },
            ("Test.LTL", "Change") => Primitive::Change,
            ("Test.LTL", "Mark") => Primitive::Mark,
            ("Test.LTL", "Check") => Primitive::Check,
            ("Test.LTL", "Listen") => Primitive::Listen,
            _ => return None,
        })
    }

    /// One for each argument.
    pub(crate) fn needs(self) -> &'static [Need] {
        use Need::{Bound, Ground, Lazy};
        match self {
            Primitive::MyThread | Primitive::Time => &[Lazy],
            Primitive::Listen => &[Lazy, Lazy],
            Primitive::Yield => &[Bound, Lazy],
            Primitive::Fork => &[Bound, Lazy, Lazy],
            Primitive::End | Primitive::Mark => &[Bound, Ground, Lazy],
            Primitive::Access { access: Access::Put, .. } => &[Bound, Bound, Lazy, Lazy],
            Primitive::Delay | Primitive::New { .. } | Primitive::Access { .. } => {
                &[Bound, Bound, Lazy]
            }
            Primitive::Change | Primitive::Check => &[Bound, Ground, Ground, Lazy],
            Primitive::Probed | Primitive::Sequel => &[Lazy; 3],
        }
    }
}

/// The references of an MVar or a channel.
fn lists(heap: &Heap, mvar: Word) -> &[Word] {
    heap.fields(mvar).get(1..).unwrap_or_default()
}

pub(super) fn has_value(heap: &Heap, mvar: Word) -> bool {
    lists(heap, mvar).iter().any(|&list| heap.field(list, 0) != Word::NIL)
}

/// A program holds 0 for an unknown site.
pub(super) fn site_of(word: Word) -> Option<Site> {
    word.as_int().filter(|&site| site > 0).map(|site| Site(site as u64))
}

impl Machine {
    pub(in crate::runtime) fn concurrent(&mut self, primitive: Primitive) -> Report {
        let [first, second, third] = self.stack.registers();
        let count = primitive.needs().len();
        let resolved =
            |index, word| if index < count { self.state.heap.resolve(word) } else { word };
        let (site, argument) = (site_of(resolved(0, first)), resolved(1, second));
        let (threads, heap) = (&mut self.state.threads, &mut self.state.heap);
        let intent = match primitive {
            Primitive::Sequel => return self.sequel(first, second, third),
            Primitive::Probed => return self.start_probed(first, second, third),
            Primitive::MyThread => return self.give(Word::count(self.current_thread().into())),
            Primitive::Time => return self.give(Word::count(self.virtual_time())),
            Primitive::End => {
                let error = self.texts(argument).pop();
                return self.give_and_announce(Word::UNIT, site, Deed::End { error });
            }
            Primitive::Change | Primitive::Mark | Primitive::Check | Primitive::Listen => {
                Intent::Note
            }
            _ if !self.state.capsules.is_empty() => {
                let misuse = "threads and MVars cannot be used inside an encapsulated search";
                return self.raise_message("IOError", misuse);
            }
            Primitive::Fork => Intent::Fork,
            Primitive::Yield => Intent::Yield,
            Primitive::New { .. } => Intent::Note,
            Primitive::Delay => {
                let is_huge = || heap.as_integer(argument).is_some_and(|it| it > 0.into());
                let delay = argument.as_int().unwrap_or_else(|| i64::MAX * i64::from(is_huge()));
                Intent::Sleep((threads.now + delay.max(0) as u64).min(u64::MAX >> 2))
            }
            Primitive::Access { access, may_wait } => {
                let references = lists(heap, argument);
                if references.is_empty() || !heap.is(references[0], Kind::Reference) {
                    return self.raise_message("IOError", "this MVar was not made by newMVar");
                }
                let mvar = heap.field(argument, 0).as_count() as MVarId;
                Intent::Access { access, mvar, may_wait }
            }
        };
        let mvar = if matches!(intent, Intent::Access { .. }) { argument } else { Word::NOTHING };
        if self.take_turn(Request { intent, site, mvar }).is_break() {
            return None;
        }
        let (result, deed) = match primitive {
            Primitive::Fork => self.fork_thread(site, second),
            Primitive::New { is_channel } => self.new_mvar(argument, is_channel),
            Primitive::Access { access, may_wait } => match self.access(mvar, access, third) {
                Some(value) => self.accessed(mvar, access, may_wait, value),
                None if access == Access::Put => return self.give(Word::bool(false)),
                None => {
                    let nothing = self.construct("Prelude", "Nothing", &[]);
                    return self.give(nothing);
                }
            },
            Primitive::Change => {
                (Word::UNIT, Deed::Change { set: self.texts(second), release: self.texts(third) })
            }
            Primitive::Mark => (Word::UNIT, Deed::Mark(self.text(second))),
            Primitive::Check => {
                (Word::UNIT, Deed::Check { name: self.text(second), formula: self.text(third) })
            }
            Primitive::Listen => {
                self.add_listener(first);
                return self.give(Word::UNIT);
            }
            _ => return self.give(Word::UNIT),
        };
        self.give_and_announce(result, site, deed)
    }

    /// Ends an action with this result.
    fn give(&mut self, result: Word) -> Report {
        let done = self.done(result);
        self.stack.finish(done);
        None
    }

    fn give_and_announce(&mut self, result: Word, site: Option<Site>, deed: Deed) -> Report {
        self.give(result);
        self.announce(site, deed)
    }

    fn text(&self, string: Word) -> String {
        if let Ok(Value::String(text)) = self.to_value(string) { text } else { String::new() }
    }

    fn texts(&self, strings: Word) -> Vec<String> {
        let Ok(Value::List(items)) = self.to_value(strings) else { return Vec::new() };
        let text = |item| if let Value::String(text) = item { text } else { String::new() };
        items.into_iter().map(text).collect()
    }

    fn fork_thread(&mut self, site: Option<Site>, action: Word) -> (Word, Deed) {
        self.commit_for_threads();
        let (parent, world) = (self.freeze(), self.construct("Prelude", "World", &[]));
        self.stack.open(Word::NOTHING);
        self.push_sequel(Sequel::EndThread, Word::UNIT);
        self.stack.jump(fixed::apply(1), &[world, action]);
        let (continuation, context) = (self.freeze(), Context::default());
        let request = Request { site, ..Intent::Start.into() };
        let thread = Thread { continuation, context, request, forked_at: site };
        let state = &mut self.state;
        state.threads.forks += 1;
        let child = state.threads.forks;
        state.threads.park(child, thread, &state.heap);
        // The parent's top frame is this primitive's, which now ends.
        let caller = crate::runtime::Frozen::new(&state.heap, parent).expect("it was just frozen");
        self.stack.open(caller.below);
        (Word::count(child.into()), Deed::Fork { child })
    }

    pub(super) fn end_thread(&mut self) -> Report {
        self.commit_for_threads();
        self.stack.resume(Word::NOTHING, Word::NOTHING);
        self.state.phase = Phase::Dispatching;
        None
    }

    fn new_mvar(&mut self, values: Word, is_channel: bool) -> (Word, Deed) {
        let (heap, mvar) = (&mut self.state.heap, self.state.threads.mvars);
        self.state.threads.mvars = mvar.wrapping_add(1);
        let first = heap.uncons(values).map(|(value, _)| value);
        let values = heap.list(first.into_iter());
        let (number, front) = (Word::count(mvar.into()), heap.object(Kind::Reference, 0, [values]));
        let result = if is_channel {
            let back = heap.object(Kind::Reference, 0, [Word::NIL]);
            self.construct("Control.Concurrent", "Chan", &[number, front, back])
        } else {
            self.construct("Control.Concurrent", "MVar", &[number, front])
        };
        (result, Deed::New { mvar, is_full: first.is_some(), is_channel })
    }

    /// The value that was taken, put or read, unless the MVar is not ready for that.
    fn access(&mut self, mvar: Word, access: Access, offered: Word) -> Option<Word> {
        let heap = &mut self.state.heap;
        let (front, back) = (heap.field(mvar, 1), lists(heap, mvar).get(1).copied());
        if access == Access::Put {
            let list = back.or((!has_value(heap, mvar)).then_some(front))?;
            let values = heap.cons(offered, heap.field(list, 0));
            heap.update(list, values);
            return Some(offered);
        }
        if let Some(back) = back.filter(|_| heap.field(front, 0) == Word::NIL) {
            let latest_first: Vec<Word> = heap.items(heap.field(back, 0)).collect();
            let values = heap.list(latest_first.into_iter().rev());
            heap.update(front, values);
            heap.update(back, Word::NIL);
        }
        let (value, rest) = heap.uncons(heap.field(front, 0))?;
        if access == Access::Take {
            heap.update(front, rest);
        }
        Some(value)
    }

    fn accessed(
        &mut self,
        mvar: Word,
        access: Access,
        may_wait: bool,
        value: Word,
    ) -> (Word, Deed) {
        let heap = &self.state.heap;
        let number = heap.field(mvar, 0).as_count() as MVarId;
        self.state.threads.queues.wake(number, has_value(heap, mvar));
        let result = match (access, may_wait) {
            (Access::Put, true) => Word::UNIT,
            (Access::Put, false) => Word::TRUE,
            (_, true) => value,
            (_, false) => self.construct("Prelude", "Just", &[value]),
        };
        (result, Deed::Access { access, mvar: number, value: Node(value), may_wait })
    }
}
