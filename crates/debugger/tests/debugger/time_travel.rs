use haldi_debugger::{
    BreakpointId, Debugger, Grain, Halt, Item, Launch, Motion, Progress, Reason, Run, Site,
};
use haldi_machine::{
    Search,
    host::{Console, SystemWorld},
};
use haldi_project::Settings;

use crate::fixture::{Fixture, PROGRAM, launch, output, picture, stops};

const GOALS: [&str; 5] = [
    "add x y =:= S (S Z) where x, y free",
    "map sign (insert (0 ? 1) [2, -3])",
    "x + 1 =:= y & double x =:= 2 & x =:= (0 ? 1) where x, y free",
    // Long enough for checkpoints, with the steps far apart.
    "[sign (length [1 .. n]) | n <- [9000, 0 ? 9000]]",
    "let c = 1 ? 2 in (double c, leq x Z) where x free",
];

fn debuggers() -> impl Iterator<Item = Debugger> {
    let fixture = Fixture::new(PROGRAM);
    let searches = [Search::DepthFirst, Search::Fair, Search::BreadthFirst].into_iter().cycle();
    GOALS.into_iter().cycle().take(10).zip(searches).map(move |(goal, search)| {
        let mut subject = fixture.subject(goal);
        subject.options.search = search;
        Debugger::launch(subject, Launch::default()).unwrap()
    })
}

#[test]
fn n_steps_forward_and_k_back_show_what_n_minus_k_did() {
    let mut random = fastrand::Rng::with_seed(5);
    for mut debugger in debuggers() {
        let grain = if random.bool() { Grain::Step } else { Grain::Line };
        let mut pictures = vec![picture(&mut debugger)];
        while let Ok(Halt::Stopped(_)) = debugger.go(Motion::StepIn(grain)) {
            pictures.push(picture(&mut debugger));
        }
        let mut n = pictures.len();
        for _ in 0..25 {
            let is_back = n + 1 >= pictures.len() || (n > 0 && random.u8(..3) > 0);
            debugger
                .go(if is_back { Motion::StepBack(grain) } else { Motion::StepIn(grain) })
                .unwrap();
            n = if is_back { n - 1 } else { n + 1 };
            assert_eq!(picture(&mut debugger), pictures[n], "{}", debugger.subject().goal_text());
        }
    }
}

#[test]
fn however_much_is_inspected_the_answers_are_those_of_a_plain_run() {
    let mut random = fastrand::Rng::with_seed(6);
    for mut debugger in debuggers() {
        let world = SystemWorld::new(
            Console::redirected(std::io::empty(), Vec::new(), Vec::new()),
            "".into(),
            vec![],
        );
        let (mut run, mut expected) =
            (Run::new(debugger.subject(), world, None, false), String::new());
        loop {
            match run.advance() {
                Progress::Answer(answer) => expected += &(answer.unwrap() + "\n"),
                Progress::Ended(_) => break,
                _ => {}
            }
        }
        let (forward, back) = (Motion::StepIn(Grain::Step), Motion::StepBack(Grain::Step));
        while let Ok(Halt::Stopped(_)) =
            debugger.go(if random.u8(..5) == 0 { back } else { forward })
        {
            let terms =
                debugger.entries(Item::Locals(0)).into_iter().filter_map(|entry| entry.item);
            for item in terms.collect::<Vec<_>>() {
                let Item::Term(node) = item else { panic!("{item:?}") };
                assert_eq!(debugger.entries(Item::Forced(node)).len(), 1);
            }
        }
        assert_eq!(output(&mut debugger), expected);
    }
}

#[test]
fn a_replay_equals_its_run_and_no_effect_is_performed_twice() {
    let fixture = Fixture::new(PROGRAM);
    let (trace, written) = (fixture.path("run.trace"), fixture.path("log"));
    let goal = format!("appendFile {:?} \"once\" >> greet", written.to_str().unwrap());
    let launch = Launch { record: Some(trace.clone()), ..Launch::default() };
    let mut debugger = Debugger::launch(fixture.subject(&goal), launch).unwrap();
    assert_eq!(debugger.go(Motion::Continue), Ok(Halt::NeedsInput));
    debugger.feed(Some("Ada\n"));
    debugger.go(Motion::Continue).unwrap();
    debugger.go(Motion::Goto(0)).unwrap();
    let live = stops(&mut debugger, Motion::StepIn(Grain::Line));
    assert_eq!(output(&mut debugger), "name? hello Ada1\n");
    drop(debugger);

    std::fs::remove_file(fixture.path("Main.curry")).unwrap();
    let mut replay = Debugger::replay(&Settings::default(), &trace, false, &[]).unwrap();
    assert_eq!(stops(&mut replay, Motion::StepIn(Grain::Line)), live);
    assert_eq!(output(&mut replay), "name? hello Ada1\n");
    assert_eq!(std::fs::read_to_string(written).unwrap(), "once");
}

#[test]
fn reverse_continue_finds_a_breakpoint_checkpoints_ago() {
    let mut debugger = launch("sign 1 + count 30000");
    debugger.go(Motion::Continue).unwrap();
    debugger.set_breakpoint(BreakpointId(1), Site::Function("sign".into()).into()).unwrap();
    debugger.go(Motion::ReverseContinue).unwrap();
    assert_eq!(debugger.stack(0, 1)[0].name, "sign 1");
    assert_eq!(debugger.go(Motion::ReverseContinue), Ok(Halt::Stopped(Reason::Start)));
}

#[test]
fn a_frame_restarts_where_it_began() {
    for (goal, call) in
        [("sign (double 2)", "sign (double 2)"), ("leq (add Z Z) Z", "leq (add Z Z) Z")]
    {
        let mut debugger = launch(goal);
        while debugger.stack_depth() < 3 {
            debugger.go(Motion::StepIn(Grain::Step)).unwrap();
        }
        debugger.go(Motion::RestartFrame(debugger.stack_depth() - 2)).unwrap();
        assert_eq!((debugger.stack_depth(), debugger.stack(0, 1)[0].name.as_str()), (2, call));
    }
}
