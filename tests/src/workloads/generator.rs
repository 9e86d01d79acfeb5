//! The workloads of `tests/workloads`, by name.

use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::{everyday, further, symbolic};
use crate::repository;

/// Appends a problem of some size to a text. It may repeat a line.
type Write = fn(&mut String, &mut Rng, u32);

/// A rule set with a way to make problems for it, one clause to a line.
#[derive(Clone, Copy, Debug)]
pub struct Generator {
    name: &'static str,
    write: Write,
}

const GENERATORS: [(&str, Write); 24] = [
    ("andersen-fields", everyday::andersen_fields),
    ("rdfs", everyday::rdfs),
    ("reading", everyday::reading),
    ("rounds", everyday::one_lap),
    ("rounds-laps", everyday::ten_laps),
    ("star", everyday::star),
    ("three-hops", everyday::three_hops),
    ("three-hops-reordered", everyday::three_hops),
    ("triangles", everyday::triangles),
    ("wide-join", everyday::wide_join),
    ("zanzibar", everyday::zanzibar),
    ("aliases", further::aliases),
    ("dependencies", further::dependencies),
    ("four-cycles", further::four_cycles),
    ("list-order", further::list_order),
    ("ontology", further::ontology),
    ("same-generation", further::same_generation),
    ("single-source", further::single_source),
    ("snowflake", further::snowflake),
    ("equal-constants", symbolic::equal_constants),
    ("grammar-json", symbolic::json),
    ("grammar-json-anchored", symbolic::json),
    ("lattice-cycle", symbolic::lattice_cycle),
    ("unification", symbolic::unification),
];

impl Generator {
    /// The generator with this name.
    ///
    /// # Panics
    ///
    /// If there is none.
    pub fn named(name: &str) -> Self {
        let found = GENERATORS.into_iter().find(|&(each, _)| each == name);
        let (name, write) = found.unwrap_or_else(|| panic!("there is no workload {name}"));
        Self { name, write }
    }

    /// The text of its rules.
    pub fn rules(self) -> String {
        let file = match self.name {
            "equal-constants" => "tests/corpus/equality.rules".to_owned(),
            "lattice-cycle" => "tests/corpus/lattice.rules".to_owned(),
            "grammar-json" => "certs/library/grammar-json.rules".to_owned(),
            "rounds-laps" => "tests/workloads/rounds.rules".to_owned(),
            name => format!("tests/workloads/{name}.rules"),
        };
        std::fs::read_to_string(repository().join(file)).expect("the repository has the rules")
    }

    /// The text of a problem. No fact is written twice, since Ascent would count it twice.
    pub fn problem(self, size: usize, seed: u64) -> String {
        let size = u32::try_from(size).expect("the size fits in 32 bits");
        let mut text = String::new();
        (self.write)(&mut text, &mut Rng::with_seed(seed), size);

        let mut seen = FxHashSet::default();
        seen.reserve(text.lines().count());
        text.split_inclusive('\n').filter(|&line| seen.insert(line)).collect()
    }
}
