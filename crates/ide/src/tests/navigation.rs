use expect_test::{Expect, expect};

use crate::{definition, fixture::Fixture, instances, type_definitions};

fn check(fixture: &str, expect: Expect) {
    let fixture = Fixture::new(fixture);
    expect.assert_eq(&fixture.show_all(definition(&fixture.db, fixture.position())));
}

fn check_types(fixture: &str, expect: Expect) {
    let fixture = Fixture::new(fixture);
    expect.assert_eq(&fixture.show_all(type_definitions(&fixture.db, fixture.position())));
}

fn check_instances(fixture: &str, expect: Expect) {
    let fixture = Fixture::new(fixture);
    expect.assert_eq(&fixture.show_all(instances(&fixture.db, &fixture.files, fixture.position())));
}

#[test]
fn definitions_in_one_file() {
    check(
        "f x = let x = 1 in x$0",
        expect![[r#"
        Main:1: f x = let «x» = 1 in x
    "#]],
    );
    check(
        "f x x = x$0",
        expect![[r#"
        Main:1: f «x» x = x
    "#]],
    );
    check(
        r"
            f = 1 $0`plus` 2
            plus :: Int -> Int -> Int
            plus = (+)
        ",
        expect![[r#"
            Main:3: «plus» = (+)
        "#]],
    );
    check(
        "f :: a -> [a$0]",
        expect![[r#"
        Main:1: f :: «a» -> [a]
    "#]],
    );
    check("f = miss$0ing", expect![""]);
}

#[test]
fn definitions_in_other_modules_and_the_library() {
    check(
        "f = Ju$0st 1",
        expect![[r#"
        Prelude: data Maybe a = Nothing | «Just» a
    "#]],
    );
    check(
        r"
            --/ Main.curry
            import qualified Shapes as S
            f = S.rad$0ius
            --/ Shapes.curry
            data Circle = Circle { radius :: Int }
        ",
        expect![[r#"
            Shapes:1: data Circle = Circle { «radius» :: Int }
        "#]],
    );
    check(
        r"
            --/ Main.curry
            import Sha$0pes
            --/ Shapes.curry
            module Shapes where
        ",
        expect![[r#"
            Shapes:1: module «Shapes» where
        "#]],
    );
}

#[test]
fn a_method_of_an_instance_leads_to_its_class() {
    check(
        r"
            class C a where m :: a
            instance C Int where m$0 = 1
        ",
        expect![[r#"
            Main:1: class C a where «m» :: a
        "#]],
    );
}

#[test]
fn definitions_in_broken_code() {
    check(
        r"
            double x = x + x
            f y = if dou$0ble y
        ",
        expect![[r#"
            Main:1: «double» x = x + x
        "#]],
    );
}

#[test]
fn type_definition() {
    check_types(
        r"
            data Colour = Red
            f x$0 = x == Just Red
        ",
        expect![[r#"
            Prelude: data «Maybe» a = Nothing | Just a
            Main:1: data «Colour» = Red
        "#]],
    );
    check_types(
        "f = 'c$0'",
        expect![[r#"
        Prelude: external data «Char»
    "#]],
    );
    check_types("f x$0 = x", expect![[""]]);
}

#[test]
fn instances_of_a_class_a_type_and_a_method() {
    check_instances(
        r#"
            --/ Main.curry
            class Na$0med a where name :: a -> String
            instance Named Int where name _ = "int"
            --/ More.curry
            import Main
            instance Named a => Named [a] where name _ = "list"
        "#,
        expect![[r#"
            Main:2: instance «Named Int» where name _ = "int"
            More:2: instance Named a => «Named [a]» where name _ = "list"
        "#]],
    );
    check_instances(
        r"
            data Co$0lour = Red deriving (Eq, Show)
            instance Ord Colour where compare _ _ = (const EQ :: Colour -> Ordering) Red
        ",
        expect![[r#"
            Main:1: data Colour = Red deriving («Eq», Show)
            Main:1: data Colour = Red deriving (Eq, «Show»)
            Main:2: instance «Ord Colour» where compare _ _ = (const EQ :: Colour -> Ordering) Red
        "#]],
    );
    check_instances(
        r#"
            class Named a where na$0me :: a -> String
            instance Named Bool where
              name True = "yes"
              name False = "no"
        "#,
        expect![[r#"
            Main:3: «name» True = "yes"
        "#]],
    );
}
