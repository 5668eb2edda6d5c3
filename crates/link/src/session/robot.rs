//! A robot's program: its source, and what the compiler has made of it.

use std::path::Path;

use haldi_core::{Position, Program, Span};
use haldi_debugger::Subject;
use haldi_project::Settings;
use haldi_rcx::{DebugInfo, debug_info::Place};
use haldi_semantics::formula_pragmas;
use haldi_trace::RobotSetup;
use haldi_verify::{Monitors, Names, Site, ThreadId};
use text_size::{TextRange, TextSize};

/// The thread of the events that no process causes.
pub(super) const SENSORS: ThreadId = 0;

pub struct Robot {
    pub(super) subject: Subject,
    pub(super) info: DebugInfo,
    /// Of each of `info.rules`, and of each of `info.sites`.
    pub(super) rule_spans: Vec<Option<Span>>,
    pub(super) site_spans: Vec<Option<Span>>,
}

impl Robot {
    pub fn load(settings: &Settings, path: &Path) -> Result<Robot, String> {
        Robot::compile(Subject::load(settings, path, Some("()"))?)
    }

    pub(super) fn recorded(settings: &Settings, setup: &RobotSetup) -> Result<Robot, String> {
        let robot = Robot::compile(Subject::recorded(settings, &setup.robot)?)?;
        let outdated = "it was recorded by a version of Haldi that compiles its program \
                        differently, and only that version can read it";
        (robot.info.build_id == setup.build_id).then_some(robot).ok_or(outdated.to_owned())
    }

    fn compile(subject: Subject) -> Result<Robot, String> {
        let (db, file) = subject.main_module();
        let compiled = haldi_rcx::compile(db, file).map_err(|refusal| {
            let lines = refusal.iter().map(|(file, problem)| {
                let span = Span { source: subject.program.source_of(*file), range: problem.range };
                format!("\n{}: {}", subject.place(span), problem.message)
            });
            format!("the program cannot be compiled for the RCX:{}", lines.collect::<String>())
        })?;
        let info = compiled.debug_info;
        let span = |place: &Option<Place>| span_of(&subject, place.as_ref()?);
        let rule_spans = info.rules.iter().map(|rule| span(&rule.place)).collect();
        let site_spans = info.sites.iter().map(|site| span(&site.place)).collect();
        Ok(Robot { subject, info, rule_spans, site_spans })
    }

    /// The formulas in the program's source.
    pub(super) fn add_pragmas(&self, monitors: &mut Monitors) {
        let (db, subject) = (self.subject.main_module().0, &self.subject);
        let own = subject.sources().filter(|&it| !subject.program.source(it).is_library);
        for pragma in
            own.filter_map(|it| subject.file_of(it)).flat_map(|it| formula_pragmas(db, it))
        {
            monitors.add(pragma.name.as_deref(), pragma.formula);
        }
    }

    pub fn subject(&self) -> &Subject {
        &self.subject
    }
}

fn span_of(subject: &Subject, place: &Place) -> Option<Span> {
    let id = subject.source_at(&place.path)?;
    let source = subject.program.source(id);
    let offset = |Position { line, column }| {
        let line = source.line(line)?;
        let before = source.slice(line).chars().take(column as usize - 1);
        Some(line.start() + before.map(TextSize::of).sum::<TextSize>())
    };
    Some(Span { source: id, range: TextRange::new(offset(place.start)?, offset(place.end)?) })
}

/// A site is the number of a rule.
impl Names for Robot {
    fn site(&self, Site(rule): Site) -> Option<String> {
        Some(self.subject.place((*self.rule_spans.get(rule as usize)?)?))
    }

    fn thread(&self, thread: ThreadId) -> String {
        if thread == SENSORS { "the brick".to_owned() } else { format!("thread {thread}") }
    }
}
