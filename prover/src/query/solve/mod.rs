//! Settles questions, by methods that take turns.
//!
//! | method | file | shows |
//! | --- | --- | --- |
//! | the engine, over the problem's terms | `inside.rs` | yes; and no of a ground atom, if the rules are local |
//! | a local superset of the rules that matter | `supersets.rs` | no, and yes |
//! | resolution with tables | `outside.rs` | yes, and no |
//! | the same before the engine, for the certificate of a large problem | `directed.rs` | yes, and no |
//! | a finite model | `countermodels.rs` | no |
//! | the engine, over more terms | `widening.rs` | yes |
//!
//! `task.rs` is what they are given, `board.rs` is what they have found, and `rounds.rs` shares the steps among them.
//! `classes/` makes the closed set behind a no small.

mod board;
mod classes;
mod countermodels;
mod directed;
mod evidence;
mod finding;
mod inside;
mod lazy_store;
mod ledger;
mod locality;
mod outside;
mod rounds;
mod run;
mod superset;
mod supersets;
mod task;
mod unfold;
mod widening;

pub(super) use self::board::Board;
pub(super) use self::evidence::{Closed, Refutation, Superset, closed_set};
pub(super) use self::finding::Finding;
pub(super) use self::lazy_store::LazyStore;
pub(super) use self::rounds::{News, Solved, solve};
pub(super) use self::superset::deny_over_classes;
pub(super) use self::task::{Goal, Task};
