//! Which arguments a property is tried on, and in what order.
//!
//! The first half of the cases are the smallest arguments, all of them. The second half are a few
//! of each larger size. After a failure there, the smaller arguments that were passed over are
//! tried too, so that the counterexample is small. The order is the same on every run.

use num_integer::Integer;

use crate::{datum::texts, shapes::ARGUMENTS, space::Space};

pub(crate) const LARGEST_SIZE: u32 = 128;

/// How many arguments may be discarded by `==>` for each case that is wanted.
pub(crate) const DISCARDS_PER_CASE: u64 = 20;

/// How many sizes the second half spans. More would stall a property whose cost is exponential.
const SAMPLED_SIZES: u64 = 5;

/// How many passed-over arguments are tried in search of a smaller counterexample.
const SHRINKING_ATTEMPTS: usize = 1_000;

/// What one set of arguments came to.
pub(crate) enum Case<F> {
    Passed,
    Discarded,
    Failed(F),
}

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Tally {
    pub(crate) passed: u64,
    /// Whether there are no other arguments.
    pub(crate) is_exhaustive: bool,
}

/// Tries arguments until `wanted` have passed. A failure for which `can_shrink` holds is followed
/// by the search for a smaller one.
pub(crate) fn try_arguments<F>(
    space: &mut Space,
    wanted: u64,
    can_shrink: impl Fn(&F) -> bool,
    mut attempt: impl FnMut(&[String]) -> Case<F>,
) -> Result<Tally, F> {
    let mut try_case =
        |space: &mut Space, size, index| attempt(&texts(&space.fields(ARGUMENTS, size, index).1));
    let (mut passed, mut discards_left) = (0, wanted.saturating_mul(DISCARDS_PER_CASE));
    let mut sampled_sizes = Vec::new();
    let is_finite = (LARGEST_SIZE / 2..=LARGEST_SIZE).all(|size| space.count(ARGUMENTS, size) == 0);
    let sizes = 0..=LARGEST_SIZE;
    let fits = is_finite
        && sizes.clone().map(|size| space.count(ARGUMENTS, size)).fold(0, u64::saturating_add)
            <= wanted;
    let exhaustive_share = if fits { wanted } else { wanted / 2 };

    for size in sizes {
        let count = space.count(ARGUMENTS, size);
        let goal = exhaustive_share.max(passed + wanted.div_ceil(SAMPLED_SIZES * 2)).min(wanted);
        let attempts = count.min((goal - passed).saturating_mul(DISCARDS_PER_CASE));
        let stride = if count <= goal - passed { 1 } else { scattering_stride(count) };
        let mut tried = 0;
        while tried < attempts && passed < goal && discards_left > 0 {
            let index = (u128::from(tried) * u128::from(stride) % u128::from(count)) as u64;
            match try_case(space, size, index) {
                Case::Passed => passed += 1,
                Case::Discarded => discards_left -= 1,
                Case::Failed(failure) if !can_shrink(&failure) => return Err(failure),
                Case::Failed(failure) => {
                    sampled_sizes.extend((stride > 1).then_some((size, index)));
                    let smaller = sampled_sizes
                        .into_iter()
                        .flat_map(|(size, count)| (0..count).map(move |index| (size, index)));
                    let mut cases = smaller.take(SHRINKING_ATTEMPTS);
                    let found =
                        cases.find_map(|(size, index)| match try_case(space, size, index) {
                            Case::Failed(failure) => Some(failure),
                            _ => None,
                        });
                    return Err(found.filter(&can_shrink).unwrap_or(failure));
                }
            }
            tried += 1;
        }
        sampled_sizes.extend((tried < count).then_some((size, count)));
    }
    Ok(Tally { passed, is_exhaustive: is_finite && sampled_sizes.is_empty() })
}

/// A step that visits every index below `count` once, and spreads the first few evenly.
fn scattering_stride(count: u64) -> u64 {
    let golden_section = (count as f64 * 0.618_033_988_749_895) as u64;
    (golden_section.max(1)..count).find(|stride| stride.gcd(&count) == 1).unwrap_or(1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        datum::Form,
        space::{Alternative, Shape},
    };

    fn integers(arity: usize) -> Space {
        let tuple = Alternative { form: Form::Tuple, fields: vec![1; arity] };
        Space::new(vec![Shape::Data(vec![tuple]), Shape::Int])
    }

    fn check(arity: usize, judge: impl Fn(&[i64]) -> Case<()>) -> Result<Tally, Vec<i64>> {
        try_arguments(
            &mut integers(arity),
            100,
            |_| true,
            |arguments| {
                let numbers: Vec<i64> = arguments.iter().map(|it| it.parse().unwrap()).collect();
                match judge(&numbers) {
                    Case::Passed => Case::Passed,
                    Case::Discarded => Case::Discarded,
                    Case::Failed(()) => Case::Failed(numbers),
                }
            },
        )
    }

    fn holds(condition: bool) -> Case<()> {
        if condition { Case::Passed } else { Case::Failed(()) }
    }

    #[test]
    fn a_failure_among_the_samples_leads_back_to_the_smallest() {
        assert_eq!(check(1, |it| holds(it[0] < 3)), Err(vec![3]));
        assert_eq!(check(2, |it| holds(it[0] < 10)), Err(vec![10, 0]));
    }

    #[test]
    fn discarded_arguments_do_not_count_and_do_not_go_on_for_ever() {
        let ordered = |it: &[i64]| if it[0] < it[1] { Case::Passed } else { Case::Discarded };
        assert_eq!(check(2, ordered), Ok(Tally { passed: 100, is_exhaustive: false }));
        assert_eq!(check(2, |_| Case::Discarded), Ok(Tally { passed: 0, is_exhaustive: false }));
    }

    #[test]
    fn no_parameters_make_one_case() {
        assert_eq!(check(0, |_| Case::Passed), Ok(Tally { passed: 1, is_exhaustive: true }));
    }
}
