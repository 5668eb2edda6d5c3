//! Curry programs, run in debug and in optimised code, with and without constant collection.

mod concurrency;
mod errors;
mod evaluation;
mod fixture;
mod inspection;
mod library;
mod memory;
mod search;
mod threads;
