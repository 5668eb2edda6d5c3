//! The term graph of one moment. A node is drawn where it is first met, and referred to after that.

use haldi_machine::{Node, Printer, Term};
use haldi_picture::{Card, Kind, Picture, Style};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::{NODES, clipped, node_limit_note};
use crate::{explain::skeleton, scene::Scene, timeline::Timeline};

const GOAL: Kind = Kind("goal", Style::PLAIN);
const DATA: Kind = Kind("data", Style::GOOD);
const FUNCTION: Kind = Kind("function", Style::GOOD);
const THUNK: Kind = Kind("thunk", Style::PLAIN);
const EVALUATING: Kind = Kind("evaluating", Style::PLAIN);
const REDEX: Kind = Kind("redex", Style::FOCUS);
const FREE: Kind = Kind("free", Style::CHOICE);
const SHARED: Kind = Kind("shared", Style::FAINT);
const CYCLE: Kind = Kind("cycle", Style::FAINT);

struct Builder<'a> {
    scene: &'a Scene<'a>,
    printer: Printer<'a>,
    cards: Vec<Card>,
    drawn: FxHashMap<Node, usize>,
    /// The cards that others refer to.
    labelled: IndexSet<usize>,
}

pub(super) fn of(timeline: &Timeline) -> Picture {
    let (scene, time) = (&timeline.scene(), timeline.clock.time);
    let cards = vec![Card::new(None, GOAL, vec![clipped(timeline.subject.goal_text())])];
    let (drawn, labelled) = Default::default();
    let mut graph = Builder { scene, printer: scene.printer(), cards, drawn, labelled };
    // An action that is still being built is no term yet.
    let goal = scene.machine.goal().filter(|&goal| graph.printer.term(goal) != Term::Evaluating);
    graph.draw(0, Vec::from_iter(goal));
    for (name, node) in scene.machine.goal_variables() {
        graph.cards.push(Card::new(Some(0), GOAL, vec![format!("{name} =")]));
        graph.draw(graph.cards.len() - 1, vec![node]);
    }
    if let Some(top) = scene.frames.first() {
        let card_of_top = |graph: &Builder<'_>| {
            top.computes.and_then(|node| graph.drawn.get(&graph.printer.resolve(node)).copied())
        };
        // A guard or an operand is no part of the goal.
        if let Some((index, _)) = scene.side_term().filter(|_| card_of_top(&graph).is_none()) {
            let card = graph.draw_beside_goal(scene.frames[index].term());
            graph.cards[card].kind = EVALUATING;
            graph.cards[card].lines.truncate(1);
            graph.cards[card].lines.push("being evaluated".to_owned());
        }
        let redex = card_of_top(&graph).unwrap_or_else(|| graph.draw_beside_goal(top.term()));
        graph.cards[redex].kind = REDEX;
        graph.cards[redex].lines.truncate(1);
        graph.cards[redex].lines.push("the redex".to_owned());
    }
    for (&card, label) in graph.labelled.iter().zip(1..) {
        graph.cards[card].lines[0].insert_str(0, &format!("#{label} = "));
    }
    Picture {
        title: format!("The term graph at moment {time}"),
        notes: Vec::from_iter((graph.cards.len() >= NODES).then(node_limit_note)),
        cards: graph.cards.into_iter().map(|card| card.at(time)).collect(),
    }
}

impl Builder<'_> {
    fn draw_beside_goal(&mut self, term: Term) -> usize {
        let (card, parts) = self.add(0, term);
        self.draw(card, parts);
        card
    }

    fn draw(&mut self, parent: usize, nodes: Vec<Node>) {
        let mut unvisited: Vec<_> = nodes.into_iter().rev().map(|node| (parent, node)).collect();
        while let Some((parent, node)) = unvisited.pop().filter(|_| self.cards.len() < NODES) {
            let node = self.printer.resolve(node);
            if let Some(&target) = self.drawn.get(&node) {
                self.refer(parent, target);
                continue;
            }
            let (card, parts) = self.add(parent, self.printer.term(node));
            if self.scene.machine.term(node) == Term::Evaluating {
                self.cards[card].kind = EVALUATING;
                self.cards[card].lines[1] = "being evaluated".to_owned();
            }
            // Equal constants are one word, whether or not the program shares them.
            if !parts.is_empty() || ![DATA, FUNCTION].contains(&self.cards[card].kind) {
                self.drawn.insert(node, card);
            }
            unvisited.extend(parts.into_iter().rev().map(|part| (card, part)));
        }
    }

    /// Draws the outermost part of a term, and returns its card and the other parts.
    fn add(&mut self, parent: usize, term: Term) -> (usize, Vec<Node>) {
        let parts = match term {
            Term::Expression { .. } => term.nodes(),
            _ => self.scene.parts(&term),
        };
        let mut print = |term| self.printer.print_term(term);
        let (kind, head) = match term {
            Term::Constructor(constructor, _) => (DATA, skeleton(&constructor)),
            Term::Reference(_) => (DATA, "IORef _".to_owned()),
            Term::Int(_) | Term::Float(_) | Term::Char(_) => (DATA, print(term)),
            Term::Partial(callee, _) => (FUNCTION, print(Term::Partial(callee, Vec::new()))),
            Term::Call(callee, _) => (THUNK, print(Term::Call(callee, Vec::new()))),
            Term::Apply(..) => (THUNK, "apply".to_owned()),
            Term::Expression { .. } | Term::Evaluating => (THUNK, print(term)),
            Term::Variable(_) => (FREE, print(term)),
        };
        let remark = [(THUNK, "unevaluated"), (FREE, "free")].into_iter().filter(|it| it.0 == kind);
        let lines = std::iter::once(clipped(&head)).chain(remark.map(|it| it.1.to_owned()));
        self.cards.push(Card::new(Some(parent), kind, lines.collect()));
        (self.cards.len() - 1, parts)
    }

    fn refer(&mut self, parent: usize, target: usize) {
        let mut ancestors = std::iter::successors(Some(parent), |&card| self.cards[card].parent);
        let kind = if ancestors.any(|card| card == target) { CYCLE } else { SHARED };
        let label = self.labelled.insert_full(target).0 + 1;
        let card = Card::new(Some(parent), kind, vec![format!("#{label}"), kind.0.to_owned()]);
        self.cards.push(Card { refers_to: Some(target), ..card });
    }
}
