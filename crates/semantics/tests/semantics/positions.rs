//! Occurrences, sites and source maps.

use std::fmt::Write;

use expect_test::{Expect, expect};
use haldi_semantics::{
    BodyId, Definition, GoalId, GoalParameter, Owner, Role, body, definition_site,
    goal_diagnostics,
    hir::{Expr, Root},
    module_items, occurrences, source_map,
};
use text_size::TextSize;

use crate::fixture::{Fixture, render};

/// Marks each name with the line and column of its definition, or with the module that has it.
#[track_caller]
fn check(text: &str, expected: Expect) {
    let fixture = Fixture::new(text);
    let (db, text) = (&fixture.db, fixture.text());
    let (mut marked, mut done) = (String::new(), 0);
    for occurrence in occurrences(db, fixture.main) {
        let end = occurrence.range.end().into();
        marked += &text[done..end];
        done = end;
        let Some(site) = definition_site(db, occurrence.definition) else { continue };
        if site.file != fixture.main {
            write!(marked, "@{}", Definition::Module(site.file).name(db)).unwrap();
        } else if site.name == occurrence.range {
            assert_eq!(occurrence.role, Role::Definition);
            marked.push('!');
        } else {
            let before = &text[..site.name.start().into()];
            let column = before.rsplit('\n').next().unwrap().len() + 1;
            write!(marked, "@{}.{column}", before.matches('\n').count() + 1).unwrap();
        }
    }
    expected.assert_eq(&(marked + &text[done..]));
}

#[test]
fn every_name_leads_to_its_definition() {
    check(
        "
        module Main (T(A, size), (<+>)) where
        import qualified Data.List as L (nub)
        infixl 5 <+>
        data T a = A { size :: a } | B { size :: a } deriving Eq
        class C a where
          m :: a -> b -> a
          m x _ = x
        instance Eq a => C (T a) where
          m t _ = t { size = size t }
        (<+>) :: Eq a => [a] -> [a] -> [a]
        [] <+> ys = L.nub ys
        same x x = go x where { go :: a -> a; go y = y }
        xs@(_:_) <+> _ = [x | x <- xs]
        ",
        expect![[r#"
            module Main! (T@4.6(A@4.12, size@4.16), (<+>@11.4)) where
            import qualified Data.List@Data.List as L@Data.List (nub@Data.List)
            infixl 5 <+>@11.4
            data T! a! = A! { size! :: a@4.8 } | B! { size@4.16 :: a@4.8 } deriving Eq@Prelude
            class C! a! where
              m! :: a@5.9 -> b! -> a@5.9
              m@6.3 x! _ = x@7.5
            instance Eq@Prelude a@8.23 => C@5.7 (T@4.6 a!) where
              m@6.3 t! _ = t@9.5 { size@4.16 = size@4.16 t@9.5 }
            (<+>@11.4) :: Eq@Prelude a! => [a@10.13] -> [a@10.13] -> [a@10.13]
            [] <+>! ys! = L@Data.List.nub@Data.List ys@11.8
            same! x! x@12.6 = go@12.39 x@12.6 where { go@12.39 :: a! -> a@12.31; go! y! = y@12.42 }
            xs!@(_:_) <+>@11.4 _ = [x@13.23 | x! <- xs@13.1]
        "#]],
    );
}

#[test]
fn a_source_map_follows_rules_that_stand_apart() {
    let fixture = Fixture::new("f True x = x\ng = ()\nf False y = let z = y in (z || y) && z");
    let (db, text) = (&fixture.db, fixture.text());
    let id = BodyId::Function(module_items(db, fixture.main).functions[0]);
    let (body, map) = (body(db, id), source_map(db, Owner::Body(id)));

    let infixes = body.exprs.iter().filter(|(_, expr)| matches!(expr, Expr::Infix { .. }));
    let infixes: Vec<_> = infixes.map(|(id, _)| &text[map.range(id)]).collect();
    assert_eq!(infixes, ["z || y", "(z || y) && z"]);
    let locals = map.locals_at(TextSize::of(text.trim_end()));
    assert_eq!(locals.iter().map(|&it| &body[it].name).collect::<Vec<_>>(), ["z", "y"]);
}

#[test]
fn a_goal_sees_what_its_module_sees() {
    let mut fixture = Fixture::new("module Main () where\nimport Data.Maybe\nhidden = True");
    let added = vec![fixture.module("Data.List").unwrap()];
    let text = "nub [hidden, fromJust y, x, paused, z] where x, y free";
    let paused = GoalParameter { name: "paused".into(), ty: None };
    let goal = GoalId::new(&fixture.db, fixture.main, text, added, vec![paused]);

    expect![[r#"
        1 `z` error[unknown-name]: `z` is not defined
          note: To search for a value of `z`, declare it with `where z free`.
          fix: Declare `z` as a free variable
    "#]]
    .assert_eq(&render(text, &goal_diagnostics(&fixture.db, goal)));
    let body = body(&fixture.db, BodyId::Goal(goal));
    let Root::Goal { variables, .. } = &body.root else { panic!("{:?}", body.root) };
    assert_eq!(variables.iter().map(|&it| &body[it].name).collect::<Vec<_>>(), ["x", "y"]);
}
