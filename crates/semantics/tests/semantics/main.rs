//! Tests of analysis through its public queries.

mod edits;
mod fixture;
mod library;
mod manual;
mod modules;
mod names;
mod positions;
mod warnings;
