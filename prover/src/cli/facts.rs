//! `hornlocal facts`

use std::path::PathBuf;

use hornlocal::{Problem, Source, escaped};

use crate::console::{self, Failure, Status};
use crate::table_input::TableInput;
use crate::{files, overwrite};

const EXAMPLES: &str = "\
Examples:
  hornlocal facts access.rules --facts staff/ --header                    see what each cell has become
  hornlocal facts access.rules --facts staff/ --header -o staff.problem   write the facts for the checker
  hornlocal query access.rules --facts staff/ --header --ask 'may(bob, plan)' -o bob.cert
  hornlocal-check access.rules --problem staff.problem --ask 'may(bob, plan)' --cert bob.cert";

/// Write tables as a problem file, which the checker can compare with a certificate
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, mut_arg("facts", |facts| facts.required(true)))]
pub(crate) struct Arguments {
    /// The rules file, which gives the predicates' arities and the operators
    rules: PathBuf,
    #[command(flatten)]
    tables: TableInput,
    /// Where to write the problem [default: standard output]
    #[arg(short, long, value_name = "PROBLEM")]
    output: Option<PathBuf>,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    if let Some(output) = &arguments.output {
        files::protect_inputs(output, [arguments.rules.as_path()])?;
        arguments.tables.protect(output)?;
    }
    let rules = files::read_rules(&arguments.rules)?;
    let tables = arguments.tables.read(&rules)?;
    let problem = Problem::parse(Source::joined(&tables)?, &rules)?;
    problem.warnings().iter().for_each(console::diagnose);
    hornlocal::unknown_predicates(&rules, &problem)
        .iter()
        .for_each(console::diagnose);

    let mut text = format!("{}\n", overwrite::TABLES_HEADING);
    for table in &tables {
        text += &format!("\n% {}\n", escaped(table.name()));
        text.extend(table.text().split_inclusive('\n').filter(|&line| line != "\n"));
    }
    match &arguments.output {
        Some(output) => files::write(output, text.as_bytes())?,
        None => console::print(&text)?,
    }
    Ok(Status::Done)
}
