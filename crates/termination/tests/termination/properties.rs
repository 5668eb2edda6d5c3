//! What is certified ends, and there the strategies agree. `HALDI_SEEDS` tries more programs.

use std::collections::BTreeSet;

use haldi_machine::Strategy;
use haldi_termination::Goals;
use itertools::Itertools;

use crate::{fixture::Fixture, random_program::Generator};

const FUNCTIONS: usize = 30;
/// Innermost narrowing can have a million answers where needed narrowing has fifteen.
const FUEL: u64 = 30_000_000;

/// A goal that the analysis has certified, with whatever it allows left free.
struct Certified {
    text: String,
    is_recursive: bool,
}

fn for_certified_goals(may_wait: bool, mut check: impl FnMut(&Fixture, &Certified, &str)) {
    for seed in 0..std::env::var("HALDI_SEEDS").map_or(10, |it| it.parse().unwrap()) {
        let mut generator = Generator::new(seed, FUNCTIONS, may_wait);
        let module = generator.module();
        let fixture = Fixture::new(&module);
        for (index, arity) in generator.arities.clone().into_iter().enumerate() {
            let report = fixture.report(&format!("f{index}"));
            let ground = match report.goals {
                Goals::Every => Vec::new(),
                Goals::Ground(ground) => ground,
                Goals::Unknown(_) => continue,
            };
            let choices: [&[&str]; 2] = [&["x", "y", "z"], &["(S x)", "x", "(id y)"]];
            for open in choices {
                let argument = |it| match ground.contains(&it) {
                    true => format!("(id {})", generator.numeral()),
                    false => open[it].to_owned(),
                };
                let arguments = (0..arity).map(argument).join(" ");
                let text = format!("[f{index} {arguments}, x, y, z] where x, y, z free");
                let goal = Certified { text, is_recursive: report.certificate.contains("Cycle 1") };
                check(&fixture, &goal, &format!("{module}\nseed {seed}: {}", goal.text));
            }
        }
    }
}

#[test]
fn nothing_certified_runs_out_of_fuel() {
    let mut recursive = 0;
    for_certified_goals(true, |fixture, goal, context| {
        recursive += u32::from(goal.is_recursive);
        for strategy in Strategy::ALL {
            assert!(fixture.answers(&goal.text, strategy, FUEL).is_some(), "{context}\n{strategy}");
        }
    });
    assert!(recursive >= 40, "only {recursive} goals needed a filter");
}

#[test]
fn needed_natural_and_lazy_narrowing_cover_the_same_ground_answers() {
    let mut answered = 0;
    for_certified_goals(false, |fixture, goal, context| {
        let covered = |strategy| -> BTreeSet<_> {
            let answers = fixture.answers(&goal.text, strategy, FUEL).expect(context);
            answers.iter().unique().flat_map(|it| ground_instances(it)).collect()
        };
        let needed = covered(Strategy::Needed);
        answered += u32::from(!needed.is_empty());
        for strategy in [Strategy::Natural, Strategy::Lazy] {
            assert_eq!(covered(strategy), needed, "{context}\n{strategy}");
        }
    });
    assert!(answered >= 100, "only {answered} goals had an answer");
}

/// The instances of an answer's list of numerals in which none exceeds 4.
fn ground_instances(answer: &str) -> Vec<Vec<usize>> {
    const LARGEST: usize = 4;
    let list = &answer[answer.find('[').unwrap() + 1..answer.len() - 1];
    let numerals =
        list.split(',').map(|it| (it.matches('S').count(), it.trim_matches(['S', ' ', '(', ')'])));
    let numerals = numerals.collect_vec();
    let bases = numerals.iter().map(|it| it.1).unique().collect_vec();
    let values = bases.iter().map(|&base| 0..=if base == "Z" { 0 } else { LARGEST });
    let instances = values.multi_cartesian_product().map(|values| {
        let value = |base| values[bases.iter().position(|&it| it == base).unwrap()];
        numerals.iter().map(|&(successors, base)| successors + value(base)).collect_vec()
    });
    instances.filter(|it| it.iter().all(|&n| n <= LARGEST)).collect()
}
