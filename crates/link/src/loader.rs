//! Downloading a program to brickOS's loader.
//!
//! While all goes well, the frames are those of brickOS's `dll`. The loader refuses by silence, as
//! if a frame were lost, so after a silence a harmless question tells the two apart.

use std::time::Duration;

use crate::{
    LinkError, Lx, Tower, executor,
    lnp::{Address, Packet},
    tower::HOST,
};

pub(crate) const ACKNOWLEDGE: u8 = 0;
pub(crate) const DELETE: u8 = 1;
pub(crate) const CREATE: u8 = 2;
pub(crate) const DATA: u8 = 4;
pub(crate) const RUN: u8 = 5;
pub(crate) const RANGE: u8 = 6;
pub(crate) const SET_HOST: u8 = 7;

pub const SLOTS: u8 = 8;
const PRIORITY: u8 = 10;
const CHUNK_BYTES: usize = 248;

const PATIENCE: Duration = Duration::from_millis(750);
/// `run` is answered when the last program has ended, which can take four seconds.
const RUN_PATIENCE: Duration = Duration::from_secs(5);
const ATTEMPTS: usize = 5;
/// How often a download starts from the beginning.
const ROUNDS: usize = 5;

#[derive(Debug, Clone, Copy, Default)]
pub struct Download {
    /// Counted from 0. The brick's display counts from 1.
    pub slot: u8,
    /// Empty the other slots too.
    pub clear: bool,
    pub run: bool,
}

enum Round {
    Done,
    /// For want of memory, or because the reply was lost.
    NotCreated,
    /// The loader never acknowledges the last chunk twice, so only a new round helps.
    Interrupted,
}

impl Download {
    /// `progress` gets the number of bytes that the brick has. It goes back to 0 with a new round.
    pub fn perform(
        self,
        tower: &mut Tower,
        program: &Lx,
        mut progress: impl FnMut(usize),
    ) -> Result<(), LinkError> {
        program.ensure_fit()?;
        for slot in (0..SLOTS).filter(|&slot| self.clear && slot != self.slot) {
            delete(tower, slot)?;
        }
        let mut was_created = false;
        for _ in 0..ROUNDS {
            progress(0);
            match self.round(tower, program, &mut progress)? {
                Round::Done if self.run => return run(tower, self.slot),
                Round::Done => return Ok(()),
                Round::NotCreated => {}
                Round::Interrupted => was_created = true,
            }
        }
        Err(match was_created {
            true => LinkError::Noisy(tower.port()),
            false => LinkError::NoRoom(program.memory()),
        })
    }

    fn round(
        self,
        tower: &mut Tower,
        program: &Lx,
        progress: &mut impl FnMut(usize),
    ) -> Result<Round, LinkError> {
        delete(tower, self.slot)?;
        let Some(address) = create(tower, self.slot, program)? else {
            return Ok(Round::NotCreated);
        };
        let mut offset = 0;
        for chunk in program.relocated(address).chunks(CHUNK_BYTES) {
            let command = [&[DATA, self.slot], &(offset as u16).to_be_bytes(), chunk].concat();
            if !insist(tower, &command, ATTEMPTS, PATIENCE)? {
                return Ok(Round::Interrupted);
            }
            offset += chunk.len();
            progress(offset);
        }
        Ok(Round::Done)
    }
}

fn delete(tower: &mut Tower, slot: u8) -> Result<(), LinkError> {
    if insist(tower, &[DELETE, slot], 2, PATIENCE)? {
        return Ok(());
    }
    ensure_presence(tower)?;
    // A program under the debugger waits for good, and would refuse every later download.
    executor::dismiss(tower)?;
    insist(tower, &[DELETE, slot], ATTEMPTS, PATIENCE)?.then_some(()).ok_or(LinkError::Running)
}

/// Gives the address of the text. A repeated `create` is never answered, so there is one attempt.
fn create(tower: &mut Tower, slot: u8, program: &Lx) -> Result<Option<u16>, LinkError> {
    let Lx { text_size, data_size, bss_size, stack_size, entry, .. } = *program;
    let sizes = [text_size, data_size, bss_size, stack_size, entry].map(u16::to_be_bytes);
    let command = [&[CREATE, slot], sizes.as_flattened(), &[PRIORITY]].concat();
    tower.ask(&packet(tower, &command), PATIENCE, |reply| match *reply {
        [ACKNOWLEDGE, _, high, low, _, _, _, _] => Some(u16::from_be_bytes([high, low])),
        _ => None,
    })
}

fn run(tower: &mut Tower, slot: u8) -> Result<(), LinkError> {
    let has_started = insist(tower, &[RUN, slot], ATTEMPTS, RUN_PATIENCE)?;
    has_started.then_some(()).ok_or_else(|| LinkError::Noisy(tower.port()))
}

/// Fails, with the reason, unless brickOS answers.
pub(crate) fn ensure_presence(tower: &mut Tower) -> Result<(), LinkError> {
    let attempts = if tower.is_mute() { 1 } else { 3 };
    if answers(tower, attempts)? { Ok(()) } else { Err(tower.explain_silence()) }
}

/// Whether brickOS is there. Setting its address to what it is changes nothing.
pub(crate) fn answers(tower: &mut Tower, attempts: usize) -> Result<bool, LinkError> {
    insist(tower, &[SET_HOST, tower.brick], attempts, PATIENCE)
}

/// Whether the command was acknowledged.
fn insist(
    tower: &mut Tower,
    command: &[u8],
    attempts: usize,
    patience: Duration,
) -> Result<bool, LinkError> {
    let request = packet(tower, command);
    for attempt in 0..attempts {
        if tower.ask(&request, patience, |reply| (reply == [ACKNOWLEDGE]).then_some(()))?.is_some()
        {
            // Acknowledgements are all alike, and this may have been a late one.
            if attempt > 0 {
                tower.discard_for(PATIENCE)?;
            }
            return Ok(true);
        }
    }
    Ok(false)
}

fn packet(tower: &Tower, command: &[u8]) -> Packet {
    let (to, from) = (Address::new(tower.brick, 0), Address::new(HOST, 0));
    Packet { to, from, payload: command.to_vec() }
}

#[cfg(all(test, unix))]
mod tests;
