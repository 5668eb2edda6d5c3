//! A tree as cards, each of which links to its line of the source.

use haldi_picture::{self as picture, Card, Picture, Style};

use super::{Kind, Node, View};

const BRANCH: picture::Kind = picture::Kind("branch", Style::PLAIN);
const CHOICE: picture::Kind = picture::Kind("choice", Style::CHOICE);
const LEAF: picture::Kind = picture::Kind("leaf", Style::GOOD);
const MISSING: picture::Kind = picture::Kind("missing", Style::MISSING);

pub(super) fn of(view: &View) -> Picture {
    let mut cards: Vec<Card> = Vec::new();
    // With a missing case, the node is the branch that lacks it.
    let mut todo: Vec<(&Node, Option<&String>, Option<usize>)> = vec![(&view.root, None, None)];
    while let Some((node, missing, parent)) = todo.pop() {
        let (kind, lines) = match missing {
            Some(case) => (MISSING, vec![case.clone(), "missing".to_owned()]),
            None => {
                let this = Some(cards.len());
                todo.extend(node.missing().iter().rev().map(|case| (node, Some(case), this)));
                todo.extend(node.children.iter().rev().map(|child| (child, None, this)));
                let kind = match &node.kind {
                    Kind::Branch { .. } => BRANCH,
                    Kind::Leaf { rules, .. } if rules.len() == 1 => LEAF,
                    Kind::Leaf { .. } | Kind::Or => CHOICE,
                };
                (kind, [vec![node.pattern.clone()], node.caption()].concat())
            }
        };
        let source = Some((view.file.clone(), node.source.line));
        cards.push(Card { source, ..Card::new(parent, kind, lines) });
    }
    let title = format!("The definitional tree of {}", view.function);
    Picture { title, cards, notes: view.notes() }
}
