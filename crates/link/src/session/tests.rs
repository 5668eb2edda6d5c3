use haldi_verify::{Limits, Verdict};

use super::*;

fn session(source: &str) -> Session {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("Sorter.curry");
    std::fs::write(&path, source).unwrap();
    let robot = Robot::load(&Settings::default(), &path).unwrap();
    Session::new(robot, 0, Monitors::new(Limits::default()))
}

const SORTER: &str = include_str!("../../../../test-workspaces/rcx-sorter/Sorter.curry");

fn arrive(session: &mut Session, motion: Motion) -> Reason {
    session.begin(motion);
    match std::iter::repeat_with(|| session.proceed()).find_map(|halt| halt) {
        Some(Halt::Stopped(reason)) => reason,
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_pragma_is_watched_and_can_be_violated_after_a_loss() {
    let mut session = session(&format!("{SORTER}\n{{-# LTL G !motor(Out_A, Rev) #-}}\n"));
    let (look, lost, reverse) = ([0, 5], [4], [8 + 4, 2]);
    session.ingest(&[&look[..], &lost, &look].concat()).unwrap();
    assert!(matches!(session.monitors().verdicts().next(), Some((_, Verdict::Inconclusive(_)))));
    session.ingest(&[reverse, look, look].concat()).unwrap();
    assert_eq!(arrive(&mut session, Motion::Continue), Reason::Violation);
    assert_eq!(session.describe(), "15 ms: between steps");
}

#[test]
fn any_image_can_be_looked_at_and_is_the_same_on_the_way_back() {
    let (mut session, mut random) = (session(SORTER), fastrand::Rng::with_seed(1));
    let (words, nodes) = (image::size(&session.robot.info) as u8, session.robot.info.nodes as u8);
    assert!(words + 8 < 0x80);
    for _ in 0..300 {
        for _ in 0..20 {
            session.ingest(&[8 + random.u8(..words), random.u8(..nodes + 3)]).unwrap();
        }
        session.ingest(&[1, 1, random.u8(1..=nodes), random.u8(..5)]).unwrap();
    }
    let sight = |session: &Session| {
        let frames = session.threads().into_iter().flat_map(|thread| session.frames(thread.id));
        let frames: Vec<_> = frames.map(|frame| (session.locals(frame.id), frame)).collect();
        (frames, session.robot_state(), session.describe())
    };
    let mut seen = Vec::new();
    for _ in 1..300 {
        seen.push(sight(&session));
        assert_eq!(arrive(&mut session, Motion::Step(None)), Reason::Step);
    }
    while let Some(earlier) = seen.pop() {
        assert_eq!(arrive(&mut session, Motion::StepBack), Reason::Step);
        assert_eq!(sight(&session), earlier);
    }
    assert_eq!(session.ingest(&[1, 1, nodes + 1, 0]), Err(Garbled));
}
