//! The searches against plain enumeration, on random programs of a tiny language.

use std::{
    collections::BTreeSet,
    hash::{BuildHasher, BuildHasherDefault, DefaultHasher},
};

use super::*;

#[derive(Clone, Copy, Debug)]
enum Op {
    Take(u32),
    Put(u32),
    Read(u32),
    TryTake(u32),
    Load(u32),
    Store(u32),
    /// Passes over the next operation if what the thread has seen is odd.
    Branch,
    Fork(usize),
    Mark,
    /// A put that a monitor sees.
    LoudPut(u32),
    Sleep,
    Exit,
    Again,
}

#[derive(Clone, Debug, Default, Hash, PartialEq, Eq, PartialOrd, Ord)]
struct State {
    /// Each one's code, its place there, a digest of what it has seen, and when it last ran.
    threads: Vec<(usize, usize, u64, u32)>,
    mvars: [Option<u64>; 3],
    references: [u64; 2],
    marks: Vec<ThreadId>,
    now: u32,
    has_exited: bool,
}

struct Model<'a> {
    code: &'a [Vec<Op>],
    state: State,
    pending: Vec<Pending>,
    passes_time: bool,
    ends: BTreeSet<State>,
    fails: fn(&State) -> bool,
}

impl<'a> Model<'a> {
    fn new(code: &'a [Vec<Op>]) -> Self {
        let (state, pending, passes_time, ends) = Default::default();
        Model { code, state, pending, passes_time, ends, fails: |_| false }
    }

    fn look_ahead(&mut self) {
        let state = &self.state;
        let threads = (0..).zip(&state.threads).filter_map(|(thread, &(code, at, _, ran))| {
            let op = *self.code[code].get(at)?;
            let (touch, needs_value) = match op {
                Op::Take(m) => (Some(Touch::Write(Resource::MVar(m))), Some(true)),
                Op::Put(m) | Op::LoudPut(m) => (Some(Touch::Write(Resource::MVar(m))), Some(false)),
                Op::Read(m) => (Some(Touch::Read(Resource::MVar(m))), Some(true)),
                Op::TryTake(m) => (Some(Touch::Write(Resource::MVar(m))), None),
                Op::Load(r) => (Some(Touch::Read(Resource::Reference(r))), None),
                Op::Store(r) => (Some(Touch::Write(Resource::Reference(r))), None),
                Op::Fork(_) => (Some(Touch::Write(Resource::ThreadNumbers)), None),
                Op::Branch | Op::Mark | Op::Sleep | Op::Exit | Op::Again => (None, None),
            };
            let finds_value = match touch {
                Some(Touch::Read(Resource::MVar(m)) | Touch::Write(Resource::MVar(m))) => {
                    state.mvars[m as usize].is_some()
                }
                _ => false,
            };
            let gives_way = matches!(op, Op::Sleep);
            let can_run =
                needs_value.is_none_or(|it| it == finds_value) && !(gives_way && ran == state.now);
            Some(Pending { thread, can_run, gives_way, touch, needs_value, finds_value })
        });
        self.pending = threads.collect();
        self.passes_time = !self.pending.iter().any(|it| it.can_run);
        if self.passes_time {
            self.pending.iter_mut().for_each(|it| it.can_run = it.gives_way);
        }
        if self.status() != Status::Running {
            self.ends.insert(self.state.clone());
        }
    }
}

impl System for Model<'_> {
    type Saved = State;

    fn save(&mut self) -> Option<State> {
        Some(self.state.clone())
    }

    fn restore(&mut self, saved: Option<&State>) {
        let (threads, mvars) = (vec![(0, 0, 0, 0), (1, 0, 0, 0)], [Some(0), Some(0), None]);
        self.state = saved.cloned().unwrap_or(State { threads, mvars, ..State::default() });
        self.look_ahead();
    }

    fn status(&self) -> Status {
        match self.state.has_exited || !self.pending.iter().any(|it| it.can_run) {
            true if (self.fails)(&self.state) => Status::Failed,
            true => Status::Ended,
            false => Status::Running,
        }
    }

    fn pending(&self) -> &[Pending] {
        &self.pending
    }

    fn run(&mut self, thread: ThreadId) -> Turn {
        assert!(self.pending.iter().any(|it| it.thread == thread && it.can_run));
        let (state, mut turn) = (&mut self.state, Turn::default());
        (turn.passes_time, state.now) = (self.passes_time, state.now + u32::from(self.passes_time));
        let (code, mut at, mut seen, _) = state.threads[thread as usize];
        let (op, own) = (self.code[code][at], seen.wrapping_mul(7).wrapping_add(code as u64 + 1));
        let mut see = |it: Option<u64>| seen = seen.wrapping_mul(31) ^ it.map_or(5, |it| it + 9);
        at += 1;
        match op {
            Op::Take(m) | Op::TryTake(m) => see(state.mvars[m as usize].take()),
            Op::Put(m) | Op::LoudPut(m) => state.mvars[m as usize] = Some(own % 1000),
            Op::Read(m) => see(state.mvars[m as usize]),
            Op::Load(r) => see(Some(state.references[r as usize])),
            Op::Store(r) => state.references[r as usize] = own % 1000,
            Op::Branch => at += seen as usize % 2,
            Op::Fork(code) => state.threads.push((code, 0, 0, state.now)),
            Op::Mark | Op::Sleep => {}
            Op::Exit => {
                state.has_exited = true;
                turn.touches.push(Touch::Everything);
            }
            Op::Again => (at, seen) = (0, 0),
        }
        if matches!(op, Op::Mark | Op::LoudPut(_)) {
            state.marks.push(thread);
            turn.touches.push(Touch::Write(Resource::Monitors));
        }
        state.threads[thread as usize] = (code, at, seen, state.now);
        self.look_ahead();
        turn
    }

    fn fingerprint(&mut self) -> Option<u128> {
        Some(BuildHasherDefault::<DefaultHasher>::default().hash_one(&self.state).into())
    }

    fn is_doomed(&mut self) -> bool {
        false
    }

    fn must_stop(&mut self) -> bool {
        false
    }
}

fn random_program(random: &mut fastrand::Rng, longest: usize) -> Vec<Vec<Op>> {
    let mut thread = || {
        let mut code = Vec::new();
        for _ in 0..random.usize(1..=longest) {
            let (m, r) = (random.u32(..3), random.u32(..2));
            code.extend(match random.u8(..17) {
                0..=2 => vec![Op::Take(m)],
                3 | 4 => vec![Op::Put(m)],
                5 | 6 => vec![Op::Take(r), Op::Put(r)],
                7 => vec![Op::Read(m)],
                8 => vec![Op::TryTake(m)],
                9 | 10 => vec![Op::Load(r)],
                11 => vec![Op::Store(r)],
                12 => vec![Op::Branch],
                13 => vec![Op::Mark],
                14 => vec![Op::LoudPut(m)],
                15 => vec![Op::Sleep],
                _ => vec![if random.bool() { Op::Exit } else { Op::Store(r) }],
            });
        }
        code
    };
    let mut code = vec![thread(), thread(), thread(), thread()];
    for child in 2..random.usize(3..=4) {
        let parent = &mut code[random.usize(..2)];
        parent.insert(random.usize(..parent.len().min(2)), Op::Fork(child));
    }
    code
}

fn ends(code: &[Vec<Op>], bounds: Bounds, method: Method) -> (BTreeSet<State>, Exploration) {
    let mut model = Model::new(code);
    let exploration = explore(&mut model, bounds, method);
    (model.ends, exploration)
}

#[test]
fn every_method_finds_the_ends_that_enumeration_does() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..150 {
        let code = random_program(&mut random, 2);
        let all = ends(&code, Bounds::default(), Method::Exhaustive).0;
        for method in [Method::PartialOrder, Method::States, Method::Combined] {
            let (found, exploration) = ends(&code, Bounds::default(), method);
            assert!(found == all && exploration.result == Found::Nothing, "{method:?} {code:?}");
        }
    }
}

#[test]
fn reduction_misses_no_end_of_longer_programs() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..1500 {
        let code = random_program(&mut random, 4);
        let found = |method| ends(&code, Bounds::default(), method).0;
        assert!(found(Method::PartialOrder) == found(Method::States), "{code:?}");
    }
}

#[test]
fn merging_states_loses_nothing_within_a_bound() {
    let mut random = fastrand::Rng::with_seed(3);
    for round in 0..150 {
        let code = random_program(&mut random, 3);
        let bounds = Bounds { preemptions: Some(round % 3), ..Bounds::default() };
        let found = |method| ends(&code, bounds, method).0;
        assert!(found(Method::Combined) == found(Method::Exhaustive), "{code:?}");
    }
}

#[test]
fn threads_that_share_nothing_need_one_schedule() {
    let work = |it| vec![Op::Take(it), Op::Store(it), Op::Put(it)];
    let exploration = ends(&[work(0), work(1)], Bounds::default(), Method::Combined).1;
    assert_eq!(exploration, Exploration { schedules: 1, result: Found::Nothing });
}

#[test]
fn a_failure_has_the_fewest_preemptions() {
    let nested = |a, b| vec![Op::Take(a), Op::Take(b), Op::Put(b), Op::Put(a)];
    let code = [nested(0, 1), nested(1, 0)];
    let mut model = Model { fails: |it| it.mvars[0].is_none(), ..Model::new(&code) };
    let failure = Found::Failure(Schedule { turns: vec![0, 1], preemptions: 1 });
    assert_eq!(explore(&mut model, Bounds::default(), Method::Combined).result, failure);

    let bounds = Bounds { preemptions: Some(0), ..Bounds::default() };
    let covered = Some(Covered { preemptions: 0, turns: None });
    let stopped = Found::Stopped { by: Stopper::Preemptions, covered };
    assert_eq!(explore(&mut model, bounds, Method::Combined).result, stopped);
}

#[test]
fn a_program_that_never_ends_is_never_a_success() {
    let result = |code: &[Vec<Op>]| {
        ends(code, Bounds { turns: 30, ..Bounds::default() }, Method::Combined).1.result
    };
    let spin = vec![Op::Load(0), Op::Again];
    assert_eq!(result(&[spin.clone(), spin]), Found::Endless);
    let growing = result(&[vec![Op::Mark, Op::Again], vec![Op::Load(0)]]);
    assert!(matches!(growing, Found::Stopped { by: Stopper::Turns, covered: Some(_) }));
}
