//! `haldi trace`, and through it the debugger's views.

use expect_test::{Expect, expect};
use serde_json::Value;

use crate::sandbox::Sandbox;

const SAMPLE: &[u8] = include_bytes!("../../../trace/samples/version-1.trace");

/// `qsort` is the example of Alcino Cunha's paper on recursion trees.
const PROGRAM: &str = "
    //- M.curry
    import Control.Search.Unsafe (allValues)

    data Nat = Z | S Nat

    leq :: Nat -> Nat -> Bool
    leq Z     _     = True
    leq (S _) Z     = False
    leq (S x) (S y) = leq x y

    qsort :: [Int] -> [Int]
    qsort []     = []
    qsort (x:xs) = qsort (filter (<= x) xs) ++ [x] ++ qsort (filter (> x) xs)

    isEven :: Nat -> Bool
    isEven Z     = True
    isEven (S n) = if isEven n then False else True

    has :: Int -> [Int] -> Bool
    has x (y:ys) = x == y || has x ys

    fib :: Int -> Int
    fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)

    pick :: [Int] -> Int
    pick (x:_)  = x
    pick (_:xs) = pick xs

    picks :: [Int] -> [Int]
    picks xs = allValues (pick xs)
";

fn record(arguments: &[&str]) -> Sandbox {
    let sandbox = Sandbox::new(PROGRAM);
    let run = sandbox.run(&[&["run", "M.curry", "--record", "t", "-e"], arguments].concat());
    assert!(!matches!(run.code, Some(1 | 2)), "{run}");
    sandbox
}

fn export(sandbox: &Sandbox, options: &str) -> String {
    let run = sandbox
        .run(&["trace", "export", "t"].into_iter().chain(options.split(' ')).collect::<Vec<_>>());
    if run.code == Some(0) { run.stdout } else { run.to_string() }
}

fn json(sandbox: &Sandbox, options: &str) -> Value {
    serde_json::from_str(&export(sandbox, options)).unwrap()
}

/// The numbers of moments depend on the library, so they are left out.
#[track_caller]
fn check(goal: &str, options: &str, expect: Expect) {
    let text = export(&record(&[goal]), options);
    expect.assert_eq(
        &text.lines().flat_map(|it| [it.split("   @").next().unwrap(), "\n"]).collect::<String>(),
    );
}

#[test]
fn the_recursion_tree_of_quicksort() {
    check(
        "qsort [3,2,4,3,1]",
        "--view recursion",
        expect![[r#"
        qsort [3,2,4,3,1]
        └─ qsort [3,2,4,3,1]   = [1,2,3,3,4]   rule 2
           ├─ qsort [2,3,1]   = [1,2,3]   rule 2
           │  ├─ qsort [1]   = [1]   rule 2
           │  │  ├─ qsort []   = []   rule 1
           │  │  └─ qsort []   = []   rule 1
           │  └─ qsort [3]   = [3]   rule 2
           │     ├─ qsort []   = []   rule 1
           │     └─ qsort []   = []   rule 1
           └─ qsort [4]   = [4]   rule 2
              ├─ qsort []   = []   rule 1
              └─ qsort []   = []   rule 1
    "#]],
    );
    check(
        "head (qsort [3,2,4,3,1])",
        "--function qsort",
        expect![[r#"
        head (qsort [3,2,4,3,1])
        └─ qsort [3,2,4,3,1]   = 1:(([] ++ qsort (filter (flip (>) 1) [])) ++ [2] ++ qsort (filter …   rule 2
           ├─ qsort [2,3,1]   = 1:([] ++ qsort (filter (flip (>) 1) [])) ++ [2] ++ qsort (filter …   rule 2
           │  ├─ qsort [1]   = 1:[] ++ qsort (filter (flip (>) 1) [])   rule 2
           │  │  ├─ qsort []   = []   rule 1
           │  │  └─ qsort (filter (flip (>) 1) [])   not demanded
           │  └─ qsort (filter (flip (>) 2) [3,1])   not demanded
           └─ qsort (filter (flip (>) 3) [2,4,3,1])   not demanded
    "#]],
    );
}

#[test]
fn a_recursion_tree_has_conditions_dropped_calls_and_one_branch() {
    check(
        "isEven (S (S Z))",
        "--view recursion",
        expect![[r#"
        isEven (S (S Z))
        └─ isEven (S (S Z))   = True   rule 2
           └─ isEven (S Z)   = False   rule 2
              └─ isEven Z   = True   rule 1
    "#]],
    );
    check(
        "has 2 [1,2,3]",
        "--view recursion",
        expect![[r#"
        has 2 [1,2,3]
        └─ has 2 [1,2,3]   = True   rule 1
           └─ has 2 [2,3]   = True   rule 1
              └─ has 2 [3]   not demanded
    "#]],
    );
    check(
        "pick [1,2]",
        "--view recursion",
        expect![[r#"
        pick [1,2]
        └─ pick [1,2]   = 2   rule 2
           └─ pick [2]   = 2   rule 1
    "#]],
    );
    check(
        "has 2 [1]",
        "--view recursion",
        expect![[r#"
        has 2 [1]
        └─ has 2 [1]   no result yet   rule 1
           └─ has 2 []   no rule has matched
    "#]],
    );
}

#[test]
fn watched_calls_outlive_collections() {
    check(
        "isEven (S Z) || fib 20 == 0",
        "--function isEven",
        expect![[r#"
        isEven (S Z) || fib 20 == 0
        └─ isEven (S Z)   = False   rule 2
           └─ isEven Z   = True   rule 1
    "#]],
    );
}

#[test]
fn search_trees() {
    check(
        "leq x (S Z) where x free",
        "--view search",
        expect![[r#"
        leq x (S Z) where x free   choice in `leq x (S Z)`
        ├─ x = Z   answer {x=Z} True
        └─ x = S _   choice in `leq _1 Z`
           ├─ _1 = Z   answer {x=S Z} True
           └─ _1 = S _   answer {x=S (S _a)} False
    "#]],
    );
    check(
        "head (picks [1]) + (2 ? x) where x free",
        "--view search",
        expect![[r#"
        head (picks [1]) + (2 ? x) where x free   choice in `2 ? x`
        ├─ an encapsulated search   choice in `pick [1]`
        │  ├─ rule 1 of `pick` (M.curry:25)   has a value
        │  └─ rule 2 of `pick` (M.curry:26)   `pick []` fails: no rule matches
        ├─ 2   answer {x=x} 3
        └─ x   suspended
    "#]],
    );
}

#[test]
fn every_order_of_search_has_the_same_tree() {
    let shape = |order| {
        let tree = json(&record(&["pick [fib 17, 2]", "--search", order]), "--format json");
        let node = |it: &Value| it["lines"].to_string();
        tree["nodes"].as_array().unwrap().iter().map(node).collect::<Vec<_>>()
    };
    let depth_first = shape("dfs");
    assert_eq!((depth_first.len(), &shape("bfs"), &shape("fair")), (5, &depth_first, &depth_first));
}

#[test]
fn a_node_leads_to_its_moment_where_the_other_views_agree() {
    let sandbox = record(&["let n = S x; ns = n : ns in (leq n (S Z), head ns) where x free"]);
    let at = &json(&sandbox, "--format json")["nodes"][0]["moment"];
    let views = ["tree", "graph"].map(|view| export(&sandbox, &format!("--view {view} --at {at}")));
    expect![[r#"
        leq x Z   branch on argument 1, which is x   here: it is narrowed to each case
        ├─ Z   rule 1 of `leq` (M.curry:6)
        └─ S _   branch on argument 2
           ├─ Z   rule 2 of `leq` (M.curry:7)
           └─ S _   rule 3 of `leq` (M.curry:8)

        let n = S x; ns = n : ns in (leq n (S Z), head ns) where x free
        ├─ (_,_)
        │  ├─ leq   the redex
        │  │  ├─ #1 = x   free
        │  │  └─ Z
        │  └─ head   unevaluated
        │     └─ #2 = _ : _
        │        ├─ S _
        │        │  └─ #1   shared
        │        └─ #2   cycle
        └─ x =
           └─ #1   shared
    "#]]
    .assert_eq(&views.join("\n"));
}

#[test]
fn an_endless_run_has_bounded_views_that_open_lazily() {
    let sandbox = record(&["let xs = 1 : xs in pick xs", "--max-steps", "100"]);
    let tree = json(&sandbox, "--format json --node 2 --depth 1");
    assert!(tree["notes"][0].as_str().unwrap().contains("limit of 5000 nodes"));
    let nodes = tree["nodes"].as_array().unwrap().iter();
    expect!["2+0 3+0 4+4996 "]
        .assert_eq(&nodes.map(|it| format!("{}+{} ", it["id"], it["closed"])).collect::<String>());
    let profile = export(&sandbox, "--view profile --max-steps 1000");
    assert!(profile.ends_with("where its 1000 steps ran out.\n"), "{profile}");
}

#[test]
fn the_profile() {
    expect![[r#"
        steps   choices  failures
                5         2         1  in all
                2         0         0  pick, rule 1 (M.curry:25)
                2         0         0  pick, rule 2 (M.curry:26)
                1         0         0  <goal>, rule 1 (goal:1)
                0         2         1  pick, matching (M.curry:25)
    "#]]
    .assert_eq(export(&record(&["pick [1,2]"]), "--view profile").trim_start());
    let sandbox = record(&["pick [1,2] + fib 6"]);
    let (totals, file) =
        (json(&sandbox, "--view profile --format json"), json(&sandbox, "--format speedscope"));
    let is_addition = |it: &&Value| it["name"] == "intAdd, built in";
    assert_eq!(totals["rules"].as_array().unwrap().iter().find(is_addition).unwrap()["steps"], 26);
    let frames = file["shared"]["frames"].as_array().unwrap().len();
    for (index, measure) in ["steps", "choices", "failures"].into_iter().enumerate() {
        let profile = &file["profiles"][index];
        let samples: Vec<Vec<usize>> = serde_json::from_value(profile["samples"].clone()).unwrap();
        let weights: Vec<u64> = serde_json::from_value(profile["weights"].clone()).unwrap();
        assert_eq!([&totals[measure], &profile["endValue"]], [weights.iter().sum::<u64>(); 2]);
        assert!(samples.len() == weights.len() && samples.concat().iter().all(|&it| it < frames));
    }
}

#[test]
fn the_page_has_every_view_and_keeps_text_as_text() {
    let sandbox = record(&[r#"("</h1><script>", pick [1])"#]);
    assert_eq!(export(&sandbox, "--format html -o page.html"), "");
    let page = String::from_utf8(sandbox.read("page.html")).unwrap();
    assert_eq!((page.matches("<h2>").count(), page.matches("<svg").count()), (4, 3));
    assert!(page.contains("&lt;/h1&gt;&lt;script&gt;") && !page.contains("<script"));
}

#[test]
fn bad_requests_name_their_cause() {
    let sandbox = record(&["pick [1]"]);
    let requests = [
        "--view tree",
        "--view tree --at 0",
        "--node 9",
        "--function nope",
        "--view profile --format svg",
        "-o t",
    ];
    expect![[r#"
        ! error: the view `tree` needs `--at MOMENT`; the other views list moments after `@`
        exit 2
        ! error: no function with rules is being evaluated at moment 0
        exit 2
        ! error: there is no node 9; this view has 0 to 2
        exit 2
        ! error: `nope` has not been called so far
        exit 2
        ! error: the profile is no picture; try `text`, `json`, `html` or `speedscope`
        exit 2
        ! error: t is a trace, so it is not replaced
        exit 2
    "#]]
    .assert_eq(&requests.map(|options| export(&sandbox, options)).concat());
}

#[test]
fn the_sample_of_version_1_replays_without_its_files_or_effects() {
    let sandbox = Sandbox::new("");
    sandbox.write("t", SAMPLE);
    sandbox.check(
        &["trace", "show", "t"],
        expect![[r#"
        Goal: main
        Options: --search dfs
        Modules: 1, and 1 of the bundled library
          /tmp/sample/Greeting.curry
        Effects: 26
          23 × Prelude.putChar
          1 × Prelude.getLine
          1 × Prelude.writeFile
          1 × Prelude.readFile
        Answers: 0
        Ending: The search is over.
        exit 0
    "#]],
    );
    assert!(
        export(&sandbox, "--function greeting").contains(r#"greeting "Ada"   = "Hello, Ada!""#)
    );
}

#[test]
fn the_sample_of_version_2_replays_its_turns_and_formulas() {
    let sandbox = Sandbox::new("");
    sandbox.write("t", include_bytes!("../../../trace/samples/version-2.trace"));
    let shown = sandbox.run(&["trace", "show", "t"]).stdout;
    assert!(shown.contains("Formula: F value0\nTurns: 14, of threads 0 to 2\n"), "{shown}");
    let verified = sandbox.run(&["verify", "t"]);
    assert!(verified.stdout.starts_with("violated: safe"), "{verified}");
    assert!(verified.stdout.contains("undecided so far: F value0"), "{verified}");
}

#[test]
fn a_trace_that_is_not_whole_says_so() {
    let sandbox = Sandbox::new("");
    sandbox.write("cut", &SAMPLE[..SAMPLE.len() - 1]);
    assert!(sandbox.run(&["trace", "show", "cut"]).stdout.contains("cut short"));
    assert!(sandbox.run(&["trace", "export", "cut"]).stderr.contains("cut short"));
    sandbox.write("damaged", [&SAMPLE[..100], &[!SAMPLE[100]], &SAMPLE[101..]].concat());
    sandbox.write("newer", [&SAMPLE[..8], &[3], &SAMPLE[9..]].concat());
    sandbox.write("text", "main = 1");
    let errors = ["damaged", "newer", "text"].map(|name| {
        let [shown, exported] = ["show", "export"].map(|it| sandbox.run(&["trace", it, name]));
        assert_eq!(shown, exported);
        shown.to_string()
    });
    expect![[r#"
        ! error: cannot open the trace damaged: it is damaged, in the chunk at byte 12
        exit 2
        ! error: cannot open the trace newer: it is in trace format 3, and this Haldi reads up to format 2; upgrade Haldi
        exit 2
        ! error: cannot open the trace text: it is not a trace of Haldi
        exit 2
    "#]].assert_eq(&errors.concat());
}
