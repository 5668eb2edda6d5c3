//! The stack: the newest frames in a vector, and the rest as a list in the heap.
//!
//! Frames in the heap never change. Freezing the stack therefore yields a continuation that
//! branches and threads can share, at a cost of only the frames pushed since the last time. A deep
//! recursion lives in the heap too, where it is promoted once and not scanned again.

use crate::{
    code::{Code, Pc, Register},
    compile::fixed,
    heap::Heap,
    word::{Kind, Word},
};

/// The slots that a stack starts with, and those that it may grow to.
const FIRST_CAPACITY: usize = 1 << 12;
const LAST_CAPACITY: usize = 1 << 18;

/// Where a frame goes on, and the register that gets the result. It is an integer to the collector.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Return(pub(super) Word);

impl Return {
    pub(super) const UNDERFLOW: Return = Return::new(fixed::UNDERFLOW, 0);
    pub(super) const UPDATE: Return = Return::new(fixed::UPDATE, 1);

    #[inline(always)]
    pub(super) const fn new(pc: Pc, to: Register) -> Return {
        Return(Word::from_bits((pc as u64) << 32 | (to as u64) << 1 | 1))
    }

    #[inline(always)]
    pub(crate) fn pc(self) -> Pc {
        self.0.id()
    }

    #[inline(always)]
    pub(crate) fn to(self) -> usize {
        (self.0.bits() as u32 >> 1) as usize
    }
}

/// A frame in the heap.
#[derive(Clone, Copy)]
pub(crate) struct Frozen<'a> {
    pub(crate) address: Return,
    pub(crate) below: Word,
    /// How many frames of compiled code there are up to this one.
    pub(crate) depth: u32,
    /// The live registers, in ascending order.
    pub(crate) values: &'a [Word],
}

impl<'a> Frozen<'a> {
    #[inline(always)]
    pub(crate) fn new(heap: &'a Heap, continuation: Word) -> Option<Self> {
        let ([address, below], values) = heap.fields(continuation).split_first_chunk()?;
        Some(Frozen {
            address: Return(*address),
            below: *below,
            depth: heap.head(continuation).id(),
            values,
        })
    }

    /// The frames of a continuation, the newest first.
    pub(crate) fn all(heap: &'a Heap, continuation: Word) -> impl Iterator<Item = Frozen<'a>> {
        std::iter::successors(Frozen::new(heap, continuation), |frame| {
            Frozen::new(heap, frame.below)
        })
    }

    pub(crate) fn register(&self, code: &Code, register: Register) -> Option<Word> {
        let index =
            code.registers(code.site(self.address.pc()).live).binary_search(&register).ok()?;
        self.values.get(index).copied()
    }
}

#[derive(Debug)]
pub(crate) struct Stack {
    pub(super) slots: Vec<Word>,
    /// A routine that is entered above this many slots makes room first.
    pub(super) capacity: usize,
    pub(super) pc: Pc,
    /// The slot of the current frame's register 0. The slot before it holds a [`Return`].
    pub(super) base: usize,
    /// The frozen frames under `slots`.
    pub(super) below: Word,
}

impl Stack {
    pub(crate) fn new() -> Self {
        Stack {
            slots: vec![Word::NOTHING; FIRST_CAPACITY],
            capacity: FIRST_CAPACITY,
            pc: fixed::UNDERFLOW,
            base: 0,
            below: Word::NOTHING,
        }
    }

    /// Leaves room above the capacity for one frame, the arguments of the next, and what the
    /// runtime pushes between them.
    fn needed_slots(&self, code: &Code) -> usize {
        self.capacity + 2 * code.most_registers + 32
    }

    pub(super) fn fits(&self, code: &Code) -> bool {
        self.slots.len() >= self.needed_slots(code)
    }

    pub(super) fn fit(&mut self, code: &Code) {
        if !self.fits(code) {
            self.slots.resize(self.needed_slots(code), Word::NOTHING);
        }
    }

    pub(super) fn is_full(&self) -> bool {
        self.base > self.capacity
    }

    /// Makes room if that is needed and allowed. A stack that stays full must be frozen.
    pub(super) fn grow(&mut self) {
        while self.is_full() && self.capacity < LAST_CAPACITY {
            self.capacity *= 2;
        }
    }

    pub(super) fn registers<const N: usize>(&self) -> [Word; N] {
        std::array::from_fn(|index| self.slots[self.base + index])
    }

    pub(super) fn register(&mut self, register: Register) -> &mut Word {
        &mut self.slots[self.base + register as usize]
    }

    pub(super) fn set_registers(&mut self, registers: &[Word]) {
        self.slots[self.base..][..registers.len()].copy_from_slice(registers);
    }

    /// Replaces the current frame.
    pub(super) fn jump(&mut self, pc: Pc, registers: &[Word]) {
        self.set_registers(registers);
        self.pc = pc;
    }

    /// Replaces the current frame by one that waits for a result. A [`Stack::jump`] must follow.
    pub(super) fn push(&mut self, pc: Pc, registers: &[Word]) {
        self.set_registers(registers);
        self.descend(Return::new(pc, registers.len() as u32));
    }

    fn descend(&mut self, address: Return) {
        self.base += address.to() + 1;
        self.slots[self.base - 1] = address.0;
    }

    /// Evaluates a term, and then runs the current instruction again.
    pub(super) fn evaluate(&mut self, code: &Code, term: Word) {
        self.descend(Return::new(self.pc, code.site(self.pc).top));
        self.jump(fixed::ENTER, &[term]);
    }

    /// Ends the current frame with this term.
    pub(super) fn finish(&mut self, term: Word) {
        self.jump(fixed::ENTER, &[term]);
    }

    /// Drops all frames, and opens an empty one on top of a continuation.
    pub(super) fn open(&mut self, continuation: Word) {
        (self.below, self.base) = (continuation, 0);
        self.descend(Return::UNDERFLOW);
    }

    /// Drops all frames, and sets out to hand the term's normal form to a fixed frame.
    pub(super) fn start_search(&mut self, term: Word, receiver: Pc) {
        self.open(Word::NOTHING);
        self.push(receiver, &[]);
        self.jump(fixed::NORMALIZE, &[term, Word::NOTHING, Word::NOTHING, Word::NOTHING]);
    }

    /// Drops all frames, and returns a head normal form to a continuation.
    pub(crate) fn resume(&mut self, continuation: Word, result: Word) {
        (self.below, self.base) = (continuation, 0);
        self.jump(fixed::UNDERFLOW, &[result]);
    }

    /// Moves all frames to the heap. The machine goes on as before, by way of the continuation.
    pub(crate) fn freeze(&mut self, code: &Code, heap: &mut Heap) -> Word {
        if self.pc == fixed::UNDERFLOW {
            let [result] = self.registers();
            if result == Word::NOTHING {
                return self.below;
            }
            self.open(self.below);
            self.finish(result);
        }
        self.freeze_at(code, heap, Return::new(self.pc, code.site(self.pc).top))
    }

    /// The same, with the current frame waiting at `address`.
    pub(super) fn freeze_at(&mut self, code: &Code, heap: &mut Heap, mut address: Return) -> Word {
        // Walking down leaves each frame's own address under it, where the walk up finds it.
        let (end, mut base) = (self.base + address.to(), self.base);
        while address != Return::UNDERFLOW {
            address = Return(std::mem::replace(&mut self.slots[base - 1], address.0));
            base -= address.to() + 1;
        }
        let mut continuation = self.below;
        let mut depth = Frozen::new(heap, continuation).map_or(0, |frame| frame.depth);
        while base < end {
            let (address, frame) = (Return(self.slots[base]), &self.slots[base + 1..]);
            let live = code.registers(code.site(address.pc()).live);
            let kept = live.partition_point(|&register| (register as usize) < address.to());
            let fields = (0..kept + 2).map(|index| match index {
                0 => address.0,
                1 => continuation,
                _ => frame[live[index - 2] as usize],
            });
            depth += u32::from(!fixed::contains(address.pc()));
            continuation = heap.object(Kind::Frame, depth, fields);
            base += address.to() + 1;
        }
        self.resume(continuation, Word::NOTHING);
        continuation
    }
}

/// Fetches the newest frame of `below` into empty slots, and returns the slot after its
/// [`Return`]. An update under it comes along, so that a tail call can still see that.
#[inline(never)]
pub(super) fn thaw(code: &Code, heap: &Heap, slots: &mut [Word], below: &mut Word) -> usize {
    let frame = Frozen::new(heap, *below).expect("the last frame never returns");
    (slots[0], *below) = (Return::UNDERFLOW.0, frame.below);
    let mut base = 1;
    if let Some(update) = Frozen::new(heap, frame.below).filter(|it| it.address == Return::UPDATE) {
        (slots[1], slots[2], *below) = (update.values[0], Return::UPDATE.0, update.below);
        base = 3;
    }
    let live = code.registers(code.site(frame.address.pc()).live);
    for (&register, &value) in live.iter().zip(frame.values) {
        slots[base + register as usize] = value;
    }
    slots[base + frame.address.to()] = frame.address.0;
    base + frame.address.to() + 1
}
