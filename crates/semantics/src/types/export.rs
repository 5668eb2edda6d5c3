//! Interned types from the nodes of a table, with names for their variables.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Predicate, Type,
    solve::Claim,
    table::{Node, Table, Ty},
    ty::distinct_variable,
};
use crate::{Db, grow};

/// Gives a variable the same name wherever it meets it. The table must not change meanwhile.
pub(super) struct Exporter<'db> {
    db: &'db dyn Db,
    exported: FxHashMap<Ty, Type>,
    taken: FxHashSet<Type>,
    letters: usize,
    /// What the type of a number in a pattern is, if nothing says.
    number: Type,
}

impl<'db> Exporter<'db> {
    pub(super) fn new(db: &'db dyn Db, number: Type) -> Self {
        Exporter {
            db,
            exported: FxHashMap::default(),
            taken: FxHashSet::default(),
            letters: 0,
            number,
        }
    }

    /// Calls `ty` as a signature calls `variable`, if it is still a variable without a name.
    pub(super) fn suggest(&mut self, table: &mut Table, ty: Ty, variable: Type) {
        let ty = table.find(ty);
        if matches!(table.node(ty), Node::Unknown { is_number: false, .. } | Node::Rigid { .. })
            && !self.exported.contains_key(&ty)
        {
            let named = self.name_like(variable);
            self.exported.insert(ty, named);
        }
    }

    pub(super) fn ty(&mut self, table: &mut Table, ty: Ty) -> Type {
        let ty = table.find(ty);
        if let Some(&exported) = self.exported.get(&ty) {
            return exported;
        }
        let exported = match table.node(ty) {
            Node::Constructor(constructor) => Type::named(self.db, constructor),
            Node::Apply(function, argument) => grow(|| {
                let function = self.ty(table, function);
                Type::apply(self.db, function, self.ty(table, argument))
            }),
            Node::Unknown { is_number: true, .. } => self.number,
            Node::Unknown { .. } => self.next_letter(),
            Node::Rigid { variable, .. } => self.name_like(variable),
            Node::Error | Node::Link(_) => Type::error(self.db),
        };
        self.exported.insert(ty, exported);
        exported
    }

    pub(super) fn predicate(&mut self, table: &mut Table, claim: &Claim) -> Predicate {
        let arguments = claim.arguments.iter().map(|&argument| self.ty(table, argument)).collect();
        Predicate { class: claim.class, arguments }
    }

    fn name_like(&mut self, variable: Type) -> Type {
        let name = variable.variable_name(self.db).map_or("a", |name| name.as_str());
        distinct_variable(self.db, name, &mut self.taken)
    }

    /// The first free one of `a` to `z`, `a1` to `z1`, and so on.
    fn next_letter(&mut self) -> Type {
        loop {
            let variable = letter(self.db, self.letters);
            self.letters += 1;
            if self.taken.insert(variable) {
                return variable;
            }
        }
    }
}

pub(super) fn letter(db: &dyn Db, index: usize) -> Type {
    let letter = char::from(b'a' + (index % 26) as u8);
    match index / 26 {
        0 => Type::variable(db, &*letter.encode_utf8(&mut [0])),
        round => Type::variable(db, format!("{letter}{round}")),
    }
}
