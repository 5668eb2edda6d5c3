//! `cargo bench -p haldi-debugger`: what it costs to record ten million steps, to step back
//! anywhere in them, and to pause.

use std::{
    error::Error,
    fs,
    time::{Duration, Instant},
};

use haldi_debugger::{Debugger, Grain, Halt, Launch, Motion, Subject};
use haldi_project::Settings;

const PROGRAM: &str = "
count :: Int -> Int -> Int
count total n | n == 0    = total
              | otherwise = (count $! total + n) (n - 1)
";

const SAMPLES: u64 = 20;

fn main() -> Result<(), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let (program, trace) = (folder.path().join("Count.curry"), folder.path().join("count.trace"));
    fs::write(&program, PROGRAM)?;
    let launch = |goal, record| {
        let subject = Subject::load(&Settings::default(), &program, Some(goal))?;
        Debugger::launch(subject, Launch { record, ..Launch::default() })
    };

    let mut debugger = launch("count 0 10000000", Some(trace.clone()))?;
    let (halt, time) = timed(|| debugger.go(Motion::Continue));
    assert!(matches!(halt?, Halt::Ended(_)));
    debugger.finish_recording();
    println!("ten million steps: {time:.1?}, a trace of {} bytes", fs::metadata(&trace)?.len());

    let (end, mut slowest) = (debugger.time(), Duration::ZERO);
    for sample in (1..=SAMPLES).rev() {
        debugger.go(Motion::Goto(end * sample / SAMPLES))?;
        slowest = slowest.max(timed(|| debugger.go(Motion::StepBack(Grain::Step))).1);
    }
    println!("slowest of {SAMPLES} steps back: {slowest:.1?}");

    let (mut endless, mut slowest) = (launch("count 0 (-1)", None)?, Duration::ZERO);
    for _ in 0..SAMPLES {
        endless.begin(Motion::Continue)?;
        // A pause waits for the slice that is under way.
        slowest = slowest.max(timed(|| (endless.proceed(), endless.go(Motion::Pause))).1);
    }
    println!("slowest of {SAMPLES} pauses: {slowest:.1?}");

    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    if let Some(peak) = status.lines().find_map(|line| line.strip_prefix("VmHWM:")) {
        println!("peak memory: {}", peak.trim());
    }
    Ok(())
}

fn timed<T>(task: impl FnOnce() -> T) -> (T, Duration) {
    let start = Instant::now();
    (task(), start.elapsed())
}
