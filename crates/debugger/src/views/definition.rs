//! The definitional tree of the call on top of the stack, held against its arguments.

use haldi_core::{Body, Pattern, Program};
use haldi_machine::{Event, Frame, Term, definitional_tree};
use haldi_picture::{Card, Kind, Picture, Style};
use haldi_rewriting::{Node, NodeId};
use itertools::Itertools;

use super::{NODES, clipped, node_limit_note};
use crate::{
    Moment,
    explain::{skeleton, term_of},
    scene::Scene,
    timeline::Timeline,
};

const CURRENT: Kind = Kind("current", Style::FOCUS);
/// The arguments match as far as this node.
const MATCHED: Kind = Kind("matched", Style::GOOD);
const OTHER: Kind = Kind("other", Style::FAINT);

/// Why matching goes no further than a node, or no further in one way.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stop {
    Unevaluated,
    Variable,
    Clash,
    Or,
    /// With whether it has the rule that has fired.
    Leaf(bool),
}

pub(super) fn tree(timeline: &Timeline) -> Result<Picture, String> {
    let (scene, program, time) =
        (&timeline.scene(), &timeline.subject.program, timeline.clock.time);
    let mut calls = scene.frames.iter().filter(|frame| !frame.is_expression);
    let (frame, id, function) = calls
        .find_map(|frame| {
            let function = program.function(frame.function()?);
            matches!(function.body, Body::Rules(_)).then_some((frame, frame.function()?, function))
        })
        .ok_or_else(|| format!("no function with rules is being evaluated at moment {time}"))?;
    let rules = if let Body::Rules(rules) = &function.body { &rules[..] } else { &[] };
    let tree = definitional_tree(rules, |pattern| match pattern {
        Pattern::Constructor(id, _) => Some(skeleton(&program.constructor(*id))),
        Pattern::Literal(literal) => symbol(scene, term_of(literal)),
        _ => None,
    });

    let (mut cards, mut stops) = (Vec::new(), Vec::new());
    let mut unvisited = vec![(NodeId::ROOT, None, clipped(&scene.call(frame)), true)];
    while let Some((node, parent, title, is_matched)) =
        unvisited.pop().filter(|_| cards.len() < NODES)
    {
        let (card, mut lines) = (cards.len(), vec![title]);
        let stop = match &tree[node] {
            Node::Leaf(indices) => {
                lines.extend(indices.iter().map(|&index| timeline.rule(id, index as u32)));
                Some(Stop::Leaf(frame.rule.is_some_and(|it| indices.contains(&(it as usize)))))
            }
            Node::Or(sides) => {
                lines.push("or".to_owned());
                let side =
                    |(index, &side)| (side, Some(card), format!("side {}", index + 1), is_matched);
                unvisited.extend(sides.iter().enumerate().rev().map(side));
                Some(Stop::Or)
            }
            Node::Branch(branch) => {
                let mut path = tree.positions().path(branch.position);
                let subject = is_matched.then(|| subterm(scene, frame, &path)).flatten();
                path[0] = path[0].saturating_sub(function.hidden as usize);
                let position = path.iter().map(|index| index + 1).join(".");
                let is =
                    subject.map(|it| format!(", which is {}", scene.print(it))).unwrap_or_default();
                lines.push(clipped(&format!("branch on argument {position}{is}")));
                let term = subject.map(|subject| scene.machine.term(subject));
                let found = term.clone().and_then(|term| symbol(scene, term));
                let matches = |symbol: &String| found.as_ref() == Some(symbol);
                let cases = branch.cases.iter().rev();
                unvisited.extend(
                    cases.map(|it| (it.node, Some(card), it.symbol.clone(), matches(&it.symbol))),
                );
                match term {
                    _ if branch.cases.iter().any(|case| matches(&case.symbol)) => None,
                    _ if found.is_some() => Some(Stop::Clash),
                    Some(Term::Variable(_)) => Some(Stop::Variable),
                    _ => Some(Stop::Unevaluated),
                }
            }
        };
        stops.extend(stop.filter(|_| is_matched).map(|stop| (card, stop)));
        cards.push(Card::new(parent, if is_matched { MATCHED } else { OTHER }, lines).at(time));
    }
    if let Some((card, stop)) = current(&stops, frame, &timeline.moment) {
        cards[card].kind = CURRENT;
        cards[card].lines.push(format!("here: {}", stop.remark()));
    }
    let title = format!("The definitional tree of {} at moment {time}", function.name.name);
    Ok(Picture {
        title,
        notes: Vec::from_iter((cards.len() >= NODES).then(node_limit_note)),
        cards,
    })
}

/// Below an or-node, the moment tells which side the search is on.
fn current(stops: &[(usize, Stop)], frame: &Frame, moment: &Moment) -> Option<(usize, Stop)> {
    let expected = match moment {
        _ if frame.rule.is_some() => Stop::Leaf(true),
        Moment::Event(Event::Fail { .. }) => Stop::Clash,
        Moment::Event(Event::Fork { variable: Some(_), .. }) => Stop::Variable,
        _ => Stop::Or,
    };
    stops.iter().find(|(_, stop)| *stop == expected).or(stops.first()).copied()
}

impl Stop {
    fn remark(self) -> &'static str {
        match self {
            Stop::Unevaluated => "its value is needed",
            Stop::Variable => "it is narrowed to each case",
            Stop::Clash => "no case matches",
            Stop::Or => "each side is tried",
            Stop::Leaf(_) => "the patterns match",
        }
    }
}

/// How a case that matches this term is written.
fn symbol(scene: &Scene<'_>, term: Term) -> Option<String> {
    match term {
        Term::Constructor(constructor, _) => Some(skeleton(&constructor)),
        Term::Int(_) | Term::Float(_) | Term::Char(_) => Some(scene.printer().print_term(term)),
        _ => None,
    }
}

fn subterm(scene: &Scene<'_>, frame: &Frame, path: &[usize]) -> Option<haldi_machine::Node> {
    let field = |node, &index: &usize| scene.machine.term(node).nodes().get(index).copied();
    path[1..].iter().try_fold(*frame.arguments.get(path[0])?, field)
}
