//! A problem whose facts are rows.

use std::num::NonZeroUsize;
use std::thread::available_parallelism;

use hornlocal_spec::{Diagnostic, Goal, Problem, Rules, Source, Terms};

use super::read::{Division, read};
use crate::model::Facts;

/// The batch of a chunk of this size stays in a core's cache.
const CHUNK_BYTES: usize = 1 << 16;
/// More threads than this would only wait for the intake.
const MOST_THREADS: usize = 4;

/// A problem that is read for running it: faster than a [`Problem`], and into less memory, since a fact is only a row
/// of arguments. The checker does not take one.
///
/// ```
/// use hornlocal::{CompactProblem, EngineOptions, Rules, Source};
///
/// let rules = Rules::parse(Source::new("order.rules", "X <= Z :- X <= Y, Y <= Z."))?;
/// let problem = CompactProblem::parse(Source::new("chain.problem", "a <= b. b <= c."), &rules, None)?;
/// assert_eq!(problem.closure(&rules, &EngineOptions::default())?.counts()["<=/2"], 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct CompactProblem {
    /// All else that the text has. Its own list has only some of the facts, but at least one of each predicate.
    pub(crate) outline: Problem,
    pub(crate) facts: Facts,
    threads: Option<NonZeroUsize>,
}

impl CompactProblem {
    /// Reads what [`Problem::parse`] does, with the same errors and warnings. By default there is a thread for each core.
    pub fn parse(source: Source, rules: &Rules, threads: Option<NonZeroUsize>) -> Result<Self, Diagnostic> {
        let is_long = source.text().len() > CHUNK_BYTES;
        let threads = threads.or_else(|| is_long.then(available_parallelism)?.ok());
        let division = Division {
            chunk_bytes: CHUNK_BYTES,
            threads: threads.map_or(1, usize::from).min(MOST_THREADS),
        };
        let (outline, facts) = read(&source, rules, division)?;
        Ok(Self {
            outline,
            facts,
            threads,
        })
    }

    /// The same text, for other rules.
    pub(crate) fn read_again(&self, rules: &Rules) -> Result<Self, Diagnostic> {
        Self::parse(self.source().clone(), rules, self.threads)
    }

    /// See [`Problem::source`].
    pub fn source(&self) -> &Source {
        self.outline.source()
    }

    /// The store of its terms, which extends the rules' store. The atom of a fact need not be in it.
    pub fn terms(&self) -> &Terms {
        self.outline.terms()
    }

    /// See [`Problem::goals`].
    pub fn goals(&self) -> &[Goal] {
        self.outline.goals()
    }

    /// See [`Problem::unmet_assertion`].
    pub fn unmet_assertion(&self, index: usize, answer: Option<bool>) -> Option<Diagnostic> {
        self.outline.unmet_assertion(index, answer)
    }

    /// See [`Problem::warnings`].
    pub fn warnings(&self) -> &[Diagnostic] {
        self.outline.warnings()
    }
}
