//! Writes the complement of a predicate, after Muñoz, Mariño and Moreno-Navarro.
//!
//! The arguments are divided into regions in which the same rules apply. The complement has a rule
//! for each region, which denies the bodies of all those rules. What has no simpler denial is left
//! to `never`.
//!
//! **Invariant:** the complement is `True` exactly where the predicate has no value `True`, and
//! fails elsewhere.

mod denial;
mod regions;

use haldi_semantics::{
    Container, Db, Fix, Lookup, Value, file_errors, module_name, module_scope, prefix_form,
    types::value_scheme,
};
use haldi_syntax::TextRange;
use itertools::Itertools;

use self::{denial::Denier, regions::Region};
use crate::{
    FilePosition, FileRange, Operation,
    definition::{is_symbolic, mentioned, split_function},
    imports::Importer,
    lines::{column, line_end, new_line},
    splice::{self, Splice},
    written::Written,
};

const NEGATION: &str = "Control.Search.Negation";

/// The action on the name of a top-level function of the file whose result is a `Bool`.
pub fn complement(db: &dyn Db, position: FilePosition) -> Option<Fix> {
    let operation = Operation::named_at(db, position).filter(|it| it.local.is_none())?;
    let (function, file) = (operation.function, position.file);
    if function.file(db) != file || !matches!(function.container(db), Container::Module(_)) {
        return None;
    }
    let scheme = value_scheme(db, Value::Function(function));
    let (arguments, result) = split_function(db, scheme.ty);
    if arguments.is_empty() || !result.is_from_prelude(db, "Bool") {
        return None;
    }
    let host = Written::new(db, function);
    let last_rule = operation.default_rule(db).or(operation.rules(db).last().copied())?;
    let last = host.declaration(host.map.range(last_rule))?.text_range();
    let all_rules = host.map.range(*operation.rules(db).first()?).cover(last);
    if host.body.is_broken
        || file_errors(db, file).iter().any(|it| all_rules.contains_range(it.range))
    {
        return None;
    }

    let name = fresh_name(&host);
    let mut library = Library::new(&host);
    let regions = regions::divide(db, operation, arguments.len());
    let regions = regions.unwrap_or_else(|| vec![Region::opaque(arguments.len())]);
    let rule = |region| Denier::new(&host, &name, &mut library, region).rule();
    let mut items = regions.iter().filter_map(rule).collect_vec();
    if items.is_empty() {
        items.push(Splice::Text(format!("{name}{} = failed", " _".repeat(arguments.len()))));
    }
    let scope = module_scope(db, file);
    let types = mentioned(db, &scheme);
    if types.iter().all(|it| scope.type_level(None, &it.name(db)) == Lookup::Found(*it)) {
        items.insert(0, Splice::Text(format!("{name} :: {}", scheme.display(db))));
    }

    let end = FileRange { file, range: TextRange::empty(line_end(file.text(db), last.end())) };
    let gap = format!("\n{}", new_line(db, file, column(db, file, last.start())));
    let definition = Splice::Sequence(vec![gap.as_str().into(), Splice::Items(items)]);
    let import = library.import().map(|line| Importer::new(db, file).add_line(&line));
    let edits = import.into_iter().chain([splice::replace(db, end, &definition)]).collect();
    Some(Fix { title: format!("Write the complement `{name}`"), edits })
}

/// `notEven` for `even`.
fn fresh_name(host: &Written<'_>) -> String {
    let own = host.function.name(host.db);
    let mut letters = own.chars();
    let base = match letters.next().filter(|_| !is_symbolic(own)) {
        Some(first) => format!("not{}{}", first.to_uppercase(), letters.as_str()),
        None => "complement".to_owned(),
    };
    let scope = module_scope(host.db, host.file);
    let is_taken = |name: &str| {
        scope.value(None, name) != Lookup::NotFound
            || host.body.locals.values().any(|local| local.name == name)
    };
    let (mut name, mut number) = (base.clone(), 0);
    while is_taken(&name) {
        number += 1;
        name = format!("{base}{number}");
    }
    name
}

/// How the names of `Control.Search.Negation` are written here, and which must be imported.
struct Library {
    visible: Vec<&'static str>,
    /// Whether one of them means something else in this module.
    is_qualified: bool,
    missing: Vec<&'static str>,
}

impl Library {
    const NEVER: &str = "never";
    const DIFFERS: &str = "=/=";

    fn new(host: &Written<'_>) -> Library {
        let (db, scope) = (host.db, module_scope(host.db, host.file));
        let is_ours =
            |value: Value| value.file(db).is_some_and(|it| module_name(db, it) == NEGATION);
        let mut library = Library { visible: Vec::new(), is_qualified: false, missing: Vec::new() };
        for name in [Library::NEVER, Library::DIFFERS] {
            match scope.value(None, name) {
                Lookup::Found(value) if is_ours(value) => library.visible.push(name),
                Lookup::NotFound => {}
                _ => library.is_qualified = true,
            }
        }
        library
    }

    fn spell(&mut self, name: &'static str) -> String {
        if self.visible.contains(&name) {
            return name.to_owned();
        }
        self.missing.push(name);
        if self.is_qualified { format!("{NEGATION}.{name}") } else { name.to_owned() }
    }

    fn import(&self) -> Option<String> {
        let names = self.missing.iter().unique().sorted().map(|it| prefix_form(it)).join(", ");
        (!names.is_empty()).then(|| match self.is_qualified {
            true => format!("import qualified {NEGATION}"),
            false => format!("import {NEGATION} ({names})"),
        })
    }
}
