//! `haldi diagnose`

use std::{
    io::{self, Write},
    path::PathBuf,
    time::{Duration, Instant},
};

use haldi_core::Source;
use haldi_diagnose::{Budget, Diagnosis, Examination, Finding, Task};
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
}

/// What `diagnose` and `fix` work on.
#[derive(clap::Args)]
pub(super) struct Subject {
    file: PathBuf,
    /// A module that specifies the file's functions, such as an earlier version of it
    #[arg(long, value_name = "FILE")]
    spec: Option<PathBuf>,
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
    pub(super) fn examine(&self, session: &mut Session, search_fuel: u64) -> Outcome<Examined> {
        let deadline = Instant::now().checked_add(self.timeout);
        let file = session.open(&self.file)?;
        let specification = self.spec.as_deref().map(|it| session.open(it)).transpose()?;
        if specification == Some(file) {
            return Err(Failure::bad_input(
                "--spec names the file itself; give it another one, or leave it out",
            ));
        }
        for file in [file].into_iter().chain(specification) {
            session.require_no_errors(file)?;
        }
        let budget = Budget::new(u64::MAX).searching_with(search_fuel);
        let budget = match deadline {
            Some(deadline) => budget.until(deadline),
            None => budget,
        };
        let diagnosis = Examination::new(&session.db, &Task { file, specification }).run(&budget);
        if diagnosis.is_complete && diagnosis.calls == 0 && diagnosis.findings.is_empty() {
            return Err(Failure::bad_input(format_args!(
                "nothing specifies the functions of {}: write `f'spec`, `f'post` or a property for a \
                 function `f`, or give --spec a module that has a function of the same name",
                session.display(file.path(&session.db)).display()
            )));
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

/// The exit code matters even if nobody reads to the end.
pub(super) fn print(text: &str) -> Outcome<()> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

impl Diagnose {
    pub(crate) fn run(self, session: &mut Session) -> Outcome {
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
