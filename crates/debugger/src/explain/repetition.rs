//! A call that leads to the very same call, and the pragma that would end the recursion there.

use haldi_core::{Body, Expr, FunId, Function, Origin, Program};
use haldi_machine::{Event, Machine, Printer, Term, is_plumbing};
use rustc_hash::FxHashMap;

use super::FUEL;
use crate::{Moment, Subject, timeline::Timeline};

/// A short circle shows early, so only this many rules are looked at.
const RULES: usize = 2_000;
const LONGEST_CALL: usize = 200;

#[derive(Clone)]
struct Call {
    function: FunId,
    /// As it stood when it was called, with its variables named from the left.
    text: String,
    depth: usize,
    before: Counts,
}

#[derive(Clone, Copy, Default)]
struct Counts {
    forks: usize,
    /// Steps of an IO action, which no pragma can remember.
    actions: usize,
    /// Variables that were bound to terms with parts. A call that only enumerates those has endless
    /// answers, with a table or without.
    growths: usize,
}

pub(super) fn explain(timeline: &mut Timeline) -> Option<String> {
    let (earlier, has_chosen) = outermost_repetition(timeline)?;
    let (subject, call) = (&timeline.subject, &earlier.text);
    let function = subject.program.function(earlier.function);
    let name = match &function.name.name {
        name if name.starts_with(|it: char| it.is_alphabetic()) => name.to_string(),
        operator => format!("({operator})"),
    };
    let is_own = function.origin == Origin::TopLevel && subject.is_own(function.span);
    let proviso = if is_own { "" } else { ", on a top-level function of your own" };
    Some(if has_chosen {
        format!(
            "`{call}` leads to the same call again. With `{{-# TABLE {name} #-}}`{proviso}, that \
             one waits for the answers of the first."
        )
    } else {
        let Body::Rules(rules) = &function.body else { return None };
        let parameters = " _".repeat(rules[0].patterns.len() - function.hidden as usize);
        let result = likely_result(subject, &function);
        format!(
            "`{call}` leads to the same call again. If its data is meant to be circular, \
             `{{-# ASSUME {name}{parameters} = {result} #-}}`{proviso} gives that one a result."
        )
    })
}

/// The earlier call, and whether the search has forked since. A consumer of endless data stands
/// lower on the stack than its producer, and is the one that has to end.
fn outermost_repetition(timeline: &mut Timeline) -> Option<(Call, bool)> {
    let (program, is_action) = (timeline.subject.program.clone(), timeline.subject.goal.is_action);
    // For each rule instance, its creator and its call.
    let mut instances: Vec<(u64, Option<Call>)> = vec![(0, None)];
    let (mut matching, mut best) = (FxHashMap::default(), None::<(Call, bool)>);
    let mut now = Counts::default();
    timeline.seek(0);
    while instances.len() < RULES
        && timeline.find(FUEL, &mut |tick| {
            use Event::{Bind, Call, Fork, Rule};
            matches!(
                tick.moment,
                Moment::Event(Call { .. } | Rule { .. } | Fork { .. } | Bind { .. })
            )
        })
    {
        let depth = timeline.machine.depth();
        match timeline.moment {
            Moment::Event(Event::Rule { function, creator, .. }) => {
                now.actions += usize::from(is_action && is_plumbing(&program.function(function)));
                instances.push((creator, matching.get(&(function, creator, depth)).cloned()));
            }
            Moment::Event(Event::Call { function, creator }) => {
                let is_named =
                    matches!(program.function(function).origin, Origin::TopLevel | Origin::Local);
                let Some((text, is_open)) = is_named.then(|| top_call(&timeline.machine)).flatten()
                else {
                    continue;
                };
                let instance = |number: u64| instances.get(number as usize).filter(|_| number > 0);
                let chain = std::iter::successors(instance(creator), |it| instance(it.0));
                let same = chain.filter_map(|it| it.1.as_ref()).find(|it| {
                    it.function == function && it.text == text && it.before.actions == now.actions
                });
                if let Some(earlier) =
                    same.filter(|it| !is_open || it.before.growths == now.growths)
                    && best.as_ref().is_none_or(|(best, _)| earlier.depth < best.depth)
                {
                    best = Some((earlier.clone(), earlier.before.forks < now.forks));
                }
                let call = Call { function, text, depth, before: now };
                matching.insert((function, creator, depth), call);
            }
            Moment::Event(Event::Bind { value, .. }) => {
                now.growths += usize::from(!timeline.machine.term(value).nodes().is_empty());
            }
            _ => now.forks += 1,
        }
    }
    best
}

/// Its text and whether it has free variables, unless the text would not tell it from other calls.
fn top_call(machine: &Machine) -> Option<(String, bool)> {
    let term = machine.frames().next()?.term();
    let (mut unvisited, mut is_open) = (machine.written_parts(&term), false);
    for _ in 0..LONGEST_CALL {
        let Some(part) = unvisited.pop().map(|node| machine.term(node)) else { break };
        if matches!(part, Term::Expression { .. } | Term::Evaluating | Term::Reference(_)) {
            return None;
        }
        is_open |= matches!(part, Term::Variable(_));
        unvisited.extend(machine.written_parts(&part));
    }
    let text = Printer::new(machine).with_max_length(LONGEST_CALL).print_term(term);
    (text.len() <= LONGEST_CALL).then_some((text, is_open))
}

/// `_` for a function that builds its result bit by bit, or else the constant of a base case.
fn likely_result(subject: &Subject, function: &Function) -> String {
    let rules = if let Body::Rules(rules) = &function.body { &rules[..] } else { &[] };
    let mut constant = None;
    for rule in rules {
        let Expr::At(span, result) = &rule.body else { continue };
        match &**result {
            Expr::Construct(_, fields) if !fields.is_empty() => return "_".to_owned(),
            Expr::Construct(..) | Expr::Literal(_) => constant = constant.or(Some(*span)),
            _ => {}
        }
    }
    constant.map_or_else(|| "…".to_owned(), |span| subject.quote(span).to_string())
}
