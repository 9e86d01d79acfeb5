//! Runs a join on one thread, and keeps the facts that are new.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::join::{Inputs, Machine};
use super::steps::{Join, Value};
use crate::budget::Exhausted;
use crate::engine::store::{Collector, Database, Row, Scratch, Space, Table, Universe};

pub(super) struct Harvester {
    machine: Machine,
    scratch: Scratch,
    open: OpenRow,
}

/// The values found so far for one key of the head. Repeats cost one bit test, and the database is read once.
struct OpenRow {
    key: Vec<u32>,
    /// The first row, as long as it is the only one and is sparse. That is common, and needs no sorting.
    first: Vec<u32>,
    collector: Collector,
    scratches: [Scratch; 2],
}

impl Harvester {
    pub(super) fn new(space: &Arc<Space>) -> Self {
        let (key, first, scratches) = Default::default();
        let collector = Collector::new(space.words);
        Self {
            machine: Machine::new(space),
            scratch: Scratch::default(),
            open: OpenRow {
                key,
                first,
                collector,
                scratches,
            },
        }
    }

    /// Runs a join from some `groups` of its driver, and adds what the database lacks to the `harvest`.
    ///
    /// Returns the work, which does not depend on what the harvest had before.
    #[inline]
    pub(super) fn run<'a>(
        &mut self,
        join: &'a Join,
        groups: impl Iterator<Item = (&'a [u32], Row<'a>)>,
        (universe, database): (&'a Universe<'a>, &'a Database),
        harvest: &mut Table,
    ) -> Result<u64, Exhausted> {
        let Self { machine, scratch, open } = self;
        let (known, before) = (&database.tables[join.output], machine.meter.work());
        let mut inputs = Inputs {
            universe,
            space: &database.space,
            tables: &database.tables,
            driver: Row::EMPTY,
        };
        machine.load(&join.plan);
        open.key.resize(join.key.len(), 0);
        for (key, row) in groups {
            inputs.driver = row;
            machine.run(&join.plan, &inputs, key, |registers| {
                let mut work = 0;
                let row = match &join.value {
                    Value::One(register) => Row::Sparse(std::slice::from_ref(&registers[*register])),
                    Value::Intersection(sources) => inputs.common(sources, registers, scratch, &mut work),
                };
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
        machine.meter.tick(open.close(known, harvest))?;
        Ok(machine.meter.work() - before)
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
    fn close(&mut self, known: &Table, harvest: &mut Table) -> usize {
        if self.first.is_empty() && self.collector.is_empty() {
            return 0;
        }
        let (known, [scratch, other]) = (known.row(&self.key), &mut self.scratches);
        let work = 4 * (1 + self.key.len()) + self.first.len() + self.collector.weight();
        match self.first[..] {
            [] => self
                .collector
                .drain(known, |fresh| harvest.union(&self.key, fresh, scratch)),
            [value] if known.contains(value) => {}
            [value] => harvest.insert(&self.key, value),
            _ => harvest.union(&self.key, other.minus(Row::Sparse(&self.first), known), scratch),
        }
        self.first.clear();
        work
    }
}
