//! The checker for hornlocal's certificates. It trusts nothing that the prover says.
//!
//! The logic is in the private module `kernel`. The manual's page on trust gives the soundness argument.
//!
//! ```
//! use hornlocal_certs::{Certificate, Claim, Locality};
//!
//! // A proof that leaves out the rule's cases is no proof.
//! let proof = Locality::Bounded { ways: vec![], rules: vec![] };
//! let forgery = Certificate::new("q :- p(X).".into(), false, vec![], vec![], Claim::Local(proof));
//! assert!(hornlocal_checker::check(&forgery).is_err());
//! ```
#![forbid(unsafe_code)]

mod archive;
mod compare;
mod kernel;
mod report;
mod verified;

use hornlocal_certs::{Certificate, Claim};
use hornlocal_spec::{Diagnostic, Problem, Rule, Rules, Source};

pub use archive::{check_archive, is_safe_path};
pub use verified::{Answer, ClaimKind, Verified, VerifiedAnswer};

use crate::kernel::Kernel;

/// Verifies a certificate's claim about the rules, and the problem, that it embeds.
pub fn check(certificate: &Certificate) -> Result<Verified, Diagnostic> {
    let rules = embedded_rules(certificate)?;
    let problem = embedded_problem(certificate, &rules)?;
    verify(certificate, &rules, problem.as_ref(), rules.source(), &Vec::from_iter(rules.rules()))
}

/// Verifies a certificate, and that it is about `rules` and, if one is given, about `problem`.
///
/// Comments, layout, the names of variables and the order of clauses do not matter.
pub fn check_against(
    certificate: &Certificate,
    rules: &Rules,
    problem: Option<&Problem>,
) -> Result<Verified, Diagnostic> {
    let proved_rules = embedded_rules(certificate)?;
    let written = compare::rules(&proved_rules, rules)?;
    let proved_problem = embedded_problem(certificate, &proved_rules)?;
    if let Some(problem) = problem {
        compare::problems(proved_problem.as_ref(), problem, rules)?;
    }
    verify(certificate, &proved_rules, proved_problem.as_ref(), rules.source(), &written)
}

/// Reads the certificate in `bytes`. The error calls the file `name`.
pub fn decode(name: &str, bytes: &[u8]) -> Result<Certificate, Diagnostic> {
    Certificate::decode(bytes)
        .map_err(|error| report::about(name, format!("this is not a usable certificate: {error}")))
}

fn embedded_rules(certificate: &Certificate) -> Result<Rules, Diagnostic> {
    Rules::parse(Source::new("<the certificate's rules>", certificate.rules.as_str()))
}

fn embedded_problem(certificate: &Certificate, rules: &Rules) -> Result<Option<Problem>, Diagnostic> {
    let Claim::Answers(answers) = &certificate.claim else { return Ok(None) };
    Problem::parse(Source::new("<the certificate's problem>", answers.problem.as_str()), rules).map(Some)
}

/// Runs the kernel. Reports point into `source`, where the certificate's rules are `written`.
fn verify(
    certificate: &Certificate,
    rules: &Rules,
    problem: Option<&Problem>,
    source: &Source,
    written: &[&Rule],
) -> Result<Verified, Diagnostic> {
    let mut kernel = Kernel::new(certificate, rules, problem);
    match kernel.verify(certificate, problem) {
        Ok(()) => Ok(Verified::new(certificate, rules, problem, source, written)),
        Err(flaw) => Err(report::rejection(&flaw, &kernel, rules, source, written)),
    }
}
