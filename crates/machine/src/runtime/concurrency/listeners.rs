//! Telling of acts: to the observer, and to the program's own listeners. Calls and returns become
//! acts by way of a frame that is slipped in under the call.

use haldi_core::FunId;

use super::{Primitive, primitives::site_of};
use crate::{
    Access, Act, Deed, Event, Machine, Node, Probe, Site,
    compile::fixed,
    runtime::{Builtin, Frozen, Phase, Report, stack::Return},
    word::{Kind, Word},
};

/// What the frame [`fixed::SEQUEL`] does with the result that it gets.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Sequel {
    EndThread,
    /// Hands an event to the listeners that have yet to hear of it.
    Listeners,
    /// The others keep a probed call: `[function, site, reports return, arguments...]`.
    WrapAction,
    ReportValue,
    ReportEndOfAction,
}

impl Sequel {
    const ALL: [Sequel; 5] = [
        Sequel::EndThread,
        Sequel::Listeners,
        Sequel::WrapAction,
        Sequel::ReportValue,
        Sequel::ReportEndOfAction,
    ];

    fn word(self) -> Word {
        Word::count(self as u64)
    }
}

impl Machine {
    pub(super) fn announce(&mut self, site: Option<Site>, deed: Deed) -> Report {
        let listeners = self.state.threads.listeners;
        if listeners != Word::NIL
            && !self.state.context.is_listening
            && let Some(event) = self.event_for_listeners(&deed)
        {
            let (continuation, state) = (self.freeze(), &mut self.state);
            state.context.is_listening = true;
            let unheard = state.heap.cons(event, listeners);
            self.stack.open(continuation);
            self.stack.jump(fixed::SEQUEL, &[Sequel::Listeners.word(), unheard, Word::UNIT]);
        }
        self.act = Some(Act { thread: self.current_thread(), site, deed });
        self.event = Some(Event::Act);
        None
    }

    pub(super) fn add_listener(&mut self, listener: Word) {
        let (heap, threads) = (&mut self.state.heap, &mut self.state.threads);
        let listeners: Vec<Word> = heap.items(threads.listeners).chain([listener]).collect();
        (threads.listeners, threads.is_entangled) = (heap.list(listeners.into_iter()), true);
    }

    /// A value of `Test.LTL.Event`.
    fn event_for_listeners(&mut self, deed: &Deed) -> Option<Word> {
        let number = |number: u32| Word::count(number.into());
        let (program, heap) = (&self.compiler.symbols.program, &mut self.state.heap);
        let mut strings = |texts: &[String]| {
            let strings: Vec<Word> = texts.iter().map(|text| heap.string(text)).collect();
            heap.list(strings.into_iter())
        };
        let name_of = |function| program.function(function).name.name.clone();
        let (name, mut fields) = match *deed {
            Deed::Fork { child } => ("Forks", vec![number(child)]),
            Deed::End { .. } => ("Ends", Vec::new()),
            Deed::New { mvar, .. } => ("Creates", vec![number(mvar)]),
            Deed::Access { access: Access::Take, mvar, .. } => ("Takes", vec![number(mvar)]),
            Deed::Access { access: Access::Put, mvar, .. } => ("Puts", vec![number(mvar)]),
            Deed::Access { access: Access::Read, mvar, .. } => ("Reads", vec![number(mvar)]),
            Deed::Change { ref set, ref release } => {
                ("Changes", vec![strings(set), strings(release)])
            }
            Deed::Mark(ref text) => ("Marks", vec![heap.string(text)]),
            Deed::Call { function, .. } => ("Calls", vec![heap.string(&name_of(function))]),
            Deed::Return { function, .. } => ("Returns", vec![heap.string(&name_of(function))]),
            Deed::Wait { .. } | Deed::Sleep { .. } | Deed::Check { .. } => return None,
        };
        fields.insert(0, number(self.current_thread()));
        Some(self.construct("Test.LTL", name, &fields))
    }

    pub(super) fn push_sequel(&mut self, sequel: Sequel, kept: Word) {
        self.stack.push(fixed::SEQUEL, &[sequel.word(), kept]);
    }

    /// Whether an error that unwinds this frame leaves the listeners.
    pub(in crate::runtime) fn is_frame_of_listeners(frame: &Frozen<'_>) -> bool {
        frame.address.pc() == fixed::SEQUEL && frame.values[0] == Sequel::Listeners.word()
    }

    pub(super) fn sequel(&mut self, sequel: Word, kept: Word, result: Word) -> Report {
        self.stack.finish(result);
        let heap = &mut self.state.heap;
        let result = match Sequel::ALL[sequel.as_count() as usize] {
            Sequel::EndThread => return self.end_thread(),
            Sequel::Listeners => return self.call_next_listener(kept),
            Sequel::WrapAction => {
                let probed = Builtin::Concurrent(Primitive::Probed);
                let routine = self.compiler.routine(|symbols| symbols.builtin(probed));
                self.stack.finish(heap.object(Kind::Partial, routine.0, [kept, result]));
                return None;
            }
            Sequel::ReportValue => Node(result),
            Sequel::ReportEndOfAction => Node(heap.field(heap.resolve(result), 0)),
        };
        let (function, site, ..) = self.probed_call(kept);
        self.announce(site, Deed::Return { function, result })
    }

    fn call_next_listener(&mut self, unheard: Word) -> Report {
        let heap = &mut self.state.heap;
        let (event, listeners) = (heap.field(unheard, 0), heap.field(unheard, 1));
        let Some((listener, rest)) = heap.uncons(listeners) else {
            self.state.context.is_listening = false;
            return None;
        };
        let (unheard, world) = (heap.cons(event, rest), self.construct("Prelude", "World", &[]));
        self.push_sequel(Sequel::Listeners, unheard);
        self.stack.jump(fixed::apply(2), &[event, world, listener]);
        None
    }

    /// Right after an [`Event::Call`], has that call reported as an act.
    pub fn probe(&mut self, function: FunId, probe: Probe) {
        let Some(frame) = self.frames().next() else { return };
        let callee = self.program().function(function);
        let site = callee.span.map_or(0, |span| Site::of(span).0);
        let head = [function.0.into(), site, probe.reports_return.into()].map(Word::count);
        let arguments = frame.arguments.iter().skip(callee.hidden as usize).map(|it| it.0);
        let heap = &mut self.state.heap;
        let kept = heap.list(head.into_iter().chain(arguments));
        if probe.is_action || probe.reports_return {
            let sequel = if probe.is_action { Sequel::WrapAction } else { Sequel::ReportValue };
            let top = Frozen::new(heap, self.stack.below).expect("the call has a frame");
            let (depth, mut fields) = (top.depth, heap.fields(self.stack.below).to_vec());
            let slipped_in = [Return::new(fixed::SEQUEL, 2).0, top.below, sequel.word(), kept];
            fields[1] = heap.object(Kind::Frame, depth - 1, slipped_in);
            self.stack.resume(heap.object(Kind::Frame, depth, fields), Word::NOTHING);
        }
        if !probe.is_action {
            self.state.phase = Phase::Calling(kept);
        }
    }

    fn probed_call(&self, kept: Word) -> (FunId, Option<Site>, bool, Vec<Node>) {
        let items: Vec<Word> = self.state.heap.items(kept).collect();
        let arguments = items[3..].iter().copied().map(Node).collect();
        (FunId(items[0].as_count() as u32), site_of(items[1]), items[2].as_count() == 1, arguments)
    }

    pub(in crate::runtime) fn announce_call(&mut self, kept: Word) -> Report {
        let (function, site, _, arguments) = self.probed_call(kept);
        self.announce(site, Deed::Call { function, arguments })
    }

    pub(super) fn start_probed(&mut self, kept: Word, action: Word, world: Word) -> Report {
        if self.probed_call(kept).2 {
            self.push_sequel(Sequel::ReportEndOfAction, kept);
        }
        self.stack.jump(fixed::apply(1), &[world, action]);
        self.announce_call(kept)
    }
}
