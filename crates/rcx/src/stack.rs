//! How much stack a program can need, from the assembly that GCC writes for the H8/300.
//!
//! The brick has no guard below a stack, so this is a bound and no estimate: a function is charged
//! for all that it ever pushes, and a recursion for as deep as the runtime lets it go.

use rustc_hash::{FxHashMap, FxHashSet};

/// For calls of the kernel, and for interrupts, which run on the stack of whichever task they
/// interrupt. brickOS gives its idle task 128 bytes for the latter.
const KERNEL_RESERVE: usize = 256;
const RETURN_ADDRESS: usize = 2;

#[derive(Default)]
struct Function<'a> {
    frame: usize,
    callees: FxHashSet<&'a str>,
}

/// How many frames of recursive functions can be on the stack at once.
#[derive(Clone, Copy)]
pub(crate) struct Depths {
    /// Of those of the runtime, whose names start with `hr_`.
    pub(crate) runtime: usize,
    pub(crate) program: usize,
}

/// In bytes. Fails with an instruction that moves the stack pointer by an unknown amount.
pub(crate) fn need(assembly: &str, depths: Depths) -> Result<usize, &str> {
    let calls = Calls(functions(assembly)?);
    let recursive = || calls.0.keys().filter(|name| calls.reachable(name).contains(*name));
    let largest = |is_runtime| {
        let names = recursive().filter(|name| name.starts_with("hr_") == is_runtime);
        names.map(|name| calls.frame(name)).max().unwrap_or(0)
    };
    let recursion = depths.runtime * largest(true) + depths.program * largest(false);
    Ok(KERNEL_RESERVE + calls.longest_chain("main", &mut FxHashMap::default()) + recursion)
}

fn functions(assembly: &str) -> Result<FxHashMap<&str, Function<'_>>, &str> {
    let mut functions = FxHashMap::<_, Function<'_>>::default();
    let (mut name, mut constants) = ("", FxHashMap::<&str, i32>::default());
    for line in assembly.lines().map(str::trim) {
        if let Some(label) = line.strip_prefix('_').and_then(|it| it.strip_suffix(':')) {
            name = label;
            constants.clear();
        }
        let function = functions.entry(name).or_default();
        let (operation, operands) = line.split_once(char::is_whitespace).unwrap_or_default();
        let (source, target) = operands.trim().rsplit_once(',').unwrap_or(("", operands.trim()));
        let known = |operand: &str| match operand.strip_prefix('#') {
            Some(number) => number.parse().ok(),
            None => constants.get(operand).copied(),
        };
        let change = match operation {
            "add.w" | "adds" => known(source),
            "sub.w" | "subs" => known(source).map(|it| -it),
            _ => None,
        };
        match (operation, target) {
            ("jsr" | "bsr" | "jmp", _) => {
                function.callees.extend(target.trim_start_matches('@').strip_prefix('_'));
            }
            ("push", _) | (_, "@-r7") => function.frame += 2,
            (_, "r7" | "r7l" | "r7h") => {
                function.frame += usize::try_from(-change.ok_or(line)?).unwrap_or(0);
            }
            ("cmp.w" | "cmp.b", _) => {}
            _ => {
                let value = match operation {
                    "mov.w" => known(source),
                    "sub.w" if source == target => Some(0),
                    _ => known(target).zip(change).map(|(old, change)| old + change),
                };
                constants.remove(target.trim_end_matches(['l', 'h']));
                constants.extend(value.map(|it| (target, i32::from(it as i16))));
            }
        }
    }
    Ok(functions)
}

struct Calls<'a>(FxHashMap<&'a str, Function<'a>>);

impl<'a> Calls<'a> {
    fn frame(&self, name: &str) -> usize {
        RETURN_ADDRESS + self.0.get(name).map_or(0, |it| it.frame)
    }

    fn callees(&self, name: &str) -> impl Iterator<Item = &'a str> {
        self.0.get(name).into_iter().flat_map(|it| it.callees.iter().copied())
    }

    fn reachable(&self, name: &str) -> FxHashSet<&'a str> {
        let (mut reached, mut pending) = (FxHashSet::default(), Vec::from_iter(self.callees(name)));
        while let Some(next) = pending.pop() {
            if reached.insert(next) {
                pending.extend(self.callees(next));
            }
        }
        reached
    }

    /// With one frame for each recursion.
    fn longest_chain(&self, name: &'a str, known: &mut FxHashMap<&'a str, usize>) -> usize {
        if let Some(&bytes) = known.get(name) {
            return bytes;
        }
        let mut cycle = self.reachable(name);
        cycle.retain(|other| self.reachable(other).contains(name));
        cycle.insert(name);
        let callees = cycle.iter().flat_map(|it| self.callees(it)).filter(|it| !cycle.contains(it));
        let below = callees.map(|callee| self.longest_chain(callee, known)).max().unwrap_or(0);
        let bytes = cycle.iter().map(|it| self.frame(it)).max().unwrap_or(0) + below;
        known.insert(name, bytes);
        bytes
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn own_need(assembly: &str) -> Result<usize, String> {
        let assembly = assembly.replace("; ", "\n\t");
        need(&assembly, Depths { runtime: 3, program: 10 })
            .map(|it| it - KERNEL_RESERVE)
            .map_err(str::to_owned)
    }

    #[test]
    fn adds_the_frames_of_the_deepest_chain() {
        let assembly = "_small:; mov.w r4,@-r7; mov.w @r7+,r4; rts; \
            _large:; mov.w #-300,r3; add.w r3,r7; mov.w #300,r3; add.w r3,r7; rts; \
            _main:; subs #2,r7; jsr @_small; jsr @_large; adds #2,r7; rts";
        assert_eq!(own_need(assembly), Ok(2 + 2 + 2 + 300));
    }

    #[test]
    fn charges_a_recursion_for_each_round() {
        let assembly = "_even:; push r4; jsr @_odd; _odd:; subs #2,r7; subs #2,r7; jsr @_even; \
            jsr @_kernel; _main:; jsr @_even";
        assert_eq!(own_need(assembly), Ok(2 + (1 + 10) * 6 + 2));
    }

    #[test]
    fn does_not_guess() {
        let assembly = "_main:; mov.w #-8,r2; mov.b @r0,r2l; add.w r2,r7";
        assert_eq!(own_need(assembly), Err("add.w r2,r7".to_owned()));
    }
}
