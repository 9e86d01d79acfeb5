//! The rows that a join is about to look up, for the candidates that a loop has yet to try.

use super::steps::{Join, Register, Source, Step, Target, Value};
use crate::engine::store::{BATCH, IndexId, Table};

/// Tests come between the lookups, so later ones are seldom reached.
const LOOKUPS_PER_LOOP: usize = 2;

#[derive(Clone, Copy)]
enum Cell {
    /// It stays the same during the loop.
    Register(Register),
    /// A place in the candidate.
    Candidate(usize),
}

/// The lookups whose keys are known as soon as a loop has bound its candidate.
#[derive(Default)]
pub(super) struct Ahead(Vec<(IndexId, Vec<Cell>)>);

/// All that a join can look up early.
#[derive(Default)]
pub(super) struct Foresight {
    /// The candidate of a group of the driver is its key, followed by the first record of its row if that is read first.
    pub(super) groups: Ahead,
    pub(super) record: usize,
    /// For the loop of each step.
    pub(super) steps: Vec<Ahead>,
}

impl Step {
    fn binds(&self) -> Vec<Target> {
        match *self {
            Self::Destructure { ref arguments, .. } => arguments.clone(),
            Self::Records { ref targets, .. } => targets.clone(),
            Self::Test { .. } | Self::Witness(_) => Vec::new(),
            Self::Construct { term, .. } | Self::Scan { term, .. } => vec![Target::Bind(term)],
            Self::Parents { parent, .. } => vec![Target::Bind(parent)],
            Self::Extend { value, .. } => vec![Target::Bind(value)],
        }
    }

    fn sources(&self) -> &[Source] {
        match self {
            Self::Test { source, .. } | Self::Records { source, .. } => std::slice::from_ref(source),
            Self::Witness(sources) | Self::Extend { sources, .. } => sources,
            _ => &[],
        }
    }
}

impl Foresight {
    pub(super) fn of(Join { plan, value, .. }: &Join) -> Self {
        let last = match value {
            Value::Intersection(sources) => &sources[..],
            Value::One(_) => &[],
        };
        let (mut entry, loops) = (plan.entry.clone(), Vec::from_iter(plan.steps.iter().map(Step::binds)));
        let mut binder = vec![None; plan.registers.len()];
        for (position, targets) in loops.iter().enumerate() {
            for &target in targets {
                if let Target::Bind(register) = target {
                    binder[register] = Some(position);
                }
            }
        }
        let is_row_first = matches!(plan.steps.first().map(Step::sources), Some([Source::Driver]));
        if is_row_first {
            entry.extend(&loops[0]);
        }
        let (mut of_groups, mut of_steps) = (Ahead::default(), Vec::from_iter(loops.iter().map(|_| Ahead::default())));
        for source in plan.steps.iter().flat_map(Step::sources).chain(last) {
            let Source::Index(index, key) = source else { continue };
            let position = key.iter().filter_map(|&register| binder[register]).max();
            if let Some(position) = position {
                of_steps[position].add(*index, key, &loops[position]);
            }
            if position.is_none_or(|position| position == 0 && is_row_first) {
                of_groups.add(*index, key, &entry);
            }
        }
        Self {
            groups: of_groups,
            record: entry.len() - plan.entry.len(),
            steps: of_steps,
        }
    }
}

impl Ahead {
    fn add(&mut self, index: IndexId, key: &[Register], candidate: &[Target]) {
        let place = |register| candidate.iter().position(|&target| target == Target::Bind(register));
        if self.0.len() < LOOKUPS_PER_LOOP && key.iter().any(|&register| place(register).is_some()) {
            let cell = |&register: &Register| place(register).map_or(Cell::Register(register), Cell::Candidate);
            self.0.push((index, key.iter().map(cell).collect()));
        }
    }

    #[inline(always)]
    pub(super) fn is_worth_it(&self, tables: &[Table]) -> bool {
        self.0.iter().any(|&(index, _)| tables[index].is_worth_warming())
    }

    /// Warms the rows for the first of some `candidates`, which have so many cells each and lie end to end.
    pub(super) fn warm(
        &self,
        (candidates, width): (&[u32], usize),
        registers: &[u32],
        tables: &[Table],
        keys: &mut Vec<u32>,
    ) {
        for (index, cells) in self.0.iter().filter(|&&(index, _)| tables[index].is_worth_warming()) {
            let candidates = candidates.chunks_exact(width).take(BATCH);
            if let [Cell::Candidate(place)] = cells[..] {
                tables[*index].warm(candidates.map(|candidate| &candidate[place..=place]));
                continue;
            }
            keys.clear();
            for candidate in candidates {
                keys.extend(cells.iter().map(|&cell| match cell {
                    Cell::Register(register) => registers[register],
                    Cell::Candidate(place) => candidate[place],
                }));
            }
            tables[*index].warm(keys.chunks_exact(cells.len()));
        }
    }
}
