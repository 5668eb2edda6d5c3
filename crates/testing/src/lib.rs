//! Finds the `Test.Prop` properties of a module, and tries them on generated arguments.
//!
//! **Invariant:** each case is a goal of its own, written as text, with its own fuel. So one case
//! cannot disturb another, and a counterexample is a goal that the debugger takes as it is.

mod datum;
mod output;
mod property;
mod runner;
mod shapes;
mod space;
mod trial;

pub use datum::{Datum, Form, application, texts};
pub use property::{Property, default_types, properties, split_function};
pub use runner::{Counterexample, Options, RUNNER_MODULE, Runner, Verdict};
pub use shapes::{ARGUMENTS, Answers, Functions, space_of};
pub use space::{Alternative, Shape, ShapeId, Space};
