//! Two modules as one, so that their values can be compared.

use itertools::Itertools;

use super::Module;
use crate::system::{Rule, Signature, Sort, SortId, Symbol, SymbolId};

impl Module {
    /// Adds the other's functions as new ones, whose rules have no place, and shares sorts and
    /// constructors by name. Gives what each of the other's symbols has become.
    pub fn join(&mut self, other: &Module) -> Vec<SymbolId> {
        let sorts = self.join_sorts(&other.system.sorts);
        let own = self.system.symbols.len();
        let symbols = other.system.symbol_ids().map(|id| {
            let translate = |it: &Signature| Signature {
                arguments: it.arguments.iter().map(|it| sorts[it.0]).collect(),
                result: sorts[it.result.0],
            };
            let signatures = other.system[id].signatures.iter().map(translate).collect();
            let symbol = Symbol { signatures, ..other.system[id].clone() };
            let namesake =
                || self.system.symbol_ids().take(own).find(|&it| self.is_like(it, &symbol));
            match id <= SymbolId::ELIDED {
                true => id,
                false => namesake().filter(|_| symbol.is_constructor).unwrap_or_else(|| {
                    self.operators.push(other.operators[id.0].clone());
                    self.system.add_symbol(symbol)
                }),
            }
        });
        let symbols = symbols.collect_vec();
        for rule in other.system.rules.iter().filter(|it| symbols[it.function().0].0 >= own) {
            let rule = rule.map_terms(|it| self.system.rebuild(it, &|symbol| symbols[symbol.0]));
            let variables = rule.variables.iter().map(|(name, sort)| (name.clone(), sorts[sort.0]));
            self.system.rules.push(Rule { variables: variables.collect(), range: None, ..rule });
        }
        symbols
    }

    /// Whether the two have the same name, and take and give the same kinds.
    pub fn is_like(&self, id: SymbolId, symbol: &Symbol) -> bool {
        let kinds = |symbol: &Symbol| {
            let Signature { arguments, result } = &symbol.signatures[0];
            arguments.iter().chain([result]).map(|&it| self.system[it].kind).collect_vec()
        };
        self.system[id].name == symbol.name && kinds(&self.system[id]) == kinds(symbol)
    }

    fn join_sorts(&mut self, others: &[Sort]) -> Vec<SortId> {
        let own = self.system.sorts.len();
        let joined = others.iter().enumerate().map(|(index, sort)| match SortId(index) {
            id @ (SortId::ANY | SortId::BOOL) => id,
            _ => self.sort_named(&sort.name).unwrap_or_else(|| self.system.add_sort(&sort.name)),
        });
        let joined = joined.collect_vec();
        for (sort, &low) in others.iter().zip(&joined) {
            for high in sort.supersorts.iter().map(|it| joined[it.0]) {
                if low.0 >= own || high.0 >= own {
                    self.put_under(low, high);
                }
            }
        }
        joined
    }
}
