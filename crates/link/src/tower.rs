//! Questions and answers through an infrared tower.

use std::{path::Path, time::Duration};

use crate::{
    LinkError,
    lnp::{self, Packet},
    port::{self, TowerKind, Wire},
};

/// Eleven bits at 2400 baud, rounded up.
const BYTE_TIME: Duration = Duration::from_millis(5);

/// Wakes a serial tower. Receivers skip it between frames.
const KEEP_ALIVE: u8 = 0xFF;
/// A serial tower sleeps after about five seconds without sending, and is then deaf.
const KEEP_ALIVE_PERIOD: Duration = Duration::from_millis(3700);
const WAKING_TIME: Duration = Duration::from_millis(100);

/// What the ROM and Lego's firmware answer, and brickOS does not.
const ROM_PING: [u8; 7] = [0x55, 0xFF, 0x00, 0x10, 0xEF, 0x10, 0xEF];
const ROM_PONG: [u8; 4] = [0xEF, 0x10, 0xEF, 0x10];

/// `dll`'s host address, which bricks are used to.
pub(crate) const HOST: u8 = 8;

pub struct Tower {
    wire: Box<dyn Wire>,
    kind: TowerKind,
    port: String,
    /// The host address of the brick.
    pub brick: u8,
    last_sending: Option<Duration>,
    /// Whether a byte has come since the last sending of a frame.
    has_heard: bool,
}

impl Tower {
    pub fn open(port: &Path, kind: Option<TowerKind>) -> Result<Tower, LinkError> {
        let (wire, kind) = port::open(port, kind)?;
        Ok(Tower::new(wire, kind, port.display().to_string()))
    }

    pub(crate) fn new(wire: Box<dyn Wire>, kind: TowerKind, port: String) -> Tower {
        Tower { wire, kind, port, brick: 0, last_sending: None, has_heard: false }
    }

    pub(crate) fn port(&self) -> String {
        self.port.clone()
    }

    pub(crate) fn now(&self) -> Duration {
        self.wire.now()
    }

    /// Sends a packet once, and waits for a reply that `accept` takes. `patience` starts when the
    /// frame has left.
    pub(crate) fn ask<T>(
        &mut self,
        request: &Packet,
        patience: Duration,
        accept: impl Fn(&[u8]) -> Option<T>,
    ) -> Result<Option<T>, LinkError> {
        self.exchange(&request.frame(), patience, |heard, echo| {
            let mut replies = lnp::packets_in(heard)
                .filter(|(it, _)| (it.to, it.from) == (request.from, request.to))
                // A program's bytes may happen to spell a reply.
                .filter(|(_, range)| !contains(echo, &heard[range.clone()]));
            replies.find_map(|(reply, _)| accept(&reply.payload))
        })
    }

    /// Lets the line fall quiet, so that a late reply is not taken for the next one.
    pub(crate) fn discard_for(&mut self, time: Duration) -> Result<(), LinkError> {
        self.listen(time, |_| None::<()>).map(drop)
    }

    /// Why brickOS does not answer at all.
    pub(crate) fn explain_silence(&mut self) -> LinkError {
        let is_pong = |heard: &[u8], _: &[u8]| contains(heard, &ROM_PONG).then_some(());
        match self.exchange(&ROM_PING, Duration::from_millis(400), is_pong) {
            Err(error) => error,
            Ok(Some(())) => LinkError::NoBrickOs,
            Ok(None) if self.is_mute() => LinkError::SilentTower(self.port()),
            Ok(None) => LinkError::SilentBrick(self.port()),
        }
    }

    /// Whether the last frame should have had an echo, and had none.
    pub(crate) fn is_mute(&self) -> bool {
        self.kind == TowerKind::Serial && !self.has_heard
    }

    /// `find` gets what was heard after the echo. If the echo is damaged, and so has no clear end,
    /// it gets all that was heard, and what the echo should have been.
    fn exchange<T>(
        &mut self,
        frame: &[u8],
        patience: Duration,
        find: impl Fn(&[u8], &[u8]) -> Option<T>,
    ) -> Result<Option<T>, LinkError> {
        if self.is_drowsy() {
            self.send(&[KEEP_ALIVE])?;
            self.discard_for(WAKING_TIME)?;
        }
        self.discard_for(Duration::ZERO)?;
        self.send(frame)?;
        self.has_heard = false;
        let echo = if self.kind == TowerKind::Serial { frame } else { &[] };
        self.listen(patience + BYTE_TIME * frame.len() as u32, |heard| {
            match heard.strip_prefix(echo) {
                Some(rest) => find(rest, &[]),
                None => find(heard, echo),
            }
        })
    }

    fn listen<T>(
        &mut self,
        time: Duration,
        find: impl Fn(&[u8]) -> Option<T>,
    ) -> Result<Option<T>, LinkError> {
        let deadline = self.now() + time;
        let mut heard = Vec::new();
        loop {
            // The last look comes after the deadline, in case this process was held up.
            let left = deadline.saturating_sub(self.now());
            let before = heard.len();
            let received = self.wire.receive(&mut heard, left.min(WAKING_TIME));
            received.map_err(|cause| LinkError::Gone(self.port(), cause))?;
            if heard.len() > before {
                self.has_heard = true;
                if let Some(found) = find(&heard) {
                    return Ok(Some(found));
                }
                heard.drain(..heard.len().saturating_sub(4 * lnp::MAX_FRAME));
            } else if !left.is_zero() && self.is_drowsy() {
                self.send(&[KEEP_ALIVE])?;
            }
            if left.is_zero() {
                return Ok(None);
            }
        }
    }

    fn is_drowsy(&self) -> bool {
        self.kind == TowerKind::Serial
            && self.last_sending.is_none_or(|time| self.now() >= time + KEEP_ALIVE_PERIOD)
    }

    fn send(&mut self, bytes: &[u8]) -> Result<(), LinkError> {
        self.last_sending = Some(self.now());
        self.wire.send(bytes).map_err(|cause| LinkError::Gone(self.port(), cause))
    }
}

pub(crate) fn contains(bytes: &[u8], part: &[u8]) -> bool {
    bytes.windows(part.len()).any(|window| window == part)
}
