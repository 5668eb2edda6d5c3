//! Random functions on natural numbers. They overlap, are partial, guess, and may well loop.

use itertools::Itertools;

pub(crate) struct Generator {
    random: fastrand::Rng,
    /// Of the functions `f0`, `f1` and so on.
    pub(crate) arities: Vec<usize>,
    /// The function being written.
    current: usize,
    scope: Vec<String>,
    variables: usize,
    /// Whether `case` is used, which waits where rules would narrow.
    may_wait: bool,
}

const COMMON: &str = "
data Nat = Z | S Nat
twice f x = f (f x)
";

impl Generator {
    pub(crate) fn new(seed: u64, functions: usize, may_wait: bool) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        let arities = (0..functions).map(|_| random.usize(1..=3)).collect();
        Generator { random, arities, current: 0, scope: Vec::new(), variables: 0, may_wait }
    }

    pub(crate) fn module(&mut self) -> String {
        let mut text = COMMON.to_owned();
        for (index, arity) in self.arities.clone().into_iter().enumerate() {
            text += &format!("f{index} :: {}Nat\n", "Nat -> ".repeat(arity));
            self.current = index;
            for _ in 0..self.random.usize(1..=3) {
                self.scope.clear();
                let patterns = (0..arity).map(|_| self.pattern(2)).join(" ");
                text += &format!("f{index} {patterns} = {}\n", self.expression(2));
            }
        }
        text
    }

    pub(crate) fn numeral(&mut self) -> String {
        (0..self.random.usize(..4)).fold("Z".to_owned(), |it, _| format!("(S {it})"))
    }

    fn variable(&mut self) -> String {
        self.variables += 1;
        self.scope.push(format!("v{}", self.variables));
        format!("v{}", self.variables)
    }

    fn pattern(&mut self, depth: u32) -> String {
        match self.random.u32(..6) {
            0 => "Z".into(),
            1 | 2 if depth > 0 => format!("(S {})", self.pattern(depth - 1)),
            _ => self.variable(),
        }
    }

    fn leaf(&mut self) -> String {
        let variable = self.random.choice(&self.scope).cloned();
        variable.filter(|_| self.random.u32(..5) > 0).unwrap_or("Z".into())
    }

    /// Itself, an earlier one near by, or now and then the next.
    fn callee(&mut self) -> usize {
        match self.random.u32(..12) {
            0 => (self.current + 1).min(self.arities.len() - 1),
            1..6 => self.current,
            _ => self.current.saturating_sub(self.random.usize(1..4)),
        }
    }

    fn expression(&mut self, depth: u32) -> String {
        let Some(below) = depth.checked_sub(1) else { return self.leaf() };
        let known = self.scope.len();
        let text = match self.random.u32(..24) {
            0..4 => format!("(S {})", self.expression(below)),
            4..9 => {
                let callee = self.callee();
                let arguments = (0..self.arities[callee]).map(|_| self.expression(below));
                format!("(f{callee} {})", arguments.collect_vec().join(" "))
            }
            9 => {
                let callee = self.callee();
                let given = (1..self.arities[callee]).map(|_| self.leaf()).join(" ");
                format!("(twice (f{callee} {given}) {})", self.expression(below))
            }
            10 => format!("({} ? {})", self.expression(below), self.expression(below)),
            11 => {
                let (value, name) = (self.expression(below), self.variable());
                format!("(let {name} = {value} in {})", self.expression(below))
            }
            12 => {
                let name = self.variable();
                format!("(let {{ {name} :: Nat; {name} free }} in {})", self.expression(depth))
            }
            13 | 14 => {
                let keyword = if self.may_wait && self.random.bool() { "case" } else { "fcase" };
                let (subject, zero) = (self.expression(below), self.expression(below));
                let (name, successor) = (self.variable(), self.expression(below));
                format!("({keyword} {subject} of {{ Z -> {zero}; S {name} -> {successor} }})")
            }
            _ => self.leaf(),
        };
        self.scope.truncate(known);
        text
    }
}
