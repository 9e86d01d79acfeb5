//! Times hornlocal beside Ascent, z3, Soufflé and gringo, checks that their results agree, and prints the tables of
//! docs/benchmarks.md.

mod certified;
mod duel;
mod measure;
mod numbered;
mod peer;
mod report;
mod results;
mod setup;
mod smt;
mod tuned;

use std::collections::BTreeSet;
use std::process::ExitCode;

use clap::Parser;

use crate::certified::CERTIFIED;
use crate::duel::DUELS;
use crate::numbered::WORKLOADS;
use crate::report::{Report, Table};
use crate::setup::Setup;

const PARTS: [&str; 5] = ["everyday", "further", "symbolic", "tuned", "certified"];

#[derive(Parser)]
#[command(bin_name = "cargo bench -p hornlocal-tests --bench peers --")]
struct Arguments {
    /// The parts or workloads to run [default: all]
    #[arg(value_parser = choices())]
    workloads: Vec<String>,
    #[command(flatten)]
    setup: Setup,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

impl Arguments {
    fn includes(&self, part: &str, workload: &str) -> bool {
        self.workloads.is_empty() || self.workloads.iter().any(|each| each == part || each == workload)
    }
}

fn choices() -> Vec<&'static str> {
    let mut workloads = BTreeSet::from(DUELS.map(|duel| duel.name));
    workloads.extend(WORKLOADS.map(|workload| workload.name));
    workloads.extend(CERTIFIED.map(|certified| certified.name));
    PARTS.into_iter().chain(workloads).collect()
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let (setup, mut report) = (&arguments.setup, Report::default());
    let mut attempt = |part, workload, run: &dyn Fn(&mut Report) -> Result<(), String>| {
        if arguments.includes(part, workload)
            && let Err(error) = run(&mut report)
        {
            report.fail(workload, &error);
        }
    };
    for duel in &DUELS {
        let part = match duel.table {
            Table::Everyday => "everyday",
            Table::Further => "further",
            _ => "symbolic",
        };
        attempt(part, duel.name, &|report| duel.run(setup, report));
    }
    for workload in &WORKLOADS {
        attempt("tuned", workload.name, &|report| tuned::run(workload, setup, report));
    }
    for certified in &CERTIFIED {
        attempt("certified", certified.name, &|report| certified.run(setup, report));
    }
    report.print();
    ExitCode::from(u8::from(report.has_failed()))
}
