//! Large programs are checked, and enormous types are refused.

use haldi_semantics::{Code, Limits, file_errors};
use itertools::Itertools;
use salsa::Setter;

use crate::fixture::Fixture;

fn error_codes(fixture: &Fixture) -> Vec<Code> {
    file_errors(&fixture.db, fixture.main).iter().map(|error| error.code).collect()
}

#[track_caller]
fn check(text: &str, expected: &[Code]) {
    assert_eq!(error_codes(&Fixture::new(text)), expected);
}

fn lines(count: usize, line: impl Fn(usize, usize) -> String) -> String {
    (1..=count).map(|index| line(index, index - 1)).join("\n")
}

#[test]
fn long_lists_blocks_and_functions() {
    check(&format!("xs = [{}]", (0..50_000).join(", ")), &[]);
    check(&format!("xs = {} : []", (0..5_000).join(" : ")), &[]);
    check(&format!("main = do\n{}", lines(5_000, |i, _| format!("  print {i}"))), &[]);
    check(&lines(5_000, |i, j| format!("f {i} = {j}")), &[]);
}

#[test]
fn deep_types_and_long_cycles_of_declarations() {
    check(&format!("x = {} $ 1", ["Just"; 10_000].join(" $ ")), &[]);
    let types = lines(500, |i, j| format!("data T{j} a = T{j} (T{i} a) deriving Eq"));
    let last = "data T500 a = End a (T0 a) deriving Eq";
    check(
        &format!("{types}\n{last}\nf :: T1 (IO ()) -> Bool\nf t = t == t"),
        &[Code::MissingInstance],
    );
}

#[test]
fn a_long_chain_of_functions_without_signatures_can_be_edited() {
    let chain = lines(1_500, |i, j| format!("f{j} x = f{i} x"));
    let mut fixture = Fixture::new(&format!("{chain}\nf1500 x = x\nmain = f0 'a'"));
    assert_eq!(error_codes(&fixture), []);
    fixture.set_text(fixture.main, &format!("{chain}\nf1500 x = not x\nmain = f0 'a'"));
    assert_eq!(error_codes(&fixture), [Code::TypeMismatch]);
}

#[test]
fn types_that_double_are_refused() {
    let too_large = &[Code::TypeTooLarge];
    let functions = |indent| lines(30, move |i, j| format!("{indent}f{i} x = f{j} (f{j} x)"));
    check(&format!("f0 x = (x, x)\n{}", functions("")), too_large);
    check(&format!("f0 x = [x]\n{}", functions("")), too_large);
    check(&format!("g = () where\n  f0 x = (x, x)\n{}", functions("  ")), too_large);

    let constants = lines(80, |i, j| format!("  x{i} = (x{j}, x{j})"));
    check(&format!("g :: Bool\ng = x80 == x80 where\n  x0 = 'a'\n{constants}"), too_large);
    let synonyms = lines(80, |i, j| format!("type T{i} = (T{j}, T{j})"));
    check(&format!("type T0 = Int\n{synonyms}\nf :: T80 -> T80\nf x = x"), too_large);
}

#[test]
fn the_limit_is_a_setting() {
    let mut fixture = Fixture::new("f x = (x, x, x, x, x, x, x, x, x, x)");
    assert_eq!(error_codes(&fixture), []);
    Limits::get(&fixture.db).set_type_nodes(&mut fixture.db).to(12);
    let errors = file_errors(&fixture.db, fixture.main);
    assert_eq!(errors[0].message, "this type is larger than the limit of 12 nodes");
}
