//! Findings: which rule is blamed, and in what words.
//!
//! A rule whose change corrects the program is the culprit. Without a correction, the blame goes to
//! a change that mends most failures, and then to the ranking.

use haldi_editing::locate::root;
use haldi_semantics::{Code, Diagnostic, Edit, Fix, Name};
use haldi_syntax::{AstNode, TextRange, TextSize, ast};
use itertools::Itertools;

use crate::{
    Budget, Correction, Fault, Finding, Ranking,
    examination::Cluster,
    finding::apply,
    lab::Lab,
    ranking::misstep,
    search::{Found, Search, difference},
    suite::{CaseId, Evidence, Standing, Suite},
    version::{Purpose, Version},
};

const MOST_SUSPECTS: usize = 3;
const LONGEST_TITLE: usize = 72;

pub(crate) struct Reporter<'a> {
    version: Version<'a>,
    suite: &'a Suite,
    findings: Vec<Finding>,
}

/// A rule to be reported.
struct Accused {
    name: Name,
    rule: TextRange,
    part: Option<TextRange>,
    lacks_a_rule: bool,
    witness: CaseId,
}

impl<'a> Reporter<'a> {
    pub(crate) fn new(lab: &'a Lab, suite: &'a Suite, budget: &'a Budget<'a>) -> Self {
        Reporter {
            version: Version::new(lab, Purpose::Reference, budget),
            suite,
            findings: Vec::new(),
        }
    }

    pub(crate) fn finish(self) -> Vec<Finding> {
        let all = self.findings.into_iter().chain(self.suite.complaints.iter().cloned());
        all.sorted_by_key(|it| it.diagnostic.severity).collect()
    }

    pub(crate) fn add(
        &mut self,
        cluster: &Cluster,
        ranking: Ranking,
        search: &Search<'_>,
    ) -> Fault {
        let fails = |id: &CaseId| self.suite.cases[*id].standing == Standing::Fails;
        let smallest =
            cluster.cases.iter().copied().find(fails).expect("a cluster has a failing case");
        let accuse = |variant: &crate::search::Variant| {
            let blames = variant.blames().into_iter().map(|(blame, witness)| Accused {
                name: blame.name,
                rule: blame.rule,
                part: blame.part,
                lacks_a_rule: blame.lacks_a_rule,
                witness: witness.filter(fails).unwrap_or(smallest),
            });
            blames.collect_vec()
        };
        let corrections = search.found.iter().map(|it| self.correction(it)).collect_vec();
        let culprits = search.found.iter().map(|it| accuse(&it.variant)).collect_vec();
        let lead = search.best_lead.as_ref().and_then(|it| accuse(&it.1).pop());
        let start = self.findings.len();
        for (rank, (all, correction)) in culprits.into_iter().zip(&corrections).enumerate() {
            for accused in all {
                let range = self.shown_range(accused.rule);
                let known =
                    self.findings[start..].iter().position(|it| it.diagnostic.range == range);
                let at = known.map(|it| start + it).unwrap_or_else(|| {
                    let (code, verdict) = if rank == 0 {
                        (Code::WrongRule, "is wrong")
                    } else {
                        (Code::SuspectRule, "may be wrong instead")
                    };
                    self.report(&accused, code, verdict, None)
                });
                self.findings[at]
                    .diagnostic
                    .fixes
                    .push(Fix { title: correction.title.clone(), edits: correction.edits.clone() });
            }
        }
        if corrections.is_empty() {
            self.report_suspects(cluster, &ranking, lead, smallest);
        }
        let functions = cluster.subjects(self.version.db, self.suite);
        Fault { functions, ranking, corrections, was_cut_short: !search.is_over() }
    }

    fn report_suspects(
        &mut self,
        cluster: &Cluster,
        ranking: &Ranking,
        lead: Option<Accused>,
        smallest: CaseId,
    ) {
        let Version { lab, budget, db, .. } = self.version;
        let ranked = ranking.rules.iter().filter_map(|it| {
            Some(Accused {
                name: it.function.clone(),
                rule: it.range,
                part: None,
                lacks_a_rule: false,
                witness: it.witness?,
            })
        });
        // A call without a wrong value has no result to rank by.
        let astray = (ranking.wrong_calls == 0).then(|| {
            let mut watched = Version::new(lab, Purpose::Watching, budget);
            let found =
                misstep(&mut watched, self.suite, &self.suite.cases[smallest], &cluster.suspects);
            let subject = self.suite.checks[self.suite.cases[smallest].check].subjects[0];
            let first_rule = haldi_semantics::source_map(db, subject.into()).whole();
            let (name, rule, lacks_a_rule) = found
                .map_or((subject.name(db).clone(), first_rule, false), |it| {
                    (it.function, it.rule, it.lacks_a_rule)
                });
            Accused { name, rule, part: None, lacks_a_rule, witness: smallest }
        });
        let all = lead
            .into_iter()
            .chain(astray)
            .chain(ranked)
            .unique_by(|it| it.rule)
            .take(1 + MOST_SUSPECTS);
        for (rank, accused) in all.enumerate() {
            let share = ranking
                .rules
                .iter()
                .find(|it| it.range == accused.rule && it.wrong_calls > 0 && !accused.lacks_a_rule);
            let note = share.map(|it| {
                format!(
                    "It takes part in {} of the {} wrong results that were traced.",
                    it.wrong_calls, ranking.wrong_calls
                )
            });
            let (code, verdict) = if rank == 0 {
                (Code::WrongRule, "is the likeliest to be wrong")
            } else {
                (Code::SuspectRule, "may be wrong instead")
            };
            self.report(&accused, code, verdict, note);
        }
    }

    /// Gives the index of the finding.
    fn report(
        &mut self,
        accused: &Accused,
        code: Code,
        verdict: &str,
        note: Option<String>,
    ) -> usize {
        let Evidence { counterexample, statement } =
            self.suite.evidence(&mut self.version, &self.suite.cases[accused.witness]);
        let (name, range) = (&accused.name, self.shown_range(accused.rule));
        let (code, claim) = match (accused.lacks_a_rule, code) {
            (true, Code::WrongRule) if accused.part.is_some() => {
                (Code::MissingRule, format!("a `case` in `{name}` lacks an alternative"))
            }
            (true, Code::WrongRule) => (Code::MissingRule, format!("`{name}` lacks a rule")),
            (true, _) => (code, format!("`{name}` may lack a rule instead")),
            (false, _) => (code, format!("this rule of `{name}` {verdict}")),
        };
        let mut diagnostic =
            Diagnostic { note, ..Diagnostic::new(code, range, format!("{claim}: {statement}")) };
        if let Some(part) = accused.part.filter(|it| !it.is_empty() && !accused.lacks_a_rule) {
            diagnostic = diagnostic.with_label(part, "the fault seems to be here");
        }
        self.findings.push(Finding {
            file: self.version.lab.task.file,
            diagnostic,
            counterexample: Some(counterexample),
        });
        self.findings.len() - 1
    }

    /// A rule without its `where`.
    fn shown_range(&self, rule: TextRange) -> TextRange {
        let (db, file) = (self.version.db, self.version.lab.task.file);
        let node = root(db, file).covering_element(rule).ancestors().find_map(ast::Rule::cast);
        let clause =
            node.and_then(|it| it.rhs()?.where_clause()).map(|it| it.syntax().text_range().start());
        let end = clause.filter(|&it| rule.contains(it)).unwrap_or(rule.end());
        TextRange::at(
            rule.start(),
            TextSize::of(file.text(db)[TextRange::new(rule.start(), end)].trim_end()),
        )
    }

    fn correction(&self, found: &Found) -> Correction {
        let given = &self.version.lab.given;
        let edits = difference(given, &found.text);
        let title = title(
            given,
            &edits,
            &found.variant.blames().into_iter().map(|it| it.0.name).unique().collect_vec(),
        );
        Correction { title, edits, shaped_by: found.shaped_by, checked_on: found.checked_on }
    }
}

/// Shows the new line, if there is just one.
fn title(given: &str, edits: &[Edit], functions: &[Name]) -> String {
    let corrected = apply(given, edits);
    let diff = similar::TextDiff::from_lines(given, corrected.as_str());
    let lines = |tag| {
        let changed = diff.iter_all_changes().filter(|it| it.tag() == tag);
        changed
            .map(|it| it.value().trim_start_matches('>').split_whitespace().join(" "))
            .collect_vec()
    };
    let is_short = |line: &String| line.chars().count() <= LONGEST_TITLE && !line.contains('`');
    match (&lines(similar::ChangeTag::Delete)[..], &lines(similar::ChangeTag::Insert)[..]) {
        ([], [new]) if is_short(new) => format!("Add `{new}`"),
        ([old], []) if is_short(old) => format!("Remove `{old}`"),
        ([_], [new]) if is_short(new) => format!("Change to `{new}`"),
        _ => format!("Correct {}", functions.iter().map(|it| format!("`{it}`")).join(" and ")),
    }
}
