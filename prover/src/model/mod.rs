//! Terms and rules as values that code can build and change, and what every capability does with them.

mod abbreviation;
mod clause;
mod derived;
mod facts;
mod matching;
mod names;
mod rule_set;
mod store;
mod terms;
mod trace;

pub use self::abbreviation::Abbreviation;
pub(crate) use self::abbreviation::{Abbreviator, TERM_WIDTH, verbatim};
pub(crate) use self::clause::Clause;
pub(crate) use self::derived::{Application, DerivedRule};
pub(crate) use self::facts::{Facts, Rows};
pub(crate) use self::names::{Names, numbered, underscored};
pub(crate) use self::rule_set::RuleSet;
pub(crate) use self::store::Store;
pub(crate) use self::terms::{copy, outside_terms, written_size};
pub(crate) use self::trace::Trace;
