//! Reversals and deadlocks.

use expect_test::expect;
use haldi_verify::LockOrder;
use itertools::Itertools;

use crate::run::{Lines, events};

fn order(run: &str) -> LockOrder {
    let mut order = LockOrder::default();
    events(run).iter().for_each(|event| _ = order.observe(event));
    order
}

/// Each thread in turn takes its locks, and puts them back.
fn nestings(threads: &[(u32, &[u32])]) -> String {
    let actions = threads.iter().flat_map(|(thread, locks)| {
        let takes = locks.iter().map(move |lock| format!("{thread}: take {lock}"));
        takes.chain(locks.iter().rev().map(move |lock| format!("{thread}: put {lock}")))
    });
    actions.format("; ").to_string()
}

fn cycles(run: &str) -> Vec<Vec<u32>> {
    order(run).reversals().iter().map(|reversal| reversal.locks().collect()).collect()
}

#[test]
fn a_reversal_has_both_places() {
    let run = nestings(&[(0, &[1, 2]), (1, &[2, 1]), (1, &[2, 1])]);
    expect![[r#"
        lock order reversal: a cycle of 2 locks, MVar 1 -> MVar 2 -> MVar 1
          thread 0 takes MVar 1 at line 1
            and then MVar 2 at line 2
          thread 1 takes MVar 2 at line 5
            and then MVar 1 at line 6
          Threads that do this at the same time can deadlock.
    "#]]
    .assert_eq(&order(&run).reversals().iter().map(|it| it.render(&Lines)).join(""));
    let mut order = LockOrder::default();
    assert_eq!(events(&run).iter().positions(|event| order.observe(event)).collect_vec(), [5]);
}

#[test]
fn a_cycle_may_have_any_length() {
    for length in [3, 5, 300] {
        let forks = (0..length).map(|seat| [seat, (seat + 1) % length]).collect_vec();
        let table =
            |forks: &[[u32; 2]]| nestings(&(0..).zip(forks.iter().map(|it| &it[..])).collect_vec());
        assert_eq!(cycles(&table(&forks)), [Vec::from_iter(0..length)]);
        let ordered = forks.iter().map(|&[a, b]| [a.min(b), a.max(b)]).collect_vec();
        assert!(cycles(&table(&ordered)).is_empty());
    }
}

#[test]
fn what_cannot_deadlock_is_no_reversal() {
    let gated = nestings(&[(1, &[9, 1, 2]), (2, &[9, 2, 1])]);
    let alone = nestings(&[(1, &[1, 2]), (1, &[2, 1])]);
    let two_threads_for_three_places = nestings(&[(1, &[1, 2]), (2, &[2, 3]), (1, &[3, 1])]);
    let tried = nestings(&[(1, &[1, 2])]) + "; 2: take 2; 2: try 1";
    let mailboxes = "empty 1; empty 2; 3: put 1; 3: put 2; 1: take 1; 1: take 2; \
                     3: put 1; 3: put 2; 2: take 2; 2: take 1";
    for run in [&gated, &alone, &two_threads_for_three_places, &tried, mailboxes] {
        assert!(cycles(run).is_empty(), "{run}");
    }
    assert_eq!(cycles(&(gated + ";" + &nestings(&[(3, &[2, 1])]))), [[1, 2]]);
}

/// Whether some of the nestings, each cut short somewhere, can all block at once.
fn can_deadlock(threads: &[(u32, &[u32])]) -> bool {
    let stops = threads.iter().flat_map(|&(thread, locks)| {
        (1..locks.len()).map(move |at| (thread, &locks[..at], locks[at]))
    });
    stops.powerset().filter(|stops| !stops.is_empty()).any(|stops| {
        let held = stops.iter().flat_map(|it| it.1).collect_vec();
        stops.iter().map(|it| it.0).all_unique()
            && held.iter().all_unique()
            && stops.iter().all(|it| held.contains(&&it.2))
    })
}

#[test]
fn the_search_agrees_with_trying_all_combinations() {
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..1000 {
        let mut nesting = || {
            let mut locks = vec![1, 2, 3, 4, 5];
            random.shuffle(&mut locks);
            locks.truncate(random.usize(2..4));
            (random.u32(..4), locks)
        };
        let threads = [(); 4].map(|()| nesting());
        let threads = threads.each_ref().map(|(thread, locks)| (*thread, &locks[..]));
        assert_eq!(!cycles(&nestings(&threads)).is_empty(), can_deadlock(&threads), "{threads:?}");
    }
}

#[test]
fn a_deadlock_shows_its_wait_for_cycle() {
    let order = order("empty 3; wait 3; 1: take 1; 2: take 2; 1: wait 2; 2: wait 1");
    assert_eq!(order.deadlock().cycles(), [[1, 2]]);
    expect![[r#"
        deadlock: the wait-for cycle thread 1 -> thread 2 -> thread 1
          thread 1 waits at line 5 to take MVar 2, which thread 2 took at line 4
          thread 2 waits at line 6 to take MVar 1, which thread 1 took at line 3
          Also blocked:
          thread 0 waits at line 2 to take MVar 3, which is empty
    "#]]
    .assert_eq(&order.deadlock().render(&Lines));
}

#[test]
fn a_thread_is_stranded_if_its_lock_cannot_come_back() {
    let stranded = |run| {
        let deadlock = order(run).stranded(|thread| thread != 0)?;
        Some(deadlock.sites().map(|(thread, _)| thread).collect_vec())
    };
    assert_eq!(stranded("take 1; 1: take 2; 1: wait 1; 2: wait 2"), Some(vec![1, 2]));
    assert_eq!(stranded("1: take 1; 2: take 2; 1: wait 2; 2: wait 1"), Some(vec![1, 2]));
    assert_eq!(stranded("1: take 1; 2: wait 1"), None);
    assert_eq!(stranded("empty 1; 1: put 1; take 1; 2: wait 1"), None);
    assert_eq!(stranded("empty 2; 1: take 1; 1: wait 2; 2: wait 1"), None);
}
