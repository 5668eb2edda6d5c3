//! Which registers a frame must keep while it rests.
//!
//! Keeping one too many would hold on to the head of a list that is being consumed. Debug code
//! does keep every variable in scope, so that it can be shown.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::code::{Code, Instruction, Location, Mark, Pc, Register};

type Live = BTreeSet<Register>;

/// Fills in the sites of the last routine. Jumps only go forward, so one pass backward is enough.
pub(super) fn annotate(code: &mut Code, start: Pc) {
    let end = code.next_pc();
    let targets = (start..end).flat_map(|pc| jump_targets(code, pc));
    let mut at_targets: FxHashMap<Pc, Live> = targets.map(|pc| (pc, Live::new())).collect();
    let mut live = Live::new();
    for pc in (start..end).rev() {
        let instruction = code.instructions[pc as usize];
        if !falls_through(instruction) {
            live.clear();
        }
        jump_targets(code, pc).iter().for_each(|target| live.extend(&at_targets[target]));
        let (first_written, read) = operands(code, pc);
        if let Some(first) = first_written {
            live.split_off(&first);
        }
        live.extend(read);

        let previous = (pc > start).then(|| code.instructions[pc as usize - 1]);
        if can_stop(instruction) || previous.is_none_or(can_stop) {
            live.extend(named_registers(code, pc));
            if previous.and_then(Instruction::result_of_call).is_some() {
                live.extend(named_registers(code, pc - 1));
            }
            code.sites[pc as usize].live =
                code.add_registers(&Vec::from_iter(live.iter().copied()));
        }
        if let Some(at_target) = at_targets.get_mut(&pc) {
            at_target.clone_from(&live);
        }
    }
}

fn named_registers(code: &Code, pc: Pc) -> impl Iterator<Item = Register> {
    code.scope(code.places[pc as usize].scope).filter_map(|entry| match entry.location {
        Location::Register(register) => Some(register),
        Location::Word(_) => None,
    })
}

/// Whether a frame can come to rest at this instruction, or right after it.
fn can_stop(instruction: Instruction) -> bool {
    use Instruction::*;
    !matches!(
        instruction,
        Move { .. }
            | Load { .. }
            | Constant { .. }
            | Cons { .. }
            | Object { .. }
            | Thunk { .. }
            | Variable { .. }
            | Placeholder { .. }
            | Patch { .. }
            | Jump { .. }
            | Guard { .. }
            | Creator { .. }
    )
}

fn falls_through(instruction: Instruction) -> bool {
    use Instruction::*;
    !matches!(
        instruction,
        Enter { .. }
            | TailCall { .. }
            | TailApply { .. }
            | Switch { .. }
            | SwitchLiteral { .. }
            | Jump { .. }
            | Pick { .. }
            | Fail { .. }
    )
}

fn jump_targets(code: &Code, pc: Pc) -> Vec<Pc> {
    use Instruction::*;
    match code.instructions[pc as usize] {
        Jump { target }
        | JumpUnless { target, .. }
        | JumpUnlessSmall { target, .. }
        | Guard { target, .. } => vec![target],
        Switch { table, .. } | SwitchLiteral { table, .. } => {
            let table = &code.tables[table as usize];
            table.cases.iter().map(|&(_, target)| target).chain([table.default]).collect()
        }
        Pick { alternatives, .. } => (pc + 1..=pc + alternatives).collect(),
        _ => Vec::new(),
    }
}

/// The register from which on the instruction leaves nothing as it was, and those that it reads.
fn operands(code: &Code, pc: Pc) -> (Option<Register>, Vec<Register>) {
    use Instruction::*;
    let listed = |list| code.registers(list).to_vec();
    match code.instructions[pc as usize] {
        Load { to, .. }
        | Constant { to, .. }
        | Variable { to }
        | Placeholder { to }
        | Fork { to, .. } => (Some(to), Vec::new()),
        Move { to, from: term }
        | AddSmall { to, left: term, .. }
        | Switch { term, fields: to, .. } => (Some(to), vec![term]),
        Cons { to, head: left, tail: right }
        | Add { to, left, right }
        | Subtract { to, left, right }
        | Multiply { to, left, right }
        | Mod { to, left, right }
        | Arithmetic { to, left, right, .. } => (Some(to), vec![left, right]),
        Object { to, fields: list, .. }
        | Thunk { to, captured: list, .. }
        | Call { to, arguments: list, .. }
        | Apply { to, operands: list }
        | Host { to, arguments: list, .. } => (Some(to), listed(list)),
        TailCall { arguments: list, .. } | TailApply { operands: list } => (None, listed(list)),
        Evaluate { term }
        | Await { term }
        | Enter { term }
        | Expect { term, .. }
        | JumpUnlessSmall { left: term, .. }
        | SwitchLiteral { term, .. }
        | Pick { index: term, .. }
        | Creator { instance: term } => (None, vec![term]),
        Patch { placeholder: left, value: right }
        | JumpUnless { left, right, .. }
        | Guard { first: left, second: right, .. } => (None, vec![left, right]),
        Observe { mark, register } if !matches!(code.marks[mark as usize], Mark::Result(_)) => {
            (register, Vec::new())
        }
        Fail { subject: register, .. } | Observe { register, .. } => {
            (None, Vec::from_iter(register))
        }
        Jump { .. } => (None, Vec::new()),
        Member { .. } | Builtin(_) | Update | Underflow | Compile { .. } => {
            (None, (0..code.site(pc).top).collect())
        }
    }
}
