//! A certificate of answers while it is being put together.

use std::borrow::Cow;
use std::collections::BTreeSet;

use hornlocal_certs::{Answer, Answers, Certificate, Claim, Extension, Extent, Instance, Refutation, Relation};
use hornlocal_checker::{check_against, embedded_rules};
use hornlocal_spec::{Diagnostic, Edition, Problem, Rule, Rules, Source, Terms};

use crate::certificate::{Evidence, Tables};

/// Whether a checked proof of locality can be part of a certificate of answers. A strict proof may not fit the default
/// kind of claim, and the text of another file may have operators that read the problem differently.
pub(super) fn can_embed(rules: &Rules, problem: &Problem, proof: &Certificate) -> bool {
    if !proof.strict && proof.rules == rules.source().text() {
        return true;
    }
    let unknown = Answer {
        instances: Vec::new(),
        complete: false,
    };
    Draft::new(rules, problem, problem.terms(), Some(proof)).is_ok_and(|mut draft| {
        let everything = draft.everything();
        let answers = vec![unknown; problem.questions().len()];
        draft.finish(answers, Vec::new(), Some(everything), Vec::new()).is_ok()
    })
}

/// A certificate of answers, while its tables are being filled.
pub(super) struct Draft<'a> {
    rules: &'a Rules,
    problem: &'a Problem,
    /// The certificate whose proof of locality, and whose extension if it has one, are taken over.
    source: Option<&'a Certificate>,
    /// A proof refers to rules by their place in its own text, so that is the text to embed.
    pub(super) embedded: Cow<'a, Rules>,
    /// Those with the added rules, if there is an extension.
    pub(super) final_set: Option<Rules>,
    evidence: Option<Evidence>,
    pub(super) tables: Tables<'a>,
}

impl<'a> Draft<'a> {
    /// `terms` is the store of all that it will refer to.
    pub(super) fn new(
        rules: &'a Rules,
        problem: &'a Problem,
        terms: &'a Terms,
        source: Option<&'a Certificate>,
    ) -> Result<Self, Diagnostic> {
        let name = rules.source().name();
        let embedded = match source {
            Some(source) => Cow::Owned(embedded_rules(name, source)?),
            None => Cow::Borrowed(rules),
        };
        let final_set = match source.map(|source| &source.claim) {
            Some(Claim::Polynomial { appendix, .. }) => Some(embedded.extended(&Source::new(name, appendix))?),
            _ => None,
        };
        let evidence = source.and_then(Evidence::of);
        let tables = match &evidence {
            Some(evidence) => Tables::after(evidence, terms),
            None => Tables::new(terms),
        };
        Ok(Self {
            rules,
            problem,
            source,
            embedded,
            final_set,
            evidence,
            tables,
        })
    }

    /// The closed set in which every predicate holds of everything.
    fn everything(&mut self) -> Vec<Relation> {
        let (rules, store) = (self.final_set.as_ref().unwrap_or(&self.embedded), self.problem.terms());
        let in_rules = rules.rules().iter().flat_map(Rule::atoms);
        let in_rules =
            in_rules.filter_map(|atom| store.find_symbol(rules.terms().symbol(rules.terms().functor(atom)?)));
        let in_problem = self.problem.predicates().iter().map(|&(predicate, _)| predicate);
        let relation = |predicate| Relation {
            predicate: self.tables.symbol(predicate),
            extent: Extent::Everything,
        };
        BTreeSet::from_iter(in_rules.chain(in_problem))
            .into_iter()
            .map(relation)
            .collect()
    }

    /// The certificate, once the checker has accepted it.
    pub(super) fn finish(
        self,
        answers: Vec<Answer>,
        derivation: Vec<Instance>,
        closed: Option<Vec<Relation>>,
        refutations: Vec<Refutation>,
    ) -> Result<Certificate, Diagnostic> {
        let answers = Answers {
            problem: self.problem.source().text().to_owned(),
            answers,
            derivation,
            refutation: self.evidence.map(|evidence| evidence.proof).zip(closed),
        };
        let claim = match self.source.map(|source| &source.claim) {
            Some(Claim::Polynomial {
                appendix, extension, ..
            }) => Claim::ExtendedAnswers {
                appendix: appendix.clone(),
                extension: extension.clone(),
                answers,
                refutations,
            },
            _ if refutations.is_empty() => Claim::Answers(answers),
            _ => Claim::ExtendedAnswers {
                appendix: String::new(),
                extension: Extension::default(),
                answers,
                refutations,
            },
        };
        let certificate = self.tables.finish(&self.embedded, false, claim);
        checked(certificate, self.rules, self.problem)
    }
}

/// The `certificate` in the earliest version that reads its problem as `problem`, once the checker has accepted it.
///
/// Reading takes most of the time on a large problem, so the checker's own reading also settles the version.
fn checked(certificate: Certificate, rules: &Rules, problem: &Problem) -> Result<Certificate, Diagnostic> {
    let is_early = certificate.version() < Edition::Second.format_version() && has_only_plain_questions(problem);
    if is_early && check_against(&certificate, rules, Some(problem)).is_ok() {
        return Ok(certificate);
    }
    let certificate = certificate.in_version_at_least(Edition::Second.format_version());
    check_against(&certificate, rules, Some(problem))?;
    Ok(certificate)
}

/// Whether each question is just an atom. The first edition has no conjunctions and no assertions.
fn has_only_plain_questions(problem: &Problem) -> bool {
    let mut asked = problem.questions().iter().zip(problem.goals());
    asked.all(|(question, goal)| goal.atoms == [question.term] && goal.expected.is_none())
}
