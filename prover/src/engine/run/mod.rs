//! Evaluation: plans, their interpreter, the special algorithms, and the way back from a fact to its derivation.

mod ahead;
mod attempts;
mod ceiling;
mod equivalence;
mod explain;
mod fixpoint;
mod harvest;
mod history;
mod instances;
mod join;
mod loading;
mod model;
mod paths;
mod results;
mod schedule;
mod special;
mod steps;
mod sweep;
mod transitive;
mod trickle;
mod workers;

pub(crate) use explain::{Explainer, Inference};
pub(crate) use model::{Input, Model, is_read_with};
