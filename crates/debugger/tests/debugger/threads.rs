use std::collections::BTreeSet;

use expect_test::expect;
use haldi_debugger::{
    Debugger, Grain, Halt, Launch, Motion, Progress, Reason, Run, ScheduleSearch, Subject,
};
use haldi_machine::{
    Schedule,
    host::{Console, SystemWorld},
};
use haldi_project::Settings;
use haldi_verify::explore::{Found, Method};

use crate::fixture::{Fixture, output};

const PROGRAM: &str = r#"import Control.Concurrent
import Data.IORef
import Test.LTL

both a b = do
  done <- newEmptyMVar
  forkIO (a >> putMVar done ())
  b
  takeMVar done

nest a b = takeMVar a >> yield >> takeMVar b >> putMVar b () >> putMVar a ()

embrace = do
  left <- newMVar ()
  right <- newMVar ()
  both (nest left right) (nest right left)

racy = do
  log <- newIORef []
  let add x = readIORef log >>= writeIORef log . (x :)
  both (add 1 >> add 2) (add 3)
  readIORef log

tried = do
  box <- newMVar 0
  both (tryTakeMVar box >>= print) (tryTakeMVar box >> tryPutMVar box 1)
  tryReadMVar box

queued = do
  chan <- newChan
  both (writeChan chan 1 >> threadDelay 1 >> writeChan chan 2) (writeChan chan 3)
  (,) <$> readChan chan <*> readChan chan

flags = do
  check "apart" "G !(a & b)"
  both (setProp "a" >> releaseProp "a") (setProp "b" >> releaseProp "b")

bound = both (print (x + 1)) (doSolve (x =:= 1) >> putStrLn "bound") where x free

hasty = forkIO (putStrLn "a" >> putStrLn "b") >> putStrLn "c"
"#;

fn world() -> SystemWorld {
    let console = Console::redirected(std::io::empty(), std::io::sink(), std::io::sink());
    SystemWorld::new(console, "Main".into(), Vec::new())
}

fn outcomes(subject: &Subject, method: Method) -> (Vec<String>, u64) {
    let search = ScheduleSearch { method, lists_outcomes: true, ..ScheduleSearch::default() };
    let searched = search.run(subject, world(), &mut || false);
    assert_eq!((searched.exploration.result, searched.obstacle), (Found::Nothing, None));
    (searched.outcomes, searched.exploration.schedules)
}

#[test]
fn reduced_and_exhaustive_searches_find_the_same_outcomes() {
    let (fixture, mut listing) = (Fixture::new(PROGRAM), String::new());
    for goal in ["embrace", "racy", "tried", "queued", "flags", "bound", "hasty"] {
        let subject = fixture.subject(goal);
        let (all, most) = outcomes(&subject, Method::Exhaustive);
        for method in [Method::PartialOrder, Method::States] {
            let (found, schedules) = outcomes(&subject, method);
            assert_eq!(found, all, "{goal} by {method:?}");
            assert!(schedules <= most, "{goal} by {method:?}");
        }
        listing += &format!("{goal}: {}\n", all.join(" | "));
    }
    expect![[r#"
        embrace: deadlock | ends
        racy: gives [2,1,3] | gives [2,1] | gives [2,3,1] | gives [2,3] | gives [3,1] | gives [3,2,1] | gives [3]
        tried: prints "Just 0\n"; gives Just 1 | prints "Just 1\n"; gives Nothing | prints "Nothing\n"; gives Just 1
        queued: gives (1,3) | gives (3,1)
        flags: ends | violated: apart: G !(a & b)
        bound: prints "2\nbound\n" | prints "bound\n2\n"
        hasty: prints "a\nb\nc\n" | prints "a\nc\n" | prints "a\nc\nb\n" | prints "c\n" | prints "c\na\n" | prints "c\na\nb\n"
    "#]].assert_eq(&listing);
}

#[test]
fn a_seed_gives_the_same_run_in_the_debugger_outside_it_and_in_its_trace() {
    let (fixture, mut answers) = (Fixture::new(PROGRAM), BTreeSet::new());
    let (mut subject, trace) = (fixture.subject("racy"), fixture.path("racy.trace"));
    for seed in 0..8 {
        subject.options.schedule = Schedule::Seeded(seed);
        let mut run = Run::new(&subject, world(), None, false);
        let answer = loop {
            if let Progress::Answer(answer) = run.advance() {
                break answer.unwrap() + "\n";
            }
        };
        let launch = Launch { record: Some(trace.clone()), ..Launch::default() };
        let mut debugger = Debugger::launch(subject.clone(), launch).unwrap();
        debugger.go(Motion::Continue).unwrap();
        debugger.finish_recording();
        assert_eq!(output(&mut debugger), answer);
        assert_eq!(debugger.findings().chart, run.findings(None).chart);
        if answers.insert(answer.clone()) {
            let mut replay = Debugger::replay(&Settings::default(), &trace, false, &[]).unwrap();
            replay.go(Motion::Continue).unwrap();
            assert_eq!(output(&mut replay), answer);
        }
    }
    assert!(answers.len() > 1);
}

#[test]
fn a_deadlock_shows_what_each_thread_holds_and_waits_for() {
    let subject = Fixture::new(PROGRAM).subject("embrace");
    let mut debugger = Debugger::launch(subject, Launch::default()).unwrap();
    debugger.go(Motion::Continue).unwrap();
    assert!(debugger.is_deadlocked());
    expect![[r#"
        thread 0 (main): waits to take MVar 0 (left) (Main.curry:11); holds MVar 1 (right)
        thread 1: waits to take MVar 1 (right) (Main.curry:11); holds MVar 0 (left)"#]]
    .assert_eq(&debugger.show("threads").unwrap());
    debugger.focus(Some(1)).unwrap();
    let stack = debugger.stack(0, 100);
    assert_eq!((&*stack[0].name, &*stack.last().unwrap().name), ("take", "the fork of thread 1"));
    assert!(debugger.focus(Some(2)).is_err());
}

#[test]
fn stepping_back_from_a_violation_undoes_it() {
    let mut subject = Fixture::new(PROGRAM).subject("flags");
    subject.monitor(&["never: G !a".to_owned()]).unwrap();
    let mut debugger = Debugger::launch(subject, Launch::default()).unwrap();
    let violation = Halt::Stopped(Reason::Violation);
    assert_eq!(debugger.go(Motion::Continue).unwrap(), violation);
    assert_eq!(debugger.describe().text, "thread 1 sets a");
    assert!(debugger.findings().latest_failure().starts_with("violated: never"));
    let time = debugger.time();

    debugger.go(Motion::StepBack(Grain::Step)).unwrap();
    assert!(!debugger.findings().is_failure());
    assert_eq!((debugger.go(Motion::Continue).unwrap(), debugger.time()), (violation, time));
}
