//! The checker that is extracted from the Coq proof agrees with the Rust kernel. `mutants` compares them too.

use std::fs;
use std::path::{Path, PathBuf};

use hornlocal::{Certificate, Method, Problem, Repair, Rules, Source, prove, query, repair};
use hornlocal_certs::{Archive, Claim, Locality, Term};
use hornlocal_tests::{
    Agreement, MAX_STEPS, Workspace, assert_both_accept, cargo, corpus, hand_over, prove_options, query_options,
    repository, verified_checker,
};

const HAND_OVER: &str = env!("CARGO_BIN_EXE_hornlocal-hand-over");
const LIBRARIES: [&str; 2] = ["certs/library", "certs/theorems"];

/// The files of a directory that have this extension. There must be some.
fn files(directory: impl AsRef<Path>, extension: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(repository().join(directory)).unwrap();
    let mut paths = Vec::from_iter(entries.map(|entry| entry.unwrap().path()));
    paths.retain(|path| path.extension().is_some_and(|found| found == extension));
    paths.sort();
    assert!(!paths.is_empty());
    paths
}

fn certificate(path: &Path) -> Certificate {
    Certificate::decode(&fs::read(path).unwrap()).unwrap()
}

fn source(path: &Path) -> Source {
    Source::new(path.display().to_string(), fs::read_to_string(path).unwrap())
}

#[test]
#[ignore = "runs Coq and OCaml"]
fn external_both_accept_the_library_and_the_answers_to_its_problems() {
    let paths = LIBRARIES.map(|directory| files(directory, "cert")).concat();
    for path in &paths {
        assert_both_accept(&certificate(path), &path.display().to_string());

        let rules = Rules::parse(source(&path.with_extension("rules"))).unwrap();
        let problem = Problem::parse(source(&path.with_extension("problem")), &rules).unwrap();
        let mut options = query_options();
        (options.certify, options.locality) = (true, Some(certificate(path)));
        let answers = query(&rules, &problem, &options).unwrap().certificate.unwrap();
        assert_both_accept(&answers, problem.source().name());
    }
    println!("{} rule sets", paths.len());
}

#[test]
#[ignore = "runs Coq and OCaml"]
fn external_both_accept_the_golden_files_and_what_their_archives_hold() {
    let mut all = Vec::new();
    for version in ["tests/golden/v1", "tests/golden/v2"] {
        for path in files(version, "cert") {
            all.push((path.display().to_string(), certificate(&path)));
        }
        for path in files(version, "hla") {
            let mut entries = Archive::decode(&fs::read(&path).unwrap()).unwrap().entries;
            entries.retain(|entry| Certificate::has_magic(&entry.contents));
            assert!(!entries.is_empty());
            for entry in entries {
                let name = format!("{} in {}", entry.path, path.display());
                all.push((name, Certificate::decode(&entry.contents).unwrap()));
            }
        }
    }
    for (name, certificate) in &all {
        assert_both_accept(certificate, name);
    }
    println!("{} golden certificates", all.len());
}

#[test]
#[ignore = "runs Coq and OCaml"]
fn external_both_accept_the_verdicts_and_the_repairs_of_the_corpus() {
    let mut accepted = 0;
    for row in corpus() {
        let rules = Rules::parse(Source::new(row.file.as_str(), row.text)).unwrap();
        let mut settings = vec![(false, Method::Templates), (true, Method::Auto)];
        settings.extend(row.is_bounded.then_some((false, Method::Bounded)));
        for (strict, method) in settings {
            let mut options = prove_options(MAX_STEPS);
            (options.strict, options.method) = (strict, method);
            let verdict = prove(&rules, &options).unwrap();
            assert_both_accept(verdict.certificate().expect(&row.file), &row.file);
            accepted += 1;
        }
        if row.repair_rules.is_some() {
            let Repair::Repaired(repaired) = repair(&rules, &prove_options(MAX_STEPS)).unwrap() else {
                panic!("{} has a repair", row.file)
            };
            assert_both_accept(&repaired.certificate, &row.file);
            accepted += 1;
        }
    }
    println!("{accepted} certificates of the corpus");
}

/// Runs the tests of one `program` that pass the `filter`, and has them keep their certificates in `directory`.
fn keep_certificates(program: &str, filter: &[&str], directory: &Path) {
    let mut cargo = cargo();
    cargo
        .args(["test", "--quiet", "--workspace", "--test", program, "--"])
        .args(filter);
    let output = cargo.env("HORNLOCAL_KEEP", directory).output().unwrap();
    assert!(output.status.success(), "{output:?}");
}

#[test]
#[ignore = "runs Coq and OCaml"]
fn external_both_reject_every_forgery_and_accept_what_it_was_forged_from() {
    let mut agreement = Agreement::default();
    // The verified checker has no limits. It would take for ever over terms whose tree form is exponential.
    for (program, filter) in [("checker", &["--skip", "limits::"][..]), ("engine", &["forgeries::"])] {
        let kept = tempfile::tempdir().unwrap();
        keep_certificates(program, filter, kept.path());
        for path in files(kept.path(), "cert") {
            agreement.compare(&certificate(&path), &path.display().to_string());
        }
    }
    agreement.assert_is_telling();
}

#[test]
#[ignore = "runs Coq and OCaml"]
fn external_the_two_programs_make_a_pipe_whose_status_is_the_verdict() {
    let (space, checker) = (Workspace::default(), verified_checker().display());
    let honest = certificate(&repository().join("certs/library/lattice.cert"));
    let mut forged = honest.clone();
    forged.rules += "X <= Y :- f(X) <= f(Y).";
    space
        .write("honest.cert", honest.encode())
        .write("forged.cert", forged.encode())
        .write("cut.cert", &honest.encode()[..50]);
    let run = |file: &str, filter: &str| space.shell(&format!("'{HAND_OVER}' {file} | {filter} | '{checker}'"));

    assert_eq!(run("honest.cert", "cat").exits(0).stdout, "local\n");
    assert_eq!(run("forged.cert", "cat").exits(1).says("is rejected").stdout, "");
    run("cut.cert", "cat").exits(2).says("damaged");
    for damage in [
        "head -n -1",
        "head -c -3",
        "sed s/Default/Lenient/",
        "sed /^Definition.c0/d",
    ] {
        run("honest.cert", damage).exits(2).says("this is no hand-over");
    }
}

fn evident(rules: &str, terms: Vec<Term>) -> Certificate {
    Certificate::new(rules.into(), false, vec![], terms, Claim::Local(Locality::Evident))
}

#[test]
fn the_hand_over_tells_symbols_apart_by_name_kind_and_arity() {
    let text = hand_over(&evident(":- input(p/2).\np(1) :- p('1', \"1\"), p(1).", vec![])).unwrap();
    let values = Vec::from_iter(text.lines().filter_map(|line| Some(line.split_once(" := ")?.1)));
    assert_eq!(values[..3], ["(App 0 []).", "(App 1 []).", "(App 2 [])."]);
    let numbers = Vec::from_iter(values[3].split("(Atom ").skip(1).map(|atom| &atom[..1]));
    assert_eq!(numbers, ["3", "4", "3"]);
    assert!(values[3].ends_with("(Some [4]) [] [])."), "{text}");
}

#[test]
fn the_hand_over_refuses_rules_that_do_not_parse_and_tables_that_describe_no_terms() {
    assert!(hand_over(&evident("p(a).", vec![])).is_ok());
    assert!(hand_over(&evident("p(a", vec![])).is_err());
    let dangling = evident("p(a).", vec![Term::Apply(0, vec![])]);
    assert_eq!(hand_over(&dangling).unwrap_err(), "there is no symbol 0");
}

#[test]
fn the_hand_over_takes_one_certificate() {
    let space = Workspace::default();
    space.shell(&format!("'{HAND_OVER}'")).exits(2).says("usage");
    space
        .shell(&format!("'{HAND_OVER}' none.cert"))
        .exits(1)
        .says("none.cert");
}
