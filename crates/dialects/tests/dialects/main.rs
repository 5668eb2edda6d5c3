//! Tests of the readers, through the interface that commands use.

mod axiomatic;
mod enumeration;
mod fixture;
mod maude;
mod obj_errors;
mod obj_values;
mod xsg;
