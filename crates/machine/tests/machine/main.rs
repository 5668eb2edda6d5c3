//! Curry programs, run in debug and in optimised code, with and without constant collection.

mod circles;
mod concurrency;
mod differential;
mod errors;
mod evaluation;
mod fixture;
mod inspection;
mod library;
mod memory;
mod negation;
mod random_program;
mod search;
mod strategies;
mod tables;
mod threads;
