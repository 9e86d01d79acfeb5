//! One search, for one question.

use std::collections::BTreeMap;

use hornlocal_spec::TermId;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::agenda::{Agenda, Task};
use super::breadth::Outlook;
use super::case::{Case, Pattern, Selected};
use super::program::Program;
use super::summary;
use crate::budget::{Exhausted, Meter};
use crate::model::{Clause, Store};

/// The steps that a task takes, besides those on terms.
const TASK_STEPS: usize = 6;
/// Roughly the memory of an item, of a table, of an answer and of a task, with room for their lists to grow.
const BYTES: [usize; 4] = [200, 240, 80, 24];
/// The table of the question, and the number that stands for the question among the rules.
pub(super) const ROOT: u32 = 0;
pub(super) const QUESTION: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Strategy {
    /// Prolog's order: depth first, and from left to right.
    Prolog,
    /// Small terms first, and the premise that is likely to have fewest answers. If there is an answer, it is found.
    Fair,
    /// The same, with new terms cut off at this depth. It always ends, but its answers need not be derivable.
    Rough(usize),
    /// Breadth first, and the premise that the facts give fewest answers. It suits much data and few new terms.
    Informed(Outlook),
}

/// A case that has come up, and how.
pub(super) struct Item {
    pub(super) table: u32,
    pub(super) rule: u32,
    pub(super) case: Case,
    /// The premise that it waits for. One that has none is finished.
    pub(super) selected: Option<Selected>,
    /// The item that it was before, and the answer that that got.
    pub(super) origin: Option<(u32, u32)>,
    cost: u32,
}

pub(super) struct Answer {
    pub(super) pattern: Pattern,
    /// The finished item. A given fact has none.
    pub(super) item: Option<u32>,
}

pub(super) struct Table {
    pub(super) call: Pattern,
    pub(super) answers: SmallVec<[u32; 2]>,
    /// Whether its last answer is as general as the call, so that it needs no other.
    pub(super) is_settled: bool,
    /// In a rough search, the positions of the answers that have variables, and so may cover later ones.
    general: Vec<u32>,
    consumers: SmallVec<[u32; 2]>,
}

pub(crate) struct Search {
    strategy: Strategy,
    /// Its head holds the variables whose values are wanted.
    pub(super) question: Clause,
    pub(super) tables: Vec<Table>,
    pub(super) items: Vec<Item>,
    pub(super) answers: Vec<Answer>,
    pub(super) calls: FxHashMap<TermId, u32>,
    /// The position of each answer in its table.
    positions: FxHashMap<(u32, TermId), u32>,
    agenda: Agenda,
    tasks: usize,
    facts_read: usize,
    /// In an informed search, the terms of the problem that have been arguments of calls.
    terms_called: FxHashSet<TermId>,
}

impl Search {
    pub(crate) fn new(store: &mut Store, question: Clause, strategy: Strategy) -> Self {
        let mut search = Self {
            strategy,
            tables: vec![Table::new(summary::exact(store, question.head))],
            question,
            items: Vec::new(),
            answers: Vec::new(),
            calls: FxHashMap::default(),
            positions: FxHashMap::default(),
            agenda: match strategy {
                Strategy::Prolog => Agenda::Stack(Vec::new()),
                _ => Agenda::Queues(BTreeMap::new()),
            },
            tasks: 0,
            facts_read: 0,
            terms_called: FxHashSet::default(),
        };
        let (table, rule) = (ROOT, QUESTION);
        search.schedule(store, vec![(0, Task::Start { table, rule })]);
        search
    }

    pub(crate) fn strategy(&self) -> Strategy {
        self.strategy
    }

    /// The answers so far, as instances of the question's head. No two are the same but for the names of variables.
    pub(crate) fn answers(&self) -> impl ExactSizeIterator<Item = TermId> {
        let numbers = self.tables[ROOT as usize].answers.iter();
        numbers.map(|&answer| self.answers[answer as usize].pattern.atom)
    }

    pub(crate) fn answer(&self, index: usize) -> TermId {
        self.answers[self.tables[ROOT as usize].answers[index] as usize]
            .pattern
            .atom
    }

    /// Whether every derivable instance is an instance of one of the answers.
    pub(crate) fn is_finished(&self) -> bool {
        self.agenda.is_empty() || self.tables[ROOT as usize].is_settled
    }

    /// How many times a table has taken in a given fact.
    pub(crate) fn facts_read(&self) -> usize {
        self.facts_read
    }

    /// How many of the problem's terms an informed search has asked about.
    pub(crate) fn terms_called(&self) -> usize {
        self.terms_called.len()
    }

    /// Roughly its memory, without its terms.
    pub(crate) fn bytes(&self) -> usize {
        let counts = [self.items.len(), self.tables.len(), self.answers.len(), self.tasks];
        counts.iter().zip(BYTES).map(|(count, bytes)| count * bytes).sum()
    }

    /// Goes on until it is finished, has `wanted` answers, or has taken `effort` more steps. `held` is the memory
    /// that others hold.
    pub(crate) fn run(
        &mut self,
        store: &mut Store,
        program: &mut Program<'_>,
        meter: &Meter,
        effort: u64,
        wanted: usize,
        held: usize,
    ) -> Result<(), Exhausted> {
        let ceiling = meter.work().saturating_add(effort);
        while meter.work() < ceiling && self.answers().len() < wanted && !self.is_finished() {
            let work = TASK_STEPS + std::mem::take(&mut store.work) as usize;
            meter.tick(work, held + self.bytes() + store.bytes())?;
            if let Some(task) = self.agenda.pop() {
                self.tasks -= 1;
                self.carry_out(store, program, task);
            }
        }
        Ok(())
    }

    pub(super) fn clause<'s>(&'s self, program: &Program<'s>, rule: u32) -> &'s Clause {
        program.clauses.get(rule as usize).unwrap_or(&self.question)
    }

    /// The choice depends on nothing but the case, so that it can be made again.
    pub(super) fn select(&self, store: &mut Store, program: &Program<'_>, rule: u32, case: &Case) -> Option<Selected> {
        match self.strategy {
            Strategy::Prolog => case.leftmost(store, self.clause(program, rule)),
            Strategy::Informed(outlook) => case.rarest(store, program, self.clause(program, rule), outlook),
            _ => case.narrowest(store, program, self.clause(program, rule)),
        }
    }

    pub(super) fn summary(&self, store: &mut Store, program: &Program<'_>, atom: TermId) -> Pattern {
        match self.strategy {
            Strategy::Rough(depth) => summary::rough(store, program, atom, depth),
            _ => summary::exact(store, atom),
        }
    }

    /// The position of an answer in `table` that covers `atom`, which is a summary.
    pub(super) fn covering(&self, store: &mut Store, table: u32, atom: TermId) -> Option<u32> {
        let Table { answers, general, .. } = &self.tables[table as usize];
        let covers = |&position: &u32| {
            let answer = &self.answers[answers[position as usize] as usize];
            store.matches(answer.pattern.atom, atom, &mut Vec::new())
        };
        let same = self.positions.get(&(table, atom)).copied();
        same.or_else(|| general.iter().copied().find(covers))
    }

    fn schedule(&mut self, store: &mut Store, tasks: Vec<(u32, Task)>) {
        store.work += tasks.len() as u64;
        self.tasks += tasks.len();
        self.agenda.extend(tasks);
    }

    fn size(&self, store: &Store, program: &mut Program<'_>, term: TermId) -> u32 {
        match self.strategy {
            Strategy::Prolog | Strategy::Informed(_) => 0,
            _ => program.size(&store.terms, term),
        }
    }

    fn carry_out(&mut self, store: &mut Store, program: &mut Program<'_>, task: Task) -> Option<()> {
        let (table, rule) = match task {
            Task::Start { table, rule } => (table, rule),
            Task::Resume { item, .. } => (self.items[item as usize].table, self.items[item as usize].rule),
        };
        let Table { call, is_settled, .. } = self.tables[table as usize];
        let (case, origin) = match task {
            _ if is_settled => return None,
            Task::Start { .. } => (Case::start(store, self.clause(program, rule), call)?, None),
            Task::Resume { item, answer } => {
                let (waiting, pattern) = (&self.items[item as usize], self.answers[answer as usize].pattern);
                let case = waiting.case.resolve(store, waiting.selected?, pattern)?;
                (case, Some((item, answer)))
            }
        };
        let sizes = case.values.iter().chain([&call.atom]);
        let item = Item {
            table,
            rule,
            selected: self.select(store, program, rule, &case),
            cost: sizes.fold(0, |sum: u32, &term| sum.saturating_add(self.size(store, program, term))),
            case,
            origin,
        };
        match item.selected {
            Some(selected) => self.wait(store, program, item, selected.atom),
            None => self.conclude(store, program, item),
        }
        Some(())
    }

    /// Makes `item` a consumer of the table of `premise`.
    fn wait(&mut self, store: &mut Store, program: &mut Program<'_>, item: Item, premise: TermId) {
        let number = self.items.len() as u32;
        self.items.push(item);
        let call = self.summary(store, program, premise);
        let table = match self.calls.get(&call.atom) {
            Some(&table) => table,
            None => self.open_table(store, program, call),
        };
        self.tables[table as usize].consumers.push(number);
        let answers = self.tables[table as usize].answers.iter();
        let tasks = Vec::from_iter(answers.map(|&answer| self.resumption(store, program, number, answer)));
        self.schedule(store, tasks);
    }

    fn resumption(&self, store: &Store, program: &mut Program<'_>, item: u32, answer: u32) -> (u32, Task) {
        let size = self.size(store, program, self.answers[answer as usize].pattern.atom);
        (
            self.items[item as usize].cost.saturating_add(size),
            Task::Resume { item, answer },
        )
    }

    /// A new table gets all the facts that fit, and sets to work the rules that may.
    fn open_table(&mut self, store: &mut Store, program: &mut Program<'_>, call: Pattern) -> u32 {
        let table = self.tables.len() as u32;
        self.tables.push(Table::new(call));
        self.calls.insert(call.atom, table);
        if matches!(self.strategy, Strategy::Informed(_)) {
            let arguments = store.terms.arguments(call.atom).iter();
            let known = arguments.filter(|&&argument| program.is_known(&store.terms, argument));
            self.terms_called.extend(known);
        }
        for atom in program.given.instances(store, call.atom) {
            if !self.positions.contains_key(&(table, atom)) {
                self.facts_read += 1;
                self.record(store, table, Pattern { atom, variables: 0 }, None);
            }
        }
        let (cost, mut tasks) = (self.size(store, program, call.atom), Vec::new());
        for rule in program.rules(&store.terms, call.atom) {
            store.work += 1;
            if !store.clash(call.atom, program.clauses[rule as usize].head) {
                tasks.push((cost, Task::Start { table, rule }));
            }
        }
        self.schedule(store, tasks);
        table
    }

    /// Makes an answer of the head of `item`, unless the table has it.
    fn conclude(&mut self, store: &mut Store, program: &mut Program<'_>, item: Item) {
        let head = item.case.instance(store, self.clause(program, item.rule).head);
        let (table, pattern) = (item.table, self.summary(store, program, head));
        if self.covering(store, table, pattern.atom).is_some() {
            return;
        }
        self.items.push(item);
        let answer = self.record(store, table, pattern, Some(self.items.len() as u32 - 1));
        let consumers = self.tables[table as usize].consumers.iter();
        let tasks = Vec::from_iter(consumers.map(|&item| self.resumption(store, program, item, answer)));
        self.schedule(store, tasks);
    }

    fn record(&mut self, store: &mut Store, number: u32, pattern: Pattern, item: Option<u32>) -> u32 {
        let (table, answer) = (&mut self.tables[number as usize], self.answers.len() as u32);
        let position = table.answers.len() as u32;
        self.answers.push(Answer { pattern, item });
        self.positions.insert((number, pattern.atom), position);
        table.answers.push(answer);
        table.is_settled = pattern.atom == table.call.atom;
        if pattern.variables > 0 && matches!(self.strategy, Strategy::Rough(_)) {
            table.general.push(position);
            table.is_settled = store.matches(pattern.atom, table.call.atom, &mut Vec::new());
        }
        answer
    }
}

impl Table {
    fn new(call: Pattern) -> Self {
        Self {
            call,
            answers: SmallVec::new(),
            is_settled: false,
            general: Vec::new(),
            consumers: SmallVec::new(),
        }
    }
}
