//! From a source to a problem whose facts are rows.

use std::ops::ControlFlow;

use hornlocal_spec::{Diagnostic, Problem, ProblemReader, Rules, Source};

use super::batch::Batch;
use super::chunks::chunks;
use super::cursor::EDITION;
use super::intake::{Harvest, Intake};
use super::numbering::Numbering;
use super::pipeline::in_order;
use super::scan::scan;
use crate::model::Facts;

/// Scanning starts again when a problem has changed the operators, but only so many times.
const MOST_STARTS: usize = 256;

/// How the work is shared. The result does not depend on it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Division {
    pub(super) chunk_bytes: usize,
    pub(super) threads: usize,
}

/// The problem without the facts that the trusted reader was spared, and all the facts. Their arguments are in the order
/// that [`Problem::parse`] gives them.
pub(super) fn read(source: &Source, rules: &Rules, division: Division) -> Result<(Problem, Facts), Diagnostic> {
    let mut harvest = Harvest::default();
    loop {
        let outline = Problem::parse_with(source.clone(), rules, |reader| {
            let starts = if rules.edition() == EDITION { MOST_STARTS } else { 0 };
            take_all(reader, &mut harvest, starts, division)
        })?;
        note_functions(&outline, &mut harvest);
        if harvest.functions.is_disjoint(&harvest.unstored) {
            return Ok((outline, harvest.facts));
        }
        // A fact may be an argument too, and its place among the terms is then where it was first written. The second
        // reading knows all the functions from the start, and so is the last.
        harvest = Harvest {
            functions: harvest.functions,
            ..Harvest::default()
        };
    }
}

fn take_all(
    reader: &mut ProblemReader<'_>,
    harvest: &mut Harvest,
    starts: usize,
    division: Division,
) -> Result<(), Diagnostic> {
    let source = reader.source();
    let mut intake = Intake::new(reader, harvest);
    let numbering = Numbering::new();
    for _ in 0..starts {
        let operators = intake.reader.operators().clone();
        let chunks = chunks(source.text(), intake.offset, division.chunk_bytes);
        let prepare = |index: usize, batch: &mut _| {
            scan(source, chunks[index].clone(), &operators, batch);
            numbering.number(batch);
        };
        let finish = |batch: &Batch<'_>| match intake.take(batch) {
            Ok(()) if !intake.is_stale() => ControlFlow::Continue(()),
            outcome => ControlFlow::Break(outcome),
        };
        match in_order(chunks.len(), division.threads, prepare, finish) {
            ControlFlow::Continue(()) => break,
            ControlFlow::Break(outcome) => outcome?,
        }
        intake.refresh();
    }
    intake.finish()
}

/// Adds the function symbols of the sentences that the trusted reader has read.
fn note_functions(outline: &Problem, harvest: &mut Harvest) {
    if harvest.unstored.is_empty() {
        return;
    }
    let terms = outline.terms();
    let asked = outline.goals().iter().flat_map(|goal| &goal.atoms);
    let arguments = outline
        .facts()
        .iter()
        .chain(asked)
        .flat_map(|&atom| terms.arguments(atom));
    let compounds = arguments.copied().filter(|&term| !terms.arguments(term).is_empty());
    let symbols = terms
        .subterms(compounds)
        .into_iter()
        .filter_map(|term| terms.functor(term));
    harvest
        .functions
        .extend(symbols.filter(|symbol| harvest.unstored.contains(symbol)));
}
