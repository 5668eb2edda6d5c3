//! The interpreter's place in the code and on the stack, as pointers that are not checked.
//!
//! This is the machine's only `unsafe` code. It rests on these invariants, and a debug build
//! checks each access against them.
//!
//! 1. Every address is that of an instruction, and every list of registers is one that
//!    [`Code::add_registers`] made. Code only grows, and the last instruction of a routine does not
//!    fall through.
//! 2. No instruction names a register above [`Code::most_registers`].
//! 3. A routine starts only while the cursor is not [`Cursor::is_full`]. [`Stack::fit`] leaves room
//!    above that for its frame, the arguments of the next, and what is pushed between them.
//! 4. The slot under a frame holds the [`Return`] that opened it, and the lowest frame runs
//!    `Underflow`, which does not return before it has replaced the stack.
#![allow(unsafe_code)]

use std::{marker::PhantomData, ops::Range};

use crate::{
    code::{Code, Instruction, Pc, Register, Registers},
    runtime::stack::{Return, Stack},
    word::Word,
};

pub(super) struct Cursor<'a> {
    code: &'a Code,
    first_instruction: *const Instruction,
    instruction: *const Instruction,
    slots: Range<*mut Word>,
    /// Register 0.
    frame: *mut Word,
    highest_frame: *mut Word,
    stack: PhantomData<&'a mut [Word]>,
}

impl<'a> Cursor<'a> {
    /// The stack must fit the code, and must not be full.
    pub(super) fn new(code: &'a Code, stack: &'a mut Stack) -> Self {
        assert!(!stack.is_full() && stack.fits(code) && stack.pc < code.next_pc());
        let (first_instruction, slots) =
            (code.instructions.as_ptr(), stack.slots.as_mut_ptr_range());
        Cursor {
            code,
            first_instruction,
            instruction: first_instruction.wrapping_add(stack.pc as usize),
            frame: slots.start.wrapping_add(stack.base),
            highest_frame: slots.start.wrapping_add(stack.capacity),
            slots,
            stack: PhantomData,
        }
    }

    #[inline(always)]
    pub(super) fn pc(&self) -> Pc {
        ((self.instruction.addr() - self.first_instruction.addr()) / size_of::<Instruction>()) as Pc
    }

    pub(super) fn base(&self) -> usize {
        (self.frame.addr() - self.slots.start.addr()) / size_of::<Word>()
    }

    #[inline(always)]
    pub(super) fn instruction(&self) -> &'a Instruction {
        debug_assert!(self.pc() < self.code.next_pc());
        // SAFETY: invariant 1.
        unsafe { &*self.instruction }
    }

    #[inline(always)]
    pub(super) fn list(&self, list: Registers) -> &'a [Register] {
        let first = self.code.registers.as_ptr().wrapping_add(list.0 as usize + 1);
        // SAFETY: invariant 1. A list is its length, and then that many registers.
        let registers = unsafe { std::slice::from_raw_parts(first, *first.sub(1) as usize) };
        debug_assert_eq!(registers, self.code.registers(list));
        registers
    }

    #[inline(always)]
    pub(super) fn skip(&mut self, instructions: usize) {
        self.instruction = self.instruction.wrapping_add(instructions);
    }

    #[inline(always)]
    pub(super) fn goto(&mut self, target: Pc) {
        self.instruction = self.first_instruction.wrapping_add(target as usize);
    }

    #[inline(always)]
    fn slot(&self, offset: isize) -> *mut Word {
        let slot = self.frame.wrapping_offset(offset);
        debug_assert!(self.slots.contains(&slot));
        slot
    }

    #[inline(always)]
    pub(super) fn get(&self, register: Register) -> Word {
        // SAFETY: invariants 2 and 3.
        unsafe { *self.slot(register as isize) }
    }

    #[inline(always)]
    pub(super) fn set(&mut self, register: Register, word: Word) {
        // SAFETY: invariants 2 and 3.
        unsafe { *self.slot(register as isize) = word }
    }

    /// Fills the registers from `first` up. The common lengths are spelt out, or each would be a
    /// call of `memcpy`. Other lengths are checked, since they come from the heap.
    #[inline(always)]
    pub(super) fn set_all(&mut self, first: Register, words: &[Word]) {
        match *words {
            [] => {}
            [a] => self.set(first, a),
            [a, b] => (0..).zip([a, b]).for_each(|(at, word)| self.set(first + at, word)),
            [a, b, c] => (0..).zip([a, b, c]).for_each(|(at, word)| self.set(first + at, word)),
            _ => {
                let first = self.base() + first as usize;
                self.all_slots()[first..first + words.len()].copy_from_slice(words);
            }
        }
    }

    /// Where the current frame returns to.
    #[inline(always)]
    pub(super) fn caller(&self) -> Return {
        // SAFETY: invariant 4.
        Return(unsafe { *self.slot(-1) })
    }

    /// The thunk that will get the current frame's result, if that is all the caller does.
    #[inline(always)]
    pub(super) fn updated_thunk(&self) -> Option<Word> {
        // SAFETY: invariant 4. The frame of an update has one register.
        (self.caller() == Return::UPDATE).then(|| unsafe { *self.slot(-2) })
    }

    /// Opens a frame above the register that gets its result.
    #[inline(always)]
    pub(super) fn descend(&mut self, address: Return) {
        self.set(address.to() as Register, address.0);
        self.frame = self.frame.wrapping_add(address.to() + 1);
    }

    /// Ends the current frame, and goes on in its caller.
    #[inline(always)]
    pub(super) fn ascend(&mut self, result: Word) {
        let address = self.caller();
        // SAFETY: invariant 4.
        unsafe { *self.slot(-1) = result };
        self.frame = self.frame.wrapping_sub(address.to() + 1);
        self.goto(address.pc());
    }

    #[inline(always)]
    pub(super) fn is_full(&self) -> bool {
        self.frame > self.highest_frame
    }

    /// Has `fill` replace all frames. It returns the base of the newest.
    #[inline(always)]
    pub(super) fn replace_frames(&mut self, fill: impl FnOnce(&mut [Word]) -> usize) {
        self.frame = self.slots.start.wrapping_add(fill(self.all_slots()));
    }

    #[inline(always)]
    fn all_slots(&mut self) -> &mut [Word] {
        let Range { start, end } = self.slots;
        // SAFETY: the cursor borrows all of them, and hands out no other reference to one.
        unsafe { std::slice::from_raw_parts_mut(start, end.offset_from_unsigned(start)) }
    }
}
