//! The interpreter of plans: nested loops on an explicit stack.

use std::ops::ControlFlow;
use std::sync::Arc;

use smallvec::SmallVec;

use super::steps::{Plan, Register, Source, Step, Target};
use crate::budget::Exhausted;
use crate::engine::store::{Meter, Row, Scratch, Space, Table, Universe, Values, bits};

/// A term is looked for among the uses of one of its arguments, if that has no more than so many.
const FEW_USES: usize = 8;

/// What a plan reads.
#[derive(Clone, Copy)]
pub(super) struct Inputs<'a> {
    pub(super) universe: &'a Universe<'a>,
    pub(super) space: &'a Space,
    pub(super) tables: &'a [Table],
    /// The row of the driver's group.
    pub(super) driver: Row<'a>,
}

impl<'a> Inputs<'a> {
    #[inline(always)]
    fn row(&self, source: &Source, registers: &[u32]) -> Row<'a> {
        match source {
            Source::Driver => self.driver,
            Source::Everything => self.space.everything(),
            Source::Index(index, key) => match key[..] {
                [only] => self.tables[*index].row(&[registers[only]]),
                _ => row_by_key(&self.tables[*index], key, registers),
            },
        }
    }

    /// The members that the rows of `sources` have in common. It costs about as much as reading the shortest.
    #[inline(always)]
    pub(super) fn common<'s>(
        &self,
        sources: &[Source],
        registers: &[u32],
        scratch: &'s mut Scratch,
        work: &mut usize,
    ) -> Row<'s>
    where
        'a: 's,
    {
        match sources {
            [only] => self.row(only, registers),
            _ => self.intersection(sources, registers, scratch, work),
        }
    }

    fn intersection<'s>(
        &self,
        sources: &[Source],
        registers: &[u32],
        scratch: &'s mut Scratch,
        work: &mut usize,
    ) -> Row<'s>
    where
        'a: 's,
    {
        let length = |row: Row<'_>| match row {
            Row::Sparse(values) => values.len(),
            Row::Dense(..) => usize::MAX,
        };
        let (mut first, mut others) = (self.row(&sources[0], registers), SmallVec::<[Row<'a>; 4]>::new());
        for source in &sources[1..] {
            if first.is_empty() {
                return Row::EMPTY;
            }
            let row = self.row(source, registers);
            others.push(if length(row) < length(first) {
                std::mem::replace(&mut first, row)
            } else {
                row
            });
        }
        *work += others.len() + first.weight();
        scratch.intersect(first, &others)
    }
}

fn row_by_key<'a>(table: &'a Table, key: &[Register], registers: &[u32]) -> Row<'a> {
    match *key {
        [] => table.row(&[]),
        [first, second] => table.row(&[registers[first], registers[second]]),
        [first, second, third] => table.row(&[registers[first], registers[second], registers[third]]),
        _ => table.row(&Values::from_iter(key.iter().map(|&register| registers[register]))),
    }
}

/// What a loop has yet to try.
enum Rest<'a> {
    Values(Register, std::slice::Iter<'a, u32>),
    Bits(Register, bits::Members<'a>),
    Records(&'a [Target], &'a [u32]),
    /// The machine's candidates from `next` on. Those from `start` on are this loop's.
    Stored {
        register: Register,
        start: usize,
        next: usize,
    },
}

/// The loops in progress, each with the position of its step.
type Frames<'a> = SmallVec<[(usize, Rest<'a>); 8]>;

pub(super) struct Machine {
    pub(super) meter: Meter,
    registers: Vec<u32>,
    candidates: Vec<u32>,
    scratch: Scratch,
}

impl Machine {
    pub(super) fn new(space: &Arc<Space>) -> Self {
        let (registers, candidates, scratch) = Default::default();
        Self {
            meter: Meter::new(space),
            registers,
            candidates,
            scratch,
        }
    }

    /// Prepares for any number of runs of `plan`.
    #[inline]
    pub(super) fn load(&mut self, plan: &Plan) {
        self.registers.clone_from(&plan.registers);
        self.candidates.clear();
    }

    /// Calls `found` with the registers of each solution. It says how much work it did, or that the search is over.
    #[inline]
    pub(super) fn run<'a>(
        &mut self,
        plan: &'a Plan,
        inputs: &Inputs<'a>,
        entry: &[u32],
        mut found: impl FnMut(&[u32]) -> ControlFlow<(), usize>,
    ) -> Result<(), Exhausted> {
        if !accept(&mut self.registers, &plan.entry, entry) {
            return self.meter.tick(1);
        }
        let (mut frames, mut next, mut work) = (Frames::new(), 0, 0);
        loop {
            loop {
                work += 1;
                let Some(step) = plan.steps.get(next) else {
                    let ControlFlow::Continue(more) = found(&self.registers) else {
                        return Ok(());
                    };
                    work += more;
                    while frames.last().is_some_and(|&(position, _)| position >= plan.cut) {
                        self.leave(&mut frames);
                    }
                    break;
                };
                if !self.execute((next, step), inputs, &mut frames, &mut work) {
                    break;
                }
                next += 1;
            }
            next = loop {
                let Some((position, rest)) = frames.last_mut() else {
                    return self.meter.tick(work);
                };
                if self.advance(rest, &mut work) {
                    break *position + 1;
                }
                self.leave(&mut frames);
            };
            self.meter.tick(std::mem::take(&mut work))?;
        }
    }

    #[inline(always)]
    fn leave(&mut self, frames: &mut Frames<'_>) {
        if let Some((_, Rest::Stored { start, .. })) = frames.pop() {
            self.candidates.truncate(start);
        }
    }

    /// Binds the next candidate of a loop, if it has one.
    #[inline(always)]
    fn advance(&mut self, rest: &mut Rest<'_>, work: &mut usize) -> bool {
        let (register, value) = match rest {
            Rest::Values(register, values) => (*register, values.next().copied()),
            Rest::Bits(register, members) => (*register, members.next()),
            Rest::Stored { register, next, .. } => {
                *next += 1;
                (*register, self.candidates.get(*next - 1).copied())
            }
            Rest::Records(targets, records) => {
                while let Some((record, later)) = records.split_at_checked(targets.len()) {
                    *records = later;
                    if accept(&mut self.registers, targets, record) {
                        return true;
                    }
                    *work += 1;
                }
                return false;
            }
        };
        value.map(|value| self.registers[register] = value).is_some()
    }

    /// Whether the next step follows. A loop with several candidates only leaves a frame, which is then advanced.
    #[inline(always)]
    fn execute<'a>(
        &mut self,
        (position, step): (usize, &'a Step),
        inputs: &Inputs<'a>,
        frames: &mut Frames<'a>,
        work: &mut usize,
    ) -> bool {
        let (universe, registers, start) = (inputs.universe, &mut self.registers[..], self.candidates.len());
        let stored = |register| Rest::Stored {
            register,
            start,
            next: start,
        };
        let rest = match *step {
            Step::Destructure {
                term,
                function,
                ref arguments,
            } => {
                let term = registers[term];
                return universe.function_of(term) == function
                    && accept(registers, arguments, universe.arguments(term, arguments.len()));
            }
            Step::Construct {
                term,
                function,
                ref arguments,
            } => {
                let built = construct(universe, function, arguments, registers);
                return built.map(|built| registers[term] = built).is_some();
            }
            Step::Test { value, ref source } => return inputs.row(source, registers).contains(registers[value]),
            Step::Witness(ref sources) => {
                return !inputs.common(sources, registers, &mut self.scratch, work).is_empty();
            }
            Step::Records {
                ref source,
                ref targets,
            } => match inputs.row(source, registers) {
                Row::Sparse(record) if record.len() == targets.len() => return accept(registers, targets, record),
                Row::Sparse([]) | Row::Dense(..) => return false,
                Row::Sparse(records) => Rest::Records(targets, records),
            },
            Step::Parents { parent, child, place } => {
                self.candidates.extend(universe.parents(registers[child], place));
                stored(parent)
            }
            Step::Scan { term, function } => Rest::Values(term, universe.functions[function as usize].terms.iter()),
            Step::Extend { value, ref sources } if sources.len() == 1 => match inputs.row(&sources[0], registers) {
                Row::Sparse([]) => return false,
                Row::Sparse(&[only]) => {
                    registers[value] = only;
                    return true;
                }
                Row::Sparse(values) => Rest::Values(value, values.iter()),
                row @ Row::Dense(set, _) => {
                    *work += row.weight();
                    Rest::Bits(value, bits::members(set))
                }
            },
            Step::Extend { value, ref sources } => {
                match inputs.intersection(sources, registers, &mut self.scratch, work) {
                    Row::Sparse(values) => self.candidates.extend_from_slice(values),
                    Row::Dense(set, count) => self.candidates.extend(bits::members(set).take(count)),
                }
                stored(value)
            }
        };
        if let Rest::Stored { register, .. } = rest
            && self.candidates.len() <= start + 1
        {
            return self
                .candidates
                .drain(start..)
                .next()
                .map(|only| registers[register] = only)
                .is_some();
        }
        frames.push((position, rest));
        false
    }
}

#[inline(always)]
fn accept(registers: &mut [u32], targets: &[Target], values: &[u32]) -> bool {
    for (target, &value) in targets.iter().zip(values) {
        match *target {
            Target::Bind(register) => registers[register] = value,
            Target::Compare(register) if registers[register] != value => return false,
            Target::Compare(_) => {}
        }
    }
    true
}

/// The term of a function that has these arguments, if the problem has it.
fn construct(universe: &Universe<'_>, function: u32, arguments: &[Register], registers: &[u32]) -> Option<u32> {
    let function = &universe.functions[function as usize];
    let values = arguments.iter().map(|&argument| registers[argument]);
    for (value, place) in values.clone().zip(function.first_place..) {
        let uses = universe.uses(value);
        if uses.len() <= FEW_USES {
            let mut parents = uses.iter().filter(|each| each.place == place).map(|each| each.parent);
            return parents.find(|&parent| {
                values
                    .clone()
                    .eq(universe.arguments(parent, arguments.len()).iter().copied())
            });
        }
    }
    universe.construct(function.symbol, values)
}
