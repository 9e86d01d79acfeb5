//! Evaluates rules over the terms of a problem.
//!
//! `compile` rewrites the rules, `store` numbers the terms and holds the facts, `plan` orders joins by those facts, and
//! `run` derives more.

mod closure;
mod compile;
mod exponent;
mod options;
mod plan;
mod run;
mod store;

pub use self::closure::{Closure, closure, extended_closure};
pub use self::exponent::exponent;
pub(crate) use self::exponent::exponent_of;
pub use self::options::{EngineOptions, RunError};
pub(crate) use self::run::{Explainer, Inference, Input, Model, is_read_with};
