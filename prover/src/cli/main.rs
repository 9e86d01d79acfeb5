//! The `hornlocal` command. Each subcommand has a module with its arguments and a `run` function.

mod apart;
mod classify;
mod closure;
mod console;
mod construct;
mod explain;
mod export;
mod facts;
mod files;
mod import;
mod keeping;
#[cfg(unix)]
mod large_file;
mod limits;
mod manifest;
mod overwrite;
mod pack;
mod prove;
mod query;
mod repair;
mod running;
mod searching;
mod stored;
mod table_input;
mod table_output;
mod unpack;
mod watchdog;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::console::{Failure, Status};

/// Proves that Horn rules are local, repairs them, and runs them as a certified decision procedure.
#[derive(Parser)]
#[command(name = "hornlocal", version, arg_required_else_help = true, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Show what the search and the engine are doing; twice for more
    #[arg(short, long, global = true, action = clap::ArgAction::Count)]
    verbose: u8,
}

const EXAMPLES: &str = "\
Examples:
  hornlocal prove lattice.rules                 prove locality, and write lattice.cert
  hornlocal query lattice.rules join.problem    answer the problem's questions
  hornlocal repair galois.rules -o fixed.rules  add rules until the set is local
  hornlocal-check lattice.rules                 verify the certificate

A file named - is standard input.";

#[derive(Subcommand)]
enum Command {
    Prove(prove::Arguments),
    Repair(repair::Arguments),
    Classify(classify::Arguments),
    Explain(explain::Arguments),
    Query(query::Arguments),
    Closure(closure::Arguments),
    Facts(facts::Arguments),
    Construct(construct::Arguments),
    Import(import::Arguments),
    Export(export::Arguments),
    Pack(pack::Arguments),
    Unpack(unpack::Arguments),
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  hornlocal completions bash > ~/.local/share/bash-completion/completions/hornlocal"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

fn run(command: Command) -> Result<Status, Failure> {
    match command {
        Command::Prove(arguments) => prove::run(&arguments),
        Command::Repair(arguments) => repair::run(&arguments),
        Command::Classify(arguments) => classify::run(&arguments),
        Command::Explain(arguments) => explain::run(&arguments),
        Command::Query(arguments) => query::run(&arguments),
        Command::Closure(arguments) => closure::run(&arguments),
        Command::Facts(arguments) => facts::run(&arguments),
        Command::Construct(arguments) => construct::run(arguments),
        Command::Import(arguments) => import::run(arguments),
        Command::Export(arguments) => export::run(arguments),
        Command::Pack(arguments) => pack::run(arguments),
        Command::Unpack(arguments) => unpack::run(arguments),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "hornlocal", &mut script);
            console::print(&String::from_utf8_lossy(&script)).map(|()| Status::Done)
        }
    }
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    console::log(arguments.verbose);
    let status = run(arguments.command).unwrap_or_else(|failure| {
        failure.report();
        failure.status()
    });
    ExitCode::from(status as u8)
}
