//! Everything that is derivable over a problem's terms.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;

use hornlocal_spec::{Operators, Printer, Problem, Rules, SymbolId, TermId, Terms};

use super::{EngineOptions, Model, RunError};
use crate::certificate::ExtendedProblem;
use crate::model::{Abbreviation, Abbreviator, Facts};
use crate::reading::CompactProblem;

/// The facts that rules derive from a problem without building any other term. The given facts are among them.
pub struct Closure<'a> {
    rules: &'a Rules,
    problem: &'a Problem,
    model: Model<'a>,
    /// The predicates that are shown.
    predicates: Vec<SymbolId>,
}

/// Computes the closure of `problem`, which was read with `rules`. The rules need not be local.
///
/// ```
/// use hornlocal::{EngineOptions, Problem, Rules, Source, closure};
///
/// let rules = Rules::parse(Source::new("order.rules", "X <= Z :- X <= Y, Y <= Z."))?;
/// let problem = Problem::parse(Source::new("chain.problem", "a <= b. b <= c."), &rules)?;
/// let closure = closure(&rules, &problem, &EngineOptions::default())?;
/// assert_eq!((closure.terms(), closure.counts()["<=/2"]), (3, 3));
/// assert_eq!(Vec::from_iter(closure.written(true).1), ["a <= b", "a <= c", "b <= c"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn closure<'a>(rules: &'a Rules, problem: &'a Problem, options: &EngineOptions) -> Result<Closure<'a>, RunError> {
    Closure::new(rules, problem, Cow::Owned(Facts::of(problem)), options, &[])
}

/// Computes the closure by way of a local extension. It has all that the original rules derive about the problem's terms,
/// whatever other terms that takes, and no fact of a helper. Its terms are those of [`ExtendedProblem::problem`].
pub fn extended_closure<'a>(posed: &'a ExtendedProblem, options: &EngineOptions) -> Result<Closure<'a>, RunError> {
    let (extension, problem) = (posed.extension(), posed.problem());
    let facts = Cow::Owned(Facts::of(problem));
    Closure::new(extension.final_set(), problem, facts, options, extension.helpers())
}

impl CompactProblem {
    /// The [`closure`] of this problem, which was read with `rules`. Its terms are those of [`Self::terms`].
    pub fn closure<'a>(&'a self, rules: &'a Rules, options: &EngineOptions) -> Result<Closure<'a>, RunError> {
        Closure::new(rules, &self.outline, Cow::Borrowed(&self.facts), options, &[])
    }
}

impl ExtendedProblem<CompactProblem> {
    /// The [`extended_closure`] of this problem.
    pub fn closure(&self, options: &EngineOptions) -> Result<Closure<'_>, RunError> {
        let (extension, problem) = (self.extension(), self.problem());
        let facts = Cow::Borrowed(&problem.facts);
        Closure::new(
            extension.final_set(),
            &problem.outline,
            facts,
            options,
            extension.helpers(),
        )
    }
}

impl<'a> Closure<'a> {
    /// The `facts` stand for those of the problem. The `hidden` predicates are in ascending order.
    fn new(
        rules: &'a Rules,
        problem: &'a Problem,
        facts: Cow<'a, Facts>,
        options: &EngineOptions,
        hidden: &[SymbolId],
    ) -> Result<Self, RunError> {
        let mut model = Model::new(rules, problem, facts, options, options.limits.start())?;
        let is_shown = |predicate: &SymbolId| hidden.binary_search(predicate).is_err();
        let predicates = Vec::from_iter(model.predicates().filter(is_shown));
        model.saturate(&predicates)?;
        Ok(Self {
            rules,
            problem,
            model,
            predicates,
        })
    }

    /// The number of the problem's terms.
    pub fn terms(&self) -> usize {
        self.model.terms().len()
    }

    /// The number of facts of each predicate of the rules or the problem, under `name/arity`.
    pub fn counts(&self) -> BTreeMap<String, u64> {
        self.predicates()
            .into_iter()
            .map(|(name, predicate)| (name, self.model.count(predicate)))
            .collect()
    }

    /// The store of its terms, and the operators with which they are written.
    pub(crate) fn notation(&self) -> (&Terms, &Operators) {
        (self.problem.terms(), self.rules.operators())
    }

    pub(crate) fn predicates(&self) -> BTreeMap<String, SymbolId> {
        let printer = Printer::new(self.problem.terms(), self.rules.operators());
        self.predicates
            .iter()
            .map(|&predicate| (printer.indicator(predicate), predicate))
            .collect()
    }

    /// Each fact as a predicate and its arguments, in the store [`Problem::terms`].
    ///
    /// They are ordered by predicate, and then by where their arguments were first written.
    pub fn facts(&self) -> impl Iterator<Item = (SymbolId, Vec<TermId>)> {
        let facts = |predicate| {
            self.model
                .facts(predicate)
                .map(move |arguments| (predicate, arguments.to_vec()))
        };
        self.predicates().into_values().flat_map(facts)
    }

    /// The facts as text. If `abbreviate` is set, long terms that recur have the names that are returned first.
    pub fn written(&self, abbreviate: bool) -> (Vec<Abbreviation>, impl Iterator<Item = String>) {
        let (store, operators) = (self.problem.terms(), self.rules.operators());
        let mut abbreviator = if abbreviate {
            let uses = self.facts().flat_map(|(_, arguments)| arguments);
            Abbreviator::of_recurring_terms(store, operators, self.model.terms(), uses)
        } else {
            Abbreviator::of_nothing(operators)
        };
        let abbreviations = abbreviator.abbreviations().to_vec();
        (
            abbreviations,
            self.facts()
                .map(move |(predicate, arguments)| abbreviator.atom(store, predicate, &arguments)),
        )
    }
}

impl fmt::Debug for Closure<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Closure")
            .field("terms", &self.terms())
            .field("counts", &self.counts())
            .finish()
    }
}
