//! What all parts of the benchmark share: the sizes, the time limits, and where the programs and files are.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};

use hornlocal_tests::{Generator, binary};

use crate::measure::Contender;

/// The names of a workload's files, in its directory.
pub(crate) const RULES: &str = "w.rules";
pub(crate) const PROBLEM: &str = "w.problem";
pub(crate) const SEED: u64 = 1;

#[derive(clap::Args)]
pub(crate) struct Setup {
    /// How long each run may take
    #[arg(long, value_name = "SECONDS", default_value_t = 90.0)]
    pub(crate) timeout: f64,
    /// How long a peer may take where it is known to be far from the fastest
    #[arg(long, value_name = "SECONDS", default_value_t = 3.0)]
    pub(crate) slow_timeout: f64,
    /// Leave out the larger sizes
    #[arg(long)]
    pub(crate) no_growth: bool,
    /// Multiply the size of each generated problem
    #[arg(long, value_name = "FACTOR", default_value_t = 1.0)]
    scale: f64,
    /// Time the hornlocal and hornlocal-check of this directory, and do not build them
    #[arg(long, value_name = "DIRECTORY", value_parser = |path: &str| fs::canonicalize(path))]
    programs: Option<PathBuf>,
}

impl Setup {
    pub(crate) fn scaled(&self, size: usize) -> usize {
        const SMALLEST: usize = 20;
        ((size as f64 * self.scale) as usize).max(SMALLEST)
    }

    /// One of our two programs, by a command line whose words have single spaces between them.
    pub(crate) fn ours(&self, name: &str, line: &str) -> Contender {
        let mut command = Vec::from_iter(line.split(' ').map(String::from));
        let program = match &self.programs {
            Some(directory) => directory.join(&command[0]),
            None => binary(&command[0]),
        };
        command[0] = program.to_string_lossy().into_owned();
        Contender {
            name: name.into(),
            command,
            timeout: self.timeout,
        }
    }

    pub(crate) fn closure(&self) -> Contender {
        let line = format!("hornlocal closure {RULES} {PROBLEM} --count --json");
        self.ours("**hornlocal**", &line)
    }

    pub(crate) fn query(&self, name: &str, rules: &str) -> Contender {
        let line = format!("hornlocal query {rules} {PROBLEM} --json --no-derivations");
        self.ours(name, &line)
    }

    pub(crate) fn peer(&self, name: &str, words: &[&dyn AsRef<OsStr>]) -> Contender {
        let words = words.iter().map(|word| word.as_ref().to_string_lossy().into_owned());
        Contender {
            name: name.into(),
            command: words.collect(),
            timeout: self.timeout,
        }
    }
}

/// Holds the peers' compiled programs, which are kept, and each workload's files while it is timed.
pub(crate) fn scratch() -> PathBuf {
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR")).join("peers");
    fs::create_dir_all(&scratch).unwrap();
    scratch
}

/// A workload of some size, on disk until it is dropped.
pub(crate) struct Files {
    directory: tempfile::TempDir,
    pub(crate) problem: String,
}

impl Files {
    pub(crate) fn new(rules: &str, problem: String) -> Self {
        let directory = tempfile::tempdir_in(scratch()).unwrap();
        let files = Self { directory, problem };
        files.add(RULES, rules);
        files.add(PROBLEM, &files.problem);
        files
    }

    pub(crate) fn generate(name: &str, size: usize) -> Self {
        let generator = Generator::named(name);
        Self::new(&generator.rules(), generator.problem(size, SEED))
    }

    pub(crate) fn add(&self, name: &str, text: &str) {
        fs::write(self.directory().join(name), text).unwrap();
    }

    pub(crate) fn directory(&self) -> &Path {
        self.directory.path()
    }
}
