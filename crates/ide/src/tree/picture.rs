//! A tree as boxes and lines, in Graphviz's DOT and in SVG.
//!
//! **Invariant:** text from a user's file is escaped, and a link is always a relative path.

use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use super::{Kind, Node, View};

/// A node or a missing case. Parents come before their children.
struct Card {
    lines: Vec<String>,
    parent: Option<usize>,
    depth: usize,
    source_line: u32,
    style: Style,
}

#[derive(Clone, Copy)]
struct Style {
    fill: &'static str,
    stroke: &'static str,
    is_dashed: bool,
}

const BRANCH: Style = Style { fill: "#e8f0fe", stroke: "#3b62a8", is_dashed: false };
const CHOICE: Style = Style { fill: "#fff3d6", stroke: "#a86f00", is_dashed: false };
const LEAF: Style = Style { fill: "#e6f4ea", stroke: "#2f7d45", is_dashed: false };
const MISSING: Style = Style { fill: "#ffffff", stroke: "#c0362c", is_dashed: true };

fn cards(view: &View) -> Vec<Card> {
    enum Entry<'a> {
        Node(&'a Node),
        Missing(&'a str),
    }
    let mut cards: Vec<Card> = Vec::new();
    let mut todo = vec![(Entry::Node(&view.root), None::<usize>)];
    while let Some((entry, parent)) = todo.pop() {
        let depth = parent.map_or(0, |parent| cards[parent].depth + 1);
        let (lines, source_line, style) = match entry {
            Entry::Missing(case) => {
                let line = parent.map_or(1, |parent| cards[parent].source_line);
                (vec![case.to_owned(), "missing".to_owned()], line, MISSING)
            }
            Entry::Node(node) => {
                let missing = node.missing().iter().map(|case| Entry::Missing(case));
                let entries = node.children.iter().map(Entry::Node).chain(missing);
                todo.extend(entries.rev().map(|entry| (entry, Some(cards.len()))));
                let style = match &node.kind {
                    Kind::Branch { .. } => BRANCH,
                    Kind::Leaf { rules, .. } if rules.len() == 1 => LEAF,
                    Kind::Leaf { .. } | Kind::Or => CHOICE,
                };
                ([vec![node.pattern.clone()], node.caption()].concat(), node.source.line, style)
            }
        };
        cards.push(Card { lines, parent, depth, source_line, style });
    }
    cards
}

fn link(view: &View, card: &Card) -> String {
    let encode = |byte: u8| match byte {
        b'.' | b'-' | b'_' => char::from(byte).to_string(),
        _ if byte.is_ascii_alphanumeric() => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    format!("{}#L{}", view.file.bytes().map(encode).join(""), card.source_line)
}

pub(super) fn dot(view: &View) -> String {
    // Graphviz reads entities such as `&lt;` even in a plain label.
    let escape = |it: &String| it.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    let label = |lines: &[String]| lines.iter().map(escape).join("\\n");
    let mut lines = vec![
        "digraph tree {".to_owned(),
        format!("  graph [ordering=out, fontname=Courier, label=\"{}\"];", label(&view.notes())),
        "  node [shape=box, fontname=Courier];".to_owned(),
        "  edge [arrowhead=none];".to_owned(),
    ];
    for (index, card) in cards(view).iter().enumerate() {
        let Style { fill, stroke, is_dashed } = card.style;
        let outline = if is_dashed { "dashed" } else { "solid" };
        lines.push(format!(
            "  n{index} [label=\"{}\", URL=\"{}\", style=\"rounded,filled,{outline}\", \
             fillcolor=\"{fill}\", color=\"{stroke}\"];",
            label(&card.lines),
            link(view, card),
        ));
        let edge = |parent| format!("  n{parent} -> n{index} [style={outline}];");
        lines.extend(card.parent.map(edge));
    }
    lines.join("\n") + "\n}\n"
}

// In pixels. A monospace font of size 13 is just under 8 wide.
const CHARACTER_WIDTH: usize = 8;
const LINE_HEIGHT: usize = 18;
const PADDING: usize = 10;
const GAP: usize = 16;
const LEVEL_GAP: usize = 36;

#[derive(Clone, Copy)]
struct Frame {
    center: usize,
    top: usize,
    width: usize,
    height: usize,
}

/// Every subtree gets a strip of its own, in the middle of which is its root.
fn lay_out(cards: &[Card]) -> Vec<Frame> {
    let size = |card: &Card| {
        let characters = card.lines.iter().map(|line| line.width()).max().unwrap_or(0);
        let (width, height) = (characters * CHARACTER_WIDTH, card.lines.len() * LINE_HEIGHT);
        Frame { center: 0, top: 0, width: width + 2 * PADDING, height: height + PADDING }
    };
    let mut frames: Vec<_> = cards.iter().map(size).collect();

    let mut children_widths = vec![0; cards.len()];
    let mut strips = vec![0; cards.len()];
    let mut level_heights = vec![0; cards.len()];
    for (index, card) in cards.iter().enumerate().rev() {
        strips[index] = children_widths[index].max(frames[index].width + GAP);
        level_heights[card.depth] = level_heights[card.depth].max(frames[index].height);
        if let Some(parent) = card.parent {
            children_widths[parent] += strips[index];
        }
    }

    // Where the strip of each card's next child starts.
    let mut next_left = vec![0; cards.len()];
    for (index, card) in cards.iter().enumerate() {
        let (left, top) = card.parent.map_or((GAP / 2, GAP), |parent| {
            next_left[parent] += strips[index];
            let top = frames[parent].top + level_heights[card.depth - 1] + LEVEL_GAP;
            (next_left[parent] - strips[index], top)
        });
        frames[index] = Frame { center: left + strips[index] / 2, top, ..frames[index] };
        next_left[index] = left + (strips[index] - children_widths[index]) / 2;
    }
    frames
}

pub(super) fn svg(view: &View) -> String {
    let escape = |it: &str| it.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    let (cards, notes) = (cards(view), view.notes());
    let frames = lay_out(&cards);
    let bottom = frames.iter().map(|it| it.top + it.height).max().unwrap_or(0) + GAP;
    let note_widths = notes.iter().map(|note| note.width() * CHARACTER_WIDTH + 2 * GAP);
    let width = note_widths.fold(2 * frames[0].center, usize::max);
    let height = bottom + notes.len() * 2 * LINE_HEIGHT;

    let mut lines = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="monospace" font-size="13">"#
        ),
        format!("<title>The definitional tree of {}</title>", escape(&view.function)),
        format!(r#"<rect width="{width}" height="{height}" fill="white"/>"#),
    ];
    for (card, &Frame { center, top, width, height }) in cards.iter().zip(&frames) {
        let Style { fill, stroke, is_dashed } = card.style;
        let dashes = if is_dashed { r#" stroke-dasharray="5 3""# } else { "" };
        if let Some(parent) = card.parent.map(|parent| frames[parent]) {
            let (from, turn) = (parent.top + parent.height, top - LEVEL_GAP / 2);
            let path = format!("M{} {from}V{turn}H{center}V{top}", parent.center);
            lines.push(format!(r#"<path d="{path}" fill="none" stroke="gray"{dashes}/>"#));
        }
        lines.push(format!(r#"<a href="{}">"#, link(view, card)));
        lines.push(format!(
            r#"  <rect x="{}" y="{top}" width="{width}" height="{height}" rx="6" fill="{fill}" stroke="{stroke}"{dashes}/>"#,
            center - width / 2
        ));
        for (index, line) in card.lines.iter().enumerate() {
            let (y, line) = (top + (index + 1) * LINE_HEIGHT, escape(line));
            let weight = if index == 0 { r#" font-weight="bold""# } else { "" };
            lines.push(format!(
                r#"  <text x="{center}" y="{y}" text-anchor="middle"{weight}>{line}</text>"#
            ));
        }
        lines.push("</a>".to_owned());
    }
    for (index, note) in notes.iter().enumerate() {
        let y = bottom + (2 * index + 1) * LINE_HEIGHT;
        lines.push(format!(r#"<text x="{GAP}" y="{y}">{}</text>"#, escape(note)));
    }
    lines.join("\n") + "\n</svg>\n"
}
