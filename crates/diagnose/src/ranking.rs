//! Ranking rules by the wrong results that they take part in, after Ballis, Ferri, Hernández-Orallo,
//! Ramírez-Quintana and Falaschi, "Cost-sensitive Debugging of Declarative Programs".

mod usage;

use std::ops::ControlFlow;

use haldi_machine::Stop;
use haldi_semantics::Name;
use haldi_syntax::TextRange;
use haldi_testing::application;
use rustc_hash::FxHashMap;

use self::usage::{Misstep, Usage};
use crate::{
    calls::Functions,
    specification::Promise,
    suite::{Case, CaseId, Expected, Standing, Suite},
    version::{Entry, Version, answer},
};

/// How many cases make the sample: the smallest.
const SAMPLE: usize = 200;
const COST_FUEL: u64 = 100_000;

/// The rules of the functions that some part of the specification is about.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Ranking {
    /// By probability, and then by cost.
    pub rules: Vec<RankedRule>,
    /// The calls that have a value. The others are set aside.
    pub calls: usize,
    /// Those of them that have a wrong one.
    pub wrong_calls: usize,
    /// The sum of the costs of all results.
    pub total_cost: i64,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct RankedRule {
    pub function: Name,
    pub range: TextRange,
    /// How many calls have a wrong result that uses it. Over [`Ranking::wrong_calls`], this is the
    /// probability that the rule takes part in a given error.
    pub wrong_calls: usize,
    /// The sum of the costs of the results that use it. Over [`Ranking::calls`], this is its cost.
    pub total_cost: i64,
    /// The smallest of those calls.
    pub(crate) witness: Option<CaseId>,
}

impl Ranking {
    /// `version` must report events.
    pub(crate) fn new(
        version: &mut Version<'_>,
        suite: &Suite,
        cases: &[CaseId],
        suspects: &Functions,
    ) -> Ranking {
        let mut usage = Usage::new(version, suspects);
        let mut ranking = Ranking { rules: usage.rules().to_vec(), ..Ranking::default() };
        let mut costs = FxHashMap::default();
        let promised = cases.iter().copied().filter(|&it| suite.is_promised(&suite.cases[it]));
        // A rare failure must not go unseen.
        let first_failure =
            promised.clone().skip(SAMPLE).find(|&it| suite.cases[it].standing == Standing::Fails);
        for id in promised.take(SAMPLE).chain(first_failure) {
            let case = &suite.cases[id];
            let mut results = results(version, suite, case, &mut usage);
            results.retain(|(_, rules)| !rules.is_empty());
            let mut blamed = vec![false; ranking.rules.len()];
            for (value, rules) in &results {
                let is_wrong = !case.expected.allows(value);
                let own = own_cost(version, suite, case, value, &mut costs);
                let cost = own.unwrap_or(if is_wrong { 1 } else { -1 });
                ranking.total_cost = ranking.total_cost.saturating_add(cost);
                for &rule in rules {
                    ranking.rules[rule].total_cost =
                        ranking.rules[rule].total_cost.saturating_add(cost);
                    blamed[rule] |= is_wrong;
                }
            }
            ranking.calls += usize::from(!results.is_empty());
            ranking.wrong_calls += usize::from(blamed.contains(&true));
            for (rule, _) in ranking.rules.iter_mut().zip(blamed).filter(|it| it.1) {
                rule.wrong_calls += 1;
                rule.witness.get_or_insert(id);
            }
        }
        ranking.rules.sort_by_key(|rule| std::cmp::Reverse((rule.wrong_calls, rule.total_cost)));
        ranking
    }
}

/// Each value of a case, with the rules that it was derived by.
fn results(
    version: &mut Version<'_>,
    suite: &Suite,
    case: &Case,
    usage: &mut Usage,
) -> Vec<(String, Vec<usize>)> {
    let mut results = Vec::new();
    usage.restart();
    if !version.budget.is_exhausted()
        && let Ok(call) = version.prepare(&suite.checks[case.check].entry, &case.arguments)
    {
        version.run(call, 4 * case.tight_fuel(), usage, |machine, stop, usage| {
            match stop {
                Stop::Event(event) => usage.note_failure(machine, event),
                _ => results.push((answer(machine), usage.used())),
            }
            ControlFlow::Continue(())
        });
    }
    results
}

/// Where the run of a case last went astray, for a case that has no wrong value to go by.
pub(crate) fn misstep(
    version: &mut Version<'_>,
    suite: &Suite,
    case: &Case,
    suspects: &Functions,
) -> Option<Misstep> {
    let mut usage = Usage::new(version, suspects);
    results(version, suite, case, &mut usage);
    usage.misstep()
}

/// What `f'cost actual expected` says, if there is such a function and one expected value.
fn own_cost(
    version: &mut Version<'_>,
    suite: &Suite,
    case: &Case,
    actual: &str,
    known: &mut FxHashMap<Entry, Option<i64>>,
) -> Option<i64> {
    let (Promise::SameAs { cost: Some(cost), .. }, Expected::Values(expected)) =
        (&suite.checks[case.check].promise, &case.expected)
    else {
        return None;
    };
    let [expected] = &expected[..] else { return None };
    let entry =
        Entry::new(cost.scope, application(&cost.text, &[actual.to_owned(), expected.clone()]));
    *known.entry(entry).or_insert_with_key(|entry| {
        let call = version.prepare(entry, &[]).ok()?;
        version.observe(call, COST_FUEL).values.first()?.trim_matches(['(', ')']).parse().ok()
    })
}
