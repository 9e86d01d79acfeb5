//! Runs a join on one thread, and keeps the facts that are new.

use std::ops::{ControlFlow, Range};
use std::sync::Arc;

use super::ahead::Foresight;
use super::join::{Inputs, Machine};
use super::steps::Join;
use crate::budget::Exhausted;
use crate::engine::store::{BATCH, Collector, Database, List, Log, Row, Scratch, Space, Table, Universe};

/// After so many rows, a run is likely to find enough for a batch.
const FEW_ROWS: usize = 4;
/// The work of filing a row, for each column of its facts.
const WORK_PER_COLUMN: usize = 4;

/// The facts that start a join. Without a table, there is one group with nothing in it.
pub(super) struct Drivers<'a> {
    pub(super) table: Option<&'a Table>,
    pub(super) groups: Range<usize>,
    /// It stands for the row of the one group.
    pub(super) part: Option<Row<'a>>,
}

/// Where new facts go.
pub(super) enum Sink<'s> {
    Table(&'s mut Table),
    Log(&'s mut Log),
}

pub(super) struct Harvester {
    machine: Machine,
    scratch: Scratch,
    open: OpenRow,
    candidates: Vec<u32>,
}

/// The values found so far for one key of the head. Repeats cost one bit test, and the database is read once.
struct OpenRow {
    key: Vec<u32>,
    /// The first row, as long as it is the only one and is sparse. That is common, and needs no sorting.
    first: Vec<u32>,
    collector: Collector,
    scratches: [Scratch; 2],
    /// How many rows this run has closed, and those that wait to be compared with the database.
    closed: usize,
    waiting: List,
}

impl Harvester {
    pub(super) fn new(space: &Arc<Space>) -> Self {
        let (key, first, scratches, waiting) = Default::default();
        let collector = Collector::new(space.words);
        Self {
            machine: Machine::new(space),
            scratch: Scratch::default(),
            open: OpenRow {
                key,
                first,
                collector,
                scratches,
                closed: 0,
                waiting,
            },
            candidates: Vec::new(),
        }
    }

    /// Runs a join from some `drivers`, and adds what the database lacks to the `harvest`.
    ///
    /// Returns the work, which does not depend on what the harvest had before.
    #[inline]
    pub(super) fn run<'a>(
        &mut self,
        (join, foresight): (&'a Join, &'a Foresight),
        drivers: Drivers<'a>,
        (universe, database): (&'a Universe<'a>, &'a Database),
        harvest: &mut Sink<'_>,
    ) -> Result<u64, Exhausted> {
        let Self {
            machine,
            scratch,
            open,
            candidates,
        } = self;
        let (known, before) = (&database.tables[join.output], machine.meter.work());
        let mut inputs = Inputs {
            ahead: &foresight.steps,
            ..Inputs::new(universe, database)
        };
        machine.load(&join.plan);
        open.key.resize(join.key.len(), 0);
        open.closed = 0;
        let Drivers { table, groups, part } = drivers;
        let warmed = table.filter(|_| groups.len() > 1 && foresight.groups.is_worth_it(inputs.tables));
        for group in groups.clone() {
            if let Some(table) = warmed.filter(|_| (group - groups.start).is_multiple_of(BATCH)) {
                let width = list_candidates(table, group..groups.end, foresight.record, candidates);
                machine.warm(&foresight.groups, (candidates, width), inputs.tables);
            }
            let (key, row) = table.map_or((&[][..], Row::EMPTY), |table| table.group(group));
            inputs.driver = part.unwrap_or(row);
            machine.run(&join.plan, &inputs, key, |registers| {
                let mut work = 0;
                let row = inputs.values(&join.value, registers, scratch, &mut work);
                if !row.is_empty() {
                    let key = join.key.iter().map(|&register| registers[register]);
                    if open.key.iter().zip(key.clone()).any(|(&old, new)| old != new) {
                        work += open.close(known, harvest);
                        open.key.iter_mut().zip(key).for_each(|(old, new)| *old = new);
                    }
                    open.extend(row);
                }
                ControlFlow::Continue(work + row.weight())
            })?;
        }
        let work = open.close(known, harvest);
        if open.waiting.len() > 0 {
            open.flush(known, harvest);
        }
        machine.meter.tick(work)?;
        Ok(machine.meter.work() - before)
    }
}

/// Lists a batch of `groups`, each by its key and so many cells of its row. Returns how many cells that is in all.
fn list_candidates(table: &Table, groups: Range<usize>, record: usize, cells: &mut Vec<u32>) -> usize {
    let width = table.group(groups.start).0.len() + record;
    cells.clear();
    for (key, row) in groups.take(BATCH).map(|group| table.group(group)) {
        if let Row::Sparse(values) = row {
            key.iter().chain(&values[..record]).for_each(|&cell| cells.push(cell));
        }
    }
    width
}

impl Sink<'_> {
    #[inline]
    fn take(&mut self, key: &[u32], row: Row<'_>, scratch: &mut Scratch) {
        match self {
            Self::Table(table) => table.union(key, row, scratch),
            Self::Log(log) => log.push(key, row, scratch),
        }
    }
}

impl OpenRow {
    #[inline(always)]
    fn extend(&mut self, row: Row<'_>) {
        match row {
            _ if !self.collector.is_empty() => self.collector.extend(row),
            Row::Sparse(&[value]) if self.first.is_empty() => self.first.push(value),
            Row::Sparse(values) if self.first.is_empty() => self.first.extend_from_slice(values),
            _ => {
                self.collector.extend(Row::Sparse(&self.first));
                self.collector.extend(row);
                self.first.clear();
            }
        }
    }

    /// Moves what is not `known` to the `harvest`, and says how much work that was.
    fn close(&mut self, known: &Table, harvest: &mut Sink<'_>) -> usize {
        if self.first.is_empty() && self.collector.is_empty() {
            return 0;
        }
        let work = WORK_PER_COLUMN * (1 + self.key.len()) + self.first.len() + self.collector.weight();
        let (key, [scratch, other]) = (&self.key, &mut self.scratches);
        self.closed += 1;
        if self.first.is_empty() {
            self.collector
                .drain(known.row(key), |fresh| harvest.take(key, fresh, scratch));
        } else if self.closed <= FEW_ROWS {
            harvest.take(key, other.minus(Row::Sparse(&self.first), known.row(key)), scratch);
        } else {
            self.waiting.push(key, &self.first);
        }
        self.first.clear();
        if self.waiting.len() == BATCH {
            self.flush(known, harvest);
        }
        work
    }

    /// Does the same for the rows that wait.
    fn flush(&mut self, known: &Table, harvest: &mut Sink<'_>) {
        let (rows, [scratch, other]) = (self.waiting.rows(self.key.len()), &mut self.scratches);
        let own = match harvest {
            Sink::Table(table) => Some(&**table),
            Sink::Log(_) => None,
        };
        for table in own.into_iter().chain([known]).filter(|table| table.is_worth_warming()) {
            table.warm(rows.clone().map(|(key, _)| key));
        }
        rows.for_each(|(key, values)| harvest.take(key, other.minus(Row::Sparse(values), known.row(key)), scratch));
        self.waiting.clear();
    }
}
