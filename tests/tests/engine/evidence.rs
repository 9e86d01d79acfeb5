//! What the tests of cheap certificates share.

use hornlocal::{Certificate, query};
use hornlocal_certs::{Answers, Claim, Refutation};
use hornlocal_checker::check_against;
use hornlocal_tests::query_options;

use crate::parse;

/// The certificate of a problem's answers, and those as `yes`, `no` and `unknown` with spaces between.
///
/// The checker reads it from its bytes, and must find the answers that the query gave.
#[track_caller]
pub(crate) fn certified(rules: &str, problem: &str) -> (Certificate, String) {
    let ((rules, problem), mut options) = (parse(rules, problem), query_options());
    options.certify = true;
    let result = query(&rules, &problem, &options).unwrap();
    let certificate = Certificate::decode(&result.certificate.unwrap().encode()).unwrap();
    let verified = check_against(&certificate, &rules, Some(&problem)).unwrap();
    let answers = Vec::from_iter(verified.answers.iter().map(|it| it.answer));
    assert_eq!(answers, Vec::from_iter(result.replies.iter().map(|reply| reply.answer)));
    (
        certificate,
        Vec::from_iter(answers.iter().map(ToString::to_string)).join(" "),
    )
}

/// The answers without a certificate, in the same form.
pub(crate) fn plain(rules: &str, problem: &str) -> String {
    let (rules, problem) = parse(rules, problem);
    let replies = query(&rules, &problem, &query_options()).unwrap().replies;
    Vec::from_iter(replies.iter().map(|reply| reply.answer.to_string())).join(" ")
}

pub(crate) fn parts(certificate: &Certificate) -> (&Answers, &[Refutation]) {
    match &certificate.claim {
        Claim::Answers(answers) => (answers, &[]),
        Claim::ExtendedAnswers {
            answers, refutations, ..
        } => (answers, refutations),
        _ => panic!("query certifies answers"),
    }
}

/// The bytes of a certificate besides the texts of its rules and its problem.
pub(crate) fn evidence_bytes(certificate: &Certificate) -> usize {
    certificate.encode().len() - certificate.rules.len() - parts(certificate).0.problem.len()
}

/// A line for each number below `count`.
pub(crate) fn lines(count: usize, line: impl FnMut(usize) -> String) -> String {
    Vec::from_iter((0..count).map(line)).join("\n") + "\n"
}
