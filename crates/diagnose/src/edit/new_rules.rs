//! Rules that a function may lack.
//!
//! Their left-hand sides come from the cases that no rule matches, generalised from the bottom up,
//! and from the rules that there are, since a non-deterministic function can lack a choice.

use haldi_editing::{
    FileRange,
    lines::{column, line_end, new_line},
    splice::{self, Splice},
};
use haldi_rewriting::missing_cases;
use haldi_semantics::{
    Db, Edit,
    hir::RuleId,
    patterns::{Symbol, family, of_rules},
};
use haldi_syntax::TextRange;
use itertools::Itertools;

use super::{
    Blame, Change, Cost,
    palette::Workbench,
    patterns::{holes, with_fields_of},
    reshape::{PLACEHOLDER, Reshaping, Sequel},
    sites::Group,
    sketch::{Kind, Sketch, left_hand_side, positions, replaced},
};

const MISSING_CASE: Cost = 2;
const FURTHER_CHOICE: Cost = 4;
const COPY: Cost = 5;

const MOST_CASES: usize = 6;
const MOST_MODELS: usize = 3;

pub(super) fn reshapings(bench: &Workbench<'_>, group: &Group) -> Vec<Reshaping> {
    let Some(&first) = group.rules.first() else { return Vec::new() };
    let adder = Adder {
        bench,
        group,
        rules: group.rules.iter().map(|&it| Sketch::of_rule(bench, it)).collect(),
    };
    let missing = adder.missing();
    let general = missing
        .iter()
        .cloned()
        .reduce(|a, b| a.iter().zip(&b).map(|(a, b)| a.generalised_with(b)).collect());
    let cases = missing.iter().cloned().chain(general).map(|it| (it, MISSING_CASE));
    let sides = cases.chain(adder.further_choices().into_iter().map(|it| (it, FURTHER_CHOICE)));
    let empty = sides.unique_by(|it| it.0.clone()).map(|(side, cost)| {
        (adder.insert(&side, adder.empty_rule(&side)), cost, Sequel::Placeholder)
    });
    let copies = missing.iter().flat_map(|side| {
        let models = (0..group.rules.len()).filter_map(|model| adder.copy(model, side));
        models
            .take(MOST_MODELS)
            .map(|rule| (adder.insert(side, rule), COPY, Sequel::LikelyNeedsMore))
    });
    let blame = Blame { lacks_a_rule: true, ..group.blame(&bench.written, first, None) };
    let reshaping = |(edit, cost, sequel)| Reshaping {
        change: Change { edit, cost, blame: blame.clone() },
        sequel,
    };
    empty.chain(copies).map(reshaping).collect()
}

struct Adder<'a> {
    bench: &'a Workbench<'a>,
    group: &'a Group,
    rules: Vec<Vec<Sketch>>,
}

impl Adder<'_> {
    /// How many of the rules are no last resort.
    fn ordinary(&self) -> usize {
        let last = self.rules.len() - 1;
        let takes_all = self.group.inside.is_some()
            && self.rules[last].iter().all(|it| it.anonymous().kind == Kind::Any);
        last + usize::from(
            !takes_all && !self.bench.written.body[self.group.rules[last]].is_default,
        )
    }

    fn missing(&self) -> Vec<Vec<Sketch>> {
        let (written, ordinary) = (&self.bench.written, &self.group.rules[..self.ordinary()]);
        if ordinary.is_empty() {
            return Vec::new();
        }
        let missing = missing_cases(
            &of_rules(written.db, written.body, ordinary),
            family(written.db),
            MOST_CASES,
        );
        let sketches = missing.cases.iter().map(|case| {
            case.patterns
                .iter()
                .zip(&self.rules[0])
                .map(|(it, model)| Sketch::of_missing(written.db, it, model.ty))
                .collect()
        });
        sketches.collect()
    }

    fn further_choices(&self) -> Vec<Vec<Sketch>> {
        let any = self.rules[0].iter().map(|it| Sketch::any(it.ty)).collect_vec();
        let base_cases = any.iter().enumerate().flat_map(|(at, it)| {
            let cases = Sketch::cases(self.bench.written.db, it.ty).into_iter().take(MOST_CASES);
            cases.map(|case| replaced(&any, &[at], case)).collect_vec()
        });
        let known = self
            .rules
            .iter()
            .map(|rule| rule.iter().map(Sketch::anonymous).collect())
            .take(MOST_CASES);
        let mut all = [any.clone()].into_iter().chain(known).chain(base_cases).collect_vec();
        // Only the first alternative that matches counts, so there a further one is no choice.
        all.retain(|_| self.group.inside.is_none());
        all
    }

    fn empty_rule(&self, side: &[Sketch]) -> Splice {
        let name = self.group.blame(&self.bench.written, self.group.rules[0], None).name;
        let (function, separator) =
            if self.group.inside.is_some() { (None, "->") } else { (Some(name.as_str()), "=") };
        Splice::Sequence(vec![
            left_hand_side(self.bench, function, side),
            Splice::Text(format!(" {separator} {PLACEHOLDER}")),
        ])
    }

    /// A rule with one constructor exchanged, so that it is the rule for `side`.
    fn copy(&self, model: usize, side: &[Sketch]) -> Option<Splice> {
        let (written, rule, old) =
            (&self.bench.written, self.group.rules[model], &self.rules[model]);
        let places =
            positions(old).into_iter().filter(|(_, it)| matches!(it.kind, Kind::Symbol(_)));
        let mut variants = places.flat_map(|(path, it)| {
            let cases = Sketch::cases(written.db, it.ty).into_iter();
            cases.map(move |case| replaced(old, &path, with_fields_of(&case, it)))
        });
        let new =
            variants.find(|new| new.iter().map(Sketch::anonymous).eq(side.iter().cloned()))?;
        Some(
            written.copy(written.map.range(rule), &holes(self.bench, self.group, rule, old, &new)?),
        )
    }

    /// In the order in which the constructors are declared, as far as the rules keep to that.
    fn insert(&self, side: &[Sketch], rule: Splice) -> Edit {
        let written = &self.bench.written;
        let (db, file) = (written.db, written.file);
        let comes_later = |other: &Vec<Sketch>| order(db, side) < order(db, other);
        let at = self.rules[..self.ordinary()]
            .iter()
            .rposition(|it| !comes_later(it))
            .map_or(0, |it| it + 1);
        let range = |rule: RuleId| written.map.range(rule);
        let start = range(self.group.rules[0]).start();
        let line_break = Splice::Text(new_line(db, file, column(db, file, start)));
        let (offset, parts) = match at.checked_sub(1) {
            None => (start, vec![rule, line_break]),
            Some(before) => {
                let end = range(self.group.rules[before]).end();
                let rest = TextRange::new(end, line_end(file.text(db), end));
                let is_comment = written.text(rest).trim_start().starts_with("--");
                (if is_comment { rest.end() } else { end }, vec![line_break, rule])
            }
        };
        splice::replace(
            db,
            FileRange { file, range: TextRange::empty(offset) },
            &Splice::Sequence(parts),
        )
    }
}

/// For each symbol, its number among those of its type. Anything else comes last.
fn order(db: &dyn Db, side: &[Sketch]) -> Vec<usize> {
    let number = |(_, sketch): (_, &Sketch)| match &sketch.kind {
        Kind::Symbol(Symbol::Constructor(_) | Symbol::Int(_)) => {
            Sketch::cases(db, sketch.ty).iter().position(|it| it.kind == sketch.kind)
        }
        _ => None,
    };
    positions(side).into_iter().map(|it| number(it).unwrap_or(usize::MAX)).collect()
}
