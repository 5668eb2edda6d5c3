//! All search orders give the same answers, on random programs that terminate.
//!
//! A function calls only earlier ones, or itself on a part of its first argument. Free variables
//! are Boolean, so narrowing them ends too.

use fastrand::Rng;

use crate::sandbox::{Sandbox, finish};

const PROGRAMS: u64 = 20;
const FUNCTIONS: usize = 4;
const GOALS: usize = 6;
const ORDERS: [&str; 3] = ["dfs", "bfs", "fair"];

const PREAMBLE: &str = "\
import Control.Search.SetFunctions
data T = A | B | U T | P T T
pick :: Bool -> T -> T -> T
pick True x _ = x
pick False _ y = y
emptiness :: Values T -> T
emptiness values = if isEmpty values then A else B
";

struct Generator {
    rng: Rng,
    /// How many functions may be called.
    functions: usize,
    fresh: usize,
}

impl Generator {
    fn function(&mut self) -> String {
        let name = format!("f{}", self.functions);
        let mut text = format!("{name} :: Bool -> T -> T -> T\n");
        for _ in 0..self.rng.usize(2..=4) {
            let shapes = [("x", "x"), ("x", "x"), ("A", "A"), ("(U x)", "x"), ("(P x _)", "x")];
            let (pattern, part) = shapes[self.rng.usize(..shapes.len())];
            let mut terms = vec![part.to_owned(), "y".to_owned()];
            if pattern.starts_with('(') {
                terms.push(format!("({name} b x y)"));
            }
            let guard = match self.rng.usize(..6) {
                0 => format!("| {} =:= {} ", self.term(1, &terms), self.term(1, &terms)),
                1 => "| solve b ".to_owned(),
                _ => String::new(),
            };
            text += &format!("{name} b {pattern} y {guard}= {}\n", self.term(2, &terms));
        }
        self.functions += 1;
        text
    }

    /// An expression of type `T`, which may use `terms` and the Boolean `b`.
    fn term(&mut self, depth: u32, terms: &[String]) -> String {
        if depth == 0 {
            let at = self.rng.usize(..terms.len() + 2);
            return terms.get(at).cloned().unwrap_or_else(|| ["A", "B"][at - terms.len()].into());
        }
        let (x, y) = (self.term(depth - 1, terms), self.term(depth - 1, terms));
        let callee = self.rng.choice(0..self.functions);
        match (self.rng.usize(..12), callee) {
            (0, _) => format!("(U {x})"),
            (1, _) => format!("(P {x} {y})"),
            (2, _) => format!("(pick b {x} {y})"),
            (3, _) => format!("(pick _ {x} {y})"),
            (4, _) => format!("(case {x} of {{ A -> failed; _ -> {y} }})"),
            (5, _) => format!("(({x} =:= {y} & solve (b || not b)) &> A ? {y})"),
            (6, _) => {
                self.fresh += 1;
                let shared = format!("s{}", self.fresh);
                let body = self.term(depth - 1, &[shared.clone(), shared.clone(), y]);
                format!("(let {shared} = {x} in P {shared} {body})")
            }
            (7, Some(callee)) => format!("(emptiness (set2 (f{callee} True) {x} {y}))"),
            (8..=10, Some(callee)) => format!("(f{callee} b {x} {y})"),
            _ => format!("({x} ? {y})"),
        }
    }
}

#[test]
fn all_orders_give_the_same_answers() {
    let mut choosing_goals = 0;
    for seed in 0..PROGRAMS {
        let mut generator = Generator { rng: Rng::with_seed(seed), functions: 0, fresh: 0 };
        let functions: String = (0..FUNCTIONS).map(|_| generator.function()).collect();
        let goals: Vec<_> = (0..GOALS).map(|_| generator.term(2, &[])).collect();

        let sandbox = Sandbox::new("");
        sandbox.write("Random.curry", format!("{PREAMBLE}{functions}"));
        let in_each_order = |goal: &String| {
            ORDERS
                .map(|order| format!(":set {order}\n{goal} where b :: Bool; b free\n'|'\n"))
                .concat()
        };
        let script: String = goals.iter().map(in_each_order).collect();
        let found = finish(&mut sandbox.command(&["repl", "Random.curry"]), &script);
        assert!(!found.stderr.contains("error"), "seed {seed}:\n{functions}\n{}", found.stderr);

        let sorted = |answers| itertools::sorted(str::lines(answers)).collect::<Vec<_>>();
        let results: Vec<_> = found.stdout.split_terminator("'|'\n").map(sorted).collect();
        assert_eq!(results.len(), GOALS * ORDERS.len(), "seed {seed}: {found}");
        for (goal, answers) in goals.iter().zip(results.chunks(ORDERS.len())) {
            let agree = answers.iter().all(|it| *it == answers[0]);
            assert!(agree, "seed {seed}:\n{functions}\n{goal}\n{answers:#?}");
            choosing_goals += usize::from(answers[0].len() > 1);
        }
    }
    assert!(choosing_goals > PROGRAMS as usize * GOALS / 3, "only {choosing_goals} goals chose");
}
