//! Shares the joins of a round among threads. The database does not change meanwhile, so they need no locks to read it.
//!
//! How a job is cut into pieces depends on its facts alone, and the pieces' results are merged in their order. So neither
//! the result nor the count of work depends on the threads, and neither does any later plan.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock};

use super::ahead::Foresight;
use super::harvest::{Drivers, Harvester, Sink};
use super::steps::Join;
use crate::budget::Exhausted;
use crate::engine::store::{Database, IndexId, Log, Row, Scratch, Table, Universe, bits};

/// A round starts on the calling thread, and wakes the others only after this much work.
const WORTH_SHARING: u64 = 4_000;
/// Into about how many pieces a job is cut, unless they would have fewer facts than this.
const PIECES: u64 = 128;
const SMALLEST_PIECE: u64 = 32;

/// A join, and the facts that start it. Without a driver it runs once.
pub(super) struct Job<'a> {
    pub(super) join: &'a Join,
    pub(super) foresight: &'a Foresight,
    pub(super) driver: Option<&'a Table>,
}

enum Share {
    Groups(Range<usize>),
    /// Some cells of a group's sparse row, or some words of its dense one.
    Part(usize, Range<usize>),
}

/// The facts that a round has found, in a table for each index.
#[derive(Default)]
pub(super) struct Harvest {
    pub(super) tables: Vec<Table>,
    /// The indexes that may have facts here. One may be listed twice.
    pub(super) touched: Vec<IndexId>,
    /// The work of each job.
    pub(super) works: Vec<u64>,
}

#[derive(Default)]
pub(super) struct Workers {
    harvesters: Vec<Harvester>,
    /// Each is the number of a job, with a share of its driver.
    pieces: Vec<(usize, Share)>,
}

type Data<'a> = (&'a Universe<'a>, &'a Database);

impl Workers {
    pub(super) fn run(&mut self, jobs: &[Job<'_>], data: Data<'_>, harvest: &mut Harvest) -> Result<(), Exhausted> {
        let (database, space) = (data.1, &data.1.space);
        if self.harvesters.is_empty() {
            self.harvesters.push(Harvester::new(space));
        }
        let new_indexes = harvest.tables.len()..database.tables.len();
        harvest
            .tables
            .extend(new_indexes.map(|index| database.layout(index).table(space)));
        harvest.works.clear();
        self.pieces.clear();
        for (number, job) in jobs.iter().enumerate() {
            harvest.touched.push(job.join.output);
            harvest.works.push(0);
            job.cut(|share| self.pieces.push((number, share)));
        }
        let mut total = 0;
        for (done, (number, share)) in self.pieces.iter().enumerate() {
            if total > WORTH_SHARING && done + 1 < self.pieces.len() && space.crew.len() > 1 {
                return self.share(done, jobs, data, harvest);
            }
            let job = &jobs[*number];
            let sink = &mut Sink::Table(&mut harvest.tables[job.join.output]);
            let work = job.run(share, &mut self.harvesters[0], data, sink)?;
            harvest.works[*number] += work;
            total += work;
        }
        Ok(())
    }

    /// Runs the pieces from the `first` on. Whichever thread finds the harvest free merges those that are next in line.
    fn share(
        &mut self,
        first: usize,
        jobs: &[Job<'_>],
        data: Data<'_>,
        harvest: &mut Harvest,
    ) -> Result<(), Exhausted> {
        let (pieces, database) = (&self.pieces[first..], data.1);
        let results = Vec::from_iter(pieces.iter().map(|_| Mutex::new(None::<(Log, u64)>)));
        let (next, merging) = (AtomicUsize::new(0), Mutex::new((harvest, 0)));
        let merge = || {
            let Ok(mut merging) = merging.try_lock() else { return };
            let ((harvest, merged), scratch) = (&mut *merging, &mut Scratch::default());
            while let Some((found, work)) = results.get(*merged).and_then(|result| result.lock().ok()?.take()) {
                let number = pieces[*merged].0;
                found.replay(&mut harvest.tables[jobs[number].join.output], scratch);
                harvest.works[number] += work;
                *merged += 1;
            }
        };
        let work = |harvester: &mut Harvester| loop {
            let place = next.fetch_add(1, Relaxed);
            let Some((number, share)) = pieces.get(place) else {
                return Ok(());
            };
            let mut found = Log::new(database.layout(jobs[*number].join.output).table(&database.space));
            let work = jobs[*number].run(share, harvester, data, &mut Sink::Log(&mut found))?;
            *results[place].lock().expect("no thread has failed") = Some((found, work));
            merge();
        };
        let (crew, failure) = (&database.space.crew, OnceLock::new());
        self.harvesters
            .resize_with(crew.len(), || Harvester::new(&database.space));
        crew.for_each(true, self.harvesters.iter_mut(), |harvester| {
            if let Err(limit) = work(harvester) {
                failure.get_or_init(|| limit);
            }
        });
        merge();
        failure.into_inner().map_or(Ok(()), Err)
    }
}

impl Job<'_> {
    /// Cuts the driver into shares with about as many facts each.
    #[inline]
    fn cut(&self, mut take: impl FnMut(Share)) {
        let Some(table) = self.driver.filter(|table| table.facts() > SMALLEST_PIECE) else {
            return take(Share::Groups(0..self.driver.map_or(1, Table::len)));
        };
        let size = table.facts().div_ceil(PIECES).max(SMALLEST_PIECE) as usize * table.record_width();
        let (mut start, mut cells, is_divisible) = (0, 0, self.join.is_divisible());
        for (group, (_, row)) in table.groups().enumerate() {
            if is_divisible && row.len() > 2 * size {
                let (length, step) = match row {
                    Row::Sparse(cells) => (cells.len(), size),
                    Row::Dense(set, count) => (set.len(), set.len().div_ceil(count / size)),
                };
                take(Share::Groups(start..group));
                (0..length)
                    .step_by(step)
                    .for_each(|from| take(Share::Part(group, from..length.min(from + step))));
            } else if cells + row.len() >= size {
                take(Share::Groups(start..group + 1));
            } else {
                cells += row.len();
                continue;
            }
            (start, cells) = (group + 1, 0);
        }
        take(Share::Groups(start..table.len()));
    }

    #[inline]
    fn run(
        &self,
        share: &Share,
        harvester: &mut Harvester,
        data: Data<'_>,
        found: &mut Sink<'_>,
    ) -> Result<u64, Exhausted> {
        let members: Vec<u32>;
        let (groups, part) = match (share, self.driver) {
            (Share::Part(group, range), Some(table)) => {
                let cells = match table.group(*group).1 {
                    Row::Sparse(cells) => &cells[range.clone()],
                    Row::Dense(set, _) => {
                        let offset = range.start as u32 * u64::BITS;
                        members = bits::members(&set[range.clone()])
                            .map(|member| member + offset)
                            .collect();
                        &members
                    }
                };
                (
                    *group..*group + usize::from(!cells.is_empty()),
                    Some(Row::Sparse(cells)),
                )
            }
            (Share::Groups(groups) | Share::Part(_, groups), _) => (groups.clone(), None),
        };
        harvester.run(
            (self.join, self.foresight),
            Drivers {
                table: self.driver,
                groups,
                part,
            },
            data,
            found,
        )
    }
}
