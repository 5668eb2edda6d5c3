//! The host's side of the debugging protocol, which `docs/rcx-protocol.md` specifies.

use std::time::Duration;

use crate::{
    LinkError, Tower,
    lnp::{Address, Packet},
    loader,
    tower::HOST,
};

/// The brick's side, in C. It goes at the end of a compiled program.
pub const EXECUTOR: &str = include_str!("../c/executor.c");

/// The bytes of stack for its own task, `HD_STACK_BYTES`.
pub const EXECUTOR_STACK: usize = 512;

pub(crate) const VERSION: u8 = 1;
pub(crate) const PORT: u8 = 13;

/// The brick has a bit for each of this many rules.
pub(crate) const BREAKABLE_RULES: usize = 256;

/// The longest reply takes 335 ms.
const PATIENCE: Duration = Duration::from_millis(550);
const GREETINGS: usize = 5;
/// After this many requests without a reply, which is four seconds, the link is dead.
const ATTEMPTS: usize = 7;

const HELLO: u8 = 0;
const QUIT: u8 = 1;

const NOT_ATTACHED: u8 = 1;
const REFUSED: u8 = 2;
const MORE: u8 = 0x80;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Command {
    Quit,
    Poll,
    /// A bit for each rule.
    Break(Vec<u8>),
    Resume,
    /// Until the next rule of this thread, or of any for 0.
    Step(u16),
    Pause,
    Post(Vec<i16>),
    Detach,
}

impl Command {
    fn encode(&self) -> Vec<u8> {
        let (code, arguments) = match self {
            Command::Quit => (QUIT, Vec::new()),
            Command::Poll => (2, Vec::new()),
            Command::Break(bits) => (3, bits.clone()),
            Command::Resume => (4, Vec::new()),
            Command::Step(thread) => (5, thread.to_be_bytes().to_vec()),
            Command::Pause => (6, Vec::new()),
            Command::Post(words) => (7, words.iter().flat_map(|it| it.to_be_bytes()).collect()),
            Command::Detach => (8, Vec::new()),
        };
        [vec![code], arguments].concat()
    }
}

#[derive(Debug, Default)]
pub(crate) struct Reply {
    pub(crate) is_refused: bool,
    /// Whether the brick has more of its stream than fitted.
    pub(crate) has_more: bool,
    pub(crate) stream: Vec<u8>,
}

/// A program on a brick that has accepted us as its debugger.
pub(crate) struct Executor {
    tower: Tower,
    number: u8,
}

impl Executor {
    /// Also returns the program's time, from which its stream counts on.
    pub(crate) fn attach(
        mut tower: Tower,
        build_id: u32,
        is_lossless: bool,
    ) -> Result<(Executor, u64), LinkError> {
        // A late reply to an earlier debugger should not pass for ours.
        let number = fastrand::u8(..);
        let hello = [&[HELLO, VERSION][..], &build_id.to_be_bytes(), &[is_lossless.into()]];
        let Some(reply) = ask(&mut tower, number, &hello.concat(), GREETINGS)? else {
            loader::ensure_presence(&mut tower)?;
            return Err(LinkError::NoExecutor);
        };
        match reply[..] {
            [_, version, ..] if version != VERSION => Err(LinkError::OtherProtocol(version)),
            [_, _, a, b, c, d, e, f, g, h] => match u32::from_be_bytes([a, b, c, d]) {
                found if found != build_id => {
                    Err(LinkError::OtherBuild { found, expected: build_id })
                }
                _ => Ok((Executor { tower, number }, u32::from_be_bytes([e, f, g, h]).into())),
            },
            _ => Err(LinkError::Garbled),
        }
    }

    /// The brick knows a repeated request by its number, so the command takes effect once.
    pub(crate) fn perform(&mut self, command: &Command) -> Result<Reply, LinkError> {
        self.number = self.number.wrapping_add(1);
        // After the first of these, there may be nobody left to repeat a reply.
        let is_farewell = matches!(command, Command::Quit | Command::Detach);
        let attempts = if is_farewell { 3 } else { ATTEMPTS };
        match ask(&mut self.tower, self.number, &command.encode(), attempts)?.as_deref() {
            Some([NOT_ATTACHED, ..]) => Err(LinkError::Detached),
            Some([status, stream @ ..]) => Ok(Reply {
                is_refused: status & !MORE == REFUSED,
                has_more: status & MORE != 0,
                stream: stream.to_vec(),
            }),
            Some([]) => Err(LinkError::Garbled),
            None if is_farewell => Ok(Reply::default()),
            None => Err(self.explain_silence()),
        }
    }

    /// If brickOS still answers, it is the program that has gone, or that no longer listens.
    fn explain_silence(&mut self) -> LinkError {
        match loader::answers(&mut self.tower, 1) {
            Ok(true) => LinkError::Unresponsive,
            Ok(false) => LinkError::Dead(self.tower.port()),
            Err(error) => error,
        }
    }
}

/// Ends a program that was built for debugging, whatever its source.
pub(crate) fn dismiss(tower: &mut Tower) -> Result<(), LinkError> {
    ask(tower, fastrand::u8(..), &[QUIT], 3).map(drop)
}

/// Whether a packet for the executor is a debugger's first.
pub(crate) fn is_greeting(packet: &Packet) -> bool {
    packet.to.port() == PORT && packet.payload.get(1) == Some(&HELLO)
}

/// The bytes by which a download shows that it is this build.
pub(crate) fn identity(build_id: u32) -> Vec<u8> {
    [&b"Haldi"[..], &[VERSION], &build_id.to_be_bytes()].concat()
}

/// The reply without its number and its check.
fn ask(
    tower: &mut Tower,
    number: u8,
    body: &[u8],
    attempts: usize,
) -> Result<Option<Vec<u8>>, LinkError> {
    let mut payload = [&[number], body].concat();
    payload.extend(check(&payload).to_be_bytes());
    let (to, from) = (Address::new(tower.brick, PORT), Address::new(HOST, PORT));
    let request = Packet { to, from, payload };
    let accept = |reply: &[u8]| match reply {
        [first, body @ .., _, _] if *first == number && check(reply) == 0 => Some(body.to_vec()),
        _ => None,
    };
    for _ in 0..attempts {
        if let Some(body) = tower.ask(&request, PATIENCE, accept)? {
            return Ok(Some(body));
        }
    }
    Ok(None)
}

/// CRC-16 with the polynomial 1021, starting from FFFF.
fn check(bytes: &[u8]) -> u16 {
    let shift = |sum: u16, _| if sum & 0x8000 == 0 { sum << 1 } else { sum << 1 ^ 0x1021 };
    bytes.iter().fold(0xFFFF, |sum, &byte| (0..8).fold(sum ^ u16::from(byte) << 8, shift))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_check_sees_two_errors_that_cancel_in_a_sum() {
        assert_eq!(check(b"123456789"), 0x29B1);
        let [high, low] = check(&[9, 4, 20]).to_be_bytes();
        assert_eq!(check(&[9, 4, 20, high, low]), 0);
        assert_ne!(check(&[9, 5, 19, high, low]), 0);
    }
}
