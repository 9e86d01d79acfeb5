//! Decides which joins a round runs, and plans each when it is first needed.
//!
//! A clause waits until each of its premises has a fact. It then runs once on all the facts, and from there on only on
//! the new ones. A rule is split and planned again whenever its work or its premises have multiplied, so that takes
//! only a small share of a run.

use std::sync::atomic::Ordering::Relaxed;

use rustc_hash::FxHashMap;

use super::ahead::Foresight;
use super::model::Model;
use super::steps::{Join, Lowering};
use super::workers::Job;
use crate::budget::Exhausted;
use crate::engine::compile::{Atom, Clause, Kind, Order, Slots, Start};
use crate::engine::plan::{Estimates, Purpose, cheapest, divide};
use crate::engine::store::Database;

/// A rule is looked at again when its work has grown by this factor, and by some more.
const WORK_GROWTH: u64 = 3;
const MORE_WORK: u64 = 20_000;
/// The same for the facts of a premise.
const FACT_GROWTH: u64 = 4;
const MORE_FACTS: u64 = 32;
/// A join is expected to run for at least so many more rounds, and for so many times the facts that it has had.
const FEWEST_ROUNDS: f64 = 4.0;
const FUTURE_PER_PAST: f64 = 2.0;

/// For some predicates, the size at which a plan is out of date.
#[derive(Default)]
struct Watch(Vec<(usize, u64)>);

struct Rule {
    clause: Clause,
    /// Its pieces now, ending with the one that has its head.
    tasks: Vec<usize>,
    is_planned_from_data: bool,
    work: u64,
    next_review: u64,
    watch: Watch,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    /// The premises before this one have facts.
    Waiting(usize),
    Starting,
    Running,
    Retired,
}

struct Task {
    rule: usize,
    clause: Clause,
    slots: Slots,
    state: State,
    /// One for the news of each premise, and the last for the first run.
    drives: Vec<Drive>,
    /// Its place among the clauses in its head's trace.
    traced: Option<usize>,
}

#[derive(Default)]
struct Drive {
    join: Option<Join>,
    foresight: Foresight,
    watch: Watch,
    /// How many new facts it is planned for, and how many it has had in how many rounds.
    most_news: u64,
    facts: u64,
    rounds: u64,
}

/// A task, and one of its drives.
type Turn = (usize, usize);

#[derive(Default)]
pub(super) struct Schedule {
    rules: Vec<Rule>,
    tasks: Vec<Task>,
    /// The turns that the news of each predicate start.
    readers: FxHashMap<usize, Vec<Turn>>,
    /// The turns of this round.
    turns: Vec<Turn>,
}

impl Watch {
    fn new(clause: &Clause, model: &Model<'_>) -> Self {
        let growing = clause
            .premises
            .iter()
            .filter(|premise| model.program.is_recursive(clause, premise));
        let limit = |premise: &Atom| (premise.predicate, outgrown(model.database.size(premise.predicate)));
        Self(growing.map(limit).collect())
    }

    #[inline]
    fn is_past(&self, database: &Database) -> bool {
        self.0
            .iter()
            .any(|&(predicate, limit)| database.size(predicate) > limit)
    }
}

fn outgrown(facts: u64) -> u64 {
    facts.saturating_mul(FACT_GROWTH) + MORE_FACTS
}

impl Schedule {
    pub(super) fn new(stratum: &[usize], model: &Model<'_>) -> Self {
        let mut schedule = Self::default();
        for clause in stratum.iter().flat_map(|&each| &model.program.predicates[each].clauses) {
            let task = schedule.add_task(schedule.rules.len(), clause.clone(), model);
            let is_large = schedule.tasks[task].slots.is_large(model.universe.store);
            schedule.rules.push(Rule {
                clause: clause.clone(),
                tasks: vec![task],
                is_planned_from_data: model.plans_from_data && !is_large,
                work: 0,
                next_review: 0,
                watch: Watch::default(),
            });
        }
        schedule
    }

    fn add_task(&mut self, rule: usize, clause: Clause, model: &Model<'_>) -> usize {
        let (task, premises) = (self.tasks.len(), clause.premises.len());
        for (place, premise) in clause.premises.iter().enumerate() {
            if model.program.is_recursive(&clause, premise) {
                self.readers.entry(premise.predicate).or_default().push((task, place));
            }
        }
        self.turns.push((task, premises));
        self.tasks.push(Task {
            rule,
            slots: clause.slots(model.universe.store),
            clause,
            state: State::Waiting(0),
            drives: (0..=premises).map(|_| Drive::default()).collect(),
            traced: None,
        });
        task
    }

    /// Whether some clause has a premise of this stratum.
    pub(super) fn is_recursive(&self) -> bool {
        !self.readers.is_empty()
    }

    /// Whether a join will start from the news of a predicate.
    #[inline]
    pub(super) fn reads(&self, predicate: usize) -> bool {
        let mut readers = self.readers.get(&predicate).into_iter().flatten();
        readers.any(|&(task, _)| self.tasks[task].state == State::Running)
    }

    /// The joins that the news of a predicate start. There is a `None` for each that a round would first have to plan.
    pub(super) fn joins_from(&self, predicate: usize, database: &Database) -> impl Iterator<Item = Option<&Join>> {
        let readers = self.readers.get(&predicate).into_iter().flatten();
        readers.filter_map(|&(task, drive)| {
            let task = &self.tasks[task];
            // The fact that ends the wait is a predicate's first, so that is asked about only later.
            let is_blocked = task.clause.premises.iter().any(|it| database.size(it.predicate) == 0);
            match task.state {
                State::Running => Some(task.drives[drive].join.as_ref()),
                State::Retired => None,
                State::Waiting(_) | State::Starting => (!is_blocked).then_some(None),
            }
        })
    }

    /// Prepares the joins that the news of the `changed` predicates call for.
    pub(super) fn open_round(&mut self, changed: &[usize], model: &mut Model<'_>) -> Result<(), Exhausted> {
        for predicate in changed {
            self.turns.extend(self.readers.get(predicate).into_iter().flatten());
        }
        // A review may add turns, and retire the tasks of earlier ones.
        let mut place = 0;
        while let Some(&(task, _)) = self.turns.get(place) {
            if self.tasks[task].is_ready(&model.database) {
                self.review(self.tasks[task].rule, model)?;
            }
            place += 1;
        }
        let Self {
            rules, tasks, turns, ..
        } = self;
        turns.retain_mut(|(task, drive)| {
            let task = &mut tasks[*task];
            if task.state == State::Waiting(task.clause.premises.len()) {
                task.start(model);
                *drive = task.clause.premises.len();
            } else if task.state != State::Running {
                return false;
            }
            task.plan(*drive, rules[task.rule].is_planned_from_data, model)
        });
        model
            .meter
            .tick(std::mem::take(&mut model.statistics.work) + turns.len())?;
        for &(task, drive) in turns.iter().filter(|&&(task, _)| tasks[task].state == State::Running) {
            let driver = tasks[task].drives[drive].join.as_ref().and_then(|join| join.driver);
            driver.map_or(Ok(()), |index| model.database.rearrange_news(index, &mut model.meter))?;
        }
        model.database.prepare(&mut model.meter)
    }

    #[inline]
    pub(super) fn jobs<'a>(&'a self, database: &'a Database) -> impl Iterator<Item = Job<'a>> {
        self.turns.iter().filter_map(|&(task, drive)| {
            let task = &self.tasks[task];
            let tables = if task.state == State::Starting {
                &database.tables
            } else {
                &database.news
            };
            let join = task.drives[drive].join.as_ref()?;
            let driver = join.driver.map(|index| &tables[index]);
            let foresight = &task.drives[drive].foresight;
            Some(Job {
                join,
                foresight,
                driver,
            })
        })
    }

    /// Takes note of the work of each job.
    #[inline]
    pub(super) fn close_round(&mut self, works: &[u64]) {
        for ((task, _), work) in self.turns.drain(..).zip(works) {
            self.tasks[task].state = State::Running;
            self.rules[self.tasks[task].rule].work += work;
        }
    }

    #[inline]
    fn review(&mut self, number: usize, model: &mut Model<'_>) -> Result<(), Exhausted> {
        let rule = &self.rules[number];
        if rule.is_planned_from_data && (rule.work >= rule.next_review || rule.watch.is_past(&model.database)) {
            self.split_anew(number, model);
            model.meter.tick(std::mem::take(&mut model.statistics.work))?;
        }
        Ok(())
    }

    #[cold]
    fn split_anew(&mut self, number: usize, model: &mut Model<'_>) {
        let rule = &mut self.rules[number];
        rule.watch = Watch::new(&rule.clause, model);
        rule.next_review = match rule.watch.0.is_empty() {
            true => u64::MAX,
            false => rule.work * WORK_GROWTH + MORE_WORK,
        };
        let drives = rule
            .tasks
            .iter()
            .flat_map(|&task| (0..self.tasks[task].drives.len()).map(move |it| (task, it)));
        for (task, drive) in Vec::from_iter(drives) {
            self.tasks[task].drives[drive].join = None;
        }
        let (premises, program) = (&rule.clause.premises, &model.program);
        // Two premises with two columns each have no part that is worth storing.
        if premises.len() < 2 || (premises.len() == 2 && premises.iter().all(|it| it.arguments.len() <= 2)) {
            return;
        }
        let current = Vec::from_iter(rule.tasks.iter().map(|&task| &self.tasks[task].clause));
        let is_growing = |premise: &Atom| program.is_recursive(&rule.clause, premise);
        let data = (&model.universe, &model.database);
        let Some(pieces) = divide((&rule.clause, &current), &is_growing, &mut model.statistics, data) else {
            return;
        };
        tracing::debug!(rule = rule.clause.rule, pieces = pieces.len(), "a rule is split anew");
        let head = rule.clause.head.predicate;
        for task in std::mem::take(&mut rule.tasks) {
            self.tasks[task].retire(head, model);
        }
        for piece in pieces {
            if piece.head.predicate != head {
                let predicate = model.program.add_predicate(Kind::Piece, piece.head.arguments.len());
                model.program.predicates[predicate].stratum = model.program.predicates[head].stratum;
                model.declare_predicates();
            }
            let task = self.add_task(number, piece, model);
            self.rules[number].tasks.push(task);
        }
    }

    /// Frees what only the joins needed.
    pub(super) fn finish(self, model: &mut Model<'_>) {
        for rule in &self.rules {
            for head in rule.tasks.iter().map(|&task| self.tasks[task].clause.head.predicate) {
                model.database.complete(head);
                if head != rule.clause.head.predicate && model.traces.is_empty() {
                    model.database.forget(head);
                }
            }
        }
    }
}

impl Task {
    #[inline]
    fn is_ready(&mut self, database: &Database) -> bool {
        let State::Waiting(filled) = &mut self.state else {
            return self.state == State::Running;
        };
        let premises = &self.clause.premises;
        *filled += premises[*filled..]
            .iter()
            .take_while(|it| database.size(it.predicate) > 0)
            .count();
        *filled == premises.len()
    }

    fn start(&mut self, model: &mut Model<'_>) {
        self.state = State::Starting;
        if let Some(trace) = model.traces.get_mut(self.clause.head.predicate) {
            self.traced = Some(trace.clauses.len());
            trace.clauses.push((self.clause.clone(), u32::MAX));
        }
    }

    /// Derivations may still need the facts of a piece. Its rule has the predicate `head`.
    fn retire(&mut self, head: usize, model: &mut Model<'_>) {
        let predicate = self.clause.head.predicate;
        (self.state, self.drives) = (State::Retired, Vec::new());
        match self.traced {
            Some(place) => model.traces[predicate].clauses[place].1 = model.database.space.rounds.load(Relaxed) as u32,
            None if predicate != head => model.database.forget(predicate),
            None => {}
        }
    }

    /// Sees to it that a drive has a plan that fits the data, and asks for its indexes. Says whether that can find anything.
    #[inline]
    fn plan(&mut self, premise: usize, from_data: bool, model: &mut Model<'_>) -> bool {
        let news = self
            .clause
            .premises
            .get(premise)
            .and_then(|it| model.database.news_of(it.predicate));
        let (news, drive) = (news.map_or(0, |news| news.table.facts()), &mut self.drives[premise]);
        drive.facts += news;
        drive.rounds += 1;
        if drive.join.is_none() || from_data && (news > drive.most_news || drive.watch.is_past(&model.database)) {
            self.plan_anew(premise, news, from_data, model);
        }
        let Some(join) = self.drives[premise].join.as_ref().filter(|join| !join.plan.is_void) else {
            self.state = State::Retired;
            return false;
        };
        let whole_driver = join.driver.filter(|_| self.state == State::Starting);
        join.plan
            .indexes
            .iter()
            .for_each(|&index| model.database.require(index));
        whole_driver
            .into_iter()
            .chain([join.output])
            .for_each(|index| model.database.require(index));
        true
    }

    #[cold]
    fn plan_anew(&mut self, premise: usize, news: u64, from_data: bool, model: &mut Model<'_>) {
        let (clause, slots, drive) = (&self.clause, &self.slots, &mut self.drives[premise]);
        let (head, is_first) = (clause.head.predicate, premise == clause.premises.len());
        let order: Order = if from_data {
            let facts = news.max(drive.facts / drive.rounds).max(1) as f64;
            let rounds = FEWEST_ROUNDS.max(FUTURE_PER_PAST * drive.facts as f64 / facts);
            let purpose = match is_first {
                true => Purpose::All(head),
                false => Purpose::News {
                    head,
                    premise,
                    facts,
                    rounds,
                },
            };
            (drive.watch, drive.most_news) = (Watch::new(clause, model), outgrown((facts * rounds) as u64));
            let data = (&model.universe, &model.database);
            let planned = cheapest(
                &Estimates::new(slots, &clause.premises, &mut model.statistics, data),
                purpose,
            );
            tracing::trace!(rule = clause.rule, news, cost = planned.cost, order = ?planned.order, "a join is planned");
            model.statistics.work += planned.work;
            planned.order
        } else if is_first {
            model.program.first_order(clause, slots)
        } else {
            model.program.order(slots, &clause.premises, Start::Premise(premise))
        };
        let join = Lowering::new(&model.universe, &mut model.database, slots, &clause.premises).join(&order, head);
        model.statistics.work += slots.len() * order.moves.len() + join.plan.steps.len();
        (drive.foresight, drive.join) = (Foresight::of(&join), Some(join));
    }
}
