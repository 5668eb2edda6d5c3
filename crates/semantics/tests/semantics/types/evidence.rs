//! The dictionaries that inference hands to lowering, and the types of goals.

use std::fmt::Write;

use expect_test::{Expect, expect};
use haldi_semantics::{
    BodyId, Db, GoalId, Owner, goal_diagnostics, module_items, source_map,
    types::{
        Evidence, EvidenceKind, Instance, infer, instance_evidence, instance_signature,
        module_instances, superclasses,
    },
};
use itertools::Itertools;

use crate::fixture::Fixture;

fn show(db: &dyn Db, evidence: Evidence) -> String {
    match evidence.kind(db) {
        EvidenceKind::Parameter(id) => format!("d{}", id.0),
        &EvidenceKind::Superclass { of, class, index } => {
            format!("{}.{}", show(db, of), superclasses(db, class)[index as usize].class.name(db))
        }
        EvidenceKind::Instance(instance, arguments) => {
            let arguments = arguments.iter().map(|&it| format!(" {}", show(db, it))).join("");
            format!("<{}{arguments}>", head(db, *instance))
        }
        EvidenceKind::Error => "?".to_owned(),
    }
}

fn head(db: &dyn Db, instance: Instance) -> String {
    instance_signature(db, instance).unwrap().head.display(db).to_string()
}

fn list(db: &dyn Db, evidence: &[Evidence]) -> String {
    evidence.iter().map(|&it| show(db, it)).join(", ")
}

fn describe_body(db: &dyn Db, id: BodyId, text: &str) -> String {
    let (inference, map) = (infer(db, id), source_map(db, Owner::Body(id)));
    let mut out = format!("{}\n", inference.scheme().display(db));
    for (expr, _) in haldi_semantics::body(db, id).exprs.iter() {
        if let evidence @ [_, ..] = inference.expr_evidence(expr) {
            writeln!(out, "  {}: {}", &text[map.range(expr)], list(db, evidence)).unwrap();
        }
    }
    out
}

#[track_caller]
fn check(text: &str, expected: Expect) {
    let fixture = Fixture::new(text);
    let db = &fixture.db;
    assert!(!fixture.diagnostics().iter().any(|it| it.is_error()));
    let mut out = String::new();
    for &function in &module_items(db, fixture.main).functions {
        let body = describe_body(db, BodyId::Function(function), fixture.text());
        write!(out, "{} :: {body}", function.name(db)).unwrap();
    }
    for &(_, instance) in module_instances(db, fixture.main) {
        let context = &instance_signature(db, instance).unwrap().context;
        let context = context.iter().map(|it| it.display(db)).join(", ");
        let evidence = instance_evidence(db, instance);
        writeln!(out, "instance ({context}) => {}", head(db, instance)).unwrap();
        writeln!(out, "  superclasses: [{}]", list(db, &evidence.superclasses)).unwrap();
        writeln!(out, "  fields: [{}]", list(db, &evidence.fields.concat())).unwrap();
    }
    expected.assert_eq(&out);
}

#[test]
fn parameters_superclasses_and_instances() {
    check(
        "
        f :: (Show b, Integral a) => a -> b -> String
        f x y = show ([y], x == 0)
        count n = if n < 1 then [] else n : count (n - 1)
        ",
        expect![[r#"
            f :: (Show b, Integral a) => a -> b -> String
              show: <Show (a, b) <Show [a] d0> <Show Bool>>
              ==: d1.Real.Ord.Eq
              0: d1.Real.Num
            count :: (Ord a, Num a) => a -> [a]
              <: d0
              1: d1
              count: d0, d1
              -: d1
              1: d1
        "#]],
    );
}

#[test]
fn local_functions_and_annotations() {
    check(
        "
        f x = twice x ++ twice (1 :: Num a => a) where twice y = show (x, y)
        ",
        expect![[r#"
            f :: Show a => a -> String
              show: <Show (a, b) d1 d0>
              twice: d1
              twice: <Show Int>
              1: <Num Int>
        "#]],
    );
}

#[test]
fn derived_instances() {
    check(
        "data Tree a b = Leaf | Node [Tree a b] a Int deriving (Eq, Ord)",
        expect![[r#"
        instance (Eq a) => Eq (Tree a b)
          superclasses: []
          fields: [<Eq [a] <Eq (Tree a b) d0>>, d0, <Eq Int>]
        instance (Ord a) => Ord (Tree a b)
          superclasses: [<Eq (Tree a b) d0.Eq>]
          fields: [<Ord [a] <Ord (Tree a b) d0>>, d0, <Ord Int>]
    "#]],
    );
}

#[test]
fn a_goal_needs_no_dictionary() {
    let fixture = Fixture::new("class C a where c :: a");
    let db = &fixture.db;
    let goals = ["1", "1 / 2", "return []", "x =:= y where x, y free", "show []", "aValue", "c"];
    let described = goals.map(|text| {
        let goal = GoalId::new(db, fixture.main, text.to_owned(), Vec::new(), Vec::new());
        let id = BodyId::Goal(goal);
        let action = if infer(db, id).is_action() { " (an action)" } else { "" };
        let errors = goal_diagnostics(db, goal).into_iter().map(|it| format!("  {}\n", it.code));
        format!("{text}{action} :: {}{}", describe_body(db, id, text), errors.format(""))
    });
    expect![[r#"
        1 :: Num a => a
          1: <Num Int>
        1 / 2 :: Fractional a => a
          1: <Num Float>
          /: <Fractional Float>
          2: <Num Float>
        return [] (an action) :: Monad a => a [b]
          return: <Monad IO>
        x =:= y where x, y free :: Data a => Bool
          =:=: <Data Bool>
        show [] :: String
          show: <Show [a] <Show Bool>>
        aValue :: Data a => a
          aValue: <Data Bool>
        c :: C a => a
          c: ?
          overloaded-goal
    "#]]
    .assert_eq(&described.concat());
}
