//! `cargo bench -p haldi-verify --bench monitors`: CPU time, with the making of the events.
//!
//! A wrong verdict is an error. A slow one is only a figure, since machines differ.

use std::{
    fs,
    io::{self, BufWriter, Seek, Write},
};

use cpu_time::ProcessTime;
use haldi_verify::{Action, Event, Fact, Limits, Log, Monitors, Value, Verdict};

const MILLION: usize = 1_000_000;

fn main() -> io::Result<()> {
    log(MILLION)?;
    log(4 * MILLION)?;
    propositions(20 * MILLION);
    changes(20 * MILLION);
    parameters("forall x. G (open(x) -> F close(x))", 10_000);
    parameters("forall x. G (close(x) -> Y (!close(x) S open(x)))", 10_000);
    locks(10_000);
    Ok(())
}

fn propositions(events: usize) {
    let cycle = ["request", "work", "work", "reply"].map(Fact::parse);
    measure(
        "propositional events",
        events,
        "G (request -> !error U (reply & O work))",
        |monitors| {
            for fact in cycle.iter().cycle().take(events) {
                monitors.step(mark(fact.clone()));
            }
        },
    );
}

fn changes(events: usize) {
    let [a, b] = ["a", "b"].map(Fact::parse);
    let set = |fact: &Fact| Action::Change { set: vec![fact.clone()], release: Vec::new() };
    let release = |fact: &Fact| Action::Change { set: Vec::new(), release: vec![fact.clone()] };
    measure("sets and releases", events, "G !(a & b)", |monitors| {
        for fact in [&a, &b].into_iter().cycle().take(events / 2) {
            monitors.step(Event { thread: 0, site: None, action: set(fact) });
            monitors.step(Event { thread: 0, site: None, action: release(fact) });
        }
    });
}

fn log(lines: usize) -> io::Result<()> {
    let mut writer = BufWriter::new(tempfile::tempfile()?);
    for line in 0..lines {
        let (request, reply) = (line % 4 == 0, line % 4 == 3);
        writeln!(
            writer,
            r#"{{"time": {line}, "request": {request}, "reply": {reply}, "error": false}}"#
        )?;
    }
    let mut file = writer.into_inner()?;
    file.rewind()?;
    measure("lines of a log", lines, "G (request -> !error U reply)", |monitors| {
        Log::new("log", usize::MAX).check(file, monitors).expect("the log is well-formed");
    });
    Ok(())
}

/// A window of `live` open values moves over half a million.
fn parameters(formula: &str, live: usize) {
    let fact = |name, value: usize| mark(Fact::new(name, [Value::Int(value as i64)]));
    measure(&format!("events over {live} live values"), MILLION, formula, |monitors| {
        for value in 0..MILLION / 2 + live {
            if value < MILLION / 2 {
                monitors.step(fact("open", value));
            }
            if value >= live {
                monitors.step(fact("close", value - live));
            }
        }
    });
}

/// A hundred threads take all the locks, put them back, and start again.
fn locks(live: u32) {
    let formula = "forall t l. G (takes(t, l) -> F releases(t, l))";
    measure(&format!("events over {live} held locks"), MILLION, formula, |monitors| {
        for event in 0..MILLION as u32 {
            let (round, mvar) = (event / live, event % live);
            let action = match round % 2 {
                0 => Action::Take { mvar, value: None, tried: false },
                _ => Action::Put { mvar, value: None },
            };
            monitors.step(Event { thread: mvar % 100, site: None, action });
        }
    });
}

fn mark(fact: Fact) -> Event {
    Event { thread: 0, site: None, action: Action::Mark(vec![fact]) }
}

fn measure(what: &str, events: usize, formula: &str, run: impl FnOnce(&mut Monitors)) {
    let mut monitors = Monitors::new(Limits::default());
    monitors.add(None, formula.parse().expect("the formula is well-formed"));
    let start = ProcessTime::now();
    run(&mut monitors);
    monitors.finish();
    let seconds = start.elapsed().as_secs_f64();
    assert_eq!(monitors.events(), events as u64);
    assert!(monitors.verdicts().all(|(_, verdict)| matches!(verdict, Verdict::Satisfied)));
    let rate = events as f64 / seconds / 1e6;
    let peak = peak_memory().unwrap_or_default();
    println!("{events:>9} {what:<30} {seconds:.2} s {rate:>5.1} M/s {peak:>9}  {formula}");
}

/// Of the process so far, on Linux.
fn peak_memory() -> Option<String> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    Some(status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.trim().to_owned())
}
