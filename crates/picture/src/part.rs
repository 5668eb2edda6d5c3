//! The part of a picture that is opened, which is what every format shows.

use itertools::Itertools;

use crate::{Card, Picture};

#[derive(Debug)]
pub struct Part<'a> {
    pub(crate) picture: &'a Picture,
    /// Each is followed by all that is below it.
    pub(crate) rows: Vec<Row<'a>>,
    /// A moment that every card has is not worth repeating.
    shows_moments: bool,
}

#[derive(Debug)]
pub(crate) struct Row<'a> {
    pub(crate) id: usize,
    pub(crate) card: &'a Card,
    /// The index of its row.
    pub(crate) parent: Option<usize>,
    pub(crate) depth: usize,
    pub(crate) is_last: bool,
    /// How many cards below it are left out.
    pub(crate) closed: usize,
}

impl Picture {
    pub fn whole(&self) -> Part<'_> {
        self.part(0, usize::MAX).expect("a picture has a root")
    }

    /// A card and this many levels below it. `None` if there is no such card.
    pub fn part(&self, root: usize, levels: usize) -> Option<Part<'_>> {
        self.cards.get(root)?;
        let mut children = vec![Vec::new(); self.cards.len()];
        let mut below = vec![0; self.cards.len()];
        for (id, card) in self.cards.iter().enumerate().rev() {
            if let Some(parent) = card.parent {
                children[parent].push(id);
                below[parent] += below[id] + 1;
            }
        }
        let (mut rows, mut unvisited) = (Vec::new(), vec![(root, None, 0, true)]);
        while let Some((id, parent, depth, is_last)) = unvisited.pop() {
            let closed = if depth == levels { below[id] } else { 0 };
            if closed == 0 {
                let last_first = children[id].iter().enumerate();
                let row = Some(rows.len());
                unvisited.extend(last_first.map(|(at, &child)| (child, row, depth + 1, at == 0)));
            }
            rows.push(Row { id, card: &self.cards[id], parent, depth, is_last, closed });
        }
        let shows_moments = !self.cards.iter().map(|card| card.moment).all_equal();
        Some(Part { picture: self, rows, shows_moments })
    }
}

impl Part<'_> {
    /// What the card says, where it leads, and what it hides.
    pub(crate) fn lines(&self, row: &Row<'_>) -> Vec<String> {
        let moment = row.card.moment.filter(|_| self.shows_moments).map(|it| format!("@{it}"));
        let closed = (row.closed > 0).then(|| format!("{} more under node {}", row.closed, row.id));
        row.card.lines.iter().cloned().chain(moment).chain(closed).collect()
    }

    /// The rows that refer to another row, each with that other.
    pub(crate) fn arrows(&self) -> Vec<(usize, usize)> {
        let mut row_of = vec![None; self.picture.cards.len()];
        self.rows.iter().enumerate().for_each(|(index, row)| row_of[row.id] = Some(index));
        let rows = self.rows.iter().enumerate();
        rows.filter_map(|(index, row)| Some((index, row_of[row.card.refers_to?]?))).collect()
    }
}
