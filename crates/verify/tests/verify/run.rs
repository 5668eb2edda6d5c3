//! Runs written as text.

use haldi_verify::{
    Access, Action, Event, Fact, Limits, Monitors, Names, Site, Verdict, render_verdicts,
};

/// Events are separated by `;`. `2: take 1` is an event of thread 2, and the default is thread 0.
/// `+a -b` sets and releases, and other words are marks. Each event has a line of its own.
pub(crate) fn events(run: &str) -> Vec<Event> {
    let lines = run.split(';').zip(1..);
    lines.map(|(text, line)| Event { site: Some(Site(line)), ..event(text) }).collect()
}

pub(crate) fn event(text: &str) -> Event {
    let (thread, text) = text.split_once(':').unwrap_or(("0", text));
    let words: Vec<&str> = text.split_whitespace().collect();
    let number = || words[1].parse().unwrap();
    let value = || words.get(2).map(|it| haldi_verify::Value::parse(it));
    let facts = |sign| words.iter().filter_map(move |it| it.strip_prefix(sign)).map(Fact::parse);
    let action = match words.first().copied().unwrap_or_default() {
        "fork" => Action::Fork { child: number() },
        "end" => Action::End,
        "new" => Action::New { mvar: number(), full: true },
        "empty" => Action::New { mvar: number(), full: false },
        "take" => Action::Take { mvar: number(), value: value(), tried: false },
        "try" => Action::Take { mvar: number(), value: value(), tried: true },
        "put" => Action::Put { mvar: number(), value: value() },
        "wait" => Action::Wait { mvar: number(), access: Access::Take },
        "call" => Action::Call { function: words[1].into(), arguments: Vec::from_iter(value()) },
        "return" => Action::Return { function: words[1].into(), result: value() },
        word if word.starts_with(['+', '-']) => {
            Action::Change { set: facts("+").collect(), release: facts("-").collect() }
        }
        _ => Action::Mark(facts("").collect()),
    };
    Event { thread: thread.trim().parse().unwrap(), site: None, action }
}

pub(crate) struct Lines;

impl Names for Lines {
    fn site(&self, Site(line): Site) -> Option<String> {
        Some(format!("line {line}"))
    }
}

pub(crate) fn watching(formula: &str) -> Monitors {
    watching_within(formula, Limits::default())
}

pub(crate) fn watching_within(formula: &str, limits: Limits) -> Monitors {
    let mut monitors = Monitors::new(limits);
    monitors.add(None, formula.parse().unwrap_or_else(|error| panic!("{formula}: {error}")));
    monitors
}

pub(crate) fn feed(monitors: &mut Monitors, run: &str) {
    events(run).into_iter().for_each(|event| _ = monitors.step(event));
}

/// The first formula's verdict, if it has one.
pub(crate) fn verdict(monitors: &Monitors) -> Option<bool> {
    match monitors.verdicts().next().unwrap() {
        (_, Verdict::Undecided) => None,
        (_, Verdict::Satisfied) => Some(true),
        (_, Verdict::Violated(_)) => Some(false),
        (property, Verdict::Inconclusive(reason)) => panic!("{property}: {reason}"),
    }
}

pub(crate) fn holds_at_the_end(monitors: &Monitors) -> bool {
    let mut ended = monitors.clone();
    ended.finish();
    verdict(&ended).unwrap()
}

pub(crate) fn report(formula: &str, run: &str) -> String {
    let mut monitors = watching(formula);
    feed(&mut monitors, run);
    monitors.finish();
    render_verdicts(&monitors, &Lines)
}
