//! Terms are in prefix notation too. `l` is less-or-equal, `d` doubles, `c` is a coin, `o` is
//! parallel or, `u` is unknown, and digits are variables.

use expect_test::{Expect, expect};
use haldi_rewriting::{Substitution, Tree, Variable, needed_steps};

use crate::fixture::rules;

type Term = haldi_rewriting::Term<char, char>;

fn term(text: &str) -> Term {
    fn read(text: &mut std::str::Chars<'_>) -> Term {
        let symbol = text.next().unwrap();
        let arity = usize::from("Sdlo".contains(symbol)) + usize::from("lo".contains(symbol));
        let arguments = (0..arity).map(|_| read(text)).collect();
        match symbol.to_digit(10) {
            Some(digit) => Term::Variable(Variable(digit as usize)),
            None if symbol.is_uppercase() => Term::Constructor(symbol, arguments),
            None => Term::Call(symbol, arguments),
        }
    }
    read(&mut text.chars())
}

fn show(term: &Term) -> String {
    let show_root = |term: &Term| match term {
        Term::Variable(variable) => variable.0.to_string(),
        Term::Constructor(symbol, _) | Term::Call(symbol, _) => symbol.to_string(),
    };
    term.subterms().map(show_root).collect()
}

#[track_caller]
fn check(text: &str, expected: Expect) {
    let program = [('l', "Z_ S_Z S_S_"), ('d', "Z S_"), ('o', "T_ _T FF")];
    let mut trees = program.map(|(name, text)| (name, Tree::new(&rules(text)))).to_vec();
    trees.push(('c', Tree::new(&[[].into_iter().collect(), [].into_iter().collect()])));
    let tree_of = |name: &char, _| trees.iter().find(|it| it.0 == *name).map(|it| &it.1);
    let term = term(text);
    let steps: Vec<_> = (needed_steps(&term, tree_of, 10).unwrap().iter())
        .map(|it| {
            format!("{} {:?} {:?}", show(&it.substitution.apply(&term)), it.position, it.rule)
        })
        .collect();
    expected.assert_eq(&steps.join("; "));
}

/// Section 3 of Moreno's paper on instantiation for fold and unfold.
#[test]
fn a_step_keeps_the_bindings_that_made_its_position_needed() {
    check("l0d1", expect!["lZd1 [] Some(0); lS2dZ [1] Some(0); lS2dS3 [1] Some(1)"]);
}

#[test]
fn a_variable_is_bound_once() {
    check("l00", expect!["lZZ [] Some(0); lS1S1 [] Some(2)"]);
}

#[test]
fn every_alternative_is_a_step() {
    check("dc", expect!["dc [0] Some(0); dc [0] Some(1)"]);
    check("o0T", expect!["oTT [] Some(0); o0T [] Some(1)"]);
}

#[test]
fn an_unknown_function_is_needed_only_where_it_is_inspected() {
    check("lZu", expect!["lZu [] Some(0)"]);
    check("lSZu", expect!["lSZu [1] None"]);
}

#[test]
fn a_clash_has_no_step() {
    check("dT", expect![""]);
}

#[test]
fn unification_is_most_general_and_has_the_occurs_check() {
    let unify = |left: &str, right: &str| {
        let unifier = Substitution::default().unify(&term(left), &term(right))?;
        assert_eq!(unifier.apply(&term(left)), unifier.apply(&term(right)));
        Some(show(&unifier.apply(&term(left))))
    };
    assert_eq!(unify("l0S1", "ld1S2").as_deref(), Some("ld2S2"));
    assert_eq!(unify("l00", "lZS1"), None);
    assert_eq!(unify("l01", "lS1S0"), None);
    assert_eq!(unify("dZ", "Z"), None);
}
