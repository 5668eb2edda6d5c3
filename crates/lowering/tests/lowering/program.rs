//! Goals, and finding one's way from source to core and back.

use expect_test::expect;
use haldi_core::{Body, Expr, KnownConstructor, Origin, Program, QualifiedName, Span, Variable};
use itertools::Itertools;

use crate::{fixture::Fixture, validity::assert_valid};

const MODULE: &str = "module Main () where
data Nat = Z | S Nat
leq :: Nat -> Nat -> Bool
leq Z _ = True
leq (S m) n = go n
 where go (S k) | leq m k = all (\\b -> b) []
instance Eq Nat where
  a == b = leq a b
";

#[test]
fn a_goal_takes_its_parameters_and_then_its_free_variables() {
    let fixture = Fixture::new(MODULE);
    let text = "leq x n && leq y z where { x, y free; z = S x }";
    let given = [Variable { name: Some("n".into()), span: None }];
    let goal =
        fixture.program.goal_among(fixture.program.source_of(fixture.file), text, &given).unwrap();
    assert_eq!(goal.variables, ["x", "y"]);
    assert!(!goal.is_action);
    expect![[r#"
        <goal> n x y = (let z = (S x) in ((&&) (leq x n) (leq y z)))
    "#]]
    .assert_eq(&fixture.print(goal.function));
}

#[test]
fn the_locals_of_a_goal_keep_their_types() {
    let fixture =
        Fixture::new("f :: Eq a => Float -> [a] -> a -> Char -> Char\nf n xs x c = let n = c in n");
    let (program, f) = (&fixture.program, fixture.function("f"));
    let locals = program.function(f).variables.clone();
    let watch = |text, locals: &[Variable]| {
        program.goal_among(program.source_of(fixture.file), text, locals)
    };

    let parameters = &locals[..5];
    let goal = watch("(n + 1, elem x xs, x + 1)", parameters).unwrap();
    expect![[r#"
        <goal>  n xs x c = (((+) n 1.0), (elem <Eq Int> x xs), ((+) x 1))
    "#]]
    .assert_eq(&fixture.print(goal.function));
    assert!(watch("not c", parameters).is_err());
    assert!(watch("show x", parameters).is_err());
    assert!(watch("xs == []", parameters).is_err());
    assert!(watch("length (x : xs)", parameters).is_ok());
    assert!(watch("ord n", parameters).is_err());
    assert!(watch("ord n", &locals).is_ok());
}

#[test]
fn a_plain_goal_reports_the_variables_that_it_uses_as_it_meets_them() {
    let fixture = Fixture::new(MODULE);
    let reported = |text| {
        let goal = fixture.program.goal(fixture.file, text).unwrap();
        assert_valid(&fixture.program, [goal.function]);
        goal.variables.join(" ")
    };
    assert_eq!(reported("leq z x && leq x z where x, y, z free"), "z x");
    assert_eq!(reported("if leq z x then 1 else 2 where x, y, z free"), "x y z");
    assert_eq!(reported("let x free in leq x Z"), "");
}

#[test]
fn a_goal_with_an_error_leaves_the_program_usable() {
    let Fixture { program, file, .. } = Fixture::new(MODULE);
    let error = program.goal(file, "leq Z 'a'").unwrap_err();
    assert_eq!(error.diagnostics.iter().map(|it| &"leq Z 'a'"[it.range]).collect_vec(), ["'a'"]);
    assert!(program.goal(file, "print (leq Z Z)").unwrap().is_action);
}

#[test]
fn functions_are_found_by_name_and_by_file() {
    let Fixture { program, file, .. } = Fixture::new(MODULE);
    let found =
        |name| program.function_named(file, name).map(|it| program.function(it).name.to_string());
    assert_eq!(found("Main.leq").as_deref(), Some("Main.leq"));
    assert_eq!(found("Prelude..").as_deref(), Some("Prelude.."));
    assert_eq!(found("go"), None);

    let functions = program.functions_of(file).into_iter().map(|id| program.function(id));
    let described = functions.map(|it| (it.name.name.to_string(), it.origin)).collect_vec();
    let expected = [
        ("leq", Origin::TopLevel),
        ("go", Origin::Local),
        ("<lambda>", Origin::Lambda),
        ("==", Origin::Method),
    ];
    assert_eq!(described, expected.map(|(name, origin)| (name.to_string(), origin)));
}

#[test]
fn rules_guards_and_captured_variables_know_where_they_were_written() {
    let Fixture { program, file, .. } = Fixture::new(MODULE);
    let source = program.source(program.source_of(file));
    let text = |span: Span| source.slice(span.range);
    let go = program.function(program.functions_of(file)[1]);
    assert_eq!(go.hidden, 1);
    let variables =
        go.variables.iter().map(|it| source.position(it.span.unwrap().range.start()).line);
    assert_eq!(variables.collect_vec(), [5, 6]);

    let Body::Rules(rules) = &go.body else { panic!("{go:?}") };
    assert_eq!(text(rules[0].span.unwrap()), "go (S k) | leq m k = all (\\b -> b) []");
    let Expr::If(test) = &rules[0].body else { panic!("{go:?}") };
    let (Expr::At(guard, _), Expr::At(result, _)) = (&test.condition, &test.then) else {
        panic!("{go:?}")
    };
    assert_eq!([*guard, *result].map(text), ["leq m k", "all (\\b -> b) []"]);
}

#[test]
fn constructors_know_their_family() {
    let fixture = Fixture::new(MODULE);
    let program = &fixture.program;
    let truth = program.known_constructor(KnownConstructor::True);
    fixture.function("leq");
    let named = |module: &str, name: &str| {
        program.constructor_named(&QualifiedName { module: module.into(), name: name.into() })
    };
    assert_eq!(named("Prelude", "True"), Some(truth));
    assert_eq!(named("Main", "leq"), None);
    let family = program.constructor(named("Main", "S").unwrap()).family.clone();
    assert_eq!(family[..], ["Z", "S"].map(|name| named("Main", name).unwrap()));
}
