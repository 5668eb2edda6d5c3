//! `haldi fix`

mod unfold;

use std::io;

use haldi_diagnose::{Correction, Fault, apply};
use haldi_semantics::Code;
use itertools::Itertools;

use super::diagnose::{Examined, Subject, add_findings, print};
use crate::{
    exit::{Exit, Outcome},
    report::{Format, Report},
    rewrite,
    session::Session,
    terminal::{self, count},
};

#[derive(clap::Args)]
pub(crate) struct Fix {
    #[command(flatten)]
    subject: Subject,
    /// How to look for corrections
    #[arg(long, value_enum, default_value_t = Method::Auto)]
    method: Method,
    /// Write the best correction to the file
    #[arg(long)]
    apply: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Method {
    /// Small edits, other patterns, new rules and new right-hand sides
    Auto,
    /// Specialise rules by unfolding, and delete those that no example needs
    Unfold,
}

impl Fix {
    pub(crate) fn run(self, session: &mut Session) -> Outcome {
        match self.method {
            Method::Auto => self.search(session),
            Method::Unfold => self.unfold(session),
        }
    }

    fn search(&self, session: &mut Session) -> Outcome {
        let Examined { file, diagnosis, is_late } = self.subject.examine(session, u64::MAX)?;
        let (text, name) = (file.text(&session.db), session.display(file.path(&session.db)));
        // The diffs speak for the rest.
        let open = diagnosis
            .findings
            .iter()
            .filter(|it| it.diagnostic.fixes.is_empty() && it.diagnostic.code != Code::SuspectRule);
        let mut report = Report::new(session, Format::Text, &io::stderr());
        add_findings(&mut report, open);
        if !report.text().is_empty() {
            terminal::say(report.text().trim_end());
        }

        let edits = diagnosis.best_edits();
        if self.apply && !edits.is_empty() {
            rewrite::save(session, file, apply(text, &edits))?;
        }
        for fault in &diagnosis.faults {
            let shown = &fault.corrections
                [..fault.corrections.len().min(if self.apply { 1 } else { usize::MAX })];
            for (number, correction) in (1..).zip(shown) {
                let place = if shown.len() > 1 {
                    format!(" {number} of {}", shown.len())
                } else {
                    String::new()
                };
                print(&format!(
                    "Correction{place} for {}: {}\n",
                    functions(fault),
                    support(correction)
                ))?;
                print(&rewrite::unified_diff(session, file, &correction.applied_to(text)))?;
            }
            if fault.corrections.is_empty() {
                terminal::say(format_args!("Found no correction for {}.", functions(fault)));
            }
        }

        let calls = count(diagnosis.calls, "call");
        match (edits.is_empty(), self.apply) {
            (false, true) => terminal::say(format_args!("Corrected {}.", name.display())),
            (false, false) => {
                terminal::say("Nothing was written. Add --apply to write the best correction.")
            }
            _ if is_late || report.exit() != Exit::Success => {}
            _ => terminal::say(format_args!(
                "{} agrees with its specification on {calls}.",
                name.display()
            )),
        }
        if is_late { Err(self.subject.out_of_time()) } else { Ok(report.exit()) }
    }
}

fn functions(fault: &Fault) -> String {
    fault.functions.iter().map(|it| format!("`{it}`")).join(", ")
}

fn support(correction: &Correction) -> String {
    let shaped = count(correction.shaped_by, "input");
    match correction.checked_on {
        0 => format!("shaped by {shaped}, and there were no others to check it on"),
        others => format!("shaped by {shaped}, and checked on {others} more"),
    }
}
