//! `haldi diagnose`

use std::{
    io::{self, Write},
    path::PathBuf,
    time::{Duration, Instant},
};

use haldi_core::Source;
use haldi_diagnose::{
    Budget, Diagnosis, Finding, Investigation, Task,
    equational::{self, Comparison},
};
use haldi_dialects::Dialect;
use haldi_semantics::SourceFile;

use crate::{
    exit::{Exit, Failure, Outcome},
    report::{Format, Report},
    session::Session,
    terminal::{self, count},
};

#[derive(clap::Args)]
pub(crate) struct Diagnose {
    #[command(flatten)]
    subject: Subject,
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Also list the rules by the wrong results that they take part in
    #[arg(long, conflicts_with = "format")]
    ranking: bool,
    /// First list the equations of the program and of its specification, cut off at the depth
    #[arg(long, conflicts_with = "format")]
    semantics: bool,
}

/// What `diagnose` and `fix` work on.
#[derive(clap::Args)]
pub(super) struct Subject {
    file: PathBuf,
    /// A module that specifies the file's functions, such as an earlier version of it
    #[arg(long, value_name = "FILE")]
    spec: Option<PathBuf>,
    /// Where abstract diagnosis cuts terms off
    #[arg(long, value_name = "K", default_value_t = equational::DEPTH as u8, value_parser = clap::value_parser!(u8).range(1..))]
    depth: u8,
    /// Stop after this long, with what was found
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    timeout: Duration,
}

pub(super) struct Examined {
    pub(super) file: SourceFile,
    pub(super) diagnosis: Diagnosis,
    /// Whether the time ran out with work left to do.
    pub(super) is_late: bool,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|it| Duration::try_from_secs_f64(it).ok());
    duration.filter(|it| !it.is_zero()).ok_or("expected a number of seconds above 0")
}

impl Subject {
    fn task(&self, session: &mut Session) -> Outcome<Task> {
        let file = session.open_in_any_language(&self.file)?;
        let specification =
            self.spec.as_deref().map(|it| session.open_in_any_language(it)).transpose()?;
        if specification == Some(file) {
            return Err(Failure::bad_input(
                "--spec names the file itself; give it another one, or leave it out",
            ));
        }
        if let Some(other) = Dialect::of(&self.file).filter(|&it| it != Dialect::Obj) {
            return Err(Failure::bad_input(format_args!(
                "this command works on Curry and OBJ, and not on {}",
                other.name()
            )));
        }
        if self.spec.as_deref().is_some_and(|it| Dialect::of(it) != Dialect::of(&self.file)) {
            return Err(Failure::bad_input("--spec must be in the same language as the program"));
        }
        for file in [file].into_iter().chain(specification) {
            session.require_no_errors(file)?;
        }
        Ok(Task { file, specification })
    }

    fn deadline(&self) -> Option<Instant> {
        Instant::now().checked_add(self.timeout)
    }

    pub(super) fn budget(&self) -> Budget<'static> {
        self.deadline().into_iter().fold(Budget::new(u64::MAX), Budget::until)
    }

    fn unspecified(&self, session: &Session, file: SourceFile) -> Failure {
        let advice = match Dialect::of(&self.file) {
            None => "write `f'spec`, `f'post` or a property for a function `f`",
            Some(_) => "put a module `M-SPEC` beside the module `M`",
        };
        Failure::bad_input(format_args!(
            "nothing specifies the functions of {}: {advice}, or give --spec a module that has a \
             function of the same name",
            session.display(file.path(&session.db)).display()
        ))
    }

    /// The program and its specification as rewrite systems.
    pub(super) fn compare(&self, session: &mut Session) -> Outcome<(SourceFile, Comparison)> {
        let task = self.task(session)?;
        match Comparison::new(&session.db, &task, self.depth.into()) {
            Some(comparison) => Ok((task.file, comparison)),
            None if Dialect::of(&self.file).is_some() => Err(self.unspecified(session, task.file)),
            None => Err(Failure::bad_input(
                "this needs a function with `f'spec` or a namesake in --spec, where both are \
                 first-order and use no arithmetic, classes, free variables or precondition",
            )),
        }
    }

    pub(super) fn examine(&self, session: &mut Session, search_fuel: u64) -> Outcome<Examined> {
        let (deadline, budget) = (self.deadline(), self.budget().searching_with(search_fuel));
        let task @ Task { file, .. } = self.task(session)?;
        let investigation = Investigation::new(&session.db, &task, self.depth.into());
        let diagnosis = investigation.ok_or_else(|| self.unspecified(session, file))?.run(&budget);
        if diagnosis.is_complete && diagnosis.calls == 0 && diagnosis.findings.is_empty() {
            return Err(self.unspecified(session, file));
        }
        let is_open = !diagnosis.is_complete
            || diagnosis.faults.iter().any(|it| it.was_cut_short && it.corrections.is_empty());
        let is_late = is_open && deadline.is_some_and(|it| Instant::now() >= it);
        Ok(Examined { file, diagnosis, is_late })
    }

    pub(super) fn out_of_time(&self) -> Failure {
        let seconds = self.timeout.as_secs_f64();
        Failure::new(
            Exit::LimitReached,
            format_args!("the limit of {seconds} s was reached; raise it with --timeout"),
        )
    }
}

pub(super) fn add_findings<'f>(
    report: &mut Report<'_>,
    findings: impl IntoIterator<Item = &'f Finding>,
) {
    for Finding { file, diagnostic, .. } in findings {
        report.add_file(*file, std::slice::from_ref(diagnostic));
    }
}

pub(super) fn listed(title: &str, lines: &[String]) -> String {
    let end = if lines.is_empty() { " none" } else { "" };
    lines.iter().fold(format!("{title}:{end}\n"), |text, line| text + "  " + line + "\n")
}

/// The exit code matters even if nobody reads to the end.
pub(super) fn print(text: &str) -> Outcome<()> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

impl Diagnose {
    pub(crate) fn run(self, session: &mut Session) -> Outcome {
        if self.ranking && Dialect::of(&self.subject.file).is_some() {
            return Err(Failure::bad_input("--ranking works on Curry only"));
        }
        if self.semantics {
            let semantics = self.subject.compare(session)?.1.semantics(&self.subject.budget());
            print(&listed("The program", &semantics.program))?;
            print(&listed("The specification", &semantics.specification))?;
        }
        let Examined { file, diagnosis, is_late } =
            self.subject.examine(session, Budget::DIAGNOSIS)?;
        let mut report = Report::new(session, self.format, &io::stdout());
        add_findings(&mut report, &diagnosis.findings);
        print(report.text())?;
        if self.ranking {
            print(&rankings(session, file, &diagnosis))?;
        }
        if self.format == Format::Text {
            let calls = count(diagnosis.calls, "call");
            terminal::say(format_args!(
                "Compared {calls} with the specification: {}.",
                report.tally()
            ));
        }
        if is_late { Err(self.subject.out_of_time()) } else { Ok(report.exit()) }
    }
}

fn rankings(session: &Session, file: SourceFile, diagnosis: &Diagnosis) -> String {
    let source = Source::new("".into(), None, file.text(&session.db).clone(), false);
    let mut text = String::new();
    for ranking in diagnosis.faults.iter().map(|it| &it.ranking) {
        let (calls, wrong) = (ranking.calls, ranking.wrong_calls);
        text += &format!(
            "Of {} with a value, {wrong} had a wrong one. The cost is {}/{calls}.\n",
            count(calls, "call"),
            ranking.total_cost
        );
        text += "line    wrong       cost  rule\n";
        for rule in &ranking.rules {
            let (share, cost) =
                (format!("{}/{wrong}", rule.wrong_calls), format!("{}/{calls}", rule.total_cost));
            let start = source.slice(rule.range).lines().next().unwrap_or_default();
            text += &format!(
                "{:>4}  {share:>7}  {cost:>9}  {start}\n",
                source.position(rule.range.start()).line
            );
        }
    }
    text
}
