//! The machine that narrows Curry goals.

pub mod host;
