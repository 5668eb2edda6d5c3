//! Generated modules of any size. The `main` of each gives that size.

pub(super) struct Input {
    pub(super) name: &'static str,
    pub(super) size: usize,
    pub(super) module: fn(usize) -> String,
}

pub(super) const INPUTS: &[Input] = &[
    Input {
        name: "list elements",
        size: 50_000,
        module: |n| main(&format!("length [0{} :: Int]", each(n - 1, |i| format!(", {i}")))),
    },
    Input {
        name: "operators in a chain",
        size: 50_000,
        module: |n| main(&format!("0{}", " + 1".repeat(n))),
    },
    Input {
        name: "list cells in a chain",
        size: 50_000,
        module: |n| main(&format!("length ({}[])", "'x' : ".repeat(n))),
    },
    Input {
        name: "statements in a do block",
        size: 5_000,
        module: |n| {
            let statements = each(n, |i| format!("  x{i} <- return (x{} + 1)\n", i - 1));
            format!("main :: IO Int\nmain = do\n  let x0 = 0\n{statements}  return x{n}\n")
        },
    },
    Input {
        name: "rules of one function",
        size: 5_000,
        module: |n| {
            let rules = each(n, |i| format!("f {i} = {i}\n"));
            main(&format!("f {n}")) + "f :: Int -> Int\n" + &rules
        },
    },
    Input {
        name: "rules on strings",
        size: 5_000,
        module: |n| {
            let rules = each(n, |i| format!("f \"key{i}\" = {i}\n"));
            main(&format!("f \"key{n}\"")) + "f :: String -> Int\n" + &rules
        },
    },
    Input {
        name: "case alternatives",
        size: 5_000,
        module: |n| main(&format!("case {n} of\n{}", each(n, |i| format!("  {i} -> {i}\n")))),
    },
    Input {
        name: "constructors",
        size: 5_000,
        module: |n| {
            let constructors = each(n, |i| format!("  | C{i}\n"));
            let data = format!("data T = C0\n{constructors}  deriving (Eq, Ord, Show, Enum)\n");
            main(&format!("if C1 < C2 && C1 /= C2 then fromEnum C{n} else 0")) + &data
        },
    },
    Input {
        name: "functions with signatures",
        size: 20_000,
        module: |n| chain(n, |i| format!("f{i} :: Int -> Int\n")),
    },
    Input { name: "functions without", size: 20_000, module: |n| chain(n, |_| String::new()) },
    Input {
        name: "functions with warnings",
        size: 20_000,
        module: |n| main(&n.to_string()) + &each(n, |i| format!("f{i} unused = ()\n")),
    },
    Input {
        name: "local definitions",
        size: 5_000,
        module: |n| {
            let locals = each(n, |i| format!("  x{i} = x{} + 1\n", i - 1));
            main(&format!("x{n}\n where\n  x0 = 0\n{locals}"))
        },
    },
    Input {
        name: "nested brackets",
        size: 990,
        module: |n| main(&format!("{}0{}", "(1 + ".repeat(n), ")".repeat(n))),
    },
    Input {
        name: "nested lets",
        size: 490,
        module: |n| {
            let lets = each(n, |i| format!("let x{i} = x{} + 1 in ", i - 1));
            main(&format!("let x0 = 0 in {lets}x{n}"))
        },
    },
];

fn main(body: &str) -> String {
    format!("main :: Int\nmain = {body}\n")
}

fn each(count: usize, piece: impl Fn(usize) -> String) -> String {
    (1..=count).map(piece).collect()
}

/// Functions that each call the one before.
fn chain(count: usize, signature: impl Fn(usize) -> String) -> String {
    let functions = each(count, |i| format!("{}f{i} x = f{} (x + 1)\n", signature(i), i - 1));
    main(&format!("f{count} 0")) + "f0 :: Int -> Int\nf0 x = x\n" + &functions
}
