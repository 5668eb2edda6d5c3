//! The body of one C function while it is being written: blocks that branch and join.

use std::fmt::Write;

use haldi_semantics::grow;
use itertools::Itertools;
use rustc_hash::FxHashSet;

/// The end of a block that is still being written stands for a path through the function.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Block(usize);

impl Block {
    pub(crate) const ENTRY: Block = Block(0);
}

#[derive(Default)]
struct BlockData {
    statements: Vec<String>,
    end: End,
    /// The last block that every path to this one goes through.
    dominator: Option<Block>,
    /// The blocks in which paths that part here meet again.
    joins: Vec<Block>,
}

#[derive(Default)]
enum End {
    /// Left so only if no run gets here.
    #[default]
    Open,
    If(String, Block, Block),
    Switch(String, Vec<(String, Block)>),
    Goto(Block),
    /// A statement that does not go on.
    Leave(String),
}

pub(crate) struct Flow {
    blocks: Vec<BlockData>,
    /// The type and the name of each local variable.
    variables: Vec<(String, String)>,
}

impl Default for Flow {
    fn default() -> Self {
        Flow { blocks: vec![BlockData::default()], variables: Vec::new() }
    }
}

impl Flow {
    pub(crate) fn size(&self) -> usize {
        self.blocks.len()
    }

    pub(crate) fn variable(&mut self, ty: &str) -> String {
        let name = format!("v{}", self.variables.len() + 1);
        self.variables.push((ty.to_owned(), name.clone()));
        name
    }

    pub(crate) fn push(&mut self, at: Block, statement: String) {
        self.blocks[at.0].statements.push(statement);
    }

    /// Takes back the last statement, if it is this one.
    pub(crate) fn retract(&mut self, at: Block, statement: &str) -> bool {
        self.blocks[at.0].statements.pop_if(|last| last == statement).is_some()
    }

    pub(crate) fn leave(&mut self, at: Block, statement: String) {
        self.blocks[at.0].end = End::Leave(statement);
    }

    pub(crate) fn start_again(&mut self, at: Block) {
        self.blocks[at.0].end = End::Goto(Block::ENTRY);
    }

    /// The paths on which the condition holds, and on which it does not.
    pub(crate) fn branch(&mut self, at: Block, condition: String) -> (Block, Block) {
        let (then, otherwise) = (self.below(at), self.below(at));
        self.blocks[at.0].end = End::If(condition, then, otherwise);
        (then, otherwise)
    }

    /// A path for each label. The subject must be one of them.
    pub(crate) fn switch(&mut self, at: Block, subject: String, labels: Vec<String>) -> Vec<Block> {
        let arms = labels.into_iter().map(|label| (label, self.below(at))).collect_vec();
        let blocks = arms.iter().map(|&(_, block)| block).collect();
        self.blocks[at.0].end = End::Switch(subject, arms);
        blocks
    }

    /// One path that continues all of these.
    pub(crate) fn join(&mut self, paths: Vec<Block>) -> Option<Block> {
        let dominator = paths.iter().copied().reduce(|a, b| self.common_dominator(a, b))?;
        if paths.len() == 1 {
            return Some(dominator);
        }
        let joined = self.below(dominator);
        self.blocks[dominator.0].joins.push(joined);
        paths.into_iter().for_each(|path| self.blocks[path.0].end = End::Goto(joined));
        Some(joined)
    }

    /// The block itself, and all that every path to it goes through, the nearest first.
    pub(crate) fn dominators(&self, at: Block) -> impl Iterator<Item = Block> {
        std::iter::successors(Some(at), |block| self.blocks[block.0].dominator)
    }

    fn below(&mut self, dominator: Block) -> Block {
        self.blocks.push(BlockData { dominator: Some(dominator), ..BlockData::default() });
        Block(self.blocks.len() - 1)
    }

    /// A block is younger than its dominators.
    fn common_dominator(&self, mut a: Block, mut b: Block) -> Block {
        while a != b {
            let younger = if a.0 > b.0 { &mut a } else { &mut b };
            *younger = self.blocks[younger.0].dominator.unwrap_or(Block::ENTRY);
        }
        a
    }

    /// The declarations and statements, without the braces around them.
    pub(crate) fn text(&self) -> String {
        let mut lines = vec![Line::Label(Block::ENTRY)];
        self.write(Block::ENTRY, None, &mut lines);
        let targets: FxHashSet<Block> = (lines.iter())
            .filter_map(|line| if let Line::Goto(target) = line { Some(*target) } else { None })
            .collect();

        let mut text = String::new();
        for (ty, group) in &self.variables.iter().sorted_by_key(|it| &it.0).chunk_by(|it| &it.0) {
            let (ty, star) = ty.strip_suffix(" *").map_or((ty.as_str(), ""), |ty| (ty, "*"));
            let names = group.map(|(_, name)| format!("{star}{name}")).join(", ");
            let _ = writeln!(text, "  {ty} {names};");
        }
        let mut depth = 1;
        for line in lines {
            let line = match line {
                Line::Label(block) if !targets.contains(&block) => continue,
                Line::Label(block) => format!("join{}:;", block.0),
                Line::Goto(block) => format!("goto join{};", block.0),
                Line::Text(line) => line,
            };
            depth -= usize::from(line.starts_with('}'));
            let _ = writeln!(text, "{}{line}", "  ".repeat(depth.min(DEEPEST_INDENT)));
            depth += usize::from(line.ends_with('{'));
        }
        text
    }

    /// `next` is the block that is reached by running off the end of what is written here.
    fn write(&self, block: Block, next: Option<Block>, lines: &mut Vec<Line>) {
        let BlockData { statements, end, joins, .. } = &self.blocks[block.0];
        lines.extend(statements.iter().cloned().map(Line::Text));
        let mut following = joins.iter().copied().map(Some).chain([next]);
        let after_end = following.next().flatten();
        grow(|| match end {
            End::Open => lines.push(Line::text("hr_end(HR_NO_VALUE);")),
            End::Leave(statement) => lines.push(Line::text(statement)),
            End::Goto(target) if Some(*target) == after_end => {}
            End::Goto(target) => lines.push(Line::Goto(*target)),
            End::If(condition, yes, no) => self.write_if(condition, *yes, *no, after_end, lines),
            End::Switch(subject, arms) => self.write_switch(subject, arms, after_end, lines),
        });
        for (&join, next) in joins.iter().zip(following) {
            lines.push(Line::Label(join));
            grow(|| self.write(join, next, lines));
        }
    }

    fn written(&self, block: Block, next: Option<Block>) -> Vec<Line> {
        let mut lines = Vec::new();
        self.write(block, next, &mut lines);
        lines
    }

    /// Whether it is straight code that does not run off its end.
    fn jumps_away(&self, block: Block, next: Option<Block>) -> bool {
        match self.blocks[block.0].end {
            End::Open | End::Leave(_) => true,
            End::Goto(target) => Some(target) != next,
            End::If(..) | End::Switch(..) => false,
        }
    }

    fn write_if(
        &self,
        test: &str,
        yes: Block,
        no: Block,
        next: Option<Block>,
        out: &mut Vec<Line>,
    ) {
        let (test, first, second) = if self.jumps_away(no, next) && !self.jumps_away(yes, next) {
            (format!("!({test})"), no, yes)
        } else {
            (test.to_owned(), yes, no)
        };
        out.push(Line::Text(format!("if ({test}) {{")));
        self.write(first, next, out);
        if self.jumps_away(first, next) {
            out.push(Line::text("}"));
            return self.write(second, next, out);
        }
        let second = self.written(second, next);
        out.extend((!second.is_empty()).then(|| Line::text("} else {")));
        out.extend(second);
        out.push(Line::text("}"));
    }

    /// Arms that do the same share their code, and the most common one is the default.
    fn write_switch(
        &self,
        subject: &str,
        arms: &[(String, Block)],
        next: Option<Block>,
        out: &mut Vec<Line>,
    ) {
        let mut groups: Vec<(Vec<&str>, Vec<Line>)> = Vec::new();
        for (label, block) in arms {
            let mut body = self.written(*block, next);
            body.extend((!self.jumps_away(*block, next)).then(|| Line::text("break;")));
            match groups.iter_mut().find(|(_, other)| *other == body) {
                Some((labels, _)) => labels.push(label),
                None => groups.push((vec![label], body)),
            }
        }
        groups.sort_by_key(|(labels, _)| labels.len());
        let count = groups.len();
        out.push(Line::Text(format!("switch ({subject}) {{")));
        for (index, (labels, body)) in groups.into_iter().enumerate() {
            out.push(Line::Text(match index + 1 == count {
                true => format!("default: /* {} */ {{", labels.join(", ")),
                false => format!("case {}: {{", labels.join(": case ")),
            }));
            out.extend(body);
            out.push(Line::text("}"));
        }
        out.push(Line::text("}"));
    }
}

const DEEPEST_INDENT: usize = 30;

#[derive(PartialEq)]
enum Line {
    Text(String),
    Label(Block),
    Goto(Block),
}

impl Line {
    fn text(text: &str) -> Line {
        Line::Text(text.to_owned())
    }
}
