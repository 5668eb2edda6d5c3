//! The monitors against the reference, on random formulas and runs. `HALDI_SEED` tries others.

use std::hash::{BuildHasher, RandomState};

use fastrand::Rng;
use haldi_verify::{Action, Event, Fact, Formula, Value};
use itertools::Itertools;

use crate::{
    reference::{Step, holds},
    run::{holds_at_the_end, verdict, watching},
};

const VARIABLES: [&str; 3] = ["x", "y", "z"];

struct Generator {
    random: Rng,
    max_variables: usize,
}

impl Generator {
    fn new(max_variables: usize) -> Generator {
        let seed = std::env::var("HALDI_SEED").map_or(2004, |it| it.parse().unwrap());
        Generator { random: Rng::with_seed(seed), max_variables }
    }

    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.random.usize(..choices.len())]
    }

    /// Quantifiers come at any depth, but most often at the front, as in formulas that people write.
    fn formula(&mut self, size: usize, bound: usize) -> String {
        let odds = if bound == 0 { 2 } else { 5 };
        if bound < self.max_variables && self.random.u8(..odds) == 0 {
            let quantifier = self.pick(&["forall", "forall", "exists"]);
            format!("({quantifier} {}. {})", VARIABLES[bound], self.formula(size, bound + 1))
        } else if size <= 1 {
            self.atom(bound)
        } else if size == 2 || self.random.bool() {
            let operator = self.pick(&["!", "X", "F", "G", "G", "Y", "O", "H"]);
            format!("({operator} {})", self.formula(size - 1, bound))
        } else {
            let operator = self.pick(&["&", "|", "->", "<->", "U", "W", "R", "S"]);
            let split = self.random.usize(1..size - 1);
            let [left, right] = [split, size - 1 - split].map(|it| self.formula(it, bound));
            format!("({left} {operator} {right})")
        }
    }

    fn atom(&mut self, bound: usize) -> String {
        if bound == 0 || self.random.u8(..8) == 0 {
            return self.pick(&["p", "q", "r", "p", "q", "r", "true", "false"]).to_owned();
        }
        let variables = &VARIABLES[..bound];
        let first = self.pick(variables);
        let second = self.pick(&[variables, variables, &["1"]].concat());
        match self.random.u8(..8) {
            0 => format!("({first} = {second})"),
            1 => format!("b(_, {second})"),
            2..5 => format!("a({first})"),
            _ => format!("b({first}, {second})"),
        }
    }

    fn facts(&mut self) -> Vec<Fact> {
        let names: &[&str] =
            if self.max_variables == 0 { &["p", "q", "r"] } else { &["p", "a", "b"] };
        let count = self.random.usize(..4);
        let fact = |_| {
            let name = self.pick(names);
            let arity = usize::from(name == "a") + 2 * usize::from(name == "b");
            Fact::new(name, (0..arity).map(|_| Value::Int(self.random.i64(1..=3))))
        };
        (0..count).map(fact).collect()
    }

    /// Events, each with what is true in its step.
    fn run(&mut self, length: usize) -> (Vec<Event>, Vec<Step>) {
        let mut held = Step::new();
        let step = |_| {
            let facts = self.facts();
            let (action, passing) = if self.random.u8(..3) == 0 {
                let release = held.extract_if(.., |_| self.random.u8(..3) > 0).collect();
                held.extend(facts.clone());
                (Action::Change { set: facts, release }, Vec::new())
            } else {
                (Action::Mark(facts.clone()), facts)
            };
            (Event { thread: 0, site: None, action }, held.iter().cloned().chain(passing).collect())
        };
        (0..length).map(step).unzip()
    }
}

/// After each step, ending the run must give the reference's answer, and a verdict that came
/// earlier must be that answer. Returns the last one.
fn compare(text: &str, events: Vec<Event>, steps: &[Step], variables: usize) -> bool {
    let formula: Formula = text.parse().unwrap();
    let domain = (1..=3 + variables as i64).map(Value::Int).collect_vec();
    let mut monitors = watching(text);
    for (last, event) in events.into_iter().enumerate() {
        monitors.step(event);
        let run = &steps[..=last];
        let shown = || run.iter().map(|step| step.iter().join(" ")).join("; ");
        let expected = holds(&formula, run, &domain);
        assert_eq!(holds_at_the_end(&monitors), expected, "{text} on {}", shown());
        assert_ne!(verdict(&monitors), Some(!expected), "{text} on {}", shown());
    }
    holds_at_the_end(&monitors)
}

fn compare_many(cases: usize, variables: usize, max_size: usize, max_length: usize) {
    let mut generator = Generator::new(variables);
    let satisfied = (0..cases).filter(|case| {
        let (size, length) = (2 + case % max_size, generator.random.usize(1..=max_length));
        let formula = generator.formula(size, 0);
        let (events, steps) = generator.run(length);
        compare(&formula, events, &steps, variables)
    });
    assert!((cases / 4..cases * 3 / 4).contains(&satisfied.count()));
}

#[test]
fn propositional_formulas_agree_with_the_semantics() {
    compare_many(10_000, 0, 13, 10);
}

#[test]
fn quantified_formulas_agree_with_the_semantics() {
    compare_many(2_500, 3, 8, 7);
}

/// Long runs reach the sweeps, and an invariant that may fail once stays undecided through them.
#[test]
fn long_runs_agree_with_the_semantics() {
    let mut generator = Generator::new(2);
    let domain = (1..=5).map(Value::Int).collect_vec();
    for _ in 0..60 {
        let text = format!("forall x y. F (last & {})", generator.formula(4, 2));
        let (events, mut steps) = generator.run(150);
        let mut monitors = watching(&text);
        events.into_iter().for_each(|event| _ = monitors.step(event));
        let last = Fact::new("last", []);
        let release = Vec::from_iter(steps.iter().flatten().cloned());
        let action = Action::Change { set: vec![last.clone()], release };
        monitors.step(Event { thread: 0, site: None, action });
        steps.push(Step::from([last]));
        let expected = holds(&text.parse().unwrap(), &steps, &domain);
        assert_eq!(holds_at_the_end(&monitors), expected, "{text}");
    }
}

/// The search of schedules relies on this when it skips a state that it has seen.
#[test]
fn monitors_that_hash_alike_have_the_same_future() {
    let (mut generator, hasher) = (Generator::new(2), RandomState::new());
    let mut pairs = 0;
    for _ in 0..200 {
        let text = format!("G {}", generator.formula(5, 0));
        let (start, (future, _)) = (watching(&text), generator.run(3));
        let outcomes = (0..8).map(|_| {
            let mut monitors = start.clone();
            generator.run(2).0.into_iter().for_each(|event| _ = monitors.step(event));
            let hash = hasher.hash_one(&monitors);
            future.iter().for_each(|event| _ = monitors.step(event.clone()));
            (hash, holds_at_the_end(&monitors))
        });
        for alike in outcomes.into_group_map().values() {
            assert!(alike.iter().all_equal(), "{text}");
            pairs += alike.len() - 1;
        }
    }
    assert!(pairs > 200);
}
