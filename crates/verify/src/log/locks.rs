//! The order of the locks in a log that has `takes(thread, lock)` and `releases(thread, lock)`.

use crate::{Access, Action, Event, Fact, FxIndexSet, LockOrder, Site, Value};

#[derive(Default)]
pub(super) struct Locks {
    order: LockOrder,
    /// The threads and the locks, by the numbers that the order knows.
    names: FxIndexSet<Value>,
}

impl Locks {
    pub(super) fn observe(&mut self, facts: &[Fact], site: Site) {
        for Fact { name, arguments } in facts {
            let [thread, lock] = arguments.as_slice() else { continue };
            let action = match name.as_str() {
                "takes" => |mvar| Action::Take { mvar, value: None, tried: false },
                "releases" => |mvar| Action::Put { mvar, value: None },
                "waits" => |mvar| Action::Wait { mvar, access: Access::Take },
                _ => continue,
            };
            let [thread, lock] = [thread, lock].map(|it| self.names.insert_full(it.clone()).0);
            let (thread, action) = (thread as u32, action(lock as u32));
            self.order.observe(&Event { thread, site: Some(site), action });
        }
    }

    pub(super) fn order(&self) -> Option<&LockOrder> {
        (!self.names.is_empty()).then_some(&self.order)
    }

    pub(super) fn name(&self, number: u32) -> &Value {
        &self.names[number as usize]
    }
}
