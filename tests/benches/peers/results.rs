//! Reads what each engine prints, so that the results can be compared.

use std::collections::BTreeMap;
use std::fmt::Debug;

use serde_json::Value;

use crate::measure::Measurement;

/// The output of one of our programs, which must end in time.
pub(crate) fn our_output(run: &Measurement) -> Result<&str, String> {
    let late = || format!("hornlocal did not end in {:.0} s", run.seconds);
    run.output.as_deref().ok_or_else(late)
}

pub(crate) fn expect_same<T: PartialEq + Debug>(peer: &str, theirs: T, ours: T) -> Result<(), String> {
    if theirs == ours {
        Ok(())
    } else {
        Err(format!("{peer} gives {theirs:?}, and hornlocal {ours:?}"))
    }
}

pub(crate) fn json(line: &str) -> Value {
    serde_json::from_str(line).expect("the output is JSON")
}

/// The answers of `query --json`, with commas between them. A list of instances is given by its length.
pub(crate) fn answers(output: &str) -> String {
    let answer = |reply: Value| match reply["answers"].as_array() {
        Some(instances) => instances.len().to_string(),
        None => reply["answer"].as_str().expect("a reply has an answer").to_owned(),
    };
    Vec::from_iter(output.lines().map(json).map(answer)).join(",")
}

/// The same for z3, which was asked whether each question can be false.
pub(crate) fn z3_answers(output: &str) -> String {
    let answer = |line| match line {
        "unsat" => "yes",
        "sat" => "no",
        other => other,
    };
    Vec::from_iter(output.lines().map(answer)).join(",")
}

/// Reads lines such as `le<TAB>42`, or gringo's `size(le,42).`
pub(crate) fn sizes(output: &str) -> BTreeMap<&str, u64> {
    let pairs = output.lines().filter_map(|line| match line.strip_prefix("size(") {
        Some(rest) => rest.trim_end_matches(").").split_once(','),
        None => line.split_once('\t'),
    });
    pairs
        .filter_map(|(name, count)| Some((name, count.parse().ok()?)))
        .collect()
}
