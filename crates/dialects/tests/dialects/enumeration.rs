//! Random programs, against trying every ground value for every variable.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use haldi_dialects::Dialect;
use itertools::{Itertools, iproduct};

use crate::fixture::{NESTING, answers_within};

fn pick<T: Copy>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())]
}

/// A name and two flat sequences. Their words are atoms and variables.
type Pattern<'a> = [Vec<&'a str>; 3];

const ATOMS: [&str; 2] = ["`a", "`b"];

fn show([name, left, right]: &Pattern<'_>) -> String {
    format!("({} ({}) ({}))", name[0], left.join(" "), right.join(" "))
}

fn parse(answer: &str) -> Pattern<'_> {
    let parts = answer[1..].split('(').map(|it| it.split([' ', ')']).filter(|it| !it.is_empty()));
    parts.map(Itertools::collect_vec).collect_array().unwrap()
}

fn random_pattern(rng: &mut Rng) -> Pattern<'static> {
    let name = vec![pick(rng, &["`a", "`a", "`b", "`b", "%x"])];
    let mut words =
        || (0..rng.usize(..4)).map(|_| pick(rng, &["`a", "`b", "%x", "$u", "$u", "$v"])).collect();
    [name, words(), words()]
}

/// No argument of a condition is longer than one of the conclusion, so a proof of a short
/// expression needs only short ones.
fn random_axiom(rng: &mut Rng) -> Vec<Pattern<'static>> {
    let conclusion = random_pattern(rng);
    let conditions = (0..rng.usize(..3)).map(|_| {
        let [name, ..] = random_pattern(rng);
        let mut part = || {
            let mut words = conclusion[rng.usize(1..3)].clone();
            rng.shuffle(&mut words);
            words.truncate(rng.usize(words.len().saturating_sub(2)..=words.len()));
            words
        };
        [name, part(), part()]
    });
    conditions.collect_vec().into_iter().chain([conclusion]).rev().collect()
}

fn short_strings() -> Vec<Vec<&'static str>> {
    (0..=3).flat_map(|it| std::iter::repeat_n(ATOMS, it).multi_cartesian_product()).collect()
}

fn valid_expressions(axioms: &[Vec<Pattern<'static>>]) -> BTreeSet<Pattern<'static>> {
    let strings = short_strings();
    let instances = iproduct!(axioms, ATOMS, &strings, &strings).filter_map(|(axiom, x, u, v)| {
        let value = |&word: &&'static str| match word {
            "%x" => vec![x],
            "$u" => u.clone(),
            "$v" => v.clone(),
            atom => vec![atom],
        };
        let instance = |it: &Pattern<'static>| -> Pattern<'static> {
            it.each_ref().map(|words| words.iter().flat_map(value).collect())
        };
        let is_short = instance(&axiom[0]).iter().all(|it| it.len() <= 3);
        is_short.then(|| axiom.iter().map(instance).collect_vec())
    });
    let (instances, mut valid) = (instances.unique().collect_vec(), BTreeSet::new());
    loop {
        let proved = instances.iter().filter(|it| it[1..].iter().all(|it| valid.contains(it)));
        let next: BTreeSet<_> = proved.map(|it| it[0].clone()).collect();
        if next == std::mem::replace(&mut valid, next.clone()) {
            return valid;
        }
    }
}

fn is_instance(ground: &Pattern<'_>, pattern: &Pattern<'_>) -> bool {
    fn fits<'a>(words: &[&'a str], atoms: &'a [&str], known: &[(&str, &[&str])]) -> bool {
        let Some((&word, words)) = words.split_first() else { return atoms.is_empty() };
        (0..=atoms.len()).map(|it| atoms.split_at(it)).any(|(value, atoms)| {
            let is_possible = match (known.iter().find(|it| it.0 == word), &word[..1]) {
                (Some(earlier), _) => earlier.1 == value,
                (None, "$") => !value.contains(&"|"),
                (None, "%") => value.len() == 1 && value != ["|"],
                (None, _) => value == [word],
            };
            is_possible && fits(words, atoms, &[known, &[(word, value)]].concat())
        })
    }
    fits(&pattern.join(&"|"), &ground.join(&"|"), &[])
}

#[test]
fn axioms_give_the_valid_expressions_and_no_others() {
    let (mut rng, mut ended, mut answered) = (Rng::with_seed(1), 0, 0);
    for _ in 0..120 {
        let axioms = (0..5).map(|_| random_axiom(&mut rng)).collect_vec();
        let text = axioms.iter().map(|axiom| match axiom.len() {
            1 => format!("{}.", show(&axiom[0])),
            _ => format!("{} < {}.", show(&axiom[0]), axiom[1..].iter().map(show).join(", ")),
        });
        let (text, valid) = (text.collect_vec().join("\n"), valid_expressions(&axioms));
        let document = Dialect::Axiomatic.read(&text, NESTING);
        if let Some(ground) = rng.choice(&valid).map(show) {
            assert_eq!(answers_within(&*document, &ground, 20_000).0, [ground], "{text}");
        }
        let mut goal = random_pattern(&mut rng);
        goal[rng.usize(1..3)] = vec!["$w"];
        let (answers, has_ended) = answers_within(&*document, &show(&goal), 100);
        assert!(answers.iter().all_unique(), "{text}\n{answers:?}");
        let patterns = answers.iter().map(|it| parse(it)).collect_vec();
        for (name, left, right) in iproduct!(ATOMS, short_strings(), short_strings()) {
            let ground = [vec![name], left, right];
            let is_wanted = valid.contains(&ground) && is_instance(&ground, &goal);
            let is_given = patterns.iter().any(|it| is_instance(&ground, it));
            let is_right = is_given == is_wanted || (is_wanted && !has_ended);
            assert!(is_right, "{text}\n{} gives {answers:?}, and {}", show(&goal), show(&ground));
        }
        ended += usize::from(has_ended);
        answered += usize::from(!answers.is_empty());
    }
    assert!(ended > 60 && answered > 40, "{ended} searches ended, and {answered} had answers");
}

/// A sentence of a function with the parameter `p` and one result. `x` and `y` name its calls.
struct Sentence {
    result: &'static str,
    equations: Vec<[&'static str; 2]>,
    calls: Vec<(usize, &'static str)>,
}

const CONSTRUCTORS: [&str; 3] = ["(cons A)", "(cons B)", "(cons C)"];
/// One for each call that a goal can lead to.
const INDEFINITE: [&str; 4] = ["u0", "u1", "u2", "u3"];

/// Function `n` has at most `n` calls, of earlier functions.
fn random_sentence(rng: &mut Rng, function: usize) -> Sentence {
    let calls = rng.usize(function.min(1)..=function);
    let words = [&["(cons A)", "(cons B)", "p", "free"][..], &["x", "x", "y", "y"][..2 * calls]];
    let words = words.concat();
    Sentence {
        result: pick(rng, &words),
        equations: (0..rng.usize(..3)).map(|_| [pick(rng, &words), pick(rng, &words)]).collect(),
        calls: (0..calls).map(|_| (rng.usize(..function), pick(rng, &words))).collect(),
    }
}

/// The paper's natural semantics. A call is made, or else gives a constructor of its own, which
/// is the one at `first` for the first call of a sentence.
fn relation(
    program: &[Vec<Sentence>],
    function: usize,
    first: usize,
) -> BTreeSet<[&'static str; 2]> {
    let (domain, mut pairs) = ([&CONSTRUCTORS[..], &INDEFINITE].concat(), BTreeSet::new());
    for Sentence { result, equations, calls } in &program[function] {
        let callees = calls.iter().zip(2..).map(|(it, inner)| relation(program, it.0, inner));
        let (callees, variables) =
            (callees.collect_vec(), &["p", "free", "x", "y"][..2 + calls.len()]);
        for values in variables.iter().map(|_| &domain).multi_cartesian_product() {
            let value =
                |word| variables.iter().position(|&it| it == word).map_or(word, |it| *values[it]);
            let holds = |(index, &(_, argument)): (usize, &(usize, &'static str))| {
                let result = *values[2 + index];
                result == INDEFINITE[first + index]
                    || callees[index].contains(&[value(argument), result])
            };
            if equations.iter().all(|it| value(it[0]) == value(it[1]))
                && calls.iter().enumerate().all(holds)
            {
                pairs.insert([value("p"), value(result)]);
            }
        }
    }
    pairs
}

fn show_sentence(Sentence { result, equations, calls }: &Sentence) -> String {
    let equations = equations.iter().map(|[left, right]| format!("(eq? {left} {right})"));
    let calls = calls.iter().zip(["x", "y"]);
    let calls =
        calls.map(|((function, argument), it)| format!("({it} := (call F{function} {argument}))"));
    format!("({result} with {})", equations.chain(calls).join(" "))
}

#[test]
fn xsg_gives_the_results_of_its_natural_semantics() {
    let (mut rng, mut sizes) = (Rng::with_seed(2), BTreeMap::<_, usize>::new());
    for _ in 0..200 {
        let program = [0, 1, 2].map(|function| {
            (0..rng.usize(function / 2..3))
                .map(|_| random_sentence(&mut rng, function))
                .collect_vec()
        });
        let definitions = program.iter().enumerate();
        let text = definitions
            .map(|(it, sentences)| {
                format!("(define F{it} p {})", sentences.iter().map(show_sentence).join(" "))
            })
            .join("\n");
        let (answers, has_ended) =
            answers_within(&*Dialect::Xsg.read(&text, NESTING), "(call F2 v)", 10_000);
        assert!(has_ended && answers.iter().all_unique(), "{text}\n{answers:?}");
        let given = iproduct!(&answers, CONSTRUCTORS, CONSTRUCTORS)
            .map(|(answer, v, other)| answer["{v=".len()..].replace('v', v).replace("_a", other));
        let mut wanted = relation(&program, 2, 0);
        wanted.retain(|pair| pair.iter().all(|it| CONSTRUCTORS.contains(it)));
        let wanted: BTreeSet<_> =
            wanted.iter().map(|[v, result]| format!("{v}}} {result}")).collect();
        assert_eq!(given.collect::<BTreeSet<_>>(), wanted, "{text}");
        *sizes.entry(wanted.len()).or_default() += 1;
    }
    assert!(sizes.len() > 4 && sizes[&0] < 140, "the programs are too alike: {sizes:?}");
}
