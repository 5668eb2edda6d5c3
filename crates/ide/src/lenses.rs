//! What can be started from a place in a file.

use haldi_semantics::{
    Db, Definition, FunctionId, Name, SourceFile, Value, module_items, types::value_scheme,
};
use haldi_syntax::TextRange;
use haldi_testing::properties;
use rustc_hash::FxHashSet;

use crate::{definition::is_symbolic, examples::examples, lines::line_end, outline::outline_entry};

#[derive(Debug)]
pub struct Lens {
    pub range: TextRange,
    pub kind: LensKind,
}

#[derive(Debug)]
pub enum LensKind {
    /// An operation without arguments, to be run or debugged.
    Goal(Name),
    /// A property of `Test.Prop`.
    Property(Name),
    /// A `-- >>> goal` comment, to be evaluated in place or debugged.
    Example(String),
}

pub fn lenses(db: &dyn Db, file: SourceFile) -> Vec<Lens> {
    let properties: FxHashSet<_> = properties(db, file).iter().map(|it| it.function).collect();
    let functions = module_items(db, file).functions.iter();
    let functions = functions.filter_map(|it| function_lens(db, *it, properties.contains(it)));
    let examples = examples(db, file).into_iter();
    let examples = examples.map(|it| Lens { range: it.comment, kind: LensKind::Example(it.goal) });
    let mut lenses: Vec<_> = functions.chain(examples).collect();
    lenses.sort_by_key(|it| it.range.start());
    lenses
}

fn function_lens(db: &dyn Db, function: FunctionId, is_property: bool) -> Option<Lens> {
    let name = function.name(db).clone();
    let ty = value_scheme(db, Value::Function(function)).ty;
    let is_goal = ty.as_function(db).is_none() && !ty.is_error(db) && !is_symbolic(&name);
    let kind = if is_property {
        LensKind::Property(name)
    } else {
        is_goal.then_some(LensKind::Goal(name))?
    };
    let symbol = outline_entry(db, Definition::Value(Value::Function(function)))?;
    // On the first line of the declaration, which is where an editor shows it.
    let end = line_end(function.file(db).text(db), symbol.range.start());
    Some(Lens { range: TextRange::new(symbol.range.start(), end), kind })
}
