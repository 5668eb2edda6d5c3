//! Tests of analysis through its public queries.

mod bodies;
mod edits;
mod fixture;
mod library;
mod manual;
mod memory;
mod modules;
mod names;
mod positions;
mod types;
mod warnings;
