//! Gives each method a share of the steps, in rounds that grow. So none can starve another, and the clock can only end
//! the whole.

use hornlocal_certs::Certificate;
use hornlocal_spec::Diagnostic;

use super::board::Board;
use super::countermodels::Countermodels;
use super::directed;
use super::inside::Inside;
use super::locality::Whole;
use super::outside::Outside;
use super::run::Patience;
use super::supersets::Supersets;
use super::task::{Goal, Task};
use super::widening::Widening;
use crate::budget::{Budget, Exhausted};
use crate::engine::{Model, RunError};

/// The effort of the first round is this, and some more for each term of the problem. The searches get it only up to a
/// bound, and the engine in full.
const FIRST_EFFORT: u64 = 100_000;
const EFFORT_PER_TERM: u64 = 100;
const MOST_FIRST_EFFORT: u64 = 2_000_000;
/// How many times as much effort a round has as the one before.
const GROWTH: u64 = 3;

/// What an observer is told. It hears of the goals in their order.
#[derive(Clone, Copy)]
pub(in crate::query) enum News {
    /// This goal has an instance, and is not done.
    First(usize),
    Done(usize),
    /// That is all for now.
    Pause,
}

pub(in crate::query) type Observer<'o> = dyn FnMut(&mut Board<'_>, News) + 'o;

/// All that has been found.
pub(in crate::query) struct Solved<'a> {
    pub(in crate::query) board: Board<'a>,
    /// The engine's run over the problem's terms, if it has come to its end.
    pub(in crate::query) model: Option<Model<'a>>,
    /// The proof that the rules are local, if there is one.
    pub(in crate::query) proof: Option<Certificate>,
    /// Why the stored certificate is not used, if the checker has rejected it.
    pub(in crate::query) rejection: Option<Diagnostic>,
}

struct Rounds<'a, 'o> {
    board: Board<'a>,
    inside: Inside<'a>,
    whole: Whole,
    supersets: Supersets,
    outside: Outside<'a>,
    countermodels: Countermodels,
    widening: Widening,
    observer: &'o mut Observer<'o>,
    /// How many goals the observer knows to be done, and whether it has been told of the next.
    reported: (usize, bool),
    is_first: bool,
}

/// An error is a limit that has stopped the engine before any goal was settled.
pub(in crate::query) fn solve<'a, 'o>(
    task: &'a Task<'a>,
    budget: &Budget,
    observer: &'o mut Observer<'o>,
) -> Result<Solved<'a>, RunError> {
    let mut rounds = Rounds {
        board: Board::new(task, budget),
        inside: Inside::new(task),
        whole: Whole::new(task),
        supersets: Supersets::default(),
        outside: Outside::default(),
        countermodels: Countermodels::default(),
        widening: Widening::default(),
        observer,
        reported: (0, false),
        is_first: true,
    };
    directed::settle(&mut rounds.board, &mut rounds.inside);
    let mut effort = MOST_FIRST_EFFORT.min(linear_effort(task));
    let stop = loop {
        match rounds.round(effort) {
            Ok(true) if !rounds.is_done() => (effort, rounds.is_first) = (effort.saturating_mul(GROWTH), false),
            Ok(_) => break None,
            Err(RunError::Exhausted(limit)) => break Some(limit),
            Err(error) => return Err(error),
        }
        rounds.report();
    };
    rounds.finish(stop)
}

fn linear_effort(task: &Task<'_>) -> u64 {
    FIRST_EFFORT + EFFORT_PER_TERM * task.terms.ids().len() as u64
}

impl<'a> Rounds<'a, '_> {
    fn is_done(&self) -> bool {
        (self.reported.0..self.board.findings.len()).all(|goal| self.board.is_done(goal))
    }

    /// Says whether any search can go on.
    fn round(&mut self, effort: u64) -> Result<bool, RunError> {
        self.run_engine(effort);
        if let Some(Exhausted::Time) = self.inside.failure {
            return Err(Exhausted::Time.into());
        }
        // A certificate says more with a proof of locality, so one is tried for even if a list needs none.
        let is_open = |goal: &Goal| !goal.is_ground();
        let is_worth_it = self.is_first && self.board.task.options.certify && self.board.task.goals.iter().any(is_open);
        let wants_it = |board: &Board<'_>, goal| board.wants_engine(goal) || board.wants_locality(goal);
        if is_worth_it || !self.board.those(wants_it).is_empty() {
            self.whole.advance(&self.board, 2 * effort);
        }
        self.whole.apply(&mut self.board);
        self.board.awaits_engine &= !matches!(self.whole.verdict, Some(Err(_)));
        if self.is_done() {
            return Ok(false);
        }
        self.report();
        self.board.check()?;
        tracing::debug!(
            effort,
            unknown = self.board.those(Board::is_unknown).len(),
            "a round of searches starts"
        );

        let is_searching = self.search(effort)?;
        self.supersets
            .prove(&mut self.board, &self.whole, self.inside.model.as_ref(), effort)?;
        self.report();
        self.countermodels
            .advance(&mut self.board, effort / 2, self.outside.bytes)?;
        self.report();
        if self.inside.model.is_some() {
            self.widening.advance(&mut self.board, effort / 2)?;
            self.report();
        }
        let is_repairing = self.supersets.repair(&mut self.board, 2 * effort)?;
        self.outside.survey(&mut self.board)?;
        self.outside.tidy(&self.board);
        // Each round costs something, even if no method has a use for it.
        self.board.budget.spend(effort / 100)?;
        Ok((is_searching || is_repairing || self.whole.verdict.is_none()) && effort < u64::MAX / 8)
    }

    fn run_engine(&mut self, effort: u64) {
        let task = self.board.task;
        if !self.inside.is_pending() || self.board.those(Board::wants_engine).is_empty() {
            return;
        }
        let mut is_patient = false;
        if task.is_large() || !self.is_first {
            is_patient = self.inside.deserves_patience(task, self.whole.proof().is_some());
        }
        if !is_patient && task.is_large() && self.is_first {
            self.whole.advance(&self.board, 2 * effort);
            is_patient = self.whole.proof().is_some();
        }
        let patience = match is_patient && !task.is_glance {
            true => Patience::Unlimited,
            false if self.is_first && !task.is_glance => Patience::Steps(effort.max(linear_effort(task))),
            false => Patience::Steps(effort),
        };
        self.inside.advance(&mut self.board, patience);
    }

    fn search(&mut self, effort: u64) -> Result<bool, Exhausted> {
        let is_searching = self.outside.advance(&mut self.board, effort)?;
        self.outside.survey(&mut self.board)?;
        if self.is_first && !self.board.those(Board::wants_more).is_empty() {
            // The turn has ended at the first instance, and the others may be as near.
            self.outside.advance(&mut self.board, effort)?;
            self.outside.survey(&mut self.board)?;
        }
        self.report();
        Ok(is_searching)
    }

    /// Tells the observer what is new. Nothing waits long in the first round, so there it hears only of goals that are done.
    fn report(&mut self) {
        let (before, goals) = (self.reported, self.board.findings.len());
        while self.reported.0 < goals && self.board.is_done(self.reported.0) {
            self.report_as_done(None);
        }
        let (next, is_told) = self.reported;
        if next < goals && !is_told && !self.is_first && !self.board.is_unknown(next) {
            (self.observer)(&mut self.board, News::First(next));
            self.reported.1 = true;
        }
        if self.reported != before {
            (self.observer)(&mut self.board, News::Pause);
        }
    }

    fn report_as_done(&mut self, stop: Option<Exhausted>) {
        let goal = self.reported.0;
        self.board.conclude(goal, stop);
        (self.observer)(&mut self.board, News::Done(goal));
        self.reported = (goal + 1, false);
    }

    /// The engine always ends, so the limits on searches do not hold for it.
    fn finish(mut self, stop: Option<Exhausted>) -> Result<Solved<'a>, RunError> {
        (self.outside, self.countermodels, self.supersets) = Default::default();
        if !self.board.task.is_glance && !self.board.those(Board::wants_engine).is_empty() {
            self.inside.advance(&mut self.board, Patience::Unlimited);
            self.whole.apply(&mut self.board);
        }
        if let Some(limit) = self.inside.failure
            && self.board.those(Board::is_unknown).len() == self.board.findings.len()
        {
            return Err(limit.into());
        }
        while self.reported.0 < self.board.findings.len() {
            self.report_as_done(stop);
        }
        Ok(Solved {
            board: self.board,
            model: self.inside.model,
            proof: self.whole.verdict.and_then(Result::ok),
            rejection: self.whole.rejection,
        })
    }
}
