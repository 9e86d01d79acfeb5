//! What the tests and benchmarks share.

mod commands;

pub use commands::{Outcome, Workspace, binary, repository, shared};
