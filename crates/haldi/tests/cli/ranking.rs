//! The figures of Ballis et al., "Cost-sensitive Debugging of Declarative Programs".

use expect_test::{Expect, expect};
use itertools::Itertools;

use crate::sandbox::Sandbox;

fn taxi([car, van]: [u32; 2], specification: &str) -> String {
    format!(
        "import Test.Prop
data Vehicle = Car | Van | Minibus | Special deriving (Eq, Show)
cap :: Vehicle -> Int
cap Car = {car}
cap Van = {van}
cap Minibus = 12
interval :: Int -> Int -> Int -> Bool
interval x n z = x < n && n <= z
taxi :: Int -> Vehicle
taxi n | interval 0 n (cap Car) = Car
taxi n | interval (cap Car) n (cap Van) = Van
taxi n | interval (cap Van) n (cap Minibus) = Minibus
taxi n | cap Minibus < n = Special
{specification}
"
    )
}

fn diagnose(program: &str) -> String {
    let sandbox = Sandbox::new("");
    sandbox.write("M.curry", program);
    sandbox.run(&["diagnose", "M.curry", "--ranking", "--timeout", "600"]).stdout
}

fn check_table(output: &str, expect: Expect) {
    expect.assert_eq(&output[output.find("Of ").expect(output)..]);
}

#[test]
fn the_taxi_company_has_the_figures_of_example_4() {
    let sample = [
        (1, "Car"),
        (1, "Car"),
        (2, "Car"),
        (3, "Car"),
        (5, "Van"),
        (7, "Van"),
        (9, "Minibus"),
        (11, "Minibus"),
        (20, "Special"),
    ];
    let examples = sample
        .iter()
        .enumerate()
        .map(|(at, (n, vehicle))| format!("e{at} = taxi {n} -=- {vehicle}"));
    check_table(
        &diagnose(&taxi([4, 9], &examples.format("\n").to_string())),
        expect![[r#"
        Of 9 calls with a value, 1 had a wrong one. The cost is -7/9.
        line    wrong       cost  rule
          11      1/1       -1/9  taxi n | interval (cap Car) n (cap Van) = Van
           5      1/1       -2/9  cap Van = 9
           4      1/1       -5/9  cap Car = 4
           8      1/1       -6/9  interval x n z = x < n && n <= z
          12      0/1       -1/9  taxi n | interval (cap Van) n (cap Minibus) = Minibus
          13      0/1       -1/9  taxi n | cap Minibus < n = Special
           6      0/1       -2/9  cap Minibus = 12
          10      0/1       -4/9  taxi n | interval 0 n (cap Car) = Car
    "#]],
    );
}

#[test]
fn the_program_with_more_faults_can_cost_less() {
    let specification = "taxi'pre :: Int -> Bool
taxi'pre n = 1 <= n && n <= 12
taxi'spec :: Int -> Vehicle
taxi'spec n | n <= 4 = Car | n <= 8 = Van | otherwise = Minibus
taxi'cost :: Vehicle -> Vehicle -> Int
taxi'cost sent needed = case (sent, needed) of
  (Van, Car)     -> 4
  (Minibus, Van) -> 6
  _              -> if sent == needed then 0 else 200";
    let one_fault = diagnose(&taxi([4, 9], specification));
    assert!(one_fault.contains("The cost is 200/12."), "{one_fault}");
    // The ranking puts the real fault second, and the correction puts it first.
    assert!(one_fault.contains("help: Change to `cap Van = 8`"), "{one_fault}");
    assert!(one_fault.starts_with("error[wrong-rule]: this rule of `cap` is wrong"), "{one_fault}");
    let two_faults = diagnose(&taxi([3, 7], specification));
    assert!(two_faults.contains("The cost is 10/12."), "{two_faults}");
}

#[test]
fn of_two_rules_in_every_error_the_costlier_is_first() {
    let program = "import Test.Prop
data Nat = Z | S Nat
isEven :: Nat -> Bool
isEven Z = True
isEven (S x) = isEven x
e0 = isEven Z -=- True
e1 = isEven (S Z) -=- False
e2 = isEven (S (S Z)) -=- True
e3 = isEven (S (S (S Z))) -=- False
";
    check_table(
        &diagnose(program),
        expect![[r#"
        Of 4 calls with a value, 2 had a wrong one. The cost is 0/4.
        line    wrong       cost  rule
           5      2/2        1/4  isEven (S x) = isEven x
           4      2/2        0/4  isEven Z = True
    "#]],
    );
}
