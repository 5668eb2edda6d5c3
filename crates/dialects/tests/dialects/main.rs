//! Tests of the readers, through the interface that commands use.

mod fixture;
mod maude;
mod obj_errors;
mod obj_values;
