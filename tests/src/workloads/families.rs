//! Problems with nested terms for the rules that the engine was tuned for.

use std::collections::HashSet;
use std::fmt::Write;
use std::process::Command;

use fastrand::Rng;

use super::text::pick;
use crate::{repository, shared};

/// A rule set with a way to make problems for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Random joins and meets, with a few inequalities between them.
    Lattice,
    /// Random terms, with enough equations that most fall into one class.
    Equality,
    /// One long sum of products.
    Grammar,
    /// Random messages, of which a tenth are known.
    Intruder,
    /// Paths in a random graph, each with the product of its edges' labels in a group. No rule has a fast path.
    Paths,
}

/// The rules of [`Family::Paths`].
const PATHS: &str = "\
path(X, A, Y) :- edge(X, A, Y).
path(X, C, Z) :- path(X, A, Y), edge(Y, B, Z), times(A, B, C).
";
/// The order of their group.
const LABELS: usize = 6;

impl Family {
    /// All of them.
    pub const ALL: [Self; 5] = [
        Self::Lattice,
        Self::Equality,
        Self::Grammar,
        Self::Intruder,
        Self::Paths,
    ];

    /// Its name, which but for `paths` is that of a file of the corpus.
    pub fn name(self) -> &'static str {
        match self {
            Self::Lattice => "lattice",
            Self::Equality => "equality",
            Self::Grammar => "grammar-ambiguous",
            Self::Intruder => "intruder",
            Self::Paths => "paths",
        }
    }

    /// The text of its rules.
    pub fn rules(self) -> String {
        let file = repository().join(format!("tests/corpus/{}.rules", self.name()));
        if self == Self::Paths {
            PATHS.into()
        } else {
            std::fs::read_to_string(file).expect("the corpus has the rules")
        }
    }

    /// The text of a problem with about `size` terms.
    pub fn problem(self, size: usize, seed: u64) -> String {
        let (rng, mut text) = (&mut Rng::with_seed(seed), String::new());
        let mut line = |line: std::fmt::Arguments<'_>| writeln!(text, "{line}.").expect("a string takes any text");
        match self {
            Self::Lattice | Self::Equality => {
                let (shapes, symbol, pairs) = match self {
                    Self::Lattice => (["(# \\/ #)", "(# /\\ #)"], "<=", size / 4),
                    _ => (["f(#)", "g(#, #)"], "=", size * 5 / 8),
                };
                let terms = terms(rng, size, &shapes);
                terms
                    .iter()
                    .for_each(|term| line(format_args!("{term} {symbol} {term}")));
                for mark in std::iter::repeat_n("", pairs).chain(["?- "; 8]) {
                    line(format_args!(
                        "{mark}{} {symbol} {}",
                        pick(rng, &terms),
                        pick(rng, &terms)
                    ));
                }
            }
            Self::Grammar => {
                let rest = String::from_iter((0..size / 2).map(|_| *pick(rng, &[", plus, n", ", times, n"])));
                line(format_args!("?- parses([n{rest}])"));
            }
            Self::Intruder => {
                let terms = terms(rng, size, &["pair(#, #)", "enc(#, #)", "hash(#)"]);
                for term in &terms {
                    match rng.u32(..10) {
                        0 => line(format_args!("knows({term})")),
                        _ => line(format_args!("knows(hash({term}))")),
                    }
                }
                (0..8).for_each(|_| line(format_args!("?- knows({})", pick(rng, &terms))));
            }
            Self::Paths => {
                for (a, b) in (0..LABELS).flat_map(|a| (0..LABELS).map(move |b| (a, b))) {
                    line(format_args!("times(l{a}, l{b}, l{})", (a + b) % LABELS));
                }
                for mark in std::iter::repeat_n("edge", size * 3 / 2).chain(["?- path"; 8]) {
                    let [from, label, to] = [size, LABELS, size].map(|end| rng.u32(..end as u32));
                    line(format_args!("{mark}(v{from}, l{label}, v{to})"));
                }
            }
        }
        text
    }
}

/// The GALEN ontology as a problem for `description-logic-el.rules`, if it lies beside the checkout.
pub fn galen() -> Option<String> {
    let file = Some(shared().join("workloads/galen.problem.gz")).filter(|file| file.exists())?;
    let output = Command::new("gzip").arg("-dc").arg(file).output().expect("gzip runs");
    assert!(output.status.success(), "the ontology cannot be unpacked");
    Some(String::from_utf8(output.stdout).expect("the ontology is UTF-8"))
}

/// Distinct terms: an eighth are constants, and the rest lie in three layers above them. `#` is a hole in a shape.
fn terms(rng: &mut Rng, size: usize, shapes: &[&str]) -> Vec<String> {
    let mut terms = Vec::from_iter((0..(size / 8).max(4)).map(|index| format!("a{index}")));
    let mut seen = HashSet::new();
    for layer_end in [size * 3 / 8, size * 3 / 4, size] {
        let below = terms.len();
        while terms.len() < layer_end {
            let mut pieces = pick(rng, shapes).split('#');
            let start = pieces.next().unwrap_or_default().to_owned();
            let term = pieces.fold(start, |term, piece| term + pick(rng, &terms[..below]).as_str() + piece);
            terms.extend(seen.insert(term.clone()).then_some(term));
        }
    }
    terms
}
