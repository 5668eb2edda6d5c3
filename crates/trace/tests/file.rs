//! Traces as files: whole, cut short, damaged, and on a disk that fills up.

use std::{
    io::{self, Write},
    sync::{Arc, Mutex},
};

use haldi_core::QualifiedName;
use haldi_machine::host::{Abort, Reply, Value, World};
use haldi_trace::{Journal, Module, OpenError, Order, Origin, Recorder, Setup, Trace};

struct Disk {
    bytes: Arc<Mutex<Vec<u8>>>,
    capacity: usize,
}

impl Write for Disk {
    fn write(&mut self, more: &[u8]) -> io::Result<usize> {
        let mut bytes = self.bytes.lock().unwrap();
        let count = more.len().min(self.capacity - bytes.len());
        bytes.extend(&more[..count]);
        if count == 0 { Err(io::ErrorKind::StorageFull.into()) } else { Ok(count) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

struct Script(std::vec::IntoIter<Reply>);

impl World for Script {
    fn perform(&mut self, _: &QualifiedName, _: &[Value]) -> Reply {
        self.0.next().unwrap()
    }
}

fn name(name: &str) -> QualifiedName {
    QualifiedName { module: "Prelude".into(), name: name.into() }
}

fn setup() -> Setup {
    let (path, text) = ("M.curry".to_owned(), "main = 1\n".to_owned());
    let module = Module { path, origin: Origin::User, text, imports: [("M".to_owned(), 0)].into() };
    Setup {
        modules: vec![module],
        goal: "main".into(),
        goal_imports: vec![0],
        search: Order::Fair,
        strategy: haldi_machine::Strategy::Lazy,
        first: Some(2),
        seed: Some(7),
        formulas: vec!["G p".into()],
    }
}

fn replies() -> Vec<Reply> {
    let values = [
        Value::Bool(true),
        Value::Int("-123456789012345678901234567890".parse().unwrap()),
        Value::Float(0.1),
        Value::Float(f64::NEG_INFINITY),
        Value::Char('\u{10ffff}'),
        Value::String("a\"\\\n\0é".into()),
        Value::List(vec![
            Value::Tuple(vec![]),
            Value::Tuple(vec![Value::Char('a'), Value::List(vec![])]),
        ]),
        Value::Constructor(name("Just"), vec![Value::Bool(false)]),
    ];
    let aborts = [Abort::Raise("no such file".into()), Abort::Fail, Abort::Exit(-3)];
    values.into_iter().map(Ok).chain(aborts.into_iter().map(Err)).collect()
}

struct Recording {
    bytes: Vec<u8>,
    /// Where the first chunk ends, and then that of each reply.
    chunk_ends: Vec<usize>,
    result: io::Result<()>,
}

/// Each reply gets a chunk of its own.
fn record(replies: Vec<Reply>, capacity: usize) -> Recording {
    let bytes = Arc::new(Mutex::new(Vec::new()));
    let recorder = Recorder::new(Disk { bytes: bytes.clone(), capacity }, setup()).unwrap();
    let mut journal = Journal::live(Script(replies.clone().into_iter()), Some(recorder));
    let mut chunk_ends = vec![bytes.lock().unwrap().len()];
    for reply in replies {
        assert_eq!(format!("{:?}", journal.perform(&name("effect"), &[])), format!("{reply:?}"));
        journal.save();
        chunk_ends.push(bytes.lock().unwrap().len());
    }
    let result = journal.record_ending("over");
    Recording { bytes: std::mem::take(&mut bytes.lock().unwrap()), chunk_ends, result }
}

#[test]
fn every_kind_of_reply_comes_back() {
    // A number of JSON might lose these.
    let floats = [-0.0, f64::NAN].map(|it| Ok(Value::Float(it)));
    let replies = [replies(), floats.to_vec(), vec![Ok(Value::Bool(true)); 3]].concat();
    let trace = Trace::decode(&record(replies.clone(), usize::MAX).bytes).unwrap();
    assert_eq!((&trace.setup, trace.ending.as_deref()), (&setup(), Some("over")));
    let mut replay = Journal::replay(trace.log);
    for reply in replies.into_iter().chain([Err(Abort::Postponed)]) {
        assert_eq!(format!("{:?}", replay.perform(&name("effect"), &[])), format!("{reply:?}"));
    }
}

#[test]
fn a_cut_file_opens_up_to_its_last_whole_chunk() {
    let Recording { bytes, chunk_ends, .. } = record(replies(), usize::MAX);
    for length in 0..bytes.len() {
        let whole_chunks = chunk_ends.iter().filter(|&&end| end <= length).count() as u64;
        match Trace::decode(&bytes[..length]) {
            Ok(trace) => assert_eq!((trace.log.len() + 1, trace.ending), (whole_chunks, None)),
            Err(OpenError::NotATrace) => assert!(length < 8),
            Err(OpenError::Empty) => assert_eq!(whole_chunks, 0),
            Err(error) => panic!("at {length} bytes, {error}"),
        }
    }
}

#[test]
fn every_flipped_bit_is_reported() {
    let Recording { bytes, chunk_ends, .. } = record(replies(), usize::MAX);
    for (at, bit) in (0..bytes.len()).flat_map(|at| (0..8).map(move |bit| (at, bit))) {
        let mut damaged = bytes.clone();
        damaged[at] ^= 1 << bit;
        let chunk = chunk_ends.iter().copied().rfind(|&end| end <= at).unwrap_or(12);
        match (at, Trace::decode(&damaged).unwrap_err()) {
            (..8, OpenError::NotATrace) | (8..12, OpenError::Newer(_) | OpenError::Damaged(8)) => {}
            (12.., OpenError::Damaged(offset)) => assert_eq!(offset, chunk),
            (_, error) => panic!("at byte {at}, {error}"),
        }
    }
}

#[test]
fn a_newer_version_asks_for_an_upgrade() {
    let error = Trace::decode(b"HALDITRC\x03\0\0\0whatever comes next").unwrap_err();
    assert_eq!(
        error.to_string(),
        "it is in trace format 3, and this Haldi reads up to format 2; upgrade Haldi"
    );
}

#[test]
fn a_full_disk_stops_the_trace_and_not_the_run() {
    let capacity = record(replies(), usize::MAX).chunk_ends[3] + 5;
    let Recording { bytes, result, .. } = record(replies(), capacity);
    assert_eq!(result.unwrap_err().kind(), io::ErrorKind::StorageFull);
    let trace = Trace::decode(&bytes).unwrap();
    assert_eq!((trace.log.len(), trace.ending), (3, None));
    assert!(Recorder::new(Disk { bytes: Arc::default(), capacity: 20 }, setup()).is_err());
}

#[test]
fn recording_replaces_a_trace_and_no_other_file() {
    let folder = tempfile::tempdir().unwrap();
    let [trace, source] = ["a.trace", "M.curry"].map(|name| folder.path().join(name));
    (0..2).for_each(|_| drop(Recorder::create(&trace, setup()).unwrap()));
    assert_eq!(Trace::open(&trace).unwrap().setup, setup());
    std::fs::write(&source, "main = 1").unwrap();
    assert!(Recorder::create(&source, setup()).is_err());
    assert_eq!(std::fs::read(&source).unwrap(), b"main = 1");
}
