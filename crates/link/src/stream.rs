//! The stream in which a brick tells what its program does: records, each after the words of memory
//! that have changed since the last.

use haldi_rcx::Ending;

const LOOK: u16 = 0;
const RULE: u16 = 1;
const STOP: u16 = 2;
const END: u16 = 3;
const LOST: u16 = 4;
const FIRST_WORD: u16 = 8;

/// A rule whose guards hold, and whose actions are about to be performed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Step {
    /// Counted from 0.
    pub(crate) node: usize,
    pub(crate) rule: usize,
}

/// Why the brick holds its program.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cause {
    Entry,
    Breakpoint,
    Step,
    Pause,
    /// It has not heard from the debugger for three seconds.
    Silence,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Happening {
    Look,
    Rule(Step),
    Stop(Cause, Option<Step>),
    End(Ending),
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Record {
    pub(crate) happening: Happening,
    /// Milliseconds since the last record.
    pub(crate) delay: u16,
    pub(crate) changes: Vec<(usize, i16)>,
    pub(crate) is_after_loss: bool,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Garbled;

#[derive(Default)]
pub(crate) struct Decoder {
    /// The bits of the number that is being read, and how many.
    partial: (u32, u32),
    /// Those of the item that is being read.
    numbers: Vec<u16>,
    changes: Vec<(usize, i16)>,
    is_after_loss: bool,
}

impl Decoder {
    pub(crate) fn push(&mut self, byte: u8) -> Result<Option<Record>, Garbled> {
        let (bits, count) = std::mem::take(&mut self.partial);
        let bits = bits | u32::from(byte & 0x7F) << count;
        if byte & 0x80 != 0 {
            self.partial = (bits, count + 7);
            return if count < 14 { Ok(None) } else { Err(Garbled) };
        }
        self.numbers.push(bits.try_into().or(Err(Garbled))?);
        let step = |node: u16, rule: u16| {
            Ok(Step { node: usize::from(node).checked_sub(1).ok_or(Garbled)?, rule: rule.into() })
        };
        let finished = match self.numbers[..] {
            [LOST] => {
                self.is_after_loss = true;
                None
            }
            [word, value] if word >= FIRST_WORD => {
                self.changes.push(((word - FIRST_WORD).into(), value as i16));
                None
            }
            [LOOK, delay] => Some((delay, Happening::Look)),
            [RULE, delay, node, rule] => Some((delay, Happening::Rule(step(node, rule)?))),
            [STOP, delay, why, 0] => Some((delay, Happening::Stop(cause(why)?, None))),
            [STOP, delay, why, node, rule] => {
                Some((delay, Happening::Stop(cause(why)?, Some(step(node, rule)?))))
            }
            [END, delay, ending] => {
                Some((delay, Happening::End(Ending::from_word(ending as i16).ok_or(Garbled)?)))
            }
            [kind, ..] if kind <= END || kind >= FIRST_WORD => return Ok(None),
            _ => return Err(Garbled),
        };
        self.numbers.clear();
        Ok(finished.map(|(delay, happening)| Record {
            happening,
            delay,
            changes: std::mem::take(&mut self.changes),
            is_after_loss: std::mem::take(&mut self.is_after_loss),
        }))
    }
}

fn cause(number: u16) -> Result<Cause, Garbled> {
    let causes = [Cause::Entry, Cause::Breakpoint, Cause::Step, Cause::Pause, Cause::Silence];
    causes.get(usize::from(number)).copied().ok_or(Garbled)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decode(bytes: &[u8]) -> Result<Vec<Record>, Garbled> {
        let mut decoder = Decoder::default();
        bytes.iter().filter_map(|&byte| decoder.push(byte).transpose()).collect()
    }

    #[test]
    fn a_record_has_the_changes_before_it() {
        let records = decode(&[0x12, 0xFF, 0xFF, 0x03, 4, 2, 0xE8, 0x07, 1, 3, 5, 0, 9, 1, 0]);
        let stop = Happening::Stop(Cause::Breakpoint, Some(Step { node: 2, rule: 5 }));
        assert_eq!(
            records.unwrap(),
            [
                Record {
                    happening: stop,
                    delay: 1000,
                    changes: vec![(10, -1)],
                    is_after_loss: true
                },
                Record {
                    happening: Happening::Look,
                    delay: 9,
                    changes: vec![],
                    is_after_loss: false
                },
            ]
        );
    }

    #[test]
    fn what_the_protocol_does_not_allow_is_refused() {
        for bytes in [&[5][..], &[0x80, 0x80, 0x80], &[0xFF, 0xFF, 4], &[1, 0, 0, 0], &[3, 0, 99]] {
            assert_eq!(decode(bytes), Err(Garbled));
        }
    }
}
