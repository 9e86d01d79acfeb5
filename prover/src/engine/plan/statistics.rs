//! Samples the facts and the terms, and keeps what it has learnt until a predicate has grown.

use std::rc::Rc;

use hornlocal_spec::{Term, TermId};
use rustc_hash::FxHashMap;

use super::profile::Profile;
use crate::engine::compile::{Argument, Atom, Columns};
use crate::engine::store::{Database, Universe, positions};

/// A sample is drawn again when its predicate has grown by this factor.
const OUTGROWN: f64 = 1.5;
/// The units of work for each value that is sampled and sorted.
const WORK_PER_VALUE: usize = 4;

/// A sample of a predicate, with the profile of each atom that has been looked at.
struct Drawn {
    size: u64,
    facts: Vec<u32>,
    profiles: FxHashMap<Vec<Argument>, Rc<Profile>>,
}

#[derive(Default)]
pub(crate) struct Statistics {
    predicates: FxHashMap<usize, Drawn>,
    patterns: FxHashMap<TermId, Rc<Profile>>,
    /// The work that has not been counted yet.
    pub(crate) work: usize,
}

impl Statistics {
    pub(super) fn of_atom(&mut self, atom: &Atom, universe: &Universe<'_>, database: &Database) -> Rc<Profile> {
        let (size, width) = (database.size(atom.predicate), atom.arguments.len().max(1));
        let draw = || Drawn {
            size,
            facts: database
                .listing(atom.predicate)
                .map(|it| it.sample())
                .unwrap_or_default(),
            profiles: FxHashMap::default(),
        };
        let drawn = self.predicates.entry(atom.predicate).or_insert_with(draw);
        if size as f64 > drawn.size as f64 * OUTGROWN {
            *drawn = draw();
        }
        let Drawn { size, facts, profiles } = drawn;
        let profile = profiles.entry(atom.arguments.clone()).or_insert_with(|| {
            let mut matcher = Matcher::new(universe);
            let fits = facts
                .chunks_exact(width)
                .filter(|fact| matcher.fits(&atom.arguments, fact));
            let fits = Vec::from_iter(fits.flatten().copied());
            self.work += facts.len() * WORK_PER_VALUE;
            Rc::new(Profile::new(
                *size,
                facts.len() / width,
                &fits,
                width,
                Some(atom.predicate),
            ))
        });
        profile.clone()
    }

    /// The terms that match a pattern, as a relation between each of them and the values of its `variables`.
    pub(super) fn of_pattern(
        &mut self,
        pattern: TermId,
        variables: &[Argument],
        universe: &Universe<'_>,
    ) -> Rc<Profile> {
        let profile = self.patterns.entry(pattern).or_insert_with(|| {
            let symbol = universe.store.functor(pattern).expect("a pattern is not a variable");
            let terms = &universe.functions[universe.function(symbol) as usize].terms;
            let (places, mut matcher, mut fits) = (positions(terms.len() as u64), Matcher::new(universe), Vec::new());
            for term in places.iter().map(|&place| terms[place as usize]) {
                if matcher.fits(&[Argument::Term(pattern)], &[term]) {
                    fits.push(term);
                    fits.extend(variables.iter().filter_map(|&variable| matcher.value(variable)));
                }
            }
            self.work += (places.len() + fits.len()) * WORK_PER_VALUE;
            Rc::new(Profile::new(
                terms.len() as u64,
                places.len(),
                &fits,
                1 + variables.len(),
                None,
            ))
        });
        profile.clone()
    }

    /// About how many facts fit an atom for each value of its `bound` columns.
    pub(crate) fn fanout(&mut self, atom: &Atom, bound: Columns, universe: &Universe<'_>, database: &Database) -> f64 {
        let profile = self.of_atom(atom, universe, database);
        let columns = profile
            .columns
            .iter()
            .enumerate()
            .filter(|&(place, _)| bound.has(place));
        profile.size
            * columns
                .map(|(_, column)| column.selectivity(column))
                .fold(1.0, f64::min)
    }
}

/// Tests whether terms are an instance of some arguments.
struct Matcher<'u> {
    universe: &'u Universe<'u>,
    values: Vec<(Argument, u32)>,
    pending: Vec<(Argument, u32)>,
}

impl<'u> Matcher<'u> {
    fn new(universe: &'u Universe<'u>) -> Self {
        let (values, pending) = Default::default();
        Self {
            universe,
            values,
            pending,
        }
    }

    fn value(&self, variable: Argument) -> Option<u32> {
        self.values
            .iter()
            .find(|(each, _)| *each == variable)
            .map(|&(_, value)| value)
    }

    fn fits(&mut self, arguments: &[Argument], terms: &[u32]) -> bool {
        let (universe, store) = (self.universe, self.universe.store);
        self.values.clear();
        self.pending.clear();
        self.pending
            .extend(arguments.iter().copied().zip(terms.iter().copied()));
        while let Some((argument, term)) = self.pending.pop() {
            let fits = match argument.term().map(|id| (id, store.get(id))) {
                Some((id, _)) if store.is_ground(id) => universe.number(id) == term,
                Some((_, Term::Apply(symbol, _))) if universe.function_of(term) != universe.function(symbol) => false,
                Some((_, Term::Apply(_, parts))) => {
                    let values = universe.arguments(term, parts.len()).iter().copied();
                    self.pending
                        .extend(parts.iter().copied().map(Argument::Term).zip(values));
                    true
                }
                _ => {
                    self.values.push((argument, term));
                    self.value(argument) == Some(term)
                }
            };
            if !fits {
                return false;
            }
        }
        true
    }
}
