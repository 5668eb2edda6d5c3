//! Terms outside the heap, where backtracking does not reach them.
//!
//! Equal terms are stored once, and variables are numbered from the left. So two terms are the same
//! but for the names of their variables exactly if they are one [`Stored`].

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use crate::{
    heap::Heap,
    word::{Kind, Word},
};

/// A sequence of terms.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Stored(u32);

/// An object as in the heap. In a field, the address of an object is the index of a node, and that
/// of a cell is the number of a [`Leaf`].
type Node = SmallVec<[Word; 4]>;

#[derive(Debug, Clone, Default)]
pub(super) struct Store {
    nodes: IndexSet<Node, FxBuildHasher>,
    pub(super) bytes: usize,
}

pub(super) enum Leaf {
    Variable,
    /// An unevaluated part, by its index in [`Export::holes`].
    Hole(usize),
}

pub(super) struct Export {
    pub(super) terms: Stored,
    pub(super) variables: Vec<Word>,
    /// A thunk that is shared is one hole, which keeps call-time choice.
    pub(super) holes: Vec<Word>,
}

impl Store {
    /// `None` if a term is cyclic, or holds a reference.
    pub(super) fn export(&mut self, heap: &Heap, terms: &[Word]) -> Option<Export> {
        let (mut variables, mut holes) = (Vec::new(), Vec::new());
        // An object has `NOTHING` until all its fields are stored.
        let mut stored: FxHashMap<Word, Word> = FxHashMap::default();
        let root = Node::from_slice(&[Word::NOTHING]);
        let mut open: Vec<(Word, &[Word], Node)> = vec![(Word::NOTHING, terms, root)];
        loop {
            let (_, fields, node) = open.last_mut()?;
            let Some(&field) = fields.get(node.len() - 1) else {
                let (object, _, node) = open.pop()?;
                let index = self.intern(node);
                if open.is_empty() {
                    return Some(Export { terms: Stored(index as u32), variables, holes });
                }
                stored.insert(object, Word::object(index));
                continue;
            };
            let field = heap.resolve(field);
            match stored.get(&field) {
                _ if !field.is_pointer() => node.push(field),
                Some(&Word::NOTHING) => return None,
                Some(&known) => node.push(known),
                None if field.is_cell() => {
                    let is_hole = !heap.is(field, Kind::Variable);
                    let leaves = if is_hole { &mut holes } else { &mut variables };
                    stored.insert(field, Word::cell(2 * leaves.len() + usize::from(is_hole)));
                    leaves.push(field);
                }
                None if heap.is(field, Kind::Reference) => return None,
                None => {
                    let mut node = Node::from_slice(&[heap.head(field)]);
                    if node[0].is_raw() {
                        node.extend_from_slice(heap.fields(field));
                    }
                    stored.insert(field, Word::NOTHING);
                    open.push((field, heap.fields(field), node));
                }
            }
        }
    }

    fn intern(&mut self, node: Node) -> usize {
        let bytes = size_of::<Node>() + 2 * size_of::<usize>() + node.len().saturating_sub(4) * 8;
        let (index, is_new) = self.nodes.insert_full(node);
        self.bytes += if is_new { bytes } else { 0 };
        index
    }

    /// Builds the terms anew. `leaf` makes each leaf once, and meets them from left to right.
    pub(super) fn import(
        &self,
        heap: &mut Heap,
        terms: Stored,
        mut leaf: impl FnMut(&mut Heap, Leaf) -> Word,
    ) -> Vec<Word> {
        let mut built: FxHashMap<Word, Word> = FxHashMap::default();
        let mut open = vec![(terms.0 as usize, Node::new())];
        loop {
            let (index, fields) = open.last_mut().expect("the root is built last");
            let node = &self.nodes[*index];
            match node.get(fields.len() + 1) {
                Some(&field) if node[0].is_raw() || !field.is_pointer() => fields.push(field),
                Some(field) if let Some(&known) = built.get(field) => fields.push(known),
                Some(&field) if field.is_cell() => {
                    let (number, is_hole) = (field.address() / 2, field.address() % 2 == 1);
                    let kind = if is_hole { Leaf::Hole(number) } else { Leaf::Variable };
                    built.insert(field, leaf(heap, kind));
                }
                Some(field) => open.push((field.address(), Node::new())),
                None if node[0] == Word::NOTHING => return fields.to_vec(),
                None => {
                    let kinds = [Kind::Partial, Kind::Float, Kind::Integer];
                    let kind = kinds.into_iter().find(|&kind| node[0].is(kind));
                    let kind = kind.unwrap_or(Kind::Constructor);
                    let object = heap.object(kind, node[0].id(), fields.iter().copied());
                    built.insert(Word::object(*index), object);
                    open.pop();
                }
            }
        }
    }
}
