use expect_test::{Expect, expect};
use serde_json::{Value, json};

use crate::{Operation, TreeFormat, definitional_tree, find_operation, fixture::Fixture};

fn render(fixture: &str, name: &str, refined: bool, format: TreeFormat) -> String {
    let fixture = Fixture::new(fixture);
    assert_eq!(fixture.errors(), [""; 0]);
    match find_operation(&fixture.db, fixture.files[0], name) {
        Ok(operation) => definitional_tree(&fixture.db, operation, refined, format)
            .unwrap_or_else(|error| format!("{error}\n")),
        Err(error) => format!("{error}\n"),
    }
}

/// The text trees of the `names`, which are separated by spaces.
#[track_caller]
fn check(fixture: &str, names: &str, expected: Expect) {
    let trees = names.split(' ').map(|name| render(fixture, name, false, TreeFormat::Text));
    expected.assert_eq(&trees.collect::<String>());
}

fn json(fixture: &str, refined: bool) -> Value {
    serde_json::from_str(&render(fixture, "f", refined, TreeFormat::Json)).unwrap()
}

fn size(node: &Value) -> usize {
    1 + node["children"].as_array().unwrap().iter().map(size).sum::<usize>()
}

/// Examples 1 and 2 of Julián Iranzo's paper on refined definitional trees.
const LETTERS: &str = "data T = A | B | C\nf A B _ = 1\nf B A C = 2\nf C B _ = 3\n";
const NUMBERS: &str = "data N = Z | S N\nf Z Z = Z\nf (S _) Z = S Z\nf (S x) (S (S y)) = f x y\n";

#[test]
fn refining_makes_eight_or_seven_nodes_five() {
    assert_eq!([false, true].map(|refined| size(&json(LETTERS, refined))), [8, 5]);
    assert_eq!([false, true].map(|refined| size(&json(NUMBERS, refined))), [7, 5]);
    assert_eq!(json(LETTERS, true)["positions"], json!([[1], [2]]));
    assert_eq!(json(LETTERS, true)["children"][1]["positions"], json!([[3]]));
    assert_eq!(json(NUMBERS, true)["children"][2]["positions"], json!([[2, 1]]));
    expect![[r#"
        f x1 x2                   branch on x1, x2
        ├─ f Z Z                  line 2: f Z Z = Z
        ├─ f (S _) Z              line 3: f (S _) Z = S Z
        ├─ f (S x) (S x4)         branch on x4
        │  ├─ f (S x) (S (S y))   line 4: f (S x) (S (S y)) = f x y
        │  └─ f (S _) (S Z)       missing
        └─ f Z (S _)              missing
    "#]]
    .assert_eq(&render(NUMBERS, "f", true, TreeFormat::Text));
}

/// `ins` is example 3 of del Vado Virseda's paper on overlapping definitional trees.
#[test]
fn leaves_of_several_rules_and_or_nodes() {
    check(
        "
        ins x []     zs | zs =:= [x] = True
        ins x (y:ys) zs | zs =:= x:y:ys = True
        ins x (y:ys) zs | ins x ys us =:= True & zs =:= y:us = True where us free
        True <|> _ = True
        _ <|> True = True
        coin = 0
        coin = 1
        ",
        "ins <|> coin",
        expect![[r#"
            ins x x2 zs            branch on x2
            ├─ ins x [] zs         line 1: ins x [] zs | zs =:= [x] = True
            └─ ins x (y : ys) zs   choice of 2 rules
                                   line 2: ins x (y:ys) zs | zs =:= x:y:ys = True
                                   line 3: ins x (y:ys) zs | ins x ys us =:= True & zs =:= y:us = True…
            x1 <|> x2               or
            ├─ x1 <|> _             branch on x1
            │  ├─ True <|> _        line 4: True <|> _ = True
            │  └─ False <|> False   missing
            └─ _ <|> x2             branch on x2
               └─ _ <|> True        line 5: _ <|> True = True
            coin   choice of 2 rules
                   line 6: coin = 0
                   line 7: coin = 1
        "#]],
    );
}

#[test]
fn every_kind_of_pattern() {
    check(
        r#"
        data P = P { x, y :: Int } | Int :+ Int
        newtype N = N Bool
        literals (-1) '\n' = 1
        literals 0 _ = 2
        floats 1 = 1
        floats 1.0 = 2
        string "a" = 1
        record P { y = 0 } = 1
        record whole@(a :+ _) = 2
        late ~(Just a) (_ ++ [b]) c c (N _) (_, N True) = 1
        "#,
        "literals floats string record late",
        expect![[r#"
            literals x1 x2                               branch on x1
            ├─ literals (-1) x2                          branch on x2
            │  ├─ literals (-1) '\n'                     line 3: literals (-1) '\n' = 1
            │  └─ literals (-1) x with x not in {'\n'}   missing
            ├─ literals 0 _                              line 4: literals 0 _ = 2
            └─ literals x _ with x not in {-1, 0}        missing
            floats x1                         branch on x1
            ├─ floats 1.0                     choice of 2 rules
            │                                 line 5: floats 1 = 1
            │                                 line 6: floats 1.0 = 2
            └─ floats x with x not in {1.0}   missing
            string x1                                  branch on x1
            ├─ string (x2 : x3)                        branch on x2
            │  ├─ string ('a' : x3)                    branch on x3
            │  │  ├─ string "a"                        line 7: string "a" = 1
            │  │  └─ string ('a' : _ : _)              missing
            │  └─ string (x : _) with x not in {'a'}   missing
            └─ string []                               missing
            record whole                             branch on whole
            ├─ record (P _ x3)                       branch on x3
            │  ├─ record (P _ 0)                     line 8: record P { y = 0 } = 1
            │  └─ record (P _ x) with x not in {0}   missing
            └─ record (a :+ _)                       line 9: record whole@(a :+ _) = 2
            late _ _ c c' _ x6                     branch on x6
            └─ late _ _ c c' _ (_, x8)             branch on x8
               └─ late _ _ c c' _ (_, N x9)        branch on x9
                  ├─ late _ _ c c' _ (_, N True)   line 10: late ~(Just a) (_ ++ [b]) c c (N _) (_, N True) = 1
                  └─ late _ _ _ _ _ (_, N False)   missing
        "#]],
    );
}

#[test]
fn a_default_rule_is_outside_the_tree() {
    check(
        "f True = 1\nf'default _ = 2\n",
        "f",
        expect![[r#"
        f x1         branch on x1
        ├─ f True    line 1: f True = 1
        └─ f False   missing
        if no rule applies, line 2: f'default _ = 2
    "#]],
    );
}

#[test]
fn finds_local_functions_methods_and_imports() {
    check(
        "
        import Other; data T = A | B
        instance Show T where
          show A = \"a\"
          show B = \"b\"
        sumUp = go 0 where go n [] = n
        count = go True where go True = 1
        --/ Other.curry
        swap (a, b) = (b, a)
        ",
        "show sumUp.go go:6 Other.swap go go:1 sumup A (==) (?) 1:",
        expect![[r#"
            show x1     branch on x1
            ├─ show A   line 3: show A = "a"
            └─ show B   line 4: show B = "b"
            go n x2           branch on x2
            ├─ go n []        line 5: go n [] = n
            └─ go _ (_ : _)   missing
            go x1         branch on x1
            ├─ go True    line 6: go True = 1
            └─ go False   missing
            swap x1          branch on x1
            └─ swap (a, b)   line 1: swap (a, b) = (b, a)
            `go` could be any of these; name one:
              go:5  (local to `sumUp`)
              go:6  (local to `count`)
            no rule of `go` is on line 1; name one of these:
              go:5  (local to `sumUp`)
              go:6  (local to `count`)
            there is no function `sumup`; did you mean `sumUp`?
            `A` is a constructor, so it has no rules
            `==` is a method that no instance here implements, so it has no rules
            `?` is external, so it has no rules and no definitional tree
            there is no function `1:`
        "#]],
    );
}

#[test]
fn the_cursor_names_an_operation_or_is_in_one() {
    let first_line = |text| {
        let fixture = Fixture::new(text);
        let operation = Operation::near(&fixture.db, fixture.position()).unwrap();
        let tree = definitional_tree(&fixture.db, operation, false, TreeFormat::Text).unwrap();
        tree.split("  ").next().unwrap().to_owned()
    };
    assert_eq!(first_line("f x = g$0 x where g y = y"), "g y");
    assert_eq!(first_line("f x = g x$0 where g y = y"), "f x");
}

#[test]
fn json_links_each_node_to_its_source() {
    expect![[r#"
        {
          "function": "f",
          "file": "Main.curry",
          "kind": "branch",
          "positions": [
            [
              2
            ]
          ],
          "variables": [
            "x2"
          ],
          "missing": [
            "f _ False"
          ],
          "pattern": "f _ x2",
          "source": {
            "line": 1,
            "column": 5,
            "endLine": 1,
            "endColumn": 9
          },
          "children": [
            {
              "kind": "leaf",
              "lines": [
                1
              ],
              "rules": [
                {
                  "text": "f _ True = 1",
                  "source": {
                    "line": 1,
                    "column": 1,
                    "endLine": 1,
                    "endColumn": 13
                  }
                }
              ],
              "pattern": "f _ True",
              "source": {
                "line": 1,
                "column": 1,
                "endLine": 1,
                "endColumn": 13
              },
              "children": []
            }
          ]
        }
    "#]]
    .assert_eq(&render("f _ True = 1\n", "f", false, TreeFormat::Json));
}

#[test]
fn text_from_the_file_stays_text() {
    let fixture = "--/ a\"<b>:.curry\nmodule M where\nTrue <&> _ = \"</text>\\\\\\\"&lt;\"\n";
    expect![[r##"
        digraph tree {
          graph [ordering=out, fontname=Courier, label=""];
          node [shape=box, fontname=Courier];
          edge [arrowhead=none];
          n0 [label="x1 <&amp;> _\nbranch on x1", URL="a%22%3Cb%3E%3A.curry#L2", style="rounded,filled,solid", fillcolor="#e8f0fe", color="#3b62a8"];
          n1 [label="True <&amp;> _\nline 2: True <&amp;> _ = \"</text>\\\\\\\"&amp;lt;\"", URL="a%22%3Cb%3E%3A.curry#L2", style="rounded,filled,solid", fillcolor="#e6f4ea", color="#2f7d45"];
          n0 -> n1 [style=solid];
          n2 [label="False <&amp;> _\nmissing", URL="a%22%3Cb%3E%3A.curry#L2", style="rounded,filled,dashed", fillcolor="#ffffff", color="#c0362c"];
          n0 -> n2 [style=dashed];
        }
    "##]].assert_eq(&render(fixture, "<&>", false, TreeFormat::Dot));
    expect![[r##"
        <svg xmlns="http://www.w3.org/2000/svg" width="480" height="160" viewBox="0 0 480 160" font-family="monospace" font-size="13">
        <title>The definitional tree of &lt;&amp;&gt;</title>
        <rect width="480" height="160" fill="white"/>
        <a href="a%22%3Cb%3E%3A.curry#L2">
          <rect x="182" y="16" width="116" height="46" rx="6" fill="#e8f0fe" stroke="#3b62a8"/>
          <text x="240" y="34" text-anchor="middle" font-weight="bold">x1 &lt;&amp;&gt; _</text>
          <text x="240" y="52" text-anchor="middle">branch on x1</text>
        </a>
        <path d="M240 62V80H178V98" fill="none" stroke="gray"/>
        <a href="a%22%3Cb%3E%3A.curry#L2">
          <rect x="16" y="98" width="324" height="46" rx="6" fill="#e6f4ea" stroke="#2f7d45"/>
          <text x="178" y="116" text-anchor="middle" font-weight="bold">True &lt;&amp;&gt; _</text>
          <text x="178" y="134" text-anchor="middle">line 2: True &lt;&amp;&gt; _ = "&lt;/text&gt;\\\"&amp;lt;"</text>
        </a>
        <path d="M240 62V80H410V98" fill="none" stroke="gray" stroke-dasharray="5 3"/>
        <a href="a%22%3Cb%3E%3A.curry#L2">
          <rect x="356" y="98" width="108" height="46" rx="6" fill="#ffffff" stroke="#c0362c" stroke-dasharray="5 3"/>
          <text x="410" y="116" text-anchor="middle" font-weight="bold">False &lt;&amp;&gt; _</text>
          <text x="410" y="134" text-anchor="middle">missing</text>
        </a>
        </svg>
    "##]].assert_eq(&render(fixture, "<&>", false, TreeFormat::Svg));
}

#[test]
fn a_very_deep_tree_is_cut() {
    let tree = render(&format!("f \"{}\" = 1", "a".repeat(5_000)), "f", false, TreeFormat::Text);
    assert!(tree.contains("9745 deeper nodes are not shown"));
    assert!(tree.ends_with("more cases may be missing\n"));
}
