//! What `query` and `closure` share: their inputs, the engine's flags, and a watchdog for the limits.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::Args;
use hornlocal::{CompactProblem, EngineOptions, Rules, RunError, Source};

use crate::console::{self, Failure, Status};
use crate::table_input::TableInput;
use crate::watchdog::Watchdog;
use crate::{files, limits};

#[derive(Args)]
pub(crate) struct Run {
    /// The rules file
    pub(crate) rules: PathBuf,
    /// The problem, in one file or several: ground facts, and questions such as `?- a <= b.`
    #[arg(value_name = "PROBLEM")]
    pub(crate) problems: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) tables: TableInput,
    /// Stop after this long
    #[arg(long, value_name = "SECONDS", value_parser = limits::seconds)]
    timeout: Option<Duration>,
    /// Stop when the run holds this much memory, such as 500M
    #[arg(long, value_name = "SIZE", value_parser = limits::bytes)]
    max_memory: Option<usize>,
    /// How many threads share the reading and the joins [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Run transitivity, equivalence and congruence as ordinary joins
    #[arg(long)]
    no_fast_paths: bool,
    /// Split rules and order joins without a look at the facts
    #[arg(long)]
    no_data_plans: bool,
}

/// The inputs are never freed. The process ends with the command, and freeing a large problem only delays that.
pub(crate) struct Started {
    pub(crate) rules: &'static Rules,
    pub(crate) problem: &'static CompactProblem,
    pub(crate) options: EngineOptions,
    pub(crate) watchdog: Watchdog,
}

impl Run {
    pub(crate) fn inputs(&self) -> impl Iterator<Item = &Path> {
        std::iter::once(&self.rules).chain(&self.problems).map(PathBuf::as_path)
    }

    fn read(&self, problem: &Path) -> Result<Vec<u8>, Failure> {
        #[cfg(unix)]
        if self.threads != Some(NonZeroUsize::MIN)
            && !files::is_standard(problem)
            && let Some(bytes) = crate::large_file::read(problem)
        {
            return Ok(bytes);
        }
        files::read(problem)
    }

    /// Starts the clock, and reads the files. The problem also has the questions that are `asked`.
    pub(crate) fn start(&self, asked: &[String]) -> Result<Started, Failure> {
        files::one_standard_input(self.inputs())?;
        let start = Instant::now();
        let watchdog = Watchdog::start(self.timeout, self.max_memory, |_| None);
        let rules = Box::leak(Box::new(files::read_rules(&self.rules)?));
        // The tables come first, so that no operator of a problem file changes how they read.
        let mut sources = self.tables.read(rules)?;
        for path in &self.problems {
            sources.push(files::decode(path, self.read(path)?)?);
        }
        for goal in asked {
            sources.push(Source::asking("--ask", goal)?);
        }
        let problem = CompactProblem::parse(Source::joined(&sources)?, rules, self.threads)?;
        let problem = Box::leak(Box::new(problem));
        problem.warnings().iter().for_each(console::diagnose);
        let mut options = EngineOptions::default();
        let time_left = self.timeout.map(|timeout| timeout.saturating_sub(start.elapsed()));
        options.limits = limits::for_run(problem.source().name(), time_left, self.max_memory);
        options.threads = self.threads;
        options.fast_paths = !self.no_fast_paths;
        options.data_plans = !self.no_data_plans;
        Ok(Started {
            rules,
            problem,
            options,
            watchdog,
        })
    }
}

impl From<RunError> for Failure {
    fn from(error: RunError) -> Self {
        match error {
            RunError::Exhausted(exhausted) => exhausted.into(),
            RunError::Uncertified(report) => {
                Self::Diagnostic(Status::Unknown, report.note("no certificate is written"))
            }
            other => Self::bad_input(other.to_string()),
        }
    }
}
