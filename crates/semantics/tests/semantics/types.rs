//! Kinds, classes and inference. Most cases are in the documents under `types/`.

mod documents;
mod evidence;
mod limits;
mod messages;
mod queries;
