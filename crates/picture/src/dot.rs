//! A picture in Graphviz's DOT.

use itertools::Itertools;

use crate::{Part, Style, printable};

fn label(lines: &[String]) -> String {
    // Graphviz reads entities such as `&lt;` even in a plain label.
    let escape = |it: String| it.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    lines.iter().map(|line| escape(printable(line))).join("\\n")
}

impl Part<'_> {
    pub fn dot(&self) -> String {
        let notes = label(&self.picture.notes);
        let mut lines = vec![
            "digraph tree {".to_owned(),
            format!("  graph [ordering=out, fontname=Courier, label=\"{notes}\"];"),
            "  node [shape=box, fontname=Courier];".to_owned(),
            "  edge [arrowhead=none];".to_owned(),
        ];
        for (index, row) in self.rows.iter().enumerate() {
            let Style { fill, stroke, is_dashed } = row.card.kind.1;
            let outline = if is_dashed { "dashed" } else { "solid" };
            lines.push(format!(
                "  n{index} [label=\"{}\", {}style=\"rounded,filled,{outline}\", \
                 fillcolor=\"{fill}\", color=\"{stroke}\"];",
                label(&self.lines(row)),
                row.card.link().map(|link| format!("URL=\"{link}\", ")).unwrap_or_default(),
            ));
            let edge = |parent| format!("  n{parent} -> n{index} [style={outline}];");
            lines.extend(row.parent.map(edge));
        }
        lines.extend(self.arrows().into_iter().map(|(from, to)| {
            format!("  n{from} -> n{to} [style=dotted, arrowhead=normal, constraint=false];")
        }));
        lines.join("\n") + "\n}\n"
    }
}
