//! A robot's whole history as text.

use super::{Session, Variable};
use crate::stream::Happening;

impl Session {
    /// A line for each step, and one for each value that has changed. It moves the cursor.
    pub fn transcript(&mut self) -> impl Iterator<Item = String> {
        let mut before: Vec<Variable> = Vec::new();
        (0..self.history.moments.len()).flat_map(move |number| {
            self.history.visit(number);
            let (moment, now) =
                (self.history.current(), [self.shared(), self.sensors(), self.motors()].concat());
            let loss = moment.is_after_loss.then(|| "events were lost".to_owned());
            let changed = now.iter().filter(|it| !before.contains(it));
            let changes = changed.map(|it| format!("  {} = {}", it.name, it.value));
            let is_news =
                moment.new_step().is_some() || matches!(moment.happening, Happening::End(_));
            let lines = loss.into_iter().chain(changes).chain(is_news.then(|| self.situation()));
            let lines: Vec<_> = lines.map(|line| format!("{:6} ms  {line}", moment.time)).collect();
            before = now;
            lines
        })
    }
}
