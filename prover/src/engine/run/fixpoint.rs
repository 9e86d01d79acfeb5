//! Semi-naive evaluation of one stratum. A round costs only what its new facts cost.

use hornlocal_spec::Symbol;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::ceiling::breadth;
use super::model::Model;
use super::schedule::Schedule;
use super::special::Special;
use super::trickle::Gauge;
use super::workers::Job;
use crate::budget::Exhausted;

/// The work of a round, besides its joins.
const WORK_PER_ROUND: usize = 24;

struct Stage {
    schedule: Schedule,
    specials: FxHashMap<usize, Special>,
    /// Whether the round of each fact is noted.
    is_timed: bool,
    /// The predicates that have news.
    changed: Vec<usize>,
    /// Those whose special algorithms have taken facts in this round.
    fed: Vec<usize>,
}

impl Model<'_> {
    /// Derives all the facts of some predicates that depend on each other, and on no others that are incomplete.
    pub(super) fn evaluate(&mut self, stratum: &[usize]) -> Result<(), Exhausted> {
        let schedule = Schedule::new(stratum, self);
        let mut specials = FxHashMap::default();
        for &predicate in stratum {
            let special = Special::new(predicate, schedule.is_recursive(), self)?;
            specials.extend(special.map(|special| (predicate, special)));
        }
        let mut stage = Stage {
            is_timed: schedule.is_recursive() && !self.traces.is_empty(),
            schedule,
            specials,
            changed: Vec::new(),
            fed: Vec::new(),
        };
        let mut gauge = Gauge::default();
        loop {
            self.join(&mut stage)?;
            self.commit(&mut stage)?;
            if self.plans_from_data && !stage.is_timed {
                gauge.observe(&stage.schedule, &mut stage.changed, self)?;
            }
            if stage.changed.is_empty() {
                break;
            }
        }
        stage.schedule.finish(self);
        for (predicate, special) in stage.specials {
            special.finish(predicate, self);
        }
        for &predicate in stratum {
            self.database.complete(predicate);
            self.log(predicate);
        }
        Ok(())
    }

    #[inline]
    fn join(&mut self, stage: &mut Stage) -> Result<(), Exhausted> {
        stage.schedule.open_round(&stage.changed, self)?;
        let jobs = SmallVec::<[Job<'_>; 16]>::from_iter(stage.schedule.jobs(&self.database));
        tracing::debug!(joins = jobs.len(), "a round joins the new facts");
        self.workers
            .run(&jobs, (&self.universe, &self.database), &mut self.harvest)?;
        drop(jobs);
        stage.schedule.close_round(&self.harvest.works);
        self.work_of_joins += self.harvest.works.iter().sum::<u64>();
        stage.changed.clear();
        self.database.drop_news();
        self.meter.tick(WORK_PER_ROUND)
    }

    /// Makes a round's harvest the news, and adds it to the database.
    #[inline]
    fn commit(&mut self, stage: &mut Stage) -> Result<(), Exhausted> {
        let Self {
            universe,
            database,
            meter,
            harvest,
            ..
        } = self;
        let round = database.space.next_round();
        for index in harvest.touched.drain(..) {
            let (facts, predicate) = (&mut harvest.tables[index], database.predicate(index));
            if facts.is_empty() {
                continue;
            }
            match stage.specials.get_mut(&predicate) {
                None => stage
                    .changed
                    .extend(database.announce(index, facts).then_some(predicate)),
                Some(special) => {
                    stage
                        .changed
                        .extend(special.add((index, facts), round, universe, database, meter)?);
                    stage.fed.push(predicate);
                }
            }
        }
        stage.fed.sort_unstable();
        stage.fed.dedup();
        for predicate in stage.fed.drain(..) {
            let special = stage.specials.get_mut(&predicate).expect("it has taken facts");
            stage
                .changed
                .extend(special.close(database, meter)?.then_some(predicate));
        }
        let mut growth = 0;
        for &predicate in &stage.changed {
            if let Some(news) = database.news_of(predicate) {
                if stage.is_timed {
                    self.traces[predicate].history.record(news, round, &database.space);
                }
                growth += news.table.facts() * breadth(self.program.predicates[predicate].kind);
            }
            let done = stage.specials.get(&predicate).map_or(&[][..], Special::indexes);
            database.commit(predicate, done, stage.schedule.reads(predicate), meter)?;
        }
        if growth > 0 {
            self.broaden(growth);
        }
        Ok(())
    }

    fn log(&self, predicate: usize) {
        if let Some(symbol) = self.program.predicates[predicate].symbol() {
            let Symbol { name, arity, .. } = self.universe.store.symbol(symbol);
            tracing::info!(
                predicate = name,
                arity,
                facts = self.count(symbol),
                "a predicate is complete"
            );
        }
    }
}
