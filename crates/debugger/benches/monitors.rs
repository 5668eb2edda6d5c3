//! `cargo bench -p haldi-debugger --bench monitors`: what it costs to watch a run.

use std::{
    error::Error,
    fs,
    time::{Duration, Instant},
};

use haldi_debugger::{Progress, Run, Subject};
use haldi_machine::{
    Mode, Stop,
    host::{Console, SystemWorld},
};
use haldi_project::Settings;

const PROGRAM: &str = r#"
import Control.Concurrent
import Test.LTL

workers :: Int -> Int -> IO ()
workers rounds effort = do
  total <- newMVar 0
  done <- newChan
  mapM_ (\_ -> forkIO (work total rounds >> writeChan done ())) [1 .. 4]
  mapM_ (\_ -> readChan done) [1 .. 4]
 where
  work total n
    | n == 0    = return ()
    | otherwise = do
        mark "request"
        sum <- takeMVar total
        putMVar total $! sum + fib effort
        mark "reply"
        work total (n - 1)

fib :: Int -> Int
fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)
"#;

const FORMULAS: [&str; 2] =
    ["G (request -> F reply)", "forall t l. G (takes(t,l) -> F releases(t,l))"];

/// The fastest of these counts, since other work on the machine only ever adds time.
const SAMPLES: usize = 15;

fn main() -> Result<(), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let program = folder.path().join("Workers.curry");
    fs::write(&program, PROGRAM)?;
    for (rounds, effort) in [(500, 13), (2_000, 10), (10_000, 0)] {
        let goal = format!("workers {rounds} {effort}");
        let plain = Subject::load(&Settings::default(), &program, Some(&goal))?;
        let mut monitored = plain.clone();
        monitored.monitor(&FORMULAS.map(str::to_owned))?;
        let mut best = [Duration::MAX; 3];
        for _ in 0..SAMPLES {
            let times =
                [timed(|| bare(&plain)), timed(|| watched(&plain)), timed(|| watched(&monitored))];
            best.iter_mut().zip(times).for_each(|(best, time)| *best = time.min(*best));
        }
        let [bare, run, verify] = best;
        println!(
            "{goal}: machine alone {bare:.1?}, run {run:.1?}, verify {verify:.1?}; \
             {:.2} times run, {:.2} times the machine",
            verify.div_duration_f64(run),
            verify.div_duration_f64(bare),
        );
    }
    Ok(())
}

fn world() -> SystemWorld {
    SystemWorld::new(Console::process(), "Workers".into(), Vec::new())
}

fn bare(subject: &Subject) {
    let (mut machine, mut world) = (subject.machine(Mode::Optimised), world());
    while !matches!(machine.run(&mut world, &mut ()), Stop::Finished(_)) {}
}

fn watched(subject: &Subject) {
    let mut run = Run::new(subject, world(), None, false);
    let ending = loop {
        if let Progress::Ended(ending) = run.advance() {
            break ending;
        }
    };
    assert!(!run.findings(Some(&ending)).is_failure());
}

fn timed(task: impl FnOnce()) -> Duration {
    let start = Instant::now();
    task();
    start.elapsed()
}
