//! Which goal a branch works on next.
//!
//! Any choice finds all answers, so this one aims at a small tree. A goal that fails comes first,
//! then one that leaves no choice, then the choice that guesses least. So a test runs as soon as
//! its input is there, wherever it is written. Whenever a recursion has gone on for long without
//! getting smaller, the oldest goal has a turn, so that a loop cannot hide a failure.

use std::cmp::Reverse;

use itertools::Itertools;

use super::{
    goal::{Goal, Risk},
    process::Process,
    term::Term,
};

#[derive(Debug, Clone, Copy)]
pub(super) struct Selection {
    pub(super) index: usize,
    /// Whether one more alternative is not to make the call at all.
    pub(super) is_optional: bool,
}

/// Counts towards the oldest goal's next turn.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Patience {
    suspect_steps: u64,
    /// The turns that were guesses. Each may double the work, so the next comes later.
    guesses: u64,
}

impl Process {
    fn is_turn(&self) -> bool {
        let Patience { suspect_steps, guesses } = self.patience;
        // Where a file is a specification, a turn is a courtesy. Lazy calls are promised theirs.
        let first_turn = if self.query.is_lazy() { 32 } else { 1024 };
        suspect_steps >= first_turn * (guesses + 1).pow(2)
    }

    /// Whether the one goal that the last step has made is next. Then the other goals need not be
    /// brought up to date, which keeps a tail recursion linear.
    pub(super) fn goes_straight_on(&mut self, index: usize) -> bool {
        !self.is_turn()
            && self.is_demanded(&self.goals[index])
            && self.outlook(index).alternatives.len() <= 1
    }

    /// `None` if nothing is left to show. Without a successor, all goals must be up to date.
    pub(super) fn select(&mut self, successor: Option<usize>) -> Option<Selection> {
        let straight_on = successor.map(|index| Selection { index, is_optional: false });
        let selection = straight_on.or_else(|| self.select_among_all())?;
        self.patience.suspect_steps += u64::from(self.goals[selection.index].may_diverge);
        Some(selection)
    }

    fn select_among_all(&mut self) -> Option<Selection> {
        let candidates = self.candidates();
        let rank = |selection: Selection| {
            let outlook = self.outlook(selection.index);
            let choices = outlook.alternatives.len() + usize::from(selection.is_optional);
            (selection, choices, outlook.risk)
        };
        let candidates = candidates.into_iter().map(rank).collect_vec();
        let goal = |selection: Selection| &self.goals[selection.index];
        if let Some(&(failing, ..)) = candidates.iter().find(|&&(_, choices, _)| choices == 0) {
            return Some(failing);
        }
        if self.is_turn() {
            let &(oldest, choices, risk) = candidates.iter().min_by_key(|it| goal(it.0).born)?;
            let guesses = self.patience.guesses + u64::from(choices > 1 && risk != Risk::Bounded);
            self.patience = Patience { suspect_steps: 0, guesses };
            return Some(oldest);
        }
        let best = candidates.iter().min_by_key(|&&(selection, choices, risk)| {
            let Goal { tests, born, term, .. } = goal(selection);
            match risk {
                _ if choices == 1 => (None, Reverse(0), 0),
                Risk::Bounded => (Some(risk), Reverse(tests + u32::from(term.is_ground())), 0),
                Risk::Informed => (Some(risk), Reverse(*tests), 0),
                Risk::Blind => (Some(risk), Reverse(0), *born),
            }
        });
        best.map(|it| it.0)
    }

    /// Whether the goal must be resolved, whatever the others do. A lazy call must if its result
    /// has to be a constructor, or is part of the answer.
    fn is_demanded(&self, goal: &Goal) -> bool {
        let results = goal.result_terms();
        let is_wanted = |it: &Term| it.as_variable().is_none_or(|it| self.unknowns.contains(&it));
        !self.query.is_lazy()
            || goal.is_equation
            || (goal.born == 0 && results.is_empty())
            || results.iter().any(is_wanted)
            || (results.len() > 1 && !results.iter().map(Term::as_variable).all_unique())
    }

    /// The goals that may be resolved. A lazy call whose result nothing needs is not, since it
    /// might fail or loop. Of calls that must give the same result, any one may stay unmade.
    fn candidates(&mut self) -> Vec<Selection> {
        let mut is_needed = self.goals.iter().map(|it| self.is_demanded(it)).collect_vec();
        let producers = self.goals.iter().enumerate().flat_map(|(index, goal)| {
            goal.result_terms().iter().filter_map(move |it| Some((it.as_variable()?, index)))
        });
        let producers = producers.into_group_map();
        let mut unvisited = is_needed.iter().positions(|&it| it).collect_vec();
        while let Some(index) = unvisited.pop().filter(|_| !producers.is_empty()) {
            let inspected = self.outlook(index).inspected.iter();
            for &producer in inspected.filter_map(|it| producers.get(it)).flatten() {
                if !std::mem::replace(&mut is_needed[producer], true) {
                    unvisited.push(producer);
                }
            }
        }
        let has_rival = |goal: &Goal| {
            let mut results = goal.result_terms().iter().filter_map(Term::as_variable);
            results.any(|it| producers[&it].len() > 1)
        };
        let goals = self.goals.iter().zip(is_needed).enumerate();
        goals
            .filter(|(_, (goal, is_needed))| *is_needed || has_rival(goal))
            .map(|(index, (_, is_needed))| Selection { index, is_optional: !is_needed })
            .collect()
    }
}
