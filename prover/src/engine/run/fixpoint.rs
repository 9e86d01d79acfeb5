//! Semi-naive evaluation, one stratum after another. A round costs only what its new facts cost.

use std::sync::atomic::Ordering::Relaxed;

use hornlocal_spec::{Symbol, SymbolId, TermId};
use rustc_hash::FxHashMap;

use super::equivalence::Classes;
use super::harvest::Job;
use super::model::Model;
use super::plan::{Join, Lowering};
use super::transitive::Graph;
use crate::budget::Exhausted;
use crate::engine::compile::{Shape, Slots, Stratum};
use crate::engine::store::{Batch, IndexId, Table, Values};

/// What keeps a predicate with a shape closed.
enum Special {
    Graph(Graph),
    Classes(Classes),
}

/// The compiled form of a stratum.
#[derive(Default)]
struct Stage {
    once: Vec<Join>,
    /// The joins that read the new facts of each index.
    recursive: FxHashMap<IndexId, Vec<Join>>,
    specials: FxHashMap<usize, Special>,
}

impl Model<'_> {
    /// Derives every fact of the `goals`, and of the predicates that they depend on. Call it once.
    pub(crate) fn saturate(&mut self, goals: &[SymbolId]) -> Result<(), Exhausted> {
        let wanted = self.program.relevant_to(goals);
        self.database.space.check()?;
        let mut given = Vec::from_iter(self.program.strata.iter().map(|_| Batch::new()));
        for &fact in self.program.facts.keys() {
            let predicate = self.program.predicate_of(self.universe.store, fact);
            if wanted[predicate] {
                let arguments = self.numbers(fact);
                let (&value, key) = arguments.split_last().unwrap_or((&0, &[]));
                let batch = &mut given[self.program.predicates[predicate].stratum];
                self.database.part(batch, predicate).insert(key, value);
                self.meter.tick(4)?;
            }
        }
        for rows in &self.given.tables {
            let (predicate, arity) = (self.program.number(rows.predicate), self.arity(rows.predicate));
            for fact in (0..rows.count).filter(|_| wanted[predicate]) {
                let arguments = rows.arguments[fact * arity..][..arity].iter();
                let arguments = Values::from_iter(arguments.map(|&term| self.universe.number(term)));
                let (&value, key) = arguments.split_last().unwrap_or((&0, &[]));
                let batch = &mut given[self.program.predicates[predicate].stratum];
                self.database.part(batch, predicate).insert(key, value);
                self.meter.tick(4)?;
            }
        }
        for (stratum, given) in self.program.strata.clone().iter().zip(given) {
            if wanted[stratum[0]] {
                self.evaluate(stratum, given)?;
                self.log(stratum);
            }
        }
        Ok(())
    }

    fn log(&self, stratum: &Stratum) {
        for &predicate in stratum {
            let Some(symbol) = self.program.predicates[predicate].symbol else {
                continue;
            };
            let Symbol { name, arity, .. } = self.universe.store.symbol(symbol);
            tracing::info!(
                predicate = name,
                arity,
                facts = self.count(symbol),
                "a predicate is complete"
            );
        }
    }

    /// The arguments of a ground atom of the rules or the problem.
    pub(super) fn numbers(&self, atom: TermId) -> Values {
        self.universe
            .store
            .arguments(atom)
            .iter()
            .map(|&argument| self.universe.number(argument))
            .collect()
    }

    fn evaluate(&mut self, stratum: &Stratum, mut found: Batch) -> Result<(), Exhausted> {
        let mut stage = self.prepare(stratum)?;
        let job = |join| Job {
            join,
            driver: Option::map(join.driver, |index| &self.database.tables[index]),
        };
        self.workers.run(
            &Vec::from_iter(stage.once.iter().map(job)),
            &self.universe,
            &self.database,
            &mut found,
        )?;
        let mut delta = self.reflexive_facts(&stage)?;
        while !found.is_empty() || !delta.is_empty() {
            self.commit(&mut stage, std::mem::take(&mut found), &mut delta)?;
            let mut jobs = Vec::new();
            for (index, table) in &delta {
                let joins = stage.recursive.get(index).into_iter().flatten();
                jobs.extend(joins.map(|join| Job {
                    join,
                    driver: Some(table),
                }));
            }
            tracing::debug!(joins = jobs.len(), "a round joins the new facts");
            self.workers.run(&jobs, &self.universe, &self.database, &mut found)?;
            delta.clear();
        }
        for (predicate, special) in stage.specials {
            let trace = self.traces.get_mut(predicate);
            match special {
                Special::Graph(graph) => trace
                    .into_iter()
                    .zip(graph.edges)
                    .for_each(|(trace, all)| trace.edges = all),
                Special::Classes(classes) => {
                    classes.publish(&mut self.database);
                    self.database.space.refund(classes.bytes());
                    trace
                        .into_iter()
                        .zip(classes.links)
                        .for_each(|(trace, all)| trace.links = all);
                }
            }
        }
        Ok(())
    }

    fn prepare(&mut self, stratum: &Stratum) -> Result<Stage, Exhausted> {
        let Self {
            program,
            universe,
            database,
            meter,
            traces,
            ..
        } = self;
        let (mut stage, is_recorded) = (Stage::default(), !traces.is_empty());
        for &predicate in stratum {
            let special = match &program.predicates[predicate].shape {
                Shape::Plain => continue,
                Shape::Transitive(_) => Special::Graph(Graph::new(predicate, is_recorded, database, meter)?),
                Shape::Equivalence(laws) => {
                    let classes = Classes::new(predicate, &laws.congruences, is_recorded, universe, meter)?;
                    database.declare_symmetric(predicate);
                    database.space.charge(classes.bytes());
                    Special::Classes(classes)
                }
            };
            stage.specials.insert(predicate, special);
        }
        for clause in stratum
            .iter()
            .flat_map(|&predicate| &program.predicates[predicate].clauses)
        {
            let slots = Slots::new(universe.store, &clause.head.arguments, &clause.premises);
            let is_recursive = clause
                .premises
                .iter()
                .any(|premise| program.is_recursive(clause, premise));
            for order in program.orders(clause, &slots) {
                let lowering = Lowering::new(universe, database, meter, &slots, &clause.premises);
                let join = lowering.join(&order, clause.head.predicate)?;
                match join.driver.filter(|_| is_recursive) {
                    // Even a void join marks its driver's predicate as read, which keeps that predicate's history.
                    Some(index) => stage
                        .recursive
                        .entry(index)
                        .or_default()
                        .extend((!join.plan.is_void).then_some(join)),
                    None => stage.once.push(join),
                }
            }
        }
        Ok(stage)
    }

    /// The first delta of each equivalence relation that joins read: every term with itself.
    fn reflexive_facts(&mut self, stage: &Stage) -> Result<Batch, Exhausted> {
        let mut delta = Batch::new();
        for (&predicate, special) in &stage.specials {
            if matches!(special, Special::Classes(_)) && !stage.recursive.is_empty() {
                let mut facts = Table::new(1, &self.database.space);
                self.universe
                    .everything
                    .iter()
                    .for_each(|term| facts.insert(&[term], term));
                self.database
                    .commit(predicate, &facts, Some(&mut delta), &mut self.meter)?;
            }
        }
        Ok(delta)
    }

    /// Adds a round's facts to the database. If any join is recursive, the new ones go to `delta` too.
    fn commit(&mut self, stage: &mut Stage, found: Batch, delta: &mut Batch) -> Result<(), Exhausted> {
        let Self {
            universe,
            database,
            meter,
            ..
        } = self;
        let round = database.space.rounds.fetch_add(1, Relaxed) as u32;
        for (index, facts) in found {
            let delta = (!stage.recursive.is_empty()).then_some(&mut *delta);
            match stage.specials.get_mut(&database.layout(index).predicate) {
                None => database.commit(index, &facts, delta, meter)?,
                Some(Special::Graph(graph)) => graph.commit((index, &facts), round, database, delta, meter)?,
                Some(Special::Classes(classes)) => classes.commit(&facts, universe, database, delta, meter)?,
            }
        }
        for (&predicate, facts) in delta.range(..self.program.predicates.len()) {
            if stage.specials.contains_key(&predicate) {
                database.project(facts, predicate, meter)?;
            }
            if let Some(trace) = self.traces.get_mut(predicate) {
                trace.history.record(facts, round, &database.space);
            }
        }
        meter.tick(64)
    }
}
