//! Step 11, tables: the facts and the rules that could give an instance of a call.
//!
//! Soundness needs each list to miss none that can. That it is short affects only the speed.

use hashbrown::HashMap;
use hornlocal_spec::{SymbolId, TermId, Terms};

use crate::kernel::clause::Clause;
use crate::kernel::costs;
use crate::kernel::flaw::Flaw;
use crate::kernel::store::Store;

/// What some facts have in common.
#[derive(PartialEq, Eq, Hash)]
enum Feature {
    Predicate(SymbolId),
    /// That predicate, and at this position that argument.
    Argument(SymbolId, usize, TermId),
}

pub(in crate::kernel) struct Candidates<'a> {
    all_facts: &'a [TermId],
    /// For some features, all the facts that have them.
    facts: HashMap<Feature, Vec<TermId>>,
    /// By the predicate of their heads, in order and each with its number.
    rules: HashMap<SymbolId, Vec<(usize, &'a Clause)>>,
}

impl<'a> Candidates<'a> {
    /// Only the features of the `calls` get lists, since a search may need few of a large problem's facts.
    pub(in crate::kernel) fn new(
        store: &mut Store,
        rules: &'a [Clause],
        facts: &'a [TermId],
        calls: &[TermId],
    ) -> Result<Self, Flaw> {
        let mut candidates = Self {
            all_facts: facts,
            facts: HashMap::new(),
            rules: HashMap::new(),
        };
        for &call in calls {
            costs::indexing(store, call)?;
            for feature in features(store.terms(), call) {
                candidates.facts.insert(feature, Vec::new());
            }
        }
        for &fact in facts {
            for feature in features(store.terms(), fact) {
                if let Some(having) = candidates.facts.get_mut(&feature) {
                    having.push(fact);
                }
            }
        }
        for (number, rule) in rules.iter().enumerate() {
            let predicate = store.predicate(rule.head)?;
            candidates.rules.entry(predicate).or_default().push((number, rule));
        }
        Ok(candidates)
    }

    /// An instance of `call` has each of its features, so the list of any one feature will do.
    pub(in crate::kernel) fn facts(&self, terms: &Terms, call: TermId) -> &[TermId] {
        let lists = features(terms, call).filter_map(|feature| self.facts.get(&feature));
        match lists.min_by_key(|having| having.len()) {
            Some(shortest) => shortest,
            None => self.all_facts,
        }
    }

    pub(super) fn rules(&self, store: &mut Store, call: TermId) -> Result<&[(usize, &'a Clause)], Flaw> {
        let rules = self.rules.get(&store.predicate(call)?).map_or(&[][..], Vec::as_slice);
        costs::scanning(store, rules)?;
        Ok(rules)
    }
}

/// The predicate of `atom`, and each of its ground arguments.
fn features(terms: &Terms, atom: TermId) -> impl Iterator<Item = Feature> {
    terms.functor(atom).into_iter().flat_map(move |predicate| {
        let arguments = terms.arguments(atom).iter().copied().enumerate();
        let ground = arguments.filter(|&(_, argument)| terms.is_ground(argument));
        let of_arguments = ground.map(move |(position, argument)| Feature::Argument(predicate, position, argument));
        of_arguments.chain([Feature::Predicate(predicate)])
    })
}
