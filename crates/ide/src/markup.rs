//! Text for a person to read, as Markdown or as plain text.
//!
//! **Invariant:** what comes from a user's file stays text. Its code spans, code blocks and lists
//! keep their form, but it can make no link, image, heading or HTML.

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Markup {
    blocks: Vec<Block>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
enum Block {
    Code(String),
    Prose(String),
    Separator,
}

impl Markup {
    pub(crate) fn from_documentation(text: &str) -> Markup {
        let mut markup = Markup::default();
        markup.documentation(text);
        markup
    }

    pub(crate) fn code(&mut self, code: impl Into<String>) {
        self.blocks.push(Block::Code(code.into()));
    }

    /// A paragraph, with code in backquotes.
    pub(crate) fn prose(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Prose(text.into()));
    }

    pub(crate) fn separator(&mut self) {
        self.blocks.push(Block::Separator);
    }

    /// The text of a documentation comment.
    pub(crate) fn documentation(&mut self, text: &str) {
        let is_fence = |line: &&str| line.trim_start().starts_with("```");
        let mut lines = text.lines().peekable();
        while let Some(first) = lines.next() {
            if is_fence(&first) {
                let code: Vec<_> = lines.by_ref().take_while(|line| !is_fence(line)).collect();
                self.code(code.join("\n"));
            } else if let Some(first) = code_line(first) {
                let rest = std::iter::from_fn(|| {
                    lines.next_if(|line| code_line(line).is_some()).and_then(code_line)
                });
                self.code([first].into_iter().chain(rest).collect::<Vec<_>>().join("\n"));
            } else if !first.trim().is_empty() {
                let rest = std::iter::from_fn(|| {
                    lines.next_if(|line| !line.trim().is_empty() && !is_fence(line))
                });
                let paragraph: Vec<_> = [first].into_iter().chain(rest).map(list_tag).collect();
                self.prose(paragraph.join("\n"));
            }
        }
    }

    pub fn to_markdown(&self) -> String {
        self.render(|block| match block {
            Block::Code(code) => {
                let longest_run = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
                let fence = "`".repeat(longest_run.max(2) + 1);
                Some(format!("{fence}curry\n{code}\n{fence}"))
            }
            Block::Prose(text) => {
                Some(text.split(['\n', '\r']).map(escape_line).collect::<Vec<_>>().join("\n"))
            }
            Block::Separator => Some("---".into()),
        })
    }

    pub fn to_plain_text(&self) -> String {
        self.render(|block| match block {
            Block::Code(text) | Block::Prose(text) => Some(text.clone()),
            Block::Separator => None,
        })
    }

    fn render(&self, block: impl Fn(&Block) -> Option<String>) -> String {
        self.blocks.iter().filter_map(block).collect::<Vec<_>>().join("\n\n")
    }
}

/// The code on a line that is indented, or marked in Haddock's way.
fn code_line(line: &str) -> Option<&str> {
    let example = line.starts_with(">>>").then_some(line);
    example.or(line.strip_prefix("    ")).or(line.strip_prefix("> "))
}

/// CurryDoc's `@param xs - the list` as an item of a list.
fn list_tag(line: &str) -> String {
    let line = line.trim();
    match line.strip_prefix('@').and_then(|it| it.split_once(' ')) {
        Some(("param" | "cons" | "field", rest)) => {
            let (name, text) = rest.trim_start().split_once(' ').unwrap_or((rest, ""));
            format!("- `{name}`: {}", text.trim_start_matches([' ', '-']))
        }
        Some((tag @ ("return" | "author" | "version" | "category"), text)) => {
            format!("- {tag}: {}", text.trim_start())
        }
        _ => line.into(),
    }
}

fn escape_line(line: &str) -> String {
    let mut rest = line.trim_start();
    let mut escaped = String::with_capacity(line.len());
    if let Some(item) = rest.strip_prefix("* ").or(rest.strip_prefix("- ")) {
        escaped.push_str("- ");
        rest = item.trim_start();
    }
    // Under a paragraph, a line of these would make it a heading.
    if rest.starts_with(['=', '-']) {
        escaped.push('\\');
    }
    while let Some(character) = rest.chars().next() {
        let span = code_span(rest);
        let (piece, after) = rest.split_at(span.unwrap_or(character.len_utf8()));
        let is_special = span.is_none()
            && matches!(
                character,
                '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '#' | '|' | '~' | '&'
            );
        escaped.extend(is_special.then_some('\\'));
        escaped.push_str(piece);
        rest = after;
    }
    escaped
}

/// The length of the code span that `text` starts with: between one or two backquotes on each side.
fn code_span(text: &str) -> Option<usize> {
    let quotes = if text.starts_with("``") { "``" } else { "`" };
    let inside = text.strip_prefix(quotes)?;
    let length = inside.find('`').filter(|&length| length > 0)?;
    let after = inside[length..].strip_prefix(quotes)?;
    (!after.starts_with('`')).then_some(text.len() - after.len())
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use super::*;

    fn check(documentation: &str, expect: Expect) {
        expect.assert_eq(&Markup::from_documentation(documentation).to_markdown());
    }

    #[test]
    fn keeps_code_and_lists() {
        check(
            "Sorts `[a]`:\n\n    sort [2,1]\n\n* stably\n@param xs - a list\n@return it, sorted",
            expect![[r#"
                Sorts `[a]`:

                ```curry
                sort [2,1]
                ```

                - stably
                - `xs`: a list
                - return: it, sorted"#]],
        );
    }

    #[test]
    fn makes_no_link_image_heading_or_html() {
        check(
            "# ![a](b) <img src=x> \\`<b>` `` <i>\n===\n[c]: command:d",
            expect![[r#"
                \# !\[a\](b) \<img src=x\> \\`<b>` \`\` \<i\>
                \===
                \[c\]: command:d"#]],
        );
    }

    #[test]
    fn code_cannot_close_its_fence() {
        check(
            "    x\n    ```\n    <b>",
            expect![[r#"
                ````curry
                x
                ```
                <b>
                ````"#]],
        );
    }
}
