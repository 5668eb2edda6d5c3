//! One HTML page that needs no other file and runs no script.

use std::fmt::Write;

use itertools::Itertools;

use crate::{Part, Style, escape};

/// A picture with more cards starts closed, and its outline opens a level at a time.
const SMALL: usize = 60;

const HEAD: &str = r#"<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
body { font-family: system-ui, sans-serif; margin: 2em; color: #202124; background: white }
summary { cursor: pointer }
figure { overflow: auto; max-height: 85vh; margin: 0.5em 0 1.5em }
.outline, pre { font: 13px/2 monospace; white-space: nowrap; overflow-x: auto }
pre { white-space: pre; line-height: 1.4 }
.outline details > :not(summary) { margin-left: 1.5em }
.outline p { margin: 0; padding-left: 1.1em }
.outline b { padding: 0.15em 0.4em; border-radius: 4px; border: 1px solid }
.outline span { margin-left: 1.5em }
</style>
"#;

#[derive(Debug)]
pub struct Page(String);

impl Page {
    pub fn new(title: &str) -> Page {
        Page(format!("{HEAD}<title>{0}</title>\n<h1>{0}</h1>\n", escape(title)))
    }

    pub fn add_text(&mut self, heading: &str, text: &str) {
        let (heading, text) = (escape(heading), text.lines().map(escape).join("\n"));
        _ = writeln!(self.0, "<h2>{heading}</h2>\n<pre>{text}</pre>");
    }

    /// As a drawing, and as an outline whose nodes open and close.
    pub fn add_picture(&mut self, part: &Part<'_>) {
        let page = &mut self.0;
        let open = |is_open| if is_open || part.rows.len() <= SMALL { " open" } else { "" };
        _ = writeln!(page, "<h2>{}</h2>", escape(&part.picture.title));
        _ = writeln!(page, "<details{}><summary>Drawing</summary>", open(false));
        _ = writeln!(page, "<figure>{}</figure></details>\n<div class=\"outline\">", part.svg());
        for (index, row) in part.rows.iter().enumerate() {
            let Style { fill, stroke, .. } = row.card.kind.1;
            let element = |(at, line): (usize, &String)| match (at, escape(line)) {
                (0, line) => {
                    format!(r#"<b style="background:{fill};border-color:{stroke}">{line}</b>"#)
                }
                (_, line) => format!("<span>{line}</span>"),
            };
            let text = part.lines(row).iter().enumerate().map(element).join(" ");
            let next_depth = part.rows.get(index + 1).map_or(0, |next| next.depth);
            _ = match row.depth.checked_sub(next_depth) {
                None => writeln!(page, "<details{}><summary>{text}</summary>", open(row.depth < 2)),
                Some(ended) => writeln!(page, "<p>{text}</p>{}", "</details>".repeat(ended)),
            };
        }
        let notes = part.picture.notes.iter().map(|note| format!("<p>{}</p>\n", escape(note)));
        _ = write!(page, "</div>\n{}", notes.format(""));
    }

    pub fn finish(self) -> String {
        self.0 + "</html>\n"
    }
}
