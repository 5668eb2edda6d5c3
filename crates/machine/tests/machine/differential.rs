//! Every kind of code gives the same answers in the same order, however often it collects.

use std::{fs, path::Path};

use haldi_machine::{Mode, Options, Search};
use itertools::Itertools;

use crate::{fixture::Fixture, random_program::Generator};

/// Whether the goal ended within the steps. If not, what the runs gave must begin alike.
#[track_caller]
fn compare(fixture: &Fixture, goal: &str, options: &Options, context: &str) -> bool {
    let run = |mode, nursery| fixture.run(goal, Options { mode, nursery, ..options.clone() });
    let before_limit = |text: &str| text.split_once("<Limit(").map(|it| it.0.to_owned());
    let expected = run(Mode::Debug, options.nursery);
    for (mode, nursery) in
        [(Mode::Optimised, options.nursery), (Mode::Optimised, 0), (Mode::Debug, 0)]
    {
        let found = run(mode, nursery);
        let agrees = match (before_limit(&expected), before_limit(&found)) {
            (None, None) => found == expected,
            (Some(start), None) => format!("{found} | ").starts_with(&start),
            (None, Some(start)) => format!("{expected} | ").starts_with(&start),
            (Some(first), Some(second)) => first.starts_with(&second) || second.starts_with(&first),
        };
        assert!(
            agrees,
            "{context}\n{goal}\ngave {expected}\nand in {mode:?} code with a nursery of {nursery}: {found}"
        );
    }
    before_limit(&expected).is_none()
}

#[test]
fn on_the_conformance_cases() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../haldi/tests/conformance/answers");
    let lines = fs::read_to_string(folder.join("cases.jsonl")).unwrap();
    let cases = lines.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
    for (file, cases) in &cases.chunk_by(|case| case["file"].as_str().unwrap().to_owned()) {
        let fixture = Fixture::new(&fs::read_to_string(folder.join(&file)).unwrap());
        for case in cases {
            let goal = case["goal"].as_str().unwrap();
            let is_endless = case["first"].is_number();
            let max_steps = Some(if is_endless { 50_000 } else { 5_000_000 });
            let options = Options { max_steps, ..Options::default() };
            let has_ended = compare(&fixture, goal, &options, &file);
            assert!(has_ended || is_endless, "{file}: {goal} reached a limit");
        }
    }
}

/// `HALDI_SEEDS` tries more programs.
#[test]
fn on_random_programs() {
    let seeds = std::env::var("HALDI_SEEDS").map_or(12, |it| it.parse().unwrap());
    let (mut goals, mut ended) = (0, 0);
    for seed in 0..seeds {
        let mut generator = Generator::new(seed);
        let module = generator.module(10);
        let fixture = Fixture::new(&module);
        for search in [Search::DepthFirst, Search::BreadthFirst].repeat(10) {
            let options = Options { search, max_steps: Some(20_000), ..Options::default() };
            let context = format!("{module}\nseed {seed}, {search:?}");
            ended += u32::from(compare(&fixture, &generator.goal(), &options, &context));
            goals += 1;
        }
    }
    assert!(ended > goals * 3 / 4, "only {ended} of {goals} goals ended");
}
