//! Plans from the data: samples of the facts, estimates from those, and the cheapest way to split and order a rule.

mod access;
mod costs;
mod divide;
mod estimate;
mod profile;
mod search;
mod starts;
mod statistics;

pub(super) use divide::divide;
pub(super) use estimate::{Estimates, Purpose};
pub(super) use search::cheapest;
pub(super) use statistics::Statistics;
