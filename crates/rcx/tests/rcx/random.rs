//! Seeded random robots. `HALDI_SEEDS=FROM..TO` tries others.

use std::ops::Range;

use fastrand::Rng;
use haldi_rcx::Ending;
use itertools::Itertools;

use crate::fixture::Bench;

const SEEDS: u64 = 16;
const PROCESSES: usize = 3;
const FUNCTIONS: usize = 2;

const COMMON: &str = "
data Side = L | R deriving (Eq, Ord)
data Msg = Level Int | Tap Side | Turn Int Bool deriving Eq
data St = Idle | Busy Int | Facing Side (Maybe Int) deriving Eq
type P = Process Msg RobotCmd St

class Weighed a where
  weight :: a -> Int
instance Weighed Side where
  weight L = 3
  weight R = 8
instance Weighed Msg where
  weight (Level n) = n
  weight (Tap side) = weight side
  weight (Turn n b) = if b then n else 1
instance Weighed a => Weighed (Maybe a) where
  weight = maybe 0 weight

times :: Int -> (a -> a) -> a -> a
times n f x = if n <= 0 then x else times (n - 1) f (f x)
";

pub(crate) fn seeds(count: u64) -> Range<u64> {
    let Ok(range) = std::env::var("HALDI_SEEDS") else { return 0..count };
    let (from, to) = range.split_once("..").unwrap();
    from.parse().unwrap()..to.parse().unwrap()
}

/// A program and a script for it.
pub(crate) fn robot(seed: u64) -> (String, String) {
    let mut writer = Writer { rng: Rng::with_seed(seed), numbers: Vec::new(), functions: 0 };
    (writer.program(), writer.script())
}

struct Writer {
    rng: Rng,
    /// The expressions of type `Int` that are in scope.
    numbers: Vec<String>,
    /// How many functions may be called.
    functions: usize,
}

impl Writer {
    fn pick(&mut self, options: &[&'static str]) -> &'static str {
        options[self.rng.usize(..options.len())]
    }

    /// Replaces `#` with a number, `?` with a truth value, `%` with a side, `@` with a message,
    /// `~` with a state, and `^` with a small literal.
    fn one_of(&mut self, templates: &[&'static str], depth: u32) -> String {
        let (template, depth) = (self.pick(templates), depth.saturating_sub(1));
        let fill = |mark| match mark {
            '#' => self.number(depth),
            '?' => self.truth(depth),
            '%' if depth == 0 => self.pick(&["L", "R"]).to_owned(),
            '%' => self.one_of(&["L", "R", "(if ? then L else R)"], depth),
            '@' => self.one_of(&["(Level #)", "(Tap %)", "(Turn # ?)"], depth + 1),
            '~' => self.one_of(
                &["Idle", "(Busy (# `mod` 50))", "(Facing % (Just ^))", "(Facing % Nothing)"],
                depth + 1,
            ),
            '^' => self.rng.u8(1..10).to_string(),
            _ => mark.to_string(),
        };
        template.chars().map(fill).collect()
    }

    fn number(&mut self, depth: u32) -> String {
        if depth == 0 || self.rng.u8(..5) == 0 {
            let variable = self.rng.choice(&self.numbers).filter(|_| self.rng.u8(..4) > 0);
            return variable.cloned().unwrap_or_else(|| self.rng.u8(..40).to_string());
        }
        if self.functions > 0 && self.rng.u8(..6) == 0 {
            let function = self.rng.usize(..self.functions);
            return format!("(f{function} {})", self.one_of(&["# #"], depth));
        }
        let templates = [
            "(# + #)",
            "(# - #)",
            "(# `rem` 90 * ^)",
            "(# `div` ^)",
            "(# `mod` (abs # + 1))",
            "(# `quot` negate ^)",
            "(max # #)",
            "(if ? then # else #)",
            "(weight @)",
            "(weight (if ? then Just % else Nothing))",
            "(times (# `mod` 4) (+ #) #)",
            "(sum (map (+ #) [#, #]))",
            "(length (filter (> #) [#, #]))",
            "(fst (#, # `div` 0))",
            "((if ? then (+ #) else negate) #)",
            "(let twice = # in twice + twice)",
            "(case (# `mod` 3, ?) of { (0, True) -> #; (k, _) | k > 1 -> #; _ -> ^ })",
            "(case ~ of { Busy k -> k; Facing _ (Just k) -> k + #; _ -> # })",
        ];
        self.one_of(&templates, depth)
    }

    fn truth(&mut self, depth: u32) -> String {
        let simple = ["(# < #)", "(# /= #)", "(# >= #)", "(even #)"];
        let compound =
            ["(? && ?)", "(? || ?)", "(not ?)", "(@ == @)", "(% <= %)", "(# `elem` [#, ^])"];
        if depth == 0 || self.rng.bool() {
            self.one_of(&simple, depth)
        } else {
            self.one_of(&compound, depth)
        }
    }

    fn actions(&mut self) -> Vec<String> {
        let templates = [
            "Send (MotorSpeed Out_A (# `mod` 256))",
            "Send (MotorSpeed Out_B #)",
            "Send (MotorDir (if ? then Out_A else Out_C) Fwd)",
            "Send (MotorDir Out_B (if ? then Rev else Brake))",
            "Set ~",
            "Deq @",
        ];
        (0..self.rng.u8(1..4)).map(|_| self.one_of(&templates, 3)).collect()
    }

    /// An expression that calls no named process, and so comes to an end.
    fn episode(&mut self, depth: u32) -> String {
        match self.rng.u8(..if depth == 0 { 4 } else { 8 }) {
            0 => self.one_of(&["wait (# `mod` 20)", "Terminate"], 2),
            1 | 2 => format!("atomic [{}]", self.actions().join(", ")),
            3 => "(Proc (\\(m : _) _ -> [Deq m] |> Terminate) <+> wait 9)".to_owned(),
            choice => {
                let (left, right) = (self.episode(depth - 1), self.episode(depth - 1));
                match choice {
                    4 => format!("(if {} then {left} else {right})", self.truth(1)),
                    _ => format!("({left} {} {right})", self.pick(&[">>>", "<|>", "<+>"])),
                }
            }
        }
    }

    fn call(&mut self) -> String {
        format!("Proc (p{} {})", self.rng.usize(..PROCESSES), self.one_of(&["(# `mod` 99)"], 2))
    }

    fn rule(&mut self, process: usize, is_last: bool) -> String {
        let mailboxes = [
            ("_", "", "[]"),
            ("(Level a : _)", "a", "[Deq (Level a)]"),
            ("(m : _)", "(weight m)", "[Deq m]"),
            ("(_ : m@(Turn a _) : _)", "a", "[Deq m]"),
            ("ms", "(sum (map weight ms))", "[]"),
            ("ms@(_ : _)", "(length ms)", "map Deq ms"),
            ("ms", "(length (filter (== Tap L) ms))", "[Deq (Tap L)]"),
        ];
        let states = [("_", ""), ("Idle", ""), ("(Busy b)", "b"), ("(Facing s _)", "(weight s)")];
        let (mailbox, mail, take) = mailboxes[if is_last { 2 } else { self.rng.usize(..7) }];
        let (state, held) = states[if is_last { 0 } else { self.rng.usize(..4) }];
        self.numbers =
            ["n", mail, held].into_iter().filter(|it| !it.is_empty()).map_into().collect();
        let guard = if is_last { String::new() } else { format!("| {} ", self.truth(2)) };
        let actions = self.actions();
        let next = match self.rng.u8(..3) {
            0 => format!("({} <+> wait 15 >>> {})", self.call(), self.call()),
            _ => self.call(),
        };
        let (actions, episode) = (actions.join(", "), self.episode(2));
        format!(
            "p{process} n {mailbox} {state} {guard}= [{actions}] ++ {take} |> {episode} >>> wait 3 >>> {next}\n"
        )
    }

    fn program(&mut self) -> String {
        let mut text = COMMON.to_owned();
        text += &self.one_of(
            &["sensors = [(In_1, TouchSensor [OnPress (Tap L), OnRelease (Tap R)]), \
               (In_2, LightSensor [OverThresh 4^ Level, UnderThresh 3^ (Level . (+ ^))]), \
               (In_3, RotationSensor [OnChange (\\n -> Turn n (n > ^))])]\n"],
            0,
        );
        for function in 0..FUNCTIONS {
            self.numbers = vec!["x".to_owned(), "y".to_owned()];
            let body = self.one_of(&["| ? = # `mod` 200 | otherwise = # `rem` 100"], 3);
            text += &format!("f{function} :: Int -> Int -> Int\nf{function} x y {body}\n");
            self.functions += 1;
        }
        for process in 0..PROCESSES {
            text += &format!("p{process} :: Int -> P\n");
            let rules = self.rng.u8(1..4);
            (1..=rules).for_each(|rule| text += &self.rule(process, rule == rules));
        }
        self.numbers.clear();
        let start = self.pick(&["", "Set Idle", "Set (Busy 5)"]);
        text + &format!("go :: P\ngo _ _ = [{start}] |> {} <|> {}\n", self.call(), self.call())
    }

    fn script(&mut self) -> String {
        let (mut time, mut text) = (0, String::new());
        for _ in 0..40 {
            time += self.rng.u32(..12);
            let port = self.rng.usize(..3);
            text += &format!(
                "{time} In_{} {}\n",
                port + 1,
                self.rng.i16([0..2, 0..100, -60..60][port].clone())
            );
        }
        text + &format!("{} end\n", time + 50)
    }
}

#[test]
fn the_machine_and_c_agree() {
    let (mut bench, mut whole_runs, mut commands) = (Bench::new(), 0, 0);
    for seed in seeds(SEEDS) {
        eprintln!("seed {seed}");
        let (program, script) = robot(seed);
        let file = bench.program(&program);
        let run = bench.agree(file, &script);
        whole_runs += usize::from(run.ending == Ending::Stopped);
        commands += run.commands.len();
    }
    let count = seeds(SEEDS).count();
    assert!(10 * whole_runs >= 9 * count && commands >= 30 * count, "{whole_runs}, {commands}");
}
