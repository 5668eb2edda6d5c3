//! `haldi fix --method unfold`

use std::io;

use haldi_diagnose::equational::{Unfolded, Unfolding};

use super::{Fix, support};
use crate::{
    commands::diagnose::{add_findings, listed, print},
    exit::{Exit, Failure, Outcome},
    report::{Format, Report},
    rewrite,
    session::Session,
    terminal::{self, count},
};

const ADVICE: &str = "--method auto can change rules and add new ones.";

impl Fix {
    /// A result that still differs from the specification is a finding, though it is written.
    pub(super) fn unfold(&self, session: &mut Session) -> Outcome {
        let budget = self.subject.budget();
        let (file, comparison) = self.subject.compare(session)?;
        let Unfolding { positive, negative, outcome, complaints } =
            comparison.unfold(&session.db, &budget);
        if budget.is_exhausted() {
            return Err(self.subject.out_of_time());
        }
        if !complaints.is_empty() {
            let mut report = Report::new(session, Format::Text, &io::stderr());
            add_findings(&mut report, &complaints);
            terminal::say(report.text().trim_end());
            return Ok(Exit::Finding);
        }
        print(&(listed("Positive examples", &positive) + &listed("Negative examples", &negative)))?;

        let name = session.display(file.path(&session.db));
        let remark = match outcome {
            Unfolded::Unchanged { flaw: None } => {
                terminal::say(format_args!("{} agrees with its specification.", name.display()));
                None
            }
            Unfolded::Unchanged { flaw: Some(flaw) } => Some(format!(
                "No example at this depth shows a fault, but {flaw}. Try a larger --depth."
            )),
            Unfolded::Corrected { correction, flaw } => {
                let text = correction.applied_to(file.text(&session.db));
                if self.apply {
                    rewrite::save(session, file, text.clone())?;
                }
                let support = match flaw {
                    None => support(&correction),
                    Some(_) => format!(
                        "shaped by {}, and not right on all others",
                        count(correction.shaped_by, "input")
                    ),
                };
                print(&format!("Correction by unfolding: {support}\n"))?;
                print(&rewrite::unified_diff(session, file, &text))?;
                terminal::say(match self.apply {
                    true => format!("Wrote {}.", name.display()),
                    false => "Nothing was written. Add --apply to write the correction.".to_owned(),
                });
                flaw.map(|it| format!("The result fits the examples, but {it}."))
            }
            Unfolded::NotOverlyGeneral { example } => Some(format!(
                "The program is not overly general: it lacks `{example}`, and unfolding adds no value."
            )),
            Unfolded::Inseparable { example } => Some(format!(
                "No unfolding gets rid of `{example}` and keeps the positive examples."
            )),
            Unfolded::Unwritable => {
                let cause = "the unfolded rules use a `case`, a local function or a name that is not in scope";
                return Err(Failure::new(Exit::Finding, format_args!("{cause}. {ADVICE}")));
            }
        };
        remark.iter().for_each(|it| terminal::say(format_args!("{it}\n{ADVICE}")));
        Ok(if remark.is_some() { Exit::Finding } else { Exit::Success })
    }
}
