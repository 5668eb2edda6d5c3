//! What an instance must provide besides its methods, and how it agrees with other instances.

use super::{
    DictionaryId, Evidence, Instance, Predicate,
    classes::{dependencies, side},
    declarations::{declared_defaults, type_definition},
    derive::{derived_classes, superclasses_at},
    export::Exporter,
    instance_signature, module_instances,
    problem::{Context, Part, Problem, Remedy, Site},
    solve::{Cause, Givens, Lookup, Need, Solver},
    table::{Imported, Table},
    visible::{Candidate, visible_instances},
    written::Checked,
};
use crate::{
    ClassId, Code, Db, Owner, SourceFile, class_data, default_types, hir::FunctionalDependency,
    instance_data, type_data,
};

/// In it, the parameter `DictionaryId(i)` is the constraint at `i` of the instance's context.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct InstanceEvidence {
    pub superclasses: Vec<Evidence>,
    /// Of a derived instance: the same class for each field of each constructor.
    pub fields: Vec<Vec<Evidence>>,
}

pub fn instance_evidence(db: &dyn Db, instance: Instance) -> &InstanceEvidence {
    &checked_evidence(db, instance.file(db), instance).value
}

/// The evidence for a constraint without variables, from the instances that `file` sees.
pub fn evidence_for(db: &dyn Db, file: SourceFile, predicate: &Predicate) -> Option<Evidence> {
    let mut solver = Solver::new(db, file);
    let claim = solver.claim(predicate, &mut Imported::default());
    solver.prove(claim).map(|proof| solver.evidence(proof))
}

/// The head of a written instance, or the class after `deriving`.
pub(super) fn instance_site(db: &dyn Db, instance: Instance) -> Site {
    match instance {
        Instance::Written(id) => Site::new(Owner::Instance(id), Part::Name),
        Instance::Derived(id, class) => {
            let entry = derived_classes(db, id).value.iter().find(|(own, _)| *own == class);
            Site::new(Owner::Type(id), entry.map_or(Part::Name, |&(_, entry)| entry.into()))
        }
    }
}

pub(super) fn instance_context(db: &dyn Db, instance: Instance) -> Option<Context> {
    let Instance::Written(id) = instance else { return None };
    let data = instance_data(db, id);
    let before = Site::new(Owner::Instance(id), data.head);
    Some(Context { constraints: data.context.clone(), before })
}

#[salsa::tracked]
pub(super) fn checked_evidence(
    db: &dyn Db,
    file: SourceFile,
    instance: Instance,
) -> Checked<InstanceEvidence> {
    let Some(signature) = instance_signature(db, instance) else {
        return Checked { value: InstanceEvidence::default(), problems: Vec::new() };
    };
    let head = &signature.head;
    let mut solver = Solver::new(db, file);
    solver.variables_are_final = matches!(instance, Instance::Written(_));
    let mut imported: Imported =
        head.variables(db).into_iter().map(|it| (it, solver.rigid(it))).collect();
    let context = (0..).zip(&signature.context).map(|(index, predicate)| {
        (solver.claim(predicate, &mut imported), solver.parameter(DictionaryId(index)))
    });
    let context: Vec<_> = context.collect();
    let givens = solver.assume(context);

    let site = instance_site(db, instance);
    let mut wanted = Vec::new();
    let mut want = |predicate: Predicate, site| {
        let cause = Cause { site, need: Need::Instance(instance) };
        wanted.push(solver.want_predicate(&predicate, &mut imported, cause));
        wanted[wanted.len() - 1].proof
    };
    let superclasses: Vec<_> =
        superclasses_at(db, head).into_iter().map(|it| want(it, site)).collect();
    let mut fields: Vec<Vec<_>> = Vec::new();
    if let Instance::Derived(id, class) = instance {
        let types = &type_definition(db, id).value.fields;
        for (constructor, types) in type_data(db, id).constructors().iter().zip(types) {
            let proofs = constructor.fields.iter().zip(types).map(|(field, &ty)| {
                want(Predicate::unary(class, ty), Site::new(Owner::Type(id), field.ty))
            });
            fields.push(proofs.collect());
        }
    }

    let mut problems = Vec::new();
    let mut unsolved = solver.simplify(wanted, &givens);
    unsolved.append(&mut solver.refuted);
    for wanted in unsolved {
        let mut exporter = Exporter::new(db, solver.prelude.int);
        let predicate = exporter.predicate(&mut solver.table, &wanted.claim);
        let mut problem = solver.missing_instance(&wanted, &mut exporter);
        if let Some(context) = instance_context(db, instance)
            && predicate.arguments.iter().all(|ty| ty.is_variable(db))
        {
            let constraint = predicate.display(db).to_string();
            problem = problem.with_remedy(Remedy::Constrain { context, constraint });
        }
        if let Instance::Derived(id, _) = instance {
            problem.site = Site::new(Owner::Type(id), Part::Name);
        }
        problems.push(problem);
    }
    let claim = solver.claim(head, &mut imported);
    if let Lookup::Overlap(others) = solver.lookup(&claim) {
        let general = others.into_iter().find(|&other| other != instance);
        problems.extend(general.and_then(|general| overlapped(db, instance, general)));
    }

    let mut evidence = |proofs: Vec<_>| proofs.into_iter().map(|it| solver.evidence(it)).collect();
    let superclasses = evidence(superclasses);
    let value =
        InstanceEvidence { superclasses, fields: fields.into_iter().map(evidence).collect() };
    Checked { value, problems }
}

/// A default method needs the instance's own dictionary, which is never chosen if a more general
/// instance always fits too.
fn overlapped(db: &dyn Db, instance: Instance, general: Instance) -> Option<Problem> {
    let Instance::Written(id) = instance else { return None };
    let data = instance_data(db, id);
    let mut methods = class_data(db, data.types[data.head].class?).methods.iter();
    let absent = methods.find(|method| data.methods.iter().all(|(own, _)| *own != method.id))?;
    let message = format!(
        "this instance must define `{}`, because a more general instance overlaps it",
        absent.id.name(db)
    );
    let problem = Problem::new(Code::OverlappingInstances, instance_site(db, instance), message);
    Some(problem.with_label(instance_site(db, general), "the more general instance"))
}

/// The instances of `file` that repeat another, or contradict it about a functional dependency.
#[salsa::tracked(returns(deref))]
pub(super) fn instance_conflicts(db: &dyn Db, file: SourceFile) -> Vec<Problem> {
    let mut problems = Vec::new();
    for &(class, instance) in module_instances(db, file) {
        let visible = visible_instances(db, file, class);
        let site = instance_site(db, instance);
        if let Some(&first) = visible.repeated.get(&instance) {
            // For a type with parameters, curry-frontend lets a written instance stand beside it.
            if matches!(instance, Instance::Derived(id, _) if !type_data(db, id).parameters.is_empty())
            {
                continue;
            }
            let message = format!("there is already such an instance of `{}`", class.name(db));
            let problem = Problem::new(Code::DuplicateInstance, site, message);
            problems.push(problem.with_label(instance_site(db, first), "the other instance"));
        } else if let Some(other) = contradicted(db, class, instance, &visible.near) {
            let message = format!(
                "this instance contradicts another about a functional dependency of `{}`",
                class.name(db)
            );
            let problem = Problem::new(Code::InvalidInstance, site, message);
            problems.push(problem.with_label(instance_site(db, other), "the other instance"));
        }
    }
    problems
}

/// An earlier instance that gives other types where a dependency allows only one choice.
fn contradicted(
    db: &dyn Db,
    class: ClassId,
    instance: Instance,
    all: &[Candidate],
) -> Option<Instance> {
    dependencies(db, class).iter().find_map(|dependency| {
        let (own, earlier) =
            all[..=all.iter().position(|it| it.instance == instance)?].split_last()?;
        Some(earlier.iter().find(|other| disagree(db, dependency, own, other))?.instance)
    })
}

fn disagree(
    db: &dyn Db,
    dependency: &FunctionalDependency,
    one: &Candidate,
    other: &Candidate,
) -> bool {
    let mut table = Table::default();
    let [one, other] = [one, other].map(|candidate| {
        let mut imported = Imported::default();
        Vec::from_iter(candidate.head.iter().map(|&ty| table.import(db, ty, &mut imported)))
    });
    let pairs = |indices| side(indices, &one).into_iter().zip(side(indices, &other));
    pairs(&dependency.determining).all(|(one, other)| table.unify(one, other).is_ok())
        && !pairs(&dependency.determined).all(|(one, other)| table.same(one, other))
}

/// What is wrong with the module's `default` declaration, whose types must all be numbers.
pub(super) fn default_problems(db: &dyn Db, file: SourceFile) -> Vec<Problem> {
    let (Some(written), Some(read)) = (default_types(db, file), declared_defaults(db, file)) else {
        return Vec::new();
    };
    let mut solver = Solver::new(db, file);
    let mut problems = read.problems.clone();
    let Some(num) = solver.prelude.num else { return problems };
    for (&id, &ty) in written.candidates.iter().zip(&read.value) {
        let cause = Cause { site: Site::new(Owner::Defaults(file), id), need: Need::DefaultType };
        let wanted =
            solver.want_predicate(&Predicate::unary(num, ty), &mut Imported::default(), cause);
        for wanted in solver.simplify(vec![wanted], &Givens::default()) {
            problems
                .push(solver.missing_instance(&wanted, &mut Exporter::new(db, solver.prelude.int)));
        }
    }
    problems
}
