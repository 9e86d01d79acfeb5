//! The search for the instances of a question, by resolution with a table for each call.
//!
//! It can be stopped and taken up again. Each answer has a derivation, and a search that runs out of work has the tables
//! that show that there is no other.

mod agenda;
mod breadth;
mod case;
mod derivation;
mod given;
mod program;
mod refutation;
mod search;
mod summary;

pub(crate) use self::breadth::Outlook;
pub(crate) use self::program::Program;
pub(crate) use self::refutation::Exhaustion;
pub(crate) use self::search::{Search, Strategy};
