//! Resolution with tables, over any terms. Each goal has three searches, which take turns.

use std::collections::BTreeMap;

use hornlocal_spec::TermId;
use rustc_hash::FxHashSet;

use super::board::Board;
use super::evidence::Refutation;
use crate::backward::tabling::{Program, Search, Strategy};
use crate::budget::Exhausted;

/// The steps that go to finding all the instances of those goals that have some.
const SURVEY: u64 = 200_000;
/// A smaller share of steps is of no use to a search.
const LEAST: u64 = 500;

/// The searches of one goal. One that has had to be given up is no longer here.
struct Pursuit {
    /// Each with the number of its answers that have been read.
    searches: Vec<(Search, usize)>,
    /// The values of the named variables in the first so many instances of the finding.
    listed: (FxHashSet<Vec<TermId>>, usize),
}

#[derive(Default)]
pub(super) struct Outside<'a> {
    program: Option<Program<'a>>,
    pursuits: BTreeMap<usize, Pursuit>,
    /// The memory of all the searches.
    pub(super) bytes: usize,
}

impl<'a> Outside<'a> {
    /// Gives the goals that are unknown, or lack instances that were asked for, `effort` steps of each kind of search.
    /// Says whether any search can go on.
    pub(super) fn advance(&mut self, board: &mut Board<'a>, effort: u64) -> Result<bool, Exhausted> {
        let goals = board.those(|board, goal| board.is_unknown(goal) || board.wants_more(goal));
        let share = (effort / goals.len().max(1) as u64).max(LEAST);
        let mut is_active = false;
        for goal in goals {
            is_active |= self.pursue(board, goal, share, false)?;
        }
        Ok(is_active)
    }

    /// Lists all the instances of the goals that have some, if a short search finds them.
    pub(super) fn survey(&mut self, board: &mut Board<'a>) -> Result<(), Exhausted> {
        let goals = board.those(Board::wants_survey);
        let share = SURVEY / goals.len().max(1) as u64;
        goals.iter().for_each(|&goal| board.findings[goal].is_surveyed = true);
        for goal in goals.into_iter().filter(|_| share >= LEAST) {
            self.pursue(board, goal, share, true)?;
        }
        Ok(())
    }

    /// Frees the searches that nothing waits for.
    pub(super) fn tidy(&mut self, board: &Board<'_>) {
        self.pursuits.retain(|&goal, _| !board.is_done(goal));
        let searches = self.pursuits.values().flat_map(|pursuit| &pursuit.searches);
        self.bytes = searches.map(|(search, _)| search.bytes()).sum();
    }

    fn pursue(&mut self, board: &mut Board<'a>, goal: usize, effort: u64, is_survey: bool) -> Result<bool, Exhausted> {
        let task = board.task;
        let originals = &task.clauses[..task.originals];
        let program = self
            .program
            .get_or_insert_with(|| Program::new(task.terms, originals, task.facts));
        let Pursuit { searches, listed } = self.pursuits.entry(goal).or_insert_with(|| Pursuit {
            searches: [Strategy::Prolog, Strategy::Fair, Strategy::Rough(0)]
                .map(|it| (start(board, goal, it), 0))
                .into(),
            listed: Default::default(),
        });
        let mut kept = Vec::new();
        for (mut search, mut read) in std::mem::take(searches) {
            let held = self.bytes.saturating_sub(search.bytes());
            let mut turn = Turn {
                board,
                program,
                goal,
                held,
                listed,
            };
            let outcome = match search.strategy() {
                Strategy::Rough(_) if turn.board.is_unknown(goal) => turn.refute_roughly(&mut search, effort),
                Strategy::Rough(_) => Ok(()),
                _ if is_survey => turn.list_all(&mut search, &mut read, effort),
                _ => turn.list(&mut search, &mut read, effort),
            };
            self.bytes = held;
            match outcome {
                Ok(()) => {
                    self.bytes += search.bytes();
                    kept.push((search, read));
                }
                Err(Exhausted::Memory) => {}
                Err(limit) => return Err(limit),
            }
        }
        *searches = kept;
        let can_help = |search: &Search| board.is_unknown(goal) || !matches!(search.strategy(), Strategy::Rough(_));
        Ok(searches.iter().any(|(search, _)| can_help(search)))
    }
}

/// A search whose answers are the values of the goal's named variables.
pub(super) fn start(board: &mut Board<'_>, goal: usize, strategy: Strategy) -> Search {
    let asked = &board.task.goals[goal];
    let named = asked.named(&board.store.variables(0, asked.names.len()));
    let head = board.store.terms.build("answer", &named);
    Search::new(&mut board.store, asked.as_rule(head), strategy)
}

/// One search's turn.
struct Turn<'t, 'a> {
    board: &'t mut Board<'a>,
    program: &'t mut Program<'a>,
    goal: usize,
    /// The memory of the other searches.
    held: usize,
    listed: &'t mut (FxHashSet<Vec<TermId>>, usize),
}

impl Turn<'_, '_> {
    /// Goes on until the search has `wanted` answers, or the run's steps have reached the `ceiling`.
    fn run(&mut self, search: &mut Search, ceiling: u64, wanted: usize) -> Result<(), Exhausted> {
        let Board { store, meter, .. } = &mut *self.board;
        search.run(
            store,
            self.program,
            meter,
            ceiling.saturating_sub(meter.work()),
            wanted,
            self.held,
        )
    }

    /// Takes answers as they come. It stops at the goal's first, so that that can be shown.
    fn list(&mut self, search: &mut Search, read: &mut usize, effort: u64) -> Result<(), Exhausted> {
        let (goal, ceiling) = (self.goal, self.board.meter.work().saturating_add(effort));
        let is_first = self.board.is_unknown(goal);
        while self.board.is_unknown(goal) || (self.board.wants_more(goal) && !is_first) {
            self.run(search, ceiling, *read + 1)?;
            if search.answers().len() > *read {
                self.adopt(search, read)?;
            } else if search.is_finished() {
                return self.finish(search);
            } else {
                break;
            }
        }
        Ok(())
    }

    /// Takes the answers only if the search comes to its end, and has no more than were asked for.
    fn list_all(&mut self, search: &mut Search, read: &mut usize, effort: u64) -> Result<(), Exhausted> {
        if self.board.findings[self.goal].is_exhaustive {
            return Ok(());
        }
        self.run(search, self.board.meter.work() + effort, usize::MAX)?;
        if !search.is_finished() {
            return Ok(());
        }
        if self.board.task.limit().is_some() {
            self.catch_up();
            let terms = &self.board.store.terms;
            let has_all = search
                .answers()
                .all(|answer| self.listed.0.contains(terms.arguments(answer)));
            self.board.findings[self.goal].is_exhaustive = has_all;
            return Ok(());
        }
        while *read < search.answers().len() {
            self.adopt(search, read)?;
        }
        self.finish(search)
    }

    /// Looks ever deeper, as long as a search that cuts terms off has an answer.
    fn refute_roughly(&mut self, search: &mut Search, effort: u64) -> Result<(), Exhausted> {
        let ceiling = self.board.meter.work().saturating_add(effort / 2);
        loop {
            self.run(search, ceiling, 1)?;
            let answers = search.answers().len();
            match (answers, search.strategy()) {
                (0, _) if search.is_finished() => return self.finish(search),
                (1.., Strategy::Rough(depth)) => *search = start(self.board, self.goal, Strategy::Rough(depth + 1)),
                _ => return Ok(()),
            }
        }
    }

    /// Notes the instances that other methods have listed.
    fn catch_up(&mut self) {
        let (asked, instances) = (
            &self.board.task.goals[self.goal],
            &self.board.findings[self.goal].instances,
        );
        for values in &instances[self.listed.1..] {
            let mut named = asked.named(values);
            self.board.store.renumber(&mut named);
            self.listed.0.insert(named);
        }
        self.listed.1 = instances.len();
    }

    /// Lists the search's next answer, unless it is there already.
    fn adopt(&mut self, search: &Search, read: &mut usize) -> Result<(), Exhausted> {
        self.catch_up();
        let (board, index) = (&mut *self.board, *read);
        if !self
            .listed
            .0
            .contains(board.store.terms.arguments(search.answer(index)))
        {
            let derivation = match board.wants_derivation(self.goal) {
                true => Some(search.derivation(&mut board.store, self.program, &board.meter, index)?),
                false => None,
            };
            let values = search.values(&mut board.store, index);
            board.add(self.goal, values, derivation);
        }
        *read += 1;
        Ok(())
    }

    /// The search has run out, and all its answers are listed.
    fn finish(&mut self, search: &Search) -> Result<(), Exhausted> {
        let (board, goal) = (&mut *self.board, self.goal);
        if !board.is_unknown(goal) {
            board.findings[goal].is_exhaustive = true;
            return Ok(());
        }
        let evidence = match board.task.options.certify {
            true => Some(search.exhaustion(&mut board.store, self.program, &board.meter)?),
            false => None,
        };
        board.refute([goal], evidence.map(|exhaustion| Refutation::Search(goal, exhaustion)));
        Ok(())
    }
}
