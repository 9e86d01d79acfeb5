//! Certificates of every kind are changed at random and given a valid digest. Whenever the checker accepts one, a
//! ground search must find its claim true, and the verified checker must accept it too.

mod bounds;
mod change;
mod conservative;
mod honest;
mod refuting;
mod truth;
mod twin;

use std::collections::BTreeMap;

use fastrand::Rng;
use hornlocal::{ExplainOptions, explain_against};
use hornlocal_certs::{Certificate, Claim};
use hornlocal_checker::{check, check_against};
use hornlocal_spec::{Problem, Rules, Source};
use hornlocal_tests::{Agreement, rounds};

use crate::honest::KINDS;
use crate::truth::Truth;

/// The changed versions of one certificate's rules, and of its problem.
const VERSIONS: usize = 8;
/// How often a false claim is offered, each time with a change where the checker found fault.
const ATTEMPTS: u64 = 4;

/// The text itself, and then more than enough changed versions that `parse` accepts.
fn versions<T>(text: &str, random: &mut Rng, parse: impl Fn(Source) -> Option<T>) -> Vec<T> {
    let texts = [text.to_owned()]
        .into_iter()
        .chain(std::iter::repeat_with(|| change::text(text, random)));
    texts
        .filter_map(|text| parse(Source::new("version", text)))
        .take(1 + 3 * VERSIONS)
        .collect()
}

/// The version to embed and the version that the user has. Mostly they are the same, and half the time the original.
fn pick(random: &mut Rng) -> [usize; 2] {
    let embedded = if random.bool() { 0 } else { random.usize(1..=VERSIONS) };
    [
        embedded,
        if random.usize(..10) == 0 {
            random.usize(..=VERSIONS)
        } else {
            embedded
        },
    ]
}

#[derive(Debug, Default)]
struct Tally {
    mutants: u64,
    accepted: u64,
    /// Of those accepted, how many were for changed rules.
    accepted_for_other_rules: u64,
    /// Of those rejected, how many claimed locality or an extension that the ground search refutes.
    false_claims: u64,
}

/// Offers `count` mutants to the checker, and shows each to `observe`.
fn try_mutants(
    original: &Certificate,
    count: u64,
    random: &mut Rng,
    tally: &mut Tally,
    observe: &mut impl FnMut(&Certificate),
) {
    let (mut rules, mut truth) = (
        versions(&original.rules, random, |source| Rules::parse(source).ok()),
        Truth::default(),
    );
    // Changes that overturn the verdict are rare and matter most, so they come first.
    let mut verdict = |rules: &Rules| match &original.claim {
        Claim::ExtendedAnswers { refutations, .. } if !refutations.is_empty() => truth.refutes(original, rules),
        Claim::Polynomial { .. } => truth.refutes(original, rules),
        _ => truth.is_local(rules, original.strict),
    };
    let first = verdict(&rules[0]);
    rules[1..].sort_by_cached_key(|rules| verdict(rules) == first);
    let problems = match &original.claim {
        Claim::Answers(answers) | Claim::ExtendedAnswers { answers, .. } => {
            versions(&answers.problem, random, |source| {
                Problem::parse(source, &rules[0]).ok()
            })
        }
        _ => Vec::new(),
    };
    let goal = tally.mutants + count;
    while tally.mutants < goal {
        let (mut mutant, [embedded, written], [posed, asked]) = (original.clone(), pick(random), pick(random));
        mutant.rules = rules[embedded].source().text().into();
        if let Claim::Answers(answers) | Claim::ExtendedAnswers { answers, .. } = &mut mutant.claim {
            answers.problem = problems[posed].source().text().into();
        }
        (0..[0, 1, 1, 1, 1, 2, 2, 3][random.usize(..8)]).for_each(|_| change::certificate(&mut mutant, random));
        if mutant == *original && written == 0 {
            continue;
        }
        let (rules, problem) = (&rules[written], problems.get(asked));
        for _ in 0..(goal - tally.mutants).min(ATTEMPTS) {
            tally.mutants += 1;
            let decoded = Certificate::decode(&mutant.encode()).unwrap();
            observe(&decoded);
            let error = match check_against(&decoded, rules, problem) {
                Err(error) => error,
                Ok(verified) => {
                    let text = rules.source().text();
                    assert!(
                        truth.holds(&mutant, &verified, rules, problem),
                        "accepted for\n{text}\n{mutant:?}"
                    );
                    // Whatever the checker accepts can be explained, however odd its shape.
                    let explanation = explain_against(&mutant, rules, &ExplainOptions::default()).unwrap();
                    assert!(explanation.html("mutant").contains("has verified"));
                    tally.accepted += 1;
                    tally.accepted_for_other_rules += u64::from(written != 0);
                    break;
                }
            };
            let is_false = truth.refutes(&mutant, rules);
            tally.false_claims += u64::from(is_false);
            let lines = Vec::from_iter(
                rules
                    .rules()
                    .iter()
                    .map(|rule| rules.source().position(rule.sentence.span)),
            );
            let blamed = lines
                .iter()
                .position(|&line| is_false && Some(line) == error.position());
            if !blamed.is_some_and(|rule| change::excuse(&mut mutant, rule as u32, random)) {
                break;
            }
        }
    }
}

fn try_every_kind(mut observe: impl FnMut(&Certificate)) -> BTreeMap<&'static str, Tally> {
    let (originals, each) = (rounds(5, 100), rounds(200, 2_000));
    let mut tallies = BTreeMap::<_, Tally>::new();
    for (seed, kind) in (0..originals * KINDS.len() as u64).zip(KINDS.into_iter().cycle()) {
        let mut random = Rng::with_seed(seed);
        let original = std::iter::repeat_with(|| honest::certificate(kind, &mut random))
            .take(1_000)
            .flatten()
            .next()
            .unwrap();
        check(&original).unwrap();
        try_mutants(
            &original,
            each,
            &mut random,
            tallies.entry(kind).or_default(),
            &mut observe,
        );
    }
    tallies
}

#[test]
fn the_checker_accepts_no_mutant_whose_claim_is_false() {
    let tallies = try_every_kind(|_| ());
    println!("{tallies:#?}");
    // The test means something only if the checker is offered false claims, and the ground search accepted ones.
    for (kind, tally) in &tallies {
        assert!(
            tally.accepted_for_other_rules > 0 && tally.accepted * 2 < tally.mutants,
            "{kind}: {tally:?}"
        );
        assert!(
            tally.false_claims > 0 || ["nonlocal", "classes", "answers", "extended answers"].contains(kind),
            "{kind}: {tally:?}"
        );
    }
}

#[test]
#[ignore = "runs Coq and OCaml"]
fn external_the_verified_checker_accepts_just_the_mutants_that_the_kernel_does() {
    let mut agreement = Agreement::default();
    try_every_kind(|mutant| agreement.compare(mutant, &format!("{mutant:?}")));
    agreement.assert_is_telling();
}
