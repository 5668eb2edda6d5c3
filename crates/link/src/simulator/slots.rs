//! brickOS's loader, as the brick has it: eight slots in little memory, and silence for a refusal.

use std::ops::Range;

use haldi_rcx::toolchain::FREE_MEMORY;

use crate::{
    loader::{ACKNOWLEDGE, CREATE, DATA, DELETE, RANGE, RUN, SET_HOST, SLOTS},
    lx::words,
};

/// Any address would do, but the one that programs are linked for: it would hide a wrong relocation.
pub(crate) const FIRST_ADDRESS: usize = 0xACF0;

struct Slot {
    memory: Range<usize>,
    image: Vec<u8>,
    image_size: usize,
}

#[derive(Default)]
pub(crate) struct Slots {
    slots: [Option<Slot>; SLOTS as usize],
    /// The brick's host address.
    pub(crate) host: u8,
}

/// What a command did, apart from its reply.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Nothing,
    Loaded(u8),
    Run(u8),
}

impl Slots {
    /// The program in a slot, if all of it has come.
    pub(crate) fn program(&self, slot: u8) -> Option<&[u8]> {
        let slot = self.slots.get(usize::from(slot))?.as_ref()?;
        (slot.image.len() >= slot.image_size).then_some(&slot.image)
    }

    /// `None` for a refusal.
    pub(crate) fn obey(&mut self, command: &[u8], is_running: bool) -> Option<(Vec<u8>, Outcome)> {
        let outcome = match *command {
            [DELETE, slot] if !is_running => {
                *self.slots.get_mut(usize::from(slot))? = None;
                Outcome::Nothing
            }
            [CREATE, slot, ref sizes @ ..] => {
                return Some((self.create(slot, sizes)?, Outcome::Nothing));
            }
            [DATA, slot, high, low, ref bytes @ ..] if self.program(slot).is_none() => {
                let image = &mut self.slots.get_mut(usize::from(slot))?.as_mut()?.image;
                if image.len().checked_sub(u16::from_be_bytes([high, low]).into())? == 0 {
                    image.extend(bytes);
                }
                self.program(slot).map_or(Outcome::Nothing, |_| Outcome::Loaded(slot))
            }
            [RUN, slot] => self.program(slot).map(|_| Outcome::Run(slot))?,
            [RANGE, _] => Outcome::Nothing,
            [SET_HOST, host] => {
                self.host = host & 0xF;
                Outcome::Nothing
            }
            _ => return None,
        };
        Some((vec![ACKNOWLEDGE], outcome))
    }

    fn create(&mut self, slot: u8, sizes: &[u8]) -> Option<Vec<u8>> {
        let sizes: Vec<usize> = words(sizes).map(usize::from).collect();
        let [text, data, bss, _stack, _entry] = sizes[..] else { return None };
        let memory = self.allot(text + 2 * data + bss)?;
        let addresses = [0, text, text + data].map(|it| ((memory.start + it) as u16).to_be_bytes());
        let place = self.slots.get_mut(usize::from(slot)).filter(|it| it.is_none())?;
        *place = Some(Slot { memory, image: Vec::new(), image_size: text + data });
        Some([&[ACKNOWLEDGE, slot], addresses.as_flattened()].concat())
    }

    /// The first gap that is large enough.
    fn allot(&self, size: usize) -> Option<Range<usize>> {
        let used = || self.slots.iter().flatten().map(|slot| &slot.memory);
        let starts = used().map(|it| it.end.next_multiple_of(2)).chain([FIRST_ADDRESS]);
        let is_free = |block: &Range<usize>| {
            block.end <= FIRST_ADDRESS + FREE_MEMORY
                && used().all(|it| it.end <= block.start || block.end <= it.start)
        };
        starts.map(|start| start..start + size).filter(is_free).min_by_key(|block| block.start)
    }
}
