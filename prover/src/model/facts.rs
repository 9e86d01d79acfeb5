//! The given facts of a problem, as rows of arguments. Their atoms need not be in any store.

use hornlocal_spec::{SymbolId, TermId, Terms};
use rustc_hash::FxHashMap;

/// Some facts of one predicate, which may repeat.
#[derive(Clone, Debug)]
pub(crate) struct Rows {
    pub(crate) predicate: SymbolId,
    pub(crate) count: usize,
    /// The arguments of each fact, one fact after another.
    pub(crate) arguments: Vec<TermId>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Facts {
    /// A predicate may have several entries.
    pub(crate) tables: Vec<Rows>,
}

impl Facts {
    pub(crate) fn of_atoms(terms: &Terms, atoms: &[TermId]) -> Self {
        let (mut tables, mut places) = (Vec::<Rows>::new(), FxHashMap::default());
        for &atom in atoms {
            let predicate = terms.functor(atom).expect("a fact is not a variable");
            let place = *places.entry(predicate).or_insert(tables.len());
            if place == tables.len() {
                tables.push(Rows {
                    predicate,
                    count: 0,
                    arguments: Vec::new(),
                });
            }
            tables[place].count += 1;
            tables[place].arguments.extend_from_slice(terms.arguments(atom));
        }
        Self { tables }
    }

    pub(crate) fn len(&self) -> usize {
        self.tables.iter().map(|rows| rows.count).sum()
    }
}
