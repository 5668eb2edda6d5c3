//! Explains why a constraint does not hold.

use super::{
    Instance, Predicate, Type,
    derive::contains_function,
    display::quoted,
    export::Exporter,
    instance_checks::instance_site,
    problem::{Problem, Remedy},
    solve::{Lookup, Need, Solver, Wanted},
};
use crate::{Code, Db, TypeConstructor, hir::TypeDefinition, type_data};

impl Need {
    /// A sentence that says who needs the constraint, which is given as it is to be shown.
    pub(super) fn describe(&self, db: &dyn Db, constraint: &str) -> String {
        let subject = match self {
            Need::Use(name) => format!("`{name}`"),
            Need::Number => "this number".to_owned(),
            Need::Negation => "negation".to_owned(),
            Need::Range => "this range".to_owned(),
            Need::Do => "this `do` block".to_owned(),
            Need::FailingPattern => "this pattern can fail, and so".to_owned(),
            Need::FreeVariable(name) => format!("the free variable `{name}`"),
            Need::RepeatedVariable(name) => format!("the repeated variable `{name}`"),
            Need::FunctionalPattern => "a functional pattern".to_owned(),
            Need::OmittedField(name) => format!("leaving out the field `{name}`"),
            Need::Annotation => "this annotation".to_owned(),
            Need::Instance(Instance::Written(id)) => format!("the instance `{}`", id.head(db)),
            Need::Instance(Instance::Derived(id, class)) => {
                format!("deriving `{}` for `{}`", class.name(db), id.name(db))
            }
            Need::DefaultType => "a default type".to_owned(),
        };
        format!("{subject} needs {constraint}")
    }
}

impl Solver<'_> {
    pub(super) fn missing_instance(
        &mut self,
        wanted: &Wanted,
        exporter: &mut Exporter<'_>,
    ) -> Problem {
        let db = self.db;
        let predicate = exporter.predicate(&mut self.table, &wanted.claim);
        let (shown, site) = (quoted(predicate.display(db)), wanted.cause.site);
        let caption = wanted.cause.need.describe(db, &shown);

        if let Lookup::Overlap(instances) = self.lookup(&wanted.claim) {
            let message = format!("more than one instance could be meant for {shown}");
            let problem = Problem::new(Code::OverlappingInstances, site, message);
            return instances.into_iter().fold(problem.with_label(site, caption), |problem, it| {
                problem.with_label(instance_site(db, it), "this instance may fit")
            });
        }

        let message = match (&wanted.cause.need, &predicate.arguments[..]) {
            (Need::Number, [ty]) if !ty.is_int(db) => {
                format!("expected {}, found a number", quoted(ty.display(db)))
            }
            _ => format!("there is no instance {shown}"),
        };
        let mut problem =
            Problem::new(Code::MissingInstance, site, message).with_label(site, caption);
        if let (&[node], &[ty]) = (&wanted.claim.arguments[..], &predicate.arguments[..]) {
            if let Some(origin) = self.table.origin(node) {
                problem = problem
                    .with_label(origin, format!("{} comes from here", quoted(ty.display(db))));
            }
            problem = self.advise(problem, &predicate, ty);
        }
        problem
    }

    fn advise(&self, problem: Problem, predicate: &Predicate, ty: Type) -> Problem {
        let db = self.db;
        let class = predicate.class.name(db);
        let known = self.prelude.name_of(db, predicate.class);
        let note = match (known, ty.constructor(db)) {
            (Some("Data"), Some(TypeConstructor::Function)) => {
                "Functions cannot be guessed or unified, so they have no `Data` instance."
                    .to_owned()
            }
            (Some("Data"), Some(TypeConstructor::Declared(id))) => {
                let reason = match type_data(db, id).definition {
                    TypeDefinition::External => "is external",
                    _ if contains_function(db, id) => "has a function in a field",
                    _ => "has a field whose type has none",
                };
                format!("`{}` has no `Data` instance, because it {reason}.", id.name(db))
            }
            (_, Some(TypeConstructor::Function)) => {
                "This type is a function. Has a call been given too few or too many arguments?"
                    .to_owned()
            }
            (Some("Fractional" | "Floating" | "RealFrac"), _) if ty.is_int(db) => {
                "Divide whole numbers with `div`, or convert one with `fromInt`.".to_owned()
            }
            (Some("Integral"), _) if ty.is_float(db) => {
                "Divide a `Float` with `/`, or convert it with `round` or `truncate`.".to_owned()
            }
            (Some(_), Some(TypeConstructor::Tuple(6..))) => {
                "The Prelude has instances only for small tuples. Declare a data type.".to_owned()
            }
            (Some("MonadFail"), _) => {
                "Bind a variable, and take it apart with `let` or `case`.".to_owned()
            }
            (_, Some(TypeConstructor::Declared(id)))
                if self.prelude.is_derivable(db, predicate.class)
                    && id.file(db) == self.file
                    && !type_data(db, id).constructors().is_empty() =>
            {
                return problem
                    .with_note(format!(
                        "Add `deriving {class}` to `{}`, or write an instance.",
                        id.name(db)
                    ))
                    .with_remedy(Remedy::Derive { ty: id, class: class.to_string() });
            }
            _ => return problem,
        };
        problem.with_note(note)
    }
}
