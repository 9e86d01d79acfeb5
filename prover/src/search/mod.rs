//! The search for a proof of locality or a feedback event.
//!
//! Three strategies take turns by the work that they have done: `greedy` and `exhaustive` look for templates, and
//! `bounded` for ways. Each of them also refutes any set that is not local, given time.

mod bounded;
mod chain;
mod event;
mod exhaustive;
mod greedy;
mod never;
mod pool;
mod proof;
mod state;
mod verdict;
mod walk;

use hornlocal_certs::Claim;
use hornlocal_spec::Rules;

use self::bounded::Bounded;
use self::event::Event;
use self::exhaustive::Exhaustive;
use self::greedy::Greedy;
use self::proof::Proof;
use self::state::Search;
pub use self::verdict::{LocalProof, Method, ProveOptions, Undecided, Verdict};
use crate::budget::Budget;
use crate::cases::Lemma;
use crate::report::{Counterexample, describe_lemma};
use crate::tables::Tables;
use crate::{Diagnostic, Exhausted};

/// The work that the greedy search does before the others join in. It settles most rule sets within this.
const HEAD_START: u64 = 300_000;
/// The observer hears from the search once in this much work.
const REPORT_INTERVAL: u64 = 1_000_000;
/// How many of the lemmas that kept growing are shown.
const GROWTH_SHOWN: usize = 5;

enum Finding {
    Proof(Proof),
    Event(Event),
    /// The search has ended after finding events.
    NoMoreEvents,
}

trait Strategy {
    /// Does a little work.
    fn step(&mut self, search: &mut Search<'_>) -> Result<Option<Finding>, Exhausted>;
    /// How many templates or ways it has found.
    fn lemmas(&self) -> usize;
    /// A line of lemmas, each found from the one before.
    fn growth(&self) -> Vec<Lemma>;
}

/// Strategies that take turns. Each has the cost that it has run up, and what a unit of work costs it.
struct Portfolio(Vec<(Box<dyn Strategy>, u64, u64)>);

impl Portfolio {
    fn new(options: &ProveOptions) -> Self {
        let mut strategies: Vec<(Box<dyn Strategy>, u64, u64)> = Vec::new();
        if options.method != Method::Bounded {
            strategies.push((Box::new(Greedy::new(options.false_templates)), 0, 1));
            strategies.push((Box::new(Exhaustive::new(options.false_templates)), HEAD_START, 4));
        }
        if options.method != Method::Templates {
            strategies.push((Box::<Bounded>::default(), HEAD_START, 2));
        }
        Self(strategies)
    }

    fn run(&mut self, search: &mut Search<'_>) -> Result<Finding, Exhausted> {
        while let Some((strategy, cost, price)) = self.0.iter_mut().min_by_key(|(_, cost, _)| *cost) {
            let before = search.meter.work();
            if let Some(finding) = strategy.step(search)? {
                return Ok(finding);
            }
            search.tick()?;
            *cost += *price * (search.meter.work() - before);
            if before / REPORT_INTERVAL != search.meter.work() / REPORT_INTERVAL {
                search.meter.budget.report(|| format!("searching, {} templates and ways so far", self.lemmas()));
            }
        }
        Ok(Finding::NoMoreEvents)
    }

    fn lemmas(&self) -> usize {
        self.0.iter().map(|(strategy, ..)| strategy.lemmas()).sum()
    }
}

/// Decides whether `rules` are local, if it can within the limits of `options`.
///
/// The checker has accepted the certificate of any verdict that is returned. An error is the checker's report on a
/// certificate that it did not accept: the proof is past its limits, or the prover has a bug.
///
/// ```
/// use hornlocal::{ProveOptions, Rules, Source, Verdict, prove};
///
/// let rules = Rules::parse(Source::new("monotone.rules", "X <= Z :- X <= Y, Y <= Z. f(X) <= f(Y) :- X <= Y."))?;
/// let Verdict::Local(proof) = prove(&rules, &ProveOptions::default())? else { panic!("these rules are local") };
/// hornlocal_checker::check(&proof.certificate)?;
/// # Ok::<(), hornlocal::Diagnostic>(())
/// ```
pub fn prove(rules: &Rules, options: &ProveOptions) -> Result<Verdict, Diagnostic> {
    prove_within(rules, options, options.limits.start())
}

/// The same, on a clock that is already running.
pub(crate) fn prove_within(rules: &Rules, options: &ProveOptions, budget: Budget) -> Result<Verdict, Diagnostic> {
    let (mut search, mut portfolio) = (Search::new(rules, options.strict, budget), Portfolio::new(options));
    let certificate = portfolio.run(&mut search).and_then(|finding| match finding {
        Finding::Proof(proof) => {
            let mut tables = Tables::new(search.cases.terms());
            let claim = Claim::Local(proof.encode(&mut tables));
            Ok(tables.finish(rules, options.strict, claim))
        }
        Finding::Event(event) => search.polish(event).and_then(|event| search.certify(event, rules, options.strict)),
        Finding::NoMoreEvents => unreachable!("the search stops at its first event"),
    });
    let certificate = match certificate {
        Ok(certificate) => certificate,
        Err(reason) => {
            let line = portfolio.0.first().map(|(strategy, ..)| strategy.growth()).unwrap_or_default();
            let growing = line
                .iter()
                .take(GROWTH_SHOWN)
                .map(|lemma| describe_lemma(lemma, search.cases.terms(), rules))
                .collect();
            return Ok(Verdict::Unknown(Undecided { reason, lemmas: portfolio.lemmas(), growing }));
        }
    };
    hornlocal_checker::check_against(&certificate, rules, None)?;
    Ok(match Counterexample::of(&certificate, rules) {
        Some(counterexample) => Verdict::Nonlocal(counterexample),
        None => Verdict::Local(LocalProof::new(certificate)),
    })
}
