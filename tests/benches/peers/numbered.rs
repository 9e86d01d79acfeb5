//! The workloads with nested terms, as text for hornlocal and as numbered tables for the peers.

use std::collections::BTreeSet;
use std::fs;

use hornlocal::{Problem, Rules, Source};
use hornlocal_spec::{Printer, Symbol, Term, TermId, Terms};
use hornlocal_tests::{Family, galen, repository};

use crate::setup::{Files, PROBLEM, RULES, SEED, Setup};

/// Where the rows of a peer's table come from.
#[derive(Clone, Copy)]
enum Rows {
    Terms,
    /// Each term with this symbol, then its arguments.
    Function(&'static str, usize),
    /// The given facts of this predicate.
    Given(&'static str, usize),
}

pub(crate) struct Workload {
    pub(crate) name: &'static str,
    /// `None` for GALEN, whose size is a number of disjoint copies.
    family: Option<Family>,
    pub(crate) size: usize,
    tables: &'static [(&'static str, Rows)],
    /// The peers' name for each relation that is counted, and ours.
    pub(crate) counted: &'static [(&'static str, &'static str)],
    pub(crate) ascent_variants: &'static [&'static str],
    /// The peers that are far from the fastest, and get the short timeout.
    pub(crate) slow_peers: &'static [&'static str],
    /// The sizes at which growth is measured.
    pub(crate) larger: &'static [usize],
    /// The one of those at which Ascent runs too. On most workloads it would take many minutes.
    pub(crate) grows_with_ascent: Option<usize>,
}

pub(crate) const WORKLOADS: [Workload; 6] = {
    use Rows::{Function, Given, Terms};
    [
        Workload {
            name: "lattice",
            family: Some(Family::Lattice),
            size: 1000,
            tables: &[
                ("term", Terms),
                ("given", Given("<=", 2)),
                ("join", Function("\\/", 2)),
                ("meet", Function("/\\", 2)),
            ],
            counted: &[("le", "<=/2")],
            ascent_variants: &["serial", "parallel", "special"],
            slow_peers: &["Ascent, serial", "Ascent, parallel", "Soufflé", "gringo"],
            larger: &[10_000],
            grows_with_ascent: None,
        },
        Workload {
            name: "equality",
            family: Some(Family::Equality),
            size: 2000,
            tables: &[
                ("term", Terms),
                ("given", Given("=", 2)),
                ("f", Function("f", 1)),
                ("g", Function("g", 2)),
            ],
            counted: &[("eq", "=/2")],
            ascent_variants: &["special"],
            slow_peers: &["gringo"],
            larger: &[20_000, 100_000, 1_000_000],
            grows_with_ascent: None,
        },
        Workload {
            name: "grammar-ambiguous",
            family: Some(Family::Grammar),
            size: 1001,
            tables: &[
                ("cons", Function(".", 2)),
                ("nil_list", Function("[]", 0)),
                ("n", Function("n", 0)),
                ("plus", Function("plus", 0)),
                ("times", Function("times", 0)),
            ],
            counted: &[("e", "e/2"), ("parses", "parses/1")],
            ascent_variants: &["serial", "parallel"],
            slow_peers: &["gringo"],
            larger: &[10_001],
            grows_with_ascent: None,
        },
        Workload {
            name: "galen",
            family: None,
            size: 1,
            tables: &[
                ("term", Terms),
                ("top", Function("top", 0)),
                ("sub_given", Given("sub", 2)),
                ("subrole", Given("subrole", 2)),
                ("and", Function("and", 2)),
                ("some", Function("some", 2)),
            ],
            counted: &[("sub", "sub/2"), ("subrole", "subrole/2")],
            ascent_variants: &["serial", "parallel", "special"],
            slow_peers: &["Ascent, special", "gringo"],
            larger: &[10],
            grows_with_ascent: None,
        },
        Workload {
            name: "intruder",
            family: Some(Family::Intruder),
            size: 300_000,
            tables: &[
                ("knows_given", Given("knows", 1)),
                ("pair", Function("pair", 2)),
                ("enc", Function("enc", 2)),
                ("hash", Function("hash", 1)),
            ],
            counted: &[("knows", "knows/1")],
            ascent_variants: &["serial", "parallel"],
            slow_peers: &["gringo"],
            larger: &[3_000_000],
            grows_with_ascent: Some(3_000_000),
        },
        Workload {
            name: "paths",
            family: Some(Family::Paths),
            size: 1000,
            tables: &[("edge", Given("edge", 3)), ("times", Given("times", 3))],
            counted: &[("path", "path/3")],
            ascent_variants: &["serial", "parallel"],
            slow_peers: &["gringo"],
            larger: &[3000],
            grows_with_ascent: None,
        },
    ]
};

impl Workload {
    pub(crate) fn rules(&self) -> String {
        self.family.map_or_else(galen_rules, Family::rules)
    }

    /// GALEN is not generated, and cannot be made smaller.
    pub(crate) fn scaled(&self, size: usize, setup: &Setup) -> usize {
        self.family.map_or(size, |_| setup.scaled(size))
    }

    /// `None` if the workload is GALEN and that is not at hand.
    pub(crate) fn write(&self, size: usize) -> Option<Files> {
        match self.family {
            Some(family) => Some(Files::new(&family.rules(), family.problem(size, SEED))),
            None => galen_files(size),
        }
    }

    /// Writes each table as `NAME.facts`, and all of them as `facts.lp`. No row is repeated.
    pub(crate) fn flatten(&self, files: &Files) {
        let rules = Rules::parse(Source::new(RULES, self.rules())).unwrap();
        let problem = Problem::parse(Source::new(PROBLEM, files.problem.as_str()), &rules).unwrap();
        let (store, questions) = (
            problem.terms(),
            problem.questions().iter().map(|question| question.term),
        );
        let written = rules.rules().iter().flat_map(|rule| rule.atoms());
        let terms = store.ground_terms(written.chain(problem.facts().iter().copied()).chain(questions));
        let has = |term: TermId, name, arity| store.functor(term) == store.find_symbol(Symbol::name(name, arity));
        let mut program = String::new();
        for &(table, rows) in self.tables {
            let rows: BTreeSet<Vec<TermId>> = match rows {
                Rows::Terms => terms.iter().map(|&term| vec![term]).collect(),
                Rows::Function(name, arity) => {
                    let terms = terms.iter().filter(|&&term| has(term, name, arity));
                    terms.map(|&term| [&[term], store.arguments(term)].concat()).collect()
                }
                Rows::Given(name, arity) => {
                    let facts = problem.facts().iter().filter(|&&fact| has(fact, name, arity));
                    facts.map(|&fact| store.arguments(fact).to_vec()).collect()
                }
            };
            let mut text = String::new();
            for row in rows {
                let numbers = Vec::from_iter(row.iter().map(|term| terms.binary_search(term).unwrap().to_string()));
                text += &(numbers.join("\t") + "\n");
                program += &format!("{table}({}).\n", numbers.join(","));
            }
            files.add(&format!("{table}.facts"), &text);
        }
        files.add("facts.lp", &program);
    }
}

fn galen_rules() -> String {
    fs::read_to_string(repository().join("tests/corpus/description-logic-el.rules")).unwrap()
}

/// So many disjoint copies of GALEN, if it is at hand.
pub(crate) fn galen_files(count: usize) -> Option<Files> {
    let Some(ontology) = galen() else {
        eprintln!("galen is not beside the checkout, and is left out");
        return None;
    };
    let rules = Rules::parse(Source::new(RULES, galen_rules())).unwrap();
    Some(Files::new(rules.source().text(), copies(&rules, ontology, count)))
}

/// The facts of a problem, `count` times over. The copies share only the rules' constants.
fn copies(rules: &Rules, mut text: String, count: usize) -> String {
    let problem = Problem::parse(Source::new("original", text.as_str()), rules).unwrap();
    let store = problem.terms();
    for copy in 1..count {
        let (mut renamed, mut ids) = (Terms::default(), Vec::<TermId>::new());
        for id in store.ids() {
            ids.push(match store.get(id) {
                Term::Variable(number) => renamed.variable(number),
                Term::Apply(symbol, []) if rules.terms().find_symbol(store.symbol(symbol)).is_none() => {
                    renamed.build(&format!("{}_{copy}", store.symbol(symbol).name), &[])
                }
                Term::Apply(symbol, arguments) => renamed.build(
                    store.symbol(symbol).name,
                    &Vec::from_iter(arguments.iter().map(|each| ids[each.index()])),
                ),
            });
        }
        let printer = Printer::new(&renamed, rules.operators());
        text.extend(
            problem
                .facts()
                .iter()
                .map(|fact| printer.clause(ids[fact.index()], &[]) + "\n"),
        );
    }
    text
}
