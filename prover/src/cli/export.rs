//! `hornlocal export`

use std::path::PathBuf;

use clap::ValueEnum;
use hornlocal::{ClaimKind, Export, Problem, Rules, Source, Target, json};

use crate::console::{self, Failure, Status};
use crate::files;
use crate::limits::SearchLimits;
use crate::stored::Stored;
use crate::table_input::TableInput;

const EXAMPLES: &str = "\
Examples:
  hornlocal export lattice.rules lattice.problem --to clingo | clingo
  hornlocal export lattice.rules lattice.problem --to smtlib | z3 -in
  hornlocal export lattice.rules lattice.problem --to tptp --question 2 | eprover --auto -s
  hornlocal export lattice.rules --to souffle -o lattice.dl
  hornlocal export paths.rules --facts graph/ --header --to clingo

Rules that `repair` has certified are exported with their extension. Others that are not known to be local get a warning.
--timeout and --max-memory limit the search for a proof, which runs if there is no certificate beside them.";

/// Write rules, and a problem, as a terminating program for another engine
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// The rules file
    rules: PathBuf,
    /// A problem, whose facts and questions go into the program
    problem: Option<PathBuf>,
    #[command(flatten)]
    tables: TableInput,
    /// The language
    #[arg(long, value_name = "LANGUAGE")]
    to: Language,
    /// Where to write the program [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Ask only this question of the problem, counting from 1
    #[arg(long, value_name = "N", requires = "problem")]
    question: Option<usize>,
    #[command(flatten)]
    limits: SearchLimits,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Language {
    /// A rules file in which no rule introduces a term
    Superficial,
    /// A program for clingo or gringo
    Clingo,
    /// A program for Soufflé
    Souffle,
    /// An SMT-LIB script, with triggers under which E-matching is complete and stops
    Smtlib,
    /// The plain clauses, for a first-order prover
    Tptp,
}

impl From<Language> for Target {
    fn from(language: Language) -> Self {
        match language {
            Language::Superficial => Self::Superficial,
            Language::Clingo => Self::Clingo,
            Language::Souffle => Self::Souffle,
            Language::Smtlib => Self::Smtlib,
            Language::Tptp => Self::Tptp,
        }
    }
}

/// The tables and the problem file as one problem, if there are any. Its warnings are reported.
fn read_problem(arguments: &Arguments, rules: &Rules) -> Result<Option<Problem>, Failure> {
    let mut sources = arguments.tables.read(rules)?;
    sources.extend(arguments.problem.as_deref().map(files::read_source).transpose()?);
    if sources.is_empty() {
        return Ok(None);
    }
    let problem = Problem::parse(Source::joined(&sources)?, rules)?;
    problem.warnings().iter().for_each(console::diagnose);
    Ok(Some(problem))
}

pub(crate) fn run(arguments: Arguments) -> Result<Status, Failure> {
    let inputs = || {
        [arguments.rules.as_path()]
            .into_iter()
            .chain(arguments.problem.as_deref())
    };
    let certificate = files::certificate_beside(&arguments.rules);
    let output = arguments.output.as_deref().filter(|path| !files::is_standard(path));
    files::one_standard_input(inputs())?;
    output.map_or(Ok(()), |output| {
        arguments.tables.protect(output)?;
        files::protect_inputs(output, inputs().chain(certificate.as_deref()))
    })?;
    let watch = arguments.limits.watch(|_| String::new());
    let rules = files::read_rules(&arguments.rules)?;
    let problem = read_problem(&arguments, &rules)?;

    let stored = Stored::beside(&arguments.rules);
    let extension = stored.as_ref().and_then(|stored| stored.extension(&rules));
    let target = Target::from(arguments.to);
    let mut export = extension.as_ref().map_or(Export::new(&rules), Export::extended);
    if let Some(problem) = &problem {
        let count = problem.questions().len();
        export = export.problem(problem);
        match arguments.question {
            Some(number) if (1..=count).contains(&number) => export = export.only_question(number),
            Some(number) => {
                return Err(Failure::bad_input(format!(
                    "there is no question {number}: the problem has {count}"
                )));
            }
            None if target == Target::Tptp && count > 1 => console::note(&format!(
                "Warning: the conjecture is that all {count} questions hold; choose one with --question"
            )),
            None => {}
        }
    }
    let stored = stored.as_ref().map(|stored| &stored.certificate);
    let claim = match extension {
        Some(_) => Some(ClaimKind::Polynomial),
        None => hornlocal::locality_of(&rules, stored, arguments.limits.for_file(&arguments.rules, &watch)),
    };
    if !matches!(claim, Some(ClaimKind::Local | ClaimKind::Polynomial)) {
        let state = if claim.is_some() {
            "are not local"
        } else {
            "are not known to be local"
        };
        let cause = if target == Target::Tptp {
            "a prover may never stop and "
        } else {
            ""
        };
        let name = files::name(&arguments.rules);
        console::note(&format!(
            "Warning: the rules in {name} {state}, so {cause}answers may be missed"
        ));
    }

    for warning in export.warnings(target) {
        console::note(&format!("Warning: {warning}"));
    }
    let program = export.to(target);
    match output {
        Some(path) => files::write(path, program.as_bytes())?,
        None if arguments.json => {}
        None => console::print(&program)?,
    }
    if arguments.json {
        let language = arguments.to.to_possible_value().unwrap_or_default();
        let output = output.map(files::name);
        console::json(&json::Export::new(
            &rules,
            language.get_name(),
            claim,
            &program,
            output.as_deref(),
        ))?;
    }
    Ok(Status::Done)
}
