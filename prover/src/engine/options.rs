//! How a run is set up, and how it can fail.

use std::num::NonZeroUsize;

use hornlocal_spec::Diagnostic;

use crate::budget::{Exhausted, Limits};

/// How the engine runs. By default it has no limits, and a thread for each core.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EngineOptions {
    /// How many threads share the joins. The result does not depend on it.
    pub threads: Option<NonZeroUsize>,
    /// Whether transitivity, equivalence and congruence have special algorithms. The result does not depend on it.
    pub fast_paths: bool,
    /// Whether rules are split and joins ordered by samples of the facts. The result does not depend on it.
    pub data_plans: bool,
    /// Whether `query` may derive only what its questions lead to. The answers do not depend on it.
    pub goal_directed: bool,
    /// When to give up.
    pub limits: Limits,
}

impl Default for EngineOptions {
    fn default() -> Self {
        Self {
            threads: None,
            fast_paths: true,
            data_plans: true,
            goal_directed: true,
            limits: Limits::default(),
        }
    }
}

/// Why a run has no result.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum RunError {
    /// A limit was reached.
    Exhausted(Exhausted),
    /// The problem was read with other rules.
    OtherRules,
    /// The answers have no certificate that the checker accepts: it is past the limits, or the engine has a bug.
    Uncertified(Diagnostic),
}

impl From<Exhausted> for RunError {
    fn from(exhausted: Exhausted) -> Self {
        Self::Exhausted(exhausted)
    }
}
