use std::fmt::Write;

use expect_test::expect;
use haldi_machine::{Callee, Event, Machine, Mode, Observer, Options, Printer, Stop};

use crate::fixture::{Fixture, PEANO, Paper};

struct Steps;

impl Observer for Steps {
    fn pauses_at(&mut self, event: &Event) -> bool {
        matches!(
            event,
            Event::Rule { .. } | Event::Bind { .. } | Event::Fail { .. } | Event::Flounder
        )
    }
}

fn debug(goal: &str) -> Machine {
    Fixture::new(PEANO).start(goal, Options { mode: Mode::Debug, ..Options::default() })
}

/// The stack at each step from here on.
fn transcript(machine: &mut Machine) -> String {
    let mut lines = String::new();
    loop {
        let stop = machine.run(&mut Paper::default(), &mut Steps);
        let mut printer = Printer::new(machine);
        match stop {
            Stop::Finished(_) => return lines,
            Stop::Answer => writeln!(lines, "answer {}", machine.answer().unwrap()),
            Stop::Event(Event::Bind { variable, value, .. }) => {
                writeln!(lines, "{} := {}", printer.variable(variable), printer.print(value))
            }
            _ => {
                assert_eq!(machine.depth(), machine.frames().count());
                let calls = machine.frames().filter_map(|frame| {
                    let Callee::Function(id) = frame.callee else { return None };
                    let function = machine.program().function(id);
                    let variables = frame.variables.iter().map(|(var, node)| {
                        let name = function.variables[var.0 as usize].name.as_ref().unwrap();
                        format!(" {name}=({})", printer.print(*node))
                    });
                    let variables: String = variables.collect();
                    Some(format!(
                        "{} {:?} by {}{variables}",
                        function.name.name, frame.rule, frame.creator?
                    ))
                });
                writeln!(lines, "{}", calls.collect::<Vec<_>>().join(" < "))
            }
        }
        .unwrap();
    }
}

#[test]
fn frames_know_their_rule_their_variables_and_their_creator() {
    expect![[r#"
        <goal> Some(0) by 0 x=(x)
        x := Z
        add Some(0) by 1 y=(Z) < leq None by 1
        leq Some(0) by 1
        answer {x=Z} True
        x := S _a
        add Some(1) by 1 x=(_a) y=(Z) < leq None by 1
        add Some(0) by 1 y=(Z) < leq None by 1
        leq Some(1) by 1
        answer {x=S _a} False
    "#]]
    .assert_eq(&transcript(&mut debug("leq (add x Z) (add Z Z) where x free")));
}

#[test]
fn a_checkpoint_runs_on_as_the_original_did() {
    let mut machine = debug("add x y =:= S (S Z) where x, y free");
    for _ in 0..4 {
        machine.run(&mut Paper::default(), &mut Steps);
    }
    let checkpoint = machine.checkpoint();
    let first = transcript(&mut machine);
    assert_eq!(first.matches("answer").count(), 3);
    machine.restore(checkpoint);
    assert_eq!(transcript(&mut machine), first);
}

#[test]
fn work_on_the_side_leaves_no_trace_whether_or_not_it_needs_a_collection() {
    let goal = "leq (add x y) (add (S Z) (S Z)) =:= True & x =:= S y where x, y free";
    let fixture = Fixture::new(PEANO);
    for nursery in [0, 200, 1 << 20] {
        let start =
            || fixture.start(goal, Options { mode: Mode::Debug, nursery, ..Options::default() });
        for steps in 1..12 {
            let [mut undisturbed, mut machine] = [start(), start()];
            for _ in 0..steps {
                undisturbed.run(&mut Paper::default(), &mut Steps);
                machine.run(&mut Paper::default(), &mut Steps);
            }
            let Some(argument) = machine.frames().find_map(|it| it.arguments.last().copied())
            else {
                continue;
            };
            let force = |machine: &mut Machine| {
                machine.start_on(argument, &[]);
                transcript(machine)
            };
            let checkpoint = undisturbed.checkpoint();
            assert_eq!(machine.aside(force), force(&mut undisturbed), "{nursery}, {steps}");
            undisturbed.restore(checkpoint);
            assert_eq!(
                transcript(&mut machine),
                transcript(&mut undisturbed),
                "{nursery}, {steps}"
            );
        }
    }
}

#[test]
fn a_term_is_forced_on_a_copy() {
    let mut machine = debug("leq Z (add (S Z) Z)");
    while !matches!(machine.frames().next(), Some(frame) if frame.arguments.len() == 2) {
        machine.run(&mut Paper::default(), &mut Steps);
    }
    let (argument, checkpoint) =
        (machine.frames().next().unwrap().arguments[1], machine.checkpoint());
    machine.start_on(argument, &[]);
    assert_eq!(machine.run(&mut Paper::default(), &mut ()), Stop::Answer);
    assert_eq!(machine.answer().unwrap(), "S Z");
    machine.restore(checkpoint);
    assert_eq!(Printer::new(&machine).print(argument), "add (S Z) Z");
}

#[test]
fn suspended_threads_say_what_they_wait_for() {
    let mut machine = debug("x + 1 =:= 2 & y * 2 =:= 4 where x, y free");
    while machine.run(&mut Paper::default(), &mut Steps) != Stop::Event(Event::Flounder) {}
    let awaited: Vec<_> =
        machine.suspended().map(|(node, _)| Printer::new(&machine).print(node)).collect();
    assert_eq!(awaited, ["y", "x"]);
}
