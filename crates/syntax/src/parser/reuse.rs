//! Takes declarations over from an earlier parse, so that an edit costs little more than lexing.
//!
//! A top-level declaration is *intact* if it has its lines to itself and no error. Its tree then
//! depends on nothing but its own text, wherever that stands.

use rowan::GreenNode;
use rustc_hash::FxHashMap;
use text_size::TextRange;

use super::Parser;
use crate::preprocess::Code;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Intact {
    pub(crate) range: TextRange,
    column: u32,
    tree: GreenNode,
}

/// The same text can be prose in one place and code in another.
#[derive(PartialEq, Eq, Hash)]
struct Wording<'a> {
    column: u32,
    text: &'a str,
    visible: Option<&'a str>,
}

impl<'a> Wording<'a> {
    fn new(code: &'a Code<'_>, range: TextRange, column: u32) -> Self {
        let visible = (!code.hidden.is_empty()).then(|| &code.visible[range]);
        Wording { column, text: &code.text[range], visible }
    }
}

#[derive(Default)]
pub(crate) struct Reusable<'a>(FxHashMap<Wording<'a>, &'a GreenNode>);

impl<'a> Reusable<'a> {
    pub(crate) fn new(code: &'a Code<'_>, declarations: &'a [Intact]) -> Self {
        let entry = |it: &'a Intact| (Wording::new(code, it.range, it.column), &it.tree);
        Reusable(declarations.iter().map(entry).collect())
    }
}

impl Parser<'_> {
    /// Reads a top-level declaration by `rule`, unless its tree is known.
    pub(crate) fn reusing(&mut self, rule: impl FnOnce(&mut Self) -> bool) -> bool {
        let (first, errors) = (*self.token(), self.errors.count());
        if !first.starts_line || self.block.is_none_or(|block| block.column != first.column) {
            return rule(self);
        }
        let found = self.reuse() || rule(self);
        let range = self.range_from(first.range);
        let is_intact = found && self.at_item_end() && !self.is_quiet && !self.is_abandoned;
        if let Some(tree) = self.builder.last_node().filter(|it| it.text_len() == range.len())
            && is_intact
            && self.errors.count() == errors
        {
            self.intact.push(Intact { range, column: first.column, tree: tree.clone() });
        }
        found
    }

    fn reuse(&mut self) -> bool {
        if self.reusable.0.is_empty() || self.at_end_of_text() {
            return false;
        }
        let (first, later) = (*self.token(), &self.tokens[self.position + 1..]);
        let rest = later.iter().take_while(|it| !self.kind_in_block(it).ends_item());
        let (count, last) = rest.fold((1, &first), |(count, _), token| (count + 1, token));
        let range = first.range.cover(last.range);
        let wording = Wording::new(self.code, range, first.column);
        let Some(&tree) = self.reusable.0.get(&wording) else { return false };
        self.builder.whole_node(tree.clone(), range);
        self.position += count;
        self.apply_layout();
        true
    }
}
