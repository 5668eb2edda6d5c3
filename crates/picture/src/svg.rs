//! A picture in SVG, laid out here so that nothing need be installed.

use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use crate::{Part, Style, escape, part::Row};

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
fn lay_out(rows: &[Row<'_>], texts: &[Vec<String>]) -> Vec<Frame> {
    let size = |lines: &Vec<String>| {
        let characters = lines.iter().map(|line| line.width()).max().unwrap_or(0);
        let (width, height) = (characters * CHARACTER_WIDTH, lines.len() * LINE_HEIGHT);
        Frame { center: 0, top: 0, width: width + 2 * PADDING, height: height + PADDING }
    };
    let mut frames: Vec<_> = texts.iter().map(size).collect();

    let mut children_widths = vec![0; rows.len()];
    let mut strips = vec![0; rows.len()];
    let mut level_heights = vec![0; rows.len()];
    for (index, row) in rows.iter().enumerate().rev() {
        strips[index] = children_widths[index].max(frames[index].width + GAP);
        level_heights[row.depth] = level_heights[row.depth].max(frames[index].height);
        if let Some(parent) = row.parent {
            children_widths[parent] += strips[index];
        }
    }

    // Where the strip of each row's next child starts.
    let mut next_left = vec![0; rows.len()];
    for (index, row) in rows.iter().enumerate() {
        let (left, top) = row.parent.map_or((GAP / 2, GAP), |parent| {
            next_left[parent] += strips[index];
            let top = frames[parent].top + level_heights[row.depth - 1] + LEVEL_GAP;
            (next_left[parent] - strips[index], top)
        });
        frames[index] = Frame { center: left + strips[index] / 2, top, ..frames[index] };
        next_left[index] = left + (strips[index] - children_widths[index]) / 2;
    }
    frames
}

/// A curve from one card's right side to another's, with a head.
fn arrow(from: Frame, to: Frame) -> String {
    let [(x1, y1), (x2, y2)] =
        [from, to].map(|it| (it.center + it.width / 2, it.top + it.height / 2));
    let (bend1, bend2) = (x1 + GAP, x2 + LEVEL_GAP);
    let path = format!("M{x1} {y1}C{bend1} {y1} {bend2} {y2} {x2} {y2}m7 -4l-7 4l7 4");
    format!(r#"<path d="{path}" fill="none" stroke="{}"/>"#, Style::FOCUS.stroke)
}

impl Part<'_> {
    pub fn svg(&self) -> String {
        let (texts, notes) =
            (self.rows.iter().map(|it| self.lines(it)).collect_vec(), &self.picture.notes);
        let frames = lay_out(&self.rows, &texts);
        let bottom = frames.iter().map(|it| it.top + it.height).max().unwrap_or(0) + GAP;
        let note_widths = notes.iter().map(|note| note.width() * CHARACTER_WIDTH + 2 * GAP);
        let width = note_widths.fold(2 * frames[0].center, usize::max);
        let height = bottom + notes.len() * 2 * LINE_HEIGHT;

        let mut lines = vec![
            format!(
                r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="monospace" font-size="13">"#
            ),
            format!("<title>{}</title>", escape(&self.picture.title)),
            format!(r#"<rect width="{width}" height="{height}" fill="white"/>"#),
        ];
        lines.extend(self.arrows().into_iter().map(|(from, to)| arrow(frames[from], frames[to])));
        for ((row, text), frame) in self.rows.iter().zip(&texts).zip(&frames) {
            let Frame { center, top, width, height } = *frame;
            let Style { fill, stroke, is_dashed } = row.card.kind.1;
            let dashes = if is_dashed { r#" stroke-dasharray="5 3""# } else { "" };
            if let Some(parent) = row.parent.map(|parent| frames[parent]) {
                let (from, turn) = (parent.top + parent.height, top - LEVEL_GAP / 2);
                let path = format!("M{} {from}V{turn}H{center}V{top}", parent.center);
                lines.push(format!(r#"<path d="{path}" fill="none" stroke="gray"{dashes}/>"#));
            }
            let link = row.card.link();
            lines.extend(link.iter().map(|link| format!(r#"<a href="{link}">"#)));
            lines.push(format!(
                r#"  <rect x="{}" y="{top}" width="{width}" height="{height}" rx="6" fill="{fill}" stroke="{stroke}"{dashes}/>"#,
                center - width / 2
            ));
            for (index, line) in text.iter().enumerate() {
                let (y, line) = (top + (index + 1) * LINE_HEIGHT, escape(line));
                let weight = if index == 0 { r#" font-weight="bold""# } else { "" };
                lines.push(format!(
                    r#"  <text x="{center}" y="{y}" text-anchor="middle"{weight}>{line}</text>"#
                ));
            }
            lines.extend(link.map(|_| "</a>".to_owned()));
        }
        for (index, note) in notes.iter().enumerate() {
            let y = bottom + (2 * index + 1) * LINE_HEIGHT;
            lines.push(format!(r#"<text x="{GAP}" y="{y}">{}</text>"#, escape(note)));
        }
        lines.join("\n") + "\n</svg>\n"
    }
}
