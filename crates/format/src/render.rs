//! Writes the pieces at their columns. Every line keeps its own line end.

use haldi_syntax::advance_column;

use crate::page::{Line, Page};

const MAX_BLANK_LINES: usize = 2;

pub(crate) fn render(page: &Page<'_>, columns: &[u32]) -> String {
    let mut out = String::with_capacity(page.text.len());
    let has_content = |line: &Line<'_>| !line.is_blank() || !line.prefix.is_empty();
    let last_line = page.lines.iter().rposition(has_content).unwrap_or(0);
    let mut line_end = "\n";
    // Blank lines at the start of the file are all too many.
    let mut blank_lines = MAX_BLANK_LINES;
    for line in &page.lines[..=last_line] {
        blank_lines = if line.is_blank() { blank_lines + 1 } else { 0 };
        // The blank lines of a literate file are part of its prose.
        if blank_lines > MAX_BLANK_LINES && !page.is_literate {
            out.push_str(line.prefix);
            continue;
        }
        let start = out.len();
        render_line(page, line, columns, &mut out);
        // Nothing between a lone CR and a LF would make one line end of the two.
        if out.len() == start && line_end == "\r" && line.end == "\n" {
            out.push('\r');
        }
        line_end = if line.end.is_empty() { line_end } else { line.end };
        out.push_str(line_end);
    }
    out
}

fn render_line(page: &Page<'_>, line: &Line<'_>, columns: &[u32], out: &mut String) {
    if line.is_verbatim {
        return out.push_str(&page.text[line.range.clone()]);
    }
    out.push_str(line.prefix);
    let mut column = 0;
    for piece in line.pieces.clone() {
        let text = page.pieces[piece].text();
        out.extend(std::iter::repeat_n(' ', (columns[piece] - column) as usize));
        out.push_str(text);
        column = advance_column(columns[piece], text);
    }
}
