//! `hornlocal query`.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::Args;
use hornlocal::{Answer, CompactProblem, Found, QueryOptions, Reply, json, text};
use hornlocal_checker::holds_answers;

use crate::console::{self, Failure, Status};
use crate::files;
use crate::limits::StepLimit;
use crate::running::{Run, Started};
use crate::stored::Stored;

const EXAMPLES: &str = "\
Examples:
  hornlocal query lists.rules --ask 'app([a], [b], L)'      answer one question
  hornlocal query lists.rules --ask 'list(L)' --limit 5     find five instances
  hornlocal query access.rules staff.problem ci.problem     keep facts apart from questions and assertions
  hornlocal query access.rules staff.problem --ask 'may(bob, plan)' --why-not
  hornlocal query access.rules --facts staff/ --header --ask 'may(bob, What)'   take the facts from tables
  hornlocal query lattice.rules join.problem -o join.cert   certify the answers
  hornlocal-check lattice.rules --problem join.problem --cert join.cert

Exit status: 0 all answered, 1 an assertion is false, 2 bad input, 3 an answer is unknown or a limit was reached.";

/// Replies that come in quick succession are printed about so many bytes at a time.
const BATCH_BYTES: usize = 1 << 16;
/// How many unmet assertions are shown.
const MOST_ASSERTIONS: usize = 100;

/// Answer questions: yes with a derivation, and no if no instance is derivable at all
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("problems", |problems| problems.required_unless_present_any(["ask", "facts"])))]
pub(crate) struct Arguments {
    #[command(flatten)]
    run: Run,
    #[command(flatten)]
    steps: StepLimit,
    /// Ask this, after any questions of the problem; it may be repeated
    #[arg(long, value_name = "GOAL", allow_hyphen_values = true)]
    ask: Vec<String>,
    /// Look for this many instances of each question, over any terms
    #[arg(long, value_name = "N")]
    limit: Option<NonZeroUsize>,
    /// For each no, show the rules that could have given it and the premise at which each fails
    #[arg(long)]
    why_not: bool,
    /// Write a certificate of the answers
    #[arg(short, long, value_name = "CERT")]
    output: Option<PathBuf>,
    /// Leave the derivations out
    #[arg(long)]
    no_derivations: bool,
    /// Derive the whole closure, and not only what the questions lead to
    #[arg(long)]
    no_demand: bool,
    /// Print a JSON object for each question
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let stored = Stored::beside(&arguments.run.rules);
    if let Some(output) = &arguments.output {
        protect(output, &arguments.run, stored.as_ref())?;
    }
    let Started {
        rules,
        problem,
        options: engine,
        watchdog,
    } = arguments.run.start(&arguments.ask)?;
    problem.slips(rules).iter().for_each(console::diagnose);
    let mut options = QueryOptions::default();
    options.engine = engine;
    options.engine.goal_directed = !arguments.no_demand;
    options.engine.limits = arguments.steps.apply(options.engine.limits);
    options.locality = stored.as_ref().map(|stored| stored.certificate.clone());
    options.derivations = !arguments.no_derivations;
    options.certify = arguments.output.is_some();
    (options.limit, options.why_not) = (arguments.limit, arguments.why_not);

    let (mut writer, as_json) = (text::ReplyWriter::new(rules), json::Query::maker(rules));
    let mut write = |found: Found<'_>, out: &mut dyn Write| -> io::Result<()> {
        match found {
            Found::Reply(reply) if arguments.json => console::write_json(&as_json(reply), out),
            _ if arguments.json => Ok(()),
            _ => writer.write(found, out),
        }
    };
    let (mut unprinted, mut printed) = (Vec::new(), Ok(()));
    let result = problem.query_with(rules, &options, |found| {
        // With a certificate, nothing is said before that is on the disk.
        if printed.is_err() || options.certify {
            return;
        }
        write(found, &mut unprinted).expect("a vector can be written to");
        if matches!(found, Found::Pause) || unprinted.len() > BATCH_BYTES {
            printed = console::stream(|out| out.write_all(&std::mem::take(&mut unprinted)));
        }
    });
    drop(watchdog);
    printed?;
    console::stream(|out| out.write_all(&unprinted))?;
    let result = result?;

    if let Some((stored, rejection)) = stored.zip(result.rejected_locality.as_ref()) {
        stored.pass_over(rejection.message());
    }
    if result.replies.is_empty() {
        let name = problem.source().name();
        console::note(&format!(
            "Warning: {name} asks nothing. A question is written `?- atom.`"
        ));
    }
    if let Some((path, certificate)) = arguments.output.as_ref().zip(result.certificate.as_ref()) {
        files::write_certificate(path, certificate)?;
        console::stream(|out| {
            result
                .replies
                .iter()
                .try_for_each(|reply| write(Found::Reply(reply), out))
        })?;
    }
    console::stream(|out| writer.finish(out))?;
    Ok(status(problem, &result.replies))
}

fn protect(output: &Path, run: &Run, stored: Option<&Stored>) -> Result<(), Failure> {
    if files::is_standard(output) {
        return Err(Failure::bad_input("-o needs a file: standard output has the answers"));
    }
    run.tables.protect(output)?;
    // Only the answers of an earlier run may be replaced beside the rules.
    let is_answers = stored.is_some_and(|stored| holds_answers(&stored.certificate));
    let beside = Stored::path_beside(&run.rules).filter(|_| !is_answers);
    files::protect_inputs(output, run.inputs().chain(beside.as_deref()))
}

/// Reports the assertions that are not met. One that is false counts for more than an answer that is unknown.
fn status(problem: &CompactProblem, replies: &[Reply]) -> Status {
    let truths = Vec::from_iter(replies.iter().map(|reply| reply.answer.truth()));
    let unmet = truths
        .iter()
        .enumerate()
        .filter_map(|(index, &truth)| problem.unmet_assertion(index, truth));
    unmet.take(MOST_ASSERTIONS).for_each(|error| console::diagnose(&error));
    let mut pairs = problem
        .goals()
        .iter()
        .zip(truths)
        .filter_map(|(goal, truth)| goal.expected.zip(truth));
    if pairs.any(|(expected, truth)| expected != truth) {
        Status::Refuted
    } else if replies.iter().any(|reply| reply.answer == Answer::Unknown) {
        Status::Unknown
    } else {
        Status::Done
    }
}
