//! The function symbols of some terms, of which there may be millions.

use hornlocal_spec::{SymbolId, TermId, Terms};

pub(super) struct SymbolSet {
    members: Vec<SymbolId>,
    /// By the index of a symbol, up to that of the last member.
    is_member: Vec<bool>,
}

impl SymbolSet {
    /// The symbols inside the arguments of `atoms`.
    pub(super) fn in_atoms(terms: &Terms, atoms: impl IntoIterator<Item = TermId>) -> Self {
        let arguments = atoms.into_iter().flat_map(|atom| terms.arguments(atom));
        Self::in_terms(terms, arguments.copied())
    }

    /// The symbols of `roots` and their subterms.
    pub(super) fn in_terms(terms: &Terms, roots: impl Iterator<Item = TermId>) -> Self {
        let mut is_used = vec![false; terms.ids().len()];
        roots.for_each(|root| is_used[root.index()] = true);
        let (members, is_member) = Default::default();
        let mut set = Self { members, is_member };
        for term in terms.ids().rev() {
            if is_used[term.index()]
                && let Some(symbol) = terms.functor(term)
            {
                for argument in terms.arguments(term) {
                    is_used[argument.index()] = true;
                }
                set.insert(symbol);
            }
        }
        set
    }

    fn insert(&mut self, symbol: SymbolId) {
        if self.is_member.len() <= symbol.index() {
            self.is_member.resize(symbol.index() + 1, false);
        }
        if !std::mem::replace(&mut self.is_member[symbol.index()], true) {
            self.members.push(symbol);
        }
    }

    pub(super) fn contains(&self, symbol: SymbolId) -> bool {
        self.is_member.get(symbol.index()) == Some(&true)
    }

    pub(super) fn members(&self) -> &[SymbolId] {
        &self.members
    }
}
