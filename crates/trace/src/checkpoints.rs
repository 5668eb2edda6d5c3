//! Copies of a run at earlier times, within a budget of memory.

/// In bytes. The first checkpoint and one more are kept whatever their size.
const BUDGET: usize = 128 << 20;

/// Copying a machine takes about as long as one step for this many bytes.
const BYTES_FOR_A_STEP: usize = 64;

#[derive(Debug)]
pub struct Checkpoints<T> {
    /// By time.
    kept: Vec<Kept<T>>,
    bytes: usize,
}

#[derive(Debug)]
struct Kept<T> {
    time: u64,
    bytes: usize,
    state: T,
}

impl<T> Checkpoints<T> {
    /// With the state at time 0.
    pub fn new(start: T) -> Self {
        Checkpoints { kept: vec![Kept { time: 0, bytes: 0, state: start }], bytes: 0 }
    }

    fn index_at(&self, time: u64) -> usize {
        self.kept.partition_point(|kept| kept.time <= time) - 1
    }

    /// The latest that is not after `time`, with its own time.
    pub fn at(&self, time: u64) -> (u64, &T) {
        let kept = &self.kept[self.index_at(time)];
        (kept.time, &kept.state)
    }

    /// Whether running from the last one takes longer than making another.
    pub fn is_due(&self, now: u64) -> bool {
        let last = &self.kept[self.index_at(now)];
        now - last.time > (last.bytes / BYTES_FOR_A_STEP) as u64
    }

    pub fn add(&mut self, now: u64, bytes: usize, state: T) {
        self.kept.insert(self.index_at(now) + 1, Kept { time: now, bytes, state });
        self.bytes += bytes;
        while self.bytes > BUDGET && self.kept.len() > 2 {
            self.bytes -= self.kept.remove(self.least_missed(now)).bytes;
        }
    }

    /// The one that leaves the shortest replay, compared with its distance from now.
    fn least_missed(&self, now: u64) -> usize {
        let loss = |&index: &usize| {
            let until = self.kept.get(index + 1).map_or(now, |next| next.time);
            let gap = until.abs_diff(self.kept[index - 1].time) as f64;
            gap / (now.abs_diff(self.kept[index].time) as f64).sqrt()
        };
        (1..self.kept.len()).min_by(|a, b| loss(a).total_cmp(&loss(b))).unwrap_or(1)
    }

    /// The run takes another way from `time` on.
    pub fn forget_from(&mut self, time: u64) {
        self.kept.truncate(self.index_at(time.saturating_sub(1)) + 1);
        self.bytes = self.kept.iter().map(|kept| kept.bytes).sum();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thinning_keeps_the_start_the_present_and_no_long_gap() {
        let mut checkpoints = Checkpoints::new(());
        (1..=1000).for_each(|time| checkpoints.add(time, BUDGET / 50, ()));
        assert_eq!(checkpoints.kept.len(), 51);
        assert_eq!((checkpoints.at(0).0, checkpoints.at(1000).0), (0, 1000));
        assert!((0..1000).all(|time| time - checkpoints.at(time).0 < 100));
    }
}
