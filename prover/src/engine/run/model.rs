//! The state of a run.

use std::borrow::Cow;

use hornlocal_spec::{Problem, Rules, SymbolId, TermId, Terms};
use rustc_hash::FxHashMap;

use super::ceiling::Ceiling;
use super::equivalence::Link;
use super::history::History;
use super::transitive::Edge;
use super::workers::{Harvest, Workers};
use crate::budget::{Budget, Exhausted};
use crate::engine::compile::{self, Program};
use crate::engine::options::{EngineOptions, RunError};
use crate::engine::plan::Statistics;
use crate::engine::store::{Database, Meter, Partition, Space, Universe};
use crate::model::{Clause, Facts};

/// What is noted about a predicate during evaluation, so that derivations can be rebuilt.
#[derive(Default)]
pub(super) struct Trace {
    /// The clauses that have run, each with the first round in which it gave nothing any more.
    pub(super) clauses: Vec<(compile::Clause, u32)>,
    pub(super) history: History,
    /// The first round that the history covers, if one is kept for a transitive predicate.
    pub(super) first_timed_round: Option<u32>,
    /// The round in which a special algorithm has taken the stated facts.
    pub(super) stated_round: Option<u32>,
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
    /// The rules that are ground facts, each with its number.
    pub(super) stated: FxHashMap<TermId, usize>,
    /// The other rules, as they are written.
    pub(super) rules: Program,
    pub(super) options: EngineOptions,
    pub(super) universe: Universe<'a>,
    /// The memory of the problem and the universe.
    pub(super) fixed_bytes: usize,
    is_recorded: bool,

    /// The rest belongs to one attempt.
    pub(super) program: Program,
    pub(super) plans_from_data: bool,
    pub(super) ceiling: Ceiling,
    pub(super) database: Database,
    /// The equivalence relations that are complete. The database has only their labels.
    pub(super) partitions: FxHashMap<usize, Partition>,
    pub(super) statistics: Statistics,
    pub(super) meter: Meter,
    pub(super) workers: Workers,
    pub(super) harvest: Harvest,
    pub(super) work_of_joins: u64,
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
        let rules = Program::new(&clauses, store, input.predicates.into_iter());
        let atoms = clauses.iter().flat_map(Clause::atoms).chain(input.goals);
        let universe = Universe::new(store, atoms, &facts, input.more_terms);
        tracing::info!(
            terms = universe.ids.len(),
            facts = facts.len(),
            "the engine has numbered the problem"
        );
        let space = Space::new(universe.ids.len(), options.threads, budget);
        let fixed_bytes = input.bytes + universe.bytes();
        space.charge(fixed_bytes);
        let is_fact = |(_, rule): &(usize, &Clause)| rule.premises.is_empty() && store.is_ground(rule.head);
        let stated = clauses.iter().enumerate().rev().filter(is_fact);
        let (program, partitions, statistics, workers, harvest, traces) = Default::default();
        Self {
            stated: stated.map(|(number, rule)| (rule.head, number)).collect(),
            clauses,
            given: facts,
            rules,
            options: options.clone(),
            universe,
            fixed_bytes,
            is_recorded: false,
            program,
            plans_from_data: false,
            ceiling: Ceiling::default(),
            database: Database::new(&space),
            partitions,
            statistics,
            meter: Meter::new(&space),
            workers,
            harvest,
            work_of_joins: 0,
            traces,
        }
    }

    /// Makes room for the predicates that the program has gained.
    pub(super) fn declare_predicates(&mut self) {
        for predicate in &self.program.predicates[self.database.len()..] {
            self.database.declare(predicate.arity);
            self.traces.extend(self.is_recorded.then(Trace::default));
        }
    }

    /// Takes note that demand has grown, which may lower the ceiling.
    pub(super) fn broaden(&mut self, breadth: u64) {
        self.ceiling.broaden(breadth);
        self.database.space.set_ceiling(self.ceiling.work);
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
        self.is_recorded = true;
    }

    /// The problem's terms, in ascending order.
    pub(crate) fn terms(&self) -> &[TermId] {
        &self.universe.ids
    }

    /// The predicates of the rules and the problem.
    pub(crate) fn predicates(&self) -> impl Iterator<Item = SymbolId> {
        self.rules.predicates.iter().filter_map(|predicate| predicate.symbol())
    }

    /// Each predicate, and whether one of the `goals` depends on it.
    pub(crate) fn relevance(&self, goals: &[SymbolId]) -> impl Iterator<Item = (SymbolId, bool)> {
        let predicates = self.rules.predicates.iter().zip(self.rules.relevant_to(goals));
        predicates.filter_map(|(predicate, is_relevant)| Some((predicate.symbol()?, is_relevant)))
    }

    pub(crate) fn arity(&self, predicate: SymbolId) -> usize {
        self.universe.store.symbol(predicate).arity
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
