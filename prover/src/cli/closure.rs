//! `hornlocal closure`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use hornlocal::{Closure, Rules, json, tables, text};

use crate::console::{self, Failure, Status};
use crate::running::Run;
use crate::stored::Stored;
use crate::table_output;

const EXAMPLES: &str = "\
Examples:
  hornlocal closure lattice.rules join.problem                  print every fact
  hornlocal closure lattice.rules join.problem --count --json   count them
  hornlocal closure paths.rules --facts in/ --header --to csv -o out/   read tables, and write a table for each predicate

Exit status: 0 done, 2 bad input, 3 stopped by a limit.";

/// Print or count everything that is derivable over a problem's terms
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("problems", |problems| problems.required_unless_present("facts")))]
pub(crate) struct Arguments {
    #[command(flatten)]
    run: Run,
    /// Print only how many facts each predicate has
    #[arg(long)]
    count: bool,
    /// Write long terms out each time, instead of naming them
    #[arg(long, conflicts_with = "count")]
    no_abbreviations: bool,
    /// Print a JSON object for each fact, or one for the counts
    #[arg(long)]
    json: bool,
    /// Write a table for each predicate, without a header, and print the counts
    #[arg(
        long,
        value_name = "FORMAT",
        requires = "output",
        conflicts_with = "no_abbreviations"
    )]
    to: Option<Format>,
    /// The directory for the tables, which is made if need be
    #[arg(short, long, value_name = "DIR", requires = "to")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Csv,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    if let Some(directory) = &arguments.output {
        table_output::check_directory(directory, arguments.run.tables.directories())?;
    }
    let started = arguments.run.start(&[])?;
    let warnings = started.problem.unknown_predicates(started.rules);
    warnings.iter().for_each(console::diagnose);
    let extension = Stored::beside(&arguments.run.rules).and_then(|stored| stored.extension(started.rules));
    let posed = extension
        .map(|extension| extension.pose_compact(started.problem))
        .transpose()?;
    let closure = match &posed {
        Some(posed) => posed.closure(&started.options)?,
        None => started.problem.closure(started.rules, &started.options)?,
    };
    if let Some((Format::Csv, directory)) = arguments.to.zip(arguments.output.as_deref()) {
        write_tables(&closure, directory, &arguments.run, started.rules)?;
    }
    match (arguments.count || arguments.to.is_some(), arguments.json) {
        (true, true) => console::json(&json::Counts::new(&closure))?,
        (true, false) => console::stream(|out| text::write_counts(&closure, out))?,
        (false, true) => console::stream(|out| write_objects(&closure, !arguments.no_abbreviations, out))?,
        (false, false) => console::stream(|out| text::write_facts(&closure, !arguments.no_abbreviations, out))?,
    }
    // As with the inputs, freeing it would only delay the exit.
    std::mem::forget(closure);
    Ok(Status::Done)
}

fn write_tables(closure: &Closure<'_>, directory: &Path, run: &Run, rules: &Rules) -> Result<(), Failure> {
    let read_tables = run.tables.paths()?;
    let mut inputs = Vec::from_iter(run.inputs());
    inputs.extend(read_tables.iter().map(PathBuf::as_path));
    inputs.extend(rules.source().included().into_iter().map(Path::new));
    table_output::write(directory, &tables::write(closure), &inputs)
}

fn write_objects(closure: &Closure<'_>, abbreviate: bool, out: &mut dyn Write) -> io::Result<()> {
    let (abbreviations, mut facts) = closure.written(abbreviate);
    abbreviations
        .iter()
        .try_for_each(|each| console::write_json(each, out))?;
    facts.try_for_each(|fact| console::write_json(&json::Fact::new(fact), out))
}
