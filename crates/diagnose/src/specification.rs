//! What a module promises: `f'spec`, `f'pre`, `f'post`, properties, and another module's functions.

mod roles;

use haldi_semantics::{
    Code, Db, Definition, Diagnostic, FunctionId, Lookup, SourceFile, Value, declared_names,
    definition_site, exports, module_items, module_scope, prefix_form,
    types::{Type, value_scheme},
};
use haldi_testing::{Property, RUNNER_MODULE, default_types, properties, split_function};
use itertools::Itertools;

pub(crate) use self::roles::Roles;
use crate::{
    Finding,
    calls::{Functions, reach},
    version::{Entry, Version},
};

const SUFFIXES: [&str; 4] = ["'spec", "'pre", "'post", "'cost"];

/// Whether the module says anything of its own functions that a diagnosis could check.
pub fn has_specification(db: &dyn Db, file: SourceFile) -> bool {
    let mut names = module_items(db, file).functions.iter().map(|it| it.name(db));
    names.any(|name| name.ends_with("'spec") || name.ends_with("'post"))
        || properties(db, file).iter().any(|property| !property.performs_io)
}

/// One promise, which is tried on many arguments.
pub(crate) struct Check {
    /// Where the promise is written.
    pub(crate) source: FunctionId,
    /// The functions that it is about.
    pub(crate) subjects: Vec<FunctionId>,
    pub(crate) parameters: Vec<Type>,
    pub(crate) entry: Entry,
    pub(crate) precondition: Option<(FunctionId, Entry)>,
    pub(crate) promise: Promise,
}

/// For all but `SameAs`, the values of the entry are pairs whose first part must be `True`.
pub(crate) enum Promise {
    /// The entry has exactly the values of `reference`. `cost` prices a result against the right one.
    SameAs { reference: Entry, cost: Option<Entry> },
    /// `call` is the function without its condition.
    Postcondition { call: Entry },
    /// The entry has no value where the premise is false. `report` tells what went wrong.
    Property { property: Property, report: Entry },
    /// A correction must keep a value where the function has one now. Many properties hold of a
    /// function without values.
    StaysDefined,
}

#[derive(Default)]
pub(crate) struct Specification {
    pub(crate) checks: Vec<Check>,
    pub(crate) complaints: Vec<Finding>,
}

/// A function's type, with default types for its variables.
struct Signature {
    parameters: Vec<Type>,
    result: Type,
}

impl Specification {
    pub(crate) fn read(version: &mut Version<'_>) -> Specification {
        let (db, task) = (version.db, version.lab.task);
        let mut reader = Reader { db, version, found: Specification::default() };
        let own_functions = &module_items(db, task.file).functions;
        let shared = reader.shared_names();
        for &function in own_functions {
            reader.read_contract(function, shared.contains(&function));
        }
        for file in std::iter::once(task.file).chain(task.specification) {
            reader.read_properties(file);
            reader.report_orphans(file);
        }
        reader.found
    }
}

struct Reader<'r, 'a> {
    db: &'a dyn Db,
    version: &'r mut Version<'a>,
    found: Specification,
}

impl Reader<'_, '_> {
    /// The functions that the other module exports too, apart from those that only specify.
    fn shared_names(&self) -> Functions {
        let (db, task) = (self.db, self.version.lab.task);
        let Some(other) = task.specification else { return Functions::default() };
        let own = module_items(db, task.file).functions.iter().copied();
        let is_property = |it| properties(db, task.file).iter().any(|p| p.function == it);
        let (promises, rest): (Vec<_>, Vec<_>) =
            own.partition(|&it| subject_name(it.name(db)).is_some() || is_property(it));
        let specs = promises.into_iter().filter(|it| it.name(db).ends_with("'spec"));
        let specified = rest.iter().copied().filter(|&it| self.companion(it, "'spec").is_some());
        let program = reach(db, task.file, specified, &Functions::default());
        let private = reach(db, task.file, specs, &program);
        let is_shared = |function: &FunctionId| {
            let exported = exports(db, other).value(function.name(db));
            exported.is_some_and(|it| it.file(db) == Some(other)) && !private.contains(function)
        };
        rest.into_iter().filter(is_shared).collect()
    }

    /// `f'spec` and the like. That of the other module goes first.
    fn companion(&self, function: FunctionId, suffix: &str) -> Option<FunctionId> {
        let task = self.version.lab.task;
        let name = format!("{}{suffix}", stem(function.name(self.db)));
        let mut files = task.specification.into_iter().chain([task.file]);
        files.find_map(|file| declared_function(self.db, file, &name))
    }

    fn read_contract(&mut self, function: FunctionId, is_shared: bool) -> Option<()> {
        let (db, task) = (self.db, self.version.lab.task);
        let written = self.companion(function, "'spec");
        let namesake = task.specification.filter(|_| is_shared);
        let namesake = namesake.and_then(|other| declared_function(db, other, function.name(db)));
        let reference = written.filter(|it| it.file(db) != task.file).or(namesake).or(written);
        // A module with a version of its own of the function does not speak of ours.
        let post = self.companion(function, "'post").filter(|post| {
            let meaning = module_scope(db, post.file(db)).value(None, function.name(db));
            meaning == Lookup::Found(Value::Function(function))
        });
        let source = reference.or(post)?;
        let Signature { parameters, result } = self.signature(function);
        if result.spine(db).0.is_from_prelude(db, "IO") {
            let message = format!("`{}` performs IO, so it is not examined", function.name(db));
            if Some(source) != namesake {
                self.found.complaints.push(complaint(
                    db,
                    Code::PartialSpecification,
                    source,
                    message,
                ));
            }
            return None;
        }
        let (taken, result) =
            (parameters.iter().map(|&it| shown(db, it)).collect_vec(), shown(db, result));
        let ty = |rest: &[&str]| {
            taken.iter().map(String::as_str).chain(rest.iter().copied()).join(" -> ")
        };
        let precondition = match self.companion(function, "'pre") {
            Some(pre) => Some((pre, self.typed(pre, &ty(&["Bool"]))?)),
            None => None,
        };
        let own = annotated(db, function, &ty(&[&result]));
        let check = |source, entry, promise| Check {
            source,
            subjects: vec![function],
            parameters: parameters.clone(),
            entry,
            precondition: precondition.clone(),
            promise,
        };
        if let Some(source) = reference
            && let Some(reference) = self.typed(source, &ty(&[&result]))
        {
            let cost = self.companion(function, "'cost");
            let cost = cost.and_then(|it| self.typed(it, &format!("{result} -> {result} -> Int")));
            let entry = Entry::new(task.file, &own);
            self.found.checks.push(check(source, entry, Promise::SameAs { reference, cost }));
        }
        if let Some(source) = post {
            let post = self.typed(source, &ty(&[&result, "Bool"]))?.text;
            let text = abstraction(parameters.len(), |names| {
                let names = names.join(" ");
                format!("let r' = {own} {names} in ({post} {names} r', r')")
            });
            let entry = Entry::new(source.file(db), text);
            let call = Entry::new(source.file(db), own);
            self.found.checks.push(check(source, entry, Promise::Postcondition { call }));
        }
        Some(())
    }

    fn signature(&self, function: FunctionId) -> Signature {
        let (db, scheme) = (self.db, value_scheme(self.db, Value::Function(function)));
        let ty = scheme.ty.substitute(db, &default_types(db, function.file(db), &scheme));
        let (parameters, result) = split_function(db, ty);
        Signature { parameters, result }
    }

    /// A part of the specification at the type that it must have. Complains if it has not.
    fn typed(&mut self, function: FunctionId, ty: &str) -> Option<Entry> {
        let (db, name) = (self.db, function.name(self.db));
        let entry = Entry::new(function.file(db), format!("({} :: {ty})", prefix_form(name)));
        if self.version.lower(&entry).is_ok() {
            return Some(entry);
        }
        let actual = value_scheme(db, Value::Function(function));
        let message = format!("`{name}` has the type `{}`, and needs `{ty}`", actual.display(db));
        // A helper may well have had another type in an earlier version.
        let is_namesake = subject_name(name).is_none();
        let code = if is_namesake { Code::PartialSpecification } else { Code::BadSpecification };
        self.found.complaints.push(complaint(db, code, function, message));
        None
    }

    fn read_properties(&mut self, scope: SourceFile) {
        let (db, lab) = (self.db, self.version.lab);
        for property in properties(db, scope).into_iter().filter(|it| !it.performs_io) {
            let subjects = roles::under_test(db, lab.task.file, property.function);
            if subjects.is_empty() {
                continue;
            }
            subjects.iter().for_each(|&subject| self.keep_defined(subject));
            let parameters = property.parameter_types();
            let entry = |reading: &str| {
                let text = abstraction(parameters.len(), |names| {
                    let tests = format!(
                        "{RUNNER_MODULE}.testsOfProp 50 500 ({})",
                        property.call(db, names)
                    );
                    format!("case {tests} of {{ {reading} }}")
                });
                Entry { scope, text, import: lab.runner }
            };
            let report = entry("(_, failure' : _) -> failure'");
            let entry =
                entry("(_, _ : _) -> (Prelude.False, ()); (_ : _, _) -> (Prelude.True, ())");
            let (source, promise) = (property.function, Promise::Property { property, report });
            let check = Check { source, subjects, parameters, entry, precondition: None, promise };
            self.found.checks.push(check);
        }
    }

    fn keep_defined(&mut self, function: FunctionId) {
        let db = self.db;
        let is_held = |check: &Check| {
            !matches!(check.promise, Promise::Property { .. }) && check.subjects == [function]
        };
        if self.found.checks.iter().any(is_held) {
            return;
        }
        let Signature { parameters, result } = self.signature(function);
        let ty = parameters.iter().chain([&result]).map(|&it| shown(db, it)).join(" -> ");
        let own = annotated(db, function, &ty);
        let call = |names: &[String]| format!("(Prelude.True, {own} {})", names.join(" "));
        self.found.checks.push(Check {
            source: function,
            subjects: vec![function],
            entry: Entry::new(function.file(db), abstraction(parameters.len(), call)),
            parameters,
            precondition: None,
            promise: Promise::StaysDefined,
        });
    }

    fn report_orphans(&mut self, file: SourceFile) {
        let (db, module) = (self.db, self.version.lab.task.file);
        let stems = module_items(db, module).functions.iter().map(|it| stem(it.name(db)));
        let stems: rustc_hash::FxHashSet<_> = stems.collect();
        for &function in &module_items(db, file).functions {
            let name = function.name(db);
            if let Some(subject) = subject_name(name).filter(|&it| !stems.contains(it)) {
                let message = format!("`{name}` is of no use: the module defines no `{subject}`");
                self.found.complaints.push(complaint(
                    db,
                    Code::PartialSpecification,
                    function,
                    message,
                ));
            }
        }
    }
}

/// A finding at the name of a part of the specification.
pub(crate) fn complaint(db: &dyn Db, code: Code, function: FunctionId, message: String) -> Finding {
    let site = definition_site(db, Definition::Value(Value::Function(function)));
    let diagnostic = Diagnostic::new(code, site.map(|it| it.name).unwrap_or_default(), message);
    Finding { file: function.file(db), diagnostic, counterexample: None }
}

/// `f`, for `f'spec` and the like.
pub(crate) fn subject_name(name: &str) -> Option<&str> {
    SUFFIXES.iter().find_map(|suffix| name.strip_suffix(suffix))
}

/// What the names of a function's contract start with. As in CurryCheck, `+++` has `op_x2B2B2B'spec`.
fn stem(name: &str) -> String {
    match haldi_syntax::is_operator(name) {
        true => format!("op_x{}", name.chars().map(|it| format!("{:02X}", u32::from(it))).join("")),
        false => name.to_owned(),
    }
}

fn declared_function(db: &dyn Db, file: SourceFile, name: &str) -> Option<FunctionId> {
    match declared_names(db, file).value(name)? {
        Value::Function(function) => Some(function),
        _ => None,
    }
}

/// The function's name, with `ty` if its own type is more general.
fn annotated(db: &dyn Db, function: FunctionId, ty: &str) -> String {
    let name = prefix_form(function.name(db));
    let is_polymorphic = !value_scheme(db, Value::Function(function)).variables(db).is_empty();
    if is_polymorphic { format!("({name} :: {ty})") } else { name }
}

/// A type as it stands between arrows.
pub(crate) fn shown(db: &dyn Db, ty: Type) -> String {
    match ty.as_function(db) {
        Some(_) => format!("({})", ty.display(db)),
        None => ty.display(db).to_string(),
    }
}

/// A lambda around the text that `body` makes of its parameters, if there are any.
fn abstraction(parameters: usize, body: impl FnOnce(&[String]) -> String) -> String {
    let names = (1..=parameters).map(|number| format!("a'{number}")).collect_vec();
    if names.is_empty() {
        body(&names)
    } else {
        format!("\\{} -> {}", names.join(" "), body(&names))
    }
}
