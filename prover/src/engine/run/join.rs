//! The interpreter of plans: nested loops on an explicit stack.

use std::ops::ControlFlow;
use std::sync::Arc;

use smallvec::SmallVec;

use super::ahead::Ahead;
use super::steps::{Plan, Register, Sieve, Source, Step, Target, Value};
use crate::budget::Exhausted;
use crate::engine::store::{BATCH, Database, Meter, Row, Scratch, Space, Table, Universe, Use, Values, bits};

/// A term is looked for among the uses of one of its arguments, if that has no more than so many.
const FEW_USES: usize = 8;
/// Looking for a term takes about as long as so many tests.
const TESTS_PER_CONSTRUCTION: usize = 2;

/// What a plan reads.
#[derive(Clone, Copy)]
pub(super) struct Inputs<'a> {
    pub(super) universe: &'a Universe<'a>,
    pub(super) space: &'a Space,
    pub(super) tables: &'a [Table],
    /// The row of the driver's group.
    pub(super) driver: Row<'a>,
    /// What can be looked up early in the loop of each step. It may be empty.
    pub(super) ahead: &'a [Ahead],
}

impl<'a> Inputs<'a> {
    /// With no driver, and nothing to look up early.
    #[inline]
    pub(super) fn new(universe: &'a Universe<'a>, database: &'a Database) -> Self {
        Self {
            universe,
            space: &database.space,
            tables: &database.tables,
            driver: Row::EMPTY,
            ahead: &[],
        }
    }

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

    /// The values of a head's row.
    #[inline(always)]
    pub(super) fn values<'s>(
        &self,
        value: &Value,
        registers: &'s [u32],
        scratch: &'s mut Scratch,
        work: &mut usize,
    ) -> Row<'s>
    where
        'a: 's,
    {
        match value {
            Value::One(register) => Row::Sparse(std::slice::from_ref(&registers[*register])),
            Value::Intersection(sources) => self.common(sources, registers, scratch, work),
        }
    }

    /// The members that the rows of `sources` have in common. It costs about as much as reading the shortest.
    #[inline(always)]
    fn common<'s>(&self, sources: &[Source], registers: &[u32], scratch: &'s mut Scratch, work: &mut usize) -> Row<'s>
    where
        'a: 's,
    {
        match (self.row(&sources[0], registers), &sources[1..]) {
            (first, []) | (first @ Row::Sparse([]), _) => first,
            (first, [other]) => scratch.intersect(first, self.row(other, registers), work),
            (first, others) => {
                let others = others.iter().map(|source| self.row(source, registers));
                let mut rows = SmallVec::<[Row<'a>; 4]>::from_iter(others.chain([first]));
                scratch.intersect_all(&mut rows, work)
            }
        }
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

/// A loop in progress.
struct Frame<'a> {
    /// The position of its step.
    position: usize,
    rest: Rest<'a>,
    /// For how many more candidates the rows are warm, or need not be.
    warm: usize,
}

type Frames<'a> = SmallVec<[Frame<'a>; 8]>;

pub(super) struct Machine {
    pub(super) meter: Meter,
    registers: Vec<u32>,
    candidates: Vec<u32>,
    keys: Vec<u32>,
    scratch: Scratch,
}

impl Machine {
    pub(super) fn new(space: &Arc<Space>) -> Self {
        let (registers, candidates, keys, scratch) = Default::default();
        Self {
            meter: Meter::new(space),
            registers,
            candidates,
            keys,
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
                    while frames.last().is_some_and(|frame| frame.position >= plan.cut) {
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
                let Some(frame) = frames.last_mut() else {
                    return self.meter.tick(work);
                };
                if frame.warm == 0 {
                    self.look_ahead(frame, inputs);
                }
                frame.warm -= 1;
                if self.advance(&mut frame.rest, &mut work) {
                    break frame.position + 1;
                }
                self.leave(&mut frames);
            };
            self.meter.tick(std::mem::take(&mut work))?;
        }
    }

    /// Has the rows fetched that some `candidates` lead to, which have so many cells each.
    pub(super) fn warm(&mut self, ahead: &Ahead, candidates: (&[u32], usize), tables: &[Table]) {
        ahead.warm(candidates, &self.registers, tables, &mut self.keys);
    }

    fn look_ahead(&mut self, frame: &mut Frame<'_>, inputs: &Inputs<'_>) {
        let candidates = match &frame.rest {
            Rest::Values(_, values) => (values.as_slice(), 1),
            Rest::Records(targets, records) => (*records, targets.len()),
            Rest::Stored { next, .. } => (&self.candidates[*next..], 1),
            // Ascending numbers that lie so close are fetched well enough.
            Rest::Bits(..) => (&[][..], 1),
        };
        inputs.ahead[frame.position].warm(candidates, &self.registers, inputs.tables, &mut self.keys);
        frame.warm = BATCH;
    }

    #[inline(always)]
    fn leave(&mut self, frames: &mut Frames<'_>) {
        if let Some(Rest::Stored { start, .. }) = frames.pop().map(|frame| frame.rest) {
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
                let built = construct(
                    universe,
                    function,
                    arguments.iter().map(|&argument| registers[argument]),
                );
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
            Step::Parents {
                parent,
                child,
                place,
                ref sieve,
            } => {
                let uses = universe.uses_at(registers[child], place);
                match sieve {
                    None => self.candidates.extend(uses.iter().map(|each| each.parent)),
                    Some(sieve) => {
                        let row = inputs.row(&sieve.source, registers);
                        *work += sift(universe, (registers[child], uses), (sieve, row), &mut self.candidates);
                    }
                }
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
                match inputs.common(sources, registers, &mut self.scratch, work) {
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
        let is_cold = inputs
            .ahead
            .get(position)
            .is_some_and(|ahead| ahead.is_worth_it(inputs.tables));
        let warm = if is_cold { 0 } else { usize::MAX };
        frames.push(Frame { position, rest, warm });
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
fn construct(
    universe: &Universe<'_>,
    function: u32,
    values: impl ExactSizeIterator<Item = u32> + Clone,
) -> Option<u32> {
    let function = &universe.functions[function as usize];
    for (value, place) in values.clone().zip(function.first_place..) {
        let uses = universe.uses(value);
        if uses.len() <= FEW_USES {
            let mut parents = uses.iter().filter(|each| each.place == place).map(|each| each.parent);
            return parents.find(|&parent| {
                values
                    .clone()
                    .eq(universe.arguments(parent, values.len()).iter().copied())
            });
        }
    }
    universe.construct(function.symbol, values)
}

/// Collects the parents in some `uses` of a `child` that have another argument in a `row`. If the row is far shorter, and
/// gives the only other argument, the search starts from there. Returns the work.
fn sift(
    universe: &Universe<'_>,
    (child, uses): (u32, &[Use]),
    (sieve, row): (&Sieve, Row<'_>),
    parents: &mut Vec<u32>,
) -> usize {
    if sieve.arity == 2 && row.len() * TESTS_PER_CONSTRUCTION < uses.len() {
        let pair = |value| {
            if sieve.position == 0 {
                [value, child]
            } else {
                [child, value]
            }
        };
        parents.extend(
            row.iter()
                .filter_map(|value| construct(universe, sieve.function, pair(value).into_iter())),
        );
        return row.len() * TESTS_PER_CONSTRUCTION + row.weight();
    }
    let passes = |&parent: &u32| row.contains(universe.arguments(parent, sieve.arity)[sieve.position]);
    parents.extend(uses.iter().map(|each| each.parent).filter(passes));
    uses.len()
}
