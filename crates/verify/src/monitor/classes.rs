//! Instances of a conjunct that are in the same state, and see the same, step as one class.
//!
//! A step thus costs as much as there are classes, however many values there are. An instance
//! that an event is about leaves its class, and classes that meet in a state are merged.

use super::{
    automaton::{Automaton, State},
    letter::Letter,
    observation::Effect,
    shortcuts::Shortcuts,
};
use crate::{Reason, history::Stamp};

/// The tests that stay true, and those that are true for one step.
#[derive(Clone, Default)]
pub(super) struct Sight {
    pub(super) held: Letter,
    pub(super) passing: Letter,
}

impl Sight {
    pub(super) fn note(&mut self, test: usize, effect: Effect) {
        match effect {
            Effect::Pass => self.passing.set(test, true),
            Effect::Set | Effect::Release => self.held.set(test, effect == Effect::Set),
        }
    }

    pub(super) fn word(&self) -> Option<u64> {
        Some(self.held.word()? | self.passing.word()?)
    }

    pub(super) fn letter(&self, mut shared: Letter) -> Letter {
        shared |= &self.held;
        shared |= &self.passing;
        shared
    }
}

#[derive(Clone)]
pub(super) struct Class {
    pub(super) state: State,
    pub(super) previous: State,
    pub(super) sight: Sight,
    members: usize,
    /// When it last left its rest.
    arose: Stamp,
    merged: Option<Link>,
}

impl Class {
    fn enter(&mut self, state: State, now: Stamp) {
        if self.state.is_at_rest && !state.is_at_rest {
            self.arose = now;
        }
        self.state = state;
    }
}

/// Membership of a class, since the end of an event.
#[derive(Clone, Copy)]
struct Link {
    class: usize,
    since: u64,
}

/// The conjunct for one choice of values. Copy it with [`Classes::duplicate`].
#[derive(Clone)]
pub(super) struct Instance {
    link: Link,
    /// When it last left its rest, before it joined the class.
    arose: Stamp,
}

#[derive(Clone)]
pub(super) struct Classes {
    all: Vec<Class>,
    /// Those that have not been merged.
    live: Vec<usize>,
    instances: usize,
}

impl Classes {
    pub(super) fn new(state: State) -> (Classes, Instance) {
        let (sight, arose) = Default::default();
        let class = Class { state, previous: state, sight, members: 1, arose, merged: None };
        let instance = Instance { link: Link { class: 0, since: 0 }, arose };
        (Classes { all: vec![class], live: vec![0], instances: 1 }, instance)
    }

    pub(super) fn instances(&self) -> usize {
        self.instances
    }

    /// What a sweep would go through.
    pub(super) fn size(&self) -> usize {
        self.instances + self.all.len()
    }

    pub(super) fn live(&self) -> impl Iterator<Item = &Class> {
        self.live.iter().map(|&class| &self.all[class]).filter(|class| class.members > 0)
    }

    fn links(&self, instance: &Instance) -> impl Iterator<Item = Link> {
        std::iter::successors(Some(instance.link), |link| self.all[link.class].merged)
    }

    fn find(&self, instance: &Instance) -> usize {
        self.links(instance).last().unwrap_or(instance.link).class
    }

    pub(super) fn of(&self, instance: &Instance) -> &Class {
        &self.all[self.find(instance)]
    }

    pub(super) fn are_together(&self, left: &Instance, right: &Instance) -> bool {
        self.find(left) == self.find(right)
    }

    pub(super) fn arose(&self, instance: &Instance) -> Stamp {
        let stamps = self.links(instance).map(|link| (link.since, self.all[link.class].arose));
        let own = stamps.filter(|(since, arose)| arose.number > *since).last();
        own.map_or(instance.arose, |(_, arose)| arose)
    }

    pub(super) fn duplicate(&mut self, instance: &Instance) -> Instance {
        let class = self.find(instance);
        self.all[class].members += 1;
        self.instances += 1;
        instance.clone()
    }

    pub(super) fn discard(&mut self, instance: &Instance) {
        let class = self.find(instance);
        self.all[class].members -= 1;
        self.instances -= 1;
    }

    /// Changes what one instance sees.
    pub(super) fn note(&mut self, instance: &mut Instance, test: usize, effect: Effect) {
        let mut class = self.find(instance);
        if self.all[class].state.verdict.is_some() {
            return;
        }
        if self.all[class].members > 1 {
            let arose = self.arose(instance);
            self.all[class].members -= 1;
            self.all.push(Class { members: 1, arose, ..self.all[class].clone() });
            class = self.all.len() - 1;
            self.live.push(class);
            *instance = Instance { link: Link { class, since: 0 }, arose };
        }
        self.all[class].sight.note(test, effect);
    }

    /// Takes a step, in which all see `shared`. Returns whether any class reached a verdict.
    pub(super) fn advance(
        &mut self,
        automaton: &mut Automaton,
        shared: &Letter,
        now: Stamp,
    ) -> Result<bool, Reason> {
        let mut is_any_decided = false;
        for &class in &self.live {
            let class = &mut self.all[class];
            class.previous = class.state;
            if class.state.verdict.is_none() && class.members > 0 {
                class.enter(automaton.next(class.state, class.sight.letter(shared.clone()))?, now);
                is_any_decided |= class.state.verdict.is_some();
            }
        }
        Ok(is_any_decided)
    }

    /// Takes the step of a conjunct without variables, if it is among the shortcuts.
    #[inline]
    pub(super) fn take_shortcut(&mut self, shortcuts: &Shortcuts, letter: u64, now: Stamp) -> bool {
        let class = &mut self.all[0];
        shortcuts.get(class.state, letter).map(|next| class.enter(next, now)).is_some()
    }

    /// Ends the step of event `now`, and merges the classes that have become alike.
    pub(super) fn regroup(&mut self, now: u64) {
        let Classes { all, live, .. } = self;
        for &class in live.iter() {
            let class = &mut all[class];
            class.sight.passing = Letter::default();
            if class.state.verdict.is_some() {
                class.sight.held = Letter::default();
            }
        }
        if live.len() == 1 {
            return;
        }
        live.retain(|&class| all[class].members > 0);
        // The largest of alike classes comes first and absorbs the others, so links stay short.
        live.sort_unstable_by_key(|&class| {
            let Class { state, sight, members, .. } = &all[class];
            (state, &sight.held, std::cmp::Reverse(members))
        });
        live.dedup_by(|&mut smaller, &mut larger| {
            let likeness = |class: usize| (all[class].state, &all[class].sight.held);
            let are_alike = likeness(smaller) == likeness(larger);
            if are_alike {
                all[larger].members += all[smaller].members;
                all[smaller].merged = Some(Link { class: larger, since: now });
            }
            are_alike
        });
    }

    /// Drops merged classes. `visit` must pass every instance to the function that it is given.
    pub(super) fn compact(&mut self, now: u64, visit: impl FnOnce(&mut dyn FnMut(&mut Instance))) {
        self.live.sort_unstable();
        visit(&mut |instance| {
            let class = self.live.partition_point({
                let old = self.find(instance);
                move |&it| it < old
            });
            *instance = Instance { link: Link { class, since: now }, arose: self.arose(instance) };
        });
        self.all = self.live.iter().map(|&class| self.all[class].clone()).collect();
        self.live = (0..self.all.len()).collect();
    }
}
