//! JSON messages behind a `Content-Length` header, as LSP and DAP send them.
//!
//! **Invariant:** a malformed message never ends the stream. It is reported once, and reading
//! resumes at the next `Content-Length` header. Memory is bounded by the limit on one message.

#[cfg(test)]
mod tests;

use std::io;

use serde::Serialize;
use serde_json::Value;
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt};

/// The default limit on the body of a message, in bytes.
pub const DEFAULT_LIMIT: usize = 64 << 20;

const LENGTH_FIELD: &[u8] = b"content-length:";
const LONGEST_HEADER_LINE: usize = 1024;
const READ_SIZE: usize = 64 << 10;

#[derive(Debug, thiserror::Error)]
pub enum Malformed {
    #[error("expected a header of the form `Name: value`")]
    Header,
    #[error("the header has no Content-Length")]
    MissingLength,
    #[error("the Content-Length `{0}` is not a number of bytes")]
    Length(String),
    #[error("the message has {length} bytes, over the limit of {limit} on a protocol message")]
    TooLarge { length: u128, limit: usize },
    #[error("the message is not UTF-8: {0}")]
    Utf8(#[from] std::str::Utf8Error),
    #[error("the message is not JSON: {0}")]
    Json(#[from] serde_json::Error),
}

pub struct Reader<R> {
    input: R,
    limit: usize,
    /// Read from the input. The part before `consumed` has been dealt with.
    buffer: Vec<u8>,
    consumed: usize,
    state: State,
}

enum State {
    /// In a header, with the length if it has been given.
    Header {
        length: Option<usize>,
        is_empty: bool,
    },
    Body {
        length: usize,
    },
    /// After a bad header, when there is no telling where its body ends.
    Lost,
}

impl State {
    const START: State = State::Header { length: None, is_empty: true };
}

impl<R: AsyncRead + Unpin> Reader<R> {
    pub fn new(input: R, limit: usize) -> Self {
        Reader { input, limit, buffer: Vec::new(), consumed: 0, state: State::START }
    }

    /// The next message, or `None` at the end of the input. Safe to cancel, as in `select!`.
    pub async fn read(&mut self) -> io::Result<Option<Result<Value, Malformed>>> {
        loop {
            if let Some(message) = self.take_message().transpose() {
                return Ok(Some(message));
            }
            self.buffer.drain(..self.consumed);
            self.consumed = 0;
            self.buffer.reserve(READ_SIZE);
            if self.input.read_buf(&mut self.buffer).await? == 0 {
                return Ok(None);
            }
        }
    }

    /// The next message, if all of it is in the buffer.
    fn take_message(&mut self) -> Result<Option<Value>, Malformed> {
        loop {
            let advanced = match self.state {
                State::Lost => self.skip_to_length_field(),
                State::Header { length, is_empty } => {
                    let advanced = self.take_header_line(length, is_empty);
                    advanced.inspect_err(|_| self.state = State::Lost)?
                }
                State::Body { length } => {
                    let Some(body) = self.buffer[self.consumed..].get(..length) else {
                        return Ok(None);
                    };
                    self.consumed += length;
                    self.state = State::START;
                    return Ok(Some(serde_json::from_str(str::from_utf8(body)?)?));
                }
            };
            if !advanced {
                return Ok(None);
            }
        }
    }

    fn take_header_line(
        &mut self,
        mut length: Option<usize>,
        is_empty: bool,
    ) -> Result<bool, Malformed> {
        let rest = &self.buffer[self.consumed..];
        let Some(line) = first_line(rest) else {
            let may_become_a_header = rest.len() < LONGEST_HEADER_LINE
                && matches!(after_field_name(rest), [] | [b'\r'] | [b':', ..]);
            return if may_become_a_header { Ok(false) } else { Err(Malformed::Header) };
        };
        if line.trim_ascii().is_empty() {
            self.consumed += line.len();
            // Some clients end a body with a line break that they do not count.
            if !is_empty {
                self.state = State::Body { length: length.ok_or(Malformed::MissingLength)? };
            }
            return Ok(true);
        }
        let [b':', value @ ..] = after_field_name(line) else { return Err(Malformed::Header) };
        self.consumed += line.len();
        if starts_with_length_field(line) {
            length = Some(self.parse_length(value)?);
        }
        self.state = State::Header { length, is_empty: false };
        Ok(true)
    }

    fn parse_length(&self, value: &[u8]) -> Result<usize, Malformed> {
        let text = String::from_utf8_lossy(value.trim_ascii());
        let length: u128 = text.parse().map_err(|_| Malformed::Length(text.into_owned()))?;
        let within_limit = usize::try_from(length).ok().filter(|&length| length <= self.limit);
        within_limit.ok_or(Malformed::TooLarge { length, limit: self.limit })
    }

    /// A JSON string holds no raw line break, so a field that ends in one is not part of a body.
    fn skip_to_length_field(&mut self) -> bool {
        while self.buffer.len() - self.consumed >= LENGTH_FIELD.len() {
            let rest = &self.buffer[self.consumed..];
            if starts_with_length_field(rest) {
                match rest.iter().take(LONGEST_HEADER_LINE).find(|byte| b"\n\"".contains(byte)) {
                    Some(b'\n') => {
                        self.state = State::START;
                        return true;
                    }
                    None if rest.len() < LONGEST_HEADER_LINE => return false,
                    _ => {}
                }
            }
            self.consumed += 1;
        }
        false
    }
}

/// With its line break.
fn first_line(bytes: &[u8]) -> Option<&[u8]> {
    let end = bytes.iter().take(LONGEST_HEADER_LINE).position(|&byte| byte == b'\n')?;
    Some(&bytes[..=end])
}

fn after_field_name(line: &[u8]) -> &[u8] {
    let name = line.iter().take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'-');
    &line[name.count()..]
}

fn starts_with_length_field(bytes: &[u8]) -> bool {
    bytes.get(..LENGTH_FIELD.len()).is_some_and(|name| name.eq_ignore_ascii_case(LENGTH_FIELD))
}

/// Writes one message and flushes it.
pub async fn write(
    output: &mut (impl AsyncWrite + Unpin),
    message: &impl Serialize,
) -> io::Result<()> {
    write_text(output, &serde_json::to_string(message)?).await
}

/// The same, for a message that is JSON already.
pub async fn write_text(output: &mut (impl AsyncWrite + Unpin), body: &str) -> io::Result<()> {
    output.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes()).await?;
    output.flush().await
}
