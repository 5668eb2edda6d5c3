//! What an edit costs, and that it gives what a fresh start would.

use std::{
    fmt::Write,
    sync::{Arc, Mutex},
};

use haldi_semantics::{
    Database, Value, file_diagnostics, module_items, occurrences, types::value_scheme,
};
use itertools::Itertools;

use crate::fixture::{Fixture, render};

const MAIN: &str = "\
module Main (module Main, module Shapes) where
import Shapes
import qualified Data.Maybe as M

infixr 5 +++

class Sized a where
  size :: a -> Int
  size _ = 1

instance Sized Shape where
  size (Circle r) = r
  size s@Square {} = side s

(+++) :: [a] -> [a] -> [a]
[] +++ ys = ys
(x:xs) +++ ys = x : xs +++ ys

total shapes = foldr (+) 0 [size s | s <- shapes +++ [unit]]

lastOf :: Data a => [a] -> a
lastOf (_ +++ [x]) = x

half :: Int -> Int
half n | double x =:= n = x
  where x free

main :: IO ()
main = do
  let shown = case M.fromMaybe unit Nothing of
        Circle 0 -> \"dot\"
        other -> show (total [other])
  putStrLn shown
";

const SHAPES: &str = "\
module Shapes (Shape(..), unit, double) where

data Shape = Circle Int | Square { side :: Int } deriving Eq
type Pair a = (a, a)

unit = Square { side = 1 }

double :: Num a => a -> a
double x = fst p + snd p where p = (x, x)
";

/// A fixture that knows which queries ran.
struct Observed {
    fixture: Fixture,
    log: Arc<Mutex<Vec<String>>>,
}

impl Observed {
    fn new(text: &str) -> Self {
        let log = Arc::<Mutex<Vec<String>>>::default();
        let shared = log.clone();
        let db = Database::observed(move |event| {
            if let salsa::EventKind::WillExecute { database_key } = event.kind {
                let call = format!("{database_key:?}");
                shared.lock().unwrap().push(call.split('(').next().unwrap().to_owned());
            }
        });
        let observed = Observed { fixture: Fixture::in_database(db, text), log };
        observed.fixture.diagnostics();
        observed
    }

    fn edit(&mut self, old: &str, new: &str) {
        assert!(self.fixture.text().contains(old));
        let text = self.fixture.text().replacen(old, new, 1);
        self.log.lock().unwrap().clear();
        self.fixture.set_text(self.fixture.main, &text);
        self.fixture.diagnostics();
    }

    fn runs<const N: usize>(&self, queries: [&str; N]) -> [usize; N] {
        let log = self.log.lock().unwrap();
        queries.map(|query| log.iter().filter(|it| *it == query).count())
    }
}

fn program() -> Observed {
    Observed::new(&format!("{MAIN}--- Shapes.curry\n{SHAPES}"))
}

#[test]
fn an_edit_in_a_body_lowers_and_infers_that_body_alone() {
    let queries = ["lower_body", "infer_function", "lower_signature", "lower_instance"];
    let mut program = program();
    program.edit("double x =:= n", "n =:= double x");
    assert_eq!(program.runs(queries), [1, 1, 0, 0]);
    program.edit("n =:= double x", "n =:= (double x");
    assert_eq!(program.runs(["lower_body", "lower_signature", "lower_instance"]), [1, 0, 0]);
}

#[test]
fn moving_code_lowers_nothing_and_a_comment_infers_nothing() {
    let mut program = program();
    program.edit("infixr", "-- Appends.\n\ninfixr");
    assert_eq!(program.runs(["lower_body", "infer_function"]), [0, 0]);
    program.edit("half n |", "half n {- even -} |");
    assert_eq!(program.runs(["lower_body", "infer_function"]), [1, 0]);
}

#[test]
fn a_new_function_is_the_only_one_lowered_and_inferred() {
    let mut program = program();
    program.edit("half ::", "third :: ()\nthird = ()\n\nhalf ::");
    assert_eq!(program.runs(["lower_body", "lower_signature", "infer_function"]), [1, 1, 1]);
}

#[test]
fn checking_a_module_lowers_no_body_of_the_prelude() {
    let program = Observed::new("main :: IO ()\nmain = print (map (+ 1) [1, 2 :: Int])");
    assert_eq!(program.runs(["lower_body"]), [1]);
}

/// Each of `M1` to `M9` imports the next. Only the last has a type, and `M5` has `extra`.
fn chain(main: &str, extra: &str) -> Observed {
    let link = |n| {
        let extra = if n == 5 { extra } else { "" };
        format!("--- M{n}.curry\nmodule M{n} (module M{0}) where\nimport M{0}\n{extra}\n", n + 1)
    };
    let links: String = (1..9).map(link).collect();
    Observed::new(&format!("import M1\n{main}\n{links}--- M9.curry\ndata T a = T a deriving Eq"))
}

#[test]
fn distant_imports_are_parsed_only_for_instances_that_may_matter() {
    let parses = |extra: &str| {
        let link = |n| {
            let extra = if n == 5 { extra } else { "" };
            format!("--- M{n}.curry\nimport M{}\ndata T{n} = T{n} deriving Eq\n{extra}\n", n + 1)
        };
        let links: String = (1..20).map(link).collect();
        let program = Observed::new(&format!("import M1\nsame :: Bool\nsame = T1 == T1\n{links}"));
        program.runs(["parse"])[0]
    };
    // The Prelude, `Main`, `M1`, and `M2` for the scope of that.
    assert_eq!([parses(""), parses("instance Show T5")], [4, 4]);
    // And `M5` with `M6`.
    assert_eq!(parses("instance Eq (T5 -> a)"), 6);
}

#[test]
fn instances_are_seen_and_clash_across_any_distance() {
    let errors = |main, extra| {
        let program = chain(main, extra).fixture;
        let all = file_diagnostics(&program.db, program.main).iter().filter(|it| it.is_error());
        all.map(|it| &it.message).join("; ")
    };
    let (show, repeated) = ("instance Show (T a)", "there is already such an instance of");
    assert_eq!(errors("x = T 'a' == T 'b'", ""), "");
    assert_eq!(errors("x = show (T 'a')", ""), "there is no instance `Show (T Char)`");
    assert_eq!(errors("x = show (T 'a')", show), "");
    assert_eq!(errors("x = show (T 'a')", "instance Show T"), "");
    assert_eq!(errors("x = show not", "instance Show (a -> b)"), "");
    assert_eq!(errors("x = T 'a' == T 'b'", "instance Eq (T a)"), "");
    assert_eq!(errors("instance Show (T b)", show), format!("{repeated} `Show`"));
    assert_eq!(errors("instance Eq (T b)", ""), format!("{repeated} `Eq`"));
}

/// All that analysis says of the two modules, as text.
fn analysis(fixture: &mut Fixture) -> String {
    let mut out = String::new();
    for module in ["Main", "Shapes"] {
        let file = fixture.module(module).unwrap();
        let db = &fixture.db;
        out += &render(file.text(db), file_diagnostics(db, file));
        for &function in &module_items(db, file).functions {
            let scheme = value_scheme(db, Value::Function(function));
            writeln!(out, "{} :: {}", function.name(db), scheme.display(db)).unwrap();
        }
        for it in occurrences(db, file) {
            let site = haldi_semantics::definition_site(db, it.definition).map(|site| site.name);
            writeln!(out, "{:?} {:?} {} {site:?}", it.range, it.role, it.definition.name(db))
                .unwrap();
        }
    }
    out
}

/// Changes a word or a line, in the ways that people do.
fn edit_at_random(text: &str, random: &mut fastrand::Rng) -> String {
    const SNIPPETS: [&str; 16] = [
        "(",
        ")",
        " = ",
        " where ",
        " free",
        "_",
        " -> ",
        ",",
        " | ",
        "import Main\n",
        "data Shape\n",
        "unit",
        " :: ",
        "'default",
        " `double` ",
        "{-# OPTIONS_FRONTEND -Wall #-}\n",
    ];
    let mut pieces: Vec<&str> = match random.bool() {
        true => text.split_inclusive('\n').collect(),
        false => text.split_inclusive([' ', '\n', '(', ')']).collect(),
    };
    pieces.push("");
    let (at, other) = (random.usize(..pieces.len()), random.usize(..pieces.len()));
    match random.u8(..5) {
        0 => _ = pieces.remove(at),
        1 => pieces.swap(at, other),
        2 => pieces[at] = pieces[other],
        3 => pieces.insert(at, pieces[other]),
        _ => pieces.insert(at, SNIPPETS[random.usize(..SNIPPETS.len())]),
    }
    pieces.into_iter().join("")
}

#[test]
fn analysis_after_random_edits_equals_analysis_from_scratch() {
    const PATHS: [&str; 2] = ["Main.curry", "Shapes.curry"];
    let originals = [MAIN, SHAPES].map(str::to_owned);
    let mut edited = Fixture::new("").start_over(PATHS.into_iter().zip(originals.clone()));
    let mut fresh = Fixture::new("");
    assert!(!edited.diagnostics().iter().any(|it| it.is_error()));

    let mut random = fastrand::Rng::with_seed(0x6375_7272);
    let mut texts = originals.clone();
    for step in 0..200 {
        let index = usize::from(random.u8(..3) == 0);
        // Going back now and then keeps most of the program well formed.
        texts[index] = match random.u8(..4) {
            0 => originals[index].clone(),
            _ => edit_at_random(&texts[index], &mut random),
        };
        let file = edited.module(["Main", "Shapes"][index]).unwrap();
        edited.set_text(file, &texts[index]);
        fresh = fresh.start_over(PATHS.into_iter().zip(texts.clone()));
        assert_eq!(
            analysis(&mut edited),
            analysis(&mut fresh),
            "step {step}:\n{}",
            texts.join("---\n")
        );
    }
}
