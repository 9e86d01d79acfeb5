//! Follows facts one at a time, as long as each leads to only a few more. Rounds would then cost far more than their joins.
//!
//! It runs the joins that the rounds have planned, and hands its facts back as news when they need more than that.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use rustc_hash::FxHashMap;

use super::ceiling::breadth;
use super::join::{Inputs, Machine};
use super::model::Model;
use super::schedule::Schedule;
use super::steps::Join;
use crate::budget::Exhausted;
use crate::engine::compile::Shape;
use crate::engine::store::{Cells, Database, IndexId, Row, Scratch, Universe};

/// A round is thin if it has no more new facts than this, and a trickle ends when more are waiting.
const FEW_FACTS: usize = 8;
/// A join that finds more than so many cells for one fact is better off in a round.
const FEW_CELLS: usize = 64;
/// A trickle starts after so many thin rounds in a row.
const THIN_ROUNDS: u64 = 32;
/// It follows as many facts as all before it and so many more. A round then sees whether the plans still fit.
const MORE_FACTS: u64 = 256;
/// The work of following a fact, besides its joins.
const WORK_PER_FACT: usize = 8;

/// Decides when to trickle.
#[derive(Default)]
pub(super) struct Gauge {
    thin_rounds: u64,
    followed: u64,
}

/// A join that the facts of some predicate start.
struct Reader<'s> {
    join: &'s Join,
    /// The columns of the fact in the order of the driver, whose key has the first so many.
    columns: Vec<usize>,
    width: usize,
    /// How much broader demand gets by each of its facts.
    breadth: u64,
}

struct Trickle {
    /// The facts that are in the database and have not been followed, each with an index that can hold it as news.
    queue: VecDeque<(IndexId, Cells)>,
    machine: Machine,
    scratch: Scratch,
    /// The fact that is being followed, as a driver.
    driver: Vec<u32>,
    /// What a join has found from it: a key and a value for each fact.
    found: Vec<u32>,
    /// How much broader demand has got.
    growth: u64,
}

impl Gauge {
    /// Looks at a round that has `changed` some predicates. If it trickles, they are then those that have news.
    #[inline]
    pub(super) fn observe(
        &mut self,
        schedule: &Schedule,
        changed: &mut Vec<usize>,
        model: &mut Model<'_>,
    ) -> Result<(), Exhausted> {
        let news = |&predicate: &usize| model.database.news_of(predicate).map_or(0, |news| news.table.facts());
        // First facts are not kept as news if they only end the wait of a clause, and that takes a round.
        let is_thin =
            changed.iter().all(|it| news(it) > 0) && changed.iter().map(news).sum::<u64>() <= FEW_FACTS as u64;
        self.thin_rounds = if is_thin { self.thin_rounds + 1 } else { 0 };
        if self.thin_rounds == THIN_ROUNDS {
            self.thin_rounds = 0;
            self.followed += trickle(schedule, changed, self.followed + MORE_FACTS, model)?;
        }
        Ok(())
    }
}

/// Returns how many facts it has followed, which is at `most` so many.
fn trickle(schedule: &Schedule, changed: &mut Vec<usize>, most: u64, model: &mut Model<'_>) -> Result<u64, Exhausted> {
    let (scratch, driver, found) = Default::default();
    let mut trickle = Trickle {
        queue: changed
            .drain(..)
            .flat_map(|predicate| model.database.single_news(predicate))
            .collect(),
        machine: Machine::new(&model.database.space),
        scratch,
        driver,
        found,
        growth: 0,
    };
    model.database.drop_news();
    let (mut readers_by_index, mut followed) = (FxHashMap::default(), 0);
    while followed < most
        && trickle.queue.len() <= FEW_FACTS
        && let Some((index, fact)) = trickle.queue.pop_front()
    {
        let find = || readers(schedule, model.database.predicate(index), model);
        let is_followed = match readers_by_index.entry(index).or_insert_with(find) {
            Some(readers) => trickle.follow(&fact, readers, &model.universe, &mut model.database)?,
            None => false,
        };
        if !is_followed {
            trickle.queue.push_front((index, fact));
            break;
        }
        followed += 1;
    }
    for (index, fact) in trickle.queue {
        let is_first = model.database.announce_single(index, &fact);
        changed.extend(is_first.then(|| model.database.predicate(index)));
    }
    model.work_of_joins += trickle.machine.meter.work();
    model.broaden(trickle.growth);
    Ok(followed)
}

/// `None` if the facts of this predicate need a round.
#[cold]
fn readers<'s>(schedule: &'s Schedule, predicate: usize, model: &Model<'_>) -> Option<Vec<Reader<'s>>> {
    let database = &model.database;
    let reader = |join: &'s Join| {
        let (head, driver) = (database.predicate(join.output), database.layout(join.driver?));
        let definition = &model.program.predicates[head];
        let mut indexes = join.plan.indexes.iter().chain([&join.output]);
        let is_ready = indexes.all(|&index| database.is_live(index)) && database.takes_singles(head);
        (is_ready && matches!(definition.shape, Shape::Plain)).then(|| Reader {
            join,
            columns: [&driver.key[..], &driver.values].concat(),
            width: driver.key.len(),
            breadth: breadth(definition.kind),
        })
    };
    schedule
        .joins_from(predicate, database)
        .map(|join| reader(join?))
        .collect()
}

impl Trickle {
    /// Says whether all that a fact leads to is in the database now.
    #[inline]
    fn follow(
        &mut self,
        fact: &[u32],
        readers: &[Reader<'_>],
        universe: &Universe<'_>,
        database: &mut Database,
    ) -> Result<bool, Exhausted> {
        for reader in readers {
            self.join(fact, reader, universe, database)?;
            if self.found.len() > FEW_CELLS {
                return Ok(false);
            }
            let (output, width) = (reader.join.output, reader.join.key.len());
            for cells in self.found.chunks_exact(width + 1) {
                if let Some(fact) = database.add_single(output, &cells[..width], cells[width]) {
                    self.queue.push_back((output, fact));
                    self.growth += reader.breadth;
                }
            }
        }
        self.machine.meter.tick(WORK_PER_FACT).map(|()| true)
    }

    /// It stops once it has found more than a few cells.
    #[inline]
    fn join(
        &mut self,
        fact: &[u32],
        reader: &Reader<'_>,
        universe: &Universe<'_>,
        database: &Database,
    ) -> Result<(), Exhausted> {
        let (
            join,
            Self {
                machine,
                scratch,
                driver,
                found,
                ..
            },
        ) = (reader.join, self);
        driver.clear();
        found.clear();
        reader.columns.iter().for_each(|&column| driver.push(fact[column]));
        let (key, record) = driver.split_at(reader.width);
        let inputs = Inputs {
            driver: Row::Sparse(record),
            ..Inputs::new(universe, database)
        };
        machine.load(&join.plan);
        machine.run(&join.plan, &inputs, key, |registers| {
            let mut work = 0;
            let row = inputs.values(&join.value, registers, scratch, &mut work);
            for value in row.iter().take(FEW_CELLS + 1) {
                join.key.iter().for_each(|&register| found.push(registers[register]));
                found.push(value);
            }
            match found.len() > FEW_CELLS {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(work + row.weight()),
            }
        })
    }
}
