//! A picture as indented text, and as JSON.

use itertools::Itertools;
use serde_json::{Value, json};

use crate::{Part, printable};

impl Part<'_> {
    pub fn text(&self) -> String {
        let mut guides: Vec<&str> = Vec::new();
        let rows = self.rows.iter().map(|row| {
            let [first, rest] = match (row.depth, row.is_last) {
                (0, _) => ["", ""],
                (_, true) => ["└─ ", "   "],
                (_, false) => ["├─ ", "│  "],
            };
            guides.truncate(row.depth);
            let line = format!("{}{first}{}", guides.concat(), self.lines(row).join("   "));
            guides.push(rest);
            line
        });
        rows.chain(self.picture.notes.iter().cloned()).map(|it| printable(&it) + "\n").join("")
    }

    /// The nodes are a flat list, so that no reader has to recurse.
    pub fn json(&self) -> Value {
        let nodes = self.rows.iter().map(|row| {
            json!({
                "id": row.id,
                "parent": row.card.parent,
                "kind": row.card.kind.0,
                "lines": row.card.lines,
                "moment": row.card.moment,
                "refersTo": row.card.refers_to,
                "closed": row.closed,
            })
        });
        let nodes = nodes.collect_vec();
        json!({ "title": self.picture.title, "nodes": nodes, "notes": self.picture.notes })
    }
}
