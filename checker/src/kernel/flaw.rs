//! Every reason to reject a certificate.

use hornlocal_spec::TermId;

#[derive(Debug)]
pub(crate) enum Flaw {
    NoSuch(&'static str, u32),
    Malformed(&'static str),
    TooMuchWork,
    TooMuchSpace,
    StrayVariable(TermId),
    WithoutAlpha(TermId),
    MissingCase,
    NotImpossible,
    NotKnown(TermId),
    OtherAlpha(TermId),
    NotInGamma(TermId),
    Unproved(TermId),
    /// The goal is `None` if it is `false`.
    GoalNotReached(Option<TermId>),
    NotGround(TermId),
    AddedRuleUsed,
    FactLeftOut(TermId),
    NotClosed(TermId),
    InClosedSet(TermId),
    NoRefutation,
    NestedVariable(TermId),
}

/// The part of a certificate that has the flaw.
#[derive(Clone, Copy, Default)]
pub(crate) enum Subject {
    #[default]
    Tables,
    Template(usize),
    Way(usize),
    Start,
    Derivation,
    AddedRule,
    ClosedSet,
    Question(usize),
}
