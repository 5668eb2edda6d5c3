//! The jobs that try terms at the sites of a variant.

use std::rc::Rc;

use haldi_editing::written::Written;
use haldi_semantics::FunctionId;

use super::{Effort, Job, Priority, Search, Variant, judge::Trial};
use crate::{
    Budget,
    budget::price,
    edit::{
        Change, Cost, enumerate,
        hole::{self, Hole},
        palette::{Palette, Workbench},
        print,
        reshape::{PLACEHOLDER, Sequel},
        sites::{Role, Site},
        term::Term,
        tweaks::{loss, tweaks},
    },
    suite::CaseId,
};

/// How many cases a term meets before it is written out, and meets them all.
pub(super) const FIRST_VALIDATION: usize = 300;

/// The terms of the first round, for a placeholder, for a whole right-hand side, and for a part.
const QUOTAS: [usize; 3] = [600, 300, 60];

/// What an enumerated term costs beyond its parts, since it is no mere slip.
const REWRITING: Cost = 1;

/// Later rounds look for whole corrections alone.
const ROUNDS_WITH_LEADS: u32 = 2;
const LEADS_OF_A_SITE: usize = 4;

/// One site, and the cases of the sample that reach it.
struct Station<'a> {
    bench: &'a Workbench<'a>,
    site: &'a Site,
    /// The failing ones are first, to begin with.
    cases: Vec<CaseId>,
    failing: Vec<CaseId>,
    /// How many cases fail elsewhere.
    out_of_reach: usize,
}

impl Search<'_> {
    pub(super) fn fill(
        &mut self,
        trial: &mut Trial<'_>,
        priority: Priority,
        job: &Job,
        failing: &[CaseId],
    ) -> Vec<(Rc<Variant>, usize)> {
        let functions: Vec<FunctionId> = match job.variant.focus().filter(|_| job.is_focused) {
            Some((blame, ..)) => vec![blame.function],
            None => self.involved(trial, failing).into_iter().map(|it| it.0).collect(),
        };
        let (mut candidates, mut is_of_use) = (Vec::<(Rc<Variant>, usize)>::new(), false);
        let (vocabulary, budget) = (self.vocabulary.clone(), trial.version.budget);
        for function in functions {
            let bench = Workbench::new(Written::new(trial.version.db, function), &vocabulary);
            for site in bench.outline.sites.iter().filter(|site| is_in_focus(&bench, site, job)) {
                let is_long = matches!(job.effort, Effort::Enumerate { round: 1.. });
                if budget.is_exhausted() || (is_long && !candidates.is_empty()) {
                    return candidates;
                }
                let Some(mut station) = self.station(trial, &bench, site, job, failing) else {
                    continue;
                };
                is_of_use = true;
                let bound = candidates.iter().map(|it| it.0.cost).fold(self.bound(), Cost::min);
                let innocence = station.cases.len() - station.failing.len();
                candidates.extend(
                    self.try_terms(trial, &mut station, job, bound).map(|it| (it, innocence)),
                );
            }
            hole::restore(&mut trial.version, &bench);
        }
        if let (Effort::Enumerate { round }, true) =
            (job.effort, is_of_use && candidates.is_empty())
        {
            self.plan(
                priority + 10,
                &job.variant,
                Effort::Enumerate { round: round + 1 },
                job.is_focused,
            );
        }
        candidates.sort_by_key(|(variant, innocence)| (variant.cost, *innocence));
        candidates
    }

    /// `None` if no term at the site could be of use.
    fn station<'a>(
        &self,
        trial: &mut Trial<'_>,
        bench: &'a Workbench<'a>,
        site: &'a Site,
        job: &Job,
        failing: &[CaseId],
    ) -> Option<Station<'a>> {
        if site.role == Role::Operator && job.effort != Effort::Tweak {
            return None;
        }
        Hole::open(&mut trial.version, bench, site, None);
        let mut reached = Vec::new();
        for &case in failing {
            if self.judge.meets_probe(trial, case) {
                reached.push(case);
            } else if !wants_leads(job) {
                return None;
            }
        }
        let passing = self
            .judge
            .sample
            .iter()
            .copied()
            .filter(|it| !reached.is_empty() && !failing.contains(it));
        let cases = reached
            .iter()
            .copied()
            .chain(passing.filter(|&it| self.judge.meets_probe(trial, it)))
            .collect();
        let out_of_reach = failing.len() - reached.len();
        (!reached.is_empty()).then_some(Station {
            bench,
            site,
            cases,
            failing: reached,
            out_of_reach,
        })
    }

    /// Gives the first variant that seems right, and notes the best of the others as leads.
    fn try_terms(
        &mut self,
        trial: &mut Trial<'_>,
        station: &mut Station<'_>,
        job: &Job,
        bound: Cost,
    ) -> Option<Rc<Variant>> {
        let (budget, site) = (trial.version.budget, station.site);
        let palette = station.bench.palette(site, &mut self.instances);
        budget.spend(price::PALETTE);
        let mut hole = Hole::open(&mut trial.version, station.bench, site, Some(&palette));
        let most_cost = bound.saturating_sub(job.variant.base_cost(job.is_focused));
        // Only the tweaks of the given text are all rated, for faults that hide each other.
        let is_thorough = job.effort == Effort::Tweak && job.variant.faults == 0;
        let mut most = match is_thorough {
            true => station.cases.len(),
            false if wants_leads(job) => station.failing.len() - 1,
            false => 0,
        };
        let mut leads: Vec<(Vec<CaseId>, Term, Cost)> = Vec::new();
        for (term, cost) in
            terms(&palette, site, job, most_cost, budget).take_while(|_| !budget.is_exhausted())
        {
            hole.fill(&mut trial.version, &palette, &term);
            let gate = station.failing[0];
            if job.effort != Effort::Tweak && most > 0 && self.judge.fails(trial, gate) {
                continue;
            }
            let Some(misses) = self.judge.misses(trial, &mut station.cases, most) else { continue };
            let cost = cost + if job.effort == Effort::Tweak { 0 } else { loss(&palette, &term) };
            if misses.is_empty() && station.out_of_reach == 0 {
                match self.judge.validate(trial, FIRST_VALIDATION) {
                    Ok(_)
                        if let Some(variant) =
                            self.write(station, &palette, job, &term, cost, &[]) =>
                    {
                        return Some(variant);
                    }
                    Err(Some(case)) => station.cases.insert(0, case),
                    _ => {}
                }
                continue;
            }
            let is_unchanged = misses.len() == station.failing.len()
                && misses.iter().all(|it| station.failing.contains(it));
            if !is_unchanged || is_thorough {
                leads.insert(
                    leads.partition_point(|it| it.0.len() <= misses.len()),
                    (misses, term, cost),
                );
                leads.truncate(LEADS_OF_A_SITE);
            }
            // From now on a term must do better than the worst that is kept.
            match leads.get(if job.effort == Effort::Tweak { LEADS_OF_A_SITE - 1 } else { 0 }) {
                Some((worst, ..)) if worst.is_empty() => break,
                Some((worst, ..)) => most = most.min(worst.len() - 1),
                None => {}
            }
        }
        for (misses, term, cost) in leads {
            if let Some(variant) = self.write(station, &palette, job, &term, cost, &misses) {
                self.note_lead(
                    variant,
                    misses.len() + station.out_of_reach,
                    station.failing.len() + station.out_of_reach,
                );
            }
        }
        None
    }

    /// `None` if that text has been seen before.
    fn write(
        &mut self,
        station: &Station<'_>,
        palette: &Palette,
        job: &Job,
        term: &Term,
        cost: Cost,
        misses: &[CaseId],
    ) -> Option<Rc<Variant>> {
        let edit = print::edit(station.bench, station.site, palette, term)?;
        let change = Change { edit, cost, blame: station.site.blame(&station.bench.written) };
        let witness = station.failing.iter().copied().find(|it| !misses.contains(it));
        let variant = job.variant.with(change, Sequel::Complete, job.is_focused, witness);
        self.seen.insert(variant.text.clone()).then_some(variant)
    }
}

/// Those that the job tries at a site, with their costs.
fn terms<'a>(
    palette: &'a Palette,
    site: &Site,
    job: &Job,
    most: Cost,
    budget: &'a Budget<'a>,
) -> Box<dyn Iterator<Item = (Term, Cost)> + 'a> {
    let is_affordable = move |it: &(Term, Cost)| it.1 <= most;
    let Effort::Enumerate { round } = job.effort else {
        return Box::new(tweaks(palette, site.role).into_iter().take_while(is_affordable));
    };
    let is_placeholder =
        job.is_focused && job.variant.focus().is_some_and(|it| it.2 == Sequel::Placeholder);
    let quota =
        QUOTAS[usize::from(!is_placeholder) + usize::from(site.role == Role::Part)] << (2 * round);
    // Where a whole right-hand side is to be found, a large one is little less likely than a small one.
    let is_bare = site.role == Role::Result && palette.original.arguments.is_empty();
    let is_focused = job.is_focused;
    let price = move |cost: Cost| match is_focused {
        true => cost / 2 + 1,
        false if is_bare => cost / 2 + REWRITING + 2,
        false => cost + REWRITING,
    };
    let all = enumerate::terms(palette, budget).map(move |(term, cost)| (term, price(cost)));
    let new =
        all.take_while(is_affordable).take(quota).skip(if round == 0 { 0 } else { quota / 4 });
    let guards_are_due = round == 1 && site.role == Role::Result && !is_focused;
    let guarded =
        if guards_are_due { enumerate::conditionals(palette, budget) } else { Vec::new() };
    Box::new(new.chain(guarded.into_iter().take_while(is_affordable)))
}

fn wants_leads(job: &Job) -> bool {
    let is_free =
        !job.is_focused || job.variant.focus().is_some_and(|it| it.2 != Sequel::MayNeedMore);
    let is_hopeful = job.variant.faults <= 1 || job.is_focused || job.effort == Effort::Tweak;
    is_free && is_hopeful && !matches!(job.effort, Effort::Enumerate { round: ROUNDS_WITH_LEADS.. })
}

fn is_placeholder(bench: &Workbench<'_>, site: &Site) -> bool {
    bench.written.text(bench.written.map.range(site.expr)) == PLACEHOLDER
}

fn is_in_focus(bench: &Workbench<'_>, site: &Site, job: &Job) -> bool {
    let Some((_, focus, sequel)) = job.variant.focus().filter(|_| job.is_focused) else {
        return true;
    };
    let map = &bench.written.map;
    match sequel {
        Sequel::Placeholder => {
            is_placeholder(bench, site) && map.range(site.expr).intersect(focus).is_some()
        }
        _ if job.effort != Effort::Tweak && site.role == Role::Part => false,
        _ => map
            .range(site.context.rule)
            .intersect(focus)
            .is_some_and(|it| !it.is_empty() || focus.is_empty()),
    }
}
