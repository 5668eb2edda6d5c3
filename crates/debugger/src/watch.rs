//! Watching a run: its acts go to the monitors and to the order of locks.

use std::sync::Arc;

use haldi_core::{FunId, Program};
use haldi_machine::{Act, Deed, Event, MVarId, Machine, Observer, Probe, Site, ThreadId};
use haldi_verify::{self as verify, Action, Formula, LockOrder, Monitors};
use rustc_hash::FxHashMap;

use crate::{Subject, acts, breakpoints::functions_named};

#[derive(Clone)]
pub(crate) struct Watch {
    pub(crate) monitors: Monitors,
    pub(crate) locks: LockOrder,
    /// By their numbers.
    pub(crate) mvars: Arc<Vec<Made>>,
    /// The functions that formulas name, each with the name that they use.
    probes: Arc<FxHashMap<FunId, (String, Probe)>>,
    /// Whether the locks may have been taken in a circle.
    pub(crate) suspects_reversal: bool,
    /// What is wrong with a formula that the program gave to `check`.
    pub(crate) bad_formula: Option<String>,
    /// The first thread that an error has ended.
    pub(crate) crash: Option<(ThreadId, String)>,
}

#[derive(Clone, Copy)]
pub(crate) struct Made {
    pub(crate) site: Option<Site>,
    pub(crate) is_channel: bool,
}

impl Observer for Watch {
    fn pauses_at(&mut self, event: &Event) -> bool {
        self.wants(event)
    }
}

impl Watch {
    pub(crate) fn new(subject: &Subject) -> Watch {
        let (locks, mvars, probes, suspects_reversal, bad_formula, crash) = Default::default();
        let monitors = subject.monitors.clone();
        let mut watch =
            Watch { monitors, locks, mvars, probes, suspects_reversal, bad_formula, crash };
        watch.place_probes(subject);
        watch
    }

    fn place_probes(&mut self, subject: &Subject) {
        for name in self.monitors.functions() {
            for function in functions_named(subject, name) {
                let probes = Arc::make_mut(&mut self.probes);
                let is_action =
                    subject.program.curry().is_some_and(|it| it.yields_action(function));
                let probe = Probe { is_action, reports_return: false };
                let (_, probe) = probes.entry(function).or_insert((name.to_owned(), probe));
                probe.reports_return |= self.monitors.observes_returns(name);
            }
        }
    }

    /// Only debug code reports calls.
    pub(crate) fn needs_debug_code(&self) -> bool {
        !self.probes.is_empty()
    }

    /// Such a call is made by whichever thread needs its value first.
    pub(crate) fn probes_pure_functions(&self) -> bool {
        self.probes.values().any(|(_, probe)| !probe.is_action)
    }

    /// Whether the machine must stop for [`Watch::attend`].
    #[inline(always)]
    pub(crate) fn wants(&self, event: &Event) -> bool {
        match event {
            Event::Act => true,
            Event::Call { function, .. } => {
                !self.probes.is_empty() && self.probes.contains_key(function)
            }
            _ => false,
        }
    }

    /// Returns the act that the machine has stopped for, if any.
    pub(crate) fn attend(&self, machine: &mut Machine, event: Event) -> Option<Act> {
        if let Event::Call { function, .. } = event {
            machine.probe(function, self.probes.get(&function)?.1);
        }
        machine.act().filter(|_| event == Event::Act)
    }

    /// Returns whether the run should stop: a formula is violated, or cannot be read.
    pub(crate) fn hear(&mut self, subject: &Subject, machine: &mut Machine, act: &Act) -> bool {
        match &act.deed {
            Deed::Check { name, formula } => return !self.check(subject, act.site, name, formula),
            &Deed::New { is_channel, .. } => {
                Arc::make_mut(&mut self.mvars).push(Made { site: act.site, is_channel })
            }
            Deed::End { error: Some(error) } => {
                self.crash.get_or_insert_with(|| (act.thread, error.clone()));
            }
            _ => {}
        }
        let Some(mut action) = self.action(subject, &act.deed) else { return false };
        if acts::has_values(&act.deed)
            && self.monitors.needs_values()
            && self.monitors.observes(&action)
        {
            acts::fill(&mut action, &act.deed, |node| acts::value_of(machine, node));
        }
        let site = act.site.map(|site| verify::Site(site.0));
        let event = verify::Event { thread: act.thread, site, action };
        if !acts::mvar_of(&act.deed).is_some_and(|mvar| self.is_channel(mvar)) {
            self.suspects_reversal |= self.locks.observe(&event);
        }
        self.monitors.step(event)
    }

    /// Without its values.
    pub(crate) fn action(&self, subject: &Subject, deed: &Deed) -> Option<Action> {
        acts::action_of(deed, |function| match self.probes.get(&function) {
            Some((name, _)) => name.into(),
            None => subject.program.function(function).name.name.clone(),
        })
    }

    pub(crate) fn is_channel(&self, mvar: MVarId) -> bool {
        self.mvars.get(mvar as usize).is_some_and(|made| made.is_channel)
    }

    fn check(&mut self, subject: &Subject, site: Option<Site>, name: &str, text: &str) -> bool {
        match Formula::parse(text) {
            Ok(formula) => {
                self.monitors.add(Some(name).filter(|it| !it.is_empty()), formula);
                self.place_probes(subject);
                true
            }
            Err(error) => {
                let (place, cause) = (subject.aside(site.map(Site::span)), error.render(text));
                self.bad_formula = Some(format!("in the formula `{name}`{place}, {cause}"));
                false
            }
        }
    }
}
