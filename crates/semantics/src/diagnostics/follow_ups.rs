//! Messages that only repeat an earlier mistake.

use rustc_hash::FxHashSet;
use text_size::TextRange;

use super::{Code, Diagnostic};
use crate::{
    BodyId, Db, Definition, Owner, SourceFile, class_data, instance_data,
    outline::{Collected, collect},
    source_map, type_data,
};

/// Drops what may well go away once the syntax errors and unknown classes are mended.
pub(super) fn drop_follow_ups(db: &dyn Db, file: SourceFile, report: &mut Vec<Diagnostic>) {
    let collected = collect(db, file);
    let damaged = damaged_definitions(db, collected);
    if !collected.damage.broken.is_empty() {
        let users = users_of(db, collected, &damaged);
        let muted = Ranges::new(collected.damage.broken.iter().copied().chain(users));
        report.retain(|it| !muted.contains(it.range));
    }
    let is_missing_instance = |it: &Diagnostic| it.code == Code::MissingInstance;
    if report.iter().any(is_missing_instance)
        && (!damaged.is_empty() || has_unknown_class(db, collected))
    {
        report.retain(|it| !is_missing_instance(it));
    }
}

/// The types and classes whose declarations have a syntax error.
fn damaged_definitions(db: &dyn Db, collected: &Collected) -> FxHashSet<Definition> {
    let is_broken = |owner: Owner| collected.sources.get(&owner).is_some_and(|it| it.is_broken());
    // An error in the rule of a method harms nothing else.
    let has_broken_rule = |class| {
        class_data(db, class)
            .methods
            .iter()
            .filter_map(|it| it.default)
            .any(|it| is_broken(it.into()))
    };
    let broken = collected.sources.iter().filter(|(_, source)| source.is_broken());
    let damaged = broken.filter_map(|(&owner, _)| match owner {
        Owner::Type(ty) => Some(Definition::Type(ty)),
        Owner::Class(class) if !has_broken_rule(class) => Some(Definition::Class(class)),
        _ => None,
    });
    damaged.collect()
}

/// The declarations that mention one of the definitions or its members, or whose signature does.
fn users_of(
    db: &dyn Db,
    collected: &Collected,
    definitions: &FxHashSet<Definition>,
) -> Vec<TextRange> {
    let mentions = |owner| {
        source_map(db, owner).positions.remarks.occurrences.iter().any(|it| {
            let parent = it.definition.as_value().and_then(|value| value.parent(db));
            definitions.contains(&parent.unwrap_or(it.definition))
        })
    };
    let is_user = |owner| match owner {
        _ if definitions.is_empty() => false,
        Owner::Body(BodyId::Function(function)) => {
            mentions(owner) || mentions(Owner::Signature(function))
        }
        _ => mentions(owner),
    };
    let users = collected.sources.iter().filter(|&(&owner, _)| is_user(owner));
    users.flat_map(|(_, source)| &source.pieces).map(|piece| piece.range).collect()
}

/// Whether an instance, written or derived, is for a class that could not be resolved.
fn has_unknown_class(db: &dyn Db, collected: &Collected) -> bool {
    collected.sources.keys().any(|&owner| match owner {
        Owner::Instance(instance) => {
            let data = instance_data(db, instance);
            data.types[data.head].class.is_none()
        }
        Owner::Type(ty) => {
            let data = type_data(db, ty);
            data.deriving.iter().any(|&class| data.types[class].class.is_none())
        }
        _ => false,
    })
}

/// A set of offsets.
pub(super) struct Ranges(Vec<TextRange>);

impl Ranges {
    pub(super) fn new(ranges: impl IntoIterator<Item = TextRange>) -> Self {
        let mut ranges: Vec<_> = ranges.into_iter().collect();
        ranges.sort_unstable_by_key(|range| range.start());
        ranges.dedup_by(|next, last| {
            let overlaps = next.start() <= last.end();
            *last = if overlaps { last.cover(*next) } else { *last };
            overlaps
        });
        Ranges(ranges)
    }

    /// Whether a stretch of the set starts in `range`.
    pub(super) fn has_start_in(&self, range: TextRange) -> bool {
        let first = self.0.partition_point(|it| it.start() < range.start());
        self.0.get(first).is_some_and(|it| it.start() <= range.end())
    }

    /// Whether `range` starts in the set.
    fn contains(&self, range: TextRange) -> bool {
        let after = self.0.partition_point(|it| it.start() <= range.start());
        self.0[..after].last().is_some_and(|it| it.contains_inclusive(range.start()))
    }
}
