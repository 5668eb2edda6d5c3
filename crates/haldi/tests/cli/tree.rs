//! `haldi tree`, and that the editor's view of narrowing agrees with the machine.

use expect_test::expect;
use haldi_ide::{FileRange, Workbench, apply_edits, refactorings};
use haldi_project::{Settings, Workspace};
use haldi_semantics::Database;
use itertools::Itertools;
use serde_json::Value;
use text_size::{TextRange, TextSize};

use crate::sandbox::Sandbox;

#[test]
fn prints_a_tree_or_says_why_not() {
    let sandbox = Sandbox::new(
        "
        //- M.curry
        both True True = True
        //- Broken.curry
        f = g
        ",
    );
    sandbox.check(
        &["tree", "M.curry", "both", "--refined"],
        expect![[r#"
            both x1 x2           branch on x1, x2
            ├─ both True True    line 1: both True True = True
            ├─ both False _      missing
            └─ both True False   missing
            exit 0
        "#]],
    );
    sandbox.check(
        &["tree", "M.curry", "boht"],
        expect![[r#"
            ! error: in M.curry, there is no function `boht`; did you mean `both`?
            exit 2
        "#]],
    );
    assert_eq!(sandbox.run(&["tree", "Broken.curry", "f"]).code, Some(1));
    assert_eq!(sandbox.run(&["tree", "Absent.curry", "f"]).code, Some(2));
    for (format, start) in [("dot", "digraph"), ("svg", "<svg")] {
        let picture = sandbox.run(&["tree", "M.curry", "both", "--format", format]).stdout;
        assert!(picture.starts_with(start));
    }
}

/// Each rule gives its own line, so the answers for free arguments list the leaves that were met.
#[test]
fn the_machine_meets_the_leaves_in_the_order_shown() {
    fn leaves(node: &Value) -> Vec<String> {
        let lines = node["lines"].as_array().into_iter().flatten().map(Value::to_string);
        lines.chain(node["children"].as_array().unwrap().iter().flat_map(leaves)).collect()
    }
    let first = ["_", "[]", "[_]", "(True : _)", "~[_]", "[False, _]"];
    let second = ["_", "(N _)", "(N 0)", "(N 1)"];
    let third = ["_", "Nothing", "(Just _)", "(Just \"a\")", "(Just ('a' : _))"];
    for seed in 0..4 {
        let mut random = fastrand::Rng::with_seed(seed);
        let rules = (1..=12).map(|line| {
            let patterns = [&first[..], &second, &third].map(|it| it[random.usize(..it.len())]);
            format!("f {} = {line}\n", patterns.join(" "))
        });
        let declarations = "f :: [Bool] -> N -> Maybe String -> Int\nnewtype N = N Int\n";
        let sandbox = Sandbox::new("");
        sandbox.write("M.curry", rules.collect::<String>() + declarations);
        let tree = sandbox.run(&["tree", "M.curry", "f", "--format", "json"]).stdout;
        let answers = sandbox.run(&["run", "M.curry", "-e", "f _ _ _"]).stdout;
        assert_eq!(answers.lines().collect_vec(), leaves(&serde_json::from_str(&tree).unwrap()));
    }
}

const CHOICES: &str = "\
data Nat = Z | S Nat
add Z y = y
add (S x) y = S (add x y)
coin = Z
coin = S Z
double x = add x x
adder n = \\m -> add n m
twice x = [double x, add coin coin]
main = (double coin, twice (S coin), map (adder coin) [Z, Z])
";

#[test]
fn refactorings_keep_call_time_choice() {
    let answers = |text: &str| {
        let sandbox = Sandbox::new("");
        sandbox.write("M.curry", text);
        sandbox.run(&["run", "M.curry"]).stdout.lines().map(str::to_owned).sorted().collect_vec()
    };
    let expected = answers(CHOICES);
    assert_eq!(expected.len(), 32);

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("M.curry");
    let mut db = Database::default();
    let mut workspace = Workspace::new(&mut db, Settings::default());
    let (workbench, mut random) = (Workbench::default(), fastrand::Rng::with_seed(1));
    let (mut text, mut applied) = (CHOICES.to_owned(), Vec::new());
    for round in 1..=120 {
        std::fs::write(&path, &text).unwrap();
        workspace.paths_changed(&mut db, std::slice::from_ref(&path));
        let file = workspace.open(&mut db, &path).unwrap();
        // A cursor, or all from a bracket to the next closing one.
        let start = random.usize(..text.len());
        let length = text[start..].find(')').filter(|_| text[start..].starts_with('('));
        let length = TextSize::new(length.map_or(0, |it| it as u32 + 1));
        let range = TextRange::at(TextSize::new(start as u32), length);
        let mut offered = refactorings(&db, FileRange { file, range }, &workbench);
        offered.retain(|fix| !fix.title.contains("stricter"));
        let edits = random.choice(offered).map_or(Vec::new(), |fix| {
            applied.extend(fix.title.split(' ').next().map(str::to_owned));
            fix.edits
        });
        text = apply_edits(&text, &edits);
        if round % 15 == 0 {
            assert_eq!(answers(&text), expected, "{text}");
            text = CHOICES.to_owned();
        }
    }
    assert!(applied.iter().unique().count() >= 3, "{applied:?}");
}
