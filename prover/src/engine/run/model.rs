//! The state of a run, and what can be read from it.

use std::borrow::Cow;
use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::ControlFlow;

use either::Either;
use hornlocal_spec::{Problem, Rules, SymbolId, TermId, Terms};
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::equivalence::Link;
use super::history::History;
use super::join::{Inputs, Machine};
use super::plan::Lowering;
use super::transitive::Edge;
use super::workers::Workers;
use crate::budget::{Budget, Exhausted};
use crate::engine::compile::{Program, Slots, Start};
use crate::engine::options::{EngineOptions, RunError};
use crate::engine::store::{Database, Meter, Row, Space, Universe};
use crate::model::{Clause, Facts};

/// What is noted about a predicate during evaluation, so that derivations can be rebuilt.
#[derive(Default)]
pub(super) struct Trace {
    pub(super) history: History,
    pub(super) edges: Vec<Edge>,
    pub(super) links: Vec<Link>,
}

/// What the engine runs on.
pub(crate) struct Input<'a> {
    /// The store of all the terms below.
    pub(crate) store: &'a Terms,
    pub(crate) clauses: Vec<Clause>,
    pub(crate) facts: Cow<'a, Facts>,
    /// The atoms that will be asked about.
    pub(crate) goals: Vec<TermId>,
    /// The predicates of the facts and the goals.
    pub(crate) predicates: Vec<SymbolId>,
    /// Ground terms that count among the problem's, though nothing mentions them.
    pub(crate) more_terms: &'a [TermId],
    /// The memory that is taken already.
    pub(crate) bytes: usize,
}

/// A problem, and the facts derived from it so far.
pub(crate) struct Model<'a> {
    pub(super) clauses: Vec<Clause>,
    pub(super) given: Cow<'a, Facts>,
    pub(super) program: Program,
    pub(super) universe: Universe<'a>,
    pub(super) database: Database,
    pub(super) meter: Meter,
    pub(super) workers: Workers,
    /// One for each predicate, or none if derivations are not wanted.
    pub(super) traces: Vec<Trace>,
}

impl<'a> Model<'a> {
    /// The `facts` stand for those of the problem.
    pub(crate) fn new(
        rules: &'a Rules,
        problem: &'a Problem,
        facts: Cow<'a, Facts>,
        options: &EngineOptions,
        budget: Budget,
    ) -> Result<Self, RunError> {
        if !is_read_with(problem, rules) {
            return Err(RunError::OtherRules);
        }
        let input = Input {
            store: problem.terms(),
            clauses: Clause::all_of(rules),
            facts,
            goals: problem.goals().iter().flat_map(|goal| &goal.atoms).copied().collect(),
            predicates: problem.predicates().iter().map(|&(symbol, _)| symbol).collect(),
            more_terms: &[],
            bytes: problem.source().text().len(),
        };
        Ok(Self::of(input, options, budget))
    }

    pub(crate) fn of(input: Input<'a>, options: &EngineOptions, budget: Budget) -> Self {
        let Input {
            store, clauses, facts, ..
        } = input;
        let program = Program::new(&clauses, store, input.predicates.into_iter(), options.fast_paths);
        let atoms = clauses.iter().flat_map(Clause::atoms).chain(input.goals);
        let universe = Universe::new(store, atoms, &facts, input.more_terms);
        tracing::info!(
            terms = universe.ids.len(),
            facts = facts.len(),
            strata = program.strata.len(),
            "the engine has numbered the problem"
        );
        let space = Space::new(universe.ids.len(), budget);
        space.charge(input.bytes + universe.bytes());
        let database = Database::new(program.predicates.iter().map(|predicate| predicate.arity), &space);
        let (meter, workers) = (Meter::new(&space), Workers::new(options.threads));
        Self {
            clauses,
            given: facts,
            program,
            universe,
            database,
            meter,
            workers,
            traces: Vec::new(),
        }
    }

    /// Has the run end with [`Exhausted::Steps`] after so many more units of work, or lifts that limit.
    pub(crate) fn allow(&self, effort: Option<u64>) {
        self.database.space.allow(effort);
    }

    pub(crate) fn effort_left(&self) -> u64 {
        self.database.space.effort_left()
    }

    /// Makes [`Model::saturate`] note what derivations need.
    pub(crate) fn record(&mut self) {
        self.traces.resize_with(self.program.predicates.len(), Trace::default);
    }

    /// The problem's terms, in ascending order.
    pub(crate) fn terms(&self) -> &[TermId] {
        &self.universe.ids
    }

    /// The predicates of the rules and the problem.
    pub(crate) fn predicates(&self) -> impl Iterator<Item = SymbolId> {
        self.program.predicates.iter().filter_map(|predicate| predicate.symbol)
    }

    /// Each predicate, and whether one of the `goals` depends on it.
    pub(crate) fn relevance(&self, goals: &[SymbolId]) -> impl Iterator<Item = (SymbolId, bool)> {
        let predicates = self.program.predicates.iter().zip(self.program.relevant_to(goals));
        predicates.filter_map(|(predicate, is_relevant)| Some((predicate.symbol?, is_relevant)))
    }

    pub(crate) fn arity(&self, predicate: SymbolId) -> usize {
        self.universe.store.symbol(predicate).arity
    }

    pub(crate) fn count(&self, predicate: SymbolId) -> u64 {
        self.database.tables[self.program.number(predicate)].facts()
    }

    /// The arguments of each fact of a predicate, in ascending order.
    pub(crate) fn facts(&self, predicate: SymbolId) -> impl Iterator<Item = SmallVec<[TermId; 4]>> {
        let arity = self.arity(predicate);
        self.database.tables[self.program.number(predicate)]
            .sorted_groups()
            .flat_map(move |(key, row)| {
                row.iter().map(move |value| {
                    key.iter()
                        .copied()
                        .chain([value])
                        .take(arity)
                        .map(|each| self.universe.ids[each as usize])
                        .collect()
                })
            })
    }

    /// The facts of a predicate that has arguments, in groups that differ only in the last, and in any order.
    pub(crate) fn groups(
        &self,
        predicate: SymbolId,
    ) -> impl Iterator<Item = (SmallVec<[TermId; 4]>, LastArguments<'_>)> {
        let (ids, mut digests) = (&self.universe.ids[..], FxHashMap::default());
        let groups = self.database.tables[self.program.number(predicate)].groups();
        groups.map(move |(key, row)| {
            // The terms of a class share a row, which is read only once.
            let digest = digests.entry(std::ptr::from_ref(row));
            let digest = *digest.or_insert_with(|| FxBuildHasher.hash_one(words(row)));
            let leading = key.iter().map(|&each| ids[each as usize]).collect();
            (leading, LastArguments { row, digest, ids })
        })
    }

    /// Counts memory that the caller is about to take against the run's limit.
    pub(crate) fn reserve(&self, bytes: usize) -> Result<(), Exhausted> {
        self.database.space.charge(bytes);
        // What has been found in time is still reported.
        match self.database.space.check() {
            Err(Exhausted::Memory) => Err(Exhausted::Memory),
            _ => Ok(()),
        }
    }

    /// Whether a ground atom over the problem's terms has been derived.
    pub(crate) fn holds(&self, atom: TermId) -> bool {
        let predicate = self.program.predicate_of(self.universe.store, atom);
        self.database.contains(predicate, &self.numbers(atom))
    }

    /// The derived instances of a conjunction, or the `most` that are found first, in ascending order: for each, the
    /// values of its variables.
    pub(crate) fn instances(&mut self, atoms: &[TermId], most: usize) -> Result<Vec<Vec<TermId>>, Exhausted> {
        let store = self.universe.store;
        let (ground, open): (Vec<TermId>, Vec<TermId>) = atoms.iter().partition(|&&atom| store.is_ground(atom));
        let is_possible = ground.into_iter().all(|atom| self.holds(atom));
        if open.is_empty() || !is_possible {
            return Ok(Vec::from_iter(is_possible.then(Vec::new)));
        }
        let premises = Vec::from_iter(open.iter().map(|&atom| self.program.atom(store, atom)));
        let slots = Slots::new(store, &[], &premises);
        let order = self.program.order(&slots, &premises, Start::Head);
        let plan =
            Lowering::new(&self.universe, &mut self.database, &mut self.meter, &slots, &premises).search(&order)?;
        let mut variables = Vec::from_iter(slots.variables(store));
        variables.sort_unstable();
        let (universe, space) = (&self.universe, &self.database.space);
        let (mut machine, mut instances) = (Machine::new(space), Vec::new());
        machine.load(&plan);
        let inputs = Inputs {
            universe,
            tables: &self.database.tables,
            driver: &universe.everything,
        };
        machine.run(&plan, inputs, &[0], |registers| {
            instances.push(Vec::from_iter(
                variables
                    .iter()
                    .map(|&(_, slot)| universe.ids[registers[slot] as usize]),
            ));
            space.charge(64 + 4 * variables.len());
            match instances.len() < most {
                true => ControlFlow::Continue(8),
                false => ControlFlow::Break(()),
            }
        })?;
        instances.sort_unstable();
        Ok(instances)
    }
}

/// A row of [`Model::groups`]. Rows that are equal have the same terms, but not always the other way round.
#[derive(Clone, Copy)]
pub(crate) struct LastArguments<'m> {
    row: &'m Row,
    digest: u64,
    ids: &'m [TermId],
}

impl LastArguments<'_> {
    pub(crate) fn iter(&self) -> impl Iterator<Item = TermId> {
        self.row.iter().map(|each| self.ids[each as usize])
    }
}

impl Hash for LastArguments<'_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.digest);
    }
}

impl PartialEq for LastArguments<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.row, other.row) || words(self.row) == words(other.row)
    }
}

impl Eq for LastArguments<'_> {}

fn words(row: &Row) -> Either<&[u32], &[u64]> {
    match row {
        Row::Sparse(values) => Either::Left(values),
        Row::Dense(set) => Either::Right(set),
    }
}

/// Whether the ids of the rules' terms mean the same in the problem's store.
pub(crate) fn is_read_with(problem: &Problem, rules: &Rules) -> bool {
    let (ours, theirs) = (rules.terms(), problem.terms());
    let is_same = |id| {
        ours.get(id) == theirs.get(id)
            && ours
                .functor(id)
                .is_none_or(|symbol| ours.symbol(symbol) == theirs.symbol(symbol))
    };
    ours.ids().len() <= theirs.ids().len() && ours.ids().all(is_same)
}
