//! Well-typed random programs that choose, narrow, wait, fail, raise and share.

use itertools::Itertools;

const COMMON: &str = "
import Control.Search.Unsafe (allValues)
data Nat = Z | S Nat
class Sized a where
  size :: a -> Int
instance Sized Int where
  size = abs
instance Sized Nat where
  size Z = 0
  size (S n) = 1 + size n
instance Sized a => Sized [a] where
  size = foldr ((+) . size) 0
twice f = f . f
";

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Int,
    Bool,
    Nat,
    List,
    Pair,
    Function,
}

use Type::*;

const TYPES: [Type; 8] = [Int, Int, Bool, Nat, List, List, Pair, Function];

impl Type {
    fn name(self) -> &'static str {
        match self {
            Int => "Int",
            Bool => "Bool",
            Nat => "Nat",
            List => "[Int]",
            Pair => "(Int, Bool)",
            Function => "(Int -> Int)",
        }
    }

    fn of_letter(letter: char, result: Type) -> Type {
        [Int, Bool, Nat, List, Pair, Function, result]["IBNLPFT".find(letter).unwrap()]
    }

    /// In a template, `#I` is an expression of a type, `#T` one of the type asked for, and `@I` a
    /// new variable that is in scope from there on. `%` is the last new variable again.
    fn templates(self) -> &'static [&'static str] {
        match self {
            Int => &[
                "#I + #I",
                "#I - #I",
                "#I * #I",
                "#I `mod` #I",
                "#I `div` 2",
                "#F #I",
                "size #N",
                "size #L",
                "length #L",
                "fst #P",
                "head #L",
                "max #I #I",
                "4611686018427387903 + #I",
                "foldl (\\@I @I -> #I) 0 [1, 2]",
                "foldr (+) #I #L",
                "length (allValues #I)",
            ],
            Bool => &[
                "#I <= #I",
                "#I == #I",
                "2 < #I",
                "#B && #B",
                "#B || #B",
                "not #B",
                "snd #P",
                "null #L",
                "#N === #N",
                "#N =:= #N",
                "#I =:= #I",
                "#B & #B",
                "#L == #L",
            ],
            Nat => &["S #N", "S (S #N)"],
            List => &[
                "#I : #L",
                "[#I, #I]",
                "#L ++ #L",
                "map #F #L",
                "take 2 (iterate #F #I)",
                "tail #L",
                "take 3 (let @L = 1 : map (+ 1) % in %)",
                "zipWith (-) #L #L",
                "reverse #L",
                "[1, 2] >>= \\@I -> #L",
            ],
            Pair => &["(#I, #B)"],
            Function => &["\\@I -> #I", "(+) #I", "#F . #F", "twice #F", "const #I"],
        }
    }

    fn constants(self) -> &'static [&'static str] {
        match self {
            Int => &["0", "1", "2", "3", "-1"],
            Bool => &["True", "False"],
            Nat => &["Z", "S Z", "S (S Z)"],
            List => &["[]", "[1]", "[2, 0, 1]"],
            Pair => &["(1, True)", "(0, False)"],
            Function => &["negate", "(* 2)"],
        }
    }
}

const OF_ANY_TYPE: &[&str] = &[
    "#T ? #T",
    "if #B then #T else #T",
    "#B &> #T",
    "#I `seq` #T",
    "(\\@I -> #T) (0 ? 1)",
    "(\\@I -> #T) (size (S Z ? Z))",
    "(\\@L -> #T) (map (+ 1) ([] ? [1, 2]))",
    "case #N of { Z -> #T; S @N -> #T }",
    "fcase #L of { [] -> #T; @I : @L -> #T }",
    "case #I of { 0 -> #T; 1 -> #T; @I | #B -> #T }",
    "case #P of { (@I, @B) -> #T }",
    "let { @N :: Nat; % free } in #T",
    "let { @B :: Bool; % free } in #T",
    "let { @I :: Int; % free } in (% > 0 & % =:= 2) &> #T",
];

pub(crate) struct Generator {
    random: fastrand::Rng,
    /// What can be called, with the types of its arguments and its result.
    callees: Vec<(String, Vec<Type>, Type)>,
    scope: Vec<(String, Type)>,
    variables: usize,
}

impl Generator {
    pub(crate) fn new(seed: u64) -> Self {
        let random = fastrand::Rng::with_seed(seed);
        Generator { random, callees: Vec::new(), scope: Vec::new(), variables: 0 }
    }

    pub(crate) fn module(&mut self, functions: usize) -> String {
        COMMON.to_owned() + &(0..functions).map(|index| self.function(index)).join("")
    }

    /// A call of a function of the module.
    pub(crate) fn goal(&mut self) -> String {
        let (name, parameters, result) = self.random.choice(self.callees.clone()).unwrap();
        self.scope = vec![("n".into(), Nat), ("b".into(), Bool)];
        let arguments = parameters.iter().map(|&it| self.expression(it, 1)).join(" ");
        let further = if result == Function { "1" } else { "" };
        format!("const ({name} {arguments} {further}) (S n, not b) where n, b free")
    }

    fn any_type(&mut self) -> Type {
        self.random.choice(TYPES).unwrap()
    }

    fn variable(&mut self, of: Type) -> String {
        self.variables += 1;
        self.scope.push((format!("v{}", self.variables), of));
        format!("v{}", self.variables)
    }

    /// It recurses only on a part of its first argument.
    fn function(&mut self, index: usize) -> String {
        let (name, first, result) = (format!("f{index}"), self.any_type(), self.any_type());
        let others: Vec<Type> = (0..self.random.usize(..3)).map(|_| self.any_type()).collect();
        let parameters = [vec![first], others.clone()].concat();
        let signature = parameters.iter().chain([&result]).map(|it| it.name()).join(" -> ");
        let mut text = format!("{name} :: {signature}\n");
        for rule in 0..self.random.usize(2..4) {
            self.scope.clear();
            let known = self.callees.len();
            let pattern = match (first, rule) {
                (Nat, 0) => "Z".into(),
                (List, 0) => "[]".into(),
                (Int, 0) => "0".into(),
                (Bool, 0 | 1) => first.constants()[rule].into(),
                (Nat | List, 1) => {
                    let outer = if first == Nat { "S".into() } else { self.variable(Int) + " :" };
                    let part = self.variable(first);
                    self.callees
                        .extend(vec![(format!("{name} {part}"), others.clone(), result); 4]);
                    format!("({outer} {part})")
                }
                _ => self.variable(first),
            };
            let rest = others.iter().map(|&it| self.variable(it)).join(" ");
            let guard = self.random.bool().then(|| format!("| {}", self.expression(Bool, 1)));
            let (guard, body) =
                (guard.filter(|_| rule > 0).unwrap_or_default(), self.expression(result, 3));
            text += &format!("{name} {pattern} {rest} {guard} = {body}\n");
            self.callees.truncate(known);
        }
        self.callees.push((name, parameters, result));
        text
    }

    fn expression(&mut self, of: Type, depth: u32) -> String {
        let callees = self.callees.iter().filter(|it| it.2 == of).cloned().collect_vec();
        let text = match self.random.u32(..40) {
            0 if self.random.bool() => "failed".into(),
            0 => format!("error \"{}\"", self.random.u8(..)),
            choice if depth == 0 || choice < 5 => self.leaf(of),
            5..16 if !callees.is_empty() => {
                let (name, parameters, _) = self.random.choice(callees).unwrap();
                name + &parameters.iter().map(|&it| self.expression(it, depth - 1)).join("")
            }
            16..19 => {
                let shared = self.any_type();
                let (value, name) = (self.expression(shared, depth - 1), self.variable(shared));
                let body = self.expression(of, depth - 1);
                self.scope.pop();
                format!("let {name} = {value} in {body}")
            }
            choice => {
                let templates = if choice < 27 { OF_ANY_TYPE } else { of.templates() };
                let template = self.random.choice(templates).unwrap();
                self.fill(template, of, depth - 1)
            }
        };
        format!("(({text}) :: {})", of.name())
    }

    fn leaf(&mut self, of: Type) -> String {
        let variables = self.scope.iter().filter(|it| it.1 == of).map(|it| it.0.clone());
        let variable = self.random.choice(variables.collect_vec());
        let constant = *self.random.choice(of.constants()).unwrap();
        variable.filter(|_| self.random.u32(..5) > 0).unwrap_or(constant.into())
    }

    fn fill(&mut self, template: &str, result: Type, depth: u32) -> String {
        let (known, mut text, mut chars) = (self.scope.len(), String::new(), template.chars());
        while let Some(char) = chars.next() {
            let mut next_type = || Type::of_letter(chars.next().unwrap(), result);
            text += &match char {
                '#' => self.expression(next_type(), depth),
                '@' => self.variable(next_type()),
                '%' => self.scope.last().unwrap().0.clone(),
                _ => char.into(),
            };
        }
        self.scope.truncate(known);
        text
    }
}
