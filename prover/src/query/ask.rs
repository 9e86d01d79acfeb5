//! Answers the questions of a problem: yes with a derivation, and no only if no instance is derivable, over any terms.

use hornlocal_certs::Certificate;
use hornlocal_spec::{Diagnostic, Problem, Rules};

use super::options::QueryOptions;
use super::reply::{Reply, Writer};
use super::slice::Dependencies;
use super::solve::{Board, Goal, News, Task, solve};
use super::{certify, extension, why_not};
use crate::budget::Budget;
use crate::certificate::{ExtendedProblem, LocalExtension};
use crate::engine::{RunError, is_read_with};
use crate::model::{Clause, Facts};
use crate::reading::CompactProblem;

/// What [`query_with`] has to tell before it returns. It tells of the questions in their order.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Found<'a> {
    /// The next question has these instances so far, and the work on it goes on. Its reply will start with them.
    First(&'a Reply),
    /// The reply to the next question.
    Reply(&'a Reply),
    /// Nothing more may be found for a while, so this is the time to show what has been.
    Pause,
}

/// The result of [`query`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Replies {
    /// One for each question, in order.
    pub replies: Vec<Reply>,
    /// The certificate, if one was asked for. The checker has accepted it.
    pub certificate: Option<Certificate>,
    /// Why [`QueryOptions::locality`] was not used, if it was needed and the checker rejected it.
    pub rejected_locality: Option<Diagnostic>,
}

/// Answers the questions of `problem`, which was read with `rules`.
///
/// Several methods take turns until each question is settled. One that is not when the limits are reached is
/// [`Answer::Unknown`](crate::Answer::Unknown).
///
/// ```
/// use hornlocal::{Answer, Problem, QueryOptions, Rules, Source, query};
///
/// let rules = Rules::parse(Source::new("monotone.rules", "X <= Z :- X <= Y, Y <= Z. f(X) <= f(Y) :- X <= Y."))?;
/// let problem = Problem::parse(Source::new("a.problem", "a <= b. ?- f(a) <= f(b). ?- b <= a."), &rules)?;
/// let mut options = QueryOptions::default();
/// options.certify = true;
///
/// let result = query(&rules, &problem, &options)?;
/// assert_eq!([result.replies[0].answer, result.replies[1].answer], [Answer::Yes, Answer::No]);
/// assert_eq!(result.replies[0].derivation[0].fact, "a <= b");
/// hornlocal_checker::check_against(&result.certificate.unwrap(), &rules, Some(&problem))?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn query(rules: &Rules, problem: &Problem, options: &QueryOptions) -> Result<Replies, RunError> {
    query_with(rules, problem, options, |_| {})
}

/// The same, where `observer` hears of each reply as soon as it and those before it are known.
///
/// If there is to be a certificate, it hears of none until the checker has accepted that. Nor does it before the reasons
/// for each no are found, if those are asked for.
///
/// ```
/// use hornlocal::{Found, Problem, QueryOptions, Rules, Source, query_with};
///
/// let rules = Rules::parse(Source::new("lists.rules", "app([], L, L).  app([H|T], L, [H|R]) :- app(T, L, R)."))?;
/// let problem = Problem::parse(Source::asking("question", "app([a], [b], L)")?, &rules)?;
/// query_with(&rules, &problem, &QueryOptions::default(), |found| {
///     if let Found::Reply(reply) = found {
///         assert_eq!(reply.instances, [["[a, b]"]]);
///     }
/// })?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn query_with(
    rules: &Rules,
    problem: &Problem,
    options: &QueryOptions,
    mut observer: impl FnMut(Found<'_>),
) -> Result<Replies, RunError> {
    if !is_read_with(problem, rules) {
        return Err(RunError::OtherRules);
    }
    query_within(rules, problem, options, &options.engine.limits.start(), &mut observer)
}

fn query_within(
    rules: &Rules,
    problem: &Problem,
    options: &QueryOptions,
    budget: &Budget,
    observer: &mut dyn FnMut(Found<'_>),
) -> Result<Replies, RunError> {
    let posed = extension::pose(rules, problem, options);
    let usable = posed.as_ref().ok().and_then(Option::as_ref);
    let problem = usable.map_or(problem, ExtendedProblem::problem);
    let subject = Subject {
        originals: rules,
        extension: usable.map(ExtendedProblem::extension),
        problem,
        facts: &Facts::of(problem),
    };
    let replies = answer(subject, options, budget, observer)?;
    Ok(replies.passing_over(posed.err()))
}

impl CompactProblem {
    /// What [`query_with`] does, for this problem, which was read with `rules`.
    ///
    /// A certificate is checked against a [`Problem`]. So if one is asked for, the text is read again as that.
    pub fn query_with(
        &self,
        rules: &Rules,
        options: &QueryOptions,
        mut observer: impl FnMut(Found<'_>),
    ) -> Result<Replies, RunError> {
        if !is_read_with(&self.outline, rules) {
            return Err(RunError::OtherRules);
        }
        let budget = options.engine.limits.start();
        if options.certify {
            let problem = Problem::parse(self.source().clone(), rules).map_err(RunError::Uncertified)?;
            return query_within(rules, &problem, options, &budget, &mut observer);
        }
        let posed = extension::pose_compact(rules, self, options);
        let usable = posed.as_ref().ok().and_then(Option::as_ref);
        let problem = usable.map_or(self, ExtendedProblem::problem);
        let subject = Subject {
            originals: rules,
            extension: usable.map(ExtendedProblem::extension),
            problem: &problem.outline,
            facts: &problem.facts,
        };
        let replies = answer(subject, options, &budget, &mut observer)?;
        Ok(replies.passing_over(posed.err()))
    }
}

impl Replies {
    /// Adds the reason why a stored extension was not used, if there is one.
    fn passing_over(mut self, rejection: Option<Diagnostic>) -> Self {
        self.rejected_locality = rejection.or(self.rejected_locality);
        self
    }
}

/// What is asked about.
struct Subject<'a> {
    originals: &'a Rules,
    /// If there is one, the problem has been read with its final set.
    extension: Option<&'a LocalExtension>,
    problem: &'a Problem,
    /// They stand for those of the problem.
    facts: &'a Facts,
}

fn answer(
    subject: Subject<'_>,
    options: &QueryOptions,
    budget: &Budget,
    observer: &mut dyn FnMut(Found<'_>),
) -> Result<Replies, RunError> {
    let Subject {
        originals,
        extension,
        problem,
        facts,
    } = subject;
    let rules = extension.map_or(originals, LocalExtension::final_set);
    let clauses = Clause::all_of(rules);
    let goals = problem
        .goals()
        .iter()
        .zip(problem.questions())
        .map(|(goal, question)| Goal {
            atoms: goal.atoms.clone(),
            names: question.variables.clone(),
        });
    let task = Task {
        rules,
        clauses: &clauses,
        originals: originals.rules().len(),
        dependencies: &Dependencies::new(problem.terms(), &clauses),
        extension: extension.map(LocalExtension::certificate),
        problem,
        facts,
        terms: problem.terms(),
        goals: goals.collect(),
        options,
        is_glance: false,
    };
    let (writer, mut replies) = (Writer::new(rules, problem, extension), Vec::new());
    let is_live = !options.certify && !options.why_not;
    let mut note = |board: &mut Board<'_>, news: News| match news {
        News::Done(index) => {
            replies.push(writer.reply(board, index, true));
            if is_live {
                observer(Found::Reply(&replies[index]));
            }
        }
        News::First(index) if is_live => observer(Found::First(&writer.reply(board, index, false))),
        News::Pause if is_live => observer(Found::Pause),
        News::First(_) | News::Pause => {}
    };
    let mut solved = solve(&task, budget, &mut note)?;

    let rejected_locality = solved.rejection.take();
    let denied = Vec::from_iter((0..replies.len()).filter(|&index| solved.board.findings[index].is_no()));
    let certificate = options
        .certify
        .then(|| certify::certify(&task, originals, solved))
        .transpose()?;
    if options.why_not {
        for (index, why_not) in why_not::explain(&task, &denied, budget) {
            replies[index].why_not = Some(Box::new(why_not));
        }
    }
    if !is_live {
        replies.iter().for_each(|reply| observer(Found::Reply(reply)));
    }
    Ok(Replies {
        replies,
        certificate,
        rejected_locality,
    })
}
