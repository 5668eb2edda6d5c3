//! What a dictionary of the class `Data` says about the values of its type.

use crate::ConId;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Layout {
    Int,
    Float,
    Char,
    /// In the order of their declaration, each with the types of its fields.
    Constructors(Vec<(ConId, Vec<FieldType>)>),
}

/// A type, as its `Data` dictionary would be built.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum FieldType {
    /// This field of the dictionary whose layout it is.
    Context(u32),
    Instance(ConId, Vec<FieldType>),
    Unknown,
}
