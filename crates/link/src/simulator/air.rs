//! The tower and the infrared between it and the brick: slow, half duplex, and not to be trusted.

use std::{collections::VecDeque, time::Duration};

use crate::{
    TowerKind,
    lnp::{Packet, Receiver},
};

/// Eleven bits at 2400 baud.
const BYTE_TIME: Duration = Duration::from_micros(4584);
/// The brick gives a frame up after a pause of this length.
const FRAME_GAP: Duration = Duration::from_millis(14);
/// The brick sends only when the line has been quiet for this long.
const COURTESY: Duration = Duration::from_millis(20);
const TOWER_SLEEPS_AFTER: Duration = Duration::from_secs(5);

/// What befalls the frames in each direction. Shares are from 0 to 1.
#[derive(Debug, Clone, Copy, Default)]
pub struct Faults {
    /// The share of frames that lose one byte, or all.
    pub drop: f64,
    /// The share of frames in which a byte changes.
    pub damage: f64,
    pub seed: u64,
}

struct Byte {
    /// When its last bit has been sent.
    at: Duration,
    sent: u8,
    received: Option<u8>,
}

pub(crate) struct Air {
    kind: TowerKind,
    faults: Faults,
    random: fastrand::Rng,
    /// Whether something stands between the tower and the brick.
    pub(crate) is_blocked: bool,
    from_host: VecDeque<Byte>,
    from_brick: VecDeque<Byte>,
    host_done_at: Duration,
    brick_heard_at: Duration,
    receiver: Receiver,
}

#[derive(Default)]
pub(crate) struct Arrivals {
    pub(crate) at_host: Vec<u8>,
    pub(crate) at_brick: Vec<Packet>,
}

impl Air {
    pub(crate) fn new(kind: TowerKind, faults: Faults) -> Air {
        Air {
            kind,
            faults,
            random: fastrand::Rng::with_seed(faults.seed),
            is_blocked: false,
            from_host: VecDeque::new(),
            from_brick: VecDeque::new(),
            host_done_at: Duration::ZERO,
            brick_heard_at: Duration::ZERO,
            receiver: Receiver::default(),
        }
    }

    /// If the brick is sending, it gives up, and the host's first byte is lost.
    pub(crate) fn send_from_host(&mut self, frame: &[u8], now: Duration) {
        let collides = self.from_brick.front().is_some_and(|it| it.at <= now + BYTE_TIME);
        let mut bytes = self.transmit(frame, now.max(self.host_done_at));
        self.host_done_at = bytes.last().map_or(self.host_done_at, |byte| byte.at);
        if collides {
            self.from_brick.clear();
            bytes.iter_mut().take(1).for_each(|byte| byte.received = None);
        }
        // A frame that the brick has not begun yet waits its turn.
        for (byte, count) in self.from_brick.iter_mut().zip(1..) {
            byte.at = self.host_done_at + COURTESY + BYTE_TIME * count;
        }
        self.from_host.extend(bytes);
    }

    pub(crate) fn send_from_brick(&mut self, packet: &Packet, now: Duration) {
        let busy_until = self.from_brick.back().map_or(self.host_done_at, |byte| byte.at);
        let bytes = self.transmit(&packet.frame(), now.max(busy_until + COURTESY));
        self.from_brick.extend(bytes);
    }

    fn transmit(&mut self, frame: &[u8], start: Duration) -> Vec<Byte> {
        let (luck, victim) = (self.random.f64(), self.random.usize(..frame.len().max(1)));
        let is_dropped = luck < self.faults.drop;
        let is_damaged = !is_dropped && luck < self.faults.drop + self.faults.damage;
        let is_lost = self.is_blocked || is_dropped && self.random.bool();
        let flipped = if is_damaged { self.random.u8(1..) } else { 0 };
        let byte = |(index, &sent): (usize, &u8)| Byte {
            at: start + BYTE_TIME * (index as u32 + 1),
            sent,
            received: match index == victim {
                _ if is_lost => None,
                true => (!is_dropped).then_some(sent ^ flipped),
                false => Some(sent),
            },
        };
        frame.iter().enumerate().map(byte).collect()
    }

    pub(crate) fn next_arrival(&self) -> Option<Duration> {
        self.from_host.front().into_iter().chain(self.from_brick.front()).map(|it| it.at).min()
    }

    pub(crate) fn arrivals(&mut self, now: Duration) -> Arrivals {
        let (mut arrivals, is_serial) = (Arrivals::default(), self.kind == TowerKind::Serial);
        while let Some(byte) = self.from_host.pop_front_if(|byte| byte.at <= now) {
            arrivals.at_host.extend(is_serial.then_some(byte.received.unwrap_or(byte.sent)));
            let Some(received) = byte.received else { continue };
            if byte.at > self.brick_heard_at + FRAME_GAP {
                self.receiver.abandon_frame();
            }
            self.brick_heard_at = byte.at;
            arrivals.at_brick.extend(self.receiver.push(received));
        }
        while let Some(byte) = self.from_brick.pop_front_if(|byte| byte.at <= now) {
            let is_asleep = is_serial && byte.at > self.host_done_at + TOWER_SLEEPS_AFTER;
            arrivals.at_host.extend(byte.received.filter(|_| !is_asleep));
        }
        arrivals
    }
}
