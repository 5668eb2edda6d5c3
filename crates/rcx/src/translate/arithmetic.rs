//! Curry's integers in 16 bits. A result that does not fit is a fault, never another number.

use super::{
    Exit, Translator,
    value::{Value, Word},
};
use crate::{Ending, flow::Block, problem::Reason, shape::Scalar};

const LOWEST: i32 = i16::MIN as i32;
const HIGHEST: i32 = i16::MAX as i32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operation {
    Add,
    Subtract,
    Multiply,
    Div,
    Mod,
    Quot,
    Rem,
}

#[derive(Clone, Copy)]
pub(super) enum Comparison {
    Equal,
    Different,
    Less,
    AtMost,
}

impl Operation {
    /// Nothing for a division by zero.
    fn exact(self, a: i32, b: i32) -> Option<i32> {
        let rounds_down = || a % b != 0 && (a < 0) != (b < 0);
        Some(match self {
            Operation::Add => a + b,
            Operation::Subtract => a - b,
            Operation::Multiply => a * b,
            Operation::Div => a.checked_div(b)? - i32::from(rounds_down()),
            Operation::Mod => a.checked_rem(b)? + if rounds_down() { b } else { 0 },
            Operation::Quot => a.checked_div(b)?,
            Operation::Rem => a.checked_rem(b)?,
        })
    }

    fn in_c(self, a: &Word, b: &Word) -> String {
        match self {
            Operation::Add => format!("{a} + {b}"),
            Operation::Subtract => format!("{a} - {b}"),
            Operation::Multiply => format!("{a} * {b}"),
            Operation::Div => format!("hr_divide({a}, {b}, HR_DIV)"),
            Operation::Mod => format!("hr_divide({a}, {b}, HR_MOD)"),
            Operation::Quot => format!("hr_divide({a}, {b}, HR_QUOT)"),
            Operation::Rem => format!("hr_divide({a}, {b}, HR_REM)"),
        }
    }

    /// The C condition under which the result does not fit, if there is one.
    fn overflow(self, a: &Word, b: &Word) -> Option<String> {
        use {Operation::*, Word::*};
        let lowest = Constant(i16::MIN);
        match (self, a, b) {
            (Mod | Rem, ..) => None,
            (Div | Quot, _, Constant(divisor)) => {
                (*divisor == -1).then(|| format!("{a} == {lowest}"))
            }
            (Div | Quot, Constant(dividend), _) => {
                (*dividend == i16::MIN).then(|| format!("{b} == -1"))
            }
            (Div | Quot, ..) => Some(format!("{a} == {lowest} && {b} == -1")),
            (_, unknown, &Constant(known)) => self.outside_range(unknown, |x| (x, known.into())),
            (_, &Constant(known), unknown) => self.outside_range(unknown, |x| (known.into(), x)),
            (Add, ..) => Some(format!("hr_sum_overflows({a}, {b})")),
            (Subtract, ..) => Some(format!("hr_difference_overflows({a}, {b})")),
            (Multiply, ..) => Some(format!("hr_product_overflows({a}, {b})")),
        }
    }

    /// With one operand known, those values of the other that give a word are a range around -1
    /// or 0, whose ends are found by bisection.
    fn outside_range(self, unknown: &Word, operands: impl Fn(i32) -> (i32, i32)) -> Option<String> {
        let fits = |x| {
            let (a, b) = operands(x);
            self.exact(a, b).is_some_and(|result| (LOWEST..=HIGHEST).contains(&result))
        };
        let end_towards = |limit: i32| {
            let (mut inside, mut outside) = (if fits(0) { 0 } else { -1 }, limit);
            while (outside - inside).abs() > 1 {
                let middle = (inside + outside) / 2;
                *(if fits(middle) { &mut inside } else { &mut outside }) = middle;
            }
            inside
        };
        let below = (!fits(LOWEST)).then(|| format!("{unknown} < {}", end_towards(LOWEST)));
        let above = (!fits(HIGHEST)).then(|| format!("{unknown} > {}", end_towards(HIGHEST)));
        below.into_iter().chain(above).reduce(|below, above| format!("{below} || {above}"))
    }
}

impl<'a> Translator<'a, '_> {
    /// Raises the fault where the condition holds, and returns the other path.
    pub(super) fn unless(&mut self, at: Block, condition: String, ending: Ending) -> Block {
        let (wrong, right) = self.body.flow.branch(at, condition);
        self.raise::<()>(wrong, ending);
        right
    }

    fn operands(&mut self, at: Block, a: &Value<'a>, b: &Value<'a>) -> Option<(Block, Word, Word)> {
        let (at, a) = self.word(at, a)?;
        let (at, b) = self.word(at, b)?;
        Some((at, a, b))
    }

    pub(super) fn compute(
        &mut self,
        at: Block,
        operation: Operation,
        a: &Value<'a>,
        b: &Value<'a>,
    ) -> Option<Exit<'a>> {
        use Operation::*;
        let (mut at, a, b) = self.operands(at, a, b)?;
        let divides = matches!(operation, Div | Mod | Quot | Rem);
        match (&a, &b) {
            (_, Word::Constant(0)) if divides => return self.raise(at, Ending::DivisionByZero),
            (&Word::Constant(a), &Word::Constant(b)) => {
                let exact = operation.exact(a.into(), b.into())?;
                let Ok(result) = i16::try_from(exact) else {
                    self.refuse::<()>(Reason::WideResult(exact));
                    return self.raise(at, Ending::Overflow);
                };
                return Some((at, Value::scalar(Scalar::Int, Word::Constant(result))));
            }
            (_, Word::Place(_)) if divides => {
                at = self.unless(at, format!("{b} == 0"), Ending::DivisionByZero);
            }
            _ => {}
        }
        if let Some(condition) = operation.overflow(&a, &b) {
            at = self.unless(at, condition, Ending::Overflow);
        }
        let result = self.body.flow.variable("word");
        self.push(at, format!("{result} = {};", operation.in_c(&a, &b)));
        Some((at, Value::scalar(Scalar::Int, Word::Place(result.into()))))
    }

    /// The paths on which the comparison holds, and on which it does not.
    pub(super) fn compare(
        &mut self,
        at: Block,
        comparison: Comparison,
        a: &Value<'a>,
        b: &Value<'a>,
    ) -> (Option<Block>, Option<Block>) {
        let Some((at, a, b)) = self.operands(at, a, b) else { return (None, None) };
        let (operator, holds): (_, fn(&i16, &i16) -> bool) = match comparison {
            Comparison::Equal => ("==", i16::eq),
            Comparison::Different => ("!=", i16::ne),
            Comparison::Less => ("<", i16::lt),
            Comparison::AtMost => ("<=", i16::le),
        };
        if let (Word::Constant(a), Word::Constant(b)) = (&a, &b) {
            return if holds(a, b) { (Some(at), None) } else { (None, Some(at)) };
        }
        let (yes, no) = self.body.flow.branch(at, format!("{a} {operator} {b}"));
        (Some(yes), Some(no))
    }
}
