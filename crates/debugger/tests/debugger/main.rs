//! Whole sessions of the debugger, on programs given as text.

mod breakpoints;
mod explanations;
mod fixture;
mod inspection;
mod memory;
mod questions;
mod rehearsal;
mod stepping;
mod threads;
mod time_travel;
mod views;
