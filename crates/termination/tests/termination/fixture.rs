//! A module that is given as text.

use std::{path::Path, sync::Arc};

use haldi_core::QualifiedName;
use haldi_lowering::LoweredProgram;
use haldi_machine::{
    Machine, Mode, Options, Outcome, Stop, Strategy,
    host::{Abort, Reply, Value, World},
};
use haldi_project::{Settings, Workspace};
use haldi_semantics::{Database, SourceFile};
use haldi_termination::{Report, analyse};

pub(crate) struct Fixture {
    program: Arc<LoweredProgram>,
    file: SourceFile,
}

struct NoEffects;

impl World for NoEffects {
    fn perform(&mut self, effect: &QualifiedName, _: &[Value]) -> Reply {
        Err(Abort::Raise(format!("no {effect}")))
    }
}

impl Fixture {
    pub(crate) fn new(text: &str) -> Fixture {
        let mut db = Database::default();
        let mut workspace = Workspace::new(&mut db, Settings::default());
        let file = workspace.set_overlay(&mut db, Path::new("/nowhere/Main.curry"), text).unwrap();
        assert_eq!(haldi_semantics::file_errors(&db, file)[..], [], "{text}");
        Fixture { program: Arc::new(LoweredProgram::new(db)), file }
    }

    pub(crate) fn report(&self, name: &str) -> Report {
        analyse(&*self.program, self.program.function_named(self.file, name).expect(name))
    }

    /// All answers, or nothing if the search does not end within the steps.
    pub(crate) fn answers(
        &self,
        goal: &str,
        strategy: Strategy,
        steps: u64,
    ) -> Option<Vec<String>> {
        let options =
            Options { strategy, mode: Mode::Plain, max_steps: Some(steps), ..Options::default() };
        let (mut machine, mut answers) = (Machine::new(self.program.clone(), options), Vec::new());
        machine.start(&self.program.goal(self.file, goal).expect(goal));
        loop {
            match machine.run(&mut NoEffects, &mut ()) {
                Stop::Answer => answers.extend(machine.answer()),
                Stop::Finished(Outcome::Limit(_)) => return None,
                Stop::Finished(_) => return Some(answers),
                _ => {}
            }
        }
    }
}
