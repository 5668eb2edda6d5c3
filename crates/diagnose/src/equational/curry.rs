//! The first-order part of a Curry module and its specification as a problem.

mod print;
mod translate;

use std::sync::Arc;

use haldi_core::{ConId, Expr, Literal, Program};
use haldi_dialects::system::{Signature, SortId, SymbolId};
use haldi_lowering::LoweredProgram;
use haldi_semantics::{
    Constructor, Database, Definition, FunctionId, SourceFile, TypeConstructor, Value,
    declared_names, definition_site, exports, module_items, type_data,
    types::{Type, value_scheme},
};
use haldi_testing::{default_types, split_function};
use indexmap::IndexMap;
use itertools::Itertools;

use self::{
    print::Curry,
    translate::{Side, Translator},
};
use super::{
    problem::{Home, Problem, Subject},
    terms::reach,
};
use crate::Task;

/// A nested type leads to ever more types. Those past this number get no values.
const MOST_TYPES: usize = 40;

pub(super) fn problem(db: &Database, task: &Task) -> Option<Problem> {
    let functions = module_items(db, task.file).functions.iter().copied();
    let pairs = functions.filter_map(|it| Some((it, reference(db, task, it)?))).collect_vec();
    if pairs.is_empty() {
        return None;
    }
    let program = LoweredProgram::new(db.clone());
    let id = |function| match program.mention(Value::Function(function), &[]) {
        Expr::Call(id, _) => Some(id),
        _ => None,
    };
    let references = pairs.iter().filter_map(|&(it, reference)| Some((id(it)?, id(reference)?)));

    let translator = Translator::new(&program, program.source_of(task.file), references.collect());
    let mut sorts = Sorts { db, translator, types: IndexMap::new() };
    let mut subjects = Vec::new();
    for &(function, reference) in &pairs {
        let (own, other) = (id(function)?, id(reference)?);
        let (parameters, result) = monomorphic_type(db, function);
        if [own, other].iter().any(|&it| sorts.translator.arity(it) != Some(parameters.len())) {
            continue;
        }
        let site = definition_site(db, Definition::Value(Value::Function(reference)))?;
        let source = (reference.file(db), site.name);
        let function = sorts.translator.function(own, Side::Program);
        let reference = sorts.translator.function(other, Side::Specification);
        let signature = Signature {
            arguments: parameters.iter().map(|&it| sorts.sort(it)).collect(),
            result: sorts.sort(result),
        };
        sorts.translator.system.symbols[function.0].signatures = vec![signature];
        subjects.push(Subject { function, reference, source });
    }
    let vocabulary = sorts.add_constructors();
    let mut translation = sorts.translator.finish();
    let system = &translation.system;
    let is_clear =
        |root| reach(system, [root], |_| false).iter().all(|it| !translation.opaque.contains(it));
    subjects.retain(|it| is_clear(it.function) && is_clear(it.reference));

    // What the specification relies on is trusted, and must stay as it is.
    let trusted = reach(system, subjects.iter().map(|it| it.reference), |_| false);
    let trusted = trusted.iter().filter_map(|it| translation.functions.get(it)).collect_vec();
    let mut homes = rustc_hash::FxHashMap::default();
    for &function in &module_items(db, task.file).functions {
        let own = translation.symbols.get(&(id(function)?, Side::Program)).copied();
        let Some(symbol) = own.filter(|it| !trusted.contains(&&translation.functions[it])) else {
            continue;
        };
        let site = definition_site(db, Definition::Value(Value::Function(function)))?;
        let end = system.rules_of(symbol).filter_map(|(_, it)| it.range).map(|it| it.end()).max();
        homes.extend(end.map(|end| (symbol, Home { name: site.name, end })));
    }
    subjects.retain(|it| homes.contains_key(&it.function));
    for rule in translation.system.rules.iter_mut().filter(|it| !homes.contains_key(&it.function()))
    {
        rule.range = None;
    }
    let system = translation.system;
    Some(Problem {
        file: task.file,
        text: Arc::clone(task.file.text(db)),
        language: Box::new(Curry {
            symbols: system.symbols.clone(),
            unwritable: translation.unwritable,
        }),
        system,
        subjects,
        vocabulary,
        homes,
        complaints: Vec::new(),
    })
}

/// What specifies a function, if that has its type and holds for all arguments.
fn reference(db: &Database, task: &Task, function: FunctionId) -> Option<FunctionId> {
    let name = function.name(db);
    let find = |file: Option<SourceFile>, suffix: &str| match declared_names(db, file?)
        .value(&format!("{name}{suffix}"))?
    {
        Value::Function(it) => Some(it),
        _ => None,
    };
    let (own, other) = (Some(task.file), task.specification);
    if name.contains("'spec") || find(own, "'pre").or(find(other, "'pre")).is_some() {
        return None;
    }
    let namesake = find(other, "").filter(|it| exports(db, it.file(db)).value(name).is_some());
    let reference = find(other, "'spec").or(namesake).or(find(own, "'spec"))?;
    (monomorphic_type(db, reference) == monomorphic_type(db, function)).then_some(reference)
}

fn monomorphic_type(db: &Database, function: FunctionId) -> (Vec<Type>, Type) {
    let scheme = value_scheme(db, Value::Function(function));
    split_function(db, scheme.ty.substitute(db, &default_types(db, function.file(db), &scheme)))
}

/// A sort for each type of an input. They serve only to generate inputs.
struct Sorts<'a> {
    db: &'a Database,
    translator: Translator<'a>,
    types: IndexMap<Type, SortId>,
}

impl Sorts<'_> {
    fn sort(&mut self, ty: Type) -> SortId {
        *self.types.entry(ty).or_insert_with(|| self.translator.system.add_sort(""))
    }

    fn add_constructors(&mut self) -> Vec<SymbolId> {
        let mut signatures = IndexMap::<SymbolId, Vec<Signature>>::new();
        for index in 0..MOST_TYPES {
            let Some((&ty, &result)) = self.types.get_index(index) else { break };
            for (symbol, fields) in self.constructors(ty) {
                let arguments = fields.into_iter().map(|it| self.sort(it)).collect();
                signatures.entry(symbol).or_default().push(Signature { arguments, result });
            }
        }
        let symbols = signatures.keys().copied().collect();
        for (symbol, signatures) in signatures {
            self.translator.system.symbols[symbol.0].signatures = signatures;
        }
        symbols
    }

    fn constructors(&mut self, ty: Type) -> Vec<(SymbolId, Vec<Type>)> {
        let db = self.db;
        let literals = match () {
            _ if ty.is_int(db) => (0..3).map(|it| Literal::Int(it.into())).collect(),
            _ if ty.is_from_prelude(db, "Char") => ('a'..='c').map(Literal::Char).collect(),
            _ => Vec::new(),
        };
        let constructors = match ty.constructor(db) {
            Some(TypeConstructor::List) => vec![Constructor::Nil, Constructor::Cons],
            Some(TypeConstructor::Tuple(components)) => vec![Constructor::Tuple(components)],
            Some(TypeConstructor::Declared(id)) => type_data(db, id)
                .constructors()
                .iter()
                .map(|it| Constructor::Declared(it.id))
                .collect(),
            Some(TypeConstructor::Function) | None => Vec::new(),
        };
        let mut found =
            literals.iter().map(|it| (self.translator.literal(it), Vec::new())).collect_vec();
        for constructor in constructors.into_iter().map(Value::Constructor) {
            let (fields, result) = split_function(db, value_scheme(db, constructor).ty);
            let instance = result.spine(db).1.into_iter().zip(ty.spine(db).1).collect();
            let fields = fields.into_iter().map(|it| it.substitute(db, &instance)).collect_vec();
            let id: ConId = match self.translator.program.mention(constructor, &[]) {
                Expr::Construct(id, _)
                    if self.translator.program.constructor(id).arity as usize == fields.len() =>
                {
                    id
                }
                _ => continue,
            };
            found.push((self.translator.constructor(id), fields));
        }
        found
    }
}
