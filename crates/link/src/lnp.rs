//! The frames of LNP, brickOS's network protocol.

use std::ops::Range;

const INTEGRITY: u8 = 0xF0;
const ADDRESSING: u8 = 0xF1;

/// The most that an addressed frame carries.
pub(crate) const MAX_PAYLOAD: usize = 253;

/// The longest frame, with its header and checksum.
pub(crate) const MAX_FRAME: usize = MAX_PAYLOAD + 5;

/// A host in the high nibble, and one of its ports in the low.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Address(pub u8);

impl Address {
    pub const fn new(host: u8, port: u8) -> Address {
        Address((host & 0xF) << 4 | port & 0xF)
    }

    pub const fn host(self) -> u8 {
        self.0 >> 4
    }

    pub const fn port(self) -> u8 {
        self.0 & 0xF
    }
}

/// What an addressed frame holds.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Packet {
    pub to: Address,
    pub from: Address,
    /// From 1 to 253 bytes.
    pub payload: Vec<u8>,
}

impl Packet {
    pub fn frame(&self) -> Vec<u8> {
        assert!((1..=MAX_PAYLOAD).contains(&self.payload.len()));
        let mut frame = vec![ADDRESSING, self.payload.len() as u8 + 2, self.to.0, self.from.0];
        frame.extend(&self.payload);
        frame.push(checksum(&frame));
        frame
    }

    /// The packet whose frame these bytes begin with, and the length of that frame.
    fn at_start_of(bytes: &[u8]) -> Option<(Packet, usize)> {
        let &[ADDRESSING, length @ 3..=255, to, from, ..] = bytes else { return None };
        let (&sum, summed) = bytes.get(..usize::from(length) + 3)?.split_last()?;
        let packet = Packet { to: Address(to), from: Address(from), payload: summed[4..].to_vec() };
        (checksum(summed) == sum).then_some((packet, summed.len() + 1))
    }
}

fn checksum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0xFF, |sum, &byte| sum.wrapping_add(byte))
}

/// The intact packets in what a tower heard, wherever they start.
///
/// A brick finds the start of a frame by the pause before it. A host sees no reliable pauses,
/// through its drivers and scheduler, so a damaged length must not hide the next frame from it.
pub(crate) fn packets_in(bytes: &[u8]) -> impl Iterator<Item = (Packet, Range<usize>)> {
    (0..bytes.len()).filter_map(|start| {
        let (packet, length) = Packet::at_start_of(&bytes[start..])?;
        Some((packet, start..start + length))
    })
}

/// Receives byte by byte, as brickOS does: after a header, the length is believed.
#[derive(Debug, Default)]
pub(crate) struct Receiver {
    frame: Vec<u8>,
}

impl Receiver {
    pub(crate) fn push(&mut self, byte: u8) -> Option<Packet> {
        if self.frame.is_empty() && byte & 0xF8 != INTEGRITY {
            return None;
        }
        self.frame.push(byte);
        let length = usize::from(*self.frame.get(1)?) + 3;
        if self.frame.len() < length {
            return None;
        }
        Packet::at_start_of(&std::mem::take(&mut self.frame)).map(|(packet, _)| packet)
    }

    pub(crate) fn abandon_frame(&mut self) {
        self.frame.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const DELETE: [u8; 7] = [0xF1, 0x04, 0x00, 0x80, 0x01, 0x00, 0x75];
    const ACKNOWLEDGE: [u8; 6] = [0xF1, 0x03, 0x80, 0x00, 0x00, 0x73];

    #[test]
    fn frames_are_those_of_brickos() {
        let (brick, host) = (Address::new(0, 0), Address::new(8, 0));
        assert_eq!(Packet { to: brick, from: host, payload: vec![1, 0] }.frame(), DELETE);
        assert_eq!(Packet { to: host, from: brick, payload: vec![0] }.frame(), ACKNOWLEDGE);
    }

    #[test]
    fn a_damaged_length_does_not_hide_the_next_frame() {
        let heard = [&[0xFF, 0xF1, 0xE4, 0x00][..], &ACKNOWLEDGE].concat();
        let found: Vec<_> = packets_in(&heard).map(|(it, range)| (it.payload, range)).collect();
        assert_eq!(found, [(vec![0], 4..10)]);
    }

    #[test]
    fn the_receiver_skips_keep_alives_broadcasts_and_bad_sums() {
        let mut damaged = DELETE;
        damaged[5] = 1;
        let broadcast = [0xF0, 0x02, 0x48, 0x69, 0xA2];
        let empty = [0xF1, 0x02, 0x00, 0x80, 0x72];
        let heard = [&[0xFF][..], &broadcast, &damaged, &empty, &DELETE].concat();
        let mut receiver = Receiver::default();
        let packets: Vec<_> = heard.iter().filter_map(|&byte| receiver.push(byte)).collect();
        assert_eq!(packets.iter().map(Packet::frame).collect::<Vec<_>>(), [DELETE]);
    }
}
