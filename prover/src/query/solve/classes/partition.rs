//! Guesses at which terms can share a class.
//!
//! *Twins* are terms that no fact tells apart: equal ones, or those on a cycle of an order. *Landmarks* are the ground
//! terms of the questions and the rules. A question often stays out even if all terms are merged that stand alike to
//! the landmarks: a chain between two of them is then one class.

use std::hash::Hash;

use hornlocal_spec::{SymbolId, TermId, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

use super::signatures::{BLANK, Signatures};
use crate::engine::Model;

/// A map from the problem's terms to classes. The first term of a class stands for it.
pub(super) struct Partition<'m> {
    /// The problem's terms, in ascending order.
    pub(super) terms: &'m [TermId],
    /// For each term of the store, by its index.
    classes: Vec<TermId>,
}

/// What the terms of a class have in common, in the coarser guess.
#[derive(PartialEq, Eq, Hash)]
enum Likeness {
    TwinOfLandmark(u64),
    TowardsLandmarks(u64),
}

impl<'m> Partition<'m> {
    /// The guesses from the `model`'s facts of the `predicates`, the coarsest first.
    pub(super) fn guesses(
        store: &Terms,
        model: &'m Model<'_>,
        predicates: &[SymbolId],
        landmarks: &[TermId],
    ) -> Vec<Self> {
        let mut is_landmark = vec![false; store.ids().len()];
        landmarks.iter().for_each(|term| is_landmark[term.index()] = true);
        let whole = Signatures::new(store, model, predicates, |_| true);
        let partial = Signatures::new(store, model, predicates, |term| is_landmark[term.index()]);
        let of_landmarks = FxHashSet::from_iter(landmarks.iter().map(|&term| whole.of(term)));

        // A term that is in no fact costs nothing while it is alone.
        let twin = |term| Some(whole.of(term)).filter(|&signature| signature != BLANK);
        let likeness = |term| match twin(term)? {
            signature if of_landmarks.contains(&signature) => Some(Likeness::TwinOfLandmark(signature)),
            _ => Some(Likeness::TowardsLandmarks(partial.of(term))),
        };
        let mut guesses = vec![
            Self::by(store, model.terms(), likeness),
            Self::by(store, model.terms(), twin),
        ];
        guesses.dedup_by(|one, other| one.classes == other.classes);
        guesses
    }

    /// Terms with the same `key` share a class. One that has none is alone.
    fn by<K: Eq + Hash>(store: &Terms, terms: &'m [TermId], key: impl Fn(TermId) -> Option<K>) -> Self {
        let (mut classes, mut firsts) = (Vec::from_iter(store.ids()), FxHashMap::default());
        for &term in terms {
            if let Some(key) = key(term) {
                classes[term.index()] = *firsts.entry(key).or_insert(term);
            }
        }
        Self { terms, classes }
    }

    pub(super) fn class_of(&self, term: TermId) -> TermId {
        self.classes[term.index()]
    }

    /// Each term that does not stand for its own class, with the term that does.
    pub(super) fn members(&self) -> Vec<(TermId, TermId)> {
        let pairs = self.terms.iter().map(|&term| (term, self.class_of(term)));
        pairs.filter(|(term, class)| term != class).collect()
    }
}
