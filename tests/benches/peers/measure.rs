//! The time and memory of whole processes.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

/// What `timeout` exits with when the time is up.
const TIMED_OUT: i32 = 124;

/// A command to be timed.
pub(crate) struct Contender {
    pub(crate) name: String,
    /// To be run in the workload's directory.
    pub(crate) command: Vec<String>,
    /// In seconds, for each run.
    pub(crate) timeout: f64,
}

/// A command is repeated until it has run this often, or for this long in all.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    runs: usize,
    seconds: f64,
}

impl Effort {
    pub(crate) const USUAL: Self = Self { runs: 25, seconds: 2.0 };
    /// For the larger sizes.
    pub(crate) const BRIEF: Self = Self { runs: 2, seconds: 4.0 };
}

pub(crate) struct Measurement {
    /// The shortest wall-clock time of the runs.
    pub(crate) seconds: f64,
    /// The peak resident memory of the first run.
    pub(crate) megabytes: f64,
    /// Standard output, or `None` if the time ran out.
    pub(crate) output: Option<String>,
    runs: usize,
    total_seconds: f64,
    total_processor: f64,
}

impl Measurement {
    /// The mean processor time of the runs, over all threads. Other load on the machine disturbs it less.
    pub(crate) fn processor(&self) -> f64 {
        self.total_processor / self.runs as f64
    }

    pub(crate) fn has_ended(&self) -> bool {
        self.output.is_some()
    }

    fn is_worth_repeating(&self, effort: Effort) -> bool {
        self.has_ended() && self.runs < effort.runs && self.total_seconds < effort.seconds
    }
}

/// Times the contenders in turns, so that a change in the machine's load falls on all of them.
/// An error is what a command that failed had to say.
pub(crate) fn race(contenders: &[Contender], directory: &Path, effort: Effort) -> Result<Vec<Measurement>, String> {
    let first_runs = contenders.iter().map(|contender| first_run(contender, directory));
    let mut measurements = first_runs.collect::<Result<Vec<_>, _>>()?;
    while measurements.iter().any(|each| each.is_worth_repeating(effort)) {
        for (contender, measurement) in contenders.iter().zip(&mut measurements) {
            if measurement.is_worth_repeating(effort) {
                let again = run(&contender.name, &contender.command, directory)?;
                measurement.seconds = measurement.seconds.min(again.seconds);
                measurement.runs += 1;
                measurement.total_seconds += again.seconds;
                measurement.total_processor += again.processor;
            }
        }
    }
    Ok(measurements)
}

/// Only this run goes through GNU `time` and `timeout`. They add a millisecond or two, which a short time would show.
fn first_run(contender: &Contender, directory: &Path) -> Result<Measurement, String> {
    let timeout = contender.timeout.to_string();
    let wrappers = ["time", "-q", "-f", "%M", "-o", "peak", "timeout", &timeout].map(String::from);
    let first = run(
        &contender.name,
        &[&wrappers[..], &contender.command].concat(),
        directory,
    )?;
    let kibibytes: f64 = read(directory, "peak").trim().parse().expect("`time` gives a size");
    Ok(Measurement {
        seconds: first.seconds,
        megabytes: kibibytes * 1024.0 / 1e6,
        output: first.has_ended.then(|| read(directory, "out")),
        runs: 1,
        total_seconds: first.seconds,
        total_processor: first.processor,
    })
}

struct Run {
    seconds: f64,
    processor: f64,
    has_ended: bool,
}

fn run(name: &str, words: &[String], directory: &Path) -> Result<Run, String> {
    let [out, errors] = ["out", "errors"].map(|name| File::create(directory.join(name)).unwrap());
    let mut command = Command::new(&words[0]);
    command.args(&words[1..]).current_dir(directory);
    command.stdin(Stdio::null()).stdout(out).stderr(errors);

    let (used, start) = (children_seconds(), Instant::now());
    let status = command.status().map_err(|error| format!("{}: {error}", words[0]))?;
    let seconds = start.elapsed().as_secs_f64();
    if !matches!(status.code(), Some(0 | TIMED_OUT)) {
        return Err(format!("{name}: {status}: {}", read(directory, "errors").trim()));
    }
    Ok(Run {
        seconds,
        processor: children_seconds() - used,
        has_ended: status.success(),
    })
}

fn read(directory: &Path, name: &str) -> String {
    fs::read_to_string(directory.join(name)).unwrap()
}

/// The processor time of all the children that have ended. Linux gives it in hundredths of a second.
fn children_seconds() -> f64 {
    let status = fs::read_to_string("/proc/self/stat").expect("the benchmark runs on Linux");
    let fields = status.rsplit(')').next().unwrap_or_default().split_whitespace();
    let user_and_system = fields.skip(13).take(2).filter_map(|ticks| ticks.parse::<f64>().ok());
    user_and_system.sum::<f64>() / 100.0
}
