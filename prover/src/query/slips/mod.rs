//! Warnings about what is probably a slip, and would give a no, or a yes, that the author did not mean.
//!
//! Each looks for a sign that something else was meant. A variable that is used once is common in axioms, for one, and
//! so is no sign by itself.

mod arithmetic;
mod likeness;
mod predicates;
mod prolog;
mod survey;
mod symbol_set;
mod symbols;
mod variables;

use hornlocal_spec::{Diagnostic, Problem, Rules};

use self::survey::Survey;
use crate::engine::is_read_with;
use crate::model::Facts;
use crate::reading::CompactProblem;

/// A warning for each likely slip in `problem`, and in the rules that its questions depend on.
///
/// ```
/// use hornlocal::{Problem, Rules, Source, slips};
///
/// let rules = Rules::parse(Source::new("family.rules", "elder(X) :- parnet(X, _)."))?;
/// let problem = Problem::parse(Source::new("a.problem", "parent(ann, bob). ?- elder(ann)."), &rules)?;
/// assert!(slips(&rules, &problem)[0].to_string().contains("did you mean `parent/2`?"));
/// # Ok::<(), hornlocal::Diagnostic>(())
/// ```
pub fn slips(rules: &Rules, problem: &Problem) -> Vec<Diagnostic> {
    all_slips(rules, problem, &Facts::of(problem))
}

impl CompactProblem {
    /// The [`slips`] of this problem.
    pub fn slips(&self, rules: &Rules) -> Vec<Diagnostic> {
        all_slips(rules, &self.outline, &self.facts)
    }

    /// Its [`unknown_predicates`].
    pub fn unknown_predicates(&self, rules: &Rules) -> Vec<Diagnostic> {
        unknown_predicates(rules, &self.outline)
    }
}

/// The `facts` stand for those of the problem.
fn all_slips(rules: &Rules, problem: &Problem, facts: &Facts) -> Vec<Diagnostic> {
    if !is_read_with(problem, rules) {
        return unknown_predicates(rules, problem);
    }
    let survey = Survey::new(rules, problem, facts);
    let mut warnings = predicates::unsupplied(&survey);
    warnings.extend(predicates::unmentioned(rules, problem));
    warnings.extend(arithmetic::check(&survey));
    warnings.extend(variables::check(&survey));
    warnings.extend(symbols::check(&survey));
    warnings
}

/// A warning for each predicate of `problem` that no rule mentions, with one that it may be meant for. These are among the
/// [`slips`].
///
/// ```
/// use hornlocal::{Problem, Rules, Source, unknown_predicates};
///
/// let rules = Rules::parse(Source::new("intruder.rules", "knows(hash(M)) :- knows(M)."))?;
/// let problem = Problem::parse(Source::new("leak.problem", "konws(key)."), &rules)?;
/// assert!(unknown_predicates(&rules, &problem)[0].to_string().contains("did you mean `knows/1`?"));
/// # Ok::<(), hornlocal::Diagnostic>(())
/// ```
pub fn unknown_predicates(rules: &Rules, problem: &Problem) -> Vec<Diagnostic> {
    predicates::unmentioned(rules, problem)
}
