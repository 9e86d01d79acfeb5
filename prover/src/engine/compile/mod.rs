//! From rules to clauses, strata and join orders. Nothing here looks at a problem, so the bound holds for all of them.

mod clause;
mod order;
mod program;
mod shapes;
mod split;

pub(super) use clause::{Atom, Clause, Slots};
pub(super) use order::{Driver, Move, Order, Origin, Start};
pub(super) use program::{Program, Stratum};
pub(super) use shapes::{Congruence, Shape};
