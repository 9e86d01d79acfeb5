//! `closure --to csv`.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use fastrand::Rng;
use hornlocal::tables::{self, FirstRow};
use hornlocal::{EngineOptions, Printer, Problem, Rules, Source, closure};
use hornlocal_tests::{Workspace, rounds};

const WRITE: &str = "hornlocal closure r.rules p.problem --to csv -o out";

fn paths(problem: &str) -> Workspace {
    let workspace = Workspace::default();
    workspace.write(
        "r.rules",
        "path(X, Y) :- edge(X, Y).  path(X, Z) :- path(X, Y), edge(Y, Z).",
    );
    workspace.write("p.problem", problem);
    workspace
}

/// The name and the text of each entry of `out`.
fn written(workspace: &Workspace) -> BTreeMap<String, String> {
    let entries = fs::read_dir(workspace.path("out")).unwrap().map(Result::unwrap);
    let file = |entry: fs::DirEntry| {
        (
            entry.file_name().into_string().unwrap(),
            fs::read_to_string(entry.path()).unwrap(),
        )
    };
    entries.map(file).collect()
}

/// Writes the closure of `problem`, and asserts that the tables read back as its facts.
#[track_caller]
fn round_trip(rules: &str, problem: &str) -> BTreeMap<String, String> {
    let rules = Rules::parse(Source::new("r.rules", rules)).unwrap();
    let original = Problem::parse(Source::new("p.problem", problem), &rules).unwrap();
    let files = tables::write(&closure(&rules, &original, &EngineOptions::default()).unwrap());

    let read = |(name, text): (&String, &String)| {
        let table = Source::decode(name, text.clone().into_bytes());
        tables::read(&table, &rules, FirstRow::Fact).unwrap().facts
    };
    let again = Source::joined(&Vec::from_iter(files.iter().map(read))).unwrap();
    let again = Problem::parse(again, &rules).unwrap();
    let facts = |problem: &Problem| {
        let printer = Printer::new(problem.terms(), rules.operators());
        BTreeSet::from_iter(problem.facts().iter().map(|&fact| printer.term(fact)))
    };
    assert_eq!(facts(&again), facts(&original), "{files:#?}");
    files
}

#[test]
fn each_kind_of_term_has_its_cell() {
    for (term, cell) in [
        ("'Ann Lee'", "Ann Lee"),
        ("-7", "-7"),
        ("2.5e-9", "2.5e-9"),
        ("'007'", "007"),
        ("'7'", "`'7'`"),
        ("''", "`''`"),
        ("' a'", "`' a'`"),
        ("[]", "[]"),
        ("'a;b'", "\"a;b\""),
        (r"'a\nb'", "\"a\nb\""),
        ("'sep=|'", "`'sep=|'`"),
        (r#"'"sep=|'"#, r#""""sep=|""#),
        ("\"text\"", "\"`\"\"text\"\"`\""),
        ("f(a, [b])", "\"`f(a, [b])`\""),
        ("a ⊑ b", "`a ⊑ b`"),
        ("- a", "`- a`"),
        ("'=SUM(A1)'", "'=SUM(A1)"),
        ("'+44 20'", "'+44 20"),
        ("'-7'", "'-7"),
        ("'@ann'", "'@ann"),
        (r"'\t=1'", r"`'\x9\=1'`"),
        (r"'\'=1'", r"`'\'=1'`"),
    ] {
        let files = round_trip(":- op(700, xfx, ⊑).", &format!("p({term})."));
        assert_eq!(files["p.csv"], format!("{cell}\n"));
    }
}

#[test]
fn random_text_reads_back_and_starts_no_formula() {
    const PIECES: &str = "a|B|é|e\u{301}|\u{303}|0|7|-|-0.0|1.5|e|.|=|+|@|＝|'|\"|`|,|;|\\|(|)|[]|{}|%|/*|*/| |\t|\n|\r|\0|\u{a0}|\
        \u{200b}|\u{feff}|\u{fffd}|\u{2028}|sep=|mod|dynamic|end_of_file|:-|!|()|_";
    let pieces = Vec::from_iter(PIECES.split('|').chain(["|"]));
    for seed in 0..rounds(1500, 50_000) {
        let rng = &mut Rng::with_seed(seed);
        let mut term = || {
            let text = String::from_iter((0..rng.u32(..4)).map(|_| pieces[rng.u32(..pieces.len() as u32) as usize]));
            let escaped = String::from_iter(text.chars().map(|c| format!("\\x{:x}\\", u32::from(c))));
            match rng.u32(..8) {
                _ if text == "[]" || text == "-0.0" => text,
                0 => format!("\"{escaped}\""),
                1 => format!("f('{escaped}')"),
                _ => format!("'{escaped}'"),
            }
        };
        let [a, b, c, d, e] = [(); 5].map(|()| term());
        let files = round_trip("", &format!("one({a}).  two({b}, {c}).  two({d}, {e})."));
        let row = &files["one.csv"];
        let cell = row.strip_prefix('"').unwrap_or(row).trim_start();
        let is_number = cell.trim().parse::<f64>().is_ok();
        assert!(is_number || !cell.starts_with(['=', '+', '-', '@', '＝']), "{cell}");
    }
}

#[test]
fn any_predicate_gets_a_safe_file_of_its_own() {
    let problem = "a <= b.  p.  p(a).  p(a, b).  'P'(c).  '../up'(a).  '.hidden'(a).  'v.2'(a).  ''(a).  '%41'(a).
        con(a).  'Big'(a).  größe(a).  'a b'(a).  ready.";
    let files = round_trip("X <= Y :- X <= Y, p(X), never.", problem);
    let expected = "%.csv %2541.csv %2E%2E%2Fup.csv %2Ehidden.csv %3C%3D.csv %50.csv %63on.csv Big.csv a%20b.csv größe.csv \
        never.0.csv p.0.csv p.1.csv p.2.csv ready.0.csv v%2E2.csv";
    assert_eq!(Vec::from_iter(files.keys().cloned()).join(" "), expected);
    assert_eq!([&files["ready.0.csv"], &files["never.0.csv"]], ["()\n", ""]);
}

#[test]
fn its_own_tables_are_read_back_without_a_flag_and_despite_one() {
    let workspace = paths("edge(from, to).");
    workspace.run(WRITE).exits(0).says("path/2: 1");
    for flag in ["", "--header"] {
        let outcome = workspace.run(&format!("hornlocal closure r.rules --facts out {flag}"));
        assert_eq!(
            (&*outcome.stdout, &*outcome.stderr),
            ("edge(from, to).\npath(from, to).\n", "")
        );
    }
    workspace.write("out/edge.csv", "from,to\na,b\n");
    let edited = workspace.run("hornlocal closure r.rules --facts out");
    edited.exits(2).says("looks like a header");
}

#[test]
fn a_second_run_replaces_only_what_the_first_wrote() {
    let workspace = paths("edge(a, b).  extra(a).");
    workspace.write("out/notes.md", "mine").run(WRITE).exits(0);
    workspace.write("p.problem", "edge(c, d).");
    workspace
        .run(WRITE)
        .exits(0)
        .says("out/extra.csv is no part of this closure");
    let files = written(&workspace);
    let names = Vec::from_iter(files.keys().cloned()).join(" ");
    assert_eq!(names, ".hornlocal-tables edge.csv extra.csv notes.md path.csv");
    assert_eq!([&files["path.csv"], &files["notes.md"]], ["c,d\n", "mine"]);

    workspace
        .write("out/path.csv", "c,d\nmy,edit\n")
        .write("p.problem", "edge(e, f).");
    let before = written(&workspace);
    workspace.run(WRITE).exits(2).says("out/path.csv exists");
    assert_eq!(written(&workspace), before);
}

#[test]
fn inputs_and_other_peoples_files_are_never_replaced() {
    let workspace = paths("edge(a, b).");
    workspace.write("theirs/edge.csv", "c,d\n").run(WRITE).exits(0);
    let before = written(&workspace);
    for (arguments, message) in [
        ("-o theirs", "theirs/edge.csv exists"),
        ("-o r.rules", "r.rules is not a directory"),
        ("-o -", "standard output cannot hold a directory"),
        ("--facts out -o ./out/", "holds the tables that are read"),
        ("--facts out/edge.csv -o out", "would overwrite the input out/edge.csv"),
        ("", "--output"),
    ] {
        let outcome = workspace.run(&format!("hornlocal closure r.rules p.problem --to csv {arguments}"));
        outcome.exits(2).says(message);
    }
    assert_eq!(written(&workspace), before);
    assert_eq!(fs::read_dir(workspace.path("theirs")).unwrap().count(), 1);
    assert_eq!(workspace.read("theirs/edge.csv"), b"c,d\n");
}

#[test]
fn a_table_that_cannot_be_written_leaves_everything_as_it_was() {
    let unwritable = format!("edge(c, d).  {}(a).", "z".repeat(300));
    let workspace = paths(&unwritable);
    workspace.run(&format!("{WRITE}/deeper")).exits(2).says("cannot write");
    assert!(!workspace.path("out").exists());

    workspace.write("p.problem", "edge(a, b).").run(WRITE).exits(0);
    let before = written(&workspace);
    workspace
        .write("p.problem", unwritable)
        .run(WRITE)
        .exits(2)
        .says("cannot write");
    assert_eq!(written(&workspace), before);
}

#[test]
fn the_helpers_of_an_extension_get_no_table() {
    let workspace = paths("at(a, []).  push(a, g, b).  pop(b, g, c).");
    let rules = "at(Q, [G|S]) :- at(P, S), push(P, G, Q).  at(Q, S) :- at(P, [G|S]), pop(P, G, Q).";
    workspace
        .write("r.rules", rules)
        .run("hornlocal repair r.rules")
        .exits(0);
    workspace.run(WRITE).exits(0);
    let files = written(&workspace);
    assert_eq!(
        Vec::from_iter(files.keys()),
        [".hornlocal-tables", "at.csv", "pop.csv", "push.csv"]
    );
    assert_eq!(
        BTreeSet::from_iter(files["at.csv"].lines()),
        BTreeSet::from(["a,[]", "c,[]"])
    );
}
