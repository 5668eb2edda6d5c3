//! An OBJ module and its specification as a problem.

use haldi_dialects::{
    obj::{File, Module},
    system::{Rule, SymbolId, Term, head},
};
use haldi_semantics::{Code, Db, Limits, SourceFile};
use haldi_syntax::TextSize;
use itertools::Itertools;
use smol_str::SmolStr;

use super::{
    problem::{Home, Language, Problem, Subject},
    terms::used_by,
};
use crate::Task;

struct Obj {
    /// The program, joined with its specification.
    module: Module,
    /// All of the program's file, since each has variables of its own.
    modules: Vec<Module>,
}

/// The specification is the module that is named as such, or else the last one of the other file.
pub(super) fn problem(db: &dyn Db, task: &Task) -> Option<Problem> {
    let read = |file: SourceFile| File::read(file.text(db), Limits::get(db).nesting(db) as usize);
    let (file, other) = (read(task.file), task.specification.map(read));
    let program = file.main()?;
    let named = other.as_ref().unwrap_or(&file).modules().rfind(|it| it.specifies(program));
    let specification = named.or_else(|| Some(&**other.as_ref()?.main()?))?;

    let mut module = Module::clone(program);
    let joined = module.join(specification);
    let own =
        program.system.symbol_ids().filter(|&it| program.declaration(it).is_some()).collect_vec();
    let (mut subjects, mut complaints) = (Vec::new(), Vec::new());
    for id in
        specification.system.symbol_ids().filter(|&it| !specification.system[it].is_constructor)
    {
        let (Some(range), reference) = (specification.declaration(id), joined[id.0]) else {
            continue;
        };
        let source = (task.specification.unwrap_or(task.file), range);
        let symbol = &module.system[reference];
        let namesake = || own.iter().find(|&&it| program.system[it].name == symbol.name);
        if let Some(&function) = own.iter().find(|&&it| module.is_like(it, symbol)) {
            subjects.push(Subject { function, reference, source });
        } else if let Some(&function) = namesake() {
            let message = format!("`{}` has other sorts here than in the program", symbol.name);
            complaints.push((Subject { function, reference, source }, message));
        }
    }
    complaints.retain(|(misfit, _)| subjects.iter().all(|it| it.function != misfit.function));
    // A helper may well have had other sorts in an earlier version.
    let code =
        if subjects.is_empty() { Code::BadSpecification } else { Code::PartialSpecification };
    let complaints =
        complaints.into_iter().map(|(it, message)| it.complaint(code, message)).collect();

    // An operator without equations passed for a constructor, but the specification knows better.
    subjects.retain(|it| !program.is_declared_constructor(it.function));
    let system = &mut module.system;
    subjects.iter().for_each(|it| system.symbols[it.function.0].is_constructor = false);
    system.rules =
        system.rules.iter().map(|it| it.map_terms(|it| system.rebuild(it, &|it| it))).collect();

    let written = program.system.rules.iter().filter(|it| it.range.is_some());
    let built_in = written.flat_map(used_by).chain([SymbolId::TRUE, SymbolId::FALSE]);
    let negation = program.system.symbol_ids().find(|&it| program.system[it].name == "not_");
    let is_monomorphic = |it: &SymbolId| {
        !matches!(program.system[*it].name.as_str(), "_==_" | "_=/=_" | "if_then_else_fi")
    };
    let vocabulary = own
        .iter()
        .copied()
        .chain(built_in)
        .chain(negation)
        .filter(is_monomorphic)
        .unique()
        .collect();
    let home = |&function: &SymbolId| {
        let rules = program.system.rules.iter().filter(|it| head(&it.left) == Some(function));
        let end = rules.filter_map(|it| it.range).map(|it| it.end()).max().unwrap_or(program.end);
        Some((function, Home { name: program.declaration(function)?, end }))
    };
    Some(Problem {
        file: task.file,
        text: task.file.text(db).clone(),
        system: module.system.clone(),
        subjects,
        vocabulary,
        homes: own.iter().filter_map(home).collect(),
        complaints,
        language: Box::new(Obj { module, modules: file.modules().cloned().collect() }),
    })
}

impl Language for Obj {
    fn term(&self, term: &Term, names: &[String]) -> String {
        self.module.show(term, names)
    }

    /// A variable keeps its name if it can, else takes a declared one, else is declared in place.
    fn rule(&self, rule: &Rule, place: TextSize) -> Option<String> {
        let owner = self.modules.iter().rfind(|it| it.range.start() <= place)?;
        let (mut rule, mut taken) = (rule.clone(), Vec::<SmolStr>::new());
        let wishes = rule.variables.iter().map(|(name, _)| name.clone()).collect_vec();
        for (name, sort) in &mut rule.variables {
            let sort = &self.module.system[*sort].name;
            let declared =
                owner.variables.iter().filter(|(_, it)| owner.system[**it].name == *sort);
            let declared = declared.map(|(it, _)| it.clone()).collect_vec();
            let is_valid = declared.contains(name) || name.ends_with(&format!(":{sort}"));
            if !is_valid || taken.contains(name) {
                let in_place = (1..).map(|number| SmolStr::from(format!("V{number}:{sort}")));
                *name = declared
                    .into_iter()
                    .chain(in_place)
                    .find(|it| !taken.contains(it) && !wishes.contains(it))?;
            }
            taken.push(name.clone());
        }
        Some(self.module.show_rule(&rule))
    }
}
