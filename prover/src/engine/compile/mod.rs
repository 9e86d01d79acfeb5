//! From rules to clauses, strata and join orders. Nothing here reads a fact, so the bound holds for all problems.

mod bags;
mod bounded;
mod classes;
mod clause;
mod columns;
mod components;
mod demand;
mod order;
mod passing;
mod program;
mod shapes;
mod split;
mod views;

pub(super) use bags::Bags;
pub(super) use classes::label_premises;
pub(super) use clause::{Argument, Atom, Clause, Slots};
pub(super) use columns::Columns;
pub(super) use components::Components;
pub(super) use demand::direct;
pub(super) use order::{Driver, Move, Order, Origin, Start};
pub(super) use passing::Fanout;
pub(super) use program::{Kind, Program};
pub(super) use shapes::{Congruence, Shape};
