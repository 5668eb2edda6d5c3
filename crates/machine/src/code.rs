//! Bytecode, and the tables that go with it.
//!
//! Code only grows, and holds no pointer into the heap, so a checkpoint need not include it.
//!
//! Registers are used like a stack. A call puts its return address in the register that will get
//! its result, and the callee's frame starts right after that.

use haldi_core::{FunId, Matching, QualifiedName, Span, VarId};
use rustc_hash::FxHashMap;

use crate::{
    Failure,
    arithmetic::{Comparison, Operation},
    heap::Constant,
    host::HostFunction,
    runtime::Builtin,
    word::{Kind, RoutineId, Tag, Word},
};

pub(crate) type Register = u32;
pub(crate) type Pc = u32;

/// The most arguments of one `Apply`.
pub(crate) const MAX_APPLIED: usize = 4;

/// An index into [`Code::registers`], where a length stands and then that many registers.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(crate) struct Registers(pub(crate) u32);

/// An instruction that needs a value and finds a thunk has it evaluated, and then runs again.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Instruction {
    Move {
        to: Register,
        from: Register,
    },
    Load {
        to: Register,
        word: Word,
    },
    Constant {
        to: Register,
        index: u32,
    },
    Cons {
        to: Register,
        head: Register,
        tail: Register,
    },
    Object {
        kind: Kind,
        to: Register,
        id: u32,
        fields: Registers,
    },
    Thunk {
        to: Register,
        routine: RoutineId,
        captured: Registers,
    },
    Variable {
        to: Register,
    },
    /// A cell for a binding that is used before it is made.
    Placeholder {
        to: Register,
    },
    Patch {
        placeholder: Register,
        value: Register,
    },

    /// Evaluates to head normal form, which may be a free variable.
    Evaluate {
        term: Register,
    },
    /// Evaluates to head normal form, and waits until that is no variable.
    Await {
        term: Register,
    },
    /// Returns the head normal form.
    Enter {
        term: Register,
    },
    Call {
        to: Register,
        routine: RoutineId,
        arguments: Registers,
    },
    /// The arguments can be moved down in order, with none overwritten before its turn.
    TailCall {
        routine: RoutineId,
        arguments: Registers,
    },
    /// The first operand is the function.
    Apply {
        to: Register,
        operands: Registers,
    },
    TailApply {
        operands: Registers,
    },
    /// Continues with a member of the dictionary in register 0.
    Member {
        slot: u32,
    },

    /// A short cut past the `Switch` that follows, to the arm after that, if the term has its tag.
    Expect {
        term: Register,
        fields: Register,
        tag: Tag,
    },
    /// Jumps by constructor, with its fields in the registers from `fields` up.
    Switch {
        term: Register,
        fields: Register,
        table: u32,
    },
    SwitchLiteral {
        term: Register,
        table: u32,
    },
    Jump {
        target: Pc,
    },
    JumpUnless {
        comparison: Comparison,
        left: Register,
        right: Register,
        target: Pc,
    },
    JumpUnlessSmall {
        comparison: Comparison,
        left: Register,
        right: i32,
        target: Pc,
    },
    /// Jumps unless both terms are evaluated, bound, and no large integers.
    Guard {
        first: Register,
        second: Register,
        target: Pc,
    },
    /// Returns once for each alternative, with its index.
    Fork {
        to: Register,
        alternatives: u32,
    },
    /// Takes one of the `alternatives` jumps that follow.
    Pick {
        index: Register,
        alternatives: u32,
    },
    Fail {
        failure: Failure,
        subject: Option<Register>,
    },

    Add {
        to: Register,
        left: Register,
        right: Register,
    },
    Subtract {
        to: Register,
        left: Register,
        right: Register,
    },
    AddSmall {
        to: Register,
        left: Register,
        right: i32,
    },
    Multiply {
        to: Register,
        left: Register,
        right: Register,
    },
    Mod {
        to: Register,
        left: Register,
        right: Register,
    },
    Arithmetic {
        operation: Operation,
        to: Register,
        left: Register,
        right: Register,
    },
    Host {
        to: Register,
        function: u32,
        arguments: Registers,
    },
    Builtin(Builtin),

    /// Overwrites the thunk in register 0 with the result in register 1, and returns that.
    Update,
    /// The bottom of the stack: fetches the next frame from the heap.
    Underflow,
    /// Stands for a routine until it is first entered.
    Compile {
        routine: RoutineId,
    },

    /// Debug code: tells the observer.
    Observe {
        mark: u32,
        register: Option<Register>,
    },
    /// Debug code: the next call or rule is due to this rule instance.
    Creator {
        instance: Register,
    },
}

/// A point of debug code that an observer hears of.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Mark {
    /// Puts the number of the call's creator in the register.
    Call(FunId),
    /// Puts the number of the new rule instance in the register.
    Rule(FunId, u32),
    Reach(Span),
    /// The register holds what a primitive computed.
    Result(FunId),
}

/// What a branch of a switch matches, and what narrowing binds a variable to.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Head {
    Constructor(Tag),
    Literal(Constant),
}

#[derive(Debug)]
pub(crate) struct Table {
    pub(crate) matching: Matching,
    /// In the order of narrowing.
    pub(crate) cases: Vec<(Head, Pc)>,
    pub(crate) default: Pc,
    /// The targets of `cases` again, from the tag `first_tag` on.
    pub(crate) by_tag: Vec<Pc>,
    pub(crate) first_tag: u32,
    /// The same for literals that need no heap.
    pub(crate) by_word: FxHashMap<Word, Pc>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Location {
    Register(Register),
    Word(Word),
}

/// What the runtime knows of the frame just before an instruction.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Site {
    /// The first unused register.
    pub(crate) top: Register,
    /// In ascending order. Known only where a frame can come to rest.
    pub(crate) live: Registers,
}

/// What a debugger knows of it.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Place {
    pub(crate) routine: RoutineId,
    pub(crate) rule: Option<u32>,
    pub(crate) span: Option<Span>,
    /// The innermost entry of [`Code::scopes`].
    pub(crate) scope: Option<u32>,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct ScopeEntry {
    pub(crate) outer: Option<u32>,
    pub(crate) role: Role,
    pub(crate) location: Location,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Argument,
    Variable(VarId),
    /// The number of this rule instance.
    Instance,
    /// The number of the rule instance that made this call.
    Creator,
}

#[derive(Debug, Default)]
pub(crate) struct Code {
    pub(crate) instructions: Vec<Instruction>,
    pub(crate) sites: Vec<Site>,
    pub(crate) places: Vec<Place>,
    /// By routine.
    pub(crate) entries: Vec<Pc>,
    pub(crate) registers: Vec<Register>,
    pub(crate) tables: Vec<Table>,
    pub(crate) constants: Vec<Constant>,
    pub(crate) hosts: Vec<(QualifiedName, HostFunction)>,
    pub(crate) marks: Vec<Mark>,
    pub(crate) scopes: Vec<ScopeEntry>,
    /// The source variable that a `Variable` instruction introduces.
    pub(crate) declarations: FxHashMap<Pc, VarId>,
    /// By dictionary and slot, as far as they were needed.
    pub(crate) members: FxHashMap<(Tag, u32), RoutineId>,
    /// The tables that natural narrowing has made, by their cases.
    pub(crate) narrowings: FxHashMap<Vec<Head>, u32>,
    /// The size of the largest frame.
    pub(crate) most_registers: usize,
}

impl Code {
    #[inline(always)]
    pub(crate) fn registers(&self, list: Registers) -> &[Register] {
        let first = list.0 as usize + 1;
        &self.registers[first..first + self.registers[first - 1] as usize]
    }

    pub(crate) fn add_registers(&mut self, registers: &[Register]) -> Registers {
        let list = Registers(self.registers.len() as u32);
        self.registers.push(registers.len() as u32);
        self.registers.extend(registers);
        list
    }

    pub(crate) fn next_pc(&self) -> Pc {
        self.instructions.len() as Pc
    }

    pub(crate) fn push(&mut self, instruction: Instruction, top: Register, place: Place) {
        self.instructions.push(instruction);
        self.sites.push(Site { top, live: Registers::default() });
        self.places.push(place);
        self.most_registers = self.most_registers.max(top as usize);
    }

    pub(crate) fn pop(&mut self) {
        self.instructions.pop();
        self.sites.pop();
        self.places.pop();
    }

    #[inline(always)]
    pub(crate) fn site(&self, pc: Pc) -> Site {
        self.sites[pc as usize]
    }

    #[inline(always)]
    pub(crate) fn entry(&self, routine: RoutineId) -> Pc {
        self.entries[routine.0 as usize]
    }

    /// The entries of a scope, the innermost first.
    pub(crate) fn scope(&self, innermost: Option<u32>) -> impl Iterator<Item = &ScopeEntry> {
        let entry = |index: Option<u32>| index.map(|index| &self.scopes[index as usize]);
        std::iter::successors(entry(innermost), move |inner| entry(inner.outer))
    }
}

impl Instruction {
    /// Where its result goes, if the frame waits for that at the next instruction.
    pub(crate) fn result_of_call(self) -> Option<Register> {
        match self {
            Self::Call { to, .. } | Self::Apply { to, .. } | Self::Fork { to, .. } => Some(to),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_instruction_takes_two_words() {
        assert_eq!(size_of::<super::Instruction>(), 16);
    }
}
