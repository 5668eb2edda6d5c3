//! Running the cases of a property on the machine.

use std::{collections::BTreeMap, io, path::PathBuf, sync::Arc};

use haldi_lowering::LoweredProgram;
use haldi_machine::{
    Machine, Outcome, Stop,
    host::{Console, SystemWorld, Value},
};
use haldi_semantics::{Database, SourceFile, module_name};
use itertools::Itertools;

use crate::{
    Property,
    output::Output,
    shapes::space_of,
    trial::{Case, DISCARDS_PER_CASE, Tally, try_arguments},
};

/// The bundled module that takes a property apart.
pub const RUNNER_MODULE: &str = "Test.Prop.Runner";

#[derive(Debug, Clone)]
pub struct Options {
    /// How many cases of a property must pass.
    pub cases: u32,
    /// The fuel of one case.
    pub max_steps: u64,
    pub heap_limit: usize,
    /// Where IO tests run; empty for the current folder.
    pub directory: PathBuf,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Verdict {
    Passed {
        cases: usize,
        /// Whether the property has parameters, and they have no other values.
        is_exhaustive: bool,
        /// How many cases had each label.
        labels: BTreeMap<String, usize>,
    },
    Failed(Counterexample),
    /// A limit was reached, or no case met the precondition.
    Inconclusive(Counterexample),
    /// Why it cannot be tried.
    Skipped(String),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Counterexample {
    /// The property applied to its arguments, if it has any.
    pub call: Option<String>,
    /// A goal that repeats this case in the property's module.
    pub goal: Option<String>,
    /// What happened, line by line.
    pub observations: Vec<String>,
}

/// Runs the properties of one module, which must have no errors. It holds a snapshot of the
/// database.
pub struct Runner<'a> {
    db: &'a Database,
    file: SourceFile,
    runner_module: SourceFile,
    program: Arc<LoweredProgram>,
    machine: Machine,
    options: Options,
    is_interrupted: &'a dyn Fn() -> bool,
    /// Of the latest goal.
    output: Output,
}

/// Why a goal gave no usable answers.
enum Trouble {
    Interrupted,
    /// The goal has an error, so it is we who cannot write this case.
    Invalid(String),
    Limit(String),
    Failed(Vec<String>),
}

impl<'a> Runner<'a> {
    /// `runner_module` is [`RUNNER_MODULE`]. `is_interrupted` is asked every few milliseconds.
    pub fn new(
        db: &'a Database,
        file: SourceFile,
        runner_module: SourceFile,
        options: Options,
        is_interrupted: &'a dyn Fn() -> bool,
    ) -> Self {
        let program = Arc::new(LoweredProgram::new(db.clone()));
        let Options { max_steps, heap_limit, .. } = options;
        let machine = Machine::new(
            program.clone(),
            haldi_machine::Options { max_steps: Some(max_steps), heap_limit, ..Default::default() },
        );
        Runner {
            db,
            file,
            runner_module,
            program,
            machine,
            options,
            is_interrupted,
            output: Output::default(),
        }
    }

    /// `None` if it was interrupted.
    pub fn check(&mut self, property: &Property) -> Option<Verdict> {
        let (db, file) = (self.db, self.file);
        let types = property.parameter_types();
        let mut was_interrupted = false;
        let space = space_of(db, file, &types, &|_| Vec::new(), &mut |goal, import| {
            self.answers(goal, import, Machine::answer).map_err(|trouble| match trouble {
                Trouble::Interrupted => {
                    was_interrupted = true;
                    String::new()
                }
                Trouble::Invalid(cause) | Trouble::Limit(cause) => cause,
                Trouble::Failed(lines) => lines.join("; "),
            })
        });
        let mut space = match space {
            Ok(space) => space,
            Err(reason) => return (!was_interrupted).then_some(Verdict::Skipped(reason)),
        };

        let mut tests = Vec::new();
        let can_shrink = |verdict: &Option<Verdict>| matches!(verdict, Some(Verdict::Failed(_)));
        let tally =
            try_arguments(
                &mut space,
                self.options.cases.into(),
                can_shrink,
                |arguments| match self.case(property, arguments) {
                    Ok(passed) if passed.is_empty() => Case::Discarded,
                    Ok(passed) => {
                        tests.extend(passed);
                        Case::Passed
                    }
                    Err(verdict) => Case::Failed(verdict),
                },
            );
        tally.map_or_else(
            |verdict| verdict,
            |Tally { passed, is_exhaustive }| {
                Some(match passed {
                    0 => Verdict::Inconclusive(Counterexample {
                        call: None,
                        goal: None,
                        observations: vec!["no case met the precondition".into()],
                    }),
                    _ => Verdict::Passed {
                        cases: tests.len(),
                        is_exhaustive: is_exhaustive && !types.is_empty(),
                        labels: tests.into_iter().flatten().counts().into_iter().collect(),
                    },
                })
            },
        )
    }

    /// The labels of each test that passed; `forAll` makes several tests of one case.
    fn case(
        &mut self,
        property: &Property,
        arguments: &[String],
    ) -> Result<Vec<Vec<String>>, Option<Verdict>> {
        let call = property.call(self.db, arguments);
        let cases = u64::from(self.options.cases);
        let (goal, repeated) = match property.performs_io {
            true => {
                let goal = format!("{RUNNER_MODULE}.testsOfPropIO {call}");
                (goal.clone(), goal)
            }
            false => {
                let discards = cases * DISCARDS_PER_CASE;
                (format!("{RUNNER_MODULE}.testsOfProp {cases} {discards} ({call})"), call.clone())
            }
        };
        let reports = self.answers(&goal, self.runner_module, Machine::answer_value);
        reports.and_then(|reports| read_reports(&reports)).map_err(|trouble| {
            let call = (!arguments.is_empty()).then_some(call);
            let example = |mut observations: Vec<String>| {
                observations
                    .extend(self.output.text().lines().map(|line| format!("printed: {line}")));
                Counterexample { call, goal: Some(repeated), observations }
            };
            Some(match trouble {
                Trouble::Interrupted => return None,
                Trouble::Invalid(cause) => Verdict::Skipped(cause),
                Trouble::Limit(limit) => Verdict::Inconclusive(example(vec![limit])),
                Trouble::Failed(observations) => Verdict::Failed(example(observations)),
            })
        })
    }

    /// The first answers of a goal, of which there is at least one.
    fn answers<T>(
        &mut self,
        text: &str,
        import: SourceFile,
        read: impl Fn(&Machine) -> Option<T>,
    ) -> Result<Vec<T>, Trouble> {
        let goal = self.program.goal_with(self.file, text, &[import]);
        let goal = goal.map_err(|error| Trouble::Invalid(error.diagnostics[0].message.clone()))?;
        self.output = Output::default();
        let console = Console::redirected(io::empty(), self.output.clone(), self.output.clone());
        let name = module_name(self.db, self.file).to_string();
        let mut world = SystemWorld::new(console, name, Vec::new())
            .in_directory(self.options.directory.clone());

        self.machine.start(&goal);
        let mut answers = Vec::new();
        let outcome = loop {
            let stop = self.machine.run(&mut world, &mut ());
            if (self.is_interrupted)() {
                return Err(Trouble::Interrupted);
            }
            match stop {
                Stop::Answer => answers.extend(read(&self.machine)),
                Stop::Finished(outcome) => break outcome,
                Stop::Heartbeat | Stop::Postponed | Stop::Event(_) => {}
            }
            // More than can be tried, or an endless generator would seem to be used up.
            if answers.len() >= 2 * self.options.cases as usize {
                break Outcome::Value;
            }
        };
        let cause = match outcome {
            Outcome::Value if !answers.is_empty() => return Ok(answers),
            Outcome::Limit(limit) => return Err(Trouble::Limit(limit.to_string())),
            Outcome::Value | Outcome::Failure => "it has no value".into(),
            Outcome::Suspension => "it is suspended on a free variable".into(),
            Outcome::Error(message) => format!("error: {message}"),
            Outcome::Exit(code) => format!("it exits with code {code}"),
        };
        Err(Trouble::Failed(vec![cause]))
    }
}

/// Reads values of the type `Report` of [`RUNNER_MODULE`].
fn read_reports(reports: &[Value]) -> Result<Vec<Vec<String>>, Trouble> {
    let mut passed = Vec::new();
    for [labels, failures] in reports.iter().filter_map(|report| parts(report).first_chunk()) {
        if let Some([arguments, observations]) =
            parts(failures).first().and_then(|it| parts(it).first_chunk())
        {
            let arguments = strings(arguments).map(|argument| format!("for {argument}"));
            return Err(Trouble::Failed(arguments.chain(strings(observations)).collect()));
        }
        passed.extend(parts(labels).iter().map(|labels| strings(labels).collect()));
    }
    Ok(passed)
}

fn parts(value: &Value) -> &[Value] {
    match value {
        Value::List(parts) | Value::Tuple(parts) => parts,
        _ => &[],
    }
}

fn strings(value: &Value) -> impl Iterator<Item = String> {
    parts(value).iter().map(|part| match part {
        Value::String(text) => text.clone(),
        _ => String::new(),
    })
}
