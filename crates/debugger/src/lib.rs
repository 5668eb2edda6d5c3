//! The debugger, apart from any protocol or terminal: stepping both ways, breakpoints, inspection,
//! and explanations of why a goal has no value.
//!
//! A run is a sequence of *moments*, one for each event of the machine. Some are *steps*, at which
//! a person would want to stop. Going back is running forward again from a checkpoint.
//!
//! **Invariants**
//! - Looking changes nothing. What is evaluated for the user has no effects, and is undone.
//! - No effect is performed twice, and no output is shown twice.
//! - No call runs for long: a motion proceeds in slices, so that it can be paused.

mod acts;
mod breakpoints;
mod clock;
mod code;
mod console;
mod debugger;
mod describe;
mod evaluate;
mod explain;
mod findings;
mod locations;
mod logic;
mod motion;
mod questions;
mod rehearsal;
mod robot;
mod run;
mod scene;
mod schedules;
mod stack;
mod subject;
mod threads;
mod timeline;
mod variables;
mod views;
mod watch;

pub use breakpoints::{Breakpoint, BreakpointId, Filter, HitCondition, Site, interpolate};
pub use clock::Moment;
pub use code::Code;
pub use console::{Channel, Output};
pub use debugger::{Debugger, Launch};
pub use describe::{Description, ending_of};
pub use explain::{Symptom, explain};
pub use findings::Findings;
pub use locations::{Location, locations};
pub use motion::{Grain, Halt, Motion, Reason};
pub use questions::{Answer, Interview, Turn};
pub use robot::{Motor, RobotState, Sensor};
pub use run::{Progress, Run};
pub use schedules::{Obstacle, ScheduleSearch, Searched};
pub use stack::StackFrame;
pub use subject::Subject;
pub use threads::{Activity, Thread};
pub use variables::{Entry, Item, Kind, Scope};
pub use views::{Format, History, View, ViewOptions};
