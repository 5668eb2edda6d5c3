use expect_test::{Expect, expect};

use crate::{fixture::Fixture, lenses};

fn check(fixture: &str, expect: Expect) {
    let Fixture { db, files, .. } = Fixture::new(fixture);
    let text = files[0].text(&db);
    let lenses = lenses(&db, files[0]).into_iter();
    expect.assert_eq(
        &lenses.map(|it| format!("{}: {:?}\n", &text[it.range], it.kind)).collect::<String>(),
    );
}

#[test]
fn goals_properties_and_examples() {
    check(
        r"
            import Test.Prop
            -- >>> double 2
            double :: Int -> Int
            double x = x + x -- >>> not an example
            main :: IO ()
            main = print (double 1)
            doubling x = double x -=- 2 * x
        ",
        expect![[r#"
            -- >>> double 2: Example("double 2")
            main :: IO (): Goal("main")
            doubling x = double x -=- 2 * x: Property("doubling")
        "#]],
    );
}
