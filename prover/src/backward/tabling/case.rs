//! A clause, partly applied.

use hornlocal_spec::TermId;
use smallvec::SmallVec;

use super::breadth::{Breadth, Outlook};
use super::program::Program;
use crate::model::{Clause, Store};

/// An atom whose variables are numbered by first occurrence.
#[derive(Clone, Copy)]
pub(super) struct Pattern {
    pub(super) atom: TermId,
    pub(super) variables: u32,
}

/// The instances of a clause that fit a call, and the answers to some of its premises.
#[derive(Clone)]
pub(super) struct Case {
    /// The values of the clause's variables.
    pub(super) values: SmallVec<[TermId; 6]>,
    /// A bound on the numbers of the variables in those.
    pub(super) variables: u32,
    /// The places of the premises that have no answer yet, in order.
    pub(super) open: SmallVec<[u32; 4]>,
}

/// The premise that a case takes next.
#[derive(Clone, Copy)]
pub(super) struct Selected {
    /// Its position among the open ones.
    pub(super) position: u32,
    /// The premise, with the case's values.
    pub(super) atom: TermId,
}

impl Case {
    /// The instances of `clause` whose heads are instances of `call`.
    pub(super) fn start(store: &mut Store, clause: &Clause, call: Pattern) -> Option<Self> {
        let whole = Self {
            values: (0..clause.variables()).map(|number| store.variable(number)).collect(),
            variables: clause.variables() as u32,
            open: (0..clause.premises.len() as u32).collect(),
        };
        whole.narrowed(store, clause.head, call)
    }

    /// What is left of this case if `answer` gives the `selected` premise.
    pub(super) fn resolve(&self, store: &mut Store, selected: Selected, answer: Pattern) -> Option<Self> {
        let mut rest = self.clone();
        rest.open.remove(selected.position as usize);
        rest.narrowed(store, selected.atom, answer)
    }

    fn narrowed(mut self, store: &mut Store, ours: TermId, theirs: Pattern) -> Option<Self> {
        let mut renamed = theirs.atom;
        if theirs.variables > 0 {
            let fresh = store.variables(self.variables as usize, theirs.variables as usize);
            store.substitute([&mut renamed], &fresh);
            self.variables += theirs.variables;
        } else if ours == renamed {
            return Some(self);
        }
        store.unify(&[(ours, renamed)], &mut self.values)?;
        Some(self)
    }

    /// An atom of the clause, with the case's values.
    pub(super) fn instance(&self, store: &mut Store, mut atom: TermId) -> TermId {
        store.substitute([&mut atom], &self.values);
        atom
    }

    /// The first open premise, as in Prolog.
    pub(super) fn leftmost(&self, store: &mut Store, clause: &Clause) -> Option<Selected> {
        let atom = self.instance(store, clause.premises[*self.open.first()? as usize]);
        Some(Selected { position: 0, atom })
    }

    /// The open premise that is likely to have fewest answers, going by its form.
    pub(super) fn narrowest(&self, store: &mut Store, program: &Program<'_>, clause: &Clause) -> Option<Selected> {
        let atoms = self.open_premises(store, clause);
        let terms = &store.terms;
        let breadth = |&(_, atom): &(u32, TermId)| {
            let arguments = terms.arguments(atom);
            let is_derived = terms.functor(atom).is_some_and(|id| program.is_derived(id));
            let is_free = arguments.iter().all(|&argument| terms.functor(argument).is_none());
            let open = arguments.iter().filter(|&&argument| !terms.is_ground(argument)).count();
            (open > 0 && is_free, is_derived, open)
        };
        let (position, atom) = (0..).zip(atoms).min_by_key(breadth)?;
        Some(Selected { position, atom })
    }

    /// The same, going by the facts too.
    pub(super) fn rarest(
        &self,
        store: &mut Store,
        program: &Program<'_>,
        clause: &Clause,
        outlook: Outlook,
    ) -> Option<Selected> {
        if self.open.len() <= 1 {
            return self.leftmost(store, clause);
        }
        let atoms = self.open_premises(store, clause);
        let breadth = |&(_, atom): &(u32, TermId)| Breadth::of(&store.terms, program, outlook, atom);
        let (position, atom) = (0..).zip(atoms).min_by_key(breadth)?;
        Some(Selected { position, atom })
    }

    fn open_premises(&self, store: &mut Store, clause: &Clause) -> SmallVec<[TermId; 4]> {
        let mut atoms = SmallVec::from_iter(self.open.iter().map(|&place| clause.premises[place as usize]));
        store.substitute(&mut atoms, &self.values);
        atoms
    }
}
