//! Verdicts and certificates, and random programs on which the machine checks them.

mod fixture;
mod properties;
mod random_program;
mod verdicts;
