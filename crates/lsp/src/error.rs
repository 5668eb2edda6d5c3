//! The errors that requests are answered with.

use std::any::Any;

use lsp_types::Url;
use tower_lsp::jsonrpc::{Error, ErrorCode};

const REQUEST_FAILED: i64 = -32803;

pub(crate) fn new(code: ErrorCode, message: impl Into<String>) -> Error {
    Error { code, message: message.into().into(), data: None }
}

/// The request was well formed, and the user should be told why it was not done.
pub(crate) fn refused(reason: impl ToString) -> Error {
    new(ErrorCode::ServerError(REQUEST_FAILED), reason.to_string())
}

pub(crate) fn unknown_document(uri: &Url) -> Error {
    Error::invalid_params(format!("{uri} is neither open nor in the workspace"))
}

/// The panic hook has already logged the panic and its place.
pub(crate) fn panicked(payload: &(dyn Any + Send)) -> Error {
    let text = payload.downcast_ref::<String>().map(String::as_str);
    let cause = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("a panic");
    new(ErrorCode::InternalError, format!("this is a bug in Haldi: {cause}"))
}
