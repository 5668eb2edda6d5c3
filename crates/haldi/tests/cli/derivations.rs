//! Derivations from papers, as `--steps` tells them.

use expect_test::expect;
use itertools::Itertools;

use crate::sandbox::Sandbox;

fn steps(module: &str, goal: &str, strategy: &str) -> String {
    let sandbox = Sandbox::new("");
    sandbox.write("M.curry", format!("{module}\ndata Nat = Z | S Nat\n"));
    let options = ["--steps", "--strategy", strategy, "--max-steps=1000"];
    sandbox.run(&[&["run", "M", "-e", goal][..], &options].concat()).stdout
}

/// After Escobar's nine rules, of which eight demand the third argument and eight the fifth.
const FIVE_ARGUMENTS: &str = "\
walk x (S y) (S z) w (S h) = walk x y (S z) w h
walk x Z (S z) w (S h) = walk x Z z w h
walk (S x) y Z w (S h) = walk x y Z w h
walk Z (S y) Z w (S h) = walk Z y Z w h
walk Z Z Z Z _ = True
walk (S _) _ Z _ Z = False
walk _ Z (S _) _ Z = False
walk Z (S _) _ Z Z = False
walk _ (S _) (S _) (S _) Z = False
two = S (S Z)";

fn first_natural_steps(goal: &str, count: usize) -> String {
    let goal = format!("{goal} where x, y, w, h free");
    steps(FIVE_ARGUMENTS, &goal, "natural").lines().take(count).map(str::trim).join("\n")
}

#[test]
fn natural_narrowing_reduces_the_most_demanded_argument() {
    expect![[r#"
        1  walk x y «two» w (S Z)
        the rule of `two` (M.curry:10) at position 3"#]]
    .assert_eq(&first_natural_steps("walk x y two w (S Z)", 2));
}

/// The fifth rule does not demand the variable, so it gets a branch of its own.
#[test]
fn natural_narrowing_prefers_a_variable_in_a_tie() {
    expect![[r#"
        choice in `walk x y two w h`: rule 1 of `walk` (M.curry:1) or rule 5 of `walk` (M.curry:5)
        choice in `walk x y two w h`: h = S _ or h = Z"#]]
    .assert_eq(&first_natural_steps("walk x y two w h", 2));
}

/// The last answer is that of Table 4 in López-Fraguas and Sánchez-Hernández. Their `Bind` and
/// `Elim` only rearrange sets, and have no counterpart in a heap.
#[test]
fn a_failure_is_derived_under_a_disequality() {
    let module = "\
import Control.Search.Negation
starts [] _ = True
starts (x : xs) (y : ys) | x =?= y = starts xs ys
surely xs ys = if fails (starts xs ys) then False else True";
    expect![[r#"
           1  «surely xs [y]»
              the rule of `surely` (M.curry:4) at the root
              choice in `fails (starts xs ys)`: xs = [] or xs = _ : _
           2  «starts [] [y]»
              rule 1 of `starts` (M.curry:2), needed by `fails`
        {xs=[], y=y} True
              after a value, back to `fails (starts xs ys)`
           3  «starts (_2:_3) [y]»
              rule 2 of `starts` (M.curry:3), needed by `fails`
              choice in `fails (starts xs ys)`: _2 = y or _2 /= y
           4  «starts (y:_3) [y]»
              rule 2 of `starts` (M.curry:3), needed by `fails`
              choice in `fails (starts xs ys)`: _3 = [] or _3 = _ : _
           5  «starts [y] [y]»
              rule 2 of `starts` (M.curry:3), needed by `fails`
           6  «starts [] []»
              rule 1 of `starts` (M.curry:2), needed by `fails`
        {xs=[y], y=y} True
              after a value, back to `fails (starts xs ys)`
           7  «starts (y:_4:_5) [y]»
              rule 2 of `starts` (M.curry:3), needed by `fails`
              `starts (_4:_5) []` fails: no rule matches
        {xs=y:_a:_b, y=y} False
              after a failure (no rule matches), back to `fails (starts xs ys)`
           8  «starts (_2:_3) [y]»
              rule 2 of `starts` (M.curry:3), needed by `fails`
              `starts (_2:_3) [y]` fails: no guard holds
        {xs=_a:_b, y=y, y /= _a} False
    "#]]
    .assert_eq(&steps(module, "surely xs [y :: Nat] where xs, y free", "needed"));
}

/// After the first example of Nishida, Sakai and Sakabe.
#[test]
fn an_extra_variable_is_bound_by_narrowing() {
    let module = "f x Z = S x\ng x = h x y where y free\nh Z x = f x x";
    expect![[r#"
           1  «g Z»
              the rule of `g` (M.curry:2) at the root
           2  «h Z y_0»
              the rule of `h` (M.curry:3) at the root
           3  «f Z Z»
              the rule of `f` (M.curry:1) at the root, binding y_0 = Z
        S Z
    "#]]
    .assert_eq(&steps(module, "g Z", "needed"));
}
