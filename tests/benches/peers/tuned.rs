//! Times the closures over nested terms, beside Ascent, Soufflé and gringo on tables that are already numbered.

use std::collections::BTreeMap;

use hornlocal::{Rules, Source};

use crate::measure::{Contender, Effort, Measurement, race};
use crate::numbered::Workload;
use crate::peer::{build_ascent, build_souffle, is_installed, sources};
use crate::report::{Report, Table, digits, megabytes, processor, ratio, seconds};
use crate::results::{expect_same, json, our_output, sizes};
use crate::setup::{Files, RULES, Setup};

pub(crate) fn run(workload: &Workload, setup: &Setup, report: &mut Report) -> Result<(), String> {
    let size = workload.scaled(workload.size, setup);
    let Some(files) = workload.write(size) else {
        return Ok(());
    };
    workload.flatten(&files);
    let mut contenders = vec![setup.closure()];
    contenders.extend(peers(workload, setup));
    let runs = compare(workload, &contenders, &files, Effort::USUAL)?;

    let (ours, label) = (&runs[0], format!("{} {size}", workload.name));
    for (index, (contender, run)) in contenders.iter().zip(&runs).enumerate() {
        let cells = [
            if index == 0 { label.clone() } else { String::new() },
            contender.name.clone(),
            seconds(run),
            processor(run),
            megabytes(run),
            ratio(run, run.seconds / ours.seconds),
            ratio(run, run.processor() / ours.processor()),
        ];
        report.row(Table::Tuned, &cells);
    }
    report.lead(Table::Tuned, &label, ours, fastest(&runs[1..]));

    if !setup.no_growth {
        grow(workload, &runs, setup, report)?;
    }
    Ok(())
}

/// The fastest of the runs that ended, or else the one that was given the most time.
fn fastest(runs: &[Measurement]) -> &Measurement {
    let by_time = |one: &&Measurement, other: &&Measurement| one.seconds.total_cmp(&other.seconds);
    let ended = runs.iter().filter(|run| run.has_ended()).min_by(by_time);
    ended.or(runs.iter().max_by(by_time)).expect("there is a peer")
}

/// The peers that are installed. The first is Ascent.
fn peers(workload: &Workload, setup: &Setup) -> Vec<Contender> {
    let name = workload.name;
    let mut peers = Vec::from_iter(workload.ascent_variants.iter().map(|each| ascent(name, each, setup)));
    if is_installed("souffle") {
        let threads = std::thread::available_parallelism().map_or(1, usize::from);
        peers.push(setup.peer("Soufflé", &[&build_souffle(name), &format!("-j{threads}")]));
    }
    if is_installed("gringo") {
        let program = sources().join(format!("gringo/{name}.lp"));
        peers.push(setup.peer("gringo", &[&"gringo", &"--text", &program, &"facts.lp"]));
    }
    for peer in &mut peers {
        if workload.slow_peers.contains(&peer.name.as_str()) {
            peer.timeout = setup.slow_timeout;
        }
    }
    peers
}

fn ascent(workload: &str, variant: &str, setup: &Setup) -> Contender {
    let program = build_ascent("hornlocal-peers");
    setup.peer(&format!("Ascent, {variant}"), &[&program, &workload, &variant, &"."])
}

/// Times the contenders, of which we are the first. Each peer that ends must have our counts.
fn compare(
    workload: &Workload,
    contenders: &[Contender],
    files: &Files,
    effort: Effort,
) -> Result<Vec<Measurement>, String> {
    let runs = race(contenders, files.directory(), effort)?;
    let result = json(our_output(&runs[0])?);
    let count = |predicate: &str| result["counts"][predicate].as_u64().expect("the predicate is counted");
    let expected = BTreeMap::from_iter(workload.counted.iter().map(|&(theirs, ours)| (theirs, count(ours))));
    for (peer, run) in contenders.iter().zip(&runs).skip(1) {
        if let Some(output) = &run.output {
            expect_same(&peer.name, &sizes(output), &expected)?;
        }
    }
    Ok(runs)
}

/// Each larger size is compared with the workload's own, where `small` has our run and then Ascent's.
fn grow(workload: &Workload, small: &[Measurement], setup: &Setup, report: &mut Report) -> Result<(), String> {
    let rules = Rules::parse(Source::new(RULES, workload.rules())).unwrap();
    let exponent = hornlocal::exponent(&rules);
    for &size in workload.larger {
        let has_peer = workload.grows_with_ascent == Some(size) && small[1].has_ended();
        let size = workload.scaled(size, setup);
        let files = workload.write(size).expect("the smaller size could be written");
        let mut contenders = vec![setup.closure()];
        if has_peer {
            workload.flatten(&files);
            contenders.push(ascent(workload.name, workload.ascent_variants[0], setup));
        }
        let large = compare(workload, &contenders, &files, Effort::BRIEF)?;

        let (label, ours, base) = (format!("{} {size}", workload.name), &large[0], &small[0]);
        if has_peer {
            report.growth(&label, [base, &small[1]], [ours, &large[1]]);
        }
        let more_terms = terms(ours)? / terms(base)?;
        let cells = [
            label,
            terms(ours)?.to_string(),
            seconds(ours),
            processor(ours),
            megabytes(ours),
            digits(more_terms),
            digits(ours.processor() / base.processor()),
            digits(ours.megabytes / base.megabytes),
            format!("{:.0} (n^{exponent})", more_terms.powi(exponent as i32)),
        ];
        report.row(Table::Bound, &cells);
    }
    Ok(())
}

fn terms(run: &Measurement) -> Result<f64, String> {
    Ok(json(our_output(run)?)["terms"].as_f64().expect("the terms are counted"))
}
