//! How many answers a premise is likely to have, going by the facts. Its place in its rule plays no part.

use hornlocal_spec::{TermId, Terms};

use super::program::Program;

/// What a cautious search expects of a derived premise that has a variable.
const MANY_ANSWERS: usize = 1_000;

/// Facts can be counted, and what the rules derive cannot. These two guesses at it suit opposite kinds of data: a
/// path may be cheap to rule out from its start, or from its end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Outlook {
    /// A derived premise has one answer, and its last argument is its result.
    Hopeful,
    /// It has many, and is best solved from its last argument.
    Cautious,
}

/// The premise with the least of these is taken first. Each field only breaks a tie in those before it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Breadth<'t> {
    answers: usize,
    is_derived: bool,
    is_open: bool,
    lacks_ground_argument: bool,
    /// Whether the last argument is ground, and the place of the first that is, each signed by the outlook.
    direction: [isize; 2],
    open_arguments: usize,
    predicate: &'t str,
}

impl<'t> Breadth<'t> {
    pub(super) fn of(terms: &'t Terms, program: &Program<'_>, outlook: Outlook, premise: TermId) -> Self {
        let predicate = terms.functor(premise).expect("a premise has a predicate");
        let (arguments, is_derived) = (terms.arguments(premise), program.is_derived(predicate));
        let is_ground = |argument: &TermId| terms.is_ground(*argument);
        let open_arguments = arguments.iter().filter(|argument| !is_ground(argument)).count();
        let is_free = arguments.iter().all(|&argument| terms.functor(argument).is_none());
        let (expected, sign) = match outlook {
            Outlook::Hopeful => (1, 1),
            Outlook::Cautious => (MANY_ANSWERS, -1),
        };
        let answers = match (is_derived, open_arguments) {
            (false, 0) => program.count_stated(terms, premise).min(1),
            (false, _) => program.count_stated(terms, premise),
            (true, 0) => 1,
            // That would be a whole relation, which is what the search is there to avoid.
            (true, 2..) if is_free => usize::MAX,
            (true, _) => expected + program.given.count(terms, premise),
        };
        let first_ground = arguments.iter().position(is_ground);
        let is_last_ground = arguments.last().is_some_and(is_ground);
        Self {
            answers,
            is_derived,
            is_open: open_arguments > 0,
            lacks_ground_argument: first_ground.is_none(),
            direction: [usize::from(is_last_ground), first_ground.unwrap_or(0)].map(|each| sign * each as isize),
            open_arguments,
            predicate: terms.symbol(predicate).name,
        }
    }
}
