//! Chooses how the rules are run. Each way gets a ceiling on its work, and the next starts afresh if it is reached.
//!
//! No estimate tells reliably whether questions are better answered on demand or from the whole closure, so the two take
//! turns under ceilings that grow. Demand keeps its turn for longer if it makes few calls, since it then narrows the
//! work a lot. And plans from the data promise no exponent, so they get a ceiling of C·nᵏ, after which the plans that
//! do promise it take over.

use std::collections::VecDeque;

use hornlocal_spec::{SymbolId, TermId};

use super::ceiling::{BREADTH_PER_TERM, Ceiling, breadth};
use super::model::Model;
use crate::budget::Exhausted;
use crate::engine::compile::{Atom, Kind, Program, direct};
use crate::engine::store::Meter;

/// The C of the last ceiling is this for each atom of the rules. Small problems have some more in hand.
const WORK_PER_ATOM: u64 = 256;
const SLACK: u64 = 1 << 22;
/// The first turn of the demand transformation: some work for each fact or term, more for each term that patterns can
/// take apart, and some in any case.
const WORK_PER_ITEM: u64 = 16;
const WORK_PER_COMPOUND: u64 = 256;
const LEAST_WORK: u64 = 1 << 18;
/// A problem with no more facts and terms than this is likely to have a small closure, so that has the first turn.
const FEW_ITEMS: u64 = 2_000;
/// The whole closure gets so many times the work, and so does demand while it is narrow.
const FAVOUR: u64 = 64;
/// How many times as much work the next turns get.
const GROWTH: u64 = 16;

/// A program, with the ground facts that start it.
type Way = (Program, Vec<Atom>);

struct Turn<'w> {
    way: &'w Way,
    ceiling: Ceiling,
}

impl Model<'_> {
    /// Derives every fact of the `goals`, and of the predicates that they depend on. Call it once.
    pub(crate) fn saturate(&mut self, goals: &[SymbolId]) -> Result<(), Exhausted> {
        self.race(goals, &[])?;
        let predicates = Vec::from_iter(0..self.rules.predicates.len());
        self.database.prepare_counts(&predicates, &mut self.meter)
    }

    /// The same, but the only facts that are sure to be derived are the instances of some conjunctions.
    pub(crate) fn answer(&mut self, goals: &[SymbolId], questions: &[&[TermId]]) -> Result<(), Exhausted> {
        self.race(goals, if self.options.goal_directed { questions } else { &[] })
    }

    fn race(&mut self, goals: &[SymbolId], questions: &[&[TermId]]) -> Result<(), Exhausted> {
        self.database.space.check()?;
        let (store, is_wanted) = (self.universe.store, self.rules.relevant_to(goals));
        let written = self.rules.restricted(&is_wanted);
        let mut shaped = written.clone();
        if self.options.fast_paths {
            shaped.find_shapes(store);
        }
        self.load(&is_wanted)?;
        let directed = self.directed((&written, &shaped), questions);
        let (last, from_data) = (self.last_ceiling(&written), self.options.data_plans);
        let whole = (shaped, Vec::new());
        let turns = directed.iter().flat_map(|directed| self.turns(directed, &whole));
        let mut turns = VecDeque::from_iter(turns.take_while(|turn| turn.ceiling.when_broad < last));
        turns.push_back(Turn {
            way: &whole,
            ceiling: Ceiling::fixed(last),
        });
        let mut is_memory_short = false;
        while let Some(Turn { way, mut ceiling }) = turns.pop_front() {
            ceiling.work = ceiling.work.min(last);
            match self.attempt(way.clone(), from_data, ceiling) {
                Ok(true) => return Ok(()),
                Ok(false) => {}
                // The other way may fit, and is all that is left.
                Err(Exhausted::Memory) if directed.is_some() && !is_memory_short => {
                    let other = directed
                        .iter()
                        .chain([&whole])
                        .filter(|&other| !std::ptr::eq(other, way));
                    let ceiling = Ceiling::fixed(last);
                    (turns, is_memory_short) = (other.map(|way| Turn { way, ceiling }).collect(), true);
                }
                Err(limit) => return Err(limit),
            }
            self.load(&is_wanted)?;
        }
        let ceiling = Ceiling::fixed(u64::MAX);
        self.attempt((written, Vec::new()), false, ceiling).map(drop)
    }

    fn directed(&mut self, programs: (&Program, &Program), questions: &[&[TermId]]) -> Option<Way> {
        let (universe, database, store) = (&self.universe, &self.database, self.universe.store);
        let atoms = |question: &&[TermId]| question.iter().map(|&atom| self.rules.atom(store, atom)).collect();
        let questions = Vec::from_iter(questions.iter().map(atoms));
        let statistics = &mut self.statistics;
        direct(store, programs, &questions, &mut |atom, bound| {
            statistics.fanout(atom, bound, universe, database)
        })
    }

    fn turns<'w>(&self, directed: &'w Way, whole: &'w Way) -> impl Iterator<Item = Turn<'w>> + use<'w> {
        let items = (self.given.len() + self.universe.ids.len()) as u64;
        let compounds: usize = self
            .universe
            .functions
            .iter()
            .map(|function| function.terms.len())
            .sum();
        let first = LEAST_WORK + WORK_PER_ITEM * items + WORK_PER_COMPOUND * compounds as u64;
        let ceilings = std::iter::successors(Some(first), |ceiling| ceiling.checked_mul(GROWTH));
        let breadth_left = self.universe.ids.len() as u64 * BREADTH_PER_TERM;
        let turns = ceilings.flat_map(move |when_broad| {
            let work = when_broad.saturating_mul(FAVOUR);
            let on_demand = Ceiling {
                work,
                when_broad,
                breadth_left,
            };
            [(directed, on_demand), (whole, Ceiling::fixed(work))]
        });
        let opening = (items <= FEW_ITEMS).then_some((whole, Ceiling::fixed(LEAST_WORK)));
        let turns = opening.into_iter().chain(turns);
        turns.map(|(way, ceiling)| Turn { way, ceiling })
    }

    fn last_ceiling(&self, program: &Program) -> u64 {
        let clauses = program.predicates.iter().flat_map(|predicate| &predicate.clauses);
        let atoms = clauses.map(|clause| 1 + clause.premises.len() as u64).sum::<u64>();
        let exponent = program.clone().exponent(self.universe.store) as u32;
        let instances = (self.database.space.values as u64).saturating_pow(exponent);
        let items = instances.saturating_add(self.given.len() as u64);
        items.saturating_mul(WORK_PER_ATOM * (1 + atoms)).saturating_add(SLACK)
    }

    /// Says whether a way has come to its end within the `ceiling`.
    fn attempt(&mut self, (mut program, seeds): Way, from_data: bool, ceiling: Ceiling) -> Result<bool, Exhausted> {
        let store = self.universe.store;
        program.work_on_classes(store);
        if from_data {
            program.select_by_views(store);
        }
        program.split(store, |clause| !from_data || clause.slots(store).is_large(store));
        let strata = program.stratify();
        let calls = seeds.len() as u64;
        tracing::debug!(calls, from_data, ceiling = ceiling.work, "the engine starts an attempt");
        (self.program, self.plans_from_data) = (program, from_data);
        self.declare_predicates();
        let mut cells = vec![Vec::new(); self.program.predicates.len()];
        for seed in seeds {
            let terms = seed.arguments.iter().filter_map(|argument| argument.term());
            cells[seed.predicate].extend(terms.map(|term| self.universe.number(term)));
        }
        self.give(cells);

        self.meter = Meter::new(&self.database.space);
        self.database.space.start_attempt();
        self.ceiling = ceiling;
        self.broaden(calls * breadth(Kind::Calls));
        let result = strata.iter().try_for_each(|stratum| self.evaluate(stratum));
        let is_cut = self.database.space.is_past_ceiling();
        self.database.space.set_ceiling(u64::MAX);
        match result {
            // The threads tell of their work only now and then. With the exact sum, the outcome is always the same.
            Ok(()) => Ok(self.meter.work() + self.work_of_joins <= self.ceiling.work),
            Err(Exhausted::Steps) if is_cut => Ok(false),
            Err(limit) => Err(limit),
        }
    }
}
