//! Each kind of claim, with its evidence.

use hornlocal_certs::{Answer, Answers, Claim, Counterexample, Extension, Member, Refutation};

use super::Written;
use super::syntax::{each, node, option, pair};
use super::tables::{Tables, unknown};

impl Tables<'_> {
    /// A value of the type `certificate`. The `appendix` is a list of rules.
    pub(super) fn claim(&self, appendix: String) -> Written {
        let kind = if self.certificate.strict { "Strict" } else { "Default" };
        Ok(node("Certificate", [kind.into(), self.evidence(appendix)?]))
    }

    fn evidence(&self, appendix: String) -> Written {
        match &self.certificate.claim {
            Claim::Local(proof) => Ok(node("OfLocal", [self.locality(proof)?])),
            Claim::Nonlocal(counterexample) => self.counterexample(counterexample, &[]),
            Claim::NonlocalOverClasses(counterexample, members) => self.counterexample(counterexample, members),
            Claim::Repaired(added, proof) => {
                let added = each(added, |added| Ok(pair(added.rule, self.derivation(&added.derivation)?)))?;
                Ok(node("OfRepaired", [added, self.locality(proof)?]))
            }
            Claim::Extended(extension, proof) => {
                Ok(node("OfExtended", [self.extension(extension)?, self.locality(proof)?]))
            }
            Claim::Polynomial { extension, proof, .. } => {
                let fields = [appendix, self.extension(extension)?, self.locality(proof)?];
                Ok(node("OfPolynomial", fields))
            }
            Claim::Answers(answers) => self.answers(appendix, &Extension::default(), answers, &[]),
            Claim::ExtendedAnswers {
                extension,
                answers,
                refutations,
                ..
            } => self.answers(appendix, extension, answers, refutations),
            _ => unknown("claim"),
        }
    }

    fn counterexample(&self, counterexample: &Counterexample, members: &[Member]) -> Written {
        let fields = [
            self.atoms(&counterexample.facts)?,
            self.atom(counterexample.goal)?,
            self.derivation(&counterexample.derivation)?,
            self.closed_set(&counterexample.closed, members)?,
        ];
        Ok(node("OfNonlocal", fields))
    }

    fn answers(
        &self,
        appendix: String,
        extension: &Extension,
        answers: &Answers,
        refutations: &[Refutation],
    ) -> Written {
        let closure = match &answers.refutation {
            Some((proof, closed)) => Some(pair(self.locality(proof)?, self.relations(closed)?)),
            None => None,
        };
        let fields = [
            each(&answers.answers, |answer| self.listing(answer))?,
            self.derivation(&answers.derivation)?,
            option(closure),
            self.refutations(refutations)?,
        ];
        let evidence = node("AnswerEvidence", fields);
        Ok(node("OfAnswers", [appendix, self.extension(extension)?, evidence]))
    }

    fn listing(&self, answer: &Answer) -> Written {
        let instances = each(&answer.instances, |values| self.terms(values))?;
        Ok(node("Listing", [instances, answer.complete.to_string()]))
    }
}
