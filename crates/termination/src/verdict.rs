//! For which goals a function terminates.

use haldi_core::{FunId, Program};
use itertools::Itertools;

use crate::{
    certificate::{Certificate, prefix},
    cycles::cycles,
    size::Sizes,
    view::{Erasure, Obstacle, View},
};

/// A function with more arguments is not asked which of them may be free.
const MOST_ARGUMENTS_TRIED: usize = 8;

/// A goal is a call whose arguments are finite data. It terminates if its search space is finite.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Goals {
    Every,
    /// Those with no free variable in these arguments, counted from 0.
    Ground(Vec<usize>),
    /// With the reason. The function may well terminate.
    Unknown(String),
}

#[derive(Debug, Clone)]
pub struct Report {
    pub goals: Goals,
    /// Whether the verdict relies on the functions and instances that a goal passes.
    pub is_conditional: bool,
    /// The proof, or how far it got. Empty if the function is out of reach.
    pub certificate: String,
    arity: usize,
}

impl Report {
    pub fn unknown(reason: impl Into<String>) -> Report {
        let goals = Goals::Unknown(reason.into());
        Report { goals, is_conditional: false, certificate: String::new(), arity: 0 }
    }

    pub fn is_proof(&self) -> bool {
        !matches!(self.goals, Goals::Unknown(_))
    }

    /// The verdict, with code in backquotes.
    pub fn summary(&self) -> String {
        let condition = match self.is_conditional {
            true => {
                ", if the functions and methods that it is given do, and make no free variables"
            }
            false => "",
        };
        match &self.goals {
            Goals::Unknown(reason) => format!("Termination is unknown: {reason}."),
            Goals::Every => format!("Terminates for every goal{condition}."),
            Goals::Ground(ground) => {
                let numbers = ground.iter().map(|it| it + 1).join(" and ");
                let only = match ground.len() {
                    all if all == self.arity => String::new(),
                    1 => format!(" Only argument {numbers} need be ground."),
                    _ => format!(" Only arguments {numbers} need be ground."),
                };
                format!("Terminates for ground goals{condition}.{only}")
            }
        }
    }
}

/// The function must be closed: one at the top level, or a method.
pub fn analyse(program: &dyn Program, function: FunId) -> Report {
    let attempt = |is_ground: &dyn Fn(usize) -> bool| attempt(program, function, is_ground);
    let mut best = attempt(&|_| true);
    let Goals::Ground(mut ground) = best.goals.clone() else { return best };
    let open = attempt(&|_| false);
    if open.is_proof() {
        return open;
    }
    for freed in (0..best.arity).rev().take(MOST_ARGUMENTS_TRIED) {
        let fewer = ground.iter().copied().filter(|&it| it != freed).collect_vec();
        let report = (!fewer.is_empty()).then(|| attempt(&|it| fewer.contains(&it)));
        if let Some(report) = report.filter(Report::is_proof) {
            (best, ground) = (report, fewer);
        }
    }
    best
}

/// First with whole constructors, and then without the fields that extra variables are put in.
fn attempt(program: &dyn Program, function: FunId, is_ground: &dyn Fn(usize) -> bool) -> Report {
    let view = match View::new(program, function, is_ground, Erasure::new()) {
        Ok(view) => view,
        Err(obstacle) => return Report::unknown(explain(obstacle)),
    };
    let report = judge(&view, function, is_ground);
    if report.is_proof() || view.extra_fields.is_empty() {
        return report;
    }
    let erased = View::new(program, function, is_ground, view.extra_fields).ok();
    erased.map(|view| judge(&view, function, is_ground)).filter(Report::is_proof).unwrap_or(report)
}

fn judge(view: &View<'_>, function: FunId, is_ground: &dyn Fn(usize) -> bool) -> Report {
    let sizes = &Sizes::new(view);
    let (cycles, certificate) = (cycles(view, sizes), Certificate { view, sizes });
    let ground = (0..view.arity).filter(|&it| is_ground(it)).collect_vec();
    let goals = match cycles.last().filter(|it| it.filter.is_none()) {
        Some(cycle) => {
            let procedure = &view[cycle.pairs[0].caller];
            let name = prefix(&procedure.function.name.name);
            Goals::Unknown(match procedure.arguments.iter().all(|it| it.is_ground()) {
                true => format!("no argument was found to lose a constructor as `{name}` recurs"),
                false => format!("`{name}` recurs on what may hold a free variable"),
            })
        }
        None if ground.is_empty() => Goals::Every,
        None => Goals::Ground(ground),
    };
    let certificate = certificate.text(&view.program.function(function), &cycles);
    Report { goals, is_conditional: view.calls_given, certificate, arity: view.arity }
}

fn explain(obstacle: Obstacle) -> String {
    match obstacle {
        Obstacle::External(name) if name.starts_with('<') => {
            "`TABLE` and `ASSUME` are outside the analysis".to_owned()
        }
        Obstacle::External(name) => {
            format!("the external function `{}` is outside the analysis", prefix(&name))
        }
        Obstacle::CyclicValue(name) => {
            format!("`{}` defines a local value in terms of itself", prefix(&name))
        }
        Obstacle::UnknownFunction(name) => format!(
            "`{}` applies a function that was stored, chosen or built up at run time",
            prefix(&name)
        ),
        Obstacle::EscapingFunction(name) => {
            format!("`{}` passes a function to one that is not known", prefix(&name))
        }
        Obstacle::FunctionInResult => {
            "its result holds functions, which the analysis does not follow".to_owned()
        }
        Obstacle::TooLarge => "it reaches more code than the analysis reads".to_owned(),
    }
}
