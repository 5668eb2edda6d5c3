//! Tests of analysis through its public queries.

mod fixture;
mod library;
mod modules;
mod names;
mod positions;
