//! Lemmas, and the extensions that they justify.

use hornlocal_certs::{Extension, Lemma, LemmaProof};

use super::Written;
use super::syntax::{each, node, pair};
use super::tables::{Tables, unknown};

impl Tables<'_> {
    pub(super) fn extension(&self, extension: &Extension) -> Written {
        let fields = [
            self.clauses(&extension.definitions)?,
            each(&extension.groups, |group| each(group, |lemma| self.lemma(lemma)))?,
            each(&extension.added, |added| {
                Ok(pair(added.rule, self.steps(&added.steps)?))
            })?,
        ];
        Ok(node("Extension", fields))
    }

    fn lemma(&self, lemma: &Lemma) -> Written {
        let fields = [
            lemma.variables.to_string(),
            self.atoms(&lemma.gamma)?,
            self.atoms(&lemma.sigma)?,
            self.goal(lemma.goal)?,
            self.lemma_proof(&lemma.proof)?,
        ];
        Ok(node("MakeLemma", fields))
    }

    fn lemma_proof(&self, proof: &LemmaProof) -> Written {
        match proof {
            LemmaProof::Derivation(steps) => Ok(node("ByDerivation", [self.steps(steps)?])),
            LemmaProof::Induction { selected, cases } => {
                let cases = each(cases, |case| Ok(pair(case.rule, self.steps(&case.steps)?)))?;
                Ok(node("ByInduction", [selected.to_string(), cases]))
            }
            _ => unknown("proof of a lemma"),
        }
    }
}
