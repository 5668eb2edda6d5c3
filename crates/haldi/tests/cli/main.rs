//! Tests of the binary, as a user or a script meets it.

mod check;
mod conformance;
mod correcting;
mod debug;
mod default_rules;
mod derivations;
mod fmt;
mod link;
mod logic;
mod obj;
mod papers;
mod ranking;
mod repl;
mod robots;
mod run;
mod sandbox;
mod search_orders;
mod shell_support;
mod specifications;
mod strategies;
mod test;
mod trace;
mod tree;
mod verify_log;
mod verify_programs;
