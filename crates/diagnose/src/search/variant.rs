//! A text of the module, and the changes that led to it.

use std::{ops::Range, rc::Rc};

use haldi_semantics::Edit;
use haldi_syntax::{TextRange, TextSize};

use crate::{
    edit::{Blame, Change, Cost, reshape::Sequel},
    finding::apply,
    suite::CaseId,
};

/// One slip is likelier than two.
const FURTHER_FAULT: Cost = 3;

pub(crate) struct Variant {
    pub(crate) text: String,
    pub(crate) cost: Cost,
    /// How many separate faults its changes assume.
    pub(super) faults: usize,
    origin: Option<Origin>,
}

struct Origin {
    parent: Rc<Variant>,
    change: Change,
    /// Of the change's text, here.
    range: TextRange,
    sequel: Sequel,
    /// A case that the change was made for.
    witness: Option<CaseId>,
}

impl Variant {
    pub(super) fn given(text: &str) -> Rc<Variant> {
        Rc::new(Variant { text: text.to_owned(), cost: 0, faults: 0, origin: None })
    }

    /// `continues` says that the change belongs with the one before it.
    pub(super) fn with(
        self: &Rc<Self>,
        change: Change,
        sequel: Sequel,
        continues: bool,
        witness: Option<CaseId>,
    ) -> Rc<Variant> {
        let text = apply(&self.text, std::slice::from_ref(&change.edit));
        let length = TextSize::of(&text) + change.edit.range.len() - TextSize::of(&self.text);
        let (range, cost) = (
            TextRange::at(change.edit.range.start(), length),
            self.base_cost(continues) + change.cost,
        );
        let origin = Some(Origin { parent: self.clone(), change, range, sequel, witness });
        Rc::new(Variant { text, cost, faults: self.faults + usize::from(!continues), origin })
    }

    /// The cost of a variant of this one, without that of its change.
    pub(super) fn base_cost(&self, continues: bool) -> Cost {
        self.cost + if continues || self.faults == 0 { 0 } else { FURTHER_FAULT }
    }

    /// Where the latest change is, and what it still needs.
    pub(super) fn focus(&self) -> Option<(&Blame, TextRange, Sequel)> {
        self.origin.as_ref().map(|it| (&it.change.blame, it.range, it.sequel))
    }

    /// What its changes take to be at fault in the given text, each with a case that shows it.
    pub(crate) fn blames(&self) -> Vec<(Blame, Option<CaseId>)> {
        let mut found: Vec<(Blame, Option<CaseId>)> = Vec::new();
        let mut variant = self;
        while let Some(Origin { parent, change, range, witness, .. }) = &variant.origin {
            let back = |it: TextRange| before(it, *range, &change.edit);
            // A change within a new rule is part of that rule.
            let is_new = |it: &Blame| {
                change.blame.lacks_a_rule && !it.lacks_a_rule && range.contains_range(it.rule)
            };
            let later = found.iter().find(|it| is_new(&it.0)).and_then(|it| it.1);
            found.retain(|it| !is_new(&it.0));
            found
                .iter_mut()
                .for_each(|(it, _)| (it.rule, it.part) = (back(it.rule), it.part.map(back)));
            let is_same = |it: &Blame| {
                it.rule.start() == change.blame.rule.start()
                    && it.lacks_a_rule == change.blame.lacks_a_rule
            };
            let same = found.iter().position(|it| is_same(&it.0)).map(|at| found.remove(at));
            found.insert(0, (change.blame.clone(), witness.or(later).or(same.and_then(|it| it.1))));
            variant = parent;
        }
        found
    }
}

/// Where a range was before an edit, whose text is at `new`.
fn before(range: TextRange, new: TextRange, edit: &Edit) -> TextRange {
    let back = |offset: TextSize, inside: TextSize| match offset {
        _ if offset <= new.start() => offset,
        _ if offset >= new.end() => offset - new.end() + edit.range.end(),
        _ => inside,
    };
    TextRange::new(back(range.start(), edit.range.start()), back(range.end(), edit.range.end()))
}

/// The edits that make one text into another, with `\n` for a line break.
pub(crate) fn difference(old: &str, new: &str) -> Vec<Edit> {
    let diff = similar::TextDiff::from_lines(old, new);
    let offsets = |lines: &[&str], range: Range<usize>| {
        let length = |part: &[&str]| part.iter().map(|it| it.len()).sum::<usize>();
        length(&lines[..range.start])..length(&lines[..range.end])
    };
    let changes =
        diff.ops().iter().filter(|it| it.tag() != similar::DiffTag::Equal).map(|change| {
            let range = offsets(diff.old_slices(), change.old_range());
            let (was, is) =
                (&old[range.clone()], &new[offsets(diff.new_slices(), change.new_range())]);
            let common =
                |a: &mut dyn Iterator<Item = char>, b: &mut dyn Iterator<Item = char>| -> usize {
                    a.zip(b).take_while(|(a, b)| a == b).map(|it| it.0.len_utf8()).sum()
                };
            let mut prefix = common(&mut was.chars(), &mut is.chars());
            prefix -= usize::from(was[..prefix].ends_with('\r'));
            let mut suffix =
                common(&mut was[prefix..].chars().rev(), &mut is[prefix..].chars().rev());
            let splits = |text: &str| {
                text[..text.len() - suffix].ends_with('\r')
                    && text[text.len() - suffix..].starts_with('\n')
            };
            suffix -= usize::from(splits(was) || splits(is));
            let [start, end] =
                [range.start + prefix, range.end - suffix].map(|it| TextSize::new(it as u32));
            Edit::replace(
                TextRange::new(start, end),
                is[prefix..is.len() - suffix].replace("\r\n", "\n").replace('\r', "\n"),
            )
        });
    changes.collect()
}
